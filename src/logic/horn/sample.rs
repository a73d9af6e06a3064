//! Closes open goals with sample models.
//!
//! A sample guesses an operand for each union that is not settled, and a cell for each value, and
//! lets the rules go on. What a goal lacks in a sample that closes it does not follow. So if each
//! concept that the goal lacks is missing from some sample too, its subsumers are complete.

use std::collections::{BTreeMap, BTreeSet};
use std::hash::BuildHasher;

use rustc_hash::{FxBuildHasher, FxHashMap};

use super::saturation::Saturation;
use crate::base::{ErrorKind, Result};
use crate::datalog::{Database, Promise, Value};
use crate::logic::Field;
use crate::syntax::{ConceptId, Terms};

/// The search ends after so many samples in a row that ruled out nothing.
const PATIENCE: usize = 6;

/// Whether it matters if a goal is below a concept.
pub(super) type Matters<'a> = &'a dyn Fn(ConceptId, ConceptId) -> bool;

impl Saturation {
    /// Those of the `open` goals that the samples do not close. `runs` is how many derivations the
    /// budget allows.
    pub(super) fn sample(
        &self,
        terms: &Terms,
        mut open: Vec<ConceptId>,
        matters: Matters<'_>,
        mut runs: usize,
    ) -> Result<Vec<ConceptId>> {
        // For each goal that some sample has closed: what it has in all those, and not in the main derivation.
        let mut candidates: FxHashMap<ConceptId, Vec<ConceptId>> = FxHashMap::default();
        let mut last_success = 0;
        for number in 0.. {
            if open.is_empty() || runs == 0 || number >= last_success + PATIENCE {
                break;
            }
            let Some(db) = self.model(terms, &open, number, &mut runs)? else { continue };
            let has = |db: &Database, goal: ConceptId, concept: ConceptId| {
                db.has(self.relations.subsumer, &[goal.value(), concept.value()])
            };
            for &goal in &open {
                if self.is_empty(&db, goal)
                    || self.is_open(&db, goal)
                    || self.is_contingent(&db, goal)
                {
                    continue;
                }
                let before = candidates.remove(&goal);
                let mut left =
                    before.clone().unwrap_or_else(|| self.subsumers(&db, goal).collect());
                left.retain(|&it| {
                    matters(goal, it) && has(&db, goal, it) && !has(&self.db, goal, it)
                });
                if before.is_none_or(|before| left.len() < before.len()) {
                    last_success = number + 1;
                }
                candidates.insert(goal, left);
            }
            open.retain(|goal| candidates.get(goal).is_none_or(|left| !left.is_empty()));
        }
        Ok(open)
    }

    /// The facts after all the guesses of one sample. `None` if they contradict the ontology.
    fn model(
        &self,
        terms: &Terms,
        goals: &[ConceptId],
        number: usize,
        runs: &mut usize,
    ) -> Result<Option<Database>> {
        let mut db = self.db.clone();
        while *runs > 0 && self.guess(terms, &mut db, goals, number) {
            *runs -= 1;
            match db.run_with(Promise::KeepsSets) {
                Err(error) if error.kind() == ErrorKind::TooManyFacts => *runs = 0,
                Err(error) => return Err(error),
                Ok(()) if !self.is_inconsistent(&db) => continue,
                Ok(()) => {}
            }
            return Ok(None);
        }
        Ok(Some(db))
    }

    /// Makes one guess for each open context that allows one, so that the rules can refute operands
    /// before its next. Returns whether there was any.
    fn guess(&self, terms: &Terms, db: &mut Database, goals: &[ConceptId], number: usize) -> bool {
        let mut guesses = Vec::new();
        for context in self.open_contexts(db, goals) {
            // The members decide, since a context's own number can depend on the threads.
            let seed =
                FxBuildHasher.hash_one((db.values.composites.members(context), number / 4)) >> 32;
            let pick = |options: Vec<Value>| {
                options.get((seed as usize + number).checked_rem(options.len())?).copied()
            };
            if let Some(operand) = pick(self.operands_left(terms, db, context)) {
                guesses.push((self.relations.chosen, [context, operand]));
            } else if let Some(cell) = pick(self.quietest_cells(db, context)) {
                guesses.push((self.relations.picked, [context, cell]));
            }
        }
        guesses.retain(|(relation, fact)| !db.contains(*relation, fact));
        for (relation, fact) in &guesses {
            db.insert(*relation, fact);
        }
        !guesses.is_empty()
    }

    /// The operands that are not refuted, of the context's union that has fewest such.
    fn operands_left(&self, terms: &Terms, db: &Database, context: Value) -> Vec<Value> {
        let causes = db.starting_with(self.relations.cause, &[context]).map(|fact| fact[1]);
        let unions = causes.filter(|&cause| db.has(self.relations.option, &[cause]));
        let left = |union: Value| {
            let operands =
                terms[ConceptId::from_value(union)].operands().into_iter().map(Field::value);
            operands
                .filter(|&operand| !db.has(self.relations.refuted, &[context, operand]))
                .collect::<Vec<_>>()
        };
        unions
            .map(left)
            .min_by_key(|operands| (operands.len(), operands.clone()))
            .unwrap_or_default()
    }

    /// The cells of a value from which least follows, one for each set of watched ranges.
    fn quietest_cells(&self, db: &Database, context: Value) -> Vec<Value> {
        let mut ranges: BTreeMap<Value, BTreeSet<Value>> = BTreeMap::new();
        for fact in db.starting_with(self.relations.noticed, &[context]) {
            ranges.entry(fact[1]).or_default().insert(fact[2]);
        }
        let cells: BTreeMap<BTreeSet<Value>, Value> =
            ranges.into_iter().map(|(cell, ranges)| (ranges, cell)).collect();
        let is_quietest =
            |own: &BTreeSet<Value>| !cells.keys().any(|other| other != own && other.is_subset(own));
        cells.iter().filter(|(ranges, _)| is_quietest(ranges)).map(|(_, &cell)| cell).collect()
    }
}
