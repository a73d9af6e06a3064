//! `subsumer repair`

use std::io::{self, IsTerminal};
use std::num::NonZeroUsize;

use clap::Args;
use subsumer::{Error, Reasoner, Repairs, Result, Verdict};

use super::options::{Choice, Global, Inputs};
use super::output::{Output, write_file};
use super::session::{Reply, Session};
use super::terminal::{inert, print};

/// Find minimal sets of axioms to remove, so that an axiom no longer follows or no class is unsatisfiable
#[derive(Args)]
#[command(
    after_help = "Example: subsumer repair -i examples/heart.kb 'HeartAttack SubClassOf HeartDisease'"
)]
pub struct Repair {
    /// The unwanted axiom, as a .kb line or in functional syntax [default: that a class is unsatisfiable]
    axiom: Option<String>,
    /// How many repairs to give, the least damaging first
    #[arg(long, value_name = "N", default_value = "3")]
    max: NonZeroUsize,
    /// Print the repair with this number as a patch for your own files, for `patch -p0`
    #[arg(long, value_name = "NUMBER", num_args = 0..=1, require_equals = true, default_missing_value = "1", conflicts_with = "format")]
    patch: Option<NonZeroUsize>,
    #[command(flatten)]
    choice: Choice,
    #[command(flatten)]
    inputs: Inputs,
    #[command(flatten)]
    output: Output,
}

impl Repair {
    pub fn run(self, global: &Global) -> Result<Verdict> {
        let session =
            Session::new(global, self.inputs.required()?, &self.output)?.choosing(&self.choice);
        let most = self.max.max(self.patch.unwrap_or(self.max)).get();
        let find = |reasoner: &mut Reasoner| reasoner.repair(self.axiom.as_deref(), most);
        match self.patch {
            Some(number) => session.converse(find, |found| self.write_patch(found, number.get())),
            None => session.reply(|reasoner| {
                Ok(Reply::new(find(reasoner)?)
                    .advising("A higher --max gives further repairs.", |it| !it.exhaustive))
            }),
        }
    }

    fn write_patch(&self, found: &Repairs, number: usize) -> Result<Verdict> {
        let patch = match found.repairs.get(number - 1) {
            Some(repair) => repair.patch()?,
            None if !found.needed => String::new(),
            None => return Err(Error::new(format!("there is no repair {number}"))),
        };
        match self.output.file() {
            Some(path) => write_file(path, |out| out.write_all(patch.as_bytes()))?,
            None if io::stdout().is_terminal() => print(|out| write!(out, "{}", inert(&patch)))?,
            None => print(|out| out.write_all(patch.as_bytes()))?,
        }
        Ok(found.answer)
    }
}
