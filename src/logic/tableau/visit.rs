//! Finds what a node still lacks, and takes one step towards it.

use super::graph::{Choice, Tableau};
use super::node::{Mark, NodeId, Status};
use super::reasons::Reason;
use crate::syntax::{BOTTOM, ConceptId};

/// How many of a node's next unions are compared, to take the one with the fewest operands left.
const UNIONS_COMPARED: usize = 32;

impl Tableau<'_> {
    pub fn visit(&mut self, node: NodeId) {
        self.work += 4;
        if self[node].is_gone() {
            return;
        }
        let parent = self[node].state.parent;
        let status = match parent {
            None => Status::Active,
            Some(parent) if self[node].is_data => return self.report_value(node, parent),
            Some(parent) if self[parent].state.status != Status::Active => Status::Hidden,
            Some(parent) if self.is_blocked(node, parent) => Status::Blocked,
            Some(_) => Status::Active,
        };
        let state = &mut self.edit(node).state;
        state.has_news |= state.status != status;
        state.status = status;
        self.names_have_changed |= self[node].is_root();
        if status == Status::Active {
            // The node is queued first, so that undoing a choice made here leaves it on the agenda.
            while self.step(node) {
                self.queue(node);
                self.propagate();
                let has_choices_left =
                    (self[node].state.settled as usize) < self[node].unions.len();
                if self.clash.is_some() || self[node].is_gone() || !has_choices_left {
                    return;
                }
            }
        }
        if std::mem::take(&mut self.edit(node).state.has_news) {
            let reliant: Vec<NodeId> =
                self.children(node).chain(self[node].blocked.iter().copied()).collect();
            self.work += reliant.len();
            for other in reliant {
                self.queue(other);
            }
        }
    }

    /// The parent of a data value looks after it.
    fn report_value(&mut self, node: NodeId, parent: NodeId) {
        if std::mem::take(&mut self.edit(node).state.has_news) {
            self.edit(parent).state.needs_values = true;
            self.queue(parent);
        }
    }

    /// Returns whether there was anything to do.
    fn step(&mut self, node: NodeId) -> bool {
        if self[node].state.core.is_none() {
            let core = self.core(node);
            self.by_core.entry(core).or_default().push(node);
            self.woken.push(core);
            self.wake(node, core);
            return true;
        }
        self.grant_wish(node)
            || self.settle_union(node)
            || (self[node].state.needs_count && self.keep_bounds(node))
            || (self[node].state.needs_successors && self.make_successors(node))
            || (self[node].state.needs_values && self.find_values(node))
    }

    pub fn grant_wish(&mut self, node: NodeId) -> bool {
        let Some(wishes) = self.wishes.get(&node) else { return false };
        self.work += wishes.len();
        let is_undecided = |&&it: &&ConceptId| {
            !self[node].has(it) && self[node].marked(Mark::Banned, it).is_none()
        };
        let Some(&concept) = wishes.iter().find(is_undecided) else { return false };
        self.choose(Choice::Ban(node, concept));
        true
    }

    /// Why a node cannot have an operand, if that is plain.
    fn refutation(&self, node: NodeId, operand: ConceptId) -> Option<Reason> {
        let mut pairs = self.clauses[operand].together.iter().take(UNIONS_COMPARED);
        let opposed = || {
            pairs.find_map(
                |&(other, result)| if result == BOTTOM { self[node].reason(other) } else { None },
            )
        };
        self[node].marked(Mark::Banned, operand).or_else(opposed)
    }

    fn settle_union(&mut self, node: NodeId) -> bool {
        let clauses = self.clauses;
        let is_settled = |this: &Self, union: ConceptId| {
            clauses[union].operands.iter().any(|&it| this[node].has(it))
        };
        let mut first = self[node].state.settled as usize;
        while self[node].unions.get(first).is_some_and(|&(union, _)| is_settled(self, union)) {
            self.work += 2;
            first += 1;
        }
        self.edit(node).state.settled = first as u32;
        let left = |union: ConceptId| {
            clauses[union]
                .operands
                .iter()
                .copied()
                .filter(|&it| self.refutation(node, it).is_none())
        };
        let next = &self[node].unions[first..];
        let next = &next[..next.len().min(UNIONS_COMPARED)];
        let work: usize = next.iter().map(|&(union, _)| 2 * clauses[union].operands.len()).sum();
        let unsettled = next.iter().filter(|&&(union, _)| !is_settled(self, union));
        let Some(&(union, reason)) =
            unsettled.min_by_key(|&&(union, _)| left(union).take(2).count())
        else {
            return false;
        };
        let cost = |operand: &ConceptId| {
            (
                self.failures.get(operand).map_or(0, |count| count.ilog2() / 2),
                clauses[*operand].weight,
            )
        };
        let best = left(union).min_by_key(cost);
        let is_choice = left(union).nth(1).is_some();
        self.work += work;
        if let Some(operand) = best.filter(|_| is_choice) {
            self.choose(Choice::Give(node, operand));
            return true;
        }
        let refutations: Vec<Reason> =
            clauses[union].operands.iter().filter_map(|&it| self.refutation(node, it)).collect();
        let all = self.reasons.join_all(refutations.into_iter().chain([reason]));
        self.give(node, best.unwrap_or(BOTTOM), all);
        true
    }
}
