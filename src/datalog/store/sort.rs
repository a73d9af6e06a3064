//! Sorts rows and drops their repeats, which is a large part of the work of every round.
//!
//! The values of a column usually lie close together. A row then fits into one integer, its key,
//! and keys can be sorted without comparing them.

use datafrog::Relation;

use super::row::Row;
use super::run::Run;
use super::subtract::{between, subtract};
use crate::datalog::lang::Value;

/// Fewer rows than this are sorted faster by comparing them.
const FEW_ROWS: usize = 96;
/// Rows that come in up to so many sorted stretches are sorted faster by merging those.
const FEW_STRETCHES: usize = 4;
/// A bitmap of all possible keys is used if it has at most so many bits for each row.
const BITS_PER_ROW: u64 = 256;
/// Known rows are struck from a bitmap one by one if there are at most so many for each row.
const KNOWN_PER_ROW: usize = 6;
/// A pass of the radix sort orders the keys by at most so many bits.
const DIGIT_BITS: u32 = 11;

/// The relation of these rows.
pub(crate) fn distinct<const N: usize>(rows: Vec<Row<N>>) -> Relation<Row<N>> {
    distinct_except(rows, &[])
}

/// The relation of those rows that are not in `known`.
pub(super) fn distinct_except<const N: usize>(
    mut rows: Vec<Row<N>>,
    known: &[Run<'_>],
) -> Relation<Row<N>> {
    let descents = rows.windows(2).filter(|pair| pair[1] < pair[0]).take(FEW_STRETCHES).count();
    let needs_keys = rows.len() >= FEW_ROWS && (descents == FEW_STRETCHES || !known.is_empty());
    match needs_keys.then(|| Keys::of(&rows)).flatten() {
        Some(keys) if 1 << keys.bits <= BITS_PER_ROW * rows.len() as u64 => {
            return Relation { elements: by_bitmap(rows, &keys, known) };
        }
        _ if descents == 0 => rows.dedup(),
        _ if descents < FEW_STRETCHES => rows = Relation::from_vec(rows).elements,
        Some(keys) if keys.bits <= u32::BITS => by_radix(&mut rows, &keys, |key| key as u32),
        Some(keys) => by_radix(&mut rows, &keys, |key| key),
        None => {
            rows.sort_unstable();
            rows.dedup();
        }
    }
    for run in known {
        subtract(&mut rows, run.typed());
    }
    Relation { elements: rows }
}

/// How some rows are turned into keys that have the same order.
struct Keys<const N: usize> {
    /// The least value in each column. A key holds the differences from these.
    least: [Value; N],
    most: [Value; N],
    /// Where each column's bits start in a key, and the largest number that they can hold.
    shifts: [u32; N],
    masks: [u64; N],
    bits: u32,
}

impl<const N: usize> Keys<N> {
    /// `None` if the rows differ in too many bits.
    fn of(rows: &[Row<N>]) -> Option<Self> {
        let mut least = [Value::MAX; N];
        let mut most = [0; N];
        for row in rows {
            for column in 0..N {
                least[column] = least[column].min(row.0[column]);
                most[column] = most[column].max(row.0[column]);
            }
        }
        let mut keys = Self { least, most, shifts: [0; N], masks: [0; N], bits: 0 };
        for column in (0..N).rev() {
            let width = Value::BITS - (most[column] - least[column]).leading_zeros();
            keys.shifts[column] = keys.bits;
            keys.masks[column] = (1 << width) - 1;
            keys.bits += width;
        }
        (keys.bits < u64::BITS).then_some(keys)
    }

    /// Whether some other row has a key too.
    #[inline(always)]
    fn covers(&self, row: &Row<N>) -> bool {
        (0..N).all(|i| (self.least[i]..=self.most[i]).contains(&row.0[i]))
    }

    #[inline(always)]
    fn key(&self, row: &Row<N>) -> u64 {
        let part = |i: usize| u64::from(row.0[i] - self.least[i]) << self.shifts[i];
        (0..N).fold(0, |key, column| key | part(column))
    }

    #[inline(always)]
    fn row(&self, key: u64) -> Row<N> {
        Row(std::array::from_fn(|i| self.least[i] + (key >> self.shifts[i] & self.masks[i]) as u32))
    }
}

fn by_bitmap<const N: usize>(
    mut rows: Vec<Row<N>>,
    keys: &Keys<N>,
    known: &[Run<'_>],
) -> Vec<Row<N>> {
    let mut words = vec![0u64; (1usize << keys.bits).div_ceil(64)];
    for key in rows.iter().map(|row| keys.key(row)) {
        words[(key / 64) as usize] |= 1 << (key % 64);
    }
    let mut long_runs = Vec::new();
    for run in known {
        let known = between(run.typed(), &Row(keys.least), &Row(keys.most));
        if known.len() > KNOWN_PER_ROW * rows.len() {
            long_runs.push(known);
            continue;
        }
        for key in known.iter().filter(|row| keys.covers(row)).map(|row| keys.key(row)) {
            words[(key / 64) as usize] &= !(1 << (key % 64));
        }
    }
    rows.clear();
    // Most words may be empty, so each block first notes without a branch which ones are not.
    for (block, words) in (0..).zip(words.chunks(64)) {
        let used = words.iter().rev().fold(0, |used, &word| used << 1 | u64::from(word != 0));
        for index in ones(used) {
            let first = (block * 64 + index) * 64;
            for bit in ones(words[index as usize]) {
                rows.push(keys.row(first + bit));
            }
        }
    }
    for known in long_runs {
        subtract(&mut rows, known);
    }
    rows
}

/// The positions of the bits that are set, from the lowest.
#[inline(always)]
fn ones(mut word: u64) -> impl Iterator<Item = u64> {
    std::iter::from_fn(move || {
        let position = (word != 0).then(|| word.trailing_zeros().into());
        word &= word.wrapping_sub(1);
        position
    })
}

/// `narrow` gives a key the smallest type that holds it.
fn by_radix<const N: usize, K: Copy + Default + Ord + Into<u64>>(
    rows: &mut Vec<Row<N>>,
    keys: &Keys<N>,
    narrow: impl Fn(u64) -> K,
) {
    let mut sorted: Vec<K> = rows.iter().map(|row| narrow(keys.key(row))).collect();
    let done = sorted_bits(&sorted, keys);
    let passes = (keys.bits - done).div_ceil(DIGIT_BITS.min(rows.len().ilog2()));
    // A pass costs about as much as three levels of a sort that compares.
    if 3 * passes > rows.len().ilog2() + 2 {
        sorted.sort_unstable();
    } else {
        let digit_bits = (keys.bits - done).div_ceil(passes.max(1));
        let mut spare = vec![K::default(); sorted.len()];
        for pass in 0..passes {
            sort_by_digit(&sorted, &mut spare, done + pass * digit_bits, digit_bits);
            std::mem::swap(&mut sorted, &mut spare);
        }
    }
    let mut kept = 0;
    let mut previous = u64::MAX;
    for key in sorted.into_iter().map(K::into) {
        rows[kept] = keys.row(key);
        kept += usize::from(key != previous);
        previous = key;
    }
    rows.truncate(kept);
}

/// By how many of their last bits the keys are in order already. Those need no pass.
///
/// That is common, since an index is made from one that has the same columns in another order.
fn sorted_bits<const N: usize, K: Copy + Into<u64>>(unsorted: &[K], keys: &Keys<N>) -> u32 {
    let is_in_order =
        |&bits: &u32| unsorted.is_sorted_by_key(|&key| key.into() & ((1 << bits) - 1));
    keys.shifts.into_iter().find(is_in_order).unwrap_or(0)
}

/// Orders the keys by `bits` bits from `shift` on, and keeps the order of those that agree there.
fn sort_by_digit<K: Copy + Into<u64>>(keys: &[K], sorted: &mut [K], shift: u32, bits: u32) {
    let mut starts = [0usize; 1 << DIGIT_BITS];
    let mask = ((1 << bits) - 1) % starts.len();
    let digit = |key: K| (key.into() >> shift) as usize & mask;
    for &key in keys {
        starts[digit(key)] += 1;
    }
    let mut total = 0;
    for start in &mut starts[..=mask] {
        total += std::mem::replace(start, total);
    }
    for &key in keys {
        let start = &mut starts[digit(key)];
        sorted[*start] = key;
        *start += 1;
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use super::*;

    fn agrees_with_an_ordered_set<const N: usize>(random: &mut fastrand::Rng) {
        for count in [0, 1, 50, 100, 700, 20_000] {
            for bits in [0, 1, 3, 7, 10, 13, 16, 21, 31, 32] {
                let largest = ((1u64 << bits) - 1) as u32;
                let least = random.u32(..=u32::MAX - largest);
                let mut row = |_| Row::<N>(std::array::from_fn(|_| least + random.u32(..=largest)));
                let rows: Vec<_> = (0..count).map(&mut row).collect();
                let expected = Vec::from_iter(BTreeSet::from_iter(rows.iter().map(|row| row.0)));
                let sorted = distinct(rows.clone()).elements;
                assert!(sorted.iter().map(|row| &row.0).eq(&expected), "{count} of {bits} bits");
                assert_eq!(distinct(sorted.repeat(3)).elements, sorted);

                let rotated = |row: &Row<N>| Row(std::array::from_fn(|i| row.0[(i + N - 1) % N]));
                let mut reordered: Vec<Row<N>> = sorted.iter().map(rotated).collect();
                let index = distinct(reordered.clone()).elements;
                reordered.sort_unstable();
                assert_eq!(index, reordered, "{count} of {bits} bits, in another order");

                let (half, others) = (count / 2, (0..count).map(&mut row));
                let known = distinct(others.chain(rows[..half].iter().copied()).collect());
                for part in [&rows[..], &rows[half * 9 / 10..half * 11 / 10]] {
                    let mut new = distinct(part.to_vec()).elements;
                    new.retain(|row| known.binary_search(row).is_err());
                    assert_eq!(distinct_except(part.to_vec(), &[Run::of(&known)]).elements, new);
                }
            }
        }
    }

    #[test]
    fn every_method_gives_the_distinct_rows_in_order() {
        let random = &mut fastrand::Rng::with_seed(1);
        agrees_with_an_ordered_set::<2>(random);
        agrees_with_an_ordered_set::<3>(random);
        agrees_with_an_ordered_set::<6>(random);
        agrees_with_an_ordered_set::<16>(random);
    }
}
