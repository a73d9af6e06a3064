//! Numbers the symbols and the records of a program, so that equal ones have equal values.

use std::borrow::Cow;
use std::cmp::Ordering;
use std::sync::{Arc, PoisonError, RwLock, RwLockReadGuard, RwLockWriteGuard};

use rayon::prelude::*;
use regex_lite::Regex;
use rustc_hash::FxHashMap;

use super::composites::Composites;
use crate::base::Interner;
use crate::datalog::lang::Value;

/// The symbols of the program's text and of its input are read without a lock. Only a program
/// whose rules make values ever takes one.
#[derive(Default)]
pub(crate) struct Values {
    pub(in crate::datalog) given: Interner,
    /// Each given symbol's position among all of them, by their bytes.
    ranks: Vec<Value>,
    made: RwLock<Made>,
    pub composites: Composites,
}

#[derive(Default)]
struct Made {
    /// Their values follow those of the given symbols.
    symbols: Interner,
    patterns: FxHashMap<Value, Arc<Regex>>,
}

impl Values {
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
        self.given
            .find(text)
            .unwrap_or_else(|| self.given.len() as Value + self.made_mut().symbols.intern(text))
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

    /// The regular expression that a symbol spells, made to match a whole text.
    pub(super) fn pattern(&self, symbol: Value) -> Result<Arc<Regex>, regex_lite::Error> {
        if let Some(pattern) = self.made().patterns.get(&symbol) {
            return Ok(pattern.clone());
        }
        let text = self.text(symbol);
        // By itself first, since a text such as `a)(b` would be valid between the brackets.
        Regex::new(&text)?;
        let pattern = Arc::new(Regex::new(&format!("^(?:{text})$"))?);
        self.made_mut().patterns.insert(symbol, pattern.clone());
        Ok(pattern)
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
