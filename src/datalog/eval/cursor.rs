//! Looks keys up in the runs of one index, quickly if the keys come in sorted order.

use std::ops::Range;

use smallvec::SmallVec;

use crate::datalog::lang::Value;
use crate::datalog::plan::Operand;
use crate::datalog::store::Run;

pub(super) struct Cursor<'a> {
    key: &'a [Operand],
    spots: SmallVec<[Spot<'a>; 6]>,
    /// The first field of the last key.
    leading: Option<Value>,
}

struct Spot<'a> {
    run: Run<'a>,
    /// The rows that have the first field of the last key.
    group: Range<usize>,
    /// The rows that have all of the last key that was counted.
    found: Range<usize>,
}

impl<'a> Cursor<'a> {
    pub fn new(key: &'a [Operand], runs: &[Run<'a>]) -> Self {
        let spots = runs.iter().map(|&run| Spot { run, group: 0..run.len, found: 0..0 }).collect();
        Self { key, spots, leading: None }
    }

    #[inline(always)]
    fn find_groups(&mut self, input: &[Value], bound: &[Value]) {
        let Some(value) = self.key.first().map(|operand| operand.get(input, bound)) else { return };
        let last = self.leading.replace(value);
        if last == Some(value) {
            return;
        }
        for Spot { run, group, .. } in &mut self.spots {
            *group = match (run.directory, last) {
                (Some(directory), _) => directory.group(value),
                (None, Some(last)) if last < value => {
                    run.while_equal(run.gallop(group.end..run.len, 0, value)..run.len, 0, value)
                }
                (None, _) => run.narrow(0..run.len, 0, value),
            };
        }
    }

    /// How many rows have the key. [`Self::propose`] and [`Self::offers`] then refer to these rows.
    #[inline]
    pub fn count(&mut self, input: &[Value]) -> usize {
        self.find_groups(input, &[]);
        let mut count = 0;
        for Spot { run, group, found } in &mut self.spots {
            *found = group.clone();
            for (column, operand) in self.key.iter().enumerate().skip(1) {
                *found = run.narrow(found.clone(), column, operand.get(input, &[]));
            }
            count += found.len();
        }
        count
    }

    /// Whether some row has the key.
    #[inline]
    pub fn contains(&mut self, input: &[Value], bound: &[Value]) -> bool {
        self.find_groups(input, bound);
        let last = self.key.len().saturating_sub(1);
        self.spots.iter().any(|Spot { run, group, .. }| {
            if group.start == group.end || last == 0 {
                return group.start < group.end;
            }
            let narrow =
                |rows, column: usize| run.narrow(rows, column, self.key[column].get(input, bound));
            has(run, (1..last).fold(group.clone(), narrow), last, self.key[last].get(input, bound))
        })
    }

    /// Adds the `K` fields after the key, without repeats from within one run.
    #[inline]
    pub fn propose<const K: usize>(&self, values: &mut Vec<&'a [Value; K]>) {
        let column = self.key.len();
        for Spot { run, found, .. } in &self.spots {
            let mut rest = found.clone();
            while rest.start < rest.end {
                let fields = &run.values[rest.start * run.width + column..];
                let value = fields.first_chunk::<K>().expect("the row has these columns");
                values.push(value);
                rest.start += 1;
                if rest.start < rest.end
                    && (0..K).all(|i| run.at(rest.start, column + i) == value[i])
                {
                    let same = |rows, i: usize| run.while_equal(rows, column + i, value[i]);
                    rest.start = (0..K).fold(rest.clone(), same).end;
                }
            }
        }
    }

    /// Whether some row has `value` after the key.
    #[inline]
    pub fn offers(&self, value: Value) -> bool {
        self.spots.iter().any(|spot| has(&spot.run, spot.found.clone(), self.key.len(), value))
    }
}

#[inline(always)]
fn has(run: &Run<'_>, rows: Range<usize>, column: usize, value: Value) -> bool {
    let at = run.bisect(rows.clone(), column, value);
    at < rows.end && run.at(at, column) == value
}
