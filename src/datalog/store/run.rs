//! Searching one sorted run of rows, whatever its width.

use std::ops::Range;

use smallvec::SmallVec;

use super::directory::Directory;
use super::row::Row;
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
        let mut base = rows.start;
        let mut size = rows.len();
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
        let mut base = rows.start;
        let mut step = 1;
        while base + step <= rows.end && self.at(base + step - 1, column) < value {
            base += step;
            step *= 2;
        }
        self.bisect(base..rows.end.min(base + step - 1), column, value)
    }

    /// The leading part of `rows` that has `value` in `column`.
    #[inline(always)]
    pub fn while_equal(&self, rows: Range<usize>, column: usize, value: Value) -> Range<usize> {
        match value.checked_add(1) {
            Some(next) => rows.start..self.gallop(rows, column, next),
            None => rows,
        }
    }

    /// The part of `rows`, which agree on all earlier columns, that has `value` in `column`.
    #[inline(always)]
    pub fn narrow(&self, rows: Range<usize>, column: usize, value: Value) -> Range<usize> {
        self.while_equal(self.bisect(rows.clone(), column, value)..rows.end, column, value)
    }

    pub fn has<const N: usize>(&self, row: &Row<N>) -> bool {
        let group = self.directory.map_or(0..self.len, |directory| directory.group(row.0[0]));
        self.typed()[group].binary_search(row).is_ok()
    }

    /// The index of the first row that starts with `key`. There must be one.
    pub fn position(&self, key: &[Value]) -> usize {
        let narrow = |rows, (column, &value)| self.narrow(rows, column, value);
        key.iter().enumerate().fold(0..self.len, narrow).start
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
