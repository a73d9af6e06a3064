//! Manchester syntax and DL notation: concepts, the lines of `.kb` files, and whole documents.

mod concept;
mod document;
mod line;
mod names;
mod text;

pub(super) use document::read;
pub(super) use names::Scope;

use rustc_hash::FxHashSet;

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
    /// Names of built-in datatypes that the document declares as classes.
    false_datatypes: FxHashSet<&'a str>,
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
            false_datatypes: FxHashSet::default(),
        }
    }
}
