//! Takes a question to the method of its logic.

use super::finding::{Found, Generalizing, Outcome};
use super::search::Search;
use super::structural;
use crate::base::{Error, ErrorKind, Result};
use crate::calculus::{ModelKind, unread};
use crate::calculus::{OmittedAxiom, Terminology, Vocabulary};
use crate::route::Need;
use crate::route::{Chosen, Consulted, Reach, Request, Router};
use crate::rulebook::RuleRunner;
use crate::syntax::{Axiom, ConceptId, Features, Ontology, TOP};
use crate::task::module::{Locality, Module};

/// What each list of concepts, or of individuals, has in common.
pub(crate) fn generalize(
    router: &mut Router,
    ontology: &mut Ontology,
    request: &Request,
    questions: &[Vec<ConceptId>],
    options: Generalizing,
    mut vocabulary: Vocabulary,
) -> Result<Consulted<Vec<Found>>> {
    if questions.iter().any(Vec::is_empty) {
        return Err(Error::invalid("there is nothing to generalize"));
    }
    let inputs = questions.concat();
    let concepts = inputs.iter().copied().filter(|&it| !ontology.terms[it].is_value());
    let features = Features::of(&ontology.terms, concepts);
    vocabulary.has_inverses = options.inverses;
    vocabulary.has_individuals = options.inverses && features.has_any(Features::NOMINAL);
    vocabulary.has_role_conjunctions = features.has_any(Features::ROLE_AND)
        || (options.inverses && ontology.features.has_any(Features::ROLE_AND));
    let goals = [&inputs[..], &vocabulary.excluded_upwards].concat();
    let runner = router.runner.clone();
    let budget = router.budget;
    // An exact result is first sought in EL, which can also show that there is none.
    let may_need_horn = options.depth.is_none() && router.may_use_horn(ontology)?;
    let ask = |chosen: &mut Chosen<'_>, may_pass: bool| {
        if let Chosen::Structural(calculus) = chosen {
            if vocabulary.is_limited() {
                let logic = calculus.logic.name();
                return Err(Error::unsupported(format!(
                    "in {logic} no class or property can be left out"
                )));
            }
            return structural::lcs(calculus, questions, options).map(Some);
        }
        let model = chosen.derive_model(&goals, &vocabulary)?;
        if model.kind() == ModelKind::Prob && options.depth.is_none() && !options.checks_exactness {
            return Err(Error::invalid(
                "with probabilities, give a depth or ask for the check of exactness",
            ));
        }
        let is_about_exactness = options.depth.is_none() || options.checks_exactness;
        let has_omissions = chosen.omitted_in_question().is_some()
            || (is_about_exactness && omissions_can_matter(chosen, &runner, &inputs)?);
        if may_pass && has_omissions && model.kind() == ModelKind::El && omits_owl(chosen) {
            return Ok(None);
        }
        let search = Search {
            model: &*model,
            runner: &runner,
            vocabulary: &vocabulary,
            options,
            budget,
            has_omissions,
        };
        search.answer(chosen.ontology_mut(), questions).map(Some)
    };
    let mut consulted = router.consult_within_budget(
        ontology,
        request,
        |chosen| ask(chosen, may_need_horn),
        reach,
    )?;
    if consulted.value.is_none() {
        let request = Request { need: Need::Completion, ..request.clone() };
        consulted =
            router.consult_within_budget(ontology, &request, |chosen| ask(chosen, false), reach)?;
    }
    Ok(consulted.map(Option::unwrap_or_default))
}

fn reach(all: &Option<Vec<Found>>) -> Reach {
    let is_refused = |found: &Found| match &found.outcome {
        Outcome::Refused(error) => error.kind() == ErrorKind::Budget,
        _ => false,
    };
    if all.iter().flatten().any(is_refused) { Reach::OverBudget } else { Reach::Answered }
}

/// Whether something is omitted that another logic could use.
fn omits_owl(chosen: &Chosen<'_>) -> bool {
    chosen.omitted_in_question().is_some() || chosen.omissions() != unread(chosen.ontology())
}

/// Whether an axiom that was not used in full can say anything of the inputs.
fn omissions_can_matter(
    chosen: &mut Chosen<'_>,
    runner: &RuleRunner,
    inputs: &[ConceptId],
) -> Result<bool> {
    let omissions = chosen.omissions();
    let ontology = chosen.ontology_mut();
    let is_unread =
        |it: &OmittedAxiom| matches!(ontology.axioms[it.axiom].axiom, Axiom::Unread(..));
    if omissions.is_empty() || runner.is_recording() || omissions.iter().any(is_unread) {
        return Ok(!omissions.is_empty());
    }
    let mut seeds = Vec::new();
    for &input in inputs {
        Axiom::SubClass(input, TOP)
            .visit_entities(&ontology.terms, &mut |_, name| seeds.push(name));
    }
    let module = Module::new(ontology, runner, &seeds, Locality::Bot)?.value.axioms;
    Ok(omissions.iter().any(|it| module.binary_search(&it.axiom).is_ok()))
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
    router: &Router,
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
    router.approximate(ontology, for_ale, |calculus| {
        vec![structural::approximate(calculus, [concept, normal], &terminology, options)]
    })
}
