//! `subsumer realize`

use clap::Args;
use subsumer::{Result, Verdict};

use super::advice::ON_INCONSISTENCY;
use super::options::{Choice, Global, Inputs, Listing};
use super::output::Output;
use super::session::{Reply, Session};

/// Infer each individual's most specific classes; status 1 if the ontology is inconsistent
#[derive(Args)]
#[command(after_help = "Example: subsumer realize -i family.owl --format tsv")]
pub struct Realize {
    #[command(flatten)]
    listing: Listing,
    #[command(flatten)]
    choice: Choice,
    #[command(flatten)]
    inputs: Inputs,
    #[command(flatten)]
    output: Output,
}

impl Realize {
    pub fn run(self, global: &Global) -> Result<Verdict> {
        let session = Session::new(global, self.inputs.required()?, &self.output)?;
        session.choosing(&self.choice).without_synonyms().reply(|reasoner| {
            let reply = Reply::new(reasoner.realize()?.listing(self.listing.inferences()));
            Ok(reply.advising(ON_INCONSISTENCY, |realization| !realization.consistent))
        })
    }
}
