//! Takes terms as they were written to the form in which they are reasoned with.

use rustc_hash::FxHashMap;

use super::store::Terms;
use crate::base::grow_stack;
use crate::syntax::axiom::Axiom;
use crate::syntax::concept::{Concept, ConceptId, Role, RoleId};

/// Copies concepts into a store that has the same names under the same numbers.
pub(crate) struct Normalizer<'a> {
    written: &'a Terms,
    known: FxHashMap<ConceptId, ConceptId>,
}

impl Terms {
    /// A store for reasoning, with the names, the classes and the individuals of this one.
    pub fn with_same_names(&self) -> Self {
        let mut normal = Self::default();
        for name in self.names() {
            normal.verbatim(&self[name]);
            normal.mark_like(name, self, name);
        }
        for concept in self.concept_ids() {
            match self[concept] {
                Concept::Class(name) => _ = normal.class(name),
                Concept::Nominal(name) => _ = normal.individual(name),
                _ => {}
            }
        }
        normal
    }
}

impl<'a> Normalizer<'a> {
    pub fn new(written: &'a Terms) -> Self {
        Self { written, known: FxHashMap::default() }
    }

    pub fn axiom(&mut self, axiom: &Axiom, normal: &mut Terms) -> Axiom {
        let mut copy = axiom.clone();
        copy.rename(|it| *it = self.concept(*it, normal), |_| {});
        copy.rename(|_| {}, |it| *it = self.role(*it, normal));
        copy
    }

    fn role(&self, role: RoleId, normal: &mut Terms) -> RoleId {
        let copy = match &self.written[role] {
            Role::And(all) => Role::And(all.iter().map(|&it| self.role(it, normal)).collect()),
            Role::Chain(first, second) => {
                Role::Chain(self.role(*first, normal), self.role(*second, normal))
            }
            named => named.clone(),
        };
        normal.intern_role(copy)
    }

    fn concept(&mut self, concept: ConceptId, normal: &mut Terms) -> ConceptId {
        let written = &self.written[concept];
        if let Concept::Class(name) = *written {
            return normal.class(name);
        } else if let Some(&known) = self.known.get(&concept) {
            return known;
        }
        let operands: Vec<ConceptId> = grow_stack(|| {
            written.operands().into_iter().map(|it| self.concept(it, normal)).collect()
        });
        let copy = match written {
            Concept::And(_) => normal.and(operands),
            Concept::Or(_) => normal.or(operands),
            Concept::Literal(it) => normal.literal(&it.text, &it.datatype, &it.language),
            Concept::Facets(_, facets) => {
                let facets = facets.iter().map(|it| it.0).zip(operands[1..].iter().copied());
                normal.intern(Concept::Facets(operands[0], facets.collect()))
            }
            other => {
                let mut copy = other.with_operands(&operands);
                if let Some(role) = copy.role_mut() {
                    *role = self.role(*role, normal);
                }
                normal.intern(copy)
            }
        };
        self.known.insert(concept, copy);
        copy
    }
}
