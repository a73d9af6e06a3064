//! Remembers when facts were derived, which guides the search for a proof.

use super::lang::Value;
use super::store::{Batch, Fields};

/// The round in which each fact of one relation appeared.
pub(super) struct History {
    /// The new facts of each round that had any, with that round.
    rounds: Vec<(usize, Batch)>,
    /// With many rounds, one table is faster than a search in each.
    table: std::sync::OnceLock<rustc_hash::FxHashMap<Fields, usize>>,
}

impl History {
    const SEARCHED_ROUNDS: usize = 512;

    pub fn new(rounds: Vec<(usize, Batch)>) -> Self {
        Self { rounds, table: std::sync::OnceLock::new() }
    }

    pub fn round(&self, fact: &[Value]) -> usize {
        if self.rounds.len() <= Self::SEARCHED_ROUNDS {
            return self
                .rounds
                .iter()
                .find(|(_, batch)| batch.contains(fact))
                .map_or(0, |(round, _)| *round);
        }
        let facts = |(round, batch): &(usize, Batch)| {
            batch.facts().map(|fields| (fields, *round)).collect::<Vec<_>>()
        };
        self.table
            .get_or_init(|| self.rounds.iter().flat_map(facts).collect())
            .get(fact)
            .copied()
            .unwrap_or(0)
    }
}
