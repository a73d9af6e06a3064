//! `subsumer define`

use std::num::NonZeroUsize;

use clap::Args;
use subsumer::{Error, Result, Verdict};

use super::options::{Choice, Global, Inputs};
use super::output::Output;
use super::session::Session;

/// Propose definitions of a class: a genus, and the few differentiae that keep its siblings out
#[derive(Args)]
#[command(after_help = "Example: subsumer define -i cl.owl 'kidney cell' --pick 1 --format obo")]
pub struct Define {
    /// The class; a new one needs its full IRI, unless the inputs are .kb files
    class: String,
    /// Classes or individuals that it must take in [default: its subclasses and instances]
    #[arg(value_name = "EXAMPLE")]
    examples: Vec<String>,
    /// How many definitions to propose
    #[arg(long, value_name = "N", default_value = "5")]
    max: NonZeroUsize,
    /// Give only the proposal with this number; ofn, owl, ttl, owx and obo have the first one otherwise
    #[arg(long, value_name = "NUMBER")]
    pick: Option<NonZeroUsize>,
    /// Use only this property; may be repeated
    #[arg(long = "property", value_name = "PROPERTY")]
    properties: Vec<String>,
    /// Leave this class out of the definitions; may be repeated
    #[arg(long, value_name = "CLASS")]
    exclude_class: Vec<String>,
    #[command(flatten)]
    choice: Choice,
    #[command(flatten)]
    inputs: Inputs,
    #[command(flatten)]
    output: Output,
}

impl Define {
    pub fn run(self, global: &Global) -> Result<Verdict> {
        let mut session =
            Session::new(global, self.inputs.required()?, &self.output)?.choosing(&self.choice);
        session.settings.properties.clone_from(&self.properties);
        session.settings.excluded_classes.clone_from(&self.exclude_class);
        session.answer(|reasoner| {
            let most = self.max.max(self.pick.unwrap_or(self.max));
            let mut found = reasoner.define(&self.class, &self.examples, most.get())?;
            if let Some(number) = self.pick {
                let picked = found.suggestions.get(number.get() - 1).cloned();
                found.suggestions = vec![
                    picked.ok_or_else(|| Error::new(format!("there is no proposal {number}")))?,
                ];
            }
            Ok(found)
        })
    }
}
