//! The grammar of RDF/XML, over the events of quick-xml.
//!
//! It is our own because files in use bend the rules in ways that the OWL API accepts and strict
//! parsers refuse: ids that are no XML names, and attributes without a prefix.

use std::rc::Rc;

use quick_xml::events::{BytesStart, Event};

use super::triples::{Scope, Sink, Statement, Term};
use super::xml_attributes::{Attributes, element_iri};
use crate::base::{Cause, MAX_LINE_BYTES, shortened};
use crate::read::feed::{LineReader, Position};
use crate::read::xml::{append_text, resolve};
use crate::syntax::vocabulary::RDF;
use crate::syntax::{CanonicalXml, Namespaces};

const TYPE: &str = "http://www.w3.org/1999/02/22-rdf-syntax-ns#type";
const FIRST: &str = "http://www.w3.org/1999/02/22-rdf-syntax-ns#first";
const REST: &str = "http://www.w3.org/1999/02/22-rdf-syntax-ns#rest";
const NIL: &str = "http://www.w3.org/1999/02/22-rdf-syntax-ns#nil";
const XML_LITERAL: &str = "http://www.w3.org/1999/02/22-rdf-syntax-ns#XMLLiteral";

type SharedTerm = Rc<Term<String>>;

/// A triple that lacks its object.
struct Slot {
    subject: SharedTerm,
    predicate: String,
}

/// What may stand inside an open element.
enum Content {
    /// Descriptions of nodes, as in `rdf:RDF`.
    Nodes,
    /// The properties of a node, and how many of them were `rdf:li`.
    Properties(SharedTerm, usize),
    /// A text of this datatype, or the description of a node.
    Value(Slot, Option<String>),
    /// The members of a list. The slot takes the rest of the list.
    Members(Slot),
    /// Any XML, which is the value.
    Xml(Slot, Box<CanonicalXml>),
    /// Nothing more, as the property has its object.
    Filled,
}

struct Element {
    content: Content,
    base: Rc<str>,
    language: Rc<str>,
    /// The namespaces in force outside it.
    namespace_mark: usize,
}

struct Parser<'a> {
    sink: Sink<'a>,
    position: &'a Position,
    /// The open elements, after one that stands for the document.
    open: Vec<Element>,
    namespaces: Namespaces,
    /// The characters since the last tag.
    text: String,
    fresh_nodes: u32,
    scope: Scope,
}

/// The error is a cause for [`Position::error`].
pub(super) fn parse(
    text: LineReader<'_, '_>,
    position: &Position,
    base: &str,
    sink: Sink<'_>,
) -> Result<Scope, Cause> {
    let document = Element {
        content: Content::Nodes,
        base: base.into(),
        language: "".into(),
        namespace_mark: 0,
    };
    let mut parser = Parser {
        sink,
        position,
        open: vec![document],
        namespaces: Namespaces::default(),
        text: String::new(),
        fresh_nodes: 0,
        scope: Scope::default(),
    };
    text.each_xml_event(|event| parser.event(event))?;
    parser.scope.prefixes.sort();
    Ok(parser.scope)
}

impl Parser<'_> {
    fn event(&mut self, event: &Event<'_>) -> Result<(), Cause> {
        let current = self.open.len() - 1;
        if let Content::Xml(_, literal) = &mut self.open[current].content
            && (literal.depth() > 0 || !matches!(event, Event::End(_)))
        {
            literal.push(event, &mut self.namespaces).ok_or("the XML literal is malformed")?;
            if literal.text.len() > MAX_LINE_BYTES {
                return Err(Cause::limit("the XML literal is longer than the limit of 256 MiB"));
            }
            return Ok(());
        }
        match event {
            Event::Start(element) => self.start(element),
            Event::End(_) => self.end(),
            _ => append_text(event, &mut self.text),
        }
    }

    fn emit(&mut self, subject: &SharedTerm, predicate: &str, object: Term<&str>) {
        let line = self.position.line();
        (self.sink)(Statement { subject: subject.borrowed(), predicate, object, line });
    }

    fn fresh_node(&mut self) -> SharedTerm {
        self.fresh_nodes += 1;
        Rc::new(Term::Fresh(self.fresh_nodes))
    }

    /// Refuses text where only elements may stand.
    fn expect_no_text(&mut self) -> Result<(), Cause> {
        let text = self.text.trim();
        if !text.is_empty() {
            return Err(
                format!("the text `{}` cannot stand among elements", shortened(text)).into()
            );
        }
        self.text.clear();
        Ok(())
    }

    fn start(&mut self, tag: &BytesStart<'_>) -> Result<(), Cause> {
        self.expect_no_text()?;
        let namespace_mark = self.namespaces.mark();
        let mut attributes = Attributes::read(tag, &mut self.namespaces)?;
        let iri = element_iri(tag, &self.namespaces)?;
        let parent = self.open.len() - 1;
        let outer = &mut self.open[parent];
        let mut element = Element {
            content: Content::Nodes,
            base: match &attributes.base {
                Some(base) => resolve(&outer.base, base).into(),
                None => outer.base.clone(),
            },
            language: attributes
                .language
                .as_deref()
                .map_or_else(|| outer.language.clone(), Rc::from),
            namespace_mark,
        };
        if parent == 0 {
            self.scope.prefixes.append(&mut attributes.prefixes);
        }
        let rdf_word = iri.strip_prefix(RDF);
        element.content = match &mut outer.content {
            Content::Nodes if rdf_word == Some("RDF") => Content::Nodes,
            Content::Properties(subject, items) => {
                let subject = subject.clone();
                let predicate = if rdf_word == Some("li") {
                    *items += 1;
                    format!("{RDF}_{items}")
                } else {
                    iri
                };
                self.property(Slot { subject, predicate }, attributes, &element)?
            }
            Content::Filled => return Err("the property has its value already".into()),
            _ => {
                let node = self.node(&attributes, &element)?;
                self.attach(&node, parent);
                if rdf_word != Some("Description") {
                    self.emit(&node, TYPE, Term::Iri(&iri));
                }
                self.describe(&node, &attributes, &element);
                Content::Properties(node, 0)
            }
        };
        self.open.push(element);
        Ok(())
    }

    /// The node that an element describes.
    fn node(&mut self, attributes: &Attributes, element: &Element) -> Result<SharedTerm, Cause> {
        if attributes.resource.is_some() {
            return Err("a description names its node by `rdf:about`, not `rdf:resource`".into());
        }
        Ok(match (&attributes.about, &attributes.id, &attributes.node_id) {
            (Some(about), None, None) => reference(about, &element.base),
            (None, Some(id), None) => Rc::new(Term::Iri(resolve(&element.base, &format!("#{id}")))),
            (None, None, Some(label)) => labelled(label),
            (None, None, None) => self.fresh_node(),
            _ => {
                return Err("only one of `rdf:about`, `rdf:ID` and `rdf:nodeID` is allowed".into());
            }
        })
    }

    /// Makes a node the value of the open element at `parent`, or the next member of its list.
    fn attach(&mut self, node: &SharedTerm, parent: usize) {
        let content = std::mem::replace(&mut self.open[parent].content, Content::Filled);
        self.open[parent].content = match content {
            Content::Value(slot, _) => {
                self.emit(&slot.subject, &slot.predicate, node.borrowed());
                Content::Filled
            }
            Content::Members(slot) => {
                let cell = self.fresh_node();
                self.emit(&slot.subject, &slot.predicate, cell.borrowed());
                self.emit(&cell, FIRST, node.borrowed());
                Content::Members(Slot { subject: cell, predicate: REST.to_owned() })
            }
            other => other,
        };
    }

    /// Emits the triples that attributes state about a node.
    fn describe(&mut self, node: &SharedTerm, attributes: &Attributes, element: &Element) {
        for (predicate, value) in &attributes.properties {
            if predicate == TYPE {
                self.emit(node, TYPE, reference(value, &element.base).borrowed());
            } else {
                self.emit(node, predicate, Term::Literal([value, "", &element.language]));
            }
        }
    }

    /// Starts a property, and says what may follow. Its `rdf:ID` would only name the triple.
    fn property(
        &mut self,
        slot: Slot,
        attributes: Attributes,
        element: &Element,
    ) -> Result<Content, Cause> {
        if attributes.about.is_some() {
            return Err("a property names its value by `rdf:resource`, not `rdf:about`".into());
        }
        let object = match (&attributes.resource, &attributes.node_id) {
            (Some(_), Some(_)) => {
                return Err("only one of `rdf:resource` and `rdf:nodeID` is allowed".into());
            }
            (Some(resource), None) => reference(resource, &element.base),
            (None, Some(label)) => labelled(label),
            (None, None) => match attributes.parse_type.as_deref() {
                Some("Resource") => self.fresh_node(),
                Some("Collection" | "daml:collection" | "owl:collection") => {
                    return Ok(Content::Members(slot));
                }
                Some(_) => return Ok(Content::Xml(slot, Box::default())),
                None if attributes.properties.is_empty() || attributes.datatype.is_some() => {
                    let datatype = attributes.datatype.map(|iri| resolve(&element.base, &iri));
                    return Ok(Content::Value(slot, datatype));
                }
                None => self.fresh_node(),
            },
        };
        self.emit(&slot.subject, &slot.predicate, object.borrowed());
        self.describe(&object, &attributes, element);
        Ok(match attributes.parse_type.as_deref() {
            Some("Resource") => Content::Properties(object, 0),
            _ => Content::Filled,
        })
    }

    fn end(&mut self) -> Result<(), Cause> {
        let element = self.open.pop().filter(|_| !self.open.is_empty());
        let element = element.ok_or("this end tag has no start")?;
        self.namespaces.restore(element.namespace_mark);
        match element.content {
            Content::Value(slot, datatype) => {
                let mut text = std::mem::take(&mut self.text);
                let literal = match &datatype {
                    Some(datatype) => [&text, datatype, ""],
                    None => [&text, "", &element.language],
                };
                self.emit(&slot.subject, &slot.predicate, Term::Literal(literal));
                text.clear();
                self.text = text;
            }
            Content::Members(slot) => self.emit(&slot.subject, &slot.predicate, Term::Iri(NIL)),
            Content::Xml(slot, literal) => {
                let literal = Term::Literal([&literal.text, XML_LITERAL, ""]);
                self.emit(&slot.subject, &slot.predicate, literal);
            }
            Content::Nodes | Content::Properties(..) | Content::Filled => {}
        }
        self.expect_no_text()
    }
}

/// The node that an IRI refers to. Older tools wrote a blank node's label in place of an IRI.
fn reference(iri: &str, base: &str) -> SharedTerm {
    if iri.starts_with("_:") { labelled(iri) } else { Rc::new(Term::Iri(resolve(base, iri))) }
}

fn labelled(label: &str) -> SharedTerm {
    Rc::new(Term::Labelled(label.strip_prefix("_:").unwrap_or(label).to_owned()))
}
