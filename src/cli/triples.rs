//! `subsumer triples`

use clap::Args;
use subsumer::{Result, Verdict};

use super::options::Keeping;
use super::options::{Choice, Global, Inputs};
use super::output::Output;
use super::session::Session;

/// List every stated and entailed triple, as nt, ttl, owl or jsonld; status 1 if the ontology is inconsistent
#[derive(Args)]
#[command(
    after_help = "Example: subsumer triples -i examples/building.ttl --exclude-asserted -o entailed.nt"
)]
pub struct Triples {
    /// Leave out the triples that the files state
    #[arg(long)]
    exclude_asserted: bool,
    #[command(flatten)]
    choice: Choice,
    #[command(flatten)]
    inputs: Inputs,
    #[command(flatten)]
    output: Output,
}

impl Triples {
    pub fn run(self, global: &Global) -> Result<Verdict> {
        let session = Session::new(global, self.inputs.required()?, &self.output)?;
        session.choosing(&self.choice).keeping(Keeping::Triples).answer(|reasoner| {
            let triples = reasoner.triples()?;
            Ok(if self.exclude_asserted { triples.without_stated() } else { triples })
        })
    }
}
