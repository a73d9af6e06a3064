//! Moves the terms of one store into another.

use super::store::Terms;
use crate::syntax::concept::{Concept, ConceptId, Name, Role, RoleId};

/// The new id of each term, by its old one.
#[derive(Default)]
pub(crate) struct Renaming {
    names: Vec<Name>,
    roles: Vec<RoleId>,
    concepts: Vec<ConceptId>,
}

impl Renaming {
    pub fn name(&self, name: Name) -> Name {
        self.names[name.0 as usize]
    }

    pub fn role(&self, role: RoleId) -> RoleId {
        self.roles[role.0 as usize]
    }

    pub fn concept(&self, concept: ConceptId) -> ConceptId {
        self.concepts[concept.0 as usize]
    }

    /// The order of operands does not depend on ids, so it stays.
    fn apply(&self, concept: &mut Concept) {
        match concept {
            Concept::Top | Concept::Bottom | Concept::Literal(_) => {}
            Concept::Class(name) | Concept::Nominal(name) | Concept::Datatype(name) => {
                *name = self.name(*name)
            }
            Concept::Facets(base, facets) => {
                *base = self.concept(*base);
                for (facet, value) in facets {
                    *facet = self.name(*facet);
                    *value = self.concept(*value);
                }
            }
            Concept::And(operands) | Concept::Or(operands) => {
                for operand in operands {
                    *operand = self.concept(*operand);
                }
            }
            Concept::Not(inner) | Concept::Possibly(inner) | Concept::Certainly(inner) => {
                *inner = self.concept(*inner)
            }
            Concept::HasSelf(role) => *role = self.role(*role),
            Concept::Some(role, filler)
            | Concept::Only(role, filler)
            | Concept::Min(_, role, filler)
            | Concept::Max(_, role, filler)
            | Concept::Exactly(_, role, filler) => {
                *role = self.role(*role);
                *filler = self.concept(*filler);
            }
        }
    }
}

impl Terms {
    /// The terms get the ids that they would have if they had been made here in the first place.
    /// `other` must have no frozen layer.
    pub fn absorb(&mut self, other: Self) -> Renaming {
        let mut renaming = Renaming::default();
        for old in other.names() {
            let name = self.verbatim(&other[old]);
            self.mark_like(name, &other, old);
            renaming.names.push(name);
        }
        let (roles, concepts) = other.into_parts();
        for role in roles {
            let role = match role {
                Role::Named(name) => Role::Named(renaming.name(name)),
                Role::Inverse(name) => Role::Inverse(renaming.name(name)),
                Role::And(all) => Role::And(all.iter().map(|&it| renaming.role(it)).collect()),
                Role::Chain(first, second) => {
                    Role::Chain(renaming.role(first), renaming.role(second))
                }
            };
            renaming.roles.push(self.intern_role(role));
        }
        for mut concept in concepts {
            renaming.apply(&mut concept);
            renaming.concepts.push(match concept {
                Concept::Class(name) => self.class(name),
                other => self.intern(other),
            });
        }
        renaming
    }
}
