//! Finite automata over roles, which say what paths a role with chains stands for.

use std::collections::{BTreeMap, BTreeSet};

use fixedbitset::FixedBitSet;
use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::syntax::RoleId;

/// Making an automaton deterministic can make it exponentially larger.
const MAX_STATES: usize = 2000;

/// Its start is state 0. A step by a role can be taken along any role below that.
#[derive(Debug, Default)]
pub(super) struct Automaton {
    pub is_final: Vec<bool>,
    /// For each state, its steps.
    pub steps: Vec<Vec<(RoleId, usize)>>,
}

impl Automaton {
    /// For each state, whether every path from it to an end has a tail that the automaton accepts.
    ///
    /// For a domain or a range, paths start at every element. Such a state then need not go on,
    /// since the tail reaches the same end by itself. The test may miss some of these states.
    pub fn covered_states(&self, is_below: &dyn Fn(RoleId, RoleId) -> bool) -> Vec<bool> {
        let starts = |role: RoleId, fits: &dyn Fn(usize) -> bool| {
            self.steps[0].iter().any(|&(letter, next)| fits(next) && is_below(role, letter))
        };
        let mut is_covered = vec![true; self.steps.len()];
        loop {
            let is_step_covered = |&(role, next): &(RoleId, usize)| match is_covered[next] {
                true => !self.is_final[next] || starts(role, &|other| self.is_final[other]),
                false => starts(role, &|other| other == next),
            };
            let remaining: Vec<bool> = (self.steps.iter().zip(&is_covered))
                .map(|(steps, &is_covered)| is_covered && steps.iter().all(is_step_covered))
                .collect();
            if remaining == is_covered {
                return is_covered;
            }
            is_covered = remaining;
        }
    }
}

/// An automaton under construction, with the start 0 and the one final state 1.
pub(super) struct Sketch {
    /// For each state, its steps. One without a role takes no edge.
    steps: Vec<Vec<(Option<RoleId>, usize)>>,
}

impl Sketch {
    pub const START: usize = 0;
    pub const END: usize = 1;

    /// One that accepts just this role.
    pub fn of(role: RoleId) -> Self {
        Self { steps: vec![vec![(Some(role), Self::END)], Vec::new()] }
    }

    pub fn new_state(&mut self) -> usize {
        self.steps.push(Vec::new());
        self.steps.len() - 1
    }

    pub fn add_step(&mut self, from: usize, role: Option<RoleId>, to: usize) {
        self.steps[from].push((role, to));
    }

    /// Puts a copy of another automaton between two states.
    pub fn embed(&mut self, from: usize, inner: &Automaton, to: usize) {
        let offset = self.steps.len();
        self.add_step(from, None, offset);
        for (steps, &is_final) in inner.steps.iter().zip(&inner.is_final) {
            let copied = steps.iter().map(|&(role, next)| (Some(role), offset + next));
            self.steps.push(copied.chain(is_final.then_some((None, to))).collect());
        }
    }

    /// The least deterministic automaton with the same paths, unless it would be too large.
    /// `letters` has the roles of all its steps, and `is_below` orders roles.
    pub fn finish(
        &self,
        letters: &[RoleId],
        is_below: &dyn Fn(RoleId, RoleId) -> bool,
    ) -> Option<Automaton> {
        let above: Vec<Vec<usize>> = letters
            .iter()
            .map(|&sub| (0..letters.len()).filter(|&sup| is_below(sub, letters[sup])).collect())
            .collect();
        let indexes: FxHashMap<RoleId, usize> = letters.iter().copied().zip(0..).collect();
        let closures: Vec<FixedBitSet> =
            (0..self.steps.len()).map(|state| self.closure(state)).collect();
        let none = FixedBitSet::with_capacity(self.steps.len());
        let mut subsets = IndexSet::<_, FxBuildHasher>::from_iter([closures[Self::START].clone()]);
        let mut table: Vec<Vec<usize>> = Vec::new();
        while let Some(subset) = subsets.get_index(table.len()) {
            // For each letter, where the steps by just that role lead.
            let mut targets = vec![none.clone(); letters.len()];
            for &(role, next) in subset.ones().flat_map(|state| &self.steps[state]) {
                if let Some(role) = role {
                    targets[indexes[&role]].union_with(&closures[next]);
                }
            }
            let after = |above: &Vec<usize>| {
                let mut next = none.clone();
                for &letter in above {
                    next.union_with(&targets[letter]);
                }
                subsets.insert_full(next).0
            };
            table.push(above.iter().map(after).collect());
            if subsets.len() > MAX_STATES {
                return None;
            }
        }
        let is_final: Vec<bool> = subsets.iter().map(|subset| subset.contains(Self::END)).collect();
        Some(minimal(&table, &is_final, subsets.get_index_of(&none), letters, &above))
    }

    pub fn letters(&self) -> BTreeSet<RoleId> {
        self.steps.iter().flatten().filter_map(|(role, _)| *role).collect()
    }

    /// A state, and all that it leads to without taking an edge.
    fn closure(&self, state: usize) -> FixedBitSet {
        let mut states = FixedBitSet::with_capacity(self.steps.len());
        let mut waiting = vec![state];
        while let Some(state) = waiting.pop() {
            if !states.put(state) {
                waiting.extend(
                    self.steps[state]
                        .iter()
                        .filter(|(role, _)| role.is_none())
                        .map(|(_, next)| next),
                );
            }
        }
        states
    }
}

/// Merges the states that accept the same paths, by Moore's method. `table` has each state's
/// successor for each letter, and `dead` is the state that accepts nothing. `above` orders the letters.
fn minimal(
    table: &[Vec<usize>],
    is_final: &[bool],
    dead: Option<usize>,
    letters: &[RoleId],
    above: &[Vec<usize>],
) -> Automaton {
    let mut class: Vec<usize> = vec![0; table.len()];
    loop {
        let mut signatures = IndexSet::<_, FxBuildHasher>::default();
        let signature = |state: usize| {
            (is_final[state], table[state].iter().map(|&next| class[next]).collect::<Vec<_>>())
        };
        let refined: Vec<usize> =
            (0..table.len()).map(|state| signatures.insert_full(signature(state)).0).collect();
        if refined == class {
            break;
        }
        class = refined;
    }
    let dead = dead.map(|state| class[state]);
    let mut members = BTreeMap::new();
    for (state, &class) in class.iter().enumerate().filter(|(_, class)| Some(**class) != dead) {
        members.entry(class).or_insert(state);
    }
    let number = |class: usize| class - usize::from(dead.is_some_and(|dead| dead < class));
    let mut automaton = Automaton::default();
    for &state in members.values() {
        let next = |letter: usize| class[table[state][letter]];
        // A step by a higher role to the same state serves for the roles below it.
        let is_implied = |letter: usize| {
            above[letter].iter().any(|&other| {
                other != letter
                    && next(other) == next(letter)
                    && (other < letter || !above[other].contains(&letter))
            })
        };
        let kept =
            (0..letters.len()).filter(|&letter| Some(next(letter)) != dead && !is_implied(letter));
        automaton.steps.push(kept.map(|letter| (letters[letter], number(next(letter)))).collect());
        automaton.is_final.push(is_final[state]);
    }
    automaton
}
