//! Finds minimal sets of axioms without which some others no longer follow.
//!
//! Such a set has an axiom of each justification. So a smallest set that hits the known
//! justifications is tried. Either it is a repair, or the trial gives a further justification.

use super::damage::{Damage, Sample, assess};
use crate::base::{Budget, Result, grow_stack};
use crate::calculus::{SubsumerTable, Verdict};
use crate::route::{Need, Request, Router};
use crate::syntax::{Axiom, BOTTOM, Ontology};
use crate::task::module::Locality;
use crate::task::trial::{consult_with, module_for};

/// So many more repairs than are wanted are found and compared.
const FURTHER_CANDIDATES: usize = 12;
/// What a trial costs however few axioms it has, in steps of the budget. Each axiom costs one more.
const LEAST_COST: usize = 500;
/// Once a hitting set is known, a smaller one is looked for in so many steps.
const STEPS_TO_IMPROVE: usize = 2_000;

#[derive(Default)]
pub(crate) struct Removals {
    /// The indexes of the axioms of each repair. The least damaging comes first.
    pub found: Vec<(Vec<usize>, Damage)>,
    /// Whether there are no others.
    pub are_all: bool,
    /// Whether it could not be decided that one of them is enough.
    pub is_unsure: bool,
}

/// Up to `most` repairs. The `unwanted` axioms are entailed, and `before` has the subsumers of every
/// class and individual.
pub(crate) fn repairs(
    router: &Router,
    ontology: &mut Ontology,
    unwanted: &[Axiom],
    before: &SubsumerTable,
    most: usize,
) -> Result<Removals> {
    let module = module_for(router, ontology, unwanted, Locality::Star)?;
    let request = Request::about_axioms(ontology, Need::Completion, unwanted);
    let mut sets = HittingSets {
        conflicts: Vec::new(),
        found: Vec::new(),
        budget: router.runner.budget(router.budget, "the repair"),
    };
    let mut removals = Removals::default();
    while sets.found.len() < most.saturating_add(FURTHER_CANDIDATES) {
        let removed =
            match sets.budget.spend(LEAST_COST + module.len()).and_then(|()| sets.smallest()) {
                Ok(Some(removed)) => removed,
                Ok(None) => {
                    removals.are_all = sets.found.len() <= most;
                    break;
                }
                Err(_) if sets.budget.is_spent() && !sets.found.is_empty() => break,
                Err(error) => return Err(error),
            };
        let kept: Vec<usize> = module.iter().copied().filter(|it| !removed.contains(it)).collect();
        let (is_unsure, justification) =
            consult_with(router, ontology, (&kept, &[]), &request, |calculus| {
                let rulings = calculus.decide(unwanted)?;
                let Some(index) = rulings.iter().position(|it| it.verdict == Verdict::Yes) else {
                    return Ok((rulings.iter().any(|it| it.verdict == Verdict::Unknown), None));
                };
                Ok((false, calculus.justify(&unwanted[index..=index])?.pop()))
            })?
            .value;
        removals.is_unsure |= is_unsure;
        match justification {
            Some(justification) => {
                let mut conflict: Vec<usize> =
                    justification.axioms.iter().map(|&it| kept[it]).collect();
                // These give no subsumption but by a clash, so they are likely to cost the least.
                conflict.sort_by_key(|&it| {
                    !matches!(
                        ontology.axioms[it].axiom,
                        Axiom::Disjoint(_) | Axiom::Different(_) | Axiom::SubClass(_, BOTTOM)
                    )
                });
                sets.conflicts.push(conflict);
            }
            None => sets.found.push(removed),
        }
    }
    let sample = Sample { axioms: &module, conflicts: &sets.conflicts };
    removals.found = assess(router, ontology, sets.found, sample, before, most)?;
    Ok(removals)
}

struct HittingSets {
    conflicts: Vec<Vec<usize>>,
    /// Those that have proved to be repairs.
    found: Vec<Vec<usize>>,
    budget: Budget,
}

/// Where the search for one hitting set stands.
#[derive(Default)]
struct Attempt {
    chosen: Vec<usize>,
    /// The axioms that an earlier branch has had.
    barred: Vec<usize>,
    best: Option<Vec<usize>>,
    steps_since_first: usize,
}

impl HittingSets {
    /// A small minimal hitting set that includes none of those found, if there is one.
    fn smallest(&mut self) -> Result<Option<Vec<usize>>> {
        let mut attempt = Attempt::default();
        self.extend(&mut attempt)?;
        attempt.best.iter_mut().for_each(|set| set.sort_unstable());
        Ok(attempt.best)
    }

    fn extend(&mut self, attempt: &mut Attempt) -> Result<()> {
        self.budget.spend(1 + self.conflicts.len() * attempt.chosen.len() / 100)?;
        let chosen = &attempt.chosen;
        if let Some(best) = &attempt.best {
            attempt.steps_since_first += 1;
            if chosen.len() >= best.len() || attempt.steps_since_first > STEPS_TO_IMPROVE {
                return Ok(());
            }
        }
        let hits = |conflict: &[usize]| conflict.iter().filter(|it| chosen.contains(it)).count();
        let is_needed =
            |axiom: &usize| self.conflicts.iter().any(|it| it.contains(axiom) && hits(it) == 1);
        if !chosen.iter().all(is_needed)
            || self.found.iter().any(|repair| hits(repair) == repair.len())
        {
            return Ok(());
        }
        let Some(conflict) = self.conflicts.iter().find(|it| hits(it) == 0).cloned() else {
            attempt.best = Some(chosen.clone());
            return Ok(());
        };
        let barred_count = attempt.barred.len();
        for axiom in conflict {
            if !attempt.barred.contains(&axiom) {
                attempt.chosen.push(axiom);
                grow_stack(|| self.extend(attempt))?;
                attempt.chosen.pop();
                attempt.barred.push(axiom);
            }
        }
        attempt.barred.truncate(barred_count);
        Ok(())
    }
}
