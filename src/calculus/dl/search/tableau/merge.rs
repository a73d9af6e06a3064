//! Makes two nodes one, or keeps them apart.

use super::state::Tableau;
use crate::calculus::dl::search::model::{Claim, Identity, Mark, NodeId, Reason, Status, Tag};

impl Tableau<'_> {
    /// The same reason, as that of a claim about two nodes if both have an identity.
    fn claim_about(
        &mut self,
        pair: [NodeId; 2],
        make: fn(Identity, Identity) -> Claim,
        reason: Reason,
    ) -> Reason {
        let [Some(one), Some(other)] = pair.map(|node| self[node].identity) else { return reason };
        let claim = make(one.min(other), one.max(other));
        self.announce(claim);
        self.reasons.claim(claim, reason)
    }

    pub fn new_group(&mut self) -> u32 {
        self.next_group += 1;
        self.next_group
    }

    pub fn separate(&mut self, pair: [NodeId; 2], reason: Reason) {
        let reason = self.claim_about(pair, Claim::Differ, reason);
        let group = self.new_group();
        for (index, node) in (0..).zip(pair) {
            self.add_tag(node, Tag { group, index, reason });
        }
    }

    pub fn add_tag(&mut self, node: NodeId, tag: Tag) {
        self.edit(node).tags.push(tag);
        self.queue(node);
        // The parent of a data value looks for values that differ.
        let is_data = self[node].is_data;
        self.edit(node).state.needs_propagation |= is_data;
    }

    /// The older node stays, or the root. The other's subtree goes, as the demands will make it again.
    pub fn merge(&mut self, one: NodeId, other: NodeId, reason: Reason) {
        let [(one, first), (other, second)] = [one, other].map(|node| self.resolve(node));
        if one == other || self[one].is_gone() || self[other].is_gone() {
            return;
        }
        let reason = self.reasons.join_all([reason, first, second]);
        if let Some([first, second]) = self.difference(one, other) {
            return self.fail_for([reason, first, second]);
        }
        let mut pair = [one, other];
        let reason = self.claim_about(pair, Claim::Same, reason);
        pair.sort_by_key(|&node| (!self[node].is_root(), node));
        let [kept, merged] = pair;
        let parent = self[merged].state.parent;
        let grandparent = parent.and_then(|parent| self[parent].state.parent);
        // Two branches meet only where a root counts them.
        if self[kept].state.parent != parent
            && ![parent, grandparent].contains(&Some(kept))
            && !self[kept].is_root()
        {
            self.make_root(kept);
        }
        self.remove(merged, Status::Merged(kept, reason));
        for index in 0..self[merged].label.len() {
            let Some((&entry, &because)) = self[merged].label.get_index(index) else { break };
            if entry.mark() != Mark::Meets && !self[kept].label.contains_key(&entry) {
                let both = self.reasons.join(reason, because);
                self.mark(kept, entry.mark(), entry.concept(), both);
            }
        }
        for edge in self[merged].edges.clone() {
            let to = if edge.to == merged { kept } else { edge.to };
            if !self[to].is_gone() {
                let both = self.reasons.join(reason, edge.reason);
                self.add_edge(kept, edge.role, to, both);
                self.edit(to).state.needs_successors = true;
                self.queue(to);
            }
        }
        // The tags of disjoint groups follow from the label.
        let mut tags = self[merged].tags.clone();
        tags.retain(|tag| tag.group as usize >= self.clauses.terms.concept_count());
        for tag in tags {
            let both = self.reasons.join(reason, tag.reason);
            self.add_tag(kept, Tag { reason: both, ..tag });
        }
        self.work += self[merged].label.len();
    }

    /// Takes a node out of the model, with all that lies below it.
    pub fn remove(&mut self, top: NodeId, status: Status) {
        let mut waiting = vec![(top, status)];
        while let Some((id, status)) = waiting.pop() {
            self.edit(id).state.status = status;
            for blocked in self[id].blocked.clone() {
                self.queue(blocked);
            }
            waiting.extend(self.children(id).map(|child| (child, Status::Pruned)));
            self.work += 1;
        }
    }
}
