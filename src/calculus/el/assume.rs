//! Runs a completion, with a derivation of its own for each contingent goal.
//!
//! A goal is contingent if more follows once it is assumed to have an instance, as with nominals.
//! What follows under one goal's assumption must not leak to another goal.

use rayon::prelude::*;

use super::completion::Completion;
use crate::base::Result;
use crate::calculus::common::Subsumers;
use crate::rulebook::{Field, RuleRunner};
use crate::syntax::{BOTTOM, ConceptId, Ontology};

impl Completion {
    /// Derives the subsumers of the goals.
    pub fn run(&mut self, ontology: &Ontology, runner: &RuleRunner) -> Result<()> {
        runner.run(&mut self.db, ontology)?;
        let mut goals = std::mem::take(&mut self.new_goals);
        let has_contingent = self.optional.contingent.is_some_and(|it| self.db.len(it) > 0);
        if !has_contingent || self.is_inconsistent() {
            return Ok(());
        }
        goals.sort_unstable();
        goals.dedup();
        goals.retain(|&goal| self.is_contingent(goal) && !self.is_below(goal, BOTTOM));
        let derive_all = || -> Result<Vec<_>> {
            goals.par_iter().map(|&goal| Ok((goal, self.subsumers_assuming(goal)?))).collect()
        };
        let assumed = runner.timed("derive", derive_all)?;
        self.assuming.extend(assumed);
        Ok(())
    }

    fn subsumers_assuming(&self, goal: ConceptId) -> Result<Vec<ConceptId>> {
        let db = self.goals.assume(&self.db, &[goal]).run_for(&[self.goals.inconsistent])?;
        let mut subsumers: Vec<_> = self.goals.subsumers(&db, goal).collect();
        if self.goals.is_inconsistent(&db) {
            subsumers.push(BOTTOM);
        }
        Ok(subsumers)
    }

    /// Like [`Self::run`], but leaves out what follows only if a contingent goal has an instance.
    pub fn run_unassumed(&mut self, ontology: &Ontology, runner: &RuleRunner) -> Result<()> {
        self.new_goals.clear();
        runner.run(&mut self.db, ontology)
    }

    pub fn is_contingent(&self, context: ConceptId) -> bool {
        self.optional.contingent.is_some_and(|it| self.db.has(it, &[context.value()]))
    }
}
