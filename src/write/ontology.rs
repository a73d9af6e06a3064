//! Writes axioms as an ontology, with the declarations that OWLAPI needs to read it.

use std::collections::BTreeSet;
use std::io::{self, Write};

use percent_encoding::percent_encode_byte;

use super::{Format, functional, rdf};
use crate::syntax::vocabulary::{KB, PREFIXES, has_scheme};
use crate::syntax::{Axiom, Concept, Kind, Name, Ontology, Terms};

/// An entity to declare: its IRI, its keyword in functional syntax, and its label if that is wanted.
pub(super) type Declaration<'a> = (String, &'static str, Option<&'a str>);

/// `format` is one of the three for ontologies.
pub(crate) fn write_ontology(
    ontology: &Ontology,
    axioms: &[Axiom],
    with_labels: bool,
    format: Format,
    out: &mut dyn Write,
) -> io::Result<()> {
    let terms = &ontology.terms;
    let concepts = terms.closure(axioms.iter().flat_map(Axiom::concepts));
    let roles = axioms
        .iter()
        .flat_map(Axiom::roles)
        .chain(concepts.iter().filter_map(|&it| terms[it].role()));
    let beyond_owl = roles.clone().any(|role| terms.role_conjuncts(role).len() > 1)
        || concepts
            .iter()
            .any(|&it| matches!(terms[it], Concept::Possibly(_) | Concept::Certainly(_)));
    if beyond_owl {
        return Err(io::Error::other(
            "OWL cannot express probabilities or role conjunctions; use --format text",
        ));
    }
    let properties = roles.flat_map(|role| terms.role_names(role));
    let properties = properties.map(|(name, _)| {
        (name, if terms.is(name, Kind::DataProperty) { "DataProperty" } else { "ObjectProperty" })
    });
    let others = concepts.iter().filter_map(|&concept| match terms[concept] {
        Concept::Class(name) => Some((name, "Class")),
        Concept::Nominal(name) if !terms.is_anonymous(name) => Some((name, "NamedIndividual")),
        Concept::Datatype(name) => Some((name, "Datatype")),
        _ => None,
    });
    let is_own = |(name, _): &(Name, &str)| {
        !PREFIXES.iter().any(|(_, reserved)| terms[*name].starts_with(reserved))
    };
    let declaration =
        |(name, keyword)| (iri(terms, name), keyword, terms.label(name).filter(|_| with_labels));
    let declarations: BTreeSet<Declaration<'_>> =
        properties.chain(others).filter(is_own).map(declaration).collect();
    match format {
        Format::Ofn => functional::write(terms, &declarations, axioms, out),
        _ => rdf::write(terms, &declarations, axioms, format, out),
    }
}

/// The absolute IRI of a name, with the characters that no IRI may have percent-encoded.
pub(super) fn iri(terms: &Terms, name: Name) -> String {
    absolute(&terms[name])
}

pub(super) fn absolute(name: &str) -> String {
    let mut iri = String::from(if has_scheme(name) { "" } else { KB });
    let is_barred = |byte: u8| {
        matches!(
            byte,
            0..=b' ' | 0x7f | b'<' | b'>' | b'"' | b'{' | b'}' | b'|' | b'\\' | b'^' | b'`'
        )
    };
    let mut rest = name;
    while let Some(at) = rest.bytes().position(is_barred) {
        iri.extend([&rest[..at], percent_encode_byte(rest.as_bytes()[at])]);
        rest = &rest[at + 1..];
    }
    iri + rest
}
