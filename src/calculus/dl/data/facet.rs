//! The facets that cut a datatype down, and the cells that each of them admits.

use std::cmp::Ordering;

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, ToPrimitive, Zero};

use super::sizes::ZONE_MINUTES;
use super::stretch::Size;
use crate::syntax::values::{DurationKind, Pattern, TextKind, ValueKind};
use crate::syntax::vocabulary::{OWL, RDF, XSD};
use crate::syntax::{Family, Literal};

/// Values that the datatypes and the bounds of an ontology do not tell apart.
pub(crate) struct Cell {
    /// `None` for the values outside all the datatypes that are understood.
    pub kind: Option<ValueKind>,
    /// The position of one of its values.
    pub position: Option<BigRational>,
    pub size: Size,
    /// Its one value, if it was made for that.
    pub literal: Option<Literal>,
}

/// How much of a cell lies in a data range.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Share {
    Nothing,
    /// Some of its values may, as with a pattern and the texts that no literal names.
    Unsure,
    All,
}

impl From<bool> for Share {
    fn from(is_all: bool) -> Self {
        if is_all { Self::All } else { Self::Nothing }
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Comparison {
    AtLeast,
    Above,
    AtMost,
    Below,
    Equal,
}

pub(super) enum Facet {
    Value(Comparison, Literal),
    Length(Comparison, BigRational),
    Pattern(Pattern),
    LanguageRange(String),
}

impl Facet {
    /// The facet on a datatype of a family. `None` if it is not understood.
    pub fn new(iri: &str, value: &Literal, family: Family) -> Option<Self> {
        let bound = |comparison| Some(Self::Value(comparison, bound_within(family, value)?));
        let length = |comparison| {
            let fits = family.has_length() && value.family()? == Family::Number;
            Some(Self::Length(comparison, value.position().filter(|_| fits)?))
        };
        match iri.split_at(iri.find('#')? + 1) {
            (XSD, "minInclusive") => bound(Comparison::AtLeast),
            (XSD, "minExclusive") => bound(Comparison::Above),
            (XSD, "maxInclusive") => bound(Comparison::AtMost),
            (XSD, "maxExclusive") => bound(Comparison::Below),
            (XSD, "length") => length(Comparison::Equal),
            (XSD, "minLength") => length(Comparison::AtLeast),
            (XSD, "maxLength") => length(Comparison::AtMost),
            (XSD, "pattern") if matches!(family, Family::Text | Family::Uri) => {
                Pattern::of_facet(&value.text).map(Self::Pattern)
            }
            (RDF, "langRange") if family == Family::Text => {
                Some(Self::LanguageRange(value.text.to_ascii_lowercase()))
            }
            _ => None,
        }
    }

    /// The positions at which it can change from true to false.
    pub fn cuts(&self) -> Vec<BigRational> {
        match self {
            Self::Value(_, bound) => {
                let Some([low, high]) = equal_positions(bound) else { return Vec::new() };
                match bound.kind() {
                    Some(ValueKind::Moment(..)) => {
                        vec![&low - zone_spread(), &high + zone_spread(), low]
                    }
                    _ => vec![low, high],
                }
            }
            Self::Length(_, length) => vec![length.clone()],
            Self::Pattern(_) | Self::LanguageRange(_) => Vec::new(),
        }
    }

    /// Values that should be cells of their own. For a pattern they show that some texts match it
    /// and that some do not. `written` is the value that the facet was given.
    pub fn samples(&self, written: &Literal, family: Family) -> Vec<Literal> {
        match self {
            Self::Value(_, bound) => vec![bound.clone()],
            Self::Length(..) => Vec::new(),
            Self::Pattern(_) => {
                let datatype = if family == Family::Uri { "anyURI" } else { "string" };
                let texts = Pattern::samples(&written.text)
                    .into_iter()
                    .chain(["", "a", "0", "?"].map(String::from));
                texts.map(|text| Literal::of_xsd(&text, datatype)).collect()
            }
            Self::LanguageRange(range) => [&range.replace('*', "x"), "x", "y"]
                .map(|language| Literal::new("a", "", language))
                .into(),
        }
    }

    /// The cell must be of the facet's family.
    pub fn admits(&self, cell: &Cell) -> Share {
        match (self, &cell.literal) {
            (Self::Value(comparison, bound), _) => comparison.admits(cell, bound),
            (Self::Length(comparison, length), _) => {
                cell.position.as_ref().is_some_and(|it| comparison.accepts(it.cmp(length))).into()
            }
            (Self::Pattern(pattern), Some(literal)) => {
                pattern.is_match(&literal.text).map_or(Share::Unsure, Share::from)
            }
            (Self::LanguageRange(range), Some(literal)) => {
                is_in_range(&literal.language, range).into()
            }
            (Self::LanguageRange(_), None)
                if cell.kind != Some(ValueKind::Text(TextKind::WithLanguage)) =>
            {
                Share::Nothing
            }
            (Self::LanguageRange(range), None) if range == "*" => Share::All,
            (Self::Pattern(_) | Self::LanguageRange(_), None) => Share::Unsure,
        }
    }
}

impl Comparison {
    /// Whether it holds of a value that lies so to the bound.
    fn accepts(self, order: Ordering) -> bool {
        match self {
            Self::AtLeast => order.is_ge(),
            Self::Above => order.is_gt(),
            Self::AtMost => order.is_le(),
            Self::Below => order.is_lt(),
            Self::Equal => order.is_eq(),
        }
    }

    fn admits(self, cell: &Cell, bound: &Literal) -> Share {
        // Nothing is above or below NaN.
        let (Some(position), Some([low, high])) = (&cell.position, equal_positions(bound)) else {
            return Share::Nothing;
        };
        let order = |low: &BigRational, high: &BigRational| match position {
            _ if position < low => Ordering::Less,
            _ if position > high => Ordering::Greater,
            _ => Ordering::Equal,
        };
        match (cell.kind, bound.kind()) {
            // A time without a zone is before or after one with a zone only if it is so in every zone.
            (Some(ValueKind::Moment(_, own)), Some(ValueKind::Moment(_, other)))
                if own != other =>
            {
                let order = order(&(low - zone_spread()), &(high + zone_spread()));
                (order.is_ne() && self.accepts(order)).into()
            }
            (Some(ValueKind::Duration(own)), Some(ValueKind::Duration(other)))
                if !lie_on_one_line(own, other) =>
            {
                let zero = Literal::of_xsd("PT0S", "duration");
                let value =
                    if own == DurationKind::Zero { Some(&zero) } else { cell.literal.as_ref() };
                let Some(value) = value else { return Share::Unsure };
                let [value, bound] =
                    [value, bound].map(|it| it.text.parse::<oxsdatatypes::Duration>().ok());
                value.partial_cmp(&bound).is_some_and(|order| self.accepts(order)).into()
            }
            _ => self.accepts(order(&low, &high)).into(),
        }
    }
}

/// Whether the positions of two kinds of duration give their order. A month has no fixed length.
fn lie_on_one_line(one: DurationKind, other: DurationKind) -> bool {
    let kinds = [one, other];
    !kinds.contains(&DurationKind::Both) && (one == other || kinds.contains(&DurationKind::Zero))
}

/// How far a time without a zone can be from the same one in UTC, in seconds.
fn zone_spread() -> BigInt {
    BigInt::from(60 * ZONE_MINUTES)
}

/// The first and the last position of the values that equal a bound. They differ for the two zeros of floats.
fn equal_positions(bound: &Literal) -> Option<[BigRational; 2]> {
    let position = bound.position()?;
    let zeros = [-BigRational::one(), BigRational::zero()];
    let is_zero =
        matches!(bound.kind()?, ValueKind::Double | ValueKind::Float) && zeros.contains(&position);
    Some(if is_zero { zeros } else { [position.clone(), position] })
}

/// A bound as a value of a family. A number of another type stands for the same numeral in this one.
fn bound_within(family: Family, bound: &Literal) -> Option<Literal> {
    let own = bound.family()?;
    if own == family {
        let is_ordered =
            family.is_numeric() || matches!(family, Family::Moment(_) | Family::Duration);
        return is_ordered.then(|| bound.clone());
    } else if !own.is_numeric() {
        return None;
    }
    let number: f64 = match own {
        Family::Number => bound.position()?.to_f64()?,
        _ => bound.text.parse().ok()?,
    };
    let numeral = number.to_string().replace("inf", "INF");
    let converted = match family {
        Family::Number => Literal::new(&numeral, &[OWL, "real"].concat(), ""),
        Family::Double => Literal::of_xsd(&numeral, "double"),
        Family::Float => Literal::of_xsd(&numeral, "float"),
        _ => return None,
    };
    converted.is_understood.then_some(converted)
}

/// The extended filtering of RFC 4647, section 3.3.2.
fn is_in_range(language: &str, range: &str) -> bool {
    let mut subtags = language.split('-');
    let mut wanted = range.split('-');
    let starts_alike = match (wanted.next(), subtags.next()) {
        (Some(wanted), Some(first)) => !first.is_empty() && (wanted == "*" || wanted == first),
        _ => false,
    };
    // A subtag of one letter starts an extension, which is not looked into.
    let mut finds = |wanted: &str| {
        subtags.find(|&subtag| subtag == wanted || subtag.len() == 1) == Some(wanted)
    };
    starts_alike && wanted.all(|wanted| wanted == "*" || finds(wanted))
}
