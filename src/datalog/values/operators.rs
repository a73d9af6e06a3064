//! Arithmetic on numbers. Each error is a cause.

use super::numbers::Numbers;
use crate::datalog::lang::{Operator, Sort, Value, Width};

/// What happens to an integer that does not fit its bits.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub(in crate::datalog) enum Overflow {
    #[default]
    Fails,
    Wraps,
}

impl Overflow {
    /// How the cause of such a failure starts.
    pub const CAUSE: &str = "arithmetic overflow";
    pub const PRAGMA: &str = "wrap-overflow";
}

impl Numbers {
    #[inline]
    pub(super) fn apply(
        &self,
        operator: Operator,
        sort: Sort,
        [left, right]: [Value; 2],
        overflow: Overflow,
    ) -> Result<Value, String> {
        if sort == Sort::Float {
            return Ok(self.of_float(self.on_floats(
                operator,
                self.float(left),
                self.float(right),
            )));
        }
        self.on_integers(operator, sort, [left, right], overflow).map_err(|cause| {
            format!(
                "{cause} in {} {} {}",
                self.spell(sort, left),
                operator.sign(),
                self.spell(sort, right)
            )
        })
    }

    fn on_floats(&self, operator: Operator, left: f64, right: f64) -> f64 {
        match operator {
            Operator::Add => left + right,
            Operator::Subtract => left - right,
            Operator::Multiply => left * right,
            Operator::Divide => left / right,
            Operator::Power if self.width == Width::Bits32 => {
                (left as f32).powf(right as f32).into()
            }
            Operator::Power => left.powf(right),
            Operator::Min => left.min(right),
            Operator::Max => left.max(right),
            _ => unreachable!("a rule that uses another operator on floats is refused"),
        }
    }

    #[inline]
    fn on_integers(
        &self,
        operator: Operator,
        sort: Sort,
        [left, right]: [Value; 2],
        overflow: Overflow,
    ) -> Result<Value, &'static str> {
        let a = self.integer(sort, left);
        let b = self.integer(sort, right);
        // A shift uses only the lowest bits of its distance.
        let distance = || b as u32 % self.width.count();
        let (result, has_wrapped) = match operator {
            Operator::Divide | Operator::Remainder if b == 0 => return Err("division by zero"),
            Operator::Power if a == 0 && b < 0 => return Err("division by zero"),
            Operator::Add => (a + b, false),
            Operator::Subtract => (a - b, false),
            Operator::Multiply => a.overflowing_mul(b),
            Operator::Divide => (a / b, false),
            Operator::Remainder => (a % b, false),
            Operator::Power if b < 0 && a.abs() > 1 => (0, false),
            Operator::Power => power(a, b.unsigned_abs()),
            Operator::Min => (a.min(b), false),
            Operator::Max => (a.max(b), false),
            Operator::And => ((a != 0 && b != 0).into(), false),
            Operator::Or => ((a != 0 || b != 0).into(), false),
            Operator::Xor => (((a != 0) != (b != 0)).into(), false),
            Operator::BitAnd => (a & b, false),
            Operator::BitOr => (a | b, false),
            Operator::BitXor => (a ^ b, false),
            Operator::ShiftLeft => return Ok(self.wrapped(a << distance())),
            Operator::ShiftRight => (a >> distance(), false),
            Operator::ShiftRightUnsigned => return Ok(self.value(self.bits(left) >> distance())),
        };
        match overflow {
            Overflow::Wraps => Ok(self.wrapped(result)),
            Overflow::Fails if has_wrapped => Err(Overflow::CAUSE),
            Overflow::Fails => self.of_integer(sort, result).ok_or(Overflow::CAUSE),
        }
    }

    /// The number of another sort. A float is cut off towards zero, and must then fit. Between the
    /// two sorts of integer, the bits stay.
    pub(super) fn convert(&self, from: Sort, to: Sort, value: Value) -> Option<Value> {
        match (from, to) {
            (Sort::Float, Sort::Float) => Some(value),
            (Sort::Float, _) => {
                let float = Some(self.float(value)).filter(|float| !float.is_nan())?;
                self.of_integer(to, float as i128)
            }
            (_, Sort::Float) => Some(self.of_float(self.integer(from, value) as f64)),
            _ => Some(value),
        }
    }
}

/// The lowest bits of a power, and whether it has more. The exponent has up to 64 bits.
fn power(base: i128, exponent: u128) -> (i128, bool) {
    let (low, has_wrapped) = base.overflowing_pow(exponent as u32);
    match (exponent >> 32) as u32 {
        0 => (low, has_wrapped),
        high => {
            let rest = base.wrapping_pow(1 << 16).wrapping_pow(1 << 16).wrapping_pow(high);
            (low.wrapping_mul(rest), base.abs() > 1)
        }
    }
}
