//! Tells most new rows from the known ones without a search.

use std::hash::BuildHasher;

use rustc_hash::FxBuildHasher;

use super::row::Row;
use super::rows::{Rows, with_rows};
use super::run::Run;
use super::subtract::subtract;
use crate::datalog::lang::Value;

/// A word has the bits of at most so many rows.
const ROWS_PER_WORD: usize = 6;
/// So many rows are added at a time.
const PART_ROWS: usize = 4096;

/// A Bloom filter of all the rows of an index. The bits of one row lie in one word.
pub(crate) struct Seen {
    words: Vec<u64>,
    rows: usize,
}

impl Seen {
    /// It has room for twice the rows of `runs`.
    pub fn of(runs: &[Run<'_>]) -> Self {
        let rows: usize = runs.iter().map(|run| run.len).sum();
        let mut seen = Self { words: vec![0; 2 * rows / ROWS_PER_WORD + 1], rows: 0 };
        for &run in runs {
            seen.add(run);
        }
        seen
    }

    pub fn is_full(&self) -> bool {
        self.rows > self.words.len() * ROWS_PER_WORD
    }

    pub fn add(&mut self, run: Run<'_>) {
        self.rows += run.len;
        for start in (0..run.len).step_by(PART_ROWS) {
            for (word, bits) in self.places(run.slice(start..run.len.min(start + PART_ROWS))) {
                self.words[word] |= bits;
            }
        }
    }

    /// Drops those of `rows` that are in `known`, which are the runs that it has seen.
    pub fn drop_known(&self, rows: &mut Rows, known: &[Run<'_>]) {
        let places = self.places(rows.run());
        let is_suspect: Vec<bool> =
            places.into_iter().map(|(word, bits)| self.words[word] & bits == bits).collect();
        with_rows!(rows, rows => drop_suspects(&mut rows.elements, &is_suspect, known));
    }

    /// The word and the bits of each row. They are computed first, so that the reads of the words
    /// can wait for the memory together.
    fn places(&self, run: Run<'_>) -> Vec<(usize, u64)> {
        let place = |row: &[Value]| {
            let hash = FxBuildHasher.hash_one(row).wrapping_mul(0x9e37_79b9_7f4a_7c15);
            let word = (u128::from(hash) * self.words.len() as u128) >> 64;
            (word as usize, (1..5).fold(0, |bits, part| bits | 1 << (hash >> (6 * part) & 63)))
        };
        run.rows().map(place).collect()
    }
}

fn drop_suspects<const N: usize>(rows: &mut Vec<Row<N>>, is_suspect: &[bool], known: &[Run<'_>]) {
    let mut repeats: Vec<Row<N>> =
        rows.iter().zip(is_suspect).filter(|it| *it.1).map(|it| *it.0).collect();
    let mut innocent = repeats.clone();
    for run in known {
        subtract(&mut innocent, run.typed());
    }
    subtract(&mut repeats, &innocent);
    subtract(rows, &repeats);
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn just_the_known_rows_are_dropped() {
        let multiples = |step: usize| {
            let values: Vec<Value> =
                (0..30_000).step_by(step).flat_map(|it| [it / 9, it % 9]).collect();
            Rows::gather(values.chunks(2), &[0, 1])
        };
        let (known, mut rows) = (multiples(2), multiples(3));
        Seen::of(&[known.run()]).drop_known(&mut rows, &[known.run()]);
        assert!(rows.run().rows().map(|row| row[0] * 9 + row[1]).eq((3..30_000).step_by(6)));
    }
}
