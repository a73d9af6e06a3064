//! Has `horn.dl` prove an axiom, and keeps the user's axiom behind each input fact.

use super::saturation::Saturation;
use crate::base::Result;
use crate::calculus::common::{Origins, Scope, Subsumptions, Trace, leaves};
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
    let (mut saturation, mut questions) =
        asked(ontology, runner, selection, std::slice::from_ref(axiom))?;
    let question = questions.remove(0);
    let goals = saturation.goals;
    let mut proofs = Vec::new();
    for (sub, sup) in if question.is_reduced { question.pairs } else { vec![(TOP, BOTTOM)] } {
        let mut db = goals.assume(&saturation.db, &[sub]);
        runner.run_with(&mut db, ontology, Promise::KeepsSets)?;
        match runner.timed("prove", || goals.prove(&mut db.prover(), sub, sup)) {
            Some(proof) => proofs.push((db, proof)),
            None => return Ok(None),
        }
    }
    Ok(Some(Proved { proofs, origins: saturation.take_origins() }))
}

/// For each axiom, the stated ones at the leaves of its proof. One derivation serves all those that
/// need no assumption. The result is `None` for an axiom that the rules alone do not derive.
pub(super) fn all_leaves(
    ontology: &mut Ontology,
    runner: &RuleRunner,
    axioms: &[Axiom],
) -> Result<Vec<Option<Vec<usize>>>> {
    let (mut saturation, questions) = asked(ontology, runner, None, axioms)?;
    let origins = saturation.take_origins();
    runner.run_with(&mut saturation.db, ontology, Promise::KeepsSets)?;
    let mut all =
        runner.timed("prove", || saturation.goals.leaves(&saturation.db, &origins, &questions));
    for ((found, axiom), question) in all.iter_mut().zip(axioms).zip(&questions) {
        let is_contingent = |pair: &(_, _)| saturation.is_contingent(&saturation.db, pair.0);
        if found.is_none() && (!question.is_reduced || question.pairs.iter().any(is_contingent)) {
            let proved = prove(ontology, runner, None, axiom)?;
            *found = proved.map(|it| leaves(&it.origins, it.proofs.iter().map(|(_, proof)| proof)));
        }
    }
    Ok(all)
}

/// What the rules alone use to derive each axiom, from one derivation.
pub(super) fn all_traces(
    ontology: &mut Ontology,
    runner: &RuleRunner,
    axioms: &[Axiom],
) -> Result<Vec<Option<Trace>>> {
    let (mut saturation, questions) = asked(ontology, runner, None, axioms)?;
    let origins = saturation.take_origins();
    runner.run_with(&mut saturation.db, ontology, Promise::KeepsSets)?;
    Ok(runner.timed("prove", || saturation.goals.traces(&saturation.db, &origins, &questions)))
}

/// The facts for some questions, ready for the single run that a proof needs.
fn asked(
    ontology: &mut Ontology,
    runner: &RuleRunner,
    selection: Option<Vec<usize>>,
    axioms: &[Axiom],
) -> Result<(Saturation, Vec<Subsumptions>)> {
    let scope = Scope { selection, keeps_origins: true, ..Scope::default() };
    let mut saturation = Saturation::new(ontology, runner, scope)?;
    let questions = axioms.iter().map(|axiom| saturation.ask(&mut ontology.terms, axiom)).collect();
    if !saturation.state.calls.is_empty() {
        // The answers to the calls are made facts from the start.
        saturation.run(ontology, runner)?;
        saturation.db = saturation.db.restarted_without(&[]);
    }
    saturation.update_cells(&mut ontology.terms);
    Ok((saturation, questions))
}
