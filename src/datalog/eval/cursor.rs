//! Looks keys up in the runs of one index, quickly if the keys come in sorted order.

use std::ops::Range;

use smallvec::SmallVec;

use crate::datalog::lang::Value;
use crate::datalog::plan::Operand;
use crate::datalog::store::Run;

/// A search among more rows than this first asks the run's filter, if it can have one.
const FILTERED_ROWS: usize = 8;
/// Up to so many rows are summed up in a signature, once they have been probed often enough.
const SIGNED_ROWS: usize = 256;
/// How many rows can be put into a signature in the time that one run is probed.
const ROWS_PER_PROBE: usize = 3;

pub(super) struct Cursor<'a> {
    key: &'a [Operand],
    positions: SmallVec<[RunPosition<'a>; 6]>,
    /// The first field of the last key.
    leading: Option<Value>,
    /// The second and third field of the last key that was counted.
    following: [Value; 2],
    /// How many rows have the last key that was counted, and how often they have been probed.
    count: usize,
    probes: usize,
    /// One bit for each value that follows that key.
    signature: Option<[u64; 8]>,
}

struct RunPosition<'a> {
    run: Run<'a>,
    /// The rows that have the first field of the last key.
    group: Range<usize>,
    /// The rows that have all of the last key that was counted.
    found: Range<usize>,
}

impl<'a> Cursor<'a> {
    pub fn new(key: &'a [Operand], runs: &[Run<'a>]) -> Self {
        let positions =
            runs.iter().map(|&run| RunPosition { run, group: 0..run.len, found: 0..0 }).collect();
        Self {
            key,
            positions,
            leading: None,
            following: [0; 2],
            count: 0,
            probes: 0,
            signature: None,
        }
    }

    /// Returns whether the groups are those of the last key.
    #[inline(always)]
    fn find_groups(&mut self, input: &[Value], bound: &[Value]) -> bool {
        let Some(operand) = self.key.first() else { return false };
        let value = operand.get(input, bound);
        let last = self.leading.replace(value);
        if last == Some(value) {
            return true;
        }
        for RunPosition { run, group, .. } in &mut self.positions {
            *group = match (run.directory, last) {
                (Some(directory), _) => directory.group(value),
                (None, Some(last)) if last < value => {
                    run.while_equal(run.gallop(group.end..run.len, 0, value)..run.len, 0, value)
                }
                (None, _) => run.narrow(0..run.len, 0, value),
            };
        }
        false
    }

    /// How many rows have the key. [`Self::propose`] and [`Self::retain`] then refer to these rows.
    #[inline(always)]
    pub fn count(&mut self, input: &[Value]) -> usize {
        let field = |i: usize| self.key.get(i).map_or(0, |operand| operand.get(input, &[]));
        let following = [field(1), field(2)];
        if self.find_groups(input, &[]) && self.key.len() <= 3 && following == self.following {
            return self.count;
        }
        self.following = following;
        self.count = 0;
        self.probes = 0;
        self.signature = None;
        for position in &mut self.positions {
            let mut found = position.group.clone();
            if self.key.len() > 1 && !found.is_empty() {
                found = match self.leading {
                    Some(first) if position.lacks(first, following[0]) => 0..0,
                    _ => position.run.narrow(found, 1, following[0]),
                };
                for (column, operand) in self.key.iter().enumerate().skip(2) {
                    found = position.run.narrow(found, column, operand.get(input, &[]));
                }
            }
            self.count += found.len();
            position.found = found;
        }
        self.count
    }

    /// Whether some row has the key.
    #[inline]
    pub fn contains(&mut self, input: &[Value], bound: &[Value]) -> bool {
        self.find_groups(input, bound);
        let last = self.key.len().saturating_sub(1);
        self.positions.iter().any(|position @ RunPosition { run, group, .. }| {
            if group.start == group.end || last == 0 {
                return group.start < group.end;
            } else if position.lacks(self.key[0].get(input, bound), self.key[1].get(input, bound)) {
                return false;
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
        for RunPosition { run, found, .. } in &self.positions {
            if column + K == run.width {
                let rows = run.values[found.start * run.width..found.end * run.width]
                    .chunks_exact(run.width);
                values.extend(
                    rows.map(|row| row.last_chunk::<K>().expect("the row has these columns")),
                );
                continue;
            }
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

    /// Keeps the values that some row has after the key.
    #[inline]
    pub fn retain<const K: usize>(&mut self, values: &mut Vec<&[Value; K]>) {
        let column = self.key.len();
        if let ([position], 1, Some(first)) = (&self.positions[..], column, self.leading)
            && position.run.directory.is_some()
        {
            keep(values, |value| !position.lacks(first, value));
        } else if self.count <= SIGNED_ROWS {
            self.probes += values.len() * self.positions.len();
            if self.signature.is_none() && self.probes * ROWS_PER_PROBE > self.count {
                self.signature = Some(self.sign());
            }
            if let Some(signature) = &self.signature {
                keep(values, |value| signature[bit(value) / 64] >> (bit(value) % 64) & 1 == 1);
            }
        }
        values.retain(|value| {
            self.positions
                .iter()
                .any(|position| has(&position.run, position.found.clone(), column, value[0]))
        });
    }

    fn sign(&self) -> [u64; 8] {
        let mut signature = [0; 8];
        for RunPosition { run, found, .. } in &self.positions {
            for bit in found.clone().map(|row| bit(run.at(row, self.key.len()))) {
                signature[bit / 64] |= 1 << (bit % 64);
            }
        }
        signature
    }
}

impl RunPosition<'_> {
    /// True only if no row of the group has this second field.
    #[inline(always)]
    fn lacks(&self, first: Value, second: Value) -> bool {
        self.group.len() > FILTERED_ROWS
            && self.run.directory.is_some_and(|it| {
                !it.pairs(self.run.values, self.run.width).may_have(first, second)
            })
    }
}

/// A value's position in a signature.
#[inline(always)]
fn bit(value: Value) -> usize {
    (value.wrapping_mul(0x9e37_79b9) >> 23) as usize
}

/// `Vec::retain` without a branch, for a test that is cheap and hard to predict.
#[inline(always)]
fn keep<const K: usize>(values: &mut Vec<&[Value; K]>, is_kept: impl Fn(Value) -> bool) {
    let mut kept = 0;
    for i in 0..values.len() {
        let value = values[i];
        values[kept] = value;
        kept += usize::from(is_kept(value[0]));
    }
    values.truncate(kept);
}

#[inline(always)]
fn has(run: &Run<'_>, rows: Range<usize>, column: usize, value: Value) -> bool {
    let at = run.bisect(rows.clone(), column, value);
    at < rows.end && run.at(at, column) == value
}
