//! Searches the runs of an index for a range of numbers.

use std::ops::Range;

use smallvec::SmallVec;

use crate::datalog::lang::{Comparison, Sort, Value, Width};
use crate::datalog::plan::{Seek, Wanted};
use crate::datalog::store::Run;
use crate::datalog::values::Values;

/// Adds the numbers that `seek` finds for one row. They are in no order, and may repeat.
pub(super) fn find(
    seek: &Seek,
    values: &Values,
    runs: &[Run<'_>],
    row: &[Value],
    found: &mut Vec<Value>,
) {
    let key: SmallVec<[Value; 4]> =
        seek.probe.key.iter().map(|operand| operand.get(row, &[])).collect();
    let column = key.len();
    let allowed = allowed(seek, values, row);
    let has_table = !values.numbers().are_their_own_values();
    let own = match (has_table, seek.is_unsigned) {
        (false, false) => i64::from(i32::MIN)..1 << 31,
        (false, true) => 0..1 << 32,
        (true, false) => -Width::SMALL..Width::SMALL,
        (true, true) => 0..Width::SMALL,
    };
    let [start, end] =
        [allowed.start, allowed.end].map(|it| it.clamp(own.start.into(), own.end.into()) as i64);
    // Rows are sorted by the bits of their fields, which puts the negative numbers last.
    // The values that are not their own numbers lie before those, in no order of use.
    let parts = [
        (start..end.min(0), seek.wanted),
        (start.max(0)..end, seek.wanted),
        (own.end..(1 << 32) + own.start, Wanted::All),
    ];
    for run in runs {
        let run = run.matching(&key);
        for (part, wanted) in parts.clone() {
            let mut rows = rows_within(&run, column, part);
            let mut most = usize::MAX;
            match wanted {
                Wanted::Least => most = 1,
                Wanted::Greatest => rows.start = rows.start.max(rows.end.saturating_sub(1)),
                Wanted::Few(count) => most = count,
                Wanted::All => {}
            }
            while !rows.is_empty() && most > 0 {
                let value = run.at(rows.start, column);
                found.push(value);
                rows.start = run.while_equal(rows.clone(), column, value).end;
                most -= 1;
            }
        }
    }
}

/// The numbers that pass the bounds. A bound whose arithmetic fails excludes none, so that the
/// failure is reported where its comparison is tested.
fn allowed(seek: &Seek, values: &Values, row: &[Value]) -> Range<i128> {
    let sort = if seek.is_unsigned { Sort::Unsigned } else { Sort::Number };
    let mut numbers = i128::MIN..i128::MAX;
    for (comparison, limit) in &seek.bounds {
        let Ok(Some(limit)) = values.evaluate(limit, &|operand| operand.get(row, &[])) else {
            continue;
        };
        let limit = values.numbers().integer(sort, limit);
        match comparison {
            Comparison::Less => numbers.end = numbers.end.min(limit),
            Comparison::AtMost => numbers.end = numbers.end.min(limit + 1),
            Comparison::Greater => numbers.start = numbers.start.max(limit + 1),
            Comparison::AtLeast => numbers.start = numbers.start.max(limit),
            Comparison::Equal | Comparison::Unequal => {}
        }
    }
    numbers
}

/// The rows whose `column` has one of some numbers, which are all negative or all not negative.
fn rows_within(run: &Run<'_>, column: usize, numbers: Range<i64>) -> Range<usize> {
    if numbers.is_empty() {
        return 0..0;
    }
    let first = numbers.start as Value;
    let last = (numbers.end - 1) as Value;
    let start = run.bisect(0..run.len, column, first);
    match last.checked_add(1) {
        Some(beyond) => start..run.gallop(start..run.len, column, beyond),
        None => start..run.len,
    }
}
