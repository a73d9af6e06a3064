//! Follows a plan: starts each calculus in turn, until one gives an answer that can stand.

use std::sync::Arc;

use super::cache::Cache;
use super::choices::Choices;
use super::constructs::{BEYOND_EL, Constructs};
use super::plan::{Attempt, Plan, Then, Way, plan};
use super::request::{Chosen, Consulted, Need, Request};
use crate::base::{Error, ErrorKind, Result};
use crate::calculus::{
    Completion, Dialect, ElCalculus, EliroCalculus, HornCalculus, Logic, Method, Saturation, Scope,
    Searching, StructuralCalculus, Support, Terminology, unread,
};
use crate::datalog::Database;
use crate::rulebook::RuleRunner;
use crate::syntax::{Graph, Ontology};

/// The way from the tasks to the calculi, for the questions about one ontology.
pub(crate) struct Router {
    pub runner: Arc<RuleRunner>,
    /// The most steps for one question.
    pub budget: usize,
    pub method: Method,
    pub choices: Choices,
    /// Whether the search is kept short once the rules have found an unsatisfiable goal.
    pub hurries_after_clash: bool,
    /// `None` if no question may depend on the work of another.
    cache: Option<Cache>,
}

/// How far a question has come with one calculus.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Reach {
    Answered,
    /// It has an answer, but a part of that is a refusal for want of steps.
    OverBudget,
}

type Question<'a> = &'a mut dyn FnMut(&mut Chosen<'_>) -> Result<Reach>;

impl Router {
    pub fn new(runner: RuleRunner, budget: usize, logic: Option<Logic>, method: Method) -> Self {
        let choices = Choices::new(logic, &runner.rules);
        Self {
            runner: Arc::new(runner),
            budget,
            method,
            choices,
            hurries_after_clash: false,
            cache: Some(Cache::default()),
        }
    }

    /// A router with the same settings that keeps nothing, and so can serve other axioms.
    pub fn uncached(&self) -> Self {
        Self { runner: self.runner.clone(), choices: self.choices.clone(), cache: None, ..*self }
    }

    /// A router with the same settings, which has kept nothing yet.
    pub fn afresh(&self) -> Self {
        Self { cache: Some(Cache::default()), ..self.uncached() }
    }

    /// Goes on with other choices, and returns those so far.
    pub fn choose(&mut self, choices: Choices) -> Choices {
        if let Some(cache) = self.cache.as_mut().filter(|_| choices != self.choices) {
            *cache = Cache::default();
        }
        std::mem::replace(&mut self.choices, choices)
    }

    /// Why EL has answered a question about every class in place of the Horn rules, if it has.
    pub fn survey_failure(&self) -> Option<&Error> {
        self.cache.as_ref()?.survey_failure.as_ref()
    }

    /// The facts of the ontology alone, once it is prepared.
    pub(super) fn encoded(&self) -> Option<&Database> {
        let cache = self.cache.as_ref()?;
        let of_el = cache.completion.as_ref().map(|completion| &completion.db);
        cache.saturation.as_ref().map(|saturation| &saturation.db).or(of_el)
    }

    pub(super) fn plan(
        &self,
        ontology: &mut Ontology,
        request: &Request,
    ) -> Result<(Plan, Option<Terminology>)> {
        let (constructs, terminology) = Constructs::of(ontology, request, self.choices.logic);
        Ok((plan(&constructs, request.need, &self.choices)?, terminology))
    }

    /// The completions that may answer a question about these concepts.
    pub(super) fn completions(
        &self,
        ontology: &mut Ontology,
        request: &Request,
    ) -> Result<Vec<Attempt>> {
        let request = Request { need: Need::Completion, ..request.clone() };
        Ok(self.plan(ontology, &request)?.0.attempts)
    }

    /// Whether the Horn rules step in where EL omits something.
    pub fn may_use_horn(&self, ontology: &mut Ontology) -> Result<bool> {
        let attempts = self.completions(ontology, &Request::new("", Need::Completion, &[]))?;
        Ok(attempts.iter().any(|attempt| matches!(attempt.by, Way::Horn(_))))
    }

    /// Encodes the ontology for all questions, unless that is done, and freezes the terms that
    /// this has added to it. A question's overlay must be made afterwards.
    pub fn prepare(&mut self, ontology: &mut Ontology) -> Result<()> {
        let is_structural =
            matches!(self.choices.logic, Some(Logic::Fl0 | Logic::Aln | Logic::Ale));
        if is_structural || !self.cache.as_ref().is_some_and(Cache::is_empty) {
            return Ok(());
        }
        let mut cache = Cache::default();
        for attempt in self.completions(ontology, &Request::new("", Need::Completion, &[]))? {
            let Way::El(dialect) = attempt.by else {
                cache.saturation = Some(self.saturate(ontology, Scope::default())?);
                break;
            };
            let completion = self.encode(ontology, dialect, Scope::default())?;
            if !omits(cache.completion.insert(completion), ontology) {
                break;
            }
        }
        self.cache = Some(cache);
        ontology.terms.freeze();
        Ok(())
    }

    /// Lets `question` use the calculus that covers the request. It may be called again, with
    /// another calculus.
    pub fn consult<T>(
        &mut self,
        ontology: &mut Ontology,
        request: &Request,
        question: impl FnMut(&mut Chosen<'_>) -> Result<T>,
    ) -> Result<Consulted<T>> {
        self.consult_within_budget(ontology, request, question, |_| Reach::Answered)
    }

    /// The same, for an answer that can itself say that the budget was too small.
    pub fn consult_within_budget<T>(
        &mut self,
        ontology: &mut Ontology,
        request: &Request,
        mut question: impl FnMut(&mut Chosen<'_>) -> Result<T>,
        reach: fn(&T) -> Reach,
    ) -> Result<Consulted<T>> {
        let mut answer = None;
        let consulted = self
            .follow(ontology, request, &mut |chosen| Ok(reach(answer.insert(question(chosen)?))))?;
        Ok(consulted.map(|_| answer.expect("an attempt stands only if the question has answered")))
    }

    fn follow(
        &mut self,
        ontology: &mut Ontology,
        request: &Request,
        question: Question<'_>,
    ) -> Result<Consulted<Reach>> {
        let (Plan { attempts, warning }, mut terminology) = self.plan(ontology, request)?;
        if let Some(warning) = warning {
            ontology.warn(warning);
        }
        for (index, Attempt { by, then }) in attempts.iter().enumerate() {
            let outcome = match (*by, then) {
                (Way::El(dialect), Then::NextIfOmitting)
                    if self.is_known_to_omit(dialect, ontology)? =>
                {
                    continue;
                }
                (Way::El(dialect), _) => self.by_el(ontology, request, dialect, question),
                (Way::Horn(searching), _) => self.by_horn(ontology, request, searching, question),
                (Way::EliroModel, _) => self
                    .by_horn(ontology, request, Searching::Never, question)
                    .map(|consulted| Consulted { logic: Logic::Eliro, ..consulted }),
                (Way::Eliro, _) => self.by_eliro(ontology, question),
                (Way::Terminology(logic), _) => {
                    let terminology = terminology.take().unwrap_or_default();
                    self.structural(ontology, logic, terminology, request.what).and_then(
                        |calculus| ask(&mut Chosen::Structural(calculus), logic, question),
                    )
                }
            };
            if let Then::NextIfOverBudget = then
                && let Some(cause) = excess(*by, &outcome, request.what)
            {
                let next = attempts.get(index + 1).map(|next| next.by);
                let logic = if let Some(Way::Horn(_)) = next { Logic::Dl } else { Logic::El };
                ontology.warn(format!("{cause}, so {} was used", logic.name()));
            } else if let Some(consulted) = standing(outcome?, then, ontology)? {
                return Ok(consulted);
            }
        }
        unreachable!("the last attempt of a plan never goes on")
    }

    /// Whether the encoding alone shows that EL omits an axiom.
    pub(super) fn is_known_to_omit(
        &self,
        dialect: Dialect,
        ontology: &mut Ontology,
    ) -> Result<bool> {
        Ok(match self.cache.as_ref().and_then(|cache| cache.completion.as_ref()) {
            Some(kept) if kept.dialect == dialect => omits(kept, ontology),
            _ => {
                let mut scratch = ontology.overlay();
                ontology.features.has_any(BEYOND_EL)
                    && omits(&self.encode(&mut scratch, dialect, Scope::default())?, &scratch)
            }
        })
    }

    /// What is derived for every class holds no term of a question, so it is kept for the next.
    fn cache_for(&mut self, request: &Request) -> Option<&mut Cache> {
        if request.is_survey() && request.asked.is_empty() { self.cache.as_mut() } else { None }
    }

    fn by_el(
        &mut self,
        ontology: &mut Ontology,
        request: &Request,
        dialect: Dialect,
        question: Question<'_>,
    ) -> Result<Consulted<Reach>> {
        let completion = match self.cache_for(request).and_then(|cache| cache.completion.take()) {
            Some(completion) => completion,
            None => self.completion(ontology, dialect)?,
        };
        let runner = self.runner.clone();
        let mut chosen = Chosen::El(ElCalculus::new(ontology, &runner, completion));
        let consulted = ask(&mut chosen, dialect.logic(), question)?;
        if let (Chosen::El(calculus), Some(cache)) = (chosen, self.cache_for(request))
            && calculus.ontology.terms.is_frozen()
        {
            cache.completion = Some(calculus.completion);
        }
        Ok(consulted)
    }

    fn by_horn(
        &mut self,
        ontology: &mut Ontology,
        request: &Request,
        searching: Searching,
        question: Question<'_>,
    ) -> Result<Consulted<Reach>> {
        if let Some(error) = self.survey_failure().filter(|_| request.is_survey()) {
            return Err(error.clone());
        }
        let saturation = match self.cache.as_ref().and_then(|cache| cache.saturation.clone()) {
            Some(saturation) => saturation,
            None => self.saturate(ontology, Scope::default())?,
        };
        let runner = self.runner.clone();
        let mut calculus = HornCalculus::new(ontology, &runner, saturation, self.budget, searching);
        calculus.hurries_after_clash = self.hurries_after_clash;
        let mut chosen = Chosen::Horn(calculus);
        let mut outcome = ask(&mut chosen, Logic::Horn, question);
        let Chosen::Horn(calculus) = chosen else { return outcome };
        if let Ok(consulted) = &mut outcome {
            consulted.logic = self.logic_of(&calculus);
        }
        match (&outcome, self.cache_for(request)) {
            (Ok(_), Some(cache)) if calculus.ontology.terms.is_frozen() => {
                cache.saturation = Some(calculus.saturation);
            }
            (Err(error), Some(cache)) if is_too_large(error) => {
                cache.survey_failure = Some(error.clone());
            }
            _ => {}
        }
        outcome
    }

    pub(super) fn logic_of(&self, calculus: &HornCalculus<'_>) -> Logic {
        if calculus.has_searched || self.choices.logic == Some(Logic::Dl) {
            Logic::Dl
        } else {
            Logic::Horn
        }
    }

    fn by_eliro(
        &mut self,
        ontology: &mut Ontology,
        question: Question<'_>,
    ) -> Result<Consulted<Reach>> {
        let completion = self.completion(ontology, Dialect::Owl)?;
        let names = ElCalculus::new(ontology, &self.runner, completion);
        ask(&mut Chosen::Eliro(EliroCalculus::new(names, self.budget)?), Logic::Eliro, question)
    }

    /// ALE with a terminology of the caller's, for the approximation of ALC.
    pub fn approximate<T>(
        &self,
        ontology: &mut Ontology,
        terminology: Terminology,
        question: impl FnOnce(&mut StructuralCalculus<'_>) -> T,
    ) -> Result<Consulted<T>> {
        let mut calculus =
            self.structural(ontology, Logic::Ale, terminology, "the approximation")?;
        Ok(Consulted::of(question(&mut calculus), Logic::Ale, &calculus))
    }

    /// The order of the types and the relations of some conceptual graphs, which EL gives.
    pub fn support(
        &mut self,
        ontology: &mut Ontology,
        graphs: &[&Graph],
    ) -> Result<Consulted<Support>> {
        let attempts = self.completions(ontology, &Request::new("", Need::Completion, &[]))?;
        let dialect = if let Way::El(dialect) = attempts[0].by { dialect } else { Dialect::Owl };
        let mut completion = self.completion(ontology, dialect)?;
        let value = Support::new(ontology, &self.runner, &mut completion, graphs)?;
        let omissions = completion.omissions(ontology);
        Ok(Consulted::with_omissions(value, Logic::El, omissions))
    }

    fn structural<'a>(
        &'a self,
        ontology: &'a mut Ontology,
        logic: Logic,
        terminology: Terminology,
        what: &'static str,
    ) -> Result<StructuralCalculus<'a>> {
        let budget = self.runner.budget(self.budget, what);
        StructuralCalculus::new((logic, self.method), ontology, &self.runner, terminology, budget)
    }

    pub(super) fn saturate(&self, ontology: &mut Ontology, scope: Scope) -> Result<Saturation> {
        self.runner.timed("encode", || Saturation::new(ontology, &self.runner, scope))
    }

    pub(super) fn encode(
        &self,
        ontology: &mut Ontology,
        dialect: Dialect,
        scope: Scope,
    ) -> Result<Completion> {
        self.runner.timed("encode", || Completion::new(ontology, &self.runner, dialect, scope))
    }

    /// A completion for one question.
    fn completion(&mut self, ontology: &mut Ontology, dialect: Dialect) -> Result<Completion> {
        if let Some(cache) = &mut self.cache
            && let Some(copy) = cache.copy_of_completion(dialect, ontology, &self.runner)?
        {
            return Ok(copy);
        }
        self.encode(ontology, dialect, Scope::default())
    }
}

fn ask(chosen: &mut Chosen<'_>, logic: Logic, question: Question<'_>) -> Result<Consulted<Reach>> {
    Ok(Consulted::of(question(chosen)?, logic, &**chosen))
}

/// Whether EL omits an axiom that another logic could use.
pub(super) fn omits(completion: &Completion, ontology: &Ontology) -> bool {
    completion.omissions(ontology) != unread(ontology)
}

/// What an attempt gave, or `None` if the next one is to be made.
pub(super) fn standing<T>(
    consulted: Consulted<T>,
    then: &Then,
    ontology: &mut Ontology,
) -> Result<Option<Consulted<T>>> {
    if consulted.omitted_in_question.is_some() || consulted.omissions != unread(ontology) {
        match then {
            Then::NextIfOmitting => return Ok(None),
            Then::RefuseIfOmitting(error) => return Err(error.clone()),
            Then::WarnIfOmitting(warning) => ontology.warn(warning.clone()),
            Then::Stop | Then::NextIfOverBudget => {}
        }
    }
    Ok(Some(consulted))
}

fn is_too_large(error: &Error) -> bool {
    matches!(error.kind(), ErrorKind::TooManyFacts | ErrorKind::OutOfMemory)
}

/// In what way an attempt has passed the budget, if it has.
fn excess(by: Way, outcome: &Result<Consulted<Reach>>, what: &str) -> Option<String> {
    match (by, outcome) {
        (Way::Terminology(logic), Err(error))
            if matches!(error.kind(), ErrorKind::Budget | ErrorKind::Limit) =>
        {
            Some(format!("{} in {}", error.message(), logic.name()))
        }
        (Way::Horn(_), Err(error)) if is_too_large(error) => {
            Some("the Horn rules need more than the budget".to_owned())
        }
        (Way::Horn(_), Ok(Consulted { value: Reach::OverBudget, .. })) => {
            Some(format!("{what} under the Horn rules needs more than the budget"))
        }
        _ => None,
    }
}
