//! How the names of a document are spelled: in full, and with its prefixes.

use std::collections::BTreeSet;
use std::sync::OnceLock;

use indexmap::IndexMap;
use rustc_hash::FxHashMap;

use crate::syntax::absolute;
use crate::syntax::vocabulary::PREFIXES;
use crate::syntax::{Name, Terms};

/// An IRI or an anonymous individual.
#[derive(Clone)]
pub(super) struct Spelled {
    /// The IRI, or the label without its `_:`.
    pub full: String,
    /// With a prefix, if one fits.
    pub short: Option<String>,
    pub is_anonymous: bool,
}

pub(super) struct Names<'a> {
    pub terms: &'a Terms,
    /// Each prefix, with its namespace. They are sorted.
    pub prefixes: IndexMap<String, String>,
    /// For each namespace, the index of the prefix to use. One that is not empty is preferred.
    by_namespace: FxHashMap<String, usize>,
    /// The lengths that namespaces have.
    lengths: BTreeSet<usize>,
    spelled: Vec<OnceLock<Spelled>>,
}

impl<'a> Names<'a> {
    /// A prefix that no format allows is left out, and so is one that `required` binds.
    pub fn new(terms: &'a Terms, declared: &[(String, String)], required: &[(&str, &str)]) -> Self {
        let standard = PREFIXES.iter().filter(|_| !declared.is_empty()).chain(required).copied();
        let own = declared.iter().map(|(prefix, iri)| (&**prefix, &**iri));
        let is_usable = |&(prefix, iri): &(&str, &str)| {
            is_prefix(prefix) && absolute(iri) == iri && !iri.starts_with(PREFIXES[4].1)
        };
        let mut prefixes = IndexMap::new();
        for (prefix, iri) in standard.chain(own.filter(is_usable)) {
            prefixes.entry(prefix.to_owned()).or_insert_with(|| iri.to_owned());
        }
        prefixes.sort_keys();
        let mut indexes: Vec<usize> = (0..prefixes.len()).collect();
        indexes.rotate_left(usize::from(prefixes.contains_key("")));
        let by_namespace = indexes.into_iter().rev().map(|it| (prefixes[it].clone(), it)).collect();
        let lengths = prefixes.values().map(String::len).collect();
        Self {
            terms,
            prefixes,
            by_namespace,
            lengths,
            spelled: vec![OnceLock::new(); terms.name_count()],
        }
    }

    pub fn of(&self, name: Name) -> &Spelled {
        self.spelled[name.0 as usize].get_or_init(|| match self.terms[name].strip_prefix("_:") {
            Some(label) => {
                let is_plain =
                    is_local(label) && label.starts_with(|c: char| c.is_ascii_alphabetic());
                let full =
                    if is_plain { label.to_owned() } else { format!("i{:016x}", digest(label)) };
                Spelled { full, short: None, is_anonymous: true }
            }
            None => self.spell(&self.terms[name]),
        })
    }

    /// The longest namespace wins.
    pub fn spell(&self, iri: &str) -> Spelled {
        let full = absolute(iri);
        let short = self.lengths.range(..=full.len()).rev().find_map(|&length| {
            let (namespace, local) = full.split_at_checked(length)?;
            let (prefix, _) = self.prefixes.get_index(*self.by_namespace.get(namespace)?)?;
            is_local(local).then(|| [prefix, ":", local].concat())
        });
        Spelled { full, short, is_anonymous: false }
    }
}

impl Spelled {
    /// Appends it as functional syntax and Turtle have it.
    pub fn push_to(&self, out: &mut String) {
        match &self.short {
            Some(short) => out.push_str(short),
            None if self.is_anonymous => out.extend(["_:", &self.full]),
            None => out.extend(["<", &self.full, ">"]),
        }
    }
}

fn is_prefix(text: &str) -> bool {
    let is_reserved = text.get(..3).is_some_and(|start| start.eq_ignore_ascii_case("xml"));
    text.is_empty()
        || (is_local(text) && text.starts_with(|c: char| c.is_ascii_alphabetic()) && !is_reserved)
}

/// Whether every format and every tool takes a text as the local part of a name.
fn is_local(text: &str) -> bool {
    !text.is_empty()
        && !text.starts_with('-')
        && text.bytes().all(|byte| byte.is_ascii_alphanumeric() || matches!(byte, b'_' | b'-'))
}

/// The FNV-1a hash of a text, which unlike the hashes of Rust is the same everywhere and for good.
pub(super) fn digest(text: &str) -> u64 {
    text.bytes().fold(0xcbf2_9ce4_8422_2325, |hash, byte| {
        (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3)
    })
}
