//! Datafrog relations of rows of any width, and the orders of their columns.

use datafrog::Relation;
use smallvec::SmallVec;

use super::merge::merge;
use super::row::{PARALLEL_ROWS, Row};
use super::run::Run;
use super::sort::distinct;
use crate::datalog::lang::Value;

/// A permutation of a relation's columns: position `i` of a stored row holds column `order[i]`.
pub(crate) type Order = SmallVec<[u8; 16]>;

pub(crate) fn identity(arity: usize) -> Order {
    (0..arity as u8).collect()
}

/// Where each of `columns` lies in a row that is stored in `order`.
pub(crate) fn positions(order: &[u8], columns: &[u8]) -> Order {
    let position =
        |column| order.iter().position(|it| it == column).expect("an order has every column");
    columns.iter().map(|column| position(column) as u8).collect()
}

/// How many bytes a fact with so many columns takes in one index.
pub(crate) fn row_bytes(arity: usize) -> usize {
    with_width!(arity, N => size_of::<Row<N>>())
}

/// A datafrog relation of any width.
#[derive(Clone)]
pub(crate) enum Rows {
    W2(Relation<Row<2>>),
    W3(Relation<Row<3>>),
    W4(Relation<Row<4>>),
    W6(Relation<Row<6>>),
    W8(Relation<Row<8>>),
    W16(Relation<Row<16>>),
    W64(Relation<Row<64>>),
}

/// Evaluates `$body` with `$relation` bound to the typed relation inside `$rows`.
macro_rules! with_rows {
    ($rows:expr, $relation:ident => $body:expr) => {
        match $rows {
            Rows::W2($relation) => $body,
            Rows::W3($relation) => $body,
            Rows::W4($relation) => $body,
            Rows::W6($relation) => $body,
            Rows::W8($relation) => $body,
            Rows::W16($relation) => $body,
            Rows::W64($relation) => $body,
        }
    };
}

/// Evaluates `$body` with the constant `$N` set to the row width that holds `$arity` columns.
#[rustfmt::skip]
macro_rules! with_width {
    ($arity:expr, $N:ident => $body:expr) => {
        match $arity {
            0..=2 => { const $N: usize = 2; $body }
            3 => { const $N: usize = 3; $body }
            4 => { const $N: usize = 4; $body }
            5..=6 => { const $N: usize = 6; $body }
            7..=8 => { const $N: usize = 8; $body }
            9..=16 => { const $N: usize = 16; $body }
            _ => { const $N: usize = 64; $body }
        }
    };
}
pub(crate) use {with_rows, with_width};

macro_rules! convert {
    ($($variant:ident $n:literal),*) => {$(
        impl From<Relation<Row<$n>>> for Rows {
            fn from(relation: Relation<Row<$n>>) -> Self {
                Self::$variant(relation)
            }
        }

        impl From<Rows> for Relation<Row<$n>> {
            fn from(rows: Rows) -> Self {
                let Rows::$variant(relation) = rows else { unreachable!("a relation has one width") };
                relation
            }
        }
    )*};
}
convert!(W2 2, W3 3, W4 4, W6 6, W8 8, W16 16, W64 64);

impl Rows {
    /// The distinct rows with the fields at `positions` of each of `rows`, sorted.
    pub fn gather<'a>(rows: impl Iterator<Item = &'a [Value]>, positions: &[u8]) -> Self {
        with_width!(positions.len(), N => {
            let rows = rows.map(|row| Row::<N>::gather(row, positions)).collect();
            sorted(rows, rayon::current_num_threads()).into()
        })
    }

    /// Like [`Self::gather`], for a further index of a large relation. It is a little slower, and
    /// takes hardly more room than its result.
    pub fn reordered(&self, positions: &[u8]) -> Self {
        if self.len() <= 4 * PIECE_ROWS {
            return Self::gather(self.run().rows(), positions);
        }
        with_width!(positions.len(), N => {
            let mut elements: Vec<_> = self.run().rows().map(|row| Row::<N>::gather(row, positions)).collect();
            sort_in_pieces(&mut elements);
            Relation { elements }.into()
        })
    }

    pub fn len(&self) -> usize {
        with_rows!(self, relation => relation.len())
    }

    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    pub fn run(&self) -> Run<'_> {
        with_rows!(self, relation => Run::of(relation))
    }

    /// Gives back the room that was left over when repeats were dropped.
    pub fn shrink(&mut self) {
        with_rows!(self, relation => relation.elements.shrink_to_fit());
    }

    /// The rows of both, which must have none in common.
    pub fn unite(self, other: Self) -> Self {
        with_rows!(self, relation => merge(relation, other.into()).into())
    }
}

/// Gives each thread a part of the rows to sort, and merges the parts.
fn sorted<const N: usize>(mut rows: Vec<Row<N>>, threads: usize) -> Relation<Row<N>> {
    if threads == 1 || rows.len() < 8 * PARALLEL_ROWS || rows.is_sorted() {
        return distinct(rows);
    }
    let second = rows.split_off(rows.len() / 2);
    let (first, second) =
        rayon::join(|| sorted(rows, threads / 2), || sorted(second, threads.div_ceil(2)));
    let mut united = merge(first, second);
    united.elements.dedup();
    united
}

/// So many rows are sorted with a copy of them.
const PIECE_ROWS: usize = 1 << 18;

/// The rows must all differ.
fn sort_in_pieces<const N: usize>(rows: &mut [Row<N>]) {
    if rows.len() <= PIECE_ROWS {
        return rows.copy_from_slice(&distinct(rows.to_vec()));
    }
    let (low, _, high) = rows.select_nth_unstable(rows.len() / 2);
    rayon::join(|| sort_in_pieces(low), || sort_in_pieces(high));
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_large_relation_is_reordered_as_a_small_one_is() {
        let values: Vec<Value> =
            (0..5 * PIECE_ROWS as Value).flat_map(|it| [it, it * 31 % 1009]).collect();
        let rows = Rows::gather(values.chunks(2), &[0, 1]);
        assert!(
            rows.reordered(&[1, 0]).run().values
                == Rows::gather(values.chunks(2), &[1, 0]).run().values
        );
    }
}
