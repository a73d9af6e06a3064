//! Drops the known rows from sorted ones.

use super::row::Row;

/// With more known rows than this for each row, the searches mostly wait for the memory.
const SPARSE: usize = 24;
/// So many searches are made side by side.
const LANES: usize = 32;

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
    } else if rows.len() >= LANES && known.len() > SPARSE * rows.len() {
        return subtract_side_by_side(rows, known);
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

/// Bisects for several rows in step, so that they wait for the memory together. `known` is not empty.
fn subtract_side_by_side<const N: usize>(rows: &mut Vec<Row<N>>, mut known: &[Row<N>]) {
    let mut kept = 0;
    for start in (0..rows.len()).step_by(LANES) {
        let count = LANES.min(rows.len() - start);
        let sought: [Row<N>; LANES] = std::array::from_fn(|lane| rows[start + lane.min(count - 1)]);
        let end = known.partition_point(|it| *it <= sought[LANES - 1]).max(1);
        // Each lane ends at the last known row that is not above its own.
        let mut places = [0; LANES];
        let mut size = end;
        while size > 1 {
            let half = size / 2;
            for (place, row) in places.iter_mut().zip(&sought) {
                *place += half * usize::from(known[*place + half] <= *row);
            }
            size -= half;
        }
        for (&place, &row) in places.iter().zip(&sought).take(count) {
            rows[kept] = row;
            kept += usize::from(known[place] != row);
        }
        known = &known[end - 1..];
    }
    rows.truncate(kept);
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn few_rows_are_subtracted_as_many_are() {
        let known: Vec<Row<2>> = (100..20_000).map(|it| Row([it / 7, it % 7 * 2])).collect();
        for step in [1, 5, 97, 333] {
            let mut rows: Vec<Row<2>> =
                (0..21_000).step_by(step).map(|it| Row([it / 7, it % 7])).collect();
            let mut expected = rows.clone();
            expected.retain(|row| known.binary_search(row).is_err());
            subtract(&mut rows, &known);
            assert!(rows == expected, "{step}");
        }
    }
}
