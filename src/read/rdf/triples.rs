//! Triples as the parsers hand them over: borrowed, so that most are dropped without a copy.

use std::ops::Range;

use oxrdf::{NamedOrBlankNode, Quad};

#[derive(Debug, Clone, Copy)]
pub(super) enum Term<Text> {
    Iri(Text),
    /// A blank node with a label, which means it in the whole document.
    Labelled(Text),
    /// A blank node without a label, numbered by the run of the parser that made it.
    Fresh(u32),
    /// A text, its datatype and its language. Either of the last two may be empty.
    Literal([Text; 3]),
}

impl<Text> Term<Text> {
    fn map<Other>(self, mut change: impl FnMut(Text) -> Other) -> Term<Other> {
        match self {
            Self::Iri(iri) => Term::Iri(change(iri)),
            Self::Labelled(label) => Term::Labelled(change(label)),
            Self::Fresh(number) => Term::Fresh(number),
            Self::Literal(parts) => Term::Literal(parts.map(change)),
        }
    }

    pub fn is_blank(&self) -> bool {
        matches!(self, Self::Labelled(_) | Self::Fresh(_))
    }
}

impl Term<String> {
    pub fn borrowed(&self) -> Term<&str> {
        match self {
            Self::Iri(iri) => Term::Iri(iri),
            Self::Labelled(label) => Term::Labelled(label),
            Self::Fresh(number) => Term::Fresh(*number),
            Self::Literal(parts) => Term::Literal(parts.each_ref().map(String::as_str)),
        }
    }
}

#[derive(Debug, Clone, Copy)]
pub(super) struct Statement<Text> {
    pub subject: Term<Text>,
    pub predicate: Text,
    pub object: Term<Text>,
    pub line: usize,
}

impl<Text> Statement<Text> {
    fn map<Other>(self, mut change: impl FnMut(Text) -> Other) -> Statement<Other> {
        Statement {
            subject: self.subject.map(&mut change),
            predicate: change(self.predicate),
            object: self.object.map(&mut change),
            line: self.line,
        }
    }
}

/// What a parser calls with each triple.
pub(super) type Sink<'a> = &'a mut dyn FnMut(Statement<&str>);

/// What is in force at the end of a text.
#[derive(Debug, Default, PartialEq)]
pub(super) struct Scope {
    /// Each prefix and its namespace, sorted.
    pub prefixes: Vec<(String, String)>,
    pub base: String,
}

/// The triples of one piece of a document, which wait for those before them to be taken in.
#[derive(Default)]
pub(super) struct Buffer {
    texts: String,
    statements: Vec<Statement<Range<u32>>>,
}

impl Buffer {
    pub fn push(&mut self, statement: Statement<&str>) {
        let stored = statement.map(|text| {
            let start = self.texts.len() as u32;
            self.texts.push_str(text);
            start..self.texts.len() as u32
        });
        self.statements.push(stored);
    }

    /// Hands on each triple, with `lines` added to its line.
    pub fn drain(self, lines: usize, sink: Sink<'_>) {
        for stored in self.statements {
            let statement = stored.map(|span| &self.texts[span.start as usize..span.end as usize]);
            sink(Statement { line: lines + statement.line, ..statement });
        }
    }
}

impl<'a> Statement<&'a str> {
    /// That of a quad from another crate's parser, whatever its graph is.
    pub fn of(triple: &'a Quad, line: usize) -> Self {
        let subject = match &triple.subject {
            NamedOrBlankNode::NamedNode(node) => Term::Iri(node.as_str()),
            NamedOrBlankNode::BlankNode(node) => Term::Labelled(node.as_str()),
        };
        let object = match &triple.object {
            oxrdf::Term::NamedNode(node) => Term::Iri(node.as_str()),
            oxrdf::Term::BlankNode(node) => Term::Labelled(node.as_str()),
            oxrdf::Term::Literal(literal) => {
                let language = literal.language().unwrap_or_default();
                Term::Literal([literal.value(), literal.datatype().as_str(), language])
            }
        };
        Statement { subject, predicate: triple.predicate.as_str(), object, line }
    }
}
