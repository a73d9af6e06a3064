//! Loads and merges documents, following their imports without a network.

use std::path::{Path, PathBuf};

use super::documents::Documents;
use super::rdf::Keeping;
use super::{imports, record};
use crate::base::{Cancellation, ErrorKind, Input, Result};
use crate::syntax::{Axiom, LONG_NUMBER, MISSING_IMPORT, Ontology, Stated};

/// Reads ontologies in any supported format. The format is told from the content, and gzip and xz
/// are unpacked.
///
/// ```
/// let ontology = subsumer::Loader::new().load(&["examples/heart.kb"])?;
/// assert!(ontology.warnings().is_empty());
/// # Ok::<(), subsumer::Error>(())
/// ```
#[derive(Debug, Clone, Default)]
pub struct Loader {
    catalog: Option<PathBuf>,
    ignores_imports: bool,
    language: Option<String>,
    skips_synonyms: bool,
    keeps_document: bool,
    keeps_triples: bool,
    cancellation: Cancellation,
    /// Whether labels are those of a snapshot that names no language.
    pub(crate) keeps_one_label: bool,
}

impl Loader {
    /// A loader that looks for imports among its inputs, in the `catalog-v001.xml` beside them,
    /// and among the files beside them.
    pub fn new() -> Self {
        Self::default()
    }

    /// Looks for imports in this XML catalog first.
    #[must_use]
    pub fn catalog(self, path: impl Into<PathBuf>) -> Self {
        Self { catalog: Some(path.into()), ..self }
    }

    /// Goes on without an import that is not found, which makes every answer incomplete. By
    /// default it is an error.
    #[must_use]
    pub fn ignore_imports(self, ignore: bool) -> Self {
        Self { ignores_imports: ignore, ..self }
    }

    /// Prints the labels with this language tag, such as `de`. The default is English. An entity
    /// without such a label gets its English one, or else its untagged one, or else any.
    #[must_use]
    pub fn language(self, tag: impl Into<String>) -> Self {
        Self { language: Some(tag.into()), ..self }
    }

    /// Passes over synonyms, which saves time and memory if no question will name an entity.
    #[must_use]
    pub fn without_synonyms(self) -> Self {
        Self { skips_synonyms: true, ..self }
    }

    /// Keeps the files as they were written, annotations and all, for [`Ontology::document`],
    /// [`Reasoner::release`](crate::Reasoner::release) and [`Reasoner::extract`](crate::Reasoner::extract).
    /// This takes several times the time and the memory.
    #[must_use]
    pub fn keep_document(self) -> Self {
        Self { keeps_document: true, ..self }
    }

    /// Keeps the triples of the files, for [`Reasoner::triples`](crate::Reasoner::triples),
    /// [`Reasoner::sparql`](crate::Reasoner::sparql) and programs that read them. A file that is not RDF
    /// has the triples that OWL 2 maps it to.
    #[must_use]
    pub fn keep_triples(self) -> Self {
        Self { keeps_triples: true, ..self }
    }

    /// Lets another thread stop the loading.
    #[must_use]
    pub fn cancellation(self, cancellation: Cancellation) -> Self {
        Self { cancellation, ..self }
    }

    /// Merges these files and their imports. `-` is standard input.
    pub fn load(&self, paths: &[impl AsRef<Path>]) -> Result<Ontology> {
        let paths: Vec<&Path> = paths.iter().map(AsRef::as_ref).collect();
        self.read_files(&self.empty(), &paths)
    }

    /// Reads a document from memory. `name` stands for it in messages.
    pub fn parse(&self, name: &str, text: &str) -> Result<Ontology> {
        self.read_into(&self.empty(), Keeping::default(), |documents| {
            documents.read(Input::from_text(name, text)?, None)
        })
        .map_err(|error| error.or_kind(ErrorKind::Syntax))
    }

    /// Reads the axioms of a document over the names of `ontology`, without adding them to it.
    pub(crate) fn load_beside(&self, ontology: &mut Ontology, path: &Path) -> Result<Vec<Stated>> {
        Self::beside(ontology, |start| self.read_files(start, &[path]))
    }

    /// The same for a document in memory.
    pub(crate) fn parse_beside(
        &self,
        ontology: &mut Ontology,
        name: &str,
        text: &str,
    ) -> Result<Vec<Stated>> {
        Self::beside(ontology, |start| {
            self.read_into(start, Keeping::default(), |it| {
                it.read(Input::from_text(name, text)?, None)
            })
        })
    }

    fn beside(
        ontology: &mut Ontology,
        read: impl FnOnce(&Ontology) -> Result<Ontology>,
    ) -> Result<Vec<Stated>> {
        let mut start = ontology.clone();
        start.axioms = Default::default();
        start.triples = None;
        let mut both = read(&start)?;
        both.triples = ontology.triples.take();
        both.input_count = ontology.input_count;
        let added = std::mem::replace(&mut both.axioms, ontology.axioms.clone());
        both.classes = ontology.classes.clone();
        both.individuals = ontology.individuals.clone();
        both.features = ontology.features;
        *ontology = both;
        Ok(added.to_vec())
    }

    fn empty(&self) -> Ontology {
        let mut ontology =
            if self.keeps_document { Ontology::recording() } else { Ontology::default() };
        ontology.triples = self.keeps_triples.then(Default::default);
        ontology
    }

    fn read_files(&self, start: &Ontology, paths: &[&Path]) -> Result<Ontology> {
        let can_read_again = paths.iter().all(|path| path.is_file() && *path != Path::new("-"));
        let keeping = if can_read_again { Keeping::default() } else { Keeping::All };
        self.read_into(start, keeping, |documents| {
            paths.iter().try_for_each(|path| documents.read_file(path))
        })
        .map_err(|error| error.or_kind(ErrorKind::Syntax))
    }

    /// Adds the documents that `read_inputs` reads, and their imports, to a copy of `start`.
    fn read_into(
        &self,
        start: &Ontology,
        mut keeping: Keeping,
        read_inputs: impl Fn(&mut Documents) -> Result<()>,
    ) -> Result<Ontology> {
        // Only a whole document can be mapped to triples. Whether one is needed shows while reading.
        let recording = || self.clone().keep_document().empty();
        let mut start = start.clone();
        if start.triples.is_some() && matches!(keeping, Keeping::All) {
            start = recording();
        }
        loop {
            let mut documents = Documents::new(start.clone(), keeping.clone());
            documents.cancellation = self.cancellation.clone();
            documents.catalog.clone_from(&self.catalog);
            if self.skips_synonyms {
                documents.ontology.labels.skips_synonyms = true;
            }
            read_inputs(&mut documents)?;
            let input_count = documents.opened.len();
            let missing = imports::follow(&mut documents, self.catalog.as_deref())?;
            if documents.needs_recording {
                start = recording();
                continue;
            } else if let Some(first) = missing.first().filter(|_| !self.ignores_imports) {
                return Err(imports::refusal(first, missing.len(), &documents));
            }
            let wrongly_dropped = documents.read_deferred()?;
            if !keeping.add(wrongly_dropped) {
                imports::leave_out(missing, &mut documents);
                return self.finish(documents, input_count);
            }
        }
    }

    fn finish(&self, mut documents: Documents, input_count: usize) -> Result<Ontology> {
        let labels = &mut documents.ontology.labels;
        if self.keeps_one_label {
            labels.keep_one_label_each();
        } else if labels.has_unchosen() {
            labels.choose(self.language.as_deref().unwrap_or("en"));
        }
        documents.read_kbs()?;
        let Documents { mut ontology, opened, .. } = documents;
        ontology.input_count = input_count as u32;
        record::separate(&mut ontology, &opened[..input_count]);
        ontology.finish();
        if let Some(stated) = ontology.axiom_with_long_number() {
            return Err(ontology.error_at(stated, &LONG_NUMBER.text).of_kind(LONG_NUMBER.kind));
        }
        let is_import = |stated: &Stated| matches!(stated.axiom, Axiom::Unread(MISSING_IMPORT, _));
        if !opened.is_empty()
            && !self.keeps_document
            && !self.keeps_triples
            && ontology.axioms.iter().all(is_import)
        {
            let names = opened.iter().map(|it| &*ontology.sources[it.source as usize].0);
            let names = names.collect::<Vec<_>>().join(" or ");
            ontology.warnings.push(format!("there are no logical axioms in {names}"));
        }
        Ok(ontology)
    }
}
