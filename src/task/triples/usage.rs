//! What the axioms do with each property, which decides how much work its values take.

use petgraph::unionfind::UnionFind;
use rustc_hash::FxHashMap;

use crate::syntax::vocabulary::{OWL, TOP_PROPERTY};
use crate::syntax::{
    Axiom, Characteristic, Concept, ConceptId, Name, Ontology, Role, RoleId, Terms,
};

/// What is said of a *family*: properties that axioms put below, beside or into chains of each other.
#[derive(Clone, Copy, Default)]
struct Family {
    /// A class expression, a key or a SWRL rule has one of them.
    is_in_expression: bool,
    /// A range or a characteristic limits their values.
    is_constrained: bool,
    has_several: bool,
    has_chain: bool,
    has_inverse: bool,
    /// One of them relates everything, or has the top property in a chain.
    is_above_top: bool,
}

pub(super) struct Usage {
    /// By the numbers of the properties' names.
    members: UnionFind<u32>,
    families: FxHashMap<u32, Family>,
    /// Whether an element without a name can lead to an individual.
    has_nominals: bool,
    /// Whether a class expression can make individuals the same in one case and not in another.
    pub may_choose_equalities: bool,
}

fn name(terms: &Terms, role: RoleId) -> Name {
    terms.role_names(role)[0].0
}

impl Usage {
    /// `asked` are the class expressions of the question.
    pub fn of(ontology: &Ontology, asked: &[ConceptId]) -> Self {
        let terms = &ontology.terms;
        let mut members = UnionFind::new(terms.name_count());
        let mut expressions = asked.to_vec();
        let others = || {
            ontology
                .axioms
                .iter()
                .map(|it| &it.axiom)
                .filter(|it| !matches!(it, Axiom::Related(..)))
        };
        for axiom in others() {
            match *axiom {
                Axiom::Type(_, class)
                    if terms.name_of(class).is_some() && !terms[class].is_value() => {}
                Axiom::Type(_, class) => expressions.push(class),
                Axiom::Same(_) | Axiom::Different(_) | Axiom::Unrelated(..) => {}
                // Editors put every property below the top one.
                Axiom::SubRole(_, sup) if terms[name(terms, sup)].starts_with(OWL) => {}
                Axiom::SubRole(..) | Axiom::EquivalentRoles(_) | Axiom::Inverse(..) => {
                    for pair in axiom.roles().windows(2) {
                        members.union(name(terms, pair[0]).0, name(terms, pair[1]).0);
                    }
                }
                _ => expressions.extend(axiom.concepts()),
            }
        }
        let mut usage = Self {
            members,
            families: FxHashMap::default(),
            has_nominals: false,
            may_choose_equalities: false,
        };
        for axiom in others() {
            usage.note_axiom(terms, axiom);
        }
        for concept in terms.closure(expressions) {
            usage.note_concept(terms, &terms[concept]);
        }
        usage
    }

    fn family_mut(&mut self, terms: &Terms, role: RoleId) -> &mut Family {
        let family = self.families.entry(self.members.find_mut(name(terms, role).0)).or_default();
        family.has_inverse |= matches!(terms[role], Role::Inverse(_));
        family
    }

    fn note_axiom(&mut self, terms: &Terms, axiom: &Axiom) {
        let has_top_below = match axiom {
            Axiom::SubRole(below, _) | Axiom::EquivalentRoles(below) => {
                below.iter().any(|&it| terms.role_is(it, TOP_PROPERTY))
            }
            _ => false,
        };
        for role in axiom.roles() {
            let family = self.family_mut(terms, role);
            family.is_above_top |= has_top_below;
            match axiom {
                Axiom::Domain(..) => {}
                Axiom::SubRole(chain, _) if chain.len() > 1 => family.has_chain = true,
                Axiom::SubRole(..) | Axiom::EquivalentRoles(_) => family.has_several = true,
                Axiom::Characteristic(Characteristic::Transitive, _) => family.has_chain = true,
                Axiom::Characteristic(Characteristic::Symmetric, _) | Axiom::Inverse(..) => {
                    family.has_inverse = true
                }
                Axiom::Key(..) | Axiom::Rule(_) => family.is_in_expression = true,
                _ => family.is_constrained = true,
            }
        }
    }

    fn note_concept(&mut self, terms: &Terms, concept: &Concept) {
        let is_nominal = matches!(concept, Concept::Nominal(_));
        let counts = matches!(concept, Concept::Min(..) | Concept::Max(..) | Concept::Exactly(..));
        self.has_nominals |= is_nominal;
        self.may_choose_equalities |= is_nominal || counts;
        if let Some(role) = concept.role() {
            self.family_mut(terms, role).is_in_expression = true;
        }
    }

    fn family(&self, property: Name) -> Family {
        let family = self.members.try_find(property.0).and_then(|it| self.families.get(&it));
        family.copied().unwrap_or_default()
    }

    /// Whether a chain can lead from one individual to another through an element without a name.
    pub fn has_hidden_paths(&self, property: Name) -> bool {
        let family = self.family(property);
        let can_return = family.has_inverse || self.has_nominals;
        (family.has_chain && family.is_in_expression && can_return) || family.is_above_top
    }

    /// Whether a data property can have a value that no assertion states for it or for one below it.
    pub fn has_hidden_values(&self, property: Name) -> bool {
        let family = self.family(property);
        family.is_in_expression || (family.is_constrained && family.has_several)
    }

    /// Whether nothing follows from which values a data property has.
    pub fn is_inert(&self, property: Name) -> bool {
        let family = self.family(property);
        !family.is_in_expression && !family.is_constrained
    }
}
