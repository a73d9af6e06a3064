//! Which choices a fact depends on.
//!
//! A reason is a step in a graph, so deriving a fact costs the same however many choices lie behind
//! it. Only a clash walks the graph.

use std::collections::BinaryHeap;

use rustc_hash::FxHashSet;

use super::claims::Claim;

/// How many choices have been made. A choice has the level that it leads to.
pub(crate) type Level = u32;

/// A reason comes after all that it rests on.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Reason(u32);

/// The reason of what follows from the ontology alone.
pub(crate) const CERTAIN: Reason = Reason(0);

/// How many steps are walked to show that a claim of a nogood follows from the others.
const STEPS_TO_DROP_A_CLAIM: usize = 40;

#[derive(Clone, Copy)]
enum Cause {
    /// A choice, or one part of it.
    Choice,
    Join([Reason; 2]),
    /// The claim holds, for that reason.
    Claim(Claim, Reason),
}

#[derive(Clone, Copy)]
struct Step {
    cause: Cause,
    /// The levels of the first and of the last choice behind it.
    earliest: Level,
    latest: Level,
    /// Whether each way from it back to a choice passes a claim.
    rests_on_claims: bool,
}

#[derive(Clone)]
pub(crate) struct Reasons(Vec<Step>);

/// What lies behind a clash.
#[derive(Default)]
pub(crate) struct Trace {
    /// What it takes from before its last choice.
    pub older: Vec<Reason>,
    /// The parts of that choice that it takes.
    pub chosen: Vec<Reason>,
    /// The claim nearest to the clash through which that choice has its whole effect, known as the
    /// first unique implication point. With it comes how many of `older` the clash needs beside it.
    pub nearest: Option<(Reason, usize)>,
    /// The claim that was chosen, if that is all that the clash takes from the choice.
    pub chosen_claim: Option<Reason>,
    /// All the claims on the way.
    pub claims: Vec<Claim>,
    pub steps: usize,
}

impl Default for Reasons {
    fn default() -> Self {
        let cause = Cause::Join([CERTAIN; 2]);
        Self(vec![Step { cause, earliest: Level::MAX, latest: 0, rests_on_claims: true }])
    }
}

impl Reasons {
    pub fn len(&self) -> usize {
        self.0.len()
    }

    pub fn truncate(&mut self, length: usize) {
        self.0.truncate(length);
    }

    #[inline]
    fn step(&self, reason: Reason) -> Step {
        self.0[reason.0 as usize]
    }

    #[inline]
    fn push(&mut self, step: Step) -> Reason {
        self.0.push(step);
        Reason(self.0.len() as u32 - 1)
    }

    /// A choice of several parts has such a reason for each.
    pub fn choice(&mut self, level: Level) -> Reason {
        let cause = Cause::Choice;
        self.push(Step { cause, earliest: level, latest: level, rests_on_claims: false })
    }

    /// The same reason, with the claim that it shows.
    #[inline]
    pub fn claim(&mut self, claim: Claim, reason: Reason) -> Reason {
        if reason == CERTAIN {
            return CERTAIN;
        }
        let cause = Cause::Claim(claim, reason);
        self.push(Step { cause, rests_on_claims: true, ..self.step(reason) })
    }

    #[inline]
    pub fn join(&mut self, one: Reason, other: Reason) -> Reason {
        if one == other || other == CERTAIN {
            return one;
        } else if one == CERTAIN {
            return other;
        }
        let [first, second] = [one, other].map(|it| self.step(it));
        self.push(Step {
            cause: Cause::Join([one, other]),
            earliest: first.earliest.min(second.earliest),
            latest: first.latest.max(second.latest),
            rests_on_claims: first.rests_on_claims && second.rests_on_claims,
        })
    }

    pub fn join_all(&mut self, reasons: impl IntoIterator<Item = Reason>) -> Reason {
        reasons.into_iter().fold(CERTAIN, |all, next| self.join(all, next))
    }

    pub fn earliest(&self, reason: Reason) -> Level {
        self.step(reason).earliest
    }

    pub fn latest(&self, reason: Reason) -> Level {
        self.step(reason).latest
    }

    /// Whether no choice is behind a reason but perhaps the one of this level.
    pub fn is_only(&self, reason: Reason, level: Level) -> bool {
        let step = self.step(reason);
        reason == CERTAIN || (step.earliest == level && step.latest == level)
    }

    /// Walks from a clash back to its last choice, the newest steps first.
    pub fn trace(&self, clash: Reason) -> Trace {
        let level = self.latest(clash);
        let mut trace = Trace::default();
        let mut seen = FxHashSet::from_iter([CERTAIN]);
        let mut of_level = BinaryHeap::new();
        let mut found = vec![clash];
        let mut has_forked = false;
        loop {
            while let Some(reason) = found.pop() {
                let step = self.step(reason);
                match step.cause {
                    _ if !seen.insert(reason) => {}
                    Cause::Join(parts) if step.latest == level || step.rests_on_claims => {
                        found.extend(parts)
                    }
                    _ if step.latest == level => of_level.push(reason),
                    Cause::Claim(claim, _) => {
                        trace.claims.push(claim);
                        trace.older.push(reason);
                    }
                    Cause::Choice | Cause::Join(_) => trace.older.push(reason),
                }
            }
            has_forked |= of_level.len() > 1;
            let Some(reason) = of_level.pop() else { break };
            let Cause::Claim(claim, before) = self.step(reason).cause else {
                trace.chosen.push(reason);
                continue;
            };
            trace.claims.push(claim);
            found.push(before);
            if !of_level.is_empty() {
                continue;
            } else if matches!(self.step(before).cause, Cause::Choice) {
                trace.chosen_claim = Some(reason);
            } else if has_forked && trace.nearest.is_none() {
                trace.nearest = Some((reason, trace.older.len()));
            }
        }
        trace.steps = seen.len();
        trace
    }

    /// The claims that some reasons show, the newest first, without those that follow from the
    /// others. `None` if one of the reasons shows no claim.
    pub fn claims(&self, mut reasons: Vec<Reason>) -> Option<Box<[Claim]>> {
        reasons.sort_unstable_by_key(|&it| std::cmp::Reverse((self.latest(it), it)));
        let all: FxHashSet<Reason> = reasons.iter().copied().collect();
        let mut claims = Vec::new();
        for reason in reasons {
            let Cause::Claim(claim, before) = self.step(reason).cause else { return None };
            if !self.follows_from(before, &all) {
                claims.push(claim);
            }
        }
        Some(claims.into())
    }

    /// Whether a few steps show that a reason rests on `others` alone.
    fn follows_from(&self, reason: Reason, others: &FxHashSet<Reason>) -> bool {
        let mut waiting = vec![reason];
        for _ in 0..STEPS_TO_DROP_A_CLAIM {
            let Some(next) = waiting.pop() else { return true };
            match self.step(next).cause {
                _ if next == CERTAIN || others.contains(&next) => {}
                Cause::Choice => return false,
                Cause::Join(parts) => waiting.extend(parts),
                Cause::Claim(_, before) => waiting.push(before),
            }
        }
        false
    }

    /// The parts of some reasons that are among the first `length`, and the number of steps walked.
    pub fn older_parts(&self, mut waiting: Vec<Reason>, length: usize) -> (Vec<Reason>, usize) {
        let mut parts = Vec::new();
        let mut seen = FxHashSet::default();
        while let Some(next) = waiting.pop() {
            match self.step(next).cause {
                _ if !seen.insert(next) => {}
                _ if (next.0 as usize) < length => parts.push(next),
                Cause::Join(both) => waiting.extend(both),
                Cause::Claim(_, before) => waiting.push(before),
                Cause::Choice => unreachable!("the choices behind the reasons are kept"),
            }
        }
        (parts, seen.len())
    }
}
