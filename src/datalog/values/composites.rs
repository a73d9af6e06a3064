//! Numbers records and the values of algebraic types, so that equal ones have equal values.

use std::sync::{PoisonError, RwLock};

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;
use smallvec::SmallVec;

use crate::datalog::lang::{NIL, Value};

/// The index of a constructor, followed by the values of its fields.
pub(super) type Parts = SmallVec<[Value; 4]>;

/// Their values follow [`NIL`], in the order in which they were first made.
#[derive(Default)]
pub(crate) struct Composites(RwLock<IndexSet<Parts, FxBuildHasher>>);

impl Composites {
    pub(super) fn make(&self, parts: Parts) -> Value {
        let (index, _) = self.0.write().unwrap_or_else(PoisonError::into_inner).insert_full(parts);
        NIL + 1 + index as Value
    }

    /// `None` for `nil`.
    pub(super) fn parts(&self, composite: Value) -> Option<Parts> {
        let index = composite.checked_sub(NIL + 1)? as usize;
        Some(self.0.read().unwrap_or_else(PoisonError::into_inner)[index].clone())
    }
}
