//! What was found for one list of concepts or individuals.

use std::sync::Arc;

use serde::{Serialize, Serializer};

use super::phrase::{Phrase, Spelled};
use super::terms::{Axiom, ClassExpression, Entity};
use crate::base::{Error, ErrorKind, Result, with_commas};
use crate::calculus::Verdict;
use crate::syntax::{self, ConceptId, Features, MAX_NESTING, Naming, Ontology, Printer};
use crate::task::generalize::{Found, Outcome, Sketch};

/// The most names and constructors that are printed as one expression.
const MAX_PRINTED: u128 = 100_000;

/// A least common subsumer, a most specific concept or an approximation, or the reason why there
/// is none.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct Finding {
    /// Whether the concept exists. It is unknown if that is undecided or was over the budget.
    pub answer: Verdict,
    /// What was asked about. An individual `a` stands as `{a}`.
    #[serde(serialize_with = "as_values")]
    pub inputs: Vec<ClassExpression>,
    /// The concept, if it exists, was built, and is not too large to print.
    pub concept: Option<ClassExpression>,
    /// With [`Generalizing::shared`](crate::Generalizing::shared): definitions of the concept's
    /// repeated parts, and last of the whole.
    pub definitions: Option<Vec<Axiom>>,
    /// The concept's role depth, if that is known.
    pub depth: Option<u32>,
    /// The number of its names and constructors, if it was built. It stops at `u128::MAX`.
    #[serde(serialize_with = "as_number")]
    pub size: Option<u128>,
    /// The size of the least concept, if that was cut down.
    #[serde(serialize_with = "as_number")]
    pub abridged_from: Option<u128>,
    /// Whether the concept is the exact one, if that is known.
    pub exact: Option<bool>,
    /// Whether an input has an inverse property, which the concept can only have with
    /// [`Generalizing::inverses`](crate::Generalizing::inverses).
    #[serde(skip)]
    pub has_inverse_input: bool,
    /// The named classes nearest above it.
    pub nearest_superclasses: Vec<Entity>,
    /// The steps of the cycle along which greater depths keep giving more specific concepts.
    pub(crate) cycle: Option<Vec<CycleStep>>,
    /// Why the question was given up.
    #[serde(serialize_with = "as_message")]
    pub refusal: Option<Error>,
    /// The definitions again, with names that no other finding of the batch has.
    #[serde(skip)]
    pub(crate) numbered_definitions: Vec<Axiom>,
    /// The part of the canonical model that the concept was read off.
    #[serde(skip)]
    pub(crate) sketch: Option<Sketch>,
}

#[derive(Debug, Clone, Serialize)]
pub(crate) struct CycleStep {
    pub from: Phrase,
    pub role: Phrase,
    pub to: Phrase,
}

/// The definitions of one concept's parts, with plain names and with numbered ones.
#[derive(Default)]
pub(crate) struct Definitions {
    pub plain: Option<Vec<syntax::Axiom>>,
    pub numbered: Vec<syntax::Axiom>,
}

impl Finding {
    pub(crate) fn new(ontology: &Arc<Ontology>, found: Found, definitions: Definitions) -> Self {
        let concept = found.outcome.concept();
        let measure = concept.map(|concept| ontology.terms.measure(concept));
        let (answer, depth, refusal) = match found.outcome {
            Outcome::Concept(_) => (Verdict::Yes, measure.map(|it| it.role_depth), None),
            Outcome::Exists(depth) => (Verdict::Yes, depth, None),
            Outcome::Cycle => (Verdict::No, None, None),
            Outcome::UnsureCycle => (Verdict::Unknown, None, None),
            Outcome::Refused(error) => (Verdict::Unknown, None, Some(error)),
        };
        let is_printable = measure.is_some_and(|it| is_printable(it.size, it.nesting));
        let expression = |concept| ClassExpression::of(ontology, concept);
        let axioms =
            |all: Vec<syntax::Axiom>| all.into_iter().map(|it| Axiom::of(ontology, it)).collect();
        Self {
            answer,
            has_inverse_input: Features::of(&ontology.terms, found.inputs.iter().copied())
                .has_any(Features::INVERSE),
            inputs: found.inputs.into_iter().map(expression).collect(),
            concept: concept.filter(|_| is_printable).map(expression),
            definitions: definitions.plain.map(axioms),
            depth,
            size: measure.map(|it| it.size),
            abridged_from: found.abridged_from,
            exact: found.is_exact.filter(|_| answer == Verdict::Yes),
            nearest_superclasses: Entity::all(ontology, found.nearest),
            cycle: found
                .sketch
                .as_ref()
                .filter(|it| !it.cycle.is_empty())
                .map(|it| cycle(ontology, it)),
            refusal,
            numbered_definitions: axioms(definitions.numbered),
            sketch: found.sketch,
        }
    }
}

fn cycle(ontology: &Ontology, sketch: &Sketch) -> Vec<CycleStep> {
    let name = |node| Phrase::printed(ontology, |printer| node_name(sketch, node, printer));
    let steps = sketch.cycle_steps().map(|(from, role, to)| CycleStep {
        from: name(from),
        role: Phrase::printed(ontology, |printer| printer.role(role)),
        to: name(to),
    });
    steps.collect()
}

/// A node of a product is named by its factors.
pub(crate) fn node_name(sketch: &Sketch, node: usize, printer: Printer<'_>) -> String {
    let factors: Vec<String> =
        sketch.nodes[node].factors.iter().map(|&it| printer.value(it)).collect();
    if let [only] = &factors[..] { only.clone() } else { format!("({})", factors.join(", ")) }
}

/// Whether a concept is small enough to print as one expression, and shallow enough to read back.
fn is_printable(size: u128, nesting: u32) -> bool {
    size <= MAX_PRINTED && (nesting as usize) < MAX_NESTING
}

/// Refuses a concept that is not printable.
pub(super) fn check_printable(ontology: &Ontology, concept: ConceptId) -> Result<()> {
    let measure = ontology.terms.measure(concept);
    if is_printable(measure.size, measure.nesting) {
        return Ok(());
    }
    let message = format!(
        "the concept is too large to print as one expression: its size is {}, at role depth {}",
        size_text(measure.size),
        with_commas(measure.role_depth)
    );
    Err(Error::new(message).of_kind(ErrorKind::TooLarge))
}

pub(crate) fn size_text(size: u128) -> String {
    if size == u128::MAX { "more than 10^38".to_owned() } else { with_commas(size) }
}

fn as_values<S: Serializer>(inputs: &[ClassExpression], serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_seq(
        inputs.iter().map(|input| Spelled(|notation| input.as_value(notation, Naming::Labels))),
    )
}

/// Few readers of JSON have integers of more than 64 bits, so a larger one becomes a float.
fn as_number<S: Serializer>(size: &Option<u128>, serializer: S) -> Result<S::Ok, S::Error> {
    match size.map(|size| u64::try_from(size).map_err(|_| size as f64)) {
        Some(Err(float)) => serializer.serialize_some(&float),
        Some(Ok(integer)) => serializer.serialize_some(&integer),
        None => serializer.serialize_none(),
    }
}

fn as_message<S: Serializer>(error: &Option<Error>, serializer: S) -> Result<S::Ok, S::Error> {
    error.as_ref().map(Error::message).serialize(serializer)
}
