//! RDF/XML, Turtle and N-Triples: oxrdfio gives the triples, and we map them to axioms.

mod axioms;
mod expressions;
mod graph;

use std::path::Path;

use oxrdfio::{RdfFormat, RdfParser};

use super::Header;
use super::feed::{Feed, Watch};
use crate::base::{Input, Result};
use crate::syntax::{Format, Ontology};
pub(super) use graph::Graph;

/// Collects a document's triples and applies its declarations and labels.
pub(super) fn read(
    input: &mut Input,
    format: Format,
    path: Option<&Path>,
    ontology: &mut Ontology,
) -> Result<(Header, Graph)> {
    let (file, watch, is_xml) = (input.name.clone(), Watch::default(), format == Format::RdfXml);
    let parser = || {
        RdfParser::from_format(if is_xml { RdfFormat::RdfXml } else { RdfFormat::Turtle }).lenient()
    };
    let parser = parser().with_base_iri(base_iri(path)).unwrap_or_else(|_| parser());
    let mut quads = parser.for_reader(Feed::new(input, &watch, is_xml));
    let (mut graph, mut header, mut has_prefixes) = (Graph::default(), Header::default(), false);
    loop {
        let quad = quads.next().transpose().map_err(|error| {
            let cause = error.to_string();
            // The parser's own position would repeat ours.
            watch.error(
                &file,
                cause
                    .strip_prefix("Parser error")
                    .and_then(|it| it.split_once(": "))
                    .map_or(&cause, |it| it.1),
            )
        })?;
        // The prefixes of XML go out of scope at its end; those of Turtle may come anywhere.
        if quad.is_none() || !std::mem::replace(&mut has_prefixes, true) {
            quads.prefixes().for_each(|(prefix, iri)| ontology.add_prefix(prefix, iri));
            ontology.prefixes.sort();
        }
        let Some(quad) = quad else { break };
        graph.add(&quad, watch.line(), ontology, &mut header);
    }
    if is_xml && !watch.has_closed_root() {
        return Err(watch.error(&file, "the root element is not closed"));
    }
    Ok((header, graph))
}

/// What relative IRIs are resolved against if the document sets no base.
fn base_iri(path: Option<&Path>) -> String {
    const ESCAPED: percent_encoding::AsciiSet =
        percent_encoding::NON_ALPHANUMERIC.remove(b'/').remove(b'.').remove(b'-').remove(b'_');
    let path = path.and_then(|path| std::path::absolute(path).ok()).unwrap_or_default();
    let path = path.to_string_lossy().replace('\\', "/");
    format!(
        "file:///{}",
        percent_encoding::utf8_percent_encode(path.trim_start_matches('/'), &ESCAPED)
    )
}
