//! Writes triples as Turtle or as RDF/XML, a few subjects at a time.

use std::io::{self, Write};

use rayon::prelude::*;
use rustc_hash::FxHashSet;

use super::description::{Description, Object, Properties, Resource};
use super::format::Format;
use super::layout::{Group, Layout, Section};
use super::names::Names;
use super::rdf_xml::RdfXml;
use super::triples;
use super::turtle::Turtle;
use crate::syntax::swrl::SWRL;
use crate::syntax::vocabulary::{OBO, PREFIXES};
use crate::syntax::{Annotation, Axiom, Concept, Literal, Name, Statement, Terms};

/// So many entities are turned into text side by side, before that is written.
const BATCH: usize = 1024;

enum Syntax<'a> {
    Turtle(Turtle<'a>),
    RdfXml(RdfXml<'a>),
}

impl<'a> Syntax<'a> {
    /// Writes what comes before the first description.
    fn start(
        format: Format,
        names: &'a Names<'a>,
        predicates: impl FnOnce() -> Vec<Name>,
        out: &mut dyn Write,
    ) -> io::Result<Self> {
        let syntax = match format {
            Format::Ttl => Self::Turtle(Turtle(names)),
            _ => Self::RdfXml(RdfXml::new(names, predicates())?),
        };
        let text = match &syntax {
            Self::Turtle(turtle) => turtle.start(),
            Self::RdfXml(xml) => xml.start(),
        };
        out.write_all(text.as_bytes()).map(|()| syntax)
    }

    fn text(&self, descriptions: &[Description<'_>]) -> String {
        let mut text = String::new();
        for description in descriptions {
            match self {
                Self::Turtle(turtle) => turtle.description(description, &mut text),
                Self::RdfXml(xml) => xml.description(description, &mut text),
            }
        }
        text
    }

    fn title(&self, section: Section, out: &mut dyn Write) -> io::Result<()> {
        match self {
            Self::Turtle(_) => writeln!(out, "\n### {}", section.title()),
            Self::RdfXml(_) => writeln!(out, "\n    <!-- {} -->", section.title()),
        }
    }

    fn end(&self, out: &mut dyn Write) -> io::Result<()> {
        if let Self::RdfXml(_) = self { writeln!(out, "</rdf:RDF>") } else { Ok(()) }
    }
}

pub(super) fn write_layout(
    layout: &Layout<'_>,
    format: Format,
    out: &mut dyn Write,
) -> io::Result<()> {
    let mut required = PREFIXES[..4].to_vec();
    required.extend(
        layout.groups.last().filter(|it| it.section == Section::Rules).map(|_| ("swrl", SWRL)),
    );
    required.extend(layout.document.prefixes.is_empty().then_some(("obo", OBO)));
    let names = Names::new(layout.terms, &layout.document.prefixes, &required);
    let syntax = Syntax::start(format, &names, || predicates(layout), out)?;
    out.write_all(syntax.text(&triples::of_heading(layout, &names)).as_bytes())?;
    for section in layout.groups.chunk_by(|one, other| one.section == other.section) {
        syntax.title(section[0].section, out)?;
        for batch in section.chunks(BATCH) {
            let text = |group: &Group<'_>| syntax.text(&triples::of_group(group, &names));
            let texts: Vec<String> = batch.par_iter().map(text).collect();
            texts.iter().try_for_each(|text| out.write_all(text.as_bytes()))?;
        }
    }
    syntax.end(out)
}

/// The names that stand as the predicate of a triple.
fn predicates(layout: &Layout<'_>) -> Vec<Name> {
    let terms = layout.terms;
    let mut names = FxHashSet::default();
    Annotation::visit_all(layout.annotations, &mut |it| _ = names.insert(it.property));
    for entry in layout.entries() {
        Annotation::visit_all(&entry.annotations, &mut |it| _ = names.insert(it.property));
        match entry.statement {
            Statement::Annotation(_, property, _) => _ = names.insert(property),
            Statement::Logical(Axiom::Related(role, ..)) => {
                _ = names.insert(terms.role_names(role)[0].0)
            }
            _ => {}
        }
    }
    let concepts = layout.entries().filter_map(|it| it.statement.axiom()).flat_map(Axiom::concepts);
    for concept in terms.closure(concepts) {
        if let Concept::Facets(_, facets) = &terms[concept] {
            names.extend(facets.iter().map(|it| it.0));
        }
    }
    names.into_iter().collect()
}

/// Writes plain triples between names. Each item is a subject, with its predicates and objects.
pub(crate) fn write_triples<'a>(
    terms: &Terms,
    prefixes: &[(String, String)],
    predicates: Vec<Name>,
    subjects: impl Iterator<Item = (Name, Vec<(Name, Name)>)>,
    values: impl Iterator<Item = (Name, Name, &'a Literal)>,
    format: Format,
    out: &mut dyn Write,
) -> io::Result<()> {
    let names = Names::new(terms, prefixes, &[PREFIXES[1], PREFIXES[2], ("obo", OBO)]);
    let syntax = Syntax::start(format, &names, || predicates, out)?;
    for (subject, pairs) in subjects.filter(|(_, pairs)| !pairs.is_empty()) {
        let pairs = pairs
            .into_iter()
            .map(|(predicate, object)| (Resource::Name(predicate), Object::name(object)));
        let description = Description {
            subject: Some(Object::name(subject)),
            properties: Properties(pairs.collect()),
        };
        out.write_all(syntax.text(&[description]).as_bytes())?;
    }
    for (subject, predicate, literal) in values {
        if format == Format::Owl && literal.text.contains(super::xml::is_barred) {
            return Err(io::Error::other("RDF/XML cannot hold a control character in a literal"));
        }
        let properties = Properties(vec![(Resource::Name(predicate), Object::Literal(literal))]);
        out.write_all(
            syntax
                .text(&[Description { subject: Some(Object::name(subject)), properties }])
                .as_bytes(),
        )?;
    }
    syntax.end(out)
}
