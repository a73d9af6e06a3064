//! Turns proofs into steps between axioms, passing through the facts that only the rules care about.

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;

use super::interface::Inference;
use super::origins::{Origins, origin, rule_names};
use super::reduction::ARBITRARY;
use crate::base::grow_stack;
use crate::datalog::{Database, Proof, Value};
use crate::rulebook::{Field, Term, WORLDS};
use crate::syntax::{Axiom, BOTTOM, Concept, ConceptId, RoleId, TOP, Terms};

/// The axioms and the steps that a fact rests on, by their indexes in the justification.
#[derive(Clone, Default)]
struct Grounds {
    axioms: BTreeSet<usize>,
    steps: BTreeSet<usize>,
}

pub(crate) struct StepWriter<'a> {
    terms: &'a mut Terms,
    /// The indexes in the ontology of the justification's axioms.
    axioms: &'a [usize],
    origins: &'a Origins,
    steps: Vec<Inference>,
    /// The step of each conclusion.
    known: FxHashMap<Axiom, usize>,
    /// The grounds of the facts of the current proof, by their indexes in it.
    done: FxHashMap<usize, Grounds>,
}

impl<'a> StepWriter<'a> {
    pub fn new(terms: &'a mut Terms, axioms: &'a [usize], origins: &'a Origins) -> Self {
        let (known, done) = Default::default();
        Self { terms, axioms, origins, steps: Vec::new(), known, done }
    }

    pub fn add(&mut self, db: &Database, proof: &Proof) {
        self.done.clear();
        self.grounds(db, proof, 0);
        if let Some(last) = self.steps.last_mut() {
            last.all_rules.extend(rule_names(db, proof));
        }
    }

    /// The steps, or none if they would speak of the stand-ins in a question about properties or keys.
    pub fn finish(self) -> Vec<Inference> {
        let has_stand_in = |step: &Inference| has_stand_in(self.terms, step.conclusion.concepts());
        if self.steps.iter().any(has_stand_in) { Vec::new() } else { self.steps }
    }

    fn grounds(&mut self, db: &Database, proof: &Proof, index: usize) -> Grounds {
        let program = db.program();
        let step = &proof.steps[index];
        let Some((rule, _)) = step.rule else {
            let axiom = origin(self.origins, &step.fact);
            let axiom = axiom.and_then(|axiom| self.axioms.binary_search(&axiom).ok());
            return Grounds { axioms: axiom.into_iter().collect(), steps: BTreeSet::new() };
        };
        if let Some(grounds) = self.done.get(&index) {
            return grounds.clone();
        }
        let relation = program.relation(step.fact.relation);
        let mut grounds = Grounds::default();
        if !relation.is_steering {
            for &premise in &step.premises {
                let inner = grow_stack(|| self.grounds(db, proof, premise));
                grounds.axioms.extend(inner.axioms);
                grounds.steps.extend(inner.steps);
            }
        }
        // What rests on no axiom is evident, and what only restates one is that axiom.
        let is_evident = grounds.steps.is_empty() && grounds.axioms.len() <= 1 && index > 0;
        // Only along a transitive path is a fact of `passes` more than half of the next step.
        let is_own = |&premise: &usize| proof.steps[premise].fact.relation == step.fact.relation;
        let is_half_step = &*relation.name == "passes" && !step.premises.iter().any(is_own);
        if !is_evident
            && !is_half_step
            && let Some(conclusion) = conclusion(self.terms, db, &relation.name, &step.fact.fields)
        {
            let clause = program.rules[rule].clause;
            let own = *self.known.entry(conclusion.clone()).or_insert_with(|| {
                self.steps.push(Inference {
                    conclusion,
                    all_rules: Vec::new(),
                    rule: program.clauses[clause].name.clone(),
                    written: Some(format!(
                        "{}\n\n{}",
                        program.clauses[clause].doc,
                        program.clause_text(clause)
                    )),
                    axioms: grounds.axioms.iter().copied().collect(),
                    steps: grounds.steps.iter().copied().collect(),
                });
                self.steps.len() - 1
            });
            grounds = Grounds { axioms: BTreeSet::new(), steps: BTreeSet::from([own]) };
        }
        self.done.insert(index, grounds.clone());
        grounds
    }
}

/// A fact as an axiom, if it says one thing about the actual world.
fn conclusion(terms: &mut Terms, db: &Database, relation: &str, fields: &[Value]) -> Option<Axiom> {
    let [actual, ..] = WORLDS;
    let is_actual = |value| matches!(Term::of(value), Term::Text(name) if &terms[name] == actual);
    let (sub, sup) = match (relation, fields) {
        ("subsumer", &[sub, sup]) => (sub, ConceptId::from_value(sup)),
        ("holds", &[sub, home, world, sup]) if is_actual(home) && is_actual(world) => {
            (sub, ConceptId::from_value(sup))
        }
        ("link", &[sub, role, end]) if terms.role_name(RoleId::from_value(role)).is_some() => {
            (sub, terms.some(RoleId::from_value(role), ConceptId::from_value(end)))
        }
        ("passes", &[end, role, sup]) if terms.role_name(RoleId::from_value(role)).is_some() => {
            let sub = terms.some(RoleId::from_value(role), ConceptId::from_value(end));
            (sub.value(), ConceptId::from_value(sup))
        }
        // The states of an automaton mean nothing to a user, so facts about them are passed over.
        ("has", &[context, sup]) => {
            let members =
                db.values.composites.members(context).into_iter().map(ConceptId::from_value);
            let sub = terms.and(members);
            let sup = ConceptId::from_value(sup);
            if has_stand_in(terms, vec![sub, sup]) || terms.conjuncts(sub).contains(&sup) {
                return None;
            }
            (sub.value(), sup)
        }
        ("inconsistent", []) => (TOP.value(), BOTTOM),
        _ => return None,
    };
    let sub = ConceptId::from_value(sub);
    match terms[sub] {
        _ if sub == sup || sup == TOP => None,
        Concept::Nominal(_) => Some(Axiom::Type(sub, sup)),
        _ => Some(Axiom::SubClass(sub, sup)),
    }
}

/// Whether some concepts have a name that the encoding has made up.
pub(crate) fn has_stand_in(terms: &Terms, concepts: Vec<ConceptId>) -> bool {
    terms.closure(concepts).into_iter().any(|concept| {
        let roles = terms[concept].role().map(|role| terms.role_names(role)).unwrap_or_default();
        let mut names = roles.into_iter().map(|(name, _)| name).chain(terms.name_of(concept));
        names.any(|name| terms[name].starts_with(ARBITRARY))
            || matches!(&terms[concept], Concept::Literal(literal) if literal.datatype.starts_with(ARBITRARY))
    })
}
