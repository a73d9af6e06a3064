//! Writers: one module for each output format.

mod branches;
mod cgif;
mod dot;
mod file;
mod functional;
mod inert;
mod ontology;
mod prose;
mod rdf;
mod rdf_xml;
mod tsv;

pub(crate) use branches::Branches;
pub(crate) use cgif::GraphPrinter;
pub(crate) use dot::Drawing;
pub(crate) use file::Staged;
pub use file::{abandon_writes, write_atomically};
pub(crate) use ontology::write_ontology;
pub(crate) use prose::Prose;
pub(crate) use tsv::{Table, tsv_field};

use std::io::{self, Write};
use std::path::Path;

use serde_json::{Value, json};

use crate::syntax::{ConceptId, Ontology};

/// An output format. Each answer has those that fit it.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, clap::ValueEnum)]
#[non_exhaustive]
pub enum Format {
    /// For people, with labels.
    #[default]
    Text,
    /// One JSON object.
    Json,
    /// Tab-separated lines with full IRIs.
    Tsv,
    /// Markdown, for a pull request or an issue.
    Markdown,
    /// A drawing for Graphviz.
    Dot,
    /// An ontology in functional syntax.
    Ofn,
    /// An ontology in RDF/XML.
    Owl,
    /// An ontology in Turtle.
    Ttl,
}

impl Format {
    /// The format that a file name's extension stands for.
    pub fn of_path(path: &Path) -> Option<Self> {
        Some(match &*path.extension()?.to_str()?.to_lowercase() {
            "txt" | "kb" | "cgif" => Self::Text,
            "json" => Self::Json,
            "tsv" => Self::Tsv,
            "md" | "markdown" => Self::Markdown,
            "dot" | "gv" => Self::Dot,
            "ofn" => Self::Ofn,
            "owl" | "rdf" => Self::Owl,
            "ttl" => Self::Ttl,
            _ => return None,
        })
    }
}

impl std::fmt::Display for Format {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(&format!("{self:?}").to_lowercase())
    }
}

pub(crate) fn write_json(value: &Value, out: &mut dyn Write) -> io::Result<()> {
    serde_json::to_writer_pretty(&mut *out, value)?;
    writeln!(out)
}

/// A class or an individual in JSON.
pub(crate) fn entity_json(ontology: &Ontology, entity: ConceptId) -> Value {
    let label = ontology.terms.name_of(entity).and_then(|name| ontology.label(name));
    json!({ "iri": ontology.terms.iri(entity), "label": label })
}

/// Users' text as Markdown code, which shows it as it is.
fn markdown_code(text: &str) -> String {
    let longest = text.split(|c| c != '`').map(str::len).max().unwrap_or(0);
    let (fence, space) = ("`".repeat(longest + 1), if longest > 0 { " " } else { "" });
    format!("{fence}{space}{}{space}{fence}", crate::syntax::escape_controls(text))
}
