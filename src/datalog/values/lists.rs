//! Numbers distinct lists of values in the order in which they are first seen.

use std::hash::BuildHasher;

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;

use crate::datalog::lang::Value;

/// All the lists lie in one buffer, so that a new one seldom allocates.
#[derive(Default)]
pub(super) struct Lists {
    buffer: Vec<Value>,
    ends: Vec<usize>,
    /// Each list's hash and number.
    table: HashTable<(u64, Value)>,
}

impl Lists {
    pub fn len(&self) -> usize {
        self.ends.len()
    }

    pub fn get(&self, id: Value) -> &[Value] {
        let start = (id as usize).checked_sub(1).map_or(0, |before| self.ends[before]);
        &self.buffer[start..self.ends[id as usize]]
    }

    pub fn intern(&mut self, list: &[Value]) -> Value {
        let hash = FxBuildHasher.hash_one(list);
        if let Some(&(_, id)) =
            self.table.find(hash, |&(known, id)| known == hash && self.get(id) == list)
        {
            return id;
        }
        let id = self.ends.len() as Value;
        self.buffer.extend_from_slice(list);
        self.ends.push(self.buffer.len());
        self.table.insert_unique(hash, (hash, id), |&(hash, _)| hash);
        id
    }
}
