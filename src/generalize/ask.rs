//! Takes a question to the method of its logic.

use super::finding::{Found, Generalizing};
use super::{el, structural};
use crate::base::{Error, Result};
use crate::logic::{Chosen, Consulted, Door, Logic, Request, Terminology};
use crate::syntax::{ConceptId, Features, Ontology};

/// What each list of concepts, or of individuals, has in common.
pub(crate) fn generalize(
    door: &mut Door,
    ontology: &mut Ontology,
    request: &Request,
    questions: &[Vec<ConceptId>],
    options: Generalizing,
) -> Result<Consulted<Vec<Found>>> {
    if questions.iter().any(Vec::is_empty) {
        return Err(Error::invalid("there is nothing to generalize"));
    }
    let budget = door.budget;
    let request = Request { needs_el_model: true, ..request.clone() };
    door.consult(ontology, &request, |chosen| match chosen {
        Chosen::Horn(_) => unreachable!("the request rules it out"),
        Chosen::El(calculus) => el::generalize(calculus, questions, options, budget),
        Chosen::Structural(calculus) => structural::lcs(calculus, questions, options),
        Chosen::Eliro(_) => Err(Error::unsupported(
            "the lcs is not supported in ELIRO1, which `inverse` and role conjunction need",
        )),
    })
}

const ALC: Features = Features::all(&[
    Features::OR,
    Features::NOT,
    Features::ONLY,
    Features::SOME,
    Features::SOME_THING,
    Features::BOTTOM,
]);

/// The least ALE concept above an ALC concept.
pub(crate) fn approximate(
    door: &Door,
    ontology: &mut Ontology,
    concept: ConceptId,
    options: Generalizing,
) -> Result<Consulted<Vec<Found>>> {
    let mut terminology = Terminology::new(ontology)?;
    let normal = terminology.normal(ontology, concept)?;
    let of_terminology = terminology.features(&ontology.terms);
    let features = of_terminology | Features::of(&ontology.terms, [normal]);
    if let Some((_, name)) = features.each().find(|(feature, _)| !feature.is_within(ALC)) {
        return Err(Error::unsupported(format!("ALC does not have {name}")));
    }
    // The reasoner for ALE must not meet a union, so a terminology with one is only unfolded.
    let has_union = of_terminology.has_any(Features::OR);
    let for_ale = if has_union { Terminology::default() } else { terminology.clone() };
    door.consult_structural(ontology, Logic::Ale, for_ale, "the approximation", |calculus| {
        Ok(vec![structural::approximate(calculus, [concept, normal], &terminology, options)])
    })
}
