//! `subsumer similar`

use clap::Args;
use subsumer::{Measure, Ranking, Result, Verdict};

use super::options::{Choice, Global, Inputs};
use super::output::Output;
use super::session::Session;

/// Rank classes or individuals by what they have in common with one, or compare two sets of them
#[derive(Args)]
#[command(after_help = "Example: subsumer similar -i examples/heart.kb Myocarditis")]
pub struct Similar {
    /// A class or an individual; each of several gets its own ranking
    #[arg(required = true, value_name = "NAME")]
    names: Vec<String>,
    /// Compare the names, as a set, with this set
    #[arg(long, value_name = "NAME", num_args = 1.., conflicts_with = "max")]
    to: Vec<String>,
    /// How many to list
    #[arg(long, value_name = "N", default_value_t = Ranking::default().most)]
    max: usize,
    /// The score
    #[arg(long, value_enum, default_value_t)]
    measure: Measure,
    /// Count this property; may be repeated [default: all for information, none for the others]
    #[arg(long = "property", value_name = "PROPERTY")]
    properties: Vec<String>,
    #[command(flatten)]
    choice: Choice,
    #[command(flatten)]
    inputs: Inputs,
    #[command(flatten)]
    output: Output,
}

impl Similar {
    pub fn run(self, global: &Global) -> Result<Verdict> {
        let mut session =
            Session::new(global, self.inputs.required()?, &self.output)?.choosing(&self.choice);
        session.settings.properties.clone_from(&self.properties);
        let mut options = Ranking::default();
        options.measure = self.measure;
        options.most = self.max;
        session.answer(|reasoner| match self.to[..] {
            [] => reasoner.similar(&self.names, options),
            _ => reasoner.compare_sets(&self.names, &self.to, self.measure),
        })
    }
}
