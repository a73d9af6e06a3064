//! `subsumer classify`

use clap::{Args, ValueEnum};
use subsumer::{Result, Verdict};

use super::options::{Choice, Global, Inputs, Listing, Output};
use super::session::Session;
use super::tell;

/// Infer the class hierarchy; status 1 if a class is unsatisfiable
#[derive(Args)]
#[command(after_help = "Example: subsumer classify -i go.obo --exclude-asserted -o inferred.owl")]
pub struct Classify {
    #[command(flatten)]
    listing: Listing,
    /// Which classes may be equivalent; any other pair gives status 1
    #[arg(
        long,
        value_enum,
        default_value = "all",
        value_name = "WHICH",
        visible_alias = "equivalent-classes-allowed"
    )]
    equivalences: Allowed,
    #[command(flatten)]
    choice: Choice,
    #[command(flatten)]
    inputs: Inputs,
    #[command(flatten)]
    output: Output,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Allowed {
    All,
    #[value(alias = "asserted-only")]
    Asserted,
    None,
}

impl Classify {
    pub fn run(self, global: &Global) -> Result<Verdict> {
        let mut forbidden = Vec::new();
        let verdict = Session { global, inputs: self.inputs.required()?, output: &self.output }
            .answer_with(self.choice.settings(global)?, |reasoner| {
                let hierarchy = reasoner.classify()?;
                if self.equivalences != Allowed::All {
                    let pairs = hierarchy.equivalences(self.equivalences == Allowed::Asserted);
                    forbidden = pairs
                        .iter()
                        .map(|(a, b)| format!("error: <{a}> and <{b}> are equivalent"))
                        .collect();
                }
                Ok(hierarchy.listing(self.listing.inferences()))
            })?;
        forbidden.iter().for_each(|line| tell(line));
        Ok(if forbidden.is_empty() || verdict == Verdict::Unknown { verdict } else { Verdict::No })
    }
}
