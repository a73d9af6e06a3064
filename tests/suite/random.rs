//! Random concepts and TBoxes over a few names.

use std::fmt;

use proptest::prelude::*;

pub const CLASSES: u32 = 5;
pub const ROLES: u32 = 3;

#[derive(Debug, Clone, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Concept {
    Top,
    Bottom,
    Class(u32),
    And(Box<Concept>, Box<Concept>),
    Some(u32, Box<Concept>),
    Only(u32, Box<Concept>),
    Not(Box<Concept>),
    Or(Box<Concept>, Box<Concept>),
    Min(u32, u32),
    Max(u32, u32),
    Possibly(Box<Concept>),
    Certainly(Box<Concept>),
}

#[derive(Debug, Clone)]
pub enum Axiom {
    Sub(Concept, Concept),
    Equivalent(Concept, Concept),
    Disjoint(Concept, Concept),
    Domain(u32, Concept),
    Range(u32, Concept),
    Subrole(u32, u32),
    Chain(u32, u32, u32),
}

impl Concept {
    pub fn role_depth(&self) -> u32 {
        match self {
            Self::Some(_, inner) | Self::Only(_, inner) => 1 + inner.role_depth(),
            Self::And(left, right) | Self::Or(left, right) => {
                left.role_depth().max(right.role_depth())
            }
            Self::Not(inner) | Self::Possibly(inner) | Self::Certainly(inner) => inner.role_depth(),
            _ => 0,
        }
    }

    pub fn and(self, other: Self) -> Self {
        Self::And(self.into(), other.into())
    }
}

impl fmt::Display for Concept {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Top => write!(f, "Thing"),
            Self::Bottom => write!(f, "Nothing"),
            Self::Class(class) => write!(f, "A{class}"),
            Self::And(left, right) => write!(f, "({left} and {right})"),
            Self::Only(role, filler) => write!(f, "(r{role} only {filler})"),
            Self::Not(inner) => write!(f, "(not {inner})"),
            Self::Or(left, right) => write!(f, "({left} or {right})"),
            Self::Min(role, count) => write!(f, "(r{role} min {count})"),
            Self::Max(role, count) => write!(f, "(r{role} max {count})"),
            Self::Possibly(inner) => write!(f, "(P>0 {inner})"),
            Self::Certainly(inner) => write!(f, "(P=1 {inner})"),
            Self::Some(role, filler) => write!(f, "(r{role} some {filler})"),
        }
    }
}

/// The axioms as a `.kb` file.
pub fn text(axioms: &[Axiom]) -> String {
    let line = |axiom: &Axiom| match axiom {
        Axiom::Sub(sub, sup) => format!("{sub} SubClassOf {sup}\n"),
        Axiom::Equivalent(a, b) => format!("{a} EquivalentTo {b}\n"),
        Axiom::Disjoint(a, b) => format!("{a} DisjointWith {b}\n"),
        Axiom::Domain(role, class) => format!("r{role} Domain {class}\n"),
        Axiom::Range(role, class) => format!("r{role} Range {class}\n"),
        Axiom::Subrole(r, s) => format!("r{r} SubPropertyOf r{s}\n"),
        Axiom::Chain(r, s, t) => format!("r{r} o r{s} SubPropertyOf r{t}\n"),
    };
    axioms.iter().map(line).collect()
}

pub fn class() -> impl Strategy<Value = Concept> + Clone {
    (0..CLASSES).prop_map(Concept::Class)
}

pub fn el_concept() -> BoxedStrategy<Concept> {
    let leaf = prop_oneof![30 => class(), 2 => Just(Concept::Top), 1 => Just(Concept::Bottom)];
    leaf.prop_recursive(3, 6, 2, |inner| {
        prop_oneof![
            (inner.clone(), inner.clone()).prop_map(|(left, right)| left.and(right)),
            (0..ROLES, inner).prop_map(|(role, filler)| Concept::Some(role, filler.into())),
        ]
    })
    .boxed()
}

pub fn prob_concept() -> BoxedStrategy<Concept> {
    let leaf = prop_oneof![20 => (0..3u32).prop_map(Concept::Class), 1 => Just(Concept::Top)];
    leaf.prop_recursive(3, 6, 2, |inner| {
        prop_oneof![
            (inner.clone(), inner.clone()).prop_map(|(left, right)| left.and(right)),
            (0..2u32, inner.clone()).prop_map(|(role, filler)| Concept::Some(role, filler.into())),
            inner.clone().prop_map(|inner| Concept::Possibly(inner.into())),
            inner.prop_map(|inner| Concept::Certainly(inner.into())),
        ]
    })
    .boxed()
}

pub fn tbox(concept: BoxedStrategy<Concept>) -> impl Strategy<Value = Vec<Axiom>> {
    let axiom = prop_oneof![
        8 => (class(), concept.clone()).prop_map(|(sub, sup)| Axiom::Sub(sub, sup)),
        5 => (concept.clone(), concept.clone()).prop_map(|(sub, sup)| Axiom::Sub(sub, sup)),
        5 => (class(), concept).prop_map(|(a, b)| Axiom::Equivalent(a, b)),
        1 => (class(), class()).prop_map(|(a, b)| Axiom::Disjoint(a, b)),
        1 => (0..ROLES, class()).prop_map(|(role, class)| Axiom::Domain(role, class)),
        2 => (0..ROLES, class()).prop_map(|(role, class)| Axiom::Range(role, class)),
        2 => (0..ROLES, 0..ROLES).prop_map(|(r, s)| Axiom::Subrole(r, s)),
        2 => (0..ROLES, 0..ROLES, 0..ROLES).prop_map(|(r, s, t)| Axiom::Chain(r, s, t)),
        1 => (0..ROLES).prop_map(|r| Axiom::Chain(r, r, r)),
    ];
    // OWL 2 EL wants a chain's last role to have the range of its result.
    prop::collection::vec(axiom, 1..10).prop_map(|mut axioms| {
        if axioms.iter().any(|it| matches!(it, Axiom::Range(..))) {
            axioms.retain(|it| !matches!(it, Axiom::Chain(_, s, t) if s != t));
        }
        axioms
    })
}

pub fn el_tbox() -> impl Strategy<Value = Vec<Axiom>> {
    tbox(el_concept())
}
