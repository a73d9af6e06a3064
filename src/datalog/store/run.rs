//! Searching one sorted run of rows, whatever its width.

use std::ops::Range;

use smallvec::SmallVec;

use super::rows::Row;
use crate::datalog::lang::Value;

/// Sorted, distinct rows.
#[derive(Clone, Copy)]
pub(crate) struct Run<'a> {
    pub values: &'a [Value],
    pub width: usize,
    pub len: usize,
    pub directory: Option<&'a Directory>,
}

/// The disjoint runs that make up a relation in one column order.
pub(crate) type Runs<'a> = SmallVec<[Run<'a>; 4]>;

impl<'a> Run<'a> {
    pub fn of<const N: usize>(rows: &'a [Row<N>]) -> Self {
        Self { values: bytemuck::cast_slice(rows), width: N, len: rows.len(), directory: None }
    }

    pub fn typed<const N: usize>(&self) -> &'a [Row<N>] {
        bytemuck::cast_slice(self.values)
    }

    pub fn slice(&self, rows: Range<usize>) -> Self {
        let values = &self.values[rows.start * self.width..rows.end * self.width];
        Self { values, width: self.width, len: rows.len(), directory: None }
    }

    pub fn rows(&self) -> std::slice::ChunksExact<'a, Value> {
        self.values.chunks_exact(self.width)
    }

    #[inline(always)]
    pub fn at(&self, row: usize, column: usize) -> Value {
        self.values[row * self.width + column]
    }

    /// The first of `rows` whose `column` is not below `value`, by bisection.
    #[inline(always)]
    pub fn bisect(&self, rows: Range<usize>, column: usize, value: Value) -> usize {
        let (mut base, mut size) = (rows.start, rows.len());
        if size == 0 {
            return base;
        }
        while size > 1 {
            let half = size / 2;
            let is_below = self.at(base + half, column) < value;
            base = std::hint::select_unpredictable(is_below, base + half, base);
            size -= half;
        }
        base + usize::from(self.at(base, column) < value)
    }

    /// The same as [`Self::bisect`], in time logarithmic in the distance from the start of `rows`.
    #[inline(always)]
    pub fn gallop(&self, rows: Range<usize>, column: usize, value: Value) -> usize {
        let (mut base, mut step) = (rows.start, 1);
        while base + step <= rows.end && self.at(base + step - 1, column) < value {
            base += step;
            step *= 2;
        }
        self.bisect(base..rows.end.min(base + step - 1), column, value)
    }

    /// The leading part of `rows` that has `value` in `column`.
    #[inline(always)]
    pub fn while_equal(&self, rows: Range<usize>, column: usize, value: Value) -> Range<usize> {
        let end =
            value.checked_add(1).map_or(rows.end, |next| self.gallop(rows.clone(), column, next));
        rows.start..end
    }

    /// The part of `rows`, which agree on all earlier columns, that has `value` in `column`.
    #[inline(always)]
    pub fn narrow(&self, rows: Range<usize>, column: usize, value: Value) -> Range<usize> {
        self.while_equal(self.bisect(rows.clone(), column, value)..rows.end, column, value)
    }

    /// The rows that start with `key`.
    pub fn matching(&self, key: &[Value]) -> Self {
        let narrow = |rows, (column, &value)| match self.directory {
            Some(directory) if column == 0 => directory.group(value),
            _ => self.narrow(rows, column, value),
        };
        self.slice(key.iter().enumerate().fold(0..self.len, narrow))
    }
}

/// Finds the rows with a given first field in constant time: a bitmap of the values that occur,
/// and where the rows of each start.
pub(crate) struct Directory {
    least: Value,
    /// 32 values' bits, and how many values occur before them.
    words: Vec<(u32, u32)>,
    starts: Vec<u32>,
}

impl Directory {
    /// `None` if the values are too scattered for a bitmap.
    pub fn new(run: Run<'_>) -> Option<Self> {
        let end = u32::try_from(run.len).ok()?;
        let (last, least) = (run.at(run.len.checked_sub(1)?, 0), run.at(0, 0));
        let words = (last - least) as usize / 32 + 1;
        if words > 2 * run.len + (1 << 16) {
            return None;
        }
        let mut directory = Self { least, words: vec![(0, 0); words], starts: Vec::new() };
        for (start, row) in (0..).zip(run.rows()) {
            let offset = row[0] - least;
            let (bits, before) = &mut directory.words[offset as usize / 32];
            if *bits >> (offset % 32) & 1 == 0 {
                if *bits == 0 {
                    *before = directory.starts.len() as u32;
                }
                *bits |= 1 << (offset % 32);
                directory.starts.push(start);
            }
        }
        directory.starts.push(end);
        Some(directory)
    }

    #[inline(always)]
    pub fn has(&self, value: Value) -> bool {
        let offset = value.wrapping_sub(self.least);
        self.words.get(offset as usize / 32).is_some_and(|(bits, _)| bits >> (offset % 32) & 1 == 1)
    }

    #[inline(always)]
    pub fn group(&self, value: Value) -> Range<usize> {
        if !self.has(value) {
            return 0..0;
        }
        let offset = value - self.least;
        let (bits, before) = self.words[offset as usize / 32];
        let rank = (before + (bits & ((1 << (offset % 32)) - 1)).count_ones()) as usize;
        self.starts[rank] as usize..self.starts[rank + 1] as usize
    }
}
