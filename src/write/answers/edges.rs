//! Writes the relation graph, a few subjects at a time.

use std::io::{self, Write};

use crate::base::{escape_controls, in_quotes};
use crate::calculus::Verdict;
use crate::export::Format;
use crate::export::write_triples;
use crate::service::{DataValue, EdgeListing, RelationGraph};
use crate::syntax::vocabulary::{PREFIXES, obo_id};
use crate::syntax::{Concept, Kind, Literal, Name, Notation, Ontology};
use crate::write::answer::{Answer, INCONSISTENT, write_answer};
use crate::write::tsv::tsv_field;

impl Answer for RelationGraph {
    const FORMATS: &'static [Format] =
        &[Format::Text, Format::Tsv, Format::Json, Format::Ttl, Format::Owl];

    fn verdict(&self) -> Verdict {
        Verdict::from_bool(self.consistent && self.unsatisfiable.is_empty())
    }

    fn write(&self, format: Format, notation: Notation, out: &mut dyn Write) -> io::Result<()> {
        let listing = &self.listing;
        let ontology = &*listing.ontology;
        write_answer(self, format, notation, out, |out| match format {
            Format::Text if !self.consistent => writeln!(out, "{INCONSISTENT}"),
            Format::Tsv if !self.consistent => writeln!(out, "inconsistent"),
            Format::Text => write_text(listing, out).and_then(|()| write_values(&self.values, out)),
            Format::Tsv => write_table(listing, &self.values, out),
            _ => {
                let mut predicates: Vec<Name> =
                    listing.table.iter().flat_map(|it| &it.properties).copied().collect();
                predicates.extend(listing.has_subclasses.then_some(listing.subclass_of));
                predicates.extend(self.values.iter().map(|value| value.assertion.1));
                predicates.sort_unstable();
                predicates.dedup();
                let values = self.values.iter().map(literal_triple);
                let subjects = listing
                    .subjects(|name| &ontology.terms[name])
                    .map(|((_, name), pairs)| (name, pairs));
                write_triples(
                    &ontology.terms,
                    &ontology.prefixes,
                    predicates,
                    subjects,
                    values,
                    format,
                    out,
                )
            }
        })
    }
}

fn write_text(listing: &EdgeListing, out: &mut dyn Write) -> io::Result<()> {
    let printer = listing.ontology.printer();
    let mut spelled = rustc_hash::FxHashMap::default();
    for ((kind, subject), pairs) in listing.subjects(|name| &listing.ontology.terms[name]) {
        for (property, object) in pairs {
            let names = [(subject, kind), (property, Kind::Property), (object, kind)];
            for key in names {
                spelled.entry(key).or_insert_with(|| printer.name(key.0, key.1));
            }
            let [subject, property, object] = names.map(|key| &spelled[&key]);
            writeln!(out, "{subject} {property} {object}")?;
        }
    }
    Ok(())
}

fn write_values(values: &[DataValue], out: &mut dyn Write) -> io::Result<()> {
    for DataValue { subject, property, assertion, .. } in values {
        writeln!(out, "{subject} {property} {}", subject.ontology.printer().value(assertion.2))?;
    }
    Ok(())
}

fn literal_triple(value: &DataValue) -> (Name, Name, &Literal) {
    let (individual, property, literal) = value.assertion;
    let terms = &value.subject.ontology.terms;
    match (&terms[individual], &terms[literal]) {
        (&Concept::Nominal(subject), Concept::Literal(literal)) => (subject, property, literal),
        _ => unreachable!("an individual has a literal"),
    }
}

/// A literal as in N-Triples.
fn literal_field(literal: &Literal) -> String {
    let text = escape_controls(&in_quotes(&literal.text));
    match &*literal.language {
        "" if literal.is_plain() => text,
        "" => format!("{text}^^<{}>", escape_controls(&literal.datatype)),
        language => format!("{text}@{}", escape_controls(language)),
    }
}

fn write_table(listing: &EdgeListing, values: &[DataValue], out: &mut dyn Write) -> io::Result<()> {
    let ontology = &*listing.ontology;
    let field = |name: Name| {
        let iri = &ontology.terms[name];
        tsv_field(
            listing.has_curies.then(|| curie(ontology, iri)).flatten().as_deref().unwrap_or(iri),
        )
        .into_owned()
    };
    let fields: Vec<String> = ontology.terms.names().map(field).collect();
    let field = |name: Name| &*fields[name.0 as usize];
    let line = |(subject, property, literal)| {
        [field(subject), "\t", field(property), "\t", &literal_field(literal), "\n"].concat()
    };
    let mut value_lines: Vec<String> = values.iter().map(literal_triple).map(line).collect();
    value_lines.sort_unstable();
    let mut value_lines = value_lines.into_iter().peekable();
    let mut text = String::new();
    let mut subjects = listing.subjects(field).peekable();
    while let Some(((_, subject), mut pairs)) = subjects.next() {
        // One name can be a class and an individual.
        if let Some((_, more)) = subjects.next_if(|((_, next), _)| *next == subject) {
            pairs.extend(more);
            pairs.sort_by_key(|&(property, object)| (field(property), field(object)));
            pairs.dedup();
        }
        for (property, object) in pairs {
            let line = [field(subject), "\t", field(property), "\t", field(object), "\n"];
            while let Some(earlier) = value_lines.next_if(|value| *value < line.concat()) {
                text += &earlier;
            }
            text.extend(line);
        }
        out.write_all(text.as_bytes())?;
        text.clear();
    }
    value_lines.try_for_each(|line| out.write_all(line.as_bytes()))
}

/// An OBO id, or else the IRI with the longest of the ontology's prefixes that fits.
fn curie(ontology: &Ontology, iri: &str) -> Option<String> {
    let own = ontology.prefixes.iter().map(|(prefix, namespace)| (&**prefix, &**namespace));
    let fitting = own
        .chain(PREFIXES)
        .filter_map(|(prefix, namespace)| Some((prefix, iri.strip_prefix(namespace)?)));
    obo_id(iri).or_else(|| {
        let (prefix, local) =
            fitting.min_by_key(|(prefix, local)| (local.len(), prefix.is_empty()))?;
        Some(format!("{prefix}:{local}"))
    })
}
