//! Turtle, with blank nodes and lists nested.

use super::description::{Description, Object, Properties, Resource, TYPE};
use super::names::Names;
use super::xml::push_line;
use crate::base::grow_stack;
use crate::syntax::Literal;

pub(super) struct Turtle<'a>(pub &'a Names<'a>);

impl Turtle<'_> {
    pub fn start(&self) -> String {
        self.0
            .prefixes
            .iter()
            .map(|(prefix, iri)| format!("@prefix {prefix}: <{iri}> .\n"))
            .collect()
    }

    pub fn description(&self, description: &Description<'_>, text: &mut String) {
        text.push('\n');
        match &description.subject {
            Some(subject) => self.object(subject, 0, text),
            None => text.push_str("[]"),
        }
        text.push(' ');
        self.properties(&description.properties, 1, text);
        text.push_str(" .\n");
    }

    fn properties(&self, properties: &Properties<'_>, depth: usize, text: &mut String) {
        for (index, (predicate, object)) in properties.0.iter().enumerate() {
            if index > 0 {
                text.push_str(" ;");
                push_line(depth, text);
            }
            if *predicate == TYPE {
                text.push('a')
            } else {
                self.resource(*predicate, text)
            }
            text.push(' ');
            self.object(object, depth, text);
        }
    }

    fn resource(&self, resource: Resource<'_>, text: &mut String) {
        match resource {
            Resource::Name(name) => self.0.of(name).push_to(text),
            Resource::Word(word) => text.push_str(word),
            Resource::Iri(iri) => self.0.spell(iri).push_to(text),
        }
    }

    fn object(&self, object: &Object<'_>, depth: usize, text: &mut String) {
        match object {
            Object::Resource(resource) => self.resource(*resource, text),
            Object::Labelled(label) => text.extend(["_:", label]),
            Object::Literal(literal) => self.literal(literal, text),
            Object::Count(count) => *text += &format!("\"{count}\"^^xsd:nonNegativeInteger"),
            Object::True => text.push_str("\"true\"^^xsd:boolean"),
            Object::Node(properties) => {
                text.push('[');
                push_line(depth + 1, text);
                grow_stack(|| self.properties(properties, depth + 1, text));
                push_line(depth, text);
                text.push(']');
            }
            Object::List(items) => {
                text.push('(');
                for item in items {
                    push_line(depth + 1, text);
                    self.object(item, depth + 1, text);
                }
                push_line(depth, text);
                text.push(')');
            }
        }
    }

    fn literal(&self, literal: &Literal, text: &mut String) {
        text.push('"');
        let mut start = 0;
        for (position, special) in
            literal.text.match_indices(|c: char| c == '"' || c == '\\' || c.is_control())
        {
            text.push_str(&literal.text[start..position]);
            match special {
                "\"" | "\\" => text.extend(["\\", special]),
                "\n" => text.push_str("\\n"),
                "\t" => text.push_str("\\t"),
                "\r" => text.push_str("\\r"),
                _ => text.extend(special.chars().map(|c| format!("\\u{:04X}", u32::from(c)))),
            }
            start = position + special.len();
        }
        text.extend([&literal.text[start..], "\""]);
        if !literal.language.is_empty() {
            text.extend(["@", &literal.language]);
        } else if !literal.is_plain() {
            text.push_str("^^");
            self.0.spell(&literal.datatype).push_to(text);
        }
    }
}
