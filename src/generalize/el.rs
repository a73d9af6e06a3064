//! The steps of the lcs and the msc in EL and Prob-EL01: find the concept, simplify it, and compare
//! it with the exact one.

use super::compare::Comparer;
use super::el_judge::CompletionJudge;
use super::finding::{Found, Generalizing, Outcome};
use super::graph::{ModelGraph, NodeId};
use super::judge::Judge;
use super::product::Multiplier;
use super::result::Depths;
use super::simplify::simplify;
use crate::base::{Error, Result};
use crate::logic::el::{Dialect, ElCalculus};
use crate::logic::{Calculus, Subsumers};
use crate::syntax::{BOTTOM, ConceptId};

/// How many distinct parts of results are simplified on one copy of the completion.
const PARTS_AT_ONCE: usize = 40_000;

/// Answers each question, which is a list of concepts or of individuals.
pub(super) fn generalize(
    calculus: &mut ElCalculus<'_>,
    questions: &[Vec<ConceptId>],
    options: Generalizing,
    budget: usize,
) -> Result<Vec<Found>> {
    let has_worlds = calculus.completion.dialect == Dialect::Prob;
    if options.depth.is_none() && has_worlds {
        let message = "with probabilities, only the bounded concept can be computed";
        return Err(Error::invalid(message).hint("give a role depth"));
    }
    calculus.derive_model(&questions.concat())?;
    let has_omissions =
        calculus.omitted_in_question().is_some() || !calculus.omissions().is_empty();
    let search = Search { options, budget, has_omissions };
    let runner = calculus.runner;
    let mut all = runner.timed("multiply", || search.find(calculus, questions))?;
    if !runner.is_inspected() {
        runner.timed("simplify", || search.polish(calculus, &mut all))?;
    }
    if options.checks_exactness && options.depth.is_some() && !has_worlds {
        search.check_exactness(calculus, &mut all)?;
    }
    Ok(all)
}

#[derive(Clone, Copy)]
struct Search {
    options: Generalizing,
    budget: usize,
    /// Whether an axiom or an input could not be used in full.
    has_omissions: bool,
}

impl Search {
    /// Answers each question, with concepts that are not yet simplified.
    fn find(
        self,
        calculus: &mut ElCalculus<'_>,
        questions: &[Vec<ConceptId>],
    ) -> Result<Vec<Found>> {
        let graph = ModelGraph::new(calculus.ontology, &calculus.completion);
        let mut multiplier = Multiplier::new(Comparer::new(graph, calculus.runner, self.budget)?);
        let all_starts = starts(&mut multiplier.comparer.graph, &questions.concat())?;
        let mut has_failed = multiplier.prepare(&all_starts).is_err();
        let mut depths = Depths::default();
        let mut all = Vec::new();
        for inputs in questions {
            if has_failed || multiplier.is_crowded() {
                multiplier.clear()?;
                depths.clear();
            }
            multiplier.comparer.budget.spent = 0;
            let mut found = Found::new(inputs.clone(), Outcome::Concept(BOTTOM));
            let product = product(&mut multiplier, inputs, self.options.depth);
            has_failed = product.is_err();
            let graph = &mut multiplier.comparer.graph;
            match product {
                Err(error) => found.outcome = Outcome::Refused(error),
                Ok(None) if self.options.exists_only => found.outcome = Outcome::Exists(Some(0)),
                Ok(None) => {}
                Ok(Some(node)) => {
                    found.outcome = self.read_off(graph, node, &mut depths);
                    found.nearest = graph.nearest_classes(node);
                    found.sketch = (questions.len() == 1).then(|| graph.sketch(node, &mut depths));
                }
            }
            found.is_exact = self.options.depth.is_none().then_some(true);
            all.push(found);
        }
        multiplier.comparer.exhibit();
        Ok(all)
    }

    fn read_off(self, graph: &mut ModelGraph<'_>, node: NodeId, depths: &mut Depths) -> Outcome {
        match graph.depth(node, depths) {
            Some(depth) if self.options.exists_only => Outcome::Exists(Some(depth)),
            Some(_) => Outcome::Concept(graph.concept(node)),
            None if self.has_omissions || graph.is_unsure(node, depths) => Outcome::UnsureCycle,
            None => Outcome::Cycle,
        }
    }

    /// A judge with the budget of so many questions.
    fn judge<'a>(
        self,
        calculus: &'a mut ElCalculus<'_>,
        questions: usize,
    ) -> Result<CompletionJudge<'a>> {
        let budget = self.budget.saturating_mul(questions);
        CompletionJudge::new(calculus.ontology, calculus.runner, &calculus.completion, budget)
    }

    /// Simplifies the concepts, a group at a time.
    fn polish(self, calculus: &mut ElCalculus<'_>, all: &mut [Found]) -> Result<()> {
        let mut group = Vec::new();
        let mut parts = 0;
        for found in all {
            let Some(concept) = found.outcome.concept() else { continue };
            parts += calculus.ontology.terms.closure([concept]).len();
            group.push(found);
            if parts >= PARTS_AT_ONCE {
                self.polish_group(calculus, std::mem::take(&mut group))?;
                parts = 0;
            }
        }
        if group.is_empty() { Ok(()) } else { self.polish_group(calculus, group) }
    }

    /// Makes the concepts irredundant, and cuts down those that are larger than is wanted.
    fn polish_group(self, calculus: &mut ElCalculus<'_>, mut group: Vec<&mut Found>) -> Result<()> {
        let raw: Vec<ConceptId> = group.iter().filter_map(|it| it.outcome.concept()).collect();
        let mut judge = self.judge(calculus, raw.len())?;
        let mut results = simplify(&mut judge, &raw)?;
        if let Some(most) = self.options.size {
            let mut indexes = Vec::new();
            let mut abridged = Vec::new();
            for (index, &(concept, _)) in results.iter().enumerate() {
                let size = judge.ontology().terms.measure(concept).size;
                if size > most.get() as u128 {
                    group[index].abridged_from = Some(size);
                    group[index].is_exact = Some(false);
                    indexes.push(index);
                    abridged.push(judge.comparer.graph.abridge(concept, most.get()));
                }
            }
            for (index, result) in indexes.into_iter().zip(simplify(&mut judge, &abridged)?) {
                results[index] = result;
            }
        }
        for (found, (concept, is_irredundant)) in group.into_iter().zip(results) {
            found.outcome = Outcome::Concept(concept);
            found.is_irredundant = is_irredundant && judge.is_thorough;
        }
        Ok(())
    }

    /// A bounded result is exact if the exact one exists and is above it.
    fn check_exactness(self, calculus: &mut ElCalculus<'_>, all: &mut [Found]) -> Result<()> {
        let is_open = |it: &&mut Found| it.is_exact.is_none() && it.outcome.concept().is_some();
        let open: Vec<&mut Found> = all.iter_mut().filter(is_open).collect();
        if open.is_empty() {
            return Ok(());
        }
        let questions: Vec<_> = open.iter().map(|it| it.inputs.clone()).collect();
        let options = Generalizing { depth: None, ..self.options };
        // This is only a remark on the answer, so it gets a part of the budget.
        let exact = Self { options, budget: self.budget / 4, ..self }.find(calculus, &questions)?;
        let mut compared = Vec::new();
        let mut pairs = Vec::new();
        for (found, exact) in open.into_iter().zip(exact) {
            match (found.outcome.concept(), exact.outcome) {
                (Some(bounded), Outcome::Concept(exact)) => {
                    pairs.push((bounded, exact));
                    compared.push(found);
                }
                (_, Outcome::Cycle) => found.is_exact = Some(false),
                _ => {}
            }
        }
        let mut judge = self.judge(calculus, pairs.len())?;
        let holds = judge.are_below(&pairs)?;
        for (found, holds) in compared.into_iter().zip(holds) {
            found.is_exact = (holds || judge.is_thorough).then_some(holds);
        }
        Ok(())
    }
}

/// The product of the inputs, or `None` if they are all unsatisfiable.
fn product(
    multiplier: &mut Multiplier<'_>,
    inputs: &[ConceptId],
    depth: Option<u32>,
) -> Result<Option<NodeId>> {
    let starts = starts(&mut multiplier.comparer.graph, inputs)?;
    if starts.is_empty() { Ok(None) } else { multiplier.product(&starts, depth).map(Some) }
}

/// The nodes of the satisfiable inputs, in an order that does not depend on the question's.
fn starts(graph: &mut ModelGraph<'_>, inputs: &[ConceptId]) -> Result<Vec<NodeId>> {
    let completion = &graph.completion;
    let mut inputs = inputs.to_vec();
    inputs.retain(|&input| !completion.is_inconsistent() && !completion.is_below(input, BOTTOM));
    inputs.sort_by(|&a, &b| graph.ontology.terms.compare(a, b));
    inputs.into_iter().map(|input| graph.start(input)).collect()
}
