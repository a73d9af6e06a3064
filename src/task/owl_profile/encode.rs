//! The input facts of `profile.dl`.

use crate::datalog::{Database, Value};
use crate::rulebook::{Field, ProfileRelations};
use crate::syntax::vocabulary::{BOTTOM_PROPERTY, TOP_PROPERTY, is_reserved};
use crate::syntax::{
    Axiom, Characteristic, Concept, Entry, Format, Kind, Ontology, RoleId, Statement, Terms,
};

pub(super) const KINDS: [Kind; 6] = [
    Kind::Class,
    Kind::Individual,
    Kind::Property,
    Kind::DataProperty,
    Kind::Datatype,
    Kind::AnnotationProperty,
];
const INCOMPATIBLE: [[Kind; 2]; 4] = [
    [Kind::Property, Kind::DataProperty],
    [Kind::Property, Kind::AnnotationProperty],
    [Kind::DataProperty, Kind::AnnotationProperty],
    [Kind::Class, Kind::Datatype],
];

/// `terms` are those of the `entries`, whose indexes stand for them.
pub(super) fn insert(
    db: &mut Database,
    relations: ProfileRelations,
    ontology: &mut Ontology,
    terms: &Terms,
    entries: &[&Entry],
) {
    let nouns = KINDS.map(|kind| {
        ontology
            .terms
            .verbatim(if kind == Kind::Property { "object property" } else { kind.noun() })
            .value()
    });
    for [one, other] in INCOMPATIBLE.map(|pair| pair.map(|kind| nouns[kind as usize])) {
        db.insert(relations.incompatible, &[one, other]);
        db.insert(relations.incompatible, &[other, one]);
    }
    for name in
        [TOP_PROPERTY, BOTTOM_PROPERTY].into_iter().filter_map(|iri| ontology.terms.find_name(iri))
    {
        db.insert(relations.composite, &[name.value()]);
    }
    for (index, entry) in (0..).zip(entries) {
        // These formats have no declarations, and each name that they use counts as declared.
        let format = ontology.sources.get(entry.origin.source as usize).map(|source| source.1);
        let declares = matches!(entry.statement, Statement::Declaration(..))
            || matches!(format, Some(Format::Kb | Format::Obo | Format::OboGraphs));
        entry.visit_entities(terms, &mut |kind, name| {
            if kind != Kind::Individual && !is_reserved(&terms[name]) {
                let name = ontology.terms.verbatim(&terms[name]).value();
                db.insert(relations.uses, &[index, name, nouns[kind as usize]]);
                if declares {
                    db.insert(relations.declared, &[name, nouns[kind as usize]]);
                }
            }
        });
        if let Statement::Logical(axiom) = &entry.statement {
            insert_axiom(db, relations, terms, index, axiom);
        }
    }
}

fn insert_axiom(
    db: &mut Database,
    relations: ProfileRelations,
    terms: &Terms,
    index: Value,
    axiom: &Axiom,
) {
    use Characteristic::{Asymmetric, Functional, InverseFunctional, Irreflexive, Transitive};
    let name = |role: RoleId| terms.role_names(role)[0].0.value();
    let mut simple = Vec::new();
    for part in terms.closure(axiom.concepts()) {
        let counts = matches!(
            terms[part],
            Concept::Min(..) | Concept::Max(..) | Concept::Exactly(..) | Concept::HasSelf(_)
        );
        simple.extend(terms[part].role().filter(|_| counts));
    }
    match *axiom {
        Axiom::Characteristic(Transitive, role) => db.insert(relations.composite, &[name(role)]),
        Axiom::Characteristic(Functional | InverseFunctional | Irreflexive | Asymmetric, _)
        | Axiom::DisjointRoles(_) => simple.extend(axiom.roles()),
        Axiom::EquivalentRoles(_) | Axiom::Inverse(..) => {
            for pair in axiom.roles().windows(2) {
                db.insert(relations.told_subproperty, &[name(pair[0]), name(pair[1])]);
                db.insert(relations.told_subproperty, &[name(pair[1]), name(pair[0])]);
            }
        }
        Axiom::Range(role, class) => {
            if let Some((property, class)) = terms.role_name(role).zip(terms.name_of(class)) {
                db.insert(relations.told_range, &[property.value(), class.value()]);
            }
        }
        Axiom::SubRole(ref chain, sup) if let [sub] = chain[..] => {
            db.insert(relations.told_subproperty, &[name(sub), name(sup)])
        }
        Axiom::SubRole(ref chain, sup) => {
            db.insert(relations.composite, &[name(sup)]);
            db.insert(relations.chain_end, &[index, name(chain[chain.len() - 1]), name(sup)]);
            // The result may stand at one end of its own chain.
            let earlier: &[RoleId] = match &chain[..] {
                _ if terms.role_is(sup, TOP_PROPERTY) || chain[..] == [sup, sup] => &[],
                [first, rest @ ..] if *first == sup => rest,
                [rest @ .., last] if *last == sup => rest,
                all => all,
            };
            for &part in earlier {
                db.insert(relations.precedes, &[index, name(part), name(sup)]);
            }
        }
        _ => {}
    }
    for role in simple {
        db.insert(relations.needs_simple, &[index, name(role)]);
    }
}
