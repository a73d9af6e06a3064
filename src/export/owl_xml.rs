//! OWL/XML.

use std::io::{self, Write};

use super::layout::Layout;
use super::names::{Names, Spelled};
use super::structure::{Extra, Speller, Walker, entity_keyword};
use super::xml::{push_attribute, push_escaped, push_line};
use crate::syntax::absolute;
use crate::syntax::vocabulary::OWL;
use crate::syntax::{Kind, Literal, Name};

struct OwlXml<'a> {
    names: &'a Names<'a>,
    text: String,
    depth: usize,
}

pub(super) fn write(layout: &Layout<'_>, out: &mut dyn Write) -> io::Result<()> {
    let names = Names::new(layout.terms, &layout.document.prefixes, &[]);
    let speller = OwlXml { names: &names, text: heading(layout, &names), depth: 1 };
    let mut walker = Walker { terms: layout.terms, speller };
    walker.annotations(layout.annotations);
    for entry in layout.entries() {
        walker.entry(entry);
        out.write_all(walker.speller.text.as_bytes())?;
        walker.speller.text.clear();
    }
    writeln!(out, "{}\n</Ontology>", walker.speller.text)
}

fn heading(layout: &Layout<'_>, names: &Names<'_>) -> String {
    let heading = &layout.document.heading;
    let mut text = format!("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<Ontology xmlns=\"{OWL}\"");
    if let Some(iri) = &heading.iri {
        push_attribute("ontologyIRI", &absolute(iri), &mut text);
        if let Some(version) = &heading.version_iri {
            push_attribute("versionIRI", &absolute(version), &mut text);
        }
    }
    text.push('>');
    for (prefix, iri) in &names.prefixes {
        text.push_str("\n    <Prefix");
        push_attribute("name", prefix, &mut text);
        push_attribute("IRI", iri, &mut text);
        text.push_str("/>");
    }
    for iri in &heading.imports {
        text.push_str("\n    <Import>");
        push_escaped(&absolute(iri), &mut text);
        text.push_str("</Import>");
    }
    text
}

impl OwlXml<'_> {
    fn start(&mut self, element: &str) {
        push_line(self.depth, &mut self.text);
        self.text.extend(["<", element]);
    }

    fn finish_with_text(&mut self, element: &str, text: &str) {
        self.text.push('>');
        push_escaped(text, &mut self.text);
        self.text.extend(["</", element, ">"]);
    }

    fn entity(&mut self, kind: Kind, spelled: &Spelled) {
        self.start(entity_keyword(kind));
        match short(spelled) {
            Some(short) => push_attribute("abbreviatedIRI", short, &mut self.text),
            None => push_attribute("IRI", &spelled.full, &mut self.text),
        }
        self.text.push_str("/>");
    }
}

/// Tools do not agree on what the empty prefix means here.
fn short(spelled: &Spelled) -> Option<&str> {
    spelled.short.as_deref().filter(|short| !short.starts_with(':'))
}

impl Speller for OwlXml<'_> {
    fn open(&mut self, keyword: &str, extra: Extra<'_>) {
        if keyword.is_empty() {
            return;
        }
        self.start(keyword);
        match extra {
            Extra::None => {}
            Extra::Cardinality(count) => {
                push_attribute("cardinality", &count.to_string(), &mut self.text)
            }
            Extra::Iri(iri) => push_attribute("IRI", &absolute(iri), &mut self.text),
            Extra::Facet(facet) => {
                push_attribute("facet", &self.names.of(facet).full, &mut self.text)
            }
        }
        self.text.push_str(if keyword == "Variable" { "/>" } else { ">" });
        self.depth += 1;
    }

    fn close(&mut self, keyword: &str) {
        self.depth -= usize::from(!keyword.is_empty());
        if !matches!(keyword, "" | "Variable") {
            push_line(self.depth, &mut self.text);
            self.text.extend(["</", keyword, ">"]);
        }
    }

    fn name(&mut self, kind: Option<Kind>, name: Name) {
        let spelled = self.names.of(name);
        if spelled.is_anonymous {
            self.start("AnonymousIndividual");
            push_attribute("nodeID", &spelled.full, &mut self.text);
            self.text.push_str("/>");
        } else if let Some(kind) = kind {
            self.entity(kind, spelled);
        } else {
            let (element, text) =
                short(spelled).map_or(("IRI", &*spelled.full), |it| ("AbbreviatedIRI", it));
            self.start(element);
            self.finish_with_text(element, text);
        }
    }

    fn declared(&mut self, kind: Kind, name: Name) {
        self.name(Some(kind), name);
    }

    fn datatype(&mut self, iri: &str) {
        self.entity(Kind::Datatype, &self.names.spell(iri));
    }

    fn literal(&mut self, literal: &Literal) {
        self.start("Literal");
        if !literal.language.is_empty() {
            push_attribute("xml:lang", &literal.language, &mut self.text);
        } else if !literal.is_plain() {
            push_attribute("datatypeIRI", &absolute(&literal.datatype), &mut self.text);
        }
        self.finish_with_text("Literal", &literal.text);
    }
}
