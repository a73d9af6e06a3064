//! `subsumer explain`

use std::num::NonZeroUsize;

use clap::Args;
use subsumer::{Explanation, Logic, Result, Verdict};

use super::advice::shell_word;
use super::options::{Choice, Global, Inputs};
use super::output::Output;
use super::session::{Reply, Session};

/// Find a minimal set of your own axioms that entails an axiom; status 1, and what is lacking, if there is none
#[derive(Args)]
#[command(
    after_help = "Example: subsumer explain -i examples/heart.kb 'Endocarditis SubClassOf HeartDisease'"
)]
pub struct Explain {
    /// An axiom, as a .kb line or in functional syntax
    #[arg(required_unless_present = "unsatisfiable", conflicts_with = "unsatisfiable")]
    axiom: Option<String>,
    /// Explain the inconsistency, or the unsatisfiable classes and properties, root causes first
    #[arg(long, visible_alias = "inconsistent")]
    unsatisfiable: bool,
    /// How many root causes to explain
    #[arg(long, value_name = "N", default_value_t = 10)]
    limit: usize,
    /// Give up to this many justifications of each entailment
    #[arg(long, value_name = "N", default_value = "1")]
    max: NonZeroUsize,
    #[command(flatten)]
    choice: Choice,
    #[command(flatten)]
    inputs: Inputs,
    #[command(flatten)]
    output: Output,
}

impl Explain {
    pub fn run(self, global: &Global) -> Result<Verdict> {
        let mut session = Session::new(global, self.inputs.required()?, &self.output)?;
        session.settings.justifications = self.max.get();
        session.choosing(&self.choice).reply(|reasoner| match &self.axiom {
            Some(axiom) if !self.unsatisfiable => {
                let explanation = reasoner.explain(axiom)?;
                let advice = self.advice_on_failure(global, axiom, &explanation);
                Ok(Reply { advice, ..Reply::new(explanation) })
            }
            _ => {
                let reply = Reply::new(reasoner.explain_unsatisfiable(self.limit)?);
                let advice = "\nA higher --limit explains the further root causes.";
                Ok(reply.advising(advice, |explanation| !explanation.unexplained.is_empty()))
            }
        })
    }

    /// A command, ready to be run, that shows why the axiom was not derived.
    fn advice_on_failure(
        &self,
        global: &Global,
        axiom: &str,
        explanation: &Explanation,
    ) -> Option<String> {
        // The gap says more than the facts of the rules would.
        if explanation.answer == Verdict::Yes
            || self.choice.is_forced()
            || !explanation.suggestions.is_empty()
        {
            return None;
        }
        let mut flags = self.inputs.flags();
        if let Some(folder) = &global.rules {
            flags += &format!(" --rules {}", shell_word(&folder.to_string_lossy()));
        }
        Some(match (explanation.logic, &explanation.missing) {
            (Logic::El | Logic::ProbEl | Logic::Horn, Some((sub, sup))) => {
                let fact = shell_word(&format!("subsumer({sub}, {sup})"));
                format!("To see which premises are missing: subsumer why{flags} {fact}")
            }
            (Logic::El | Logic::ProbEl | Logic::Eliro | Logic::Horn | Logic::Dl, _) => {
                format!(
                    "To see what was derived: subsumer facts{flags} --entails {}",
                    shell_word(axiom)
                )
            }
            _ => format!("To see what is missing: subsumer entails{flags} {}", shell_word(axiom)),
        })
    }
}
