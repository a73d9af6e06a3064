//! `subsumer explain`

use clap::Args;
use subsumer::{Result, Verdict};

use super::options::{Global, Inputs, Output};
use super::session::Session;

/// Find a minimal set of your own axioms that entails an axiom; status 1 if there is none
#[derive(Args)]
#[command(
    after_help = "Example: subsumer explain -i examples/heart.kb 'Endocarditis SubClassOf HeartDisease'"
)]
pub struct Explain {
    /// An axiom, as a .kb line or in functional syntax
    #[arg(required_unless_present = "unsatisfiable", conflicts_with = "unsatisfiable")]
    axiom: Option<String>,
    /// Explain the inconsistency, or the unsatisfiable classes, root causes first
    #[arg(long, visible_alias = "inconsistent")]
    unsatisfiable: bool,
    /// How many root causes to explain
    #[arg(long, value_name = "N", default_value_t = 10)]
    limit: usize,
    #[command(flatten)]
    inputs: Inputs,
    #[command(flatten)]
    output: Output,
}

impl Explain {
    pub fn run(self, global: &Global) -> Result<Verdict> {
        Session { global, inputs: self.inputs.required()?, output: &self.output }.answer(
            |reasoner| match &self.axiom {
                Some(axiom) if !self.unsatisfiable => reasoner.explain(axiom),
                _ => reasoner.explain_unsatisfiable(self.limit),
            },
        )
    }
}
