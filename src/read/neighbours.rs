//! Finds ontologies by their IRIs among the files of a folder, as Protégé does for an import that
//! no catalog lists.

use std::path::{Path, PathBuf};

use rustc_hash::FxHashMap;

use super::documents::Documents;
use super::header::Header;
use crate::base::Input;
use crate::syntax::{Format, Ontology};

/// Only files with these extensions are looked into, also if they are packed, and those with none.
const EXTENSIONS: [&str; 13] =
    ["owl", "rdf", "rdfs", "xml", "owx", "ofn", "ofs", "fss", "omn", "obo", "ttl", "nt", "n3"];

/// The headers of the files in the folders that have been looked into.
#[derive(Default)]
pub(super) struct Neighbours {
    folders: FxHashMap<PathBuf, Vec<(PathBuf, Header)>>,
}

impl Neighbours {
    /// The ontologies in a folder, in the order of their names.
    pub fn of(&mut self, folder: &Path) -> &[(PathBuf, Header)] {
        self.folders.entry(folder.to_owned()).or_insert_with(|| {
            let entries = std::fs::read_dir(Path::new(".").join(folder)).into_iter().flatten();
            let mut paths: Vec<PathBuf> =
                entries.flatten().map(|entry| folder.join(entry.file_name())).collect();
            paths.retain(|path| may_be_ontology(path));
            paths.sort();
            paths.into_iter().filter_map(|path| Some((path.clone(), header(&path)?))).collect()
        })
    }
}

fn may_be_ontology(path: &Path) -> bool {
    let name = path.file_name().unwrap_or_default().to_string_lossy().to_lowercase();
    let unpacked = name.trim_end_matches(".gz").trim_end_matches(".xz");
    let is_known = |(_, extension): (&str, &str)| EXTENSIONS.contains(&extension);
    !name.starts_with('.') && unpacked.rsplit_once('.').is_none_or(is_known) && path.is_file()
}

/// A file's header. Its faults do not matter here: they are reported if it is imported.
fn header(path: &Path) -> Option<Header> {
    let mut start = Input::open(path).ok()?;
    start.look_ahead().ok()?;
    let is_whole = start.is_finished();
    start.truncate();
    let (header, format) = read_header(start, path)?;
    // Triples come in any order, so the ontology's own may be far down.
    if header.iris.is_empty() && !is_whole && format.is_rdf() {
        return read_header(Input::open(path).ok()?, path).map(|(header, _)| header);
    }
    Some(header)
}

fn read_header(input: Input, path: &Path) -> Option<(Header, Format)> {
    let mut documents = Documents::new(Ontology::default(), Default::default());
    let _may_be_cut_short = documents.read(input, Some(path));
    let (_, format) = *documents.ontology.sources.first()?;
    Some((documents.opened.pop()?.header, format))
}
