//! Finds further justifications of an axiom, by Reiter's hitting-set tree.
//!
//! Any other justification lacks an axiom of each known one. So each node of the tree leaves some
//! axioms out, and has a child for each axiom of a justification that does without them.

use std::collections::{BTreeSet, VecDeque};

use super::trial::consult_with;
use crate::base::Result;
use crate::calculus::{Justification, Verdict};
use crate::route::{Need, Request, Router};
use crate::syntax::{Axiom, Ontology};

/// What a trial costs however few axioms it has, in steps of the budget. Each axiom costs one more.
const LEAST_COST: usize = 500;

/// Indexes of axioms that are left out.
type Excluded = BTreeSet<usize>;

/// Up to `most` justifications of an axiom, beginning with `first`. If the budget ends before
/// it is known that there are no more, the ontology gets a warning.
pub(crate) fn alternatives(
    router: &Router,
    ontology: &mut Ontology,
    axiom: &Axiom,
    first: Justification,
    most: usize,
) -> Result<Vec<Justification>> {
    let mut found = vec![first];
    let mut waiting = VecDeque::from([Excluded::new()]);
    let mut seen = BTreeSet::new();
    // Sets without which the axiom does not follow.
    let mut cuts: Vec<Excluded> = Vec::new();
    let mut spent = 0;
    let mut is_exhaustive = true;
    while let Some(excluded) = waiting.pop_front().filter(|_| found.len() < most) {
        spent += 1 + found.len() + cuts.len() / 100;
        if spent > router.budget {
            is_exhaustive = false;
            break;
        } else if cuts.iter().any(|cut| cut.is_subset(&excluded)) {
            continue;
        }
        let avoids = |it: &Justification| !it.axioms.iter().any(|it| excluded.contains(it));
        if !found.iter().any(avoids) {
            spent += LEAST_COST + ontology.axioms.len();
            let (verdict, other) = justify_without(router, ontology, axiom, &excluded)?;
            is_exhaustive &= verdict != Verdict::Unknown;
            found.extend(other);
        }
        let Some(justification) = found.iter().find(|it| avoids(it)) else {
            cuts.push(excluded);
            continue;
        };
        for &index in &justification.axioms {
            let mut child = excluded.clone();
            child.insert(index);
            if seen.insert(child.clone()) {
                waiting.push_back(child);
            }
        }
    }
    if !is_exhaustive && found.len() < most {
        ontology.warn("there may be more justifications than were found".to_owned());
    }
    Ok(found)
}

fn justify_without(
    router: &Router,
    ontology: &mut Ontology,
    axiom: &Axiom,
    excluded: &Excluded,
) -> Result<(Verdict, Option<Justification>)> {
    let kept: Vec<usize> =
        (0..ontology.axioms.len()).filter(|index| !excluded.contains(index)).collect();
    let asked = std::slice::from_ref(axiom);
    let request = Request::about_axioms(ontology, Need::Explanation, asked);
    let outcome = consult_with(router, ontology, (&kept, &[]), &request, |calculus| {
        let verdict = calculus.decide(asked)?[0].verdict;
        let found = if verdict == Verdict::Yes { calculus.justify(asked)?.pop() } else { None };
        Ok((verdict, found))
    });
    let (verdict, mut found) = outcome?.value;
    for index in found.iter_mut().flat_map(|it| &mut it.axioms) {
        *index = kept[*index];
    }
    Ok((verdict, found))
}
