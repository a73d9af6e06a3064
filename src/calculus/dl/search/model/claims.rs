//! Statements about nodes that keep their meaning when the nodes are taken back and made again.

use rustc_hash::FxHashMap;

use crate::syntax::ConceptId;

/// Further nodes get no identity, so that a long search cannot fill the memory with them.
const MOST_IDENTITIES: usize = 2_000_000;

/// Which element a node stands for: an individual, the instance of a goal, or the successor of such
/// an element for some demand. In logic it is a Skolem term.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Identity(u32);

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) enum Claim {
    Has(Identity, ConceptId),
    Lacks(Identity, ConceptId),
    /// The smaller identity comes first in these two.
    Same(Identity, Identity),
    Differ(Identity, Identity),
}

impl Claim {
    /// The element that it is about, or the first of two.
    pub fn subject(self) -> Identity {
        let (Self::Has(subject, _)
        | Self::Lacks(subject, _)
        | Self::Same(subject, _)
        | Self::Differ(subject, _)) = self;
        subject
    }
}

#[derive(Clone, Default)]
pub(crate) struct Record {
    /// The number of the node that has had the identity last.
    pub node: u32,
    /// The number of the last clash that it had a part in.
    pub activity: u32,
    /// Whether a nogood has a claim about it.
    pub is_watched: bool,
}

#[derive(Clone, Default)]
pub(crate) struct Identities {
    numbers: FxHashMap<(Option<Identity>, ConceptId), Identity>,
    records: Vec<Record>,
}

impl Identities {
    /// That of the successor of `parent` for a demand. Without a parent it is that of the root which
    /// starts with the concept.
    pub fn of(&mut self, parent: Option<Identity>, concept: ConceptId) -> Option<Identity> {
        if self.records.len() >= MOST_IDENTITIES {
            return self.numbers.get(&(parent, concept)).copied();
        }
        let identity = self.numbers.entry((parent, concept)).or_insert_with(|| {
            self.records.push(Record::default());
            Identity(self.records.len() as u32 - 1)
        });
        Some(*identity)
    }
}

impl std::ops::Index<Identity> for Identities {
    type Output = Record;

    #[inline]
    fn index(&self, identity: Identity) -> &Record {
        &self.records[identity.0 as usize]
    }
}

impl std::ops::IndexMut<Identity> for Identities {
    fn index_mut(&mut self, identity: Identity) -> &mut Record {
        &mut self.records[identity.0 as usize]
    }
}
