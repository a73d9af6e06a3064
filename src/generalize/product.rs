//! The product of nodes: what they have in common, in full or down to a depth.

use indexmap::{IndexMap, IndexSet};
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::graph::{Edge, Generalizer, NodeId, Origin};
use super::labels::Label;
use super::reduce::COMPARISONS_PER_STEP;
use crate::base::Result;
use crate::syntax::RoleId;

/// Two nodes, and the role depth that is left. A node with itself is that node cut off at the depth.
type Pair = (NodeId, NodeId, Option<u32>);

/// An exact product with more nodes than this is first searched for an uncovered cycle.
const EAGER_NODES: usize = 300;

/// How many edges cost as much of the budget as one node.
const PAIRS_PER_STEP: usize = 8;

#[derive(Default)]
pub(super) struct Product {
    nodes: FxHashMap<Pair, NodeId>,
    /// The nodes that have no edges yet.
    frontier: IndexMap<NodeId, Pair, FxBuildHasher>,
    own: FxHashSet<NodeId>,
    /// The nodes that are nothing but their classes.
    leaves: FxHashMap<Label, NodeId>,
}

impl Product {
    /// Whether a node that the product has an edge to is one of its own pairs.
    pub fn has(&self, node: NodeId) -> bool {
        self.own.contains(&node)
    }

    /// Whether a node has no edges yet.
    pub fn is_pending(&self, node: NodeId) -> bool {
        self.frontier.contains_key(&node)
    }
}

impl Generalizer<'_> {
    /// The reduced product of one or more nodes. They are multiplied two at a time, so that each
    /// partial product is reduced before the next factor multiplies it.
    pub fn product(&mut self, factors: &[NodeId], depth: Option<u32>) -> Result<NodeId> {
        self.reduce(factors)?;
        let seconds = if factors.len() == 1 { factors } else { &factors[1..] };
        seconds.iter().enumerate().try_fold(self[factors[0]].twin, |product, (index, &factor)| {
            self.multiply(
                product,
                self[factor].twin,
                depth,
                depth.is_none() && index + 1 == seconds.len(),
            )
        })
    }

    /// Reduces many nodes together, which is far faster than one by one.
    pub fn prepare(&mut self, nodes: &[NodeId]) -> Result<()> {
        let budget = self.budget;
        self.budget.limit = budget.limit.saturating_mul(nodes.len().max(1));
        let outcome = self.reduce(nodes);
        self.budget = budget;
        outcome
    }

    /// With `may_stop`, the product is left unfinished if it shows an uncovered cycle.
    pub(super) fn multiply(
        &mut self,
        a: NodeId,
        b: NodeId,
        depth: Option<u32>,
        mut may_stop: bool,
    ) -> Result<NodeId> {
        let mut product = Product::default();
        self.ask(a, b);
        self.ask(b, a);
        self.derive()?;
        let root = self.pair(&mut product, a, b, depth);
        while !product.frontier.is_empty() {
            if product.own.len() > EAGER_NODES
                && std::mem::take(&mut may_stop)
                && self.find_cycle(&mut product, root)?
            {
                return Ok(root);
            }
            let wave: Vec<_> = product.frontier.drain(..).collect();
            self.grow(&mut product, &wave)?;
        }
        self.reduce(&[root])?;
        Ok(self[root].twin)
    }

    /// Gives one node its edges, unless it has them.
    pub(super) fn expand_now(&mut self, product: &mut Product, node: NodeId) -> Result<()> {
        product
            .frontier
            .swap_remove_entry(&node)
            .map_or(Ok(()), |entry| self.grow(product, &[entry]))
    }

    /// Gives nodes their edges, with one derivation for all the simulations that this takes.
    fn grow(&mut self, product: &mut Product, wave: &[(NodeId, Pair)]) -> Result<()> {
        self.reduce(&wave.iter().flat_map(|&(_, (a, b, _))| [a, b]).collect::<Vec<_>>())?;
        for &(_, (a, b, depth)) in wave.iter().filter(|(_, (a, b, _))| a != b) {
            let edges = [self.within(a, depth), self.within(b, depth)].concat();
            self.budget.spend(edges.len().pow(2) / COMPARISONS_PER_STEP)?;
            if !self.is_bare(depth.map(|it| it.saturating_sub(1))) {
                self.comparable(&edges)
                    .into_iter()
                    .for_each(|(i, j)| self.ask(edges[i].1, edges[j].1));
            }
        }
        self.derive()?;
        wave.iter().try_for_each(|&(node, pair)| self.expand(product, pair, node))
    }

    /// The edges of a node that fit in the depth.
    fn within(&mut self, node: NodeId, depth: Option<u32>) -> Vec<Edge> {
        self.edges(node)
            .iter()
            .copied()
            .filter(|&(role, _)| depth.is_none_or(|depth| self.cost(role) <= depth))
            .collect()
    }

    /// The places of the edges whose roles meet, and of which the second ends in all the first's classes.
    fn comparable(&mut self, edges: &[Edge]) -> Vec<(usize, usize)> {
        let mut pairs = Vec::new();
        for (i, &(r, x)) in edges.iter().enumerate() {
            for (j, &(s, y)) in edges.iter().enumerate() {
                if i != j && self.has_classes_of(y, x) && !self.common_roles(r, s).is_empty() {
                    pairs.push((i, j));
                }
            }
        }
        pairs
    }

    /// The node for a pair whose two simulations have been asked about.
    fn pair(&mut self, product: &mut Product, a: NodeId, b: NodeId, depth: Option<u32>) -> NodeId {
        // If one is the more general, it is all that they have in common.
        let (a, b) = match (self.is_within(a, b, depth), self.is_within(b, a, depth)) {
            (true, true) if self[b].concept.is_some() && self[a].concept.is_none() => (b, b),
            (true, _) => (a, a),
            (false, true) => (b, b),
            (false, false) => (a, b),
        };
        if a == b && depth.is_none_or(|depth| self[a].concept.is_some_and(|(_, own)| own <= depth))
        {
            return a;
        }
        let label = self.labels.common(self[a].label, self[b].label);
        if self.is_bare(depth) {
            return *product
                .leaves
                .entry(label)
                .or_insert_with(|| self.add(Origin::Product(a, b), label));
        }
        *product.nodes.entry((a, b, depth)).or_insert_with(|| {
            let node = self.add(Origin::Product(a, b), label);
            self[node].is_exotic = depth.is_none() && (self[a].is_exotic || self[b].is_exotic);
            product.frontier.insert(node, (a, b, depth));
            product.own.insert(node);
            node
        })
    }

    /// Whether `general` ≲ `specific`; or only as far as their classes go, if that is all that is left.
    fn is_within(&mut self, general: NodeId, specific: NodeId, depth: Option<u32>) -> bool {
        if self.is_bare(depth) {
            self.has_classes_of(specific, general)
        } else {
            self.is_simulated(general, specific)
        }
    }

    /// The pairs of ends that two lists of edges lead to by a common role, but for those that
    /// another pair outdoes on the strength of one end alone.
    fn pairings(
        &mut self,
        left: &[Edge],
        right: &[Edge],
        depth: Option<u32>,
    ) -> Vec<(RoleId, NodeId, NodeId)> {
        let (edges, inner) = ([left, right].concat(), depth.map(|it| it.saturating_sub(1)));
        let mut pairs = Vec::new();
        // For each edge, the roles from which on up another edge will do in its place.
        let mut outdone: Vec<Vec<RoleId>> = vec![Vec::new(); edges.len()];
        for (i, j) in self.comparable(&edges) {
            let ((r, x), (s, y)) = (edges[i], edges[j]);
            let is_across = (i < left.len()) != (j < left.len());
            if self.is_within(x, y, inner) && (is_across || j < i || !self.is_within(y, x, inner)) {
                let roles = self.common_roles(r, s);
                pairs.extend(roles.iter().filter(|_| is_across).map(|&role| (role, x, x)));
                outdone[i].extend(roles.iter());
            }
        }
        let mut open = |i: usize| {
            let mut roles = self.superroles(edges[i].0).to_vec();
            roles.retain(|&role| !outdone[i].iter().any(|&below| self.is_subrole(below, role)));
            (!roles.is_empty()).then_some((edges[i], roles))
        };
        let lefts: Vec<_> = (0..left.len()).filter_map(&mut open).collect();
        let rights: Vec<_> = (left.len()..edges.len()).filter_map(&mut open).collect();
        for ((r, x), left_roles) in &lefts {
            for ((s, y), right_roles) in &rights {
                let is_open =
                    |role: &&RoleId| left_roles.contains(role) && right_roles.contains(role);
                pairs.extend(
                    self.common_roles(*r, *s).iter().filter(is_open).map(|&role| (role, *x, *y)),
                );
            }
            if pairs.len() / PAIRS_PER_STEP > self.budget.remaining() {
                break;
            }
        }
        pairs
    }

    fn expand(&mut self, product: &mut Product, (a, b, depth): Pair, node: NodeId) -> Result<()> {
        let (left, right) = (self.within(a, depth), self.within(b, depth));
        let pairs = match a == b {
            true => left.iter().map(|&(role, end)| (role, end, end)).collect(),
            false => self.pairings(&left, &right, depth),
        };
        self.budget.spend(1 + pairs.len() / PAIRS_PER_STEP)?;
        let before = self.nodes.len();
        let edges: IndexSet<Edge, FxBuildHasher> = pairs
            .into_iter()
            .map(|(role, x, y)| {
                (role, self.pair(product, x, y, depth.map(|it| it - self.cost(role))))
            })
            .collect();
        self.budget.spend(self.nodes.len() - before)?;
        self.set_edges(node, edges.into_iter().collect());
        if depth.is_none() {
            let (left, right) = (self[a].anchors.clone(), self[b].anchors.clone());
            let common = left.iter().flat_map(|it| {
                right.iter().filter(|other| other.1 == it.1).map(move |other| (it.0, other.0, it.1))
            });
            self[node].anchors = common
                .flat_map(|(r, s, end)| {
                    self.common_roles(r, s).iter().map(|&role| (role, end)).collect::<Vec<_>>()
                })
                .collect();
        }
        Ok(())
    }
}
