//! The product of nodes: what they have in common, in full or down to a depth.

use rustc_hash::FxHashMap;

use super::graph::{Edge, Generalizer, NodeId, Origin};
use crate::base::Result;

/// Two nodes, and the role depth that is left. A node with itself is that node cut off at the depth.
type Pair = (NodeId, NodeId, Option<u32>);

#[derive(Default)]
struct Product {
    nodes: FxHashMap<Pair, NodeId>,
    /// The nodes that have no edges yet.
    frontier: Vec<(Pair, NodeId)>,
}

impl Generalizer<'_> {
    /// The reduced product of one or more nodes. They are multiplied two at a time, so that each
    /// partial product is reduced before the next factor multiplies it.
    pub fn product(&mut self, factors: &[NodeId], depth: Option<u32>) -> Result<NodeId> {
        self.reduce(factors)?;
        let seconds = if factors.len() == 1 { factors } else { &factors[1..] };
        seconds.iter().try_fold(self[factors[0]].twin, |product, &factor| {
            self.multiply(product, self[factor].twin, depth)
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

    fn multiply(&mut self, a: NodeId, b: NodeId, depth: Option<u32>) -> Result<NodeId> {
        let mut product = Product::default();
        self.ask(a, b);
        self.ask(b, a);
        self.derive()?;
        let root = self.pair(&mut product, a, b, depth);
        while !product.frontier.is_empty() {
            let wave = std::mem::take(&mut product.frontier);
            let growing = || wave.iter().map(|(pair, _)| pair);
            self.reduce(&growing().flat_map(|&(a, b, _)| [a, b]).collect::<Vec<_>>())?;
            for &(a, b, depth) in growing().filter(|(a, b, _)| a != b) {
                let (left, right) = (self.within(a, depth), self.within(b, depth));
                self.budget.spend(left.len() * right.len() / 64)?;
                for (&(r, x), &(s, y)) in
                    left.iter().flat_map(|it| right.iter().map(move |other| (it, other)))
                {
                    if !self.common_roles(r, s).is_empty() {
                        self.ask(x, y);
                        self.ask(y, x);
                    }
                }
            }
            self.derive()?;
            wave.into_iter().try_for_each(|(pair, node)| self.expand(&mut product, pair, node))?;
        }
        self.reduce(&[root])?;
        Ok(self[root].twin)
    }

    /// The edges of a node that fit in the depth.
    fn within(&mut self, node: NodeId, depth: Option<u32>) -> Vec<Edge> {
        self.edges(node)
            .iter()
            .copied()
            .filter(|&(role, _)| depth.is_none_or(|depth| self.cost(role) <= depth))
            .collect()
    }

    /// The node for a pair whose two simulations have been asked about.
    fn pair(&mut self, product: &mut Product, a: NodeId, b: NodeId, depth: Option<u32>) -> NodeId {
        // If one is the more general, it is all that they have in common.
        let (a, b) = match (self.is_simulated(a, b), self.is_simulated(b, a)) {
            (true, true) if self[b].concept.is_some() && self[a].concept.is_none() => (b, b),
            (true, _) => (a, a),
            (false, true) => (b, b),
            (false, false) => (a, b),
        };
        if a == b && depth.is_none_or(|depth| self[a].concept.is_some_and(|(_, own)| own <= depth))
        {
            return a;
        }
        *product.nodes.entry((a, b, depth)).or_insert_with(|| {
            let label = self.labels.common(self[a].label, self[b].label);
            let node = self.add(Origin::Product(a, b), label);
            self[node].is_exotic = depth.is_none() && (self[a].is_exotic || self[b].is_exotic);
            product.frontier.push(((a, b, depth), node));
            node
        })
    }

    fn expand(&mut self, product: &mut Product, (a, b, depth): Pair, node: NodeId) -> Result<()> {
        let (left, right) = (self.within(a, depth), self.within(b, depth));
        // An edge that the other node matches is common as it is, and says more than any pair with it.
        let mut split = |edges: &[Edge], others: &[Edge]| -> (Vec<Edge>, Vec<Edge>) {
            edges
                .iter()
                .partition(|&&edge| a == b || others.iter().any(|&other| self.matches(edge, other)))
        };
        let ((shared_left, left), (shared_right, right)) =
            (split(&left, &right), split(&right, &left));
        let mut pairs: Vec<_> = shared_left
            .into_iter()
            .chain(shared_right)
            .map(|(role, end)| (role, end, end))
            .collect();
        for (&(r, x), &(s, y)) in
            left.iter().flat_map(|it| right.iter().map(move |other| (it, other)))
        {
            pairs.extend(self.common_roles(r, s).iter().map(|&role| (role, x, y)));
            if pairs.len() > self.budget.remaining() {
                break;
            }
        }
        self.budget.spend(1 + pairs.len())?;
        let edges = pairs
            .into_iter()
            .map(|(role, x, y)| {
                (role, self.pair(product, x, y, depth.map(|it| it - self.cost(role))))
            })
            .collect();
        self.set_edges(node, edges);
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
