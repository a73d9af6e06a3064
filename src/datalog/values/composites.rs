//! Numbers records, the values of algebraic types and sets, so that equal ones have equal values.

use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::{PoisonError, RwLock};

use smallvec::SmallVec;

use super::lists::Lists;
use super::numbers::Numbers;
use crate::datalog::lang::{NIL, Value, Width};

/// The index of a constructor, followed by the values of its fields.
pub(crate) type Parts = SmallVec<[Value; 4]>;

/// What a list takes beside its values.
const BYTES_PER_LIST: usize = 40;

/// Each kind is numbered in the order in which its values were first made.
#[derive(Default)]
pub(crate) struct Composites {
    /// Their values follow [`NIL`].
    records: RwLock<Lists>,
    /// Each set's members, sorted.
    sets: RwLock<Lists>,
    /// Each use of `autoinc()`, followed by the match that it has numbered.
    counted: RwLock<Lists>,
    pub numbers: Numbers,
    /// Roughly what the lists take together.
    bytes: AtomicUsize,
}

impl Composites {
    pub fn new(width: Width) -> Self {
        Self { numbers: Numbers::new(width), ..Self::default() }
    }

    fn intern(&self, lists: &RwLock<Lists>, list: &[Value]) -> Value {
        let mut lists = lists.write().unwrap_or_else(PoisonError::into_inner);
        let count = lists.len();
        let id = lists.intern(list);
        if lists.len() > count {
            self.bytes.fetch_add(size_of_val(list) + BYTES_PER_LIST, Relaxed);
        }
        id
    }

    pub(super) fn bytes(&self) -> usize {
        self.bytes.load(Relaxed) + self.numbers.bytes()
    }

    pub fn make(&self, parts: &[Value]) -> Value {
        NIL + 1 + self.intern(&self.records, parts)
    }

    /// `None` for `nil`.
    pub fn parts(&self, composite: Value) -> Option<Parts> {
        let id = composite.checked_sub(NIL + 1)?;
        Some(self.records.read().unwrap_or_else(PoisonError::into_inner).get(id).into())
    }

    /// The set of these members, which may come in any order and with repeats.
    pub fn make_set(&self, mut members: Vec<Value>) -> Value {
        members.sort_unstable();
        members.dedup();
        self.intern(&self.sets, &members)
    }

    /// Looks at the sorted members of some sets. `look` must not make a set.
    pub(super) fn with_sets<const N: usize, T>(
        &self,
        sets: [Value; N],
        look: impl FnOnce([&[Value]; N]) -> T,
    ) -> T {
        let lists = self.sets.read().unwrap_or_else(PoisonError::into_inner);
        look(sets.map(|set| lists.get(set)))
    }

    pub fn members(&self, set: Value) -> Vec<Value> {
        self.with_sets([set], |[members]| members.to_vec())
    }

    pub(super) fn number(&self, counted: &[Value]) -> Value {
        self.intern(&self.counted, counted)
    }
}
