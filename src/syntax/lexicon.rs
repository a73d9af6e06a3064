//! An index from the texts that users type to the names that have them.

use std::hash::BuildHasher;
use std::sync::OnceLock;

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;

use super::concept::Name;
use super::labels::{Label, Labels};
use super::terms::Terms;
use super::vocabulary::local_part;

/// Numbers by the hashes of their texts. The texts themselves stay where they are.
#[derive(Debug)]
struct TextIndex(HashTable<(u64, u32)>);

impl TextIndex {
    fn new<'a>(capacity: usize, entries: impl Iterator<Item = (u32, &'a str)>) -> Self {
        let mut table = HashTable::with_capacity(capacity);
        for (number, text) in entries {
            let hash = FxBuildHasher.hash_one(text);
            table.insert_unique(hash, (hash, number), |entry| entry.0);
        }
        Self(table)
    }

    /// The numbers that may have this text.
    fn candidates(&self, text: &str) -> impl Iterator<Item = u32> {
        self.0.iter_hash(FxBuildHasher.hash_one(text)).map(|entry| entry.1)
    }

    fn of_labels(labels: &Labels, is_wanted: impl Fn(&Label<'_>) -> bool) -> Self {
        let wanted = (0..).zip(labels.iter()).filter(|(_, label)| is_wanted(label));
        let count = labels.iter().filter(&is_wanted).count();
        Self::new(count, wanted.map(|(index, label)| (index, label.text)))
    }

    fn labels<'a>(&'a self, labels: &'a Labels, text: &str) -> impl Iterator<Item = Label<'a>> {
        let candidates = self.candidates(text).map(|index| labels.get(index as usize));
        candidates.filter(move |label| label.text == text)
    }
}

/// Finds names by their labels, their synonyms and the local parts of their IRIs.
#[derive(Debug)]
pub(crate) struct Lexicon {
    by_label: TextIndex,
    by_local_part: TextIndex,
    /// Made when a name is first found in no other way.
    by_synonym: OnceLock<TextIndex>,
}

impl Lexicon {
    /// Indexes the first `count` names.
    pub(crate) fn new(terms: &Terms, count: usize, labels: &Labels) -> Self {
        let local_parts = terms.names().take(count).map(|name| (name.0, local_part(&terms[name])));
        let (by_label, by_local_part) = rayon::join(
            || TextIndex::of_labels(labels, |label| label.kind.is_label()),
            || TextIndex::new(count, local_parts),
        );
        Self { by_label, by_local_part, by_synonym: OnceLock::new() }
    }

    pub(super) fn labelled<'a>(
        &'a self,
        labels: &'a Labels,
        text: &str,
    ) -> impl Iterator<Item = Name> {
        self.by_label.labels(labels, text).map(|label| label.name)
    }

    pub(super) fn synonyms<'a>(
        &'a self,
        labels: &'a Labels,
        text: &str,
    ) -> impl Iterator<Item = Label<'a>> {
        let is_synonym = |label: &Label<'_>| !label.kind.is_label();
        self.by_synonym
            .get_or_init(|| TextIndex::of_labels(labels, is_synonym))
            .labels(labels, text)
    }

    pub(super) fn with_local_part(&self, terms: &Terms, text: &str) -> impl Iterator<Item = Name> {
        let candidates = self.by_local_part.candidates(text).map(Name);
        candidates.filter(move |&name| local_part(&terms[name]) == text)
    }
}
