//! Loads and merges documents, following their imports without a network.

use std::path::{Path, PathBuf};

use super::catalog::{Catalog, local_path};
use super::detect::detect;
use super::{Header, functional, kb, manchester, obo, owl_xml, rdf};
use crate::base::{Error, Input, Result, counted};
use crate::syntax::{Format, Ontology, Stated};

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
}

#[derive(Default)]
struct Loading {
    ontology: Ontology,
    /// Each document's header, and its file if it has one.
    documents: Vec<(Header, Option<PathBuf>)>,
    /// These wait for the other documents, whose declarations and names they may use.
    graphs: Vec<(u32, rdf::Graph)>,
    kbs: Vec<(u32, Input)>,
}

impl Loader {
    /// A loader that looks for imports among its inputs and in the `catalog-v001.xml` beside them.
    pub fn new() -> Self {
        Self::default()
    }

    /// Looks for imports in this XML catalog first.
    #[must_use]
    pub fn catalog(self, path: impl Into<PathBuf>) -> Self {
        Self { catalog: Some(path.into()), ..self }
    }

    /// Makes an import that is not found a warning instead of an error.
    #[must_use]
    pub fn ignore_imports(self, ignore: bool) -> Self {
        Self { ignores_imports: ignore, ..self }
    }

    /// Merges these files and their imports. `-` is standard input.
    pub fn load(&self, paths: &[impl AsRef<Path>]) -> Result<Ontology> {
        let mut loading = Loading::default();
        paths.iter().try_for_each(|path| loading.file(path.as_ref()))?;
        self.finish(loading)
    }

    /// Reads a document from memory. `name` stands for it in messages.
    pub fn parse(&self, name: &str, text: &str) -> Result<Ontology> {
        let mut loading = Loading::default();
        loading.document(Input::from_text(name, text)?, None)?;
        self.finish(loading)
    }

    /// Reads the axioms of a document over the names of `ontology`, without adding them to it.
    pub(crate) fn load_beside(&self, ontology: &mut Ontology, path: &Path) -> Result<Vec<Stated>> {
        let mut loading = Loading { ontology: ontology.clone(), ..Loading::default() };
        loading.documents = ontology.sources.iter().map(|_| Default::default()).collect();
        loading.file(path)?;
        let mut both = self.finish(loading)?;
        let axioms = both.axioms.split_off(ontology.axioms.len());
        (ontology.terms, ontology.sources, ontology.warnings, ontology.prefixes) =
            (both.terms, both.sources, both.warnings, both.prefixes);
        ontology.reading = both.reading;
        ontology.lexicon.take();
        Ok(axioms)
    }

    fn finish(&self, mut loading: Loading) -> Result<Ontology> {
        self.follow_imports(&mut loading)?;
        let Loading { mut ontology, documents, graphs, kbs } = loading;
        ontology.iri = documents.first().and_then(|(header, _)| header.iris.first().cloned());
        for (source, graph) in graphs {
            ontology.reading = source;
            graph.map(&mut ontology)?;
        }
        for (source, mut input) in kbs {
            ontology.reading = source;
            ontology.lexicon.take();
            kb::read(&mut input, &mut ontology)?;
            warn_of_encoding(&mut ontology, &input);
        }
        ontology.reading = ontology.sources.len() as u32;
        ontology.finish();
        if ontology.axioms.is_empty() && !ontology.sources.is_empty() {
            let names: Vec<&str> = ontology.sources.iter().map(|source| &*source.0).collect();
            ontology
                .warnings
                .push(format!("there are no logical axioms in {}", names.join(" or ")));
        }
        Ok(ontology)
    }

    fn follow_imports(&self, loading: &mut Loading) -> Result<()> {
        let mut catalog = Catalog::default();
        self.catalog.iter().try_for_each(|path| catalog.read(path))?;
        let (mut next, mut missing) = (0, Vec::new());
        while let Some((header, path)) = loading.documents.get(next) {
            let folder = path.as_deref().and_then(Path::parent).unwrap_or(Path::new("")).to_owned();
            let (imports, beside) = (header.imports.clone(), folder.join("catalog-v001.xml"));
            if !imports.is_empty() && beside.is_file() {
                catalog.read(&beside)?;
            }
            for (iri, line) in imports {
                match catalog.find(&iri).or_else(|| local_path(&folder, &iri)) {
                    _ if loading.has(&iri) => {}
                    Some(path) if path.is_file() => loading.file(&path)?,
                    path => missing.push((iri, path, next, line)),
                }
            }
            next += 1;
        }
        missing.retain(|(iri, ..)| !loading.has(iri));
        let Some((iri, path, source, line)) = missing.first() else { return Ok(()) };
        if self.ignores_imports {
            let count = counted(missing.len(), "import");
            loading
                .ontology
                .warnings
                .push(format!("left out {count} that could not be found, such as <{iri}>"));
            return Ok(());
        }
        let looked = path
            .as_ref()
            .map_or(String::new(), |path| format!(": there is no file {}", path.display()));
        let others = if missing.len() > 1 {
            format!(", nor {} more", missing.len() - 1)
        } else {
            String::new()
        };
        Err(Error::new(format!("cannot find the import <{iri}>{others}{looked}"))
            .on_line(&loading.ontology.sources[*source].0, *line)
            .hint("Subsumer never downloads: give the file with -i, list it in catalog-v001.xml or --catalog, or pass --ignore-imports"))
    }
}

impl Loading {
    fn has(&self, iri: &str) -> bool {
        let mut iris = self.documents.iter().flat_map(|(header, _)| &header.iris);
        iris.any(|known| known.trim_end_matches('#') == iri.trim_end_matches('#'))
    }

    fn file(&mut self, path: &Path) -> Result<()> {
        let identity = |path: &Path| path.canonicalize().unwrap_or_else(|_| path.to_owned());
        if self.documents.iter().any(|(_, known)| {
            known.as_deref().is_some_and(|known| identity(known) == identity(path))
        }) {
            return Ok(());
        }
        self.document(Input::open(path)?, Some(path.to_owned()))
    }

    fn document(&mut self, mut input: Input, path: Option<PathBuf>) -> Result<()> {
        let name = input.name.clone();
        let format = detect(input.head()?).map_err(|error| error.in_file(&name))?;
        let ontology = &mut self.ontology;
        ontology.reading = ontology.sources.len() as u32;
        ontology.sources.push((name, format));
        let header = match format {
            Format::Functional => functional::read(&mut input, ontology)?,
            Format::Obo => obo::read(&mut input, ontology)?,
            Format::Manchester => manchester::read(&mut input, ontology)?,
            Format::OwlXml => owl_xml::read(&mut input, ontology)?,
            Format::RdfXml | Format::Turtle => {
                let (header, graph) = rdf::read(&mut input, format, path.as_deref(), ontology)?;
                self.graphs.push((ontology.reading, graph));
                header
            }
            Format::Kb => {
                self.kbs.push((ontology.reading, input));
                self.documents.push((Header::default(), path));
                return Ok(());
            }
        };
        warn_of_encoding(ontology, &input);
        self.documents.push((header, path));
        Ok(())
    }
}

pub(super) fn warn_of_encoding(ontology: &mut Ontology, input: &Input) {
    if let Some(line) = input.legacy_line {
        ontology.warnings.push(format!(
            "{}:{line}: the text is not UTF-8, and was read as Windows-1252",
            input.name
        ));
    }
}
