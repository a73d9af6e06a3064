//! The arithmetic built-ins. As in XPath, a decimal beside a float becomes a float, and either
//! beside a double becomes a double.

use std::cmp::Ordering;

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{Signed, ToPrimitive, Zero};

use crate::syntax::values::{NumberKind, ValueKind};
use crate::syntax::vocabulary::OWL;
use crate::syntax::{Family, Literal};

/// An exact power may have so many bits.
const MAX_BITS: u64 = 1 << 14;
/// A quotient of decimals that never ends is rounded to so many digits, the least that XPath allows.
const QUOTIENT_DIGITS: i32 = 18;

pub(super) enum Number {
    Exact(BigRational),
    Float(f32),
    Double(f64),
}

/// The type that the operands of a built-in are promoted to.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Precision {
    Exact,
    Float,
    Double,
}

impl Number {
    pub fn of(literal: &Literal) -> Option<Self> {
        match literal.family()? {
            Family::Number => literal.position().map(Self::Exact),
            Family::Float => literal.text.parse().ok().map(Self::Float),
            Family::Double => literal.text.parse().ok().map(Self::Double),
            _ => None,
        }
    }

    pub fn to_double(&self) -> f64 {
        match *self {
            Self::Exact(ref number) => number.to_f64().unwrap_or(f64::NAN),
            Self::Float(number) => number.into(),
            Self::Double(number) => number,
        }
    }

    /// `None` for an infinity and for NaN.
    pub fn to_exact(&self) -> Option<BigRational> {
        match self {
            Self::Exact(number) => Some(number.clone()),
            _ => BigRational::from_float(self.to_double()),
        }
    }

    pub fn compare(&self, other: &Self) -> Option<Ordering> {
        if let (Self::Exact(left), Self::Exact(right)) = (self, other) {
            return Some(left.cmp(right));
        }
        let precision = self.precision().max(other.precision());
        precision.round(self.to_double()).partial_cmp(&precision.round(other.to_double()))
    }

    fn precision(&self) -> Precision {
        match self {
            Self::Exact(_) => Precision::Exact,
            Self::Float(_) => Precision::Float,
            Self::Double(_) => Precision::Double,
        }
    }
}

impl Precision {
    fn round(self, number: f64) -> f64 {
        if self == Self::Float { f64::from(number as f32) } else { number }
    }
}

/// The result, or nothing if there is none, as after a division by zero or for a built-in that is
/// not an arithmetic one. `None` if it is too large.
pub(super) fn calculate(name: &str, arguments: &[&Literal]) -> Option<Vec<Literal>> {
    let numbers: Option<Vec<Number>> = arguments.iter().map(|it| Number::of(it)).collect();
    let Some(numbers) = numbers else { return Some(Vec::new()) };
    let precision = numbers.iter().map(Number::precision).max().unwrap_or(Precision::Exact);
    if precision != Precision::Exact {
        return Some(Vec::from_iter(inexactly(name, &numbers, precision)));
    }
    let exact: Vec<BigRational> = numbers.iter().filter_map(Number::to_exact).collect();
    let result = match (name, &exact[..]) {
        ("pow", [base, exponent]) if base.is_zero() && exponent.is_negative() => None,
        ("pow", [base, exponent]) if exponent.is_integer() => {
            Some(power(base, exponent.to_i32()?)?)
        }
        ("pow" | "sin" | "cos" | "tan", _) => {
            return Some(Vec::from_iter(inexactly(name, &numbers, Precision::Double)));
        }
        _ => exactly(name, &exact),
    };
    let is_fraction = |it: &Literal| it.kind() == Some(ValueKind::Number(NumberKind::Rational));
    let literal = |number: BigRational| match exact_literal(&number) {
        fraction if is_fraction(&fraction) && !arguments.iter().any(|it| is_fraction(it)) => {
            exact_literal(&round_to_even(&number, QUOTIENT_DIGITS).unwrap_or(number))
        }
        other => other,
    };
    Some(Vec::from_iter(result.map(literal)))
}

pub(super) fn exact_literal(number: &BigRational) -> Literal {
    Literal::new(&number.to_string(), &[OWL, "rational"].concat(), "")
}

/// `None` if it is too large.
fn power(base: &BigRational, exponent: i32) -> Option<BigRational> {
    let bits = (base.numer().bits() + base.denom().bits()) * u64::from(exponent.unsigned_abs());
    (bits <= MAX_BITS).then(|| base.pow(exponent))
}

/// The nearest integer, and of two as near the greater.
pub(super) fn round(number: &BigRational) -> BigRational {
    (number + BigRational::new(1.into(), 2.into())).floor()
}

/// The nearest number with so many digits after the point, and of two as near the even one.
pub(super) fn round_to_even(number: &BigRational, digits: i32) -> Option<BigRational> {
    let scale = power(&BigInt::from(10).into(), digits)?;
    let scaled = number * &scale;
    let nearest = round(&scaled);
    let is_tie = (&nearest - &scaled) * BigInt::from(2) == BigInt::from(1).into();
    let is_odd = nearest.to_integer().bit(0);
    Some(if is_tie && is_odd { nearest - BigInt::from(1) } else { nearest } / scale)
}

fn exactly(name: &str, numbers: &[BigRational]) -> Option<BigRational> {
    Some(match (name, numbers) {
        ("add", _) => numbers.iter().sum(),
        ("multiply", _) => numbers.iter().product(),
        ("subtract", [a, b]) => a - b,
        ("divide", [a, b]) if !b.is_zero() => a / b,
        ("integerDivide", [a, b]) if !b.is_zero() => (a / b).trunc(),
        ("mod", [a, b]) if !b.is_zero() => a % b,
        ("unaryPlus", [a]) => a.clone(),
        ("unaryMinus", [a]) => -a,
        ("abs", [a]) => a.abs(),
        ("ceiling", [a]) => a.ceil(),
        ("floor", [a]) => a.floor(),
        ("round", [a]) => round(a),
        ("roundHalfToEven", [a]) => round_to_even(a, 0)?,
        ("roundHalfToEven", [a, digits]) => round_to_even(a, digits.to_i32()?)?,
        _ => return None,
    })
}

fn inexactly(name: &str, numbers: &[Number], precision: Precision) -> Option<Literal> {
    let operands: Vec<f64> = numbers.iter().map(|it| precision.round(it.to_double())).collect();
    let result = match (name, &operands[..]) {
        ("add", _) => operands.into_iter().reduce(|a, b| precision.round(a + b))?,
        ("multiply", _) => operands.into_iter().reduce(|a, b| precision.round(a * b))?,
        ("subtract", [a, b]) => a - b,
        ("divide", [a, b]) => a / b,
        ("integerDivide", [a, b]) => {
            return Some(exact_literal(&BigRational::from_float(precision.round(a / b).trunc())?));
        }
        ("mod", [a, b]) => a % b,
        ("pow", [a, b]) => a.powf(*b),
        ("unaryPlus", [a]) => *a,
        ("unaryMinus", [a]) => -a,
        ("abs", [a]) => a.abs(),
        ("ceiling", [a]) => a.ceil(),
        ("floor", [a]) => a.floor(),
        ("round" | "roundHalfToEven", [a, ..]) if !a.is_finite() => *a,
        ("round" | "roundHalfToEven", [a, ..]) => {
            let exact: Option<Vec<BigRational>> = numbers.iter().map(Number::to_exact).collect();
            exactly(name, &exact?)?.to_f64()?.copysign(*a)
        }
        ("sin", [a]) => a.sin(),
        ("cos", [a]) => a.cos(),
        ("tan", [a]) => a.tan(),
        _ => return None,
    };
    let datatype = if precision == Precision::Float { "float" } else { "double" };
    Some(Literal::of_xsd(&format!("{:?}", precision.round(result)).replace("inf", "INF"), datatype))
}
