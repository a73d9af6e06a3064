//! How much a stratum may still grow.

use super::stop::Stop;
use crate::datalog::lang::RelationId;
use crate::datalog::store::{Growing, row_bytes};

/// While a relation grows, its candidates and its merges take about this many more copies of its facts.
const WORKING_COPIES: usize = 3;

#[derive(Clone, Copy)]
pub(crate) struct Room {
    pub facts: usize,
    pub bytes: usize,
}

impl Room {
    /// How many more facts one relation may get.
    pub(super) fn rows(self, growing: &Growing) -> usize {
        self.facts.min(self.bytes / fact_bytes(growing))
    }

    /// Why the relation has to stop, if it gets more than that.
    pub(super) fn stop(self, relation: RelationId, growing: &Growing) -> Stop {
        if self.rows(growing) < self.facts {
            Stop::OutOfMemory(relation)
        } else {
            Stop::TooManyFacts(relation)
        }
    }

    pub(super) fn take(&mut self, count: usize, growing: &Growing) {
        self.facts = self.facts.saturating_sub(count);
        self.bytes = self.bytes.saturating_sub(count * fact_bytes(growing));
    }

    pub(super) fn give_back(&mut self, count: usize, growing: &Growing) {
        self.facts = self.facts.saturating_add(count);
        self.bytes = self.bytes.saturating_add(count * fact_bytes(growing));
    }
}

fn fact_bytes(growing: &Growing) -> usize {
    row_bytes(growing.first_order().len()) * (growing.orders().count() + WORKING_COPIES)
}
