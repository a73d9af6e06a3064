//! The course that every reasoning command takes: load, ask, warn, write.

use std::time::Instant;

use subsumer::{Answer, Reasoner, Result, Settings, Verdict};

use super::options::{Global, Inputs, Output};
use super::{progress, tell};

pub struct Session<'a> {
    pub global: &'a Global,
    pub inputs: &'a Inputs,
    pub output: &'a Output,
}

impl Session<'_> {
    pub fn answer<A: Answer>(
        &self,
        question: impl FnOnce(&mut Reasoner) -> Result<A>,
    ) -> Result<Verdict> {
        self.answer_with(self.global.settings()?, question)
    }

    pub fn answer_with<A: Answer>(
        &self,
        settings: Settings,
        question: impl FnOnce(&mut Reasoner) -> Result<A>,
    ) -> Result<Verdict> {
        self.output.format::<A>()?;
        let (started, facts) = (Instant::now(), settings.progress.clone());
        let mut reasoner = load(self.inputs, settings)?;
        let read = started.elapsed();
        let answer = progress::during("reasoning", &facts, || question(&mut reasoner));
        let answered = started.elapsed();
        if !warn(self.inputs, &reasoner) && answer.is_ok() {
            return Ok(Verdict::Unknown);
        }
        let answer = answer?;
        self.output.write(&answer)?;
        if self.global.stats {
            let phases = [
                ("read", read),
                ("reason", answered - read),
                ("write", started.elapsed() - answered),
            ];
            phases.iter().for_each(|(phase, time)| {
                tell(&format!("{phase:<14}{:>9.3} s", time.as_secs_f64()))
            });
            tell(&format!("\nwithin reason:\n{}", reasoner.statistics().trim_end()));
        }
        let verdict = answer.verdict();
        // Freeing millions of facts one by one would only delay the exit.
        std::mem::forget((reasoner, answer));
        Ok(verdict)
    }
}

pub fn load(inputs: &Inputs, settings: Settings) -> Result<Reasoner> {
    let ontology =
        progress::during("reading", &Default::default(), || inputs.loader().load(&inputs.inputs))?;
    Ok(Reasoner::with_settings(ontology, settings))
}

/// Prints the warnings. False if the run must end because of `--strict`.
pub fn warn(inputs: &Inputs, reasoner: &Reasoner) -> bool {
    let (warnings, is_complete) = (reasoner.warnings(), reasoner.omissions().len() == 0);
    for (i, warning) in warnings.iter().enumerate() {
        let is_summary = i + 1 == warnings.len() && !is_complete && !inputs.list_skipped;
        tell(&format!(
            "warning: {warning}{}",
            if is_summary { "; --list-skipped lists them" } else { "" }
        ));
    }
    if inputs.list_skipped {
        for it in reasoner.omissions() {
            tell(&format!(
                "{}: {} ({}): {}",
                it.location,
                if it.is_weakened { "weakened" } else { "skipped" },
                it.kind,
                it.axiom
            ));
        }
    }
    if inputs.strict && !is_complete {
        tell("error: --strict allows no skipped or weakened axiom");
    }
    is_complete || !inputs.strict
}
