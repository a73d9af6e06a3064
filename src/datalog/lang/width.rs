//! How many bits the numbers of a program have.

use super::argument::{Sort, Value};

/// A number is handled as 64 bits. One of 32 bits has the lower half, and zeros above.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub(crate) enum Width {
    #[default]
    Bits32,
    Bits64,
}

impl Width {
    /// The pragma that chooses it.
    pub const PRAGMA: &str = "bits";
    /// A number of 64 bits that lies less far from zero than this is its own value.
    pub const SMALL: i64 = 1 << 30;

    /// The width that the pragma's value names.
    pub fn named(name: &str) -> Option<Self> {
        [Self::Bits32, Self::Bits64].into_iter().find(|width| width.count().to_string() == name)
    }

    pub fn count(self) -> u32 {
        if self == Self::Bits32 { 32 } else { 64 }
    }

    /// The exact value of a signed or an unsigned number.
    #[inline]
    pub fn integer(self, sort: Sort, bits: u64) -> i128 {
        match self {
            _ if sort == Sort::Unsigned => bits.into(),
            Self::Bits32 => (bits as i32).into(),
            Self::Bits64 => bits.cast_signed().into(),
        }
    }

    /// The lowest bits of an integer.
    #[inline]
    pub fn wrapped(self, integer: i128) -> u64 {
        if self == Self::Bits32 { (integer as u32).into() } else { integer as u64 }
    }

    /// The bits of an integer, unless the sort does not have it.
    #[inline]
    pub fn integer_bits(self, sort: Sort, integer: i128) -> Option<u64> {
        Some(self.wrapped(integer)).filter(|&bits| self.integer(sort, bits) == integer)
    }

    pub fn float(self, bits: u64) -> f64 {
        if self == Self::Bits32 { f32::from_bits(bits as u32).into() } else { f64::from_bits(bits) }
    }

    /// The bits of the nearest float. There is only one zero and one NaN, so that a join, which
    /// compares bits, agrees with `=`, and no result depends on the processor.
    pub fn float_bits(self, float: f64) -> u64 {
        match self {
            Self::Bits32 if float.is_nan() => f32::NAN.to_bits().into(),
            Self::Bits32 => (float as f32 + 0.0).to_bits().into(),
            Self::Bits64 if float.is_nan() => f64::NAN.to_bits(),
            Self::Bits64 => (float + 0.0).to_bits(),
        }
    }

    /// The value of a number, unless it needs an entry in the table of large numbers.
    #[inline]
    pub fn small_value(self, bits: u64) -> Option<Value> {
        let is_small =
            self == Self::Bits32 || (-Self::SMALL..Self::SMALL).contains(&bits.cast_signed());
        is_small.then_some(bits as Value)
    }

    /// What a message calls a number of a sort.
    pub fn describe(self, sort: Sort) -> String {
        let noun = match sort {
            Sort::Float => "float",
            Sort::Unsigned => "unsigned number",
            _ => "number",
        };
        format!("{}-bit {noun}", self.count())
    }
}
