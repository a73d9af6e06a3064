//! Finds a minimal set of the user's axioms that entails an axiom.
//!
//! If the rules derive the axiom, the leaves of their proof are the candidates. If it takes the
//! search, the axioms nearest to the question are, in ever larger numbers.

use super::cases::steps;
use super::prove::{Judge, Proved, prove};
use crate::base::Result;
use crate::calculus::common::{Justification, by_relevance, leaves, minimize, stated_at};
use crate::rulebook::RuleRunner;
use crate::syntax::{Axiom, Characteristic, Ontology};

/// How many of the nearest axioms are tried first.
const FIRST_TRY: usize = 16;

/// The axiom must be entailed.
pub(super) fn justify(
    ontology: &mut Ontology,
    runner: &RuleRunner,
    judge: Judge<'_>,
    axiom: &Axiom,
) -> Result<Justification> {
    let proved = prove(ontology, runner, None, axiom)?;
    let entails = |selection: &[usize]| {
        let premises = selection.iter().map(|&index| ontology.axioms[index].axiom.clone());
        judge(ontology, premises.collect(), axiom)
    };
    let candidates = candidates(ontology, axiom, proved, &entails)?;
    let axioms = minimize(&candidates, entails)?;
    let steps = steps(ontology, runner, judge, &axioms, axiom)?;
    Ok(Justification { axioms, steps })
}

/// Few axioms that entail `axiom`.
fn candidates(
    ontology: &Ontology,
    axiom: &Axiom,
    proved: Option<Proved>,
    entails: &dyn Fn(&[usize]) -> Result<bool>,
) -> Result<Vec<usize>> {
    if let Some(index) = stated_at(ontology, axiom) {
        return Ok(vec![index]);
    }
    if let Some(Proved { proofs, origins }) = proved {
        let mut found = leaves(&origins, proofs.iter().map(|(_, proof)| proof));
        // The automata and the cells rest on axioms that are no leaves.
        let widenings: [fn(&Axiom) -> bool; 2] = [|_| false, shapes_the_encoding];
        for is_added in widenings {
            let indexes = 0..ontology.axioms.len();
            found.extend(indexes.filter(|&index| is_added(&ontology.axioms[index].axiom)));
            found.sort_unstable();
            found.dedup();
            if entails(&found)? {
                return Ok(found);
            }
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
