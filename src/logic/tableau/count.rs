//! Gives a node the successors that it demands, and keeps its neighbours within its bounds.

use super::derived::Restriction;
use super::graph::{Choice, Event, Tableau};
use super::node::{Edge, NodeId, Tag};
use super::reasons::Reason;

/// No demand gets more successors than this. A graph that lacks some is not known to be a model.
const MOST_SUCCESSORS: u32 = 1000;

impl Tableau<'_> {
    /// The edges that a restriction counts at a node. Several may lead to one neighbour.
    pub fn matching(&self, node: NodeId, restriction: Restriction) -> impl Iterator<Item = &Edge> {
        self[node].edges.iter().filter(move |edge| {
            self.clauses.role(edge.role).is_below(restriction.role)
                && !self[edge.to].is_gone()
                && self[edge.to].has(restriction.filler)
        })
    }

    /// One edge for each neighbour that a restriction counts, oldest first.
    pub fn counted(&self, node: NodeId, restriction: Restriction) -> Vec<Edge> {
        let mut edges: Vec<Edge> = self.matching(node, restriction).copied().collect();
        edges.sort_by_key(|edge| edge.to);
        edges.dedup_by_key(|edge| edge.to);
        edges
    }

    /// Whether a neighbour of a root lies in another tree, where it may stand for many elements or for none.
    fn is_foreign(&self, node: NodeId, neighbour: NodeId) -> bool {
        self[node].is_root() && self[neighbour].state.parent.is_some_and(|parent| parent != node)
    }

    /// How many more neighbours a demand needs, if `ignored` is not one.
    pub fn shortfall(&self, node: NodeId, demand: Restriction, ignored: Option<NodeId>) -> u32 {
        let serves = |edge: &Edge| Some(edge.to) != ignored && !self.is_foreign(node, edge.to);
        if demand.count == 1 {
            return u32::from(!self.matching(node, demand).any(serves));
        }
        let Some(&(_, group)) = self[node].groups.iter().rfind(|it| it.0 == demand.name) else {
            return demand.count;
        };
        let is_tagged = |edge: &&Edge| self[edge.to].tags.iter().any(|tag| tag.group == group);
        let count =
            self.counted(node, demand).iter().filter(is_tagged).filter(|edge| serves(edge)).count();
        demand.count.min(MOST_SUCCESSORS).saturating_sub(count as u32)
    }

    /// Returns whether it has made any.
    pub fn make_successors(&mut self, node: NodeId) -> bool {
        let before = self.node_count();
        self.edit(node).state.needs_successors = false;
        for index in 0..self[node].demands.len() {
            let (demand, reason) = self[node].demands[index];
            self.work += 1 + self[node].edges.len() / 4;
            if self.shortfall(node, demand, None) == 0 {
                continue;
            } else if demand.count == 1 {
                self.make_successor(node, demand, reason);
                continue;
            } else if demand.count > MOST_SUCCESSORS {
                self.doubt(demand.name);
            }
            let group = self.new_group();
            self.edit(node).groups.push((demand.name, group));
            for index in 0..demand.count.min(MOST_SUCCESSORS) {
                let child = self.make_successor(node, demand, reason);
                self.add_tag(child, Tag { group, index, reason });
            }
        }
        self.node_count() > before
    }

    fn make_successor(&mut self, parent: NodeId, demand: Restriction, reason: Reason) -> NodeId {
        let child = self.add_node(Some(parent), self[parent].rank);
        let is_data = self.clauses.role(demand.role).is_data;
        self.edit(parent).children.push(child);
        let node = self.edit(child);
        node.origin = Some(demand);
        node.is_data = is_data;
        self.give(child, demand.filler, reason);
        self.add_edge(parent, demand.role, child, reason);
        if is_data {
            self.wake(child, 0);
        }
        child
    }

    /// Takes one step towards keeping a node's bounds, and returns whether one was needed.
    pub fn keep_bounds(&mut self, node: NodeId) -> bool {
        let mut foreign = None;
        for index in 0..self[node].bounds.len() {
            let (bound, reason) = self[node].bounds[index];
            let counted = self.counted(node, bound);
            self.work += 1 + self[node].edges.len() / 2;
            if counted.len() > bound.count as usize {
                self.merge_some(&counted, bound, reason);
                return true;
            }
            foreign = foreign
                .or(counted.iter().map(|edge| edge.to).find(|&it| self.is_foreign(node, it)));
        }
        // What a root counts is one of few elements, so it must not be copied as a blocker is.
        match foreign {
            Some(foreign) => self.make_root(foreign),
            None => self.edit(node).state.needs_count = false,
        }
        foreign.is_some()
    }

    pub fn make_root(&mut self, id: NodeId) {
        let state = &mut self.edit(id).state;
        state.parent = None;
        state.has_news = true;
        state.needs_count = true;
        state.needs_successors = true;
        self.queue(id);
    }

    /// Two of any `bound.count + 1` of the neighbours must be one.
    fn merge_some(&mut self, counted: &[Edge], bound: Restriction, reason: Reason) {
        let many = bound.count as usize + 1;
        let chosen = self.tagged_alike(counted, many).unwrap_or_else(|| counted[..many].to_vec());
        let mut reasons = vec![reason];
        for edge in &chosen {
            reasons.push(edge.reason);
            reasons.extend(self[edge.to].reason(bound.filler));
        }
        if let [one, other] = chosen[..] {
            let all = self.reasons.join_all(reasons);
            return self.events.push_back(Event::Merge(one.to, other.to, all));
        }
        for (index, one) in chosen.iter().enumerate().rev() {
            self.work += index;
            for other in &chosen[..index] {
                match self.difference(one.to, other.to) {
                    Some(both) => reasons.extend(both),
                    None => return self.choose(Choice::Merge(one.to, other.to)),
                }
            }
        }
        reasons.dedup();
        let all = self.reasons.join_all(reasons);
        self.fail(all);
    }

    /// So many neighbours with tags of one group, which cannot be merged, if there are.
    fn tagged_alike(&self, counted: &[Edge], many: usize) -> Option<Vec<Edge>> {
        let tags =
            counted.iter().flat_map(|edge| self[edge.to].tags.iter().map(|tag| (tag.group, *edge)));
        let mut tags: Vec<(u32, Edge)> = tags.collect();
        tags.sort_by_key(|(group, _)| *group);
        let alike = tags.chunk_by(|a, b| a.0 == b.0).find(|alike| alike.len() >= many)?;
        Some(alike[..many].iter().map(|(_, edge)| *edge).collect())
    }
}
