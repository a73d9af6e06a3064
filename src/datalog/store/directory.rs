//! Tables beside a finished run that spare most of the searching in it.

use std::ops::Range;
use std::sync::OnceLock;

use crate::datalog::lang::Value;

/// Finds the rows with a given first field in constant time: a bitmap of the values that occur,
/// and where the rows of each start.
pub(crate) struct Directory {
    least: Value,
    /// 32 values' bits, and how many values occur before them.
    words: Vec<(u32, u32)>,
    starts: Vec<u32>,
    pairs: OnceLock<Pairs>,
}

impl Directory {
    /// For the rows of this width in `values`. `None` if their first fields are too scattered for
    /// a bitmap.
    pub fn new(values: &[Value], width: usize) -> Option<Self> {
        let count = values.len() / width;
        let end = u32::try_from(count).ok()?;
        let last = values[count.checked_sub(1)? * width];
        let least = values[0];
        let words = (last - least) as usize / 32 + 1;
        if words > 2 * count + (1 << 16) {
            return None;
        }
        // First where each group starts, without a branch that depends on the rows.
        let mut starts = vec![0; count.min(32 * words) + 1];
        let mut groups = 1;
        let mut previous = least;
        for (start, row) in (0..).zip(values.chunks_exact(width)) {
            starts[groups] = start;
            groups += usize::from(row[0] != previous);
            previous = row[0];
        }
        starts.truncate(groups);
        let mut words = vec![(0, 0); words];
        for (rank, &start) in (0..groups as u32).zip(&starts).rev() {
            let offset = values[start as usize * width] - least;
            let (bits, before) = &mut words[offset as usize / 32];
            *bits |= 1 << (offset % 32);
            *before = rank;
        }
        starts.push(end);
        starts.shrink_to_fit();
        Some(Self { least, words, starts, pairs: OnceLock::new() })
    }

    /// The filter for the directory's own run, which is made when it is first wanted.
    #[inline(always)]
    pub fn pairs(&self, values: &[Value], width: usize) -> &Pairs {
        self.pairs.get_or_init(|| Pairs::new(values, width))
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

/// A Bloom filter of the rows' first two fields.
pub(crate) struct Pairs {
    words: Vec<u64>,
    shift: u32,
}

impl Pairs {
    fn new(values: &[Value], width: usize) -> Self {
        let words = (values.len() / width / 4).next_power_of_two().max(2);
        let mut pairs = Self { words: vec![0; words], shift: 64 - words.ilog2() };
        for row in values.chunks_exact(width) {
            let (word, bits) = pairs.position(row[0], row[1]);
            pairs.words[word] |= bits;
        }
        pairs
    }

    #[inline(always)]
    fn position(&self, first: Value, second: Value) -> (usize, u64) {
        let hash = (u64::from(first) << 32 | u64::from(second)).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        ((hash >> self.shift) as usize, 1 << (hash >> 20 & 63) | 1 << (hash >> 26 & 63))
    }

    /// False only if no row starts with these.
    #[inline(always)]
    pub fn may_have(&self, first: Value, second: Value) -> bool {
        let (word, bits) = self.position(first, second);
        self.words[word] & bits == bits
    }
}
