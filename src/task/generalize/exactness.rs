//! Decides whether a bounded concept is the exact one.

use super::compare::Comparer;
use super::finding::{Found, Outcome};
use super::judge::Judge;
use super::product::Multiplier;
use super::search::{Search, starts};
use crate::base::{ErrorKind, Result};
use crate::calculus::ModelKind;
use crate::syntax::{ConceptId, Ontology};

/// The exact concept is looked for down to twice the depth of the inputs, and so much more.
const FURTHER_DEPTH: u32 = 8;

/// The results that have a concept, of which it is not known whether it is exact.
fn open(all: &mut [Found]) -> Vec<&mut Found> {
    all.iter_mut().filter(|it| it.is_exact.is_none() && it.outcome.concept().is_some()).collect()
}

impl Search<'_> {
    /// This is only a remark on the answers, so it gets a part of the budget.
    pub fn check_exactness(self, ontology: &mut Ontology, all: &mut [Found]) -> Result<()> {
        let has_no_covers = self.model.kind() != ModelKind::El;
        // Connected data is mostly told from its bounded concept by one more level, at far less cost.
        if has_no_covers
            || all.iter().flat_map(|it| &it.inputs).any(|&it| ontology.terms[it].is_value())
        {
            let deeper = self.at_depth(self.options.depth.map(|it| it.saturating_add(1)), 16);
            for (found, holds) in deeper.compare(ontology, open(all))? {
                found.is_exact = (holds == Some(false)).then_some(false);
            }
        }
        let exact = self.at_depth(None, 4);
        if has_no_covers {
            for found in open(all) {
                found.is_exact = exact.is_exact(ontology, found)?;
            }
        } else {
            for (found, holds) in exact.compare(ontology, open(all))? {
                found.is_exact = holds;
            }
        }
        Ok(())
    }

    /// For each result, whether this search finds a concept that is above it, if that can be told.
    fn compare<'f>(
        self,
        ontology: &mut Ontology,
        all: Vec<&'f mut Found>,
    ) -> Result<Vec<(&'f mut Found, Option<bool>)>> {
        if all.is_empty() {
            return Ok(Vec::new());
        }
        let questions: Vec<_> = all.iter().map(|it| it.inputs.clone()).collect();
        let mut verdicts = Vec::new();
        let mut compared = Vec::new();
        let mut pairs = Vec::new();
        for (found, other) in all.into_iter().zip(self.find(ontology, &questions)?) {
            match (found.outcome.concept(), other.outcome) {
                (Some(bounded), Outcome::Concept(other)) => {
                    pairs.push((bounded, other));
                    compared.push(found);
                }
                (_, Outcome::Cycle) => verdicts.push((found, Some(false))),
                _ => {}
            }
        }
        let mut judge = self.judge(ontology, pairs.len())?;
        let holds = judge.are_below(&pairs)?;
        let is_thorough = judge.is_thorough();
        verdicts.extend(
            compared
                .into_iter()
                .zip(holds)
                .map(|(it, holds)| (it, (holds || is_thorough).then_some(holds))),
        );
        Ok(verdicts)
    }

    /// A concept above the inputs is exact if its model simulates their whole product.
    /// `None` if that product is infinite or too large.
    fn is_exact(self, ontology: &mut Ontology, found: &Found) -> Result<Option<bool>> {
        let Some(concept) = found.outcome.concept() else { return Ok(None) };
        let mut multiplier =
            Multiplier::new(Comparer::new(self.graph(ontology), self.runner, self.budget)?);
        let mut decide = || {
            let factors = starts(&mut multiplier.comparer.graph, &found.inputs)?;
            if factors.is_empty() {
                return Ok(Some(true));
            }
            let product = multiplier.whole_product(&factors, None, |_, _| Ok(false))?;
            let comparer = &mut multiplier.comparer;
            let is_whole = !comparer.graph.is_cut();
            comparer.graph.model.extend(comparer.graph.ontology, self.runner, &[concept], &[])?;
            let own = comparer.graph.start(concept)?;
            comparer.ask(product, own)?;
            comparer.derive()?;
            let holds = comparer.is_simulated(product, own);
            Ok::<_, crate::Error>(
                (if holds { is_whole } else { !comparer.graph.is_cut() }).then_some(holds),
            )
        };
        match decide() {
            Err(error) if error.kind() == ErrorKind::Budget => Ok(None),
            outcome => outcome,
        }
    }

    /// The exact concepts under the Horn rules or with probabilities, where a cycle of the product does
    /// not show that there is none. Each is the first bounded one that is exact, if one is found.
    pub fn deepen(
        self,
        ontology: &mut Ontology,
        questions: &[Vec<ConceptId>],
    ) -> Result<Vec<Found>> {
        questions.iter().map(|inputs| self.deepen_one(ontology, inputs)).collect()
    }

    fn deepen_one(self, ontology: &mut Ontology, inputs: &Vec<ConceptId>) -> Result<Found> {
        let depths = inputs.iter().map(|&input| ontology.terms.measure(input).role_depth);
        for depth in 0..=2 * depths.max().unwrap_or(0) + FURTHER_DEPTH {
            let mut found = self
                .at_depth(Some(depth), 4)
                .find(ontology, std::slice::from_ref(inputs))?
                .remove(0);
            found.is_exact = self.at_depth(None, 4).is_exact(ontology, &found)?;
            match found.is_exact {
                Some(true) if self.options.exists_only => {
                    return Ok(Found { outcome: Outcome::Exists(Some(depth)), ..found });
                }
                Some(true) => return Ok(found),
                Some(false) => {}
                None => break,
            }
        }
        Ok(Found::new(inputs.clone(), Outcome::UnsureCycle))
    }
}
