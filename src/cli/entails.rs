//! `subsumer entails`

use std::path::PathBuf;

use clap::Args;
use subsumer::{Logic, Result, Verdict};

use super::advice::with_union_advice;
use super::options::{Choice, Global, Inputs};
use super::output::Output;
use super::session::{Reply, Session};

/// Decide whether an axiom follows: status 0 for yes, 1 for no, 3 for unknown
#[derive(Args)]
#[command(
    after_help = "Example: subsumer entails -i go.obo \"'mitosis' SubClassOf part_of some 'cell cycle'\""
)]
pub struct Entails {
    /// An axiom, as a .kb line or in functional syntax
    #[arg(required_unless_present = "axioms", conflicts_with = "axioms")]
    axiom: Option<String>,
    /// Decide every logical axiom of this ontology
    #[arg(long, value_name = "FILE")]
    axioms: Option<PathBuf>,
    #[command(flatten)]
    choice: Choice,
    #[command(flatten)]
    inputs: Inputs,
    #[command(flatten)]
    output: Output,
}

impl Entails {
    pub fn run(self, global: &Global) -> Result<Verdict> {
        let session = Session::new(global, &self.inputs, &self.output)?;
        session.choosing(&self.choice).reply(|reasoner| {
            let entailment = match &self.axioms {
                Some(path) => reasoner.entails_all(&self.inputs.loader(), path),
                None => reasoner.entails(self.axiom.as_deref().unwrap_or_default()),
            };
            let mut reply = Reply::new(entailment.map_err(with_union_advice)?);
            // These logics use every axiom that was read, so only the budget can leave a doubt.
            let is_structural = matches!(reply.answer.logic, Logic::Fl0 | Logic::Aln | Logic::Ale);
            let completeness = &reply.answer.completeness;
            if is_structural && !completeness.complete && completeness.skipped.is_empty() {
                reply.notes.push("--budget raises the budget".to_owned());
            }
            Ok(reply)
        })
    }
}
