//! Conceptual graphs and ELIRO1, by `rules/homomorphism.dl`.

mod forest;
mod project;
mod search;
mod support;
mod translate;

pub(crate) use forest::cut;
pub(crate) use project::{Outcome, Path, project};
pub(crate) use support::Support;
pub(crate) use translate::{Obstruction, from_concept, to_concept};

super::relations! {
    /// The relations of `homomorphism.dl` that Rust writes and reads.
    pub(crate) struct Relations {
        typed: "ss", arc: "sss", subtype: "ss", subrole: "ss",
        needs: "sns", child: "sns", label: "snsn", counts: "snnn", used: "sn",
        image: "ss", along: "snss", joins: "snss",
    }
}
