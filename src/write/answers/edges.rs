//! Writes the relation graph, a few subjects at a time.

use std::io::{self, Write};

use crate::logic::Verdict;
use crate::service::{EdgeListing, RelationGraph};
use crate::syntax::vocabulary::{PREFIXES, obo_id};
use crate::syntax::{Kind, Name, Notation, Ontology};
use crate::write::answer::{Answer, INCONSISTENT, write_answer};
use crate::write::document::write_triples;
use crate::write::format::Format;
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
            Format::Text => write_text(listing, out),
            Format::Tsv => write_table(listing, out),
            _ => {
                let mut predicates: Vec<Name> =
                    listing.table.iter().flat_map(|it| &it.properties).copied().collect();
                predicates.extend(listing.has_subclasses.then_some(listing.subclass_of));
                let subjects = listing
                    .subjects(|name| &ontology.terms[name])
                    .map(|((_, name), pairs)| (name, pairs));
                write_triples(
                    &ontology.terms,
                    &ontology.prefixes,
                    predicates,
                    subjects,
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

fn write_table(listing: &EdgeListing, out: &mut dyn Write) -> io::Result<()> {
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
            text.extend([field(subject), "\t", field(property), "\t", field(object), "\n"]);
        }
        out.write_all(text.as_bytes())?;
        text.clear();
    }
    Ok(())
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
