//! What a document says of itself.

#[derive(Debug, Clone, Default)]
pub(super) struct Header {
    /// The IRIs by which it may be imported: its ontology IRI first, then others such as its
    /// version IRI.
    pub iris: Vec<String>,
    pub version_iri: Option<String>,
    pub imports: Vec<Import>,
}

#[derive(Debug, Clone)]
pub(super) struct Import {
    pub iri: String,
    /// The reference as it is written, which may be the path of a file.
    pub written: String,
    pub line: usize,
}

impl Import {
    pub fn new(iri: &str, line: usize) -> Self {
        Self { iri: iri.to_owned(), written: iri.to_owned(), line }
    }
}

impl Header {
    /// Whether an import of `iri` means this document.
    pub fn answers_to(&self, iri: &str) -> bool {
        self.iris.iter().any(|own| without_hash(own) == without_hash(iri))
    }
}

/// People write an ontology's IRI with and without the `#` of its namespace.
pub(super) fn without_hash(iri: &str) -> &str {
    iri.trim_end_matches('#')
}
