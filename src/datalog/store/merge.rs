//! Merges large batches on all threads. datafrog merges the small ones.

use datafrog::Relation;

use super::row::PARALLEL_ROWS;
use super::row::Row;

/// The union of two disjoint relations.
pub(super) fn merge<const N: usize>(a: Relation<Row<N>>, b: Relation<Row<N>>) -> Relation<Row<N>> {
    if a.len() + b.len() < PARALLEL_ROWS {
        return a.merge(b);
    }
    let mut elements = bytemuck::zeroed_vec(a.len() + b.len());
    merge_into(&a, &b, &mut elements);
    Relation { elements }
}

fn merge_into<const N: usize>(a: &[Row<N>], b: &[Row<N>], out: &mut [Row<N>]) {
    let (a, b) = if a.len() >= b.len() { (a, b) } else { (b, a) };
    if out.len() > 4 * PARALLEL_ROWS {
        let (a_low, a_high) = a.split_at(a.len() / 2);
        let (b_low, b_high) = b.split_at(b.partition_point(|row| *row < a_high[0]));
        let (low, high) = out.split_at_mut(a_low.len() + b_low.len());
        rayon::join(|| merge_into(a_low, b_low, low), || merge_into(a_high, b_high, high));
        return;
    }
    let mut i = 0;
    let mut j = 0;
    while let (Some(x), Some(y)) = (a.get(i), b.get(j)) {
        let is_first = x < y;
        out[i + j] = *std::hint::select_unpredictable(is_first, x, y);
        i += usize::from(is_first);
        j += usize::from(!is_first);
    }
    out[i + j..].copy_from_slice(if i < a.len() { &a[i..] } else { &b[j..] });
}
