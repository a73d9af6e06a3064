//! `subsumer entails`

use std::path::PathBuf;

use clap::Args;
use subsumer::{Result, Verdict};

use super::options::{Choice, Global, Inputs, Output};
use super::session::Session;

/// Decide whether an axiom follows: status 0 for yes, 1 for no, 3 for unknown
#[derive(Args)]
#[command(
    after_help = "Example: subsumer entails -i go.obo \"'mitosis' SubClassOf part_of some 'cell cycle'\""
)]
pub struct Entails {
    /// An axiom, as a .kb line or in functional syntax
    #[arg(required_unless_present = "axioms", conflicts_with = "axioms")]
    axiom: Option<String>,
    /// Decide every logical axiom of this ontology
    #[arg(long, value_name = "FILE")]
    axioms: Option<PathBuf>,
    #[command(flatten)]
    choice: Choice,
    #[command(flatten)]
    inputs: Inputs,
    #[command(flatten)]
    output: Output,
}

impl Entails {
    pub fn run(self, global: &Global) -> Result<Verdict> {
        Session { global, inputs: &self.inputs, output: &self.output }.answer_with(
            self.choice.settings(global)?,
            |reasoner| match &self.axioms {
                Some(path) => reasoner.entails_all(&self.inputs.loader(), path),
                None => reasoner.entails(self.axiom.as_deref().unwrap_or_default()),
            },
        )
    }
}
