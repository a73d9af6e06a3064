//! Writes axioms as an ontology, with the declarations that OWLAPI needs to read it.

use std::collections::BTreeSet;
use std::io::{self, Write};

use super::format::Format;
use super::iri::{Declaration, iri};
use super::rdf_xml::is_barred;
use super::{functional, rdf};
use crate::base::escape_terminal_codes;
use crate::syntax::vocabulary::PREFIXES;
use crate::syntax::{Axiom, Concept, Kind, Name, Ontology};

/// Whether the entities are written with their labels.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Labels {
    Included,
    Omitted,
}

/// `format` is one of the three for ontologies.
pub(super) fn write_ontology(
    ontology: &Ontology,
    axioms: &[Axiom],
    labels: Labels,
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
            "OWL cannot express probabilities or role conjunctions, but the text format can",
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
        let label = ontology.label(name).filter(|_| labels == Labels::Included);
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
