//! What has been learned from clashes. A *nogood* is a set of claims that cannot all hold.

use std::hash::BuildHasher;

use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::claims::Claim;

/// The longer half is forgotten when there are more than this. The limit then grows by a tenth.
const FIRST_LIMIT: usize = 4000;

#[derive(Clone, Default)]
pub(crate) struct Nogoods {
    /// The first two claims of each are *watched*. While neither holds, nothing follows from it.
    pub all: Vec<Box<[Claim]>>,
    /// The indexes of the nogoods that watch each claim.
    pub watchers: FxHashMap<Claim, Vec<u32>>,
    hashes: FxHashSet<u64>,
    limit: usize,
}

fn hash(claims: &[Claim]) -> u64 {
    let mixed = |claim| FxBuildHasher.hash_one(FxBuildHasher.hash_one(claim).swap_bytes());
    claims.iter().map(mixed).fold(0, u64::wrapping_add)
}

impl Nogoods {
    /// Adds one, unless it seems to be known. To lack a nogood only costs time.
    pub fn add(&mut self, claims: Box<[Claim]>) {
        if self.hashes.insert(hash(&claims)) {
            for &claim in claims.iter().take(2) {
                self.watchers.entry(claim).or_default().push(self.all.len() as u32);
            }
            self.all.push(claims);
        }
    }

    pub fn forget_if_many(&mut self) {
        let limit = self.limit.max(FIRST_LIMIT);
        if self.all.len() <= limit {
            return;
        }
        let mut all = std::mem::take(&mut self.all);
        *self = Self { limit: limit + limit / 10, ..Self::default() };
        all.reverse();
        all.sort_by_key(|claims| claims.len());
        for claims in all.into_iter().take(limit / 2) {
            self.add(claims);
        }
    }
}
