//! The one way from the services to the logics, so that no two services can disagree.

use std::ops::{Deref, DerefMut};
use std::sync::Arc;

use super::aln::Method;
use super::calculus::Calculus;
use super::choose::{BEYOND_EL, Logic, Route, route};
use super::el::{Completion, Dialect, ElCalculus, Scope};
use super::eliro::EliroCalculus;
use super::graphs::Support;
use super::omissions::{OmittedAxiom, OmittedConstruct, unread};
use super::reduction::Subsumptions;
use super::runner::RuleRunner;
use super::structural::StructuralCalculus;
use super::terminology::Terminology;
use crate::base::{Error, ErrorKind, Result};
use crate::syntax::{Axiom, BOTTOM, ConceptId, Features, Graph, Ontology};

/// What a service is about to ask, as far as the choice of logic depends on it.
#[derive(Debug, Clone, Default)]
pub(crate) struct Request {
    /// What the work is called if it passes the budget, such as "the lcs".
    pub what: &'static str,
    /// The concepts of the question.
    pub asked: Vec<ConceptId>,
    /// A logic that the service needs, whatever the user has chosen.
    pub logic: Option<Logic>,
    /// Whether the question can only be put to the completion.
    pub needs_completion: bool,
    /// Whether the question is about every class. The completion then serves if it omits nothing,
    /// as it is far faster, and also if another logic passes its budget.
    pub is_survey: bool,
    /// Whether a question about `.kb` files that no logic covers is refused. Otherwise it gets the
    /// sound answer of the completion, as a question about an OWL ontology always does.
    pub refuses_uncovered: bool,
}

impl Request {
    /// A request to decide some axioms.
    pub fn about_axioms(ontology: &mut Ontology, axioms: &[Axiom]) -> Self {
        let mut request = Self { what: "the question", ..Self::default() };
        for axiom in axioms {
            let question = Subsumptions::new(&mut ontology.terms, axiom);
            request.needs_completion |= question.omitted.is_some();
            let concepts = question.pairs.iter().flat_map(|&(sub, sup)| [sub, sup]);
            request.asked.extend(concepts.filter(|&concept| concept != BOTTOM));
        }
        request
    }

    /// A request about every class, and about these concepts.
    pub fn survey(what: &'static str, asked: &[ConceptId]) -> Self {
        Self { what, asked: asked.to_vec(), is_survey: true, ..Self::default() }
    }
}

/// The calculus that was picked. Generalisation needs to know which it is; all else goes through
/// the [`Calculus`] that it dereferences to.
pub(crate) enum Chosen<'a> {
    El(ElCalculus<'a>),
    Structural(StructuralCalculus<'a>),
    Eliro(EliroCalculus<'a>),
}

impl<'a> Deref for Chosen<'a> {
    type Target = dyn Calculus + 'a;

    fn deref(&self) -> &Self::Target {
        match self {
            Self::El(calculus) => calculus,
            Self::Structural(calculus) => calculus,
            Self::Eliro(calculus) => calculus,
        }
    }
}

impl DerefMut for Chosen<'_> {
    fn deref_mut(&mut self) -> &mut Self::Target {
        match self {
            Self::El(calculus) => calculus,
            Self::Structural(calculus) => calculus,
            Self::Eliro(calculus) => calculus,
        }
    }
}

/// What a question gave, with the logic that gave it and what that logic omitted.
pub(crate) struct Consulted<T> {
    pub value: T,
    pub logic: Logic,
    pub omissions: Vec<OmittedAxiom>,
    pub omitted_in_question: OmittedConstruct,
}

impl<T> Consulted<T> {
    fn of(value: T, logic: Logic, calculus: &dyn Calculus) -> Self {
        let omitted_in_question = calculus.omitted_in_question();
        Self { value, logic, omissions: calculus.omissions(), omitted_in_question }
    }

    /// For an answer that needed no reasoning.
    pub fn without_logic(value: T) -> Self {
        Self { value, logic: Logic::El, omissions: Vec::new(), omitted_in_question: None }
    }

    pub fn map<U>(self, change: impl FnOnce(T) -> U) -> Consulted<U> {
        let Self { value, logic, omissions, omitted_in_question } = self;
        Consulted { value: change(value), logic, omissions, omitted_in_question }
    }
}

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
}

impl Door {
    pub fn new(runner: RuleRunner, budget: usize, forced: Option<Logic>, method: Method) -> Self {
        Self {
            runner: Arc::new(runner),
            budget,
            method,
            forced,
            prepared: None,
            has_been_copied: false,
        }
    }

    /// Encodes the ontology for all questions, unless that is done, and freezes the terms that
    /// this has added to it. A question's overlay must be made afterwards.
    pub fn prepare(&mut self, ontology: &mut Ontology) -> Result<()> {
        let may_complete = !matches!(self.forced, Some(Logic::Fl0 | Logic::Aln | Logic::Ale));
        if self.prepared.is_none() && may_complete && !self.runner.is_inspected() {
            self.prepared = Some(self.encode(ontology, self.dialect(ontology, &[]))?);
            ontology.terms.freeze();
        }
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
            Route::Completion(uncovered) => self.consult_el(ontology, request, uncovered, question),
            Route::Eliro => {
                let completion = self.completion(ontology, request)?;
                let names = ElCalculus::new(ontology, &self.runner, completion);
                let mut chosen = Chosen::Eliro(EliroCalculus::new(names, self.budget));
                Ok(Consulted::of(question(&mut chosen)?, Logic::Eliro, &*chosen))
            }
            Route::Terminology(logic, terminology) => {
                let may_fall_back =
                    request.is_survey && (ontology.has_owl() || !request.refuses_uncovered);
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
                            "{} in {}, so EL was used",
                            error.message(),
                            logic.name()
                        ));
                        self.consult_el(ontology, request, None, question)
                    }
                    outcome => outcome,
                }
            }
        }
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
        Ok(Consulted { value, logic: Logic::El, omissions, omitted_in_question: None })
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
        let forced = request.logic.or(self.forced);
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

    fn encode(&self, ontology: &mut Ontology, dialect: Dialect) -> Result<Completion> {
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
