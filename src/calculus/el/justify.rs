//! Finds a minimal set of the user's axioms that entails an axiom.
//!
//! One derivation over the whole ontology gives a proof. The axioms at its leaves are then cut
//! down, each trial being a completion of just those axioms.

use super::completion::Completion;
use super::dialect::Dialect;
use crate::base::Result;
use crate::calculus::common::{
    Inference, Justification, Origins, Scope, StepWriter, Trace, leaves, minimize_in_steps,
    stated_at,
};
use crate::datalog::Proof;
use crate::rulebook::RuleRunner;
use crate::syntax::{Axiom, BOTTOM, Ontology, TOP};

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
        let mut encoded =
            Completion::new(ontology, runner, dialect, Scope::default().with_origins())?;
        Ok(Self { ontology, runner, origins: encoded.take_origins(), encoded })
    }

    /// The axioms must be entailed. One derivation serves all those that need no assumption.
    pub fn justify_all(&mut self, axioms: &[Axiom]) -> Result<Vec<Justification>> {
        let mut shared = self.encoded.clone();
        let questions: Vec<_> = axioms.iter().map(|it| shared.ask(self.ontology, it)).collect();
        self.runner.run(&mut shared.db, self.ontology)?;
        let found = self
            .runner
            .timed("prove", || shared.goals.leaves(&shared.db, &self.origins, &questions));
        let hints = stated_at(self.ontology, axioms).into_iter().zip(found);
        axioms
            .iter()
            .zip(hints)
            .map(|(axiom, (stated, found))| self.justify(axiom, stated, found))
            .collect()
    }

    pub fn trace_all(mut self, axioms: &[Axiom]) -> Result<Vec<Option<Trace>>> {
        let questions: Vec<_> =
            axioms.iter().map(|it| self.encoded.ask(self.ontology, it)).collect();
        self.runner.run(&mut self.encoded.db, self.ontology)?;
        let Completion { goals, db, .. } = &self.encoded;
        Ok(self.runner.timed("prove", || goals.traces(db, &self.origins, &questions)))
    }

    fn justify(
        &mut self,
        axiom: &Axiom,
        stated: Option<usize>,
        found: Option<Vec<usize>>,
    ) -> Result<Justification> {
        if let Some(index) = stated
            && !self.entails(&[], axiom)?
        {
            return Ok(Justification { axioms: vec![index], steps: Vec::new() });
        }
        let mut candidates = match found {
            Some(found) => found,
            None => leaves(
                &self.origins,
                prove(self.encoded.clone(), self.ontology, self.runner, axiom)?.iter(),
            ),
        };
        // A weakened axiom can lend a term its consequences without being a leaf.
        if !self.entails(&candidates, axiom)? {
            candidates = (0..self.ontology.axioms.len()).collect();
        }
        let axioms = self.minimize(&candidates, axiom)?;
        let steps = steps_from(&axioms, axiom, self.encoded.dialect, self.ontology, self.runner)?;
        Ok(Justification { axioms, steps })
    }

    fn minimize(&mut self, candidates: &[usize], axiom: &Axiom) -> Result<Vec<usize>> {
        let dialect = self.encoded.dialect;
        let mut start =
            Completion::new(self.ontology, self.runner, dialect, Scope::of(Vec::new()))?;
        start.foresee(self.ontology, candidates);
        let question = start.ask(self.ontology, axiom);
        let mut extend = |kept: &Completion, more: &[usize]| {
            let mut trial = kept.clone();
            trial.add_axioms(self.ontology, more, &question);
            trial.run(self.ontology, self.runner)?;
            Ok(if trial.proves(&question) { None } else { Some(trial) })
        };
        match extend(&start, &[])? {
            Some(start) => minimize_in_steps(&start, candidates, extend),
            None => Ok(Vec::new()),
        }
    }

    fn entails(&mut self, selection: &[usize], axiom: &Axiom) -> Result<bool> {
        let dialect = self.encoded.dialect;
        let scope = Scope::of(selection.to_vec());
        let mut completion = Completion::new(self.ontology, self.runner, dialect, scope)?;
        let question = completion.ask(self.ontology, axiom);
        completion.run(self.ontology, self.runner)?;
        Ok(completion.proves(&question))
    }
}

/// The steps from the axioms at some indexes to an axiom. There are none if the rules cannot take
/// them all, or if they would speak of the stand-ins in a question about properties or keys.
pub(crate) fn steps_from(
    axioms: &[usize],
    axiom: &Axiom,
    dialect: Dialect,
    ontology: &mut Ontology,
    runner: &RuleRunner,
) -> Result<Vec<Inference>> {
    let scope = Scope::of(axioms.to_vec()).with_origins();
    let mut completion = Completion::new(ontology, runner, dialect, scope)?;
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
    let goals = completion.goals;
    let mut pairs = completion.ask(ontology, axiom).pairs;
    if pairs.is_empty() {
        pairs.push((TOP, BOTTOM));
    }
    let mut proofs = Vec::new();
    for (sub, sup) in pairs {
        let mut db = goals.assume(&completion.db, &[sub]);
        runner.run(&mut db, ontology)?;
        match runner.timed("prove", || goals.prove(&mut db.prover(), sub, sup)) {
            Some(proof) => proofs.push(proof),
            None => return Ok(Vec::new()),
        }
    }
    Ok(proofs)
}
