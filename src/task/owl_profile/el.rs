//! The constructs of OWL 2 that its EL profile leaves out.

use std::collections::BTreeSet;

use crate::syntax::vocabulary::{is_reserved, local_part};
use crate::syntax::{Axiom, Characteristic, Concept, Role, Terms};

/// The local names of the datatypes that EL has.
const DATATYPES: [&str; 19] = [
    "PlainLiteral",
    "XMLLiteral",
    "Literal",
    "real",
    "rational",
    "decimal",
    "integer",
    "nonNegativeInteger",
    "string",
    "normalizedString",
    "token",
    "Name",
    "NCName",
    "NMTOKEN",
    "hexBinary",
    "base64Binary",
    "anyURI",
    "dateTime",
    "dateTimeStamp",
];

/// What an axiom has that EL lacks.
pub(super) fn excluded_constructs(terms: &Terms, axiom: &Axiom) -> BTreeSet<String> {
    let is_data = axiom.roles().iter().any(|&role| terms.is_data_role(role));
    let is_allowed = match axiom {
        Axiom::Characteristic(Characteristic::Transitive | Characteristic::Reflexive, _) => true,
        Axiom::Characteristic(characteristic, _) => {
            is_data && *characteristic == Characteristic::Functional
        }
        _ => !matches!(
            axiom,
            Axiom::Inverse(..)
                | Axiom::DisjointRoles(_)
                | Axiom::DisjointUnion(..)
                | Axiom::Rule(_)
        ),
    };
    let mut found = BTreeSet::from_iter((!is_allowed).then(|| axiom.keyword(is_data).to_owned()));
    let parts = terms.closure(axiom.concepts());
    let mut roles =
        axiom.roles().into_iter().chain(parts.iter().filter_map(|&part| terms[part].role()));
    if roles.any(|role| !matches!(terms[role], Role::Named(_))) {
        found.insert("inverse property".to_owned());
    }
    let datatype = |iri: &str| {
        (is_reserved(iri) && !DATATYPES.contains(&local_part(iri)))
            .then(|| format!("datatype {}", local_part(iri)))
    };
    for part in parts {
        let construct = match &terms[part] {
            Concept::Or(operands) if operands.len() == 1 => continue,
            Concept::Or(operands) if operands.iter().all(|&it| terms[it].is_value()) => {
                "enumeration of several"
            }
            Concept::Or(_) => "union",
            Concept::Not(_) => "complement",
            Concept::Only(..) => "universal restriction",
            Concept::Min(..) | Concept::Max(..) | Concept::Exactly(..) => "cardinality restriction",
            Concept::Facets(..) => "facets",
            Concept::Nominal(name) if terms.is_anonymous(*name) => "anonymous individual",
            Concept::Datatype(name) => {
                found.extend(datatype(&terms[*name]));
                continue;
            }
            Concept::Literal(literal) if !literal.is_plain() => {
                found.extend(datatype(&literal.datatype));
                continue;
            }
            _ => continue,
        };
        found.insert(construct.to_owned());
    }
    found
}
