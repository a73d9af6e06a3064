//! RDF/XML, Turtle and N-Triples: oxrdfio gives the triples, and we map them to axioms.

mod axioms;
mod expressions;
mod graph;
mod words;

use std::collections::BTreeMap;
use std::path::Path;

use oxrdf::Quad;
use oxrdfio::{RdfFormat, RdfParseError, RdfParser};

use super::Header;
use super::feed::{Blocks, Feed, Watch};
use super::pieces::Rest;
use super::wrapper::Wrapper;
use crate::base::{Input, Result};
use crate::syntax::{Format, Ontology};
pub(super) use graph::Graph;

/// What a parser finds.
enum Found {
    /// A triple and its line.
    Triple(Quad, usize),
    Prefixes(BTreeMap<String, String>),
}

/// The prefixes and the base.
type Scope = (BTreeMap<String, String>, Option<String>);

/// Collects a document's triples and applies its declarations and labels.
pub(super) fn read(
    input: &mut Input,
    format: Format,
    path: Option<&Path>,
    ontology: &mut Ontology,
) -> Result<(Header, Graph)> {
    let (file, is_xml) = (input.name.clone(), format == Format::RdfXml);
    let parser = RdfParser::from_format(if is_xml { RdfFormat::RdfXml } else { RdfFormat::Turtle })
        .lenient();
    let parser = parser.clone().with_base_iri(base_iri(path)).unwrap_or(parser);
    let (mut graph, mut header, mut has_prefixes) = (Graph::default(), Header::default(), false);
    let mut take = |found, lines: usize| match found {
        Found::Triple(quad, line) => graph.add(&quad, lines + line, ontology, &mut header),
        // Further on in XML, the prefixes in scope would depend on where the pieces are cut.
        Found::Prefixes(_) if std::mem::replace(&mut has_prefixes, true) && is_xml => {}
        Found::Prefixes(prefixes) => {
            prefixes.iter().for_each(|(prefix, iri)| ontology.add_prefix(prefix, iri));
            ontology.prefixes.sort();
        }
    };
    let (mut blocks, mut rest) = (Blocks::new(input, is_xml), Rest::default());
    blocks.read(&mut rest.text)?;
    let wrapper = if is_xml {
        Wrapper::of_xml(&rest.text, "RDF")
    } else {
        Some(Wrapper::of_turtle(&rest.text))
    };
    if let Some(wrapper) = wrapper {
        let parse_piece = |document: Rest| {
            let (watch, mut found) = (Watch::default(), Vec::new());
            let feed = Feed::starting_with(document, None, &watch);
            let scope = parse(parser.clone(), feed, &watch, |it| found.push(it)).ok()?;
            Some((found, scope))
        };
        let merge = |found: Vec<_>, lines| found.into_iter().for_each(|it| take(it, lines));
        wrapper.take_pieces(&mut rest, &mut blocks, parse_piece, merge)?;
    }
    let watch = Watch::default();
    let feed = Feed::starting_with(rest, Some(&mut blocks), &watch);
    parse(parser, feed, &watch, |it| take(it, 0)).map_err(|error| {
        // The parser's own position would repeat ours.
        let cause = error.to_string();
        let bare = cause.strip_prefix("Parser error").and_then(|it| it.split_once(": "));
        watch.error(&file, bare.map_or(&cause, |it| it.1))
    })?;
    if is_xml && !blocks.has_closed_root() {
        return Err(watch.error(&file, "the root element is not closed"));
    }
    Ok((header, graph))
}

/// Returns what is in scope at the end.
fn parse(
    parser: RdfParser,
    feed: Feed<'_, '_>,
    watch: &Watch,
    mut take: impl FnMut(Found),
) -> Result<Scope, RdfParseError> {
    let (mut quads, mut is_first) = (parser.for_reader(feed), true);
    loop {
        let quad = quads.next().transpose()?;
        let prefixes = || quads.prefixes().map(|(a, b)| (a.into(), b.into())).collect();
        // The prefixes of XML go out of scope at its end; those of Turtle may come anywhere.
        if std::mem::take(&mut is_first) || quad.is_none() {
            take(Found::Prefixes(prefixes()));
        }
        let Some(quad) = quad else { return Ok((prefixes(), quads.base_iri().map(str::to_owned))) };
        take(Found::Triple(quad, watch.line()));
    }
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
