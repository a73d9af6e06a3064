//! The steps of the lcs and the msc in a canonical model: find the concept, and simplify it.

use super::compare::Comparer;
use super::finding::{Found, Generalizing, Outcome};
use super::graph::{ModelGraph, NodeId};
use super::judge::Judge;
use super::model_judge::ModelJudge;
use super::product::Multiplier;
use super::result::Depths;
use super::simplify::simplify;
use crate::base::Result;
use crate::calculus::{CanonicalModel, ModelKind, Vocabulary};
use crate::rulebook::RuleRunner;
use crate::syntax::{BOTTOM, ConceptId, Ontology};

/// How many distinct parts of results are simplified on one copy of the model.
const PARTS_AT_ONCE: usize = 40_000;

/// A greater depth reaches most of what is connected. The model of EL is then read once in full,
/// and not once for each depth.
const MAX_LAYERS: u32 = 16;

/// The part of the budget after which the model leaves out its costly edges.
const READING_SHARE: usize = 4;

/// With the Horn rules, a concept that is so many times as large as is wanted is cut down at once.
const OVERSIZE: u128 = 100;

#[derive(Clone, Copy)]
pub(super) struct Search<'a> {
    pub model: &'a dyn CanonicalModel,
    pub runner: &'a RuleRunner,
    pub vocabulary: &'a Vocabulary,
    pub options: Generalizing,
    pub budget: usize,
    /// Whether an axiom or an input could not be used in full.
    pub has_omissions: bool,
}

impl<'a> Search<'a> {
    /// Answers each question, which is a list of concepts or of individuals.
    pub fn answer(
        self,
        ontology: &mut Ontology,
        questions: &[Vec<ConceptId>],
    ) -> Result<Vec<Found>> {
        let kind = self.model.kind();
        let mut all = self.runner.timed("multiply", || match (self.options.depth, kind) {
            (None, ModelKind::Horn | ModelKind::Prob) => self.deepen(ontology, questions),
            _ => self.find(ontology, questions),
        })?;
        if !self.runner.is_recording() {
            self.runner.timed("simplify", || self.polish(ontology, &mut all))?;
        }
        if self.options.checks_exactness && self.options.depth.is_some() {
            self.check_exactness(ontology, &mut all)?;
        }
        // What was omitted may add to any result, and may close a cycle. Nothing is below ⊥.
        for found in
            all.iter_mut().filter(|it| self.has_omissions && it.outcome.concept() != Some(BOTTOM))
        {
            found.is_exact = found.abridged_from.map(|_| false);
            if self.options.depth.is_none() && matches!(found.outcome, Outcome::Exists(_)) {
                found.outcome = Outcome::UnsureCycle;
            }
        }
        Ok(all)
    }

    /// The same search, down to another depth and within a part of the budget.
    pub fn at_depth(self, depth: Option<u32>, share: usize) -> Self {
        let options = Generalizing { depth, exists_only: false, ..self.options };
        Self { options, budget: self.budget / share, ..self }
    }

    /// The model, read only as deep as the question reaches.
    pub fn graph<'o>(self, ontology: &'o mut Ontology) -> ModelGraph<'o> {
        let mut graph = ModelGraph::new(ontology, self.model.copy(), self.vocabulary);
        graph.model.allow(self.budget / READING_SHARE);
        graph.horizon = self.options.depth.filter(|&depth| match graph.kind {
            // Whoever inspects the facts sees each element as one node.
            ModelKind::El => depth <= MAX_LAYERS && !self.runner.is_recording(),
            ModelKind::Prob => false,
            ModelKind::Horn => true,
        });
        graph
    }

    /// Answers each question, with concepts that are not yet simplified.
    pub fn find(self, ontology: &mut Ontology, questions: &[Vec<ConceptId>]) -> Result<Vec<Found>> {
        let mut multiplier =
            Multiplier::new(Comparer::new(self.graph(ontology), self.runner, self.budget)?);
        let all_starts = starts(&mut multiplier.comparer.graph, &questions.concat())?;
        multiplier
            .comparer
            .graph
            .model
            .allow((self.budget / READING_SHARE).saturating_mul(questions.len()));
        let mut has_failed = multiplier.prepare(&all_starts).is_err();
        let mut depths = Depths::default();
        let mut all = Vec::new();
        for inputs in questions {
            if has_failed || multiplier.is_crowded() {
                multiplier.clear()?;
                depths.clear();
            }
            multiplier.comparer.budget.spent = 0;
            multiplier.comparer.graph.model.allow(self.budget / READING_SHARE);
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
            found.may_lack_parts = graph.is_cut();
            all.push(found);
        }
        multiplier.comparer.record();
        Ok(all)
    }

    fn read_off(self, graph: &mut ModelGraph<'_>, node: NodeId, depths: &mut Depths) -> Outcome {
        match graph.depth(node, depths) {
            Some(depth) if self.options.exists_only => Outcome::Exists(Some(depth)),
            Some(_) => Outcome::Concept(graph.concept(node)),
            None if self.has_omissions
                || self.vocabulary.is_limited()
                || graph.is_unsure(node, depths) =>
            {
                Outcome::UnsureCycle
            }
            None => Outcome::Cycle,
        }
    }

    /// A judge with the budget of so many questions.
    pub fn judge<'o>(self, ontology: &'o mut Ontology, questions: usize) -> Result<ModelJudge<'o>>
    where
        'a: 'o,
    {
        let graph = ModelGraph::new(ontology, self.model.copy(), self.vocabulary);
        ModelJudge::new(graph, self.runner, self.budget.saturating_mul(questions))
    }

    /// Simplifies the concepts, a group at a time.
    fn polish(self, ontology: &mut Ontology, all: &mut [Found]) -> Result<()> {
        let mut group = Vec::new();
        let mut parts = 0;
        for found in all {
            let Some(concept) = found.outcome.concept() else { continue };
            parts += ontology.terms.closure([concept]).len();
            group.push(found);
            if parts >= PARTS_AT_ONCE {
                self.polish_group(ontology, std::mem::take(&mut group))?;
                parts = 0;
            }
        }
        if group.is_empty() { Ok(()) } else { self.polish_group(ontology, group) }
    }

    /// Makes the concepts irredundant, and cuts down those that are larger than is wanted.
    fn polish_group(self, ontology: &mut Ontology, mut group: Vec<&mut Found>) -> Result<()> {
        let most = self.options.size.map_or(u128::MAX, |it| it.get() as u128);
        let size = |ontology: &Ontology, found: &Found| {
            found.outcome.concept().map_or(0, |it| ontology.terms.measure(it).size)
        };
        let is_horn = self.model.kind() == ModelKind::Horn;
        let mut judge = self.judge(ontology, group.len())?;
        let is_worth_it = |found: &&mut &mut Found| {
            !is_horn || size(judge.comparer.graph.ontology, found) / OVERSIZE <= most
        };
        let whole = group.iter_mut().filter(is_worth_it).map(|it| &mut **it).collect();
        shorten(&mut judge, whole)?;
        group.retain(|found| self.options.size.is_some() && size(judge.ontology(), found) > most);
        if !judge.is_thorough() && !group.is_empty() {
            drop(judge);
            judge = self.judge(ontology, group.len())?;
        }
        for found in &mut group {
            let Some(concept) = found.outcome.concept() else { continue };
            found.abridged_from = Some(size(judge.ontology(), found));
            found.is_exact = Some(false);
            found.outcome = Outcome::Concept(judge.comparer.graph.abridge(concept, most as usize));
        }
        shorten(&mut judge, group)
    }
}

/// Drops the conjuncts that the results do not need.
fn shorten(judge: &mut ModelJudge<'_>, group: Vec<&mut Found>) -> Result<()> {
    let concepts: Vec<ConceptId> = group.iter().filter_map(|it| it.outcome.concept()).collect();
    let results = if concepts.is_empty() { Vec::new() } else { simplify(judge, &concepts)? };
    for (found, (concept, is_irredundant)) in group.into_iter().zip(results) {
        found.outcome = Outcome::Concept(concept);
        found.is_irredundant = is_irredundant && judge.is_thorough();
    }
    Ok(())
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
pub(super) fn starts(graph: &mut ModelGraph<'_>, inputs: &[ConceptId]) -> Result<Vec<NodeId>> {
    let mut inputs = inputs.to_vec();
    inputs.retain(|&input| !graph.model.is_below(input, BOTTOM));
    inputs.sort_by(|&a, &b| graph.ontology.terms.compare(a, b));
    inputs.into_iter().map(|input| graph.start(input)).collect()
}
