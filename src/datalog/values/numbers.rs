//! Arithmetic and order on signed numbers, unsigned numbers and floats, given as their bits.

use std::cmp::Ordering;

use super::numerals::spell_number;
use crate::datalog::lang::{Operator, Sort, Value, float_bits};

/// What happens to an integer that does not fit its 32 bits.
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

/// The exact value of a signed or an unsigned number.
#[inline]
pub(super) fn integer(sort: Sort, bits: Value) -> i64 {
    if sort == Sort::Unsigned { bits.into() } else { bits.cast_signed().into() }
}

/// The bits of an integer, unless the sort does not have it.
#[inline]
pub(super) fn integer_bits(sort: Sort, value: i64) -> Option<Value> {
    Some(value as Value).filter(|&bits| integer(sort, bits) == value)
}

#[inline]
pub(in crate::datalog) fn compare_numbers(sort: Sort, left: Value, right: Value) -> Ordering {
    if sort != Sort::Float {
        return integer(sort, left).cmp(&integer(sort, right));
    }
    let [left, right] = [left, right].map(f32::from_bits);
    left.total_cmp(&right)
}

/// The error is a cause.
#[inline]
pub(super) fn apply(
    operator: Operator,
    sort: Sort,
    left: Value,
    right: Value,
    overflow: Overflow,
) -> Result<Value, String> {
    if sort == Sort::Float {
        return Ok(float_bits(on_floats(operator, f32::from_bits(left), f32::from_bits(right))));
    }
    on_integers(operator, sort, left, right, overflow).map_err(|cause| {
        format!(
            "{cause} in {} {} {}",
            spell_number(sort, left),
            operator.sign(),
            spell_number(sort, right)
        )
    })
}

fn on_floats(operator: Operator, left: f32, right: f32) -> f32 {
    match operator {
        Operator::Add => left + right,
        Operator::Subtract => left - right,
        Operator::Multiply => left * right,
        Operator::Divide => left / right,
        Operator::Power => left.powf(right),
        Operator::Min => left.min(right),
        Operator::Max => left.max(right),
        _ => unreachable!("a rule that uses another operator on floats is refused"),
    }
}

#[inline]
fn on_integers(
    operator: Operator,
    sort: Sort,
    left: Value,
    right: Value,
    overflow: Overflow,
) -> Result<Value, &'static str> {
    let a = integer(sort, left);
    let b = integer(sort, right);
    let exact = match operator {
        Operator::Divide | Operator::Remainder if b == 0 => return Err("division by zero"),
        Operator::Power if a == 0 && b < 0 => return Err("division by zero"),
        Operator::Add => Some(a + b),
        Operator::Subtract => Some(a - b),
        Operator::Multiply => a.checked_mul(b),
        Operator::Divide => Some(a / b),
        Operator::Remainder => Some(a % b),
        Operator::Power if b < 0 && a.abs() > 1 => Some(0),
        Operator::Power => a.checked_pow(b.unsigned_abs() as u32),
        Operator::Min => Some(a.min(b)),
        Operator::Max => Some(a.max(b)),
        Operator::And => Some((a != 0 && b != 0).into()),
        Operator::Or => Some((a != 0 || b != 0).into()),
        Operator::Xor => Some(((a != 0) != (b != 0)).into()),
        Operator::BitAnd => return Ok(left & right),
        Operator::BitOr => return Ok(left | right),
        Operator::BitXor => return Ok(left ^ right),
        // A shift uses the five lowest bits of its distance.
        Operator::ShiftLeft => return Ok(left.wrapping_shl(right)),
        Operator::ShiftRight => Some(a >> (right % 32)),
        Operator::ShiftRightUnsigned => return Ok(left.wrapping_shr(right)),
    };
    match (overflow, exact) {
        (Overflow::Fails, _) => {
            exact.and_then(|value| integer_bits(sort, value)).ok_or(Overflow::CAUSE)
        }
        (Overflow::Wraps, Some(value)) => Ok(value as Value),
        (Overflow::Wraps, None) if operator == Operator::Power => Ok(left.wrapping_pow(right)),
        (Overflow::Wraps, None) => Ok(left.wrapping_mul(right)),
    }
}

/// The number of another sort. A float is cut off towards zero, and must then fit. Between the
/// two sorts of integer, the bits stay.
pub(super) fn convert(from: Sort, to: Sort, bits: Value) -> Option<Value> {
    match (from, to) {
        (Sort::Float, Sort::Float) => Some(bits),
        (Sort::Float, _) => {
            let float = Some(f32::from_bits(bits)).filter(|float| !float.is_nan())?;
            integer_bits(to, float as i64)
        }
        (_, Sort::Float) => Some((integer(from, bits) as f32).to_bits()),
        _ => Some(bits),
    }
}
