//! Drops the known rows from sorted ones.

use super::row::Row;

/// The sorted `rows` from `first` to `last`.
pub(super) fn between<'a, const N: usize>(
    rows: &'a [Row<N>],
    first: &Row<N>,
    last: &Row<N>,
) -> &'a [Row<N>] {
    let rows = &rows[rows.partition_point(|row| row < first)..];
    &rows[..rows.partition_point(|row| row <= last)]
}

pub(super) fn subtract<const N: usize>(rows: &mut Vec<Row<N>>, known: &[Row<N>]) {
    let (Some(first), Some(last)) = (rows.first(), rows.last()) else { return };
    let known = between(known, first, last);
    if known.is_empty() {
        return;
    }
    // Step through `known` by about the distance between two rows, then bisect the last step.
    let stride = (2 * known.len() / rows.len()).next_power_of_two();
    let mut at = 0;
    let mut kept = 0;
    for i in 0..rows.len() {
        let row = rows[i];
        let mut step = stride;
        while at + step <= known.len() && known[at + step - 1] < row {
            at += step;
            step *= 2;
        }
        at += known[at..known.len().min(at + step - 1)].partition_point(|it| *it < row);
        rows[kept] = row;
        kept += usize::from(known.get(at) != Some(&row));
    }
    rows.truncate(kept);
}
