//! Which constructors concepts use, and so which logics can cover them.

use super::{Concept, ConceptId, Role, TOP, Terms};

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub(crate) struct Features(u16);

macro_rules! features {
    ($($bit:literal $name:ident $text:literal),*) => {
        impl Features {
            $(pub const $name: Self = Self(1 << $bit);)*
            const NAMES: &[(Self, &str)] = &[$((Self::$name, $text)),*];
        }
    };
}
features! {
    0 OR "`or`", 1 QUALIFIED "a qualified number restriction", 2 ONLY "`only`", 3 NUMBER "a number restriction",
    4 NOT "`not`", 5 INVERSE "`inverse`", 6 ROLE_AND "role conjunction", 7 LCS "a compact lcs",
    8 PROBABILITY "a probability", 9 NOMINAL "an individual", 10 SELF "`Self`", 11 DATA "data values",
    12 SOME "`some`", 13 SOME_THING "`some Thing`", 14 BOTTOM "`Nothing`"
}

impl Features {
    pub const fn all(features: &[Self]) -> Self {
        let mut bits = 0;
        let mut i = 0;
        while i < features.len() {
            bits |= features[i].0;
            i += 1;
        }
        Self(bits)
    }

    pub fn complement(self) -> Self {
        Self(!self.0)
    }

    pub fn without(self, other: Self) -> Self {
        Self(self.0 & !other.0)
    }

    pub fn has_any(self, other: Self) -> bool {
        self.0 & other.0 != 0
    }

    pub fn is_within(self, other: Self) -> bool {
        self.0 & !other.0 == 0
    }

    /// Each feature by itself, with its name, the rarest first.
    pub fn each(self) -> impl Iterator<Item = (Self, &'static str)> + Clone {
        Self::NAMES.iter().copied().filter(move |(it, _)| self.has_any(*it))
    }

    /// The features of these concepts' own constructors, not of those inside them.
    pub fn of_each(terms: &Terms, concepts: impl IntoIterator<Item = ConceptId>) -> Self {
        concepts.into_iter().fold(Self::default(), |all, concept| {
            let own = match terms[concept] {
                Concept::Top | Concept::Class(_) | Concept::And(_) => Self::default(),
                Concept::Bottom => Self::BOTTOM,
                Concept::Nominal(_) => Self::NOMINAL,
                Concept::Datatype(_) | Concept::Literal(_) | Concept::Facets(..) => Self::DATA,
                Concept::Or(_) => Self::OR,
                Concept::Not(_) => Self::NOT,
                Concept::Some(_, TOP) => Self::SOME_THING,
                Concept::Some(..) => Self::SOME,
                Concept::Only(..) => Self::ONLY,
                Concept::HasSelf(_) => Self::SELF,
                Concept::Min(_, _, TOP) | Concept::Max(_, _, TOP) | Concept::Exactly(_, _, TOP) => {
                    Self::NUMBER
                }
                Concept::Min(..) | Concept::Max(..) | Concept::Exactly(..) => Self::QUALIFIED,
                Concept::Possibly(_) | Concept::Certainly(_) => Self::PROBABILITY,
            };
            let of_role = terms[concept].role().map_or(Self::default(), |role| match terms[role] {
                // These have a meaning of their own, which only the rules for OWL 2 EL know.
                Role::Named(name)
                    if terms.is_data_role(role)
                        || terms[name].starts_with(super::vocabulary::OWL) =>
                {
                    Self::DATA
                }
                Role::Named(_) | Role::Chain(..) => Self::default(),
                Role::Inverse(_) => Self::INVERSE,
                Role::And(_) => Self::ROLE_AND,
            });
            all | own | of_role
        })
    }

    /// The features of concepts and all inside them.
    pub fn of(terms: &Terms, concepts: impl IntoIterator<Item = ConceptId>) -> Self {
        Self::of_each(terms, terms.closure(concepts))
    }
}

impl std::ops::BitOr for Features {
    type Output = Self;
    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}
