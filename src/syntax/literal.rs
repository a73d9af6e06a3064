//! Literals in canonical form, so that two spellings of one value are one literal.

use base64::Engine;
use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{Signed, ToPrimitive, Zero};

use super::datatype::{Datatype, Family, INTEGER, Overlap, UNBOUNDED};
use super::vocabulary::{OWL, PLAIN_LITERAL, RDF, STRING, XSD};
use super::xml_literal::{is_name_char, starts_name};

#[derive(Debug, Clone, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Literal {
    pub datatype: String,
    pub text: String,
    pub language: String,
    /// False if the datatype is not one of OWL 2, or the text is not one of its values. Such a
    /// literal equals itself, and nothing else is known of it.
    pub is_understood: bool,
}

/// Arithmetic on longer numbers would let one literal stall a run.
const MAX_DIGITS: usize = 4096;

/// The message for a number with more than [`MAX_DIGITS`].
pub(crate) const LONG_NUMBER: &str = "the number is longer than the limit of 4,096 digits";

/// The text and the language of an `rdf:PlainLiteral`, which is written as `text@language`. If what
/// follows the last `@` is no language tag, as in an e-mail address, it is all text.
pub(super) fn split_language(written: &str) -> (&str, &str) {
    match written.rsplit_once('@') {
        Some((text, language)) if language.is_empty() || is_language_tag(language) => {
            (text, language)
        }
        _ => (written, ""),
    }
}

fn is_language_tag(text: &str) -> bool {
    let is_subtag = |(index, tag): (usize, &str)| {
        let is_allowed = |c: u8| c.is_ascii_alphabetic() || (index > 0 && c.is_ascii_digit());
        (1..=8).contains(&tag.len()) && tag.bytes().all(is_allowed)
    };
    text.split('-').enumerate().all(is_subtag)
}

impl Literal {
    /// A literal whose text and datatype stay as they are. Only the spellings of a plain one become one.
    pub fn as_written(text: &str, datatype: &str, language: &str) -> Self {
        let has_language_in_text = datatype == PLAIN_LITERAL && language.is_empty();
        let (text, language) =
            if has_language_in_text { split_language(text) } else { (text, language) };
        let datatype = match datatype {
            _ if !language.is_empty() => PLAIN_LITERAL,
            "" | PLAIN_LITERAL => STRING,
            _ if datatype.strip_prefix(RDF) == Some("langString") => STRING,
            _ => datatype,
        };
        Self {
            datatype: datatype.into(),
            text: text.into(),
            language: language.into(),
            is_understood: false,
        }
    }

    /// Whether it is written without a datatype.
    pub fn is_plain(&self) -> bool {
        !self.language.is_empty() || self.datatype == STRING
    }

    /// `datatype` is empty for a plain literal.
    pub fn new(text: &str, datatype: &str, language: &str) -> Self {
        let has_language_in_text = datatype == PLAIN_LITERAL && language.is_empty();
        let (text, language) =
            if has_language_in_text { split_language(text) } else { (text, language) };
        let literal = |text: &str, datatype: &str, is_understood| Self {
            datatype: datatype.to_owned(),
            text: text.to_owned(),
            language: language.to_ascii_lowercase(),
            is_understood,
        };
        if !language.is_empty() {
            return literal(text, PLAIN_LITERAL, true);
        } else if matches!(datatype, "" | PLAIN_LITERAL)
            || datatype.strip_prefix(RDF) == Some("langString")
        {
            return literal(text, STRING, true);
        }
        let understood = Datatype::from_iri(datatype).and_then(|declared| {
            let (text, canonical_type) = canonical(text, declared)?;
            let value = literal(&text, canonical_type.as_deref().unwrap_or(datatype), true);
            (value.space()?.overlap(declared) == Overlap::Within).then_some(value)
        });
        understood.unwrap_or_else(|| literal(text, datatype, false))
    }

    /// Whether it is an integer, a decimal or a fraction with too many digits to be read.
    pub fn is_too_long(&self) -> bool {
        let is_number = |space: Datatype| space.family == Family::Number;
        !self.is_understood
            && self.text.bytes().filter(u8::is_ascii_digit).count() > MAX_DIGITS
            && Datatype::from_iri(&self.datatype).is_some_and(is_number)
    }

    /// The smallest value space that holds the value. It lies within a datatype exactly if the
    /// value belongs to that datatype.
    pub fn space(&self) -> Option<Datatype> {
        let mut space = Datatype::from_iri(&self.datatype).filter(|_| self.is_understood)?;
        match space.family {
            Family::Number if space.level == INTEGER => {
                let beyond = if self.text.starts_with('-') { UNBOUNDED.0 } else { UNBOUNDED.1 };
                let value = self.text.parse().unwrap_or(beyond);
                space.bounds = (value, value);
            }
            Family::Text if self.language.is_empty() => space.level = text_level(&self.text),
            Family::Instant => {
                space.level = u8::from(self.text.split_once('T')?.1.contains(['Z', '+', '-']))
            }
            _ => {}
        }
        Some(space)
    }
}

/// The canonical text, and the canonical datatype if it is not the declared one.
fn canonical(text: &str, declared: Datatype) -> Option<(String, Option<String>)> {
    let trimmed = text.trim_ascii();
    let same_type = |text: String| Some((text, None));
    match declared.family {
        Family::Number => {
            number(trimmed, declared.level).map(|(text, datatype)| (text, Some(datatype)))
        }
        Family::Text => Some((text.to_owned(), Some(STRING.to_owned()))),
        Family::Instant => Some((instant(trimmed)?, Some(format!("{XSD}dateTime")))),
        Family::Boolean => match trimmed {
            "true" | "1" => same_type("true".to_owned()),
            "false" | "0" => same_type("false".to_owned()),
            _ => None,
        },
        Family::Double => same_type(floating::<f64>(trimmed)?),
        Family::Float => same_type(floating::<f32>(trimmed)?),
        Family::Hex
            if trimmed.len().is_multiple_of(2)
                && trimmed.bytes().all(|it| it.is_ascii_hexdigit()) =>
        {
            same_type(trimmed.to_ascii_uppercase())
        }
        Family::Hex => None,
        Family::Base64 => {
            let packed: String = text.split_ascii_whitespace().collect();
            base64::prelude::BASE64_STANDARD.decode(&packed).ok().and(same_type(packed))
        }
        Family::Uri => same_type(trimmed.to_owned()),
        Family::Xml => same_type(super::xml_literal::canonical(text)?),
    }
}

fn floating<F: std::str::FromStr + std::fmt::Debug>(text: &str) -> Option<String> {
    let is_numeral = text.bytes().all(|it| it.is_ascii_digit() || b"+-.eE".contains(&it));
    let value: F = text
        .parse()
        .ok()
        .filter(|_| is_numeral || ["INF", "+INF", "-INF", "NaN"].contains(&text))?;
    Some(format!("{value:?}").replace("inf", "INF"))
}

fn number(text: &str, level: u8) -> Option<(String, String)> {
    let integer = |text: &str| {
        let digits = text.strip_prefix(['+', '-']).unwrap_or(text);
        let is_numeral = digits.len() <= MAX_DIGITS && digits.bytes().all(|it| it.is_ascii_digit());
        is_numeral.then(|| text.parse::<BigInt>().ok())?
    };
    let ten = BigInt::from(10);
    let value = match (text.split_once('/'), text.split_once('.')) {
        (Some((top, bottom)), _) if level == 1 => {
            BigRational::new(integer(top)?, integer(bottom).filter(BigInt::is_positive)?)
        }
        (_, Some((whole, fraction)))
            if level < INTEGER && fraction.bytes().all(|it| it.is_ascii_digit()) =>
        {
            BigRational::new(integer(&[whole, fraction].concat())?, ten.pow(fraction.len() as u32))
        }
        _ => BigRational::from(integer(text)?),
    };
    if value.is_integer() {
        return Some((value.to_string(), format!("{XSD}integer")));
    }
    // A fraction is a decimal if some power of ten clears its denominator.
    let decimals = value.denom().bits().to_usize()?;
    let scaled = value.numer().abs() * ten.pow(decimals as u32);
    if !(&scaled % value.denom()).is_zero() {
        return Some((value.to_string(), format!("{OWL}rational")));
    }
    let digits = format!("{:0>width$}", (scaled / value.denom()).to_string(), width = decimals + 1);
    let (whole, fraction) = digits.split_at(digits.len() - decimals);
    let sign = if value.is_negative() { "-" } else { "" };
    Some((format!("{sign}{whole}.{}", fraction.trim_end_matches('0')), format!("{XSD}decimal")))
}

/// The time zone is kept: in OWL 2, one instant in two zones is two values.
fn instant(text: &str) -> Option<String> {
    let (date, time) = text.split_once('T')?;
    let (time, zone) = time.split_at(time.find(['Z', '+', '-']).unwrap_or(time.len()));
    let (time, fraction) = time.split_once('.').unwrap_or((time, ""));
    let two_digits = |text: &str| text.parse::<u8>().ok().filter(|_| text.len() == 2);
    let fields = |text: &str| text.split(':').map(two_digits).collect::<Option<Vec<u8>>>();
    let mut date = date.rsplitn(3, '-');
    let mut day = two_digits(date.next()?)?;
    let mut month = two_digits(date.next()?)?;
    let mut year = i64::from(date.next()?.parse::<i32>().ok()?);
    let [mut hour @ 0..=24, minute @ 0..60, second @ 0..60] = fields(time)?[..] else {
        return None;
    };
    let zone = match zone {
        "Z" | "+00:00" | "-00:00" => "Z",
        _ if zone.is_empty()
            || (!zone.starts_with('Z') && matches!(fields(&zone[1..])?[..], [0..=14, 0..60])) =>
        {
            zone
        }
        _ => return None,
    };
    let is_leap = year % 4 == 0 && (year % 100 != 0 || year % 400 == 0);
    let days = *[31, 28 + u8::from(is_leap), 31, 30, 31, 30, 31, 31, 30, 31, 30, 31]
        .get(usize::from(month).checked_sub(1)?)?;
    let fraction = fraction.trim_end_matches('0');
    let is_past_midnight = hour == 24 && (minute, second, fraction) != (0, 0, "");
    if !(1..=days).contains(&day)
        || is_past_midnight
        || !fraction.bytes().all(|it| it.is_ascii_digit())
    {
        return None;
    } else if hour == 24 {
        hour = 0;
        day = day % days + 1;
        month = if day == 1 { month % 12 + 1 } else { month };
        year += i64::from(day == 1 && month == 1);
    }
    let sign = if year < 0 { "-" } else { "" };
    let point = if fraction.is_empty() { "" } else { "." };
    Some(format!(
        "{sign}{:04}-{month:02}-{day:02}T{hour:02}:{minute:02}:{second:02}{point}{fraction}{zone}",
        year.abs()
    ))
}

/// The deepest level of the text family that holds a string.
fn text_level(text: &str) -> u8 {
    let levels = [
        !text.contains(['\t', '\n', '\r']),
        !text.starts_with(' ') && !text.ends_with(' ') && !text.contains("  "),
        !text.is_empty() && text.chars().all(is_name_char),
        text.starts_with(starts_name),
        !text.contains(':'),
        is_language_tag(text),
    ];
    1 + levels.iter().take_while(|holds| **holds).count() as u8
}
