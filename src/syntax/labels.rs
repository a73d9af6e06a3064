//! The labels and synonyms of entities, and the choice of the label to print.

use super::concept::Name;
use super::vocabulary::{LABEL, OBO_IN_OWL, PLAIN_LITERAL, SKOS};
use crate::base::Interner;

/// How a text names an entity.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum LabelKind {
    /// `rdfs:label`, or OBO's `name`.
    Label,
    /// `skos:prefLabel`
    PreferredLabel,
    /// Another word for just this entity.
    ExactSynonym,
    /// A word for a special case of the entity.
    NarrowSynonym,
    /// A broad or a related synonym, which is only ever suggested.
    LooseSynonym,
}

impl LabelKind {
    /// The kind of text that an annotation property gives, if it gives a name.
    pub fn of_property(iri: &str) -> Option<Self> {
        if iri == LABEL {
            return Some(Self::Label);
        }
        match iri.strip_prefix(OBO_IN_OWL).or_else(|| iri.strip_prefix(SKOS))? {
            "prefLabel" => Some(Self::PreferredLabel),
            "hasExactSynonym" | "altLabel" => Some(Self::ExactSynonym),
            "hasNarrowSynonym" => Some(Self::NarrowSynonym),
            "hasBroadSynonym" | "hasRelatedSynonym" | "hasSynonym" => Some(Self::LooseSynonym),
            _ => None,
        }
    }

    /// Whether it is a label, as opposed to a synonym.
    pub fn is_label(self) -> bool {
        self <= Self::PreferredLabel
    }
}

/// One label or synonym.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Label<'a> {
    pub name: Name,
    pub kind: LabelKind,
    pub text: &'a str,
    /// The language tag in lower case; empty if there is none.
    pub language: &'a str,
}

#[derive(Debug, Clone, Copy)]
struct Entry {
    /// Where the text ends in [`Labels::texts`]. It starts where the entry before it ends.
    end: usize,
    name: Name,
    language: u32,
    kind: LabelKind,
}

/// All the labels and synonyms of an ontology, in the order in which they were read.
#[derive(Debug, Clone, Default)]
pub(crate) struct Labels {
    texts: String,
    languages: Interner,
    entries: Vec<Entry>,
    /// For each name, the index of the label to print. It is empty until [`Self::choose`].
    printed: Vec<Option<u32>>,
    /// How many entries there were at the last choice.
    chosen_among: usize,
    /// Whether synonyms are passed over, because no question will name an entity.
    pub skips_synonyms: bool,
}

impl Labels {
    /// An empty store that keeps the same kinds of text as this one.
    pub fn empty_like(&self) -> Self {
        Self { skips_synonyms: self.skips_synonyms, ..Self::default() }
    }

    pub fn keeps(&self, kind: LabelKind) -> bool {
        kind.is_label() || !self.skips_synonyms
    }

    pub fn add(&mut self, Label { name, kind, text, language }: Label<'_>) {
        let text = text.trim();
        if text.is_empty() || !self.keeps(kind) {
            return;
        }
        self.texts.push_str(text);
        let language = self.languages.intern(&language.to_ascii_lowercase());
        self.entries.push(Entry { end: self.texts.len(), name, language, kind });
    }

    /// Adds a label, and makes it the one to print for its name.
    pub fn add_printed(&mut self, name: Name, text: &str) {
        let index = self.entries.len();
        self.add(Label { name, kind: LabelKind::Label, text, language: "" });
        if self.entries.len() > index {
            self.printed.resize(self.printed.len().max(name.0 as usize + 1), None);
            self.printed[name.0 as usize] = Some(index as u32);
            self.chosen_among = self.entries.len();
        }
    }

    /// Adds the value of an annotation. In an `rdf:PlainLiteral`, the language is part of the text.
    pub fn add_literal(&mut self, label: Label<'_>, datatype: &str) {
        if datatype == PLAIN_LITERAL && label.language.is_empty() {
            let (text, language) = super::values::split_language(label.text);
            self.add(Label { text, language, ..label });
        } else {
            self.add(label);
        }
    }

    pub fn len(&self) -> usize {
        self.entries.len()
    }

    pub fn get(&self, index: usize) -> Label<'_> {
        let Entry { end, name, language, kind } = self.entries[index];
        let start = index.checked_sub(1).map_or(0, |before| self.entries[before].end);
        Label { name, kind, text: &self.texts[start..end], language: self.languages.text(language) }
    }

    pub fn iter(&self) -> impl Iterator<Item = Label<'_>> {
        (0..self.len()).map(|index| self.get(index))
    }

    /// The label to print for a name.
    pub fn printed(&self, name: Name) -> Option<&str> {
        let index = (*self.printed.get(name.0 as usize)?)?;
        Some(self.get(index as usize).text)
    }

    /// Whether labels have been added since the last choice.
    pub fn has_unchosen(&self) -> bool {
        self.chosen_among < self.entries.len()
    }

    /// Picks each name's label to print: one in `language`, or else an English one, or else an
    /// untagged one, or else any.
    pub fn choose(&mut self, language: &str) {
        let language = language.to_ascii_lowercase();
        self.choose_by(|label| {
            let preferences = [
                label.language == language,
                primary_subtag(label.language) == primary_subtag(&language),
                primary_subtag(label.language) == "en",
                label.language.is_empty(),
            ];
            let rank = preferences.iter().position(|&holds| holds).unwrap_or(preferences.len());
            label.kind.is_label().then_some(rank)
        });
    }

    /// Drops all but one `rdfs:label` of each name, with English and untagged ones ranked alike.
    /// This is how the facts are spelled in a snapshot that names no language.
    pub fn keep_one_label_each(&mut self) {
        let rank = |label: Label<'_>| {
            let is_foreign = !matches!(primary_subtag(label.language), "" | "en");
            (label.kind == LabelKind::Label).then_some(usize::from(is_foreign))
        };
        self.choose_by(rank);
        let mut kept = self.empty_like();
        for label in self.iter() {
            if !label.kind.is_label() || self.printed(label.name) == Some(label.text) {
                kept.add(label);
            }
        }
        kept.choose_by(rank);
        *self = kept;
    }

    /// Whether [`Self::keep_one_label_each`] would drop a label.
    pub fn has_alternatives(&self) -> bool {
        self.iter().any(|label| match label.kind {
            LabelKind::Label => self.printed(label.name) != Some(label.text),
            other => other.is_label(),
        })
    }

    /// Among labels of the same rank the least text wins, so that the choice does not depend on
    /// the order of the file. A label without a rank is never printed.
    fn choose_by(&mut self, rank: impl Fn(Label<'_>) -> Option<usize>) {
        let names = self.entries.iter().map(|entry| entry.name.0 as usize + 1).max().unwrap_or(0);
        let mut printed: Vec<Option<u32>> = vec![None; names];
        let key = |index: u32| {
            let label = self.get(index as usize);
            Some((rank(label)?, label.kind, label.text))
        };
        for (index, entry) in (0..).zip(&self.entries) {
            let Some(candidate) = key(index) else { continue };
            let best = &mut printed[entry.name.0 as usize];
            if best.and_then(key).is_none_or(|known| candidate < known) {
                *best = Some(index);
            }
        }
        self.printed = printed;
        self.chosen_among = self.entries.len();
    }
}

/// `en` for `en-gb`.
fn primary_subtag(language: &str) -> &str {
    language.split('-').next().unwrap_or(language)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn labels(all: &[(&str, &str, LabelKind)]) -> Labels {
        let mut labels = Labels::default();
        for &(text, language, kind) in all {
            labels.add(Label { name: Name(0), kind, text, language });
        }
        labels
    }

    #[test]
    fn the_wanted_language_comes_first_then_english_then_untagged() {
        use LabelKind::{ExactSynonym, Label, PreferredLabel};
        let mut all = labels(&[
            ("a synonym", "fr", ExactSynonym),
            ("cor", "", Label),
            ("heart", "en-GB", PreferredLabel),
            ("Herz", "de", Label),
        ]);
        for (language, expected) in [("en", "heart"), ("DE-at", "Herz"), ("fr", "heart")] {
            all.choose(language);
            assert_eq!(all.printed(Name(0)), Some(expected));
        }
        assert!(all.has_alternatives());
        all.keep_one_label_each();
        assert_eq!(all.printed(Name(0)), Some("cor"));
        assert!(!all.has_alternatives());
    }
}
