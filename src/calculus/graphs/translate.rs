//! From ELIRO1 concepts to rooted graphs, and back.

use super::forest::{Binary, EdgeLabel, cut};
use crate::base::{Error, Result};
use crate::syntax::{Concept, ConceptId, Graph, GraphNode, Ontology, Terms};

/// Why no concept expresses a graph. The numbers are nodes of the graph that comes with it.
pub(crate) enum Obstruction {
    /// A cycle without an individual.
    Cycle(Vec<usize>),
    /// A node that the root does not reach.
    Unreachable(usize),
    /// A relation, by its position, that does not have two arguments.
    Arity(usize),
}

/// A concept's tree. It may have any number of nodes, up to `limit`.
pub(crate) fn from_concept(
    ontology: &mut Ontology,
    concept: ConceptId,
    limit: usize,
) -> Result<Graph> {
    let mut graph = Graph { nodes: vec![GraphNode::default()], root: Some(0), ..Graph::default() };
    let mut todo = vec![(0, concept)];
    while let Some((node, concept)) = todo.pop() {
        for conjunct in ontology.terms.conjuncts(concept) {
            match ontology.terms[conjunct] {
                Concept::Class(_) | Concept::Bottom => graph.nodes[node].types.push(conjunct),
                Concept::Nominal(_) => graph.nodes[node].individuals.push(conjunct),
                Concept::Some(role, filler)
                    if !ontology.terms.is_data_role(role) && graph.nodes.len() < limit =>
                {
                    let end = graph.add(GraphNode::default());
                    for (name, is_inverse) in ontology.terms.role_names(role) {
                        graph.relations.push((
                            ontology.terms.role(name),
                            if is_inverse { vec![end, node] } else { vec![node, end] },
                        ));
                    }
                    todo.push((end, filler));
                }
                _ => {
                    let part = crate::base::shortened(&ontology.printer().concept(conjunct));
                    return Err(Error::unsupported(format!(
                        "`{part}` is outside ELIRO1, or makes the graph larger than the budget"
                    )));
                }
            }
        }
    }
    Ok(graph)
}

/// The concept of a rooted graph, after normalising it and cutting its cycles. Without a root,
/// the first node is taken.
pub(crate) fn to_concept(
    terms: &mut Terms,
    graph: &Graph,
) -> Result<ConceptId, (Obstruction, Graph)> {
    let graph = cut(&graph.normal_form());
    let binary = Binary::new(&graph);
    let forest = binary.forest(graph.root);
    let ancestors = |node| {
        std::iter::successors(Some(node), |&node: &usize| {
            forest.parents[node].map(|(parent, _)| parent)
        })
        .collect::<Vec<_>>()
    };
    let cycle = forest.chords.first().map(|&chord| {
        let [mut one, mut other] = binary.bundles[chord].ends.map(ancestors);
        let shared = one.iter().rev().zip(other.iter().rev()).take_while(|(a, b)| a == b).count();
        one.truncate(one.len() + 1 - shared);
        other.truncate(other.len() - shared);
        one.into_iter().rev().chain(other).collect()
    });
    let obstruction = (binary.reified.first().map(|&relation| Obstruction::Arity(relation)))
        .or_else(|| {
            binary.loops.first().map(|&(node, _)| vec![node]).or(cycle).map(Obstruction::Cycle)
        })
        .or_else(|| {
            forest
                .order
                .iter()
                .skip(1)
                .find(|&&node| forest.parents[node].is_none())
                .map(|&node| Obstruction::Unreachable(node))
        });
    if let Some(obstruction) = obstruction {
        return Err((obstruction, graph));
    }
    let mut conjuncts: Vec<Vec<ConceptId>> =
        graph.nodes.iter().map(|node| [&node.types[..], &node.individuals].concat()).collect();
    let mut concept = crate::syntax::TOP;
    for &node in forest.order.iter().rev() {
        concept = terms.and(std::mem::take(&mut conjuncts[node]));
        let Some((parent, bundle)) = forest.parents[node] else { continue };
        let bundle = &binary.bundles[bundle];
        let roles = bundle.edges.iter().filter_map(|&(_, edge_label, is_forward)| {
            let EdgeLabel::Role(role) = edge_label else { return None };
            Some(if is_forward == (bundle.ends[0] == parent) { role } else { terms.inverse(role) })
        });
        let roles = roles.collect();
        let role = terms.role_and(roles);
        conjuncts[parent].push(terms.some(role, concept));
    }
    Ok(concept)
}
