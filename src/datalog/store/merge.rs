//! Merges large batches on all threads, and in place. datafrog merges the small ones.

use datafrog::Relation;

use super::row::{PARALLEL_ROWS, Row};

/// The union of two relations. The larger one grows, so that it is not held twice.
///
/// A row that is in both may be there twice.
pub(super) fn merge<const N: usize>(a: Relation<Row<N>>, b: Relation<Row<N>>) -> Relation<Row<N>> {
    if a.is_empty() || b.is_empty() {
        return if a.is_empty() { b } else { a };
    } else if a.len() + b.len() < PARALLEL_ROWS {
        return a.merge(b);
    }
    let (mut larger, smaller) = if a.len() >= b.len() { (a, b) } else { (b, a) };
    larger.elements.reserve_exact(smaller.len());
    larger.elements.extend_from_slice(&smaller);
    merge_into(&mut larger.elements, &smaller, rayon::current_num_threads());
    larger
}

/// `rows` starts with sorted rows and ends with room for `added`.
fn merge_into<const N: usize>(rows: &mut [Row<N>], added: &[Row<N>], threads: usize) {
    let count = rows.len() - added.len();
    if threads > 1 && count.min(added.len()) > PARALLEL_ROWS {
        let (added_low, added_high) = added.split_at(added.len() / 2);
        let middle = rows[..count].partition_point(|row| *row < added_high[0]);
        rows.copy_within(middle..count, middle + added_low.len());
        let (low, high) = rows.split_at_mut(middle + added_low.len());
        let threads = threads.div_ceil(2);
        rayon::join(
            || merge_into(low, added_low, threads),
            || merge_into(high, added_high, threads),
        );
        return;
    }
    // From the back, so that no row is overwritten before it has moved.
    let mut i = count;
    let mut j = added.len();
    while i > 0 && j > 0 {
        let (old, new) = (rows[i - 1], added[j - 1]);
        let is_old_last = new < old;
        rows[i + j - 1] = std::hint::select_unpredictable(is_old_last, old, new);
        i -= usize::from(is_old_last);
        j -= usize::from(!is_old_last);
    }
    rows[..j].copy_from_slice(&added[..j]);
}
