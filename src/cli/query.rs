//! `subsumer query`

use clap::Args;
use subsumer::{Inferences, QueryResult, Result, Verdict};

use super::advice::ON_INCONSISTENCY;
use super::options::{Choice, Global, Inputs};
use super::output::Output;
use super::session::{Reply, Session};

/// List the equivalent classes, superclasses, subclasses and instances of a concept; status 1 if it is unsatisfiable
#[derive(Args)]
#[command(after_help = "Example: subsumer query -i go.obo \"part_of some 'cell cycle'\" --all")]
pub struct Query {
    /// A concept in Manchester syntax or DL notation
    concept: String,
    /// List all of them, not only the direct ones
    #[arg(long, visible_alias = "indirect")]
    all: bool,
    /// List only the direct ones, which is the default
    #[arg(long, conflicts_with = "all")]
    direct: bool,
    #[command(flatten)]
    choice: Choice,
    #[command(flatten)]
    inputs: Inputs,
    #[command(flatten)]
    output: Output,
}

impl Query {
    pub fn run(self, global: &Global) -> Result<Verdict> {
        let mut inferences = Inferences::default();
        inferences.indirect = self.all && !self.direct;
        let session = Session::new(global, self.inputs.required()?, &self.output)?;
        session.choosing(&self.choice).reply(|reasoner| {
            let reply = Reply::new(reasoner.query(&self.concept, inferences)?);
            let has_more =
                |result: &QueryResult| result.indirect_subclasses + result.indirect_instances > 0;
            let reply = reply.advising("--all lists the indirect ones too.", has_more);
            Ok(reply.advising(ON_INCONSISTENCY, |result| !result.consistent))
        })
    }
}
