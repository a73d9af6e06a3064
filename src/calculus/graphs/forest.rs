//! A graph as a spanning forest with binary edges, and the cutting of cycles at individuals.

use indexmap::IndexMap;
use petgraph::unionfind::UnionFind;
use rustc_hash::FxBuildHasher;

use crate::syntax::{Graph, GraphNode, RoleId};

/// The label of a binary edge.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum EdgeLabel {
    Role(RoleId),
    /// From a relation of another arity to its argument at this position.
    Argument(usize),
}

/// All the edges between two vertices. They need one witness, so they count as one.
pub(super) struct Bundle {
    pub ends: [usize; 2],
    /// Each edge's relation, its label, and whether it starts at the first end.
    pub edges: Vec<(usize, EdgeLabel, bool)>,
}

/// The vertices are the graph's nodes, and after them its relations that are not binary.
pub(super) struct Binary {
    pub vertices: usize,
    /// The relation that each further vertex stands for.
    pub reified: Vec<usize>,
    pub loops: Vec<(usize, RoleId)>,
    pub bundles: Vec<Bundle>,
}

pub(super) struct Forest {
    /// Each vertex before its children.
    pub order: Vec<usize>,
    /// Each vertex's parent, and the bundle between them.
    pub parents: Vec<Option<(usize, usize)>>,
    /// The bundles that close a cycle.
    pub chords: Vec<usize>,
}

impl Binary {
    pub fn new(graph: &Graph) -> Self {
        let mut binary = Self {
            vertices: graph.nodes.len(),
            reified: Vec::new(),
            loops: Vec::new(),
            bundles: Vec::new(),
        };
        let mut bundles: IndexMap<[usize; 2], Vec<_>, FxBuildHasher> = IndexMap::default();
        let mut add = |relation, from: usize, edge_label, to: usize| {
            bundles.entry([from.min(to), from.max(to)]).or_default().push((
                relation,
                edge_label,
                from < to,
            ))
        };
        for (index, (role, arguments)) in graph.relations.iter().enumerate() {
            match arguments[..] {
                [from, to] if from == to => binary.loops.push((from, *role)),
                [from, to] => add(index, from, EdgeLabel::Role(*role), to),
                _ => {
                    for (position, &to) in arguments.iter().enumerate() {
                        add(index, binary.vertices, EdgeLabel::Argument(position), to);
                    }
                    binary.reified.push(index);
                    binary.vertices += 1;
                }
            }
        }
        Self {
            bundles: bundles.into_iter().map(|(ends, edges)| Bundle { ends, edges }).collect(),
            ..binary
        }
    }

    /// The bundles that close a cycle when those for which `is_late` holds are added last.
    fn chords(&self, is_late: impl Fn(&Bundle) -> bool) -> Vec<usize> {
        let mut sets = UnionFind::<usize>::new(self.vertices);
        let mut order = (0..self.bundles.len()).collect::<Vec<_>>();
        order.sort_by_key(|&index| is_late(&self.bundles[index]));
        order
            .retain(|&index| !sets.union(self.bundles[index].ends[0], self.bundles[index].ends[1]));
        order
    }

    /// A breadth-first forest, whose first tree starts at `root`.
    pub fn forest(&self, root: Option<usize>) -> Forest {
        let mut neighbours = vec![Vec::new(); self.vertices];
        for (index, &Bundle { ends: [a, b], .. }) in self.bundles.iter().enumerate() {
            neighbours[a].push((b, index));
            neighbours[b].push((a, index));
        }
        let mut order = Vec::new();
        let mut parents = vec![None; self.vertices];
        let mut is_seen = vec![false; self.vertices];
        for start in root.into_iter().chain(0..self.vertices) {
            let mut next = order.len();
            order.extend((!std::mem::replace(&mut is_seen[start], true)).then_some(start));
            while let Some(&vertex) = order.get(next) {
                for &(other, bundle) in neighbours[vertex]
                    .iter()
                    .filter(|(other, _)| !std::mem::replace(&mut is_seen[*other], true))
                {
                    parents[other] = Some((vertex, bundle));
                    order.push(other);
                }
                next += 1;
            }
        }
        let is_chord = |&index: &usize| {
            self.bundles[index]
                .ends
                .iter()
                .all(|&end| parents[end].is_none_or(|(_, bundle)| bundle != index))
        };
        Forest { chords: (0..self.bundles.len()).filter(is_chord).collect(), order, parents }
    }
}

/// Cuts each cycle that passes through an individual: in the edges to one neighbour, a copy takes
/// the individual's place. The result is equivalent, and stays connected.
pub(crate) fn cut(graph: &Graph) -> Graph {
    let binary = Binary::new(graph);
    let mut cut = graph.clone();
    let is_individual =
        |vertex: usize| graph.nodes.get(vertex).is_some_and(|node| !node.individuals.is_empty());
    let copy = |cut: &mut Graph, node: usize| {
        cut.add(GraphNode {
            individuals: graph.nodes[node].individuals.clone(),
            ..GraphNode::default()
        })
    };
    for bundle in binary
        .chords(|bundle| bundle.ends.into_iter().any(is_individual))
        .into_iter()
        .map(|index| &binary.bundles[index])
    {
        let Some(individual) = bundle.ends.into_iter().find(|&end| is_individual(end)) else {
            continue;
        };
        let copy = copy(&mut cut, individual);
        for &(relation, ..) in &bundle.edges {
            for it in cut.relations[relation].1.iter_mut().filter(|it| **it == individual) {
                *it = copy;
            }
        }
    }
    for (index, (_, arguments)) in graph.relations.iter().enumerate() {
        if let [from, to] = arguments[..]
            && from == to
            && is_individual(from)
        {
            cut.relations[index].1[1] = copy(&mut cut, from);
        }
    }
    cut
}
