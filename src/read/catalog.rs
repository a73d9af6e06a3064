//! XML catalogs (OASIS, version 1.1): which local file stands for an imported IRI.

use std::cmp::Reverse;
use std::path::{Path, PathBuf};

use percent_encoding::percent_decode_str;
use quick_xml::events::{BytesStart, Event};

use super::feed::{Blocks, LineReader, Position};
use super::pieces::Rest;
use super::xml::{attribute, resolve};
use crate::base::{Cause, Input, Result, grow_stack};
use crate::syntax::vocabulary::has_scheme;

/// The kinds of entry, in the order in which one catalog file tries them.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum EntryKind {
    Exact,
    Rewrite,
    Suffix,
    Delegate,
    Next,
}

/// What an entry maps. An import is a URI, so the entries for system identifiers only serve where
/// none of the others does.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Identifier {
    Uri,
    System,
}

/// Each element's name and kind, what it maps, the attribute that an IRI must match, and the
/// attribute with the target.
const ELEMENTS: [(&str, EntryKind, Option<Identifier>, &str, &str); 9] = [
    ("uri", EntryKind::Exact, URI, "name", "uri"),
    ("system", EntryKind::Exact, SYSTEM, "systemId", "uri"),
    ("rewriteURI", EntryKind::Rewrite, URI, "uriStartString", "rewritePrefix"),
    ("rewriteSystem", EntryKind::Rewrite, SYSTEM, "systemIdStartString", "rewritePrefix"),
    ("uriSuffix", EntryKind::Suffix, URI, "uriSuffix", "uri"),
    ("systemSuffix", EntryKind::Suffix, SYSTEM, "systemIdSuffix", "uri"),
    ("delegateURI", EntryKind::Delegate, URI, "uriStartString", "catalog"),
    ("delegateSystem", EntryKind::Delegate, SYSTEM, "systemIdStartString", "catalog"),
    ("nextCatalog", EntryKind::Next, None, "", "catalog"),
];
const URI: Option<Identifier> = Some(Identifier::Uri);
const SYSTEM: Option<Identifier> = Some(Identifier::System);

struct Entry {
    kind: EntryKind,
    /// `None` if it serves for both.
    identifier: Option<Identifier>,
    /// The IRI, or the start or the end of one.
    pattern: String,
    target: String,
    /// What the target is relative to.
    base: Target,
}

/// What a catalog gives for an IRI.
#[derive(Clone)]
pub(super) enum Target {
    File(PathBuf),
    /// Another IRI, which is not that of a local file.
    Iri(String),
}

impl Target {
    /// What a reference means within this folder, or beside this IRI.
    fn resolve(&self, reference: &str) -> Self {
        let (folder, reference) = match self {
            Self::File(folder) => (folder.as_path(), reference.to_owned()),
            Self::Iri(base) => (Path::new(""), resolve(base, reference)),
        };
        local_path(folder, &reference).map_or(Self::Iri(reference), Self::File)
    }

    /// The base within an element that has this `xml:base`.
    fn rebased(&self, base: &str) -> Self {
        match self.resolve(base) {
            Self::File(path) if !base.is_empty() && !base.ends_with('/') && !path.is_dir() => {
                Self::File(path.parent().unwrap_or(&path).to_owned())
            }
            other => other,
        }
    }
}

/// That of the catalog which is looked for beside a document.
pub(super) const FILE_NAME: &str = "catalog-v001.xml";

/// Refuses a catalog that cannot be read.
pub(super) fn check(catalog: &Path) -> Result<()> {
    read_entries(catalog).map(drop)
}

/// Looks in each of some catalogs in turn. One that they lead to and that is broken is passed over,
/// with a warning.
pub(super) fn find(
    catalogs: &[PathBuf],
    iri: &str,
    warn: &mut dyn FnMut(String),
) -> Option<Target> {
    for catalog in catalogs {
        for identifier in [Identifier::Uri, Identifier::System] {
            let mut search = Search { iri, identifier, visited: Vec::new(), warn };
            if let Some(target) = search.look_in(catalog) {
                return Some(target);
            }
        }
    }
    None
}

struct Search<'a> {
    iri: &'a str,
    identifier: Identifier,
    visited: Vec<PathBuf>,
    warn: &'a mut dyn FnMut(String),
}

impl Search<'_> {
    /// Looks in one catalog file and those that it leads to. Within a kind of entry the longest
    /// pattern wins, and among equal ones the first.
    fn look_in(&mut self, path: &Path) -> Option<Target> {
        let identity = path.canonicalize().ok().filter(|it| !self.visited.contains(it))?;
        self.visited.push(identity);
        let passed_over = |error| (self.warn)(format!("a catalog was passed over: {error}"));
        let mut entries = read_entries(path).map_err(passed_over).ok()?;
        entries.retain(|entry| {
            entry.identifier.is_none_or(|it| it == self.identifier) && entry.matches(self.iri)
        });
        entries.sort_by_key(|entry| (entry.kind, Reverse(entry.pattern.len())));
        let is_delegated = entries.iter().any(|entry| entry.kind == EntryKind::Delegate);
        for Entry { kind, pattern, target, base, .. } in entries {
            match kind {
                EntryKind::Exact | EntryKind::Suffix => return Some(base.resolve(&target)),
                EntryKind::Rewrite => {
                    return Some(base.resolve(&(target + &self.iri[pattern.len()..])));
                }
                EntryKind::Next if is_delegated => break,
                EntryKind::Delegate | EntryKind::Next => {
                    if let Target::File(next) = base.resolve(&target)
                        && let Some(found) = grow_stack(|| self.look_in(&next))
                    {
                        return Some(found);
                    }
                }
            }
        }
        None
    }
}

impl Entry {
    fn matches(&self, iri: &str) -> bool {
        match self.kind {
            EntryKind::Exact => percent_decode_str(iri).eq(percent_decode_str(&self.pattern)),
            EntryKind::Suffix => iri.ends_with(&self.pattern),
            EntryKind::Rewrite | EntryKind::Delegate => iri.starts_with(&self.pattern),
            EntryKind::Next => true,
        }
    }

    fn of_element(element: &BytesStart<'_>, base: &Target) -> Result<Option<Self>, Cause> {
        let name = element.local_name().into_inner();
        let Some(&(_, kind, identifier, pattern, target)) = ELEMENTS.iter().find(|it| it.0 == name)
        else {
            return Ok(None);
        };
        let pattern = match kind {
            EntryKind::Next => Some(String::new()),
            _ => attribute(element, pattern)?,
        };
        let parts = pattern.zip(attribute(element, target)?);
        Ok(parts.map(|(pattern, target)| Self {
            kind,
            identifier,
            pattern,
            target,
            base: base.clone(),
        }))
    }
}

fn read_entries(path: &Path) -> Result<Vec<Entry>> {
    let mut input = Input::open(path)?;
    let file = input.name.clone();
    let position = Position::default();
    let mut blocks = Blocks::of_xml(&mut input);
    let mut entries = Vec::new();
    // For each open element its base, or `None` within one that is no part of a catalog.
    let mut bases = vec![Some(Target::File(path.parent().unwrap_or(path).to_owned()))];
    let text = LineReader::new(Rest::default(), Some(&mut blocks), &position);
    let outcome = text.each_xml_event(|event| {
        match event {
            Event::Start(element) => {
                let mut base = bases.last().cloned().flatten();
                if let Some(own) = attribute(element, "xml:base")? {
                    base = base.map(|outer| outer.rebased(&own));
                }
                if let Some(base) = &base {
                    entries.extend(Entry::of_element(element, base)?);
                }
                let has_entries = matches!(element.local_name().into_inner(), "catalog" | "group");
                bases.push(if has_entries { base } else { None });
            }
            Event::End(_) => _ = bases.pop(),
            _ => {}
        }
        Ok(())
    });
    outcome.map_err(|cause| position.error(&file, cause))?;
    Ok(entries)
}

/// The file that a `file:` or relative reference means. `None` for one that needs a network.
pub(super) fn local_path(folder: &Path, reference: &str) -> Option<PathBuf> {
    let path = match reference.strip_prefix("file:") {
        Some(path) => {
            path.strip_prefix("//localhost").or_else(|| path.strip_prefix("//")).unwrap_or(path)
        }
        None if has_scheme(reference) => return None,
        None => reference,
    };
    Some(folder.join(percent_decode_str(path).decode_utf8_lossy().replace('\\', "/")))
}
