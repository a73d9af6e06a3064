//! The lcs in FL0, ALN and ALE, where it always exists, and the approximation of ALC.

use super::finding::{Found, Generalizing, Outcome};
use super::judge::Judge;
use super::simplify::simplify;
use crate::base::{Error, Result};
use crate::calculus::{Calculus, StructuralCalculus, StructuralReasoner, Terminology};
use crate::syntax::{BOTTOM, ConceptId, Ontology};

impl Judge for StructuralCalculus<'_> {
    fn ontology(&mut self) -> &mut Ontology {
        self.ontology_mut()
    }

    fn are_below(&mut self, pairs: &[(ConceptId, ConceptId)]) -> Result<Vec<bool>> {
        StructuralCalculus::are_below(self, pairs)
    }
}

pub(super) fn lcs(
    calculus: &mut StructuralCalculus<'_>,
    questions: &[Vec<ConceptId>],
    options: Generalizing,
) -> Result<Vec<Found>> {
    let logic = calculus.logic.name();
    if options.depth.is_some() {
        return Err(Error::invalid(format!(
            "in {logic} the lcs always exists, and a depth does not apply"
        )));
    } else if options.size.is_some() {
        return Err(Error::invalid(format!("a size does not apply in {logic}")));
    }
    let answer = |inputs: &Vec<ConceptId>| {
        build(calculus, inputs.clone(), options, |reasoner| match reasoner {
            StructuralReasoner::Ale(ale) => ale.lcs(inputs),
            StructuralReasoner::Aln(aln) => aln.lcs(inputs),
        })
    };
    Ok(questions.iter().map(answer).collect())
}

/// The least ALE concept above `concept`, whose negation normal form under `terminology` is `normal`.
pub(super) fn approximate(
    calculus: &mut StructuralCalculus<'_>,
    [concept, normal]: [ConceptId; 2],
    terminology: &Terminology,
    options: Generalizing,
) -> Found {
    build(calculus, vec![concept], options, |reasoner| match reasoner {
        StructuralReasoner::Ale(ale) => ale.approximate(normal, terminology),
        StructuralReasoner::Aln(_) => Err(Error::unsupported("only ALE has an approximation")),
    })
}

/// Builds a concept with `raw` and simplifies it, unless only its existence is wanted.
fn build(
    calculus: &mut StructuralCalculus<'_>,
    inputs: Vec<ConceptId>,
    options: Generalizing,
    raw: impl FnOnce(&mut StructuralReasoner<'_>) -> Result<ConceptId>,
) -> Found {
    let mut found = Found { is_exact: Some(true), ..Found::new(inputs, Outcome::Exists(None)) };
    if options.exists_only {
        return found;
    }
    calculus.renew_budget();
    match raw(&mut calculus.reasoner).and_then(|concept| polish(calculus, concept)) {
        Ok((concept, is_irredundant)) => {
            found.outcome = Outcome::Concept(concept);
            found.is_irredundant = is_irredundant;
        }
        Err(error) => found.outcome = Outcome::Refused(error),
    }
    found
}

/// Makes a result irredundant, with the defined names that lie above it in place of their parts.
fn polish(calculus: &mut StructuralCalculus<'_>, concept: ConceptId) -> Result<(ConceptId, bool)> {
    let names = calculus.terminology().defined().chain([BOTTOM]);
    let pairs: Vec<_> = names.map(|name| (concept, name)).collect();
    let holds = calculus.are_below(&pairs)?;
    if holds.last() == Some(&true) {
        return Ok((BOTTOM, true));
    }
    let above = pairs.iter().zip(holds).filter(|(_, holds)| *holds).map(|(pair, _)| pair.1);
    let concept = calculus.ontology_mut().terms.and(above.chain([concept]));
    // A canonical description graph has nothing to spare, except by the terminology.
    if matches!(calculus.reasoner, StructuralReasoner::Aln(_)) && calculus.terminology().is_empty()
    {
        return Ok((concept, true));
    }
    Ok(simplify(calculus, &[concept])?[0])
}
