//! The numbers of `range(from, to)` and `range(from, to, step)`.

use super::numbers::integer;
use super::store::Values;
use crate::datalog::lang::{Expr, Fault, Functor, Sort, Value, float_bits};

/// The numbers from `next` on, by `step`, that lie before `end`. An `f64` holds a number of any sort exactly.
#[derive(Default)]
pub(in crate::datalog) struct Numbers {
    sort: Sort,
    next: f64,
    end: f64,
    step: f64,
}

impl Values {
    /// The numbers of an expression that is a range. Without a step, it goes up or down by one.
    pub(super) fn range<Leaf: Copy>(
        &self,
        expr: &Expr<Leaf>,
        value_of: &impl Fn(Leaf) -> Value,
    ) -> Result<Numbers, Fault> {
        let &Expr::Apply(Functor::Range(sort), ref operands, _) = expr else {
            return Ok(Numbers::default());
        };
        let mut limits = Vec::new();
        for operand in operands {
            let Some(bits) = self.evaluate(operand, value_of)? else {
                return Ok(Numbers::default());
            };
            limits.push(exact(sort, bits));
        }
        let step =
            limits.get(2).copied().unwrap_or(if limits[0] <= limits[1] { 1.0 } else { -1.0 });
        Ok(Numbers { sort, next: limits[0], end: limits[1], step })
    }
}

fn exact(sort: Sort, bits: Value) -> f64 {
    if sort == Sort::Float { f32::from_bits(bits).into() } else { integer(sort, bits) as f64 }
}

impl Numbers {
    /// Whether a number is among them. For integers, this takes constant time.
    pub fn contains(mut self, bits: Value) -> bool {
        let distance = exact(self.sort, bits) - self.next;
        if self.sort != Sort::Float && distance * self.step > 0.0 && distance % self.step == 0.0 {
            self.next += distance;
        }
        if self.sort == Sort::Float {
            self.any(|number| number == bits)
        } else {
            self.next() == Some(bits)
        }
    }
}

impl Iterator for Numbers {
    type Item = Value;

    fn next(&mut self) -> Option<Value> {
        let current = self.next;
        let is_before_end = if self.step == 0.0 {
            current != self.end
        } else {
            (self.end - current) * self.step > 0.0
        };
        if !is_before_end || current.is_nan() || self.end.is_nan() {
            return None;
        }
        self.next = if self.sort == Sort::Float {
            f64::from(current as f32 + self.step as f32)
        } else {
            current + self.step
        };
        // A step of zero, or one too small to change a float, gives no further number.
        if self.next == current {
            self.end = current;
        }
        Some(if self.sort == Sort::Float {
            float_bits(current as f32)
        } else {
            current as i64 as Value
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_range_contains_just_the_numbers_that_it_gives() {
        for (from, to, step) in
            [(0, 7, 2), (5, -5, -3), (3, 3, 1), (1, 9, -1), (2, 5, 0), (2, 2, 0)]
        {
            let range = || Numbers {
                sort: Sort::Number,
                next: from.into(),
                end: to.into(),
                step: step.into(),
            };
            let given: Vec<Value> = range().collect();
            for number in (-9..12).map(i32::cast_unsigned) {
                assert_eq!(range().contains(number), given.contains(&number), "{from} {to} {step}");
            }
        }
    }
}
