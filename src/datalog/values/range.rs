//! The numbers of `range(from, to)` and `range(from, to, step)`.

use super::numbers::Numbers;
use super::store::Values;
use crate::datalog::lang::{Expr, Fault, Functor, Sort, Value};

/// The numbers of a range that are still to come.
pub(in crate::datalog) struct Range<'a> {
    numbers: &'a Numbers,
    sort: Sort,
    /// `None` once there is no further number.
    next: Option<Value>,
    end: Value,
    /// Without one, it goes up or down by one.
    step: Option<Value>,
}

impl Values {
    /// The numbers of an expression that is a range.
    pub(super) fn range<Leaf: Copy>(
        &self,
        expr: &Expr<Leaf>,
        value_of: &impl Fn(Leaf) -> Value,
    ) -> Result<Range<'_>, Fault> {
        let empty =
            Range { numbers: self.numbers(), sort: Sort::Number, next: None, end: 0, step: None };
        let &Expr::Apply(Functor::Range(sort), ref operands, _) = expr else { return Ok(empty) };
        let mut limits = Vec::new();
        for operand in operands {
            let Some(value) = self.evaluate(operand, value_of)? else { return Ok(empty) };
            limits.push(value);
        }
        let mut step = limits.get(2).copied();
        if sort == Sort::Float {
            // A float can step over its end, so the direction is fixed at the start.
            let is_falling = self.numbers().compare(sort, limits[0], limits[1]).is_gt();
            step = step.or(Some(self.numbers().of_float(if is_falling { -1.0 } else { 1.0 })));
        }
        Ok(Range { sort, next: Some(limits[0]), end: limits[1], step, ..empty })
    }
}

impl Range<'_> {
    /// Whether a number is among them. For integers, this takes constant time.
    pub fn contains(mut self, value: Value) -> bool {
        let Some(first) = self.next.filter(|_| self.sort != Sort::Float) else {
            return self.any(|number| number == value);
        };
        let [first, end, step] = self.integers(first);
        let number = self.numbers.integer(self.sort, value);
        match step.signum() {
            0 => number == first && first != end,
            1 => (first..end).contains(&number) && (number - first) % step == 0,
            _ => (end + 1..=first).contains(&number) && (number - first) % step == 0,
        }
    }

    /// A number, the end and the step.
    fn integers(&self, current: Value) -> [i128; 3] {
        let integer = |value| self.numbers.integer(self.sort, value);
        let [current, end] = [current, self.end].map(integer);
        [current, end, self.step.map_or((end - current).signum(), integer)]
    }
}

impl Iterator for Range<'_> {
    type Item = Value;

    fn next(&mut self) -> Option<Value> {
        let value = self.next.take()?;
        let (to_end, direction, next) = if self.sort == Sort::Float {
            let [current, end, step] =
                [value, self.end, self.step?].map(|it| self.numbers.float(it));
            (
                end.partial_cmp(&current)?,
                step.partial_cmp(&0.0)?,
                Some(self.numbers.of_float(current + step)),
            )
        } else {
            let [current, end, step] = self.integers(value);
            (end.cmp(&current), step.cmp(&0), self.numbers.of_integer(self.sort, current + step))
        };
        if to_end.is_eq() || to_end == direction.reverse() {
            return None;
        }
        // A step of zero, or one too small to change a float, gives no further number.
        self.next = next.filter(|&next| next != value);
        Some(value)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_range_contains_just_the_numbers_that_it_gives() {
        let numbers = &Numbers::default();
        for limits in [[0, 7, 2], [5, -5, -3], [3, 3, 1], [1, 9, -1], [2, 5, 0], [2, 2, 0]] {
            let [from, end, step] = limits.map(i32::cast_unsigned);
            let range =
                || Range { numbers, sort: Sort::Number, next: Some(from), end, step: Some(step) };
            let given: Vec<Value> = range().collect();
            for number in (-9..12).map(i32::cast_unsigned) {
                assert_eq!(range().contains(number), given.contains(&number), "{limits:?}");
            }
        }
    }
}
