//! Reads a SPARQL query.

use std::path::Path;
use std::sync::Arc;

use spargebra::algebra::GraphPattern;
use spargebra::{Query, SparqlParser};

use super::size::check_size;
use super::walk::{pattern_mut, visit_patterns};
use crate::base::{Error, ErrorKind, Input, Result, shortened};
use crate::read::file_iri;
use crate::syntax::vocabulary::PREFIXES;

/// The crates that parse and evaluate a query recurse on its algebra.
const STACK: usize = 256 << 20;

/// A SPARQL 1.1 query. The prefixes `rdf:`, `rdfs:`, `owl:` and `xsd:` need no declaration.
///
/// ```
/// use subsumer::Sparql;
///
/// assert!(!Sparql::parse("a.rq", "SELECT ?x { ?x a owl:Class }")?.gives_triples());
/// let error = Sparql::parse("b.rq", "SELECT ?x {\n?x a }").unwrap_err();
/// assert_eq!(error.location().unwrap().line, Some(2));
/// # Ok::<(), subsumer::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct Sparql {
    pub(super) name: String,
    pub(super) query: Arc<Query>,
}

/// Runs work that recurses on a query.
pub(super) fn on_large_stack<T>(work: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(STACK / 2, STACK, work)
}

impl Sparql {
    /// Reads the query in a file.
    pub fn read(path: impl AsRef<Path>) -> Result<Self> {
        let mut input = Input::open(path.as_ref())?;
        let text = input.read_all()?;
        Self::with_base(&input.name, &text, &file_iri(Some(path.as_ref())))
    }

    /// Reads a query from memory. `name` stands for it in messages.
    pub fn parse(name: &str, text: &str) -> Result<Self> {
        Self::with_base(name, text, &file_iri(None))
    }

    /// Whether it is a CONSTRUCT or a DESCRIBE.
    pub fn gives_triples(&self) -> bool {
        matches!(*self.query, Query::Construct { .. } | Query::Describe { .. })
    }

    fn with_base(name: &str, text: &str, base: &str) -> Result<Self> {
        check_size(name, text)?;
        let mut parser = SparqlParser::new().with_base_iri(base).unwrap_or_default();
        for (prefix, iri) in PREFIXES {
            parser = parser.with_prefix(prefix, iri).expect("the namespace is an IRI");
        }
        let refuse = |word: &str, cause: &str| {
            let start = text.to_ascii_uppercase().find(word).unwrap_or(0);
            Error::unsupported(cause).at(name, 1, text, start..start + word.len())
        };
        on_large_stack(|| {
            let mut query = match parser.clone().parse_query(text) {
                Ok(query) => query,
                Err(_) if parser.parse_update(text).is_ok_and(|it| !it.operations.is_empty()) => {
                    return Err(Error::unsupported(
                        "this is a SPARQL update, and only queries are run",
                    )
                    .in_file(name));
                }
                Err(error) => return Err(syntax_error(name, text, &error.to_string())),
            };
            let mut refusal = query
                .dataset()
                .map(|_| refuse("FROM", "FROM is not supported: a query reads the inputs"));
            visit_patterns(pattern_mut(&mut query), &mut |pattern, _| match pattern {
                GraphPattern::Service { .. } => {
                    refusal = Some(refuse(
                        "SERVICE",
                        "SERVICE is refused: Subsumer never uses the network",
                    ));
                }
                GraphPattern::Graph { .. } => {
                    refusal = Some(refuse(
                        "GRAPH",
                        "GRAPH is not supported: all the graphs of the inputs are read as one",
                    ));
                }
                _ => {}
            });
            refusal.map_or(Ok(Self { name: name.to_owned(), query: Arc::new(query) }), Err)
        })
    }
}

/// spargebra says where the error is only in its message, as `error at LINE:COLUMN: expected …`.
fn syntax_error(name: &str, text: &str, message: &str) -> Error {
    let place = || {
        let (place, expected) = message.strip_prefix("error at ")?.split_once(": expected ")?;
        let (line, column) = place.split_once(':')?;
        let start: usize =
            text.split_inclusive('\n').take(line.parse::<usize>().ok()? - 1).map(str::len).sum();
        let offset = text[start..].char_indices().nth(column.parse::<usize>().ok()? - 1);
        Some((offset.map_or(text.len(), |it| start + it.0), expected))
    };
    let Some((at, expected)) = place() else {
        return Error::new(message).in_file(name).of_kind(ErrorKind::Syntax);
    };
    // Among the tokens that were expected stand the sentences of the checks that failed.
    let is_sentence = |part: &&str| part.starts_with(char::is_alphabetic) && part.contains(' ');
    let cause = match expected.trim_start_matches("one of ").split(", ").find(is_sentence) {
        Some("Prefix not found") => "a prefix is not declared".to_owned(),
        Some(sentence) => sentence.to_owned(),
        None if text[at..].trim().is_empty() => {
            "this is not SPARQL: something is missing at or just before the end".to_owned()
        }
        None => format!("this is not SPARQL here; expected {}", shortened(expected)),
    };
    Error::new(cause).at(name, 1, text, at..at + 1).of_kind(ErrorKind::Syntax)
}
