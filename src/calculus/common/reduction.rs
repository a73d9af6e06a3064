//! Reduces the entailment of any axiom to subsumptions between concepts.

use super::omissions::OmittedConstruct;
use crate::syntax::{Axiom, BOTTOM, Characteristic, Concept, ConceptId, Kind, RoleId, TOP, Terms};

/// An axiom as a question.
#[derive(Debug, Clone)]
pub(crate) struct Subsumptions {
    /// The axiom is entailed if each first concept is below its second.
    pub pairs: Vec<(ConceptId, ConceptId)>,
    /// False if it is an axiom of a kind that does not come to subsumptions.
    pub is_reduced: bool,
    /// The construct that makes a failure to derive the pairs inconclusive.
    pub omitted: OmittedConstruct,
}

/// How the names of [`Fresh`] start.
pub(crate) const ARBITRARY: &str = "urn:subsumer:arbitrary#";

/// Makes stand-ins for an arbitrary class, individual or value, with names that no ontology has.
struct Fresh<'a>(&'a mut Terms);

/// A new class, or a new datatype if the role is a data property.
pub(crate) fn arbitrary_filler(terms: &mut Terms, role: RoleId) -> ConceptId {
    Fresh(terms).filler(role)
}

impl Fresh<'_> {
    fn name(&mut self, name: &str) -> crate::syntax::Name {
        self.0.name(&format!("{ARBITRARY}{name}"))
    }

    fn class(&mut self) -> ConceptId {
        let name = self.name("Anything");
        self.0.class(name)
    }

    fn datatype(&mut self, name: &str) -> ConceptId {
        let name = self.name(name);
        self.0.datatype(name)
    }

    fn individual(&mut self, name: &str) -> ConceptId {
        let name = self.name(name);
        self.0.individual(name)
    }

    fn role(&mut self, name: &str, kind: Kind) -> RoleId {
        let name = self.name(name);
        self.0.declare(name, kind);
        self.0.role(name)
    }

    fn filler(&mut self, role: RoleId) -> ConceptId {
        if self.0.is_data_role(role) { self.datatype("anyValue") } else { self.class() }
    }

    fn subrole(&mut self, chain: &[RoleId], sup: RoleId) -> (ConceptId, ConceptId) {
        let end = self.filler(sup);
        (chain.iter().rfold(end, |filler, &role| self.0.some(role, filler)), self.0.some(sup, end))
    }

    /// Two new instances of `class` that share new values must be the same.
    fn key(&mut self, class: ConceptId, roles: &[RoleId]) -> (ConceptId, ConceptId) {
        let mut shared = vec![class];
        for (i, &role) in roles.iter().enumerate() {
            let value = match self.0.is_data_role(role) {
                true => self.0.literal(&i.to_string(), &format!("{ARBITRARY}value"), ""),
                false => self.individual(&format!("value{i}")),
            };
            shared.push(self.0.some(role, value));
        }
        let one = self.individual("one");
        let other = self.individual("other");
        let anywhere = self.role("anywhere", Kind::Property);
        let [first, second, same] =
            [[&shared[..], &[one]].concat(), [&shared[..], &[other]].concat(), vec![one, other]]
                .map(|parts| {
                    let filler = self.0.and(parts);
                    self.0.some(anywhere, filler)
                });
        (self.0.and([first, second]), same)
    }

    fn pairs(&mut self, axiom: &Axiom) -> Option<Vec<(ConceptId, ConceptId)>> {
        let ring = |all: &[ConceptId]| {
            all.iter().copied().zip(all.iter().copied().cycle().skip(1)).collect::<Vec<_>>()
        };
        let mut apart = |all: &[ConceptId]| -> Vec<_> {
            let pairs =
                all.iter().enumerate().flat_map(|(i, &a)| all[..i].iter().map(move |&b| [a, b]));
            pairs.map(|pair| (self.0.and(pair), BOTTOM)).collect()
        };
        Some(match *axiom {
            Axiom::SubClass(sub, sup) | Axiom::Type(sub, sup) => vec![(sub, sup)],
            Axiom::Equivalent(ref all) | Axiom::Same(ref all) => ring(all),
            Axiom::Disjoint(ref all) | Axiom::Different(ref all) => apart(all),
            Axiom::DisjointUnion(class, ref parts) => {
                [apart(parts), ring(&[class, self.0.or(parts.iter().copied())])].concat()
            }
            Axiom::SubRole(_, sup)
                if self.0.role_is(sup, crate::syntax::vocabulary::TOP_DATA_PROPERTY) =>
            {
                Vec::new()
            }
            Axiom::SubRole(ref chain, sup) => vec![self.subrole(chain, sup)],
            Axiom::EquivalentRoles(ref all) => all
                .iter()
                .zip(all.iter().cycle().skip(1))
                .map(|(&a, &b)| self.subrole(&[a], b))
                .collect(),
            Axiom::Characteristic(Characteristic::Transitive, role) => {
                vec![self.subrole(&[role, role], role)]
            }
            Axiom::Characteristic(Characteristic::Reflexive, role) => vec![self.subrole(&[], role)],
            Axiom::Characteristic(Characteristic::Functional, role)
                if self.0.is_data_role(role) =>
            {
                let one = self.datatype("anyValue");
                let both =
                    [one, self.0.intern(Concept::Not(one))].map(|range| self.0.some(role, range));
                vec![(self.0.and(both), BOTTOM)]
            }
            Axiom::Domain(role, class) => vec![(self.0.some(role, TOP), class)],
            Axiom::Range(role, class) => {
                let end = self.filler(role);
                let both = self.0.and([end, class]);
                vec![(self.0.some(role, end), self.0.some(role, both))]
            }
            Axiom::Related(role, subject, object) | Axiom::Unrelated(role, subject, object) => {
                let is_inverse = matches!(self.0[role], crate::syntax::Role::Inverse(_));
                let (role, subject, object) = if is_inverse {
                    (self.0.inverse(role), object, subject)
                } else {
                    (role, subject, object)
                };
                let related = self.0.some(role, object);
                vec![if let Axiom::Related(..) = axiom {
                    (subject, related)
                } else {
                    (self.0.and([subject, related]), BOTTOM)
                }]
            }
            Axiom::Key(class, ref roles) => vec![self.key(class, roles)],
            Axiom::DatatypeDefinition(datatype, range) => {
                let role = self.role("hasValue", Kind::DataProperty);
                ring(&[self.0.some(role, datatype), self.0.some(role, range)])
            }
            Axiom::Characteristic(..)
            | Axiom::DisjointRoles(_)
            | Axiom::Inverse(..)
            | Axiom::Rule(_)
            | Axiom::Lcs(..)
            | Axiom::Unread(..) => return None,
        })
    }
}

impl Fresh<'_> {
    /// For the axioms about properties that come to subsumptions only outside EL.
    fn pairs_beyond_el(&mut self, axiom: &Axiom) -> Option<Vec<(ConceptId, ConceptId)>> {
        let several =
            |this: &mut Self, role| vec![(this.0.intern(Concept::Min(2, role, TOP)), BOTTOM)];
        Some(match *axiom {
            Axiom::Inverse(one, other) => {
                let inverse = self.0.inverse(other);
                vec![self.subrole(&[one], inverse), self.subrole(&[inverse], one)]
            }
            Axiom::Range(role, range) if self.0.is_data_role(role) && range != TOP => {
                let outside = self.0.intern(Concept::Not(range));
                vec![(self.0.some(role, outside), BOTTOM)]
            }
            Axiom::DisjointRoles(ref all) => {
                let pairs = all
                    .iter()
                    .enumerate()
                    .flat_map(|(i, &a)| all[..i].iter().map(move |&b| [a, b]));
                pairs.map(|pair| self.apart(pair)).collect()
            }
            Axiom::Characteristic(characteristic, role) => {
                let inverse = self.0.inverse(role);
                match characteristic {
                    Characteristic::Functional => several(self, role),
                    Characteristic::InverseFunctional => several(self, inverse),
                    Characteristic::Symmetric => vec![self.subrole(&[role], inverse)],
                    Characteristic::Asymmetric => vec![self.apart([role, inverse])],
                    Characteristic::Irreflexive => {
                        vec![(self.0.intern(Concept::HasSelf(role)), BOTTOM)]
                    }
                    Characteristic::Transitive | Characteristic::Reflexive => return None,
                }
            }
            _ => return None,
        })
    }

    /// Nothing has the same new value for both roles.
    fn apart(&mut self, roles: [RoleId; 2]) -> (ConceptId, ConceptId) {
        let value = match self.0.is_data_role(roles[0]) {
            true => self.0.literal("0", &format!("{ARBITRARY}value"), ""),
            false => self.individual("value"),
        };
        let both = roles.map(|role| self.0.some(role, value));
        (self.0.and(both), BOTTOM)
    }
}

impl Subsumptions {
    /// Like [`Self::new`], for a logic with inverses and counting.
    pub fn beyond_el(terms: &mut Terms, axiom: &Axiom) -> Self {
        let Some(pairs) = Fresh(terms).pairs_beyond_el(axiom) else {
            return Self::new(terms, axiom);
        };
        Self { pairs, is_reduced: true, omitted: None }
    }

    pub fn new(terms: &mut Terms, axiom: &Axiom) -> Self {
        let is_data = axiom.roles().first().is_some_and(|&role| terms.is_data_role(role));
        let Some(pairs) = Fresh(terms).pairs(axiom) else {
            return Self {
                pairs: Vec::new(),
                is_reduced: false,
                omitted: Some(axiom.keyword(is_data)),
            };
        };
        // In a question, an anonymous individual asks whether there is any such individual.
        let is_anonymous = |&it: &ConceptId| matches!(terms[it], Concept::Nominal(name) if terms.is_anonymous(name));
        let omitted = terms
            .closure(axiom.concepts())
            .iter()
            .any(is_anonymous)
            .then_some("anonymous individual");
        Self { pairs, is_reduced: true, omitted }
    }

    /// Splits a union on the left, and moves a complement from the right to the left.
    pub fn simplify(&mut self, terms: &mut Terms) {
        for (sub, sup) in std::mem::take(&mut self.pairs) {
            let subs =
                if let Concept::Or(operands) = &terms[sub] { operands.to_vec() } else { vec![sub] };
            let (denied, kept): (Vec<_>, Vec<_>) = terms
                .conjuncts(sup)
                .into_iter()
                .partition(|&it| matches!(terms[it], Concept::Not(_)));
            for sub in subs {
                self.pairs.extend(
                    (!kept.is_empty() || denied.is_empty())
                        .then(|| (sub, terms.and(kept.iter().copied()))),
                );
                self.pairs.extend(
                    denied.iter().map(|&it| (terms.and([sub, terms[it].operands()[0]]), BOTTOM)),
                );
            }
        }
    }
}
