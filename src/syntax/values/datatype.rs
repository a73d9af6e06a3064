//! The datatypes that are understood, and how their value spaces lie to each other.
//!
//! They are those of OWL 2, the other dates, times and durations of XSD, and `rdf:langString`.

use super::calendar::Calendar;
use crate::syntax::vocabulary::{OWL, RDF, XSD};

/// Every value is of exactly one kind, and each datatype has some kinds in whole. Only the
/// integers are divided further, by their bounds.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum ValueKind {
    Number(NumberKind),
    Text(TextKind),
    Moment(Calendar, Zone),
    Duration(DurationKind),
    Boolean,
    Double,
    Float,
    Hex,
    Base64,
    Uri,
    Xml,
}

/// A number is of the last of these kinds that it fits.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum NumberKind {
    Real,
    Rational,
    Decimal,
    Integer,
}

/// A text without a language is of the last of these kinds that it fits.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum TextKind {
    WithLanguage,
    String,
    Normalized,
    Token,
    NameToken,
    Name,
    NameWithoutColon,
    LanguageTag,
}

/// Whether a date or a time has a time zone.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Zone {
    Absent,
    Present,
}

/// Which of its two parts a duration has.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum DurationKind {
    Zero,
    Months,
    Seconds,
    Both,
}

/// The values of one primitive datatype. Two families share no value.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Family {
    Number,
    Text,
    Moment(Calendar),
    Duration,
    Boolean,
    Double,
    Float,
    Hex,
    Base64,
    Uri,
    Xml,
}

/// A datatype's value space.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct Datatype {
    pub family: Family,
    /// One bit for each kind of its family that it has.
    kinds: u8,
    /// The least and the greatest value, for integers.
    pub bounds: (i128, i128),
}

/// How one value space lies to another.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Overlap {
    Within,
    Apart,
    Partial,
}

pub(super) const UNBOUNDED: (i128, i128) = (i128::MIN, i128::MAX);

impl ValueKind {
    pub const INTEGER: Self = Self::Number(NumberKind::Integer);

    pub fn family(self) -> Family {
        match self {
            Self::Number(_) => Family::Number,
            Self::Text(_) => Family::Text,
            Self::Moment(calendar, _) => Family::Moment(calendar),
            Self::Duration(_) => Family::Duration,
            Self::Boolean => Family::Boolean,
            Self::Double => Family::Double,
            Self::Float => Family::Float,
            Self::Hex => Family::Hex,
            Self::Base64 => Family::Base64,
            Self::Uri => Family::Uri,
            Self::Xml => Family::Xml,
        }
    }

    fn bit(self) -> u8 {
        let index = match self {
            Self::Number(kind) => kind as u8,
            Self::Text(kind) => kind as u8,
            Self::Moment(_, zone) => zone as u8,
            Self::Duration(kind) => kind as u8,
            _ => 0,
        };
        1 << index
    }
}

impl Family {
    /// Those of the datatype map of OWL 2.
    pub const OF_OWL: [Self; 10] = [
        Self::Number,
        Self::Text,
        Self::Moment(Calendar::DateTime),
        Self::Boolean,
        Self::Double,
        Self::Float,
        Self::Hex,
        Self::Base64,
        Self::Uri,
        Self::Xml,
    ];

    pub fn kinds(self) -> Vec<ValueKind> {
        use {DurationKind as D, NumberKind as N, TextKind as T};
        match self {
            Self::Number => {
                [N::Real, N::Rational, N::Decimal, N::Integer].map(ValueKind::Number).into()
            }
            Self::Text => [
                T::WithLanguage,
                T::String,
                T::Normalized,
                T::Token,
                T::NameToken,
                T::Name,
                T::NameWithoutColon,
                T::LanguageTag,
            ]
            .map(ValueKind::Text)
            .into(),
            Self::Moment(calendar) => {
                [Zone::Absent, Zone::Present].map(|zone| ValueKind::Moment(calendar, zone)).into()
            }
            Self::Duration => {
                [D::Zero, D::Months, D::Seconds, D::Both].map(ValueKind::Duration).into()
            }
            Self::Boolean => vec![ValueKind::Boolean],
            Self::Double => vec![ValueKind::Double],
            Self::Float => vec![ValueKind::Float],
            Self::Hex => vec![ValueKind::Hex],
            Self::Base64 => vec![ValueKind::Base64],
            Self::Uri => vec![ValueKind::Uri],
            Self::Xml => vec![ValueKind::Xml],
        }
    }

    /// Whether a value's position is its length.
    pub fn has_length(self) -> bool {
        matches!(self, Self::Text | Self::Hex | Self::Base64 | Self::Uri)
    }

    pub fn is_numeric(self) -> bool {
        matches!(self, Self::Number | Self::Double | Self::Float)
    }
}

impl Datatype {
    /// `None` for a datatype that is not understood.
    pub fn from_iri(iri: &str) -> Option<Self> {
        let number = |first| Self::from_kind_on(ValueKind::Number(first));
        let text = |first| Self::from_kind_on(ValueKind::Text(first));
        let integers =
            |least, greatest| Self { bounds: (least, greatest), ..Self::of(ValueKind::INTEGER) };
        let signed = |bits: u32| integers(-(1 << (bits - 1)), (1 << (bits - 1)) - 1);
        let unsigned = |bits: u32| integers(0, (1 << bits) - 1);
        let durations = |kind| {
            let zero = Self::of(ValueKind::Duration(DurationKind::Zero));
            Self { kinds: zero.kinds | ValueKind::Duration(kind).bit(), ..zero }
        };
        Some(match iri.split_at(iri.find('#')? + 1) {
            (OWL, "real") => number(NumberKind::Real),
            (OWL, "rational") => number(NumberKind::Rational),
            (XSD, "decimal") => number(NumberKind::Decimal),
            (XSD, "integer") => number(NumberKind::Integer),
            (XSD, "nonNegativeInteger") => integers(0, i128::MAX),
            (XSD, "positiveInteger") => integers(1, i128::MAX),
            (XSD, "nonPositiveInteger") => integers(i128::MIN, 0),
            (XSD, "negativeInteger") => integers(i128::MIN, -1),
            (XSD, "long") => signed(64),
            (XSD, "int") => signed(32),
            (XSD, "short") => signed(16),
            (XSD, "byte") => signed(8),
            (XSD, "unsignedLong") => unsigned(64),
            (XSD, "unsignedInt") => unsigned(32),
            (XSD, "unsignedShort") => unsigned(16),
            (XSD, "unsignedByte") => unsigned(8),
            (RDF, "PlainLiteral") => text(TextKind::WithLanguage),
            (RDF, "langString") => Self::of(ValueKind::Text(TextKind::WithLanguage)),
            (XSD, "string") => text(TextKind::String),
            (XSD, "normalizedString") => text(TextKind::Normalized),
            (XSD, "token") => text(TextKind::Token),
            (XSD, "NMTOKEN") => text(TextKind::NameToken),
            (XSD, "Name") => text(TextKind::Name),
            (XSD, "NCName") => text(TextKind::NameWithoutColon),
            (XSD, "language") => text(TextKind::LanguageTag),
            (XSD, "dateTimeStamp") => {
                Self::of(ValueKind::Moment(Calendar::DateTime, Zone::Present))
            }
            (XSD, "duration") => Self::from_kind_on(ValueKind::Duration(DurationKind::Zero)),
            (XSD, "yearMonthDuration") => durations(DurationKind::Months),
            (XSD, "dayTimeDuration") => durations(DurationKind::Seconds),
            (XSD, "boolean") => Self::of(ValueKind::Boolean),
            (XSD, "double") => Self::of(ValueKind::Double),
            (XSD, "float") => Self::of(ValueKind::Float),
            (XSD, "hexBinary") => Self::of(ValueKind::Hex),
            (XSD, "base64Binary") => Self::of(ValueKind::Base64),
            (XSD, "anyURI") => Self::of(ValueKind::Uri),
            (RDF, "XMLLiteral") => Self::of(ValueKind::Xml),
            (XSD, name) => {
                Self::from_kind_on(ValueKind::Moment(Calendar::named(name)?, Zone::Absent))
            }
            _ => return None,
        })
    }

    /// All the values of one kind.
    pub fn of(kind: ValueKind) -> Self {
        Self { family: kind.family(), kinds: kind.bit(), bounds: UNBOUNDED }
    }

    /// The values of a kind, and of the later kinds of its family.
    fn from_kind_on(first: ValueKind) -> Self {
        let earlier = first.bit() - 1;
        Self { kinds: !earlier, ..Self::of(first) }
    }

    pub fn has_kind(self, kind: ValueKind) -> bool {
        self.family == kind.family() && self.kinds & kind.bit() != 0
    }

    pub fn overlap(self, other: Self) -> Overlap {
        let (low, high) = self.bounds;
        let (other_low, other_high) = other.bounds;
        let shares_a_kind = self.family == other.family && self.kinds & other.kinds != 0;
        let has_further_kind = self.kinds & !other.kinds != 0;
        if !shares_a_kind || high < other_low || other_high < low {
            Overlap::Apart
        } else if !has_further_kind && other_low <= low && high <= other_high {
            Overlap::Within
        } else {
            Overlap::Partial
        }
    }

    /// Whether the datatype map of OWL 2 has it.
    pub fn is_in_owl(self) -> bool {
        Family::OF_OWL.contains(&self.family)
            && self != Self::of(ValueKind::Text(TextKind::WithLanguage))
    }

    /// Whether it behaves as the datatypes of OWL 2 EL do: it cuts no other datatype in two, and
    /// has too many values for an ontology to list them all.
    pub fn is_convex(self) -> bool {
        match self.family {
            Family::Boolean | Family::Duration => false,
            Family::Moment(calendar) => calendar.span().is_none(),
            _ => self.is_in_owl() && (self.bounds == UNBOUNDED || self.bounds == (0, i128::MAX)),
        }
    }
}
