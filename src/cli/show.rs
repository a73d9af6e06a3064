//! `subsumer show`

use clap::Args;
use subsumer::{Result, Structure, Verdict};

use super::options::{Global, Inputs};
use super::output::Output;
use super::session::Session;

/// Print or draw a structure behind ALE, ALN and FL0: a normal form, a tree, a graph or an automaton
#[derive(Args)]
#[command(
    after_help = "Example: subsumer show epsilon 'r some A and r only (not A)' --format dot | dot -Tsvg > tree.svg"
)]
pub struct Show {
    /// The structure
    structure: Structure,
    /// A concept; a concept and a name for a language; two or more for a product
    #[arg(value_name = "CONCEPT", required = true)]
    concepts: Vec<String>,
    #[command(flatten)]
    inputs: Inputs,
    #[command(flatten)]
    output: Output,
}

impl Show {
    pub fn run(self, global: &Global) -> Result<Verdict> {
        let session = Session::new(global, &self.inputs, &self.output)?;
        session.answer(|reasoner| reasoner.show(self.structure, &self.concepts))
    }
}
