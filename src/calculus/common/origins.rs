//! Leads from the input facts of a proof back to the user's axioms.

use std::collections::BTreeSet;
use std::mem::discriminant;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::datalog::{Database, Fact, Fields, Proof, RelationId};
use crate::syntax::{Axiom, Ontology};

/// The index of the axiom that each input fact rests on.
pub(crate) type Origins = FxHashMap<(RelationId, Fields), usize>;

pub(crate) fn origin(origins: &Origins, fact: &Fact) -> Option<usize> {
    origins.get(&(fact.relation, fact.fields[..].into())).copied()
}

/// The indexes of the axioms at the leaves of some proofs, in order.
pub(crate) fn leaves<'a>(origins: &Origins, proofs: impl Iterator<Item = &'a Proof>) -> Vec<usize> {
    let given = proofs.flat_map(|proof| &proof.steps).filter(|step| step.rule.is_none());
    let mut indexes: Vec<usize> = given.filter_map(|step| origin(origins, &step.fact)).collect();
    indexes.sort_unstable();
    indexes.dedup();
    indexes
}

/// For each of some axioms, the index at which it is stated, with its operands in any order.
pub(crate) fn stated_at(ontology: &Ontology, axioms: &[Axiom]) -> Vec<Option<usize>> {
    let mut found: FxHashMap<Axiom, Option<usize>> =
        axioms.iter().map(|it| (it.sorted(), None)).collect();
    let kinds: FxHashSet<_> = axioms.iter().map(discriminant).collect();
    for (index, stated) in ontology.axioms.iter().enumerate() {
        if kinds.contains(&discriminant(&stated.axiom))
            && let Some(first) = found.get_mut(&stated.axiom.sorted())
        {
            first.get_or_insert(index);
        }
    }
    axioms.iter().map(|axiom| found[&axiom.sorted()]).collect()
}

/// The names of the rules in a proof, in the order of their file.
pub(super) fn rule_names(db: &Database, proof: &Proof) -> Vec<String> {
    let program = db.program();
    let rules = proof.steps.iter().filter_map(|step| step.rule.as_ref());
    let clauses = BTreeSet::from_iter(rules.map(|(rule, _)| program.rules[*rule].clause));
    clauses.into_iter().map(|clause| program.clauses[clause].name.clone()).collect()
}
