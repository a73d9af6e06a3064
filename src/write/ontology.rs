//! Writes axioms as an ontology, with the declarations that OWLAPI needs to read it.

use std::collections::BTreeSet;
use std::io::{self, Write};

use percent_encoding::percent_encode_byte;

use super::rdf_xml::is_barred;
use super::{Format, functional, rdf};
use crate::base::escape_terminal_codes;
use crate::syntax::vocabulary::{KB, PREFIXES, has_scheme};
use crate::syntax::{Axiom, Concept, Kind, Name, Ontology, Terms};

/// An entity to declare: its IRI, its keyword in functional syntax, and its label if that is wanted.
pub(super) type Declaration = (String, &'static str, Option<String>);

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
    let declaration = |(name, keyword)| {
        let label = ontology.label(name).filter(|_| with_labels);
        // A label is only for people, so what XML or a terminal would choke on can go.
        let label = label.map(|text| escape_terminal_codes(text).replace(is_barred, ""));
        (iri(terms, name), keyword, label)
    };
    let declarations: BTreeSet<Declaration> =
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

/// A name without a scheme, as a `.kb` file has them, becomes the fragment of an IRI.
pub(super) fn absolute(name: &str) -> String {
    let is_bare = !has_scheme(name);
    let mut iri = String::from(if is_bare { KB } else { "" });
    let mut has_fragment = is_bare;
    // Brackets may only stand around a host that is an IPv6 address.
    let host_end = if name.contains("://[") && !is_bare { name.find(']') } else { None };
    for (place, c) in name.char_indices() {
        let is_allowed = match c {
            '%' => !is_bare && starts_with_hex_pair(&name[place + 1..]),
            '#' => !std::mem::replace(&mut has_fragment, true),
            '[' | ']' => host_end.is_some_and(|end| place <= end),
            ' ' | '<' | '>' | '"' | '{' | '}' | '|' | '\\' | '^' | '`' => false,
            '\u{e000}'..='\u{f8ff}' | '\u{fdd0}'..='\u{fdef}' | '\u{fff0}'..='\u{ffff}' => false,
            _ => !c.is_control(),
        };
        if is_allowed {
            iri.push(c);
        } else {
            iri.extend(c.encode_utf8(&mut [0; 4]).bytes().map(percent_encode_byte));
        }
    }
    iri
}

fn starts_with_hex_pair(text: &str) -> bool {
    text.as_bytes().get(..2).is_some_and(|pair| pair.iter().all(u8::is_ascii_hexdigit))
}
