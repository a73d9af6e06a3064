//! Finds a minimal set of the user's axioms from which `horn.dl` derives an axiom, and the steps.

use super::saturation::{Saturation, Scope};
use crate::base::Result;
use crate::datalog::{Database, Fact, Promise, Proof};
use crate::logic::el::{Origins, StepWriter, origin};
use crate::logic::minimize::minimize;
use crate::logic::{Field, Justification, RuleRunner};
use crate::syntax::{Axiom, BOTTOM, Characteristic, ConceptId, Ontology, TOP};

/// The facts of a saturation for one question, with the axiom behind each input fact.
struct Proved {
    proofs: Vec<(Database, Proof)>,
    origins: Origins,
}

/// The axiom must be entailed.
pub(super) fn justify(
    ontology: &mut Ontology,
    runner: &RuleRunner,
    axiom: &Axiom,
) -> Result<Justification> {
    let sorted = axiom.sorted();
    let is_same_kind = |other| std::mem::discriminant(other) == std::mem::discriminant(axiom);
    let stated = ontology
        .axioms
        .iter()
        .position(|it| is_same_kind(&it.axiom) && it.axiom.sorted() == sorted);
    if let Some(index) = stated
        && !entails(ontology, runner, &[], axiom)?
    {
        return Ok(Justification { axioms: vec![index], steps: Vec::new() });
    }
    let whole = prove(ontology, runner, None, axiom)?;
    let leaves =
        whole.proofs.iter().flat_map(|(_, proof)| &proof.steps).filter(|step| step.rule.is_none());
    let mut candidates: Vec<usize> =
        leaves.filter_map(|step| origin(&whole.origins, &step.fact)).collect();
    // The automata and the cells rest on axioms that are no leaves.
    let widenings: [fn(&Axiom) -> bool; 3] = [|_| false, shapes_the_encoding, |_| true];
    for is_added in widenings {
        candidates.extend(
            (0..ontology.axioms.len()).filter(|&index| is_added(&ontology.axioms[index].axiom)),
        );
        candidates.sort_unstable();
        candidates.dedup();
        if entails(ontology, runner, &candidates, axiom)? {
            break;
        }
    }
    let axioms = minimize(&candidates, |selection| entails(ontology, runner, selection, axiom))?;
    let Proved { proofs, origins } = prove(ontology, runner, Some(axioms.clone()), axiom)?;
    let mut writer = StepWriter::new(&mut ontology.terms, &axioms, &origins);
    for (db, proof) in &proofs {
        writer.add(db, proof);
    }
    let steps = writer.finish();
    Ok(Justification { axioms, steps })
}

fn shapes_the_encoding(axiom: &Axiom) -> bool {
    matches!(
        axiom,
        Axiom::SubRole(..)
            | Axiom::EquivalentRoles(_)
            | Axiom::Inverse(..)
            | Axiom::DatatypeDefinition(..)
            | Axiom::Characteristic(Characteristic::Transitive | Characteristic::Symmetric, _)
    )
}

/// Calls `each` with the facts for each subsumption that the axiom comes to, and with a fact that
/// shows it. Returns whether all hold, and the origins.
fn derive(
    ontology: &mut Ontology,
    runner: &RuleRunner,
    scope: Scope,
    axiom: &Axiom,
    mut each: impl FnMut(Database, Fact),
) -> Result<(bool, Origins)> {
    let mut saturation = Saturation::new(ontology, runner, scope)?;
    let question = saturation.ask(&mut ontology.terms, axiom);
    if !saturation.state.calls.is_empty() {
        // A proof needs a single run, so the answers to the calls are made facts from the start.
        saturation.run(ontology, runner)?;
        saturation.db = saturation.db.restarted_without(&[]);
    }
    saturation.update_cells(&mut ontology.terms);
    let relations = saturation.relations;
    for (sub, sup) in if question.is_reduced { question.pairs } else { vec![(TOP, BOTTOM)] } {
        let mut db = saturation.assume(&[sub]);
        runner.run_with(&mut db, ontology, Promise::KeepsSets)?;
        let below = |sup: ConceptId| Fact {
            relation: relations.subsumer,
            fields: [sub.value(), sup.value()].into(),
        };
        let facts = [
            below(sup),
            below(BOTTOM),
            Fact { relation: relations.inconsistent, fields: [].into() },
        ];
        match facts.into_iter().find(|fact| db.contains(fact.relation, &fact.fields)) {
            Some(fact) => each(db, fact),
            None => return Ok((false, Origins::default())),
        }
    }
    Ok((true, saturation.take_origins()))
}

fn entails(
    ontology: &mut Ontology,
    runner: &RuleRunner,
    selection: &[usize],
    axiom: &Axiom,
) -> Result<bool> {
    let scope = Scope { selection: Some(selection.to_vec()), ..Scope::default() };
    Ok(derive(ontology, runner, scope, axiom, |_, _| {})?.0)
}

fn prove(
    ontology: &mut Ontology,
    runner: &RuleRunner,
    selection: Option<Vec<usize>>,
    axiom: &Axiom,
) -> Result<Proved> {
    let scope = Scope { selection, keeps_origins: true, ..Scope::default() };
    let mut proofs = Vec::new();
    let (_, origins) = derive(ontology, runner, scope, axiom, |db, fact| {
        if let Some(proof) = runner.timed("prove", || db.prove(&fact)) {
            proofs.push((db, proof));
        }
    })?;
    Ok(Proved { proofs, origins })
}
