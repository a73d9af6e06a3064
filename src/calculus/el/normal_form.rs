//! Reads the input facts of a completion back as axioms: the ontology as the rules see it.

use crate::datalog::{Database, Value};
use crate::rulebook::{ElRelations, Field};
use crate::syntax::{Axiom, Characteristic, Concept, ConceptId, RoleId, Terms};

/// The normalised axioms, each with the name of the relation that holds it.
pub(crate) fn normal_form(db: &Database, terms: &mut Terms) -> crate::Result<Vec<(String, Axiom)>> {
    ElRelations::find(db.program())?;
    let mut axioms = Vec::new();
    for (id, relation) in db.program().relation_ids().zip(&db.program().relations) {
        let stated =
            db.stated_facts(id).into_iter().filter_map(|fact| axiom(terms, &relation.name, &fact));
        axioms.extend(stated.map(|axiom| (relation.name.clone(), axiom)));
    }
    Ok(axioms)
}

/// `None` for a fact that only introduces a term or asks a question.
fn axiom(terms: &mut Terms, relation: &str, fact: &[Value]) -> Option<Axiom> {
    let concept = |i: usize| ConceptId::from_value(fact[i]);
    let role = |i: usize| RoleId::from_value(fact[i]);
    Some(match (relation, fact.len()) {
        ("told" | "part" | "disjunct", 2) => Axiom::SubClass(concept(0), concept(1)),
        ("conjunction", 3) => Axiom::SubClass(terms.and([concept(0), concept(1)]), concept(2)),
        ("existential" | "existential_part", 3) => {
            Axiom::SubClass(concept(0), terms.some(role(1), concept(2)))
        }
        ("restriction", 3) => Axiom::SubClass(terms.some(role(0), concept(1)), concept(2)),
        ("universal", 2) => {
            let name = terms.name(crate::syntax::vocabulary::TOP_PROPERTY);
            let top = terms.role(name);
            Axiom::SubClass(terms.some(top, concept(0)), concept(1))
        }
        ("if_possibly", 2) => {
            Axiom::SubClass(terms.intern(Concept::Possibly(concept(0))), concept(1))
        }
        ("if_certainly", 2) => {
            Axiom::SubClass(terms.intern(Concept::Certainly(concept(0))), concept(1))
        }
        ("disjoint", 2) => match &terms[concept(1)] {
            Concept::Or(members) if members[0] == concept(0) => Axiom::Disjoint(members.clone()),
            _ => return None,
        },
        ("told_subrole", 2) => Axiom::SubRole([role(0)].into(), role(1)),
        ("chain", 3) => Axiom::SubRole([role(0), role(1)].into(), role(2)),
        ("transitive", 1) => Axiom::Characteristic(Characteristic::Transitive, role(0)),
        ("functional", 1) => Axiom::Characteristic(Characteristic::Functional, role(0)),
        ("range", 2) => Axiom::Range(role(0), concept(1)),
        ("assertion", 3) => Axiom::Related(role(1), concept(0), concept(2)),
        ("key", 3) => Axiom::Key(concept(0), terms.role_conjuncts(role(1)).into()),
        _ => return None,
    })
}
