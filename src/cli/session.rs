//! The course that every reasoning command takes: load, ask, warn, write.

use std::sync::atomic::AtomicU64;

use subsumer::{Answer, Loader, Reasoner, Result, Settings, Verdict};

use super::options::Keeping;
use super::options::{Choice, Global, Inputs};
use super::output::Output;
use super::progress;
use super::progress::PROFILE;
use super::terminal::{is_in_shell, tell, tell_warnings};

pub struct Session<'a> {
    global: &'a Global,
    inputs: &'a Inputs,
    output: &'a Output,
    pub settings: Settings,
    loader: Loader,
    keeping: Keeping,
}

/// An answer, with what the command has to add to it.
pub struct Reply<A> {
    pub answer: A,
    /// The last line of the text form, which says what to do next.
    pub advice: Option<String>,
    /// Lines for standard error.
    pub notes: Vec<String>,
    /// The reasons why the answer is not acceptable. They give status 1, and no file is written.
    pub objections: Vec<String>,
}

impl<A> Reply<A> {
    pub fn new(answer: A) -> Self {
        Self { answer, advice: None, notes: Vec::new(), objections: Vec::new() }
    }

    /// Adds advice if the answer meets a condition.
    pub fn advising(mut self, advice: &str, applies: impl FnOnce(&A) -> bool) -> Self {
        if applies(&self.answer) {
            self.advice = Some(advice.to_owned());
        }
        self
    }
}

impl<'a> Session<'a> {
    pub fn new(global: &'a Global, inputs: &'a Inputs, output: &'a Output) -> Result<Self> {
        Ok(Self {
            global,
            inputs,
            output,
            settings: global.settings()?,
            loader: inputs.loader(),
            keeping: Keeping::Axioms,
        })
    }

    pub fn choosing(mut self, choice: &Choice) -> Self {
        choice.apply(&mut self.settings);
        self
    }

    /// For a command that takes no names.
    pub fn without_synonyms(self) -> Self {
        Self { loader: self.loader.without_synonyms(), ..self }
    }

    /// For a command that reads more than the axioms.
    pub fn keeping(self, keeping: Keeping) -> Self {
        Self { loader: keeping.applied_to(self.loader.without_synonyms()), keeping, ..self }
    }

    pub fn answer<A: Answer>(
        self,
        question: impl FnOnce(&mut Reasoner) -> Result<A>,
    ) -> Result<Verdict> {
        self.reply(|reasoner| question(reasoner).map(Reply::new))
    }

    pub fn reply<A: Answer>(
        self,
        question: impl FnOnce(&mut Reasoner) -> Result<Reply<A>>,
    ) -> Result<Verdict> {
        self.output.format::<A>()?;
        let output = self.output;
        let deliver = |reply: &Reply<A>| {
            let Reply { answer, advice, notes, objections } = reply;
            if objections.is_empty() || output.file().is_none() {
                output.write_with_advice(answer, advice.as_deref())?;
            }
            for note in notes {
                tell(&format!("note: {note}"));
            }
            for objection in objections {
                tell(&format!("error: {objection}"));
            }
            Ok(if objections.is_empty() { answer.verdict() } else { Verdict::No })
        };
        self.converse(question, deliver)
    }

    /// Like [`converse`], but in a shell it asks the reasoner that is kept.
    pub fn converse<T>(
        self,
        question: impl FnOnce(&mut Reasoner) -> Result<T>,
        deliver: impl FnOnce(&T) -> Result<Verdict>,
    ) -> Result<Verdict> {
        let Self { inputs, keeping, .. } = self;
        let Some(kept) = &self.global.kept else {
            return converse(inputs, self.loader, self.settings, question, deliver);
        };
        let facts = self.settings.progress.clone();
        let mut kept = kept.borrow_mut();
        let reasoner =
            kept.reasoner(&inputs.key(keeping), self.settings, || inputs.load(keeping))?;
        ask(inputs, reasoner, &facts, question)?
            .map_or(Ok(Verdict::Unknown), |reply| deliver(&reply))
    }
}

/// Loads the inputs, puts a question, prints the warnings, and hands the result to `deliver`.
pub fn converse<T>(
    inputs: &Inputs,
    loader: Loader,
    settings: Settings,
    question: impl FnOnce(&mut Reasoner) -> Result<T>,
    deliver: impl FnOnce(&T) -> Result<Verdict>,
) -> Result<Verdict> {
    let facts = settings.progress.clone();
    let ontology = progress::during("reading", &facts, || {
        PROFILE.timed("read", || loader.load(&inputs.inputs))
    })?;
    let mut reasoner = Reasoner::with_settings(ontology, settings);
    let Some(reply) = ask(inputs, &mut reasoner, &facts, question)? else {
        return Ok(Verdict::Unknown);
    };
    let verdict = PROFILE.timed("write", || deliver(&reply))?;
    // Freeing millions of facts one by one would only delay the exit.
    if !is_in_shell() {
        std::mem::forget((reasoner, reply));
    }
    Ok(verdict)
}

/// Puts a question, and prints the warnings. `None` if `--strict` does not allow the answer.
fn ask<T>(
    inputs: &Inputs,
    reasoner: &mut Reasoner,
    facts: &AtomicU64,
    question: impl FnOnce(&mut Reasoner) -> Result<T>,
) -> Result<Option<T>> {
    let reply =
        progress::during("reasoning", facts, || PROFILE.timed("reason", || question(reasoner)));
    let is_allowed = warn(inputs, reasoner);
    reply.map(|reply| is_allowed.then_some(reply))
}

/// Prints the warnings. False if the run must end because of `--strict`.
pub fn warn(inputs: &Inputs, reasoner: &Reasoner) -> bool {
    let is_complete = reasoner.completeness().complete;
    let open = &reasoner.completeness().open;
    let mut warnings = reasoner.warnings();
    let can_list_skipped = reasoner.omissions().len() > 0 && !inputs.list_skipped;
    let can_list_open = !open.is_empty() && !inputs.list_open;
    if let Some(summary) = warnings.last_mut() {
        *summary += match (can_list_skipped, can_list_open) {
            (true, true) => "; --list-skipped lists them, and --list-open what is open",
            (true, false) => "; --list-skipped lists them",
            (false, true) => "; --list-open lists what is open",
            (false, false) => "",
        };
    }
    for warning in &mut warnings {
        *warning = warning.replace("a higher budget", "a higher --budget");
    }
    tell_warnings(&warnings);
    for iri in open.iter().filter(|_| inputs.list_open) {
        tell(&format!("open: {iri}"));
    }
    if inputs.list_skipped {
        for omission in reasoner.omissions() {
            let verb = if omission.is_weakened { "weakened" } else { "skipped" };
            tell(&format!("{}: {verb} ({}): {}", omission.location, omission.kind, omission.axiom));
        }
    }
    if inputs.strict && !is_complete {
        tell("error: --strict allows no skipped or weakened axiom, and nothing undecided");
    }
    is_complete || !inputs.strict
}
