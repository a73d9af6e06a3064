//! Reads documents of any format into one ontology.

use std::path::{Path, PathBuf};

use super::catalog;
use super::detect::detect;
use super::header::Header;
use super::rdf::{self, Keeping};
use super::xml::file_iri;
use super::{functional, kb, manchester, obo, owl_xml};
use crate::base::{Cancellation, Input, Result};
use crate::syntax::{Format, Ontology};

/// A document that has been opened.
pub(super) struct Opened {
    /// Its position among the ontology's sources.
    pub source: u32,
    pub header: Header,
    /// `None` for a text in memory.
    pub path: Option<PathBuf>,
    /// The path without links, by which a file is known when it comes again.
    identity: Option<PathBuf>,
}

/// What is left to do for a document once the others are read, whose declarations it may need.
enum Deferred {
    Manchester(manchester::Outline),
    Graph(Box<rdf::Graph>),
}

pub(super) struct Documents {
    pub ontology: Ontology,
    pub opened: Vec<Opened>,
    deferred: Vec<(u32, Deferred)>,
    /// These come last, as they may use the labels of all the others.
    kbs: Vec<(u32, Input)>,
    keeping: Keeping,
    pub cancellation: Cancellation,
    /// The one that the user has named.
    pub catalog: Option<PathBuf>,
    /// Whether a document was passed over, since its triples are wanted and it is not being recorded.
    pub needs_recording: bool,
}

impl Documents {
    pub fn new(ontology: Ontology, keeping: Keeping) -> Self {
        Self {
            ontology,
            opened: Vec::new(),
            deferred: Vec::new(),
            kbs: Vec::new(),
            keeping,
            cancellation: Cancellation::default(),
            catalog: None,
            needs_recording: false,
        }
    }

    /// Whether an import of `iri` means one of the documents.
    pub fn has(&self, iri: &str) -> bool {
        self.opened.iter().any(|document| document.header.answers_to(iri))
    }

    pub fn has_file(&self, path: &Path) -> bool {
        let identity = Some(identity(path));
        self.opened.iter().any(|document| document.identity == identity)
    }

    /// Reads a file, unless it has been read already.
    pub fn read_file(&mut self, path: &Path) -> Result<()> {
        if self.has_file(path) { Ok(()) } else { self.read(Input::open(path)?, Some(path)) }
    }

    /// Afterwards the document is the last of [`Self::opened`], with as much of its header as could
    /// be read, unless its format is unknown.
    pub fn read(&mut self, mut input: Input, path: Option<&Path>) -> Result<()> {
        input.cancellation = self.cancellation.clone();
        let format = detect(&mut input)?;
        let source = self.ontology.sources.len() as u32;
        self.ontology.reading = source;
        self.ontology.sources.push((input.name.clone(), format));
        let mut header = Header::default();
        let outcome = self.parse(input, format, path, &mut header);
        let identity = path.map(identity);
        self.opened.push(Opened { source, header, path: path.map(Path::to_owned), identity });
        outcome
    }

    fn parse(
        &mut self,
        mut input: Input,
        format: Format,
        path: Option<&Path>,
        header: &mut Header,
    ) -> Result<()> {
        let ontology = &mut self.ontology;
        let source = ontology.reading;
        self.needs_recording |=
            ontology.triples.is_some() && !ontology.is_recording() && !format.is_rdf();
        match format {
            _ if self.needs_recording => return Ok(()),
            Format::Functional => functional::read(&mut input, ontology, header)?,
            Format::Obo => obo::read(&mut input, ontology, header)?,
            Format::OboGraphs => super::obo_graphs::read(&mut input, ontology, header)?,
            Format::OwlXml => owl_xml::read(&mut input, &file_iri(path), ontology, header)?,
            Format::Manchester => {
                let outline = manchester::Outline::read(&mut input, ontology, header)?;
                self.deferred.push((source, Deferred::Manchester(outline)));
            }
            Format::RdfXml | Format::Turtle | Format::NQuads | Format::JsonLd => {
                let mut graph = rdf::Graph::new(self.keeping.clone());
                let base = file_iri(path);
                let outcome = if format == Format::JsonLd {
                    let catalogs = self
                        .catalog
                        .iter()
                        .cloned()
                        .chain(path.map(|it| it.with_file_name(catalog::FILE_NAME)));
                    rdf::read_json_ld(&mut input, &base, catalogs.collect(), &mut graph, ontology)
                } else {
                    rdf::read(&mut input, format, &base, &mut graph, ontology)
                };
                *header = graph.header();
                outcome?;
                self.deferred.push((source, Deferred::Graph(Box::new(graph))));
            }
            Format::Kb => {
                self.kbs.push((source, input));
                return Ok(());
            }
        }
        ontology.warnings.extend(input.encoding_warning());
        Ok(())
    }

    /// Reads the axioms of the documents that waited for the declarations of the others.
    ///
    /// Returns the properties whose triples were wrongly dropped as annotations. If there are any,
    /// the documents must be read again, keeping those triples.
    pub fn read_deferred(&mut self) -> Result<Vec<String>> {
        let mut graphs = Vec::new();
        for (source, deferred) in std::mem::take(&mut self.deferred) {
            self.ontology.reading = source;
            match deferred {
                Deferred::Manchester(outline) => outline.read_frames(&mut self.ontology)?,
                Deferred::Graph(graph) => {
                    graph.map(&mut self.ontology)?;
                    graphs.push((source, graph));
                }
            }
        }
        for (source, graph) in &graphs {
            self.ontology.reading = *source;
            graph.declare_plain_properties(&mut self.ontology);
        }
        self.ontology.find_data_properties();
        let dropped = graphs.iter().flat_map(|(_, graph)| graph.wrongly_dropped(&self.ontology));
        Ok(dropped.map(str::to_owned).collect())
    }

    pub fn read_kbs(&mut self) -> Result<()> {
        for (source, mut input) in std::mem::take(&mut self.kbs) {
            self.ontology.reading = source;
            self.ontology.index_names();
            kb::read(&mut input, &mut self.ontology)?;
            self.ontology.warnings.extend(input.encoding_warning());
        }
        Ok(())
    }
}

fn identity(path: &Path) -> PathBuf {
    path.canonicalize().unwrap_or_else(|_| path.to_owned())
}
