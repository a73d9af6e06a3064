//! `subsumer classify`

use clap::Args;
use subsumer::{Equivalences, Result, Verdict};

use super::advice::ON_INCONSISTENCY;
use super::options::{Choice, Global, Inputs, Listing};
use super::output::Output;
use super::session::{Reply, Session};

/// Infer the class hierarchy; status 1 if a class is unsatisfiable
#[derive(Args)]
#[command(after_help = "Example: subsumer classify -i go.obo --exclude-asserted -o inferred.owl")]
pub struct Classify {
    #[command(flatten)]
    listing: Listing,
    /// Infer the hierarchy of the properties instead; status 1 if one is unsatisfiable
    #[arg(long, conflicts_with_all = ["equivalences", "indirect", "exclude_asserted"])]
    properties: bool,
    /// Which classes may be equivalent; any other pair gives status 1, and no file is written
    #[arg(
        long,
        value_enum,
        default_value = "all",
        value_name = "WHICH",
        visible_alias = "equivalent-classes-allowed"
    )]
    equivalences: Equivalences,
    #[command(flatten)]
    choice: Choice,
    #[command(flatten)]
    inputs: Inputs,
    #[command(flatten)]
    output: Output,
}

impl Classify {
    pub fn run(self, global: &Global) -> Result<Verdict> {
        let session = Session::new(global, self.inputs.required()?, &self.output)?;
        let session = session.choosing(&self.choice).without_synonyms();
        if self.properties {
            return session.reply(|reasoner| {
                let reply = Reply::new(reasoner.classify_properties()?);
                Ok(reply.advising(ON_INCONSISTENCY, |hierarchy| !hierarchy.consistent))
            });
        }
        session.reply(|reasoner| {
            let mut reply = Reply::new(reasoner.classify()?.listing(self.listing.inferences()));
            if self.equivalences != Equivalences::All {
                for (a, b) in reply.answer.equivalences(self.equivalences == Equivalences::Asserted)
                {
                    reply.objections.push(format!("<{a}> and <{b}> are equivalent"));
                }
            }
            Ok(reply.advising(ON_INCONSISTENCY, |hierarchy| !hierarchy.consistent))
        })
    }
}
