//! Reads the answer off a reduced node: its concept, or the uncovered cycle that prevents one.

use indexmap::IndexSet;
use rustc_hash::{FxHashMap, FxHashSet};

use super::graph::{ModelGraph, NodeId, Origin};
use crate::base::grow_stack;
use crate::syntax::{ConceptId, RoleId};

/// The part of the graph behind an answer, for showing. The first node is the start.
#[derive(Debug, Clone, Default)]
pub(crate) struct Sketch {
    pub nodes: Vec<SketchNode>,
    /// The steps of the uncovered cycle, if there is one: from which node, and by which role.
    pub cycle: Vec<(usize, RoleId)>,
    /// Whether nodes were left out.
    pub is_cut: bool,
}

impl Sketch {
    /// Each step of the cycle: the index of its start, its role and the index of its end.
    pub fn cycle_steps(&self) -> impl Iterator<Item = (usize, RoleId, usize)> {
        let ends = self.cycle.iter().cycle().skip(1);
        self.cycle.iter().zip(ends).map(|(&(from, role), &(to, _))| (from, role, to))
    }
}

#[derive(Debug, Clone)]
pub(crate) struct SketchNode {
    /// The contexts or individuals that it is the product of.
    pub factors: Vec<ConceptId>,
    pub classes: Vec<ConceptId>,
    pub is_covered: bool,
    pub edges: Vec<(RoleId, usize)>,
}

/// A larger drawing is of no use to anyone.
const SKETCH_NODES: usize = 200;

/// What is known of the nodes that lead to no uncovered cycle: the role depth that each needs.
pub(super) type Depths = FxHashMap<NodeId, Option<u32>>;

impl ModelGraph<'_> {
    /// The role depth of a node's concept, or `None` if it leads to an uncovered cycle. `known`
    /// keeps the work for the next call.
    pub fn depth(&mut self, node: NodeId, known: &mut Depths) -> Option<u32> {
        if let Some((_, depth)) = self[node].concept {
            return Some(depth);
        } else if let Some(&depth) = known.get(&node) {
            return depth;
        }
        // A node that is met again while it is open lies on a cycle, as do all that lead to it.
        known.insert(node, None);
        let edges = self.needs(node);
        let depth = grow_stack(|| {
            edges.iter().try_fold(0, |most, &(role, end)| {
                Some(most.max(self.depth(end, known)? + self.cost(role)))
            })
        });
        known.insert(node, depth);
        depth
    }

    /// A path from a node without a depth into an uncovered cycle, and where on it the cycle starts.
    fn lasso(&mut self, mut node: NodeId, known: &mut Depths) -> (Vec<(NodeId, RoleId)>, usize) {
        let mut path = Vec::new();
        let mut positions = FxHashMap::default();
        while let Some(&(role, end)) =
            self.needs(node).iter().find(|&&(_, end)| self.depth(end, known).is_none())
        {
            positions.insert(node, path.len());
            path.push((node, role));
            if let Some(&start) = positions.get(&end) {
                return (path, start);
            }
            node = end;
        }
        (Vec::new(), 0)
    }

    /// Whether nominals or Self touch the way into the cycle, so that a concept might exist after all.
    pub fn is_unsure(&mut self, node: NodeId, known: &mut Depths) -> bool {
        self.lasso(node, known).0.iter().any(|&(node, _)| self[node].is_exotic)
    }

    /// The concept of a node that has a depth.
    pub fn concept(&mut self, node: NodeId) -> ConceptId {
        self.concept_of(node, self[node].concept.map(|it| it.0), &mut FxHashMap::default())
    }

    /// With `written`, the node is a TBox node or lies within one, and its edges are those of that
    /// concept. Its classes are added all the same, for simplification to prefer.
    fn concept_of(
        &mut self,
        node: NodeId,
        written: Option<ConceptId>,
        done: &mut FxHashMap<(NodeId, Option<ConceptId>), ConceptId>,
    ) -> ConceptId {
        if let Some(&concept) = done.get(&(node, written)) {
            return concept;
        }
        let mut conjuncts = self.lowest(self[node].label).to_vec();
        let mut edges: Vec<(RoleId, NodeId, Option<ConceptId>)> = Vec::new();
        match written {
            None => edges.extend(
                self.needs(node)
                    .iter()
                    .map(|&(role, end)| (role, end, self[end].concept.map(|it| it.0))),
            ),
            Some(written) => {
                self.edges(node);
                for conjunct in self.ontology.terms.conjuncts(written) {
                    let Some((role, filler)) = self.as_edge(conjunct) else { continue };
                    let is_its_end = |end: NodeId| {
                        self[end].concept.is_some_and(|(concept, _)| concept == filler)
                    };
                    match self[node].anchors.iter().find(|&&(_, end)| is_its_end(end)) {
                        Some(&(_, end)) => edges.push((role, end, Some(filler))),
                        None => conjuncts.push(conjunct),
                    }
                }
            }
        }
        for (role, end, written) in edges {
            let filler = grow_stack(|| self.concept_of(end, written, done));
            conjuncts.push(self.edge_concept(role, filler));
        }
        let concept = self.ontology.terms.and(conjuncts);
        done.insert((node, written), concept);
        concept
    }

    /// The named classes nearest above a node, with their equivalents.
    pub fn nearest_classes(&mut self, node: NodeId) -> Vec<ConceptId> {
        let label = self[node].label;
        let lowest = self.lowest(self[node].label);
        let mut classes = self.labels.classes(label).to_vec();
        classes.retain(|&class| {
            let above = self.class_label(class);
            lowest.iter().any(|&it| self.labels.has(above, it))
        });
        classes.sort_by_key(|&class| self.ontology.terms.iri(class));
        classes
    }

    pub fn sketch(&mut self, root: NodeId, known: &mut Depths) -> Sketch {
        let (path, start) = self.lasso(root, known);
        let mut shown: IndexSet<NodeId> =
            [root].into_iter().chain(path.iter().map(|step| step.0)).collect();
        let mut sketch = Sketch {
            cycle: path
                .iter()
                .enumerate()
                .skip(start)
                .map(|(index, step)| (index, step.1))
                .collect(),
            ..Sketch::default()
        };
        while let Some(&node) = shown.get_index(sketch.nodes.len()) {
            let is_covered = self[node].concept.is_some();
            let mut edges = Vec::new();
            for &(role, end) in self.needs(node).iter().filter(|_| !is_covered) {
                if shown.len() < SKETCH_NODES || shown.contains(&end) {
                    edges.push((role, shown.insert_full(end).0));
                } else {
                    sketch.is_cut = true;
                }
            }
            sketch.nodes.push(SketchNode {
                factors: self.factors(node),
                classes: self.lowest(self[node].label).to_vec(),
                is_covered,
                edges,
            });
        }
        sketch
    }

    fn factors(&self, node: NodeId) -> Vec<ConceptId> {
        let mut factors = Vec::new();
        let mut todo = vec![node];
        let mut seen = FxHashSet::default();
        while let Some(node) = todo.pop() {
            match self[node].origin {
                _ if !seen.insert(node) => {}
                Origin::Model(element, _) => {
                    factors.push(self[node].concept.map_or(element.context, |it| it.0))
                }
                Origin::Product(a, b, _) => todo.extend([b, a]),
                Origin::Pattern => {}
            }
        }
        factors
    }
}
