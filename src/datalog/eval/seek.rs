//! Searches the runs of an index for a range of numbers.

use std::ops::Range;

use smallvec::SmallVec;

use crate::datalog::database::Database;
use crate::datalog::lang::{Comparison, Sort, Value, Width};
use crate::datalog::plan::{Seek, Wanted};
use crate::datalog::store::Run;
use crate::datalog::values::Values;

/// Puts the numbers that `seek` finds for one row into the empty `found`. They are in no order, and may repeat.
pub(super) fn find(
    seek: &Seek,
    db: &Database,
    runs: &[Run<'_>],
    row: &[Value],
    found: &mut Vec<Value>,
) {
    let key: SmallVec<[Value; 4]> =
        seek.probe.key.iter().map(|operand| operand.get(row, &[])).collect();
    let column = key.len();
    let values = &*db.values;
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
        (
            own.end..(1 << 32) + own.start,
            if seek.wanted == Wanted::Any { Wanted::Any } else { Wanted::All },
        ),
    ];
    for run in runs {
        let run = run.matching(&key);
        for (part, wanted) in parts.clone() {
            let mut rows = rows_within(&run, column, part);
            match wanted {
                Wanted::Least => rows.end = rows.end.min(rows.start + 1),
                Wanted::Greatest => rows.start = rows.start.max(rows.end.saturating_sub(1)),
                Wanted::Any => {
                    // Where a test favours large numbers, the last one spares the way through all.
                    let candidates = rows.next_back().into_iter().chain(rows);
                    found.extend(
                        candidates
                            .map(|at| run.at(at, column))
                            .find(|&it| passes(seek, db, row, it)),
                    );
                    if found.is_empty() { continue } else { return }
                }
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

/// A test whose arithmetic fails passes here, so that the failure is reported where it is made again.
fn passes(seek: &Seek, db: &Database, row: &[Value], value: Value) -> bool {
    seek.tests.iter().all(|(comparison, sort, sides)| {
        match sides.each_ref().map(|side| db.values.evaluate(side, &|it| it.get(row, &[value]))) {
            [Ok(Some(left)), Ok(Some(right))] => db.holds(*comparison, *sort, left, right),
            [Ok(None), _] | [_, Ok(None)] => false,
            _ => true,
        }
    })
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
