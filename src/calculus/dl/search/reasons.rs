//! Which choices a fact depends on.
//!
//! A reason is a node in a graph of joins, so deriving a fact costs the same however many choices
//! lie behind it. Only a clash walks the graph.

use rustc_hash::FxHashSet;

/// How many choices have been made. A choice has the level that it leads to.
pub(super) type Level = u32;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Reason(u32);

/// The reason of what follows from the ontology alone.
pub(super) const CERTAIN: Reason = Reason(0);

#[derive(Clone, Copy)]
struct Join {
    parts: [Reason; 2],
    /// The levels of the first and of the last choice behind it.
    earliest: Level,
    latest: Level,
}

#[derive(Clone)]
pub(super) struct Reasons(Vec<Join>);

impl Default for Reasons {
    fn default() -> Self {
        Self(vec![Join { parts: [CERTAIN; 2], earliest: Level::MAX, latest: 0 }])
    }
}

impl Reasons {
    pub fn len(&self) -> usize {
        self.0.len()
    }

    pub fn truncate(&mut self, length: usize) {
        self.0.truncate(length);
    }

    fn push(&mut self, join: Join) -> Reason {
        self.0.push(join);
        Reason(self.0.len() as u32 - 1)
    }

    pub fn choice(&mut self, level: Level) -> Reason {
        self.push(Join { parts: [CERTAIN; 2], earliest: level, latest: level })
    }

    #[inline]
    pub fn join(&mut self, one: Reason, other: Reason) -> Reason {
        if one == other || other == CERTAIN {
            return one;
        } else if one == CERTAIN {
            return other;
        }
        let [first, second] = [one, other].map(|it| self.0[it.0 as usize]);
        let earliest = first.earliest.min(second.earliest);
        self.push(Join { parts: [one, other], earliest, latest: first.latest.max(second.latest) })
    }

    pub fn join_all(&mut self, reasons: impl IntoIterator<Item = Reason>) -> Reason {
        reasons.into_iter().fold(CERTAIN, |all, next| self.join(all, next))
    }

    pub fn latest(&self, reason: Reason) -> Level {
        self.0[reason.0 as usize].latest
    }

    /// Whether no choice is behind a reason but perhaps the one of this level.
    pub fn is_only(&self, reason: Reason, level: Level) -> bool {
        let join = self.0[reason.0 as usize];
        reason == CERTAIN || (join.earliest == level && join.latest == level)
    }

    /// The parts of a reason that are among the first `length`, and the number of joins walked.
    pub fn older_parts(&self, reason: Reason, length: usize) -> (Vec<Reason>, usize) {
        let mut parts = Vec::new();
        let mut seen = FxHashSet::default();
        let mut waiting = vec![reason];
        while let Some(next) = waiting.pop() {
            if !seen.insert(next) {
                continue;
            } else if (next.0 as usize) < length {
                parts.push(next);
            } else {
                waiting.extend(self.0[next.0 as usize].parts);
            }
        }
        (parts, seen.len())
    }
}
