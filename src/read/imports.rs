//! Finds the imports of documents among local files.

use std::path::{Path, PathBuf};

use indexmap::{IndexMap, IndexSet};

use super::catalog::{self, Target, local_path};
use super::documents::Documents;
use super::header::{Header, Import, without_hash};
use super::neighbours::Neighbours;
use crate::base::{Error, ErrorKind, Result, plural};
use crate::syntax::vocabulary::local_part;
use crate::syntax::{Axiom, MISSING_IMPORT};

/// An import that was not found.
pub(super) struct Missing {
    import: Import,
    /// The importing document's index among the ontology's sources.
    source: u32,
    /// Why the places where it was expected did not have it.
    cause: Option<String>,
    /// How to say that a file with another IRI is meant.
    advice: Option<String>,
}

struct Finder<'a> {
    documents: &'a mut Documents,
    /// For each document that has been opened, the catalogs of those that led to it, and its own.
    catalogs: Vec<Vec<PathBuf>>,
    neighbours: Neighbours,
    /// The folders of the inputs.
    folders: Vec<PathBuf>,
}

/// Reads what the documents import, and what that imports. Returns the imports that were not
/// found, each IRI once.
pub(super) fn follow(documents: &mut Documents, catalog: Option<&Path>) -> Result<Vec<Missing>> {
    let input_count = documents.opened.len();
    let folders = documents.opened.iter().filter_map(|it| folder_of(it.path.as_deref())).collect();
    catalog.map(catalog::check).transpose()?;
    let catalogs = vec![Vec::from_iter(catalog.map(Path::to_owned)); input_count];
    let mut finder = Finder { documents, catalogs, neighbours: Neighbours::default(), folders };
    let mut missing = IndexMap::new();
    let mut next = 0;
    // A file is only searched for when nothing else is left to read, as that may yet bring it.
    let mut unlisted = std::collections::VecDeque::new();
    loop {
        if let Some(document) = finder.documents.opened.get(next) {
            let source = document.source;
            let folder = folder_of(document.path.as_deref());
            let imports = document.header.imports.clone();
            let own = folder.clone().unwrap_or_default().join(catalog::FILE_NAME);
            if !imports.is_empty() && own.is_file() && !finder.catalogs[next].contains(&own) {
                catalog::check(&own)?;
                finder.catalogs[next].push(own);
            }
            for import in imports {
                if let Err(cause) = finder.read_listed(&import, next, folder.as_deref())? {
                    unlisted.push_back((
                        Missing { import, source, cause, advice: None },
                        next,
                        folder.clone(),
                    ));
                }
            }
            next += 1;
        } else if let Some((mut it, importer, folder)) = unlisted.pop_front() {
            if !finder.read_neighbour(&mut it, importer, folder.as_deref())? {
                it.advice = finder.advice(&it.import, folder.as_deref(), input_count);
                missing.entry(without_hash(&it.import.iri).to_owned()).or_insert(it);
            }
        } else {
            break;
        }
    }
    Ok(missing.into_values().filter(|it| !finder.documents.has(&it.import.iri)).collect())
}

/// `None` for a text in memory and for standard input.
fn folder_of(path: Option<&Path>) -> Option<PathBuf> {
    path.filter(|path| *path != Path::new("-"))?.parent().map(Path::to_owned)
}

impl Finder<'_> {
    /// Reads a file for the document with the index `importer`, whose catalogs then apply to it too.
    fn read(&mut self, path: &Path, importer: usize) -> Result<()> {
        self.documents.read_file(path)?;
        self.catalogs.resize(self.documents.opened.len(), self.catalogs[importer].clone());
        Ok(())
    }
    /// Reads the file that a catalog or the import itself names. The inner error says that there
    /// is none, with the cause if one was named.
    fn read_listed(
        &mut self,
        import: &Import,
        importer: usize,
        folder: Option<&Path>,
    ) -> Result<Result<(), Option<String>>> {
        if self.documents.has(&import.iri) {
            return Ok(Ok(()));
        }
        let folder = folder.unwrap_or(Path::new(""));
        // The catalogs of the other documents come last.
        let mut catalogs: IndexSet<PathBuf> = self.catalogs[importer].iter().cloned().collect();
        catalogs.extend(self.catalogs.iter().flatten().cloned());
        let warn = &mut |warning| self.documents.ontology.warn(warning);
        let path = match catalog::find(&Vec::from_iter(catalogs), &import.iri, warn) {
            Some(Target::File(path)) => Some(path),
            Some(Target::Iri(iri)) if self.documents.has(&iri) => return Ok(Ok(())),
            Some(Target::Iri(iri)) => return Ok(Err(Some(format!("the catalog gives <{iri}>")))),
            None => local_path(folder, &import.written),
        };
        match path {
            Some(path) if path.is_file() => self.read(&path, importer).map(Ok),
            path => Ok(Err(path.map(|path| format!("there is no file {}", path.display())))),
        }
    }

    /// Reads the file with the import's IRI that lies beside the importing document or an input,
    /// and says whether there is one.
    fn read_neighbour(
        &mut self,
        missing: &mut Missing,
        importer: usize,
        folder: Option<&Path>,
    ) -> Result<bool> {
        let iri = &missing.import.iri;
        if self.documents.has(iri) {
            return Ok(true);
        }
        for folder in folder.map(Path::to_owned).into_iter().chain(self.folders.clone()) {
            let files = self.neighbours.of(&folder).iter();
            let mut paths: Vec<&PathBuf> =
                files.filter(|(_, header)| header.answers_to(iri)).map(|(path, _)| path).collect();
            if paths.iter().any(|path| has_name_of(path, iri)) {
                paths.retain(|path| has_name_of(path, iri));
            }
            match paths[..] {
                [] => {}
                [path] => {
                    let path = path.clone();
                    if let Some(cause) = &missing.cause {
                        let found = path.display();
                        self.documents.ontology.warn(format!("for the import <{iri}> {cause}, so {found} was read, which has that IRI"));
                    }
                    return self.read(&path, importer).map(|()| true);
                }
                [first, second, ..] => {
                    let [first, second] = [first, second].map(|path| path.display());
                    missing.cause = Some(format!("both {first} and {second} have that IRI"));
                    return Ok(false);
                }
            }
        }
        Ok(false)
    }

    /// Points out a file that may be meant though it has another IRI: one with the import's file
    /// name, or else an input that is not the importing one.
    fn advice(
        &mut self,
        import: &Import,
        folder: Option<&Path>,
        input_count: usize,
    ) -> Option<String> {
        let opened = &self.documents.opened;
        let is_wanted = |header: &Header| {
            opened.iter().flat_map(|it| &it.header.imports).any(|it| header.answers_to(&it.iri))
        };
        let is_importer = |header: &Header| header.imports.iter().any(|it| it.iri == import.iri);
        let inputs =
            opened[..input_count].iter().filter_map(|it| Some((it.path.as_ref()?, &it.header)));
        let inputs = inputs.filter(|(_, header)| !is_wanted(header) && !is_importer(header));
        let neighbours = self.neighbours.of(folder?).iter().map(|(path, header)| (path, header));
        let neighbours = neighbours
            .filter(|(_, header)| !header.answers_to(&import.iri) && !is_importer(header));
        let mut candidates = inputs.clone().chain(neighbours);
        let namesake = candidates.find(|(path, _)| has_stem_of(path, &import.iri));
        let (path, header) = namesake.or_else(|| inputs.clone().next_back())?;
        let own = header.iris.first().map_or("no IRI".to_owned(), |iri| format!("the IRI <{iri}>"));
        let reference = match path.strip_prefix(folder?) {
            Ok(within) => within.to_owned(),
            Err(_) => std::path::absolute(path).ok()?,
        };
        let reference = reference.to_string_lossy().replace('%', "%25");
        let [name, uri] = [&import.iri, &reference].map(quick_xml::escape::escape);
        Some(format!(
            "{} has {own}; if it is the file that is meant, put <uri name=\"{name}\" uri=\"{uri}\"/> into the <catalog> of {}",
            path.display(),
            folder?.join(catalog::FILE_NAME).display()
        ))
    }
}

/// Whether a file's name is the last part of an IRI.
fn has_name_of(path: &Path, iri: &str) -> bool {
    path.file_name().is_some_and(|name| name == local_part(iri.trim_end_matches(['#', '/'])))
}

/// The same, but for the extensions.
fn has_stem_of(path: &Path, iri: &str) -> bool {
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    name.split('.').next() == local_part(iri.trim_end_matches(['#', '/'])).split('.').next()
}

/// The error for the first of some missing imports.
pub(super) fn refusal(first: &Missing, count: usize, documents: &Documents) -> Error {
    let mut message = format!("cannot find the import <{}>", first.import.iri);
    if count > 1 {
        message += &format!(", nor {} more", count - 1);
    }
    if let Some(cause) = &first.cause {
        message += &format!(": {cause}");
    }
    let (file, _) = &documents.ontology.sources[first.source as usize];
    let general =
        "Subsumer never downloads: put the file beside the input, or list it in catalog-v001.xml";
    let error = Error::new(message).of_kind(ErrorKind::MissingImport);
    error.on_line(file, first.import.line).with_hint(first.advice.clone()).hint(general)
}

/// Goes on without the missing imports. Each stands in the ontology as an axiom that cannot be
/// read, so that no answer claims to be complete.
pub(super) fn leave_out(missing: Vec<Missing>, documents: &mut Documents) {
    let ontology = &mut documents.ontology;
    if let Some(first) = missing.first() {
        let count = plural(missing.len(), "import");
        let iri = &first.import.iri;
        ontology
            .warnings
            .push(format!("left out {count} that could not be found, such as <{iri}>"));
    }
    for Missing { import, source, advice, .. } in missing {
        ontology.warnings.extend(advice);
        ontology.reading = source;
        let text = format!("Import(<{}>)", import.iri);
        ontology.add(Axiom::Unread(MISSING_IMPORT, text.into()), import.line);
    }
}
