//! Draws the consequences of the nogoods: once all the claims of one hold but the last, that fails.

use super::state::{Event, Tableau};
use crate::calculus::dl::search::model::{Claim, Identity, Mark, NodeId, Reason, Status};

/// What the graph says about a claim.
enum Standing {
    Holds(Reason),
    Fails,
    /// Its nodes may also not exist.
    Open,
}

impl Tableau<'_> {
    /// Has the nogoods checked that watch a claim which has come to hold.
    #[inline]
    pub(super) fn announce(&mut self, claim: Claim) {
        if self.identities[claim.subject()].is_watched {
            self.events.push_back(Event::Claim(claim));
        }
    }

    /// Keeps a nogood. The claims that came to hold last must come first.
    pub fn learn(&mut self, claims: Box<[Claim]>) {
        for claim in &claims {
            self.identities[claim.subject()].is_watched = true;
        }
        self.apply_nogood(&claims);
        self.nogoods.add(claims);
    }

    fn standing(&self, claim: Claim) -> Standing {
        let find = |identity, concept, mark| self[self.node_of(identity)?].marked(mark, concept);
        let pair = |one, other| self.node_of(one).zip(self.node_of(other));
        let merged = |one: NodeId, other| match self[one].state.status {
            Status::Merged(into, reason) if into == other => Some(reason),
            _ => None,
        };
        let sameness = |(one, other)| merged(one, other).or(merged(other, one));
        // Two tags with one reason are those that separating the nodes has made.
        let difference = |(one, other)| {
            self.difference(one, other).filter(|[first, second]| first == second).map(|it| it[0])
        };
        let standing = |reason: Option<Reason>, opposite: &dyn Fn() -> Option<Reason>| match reason
        {
            Some(reason) => Standing::Holds(reason),
            None if opposite().is_some() => Standing::Fails,
            None => Standing::Open,
        };
        match claim {
            Claim::Has(subject, concept) => standing(find(subject, concept, Mark::Has), &|| {
                find(subject, concept, Mark::Banned)
            }),
            Claim::Lacks(subject, concept) => {
                standing(find(subject, concept, Mark::Banned), &|| {
                    find(subject, concept, Mark::Has)
                })
            }
            Claim::Same(one, other) => standing(pair(one, other).and_then(sameness), &|| {
                pair(one, other).and_then(|(one, other)| Some(self.difference(one, other)?[0]))
            }),
            Claim::Differ(one, other) => standing(pair(one, other).and_then(difference), &|| {
                pair(one, other).and_then(sameness)
            }),
        }
    }

    /// Each nogood that watches the claim watches another one that does not hold, or else is applied.
    pub(super) fn check_watchers(&mut self, claim: Claim) {
        let Some(mut watchers) = self.nogoods.watchers.get_mut(&claim).map(std::mem::take) else {
            return;
        };
        watchers.retain(|&index| self.clash.is_some() || self.keeps_watching(index, claim));
        self.nogoods.watchers.insert(claim, watchers);
    }

    fn keeps_watching(&mut self, index: u32, claim: Claim) -> bool {
        let mut claims = std::mem::take(&mut self.nogoods.all[index as usize]);
        if claims.len() > 1 && claims[0] == claim {
            claims.swap(0, 1);
        }
        self.work += 2;
        let mut replacement = None;
        if !matches!(self.standing(claims[0]), Standing::Fails) {
            let holds = |&at: &usize| matches!(self.standing(claims[at]), Standing::Holds(_));
            replacement = (2..claims.len()).find(|at| !holds(at));
            self.work += replacement.unwrap_or(claims.len());
            match replacement {
                Some(at) => {
                    claims.swap(1, at);
                    self.nogoods.watchers.entry(claims[1]).or_default().push(index);
                }
                None => self.apply_nogood(&claims),
            }
        }
        self.nogoods.all[index as usize] = claims;
        replacement.is_none()
    }

    fn apply_nogood(&mut self, claims: &[Claim]) {
        self.work += claims.len();
        let mut reasons = Vec::with_capacity(claims.len());
        let mut open = None;
        for &claim in claims {
            match self.standing(claim) {
                Standing::Holds(reason) => reasons.push(reason),
                Standing::Open if open.is_none() => open = Some(claim),
                Standing::Open | Standing::Fails => return,
            }
        }
        let reason = self.reasons.join_all(reasons);
        match open {
            Some(claim) => _ = self.deny(claim, reason),
            None => self.fail(reason),
        }
    }

    /// Adds the opposite of a claim. `None` if the graph lacks one of its nodes.
    fn deny(&mut self, claim: Claim, reason: Reason) -> Option<()> {
        let node = self.present(claim.subject())?;
        match claim {
            Claim::Has(_, concept) => self.ban(node, concept, reason),
            Claim::Lacks(_, concept) => self.give(node, concept, reason),
            Claim::Same(_, other) => self.separate([node, self.present(other)?], reason),
            Claim::Differ(_, other) => {
                let other = self.present(other)?;
                // Merging keeps the shape of a forest only for roots, or for what a bound counts.
                if self[node].is_root() && self[other].is_root() {
                    self.events.push_back(Event::Merge(node, other, reason));
                }
            }
        }
        Some(())
    }

    fn present(&self, identity: Identity) -> Option<NodeId> {
        self.node_of(identity).filter(|&node| !self[node].is_gone())
    }
}
