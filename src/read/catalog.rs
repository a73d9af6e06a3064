//! XML catalogs (OASIS, version 1.1): which local file stands for an imported IRI.

use std::cmp::Reverse;
use std::path::{Path, PathBuf};

use percent_encoding::percent_decode_str;
use quick_xml::events::{BytesStart, Event};

use super::feed::{Blocks, LineReader, Position};
use super::pieces::Rest;
use super::xml::attribute;
use crate::base::{Input, Result, grow_stack};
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

/// Each element's name and kind, the attribute that an IRI must match, and the attribute with the
/// target.
const ELEMENTS: [(&str, EntryKind, &str, &str); 9] = [
    ("uri", EntryKind::Exact, "name", "uri"),
    ("system", EntryKind::Exact, "systemId", "uri"),
    ("rewriteURI", EntryKind::Rewrite, "uriStartString", "rewritePrefix"),
    ("rewriteSystem", EntryKind::Rewrite, "systemIdStartString", "rewritePrefix"),
    ("uriSuffix", EntryKind::Suffix, "uriSuffix", "uri"),
    ("systemSuffix", EntryKind::Suffix, "systemIdSuffix", "uri"),
    ("delegateURI", EntryKind::Delegate, "uriStartString", "catalog"),
    ("delegateSystem", EntryKind::Delegate, "systemIdStartString", "catalog"),
    ("nextCatalog", EntryKind::Next, "", "catalog"),
];

struct Entry {
    kind: EntryKind,
    /// The IRI, or the start or the end of one.
    pattern: String,
    target: String,
    /// What the target is relative to.
    folder: PathBuf,
}

/// The catalogs to look in, in order.
#[derive(Default)]
pub(super) struct Catalogs {
    roots: Vec<PathBuf>,
}

/// What a catalog gives for an IRI.
pub(super) enum Target {
    File(PathBuf),
    /// Another IRI, which is not that of a local file.
    Iri(String),
}

impl Catalogs {
    /// Adds a catalog after those that are there. The file is checked at once.
    pub fn add(&mut self, path: &Path) -> Result<()> {
        if !self.roots.iter().any(|known| known == path) {
            read_entries(path)?;
            self.roots.push(path.to_owned());
        }
        Ok(())
    }

    pub fn find(&self, iri: &str) -> Result<Option<Target>> {
        let mut visited = Vec::new();
        for root in &self.roots {
            if let Some(target) = look_up(root, iri, &mut visited)? {
                return Ok(Some(target));
            }
        }
        Ok(None)
    }
}

/// Looks in one catalog file and those that it leads to. Within a kind of entry the longest
/// pattern wins, and among equal ones the first.
fn look_up(path: &Path, iri: &str, visited: &mut Vec<PathBuf>) -> Result<Option<Target>> {
    let Ok(identity) = path.canonicalize() else { return Ok(None) };
    if visited.contains(&identity) {
        return Ok(None);
    }
    visited.push(identity);
    let mut entries = read_entries(path)?;
    entries.retain(|entry| entry.matches(iri));
    entries.sort_by_key(|entry| (entry.kind, Reverse(entry.pattern.len())));
    let is_delegated = entries.iter().any(|entry| entry.kind == EntryKind::Delegate);
    for Entry { kind, pattern, target, folder } in entries {
        let reference = match kind {
            EntryKind::Exact | EntryKind::Suffix => target,
            EntryKind::Rewrite => [&target, &iri[pattern.len()..]].concat(),
            EntryKind::Next if is_delegated => break,
            EntryKind::Delegate | EntryKind::Next => {
                let Some(next) = local_path(&folder, &target) else { continue };
                match grow_stack(|| look_up(&next, iri, visited))? {
                    None => continue,
                    found => return Ok(found),
                }
            }
        };
        return Ok(Some(
            local_path(&folder, &reference).map_or(Target::Iri(reference), Target::File),
        ));
    }
    Ok(None)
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

    fn of_element(element: &BytesStart<'_>, folder: &Path) -> Result<Option<Self>, String> {
        let name = element.local_name().into_inner();
        let Some(&(_, kind, pattern, target)) = ELEMENTS.iter().find(|it| it.0 == name) else {
            return Ok(None);
        };
        let pattern = match kind {
            EntryKind::Next => Some(String::new()),
            _ => attribute(element, pattern)?,
        };
        let parts = pattern.zip(attribute(element, target)?);
        Ok(parts.map(|(pattern, target)| Self { kind, pattern, target, folder: folder.into() }))
    }
}

fn read_entries(path: &Path) -> Result<Vec<Entry>> {
    let mut input = Input::open(path)?;
    let file = input.name.clone();
    let position = Position::default();
    let mut blocks = Blocks::of_xml(&mut input);
    let mut entries = Vec::new();
    let mut folders = vec![path.parent().unwrap_or(path).to_owned()];
    let text = LineReader::new(Rest::default(), Some(&mut blocks), &position);
    let outcome = text.each_xml_event(|event| {
        match event {
            Event::Start(element) => {
                let outer = &folders[folders.len() - 1];
                let base = attribute(element, "xml:base")?;
                let folder =
                    base.and_then(|base| base_folder(outer, &base)).unwrap_or(outer.clone());
                entries.extend(Entry::of_element(element, &folder)?);
                folders.push(folder);
            }
            Event::End(_) => _ = folders.pop(),
            _ => {}
        }
        Ok(())
    });
    outcome.map_err(|cause| position.error(&file, &cause))?;
    Ok(entries)
}

/// The folder that an `xml:base` names, or that the file lies in which it names.
fn base_folder(outer: &Path, base: &str) -> Option<PathBuf> {
    let path = local_path(outer, base)?;
    let is_folder = base.is_empty() || base.ends_with('/') || path.is_dir();
    if is_folder { Some(path) } else { path.parent().map(Path::to_owned) }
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
