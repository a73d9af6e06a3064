//! Puts the values of each family of datatypes on a line, as far as facets can tell them apart.

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{Signed, ToPrimitive};

use super::datatype::{Datatype, Family, INTEGER, UNBOUNDED};
use super::literal::Literal;

impl Family {
    pub const ALL: [Self; 10] = [
        Self::Number,
        Self::Text,
        Self::Instant,
        Self::Boolean,
        Self::Double,
        Self::Float,
        Self::Hex,
        Self::Base64,
        Self::Uri,
        Self::Xml,
    ];

    pub fn levels(self) -> u8 {
        match self {
            Self::Number => INTEGER + 1,
            Self::Text => 8,
            Self::Instant => 2,
            _ => 1,
        }
    }

    /// Whether a value's position is its length.
    pub fn has_length(self) -> bool {
        matches!(self, Self::Text | Self::Hex | Self::Base64 | Self::Uri)
    }

    /// Whether the positions give the order of the values.
    pub fn is_ordered(self) -> bool {
        matches!(self, Self::Number | Self::Instant | Self::Double | Self::Float)
    }

    /// The least and the greatest position, where there is one.
    pub fn extremes(self) -> [Option<i64>; 2] {
        let greatest = match self {
            Self::Boolean => return [Some(0), Some(1)],
            Self::Double => f64::INFINITY.to_bits() as i64,
            Self::Float => f32::INFINITY.to_bits().into(),
            _ => return [self.has_length().then_some(0), None],
        };
        [Some(-1 - greatest), Some(greatest)]
    }
}

impl Datatype {
    /// The smallest value space that holds a value of this level at this position.
    pub fn at(family: Family, level: u8, position: &BigRational) -> Self {
        let beyond = if position.is_negative() { UNBOUNDED.0 } else { UNBOUNDED.1 };
        let value = position.to_i128().unwrap_or(beyond);
        let is_integer = family == Family::Number && level == INTEGER;
        Self { family, level, bounds: if is_integer { (value, value) } else { UNBOUNDED } }
    }
}

impl Literal {
    /// A number itself; the seconds of a time; the length of a text or of binary data; the rank of a
    /// float, where the negative zero is -1. `None` for NaN, and for a value that is not understood.
    pub fn position(&self) -> Option<BigRational> {
        let text = self.text.as_str();
        let rank = |magnitude: i64| if text.starts_with('-') { -1 - magnitude } else { magnitude };
        let integer: i64 = match self.space()?.family {
            Family::Number => return rational(text),
            Family::Instant => return seconds(text),
            Family::Double | Family::Float if text == "NaN" => return None,
            Family::Double => rank(text.parse::<f64>().ok()?.abs().to_bits() as i64),
            Family::Float => rank(text.parse::<f32>().ok()?.abs().to_bits().into()),
            Family::Boolean => (text == "true").into(),
            Family::Text | Family::Uri => text.chars().count() as i64,
            Family::Hex => text.len() as i64 / 2,
            Family::Base64 => text.trim_end_matches('=').len() as i64 * 3 / 4,
            Family::Xml => 0,
        };
        Some(BigInt::from(integer).into())
    }
}

/// The value of a canonical integer, decimal or fraction.
fn rational(text: &str) -> Option<BigRational> {
    let Some((whole, fraction)) = text.split_once('.') else { return text.parse().ok() };
    Some(BigRational::new(
        [whole, fraction].concat().parse().ok()?,
        BigInt::from(10).pow(fraction.len() as u32),
    ))
}

/// The seconds of a canonical time since the first of March of the year 0, in UTC if it has a zone.
fn seconds(text: &str) -> Option<BigRational> {
    let (date, time) = text.split_once('T')?;
    let (time, zone) = time.split_at(time.find(['Z', '+', '-']).unwrap_or(time.len()));
    let date: Vec<i64> =
        date.rsplitn(3, '-').map(|field| field.parse().ok()).collect::<Option<_>>()?;
    let [day, month, year] = date[..] else { return None };
    // With the year starting in March, the leap day comes last.
    let year = year - i64::from(month < 3);
    let leap_days = year.div_euclid(4) - year.div_euclid(100) + year.div_euclid(400);
    let days = 365 * year + leap_days + (153 * ((month + 9) % 12) + 2) / 5 + day - 1;
    let minutes = |text: &str| {
        Some(60 * text.get(..2)?.parse::<i64>().ok()? + text.get(3..5)?.parse::<i64>().ok()?)
    };
    let offset = match zone.split_at_checked(1) {
        Some(("+", rest)) => minutes(rest)?,
        Some(("-", rest)) => -minutes(rest)?,
        _ => 0,
    };
    Some(rational(time.get(6..)?)? + BigInt::from(60 * (1440 * days + minutes(time)? - offset)))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::syntax::vocabulary::XSD;

    fn position(text: &str, datatype: &str) -> BigRational {
        Literal::new(text, &format!("{XSD}{datatype}"), "").position().unwrap()
    }

    #[test]
    fn positions_follow_the_order_of_the_values() {
        let day = position("2024-03-01T00:00:00Z", "dateTime")
            - position("2024-02-29T00:00:00Z", "dateTime");
        assert_eq!(day, position("86400", "integer"));
        assert_eq!(
            position("2000-01-01T01:30:00.5+01:30", "dateTime"),
            position("2000-01-01T00:00:00.50Z", "dateTime")
        );
        assert!(position("-0.25", "decimal") < position("0", "integer"));
        assert!(
            position("-1", "double") < position("-0", "double")
                && position("-0", "double") < position("0", "double")
        );
        assert_eq!(position("AAE=", "base64Binary"), position("éa", "string"));
    }
}
