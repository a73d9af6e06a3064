//! Folds the values of an aggregate. The result does not depend on their order.

use super::numbers::Numbers;
use super::operators::Overflow;
use super::store::Values;
use crate::datalog::lang::{Fold, Sort, Value};

/// The values of one group so far.
#[derive(Default)]
pub(in crate::datalog) struct Total {
    count: u64,
    /// For `min` and `max`.
    extreme: Option<Value>,
    integer_sum: i128,
    /// Rounding makes a sum of floats depend on their order, so they are sorted at the end.
    floats: Vec<f64>,
    members: Vec<Value>,
}

impl Total {
    /// Takes in more values of the group.
    #[inline]
    pub fn add(
        &mut self,
        fold: Fold,
        sort: Sort,
        numbers: &Numbers,
        values: impl Iterator<Item = Value>,
    ) {
        let order = |a: &Value, b: &Value| numbers.compare(sort, *a, *b);
        let values = values.inspect(|_| self.count += 1);
        match fold {
            Fold::Min => self.extreme = self.extreme.into_iter().chain(values).min_by(order),
            Fold::Max => self.extreme = self.extreme.into_iter().chain(values).max_by(order),
            Fold::Collect => self.members.extend(values),
            _ if sort == Sort::Float => self.floats.extend(values.map(|it| numbers.float(it))),
            _ => self.integer_sum += values.map(|it| numbers.integer(sort, it)).sum::<i128>(),
        }
    }

    /// `None` for the minimum, the maximum or the mean of nothing. The error is a cause.
    pub fn finish(
        mut self,
        fold: Fold,
        sort: Sort,
        values: &Values,
    ) -> Result<Option<Value>, String> {
        let numbers = values.numbers();
        self.floats.sort_by(f64::total_cmp);
        let sum = self.floats.iter().fold(self.integer_sum as f64, |sum, &float| sum + float);
        match fold {
            Fold::Min | Fold::Max => Ok(self.extreme),
            Fold::Collect => Ok(Some(values.composites.make_set(self.members))),
            Fold::Mean => Ok((self.count > 0).then(|| numbers.of_float(sum / self.count as f64))),
            _ if sort == Sort::Float => Ok(Some(numbers.of_float(sum))),
            _ if values.overflow == Overflow::Wraps => Ok(Some(numbers.wrapped(self.integer_sum))),
            _ => match numbers.of_integer(sort, self.integer_sum) {
                None => {
                    Err(format!("{}: the {} is {}", Overflow::CAUSE, fold.name(), self.integer_sum))
                }
                bits => Ok(bits),
            },
        }
    }
}
