//! Asks what would follow from other axioms than the ontology's own.

use super::module::{Locality, Module};
use crate::base::Result;
use crate::calculus::{Calculus, SubsumerTable, Verdict};
use crate::route::{Chosen, Consulted, Need, Request, Router};
use crate::syntax::{Axiom, BOTTOM, Concept, ConceptId, Ontology, SourceLine, Stated, TOP};

/// Puts a question to some of the ontology's axioms, by their indexes, and to some `added` ones.
/// Its warnings are dropped, since they are not about the user's ontology.
pub(super) fn consult_with<T>(
    router: &Router,
    ontology: &mut Ontology,
    (kept, added): (&[usize], &[Axiom]),
    request: &Request,
    question: impl FnMut(&mut Chosen<'_>) -> Result<T>,
) -> Result<Consulted<T>> {
    let all = ontology.axioms.clone();
    let warning_count = ontology.warnings.len();
    let mut axioms: Vec<Stated> = kept.iter().map(|&index| all[index].clone()).collect();
    axioms.extend(
        added.iter().map(|axiom| Stated { axiom: axiom.clone(), origin: SourceLine::default() }),
    );
    ontology.axioms = axioms.into();
    let outcome = router.uncached().consult(ontology, request, question);
    ontology.axioms = all;
    ontology.warnings.truncate(warning_count);
    outcome
}

/// Whether an axiom follows from such a choice of axioms.
pub(super) fn verdict_with(
    router: &Router,
    ontology: &mut Ontology,
    choice: (&[usize], &[Axiom]),
    axiom: &Axiom,
) -> Result<Verdict> {
    let asked = std::slice::from_ref(axiom);
    let request = Request::about_axioms(ontology, Need::Completion, asked);
    Ok(consult_with(router, ontology, choice, &request, |calculus| calculus.decide(asked))?.value
        [0]
    .verdict)
}

/// The indexes of the axioms that can matter for the entities of some others.
pub(super) fn module_for(
    router: &Router,
    ontology: &mut Ontology,
    axioms: &[Axiom],
    locality: Locality,
) -> Result<Vec<usize>> {
    let mut seeds = Vec::new();
    for axiom in axioms {
        axiom.visit_entities(&ontology.terms, &mut |_, name| seeds.push(name));
    }
    Ok(Module::new(ontology, &router.runner, &seeds, locality)?.value.axioms)
}

/// For each goal, the classes and the `patterns` above it, sorted. An unsatisfiable one has only ⊥.
pub(crate) fn subsumer_table(
    calculus: &mut dyn Calculus,
    goals: &[ConceptId],
    patterns: &[ConceptId],
) -> Result<SubsumerTable> {
    calculus.derive(goals, patterns)?;
    let terms = &calculus.ontology().terms;
    let derived = calculus.subsumers();
    let mut is_listed: Vec<bool> = terms
        .concept_ids()
        .map(|it| matches!(terms[it], Concept::Class(_) | Concept::Bottom))
        .collect();
    for pattern in patterns {
        is_listed[pattern.0 as usize] = true;
    }
    let mut table = SubsumerTable::default();
    for &goal in goals {
        let mut above = vec![goal];
        derived.each_subsumer(goal, &mut |subsumer| above.push(subsumer));
        above.retain(|it| is_listed[it.0 as usize]);
        above.sort_unstable();
        above.dedup();
        if derived.is_inconsistent() || above.contains(&BOTTOM) {
            above = vec![BOTTOM];
        }
        table.0.insert(goal, above);
    }
    Ok(table)
}

/// Those of some additions that by themselves make no further class unsatisfiable.
pub(super) fn harmless(
    router: &Router,
    ontology: &mut Ontology,
    additions: &[Vec<Axiom>],
) -> Result<Vec<bool>> {
    if additions.is_empty() {
        return Ok(Vec::new());
    }
    // Mostly they do no harm even together, and one classification shows it.
    let all: Vec<usize> = (0..ontology.axioms.len()).collect();
    let mut classes = [&[TOP], &ontology.classes[..]].concat();
    classes.extend(
        ontology
            .terms
            .closure(additions.iter().flatten().flat_map(Axiom::concepts))
            .into_iter()
            .filter(|&it| matches!(ontology.terms[it], Concept::Class(_))),
    );
    let mut suspects = unsatisfiable(router, ontology, (&all, &additions.concat()), &classes)?;
    if suspects.is_empty() {
        return Ok(vec![true; additions.len()]);
    }
    let before = unsatisfiable(router, ontology, (&all, &[]), &suspects)?;
    suspects.retain(|class| before.binary_search(class).is_err());
    let is_harmless = |added: &Vec<Axiom>| {
        Ok(suspects.is_empty()
            || unsatisfiable(router, ontology, (&all, added), &suspects)?.is_empty())
    };
    additions.iter().map(is_harmless).collect()
}

/// Those of `classes` that are unsatisfiable, sorted.
fn unsatisfiable(
    router: &Router,
    ontology: &mut Ontology,
    choice: (&[usize], &[Axiom]),
    classes: &[ConceptId],
) -> Result<Vec<ConceptId>> {
    let request = Request::about_axioms(ontology, Need::Completion, choice.1);
    let mut found = consult_with(router, ontology, choice, &request, |calculus| {
        calculus.derive(classes, &[])?;
        let derived = calculus.subsumers();
        let is_empty =
            |class: &ConceptId| derived.is_inconsistent() || derived.is_below(*class, BOTTOM);
        Ok(Vec::from_iter(classes.iter().copied().filter(is_empty)))
    })?
    .value;
    found.sort_unstable();
    Ok(found)
}
