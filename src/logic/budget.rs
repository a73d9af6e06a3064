//! Counts the steps of work that can be exponential.

use crate::base::{Error, Result, grouped};

#[derive(Debug, Clone, Copy)]
pub(crate) struct Budget {
    pub limit: usize,
    pub spent: usize,
    /// What grows, and what the user can do about it.
    what: &'static str,
    advice: &'static str,
}

impl Budget {
    pub fn new(limit: usize, what: &'static str, advice: &'static str) -> Self {
        Self { limit, spent: 0, what, advice }
    }

    pub fn spend(&mut self, steps: usize) -> Result<()> {
        self.spent = self.spent.saturating_add(steps);
        if self.is_spent() { Err(self.refusal()) } else { Ok(()) }
    }

    /// Spends a step for each `per_step` units of cheaper `work`, and leaves the remainder in it.
    #[inline]
    pub fn spend_work(&mut self, work: &mut usize, per_step: usize) -> Result<()> {
        let steps = *work / per_step;
        *work %= per_step;
        self.spend(steps)
    }

    pub fn is_spent(&self) -> bool {
        self.spent > self.limit
    }

    pub fn remaining(&self) -> usize {
        self.limit.saturating_sub(self.spent)
    }

    pub fn refusal(&self) -> Error {
        Error::new(format!(
            "{} needs more than the budget of {} steps",
            self.what,
            grouped(self.limit)
        ))
        .with_hint(format!("{}raise --budget", self.advice))
    }
}
