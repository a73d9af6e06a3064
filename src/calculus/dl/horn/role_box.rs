//! The order and the chains of the roles, and an automaton for each role that chains imply.
//!
//! The construction is that of Horrocks, Kutz and Sattler, *The Even More Irresistible SROIQ*, 2006.

use std::collections::BTreeSet;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::automaton::{Automaton, Sketch};
use crate::base::grow_stack;
use crate::syntax::{RoleId, Terms};

#[derive(Clone)]
struct Chain {
    roles: Vec<RoleId>,
    result: RoleId,
    axiom: Option<usize>,
}

#[derive(Clone, Default)]
pub(super) struct RoleBox {
    /// The roles directly above each role; after [`Self::close`], all of them.
    above: FxHashMap<RoleId, FxHashSet<RoleId>>,
    chains: Vec<Chain>,
    /// The roles that some chain implies.
    complex: FxHashSet<RoleId>,
    automata: FxHashMap<RoleId, Arc<Automaton>>,
    /// [`Automaton::covered_states`], for the roles that have a domain or a range.
    covered_states: FxHashMap<RoleId, Arc<[bool]>>,
    /// The roles whose automata are being built.
    building: Vec<RoleId>,
    /// The axiom of a chain that the automata do not have in full, if there is one.
    pub irregular: Option<usize>,
}

impl RoleBox {
    /// Adds that a chain of roles implies another, and the same of their inverses.
    pub fn add(
        &mut self,
        terms: &mut Terms,
        roles: &[RoleId],
        result: RoleId,
        axiom: Option<usize>,
    ) {
        let mirrored =
            (roles.iter().rev().map(|&role| terms.inverse(role)).collect(), terms.inverse(result));
        for (roles, result) in [(roles.to_vec(), result), mirrored] {
            match roles[..] {
                [sub] => _ = self.above.entry(sub).or_default().insert(result),
                _ => self.chains.push(Chain { roles, result, axiom }),
            }
        }
    }

    /// Must follow the last [`Self::add`].
    pub fn close(&mut self) {
        let direct = self.above.clone();
        for all in self.above.values_mut() {
            let mut waiting: Vec<RoleId> = all.iter().copied().collect();
            while let Some(role) = waiting.pop() {
                waiting.extend(
                    direct.get(&role).into_iter().flatten().filter(|&&higher| all.insert(higher)),
                );
            }
        }
        for Chain { result, .. } in &self.chains {
            self.complex.extend(self.above.get(result).into_iter().flatten().chain([result]));
        }
    }

    /// The roles that a chain implies directly, in order.
    pub fn results(&self) -> BTreeSet<RoleId> {
        self.chains.iter().map(|chain| chain.result).collect()
    }

    pub fn is_below(&self, sub: RoleId, sup: RoleId) -> bool {
        sub == sup || self.above.get(&sub).is_some_and(|above| above.contains(&sup))
    }

    fn is_same(&self, one: RoleId, other: RoleId) -> bool {
        self.is_below(one, other) && self.is_below(other, one)
    }

    /// Whether no chain implies the role, so that only its own edges are in it.
    pub fn is_simple(&self, role: RoleId) -> bool {
        !self.complex.contains(&role)
    }

    /// `None` for a simple role.
    pub fn automaton(&mut self, terms: &Terms, role: RoleId) -> Option<Arc<Automaton>> {
        if self.is_simple(role) {
            return None;
        } else if let Some(known) = self.automata.get(&role) {
            return Some(known.clone());
        }
        self.building.push(role);
        let sketch = grow_stack(|| self.sketch(terms, role));
        self.building.pop();
        let mut letters: Vec<RoleId> = sketch.letters().into_iter().collect();
        letters.sort_by(|&a, &b| terms.compare_roles(a, b));
        let automaton =
            sketch.finish(&letters, &|sub, sup| self.is_below(sub, sup)).unwrap_or_else(|| {
                let mut own = self.chains.iter().filter(|chain| self.is_below(chain.result, role));
                self.irregular = self.irregular.or(own.find_map(|chain| chain.axiom));
                Automaton { is_final: vec![false, true], steps: vec![vec![(role, 1)], Vec::new()] }
            });
        Some(self.automata.entry(role).or_insert(Arc::new(automaton)).clone())
    }

    /// [`Automaton::covered_states`] for a role whose automaton has been built.
    pub fn covered_states(&mut self, role: RoleId) -> Arc<[bool]> {
        if !self.covered_states.contains_key(&role) {
            let states = self.automata[&role].covered_states(&|sub, sup| self.is_below(sub, sup));
            self.covered_states.insert(role, states.into());
        }
        self.covered_states[&role].clone()
    }

    fn sketch(&mut self, terms: &Terms, role: RoleId) -> Sketch {
        let mut sketch = Sketch::of(role);
        let chains: Vec<Chain> =
            self.chains.iter().filter(|chain| self.is_below(chain.result, role)).cloned().collect();
        let mut embedded = FxHashSet::default();
        for Chain { roles, result, axiom } in chains {
            let is_own = |other: &RoleId| self.is_same(*other, role);
            let (from, path, to) = match &roles[..] {
                _ if !is_own(&result) && !embedded.insert(result) => continue,
                _ if !is_own(&result) => {
                    (Sketch::START, std::slice::from_ref(&result), Sketch::END)
                }
                [first, second] if is_own(first) && is_own(second) => {
                    (Sketch::END, &[][..], Sketch::START)
                }
                [first, rest @ ..] if is_own(first) => (Sketch::END, rest, Sketch::END),
                [rest @ .., last] if is_own(last) => (Sketch::START, rest, Sketch::START),
                all => (Sketch::START, all, Sketch::END),
            };
            let mut state = from;
            for &next_role in path {
                let next = sketch.new_state();
                if self.building.iter().any(|&outer| self.is_same(outer, next_role)) {
                    self.irregular = self.irregular.or(axiom);
                    sketch.add_step(state, Some(next_role), next);
                } else if let Some(inner) = self.automaton(terms, next_role) {
                    sketch.embed(state, &inner, next);
                } else {
                    sketch.add_step(state, Some(next_role), next);
                }
                state = next;
            }
            sketch.add_step(state, None, to);
        }
        sketch
    }
}
