//! Tells which subsumptions and which classes of individuals a repair would cost.
//!
//! An unsatisfiable class is below everything, so what it loses is measured against what the other
//! repairs would leave it.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::base::Result;
use crate::calculus::SubsumerTable;
use crate::route::{Need, Request, Router};
use crate::syntax::{Concept, ConceptId, Ontology};
use crate::task::trial::{consult_with, subsumer_table};

/// At least so many repairs are compared on the whole ontology.
const LEAST_COMPARED: usize = 3;

#[derive(Default)]
pub(crate) struct Damage {
    /// How many pairs of a class or an individual and a class above it are lost.
    pub count: usize,
    /// Those of them that no other lost pair accounts for.
    pub direct: Vec<(ConceptId, ConceptId)>,
}

/// A part of the ontology on which many repairs can be compared quickly.
pub(super) struct Sample<'a> {
    pub axioms: &'a [usize],
    pub conflicts: &'a [Vec<usize>],
}

/// The `most` least damaging of some repairs, in that order.
pub(super) fn assess(
    router: &Router,
    ontology: &mut Ontology,
    mut repairs: Vec<Vec<usize>>,
    sample: Sample<'_>,
    before: &SubsumerTable,
    most: usize,
) -> Result<Vec<(Vec<usize>, Damage)>> {
    let compared = most.max(LEAST_COMPARED);
    if repairs.len() > compared {
        let estimates = estimate(router, ontology, &repairs, &sample, before)?;
        let mut ranked: Vec<_> = estimates.into_iter().zip(repairs).collect();
        ranked.sort_by_key(|(estimate, repair)| (*estimate, repair.len()));
        repairs = ranked.into_iter().take(compared).map(|(_, repair)| repair).collect();
    }
    let all: Vec<usize> = (0..ontology.axioms.len()).collect();
    let mut goals: Vec<ConceptId> = before.0.keys().copied().collect();
    goals.sort_unstable();
    let tables = tables_without(router, ontology, &all, &repairs, &goals)?;
    let reference = reference(before, &tables, &goals);
    let damages = tables.iter().map(|after| damage(ontology, &reference, after, &goals));
    let mut assessed: Vec<_> = repairs.into_iter().zip(damages).collect();
    assessed.sort_by_key(|(repair, damage)| (damage.count, repair.len()));
    assessed.truncate(most);
    Ok(assessed)
}

/// Counts what the classes of the conflicts lose within the sample, each for all that are below it.
fn estimate(
    router: &Router,
    ontology: &mut Ontology,
    repairs: &[Vec<usize>],
    sample: &Sample<'_>,
    before: &SubsumerTable,
) -> Result<Vec<usize>> {
    let concepts =
        sample.conflicts.iter().flatten().flat_map(|&it| ontology.axioms[it].axiom.concepts());
    let mut goals = ontology.terms.closure(concepts);
    goals.retain(|goal| before.0.contains_key(goal));
    let mut weights: FxHashMap<ConceptId, usize> = goals.iter().map(|&goal| (goal, 1)).collect();
    for class in before.0.values().flatten() {
        weights.entry(*class).and_modify(|weight| *weight += 1);
    }
    let mut tables = tables_without(
        router,
        ontology,
        sample.axioms,
        &[repairs, &[Vec::new()]].concat(),
        &goals,
    )?;
    let reference = reference(&tables.pop().unwrap_or_default(), &tables, &goals);
    let estimate = |after: &SubsumerTable| {
        goals.iter().map(|&goal| weights[&goal] * lost(&reference, after, goal).count()).sum()
    };
    Ok(tables.iter().map(estimate).collect())
}

fn tables_without(
    router: &Router,
    ontology: &mut Ontology,
    axioms: &[usize],
    repairs: &[Vec<usize>],
    goals: &[ConceptId],
) -> Result<Vec<SubsumerTable>> {
    let request = Request::new("the repair", Need::Completion, &[]);
    let table = |removed: &Vec<usize>| {
        let kept: Vec<usize> = axioms.iter().copied().filter(|it| !removed.contains(it)).collect();
        let read = consult_with(router, ontology, (&kept, &[]), &request, |calculus| {
            subsumer_table(&mut **calculus, goals, &[])
        });
        Ok(read?.value)
    };
    repairs.iter().map(table).collect()
}

/// What each goal has to lose.
fn reference(
    before: &SubsumerTable,
    after: &[SubsumerTable],
    goals: &[ConceptId],
) -> SubsumerTable {
    let of_goal = |&goal: &ConceptId| {
        if before.is_satisfiable(goal) {
            return (goal, before.above(goal).to_vec());
        }
        let repaired = after.iter().filter(|table| table.is_satisfiable(goal));
        let mut above: Vec<ConceptId> =
            repaired.flat_map(|table| table.above(goal)).copied().collect();
        above.sort_unstable();
        above.dedup();
        (goal, above)
    };
    SubsumerTable(goals.iter().map(of_goal).collect())
}

fn lost<'a>(
    reference: &'a SubsumerTable,
    after: &'a SubsumerTable,
    goal: ConceptId,
) -> impl Iterator<Item = ConceptId> + 'a {
    let had = if after.is_satisfiable(goal) { reference.above(goal) } else { &[] };
    had.iter().copied().filter(move |class| after.above(goal).binary_search(class).is_err())
}

fn damage(
    ontology: &Ontology,
    reference: &SubsumerTable,
    after: &SubsumerTable,
    goals: &[ConceptId],
) -> Damage {
    let pairs: FxHashSet<(ConceptId, ConceptId)> = goals
        .iter()
        .flat_map(|&goal| lost(reference, after, goal).map(move |class| (goal, class)))
        .collect();
    let is_strictly_below = |sub: ConceptId, sup: ConceptId| {
        reference.above(sub).binary_search(&sup).is_ok()
            && reference.above(sup).binary_search(&sub).is_err()
    };
    let is_direct = |&(goal, class): &(ConceptId, ConceptId)| {
        let is_inherited = after
            .above(goal)
            .iter()
            .any(|&it| pairs.contains(&(it, class)) && is_strictly_below(goal, it));
        !is_inherited && !lost(reference, after, goal).any(|other| is_strictly_below(other, class))
    };
    let terms = &ontology.terms;
    let mut direct: Vec<_> = pairs.iter().copied().filter(is_direct).collect();
    direct.sort_by_key(|&(goal, class)| {
        (matches!(terms[goal], Concept::Nominal(_)), terms.iri(goal), terms.iri(class))
    });
    Damage { count: pairs.len(), direct }
}
