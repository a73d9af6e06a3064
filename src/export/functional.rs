//! OWL 2 functional syntax.

use std::io::{self, Write};

use super::layout::{Group, Layout};
use super::names::Names;
use super::structure::{Extra, Speller, Walker, entity_keyword};
use crate::base::escape_controls;
use crate::syntax::Annotation;
use crate::syntax::absolute;
use crate::syntax::vocabulary::LABEL;
use crate::syntax::{Axiom, ConceptId, Features, Terms};
use crate::syntax::{Entry, Kind, Literal, Name, Statement};

/// The order of the declarations.
const DECLARED: [Kind; 6] = [
    Kind::Class,
    Kind::Property,
    Kind::DataProperty,
    Kind::AnnotationProperty,
    Kind::Individual,
    Kind::Datatype,
];

struct Functional<'a> {
    names: &'a Names<'a>,
    text: &'a mut String,
}

pub(super) fn write(layout: &Layout<'_>, out: &mut dyn Write) -> io::Result<()> {
    let names = Names::new(layout.terms, &layout.document.prefixes, &[]);
    // The bare axioms of an answer are written without comments and blank lines.
    let is_bare = names.prefixes.is_empty() && layout.document.heading.iri.is_none();
    let mut text = heading(layout, &names);
    for kind in DECLARED {
        for group in layout.groups.iter().filter(|group| group.section.kind() == Some(kind)) {
            for entry in group.split().0 {
                push_line(&names, entry, &mut text);
            }
            out.write_all(std::mem::take(&mut text).as_bytes())?;
        }
    }
    let mut section = None;
    for group in layout.groups.iter().filter(|group| !group.split().1.is_empty()) {
        if !is_bare {
            if section.replace(group.section) != Some(group.section) {
                let line = "#".repeat(28);
                text += &format!("\n{line}\n#   {}\n{line}\n", group.section.title());
            }
            push_comment(&names, group, &mut text);
        }
        for entry in group.split().1 {
            push_line(&names, entry, &mut text);
        }
        out.write_all(text.as_bytes())?;
        text.clear();
    }
    writeln!(out, "{text})")
}

fn heading(layout: &Layout<'_>, names: &Names<'_>) -> String {
    let heading = &layout.document.heading;
    let mut text: String =
        names.prefixes.iter().map(|(prefix, iri)| format!("Prefix({prefix}:=<{iri}>)\n")).collect();
    text += if text.is_empty() { "Ontology(" } else { "\nOntology(" };
    if let Some(iri) = &heading.iri {
        text += &format!("<{}>", absolute(iri));
        text.extend(heading.version_iri.iter().map(|iri| format!("\n<{}>", absolute(iri))));
    }
    text.push('\n');
    text.extend(heading.imports.iter().map(|iri| format!("Import(<{}>)\n", absolute(iri))));
    for annotation in layout.annotations.chunks(1) {
        text += &annotations(names, annotation);
        text.push('\n');
    }
    text
}

pub(super) fn annotations(names: &Names<'_>, all: &[Annotation]) -> String {
    let mut text = String::new();
    Walker { terms: names.terms, speller: Functional { names, text: &mut text } }.annotations(all);
    text
}

fn push_comment(names: &Names<'_>, group: &Group<'_>, text: &mut String) {
    text.push('\n');
    let Some((kind, name)) = group.section.kind().zip(group.subject) else { return };
    let label = group.entries.iter().find_map(|entry| match entry.statement {
        Statement::Annotation(_, property, value) if &names.terms[property] == LABEL => {
            value.text(names.terms)
        }
        _ => None,
    });
    text.extend(["# ", entity_keyword(kind), ": "]);
    names.of(name).push_to(text);
    if let Some(label) = label {
        text.extend([" (", &escape_controls(label), ")"]);
    }
    text.push_str("\n\n");
}

/// Appends a statement, and the end of its line.
pub(super) fn push_line(names: &Names<'_>, entry: &Entry, text: &mut String) {
    Walker { terms: names.terms, speller: Functional { names, text } }.entry(entry);
    text.push('\n');
}

/// An axiom with full IRIs. `None` if OWL cannot express it.
pub(crate) fn functional_axiom(terms: &Terms, axiom: &Axiom) -> Option<String> {
    let is_owl = !matches!(axiom, Axiom::Unread(..) | Axiom::Lcs(..))
        && axiom.roles().iter().all(|&it| terms.role_names(it).len() == 1);
    let entry = Entry::made(terms, Statement::Logical(axiom.clone()));
    spelled(terms, axiom.concepts(), |walker| {
        if is_owl {
            walker.entry(&entry)
        }
    })
}

/// The same for a concept.
pub(crate) fn functional_concept(terms: &Terms, concept: ConceptId) -> Option<String> {
    spelled(terms, vec![concept], |walker| walker.concept(concept, false))
}

/// Functional syntax has no probabilities and no role conjunctions.
pub(super) fn can_spell(terms: &Terms, concepts: Vec<ConceptId>) -> bool {
    !Features::of(terms, concepts).has_any(Features::PROBABILITY | Features::ROLE_AND)
}

fn spelled(
    terms: &Terms,
    concepts: Vec<ConceptId>,
    walk: impl FnOnce(&mut Walker<'_, Functional<'_>>),
) -> Option<String> {
    if !can_spell(terms, concepts) {
        return None;
    }
    let names = Names::new(terms, &[], &[]);
    let mut text = String::new();
    walk(&mut Walker { terms, speller: Functional { names: &names, text: &mut text } });
    Some(text).filter(|text| !text.is_empty())
}

impl Functional<'_> {
    fn separate(&mut self) {
        if !self.text.is_empty() && !self.text.ends_with(['(', '\n']) {
            self.text.push(' ');
        }
    }
}

impl Speller for Functional<'_> {
    fn open(&mut self, keyword: &str, extra: Extra<'_>) {
        if let Extra::Facet(facet) = extra {
            return self.name(None, facet);
        }
        self.separate();
        self.text.extend([keyword, "("]);
        match extra {
            Extra::Cardinality(count) => self.text.push_str(&count.to_string()),
            Extra::Iri(iri) => self.names.spell(iri).push_to(self.text),
            Extra::None | Extra::Facet(_) => {}
        }
    }

    fn close(&mut self, keyword: &str) {
        if keyword != "FacetRestriction" {
            self.text.push(')');
        }
    }

    fn name(&mut self, _: Option<Kind>, name: Name) {
        self.separate();
        self.names.of(name).push_to(self.text);
    }

    fn declared(&mut self, kind: Kind, name: Name) {
        self.open(entity_keyword(kind), Extra::None);
        self.name(None, name);
        self.text.push(')');
    }

    fn datatype(&mut self, iri: &str) {
        self.separate();
        self.names.spell(iri).push_to(self.text);
    }

    fn literal(&mut self, literal: &Literal) {
        self.separate();
        self.text.push('"');
        let mut start = 0;
        for position in memchr::memchr2_iter(b'"', b'\\', literal.text.as_bytes()) {
            self.text.extend([&literal.text[start..position], "\\"]);
            start = position;
        }
        self.text.extend([&literal.text[start..], "\""]);
        if !literal.language.is_empty() {
            self.text.extend(["@", &literal.language]);
        } else if !literal.is_plain() {
            self.text.push_str("^^");
            self.names.spell(&literal.datatype).push_to(self.text);
        }
    }
}
