//! The one way from the services to the logics, so that no two services can disagree.

use std::sync::Arc;

use super::aln::Method;
use super::choose::{BEYOND_EL, BEYOND_OWL, HornUse, Logic, Route, plainly_leaves_el, route};
use super::el::{Completion, Dialect, ElCalculus, Scope};
use super::eliro::EliroCalculus;
use super::graphs::Support;
use super::horn::{self, HornCalculus, Saturation, Searching};
use super::omissions::unread;
use super::request::{Chosen, Consulted, Request};
use super::runner::RuleRunner;
use super::structural::StructuralCalculus;
use super::terminology::Terminology;
use crate::base::{Error, ErrorKind, Result};
use crate::syntax::{ConceptId, Features, Graph, Ontology};

/// Picks the logic for each question about one ontology.
pub(crate) struct Door {
    pub runner: Arc<RuleRunner>,
    /// The most steps for one question.
    pub budget: usize,
    pub method: Method,
    /// The logic that the user has chosen.
    forced: Option<Logic>,
    /// The completion of the ontology alone. Each question works on a copy.
    prepared: Option<Completion>,
    has_been_copied: bool,
    pub horn_use: HornUse,
    /// The same as `prepared`, for an ontology of which EL omits something.
    saturation: Option<Saturation>,
    /// Why the Horn rules could not answer a question about every class, if they could not.
    pub horn_failure: Option<Error>,
}

impl Door {
    pub fn new(runner: RuleRunner, budget: usize, forced: Option<Logic>, method: Method) -> Self {
        // Whoever has changed only the rules of EL wants to see what those give.
        let prefers_el = runner.rules.is_changed("el.dl") && !runner.rules.is_changed(horn::FILE);
        Self {
            horn_use: match forced {
                Some(Logic::Horn | Logic::Dl) => HornUse::Always,
                None if !prefers_el => HornUse::IfNeeded,
                _ => HornUse::Never,
            },
            saturation: None,
            horn_failure: None,
            runner: Arc::new(runner),
            budget,
            method,
            forced,
            prepared: None,
            has_been_copied: false,
        }
    }

    /// A door with the same settings, for other axioms.
    pub(super) fn unprepared(&self) -> Self {
        Self {
            runner: self.runner.clone(),
            prepared: None,
            saturation: None,
            horn_failure: None,
            ..*self
        }
    }

    /// Encodes the ontology for all questions, unless that is done, and freezes the terms that
    /// this has added to it. A question's overlay must be made afterwards.
    pub fn prepare(&mut self, ontology: &mut Ontology) -> Result<()> {
        let may_complete = !matches!(self.forced, Some(Logic::Fl0 | Logic::Aln | Logic::Ale));
        if self.prepared.is_some()
            || self.saturation.is_some()
            || !may_complete
            || self.runner.is_inspected()
        {
            return Ok(());
        }
        let may_use_horn = self.may_use_horn(ontology, &Request::default());
        if !may_use_horn || (self.horn_use == HornUse::IfNeeded && !plainly_leaves_el(ontology)) {
            self.prepared = Some(self.encode(ontology, self.dialect(ontology, &[]))?);
        }
        if may_use_horn
            && self.prepared.as_ref().is_none_or(|it| it.omissions(ontology) != unread(ontology))
        {
            self.saturation = Some(self.saturate(ontology)?);
        }
        ontology.terms.freeze();
        Ok(())
    }

    /// Lets `question` use the calculus that covers the request. It may be called a second time,
    /// with another calculus.
    pub fn consult<T>(
        &mut self,
        ontology: &mut Ontology,
        request: &Request,
        mut question: impl FnMut(&mut Chosen<'_>) -> Result<T>,
    ) -> Result<Consulted<T>> {
        match self.route(ontology, request)? {
            Route::Completion(uncovered) => {
                self.consult_completion(ontology, request, uncovered, question)
            }
            Route::Eliro => {
                let completion = self.completion(ontology, request)?;
                let names = ElCalculus::new(ontology, &self.runner, completion);
                let mut chosen = Chosen::Eliro(EliroCalculus::new(names, self.budget)?);
                Ok(Consulted::of(question(&mut chosen)?, Logic::Eliro, &*chosen))
            }
            Route::Terminology(logic, terminology) => {
                let is_covered = ontology.has_owl() || self.may_use_horn(ontology, request);
                let may_fall_back = request.is_survey && (is_covered || !request.refuses_uncovered);
                let outcome = self.structural(ontology, logic, terminology, request.what).and_then(
                    |calculus| {
                        let mut chosen = Chosen::Structural(calculus);
                        Ok(Consulted::of(question(&mut chosen)?, logic, &*chosen))
                    },
                );
                match outcome {
                    Err(error)
                        if may_fall_back
                            && matches!(error.kind(), ErrorKind::Budget | ErrorKind::Limit) =>
                    {
                        ontology.warn(format!(
                            "{} in {}, so {} was used",
                            error.message(),
                            logic.name(),
                            if self.may_use_horn(ontology, request) {
                                Logic::Dl
                            } else {
                                Logic::El
                            }
                            .name()
                        ));
                        self.consult_completion(ontology, request, None, question)
                    }
                    outcome => outcome,
                }
            }
        }
    }

    /// Lets `question` use the Horn rules, whether or not EL would do. Its concepts may have role
    /// conjunctions, as long as they need not be recognised.
    pub fn consult_horn_model<T>(
        &mut self,
        ontology: &mut Ontology,
        request: &Request,
        question: impl FnOnce(&mut Chosen<'_>) -> Result<T>,
    ) -> Result<Consulted<T>> {
        let is_eliro = self.is_for_eliro(ontology, request);
        if let Some(logic) =
            self.forced.filter(|it| !is_eliro && !matches!(it, Logic::Horn | Logic::Dl))
        {
            return Err(Error::unsupported(format!("{} does not have `inverse`", logic.name())));
        }
        let asked = Features::of(&ontology.terms, request.asked.iter().copied());
        let given = asked.without(Features::ROLE_AND) | ontology.features;
        if let Some((_, name)) = given.each().find(|(it, _)| !is_eliro && it.has_any(BEYOND_OWL)) {
            return Err(Error::unsupported(format!(
                "no supported logic has both `inverse` and {name}"
            )));
        }
        let consulted = self.consult_horn(ontology, request, question)?;
        Ok(if is_eliro { Consulted { logic: Logic::Eliro, ..consulted } } else { consulted })
    }

    /// Whether ELIRO1 is the logic for a request.
    pub fn is_for_eliro(&self, ontology: &mut Ontology, request: &Request) -> bool {
        let features =
            ontology.features | Features::of(&ontology.terms, request.asked.iter().copied());
        (self.forced == Some(Logic::Eliro)
            || features.has_any(Features::INVERSE | Features::ROLE_AND))
            && matches!(self.route(ontology, request), Ok(Route::Eliro))
    }

    /// FL0, ALN or ALE, if one of them is the logic for a request.
    pub fn structural_logic(&self, ontology: &mut Ontology, request: &Request) -> Option<Logic> {
        let Ok(Route::Terminology(logic, _)) = self.route(ontology, request) else { return None };
        Some(logic)
    }

    /// Whether the user has left the choice of the logic to the door.
    pub fn is_free(&self) -> bool {
        self.forced.is_none()
    }

    /// Lets `question` use FL0, ALN or ALE with a terminology of the caller's.
    pub fn consult_structural<T>(
        &self,
        ontology: &mut Ontology,
        logic: Logic,
        terminology: Terminology,
        what: &'static str,
        question: impl FnOnce(&mut StructuralCalculus<'_>) -> Result<T>,
    ) -> Result<Consulted<T>> {
        let mut calculus = self.structural(ontology, logic, terminology, what)?;
        Ok(Consulted::of(question(&mut calculus)?, logic, &calculus))
    }

    /// The order of the types and the relations of some conceptual graphs.
    pub fn support(
        &mut self,
        ontology: &mut Ontology,
        graphs: &[&Graph],
    ) -> Result<Consulted<Support>> {
        let mut completion = self.completion(ontology, &Request::default())?;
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

    pub fn may_use_horn(&self, ontology: &Ontology, request: &Request) -> bool {
        let features =
            ontology.features | Features::of(&ontology.terms, request.asked.iter().copied());
        self.horn_use != HornUse::Never
            && !request.needs_el_model
            && request.logic.is_none()
            && !features.has_any(BEYOND_OWL)
    }

    /// Uses EL if that omits nothing, or if the Horn rules pass the budget. Otherwise it uses those.
    fn consult_completion<T>(
        &mut self,
        ontology: &mut Ontology,
        request: &Request,
        uncovered: Option<Error>,
        mut question: impl FnMut(&mut Chosen<'_>) -> Result<T>,
    ) -> Result<Consulted<T>> {
        if !self.may_use_horn(ontology, request) {
            return self.consult_el(ontology, request, uncovered, question);
        }
        if self.saturation.is_none()
            && self.horn_use == HornUse::IfNeeded
            && !plainly_leaves_el(ontology)
        {
            let consulted = self.consult_el(ontology, request, None, &mut question)?;
            if consulted.omissions == unread(ontology) && consulted.omitted_in_question.is_none() {
                return Ok(consulted);
            }
        }
        if self.horn_failure.is_none() || !request.is_survey {
            match self.consult_horn(ontology, request, &mut question) {
                Err(error)
                    if matches!(error.kind(), ErrorKind::TooManyFacts | ErrorKind::OutOfMemory) =>
                {
                    if request.is_survey {
                        self.horn_failure = Some(error);
                    }
                }
                outcome => return outcome,
            }
        }
        ontology.warn("the Horn rules need more than the budget, so EL was used".to_owned());
        self.consult_el(ontology, request, None, question)
    }

    fn consult_horn<T>(
        &mut self,
        ontology: &mut Ontology,
        request: &Request,
        question: impl FnOnce(&mut Chosen<'_>) -> Result<T>,
    ) -> Result<Consulted<T>> {
        let saturation = match self.saturation.clone().filter(|_| !self.runner.is_inspected()) {
            Some(saturation) => saturation,
            None => self.saturate(ontology)?,
        };
        let searching = if self.forced == Some(Logic::Horn) {
            Searching::Never
        } else {
            Searching::WithinBudget
        };
        let mut chosen = Chosen::Horn(HornCalculus::new(
            ontology,
            &self.runner,
            saturation,
            self.budget,
            searching,
        ));
        let value = question(&mut chosen)?;
        let has_searched = matches!(&chosen, Chosen::Horn(calculus) if calculus.has_searched);
        let logic =
            if has_searched || self.forced == Some(Logic::Dl) { Logic::Dl } else { Logic::Horn };
        let consulted = Consulted::of(value, logic, &*chosen);
        // What is derived for every class holds no term of a question, so it is kept for the next.
        let is_kept = request.is_survey && request.asked.is_empty() && !self.runner.is_inspected();
        if let Chosen::Horn(calculus) = chosen
            && is_kept
            && calculus.ontology.terms.is_frozen()
        {
            self.saturation = Some(calculus.saturation);
        }
        Ok(consulted)
    }

    fn saturate(&self, ontology: &mut Ontology) -> Result<Saturation> {
        self.runner
            .timed("encode", || Saturation::new(ontology, &self.runner, horn::Scope::default()))
    }

    /// `uncovered` says why no logic covers the question, should the completion omit something.
    fn consult_el<T>(
        &mut self,
        ontology: &mut Ontology,
        request: &Request,
        uncovered: Option<Error>,
        question: impl FnOnce(&mut Chosen<'_>) -> Result<T>,
    ) -> Result<Consulted<T>> {
        // What is derived for every class holds no term of a question, so it is kept for the next.
        let is_kept = request.is_survey && request.asked.is_empty() && !self.runner.is_inspected();
        let completion = match self.prepared.take_if(|_| is_kept) {
            Some(completion) => completion,
            None => self.completion(ontology, request)?,
        };
        let logic = logic_of(completion.dialect);
        let mut chosen = Chosen::El(ElCalculus::new(ontology, &self.runner, completion));
        let consulted = Consulted::of(question(&mut chosen)?, logic, &*chosen);
        if let Chosen::El(calculus) = chosen
            && is_kept
            && calculus.ontology.terms.is_frozen()
        {
            self.prepared = Some(calculus.completion);
        }
        let omits = !consulted.omissions.is_empty() || consulted.omitted_in_question.is_some();
        match uncovered {
            Some(refusal) if omits && request.refuses_uncovered && !ontology.has_owl() => {
                Err(refusal)
            }
            _ => Ok(consulted),
        }
    }

    pub(super) fn route(&self, ontology: &mut Ontology, request: &Request) -> Result<Route> {
        if request.needs_completion {
            return Ok(Route::Completion(None));
        }
        let forced = request
            .logic
            .or(self.forced)
            .or((self.horn_use == HornUse::Always).then_some(Logic::Horn));
        let route = route(ontology, &request.asked, forced)?;
        let asked = Features::of(&ontology.terms, request.asked.iter().copied());
        let may_complete = request.is_survey && forced.is_none() && !asked.has_any(BEYOND_EL);
        if may_complete && !matches!(route, Route::Completion(_)) {
            let omissions = match &self.prepared {
                Some(completion) => completion.omissions(ontology),
                None => self.encode(ontology, Dialect::Owl)?.omissions(ontology),
            };
            if omissions == unread(ontology) {
                return Ok(Route::Completion(None));
            }
        }
        Ok(route)
    }

    pub(super) fn dialect(&self, ontology: &Ontology, asked: &[ConceptId]) -> Dialect {
        let has_probabilities =
            self.forced == Some(Logic::ProbEl) || ontology.has_probabilities(asked);
        if has_probabilities { Dialect::Prob } else { Dialect::Owl }
    }

    pub(super) fn encode(&self, ontology: &mut Ontology, dialect: Dialect) -> Result<Completion> {
        let scope = Scope { dialect, ..Scope::default() };
        self.runner.timed("encode", || Completion::new(ontology, &self.runner, scope))
    }

    /// A completion for one question.
    fn completion(&mut self, ontology: &mut Ontology, request: &Request) -> Result<Completion> {
        let dialect = self.dialect(ontology, &request.asked);
        // The facts that are inspected must not show what was asked before.
        let is_usable = |it: &&mut Completion| it.dialect == dialect && !self.runner.is_inspected();
        let Some(prepared) = self.prepared.as_mut().filter(is_usable) else {
            return self.encode(ontology, dialect);
        };
        // A single question is fastest in one run. Several share the work that needs no question.
        if std::mem::replace(&mut self.has_been_copied, true) && !prepared.db.has_run {
            let mut ready = prepared.clone();
            ready.run(ontology, &self.runner)?;
            *prepared = ready;
        }
        Ok(prepared.clone())
    }
}

pub(super) fn logic_of(dialect: Dialect) -> Logic {
    match dialect {
        Dialect::Owl => Logic::El,
        Dialect::Prob => Logic::ProbEl,
    }
}
