//! The values of signed numbers, unsigned numbers and floats, and their order.
//!
//! A number of 32 bits is its own value. So is a small one of 64 bits. A large one gets an entry in
//! a table, so that facts have fields of 32 bits in every program.

use std::cmp::Ordering;
use std::ops::Range;
use std::sync::{PoisonError, RwLock};

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use crate::datalog::lang::{Sort, Value, Width};

/// What an entry of the table takes.
const BYTES_PER_NUMBER: usize = 32;

/// The numbers of one program.
#[derive(Default)]
pub(crate) struct Numbers {
    pub width: Width,
    large: RwLock<IndexSet<u64, FxBuildHasher>>,
}

impl Numbers {
    /// The values that stand for entries of the table, if numbers have 64 bits.
    pub const LARGE: Range<Value> = Width::SMALL as Value..-Width::SMALL as Value;

    pub fn new(width: Width) -> Self {
        Self { width, ..Self::default() }
    }

    /// Whether the order of signed numbers is that of their values, taken as `i32`.
    pub fn are_their_own_values(&self) -> bool {
        self.width == Width::Bits32
    }

    /// Roughly what the table takes.
    pub(super) fn bytes(&self) -> usize {
        if self.are_their_own_values() {
            return 0;
        }
        self.large.read().unwrap_or_else(PoisonError::into_inner).len() * BYTES_PER_NUMBER
    }

    #[inline]
    pub fn value(&self, bits: u64) -> Value {
        self.width.small_value(bits).unwrap_or_else(|| {
            let mut large = self.large.write().unwrap_or_else(PoisonError::into_inner);
            Self::LARGE.start + large.insert_full(bits).0 as Value
        })
    }

    #[inline]
    pub fn bits(&self, value: Value) -> u64 {
        if self.are_their_own_values() {
            value.into()
        } else if Self::LARGE.contains(&value) {
            let large = self.large.read().unwrap_or_else(PoisonError::into_inner);
            // Only `ord` can give a value that has no entry.
            large.get_index((value - Self::LARGE.start) as usize).copied().unwrap_or(value.into())
        } else {
            i64::from(value.cast_signed()).cast_unsigned()
        }
    }

    /// The exact value of a signed or an unsigned number.
    #[inline]
    pub fn integer(&self, sort: Sort, value: Value) -> i128 {
        self.width.integer(sort, self.bits(value))
    }

    /// `None` if the sort does not have the integer.
    #[inline]
    pub fn of_integer(&self, sort: Sort, integer: i128) -> Option<Value> {
        self.width.integer_bits(sort, integer).map(|bits| self.value(bits))
    }

    /// The number with the lowest bits of an integer.
    #[inline]
    pub fn wrapped(&self, integer: i128) -> Value {
        self.value(self.width.wrapped(integer))
    }

    pub fn float(&self, value: Value) -> f64 {
        self.width.float(self.bits(value))
    }

    pub fn of_float(&self, float: f64) -> Value {
        self.value(self.width.float_bits(float))
    }

    #[inline]
    pub fn compare(&self, sort: Sort, left: Value, right: Value) -> Ordering {
        if sort == Sort::Float {
            self.float(left).total_cmp(&self.float(right))
        } else {
            self.integer(sort, left).cmp(&self.integer(sort, right))
        }
    }
}
