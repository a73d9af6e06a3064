//! Has `horn.dl` prove an axiom, and keeps the user's axiom behind each input fact.

use super::saturation::Saturation;
use crate::base::Result;
use crate::calculus::common::{Origins, Scope};
use crate::datalog::{Database, Promise, Proof};
use crate::rulebook::RuleRunner;
use crate::syntax::{Axiom, BOTTOM, Ontology, TOP};

/// Decides whether some premises entail an axiom. The ontology only lends them its terms.
pub(super) type Judge<'a> = &'a dyn Fn(&Ontology, Vec<Axiom>, &Axiom) -> Result<bool>;

/// A proof for each subsumption that an axiom comes to.
pub(super) struct Proved {
    pub proofs: Vec<(Database, Proof)>,
    pub origins: Origins,
}

/// `selection` has the indexes of the axioms to use, if not all. The result is `None` if the rules
/// alone do not derive the axiom.
pub(super) fn prove(
    ontology: &mut Ontology,
    runner: &RuleRunner,
    selection: Option<Vec<usize>>,
    axiom: &Axiom,
) -> Result<Option<Proved>> {
    let scope = Scope { selection, keeps_origins: true, ..Scope::default() };
    let mut saturation = Saturation::new(ontology, runner, scope)?;
    let question = saturation.ask(&mut ontology.terms, axiom);
    if !saturation.state.calls.is_empty() {
        // A proof needs a single run, so the answers to the calls are made facts from the start.
        saturation.run(ontology, runner)?;
        saturation.db = saturation.db.restarted_without(&[]);
    }
    saturation.update_cells(&mut ontology.terms);
    let goals = saturation.goals;
    let mut proofs = Vec::new();
    for (sub, sup) in if question.is_reduced { question.pairs } else { vec![(TOP, BOTTOM)] } {
        let mut db = goals.assume(&saturation.db, &[sub]);
        runner.run_with(&mut db, ontology, Promise::KeepsSets)?;
        match runner.timed("prove", || goals.prove(&db, sub, sup)) {
            Some(proof) => proofs.push((db, proof)),
            None => return Ok(None),
        }
    }
    Ok(Some(Proved { proofs, origins: saturation.take_origins() }))
}
