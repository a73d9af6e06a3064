//! Literals in canonical form, so that two spellings of one value are one literal.

use base64::Engine;
use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{Signed, ToPrimitive, Zero};
use oxsdatatypes::{DayTimeDuration, Duration, YearMonthDuration};

use super::calendar::split_zone;
use super::datatype::{
    Datatype, DurationKind, Family, NumberKind, Overlap, TextKind, UNBOUNDED, ValueKind, Zone,
};
use crate::base::Cause;
use crate::syntax::vocabulary::{OWL, PLAIN_LITERAL, RDF, STRING, XSD};
use crate::syntax::xml_literal::{self, is_name_char, starts_name};

#[derive(Debug, Clone, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Literal {
    pub datatype: String,
    pub text: String,
    pub language: String,
    /// False if the datatype is not understood, or the text is not one of its values. Such a
    /// literal equals itself, and nothing else is known of it.
    pub is_understood: bool,
}

/// Arithmetic on longer numbers would let one literal stall a run.
const MAX_DIGITS: usize = 4096;

/// The message for a number with more than [`MAX_DIGITS`].
pub(crate) const LONG_NUMBER: Cause =
    Cause::limit("the number is longer than the limit of 4,096 digits");

/// The text and the language of an `rdf:PlainLiteral`, which is written as `text@language`. If what
/// follows the last `@` is no language tag, as in an e-mail address, it is all text.
pub(in crate::syntax) fn split_language(written: &str) -> (&str, &str) {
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

    /// A literal of one of the datatypes of XSD, by its name there.
    pub fn of_xsd(text: &str, datatype: &str) -> Self {
        Self::new(text, &[XSD, datatype].concat(), "")
    }

    /// `None` for a literal that is not understood.
    pub fn kind(&self) -> Option<ValueKind> {
        let declared = Datatype::from_iri(&self.datatype).filter(|_| self.is_understood)?;
        Some(match declared.family {
            Family::Number if self.text.contains('/') => ValueKind::Number(NumberKind::Rational),
            Family::Number if self.text.contains('.') => ValueKind::Number(NumberKind::Decimal),
            Family::Number => ValueKind::INTEGER,
            Family::Text if self.language.is_empty() => ValueKind::Text(text_kind(&self.text)),
            Family::Text => ValueKind::Text(TextKind::WithLanguage),
            Family::Moment(calendar) => match split_zone(&self.text) {
                (_, "") => ValueKind::Moment(calendar, Zone::Absent),
                _ => ValueKind::Moment(calendar, Zone::Present),
            },
            Family::Duration => ValueKind::Duration(duration_kind(self.text.parse().ok()?)),
            other => other.kinds()[0],
        })
    }

    pub fn family(&self) -> Option<Family> {
        self.kind().map(ValueKind::family)
    }

    /// The smallest value space that holds the value. It lies within a datatype exactly if the
    /// value belongs to that datatype.
    pub fn space(&self) -> Option<Datatype> {
        let kind = self.kind()?;
        let mut space = Datatype::of(kind);
        if kind == ValueKind::INTEGER {
            let beyond = if self.text.starts_with('-') { UNBOUNDED.0 } else { UNBOUNDED.1 };
            let value = self.text.parse().unwrap_or(beyond);
            space.bounds = (value, value);
        }
        Some(space)
    }
}

/// The canonical text, and the canonical datatype if it is not the declared one.
fn canonical(text: &str, declared: Datatype) -> Option<(String, Option<String>)> {
    let trimmed = text.trim_ascii();
    let same_type = |text: String| Some((text, None));
    match declared.family {
        Family::Number => number(trimmed, declared).map(|(text, datatype)| (text, Some(datatype))),
        Family::Text => Some((text.to_owned(), Some(STRING.to_owned()))),
        Family::Moment(calendar) => {
            Some((calendar.canonical(trimmed)?, Some([XSD, calendar.name()].concat())))
        }
        Family::Duration => {
            let duration: Duration = trimmed.parse().ok()?;
            let datatype = match duration_kind(duration) {
                DurationKind::Zero | DurationKind::Seconds => "dayTimeDuration",
                DurationKind::Months => "yearMonthDuration",
                DurationKind::Both => "duration",
            };
            Some((duration.to_string(), Some([XSD, datatype].concat())))
        }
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
        Family::Xml => same_type(xml_literal::canonical(text)?),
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

fn number(text: &str, declared: Datatype) -> Option<(String, String)> {
    let allows = |kind| declared.has_kind(ValueKind::Number(kind));
    let integer = |text: &str| {
        let digits = text.strip_prefix(['+', '-']).unwrap_or(text);
        let is_numeral = digits.len() <= MAX_DIGITS && digits.bytes().all(|it| it.is_ascii_digit());
        is_numeral.then(|| text.parse::<BigInt>().ok())?
    };
    let ten = BigInt::from(10);
    let value = match (text.split_once('/'), text.split_once('.')) {
        (Some((top, bottom)), _) if allows(NumberKind::Rational) => {
            BigRational::new(integer(top)?, integer(bottom).filter(BigInt::is_positive)?)
        }
        (_, Some((whole, fraction)))
            if allows(NumberKind::Decimal) && fraction.bytes().all(|it| it.is_ascii_digit()) =>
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

fn duration_kind(duration: Duration) -> DurationKind {
    let has_no_seconds = YearMonthDuration::try_from(duration).is_ok();
    let has_no_months = DayTimeDuration::try_from(duration).is_ok();
    match (has_no_months, has_no_seconds) {
        (true, true) => DurationKind::Zero,
        (false, true) => DurationKind::Months,
        (true, false) => DurationKind::Seconds,
        (false, false) => DurationKind::Both,
    }
}

fn text_kind(text: &str) -> TextKind {
    if text.contains(['\t', '\n', '\r']) {
        TextKind::String
    } else if text.starts_with(' ') || text.ends_with(' ') || text.contains("  ") {
        TextKind::Normalized
    } else if text.is_empty() || !text.chars().all(is_name_char) {
        TextKind::Token
    } else if !text.starts_with(starts_name) {
        TextKind::NameToken
    } else if text.contains(':') {
        TextKind::Name
    } else if !is_language_tag(text) {
        TextKind::NameWithoutColon
    } else {
        TextKind::LanguageTag
    }
}
