//! Puts the values of each kind on a line, as far as facets can tell them apart.

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{Signed, ToPrimitive, Zero};
use oxsdatatypes::{DayTimeDuration, YearMonthDuration};

use super::datatype::{Datatype, DurationKind, TextKind, UNBOUNDED, ValueKind};
use super::literal::Literal;

impl ValueKind {
    /// The least and the greatest position, where there is one.
    pub fn extremes(self) -> [Option<i64>; 2] {
        let greatest = match self {
            Self::Boolean => return [Some(0), Some(1)],
            Self::Double => f64::INFINITY.to_bits() as i64,
            Self::Float => f32::INFINITY.to_bits().into(),
            _ => return [self.family().has_length().then_some(0), None],
        };
        [Some(-1 - greatest), Some(greatest)]
    }

    /// The smallest value space that holds a value of this kind at this position.
    pub fn space_at(self, position: &BigRational) -> Datatype {
        let mut space = Datatype::of(self);
        if self == Self::INTEGER {
            let beyond = if position.is_negative() { UNBOUNDED.0 } else { UNBOUNDED.1 };
            let value = position.to_i128().unwrap_or(beyond);
            space.bounds = (value, value);
        }
        space
    }

    /// The value of this kind at a position, if it is the only one there and can be told from that.
    pub fn value_at(self, position: &BigRational) -> Option<Literal> {
        let whole = position.to_integer();
        let sign = if whole.is_negative() { "-" } else { "" };
        let bits = || if whole.is_negative() { (-&whole - 1u8).to_u64() } else { whole.to_u64() };
        let (text, datatype) = match self {
            Self::INTEGER => (whole.to_string(), "integer"),
            Self::Boolean => (whole.to_string(), "boolean"),
            Self::Double => (format!("{sign}{:?}", f64::from_bits(bits()?)), "double"),
            Self::Float => (format!("{sign}{:?}", f32::from_bits(bits()? as u32)), "float"),
            Self::Duration(DurationKind::Zero | DurationKind::Months) => {
                (format!("{sign}P{}M", whole.abs()), "duration")
            }
            Self::Text(TextKind::Token) if whole.is_zero() => (String::new(), "string"),
            Self::Uri if whole.is_zero() => (String::new(), "anyURI"),
            Self::Hex if whole.is_zero() => (String::new(), "hexBinary"),
            Self::Base64 if whole.is_zero() => (String::new(), "base64Binary"),
            _ => return None,
        };
        Some(Literal::of_xsd(&text.replace("inf", "INF"), datatype))
    }
}

impl Literal {
    /// A number itself; the seconds of a moment; the months or the seconds of a duration; the length
    /// of a text or of binary data; the rank of a float, where the negative zero is -1.
    /// `None` for NaN, and for a value that is not understood.
    pub fn position(&self) -> Option<BigRational> {
        let text = self.text.as_str();
        let rank = |magnitude: i64| if text.starts_with('-') { -1 - magnitude } else { magnitude };
        let integer: i64 = match self.kind()? {
            ValueKind::Number(_) => return rational(text),
            ValueKind::Moment(calendar, _) => {
                return rational(&calendar.seconds(text)?.to_string());
            }
            ValueKind::Duration(DurationKind::Seconds) => {
                return rational(&text.parse::<DayTimeDuration>().ok()?.as_seconds().to_string());
            }
            ValueKind::Duration(DurationKind::Months) => {
                let duration: YearMonthDuration = text.parse().ok()?;
                12 * duration.years() + duration.months()
            }
            ValueKind::Double | ValueKind::Float if text == "NaN" => return None,
            ValueKind::Double => rank(text.parse::<f64>().ok()?.abs().to_bits() as i64),
            ValueKind::Float => rank(text.parse::<f32>().ok()?.abs().to_bits().into()),
            ValueKind::Boolean => (text == "true").into(),
            ValueKind::Text(_) | ValueKind::Uri => text.chars().count() as i64,
            ValueKind::Hex => text.len() as i64 / 2,
            ValueKind::Base64 => text.trim_end_matches('=').len() as i64 * 3 / 4,
            ValueKind::Duration(DurationKind::Zero | DurationKind::Both) | ValueKind::Xml => 0,
        };
        Some(BigInt::from(integer).into())
    }
}

/// The value of a canonical integer, decimal or fraction.
pub(crate) fn rational(text: &str) -> Option<BigRational> {
    let Some((whole, fraction)) = text.split_once('.') else { return text.parse().ok() };
    let digits = [whole, fraction].concat().parse().ok()?;
    Some(BigRational::new(digits, BigInt::from(10).pow(fraction.len() as u32)))
}
