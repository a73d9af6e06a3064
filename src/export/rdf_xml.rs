//! RDF/XML, with typed elements and nested blank nodes.

use std::borrow::Cow;
use std::io;

use indexmap::IndexMap;
use rustc_hash::FxHashMap;

use super::description::{Description, Object, Properties, Resource, TYPE};
use super::names::Names;
use super::xml::{push_attribute, push_escaped, push_line, split};
use crate::base::{grow_stack, shortened};
use crate::syntax::Name;
use crate::syntax::absolute;
use crate::syntax::vocabulary::{BOOLEAN, XSD};

pub(super) struct RdfXml<'a> {
    names: &'a Names<'a>,
    /// The document's prefixes, and further ones for the namespaces of its properties.
    prefixes: IndexMap<String, String>,
    /// The element for each property.
    elements: FxHashMap<Name, String>,
}

impl<'a> RdfXml<'a> {
    /// `properties` must have each name that stands as a predicate.
    pub fn new(names: &'a Names<'a>, mut properties: Vec<Name>) -> io::Result<Self> {
        properties.sort_unstable_by_key(|&name| &names.terms[name]);
        let mut prefixes = names.prefixes.clone();
        let mut by_namespace: FxHashMap<String, String> = FxHashMap::default();
        // The empty prefix sorts first, and only serves where no other does.
        for (prefix, iri) in &prefixes {
            by_namespace.insert(iri.clone(), prefix.clone());
        }
        let mut numbers = 1..;
        let mut elements = FxHashMap::default();
        for name in properties {
            let iri = &names.of(name).full;
            let (namespace, local) = split(iri).ok_or_else(|| {
                let iri = shortened(iri);
                io::Error::other(format!("RDF/XML cannot hold the property <{iri}>, which does not end in an XML name; Turtle can"))
            })?;
            let prefix = by_namespace.entry(namespace.to_owned()).or_insert_with(|| {
                let mut unused = numbers.by_ref().map(|number| format!("ns{number}"));
                let prefix = unused.find(|it| !prefixes.contains_key(it)).unwrap_or_default();
                prefixes.insert(prefix.clone(), namespace.to_owned());
                prefix
            });
            elements.insert(name, [prefix, ":", local].concat().trim_start_matches(':').to_owned());
        }
        Ok(Self { names, prefixes, elements })
    }

    pub fn start(&self) -> String {
        let mut text = String::from("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<rdf:RDF");
        for (prefix, iri) in self.prefixes.iter().filter(|(prefix, _)| *prefix != "xml") {
            text.push_str("\n   ");
            push_attribute(["xmlns:", prefix].concat().trim_end_matches(':'), iri, &mut text);
        }
        text + ">\n"
    }

    pub fn description(&self, description: &Description<'_>, text: &mut String) {
        self.node(description.subject.as_ref(), &description.properties, 1, text);
        text.push('\n');
    }

    /// Appends the attribute that names a resource or a labelled node.
    fn reference(&self, attribute: &str, object: &Object<'_>, text: &mut String) {
        let (attribute, value): (_, Cow<'_, str>) = match *object {
            Object::Labelled(ref label) => ("rdf:nodeID", label.into()),
            Object::Resource(Resource::Name(name)) => {
                let spelled = self.names.of(name);
                (
                    if spelled.is_anonymous { "rdf:nodeID" } else { attribute },
                    (&spelled.full).into(),
                )
            }
            Object::Resource(Resource::Iri(iri)) => (attribute, absolute(iri).into()),
            Object::Resource(Resource::Word(word)) => {
                let (prefix, local) = word.split_once(':').unwrap_or_default();
                (attribute, [&self.prefixes[prefix], local].concat().into())
            }
            _ => return,
        };
        push_attribute(attribute, &value, text);
    }

    fn node(
        &self,
        subject: Option<&Object<'_>>,
        properties: &Properties<'_>,
        depth: usize,
        text: &mut String,
    ) {
        let (element, rest) = match &properties.0[..] {
            [(TYPE, Object::Resource(Resource::Word(kind))), rest @ ..] => (*kind, rest),
            all => ("rdf:Description", all),
        };
        push_line(depth, text);
        text.extend(["<", element]);
        if let Some(subject) = subject {
            self.reference("rdf:about", subject, text);
        }
        if rest.is_empty() {
            return text.push_str("/>");
        }
        text.push('>');
        for (predicate, object) in rest {
            let element = match predicate {
                Resource::Name(name) => &self.elements[name],
                Resource::Word(word) | Resource::Iri(word) => *word,
            };
            grow_stack(|| self.property(element, object, depth + 1, text));
        }
        push_line(depth, text);
        text.extend(["</", element, ">"]);
    }

    fn property(&self, element: &str, object: &Object<'_>, depth: usize, text: &mut String) {
        push_line(depth, text);
        text.extend(["<", element]);
        match object {
            Object::Resource(_) | Object::Labelled(_) => {
                self.reference("rdf:resource", object, text);
                return text.push_str("/>");
            }
            Object::List(items) if items.is_empty() => {
                self.reference("rdf:resource", &Object::word("rdf:nil"), text);
                return text.push_str("/>");
            }
            Object::Literal(literal) => {
                if !literal.language.is_empty() {
                    push_attribute("xml:lang", &literal.language, text);
                } else if !literal.is_plain() {
                    push_attribute("rdf:datatype", &absolute(&literal.datatype), text);
                }
                text.push('>');
                push_escaped(&literal.text, text);
            }
            Object::Count(count) => {
                *text += &format!(" rdf:datatype=\"{XSD}nonNegativeInteger\">{count}")
            }
            Object::True => *text += &format!(" rdf:datatype=\"{BOOLEAN}\">true"),
            Object::Node(properties) => {
                text.push('>');
                self.node(None, properties, depth + 1, text);
                push_line(depth, text);
            }
            Object::List(items) => {
                self.list(items, depth + 1, text);
                push_line(depth, text);
            }
        }
        text.extend(["</", element, ">"]);
    }

    /// A collection cannot have literals, so a list with one is written cell by cell.
    fn list(&self, items: &[Object<'_>], depth: usize, text: &mut String) {
        if items.iter().any(|item| matches!(item, Object::Literal(_))) {
            let cells = items.iter().rfold(Object::word("rdf:nil"), |rest, item| {
                Object::Node(Properties::of([("rdf:first", item.clone()), ("rdf:rest", rest)]))
            });
            text.push('>');
            if let Object::Node(properties) = &cells {
                self.node(None, properties, depth, text);
            }
            return;
        }
        text.push_str(" rdf:parseType=\"Collection\">");
        for item in items {
            match item {
                Object::Node(properties) => self.node(None, properties, depth, text),
                _ => self.node(Some(item), &Properties::default(), depth, text),
            }
        }
    }
}
