//! The texts of a program's symbols, and their order.

use std::sync::Arc;

use rayon::prelude::*;

use crate::base::Interner;
use crate::datalog::database::Database;
use crate::datalog::lang::Value;

/// The symbols of a program that runs on text files.
#[derive(Default, Clone)]
pub(crate) struct Texts {
    interner: Interner,
    /// Each symbol's position among all, by their bytes.
    pub(super) ranks: Arc<[Value]>,
}

impl Texts {
    pub fn intern(&mut self, text: &str) -> Value {
        self.interner.intern(text)
    }

    pub fn find(&self, text: &str) -> Option<Value> {
        self.interner.find(text)
    }

    pub fn text(&self, symbol: Value) -> &str {
        self.interner.text(symbol)
    }

    /// Sorts the symbols, and lets the database compare them. No symbol may be added afterwards.
    pub fn rank(&mut self, db: &mut Database) {
        let mut sorted: Vec<Value> = (0..self.interner.len() as Value).collect();
        sorted.par_sort_unstable_by_key(|&symbol| self.text(symbol));
        let mut ranks = vec![0; sorted.len()];
        for (rank, symbol) in (0..).zip(sorted) {
            ranks[symbol as usize] = rank;
        }
        self.ranks = ranks.into();
        let ranks = self.ranks.clone();
        db.set_symbol_order(Arc::new(move |left, right| {
            ranks[left as usize].cmp(&ranks[right as usize])
        }));
    }
}
