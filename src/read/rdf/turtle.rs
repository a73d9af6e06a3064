//! Turtle, N-Triples and TriG, which oxttl parses. All the graphs of TriG are read as one.

use std::io::BufRead;

use oxttl::TriGParser;

use super::triples::{Scope, Sink, Statement, Term};
use crate::base::{Cause, shortened};
use crate::read::feed::{LineReader, Position};
use crate::syntax::vocabulary::{PREFIXES, SKOS};

/// Besides OWL's own prefixes, the OWL API knows these without a declaration.
const WELL_KNOWN: [(&str, &str); 4] = [
    ("skos", SKOS),
    ("dc", "http://purl.org/dc/elements/1.1/"),
    ("dcterms", "http://purl.org/dc/terms/"),
    ("foaf", "http://xmlns.com/foaf/0.1/"),
];

/// The parser reads an unfinished token again each time that it gets more text. So once it holds
/// this much without a result, it gets as much again at a time.
const LONG_TOKEN_BYTES: usize = 64 << 10;

/// The error is a cause for [`Position::error`].
pub(super) fn parse(
    mut text: LineReader<'_, '_>,
    position: &Position,
    base: &str,
    sink: Sink<'_>,
) -> Result<Scope, Cause> {
    let mut parser = TriGParser::new().lenient();
    for (prefix, iri) in PREFIXES.into_iter().chain(WELL_KNOWN) {
        parser = parser.with_prefix(prefix, iri).map_err(|error| error.to_string())?;
    }
    let mut parser = parser.with_base_iri(base).map_err(|error| error.to_string())?.low_level();
    let mut last_attempt = 0;
    while !parser.is_end() {
        let line = text.fill_buf().map_err(|error| error.to_string())?;
        let length = line.len();
        if length == 0 {
            parser.end();
        } else {
            parser.extend_from_slice(line);
            text.consume(length);
        }
        let pending = position.pending();
        if length > 0 && last_attempt > LONG_TOKEN_BYTES && pending < 2 * last_attempt {
            continue;
        }
        while let Some(triple) = parser.parse_next() {
            let triple = triple.map_err(|error| error.message().to_owned())?;
            let statement = Statement::of(&triple, position.line());
            for term in [statement.subject, Term::Iri(statement.predicate), statement.object] {
                if let Term::Iri(iri) | Term::Literal([_, iri, _]) = term {
                    check_closed(iri)?;
                }
            }
            position.settle();
            sink(statement);
        }
        last_attempt = position.pending();
    }
    let declared = parser.prefixes().filter(|binding| !WELL_KNOWN.contains(binding));
    let mut prefixes: Vec<_> = declared.map(|(prefix, iri)| (prefix.into(), iri.into())).collect();
    prefixes.sort();
    parser.prefixes().try_for_each(|(_, iri)| check_closed(iri))?;
    Ok(Scope { prefixes, base: parser.base_iri().unwrap_or(base).to_owned() })
}

/// The parser allows spaces and the like in an IRI, as real files need. So one that lacks its `>`
/// runs on to the end of the next one.
fn check_closed(iri: &str) -> Result<(), Cause> {
    match memchr::memchr2(b'<', b'\n', iri.as_bytes()) {
        Some(at) => {
            Err(format!("the IRI `<{}` lacks its closing `>`", shortened(iri[..at].trim_end()))
                .into())
        }
        None => Ok(()),
    }
}
