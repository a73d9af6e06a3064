//! Triples about one subject, with the blank nodes nested inside them.

use crate::base::grow_stack;
use crate::syntax::{Literal, Name};

/// An IRI, or in a [`Name`] also an anonymous individual.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Resource<'a> {
    Name(Name),
    /// One with a standard prefix, such as `owl:Class`.
    Word(&'static str),
    Iri(&'a str),
}

#[derive(Clone, PartialEq)]
pub(super) enum Object<'a> {
    Resource(Resource<'a>),
    /// A blank node that is described elsewhere.
    Labelled(String),
    Literal(&'a Literal),
    Count(u32),
    True,
    Node(Properties<'a>),
    List(Vec<Object<'a>>),
}

#[derive(Clone, Default, PartialEq)]
pub(super) struct Properties<'a>(pub Vec<(Resource<'a>, Object<'a>)>);

pub(super) struct Description<'a> {
    /// A resource or a label. `None` for a blank node that nothing refers to.
    pub subject: Option<Object<'a>>,
    pub properties: Properties<'a>,
}

pub(super) const TYPE: Resource<'_> = Resource::Word("rdf:type");

impl Object<'_> {
    pub fn word(word: &'static str) -> Self {
        Self::Resource(Resource::Word(word))
    }

    pub fn name(name: Name) -> Self {
        Self::Resource(Resource::Name(name))
    }

    /// The same list as a node, which can have a label and can hold literals in RDF/XML.
    pub fn into_cell(self) -> Self {
        match self {
            Self::List(items) if items.is_empty() => Self::word("rdf:nil"),
            Self::List(mut items) => {
                let first = items.remove(0);
                Self::Node(Properties::of([("rdf:first", first), ("rdf:rest", Self::List(items))]))
            }
            other => other,
        }
    }
}

impl<'a> Properties<'a> {
    pub fn of(pairs: impl IntoIterator<Item = (&'static str, Object<'a>)>) -> Self {
        Self(pairs.into_iter().map(|(word, object)| (Resource::Word(word), object)).collect())
    }

    /// The same, after a type.
    pub fn typed(
        kind: &'static str,
        pairs: impl IntoIterator<Item = (&'static str, Object<'a>)>,
    ) -> Self {
        Self::of([("rdf:type", Object::word(kind))].into_iter().chain(pairs))
    }
}

impl Drop for Properties<'_> {
    /// Expressions nest too deep for the usual stack.
    fn drop(&mut self) {
        let inner = std::mem::take(&mut self.0);
        grow_stack(|| drop(inner));
    }
}
