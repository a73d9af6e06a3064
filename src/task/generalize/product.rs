//! The product of nodes: what they have in common, in full or down to a depth.

use indexmap::{IndexMap, IndexSet};
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::compare::Comparer;
use super::graph::{Edge, EdgePair, NodeId, Origin};
use super::reduce::{Reducer, Shapes};
use super::shallow::{ShallowMultiplier, ShallowNodes};
use crate::base::Result;
use crate::syntax::RoleId;

/// Two nodes, and the role depth that is left. A node with itself is that node cut off at the depth.
pub(super) type Pair = (NodeId, NodeId, Option<u32>);

/// An exact product with more nodes than this is first searched for an uncovered cycle.
const EAGER_NODES: usize = 300;

/// How many edges cost as much of the budget as one node.
const PAIRS_PER_STEP: usize = 8;

/// How many edges and comparisons wait for one derivation.
const WAITING: usize = 1 << 18;

/// A wave is given up if, after this part of the budget, it is on course to need so many times what
/// was left. The margin is wide, as later pairs share more and more with the earlier ones.
const SAMPLE: usize = 8;
const HOPELESS: u128 = 4;

#[derive(Default)]
pub(super) struct Product {
    /// The pairs without a depth. They may stay unfinished, so no other product can use them.
    exact: FxHashMap<Pair, NodeId>,
    /// The nodes that have no edges yet.
    frontier: IndexMap<NodeId, Pair, FxBuildHasher>,
    /// The nodes that it has made, finished or not.
    own: FxHashSet<NodeId>,
}

/// The edges of a pair's two nodes.
struct Sides {
    edges: Vec<Edge>,
    /// Where the second node's start.
    middle: usize,
    /// The edges whose roles meet, and of which the second ends in all the first's classes.
    comparable: Vec<EdgePair>,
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

/// How many facts of earlier questions' simulations are kept for later ones.
const KEPT_FACTS: usize = 16 << 20;

/// Multiplies nodes, and keeps the products from one question to the next.
pub(super) struct Multiplier<'a> {
    pub comparer: Comparer<'a>,
    shapes: Shapes,
    /// The pairs with a depth that have been multiplied.
    bounded: FxHashMap<Pair, NodeId>,
    shallow: ShallowNodes,
}

impl<'a> Multiplier<'a> {
    pub fn new(comparer: Comparer<'a>) -> Self {
        Self {
            comparer,
            shapes: Shapes::default(),
            bounded: FxHashMap::default(),
            shallow: ShallowNodes::default(),
        }
    }

    /// Whether so much has been kept that it is better to start again.
    pub fn is_crowded(&self) -> bool {
        self.comparer.fact_count() > KEPT_FACTS
            || self.comparer.graph.size() + self.bounded.len() > KEPT_FACTS / 8
    }

    /// Drops all nodes, as is also needed after an error.
    pub fn clear(&mut self) -> Result<()> {
        self.shapes = Shapes::default();
        self.bounded = FxHashMap::default();
        self.shallow = ShallowNodes::default();
        self.comparer.clear()
    }

    pub(super) fn reduce(&mut self, roots: &[NodeId]) -> Result<()> {
        Reducer { comparer: &mut self.comparer, shapes: &mut self.shapes }.reduce(roots)
    }

    fn shallow(&mut self) -> ShallowMultiplier<'_, 'a> {
        let Comparer { graph, budget, .. } = &mut self.comparer;
        ShallowMultiplier { graph, budget, known: &mut self.shallow }
    }

    /// The reduced product of one or more nodes. They are multiplied two at a time, so that each
    /// partial product is reduced before the next factor multiplies it.
    pub fn product(&mut self, factors: &[NodeId], depth: Option<u32>) -> Result<NodeId> {
        self.reduce(factors)?;
        let seconds = if factors.len() == 1 { factors } else { &factors[1..] };
        seconds.iter().enumerate().try_fold(
            self.comparer.graph[factors[0]].twin,
            |product, (index, &factor)| {
                self.multiply(
                    product,
                    self.comparer.graph[factor].twin,
                    depth,
                    depth.is_none() && index + 1 == seconds.len(),
                )
            },
        )
    }

    /// The same, with all its nodes. It leaves out the remaining factors once the product `is_enough`.
    pub fn whole_product(
        &mut self,
        factors: &[NodeId],
        depth: Option<u32>,
        mut is_enough: impl FnMut(&mut Comparer<'a>, NodeId) -> Result<bool>,
    ) -> Result<NodeId> {
        let mut product = factors[0];
        for (count, &factor) in (1_usize..).zip(factors) {
            self.reduce(&[factor])?;
            let [a, b] = [product, factor].map(|it| self.comparer.graph[it].twin);
            product = self.multiply(a, b, depth, false)?;
            if count.is_power_of_two() && is_enough(&mut self.comparer, product)? {
                break;
            }
        }
        Ok(product)
    }

    /// Reduces many nodes together, which is far faster than one by one.
    pub fn prepare(&mut self, nodes: &[NodeId]) -> Result<()> {
        let budget = self.comparer.budget.clone();
        self.comparer.budget.limit = budget.limit.saturating_mul(nodes.len().max(1));
        let outcome = self.reduce(nodes);
        self.comparer.budget = budget;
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
        self.comparer.ask(a, b)?;
        self.comparer.ask(b, a)?;
        self.comparer.derive()?;
        let root = self.pair(&mut product, a, b, depth)?;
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
        Ok(self.comparer.graph[root].twin)
    }

    /// Gives one node its edges, unless it has them.
    pub(super) fn expand_now(&mut self, product: &mut Product, node: NodeId) -> Result<()> {
        product
            .frontier
            .swap_remove_entry(&node)
            .map_or(Ok(()), |entry| self.grow(product, &[entry]))
    }

    /// Gives nodes their edges, with few derivations for all the simulations that this takes.
    fn grow(&mut self, product: &mut Product, wave: &[(NodeId, Pair)]) -> Result<()> {
        self.reduce(&wave.iter().flat_map(|&(_, (a, b, _))| [a, b]).collect::<Vec<_>>())?;
        let mut size_of = |&(_, (a, b, depth)): &(NodeId, Pair)| {
            let [left, right] = [a, b].map(|it| self.within(it, depth).len() as u128);
            1 + if a == b { left } else { left * right }
        };
        let sizes: Vec<u128> = wave.iter().map(&mut size_of).collect();
        let mut rest = wave;
        let start = self.comparer.budget.clone();
        let whole = sizes.iter().sum::<u128>();
        let mut done = 0;
        while !rest.is_empty() {
            let mut waiting = Vec::new();
            let mut size = 0;
            while let Some(&(node, pair)) = rest.first().filter(|_| size < WAITING) {
                let sides = self.sides(pair)?;
                size += sides.edges.len() + sides.comparable.len();
                waiting.push((node, pair, sides));
                done += sizes[wave.len() - rest.len()];
                rest = &rest[1..];
            }
            self.comparer.derive()?;
            for (node, pair, sides) in waiting {
                self.expand(product, node, pair, &sides)?;
            }
            let spent = self.comparer.budget.spent - start.spent;
            if spent > start.limit / SAMPLE
                && spent as u128 * whole / done > HOPELESS * start.remaining() as u128
            {
                return Err(self.comparer.budget.refusal());
            }
        }
        Ok(())
    }

    /// The edges of a node that fit in the depth.
    fn within(&mut self, node: NodeId, depth: Option<u32>) -> Vec<Edge> {
        let fits =
            |this: &Self, role| depth.is_none_or(|depth| this.comparer.graph.cost(role) <= depth);
        self.comparer
            .graph
            .edges(node)
            .iter()
            .copied()
            .filter(|&(role, _)| fits(self, role))
            .collect()
    }

    /// Asks about the ends of the comparable edges.
    fn sides(&mut self, (a, b, depth): Pair) -> Result<Sides> {
        let mut edges = self.within(a, depth);
        let middle = edges.len();
        let mut comparable = Vec::new();
        if a != b {
            edges.extend(self.within(b, depth));
            comparable = self
                .comparer
                .covering(&edges, &edges, |it, r, s| !it.common_roles(r, s).is_empty())?;
            comparable.retain(|(i, j)| i != j);
            for &(i, j) in &comparable {
                self.comparer.pose(edges[i as usize].1, edges[j as usize].1)?;
            }
        }
        Ok(Sides { edges, middle, comparable })
    }

    /// The node for a pair whose two simulations have been asked about.
    fn pair(
        &mut self,
        product: &mut Product,
        a: NodeId,
        b: NodeId,
        depth: Option<u32>,
    ) -> Result<NodeId> {
        // If one is the more general, it is all that they have in common.
        let (a, b) = match (self.comparer.is_simulated(a, b), self.comparer.is_simulated(b, a)) {
            (true, true)
                if self.comparer.graph[b].concept.is_some()
                    && self.comparer.graph[a].concept.is_none() =>
            {
                (b, b)
            }
            (true, _) => (a, a),
            (false, true) => (b, b),
            (false, false) => (a, b),
        };
        if a == b
            && depth.is_none_or(|depth| {
                self.comparer.graph[a].concept.is_some_and(|(_, own)| own <= depth)
            })
        {
            return Ok(a);
        }
        let key = (a.min(b), a.max(b), depth);
        if let Some(&node) = if depth.is_some() { &self.bounded } else { &product.exact }.get(&key)
        {
            return Ok(node);
        }
        self.comparer.budget.spend(1)?;
        let label = self
            .comparer
            .graph
            .labels
            .common(self.comparer.graph[a].label, self.comparer.graph[b].label);
        // With probabilities, a node of depth 0 still has the edges to its worlds.
        let node = match depth.filter(|_| !self.comparer.graph.has_worlds()) {
            Some(0) => self.shallow().leaf(label, [a, b]),
            Some(1) => self.shallow().multiply(label, a, b)?,
            _ => {
                let node = self.comparer.graph.add(Origin::Product(a, b, depth), label);
                self.comparer.graph[node].is_exotic = depth.is_none()
                    && (self.comparer.graph[a].is_exotic || self.comparer.graph[b].is_exotic);
                product.frontier.insert(node, (a, b, depth));
                product.own.insert(node);
                node
            }
        };
        if depth.is_some() { &mut self.bounded } else { &mut product.exact }.insert(key, node);
        Ok(node)
    }

    /// The pairs of ends that the two sides lead to by a common role. A pair is left out if one of its
    /// ends is simulated by the end of another edge, whose pairs then say at least as much.
    fn pairings(&mut self, sides: &Sides) -> Vec<(RoleId, NodeId, NodeId)> {
        let Sides { edges, middle, comparable } = sides;
        let mut pairs = Vec::new();
        // `outdone[i]` lists the roles for which another edge makes edge i redundant.
        let mut outdone: Vec<Vec<RoleId>> = vec![Vec::new(); edges.len()];
        for (i, j) in comparable.iter().map(|&(i, j)| (i as usize, j as usize)) {
            let (r, x) = edges[i];
            let (s, y) = edges[j];
            let is_across = (i < *middle) != (j < *middle);
            if self.comparer.is_confirmed(x, y)
                && (is_across || j < i || !self.comparer.is_simulated(y, x))
            {
                let roles = self.comparer.graph.common_roles(r, s);
                pairs.extend(roles.iter().filter(|_| is_across).map(|&role| (role, x, x)));
                outdone[i].extend(roles.iter());
            }
        }
        let mut open = |i: usize| {
            let mut roles = self.comparer.graph.superroles(edges[i].0).to_vec();
            roles.retain(|&role| {
                !outdone[i].iter().any(|&below| self.comparer.graph.is_subrole(below, role))
            });
            (!roles.is_empty()).then_some((edges[i], roles))
        };
        let lefts: Vec<_> = (0..*middle).filter_map(&mut open).collect();
        let rights: Vec<_> = (*middle..edges.len()).filter_map(&mut open).collect();
        let partners = self.comparer.graph.partners(&lefts, &rights);
        let everyone: Vec<usize> = (0..rights.len()).collect();
        for (position, ((r, x), left_roles)) in lefts.iter().enumerate() {
            let others = partners.as_ref().map_or(&everyone, |all| &all[position]);
            for ((s, y), right_roles) in others.iter().map(|&it| &rights[it]) {
                let is_open =
                    |role: &&RoleId| left_roles.contains(role) && right_roles.contains(role);
                pairs.extend(
                    self.comparer
                        .graph
                        .common_roles(*r, *s)
                        .iter()
                        .filter(is_open)
                        .map(|&role| (role, *x, *y)),
                );
            }
            if pairs.len() / PAIRS_PER_STEP > self.comparer.budget.remaining() {
                break;
            }
        }
        pairs
    }

    fn expand(
        &mut self,
        product: &mut Product,
        node: NodeId,
        (a, b, depth): Pair,
        sides: &Sides,
    ) -> Result<()> {
        let pairs = match a == b {
            true => sides.edges.iter().map(|&(role, end)| (role, end, end)).collect(),
            false => self.pairings(sides),
        };
        self.comparer.budget.spend(1 + pairs.len() / PAIRS_PER_STEP)?;
        let mut edges: IndexSet<Edge, FxBuildHasher> = IndexSet::default();
        for (role, x, y) in pairs {
            edges.insert((
                role,
                self.pair(product, x, y, depth.map(|it| it - self.comparer.graph.cost(role)))?,
            ));
        }
        self.comparer.graph.set_edges(node, edges.into_iter().collect());
        if depth.is_none() {
            self.comparer.graph[node].anchors = self.common_anchors(a, b).into();
        }
        Ok(())
    }

    /// The edges that both nodes have to one TBox node.
    fn common_anchors(&mut self, a: NodeId, b: NodeId) -> Vec<Edge> {
        let mut right = self.comparer.graph[b].anchors.to_vec();
        let mut common = Vec::new();
        right.sort_by_key(|&(_, end)| end);
        for &(r, end) in self.comparer.graph[a].anchors.clone().iter() {
            let same = right[right.partition_point(|it| it.1 < end)..].iter();
            for &(s, _) in same.take_while(|it| it.1 == end) {
                common
                    .extend(self.comparer.graph.common_roles(r, s).iter().map(|&role| (role, end)));
            }
        }
        common
    }
}
