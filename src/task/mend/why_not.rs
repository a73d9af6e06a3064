//! Says what an axiom lacks in order to follow, and checks the additions that would give it.

use super::additions::Ranker;
use super::gap::{Gap, Node};
use crate::base::Result;
use crate::calculus::{ARBITRARY, Subsumptions, Verdict};
use crate::route::{Need, Request, Router};
use crate::syntax::{Axiom, BOTTOM, Concept, ConceptId, Ontology, Terms};
use crate::task::module::Locality;
use crate::task::trial::{harmless, module_for, verdict_with};

const SUGGESTIONS: usize = 5;
/// A counterexample has at most so many successors.
const SHOWN_EDGES: usize = 4;

#[derive(Default)]
pub(crate) struct WhyNot {
    pub shortfalls: Vec<Shortfall>,
    /// Assertions about one element, of which the last says that it is outside the superclass.
    pub counterexample: Vec<Axiom>,
    /// The best come first.
    pub suggestions: Vec<Vec<Axiom>>,
}

/// How much a subclass has of a superclass, or of one definition of it.
pub(crate) struct Shortfall {
    pub sub: ConceptId,
    pub sup: ConceptId,
    pub definition: Option<ConceptId>,
    pub has: Vec<ConceptId>,
    pub lacks: Vec<ConceptId>,
}

/// The axiom has not been derived. Nothing is found for one that is not about classes or individuals.
pub(crate) fn why_not(
    router: &mut Router,
    ontology: &mut Ontology,
    axiom: &Axiom,
) -> Result<WhyNot> {
    let Subsumptions { pairs, is_reduced, .. } = Subsumptions::new(&mut ontology.terms, axiom);
    let parts = ontology.terms.closure(pairs.iter().flat_map(|&(sub, sup)| [sub, sup]));
    if !is_reduced || parts.iter().any(|&it| ontology.terms.iri(it).starts_with(ARBITRARY)) {
        return Ok(WhyNot::default());
    }
    let request = Request::about_axioms(ontology, Need::Completion, std::slice::from_ref(axiom));
    let runner = router.runner.clone();
    let mut gap =
        router.consult(ontology, &request, |chosen| Gap::derive(chosen, &runner, &pairs))?.value;

    let terms = &mut ontology.terms;
    let mut found = WhyNot::default();
    let mut failing = Vec::new();
    for (&(sub, sup), root) in pairs.iter().zip(gap.roots.clone()) {
        if gap.lacks(root, sup) {
            found.shortfalls.extend(shortfalls(&gap, terms, root, (sub, sup)));
            if failing.is_empty() {
                found.counterexample = counterexample(&mut gap, terms, root, (sub, sup));
            }
            failing.push((root, sup));
        }
    }
    let additions = Ranker::new(&mut gap, terms).for_all(failing);
    let mut candidates: Vec<Vec<Axiom>> = additions.into_iter().map(|it| it.axioms).collect();
    // To state the question itself is no help.
    candidates.retain(|axioms| !axioms.is_empty() && axioms[..] != *std::slice::from_ref(axiom));
    found.suggestions = checked(router, ontology, axiom, candidates)?;
    Ok(found)
}

fn shortfalls(
    gap: &Gap,
    terms: &Terms,
    root: Node,
    (sub, sup): (ConceptId, ConceptId),
) -> Vec<Shortfall> {
    let shortfall = |definition: Option<ConceptId>| {
        let parts = terms.conjuncts(definition.unwrap_or(sup)).into_iter();
        let (lacks, has) = parts.partition(|&part| gap.lacks(root, part));
        Shortfall { sub, sup, definition, has, lacks }
    };
    match gap.conditions.definitions(sup) {
        [] if sup == BOTTOM => Vec::new(),
        [] => vec![shortfall(None)],
        definitions => definitions.iter().map(|&body| shortfall(Some(body))).collect(),
    }
}

/// An instance of the subclass, with the successors that come nearest to what it lacks.
fn counterexample(
    gap: &mut Gap,
    terms: &mut Terms,
    root: Node,
    (sub, sup): (ConceptId, ConceptId),
) -> Vec<Axiom> {
    let anonymous = |terms: &mut Terms, label: &str| {
        let name = terms.name(&format!("_:{label}"));
        terms.individual(name)
    };
    let mut axioms = Vec::new();
    let mut instance = sub;
    if !terms[sub].is_value() {
        instance = anonymous(terms, "x");
        axioms.push(Axiom::Type(instance, sub));
    }
    let mut edges = Vec::new();
    for (role, end) in gap.near_misses(root) {
        let element = gap.element(end);
        edges.push((role, element, gap.reader.classes(terms, element)));
    }
    edges.sort_by_key(|(_, _, classes)| std::cmp::Reverse(classes.len()));
    let mut shown: Vec<ConceptId> = Vec::new();
    let mut count = 0;
    for (role, end, classes) in edges {
        let is_individual = terms[end.context].is_value();
        let says_more = count == 0 || is_individual || classes.iter().any(|it| !shown.contains(it));
        if count == SHOWN_EDGES || !says_more {
            continue;
        }
        count += 1;
        shown.extend(classes.iter());
        let successor =
            if is_individual { end.context } else { anonymous(terms, &format!("y{count}")) };
        axioms.push(Axiom::Related(role, instance, successor));
        let lowest = gap.reader.lowest(terms, &classes);
        if !lowest.is_empty() {
            axioms.push(Axiom::Type(successor, terms.and(lowest)));
        }
    }
    if sup != BOTTOM {
        axioms.push(Axiom::Type(instance, terms.intern(Concept::Not(sup))));
    }
    axioms
}

/// The first candidates that give the axiom and make no class unsatisfiable.
fn checked(
    router: &Router,
    ontology: &mut Ontology,
    axiom: &Axiom,
    candidates: Vec<Vec<Axiom>>,
) -> Result<Vec<Vec<Axiom>>> {
    if candidates.is_empty() {
        return Ok(candidates);
    }
    let module = module_for(
        router,
        ontology,
        &[candidates.concat(), vec![axiom.clone()]].concat(),
        Locality::Star,
    )?;
    let mut candidates = candidates.into_iter();
    let mut suggestions = Vec::new();
    while suggestions.len() < SUGGESTIONS && candidates.len() > 0 {
        let mut working = Vec::new();
        for added in candidates.by_ref().take(SUGGESTIONS - suggestions.len()) {
            if verdict_with(router, ontology, (&module, &added), axiom)? == Verdict::Yes {
                working.push(added);
            }
        }
        let verdicts = harmless(router, ontology, &working)?;
        suggestions.extend(working.into_iter().zip(verdicts).filter(|it| it.1).map(|it| it.0));
    }
    Ok(suggestions)
}
