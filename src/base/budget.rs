//! Counts the steps of work that can be exponential.

use crate::base::{Cancellation, Error, ErrorKind, Result, with_commas};

/// So many steps pass between two looks at the clock.
const STEPS_BETWEEN_LOOKS: usize = 1024;

#[derive(Debug, Clone)]
pub(crate) struct Budget {
    pub limit: usize,
    pub spent: usize,
    /// What grows, as the subject of the refusal.
    what: &'static str,
    cancellation: Cancellation,
    is_out_of_time: bool,
}

impl Budget {
    pub fn new(limit: usize, what: &'static str, cancellation: &Cancellation) -> Self {
        Self { limit, spent: 0, what, cancellation: cancellation.clone(), is_out_of_time: false }
    }

    #[inline]
    pub fn spend(&mut self, steps: usize) -> Result<()> {
        let before = self.spent;
        self.spent = self.spent.saturating_add(steps);
        if before / STEPS_BETWEEN_LOOKS != self.spent / STEPS_BETWEEN_LOOKS {
            self.is_out_of_time = self.cancellation.is_out_of_time();
        }
        if self.is_spent() { Err(self.refusal()) } else { self.cancellation.check() }
    }

    /// Spends a step for each `per_step` units of cheaper `work`, and leaves the remainder in it.
    #[inline]
    pub fn spend_work(&mut self, work: &mut usize, per_step: usize) -> Result<()> {
        let steps = *work / per_step;
        *work %= per_step;
        self.spend(steps)
    }

    pub fn is_spent(&self) -> bool {
        self.spent > self.limit || self.is_out_of_time
    }

    pub fn remaining(&self) -> usize {
        self.limit.saturating_sub(self.spent)
    }

    #[cold]
    pub fn refusal(&self) -> Error {
        if self.is_out_of_time {
            let message = format!("{} was ended by the time limit", self.what);
            return Error::new(message).of_kind(ErrorKind::Limit);
        }
        let limit = with_commas(self.limit);
        let message = format!("{} needs more than the budget of {limit} steps", self.what);
        Error::new(message).of_kind(ErrorKind::Budget)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn cheap_work_adds_up_to_steps_without_loss() {
        let mut budget = Budget::new(2, "the test", &Cancellation::default());
        let mut work = 0;
        for _ in 0..9 {
            work += 3;
            budget.spend_work(&mut work, 10).unwrap();
        }
        assert_eq!((budget.remaining(), work), (0, 7));
        assert_eq!(budget.spend(1).unwrap_err().kind(), ErrorKind::Budget);
    }
}
