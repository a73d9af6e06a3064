//! N-Quads, which oxttl parses. All its graphs are read as one.

use oxttl::NQuadsParser;

use super::triples::{Scope, Sink, Statement};
use crate::base::Cause;
use crate::read::feed::{LineReader, Position};

/// Whether a text starts as N-Quads does, and names a graph before anything else is wrong with it.
pub(in crate::read) fn has_quads(text: &str) -> bool {
    let quads = NQuadsParser::new().lenient().for_slice(text).map_while(Result::ok);
    quads.take(10_000).any(|quad| !quad.graph_name.is_default_graph())
}

/// The error is a cause for [`Position::error`].
pub(super) fn parse(
    text: LineReader<'_, '_>,
    position: &Position,
    _base: &str,
    sink: Sink<'_>,
) -> Result<Scope, Cause> {
    for quad in NQuadsParser::new().lenient().for_reader(text) {
        let quad = quad.map_err(|error| match error {
            oxttl::TurtleParseError::Syntax(error) => error.message().to_owned(),
            other => other.to_string(),
        })?;
        position.settle();
        sink(Statement::of(&quad, position.line()));
    }
    Ok(Scope::default())
}
