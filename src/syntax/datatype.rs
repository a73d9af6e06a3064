//! The datatypes of OWL 2, and how their value spaces lie to each other.

use super::vocabulary::{OWL, RDF, XSD};

/// A datatype's value space: a stretch of one family. Families share no value.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct Datatype {
    pub(crate) family: Family,
    /// Within a family, a greater level is a smaller space.
    pub(crate) level: u8,
    /// The least and the greatest value, for integers.
    pub(crate) bounds: (i128, i128),
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Family {
    /// Levels: real, rational, decimal, integer.
    Number,
    /// Levels: PlainLiteral, string, normalizedString, token, NMTOKEN, Name, NCName, language.
    Text,
    /// Levels: dateTime, dateTimeStamp.
    Instant,
    Boolean,
    Double,
    Float,
    Hex,
    Base64,
    Uri,
    Xml,
}

/// How one value space lies to another.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Overlap {
    Within,
    Apart,
    Partial,
}

pub(crate) const INTEGER: u8 = 3;
pub(super) const UNBOUNDED: (i128, i128) = (i128::MIN, i128::MAX);

impl Datatype {
    /// `None` outside the datatype map of OWL 2.
    pub fn from_iri(iri: &str) -> Option<Self> {
        let of = |family, level| Some(Self { family, level, bounds: UNBOUNDED });
        let integers = |least, greatest| {
            Some(Self { family: Family::Number, level: INTEGER, bounds: (least, greatest) })
        };
        let signed = |bits: u32| integers(-(1 << (bits - 1)), (1 << (bits - 1)) - 1);
        let unsigned = |bits: u32| integers(0, (1 << bits) - 1);
        match iri.split_at(iri.find('#')? + 1) {
            (OWL, "real") => of(Family::Number, 0),
            (OWL, "rational") => of(Family::Number, 1),
            (XSD, "decimal") => of(Family::Number, 2),
            (XSD, "integer") => of(Family::Number, INTEGER),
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
            (RDF, "PlainLiteral") => of(Family::Text, 0),
            (XSD, "string") => of(Family::Text, 1),
            (XSD, "normalizedString") => of(Family::Text, 2),
            (XSD, "token") => of(Family::Text, 3),
            (XSD, "NMTOKEN") => of(Family::Text, 4),
            (XSD, "Name") => of(Family::Text, 5),
            (XSD, "NCName") => of(Family::Text, 6),
            (XSD, "language") => of(Family::Text, 7),
            (XSD, "dateTime") => of(Family::Instant, 0),
            (XSD, "dateTimeStamp") => of(Family::Instant, 1),
            (XSD, "boolean") => of(Family::Boolean, 0),
            (XSD, "double") => of(Family::Double, 0),
            (XSD, "float") => of(Family::Float, 0),
            (XSD, "hexBinary") => of(Family::Hex, 0),
            (XSD, "base64Binary") => of(Family::Base64, 0),
            (XSD, "anyURI") => of(Family::Uri, 0),
            (RDF, "XMLLiteral") => of(Family::Xml, 0),
            _ => None,
        }
    }

    pub fn overlap(self, other: Self) -> Overlap {
        let (low, high) = self.bounds;
        let (other_low, other_high) = other.bounds;
        if self.family != other.family || high < other_low || other_high < low {
            Overlap::Apart
        } else if self.level >= other.level && other_low <= low && high <= other_high {
            Overlap::Within
        } else {
            Overlap::Partial
        }
    }

    /// Whether it behaves as the datatypes of OWL 2 EL do: it cuts no other datatype in two, and
    /// has too many values for an ontology to list them all.
    pub fn is_convex(self) -> bool {
        self.family != Family::Boolean
            && (self.bounds == UNBOUNDED || self.bounds == (0, i128::MAX))
    }
}
