//! `subsumer verify`

use std::path::PathBuf;

use clap::Args;
use subsumer::OwlProfile;
use subsumer::{ErrorKind, Querying, Regime, Result, Verdict};

use super::advice::{ON_CLASH, on};
use super::options::Keeping;
use super::options::{Choice, Global, Inputs};
use super::output::Output;
use super::session::Session;

/// Run checks, each of whose rows is a violation; status 1 if there is one
#[derive(Args)]
#[command(after_help = "Example: subsumer verify -i examples/building.ttl examples/unwatched.dl")]
pub struct Verify {
    /// SPARQL queries, Datalog programs (.dl), or folders of .rq, .sparql and .dl files
    #[arg(required_unless_present = "profile", value_name = "CHECK")]
    checks: Vec<PathBuf>,
    /// List what keeps the ontology and its imports from being in this profile of OWL 2
    #[arg(long, value_enum, ignore_case = true, conflicts_with_all = ["checks", "entailment", "with_imports"])]
    profile: Option<OwlProfile>,
    /// Which triples the queries see
    #[arg(long, value_enum, default_value = "none")]
    entailment: Regime,
    /// Check what the imports state too, as --entailment owl does
    #[arg(long)]
    with_imports: bool,
    #[command(flatten)]
    choice: Choice,
    #[command(flatten)]
    inputs: Inputs,
    #[command(flatten)]
    output: Output,
}

impl Verify {
    pub fn run(self, global: &Global) -> Result<Verdict> {
        let mut options = Querying::default();
        options.entailment = self.entailment;
        options.ignores_imports = !self.with_imports && self.entailment == Regime::None;
        let session =
            Session::new(global, self.inputs.required()?, &self.output)?.choosing(&self.choice);
        let settings = session.settings.clone();
        let keeping = if self.profile.is_some() { Keeping::Document } else { Keeping::Triples };
        let outcome = session.keeping(keeping).answer(|reasoner| match self.profile {
            Some(profile) => reasoner.verify_profile(profile),
            None => reasoner.verify(&self.checks, &options, &settings),
        });
        outcome.map_err(on(ErrorKind::Inconsistent, ON_CLASH))
    }
}
