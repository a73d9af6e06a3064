//! Finds a minimal set of the user's axioms that entails an axiom.
//!
//! If the rules derive the axiom, the leaves of their proof are the candidates. If it takes the
//! search, the axioms nearest to the question are, in ever larger numbers.

use super::cases::steps;
use super::prove::{Judge, all_leaves};
use crate::base::Result;
use crate::calculus::common::{Justification, by_relevance, minimize, stated_at};
use crate::rulebook::RuleRunner;
use crate::syntax::{Axiom, Characteristic, Ontology};

/// How many of the nearest axioms are tried first.
const FIRST_TRY: usize = 16;

/// The axioms must be entailed.
pub(super) fn justify(
    ontology: &mut Ontology,
    runner: &RuleRunner,
    judge: Judge<'_>,
    axioms: &[Axiom],
) -> Result<Vec<Justification>> {
    let hints = stated_at(ontology, axioms).into_iter().zip(all_leaves(ontology, runner, axioms)?);
    let mut justifications = Vec::new();
    for (axiom, (stated, leaves)) in axioms.iter().zip(hints) {
        let entails = |selection: &[usize]| {
            let premises = selection.iter().map(|&index| ontology.axioms[index].axiom.clone());
            judge(ontology, premises.collect(), axiom)
        };
        let candidates = match stated {
            Some(index) => vec![index],
            None => candidates(ontology, axiom, leaves, &entails)?,
        };
        let axioms = minimize(&candidates, entails)?;
        let steps = steps(ontology, runner, judge, &axioms, axiom)?;
        justifications.push(Justification { axioms, steps });
    }
    Ok(justifications)
}

/// Few axioms that entail `axiom`.
fn candidates(
    ontology: &Ontology,
    axiom: &Axiom,
    leaves: Option<Vec<usize>>,
    entails: &dyn Fn(&[usize]) -> Result<bool>,
) -> Result<Vec<usize>> {
    if let Some(mut found) = leaves {
        if entails(&found)? {
            return Ok(found);
        }
        // The automata and the cells rest on axioms that are no leaves.
        let indexes = 0..ontology.axioms.len();
        found.extend(indexes.filter(|&index| shapes_the_encoding(&ontology.axioms[index].axiom)));
        found.sort_unstable();
        found.dedup();
        if entails(&found)? {
            return Ok(found);
        }
    }
    let mut nearest = by_relevance(ontology, axiom);
    let mut count = FIRST_TRY;
    while count < nearest.len() && !entails(&nearest[..count])? {
        count *= 2;
    }
    nearest.truncate(count);
    Ok(nearest)
}

fn shapes_the_encoding(axiom: &Axiom) -> bool {
    matches!(
        axiom,
        Axiom::SubRole(..)
            | Axiom::EquivalentRoles(_)
            | Axiom::Inverse(..)
            | Axiom::DatatypeDefinition(..)
            | Axiom::Characteristic(Characteristic::Transitive | Characteristic::Symmetric, _)
    )
}
