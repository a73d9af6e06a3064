//! `subsumer realize`

use clap::Args;
use subsumer::{Result, Verdict};

use super::options::{Global, Inputs, Listing, Output};
use super::session::Session;

/// Infer each individual's most specific classes; status 1 if the ontology is inconsistent
#[derive(Args)]
#[command(after_help = "Example: subsumer realize -i family.owl --format tsv")]
pub struct Realize {
    #[command(flatten)]
    listing: Listing,
    #[command(flatten)]
    inputs: Inputs,
    #[command(flatten)]
    output: Output,
}

impl Realize {
    pub fn run(self, global: &Global) -> Result<Verdict> {
        let session = Session { global, inputs: self.inputs.required()?, output: &self.output };
        session.answer(|reasoner| Ok(reasoner.realize()?.listing(self.listing.inferences())))
    }
}
