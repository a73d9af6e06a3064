//! A fact as a row of fixed width.

use std::cmp::Ordering;

use crate::datalog::lang::Value;

/// Work on fewer rows than this is not worth handing to another thread.
pub(crate) const PARALLEL_ROWS: usize = 4096;

/// A fact, padded with zeros to one of the few widths that the engine is compiled for.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, bytemuck::Pod, bytemuck::Zeroable)]
#[repr(transparent)]
pub(crate) struct Row<const N: usize>(pub [Value; N]);

impl<const N: usize> Row<N> {
    /// Up to four fields from `start` on as one integer, which compares without a branch.
    #[inline(always)]
    fn packed(&self, start: usize) -> u128 {
        let fields = &self.0[start..N.min(start + 4)];
        fields.iter().fold(0, |packed, &value| packed << 32 | u128::from(value))
    }

    /// The first integers in which two rows differ, or else their last ones.
    #[inline(always)]
    fn deciding(&self, other: &Self) -> (u128, u128) {
        let mut start = 0;
        while start + 4 < N && self.packed(start) == other.packed(start) {
            start += 4;
        }
        (self.packed(start), other.packed(start))
    }

    /// The row whose fields are those of `row` at `positions`.
    #[inline(always)]
    pub fn gather(row: &[Value], positions: &[u8]) -> Self {
        let mut fields = [0; N];
        for i in 0..N.min(positions.len()) {
            fields[i] = row[usize::from(positions[i])];
        }
        Self(fields)
    }
}

impl<const N: usize> Ord for Row<N> {
    #[inline(always)]
    fn cmp(&self, other: &Self) -> Ordering {
        let (left, right) = self.deciding(other);
        left.cmp(&right)
    }
}

impl<const N: usize> PartialOrd for Row<N> {
    #[inline(always)]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }

    #[inline(always)]
    fn lt(&self, other: &Self) -> bool {
        let (left, right) = self.deciding(other);
        left < right
    }
}
