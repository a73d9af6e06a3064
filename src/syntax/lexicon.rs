//! Finds the entities that a typed name can mean. Printing uses it too, so that what is printed
//! reads back.

use std::hash::BuildHasher;

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;
use smallvec::SmallVec;

use super::concept::{Kind, Name};
use super::ontology::Ontology;
use super::vocabulary::{PREFIXES, local_part, obo_id, obo_iri};
use crate::base::nearest;

/// How a name was typed.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Spelling {
    /// `<...>`
    Iri,
    /// `'...'`
    Quoted,
    Bare,
}

/// The names by the hashes of their labels and of their local parts.
#[derive(Debug)]
pub(crate) struct Lexicon {
    by_label: HashTable<(u64, Name)>,
    by_local_part: HashTable<(u64, Name)>,
}

type Names = SmallVec<[Name; 2]>;

impl Lexicon {
    pub(super) fn new(ontology: &Ontology) -> Self {
        let terms = &ontology.terms;
        let table = |entries: &mut dyn Iterator<Item = (&str, Name)>| {
            let mut table = HashTable::with_capacity(terms.names().len());
            for (text, name) in entries {
                let hash = FxBuildHasher.hash_one(text);
                table.insert_unique(hash, (hash, name), |entry| entry.0);
            }
            table
        };
        let (by_label, by_local_part) = rayon::join(
            || table(&mut terms.names().filter_map(|name| Some((terms.label(name)?, name)))),
            || table(&mut terms.names().map(|name| (local_part(&terms[name]), name))),
        );
        Self { by_label, by_local_part }
    }
}

impl Ontology {
    /// The entities of this kind that the text can mean. More than one makes it ambiguous.
    pub(crate) fn meanings(&self, text: &str, spelling: Spelling, kind: Kind) -> Names {
        let terms = &self.terms;
        let fits = |name: &Name| terms.is(*name, kind);
        let exact: Names = terms.find_name(text).filter(fits).into_iter().collect();
        if spelling == Spelling::Iri || !exact.is_empty() {
            return exact;
        }
        let lexicon = self.lexicon();
        let lookup = |table: &'_ HashTable<(u64, Name)>, text: &str| -> Names {
            table
                .iter_hash(FxBuildHasher.hash_one(text))
                .map(|entry| entry.1)
                .filter(fits)
                .collect()
        };
        let labelled = |text: &str| {
            let mut names = lookup(&lexicon.by_label, text);
            names.retain(|name| terms.label(*name) == Some(text));
            names
        };
        let mut names = labelled(text);
        if spelling == Spelling::Bare || names.is_empty() {
            let is_named = |name: &Name| local_part(&terms[*name]) == text;
            names.extend(lookup(&lexicon.by_local_part, text).into_iter().filter(is_named));
            names.extend(
                self.aliases
                    .iter()
                    .filter(|alias| alias.0 == text)
                    .map(|alias| alias.1)
                    .filter(fits),
            );
            let prefixed: Names = self
                .expansions(text)
                .iter()
                .filter_map(|iri| terms.find_name(iri))
                .filter(fits)
                .collect();
            if !prefixed.is_empty() {
                names = prefixed;
            }
        }
        if names.is_empty() {
            names = labelled(&text.replace('_', " "));
        }
        names.sort_unstable_by_key(|&name| &terms[name]);
        names.dedup();
        names
    }

    /// The IRIs that a prefixed name can stand for, last of them its IRI as an OBO id.
    pub(crate) fn expansions(&self, text: &str) -> Vec<String> {
        let Some((prefix, local)) = text.split_once(':') else { return Vec::new() };
        let declared =
            self.prefixes.iter().map(|(prefix, iri)| (&**prefix, &**iri)).chain(PREFIXES);
        let mut iris: Vec<String> =
            declared.filter(|it| it.0 == prefix).map(|it| [it.1, local].concat()).collect();
        let mut as_obo = String::new();
        obo_iri(prefix, local, &mut as_obo);
        iris.push(as_obo);
        iris
    }

    /// The labels, ids and local parts of this kind that are nearest to a mistyped name.
    pub(crate) fn suggestions(&self, text: &str, kind: Kind) -> Vec<String> {
        let names = || self.terms.names().filter(|&name| self.terms.is(name, kind));
        let ids: Vec<String> = names()
            .filter(|_| text.contains(':'))
            .filter_map(|name| obo_id(&self.terms[name]))
            .collect();
        let labels = names().filter_map(|name| self.terms.label(name));
        let local_parts = names().map(|name| local_part(&self.terms[name]));
        let candidates = labels.chain(local_parts).chain(ids.iter().map(String::as_str));
        let near = nearest(if ids.is_empty() { local_part(text) } else { text }, candidates);
        near.into_iter()
            .map(|it| if it.contains(' ') { format!("'{it}'") } else { it.to_owned() })
            .collect()
    }
}
