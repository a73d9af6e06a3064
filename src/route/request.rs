//! What a task asks of the router, and what it gets back.

use std::ops::{Deref, DerefMut};

use crate::base::Result;
use crate::calculus::{
    Calculus, ElCalculus, EliroCalculus, HornCalculus, Logic, OmittedAxiom, OmittedConstruct,
    StructuralCalculus, Subsumptions,
};
use crate::calculus::{CanonicalModel, Searching, Vocabulary};
use crate::syntax::{Axiom, BOTTOM, ConceptId, Ontology};

/// What a task needs of a calculus.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Need {
    /// Whether some axioms are entailed.
    Decision,
    /// The same, and why.
    Explanation,
    /// The subsumers of every class.
    Classification,
    /// Those of every class or individual, as a step towards another answer.
    Survey,
    /// What only `el.dl` and `horn.dl` have, such as links and axioms about properties.
    Completion,
    /// A structure of this logic, whichever logic the user has chosen.
    Structure(Logic),
    Lcs(Shape),
    Msc(Shape),
    Fit(Shape),
}

/// What a concept that is to be built may look like.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct Shape {
    pub is_bounded: bool,
    pub has_inverses: bool,
}

#[derive(Debug, Clone)]
pub(crate) struct Request {
    /// What the work is called if it passes the budget, such as "the lcs".
    pub what: &'static str,
    pub need: Need,
    /// The concepts of the question.
    pub asked: Vec<ConceptId>,
}

impl Request {
    pub fn new(what: &'static str, need: Need, asked: &[ConceptId]) -> Self {
        Self { what, need, asked: asked.to_vec() }
    }

    /// A request to decide or to explain some axioms.
    pub fn about_axioms(ontology: &mut Ontology, need: Need, axioms: &[Axiom]) -> Self {
        let mut request = Self::new("the question", need, &[]);
        for axiom in axioms {
            let question = Subsumptions::new(&mut ontology.terms, axiom);
            if question.omitted.is_some() {
                request.need = Need::Completion;
            }
            let concepts = question.pairs.iter().flat_map(|&(sub, sup)| [sub, sup]);
            request.asked.extend(concepts.filter(|&concept| concept != BOTTOM));
        }
        request
    }

    pub(super) fn is_survey(&self) -> bool {
        matches!(self.need, Need::Classification | Need::Survey)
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

impl Chosen<'_> {
    /// The canonical model around some goals, as far as the rules derive it. The request must have
    /// been for a completion.
    pub fn derive_model(
        &mut self,
        goals: &[ConceptId],
        vocabulary: &Vocabulary,
    ) -> Result<Box<dyn CanonicalModel>> {
        match self {
            Self::El(calculus) => calculus.derive_model(goals),
            Self::Horn(calculus) => calculus.derive_model(goals, vocabulary, Searching::Never),
            Self::Structural(_) | Self::Eliro(_) => unreachable!("only a completion has a model"),
        }
    }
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

    /// Takes over what a further step towards the same answer has omitted, and returns its value.
    pub fn absorb<U>(&mut self, step: Consulted<U>) -> U {
        self.omissions.extend(step.omissions);
        self.omissions.sort_by_key(|omission| omission.axiom);
        self.omissions.dedup_by_key(|omission| omission.axiom);
        self.omitted_in_question = self.omitted_in_question.or(step.omitted_in_question);
        self.open.extend(step.open);
        self.open.sort_unstable();
        self.open.dedup();
        if self.logic == Logic::El || step.logic == Logic::Dl {
            self.logic = step.logic;
        }
        step.value
    }

    pub fn map<U>(self, change: impl FnOnce(T) -> U) -> Consulted<U> {
        let Self { value, logic, omissions, omitted_in_question, open } = self;
        Consulted { value: change(value), logic, omissions, omitted_in_question, open }
    }
}
