//! The output formats.

use std::path::Path;

/// An output format. Each answer has those that fit it.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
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
    /// An ontology in OWL/XML.
    Owx,
    /// An ontology in the OBO format.
    Obo,
    /// One page for a browser, which needs no server and no network.
    Html,
    /// Triples in N-Triples.
    Nt,
    /// Triples in JSON-LD.
    Jsonld,
    /// The rows of a query, in the W3C's CSV format.
    Csv,
    /// The rows of a query, in the W3C's XML format.
    Xml,
}

impl Format {
    /// The format that a file name's extension stands for.
    pub fn of_path(path: &Path) -> Option<Self> {
        Some(match &*path.extension()?.to_str()?.to_lowercase() {
            "txt" | "kb" | "cgif" => Self::Text,
            "json" | "srj" => Self::Json,
            "tsv" => Self::Tsv,
            "md" | "markdown" => Self::Markdown,
            "dot" | "gv" => Self::Dot,
            "ofn" => Self::Ofn,
            "owl" | "rdf" => Self::Owl,
            "ttl" => Self::Ttl,
            "owx" => Self::Owx,
            "obo" => Self::Obo,
            "html" | "htm" => Self::Html,
            "nt" => Self::Nt,
            "jsonld" => Self::Jsonld,
            "csv" => Self::Csv,
            "xml" | "srx" => Self::Xml,
            _ => return None,
        })
    }
}

impl std::fmt::Display for Format {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(&format!("{self:?}").to_lowercase())
    }
}
