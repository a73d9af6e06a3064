//! Orders the axioms by how near they are to a question, so that a small part can be tried first.

use rustc_hash::FxHashSet;

use crate::base::grow_stack;
use crate::syntax::{Axiom, Concept, ConceptId, Name, Ontology, RoleId, Terms};

/// The names that the question and the axioms taken so far mention.
struct Reached<'a> {
    terms: &'a Terms,
    names: FxHashSet<Name>,
}

/// The indexes of all the axioms. First come those that can apply to what the question mentions,
/// then those that can apply to what these mention, and so on.
pub(crate) fn by_relevance(ontology: &Ontology, question: &Axiom) -> Vec<usize> {
    let mut reached = Reached { terms: &ontology.terms, names: FxHashSet::default() };
    reached.add(question);
    let mut ordered = Vec::new();
    let mut waiting: Vec<usize> = (0..ontology.axioms.len()).collect();
    // Each wave reads all the waiting axioms, so a very deep ontology is not followed to its end.
    for _ in 0..100 {
        let wave: Vec<usize> = waiting
            .extract_if(.., |index| reached.can_apply(&ontology.axioms[*index].axiom))
            .collect();
        if wave.is_empty() {
            break;
        }
        for &index in &wave {
            reached.add(&ontology.axioms[index].axiom);
        }
        ordered.extend(wave);
    }
    ordered.extend(waiting);
    ordered
}

impl Reached<'_> {
    fn add(&mut self, axiom: &Axiom) {
        let terms = self.terms;
        let concepts = terms.closure(axiom.concepts());
        let roles = concepts.iter().filter_map(|&it| terms[it].role()).chain(axiom.roles());
        self.names.extend(roles.flat_map(|role| terms.role_names(role)).map(|(name, _)| name));
        self.names.extend(concepts.iter().filter_map(|&it| terms.name_of(it)));
    }

    fn can_apply(&self, axiom: &Axiom) -> bool {
        let holding = || axiom.concepts().into_iter().filter(|&it| self.can_hold(it));
        match axiom {
            Axiom::SubClass(sub, _) | Axiom::Type(sub, _) | Axiom::Key(sub, _) => {
                self.can_hold(*sub)
            }
            Axiom::Disjoint(_) | Axiom::Different(_) => holding().count() > 1,
            Axiom::SubRole(chain, _) => chain.iter().all(|&role| self.has_role(role)),
            Axiom::Domain(role, _) | Axiom::Range(role, _) => self.has_role(*role),
            _ => holding().next().is_some() || axiom.roles().iter().any(|&it| self.has_role(it)),
        }
    }

    fn has_role(&self, role: RoleId) -> bool {
        self.terms.role_names(role).iter().all(|(name, _)| self.names.contains(name))
    }

    /// Whether a concept can have an instance while all names that are not reached have none.
    fn can_hold(&self, concept: ConceptId) -> bool {
        grow_stack(|| match &self.terms[concept] {
            Concept::Class(name) | Concept::Nominal(name) | Concept::Datatype(name) => {
                self.names.contains(name)
            }
            Concept::And(operands) => operands.iter().all(|&it| self.can_hold(it)),
            Concept::Or(operands) => operands.iter().any(|&it| self.can_hold(it)),
            Concept::Some(role, _) if self.terms.is_data_role(*role) => self.has_role(*role),
            Concept::Some(role, filler)
            | Concept::Min(1.., role, filler)
            | Concept::Exactly(1.., role, filler) => self.has_role(*role) && self.can_hold(*filler),
            Concept::HasSelf(role) => self.has_role(*role),
            Concept::Bottom | Concept::Literal(_) => false,
            _ => true,
        })
    }
}
