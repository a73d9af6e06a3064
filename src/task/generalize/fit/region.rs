//! The elements that one sequence of roles leads to from the examples.
//!
//! The filler at the end of such a path matters only by which of these elements it has. So a concept
//! is a set of bits, and two concepts with the same bits serve alike.

use std::cmp::Reverse;
use std::rc::Rc;

use fixedbitset::FixedBitSet;
use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use crate::syntax::{ConceptId, RoleId};
use crate::task::generalize::graph::{ModelGraph, NodeId, Origin};
use crate::task::generalize::value_tests::{Scale, Side, Valued, sort_values};

/// A region tries about so many thresholds on each side of one property.
const MAX_THRESHOLDS: usize = 1000;
/// Reading one class, value or edge takes as long as so many operations on words.
const READING: usize = 40;

/// How many examples of each kind lead to a member of a set.
#[derive(Clone, Copy)]
pub(super) struct Reach {
    pub positive: usize,
    pub negative: usize,
}

/// A class, or a test on a value.
pub(super) struct Atom {
    pub concept: ConceptId,
    pub size: usize,
    pub members: FixedBitSet,
    pub reach: Reach,
}

/// The edges by one role from one region to the next.
pub(super) struct Branch {
    pub role: RoleId,
    /// The nodes of the next region.
    ends: Vec<NodeId>,
    /// The positions of the edges' starts, for one end after another.
    starts: Vec<u32>,
    /// Where those of each end begin, and where the last ones stop.
    offsets: Vec<usize>,
    /// How many positive examples have such an edge.
    pub positives: usize,
}

pub(super) struct Region {
    pub nodes: Vec<NodeId>,
    /// For each node, the examples that lead to it. The positive ones have the first positions.
    sources: Vec<FixedBitSet>,
    positives: usize,
    /// The nodes that a positive example leads to.
    pub wanted: FixedBitSet,
    /// The nodes that a negative example leads to.
    pub unwanted: FixedBitSet,
    /// The more specific ones come first.
    pub atoms: Vec<Atom>,
    /// Whether some thresholds were left out.
    pub lacks_atoms: bool,
}

/// The regions that have been read. The first is that of the examples themselves.
pub(super) struct Regions<'a> {
    pub graph: ModelGraph<'a>,
    all: Vec<Rc<Region>>,
    branches: FxHashMap<usize, Rc<[Branch]>>,
    /// The region that each branch of a region leads to.
    next: FxHashMap<(usize, usize), usize>,
    uses_data: bool,
    /// The work so far, in operations on words.
    pub work: usize,
}

impl Branch {
    /// The positions of the nodes that lead to the end at a position.
    pub fn starts(&self, end: usize) -> &[u32] {
        &self.starts[self.offsets[end]..self.offsets[end + 1]]
    }
}

impl Region {
    /// Adds its cost to `work`.
    pub fn reach(&self, members: &FixedBitSet, work: &mut usize) -> Reach {
        let mut reached =
            FixedBitSet::with_capacity(self.sources.first().map_or(0, FixedBitSet::len));
        for member in members.ones() {
            reached.union_with(&self.sources[member]);
            *work += 2 + reached.as_slice().len();
        }
        self.count(&reached)
    }

    fn count(&self, reached: &FixedBitSet) -> Reach {
        Reach {
            positive: reached.count_ones(..self.positives),
            negative: reached.count_ones(self.positives..),
        }
    }

    /// A set of its nodes.
    pub fn set(&self, members: impl IntoIterator<Item = usize>) -> FixedBitSet {
        let mut set = FixedBitSet::with_capacity(self.nodes.len());
        set.extend(members);
        set
    }
}

impl<'a> Regions<'a> {
    /// The first `positives` of the `examples` are positive.
    pub fn new(
        graph: ModelGraph<'a>,
        examples: Vec<NodeId>,
        positives: usize,
        uses_data: bool,
    ) -> Self {
        let itself = |position| {
            let mut set = FixedBitSet::with_capacity(examples.len());
            set.insert(position);
            set
        };
        let sources = (0..examples.len()).map(itself).collect();
        let (all, branches, next) = Default::default();
        let mut regions = Self { graph, all, branches, next, uses_data, work: 0 };
        regions.add(examples, sources, positives);
        regions
    }

    pub fn get(&self, index: usize) -> Rc<Region> {
        self.all[index].clone()
    }

    /// The index of the region that a branch leads to.
    pub fn follow(&mut self, from: usize, position: usize) -> usize {
        if let Some(&known) = self.next.get(&(from, position)) {
            return known;
        }
        let region = self.get(from);
        let branch = &self.branches(from)[position];
        let none = FixedBitSet::with_capacity(region.sources[0].len());
        let mut sources = vec![none; branch.ends.len()];
        for (end, sources) in sources.iter_mut().enumerate() {
            for &start in branch.starts(end) {
                sources.union_with(&region.sources[start as usize]);
            }
        }
        let words = region.sources[0].as_slice().len();
        self.work += branch.starts.len() * words + branch.ends.len() * (words + 4) * READING / 4;
        self.next.insert((from, position), self.all.len());
        self.add(branch.ends.clone(), sources, region.positives)
    }

    fn add(&mut self, nodes: Vec<NodeId>, sources: Vec<FixedBitSet>, positives: usize) -> usize {
        let (wanted, unwanted, atoms) = Default::default();
        let mut region =
            Region { nodes, sources, positives, wanted, unwanted, atoms, lacks_atoms: false };
        let positions = || 0..region.nodes.len();
        let wanted = region
            .set(positions().filter(|&it| region.sources[it].contains_any_in_range(..positives)));
        region.unwanted = region
            .set(positions().filter(|&it| region.sources[it].contains_any_in_range(positives..)));
        region.wanted = wanted;
        self.add_classes(&mut region);
        if self.uses_data {
            self.add_tests(&mut region);
        }
        self.all.push(region.into());
        self.all.len() - 1
    }

    fn add_classes(&mut self, region: &mut Region) {
        let mut members: FxHashMap<ConceptId, Vec<usize>> = FxHashMap::default();
        for (position, &node) in region.nodes.iter().enumerate() {
            for &class in self.graph.labels.classes(self.graph[node].label) {
                members.entry(class).or_default().push(position);
                self.work += READING / 2;
            }
        }
        members.retain(|_, all| all.iter().any(|&it| region.wanted.contains(it)));
        let mut classes: Vec<_> = members.into_iter().collect();
        classes.sort_by(|a, b| self.graph.ontology.terms.compare(a.0, b.0));
        classes.sort_by_cached_key(|&(class, _)| {
            let above = self.graph.class_label(class);
            Reverse(self.graph.labels.classes(above).len())
        });
        for (class, members) in classes {
            self.add_atom(region, class, 1, region.set(members));
        }
    }

    fn add_atom(
        &mut self,
        region: &mut Region,
        concept: ConceptId,
        size: usize,
        members: FixedBitSet,
    ) {
        let reach = region.reach(&members, &mut self.work);
        self.work += READING * (4 + members.as_slice().len() / 4);
        region.atoms.push(Atom { concept, size, members, reach });
    }

    fn add_tests(&mut self, region: &mut Region) {
        let mut holders: FxHashMap<Valued, Vec<usize>> = FxHashMap::default();
        for (position, &node) in region.nodes.iter().enumerate() {
            for value in self.graph.values(node) {
                holders.entry(value).or_default().push(position);
                self.work += 4 * READING;
            }
        }
        self.work += holders.len() * 100 * READING;
        let (scales, truths) = sort_values(&mut self.graph.ontology.terms, holders.keys().copied());
        for (role, literal) in truths {
            let test = self.graph.ontology.terms.some(role, literal);
            self.add_atom(region, test, 2, region.set(holders[&(role, literal)].iter().copied()));
        }
        for scale in scales {
            self.add_thresholds(region, &scale, Side::AtLeast, &holders);
            self.add_thresholds(region, &scale, Side::AtMost, &holders);
        }
    }

    /// A threshold is worth trying if it just takes in a wanted node, and just leaves out an unwanted one.
    fn add_thresholds(
        &mut self,
        region: &mut Region,
        scale: &Scale,
        side: Side,
        holders: &FxHashMap<Valued, Vec<usize>>,
    ) {
        let ranks = scale.ranks(side);
        let holding = |rank: usize| &holders[&(scale.role, scale.literals[rank])];
        let stride = ranks.len().div_ceil(MAX_THRESHOLDS);
        let mut members = region.set([]);
        let mut reached = FixedBitSet::with_capacity(region.sources[0].len());
        let mut found = Vec::new();
        let mut kept_positives = 0;
        for (position, &rank) in ranks.iter().enumerate() {
            for &node in holding(rank) {
                members.insert(node);
                reached.union_with(&region.sources[node]);
            }
            let has_any = |rank: usize, nodes: &FixedBitSet| {
                holding(rank).iter().any(|&it| nodes.contains(it))
            };
            let is_outdone =
                ranks.get(position + 1).is_some_and(|&next| !has_any(next, &region.unwanted));
            if has_any(rank, &region.wanted) && !is_outdone {
                let reach = region.count(&reached);
                let completes =
                    kept_positives < reach.positive && reach.positive == region.positives;
                if position % stride == 0 || completes {
                    kept_positives = reach.positive;
                    found.push((rank, members.clone(), reach));
                } else {
                    region.lacks_atoms = true;
                }
            }
        }
        for (rank, members, reach) in found {
            self.work += READING * (16 + members.as_slice().len() / 4);
            let concept = scale.test(&mut self.graph.ontology.terms, side, rank);
            region.atoms.push(Atom { concept, size: 3, members, reach });
        }
    }

    /// The branches of a region. Of two roles with the same edges, it has the more specific one.
    pub fn branches(&mut self, index: usize) -> Rc<[Branch]> {
        if let Some(known) = self.branches.get(&index) {
            return known.clone();
        }
        let region = self.get(index);
        let mut by_role: IndexMap<RoleId, Vec<(NodeId, u32)>, FxBuildHasher> = IndexMap::default();
        for (start, &node) in (0..).zip(&region.nodes) {
            let known = self.graph.size();
            for &(role, end) in self.graph.edges(node).iter() {
                for &above in self.graph.superroles(role).iter() {
                    by_role.entry(above).or_default().push((end, start));
                    self.work += 2 * READING;
                }
            }
            self.work += (self.graph.size() - known) * 50 * READING;
        }
        by_role.sort_by(|&a, _, &b, _| self.graph.ontology.terms.compare_roles(a, b));
        by_role.sort_by_cached_key(|&role, _| {
            (
                self.graph.ontology.terms.role_name(role).is_none(),
                Reverse(self.graph.superroles(role).len()),
            )
        });
        let mut seen = FxHashSet::default();
        let mut branches = Vec::new();
        for (role, mut edges) in by_role {
            edges.sort_unstable();
            edges.dedup();
            let starts = region.set(edges.iter().map(|edge| edge.1 as usize));
            let positives = region.reach(&starts, &mut self.work).positive;
            if positives > 0 && seen.insert(edges.clone()) {
                let starts = edges.iter().map(|edge| edge.1).collect();
                let mut branch =
                    Branch { role, ends: Vec::new(), starts, offsets: vec![0], positives };
                for group in edges.chunk_by(|a, b| a.0 == b.0) {
                    branch.offsets.push(branch.offsets[branch.ends.len()] + group.len());
                    branch.ends.push(group[0].0);
                }
                branches.push(branch);
            }
        }
        self.branches.entry(index).or_insert(branches.into()).clone()
    }
}

impl ModelGraph<'_> {
    /// The values that a node of the model has for the properties of the vocabulary.
    pub(super) fn values(&mut self, node: NodeId) -> Vec<Valued> {
        let Origin::Model(element, _) = self[node].origin else { return Vec::new() };
        let terms = &self.ontology.terms;
        let mut values = self.model.values(terms, element);
        values.retain(|&(role, _)| {
            terms.role_name(role).is_some_and(|it| self.vocabulary.has_property(terms, it))
        });
        values
    }
}
