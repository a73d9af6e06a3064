//! Triples as RDF/XML, with one `rdf:Description` for each run of triples about a subject.

use std::collections::BTreeMap;
use std::io::{self, Write};

use oxrdf::{NamedOrBlankNode, Term, Triple};

use crate::base::{escape_controls, shortened};
use crate::syntax::vocabulary::{OBO, OWL, RDF, RDFS, STRING, XSD};
use crate::syntax::{is_name_char, starts_name};

/// Nothing is written if XML cannot hold one of the triples.
pub(super) fn write(triples: &[Triple], out: &mut dyn Write) -> io::Result<()> {
    let mut prefixes: BTreeMap<&str, String> = BTreeMap::new();
    for (namespace, prefix) in
        [(OWL, "owl"), (RDF, "rdf"), (RDFS, "rdfs"), (XSD, "xsd"), (OBO, "obo")]
    {
        prefixes.insert(namespace, prefix.to_owned());
    }
    for triple in triples {
        let (namespace, _) = split(triple.predicate.as_str())?;
        let next = prefixes.len();
        prefixes.entry(namespace).or_insert_with(|| format!("ns{next}"));
        if let Term::Literal(literal) = &triple.object
            && literal.value().contains(is_barred)
        {
            return Err(unwritable("the control characters of the literal", literal.value()));
        }
    }
    write!(out, "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<rdf:RDF")?;
    for (namespace, prefix) in &prefixes {
        write!(out, "\n    xmlns:{prefix}=\"{}\"", escaped(namespace))?;
    }
    writeln!(out, ">")?;
    for run in triples.chunk_by(|one, next| one.subject == next.subject) {
        let (attribute, value) = match &run[0].subject {
            NamedOrBlankNode::NamedNode(node) => ("about", node.as_str()),
            NamedOrBlankNode::BlankNode(node) => ("nodeID", node.as_str()),
        };
        writeln!(out, "  <rdf:Description rdf:{attribute}=\"{}\">", escaped(value))?;
        for triple in run {
            let (namespace, local) = split(triple.predicate.as_str())?;
            write_property(&format!("{}:{local}", prefixes[namespace]), &triple.object, out)?;
        }
        writeln!(out, "  </rdf:Description>")?;
    }
    writeln!(out, "</rdf:RDF>")
}

fn write_property(tag: &str, object: &Term, out: &mut dyn Write) -> io::Result<()> {
    let literal = match object {
        Term::NamedNode(node) => {
            return writeln!(out, "    <{tag} rdf:resource=\"{}\"/>", escaped(node.as_str()));
        }
        Term::BlankNode(node) => {
            return writeln!(out, "    <{tag} rdf:nodeID=\"{}\"/>", node.as_str());
        }
        Term::Literal(literal) => literal,
    };
    let attribute = match (literal.language(), literal.datatype().as_str()) {
        (Some(language), _) => format!(" xml:lang=\"{}\"", escaped(language)),
        (None, STRING) => String::new(),
        (None, datatype) => format!(" rdf:datatype=\"{}\"", escaped(datatype)),
    };
    writeln!(out, "    <{tag}{attribute}>{}</{tag}>", escaped(literal.value()))
}

/// A predicate as a namespace and the longest XML name that it ends in.
fn split(iri: &str) -> io::Result<(&str, &str)> {
    let run = iri.trim_end_matches(|c| is_name_char(c) && c != ':').len();
    match iri[run..].find(starts_name) {
        Some(offset) => Ok(iri.split_at(run + offset)),
        None => Err(unwritable("a property whose IRI does not end in an XML name, as in", iri)),
    }
}

/// Whether XML 1.0 has no way to write a character.
pub(super) fn is_barred(c: char) -> bool {
    (c < ' ' && !matches!(c, '\t' | '\n' | '\r')) || matches!(c, '\u{fffe}' | '\u{ffff}')
}

fn unwritable(what: &str, text: &str) -> io::Error {
    let text = shortened(&escape_controls(text));
    io::Error::other(format!(
        "RDF/XML cannot hold {what} `{text}`; Turtle and functional syntax can"
    ))
}

fn escaped(text: &str) -> String {
    let mut escaped = String::with_capacity(text.len());
    for c in text.chars() {
        match c {
            '&' => escaped.push_str("&amp;"),
            '<' => escaped.push_str("&lt;"),
            '>' => escaped.push_str("&gt;"),
            '"' => escaped.push_str("&quot;"),
            _ if c.is_control() && c != '\n' => escaped.push_str(&format!("&#{};", c as u32)),
            _ => escaped.push(c),
        }
    }
    escaped
}
