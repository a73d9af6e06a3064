//! Groups the values of a datatype that no literal names and no facet tells apart.

use std::collections::BTreeSet;

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, ToPrimitive, Zero};

use crate::syntax::{Datatype, Family};

/// A cell with this many values is as good as infinite.
const MANY: u32 = 1 << 24;
/// Texts of this length are so many.
const LONG: u32 = 6;
/// Time zones go by minutes, from 14 hours behind UTC to 14 hours ahead.
const ZONES: u32 = 2 * 14 * 60 + 1;
/// The level of the empty string among those of the text family.
const TOKEN: u8 = 3;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Size {
    Finite(u32),
    Infinite,
}

pub(super) struct Cell {
    /// `None` for the values outside all the datatypes of OWL 2.
    pub space: Option<Datatype>,
    /// The position of one of its values.
    pub position: Option<BigRational>,
    pub size: Size,
}

/// One position in each stretch between the cuts, for values that lie dense.
pub(super) fn gaps(cuts: &BTreeSet<BigRational>) -> Vec<(BigRational, Size)> {
    let (Some(first), Some(last)) = (cuts.first(), cuts.last()) else {
        return vec![(BigRational::zero(), Size::Infinite)];
    };
    let between =
        cuts.iter().zip(cuts.iter().skip(1)).map(|(low, high)| (low + high) / BigInt::from(2));
    between
        .chain([first - BigInt::one(), last + BigInt::one()])
        .map(|it| (it, Size::Infinite))
        .collect()
}

/// The values of one level of a family.
pub(super) struct Stretch<'a> {
    pub family: Family,
    pub level: u8,
    /// The positions of its literals, sorted.
    pub taken: Vec<Option<&'a BigRational>>,
}

impl Stretch<'_> {
    /// How many literals lie from `first` to `last`.
    fn taken_within(&self, first: &BigRational, last: &BigRational) -> usize {
        self.taken.partition_point(|it| *it <= Some(last))
            - self.taken.partition_point(|it| *it < Some(first))
    }

    /// The times at the cuts. One instant is a value in each zone.
    pub fn instants(&self, cuts: &BTreeSet<BigRational>) -> Vec<(BigRational, Size)> {
        let has_zone = self.level == 1;
        let left = cuts.iter().filter(|cut| has_zone || self.taken_within(cut, cut) == 0);
        left.map(|cut| (cut.clone(), Size::Finite(if has_zone { ZONES } else { 1 }))).collect()
    }

    /// For values whose positions are integers: the runs of them that no cut divides.
    pub fn segments(&self, cuts: &BTreeSet<BigRational>) -> Vec<(BigRational, Size)> {
        let one = BigRational::one;
        let mut starts: BTreeSet<BigRational> =
            cuts.iter().flat_map(|cut| [cut.ceil(), cut.floor() + one()]).collect();
        starts.extend([BigRational::zero(), one(), one() + one()]);
        // Far from all the cuts and literals, one end stands for all the values beyond.
        let margin = BigRational::from(BigInt::from(MANY) + self.taken.len());
        let [least, greatest] =
            self.family.extremes().map(|it| it.map(|it| BigRational::from(BigInt::from(it))));
        let least = least.or(starts.first().map(|first| first - &margin)).unwrap_or_default();
        let end = greatest
            .map(|it| it + one())
            .or(starts.last().map(|last| last + &margin))
            .unwrap_or_default();
        starts.retain(|start| least < *start && *start < end);
        starts.extend([least, end]);
        let segment = |(first, next): (&BigRational, &BigRational)| {
            Some((first.clone(), self.size(first, &(next - one()))?))
        };
        starts.iter().zip(starts.iter().skip(1)).filter_map(segment).collect()
    }

    /// `None` if the literals are all the values from `first` to `last`.
    fn size(&self, first: &BigRational, last: &BigRational) -> Option<Size> {
        let as_count = |number: &BigRational| number.to_u32().unwrap_or(u32::MAX);
        let is_text = self.family == Family::Text;
        let count = match (as_count(last), self.level) {
            _ if !self.family.has_length() => as_count(&(last - first + BigRational::one())),
            // Each text comes in many languages.
            (_, 0) if is_text => u32::MAX,
            (0, level) => u32::from(!is_text || level == TOKEN),
            (1, level) if is_text => [0, 3, 1, 1000, 1000, 1, 1000, 52][usize::from(level)],
            (1, _) => 256,
            (..LONG, _) => MANY - 1,
            _ => u32::MAX,
        };
        match count.saturating_sub(self.taken_within(first, last) as u32) {
            0 => None,
            MANY.. => Some(Size::Infinite),
            count => Some(Size::Finite(count)),
        }
    }
}
