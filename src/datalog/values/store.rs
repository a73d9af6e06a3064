//! Numbers the symbols and the records of a program, so that equal ones have equal values.

use std::borrow::Cow;
use std::cmp::Ordering;
use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Arc, PoisonError, RwLock, RwLockReadGuard, RwLockWriteGuard};

use rayon::prelude::*;
use regex_lite::Regex;
use rustc_hash::FxHashMap;

use super::calls::Calls;
use super::composites::Composites;
use super::ecmascript::from_ecmascript;
use super::numbers::Numbers;
use super::operators::Overflow;
use crate::base::{Interner, shortened};
use crate::datalog::functors::Functors;
use crate::datalog::lang::{Program, Value};

/// The symbols of the program's text and of its input are read without a lock. Only a program
/// whose rules make values ever takes one.
#[derive(Default)]
pub(crate) struct Values {
    pub(in crate::datalog) given: Interner,
    /// Each given symbol's position among all of them, by their bytes.
    ranks: Vec<Value>,
    made: RwLock<Made>,
    made_bytes: AtomicUsize,
    pub composites: Composites,
    pub(super) overflow: Overflow,
    pub(super) calls: Calls,
    /// The most that the values which rules make may take, if there is a limit.
    max_bytes: Option<usize>,
}

/// Words in the causes for which a pattern is wrong in Soufflé's syntax too.
const MALFORMED: [&str; 6] =
    ["unclosed", "unopened", "unmatched", "without closing", "decimal", "repetition"];

#[derive(Default)]
struct Made {
    /// Their values follow those of the given symbols.
    symbols: Interner,
    /// For a malformed one, a warning.
    patterns: FxHashMap<Value, Result<Arc<Regex>, String>>,
}

impl Values {
    /// No values yet, for a program that may use `memory` bytes.
    pub fn new(program: &Program, memory: usize, functors: &Functors) -> Self {
        let wraps = program.pragma(Overflow::PRAGMA).is_some_and(|value| value != "false");
        // A buffer that doubles takes three times its size for a moment, and the facts need room too.
        let max_bytes = Some(memory / 6);
        Self {
            overflow: if wraps { Overflow::Wraps } else { Overflow::Fails },
            max_bytes,
            composites: Composites::new(program.width),
            calls: Calls::new(program, functors),
            ..Self::default()
        }
    }

    pub fn numbers(&self) -> &Numbers {
        &self.composites.numbers
    }

    pub(in crate::datalog) fn is_full(&self) -> bool {
        self.max_bytes.is_some_and(|max| {
            self.made_bytes.load(Relaxed) + self.composites.bytes() + self.calls.bytes() > max
        })
    }

    fn made(&self) -> RwLockReadGuard<'_, Made> {
        self.made.read().unwrap_or_else(PoisonError::into_inner)
    }

    fn made_mut(&self) -> RwLockWriteGuard<'_, Made> {
        self.made.write().unwrap_or_else(PoisonError::into_inner)
    }

    /// Adds a symbol of the program's text or of its input. None may come after [`Self::rank`].
    pub fn give(&mut self, text: &str) -> Value {
        self.given.intern(text)
    }

    /// Sorts the given symbols, so that comparing two of them is fast.
    pub fn rank(&mut self) {
        let mut sorted: Vec<Value> = (0..self.given.len() as Value).collect();
        sorted.par_sort_unstable_by_key(|&symbol| self.given.text(symbol));
        self.ranks = vec![0; sorted.len()];
        for (rank, symbol) in (0..).zip(sorted) {
            self.ranks[symbol as usize] = rank;
        }
    }

    /// The rank of every symbol, unless a rule has made one.
    pub fn ranks(&self) -> Option<&[Value]> {
        (self.made().symbols.len() == 0).then_some(&self.ranks)
    }

    /// The texts of the given symbols, in the order of their ranks.
    pub fn texts_by_rank(&self) -> Vec<&str> {
        let mut texts = vec![""; self.ranks.len()];
        for (symbol, &rank) in (0..).zip(&self.ranks) {
            texts[rank as usize] = self.given.text(symbol);
        }
        texts
    }

    /// The symbol with this text, which is made if it is new.
    pub fn symbol(&self, text: &str) -> Value {
        self.given.find(text).unwrap_or_else(|| {
            let symbols = &mut self.made_mut().symbols;
            let count = symbols.len();
            let index = symbols.intern(text);
            self.made_bytes.fetch_add((symbols.len() - count) * (text.len() + 24), Relaxed);
            self.given.len() as Value + index
        })
    }

    pub fn text(&self, symbol: Value) -> Cow<'_, str> {
        match symbol.checked_sub(self.given.len() as Value) {
            None => self.given.text(symbol).into(),
            Some(index) => self.made().symbols.text(index).to_owned().into(),
        }
    }

    /// Compares two symbols by their bytes.
    pub fn compare_symbols(&self, left: Value, right: Value) -> Ordering {
        match (self.ranks.get(left as usize), self.ranks.get(right as usize)) {
            (Some(left), Some(right)) => left.cmp(right),
            _ => self.text(left).cmp(&self.text(right)),
        }
    }

    /// The regular expression that a symbol spells, made to match a whole text, or `None` if it is
    /// malformed. The error is the cause for one that is sound, but cannot be run here.
    pub(super) fn pattern(&self, symbol: Value) -> Result<Option<Arc<Regex>>, String> {
        if let Some(pattern) = self.made().patterns.get(&symbol) {
            return Ok(pattern.as_ref().ok().cloned());
        }
        let text = self.text(symbol);
        // By itself first, since a text such as `a)(b` would be valid between the brackets.
        let translated = from_ecmascript(&text);
        let pattern = Regex::new(&translated)
            .and_then(|_| Regex::new(&format!("(?R)\\A(?:{translated})\\z")));
        let text = shortened(&text);
        let pattern = match pattern.map_err(|cause| cause.to_string()) {
            Ok(pattern) => Ok(Arc::new(pattern)),
            Err(cause) if MALFORMED.iter().any(|word| cause.contains(word)) => Err(format!(
                "`{text}` is no regular expression, and its `match` is skipped: {cause}"
            )),
            Err(cause) => {
                return Err(format!("the regular expression `{text}` cannot be used: {cause}"));
            }
        };
        Ok(self.made_mut().patterns.entry(symbol).or_insert(pattern).as_ref().ok().cloned())
    }

    /// One for each malformed pattern that a rule has tried to match.
    pub fn warnings(&self) -> Vec<String> {
        let mut warnings: Vec<String> =
            self.made().patterns.values().filter_map(|it| it.clone().err()).collect();
        warnings.sort_unstable();
        warnings
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_made_symbol_is_the_given_one_with_its_text_and_sorts_among_them() {
        let mut values = Values::default();
        let [c, a] = ["c", "a"].map(|text| values.give(text));
        values.rank();
        assert_eq!(values.symbol("a"), a);
        assert!(values.ranks().is_some());
        let b = values.symbol("b");
        assert_eq!(values.text(b), "b");
        assert!(values.compare_symbols(a, b).is_lt() && values.compare_symbols(b, c).is_lt());
        assert!(values.ranks().is_none());
    }
}
