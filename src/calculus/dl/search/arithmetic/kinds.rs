//! Finds the kinds of successors that are worth having, and how many of each.
//!
//! A *kind* is a set of features: the demands that a successor serves, and the bounds that it avoids.
//! More features always help the sums. So only the largest kinds are needed that are not known to
//! be impossible.

use fixedbitset::FixedBitSet;

use super::simplex::{Inequality, Side, solve};
use super::{Allowance, Exhausted};

/// The demands are the first features, and the bounds the rest.
#[derive(Clone)]
pub(crate) struct Problem<'a> {
    /// How many successors each demand needs.
    pub needs: Vec<i64>,
    /// How many each bound has room for.
    pub rooms: Vec<i64>,
    /// No successor has all the features of one of these sets.
    pub impossible: &'a [FixedBitSet],
}

/// Some successors of one kind.
#[derive(Debug, PartialEq)]
pub(crate) struct Share {
    pub features: FixedBitSet,
    pub count: u32,
}

impl Problem<'_> {
    /// One share of a solution, which is empty if no successor is needed. `None` if there is none.
    pub fn first_share(&self, allowance: &mut Allowance) -> Result<Option<Share>, Exhausted> {
        if self.rooms.iter().any(|&room| room < 0) {
            return Ok(None);
        }
        let needed: Vec<usize> = (0..self.needs.len()).filter(|&it| self.needs[it] > 0).collect();
        if needed.is_empty() {
            return Ok(Some(Share { features: FixedBitSet::new(), count: 0 }));
        }
        // Successors that serve one demand each are the least likely to clash.
        let apart = needed.iter().map(|&demand| self.serving(&[demand])).collect();
        let share = self.share_among(apart, allowance)?;
        if share.is_some() || needed.len() == 1 {
            return Ok(share);
        }
        self.share_among(vec![self.serving(&needed)], allowance)
    }

    /// The kind that serves some demands and avoids all the bounds.
    fn serving(&self, demands: &[usize]) -> FixedBitSet {
        let mut kind = FixedBitSet::with_capacity(self.needs.len() + self.rooms.len());
        kind.insert_range(self.needs.len()..);
        kind.extend(demands.iter().copied());
        kind
    }

    /// The largest possible subsets of some kinds, if they serve any demand.
    fn possible(
        &self,
        mut kinds: Vec<FixedBitSet>,
        allowance: &mut Allowance,
    ) -> Result<Vec<FixedBitSet>, Exhausted> {
        for impossible in self.impossible {
            allowance.spend(kinds.len())?;
            let too_large: Vec<FixedBitSet> =
                kinds.extract_if(.., |kind| impossible.is_subset(kind)).collect();
            for kind in too_large {
                for feature in impossible.ones() {
                    allowance.spend(4 + kinds.len())?;
                    let mut smaller = kind.clone();
                    smaller.remove(feature);
                    let is_useful = smaller.contains_any_in_range(..self.needs.len());
                    if is_useful && !kinds.iter().any(|other| smaller.is_subset(other)) {
                        kinds.push(smaller);
                    }
                }
            }
        }
        Ok(kinds)
    }

    fn share_among(
        &self,
        kinds: Vec<FixedBitSet>,
        allowance: &mut Allowance,
    ) -> Result<Option<Share>, Exhausted> {
        let kinds = self.possible(kinds, allowance)?;
        let mut inequalities = Vec::new();
        for (feature, &limit) in self.needs.iter().chain(&self.rooms).enumerate() {
            let is_demand = feature < self.needs.len();
            let terms = (0..kinds.len()).filter(|&it| kinds[it].contains(feature) == is_demand);
            let side = if is_demand { Side::AtLeast } else { Side::AtMost };
            inequalities.push(Inequality { terms: terms.collect(), side, limit });
        }
        let Some(counts) = solve(kinds.len(), &mut inequalities, allowance)? else {
            return Ok(None);
        };
        let first =
            counts.iter().position(|&count| count > 0).expect("some demand needs successors");
        // A feature that the sums can do without is left to chance.
        let mut features = kinds[first].clone();
        for feature in kinds[first].ones() {
            let Inequality { terms, side, limit } = &inequalities[feature];
            let sum: i64 = terms.iter().map(|&kind| counts[kind]).sum();
            let is_spare = match side {
                Side::AtLeast => {
                    sum - counts[first] >= *limit && features.count_ones(..self.needs.len()) > 1
                }
                Side::AtMost => sum + counts[first] <= *limit,
            };
            features.set(feature, !is_spare);
        }
        Ok(Some(Share { features, count: u32::try_from(counts[first]).unwrap_or(u32::MAX) }))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn first_share(needs: &[i64], room: i64, impossible: &[&[usize]]) -> Option<(Vec<usize>, u32)> {
        let impossible: Vec<FixedBitSet> =
            impossible.iter().map(|it| it.iter().copied().collect()).collect();
        let problem = Problem { needs: needs.to_vec(), rooms: vec![room], impossible: &impossible };
        let share = problem.first_share(&mut Allowance(1_000_000)).unwrap()?;
        Some((share.features.ones().collect(), share.count))
    }

    #[test]
    fn demands_share_successors_only_where_a_bound_makes_them() {
        let counted: &[&[usize]] = &[&[0, 2], &[1, 2]];
        assert_eq!(first_share(&[20, 20], 40, counted), Some((vec![0], 20)));
        assert_eq!(first_share(&[20, 20], 30, counted), Some((vec![0, 1], 20)));
        assert_eq!(first_share(&[20, 20], 39, &[&[0, 2], &[1, 2], &[0, 1]]), None);
    }
}
