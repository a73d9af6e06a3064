//! The logics. Each encodes a question as facts, lets its rule file derive the rest, and reads the
//! answer off the derived facts.

pub(crate) mod el;
mod engine;
mod gaps;
mod rules;
mod taxonomy;
mod term;

pub(crate) use engine::{Engine, relations};
pub(crate) use gaps::{Gap, summary};
pub use rules::Rules;
pub(crate) use taxonomy::Taxonomy;
pub(crate) use term::{Field, Term};

/// The outcome of a question. The command's exit status is 0, 1 or 3 accordingly.
#[derive(Debug, Clone, Copy, PartialEq, Eq, serde::Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Verdict {
    /// It holds, or the work is done.
    Yes,
    /// It does not hold.
    No,
    /// It was not derived, but axioms that could matter were skipped.
    Unknown,
}

impl Verdict {
    pub(crate) fn from_bool(holds: bool) -> Self {
        if holds { Self::Yes } else { Self::No }
    }

    /// The verdict on a conjunction.
    pub(crate) fn and(self, other: Self) -> Self {
        match (self, other) {
            (Self::No, _) | (_, Self::No) => Self::No,
            (Self::Yes, Self::Yes) => Self::Yes,
            _ => Self::Unknown,
        }
    }
}
