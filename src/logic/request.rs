//! What goes in at the door to the logics, and what comes out.

use std::ops::{Deref, DerefMut};

use super::calculus::Calculus;
use super::choose::Logic;
use super::el::ElCalculus;
use super::eliro::EliroCalculus;
use super::horn::HornCalculus;
use super::omissions::{OmittedAxiom, OmittedConstruct};
use super::reduction::Subsumptions;
use super::structural::StructuralCalculus;
use crate::syntax::{Axiom, BOTTOM, ConceptId, Ontology};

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
    /// Whether the question needs the canonical model of EL, which unlike that of the Horn rules is finite.
    pub needs_el_model: bool,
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
    Horn(HornCalculus<'a>),
}

impl<'a> Deref for Chosen<'a> {
    type Target = dyn Calculus + 'a;

    fn deref(&self) -> &Self::Target {
        match self {
            Self::El(calculus) => calculus,
            Self::Structural(calculus) => calculus,
            Self::Eliro(calculus) => calculus,
            Self::Horn(calculus) => calculus,
        }
    }
}

impl DerefMut for Chosen<'_> {
    fn deref_mut(&mut self) -> &mut Self::Target {
        match self {
            Self::El(calculus) => calculus,
            Self::Structural(calculus) => calculus,
            Self::Eliro(calculus) => calculus,
            Self::Horn(calculus) => calculus,
        }
    }
}

/// What a question gave, with the logic that gave it and what that logic omitted.
pub(crate) struct Consulted<T> {
    pub value: T,
    pub logic: Logic,
    pub omissions: Vec<OmittedAxiom>,
    pub omitted_in_question: OmittedConstruct,
    /// The goals whose subsumers may be incomplete, if the logic can tell.
    pub open: Vec<ConceptId>,
}

impl<T> Consulted<T> {
    pub(super) fn of(value: T, logic: Logic, calculus: &dyn Calculus) -> Self {
        let omitted_in_question = calculus.omitted_in_question();
        Self {
            value,
            logic,
            omissions: calculus.omissions(),
            omitted_in_question,
            open: calculus.open_goals(),
        }
    }

    /// For an answer that needed no reasoning.
    pub fn without_logic(value: T) -> Self {
        Self::with_omissions(value, Logic::El, Vec::new())
    }

    pub(super) fn with_omissions(value: T, logic: Logic, omissions: Vec<OmittedAxiom>) -> Self {
        Self { value, logic, omissions, omitted_in_question: None, open: Vec::new() }
    }

    pub fn map<U>(self, change: impl FnOnce(T) -> U) -> Consulted<U> {
        let Self { value, logic, omissions, omitted_in_question, open } = self;
        Consulted { value: change(value), logic, omissions, omitted_in_question, open }
    }
}
