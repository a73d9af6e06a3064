//! The stated triples of an ontology, whatever the formats of its files are.

use super::description::{Description, Object, Properties, Resource};
use super::format::Format;
use super::layout::Layout;
use super::names::Names;
use super::screen::Screened;
use super::triples;
use crate::base::{Error, Result, grow_stack};
use crate::syntax::swrl::SWRL;
use crate::syntax::vocabulary::{BOOLEAN, PREFIXES, XSD};
use crate::syntax::{Document, Entry, Name, Ontology, SourceLine, StatedTriple, Terms};

/// Gives each blank node of some descriptions a name, and lists the triples.
struct Flattener<'a> {
    /// Those of the document.
    written: &'a Terms,
    terms: &'a mut Terms,
    triples: Vec<StatedTriple>,
    origin: SourceLine,
    blank_count: usize,
}

impl Ontology {
    /// The triples that OWL 2 maps a document of this ontology to. Those of its RDF files are left out
    /// if they were kept as they are.
    pub(crate) fn mapped_triples(&mut self, document: Document) -> Result<Vec<StatedTriple>> {
        let is_kept = |source: u32| {
            self.triples.is_some()
                && self.sources.get(source as usize).is_some_and(|it| it.1.is_rdf())
        };
        let has_heading = !is_kept(0) && self.written.is_some();
        let mut document = document.with_imports_merged();
        document.heading.imports =
            self.written.iter().flat_map(|it| it.heading.imports.clone()).collect();
        document.entries.retain(|entry: &Entry| !is_kept(entry.origin.source));
        let screened = Screened::new(&document, Format::Ttl)
            .map_err(|cause| Error::limit(cause.to_string()))?;
        let layout = Layout::new(&document, &screened.entries, &screened.annotations);
        let names = Names::new(&document.terms, &[], &[]);
        let mut flattener = Flattener {
            written: &document.terms,
            terms: &mut self.terms,
            triples: Vec::new(),
            origin: SourceLine::default(),
            blank_count: 0,
        };
        if has_heading {
            flattener.add(&triples::of_heading(&layout, &names));
        }
        for group in &layout.groups {
            for same in group.entries.chunk_by(|one, other| one.statement == other.statement) {
                // A declaration that no file has belongs where the entity is first described.
                let origins = same.iter().chain(&group.entries).map(|it| it.origin);
                flattener.origin = origins.clone().find(|it| it.line > 0).unwrap_or_default();
                flattener.add(&triples::of_statement(same, &names));
            }
        }
        let triples = flattener.triples;
        for (kind, count) in &screened.losses {
            if !document.unread.contains_key(kind) {
                self.warn(format!(
                    "RDF cannot hold what these have, so they have no triples: {count} {kind}"
                ));
            }
        }
        Ok(triples)
    }
}

impl Flattener<'_> {
    fn add(&mut self, descriptions: &[Description<'_>]) {
        for Description { subject, properties } in descriptions {
            let subject = match subject {
                Some(subject) => self.node(subject),
                None => self.new_blank(),
            };
            self.describe(subject, properties);
        }
    }

    fn describe(&mut self, subject: Name, properties: &Properties<'_>) {
        for (predicate, object) in &properties.0 {
            let triple = [subject, self.resource(*predicate), grow_stack(|| self.node(object))];
            self.triples.push(StatedTriple { triple, origin: self.origin });
        }
    }

    fn new_blank(&mut self) -> Name {
        self.blank_count += 1;
        self.terms.verbatim(&format!("_:part{}", self.blank_count))
    }

    fn resource(&mut self, resource: Resource<'_>) -> Name {
        match resource {
            Resource::Name(name) => self.terms.verbatim(&self.written[name]),
            Resource::Iri(iri) => self.terms.name(iri),
            Resource::Word(word) => {
                let (prefix, local) = word.split_once(':').expect("a word has a prefix");
                let namespace = PREFIXES.iter().find(|it| it.0 == prefix).map_or(SWRL, |it| it.1);
                self.terms.verbatim(&[namespace, local].concat())
            }
        }
    }

    fn node(&mut self, object: &Object<'_>) -> Name {
        match object {
            Object::Resource(resource) => self.resource(*resource),
            Object::Labelled(label) => self.terms.verbatim(&format!("_:{label}")),
            Object::Literal(literal) => self.terms.node_of_literal(literal),
            Object::Count(count) => {
                self.terms.literal_node(&count.to_string(), &format!("{XSD}nonNegativeInteger"), "")
            }
            Object::True => self.terms.literal_node("true", BOOLEAN, ""),
            Object::Node(properties) => {
                let node = self.new_blank();
                self.describe(node, properties);
                node
            }
            Object::List(items) => {
                let [first, rest, mut list] = ["rdf:first", "rdf:rest", "rdf:nil"]
                    .map(|word| self.resource(Resource::Word(word)));
                for item in items.iter().rev() {
                    let cell = self.new_blank();
                    for triple in [[cell, first, self.node(item)], [cell, rest, list]] {
                        self.triples.push(StatedTriple { triple, origin: self.origin });
                    }
                    list = cell;
                }
                list
            }
        }
    }
}
