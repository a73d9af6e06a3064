//! XML catalogs, as Protégé and ROBOT write them: which local file stands for an imported IRI.

use std::path::{Path, PathBuf};

use quick_xml::events::Event;

use super::feed::{Blocks, Feed, Watch};
use super::xml::attribute;
use crate::base::{Input, Result};

#[derive(Default)]
pub(super) struct Catalog {
    exact: Vec<(String, PathBuf)>,
    /// The start of an IRI, the folder of the catalog, and what replaces that start.
    rewrites: Vec<(String, PathBuf, String)>,
    files: Vec<PathBuf>,
}

impl Catalog {
    /// Adds a catalog file's entries, after those that are there.
    pub fn read(&mut self, path: &Path) -> Result<()> {
        let identity = path.canonicalize().unwrap_or_else(|_| path.to_owned());
        if self.files.contains(&identity) {
            return Ok(());
        }
        self.files.push(identity);
        let (mut input, watch) = (Input::open(path)?, Watch::default());
        let file = input.name.clone();
        let mut blocks = Blocks::new(&mut input, true);
        let mut xml = quick_xml::Reader::from_reader(Feed::new(&mut blocks, &watch));
        xml.config_mut().expand_empty_elements = true;
        let (mut folders, mut next, mut buffer) =
            (vec![path.parent().unwrap_or(path).to_owned()], Vec::new(), Vec::new());
        loop {
            match xml
                .read_event_into(&mut buffer)
                .map_err(|error| watch.error(&file, &error.to_string()))?
            {
                Event::Start(element) => {
                    let get = |name| {
                        attribute(&element, name).map_err(|cause| watch.error(&file, &cause))
                    };
                    let outer = &folders[folders.len() - 1];
                    let folder = get("xml:base")?
                        .and_then(|base| local_path(outer, &base))
                        .unwrap_or_else(|| outer.clone());
                    if let Some((iri, target)) = get("name")?.or(get("systemId")?).zip(get("uri")?)
                    {
                        self.exact.extend(local_path(&folder, &target).map(|path| (iri, path)));
                    } else if let Some((start, prefix)) =
                        get("uriStartString")?.zip(get("rewritePrefix")?)
                    {
                        self.rewrites.push((start, folder.clone(), prefix));
                    } else if let Some(catalog) = get("catalog")? {
                        next.extend(local_path(&folder, &catalog).filter(|path| path.is_file()));
                    }
                    folders.push(folder);
                }
                Event::End(_) => _ = folders.pop(),
                Event::Eof => return next.iter().try_for_each(|path| self.read(path)),
                _ => {}
            }
        }
    }

    pub fn find(&self, iri: &str) -> Option<PathBuf> {
        let exact = self.exact.iter().find(|entry| entry.0 == iri).map(|entry| entry.1.clone());
        exact.or_else(|| {
            let (start, folder, prefix) = self
                .rewrites
                .iter()
                .filter(|it| iri.starts_with(&it.0))
                .max_by_key(|it| it.0.len())?;
            local_path(folder, &[prefix, &iri[start.len()..]].concat())
        })
    }
}

/// The file that a `file:` or relative reference means. `None` for one that needs a network.
pub(super) fn local_path(folder: &Path, reference: &str) -> Option<PathBuf> {
    let path = match reference.strip_prefix("file:") {
        Some(path) => {
            path.strip_prefix("//localhost").or_else(|| path.strip_prefix("//")).unwrap_or(path)
        }
        None if crate::syntax::vocabulary::has_scheme(reference) => return None,
        None => reference,
    };
    Some(
        folder.join(
            percent_encoding::percent_decode_str(path).decode_utf8_lossy().replace('\\', "/"),
        ),
    )
}
