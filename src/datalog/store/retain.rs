//! Unites the rows that a round derived, and drops those that were known.

use datafrog::Relation;
use rayon::prelude::*;
use smallvec::SmallVec;

use super::row::{PARALLEL_ROWS, Row};
use super::rows::{Rows, with_width};
use super::run::Run;
use super::sort::distinct_except;

/// The rows of `derived` that are not in `known`. All have the same column order.
pub(crate) fn retain_new(arity: usize, derived: Vec<Rows>, known: &[Run<'_>]) -> Rows {
    with_width!(arity, N => retain_typed::<N>(derived, known).into())
}

fn retain_typed<const N: usize>(owned: Vec<Rows>, known: &[Run<'_>]) -> Relation<Row<N>> {
    let derived: &[Run<'_>] = &owned.iter().map(Rows::run).collect::<Vec<_>>();
    let total: usize = derived.iter().map(|run| run.len).sum();
    // Parts that fit in the cache are faster even on one thread.
    let parts = (total / PARALLEL_ROWS).min((total >> 15).max(4 * rayon::current_num_threads()));
    if parts < 2 {
        return retain_between(derived, known, None, None);
    }
    let stride = total / (parts * 16);
    let rows = derived.iter().flat_map(|run| run.typed::<N>());
    let mut sample: Vec<&Row<N>> = rows.step_by(stride).collect();
    sample.sort_unstable();
    let bound =
        |part: usize| (0 < part && part < parts).then(|| sample[part * sample.len() / parts]);
    let finished: Vec<Vec<Row<N>>> = (0..parts)
        .into_par_iter()
        .map(|part| retain_between(derived, known, bound(part), bound(part + 1)).elements)
        .collect();
    drop(owned);
    Relation { elements: finished.concat() }
}

fn retain_between<'a, const N: usize>(
    derived: &'a [Run<'_>],
    known: &[Run<'_>],
    from: Option<&Row<N>>,
    to: Option<&Row<N>>,
) -> Relation<Row<N>> {
    let part = |run: &'a Run<'_>| {
        let rows = run.typed::<N>();
        let position = |bound: &Row<N>| match rows {
            [first, ..] if first >= bound => 0,
            [.., last] if last < bound => rows.len(),
            _ => rows.partition_point(|row| row < bound),
        };
        &rows[from.map_or(0, position)..to.map_or(rows.len(), position)]
    };
    let elements = derived.iter().map(part).collect::<SmallVec<[_; 8]>>().concat();
    let mut new = distinct_except(elements, known);
    new.elements.shrink_to_fit();
    new
}
