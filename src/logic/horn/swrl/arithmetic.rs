//! The arithmetic built-ins. Integers and decimals are exact, and a float makes the result one.

use std::cmp::Ordering;

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{Signed, ToPrimitive, Zero};

use crate::syntax::vocabulary::{OWL, XSD};
use crate::syntax::{Family, Literal};

/// An exact power may have so many bits.
const MAX_BITS: u64 = 1 << 14;

pub(super) enum Number {
    Exact(BigRational),
    Float(f64),
}

impl Number {
    pub fn of(literal: &Literal) -> Option<Self> {
        match literal.space()?.family {
            Family::Number => literal.position().map(Self::Exact),
            Family::Float => literal.text.parse::<f32>().ok().map(|it| Self::Float(it.into())),
            Family::Double => literal.text.parse().ok().map(Self::Float),
            _ => None,
        }
    }

    pub fn to_float(&self) -> f64 {
        match self {
            Self::Exact(number) => number.to_f64().unwrap_or(f64::NAN),
            Self::Float(number) => *number,
        }
    }

    pub fn compare(&self, other: &Self) -> Option<Ordering> {
        match (self, other) {
            (Self::Exact(left), Self::Exact(right)) => Some(left.cmp(right)),
            _ => self.to_float().partial_cmp(&other.to_float()),
        }
    }
}

/// `None` if the result is too large, and `Some(None)` if there is none, as after a division by
/// zero, or if the built-in is not an arithmetic one.
pub(super) fn calculate(name: &str, arguments: &[&Literal]) -> Option<Option<Literal>> {
    let numbers: Option<Vec<Number>> = arguments.iter().map(|it| Number::of(it)).collect();
    let Some(numbers) = numbers else { return Some(None) };
    let exact =
        |number: &Number| if let Number::Exact(it) = number { Some(it.clone()) } else { None };
    let exact: Option<Vec<BigRational>> = numbers.iter().map(exact).collect();
    let result = match (name, exact.as_deref()) {
        ("pow", Some([base, exponent])) if exponent.is_integer() => {
            power(base, exponent.to_i32()?)?
        }
        ("pow" | "sin" | "cos" | "tan", _) | (_, None) => {
            return Some(inexact(name, &numbers, arguments));
        }
        (_, Some(numbers)) => exactly(name, numbers),
    };
    Some(result.map(|it| Literal::new(&it.to_string(), &format!("{OWL}rational"), "")))
}

fn power(base: &BigRational, exponent: i32) -> Option<Option<BigRational>> {
    let bits = (base.numer().bits() + base.denom().bits()) * u64::from(exponent.unsigned_abs());
    (bits <= MAX_BITS).then(|| (exponent >= 0 || !base.is_zero()).then(|| base.pow(exponent)))
}

fn exactly(name: &str, numbers: &[BigRational]) -> Option<BigRational> {
    let half = BigRational::new(1.into(), 2.into());
    let to_even = |number: &BigRational| {
        let up = (number + &half).floor();
        let is_odd_tie = &up - number == half && up.to_integer().bit(0);
        if is_odd_tie { up - BigInt::from(1) } else { up }
    };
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
        ("round", [a]) => (a + &half).floor(),
        ("roundHalfToEven", [a]) => to_even(a),
        ("roundHalfToEven", [a, digits]) => {
            let scale = power(&BigInt::from(10).into(), digits.to_i32()?)??;
            to_even(&(a * &scale)) / scale
        }
        _ => return None,
    })
}

fn inexact(name: &str, numbers: &[Number], arguments: &[&Literal]) -> Option<Literal> {
    let floats: Vec<f64> = numbers.iter().map(Number::to_float).collect();
    let result = match (name, &floats[..]) {
        ("add", _) => floats.iter().sum(),
        ("multiply", _) => floats.iter().product(),
        ("subtract", [a, b]) => a - b,
        ("divide", [a, b]) => a / b,
        ("integerDivide", [a, b]) => {
            let quotient = BigRational::from_float((a / b).trunc())?;
            return Some(Literal::new(&quotient.to_string(), &format!("{XSD}integer"), ""));
        }
        ("mod", [a, b]) => a % b,
        ("pow", [a, b]) => a.powf(*b),
        ("unaryPlus", [a]) => *a,
        ("unaryMinus", [a]) => -a,
        ("abs", [a]) => a.abs(),
        ("ceiling", [a]) => a.ceil(),
        ("floor", [a]) => a.floor(),
        ("round", [a]) => (a + 0.5).floor(),
        ("roundHalfToEven", [a]) => a.round_ties_even(),
        ("roundHalfToEven", [a, digits]) => {
            (a * 10f64.powf(*digits)).round_ties_even() / 10f64.powf(*digits)
        }
        ("sin", [a]) => a.sin(),
        ("cos", [a]) => a.cos(),
        ("tan", [a]) => a.tan(),
        _ => return None,
    };
    let has = |family| arguments.iter().any(|it| it.space().is_some_and(|it| it.family == family));
    let datatype = if has(Family::Float) && !has(Family::Double) { "float" } else { "double" };
    Some(Literal::new(&format!("{result:?}").replace("inf", "INF"), &[XSD, datatype].concat(), ""))
}
