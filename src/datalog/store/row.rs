//! A fact as a row of fixed width.

use std::cmp::Ordering;

use crate::datalog::lang::Value;

/// Work on fewer rows than this is not worth handing to another thread.
pub(crate) const PARALLEL_ROWS: usize = 4096;

/// A fact, padded with zeros to one of the few widths that the engine is compiled for.
#[derive(Debug, Clone, Copy, PartialEq, Eq, bytemuck::Pod, bytemuck::Zeroable)]
#[repr(transparent)]
pub(crate) struct Row<const N: usize>(pub [Value; N]);

impl<const N: usize> Row<N> {
    /// A narrow row as one integer, which compares without a branch.
    #[inline(always)]
    fn packed(&self) -> u128 {
        self.0.iter().fold(0, |packed, &value| packed << 32 | u128::from(value))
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
        if N <= 4 { self.packed().cmp(&other.packed()) } else { self.0.cmp(&other.0) }
    }
}

impl<const N: usize> PartialOrd for Row<N> {
    #[inline(always)]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }

    #[inline(always)]
    fn lt(&self, other: &Self) -> bool {
        if N <= 4 { self.packed() < other.packed() } else { self.0 < other.0 }
    }
}
