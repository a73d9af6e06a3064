//! Reduces nodes: keeps the maximal successors of each, and finds the edges that are covered by a
//! TBox node or implied by a class.

use std::cmp::Reverse;

use indexmap::{IndexMap, IndexSet};
use petgraph::graph::{DiGraph, NodeIndex};
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::compare::Comparer;
use super::graph::{Edge, EdgePair, Edges, NodeId, Origin};
use super::labels::Label;
use crate::base::Result;

/// How many of a node's edges are first held against the others. The number doubles each time.
const FIRST_PIVOTS: usize = 8;

/// How many edges of the model are read for one step of the budget.
const EDGES_PER_STEP: usize = 4;

/// A node to reduce, and whether it lies on a cycle.
type Pending = (NodeId, bool);

/// For some of a node's edges, by their positions, another edge that may match them.
type Matches = Vec<(usize, Edge)>;

/// A node's edges while the ones that others match are taken out.
struct Sieve {
    /// The most promising come first.
    edges: Vec<Edge>,
    /// How many have been held against all the others.
    done: usize,
}

/// The reduced nodes that lead to no cycle, by their labels, edges, anchors and depths.
pub(super) type Shapes = FxHashMap<(Label, Edges, Edges, Option<u32>), NodeId>;

pub(super) struct Reducer<'r, 'a> {
    pub comparer: &'r mut Comparer<'a>,
    pub shapes: &'r mut Shapes,
}

impl Reducer<'_, '_> {
    /// Reduces `roots` and the nodes that they reach without passing a TBox node.
    ///
    /// It goes from the leaves up, so that equal subgraphs have become one node by the time that
    /// their predecessors compare them.
    pub(super) fn reduce(&mut self, roots: &[NodeId]) -> Result<()> {
        for layer in self.layers(roots)? {
            let mut sieves: Vec<Sieve> = layer.iter().map(|&(node, _)| self.sieve(node)).collect();
            self.keep_maximal(&mut sieves)?;
            let mut matches = Vec::new();
            for (&(node, _), Sieve { edges, .. }) in layer.iter().zip(sieves) {
                self.comparer.graph.set_edges(node, edges[..].into());
                matches.push(if self.comparer.graph[node].concept.is_some() {
                    Default::default()
                } else {
                    let implied = self.comparer.graph.implied(node);
                    let anchors = self.comparer.graph[node].anchors.clone();
                    let uncovered = (0..edges.len())
                        .filter(|&it| self.comparer.graph[edges[it].1].concept.is_none())
                        .collect();
                    [
                        self.matches(&edges, (0..edges.len()).collect(), &implied)?,
                        self.matches(&edges, uncovered, &anchors)?,
                    ]
                });
            }
            self.comparer.derive()?;
            for (&(node, is_cyclic), [implied, anchors]) in layer.iter().zip(matches) {
                self.settle(node, &implied, &anchors);
                if !is_cyclic {
                    self.find_twin(node);
                }
            }
        }
        Ok(())
    }

    /// The nodes to reduce, in layers whose edges lead only to earlier layers or around a cycle.
    fn layers(&mut self, roots: &[NodeId]) -> Result<Vec<Vec<Pending>>> {
        let mut graph = DiGraph::<(), (), usize>::default();
        let mut found: IndexMap<NodeId, NodeIndex<usize>, FxBuildHasher> = IndexMap::default();
        for &root in roots.iter().filter(|&&root| self.comparer.graph[root].needed.is_none()) {
            found.entry(root).or_insert_with(|| graph.add_node(()));
        }
        let mut next = 0;
        let mut work = 0;
        while let Some((&node, &from)) = found.get_index(next) {
            let edges = self.comparer.graph.edges(node);
            if let Origin::Model(..) = self.comparer.graph[node].origin {
                work += 1 + edges.len();
                self.comparer.budget.spend_work(&mut work, EDGES_PER_STEP)?;
            }
            for &(_, end) in edges.iter().filter(|&&(_, end)| {
                self.comparer.graph[end].concept.is_none()
                    && self.comparer.graph[end].needed.is_none()
            }) {
                let to = *found.entry(end).or_insert_with(|| graph.add_node(()));
                graph.add_edge(from, to, ());
            }
            next += 1;
        }
        let mut heights = vec![0; found.len()];
        let mut layers = Vec::<Vec<Pending>>::new();
        for component in petgraph::algo::kosaraju_scc(&graph) {
            let below = component
                .iter()
                .flat_map(|&it| graph.neighbors(it))
                .map(|it| heights[it.index()])
                .max()
                .unwrap_or(0);
            let is_cyclic = component.len() > 1 || graph.contains_edge(component[0], component[0]);
            layers.resize(layers.len().max(below + 1), Vec::new());
            for member in component {
                heights[member.index()] = below + 1;
                layers[below].push((found.keys()[member.index()], is_cyclic));
            }
        }
        Ok(layers)
    }

    fn sieve(&mut self, node: NodeId) -> Sieve {
        let edges: IndexSet<Edge, FxBuildHasher> = self
            .comparer
            .graph
            .edges(node)
            .iter()
            .map(|&(role, end)| (role, self.comparer.graph[end].twin))
            .collect();
        let mut edges: Vec<Edge> = edges.into_iter().collect();
        // Of equivalent edges the first is kept, and one to a TBox node is the best.
        edges.sort_by_cached_key(|&(_, end)| {
            let end = &self.comparer.graph[end];
            let depth = end.concept.map_or(u32::MAX, |(_, depth)| depth);
            (
                Reverse(self.comparer.graph.labels.classes(end.label).len()),
                depth,
                Reverse(end.weight),
            )
        });
        Sieve { edges, done: 0 }
    }

    /// Most edges fall to one of the first few, and are then not asked about again.
    fn keep_maximal(&mut self, sieves: &mut [Sieve]) -> Result<()> {
        let mut open: Vec<&mut Sieve> = sieves.iter_mut().collect();
        let mut count = FIRST_PIVOTS;
        loop {
            open.retain(|sieve| sieve.done < sieve.edges.len() && sieve.edges.len() > 1);
            if open.is_empty() {
                return Ok(());
            }
            let mut rivals = Vec::new();
            for Sieve { edges, done } in open.iter().map(|it| &**it) {
                rivals.push(
                    self.comparer.rivals(edges, &edges[*done..edges.len().min(done + count)])?,
                );
            }
            // An edge's first rival mostly matches it, which spares the questions about the others.
            for is_first in [true, false] {
                for (sieve, pairs) in open.iter().zip(&rivals) {
                    self.ask_rivals(sieve, count, pairs, is_first)?;
                }
                self.comparer.derive()?;
            }
            for (sieve, pairs) in open.iter_mut().zip(rivals) {
                self.drop_matched(sieve, count, pairs);
            }
            count *= 2;
        }
    }

    fn ask_rivals(
        &mut self,
        sieve: &Sieve,
        count: usize,
        pairs: &[EdgePair],
        is_first: bool,
    ) -> Result<()> {
        let Sieve { edges, done } = sieve;
        for group in pairs.chunk_by(|a, b| a.0 == b.0) {
            let position = group[0].0 as usize;
            let end = edges[position].1;
            let rival = |&(_, j): &EdgePair| edges[done + j as usize].1;
            // Between two pivots, both directions are needed to tell if they are equivalent.
            let asked = match ((*done..done + count).contains(&position), is_first) {
                (true, true) => group,
                (false, true) => &group[..1],
                (false, false) if !self.comparer.is_confirmed(end, rival(&group[0])) => &group[1..],
                (_, false) => &[],
            };
            asked.iter().try_for_each(|pair| self.comparer.pose(end, rival(pair)))?;
        }
        Ok(())
    }

    /// Takes out the edges that one of the next `count` matches.
    fn drop_matched(&mut self, sieve: &mut Sieve, count: usize, pairs: Vec<EdgePair>) {
        let Sieve { edges, done } = &*sieve;
        let mut is_kept = vec![true; sieve.edges.len()];
        for &(i, j) in &pairs {
            let position = i as usize;
            let pivot = done + j as usize;
            let end = edges[position].1;
            let other = edges[pivot].1;
            if !is_kept[position] || position == pivot || !self.comparer.is_confirmed(end, other) {
                continue;
            }
            is_kept[position] = (*done..pivot).contains(&position)
                && pairs.binary_search(&(pivot as u32, (position - done) as u32)).is_ok()
                && self.comparer.is_confirmed(other, end);
        }
        sieve.done = is_kept.iter().take(sieve.done + count).filter(|&&it| it).count();
        let mut is_kept = is_kept.into_iter();
        sieve.edges.retain(|_| is_kept.next() == Some(true));
    }

    /// Asks which of `others` match the edges at some positions.
    fn matches(
        &mut self,
        edges: &[Edge],
        positions: Vec<usize>,
        others: &[Edge],
    ) -> Result<Matches> {
        let pairs = self
            .comparer
            .rivals(&positions.iter().map(|&it| edges[it]).collect::<Vec<_>>(), others)?;
        let matches: Matches =
            pairs.into_iter().map(|(i, j)| (positions[i as usize], others[j as usize])).collect();
        matches
            .iter()
            .try_for_each(|&(position, (_, other))| self.comparer.pose(edges[position].1, other))?;
        Ok(matches)
    }

    /// Marks the edges that the node needs, and leads each that is covered to its TBox node.
    fn settle(&mut self, node: NodeId, implied: &Matches, anchors: &Matches) {
        let classes = self.comparer.graph.class_nodes(node);
        let loops: Vec<_> =
            classes.into_iter().flat_map(|it| self.comparer.graph[it].loops.clone()).collect();
        let mut edges = self.comparer.graph.edges(node).to_vec();
        let mut is_needed: Vec<bool> = edges
            .iter()
            .map(|&(role, end)| {
                end != node || !loops.iter().any(|&it| self.comparer.graph.is_subrole(it, role))
            })
            .collect();
        for &(position, (_, other)) in implied {
            is_needed[position] =
                is_needed[position] && !self.comparer.is_confirmed(edges[position].1, other);
        }
        for &(position, anchor) in anchors {
            let end = edges[position].1;
            if self.comparer.graph[end].concept.is_none()
                && self.comparer.is_confirmed(end, anchor.1)
            {
                edges[position] = anchor;
            }
        }
        let needed = edges.iter().zip(is_needed).filter(|it| it.1).map(|it| *it.0).collect();
        let weight = edges
            .iter()
            .map(|&(_, end)| {
                self.comparer.graph.labels.classes(self.comparer.graph[end].label).len()
            })
            .sum();
        self.comparer.graph.set_edges(node, edges.into());
        self.comparer.graph[node].needed = Some(needed);
        self.comparer.graph[node].weight = weight;
    }

    /// Finds an earlier node that a node is equivalent to: its one class, or one with the same parts.
    fn find_twin(&mut self, node: NodeId) {
        if self.comparer.graph[node].concept.is_some() || self.comparer.graph[node].is_exotic {
            return;
        } else if let [class] = self.comparer.graph.class_nodes(node)[..]
            && self.comparer.graph.needs(node).is_empty()
            && (self.comparer.graph.tests.is_empty()
                || self.comparer.graph[class].label == self.comparer.graph[node].label)
        {
            self.comparer.graph[node].twin = class;
            return;
        }
        let mut edges = self.comparer.graph.edges(node).to_vec();
        edges.sort_unstable();
        let depth = if let Origin::Product(.., depth) = self.comparer.graph[node].origin {
            depth
        } else {
            None
        };
        let shape = (
            self.comparer.graph[node].label,
            edges.into(),
            self.comparer.graph[node].anchors.clone(),
            depth,
        );
        self.comparer.graph[node].twin = *self.shapes.entry(shape).or_insert(node);
    }
}
