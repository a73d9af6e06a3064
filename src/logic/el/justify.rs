//! Finds a minimal set of the user's axioms that entails an axiom.
//!
//! One derivation over the whole ontology gives a proof. The axioms at its leaves are then cut
//! down, each trial being a completion of just those axioms.

use super::completion::{Completion, Scope};
use super::dialect::Dialect;
use super::encoder::Origins;
use super::steps::{StepWriter, origin};
use crate::base::Result;
use crate::datalog::{Fact, Proof};
use crate::logic::minimize::minimize;
use crate::logic::{Field, Inference, Justification, RuleRunner};
use crate::syntax::{Axiom, BOTTOM, ConceptId, Ontology, TOP};

pub(super) struct Justifier<'a> {
    ontology: &'a mut Ontology,
    runner: &'a RuleRunner,
    /// The whole ontology, encoded and not yet run.
    encoded: Completion,
    origins: Origins,
}

impl<'a> Justifier<'a> {
    pub fn new(
        ontology: &'a mut Ontology,
        runner: &'a RuleRunner,
        dialect: Dialect,
    ) -> Result<Self> {
        let scope = Scope { dialect, keeps_origins: true, ..Scope::default() };
        let mut encoded = Completion::new(ontology, runner, scope)?;
        Ok(Self { ontology, runner, origins: encoded.take_origins(), encoded })
    }

    /// The axiom must be entailed.
    pub fn justify(&mut self, axiom: &Axiom) -> Result<Justification> {
        let sorted = axiom.sorted();
        let is_same_kind = |other| std::mem::discriminant(other) == std::mem::discriminant(axiom);
        let stated = self
            .ontology
            .axioms
            .iter()
            .position(|it| is_same_kind(&it.axiom) && it.axiom.sorted() == sorted);
        if let Some(index) = stated
            && !self.entails(&[], axiom)?
        {
            return Ok(Justification { axioms: vec![index], steps: Vec::new() });
        }
        let proofs = prove(self.encoded.clone(), self.ontology, self.runner, axiom)?;
        let leaves = proofs.iter().flat_map(|proof| &proof.steps).filter(|it| it.rule.is_none());
        let mut candidates: Vec<usize> =
            leaves.filter_map(|step| origin(&self.origins, &step.fact)).collect();
        candidates.sort_unstable();
        candidates.dedup();
        // A weakened axiom can lend a term its consequences without being a leaf.
        if !self.entails(&candidates, axiom)? {
            candidates = (0..self.ontology.axioms.len()).collect();
        }
        let axioms = minimize(&candidates, |selection| self.entails(selection, axiom))?;
        let steps = steps_from(&axioms, axiom, self.encoded.dialect, self.ontology, self.runner)?;
        Ok(Justification { axioms, steps })
    }

    fn entails(&mut self, selection: &[usize], axiom: &Axiom) -> Result<bool> {
        let dialect = self.encoded.dialect;
        let scope = Scope { dialect, selection: Some(selection.to_vec()), ..Scope::default() };
        let mut completion = Completion::new(self.ontology, self.runner, scope)?;
        let question = completion.ask(self.ontology, axiom);
        completion.run(self.ontology, self.runner)?;
        Ok(completion.proves(&question))
    }
}

/// The steps from the axioms at some indexes to an axiom. There are none if the rules cannot take
/// them all, or if they would speak of the stand-ins in a question about properties or keys.
pub(in crate::logic) fn steps_from(
    axioms: &[usize],
    axiom: &Axiom,
    dialect: Dialect,
    ontology: &mut Ontology,
    runner: &RuleRunner,
) -> Result<Vec<Inference>> {
    let selection = Some(axioms.to_vec());
    let scope = Scope { dialect, selection, keeps_origins: true, ..Scope::default() };
    let mut completion = Completion::new(ontology, runner, scope)?;
    let origins = completion.take_origins();
    let proofs = prove(completion.clone(), ontology, runner, axiom)?;
    let mut writer = StepWriter::new(&mut ontology.terms, axioms, &origins);
    for proof in &proofs {
        writer.add(&completion.db, proof);
    }
    Ok(writer.finish())
}

/// A proof for each of the subsumptions that the axiom comes to, or none if one has none.
fn prove(
    mut completion: Completion,
    ontology: &mut Ontology,
    runner: &RuleRunner,
    axiom: &Axiom,
) -> Result<Vec<Proof>> {
    let relations = completion.relations;
    let mut pairs = completion.ask(ontology, axiom).pairs;
    if pairs.is_empty() {
        pairs.push((TOP, BOTTOM));
    }
    let mut proofs = Vec::new();
    for (sub, sup) in pairs {
        let mut db = completion.assume(sub);
        runner.run(&mut db, ontology)?;
        let below = |sup: ConceptId| Fact {
            relation: relations.subsumer,
            fields: [sub.value(), sup.value()].into(),
        };
        let inconsistent = Fact { relation: relations.inconsistent, fields: [].into() };
        let facts = [below(sup), below(BOTTOM), inconsistent];
        match runner.timed("prove", || facts.iter().find_map(|fact| db.prove(fact))) {
            Some(proof) => proofs.push(proof),
            None => return Ok(Vec::new()),
        }
    }
    Ok(proofs)
}
