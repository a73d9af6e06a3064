//! Decides whether any concept fits.
//!
//! The product of the positive examples has just the concepts that they all have. So one fits unless
//! a negative example simulates the product.

use indexmap::IndexSet;

use super::Examples;
use crate::base::{ErrorKind, Result, grow_stack};
use crate::syntax::{ConceptId, Ontology, RoleId};
use crate::task::generalize::compare::Comparer;
use crate::task::generalize::graph::{ModelGraph, NodeId};
use crate::task::generalize::product::Multiplier;
use crate::task::generalize::search::{Search, starts};
use crate::task::generalize::value_tests::ValueTests;

/// The whole product is tried once the products of less than this depth have shown no fit.
const SHALLOW: u32 = 2;
/// Without a bound from the user, no deeper product is built.
const MAX_DEPTH: u32 = 32;
/// With more numbers for one property, the thresholds are too many to be taken as classes.
const MAX_NUMBERS: usize = 300;
/// How many nodes are looked at for their values, for one step of the budget.
const NODES_PER_STEP: usize = 2;

pub(super) enum Existence {
    /// This concept fits. It need not be small.
    Shown(ConceptId),
    Refuted,
    Unknown,
}

/// The options of `search` have the greatest depth.
pub(super) fn decide(
    search: Search<'_>,
    ontology: &mut Ontology,
    examples: &Examples,
    uses_data: bool,
) -> Result<Existence> {
    let mut attempt = |depth, share| match attempt(
        search.at_depth(depth, share),
        ontology,
        examples,
        uses_data,
    ) {
        Err(error) if error.kind() == ErrorKind::Budget => Ok(None),
        outcome => outcome.map(Some),
    };
    let most = search.options.depth;
    for depth in 0..=most.unwrap_or(MAX_DEPTH).min(MAX_DEPTH) {
        if depth == SHALLOW && matches!(attempt(None, 2)?, Some(Existence::Refuted)) {
            return Ok(Existence::Refuted);
        }
        match attempt(Some(depth), 2 + depth as usize)? {
            Some(Existence::Refuted) if Some(depth) == most => return Ok(Existence::Refuted),
            Some(Existence::Shown(concept)) => return Ok(Existence::Shown(concept)),
            Some(Existence::Refuted) => {}
            Some(Existence::Unknown) if depth < SHALLOW => {}
            Some(Existence::Unknown) | None => break,
        }
    }
    Ok(Existence::Unknown)
}

/// Decides it for the depth of `search`. Only a bounded product gives a concept.
fn attempt(
    search: Search<'_>,
    ontology: &mut Ontology,
    examples: &Examples,
    uses_data: bool,
) -> Result<Existence> {
    let depth = search.options.depth;
    let mut graph = search.graph(ontology);
    graph.assumable_facts = search.budget;
    let mut multiplier = Multiplier::new(Comparer::new(graph, search.runner, search.budget)?);
    let has_all_tests = !uses_data || add_tests(&mut multiplier.comparer, examples)?;
    let positives = starts(&mut multiplier.comparer.graph, &examples.positive)?;
    let negatives = starts(&mut multiplier.comparer.graph, &examples.negative)?;
    let is_simulated = |comparer: &mut Comparer<'_>, product| {
        Ok(!comparer.simulating(product, &negatives)?.is_empty())
    };
    let product = multiplier.whole_product(&positives, depth, is_simulated)?;
    let comparer = &mut multiplier.comparer;
    Ok(if is_simulated(comparer, product)? {
        if has_all_tests && !comparer.graph.is_cut() {
            Existence::Refuted
        } else {
            Existence::Unknown
        }
    } else if depth.is_some() && !comparer.graph.has_worlds() {
        Existence::Shown(separate(comparer, product, negatives.clone())?)
    } else {
        Existence::Unknown
    })
}

/// Gives the graph the tests on all the values that the examples lead to. False if they are too many.
fn add_tests(comparer: &mut Comparer<'_>, examples: &Examples) -> Result<bool> {
    let Comparer { graph, budget, .. } = comparer;
    let mut nodes = IndexSet::<NodeId>::from_iter(starts(graph, &examples.all())?);
    let mut values = IndexSet::new();
    let mut next = 0;
    let mut work = 0;
    while let Some(&node) = nodes.get_index(next) {
        values.extend(graph.values(node));
        nodes.extend(graph.edges(node).iter().map(|edge| edge.1));
        next += 1;
        work += 1 + graph.edges(node).len() / 8;
        budget.spend_work(&mut work, NODES_PER_STEP)?;
    }
    let Some(tests) = ValueTests::new(&mut graph.ontology.terms, values.into_iter(), MAX_NUMBERS)
    else {
        return Ok(false);
    };
    if !tests.is_empty() {
        graph.clear();
        graph.tests = tests;
    }
    Ok(true)
}

impl Comparer<'_> {
    /// Those of some nodes that simulate `general`.
    fn simulating(&mut self, general: NodeId, nodes: &[NodeId]) -> Result<Vec<NodeId>> {
        nodes.iter().try_for_each(|&node| self.ask(general, node))?;
        self.derive()?;
        Ok(nodes.iter().copied().filter(|&node| self.is_simulated(general, node)).collect())
    }
}

/// A concept that `node` has and that none of `others` has. None of them may simulate `node`.
///
/// Each conjunct is the class or the edge that rules out most of those that are left.
fn separate(
    comparer: &mut Comparer<'_>,
    node: NodeId,
    mut others: Vec<NodeId>,
) -> Result<ConceptId> {
    let mut conjuncts = Vec::new();
    let classes = comparer.graph.lowest(comparer.graph[node].label);
    loop {
        let graph = &comparer.graph;
        let has = |other: NodeId, class| graph.labels.has(graph[other].label, class);
        let lacking =
            |&class: &ConceptId| others.iter().filter(|&&other| !has(other, class)).count();
        let Some(class) = classes.iter().copied().max_by_key(lacking).filter(|it| lacking(it) > 0)
        else {
            break;
        };
        others.retain(|&other| has(other, class));
        conjuncts.push(class);
    }
    let mut options = Vec::new();
    for &(role, end) in comparer.graph.needs(node).iter().filter(|_| !others.is_empty()) {
        let ends: Vec<Vec<NodeId>> =
            others.iter().map(|&other| comparer.graph.ends(other, role)).collect();
        comparer.budget.spend(1 + ends.iter().map(Vec::len).sum::<usize>() / 8)?;
        let matching = IndexSet::<NodeId>::from_iter(comparer.simulating(end, &ends.concat())?);
        let is_ruled_out =
            |(_, ends): &(NodeId, Vec<NodeId>)| ends.iter().all(|it| !matching.contains(it));
        options.push((
            role,
            end,
            others.iter().copied().zip(ends).filter(is_ruled_out).collect::<Vec<_>>(),
        ));
    }
    while let Some((role, end, ruled_out)) =
        options.iter().max_by_key(|it| it.2.len()).filter(|it| !it.2.is_empty()).cloned()
    {
        let ends: IndexSet<NodeId> = ruled_out.iter().flat_map(|it| &it.1).copied().collect();
        let filler = grow_stack(|| separate(comparer, end, ends.into_iter().collect()))?;
        conjuncts.push(comparer.graph.edge_concept(role, filler));
        let gone: IndexSet<NodeId> = ruled_out.iter().map(|it| it.0).collect();
        for (_, _, left) in &mut options {
            left.retain(|it| !gone.contains(&it.0));
        }
    }
    Ok(comparer.graph.ontology.terms.and(conjuncts))
}

impl ModelGraph<'_> {
    /// Where a role, or one below it, leads from a node.
    fn ends(&mut self, node: NodeId, role: RoleId) -> Vec<NodeId> {
        let edges = self.edges(node);
        edges.iter().filter(|edge| self.is_subrole(edge.0, role)).map(|edge| edge.1).collect()
    }
}
