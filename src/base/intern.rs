//! Numbers distinct strings in the order in which they are first seen.

use std::hash::BuildHasher;

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;

/// All the strings lie in one buffer, so that interning a new one seldom allocates.
#[derive(Debug, Clone, Default)]
pub(crate) struct Interner {
    buffer: String,
    ends: Vec<usize>,
    /// Each string's number, and enough of its hash to move it without reading the string.
    table: HashTable<(u32, u32)>,
}

/// Spreads a stored hash over the bits that the table looks at.
fn spread(hash: u32) -> u64 {
    u64::from(hash).wrapping_mul(0x9e37_79b9_0000_0001)
}

impl Interner {
    pub fn len(&self) -> usize {
        self.ends.len()
    }

    pub fn text(&self, id: u32) -> &str {
        let start = (id as usize).checked_sub(1).map_or(0, |before| self.ends[before]);
        &self.buffer[start..self.ends[id as usize]]
    }

    pub fn find(&self, text: &str) -> Option<u32> {
        self.find_hashed(text, FxBuildHasher.hash_one(text) as u32)
    }

    fn find_hashed(&self, text: &str, hash: u32) -> Option<u32> {
        self.table
            .find(spread(hash), |&(id, known)| known == hash && self.text(id) == text)
            .map(|&(id, _)| id)
    }

    pub fn intern(&mut self, text: &str) -> u32 {
        let hash = FxBuildHasher.hash_one(text) as u32;
        self.find_hashed(text, hash).unwrap_or_else(|| {
            let id = self.ends.len() as u32;
            self.buffer.push_str(text);
            self.ends.push(self.buffer.len());
            self.table.insert_unique(spread(hash), (id, hash), |&(_, hash)| spread(hash));
            id
        })
    }
}
