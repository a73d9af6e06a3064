//! For a fact that does not hold: how close each rule comes to giving it.
//!
//! A rule's head is bound to the fact. Then its premises are matched, first those that the head
//! constrains, and the inputs before the derived ones. A premise without a match is noted as
//! failing, and the search goes on with the others. Each failing premise is then a goal itself.

use std::cmp::Reverse;
use std::ops::ControlFlow;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::fact::Binding;
use super::matcher::{Matcher, is_ready};
use crate::datalog::database::Database;
use crate::datalog::lang::{Atom, Literal, RelationId, Rule, Value};

/// How many matches are tried for one rule and one goal.
const MOST_MATCHES: usize = 400;
/// How many of a rule's best attempts are followed down, to see which of them comes closest.
const MOST_FOLLOWED: usize = 4;
/// To tell how close an attempt comes, it is followed down so many levels, and for so many goals.
const LOOK_AHEAD: usize = 4;
const MOST_GOALS: usize = 150;
/// How many of the attempts at the first goal are then followed all the way.
const MOST_DEEPENED: usize = 3;

/// A fact with some fields left open.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub(crate) struct Goal {
    pub relation: RelationId,
    pub fields: Vec<Option<Value>>,
}

/// The closest that one rule comes to a goal.
#[derive(Clone)]
pub(crate) struct Attempt<'a> {
    /// A position in the program's rules.
    pub rule: usize,
    pub binding: Binding,
    pub holding: Vec<&'a Literal>,
    pub failing: Vec<Failure<'a>>,
    /// Whether the inputs let the rule give the goal, if only more were derived.
    pub can_apply: bool,
    /// Whether an input that the head constrains holds.
    is_anchored: bool,
    /// How many facts are missing at the bottom, and how many premises hold on the way there.
    missing: usize,
    support: usize,
}

#[derive(Clone)]
pub(crate) struct Failure<'a> {
    pub premise: &'a Literal,
    /// The attempts at it, the closest first. `None` if it has not been followed.
    pub attempts: Option<Rc<[Attempt<'a>]>>,
}

impl Attempt<'_> {
    fn distance(&self) -> impl Ord + use<> {
        (!self.can_apply, self.missing, Reverse(self.support))
    }
}

impl Database {
    /// One attempt for each rule whose head fits the goal, the closest first. Failing premises are
    /// followed down so many `levels`.
    pub fn attempts(&self, goal: &Goal, levels: usize) -> Rc<[Attempt<'_>]> {
        let program = self.program();
        let is_input = program.relation_ids().map(|id| !program.is_derived(id)).collect();
        let mut search = Search {
            db: self,
            is_input,
            known: FxHashMap::default(),
            path: Vec::new(),
            top: 0,
            goals_left: 0,
            matches_left: 0,
        };
        search.deepened(goal, levels, MOST_DEEPENED)
    }
}

struct Search<'a> {
    db: &'a Database,
    is_input: Vec<bool>,
    known: FxHashMap<(Goal, usize), Rc<[Attempt<'a>]>>,
    /// The goals that are being looked into.
    path: Vec<Goal>,
    /// How long the path was when the current look ahead began.
    top: usize,
    goals_left: usize,
    matches_left: usize,
}

impl<'a> Search<'a> {
    /// The attempts at a goal, of which the closest `count` are followed down for all the `levels`.
    fn deepened(&mut self, goal: &Goal, levels: usize, count: usize) -> Rc<[Attempt<'a>]> {
        self.top = self.path.len();
        self.known.clear();
        let mut attempts = self.attempts(goal, LOOK_AHEAD).to_vec();
        self.path.push(goal.clone());
        for (position, attempt) in attempts.iter_mut().enumerate() {
            let is_followed = position < count && levels > 0 && !self.lacks_input(attempt);
            // Further down only the first failure is followed, or the tree would grow exponentially.
            let is_near_top = self.path.len() <= LOOK_AHEAD;
            for (index, failure) in attempt.failing.iter_mut().enumerate() {
                let atom = failure
                    .premise
                    .positive()
                    .filter(|_| is_followed && (index == 0 || is_near_top));
                failure.attempts = atom
                    .map(|atom| self.deepened(&self.goal(atom, &attempt.binding), levels - 1, 1));
            }
        }
        self.path.pop();
        attempts.into()
    }

    fn attempts(&mut self, goal: &Goal, levels: usize) -> Rc<[Attempt<'a>]> {
        if let Some(known) = self.known.get(&(goal.clone(), levels)) {
            return known.clone();
        }
        self.path.push(goal.clone());
        let mut closest = Vec::new();
        for (index, rule) in self.db.program().rules.iter().enumerate() {
            let Some(binding) = self.head_binding(rule, goal) else { continue };
            let start = Attempt {
                rule: index,
                binding: binding.clone(),
                holding: Vec::new(),
                failing: Vec::new(),
                can_apply: false,
                is_anchored: false,
                missing: 0,
                support: 0,
            };
            let mut found = Vec::new();
            self.matches_left = MOST_MATCHES;
            self.extend(start, &rule.body.iter().collect::<Vec<_>>(), &binding, &mut found);
            found.retain(|attempt| !attempt.failing.is_empty());
            found.sort_by_key(|it| {
                (self.lacks_input(it), it.failing.len(), Reverse(it.holding.len()))
            });
            let followed = found.into_iter().filter(|it| !self.is_circular(it));
            let followed: Vec<_> = followed.take(MOST_FOLLOWED).collect();
            closest.extend(
                followed
                    .into_iter()
                    .map(|it| self.follow(it, levels))
                    .min_by_key(Attempt::distance),
            );
        }
        self.path.pop();
        closest.sort_by_key(Attempt::distance);
        self.known.entry((goal.clone(), levels)).or_insert(closest.into()).clone()
    }

    fn head_binding(&self, rule: &Rule, goal: &Goal) -> Option<Binding> {
        (rule.head.relation == goal.relation).then_some(())?;
        let pairs = rule.head.arguments.iter().zip(&goal.fields);
        let (arguments, fields): (Vec<_>, Vec<_>) =
            pairs.filter_map(|(&argument, &field)| Some((argument, field?))).unzip();
        let known = Atom { relation: goal.relation, arguments };
        self.db.unify(&known, &fields, &vec![None; rule.variables.len()])
    }

    /// Matches the premises that are left, and adds each way to do so to `found`.
    fn extend(
        &mut self,
        attempt: Attempt<'a>,
        left: &[&'a Literal],
        head: &Binding,
        found: &mut Vec<Attempt<'a>>,
    ) {
        let matcher = Matcher::at_end(self.db);
        let parts = left.iter().find_map(|premise| matcher.taken_apart(premise, &attempt.binding));
        if let Some(bindings) = parts {
            for binding in bindings {
                self.extend(Attempt { binding, ..attempt.clone() }, left, head, found);
            }
            return;
        }
        let choices = self.next_premises(&attempt, left);
        if choices.is_empty() {
            return found.push(attempt);
        }
        for next in choices {
            let premise = left[next];
            let rest = [&left[..next], &left[next + 1..]].concat();
            let mut matches = Vec::new();
            _ = matcher.solve(&[premise], &attempt.binding, &mut |binding| {
                matches.push(binding.clone());
                if matches.len() > self.matches_left / 2 {
                    ControlFlow::Break(())
                } else {
                    ControlFlow::Continue(())
                }
            });
            self.matches_left = self.matches_left.saturating_sub(matches.len());
            let mut longer = attempt.clone();
            if matches.is_empty() {
                longer.failing.push(Failure { premise, attempts: None });
                // Without an input that it needs, the rest of the rule says nothing.
                let rest = if self.lacks_input(&longer) { &[] } else { &rest[..] };
                self.extend(longer, rest, head, found);
                continue;
            }
            longer.holding.push(premise);
            longer.is_anchored |= premise.positive().is_some_and(|atom| {
                self.is_input[atom.relation.0] && atom.vars().any(|var| head[var.0].is_some())
            });
            for binding in matches {
                self.extend(Attempt { binding, ..longer.clone() }, &rest, head, found);
            }
        }
    }

    /// The premise to match next. Of two derived ones either may be at fault, so both are returned.
    fn next_premises(&self, attempt: &Attempt<'a>, left: &[&'a Literal]) -> Vec<usize> {
        let binding = &attempt.binding;
        if let Some(test) = left.iter().position(|premise| is_ready(premise, binding)) {
            return vec![test];
        }
        let mut ranked = Vec::new();
        for (index, atom) in left.iter().enumerate().filter_map(|(i, it)| Some((i, it.positive()?)))
        {
            let is_open = atom.vars().any(|var| binding[var.0].is_none());
            let is_free = is_open && atom.vars().all(|var| binding[var.0].is_none());
            let is_derived = !self.is_input[atom.relation.0];
            // Once a premise has failed, an unconstrained one would only bring unrelated facts.
            if !is_free || attempt.failing.is_empty() {
                let cost = Matcher::at_end(self.db).cost(atom, binding);
                ranked.push(((is_free, is_derived, is_open), cost, index));
            }
        }
        ranked.sort_unstable();
        match ranked[..] {
            [(rank @ (false, true, true), _, first), (other, _, second), ..]
                if rank == other && attempt.holding.is_empty() && attempt.failing.is_empty() =>
            {
                vec![first, second]
            }
            _ => Vec::from_iter(ranked.first().map(|it| it.2)),
        }
    }

    fn lacks_input(&self, attempt: &Attempt<'a>) -> bool {
        let mut atoms = attempt.failing.iter().filter_map(|failure| failure.premise.positive());
        atoms.any(|atom| self.is_input[atom.relation.0])
    }

    fn goal(&self, atom: &Atom, binding: &Binding) -> Goal {
        Goal { relation: atom.relation, fields: self.db.pattern(atom, binding) }
    }

    /// Whether it needs a goal that it is to help with.
    fn is_circular(&self, attempt: &Attempt<'a>) -> bool {
        let mut atoms = attempt.failing.iter().filter_map(|failure| failure.premise.positive());
        atoms.any(|atom| self.path.contains(&self.goal(atom, &attempt.binding)))
    }

    /// Looks into the failing premises of an attempt, and measures how close it comes.
    fn follow(&mut self, mut attempt: Attempt<'a>, levels: usize) -> Attempt<'a> {
        let lacks_input = self.lacks_input(&attempt);
        let mut all_can_follow = true;
        attempt.support = attempt.holding.len();
        for failure in &mut attempt.failing {
            if self.path.len() == self.top + 1 {
                self.goals_left = MOST_GOALS;
            }
            match failure.premise.positive() {
                Some(atom) if levels > 0 && self.goals_left > 0 && !lacks_input => {
                    self.goals_left -= 1;
                    let goal = self.goal(atom, &attempt.binding);
                    failure.attempts = Some(self.attempts(&goal, levels - 1));
                }
                _ => {}
            }
            let closest = failure.attempts.iter().flat_map(|it| it.first()).find(|it| it.can_apply);
            attempt.missing += closest.map_or(1, |it| it.missing);
            attempt.support += closest.map_or(0, |it| it.support);
            // A negation that fails is a cause in itself, since the fact that it denies holds.
            all_can_follow &= closest.is_some() || matches!(failure.premise, Literal::Not(_));
        }
        attempt.can_apply = !lacks_input && (attempt.is_anchored || all_can_follow);
        attempt
    }
}
