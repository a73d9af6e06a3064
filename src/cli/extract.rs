//! `subsumer extract`

use std::path::{Path, PathBuf};

use clap::Args;
use subsumer::Individuals;
use subsumer::{Locality, Reasoner, Result, Verdict};

use super::document::DocumentOutput;
use super::options::{Global, Inputs};
use super::session::converse;

/// Write the part of an ontology that can matter for some terms, with its annotations
#[derive(Args)]
#[command(
    after_help = "Example: subsumer extract -i cl.owl --method BOT --term CL:0000236 -o module.owl"
)]
pub struct Extract {
    /// The kind of locality module
    #[arg(long, value_enum, ignore_case = true, default_value_t)]
    method: Locality,
    /// A class, a property or an individual; may be repeated
    #[arg(long = "term", value_name = "TERM", num_args = 1.., required_unless_present = "term_files")]
    terms: Vec<String>,
    /// A file with one term a line; those that the ontology lacks are only counted
    #[arg(long = "term-file", value_name = "FILE")]
    term_files: Vec<PathBuf>,
    /// Which individuals the module has
    #[arg(long, value_enum, default_value_t, value_name = "WHICH")]
    individuals: Individuals,
    #[command(flatten)]
    inputs: Inputs,
    #[command(flatten)]
    output: DocumentOutput,
}

impl Extract {
    pub fn run(self, global: &Global) -> Result<Verdict> {
        self.output.format()?;
        let inputs = self.inputs.required()?;
        let files: Vec<&Path> = self.term_files.iter().map(PathBuf::as_path).collect();
        let module = |reasoner: &mut Reasoner| {
            reasoner.extract_with(self.method, &self.terms, &files, self.individuals)
        };
        converse(inputs, inputs.loader().keep_document(), global.settings()?, module, |it| {
            self.output.write(it, inputs)
        })
    }
}
