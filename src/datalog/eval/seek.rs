//! Searches the runs of an index for a range of numbers.

use std::ops::Range;

use smallvec::SmallVec;

use crate::datalog::lang::{Comparison, Value};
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
    let numbers = allowed(seek, values, row);
    for run in runs {
        let run = run.matching(&key);
        // Rows are sorted by the bits of their fields, which puts the negative numbers last.
        for part in [numbers.start..numbers.end.min(0), numbers.start.max(0)..numbers.end] {
            let mut rows = rows_within(&run, column, part);
            match seek.wanted {
                Wanted::Least => rows.end = rows.end.min(rows.start + 1),
                Wanted::Greatest => rows.start = rows.start.max(rows.end.saturating_sub(1)),
                Wanted::All => {}
            }
            while !rows.is_empty() {
                let value = run.at(rows.start, column);
                found.push(value);
                rows.start = run.while_equal(rows.clone(), column, value).end;
            }
        }
    }
}

/// The numbers that pass the bounds. A bound whose arithmetic fails excludes none, so that the
/// failure is reported where its comparison is tested.
fn allowed(seek: &Seek, values: &Values, row: &[Value]) -> Range<i64> {
    let mut numbers = i64::from(i32::MIN)..i64::from(i32::MAX) + 1;
    for (comparison, limit) in &seek.bounds {
        let Ok(Some(limit)) = values.evaluate(limit, &|operand| operand.get(row, &[])) else {
            continue;
        };
        let limit = i64::from(limit.cast_signed());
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
