//! Collects the triples of a document, on all threads.

use super::graph::Graph;
use super::triples::{Buffer, Scope, Sink};
use super::{quads, turtle, xml};
use crate::base::{Cause, Input, Result};
use crate::read::feed::{Blocks, LineReader, Position};
use crate::read::pieces::Rest;
use crate::read::wrapper::Wrapper;
use crate::syntax::{Format, Ontology};

type Parse = fn(LineReader<'_, '_>, &Position, &str, Sink<'_>) -> Result<Scope, Cause>;

/// Adds a document's triples to `graph`, and its declarations and labels to `ontology`. `base` is
/// the IRI of its file.
pub(in crate::read) fn read(
    input: &mut Input,
    format: Format,
    base: &str,
    graph: &mut Graph,
    ontology: &mut Ontology,
) -> Result<()> {
    let file = input.name.clone();
    let is_xml = format == Format::RdfXml;
    let parse: Parse = match format {
        Format::RdfXml => xml::parse,
        Format::NQuads => quads::parse,
        _ => turtle::parse,
    };
    let mut blocks = if is_xml { Blocks::of_xml(input) } else { Blocks::of_text(input) };
    let mut rest = Rest::default();
    blocks.read(&mut rest.text)?;
    let wrapper = if is_xml {
        Wrapper::of_xml(&rest.text, "RDF")
    } else {
        Some(Wrapper::of_turtle(&rest.text))
    };
    if let Some(wrapper) = wrapper {
        let parse_piece = |piece: Rest| {
            let position = Position::default();
            let mut buffer = Buffer::default();
            let text = LineReader::new(piece, None, &position);
            let scope = parse(text, &position, base, &mut |triple| buffer.push(triple)).ok()?;
            Some((buffer, scope))
        };
        wrapper.take_pieces(&mut rest, &mut blocks, parse_piece, |buffer: Buffer, lines| {
            buffer.drain(lines, &mut |triple| graph.add(triple, ontology));
            graph.end_piece();
        })?;
    }
    let position = Position::default();
    let text = LineReader::new(rest, Some(&mut blocks), &position);
    let scope = parse(text, &position, base, &mut |triple| graph.add(triple, ontology))
        .map_err(|cause| position.error(&file, cause))?;
    for (prefix, iri) in &scope.prefixes {
        ontology.add_prefix(prefix, iri);
    }
    ontology.prefixes.sort();
    Ok(())
}
