//! Concepts, data ranges and roles. [`super::Terms`] holds each one once, so equal ids mean equal terms.

use smallvec::{SmallVec, smallvec};

use super::values::Literal;

/// An IRI, a bare name from a `.kb` file, or `_:` and the label of an anonymous individual.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Name(pub u32);

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct ConceptId(pub u32);

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct RoleId(pub u32);

/// owl:Thing; as the filler of a data property, rdfs:Literal.
pub(crate) const TOP: ConceptId = ConceptId(0);
pub(crate) const BOTTOM: ConceptId = ConceptId(1);

/// What a name stands for. One name may have several kinds.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Kind {
    Class,
    Individual,
    /// An object property or a data property.
    Property,
    DataProperty,
    Datatype,
    AnnotationProperty,
}

#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub(crate) enum Concept {
    Top,
    Bottom,
    Class(Name),
    /// `{a}`. In axioms it also stands for the individual.
    Nominal(Name),
    Datatype(Name),
    /// The data range with this one value. In axioms it also stands for the literal.
    Literal(Box<Literal>),
    /// A datatype cut down by facets, each with its literal.
    Facets(ConceptId, Box<[(Name, ConceptId)]>),
    /// Two or more distinct operands, none of the same kind, in the order of `Terms::compare`.
    And(Box<[ConceptId]>),
    Or(Box<[ConceptId]>),
    Not(ConceptId),
    Some(RoleId, ConceptId),
    Only(RoleId, ConceptId),
    HasSelf(RoleId),
    Min(u32, RoleId, ConceptId),
    Max(u32, RoleId, ConceptId),
    Exactly(u32, RoleId, ConceptId),
    /// `P>0 C`
    Possibly(ConceptId),
    /// `P=1 C`
    Certainly(ConceptId),
}

#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub(crate) enum Role {
    Named(Name),
    Inverse(Name),
    /// Two or more named or inverse roles that hold together.
    And(Box<[RoleId]>),
    /// One role followed by another: how long property chains are taken apart.
    Chain(RoleId, RoleId),
}

impl Kind {
    pub fn noun(self) -> &'static str {
        ["class", "individual", "property", "data property", "datatype", "annotation property"]
            [self as usize]
    }
}

impl Concept {
    /// The concepts and data ranges directly inside.
    pub fn operands(&self) -> SmallVec<[ConceptId; 4]> {
        match self {
            Self::Top | Self::Bottom | Self::Class(_) | Self::Nominal(_) => smallvec![],
            Self::Datatype(_) | Self::Literal(_) | Self::HasSelf(_) => smallvec![],
            Self::Facets(base, facets) => {
                [*base].into_iter().chain(facets.iter().map(|it| it.1)).collect()
            }
            Self::And(operands) | Self::Or(operands) => SmallVec::from_slice(operands),
            Self::Not(inner) | Self::Possibly(inner) | Self::Certainly(inner) => smallvec![*inner],
            Self::Some(_, filler) | Self::Only(_, filler) => smallvec![*filler],
            Self::Min(_, _, filler) | Self::Max(_, _, filler) | Self::Exactly(_, _, filler) => {
                smallvec![*filler]
            }
        }
    }

    /// The same constructor around other operands, as many as [`Self::operands`] gives. A
    /// conjunction or a union is not put in order: see `Terms::rebuild`.
    pub fn with_operands(&self, operands: &[ConceptId]) -> Self {
        match *self {
            Self::And(_) => Self::And(operands.into()),
            Self::Or(_) => Self::Or(operands.into()),
            Self::Not(_) => Self::Not(operands[0]),
            Self::Possibly(_) => Self::Possibly(operands[0]),
            Self::Certainly(_) => Self::Certainly(operands[0]),
            Self::Some(role, _) => Self::Some(role, operands[0]),
            Self::Only(role, _) => Self::Only(role, operands[0]),
            Self::Min(count, role, _) => Self::Min(count, role, operands[0]),
            Self::Max(count, role, _) => Self::Max(count, role, operands[0]),
            Self::Exactly(count, role, _) => Self::Exactly(count, role, operands[0]),
            _ => self.clone(),
        }
    }

    /// Whether it stands for one individual or one literal.
    pub fn is_value(&self) -> bool {
        matches!(self, Self::Nominal(_) | Self::Literal(_))
    }

    /// The role, if this is a restriction.
    pub fn role(&self) -> Option<RoleId> {
        match *self {
            Self::Some(role, _) | Self::Only(role, _) | Self::HasSelf(role) => Some(role),
            Self::Min(_, role, _) | Self::Max(_, role, _) | Self::Exactly(_, role, _) => Some(role),
            _ => None,
        }
    }

    pub fn role_mut(&mut self) -> Option<&mut RoleId> {
        match self {
            Self::Some(role, _) | Self::Only(role, _) | Self::HasSelf(role) => Some(role),
            Self::Min(_, role, _) | Self::Max(_, role, _) | Self::Exactly(_, role, _) => Some(role),
            _ => None,
        }
    }

    /// The constructor's position in the order of concepts, and its number if it has one.
    pub(super) fn rank(&self) -> (u8, u32) {
        match *self {
            Self::Top => (0, 0),
            Self::Bottom => (1, 0),
            Self::Class(_) => (2, 0),
            Self::Nominal(_) => (3, 0),
            Self::Datatype(_) => (4, 0),
            Self::Literal(_) => (5, 0),
            Self::Facets(..) => (6, 0),
            Self::Not(_) => (7, 0),
            Self::And(_) => (8, 0),
            Self::Or(_) => (9, 0),
            Self::Some(..) => (10, 0),
            Self::HasSelf(_) => (11, 0),
            Self::Only(..) => (12, 0),
            Self::Min(count, ..) => (13, count),
            Self::Max(count, ..) => (14, count),
            Self::Exactly(count, ..) => (15, count),
            Self::Certainly(_) => (16, 0),
            Self::Possibly(_) => (17, 0),
        }
    }
}
