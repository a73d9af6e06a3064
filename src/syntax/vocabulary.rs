//! The IRIs that OWL, RDF and OBO reserve.

pub(crate) const OWL: &str = "http://www.w3.org/2002/07/owl#";
pub(crate) const RDF: &str = "http://www.w3.org/1999/02/22-rdf-syntax-ns#";
pub(crate) const RDFS: &str = "http://www.w3.org/2000/01/rdf-schema#";
pub(crate) const XSD: &str = "http://www.w3.org/2001/XMLSchema#";
pub(crate) const OBO: &str = "http://purl.obolibrary.org/obo/";
pub(crate) const OBO_IN_OWL: &str = "http://www.geneontology.org/formats/oboInOwl#";
pub(crate) const SKOS: &str = "http://www.w3.org/2004/02/skos/core#";

/// The prefixes that need no declaration.
pub(crate) const PREFIXES: [(&str, &str); 5] = [
    ("owl", OWL),
    ("rdf", RDF),
    ("rdfs", RDFS),
    ("xsd", XSD),
    ("xml", "http://www.w3.org/XML/1998/namespace"),
];

pub(crate) const THING: &str = "http://www.w3.org/2002/07/owl#Thing";
pub(crate) const NOTHING: &str = "http://www.w3.org/2002/07/owl#Nothing";
pub(crate) const TOP_PROPERTY: &str = "http://www.w3.org/2002/07/owl#topObjectProperty";
pub(crate) const BOTTOM_PROPERTY: &str = "http://www.w3.org/2002/07/owl#bottomObjectProperty";
pub(crate) const TOP_DATA_PROPERTY: &str = "http://www.w3.org/2002/07/owl#topDataProperty";
pub(crate) const BOTTOM_DATA_PROPERTY: &str = "http://www.w3.org/2002/07/owl#bottomDataProperty";
pub(crate) const LABEL: &str = "http://www.w3.org/2000/01/rdf-schema#label";
pub(crate) const LITERAL: &str = "http://www.w3.org/2000/01/rdf-schema#Literal";
pub(crate) const PLAIN_LITERAL: &str = "http://www.w3.org/1999/02/22-rdf-syntax-ns#PlainLiteral";
pub(crate) const DEPRECATED: &str = "http://www.w3.org/2002/07/owl#deprecated";
pub(crate) const BOOLEAN: &str = "http://www.w3.org/2001/XMLSchema#boolean";
pub(crate) const STRING: &str = "http://www.w3.org/2001/XMLSchema#string";

/// The namespace that the bare names of a `.kb` file get in formats that need an IRI.
pub(crate) const KB: &str = "urn:subsumer:kb#";

/// The IRI of an OBO id such as `GO:0008150`.
pub(crate) fn obo_iri(space: &str, local: &str, iri: &mut String) {
    // The mapping sets a local id with `_` apart, so that the id can be told from the IRI.
    iri.extend([OBO, space, if local.contains('_') { "#_" } else { "_" }, local]);
}

/// The OBO id of an IRI, if it has one.
pub(crate) fn obo_id(iri: &str) -> Option<String> {
    let rest = iri.strip_prefix(OBO)?;
    let (space, local) = rest.split_once("#_").or_else(|| rest.rsplit_once('_'))?;
    let is_plain = |part: &str| !part.is_empty() && !part.contains(['/', '#', ':']);
    (is_plain(space) && is_plain(local)).then(|| format!("{space}:{local}"))
}

/// Whether an IRI lies in one of the namespaces that OWL keeps for itself.
pub(crate) fn is_reserved(iri: &str) -> bool {
    PREFIXES.iter().any(|(_, namespace)| iri.starts_with(namespace))
}

/// Whether `prefix:local` is an IRI as it stands, and no short form of one.
pub(crate) fn is_whole_iri(prefix: &str, local: &str) -> bool {
    local.starts_with("//") || matches!(prefix, "urn" | "mailto")
}

/// What follows the last `#` or `/` of an IRI, or failing those the last `:`.
pub(crate) fn local_part(iri: &str) -> &str {
    iri.rfind(['#', '/']).or_else(|| iri.rfind(':')).map_or(iri, |at| &iri[at + 1..])
}

/// Whether `text` starts with a scheme, as an absolute IRI does.
pub(crate) fn has_scheme(text: &str) -> bool {
    text.split_once(':').is_some_and(|(scheme, _)| {
        scheme.starts_with(|c: char| c.is_ascii_alphabetic())
            && scheme.chars().all(|c| c.is_ascii_alphanumeric() || "+-.".contains(c))
    })
}
