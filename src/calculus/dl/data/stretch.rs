//! Groups the values of one kind that no literal names and no facet tells apart, and counts them.

use std::collections::BTreeSet;
use std::ops::Bound;

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, Signed, ToPrimitive, Zero};

use super::sizes::{MANY, count_moments, count_texts};
use crate::syntax::values::{Calendar, DurationKind, NumberKind, ValueKind};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Size {
    Finite(u32),
    Infinite,
}

/// The position of one of a group's values, and how many values it has.
type Group = (BigRational, Size);

/// The values of one kind.
pub(super) struct Stretch<'a> {
    pub kind: ValueKind,
    /// The positions at which a facet or a datatype can change from true to false.
    pub cuts: &'a BTreeSet<BigRational>,
    /// The positions of its literals, sorted.
    pub taken: Vec<&'a BigRational>,
}

impl Stretch<'_> {
    pub fn groups(&self) -> Vec<Group> {
        let endless = |position| (position, Size::Infinite);
        match self.kind {
            ValueKind::Number(NumberKind::Integer) => self.segments(),
            // The values at the cuts are the bounds of facets, and so are literals.
            ValueKind::Number(_) | ValueKind::Duration(DurationKind::Seconds) => {
                self.gaps().into_iter().map(|(_, position, _)| endless(position)).collect()
            }
            ValueKind::Moment(calendar, _) => self.moments(calendar),
            ValueKind::Duration(DurationKind::Zero) if self.taken.is_empty() => {
                vec![(BigRational::zero(), Size::Finite(1))]
            }
            ValueKind::Duration(DurationKind::Zero) => Vec::new(),
            ValueKind::Duration(DurationKind::Both) | ValueKind::Xml => {
                vec![endless(BigRational::zero())]
            }
            _ => self.segments(),
        }
    }

    /// Each stretch between the cuts: its start, a position within it, and its end.
    fn gaps(&self) -> Vec<(Bound<&BigRational>, BigRational, Bound<&BigRational>)> {
        let (Some(first), Some(last)) = (self.cuts.first(), self.cuts.last()) else {
            return vec![(Bound::Unbounded, BigRational::zero(), Bound::Unbounded)];
        };
        let mut gaps = Vec::new();
        for (low, high) in self.cuts.iter().zip(self.cuts.iter().skip(1)) {
            gaps.push((
                Bound::Excluded(low),
                (low + high) / BigInt::from(2),
                Bound::Excluded(high),
            ));
        }
        gaps.push((Bound::Unbounded, first - BigInt::one(), Bound::Excluded(first)));
        gaps.push((Bound::Excluded(last), last + BigInt::one(), Bound::Unbounded));
        gaps
    }

    /// The dates or the times between the cuts, and then those at the cuts.
    fn moments(&self, calendar: Calendar) -> Vec<Group> {
        let ValueKind::Moment(_, zone) = self.kind else { return Vec::new() };
        let points =
            self.cuts.iter().map(|cut| (Bound::Included(cut), cut.clone(), Bound::Included(cut)));
        let group = |(low, position, high)| {
            let size = self.size_left(count_moments(calendar, zone, low, high), low, high)?;
            Some((position, size))
        };
        self.gaps().into_iter().chain(points).filter_map(group).collect()
    }

    /// For values whose positions are integers: the runs of them that no cut divides.
    fn segments(&self) -> Vec<Group> {
        let one = BigRational::one;
        let mut starts: BTreeSet<BigRational> =
            self.cuts.iter().flat_map(|cut| [cut.ceil(), cut.floor() + one()]).collect();
        starts.extend([BigRational::zero(), one(), one() + one()]);
        // Far from all the cuts and literals, one end stands for all the values beyond.
        let margin = BigRational::from(BigInt::from(MANY) + self.taken.len());
        let [least, greatest] =
            self.kind.extremes().map(|it| it.map(|it| BigRational::from(BigInt::from(it))));
        let least = least.or(starts.first().map(|first| first - &margin)).unwrap_or_default();
        let end = greatest
            .map(|it| it + one())
            .or(starts.last().map(|last| last + &margin))
            .unwrap_or_default();
        starts.retain(|start| least < *start && *start < end);
        starts.extend([least, end]);
        let segment = |(first, next): (&BigRational, &BigRational)| {
            let count = self.count(first, next);
            Some((
                first.clone(),
                self.size_left(count, Bound::Included(first), Bound::Excluded(next))?,
            ))
        };
        starts.iter().zip(starts.iter().skip(1)).filter_map(segment).collect()
    }

    /// How many values lie from `first` to just before `next`.
    fn count(&self, first: &BigRational, next: &BigRational) -> u64 {
        let as_count = |number: &BigRational| number.to_u64().unwrap_or(u64::MAX);
        match self.kind {
            // The duration of no months is of a kind of its own.
            ValueKind::Duration(_) if first.is_zero() => 0,
            kind if kind.family().has_length() => {
                // Any of the longer lengths has many values by itself.
                let lengths = as_count(&first.abs())..=as_count(&(next - BigRational::one()));
                lengths.take(8).map(|length| count_texts(kind, length)).fold(0, u64::saturating_add)
            }
            _ => as_count(&(next - first)),
        }
    }

    /// The size of the `count` values between two bounds, without the literals. `None` if none is left.
    fn size_left(
        &self,
        count: u64,
        low: Bound<&BigRational>,
        high: Bound<&BigRational>,
    ) -> Option<Size> {
        let before = |end: &BigRational| self.taken.partition_point(|it| *it < end);
        let up_to = |end: &BigRational| self.taken.partition_point(|it| *it <= end);
        let first = match low {
            Bound::Included(low) => before(low),
            Bound::Excluded(low) => up_to(low),
            Bound::Unbounded => 0,
        };
        let end = match high {
            Bound::Included(high) => up_to(high),
            Bound::Excluded(high) => before(high),
            Bound::Unbounded => self.taken.len(),
        };
        match count.saturating_sub((end - first) as u64) {
            0 => None,
            left if left >= u64::from(MANY) => Some(Size::Infinite),
            left => Some(Size::Finite(left as u32)),
        }
    }
}
