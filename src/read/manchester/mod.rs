//! Manchester syntax and DL notation: concepts, the lines of `.kb` files, and whole documents.

mod annotation;
mod concept;
mod document;
mod line;
mod names;
mod outline;
mod rule;
mod text;

pub(super) use names::Scope;
pub(super) use outline::Outline;

use crate::syntax::Ontology;

/// Parses without a separate lexer, since what ends a name depends on where it stands.
pub(super) struct Parser<'a> {
    text: &'a str,
    at: usize,
    file: &'a str,
    first_line: usize,
    ontology: &'a mut Ontology,
    scope: &'a mut Scope,
    depth: usize,
    /// Whether the filler of a data property is being read, where names are datatypes.
    is_data: bool,
    /// A position in the text, and its line.
    counted: (usize, usize),
}

impl<'a> Parser<'a> {
    pub fn new(
        text: &'a str,
        file: &'a str,
        first_line: usize,
        ontology: &'a mut Ontology,
        scope: &'a mut Scope,
    ) -> Self {
        Self {
            text,
            at: 0,
            file,
            first_line,
            ontology,
            scope,
            depth: 0,
            is_data: false,
            counted: (0, first_line),
        }
    }
}
