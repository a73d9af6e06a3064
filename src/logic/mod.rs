//! The logics. Each encodes a question as facts, lets its rule file derive the rest, and reads the
//! answer off the derived facts.

pub(crate) mod ale;
pub(crate) mod aln;
mod budget;
mod calculus;
mod choose;
mod demand;
pub(crate) mod el;
mod evidence;
mod gaps;
pub(crate) mod graphs;
mod relations;
mod retype;
mod rules;
mod runner;
mod statistics;
mod taxonomy;
mod term;
mod terminology;

pub use aln::Method;
pub(crate) use budget::Budget;
pub(crate) use calculus::Calculus;
pub use choose::Logic;
pub(crate) use choose::{Route, route};
pub(crate) use demand::{relations_with_links, with_all_links};
pub(crate) use evidence::{Arrow, Diagram, Evidence, Mapped};
pub(crate) use gaps::{Gap, summary, unread};
pub(crate) use relations::SimulationRelations;
pub use rules::Rules;
pub(crate) use rules::{Additions, Checked, UserRules};
pub(crate) use runner::RuleRunner;
pub(crate) use taxonomy::Taxonomy;
pub(crate) use term::{Field, Term, parse_value};
pub(crate) use terminology::{Definition, Terminology};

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

    /// `yes`, `no` or `unknown`.
    pub(crate) fn word(self) -> &'static str {
        ["yes", "no", "unknown"][self as usize]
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
