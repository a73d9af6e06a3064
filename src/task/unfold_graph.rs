//! Adds to a conceptual graph what the definitions of its types say.

use std::collections::VecDeque;

use rustc_hash::{FxHashMap, FxHashSet};

use super::model_reader::ModelReader;
use super::trial::consult_with;
use crate::base::Result;
use crate::calculus::Vocabulary;
use crate::route::{Need, Request, Router};
use crate::syntax::{Axiom, ConceptId, Graph, GraphNode, Ontology, RoleId, TOP};

/// The graph gains at most so many nodes.
const MAX_NEW_NODES: usize = 10_000;

/// The `specific` graph with the types and relations that follow for its nodes, and with new nodes for
/// what those must have, as far as the `general` graph could use them.
pub(crate) fn unfold_graph(
    router: &Router,
    ontology: &mut Ontology,
    general: &Graph,
    specific: &Graph,
) -> Result<Graph> {
    let mut graph = specific.normal_form();
    let terms = &mut ontology.terms;
    let mut individuals = Vec::new();
    let mut assertions = Vec::new();
    for (index, node) in graph.nodes.iter().enumerate() {
        let name = terms.name(&format!("_:graph node {index}"));
        let individual =
            node.individuals.first().copied().unwrap_or_else(|| terms.individual(name));
        assertions
            .extend(node.types.iter().chain([&TOP]).map(|&class| Axiom::Type(individual, class)));
        individuals.push(individual);
    }
    for (role, arguments) in &graph.relations {
        if let [from, to] = arguments[..] {
            assertions.push(Axiom::Related(*role, individuals[from], individuals[to]));
        }
    }
    let all: Vec<usize> = (0..ontology.axioms.len()).collect();
    let request = Request::new("the projection", Need::Completion, &individuals);
    let vocabulary = Vocabulary::default();
    let model = consult_with(router, ontology, (&all, &assertions), &request, |it| {
        it.derive_model(&individuals, &vocabulary)
    })?;
    let mut reader = ModelReader::new(model.value);

    let terms = &mut ontology.terms;
    let wanted: FxHashSet<RoleId> = general.relations.iter().map(|relation| relation.0).collect();
    let positions: FxHashMap<ConceptId, usize> = individuals.iter().copied().zip(0..).collect();
    let most = graph.nodes.len() + MAX_NEW_NODES;
    let depth = general.relations.len() as u32;
    let mut waiting: VecDeque<_> =
        (0..).zip(&individuals).map(|(node, &it)| (node, reader.model.plain(it), depth)).collect();
    while let Some((node, element, depth)) = waiting.pop_front() {
        let classes = reader.classes(terms, element);
        graph.nodes[node].types.extend(reader.lowest(terms, &classes));
        if depth == 0 {
            continue;
        }
        let mut edges = reader.model.edges(terms, element, Some(depth));
        edges.retain(|&(role, _)| {
            reader.superroles(terms, role).iter().any(|it| wanted.contains(it))
        });
        edges.sort_by(|a, b| {
            terms.compare_roles(a.0, b.0).then_with(|| terms.compare(a.1.context, b.1.context))
        });
        // Each edge gets a node of its own, since the model's element stands for many.
        for (role, end) in edges {
            let named = reader.model.describe(terms, end).individuals;
            if let Some(&known) = named.iter().find_map(|it| positions.get(it)) {
                graph.relations.push((role, vec![node, known]));
            } else if graph.nodes.len() < most {
                let individuals =
                    named.into_iter().filter(|&it| !terms.iri(it).starts_with("_:")).collect();
                let new = graph.add(GraphNode { individuals, ..GraphNode::default() });
                graph.relations.push((role, vec![node, new]));
                waiting.push_back((new, end, depth - 1));
            }
        }
    }
    Ok(graph.normal_form())
}
