//! Goes on from a fact that the search has found, or from a triple, to the axioms behind it.

use std::sync::Arc;

use super::derivation::{Basis, Derivation};
use super::proof::{FactOrigin, FactStep};
use super::symbols::Symbols;
use crate::base::Result;
use crate::datalog::{Fact, Sort};
use crate::route::{Need, Request};
use crate::rulebook::{Field, FoundRelations, HORN_FILE};
use crate::service::explain::Justification;
use crate::service::phrase::Phrase;
use crate::service::terms::Axiom;
use crate::service::triples::TRIPLE_INPUTS;
use crate::syntax::{self, ConceptId};

impl Derivation {
    /// If the fact of the step at `index` is one that the search has found: adds the steps between
    /// axioms that lead to it.
    pub(super) fn add_cases(
        &self,
        fact: &Fact,
        index: usize,
        steps: &mut Vec<FactStep>,
    ) -> Result<()> {
        let found = FoundRelations::find(self.db.program()).map(|it| it.found_by_search);
        let (Basis::Calculus { router, .. }, Symbols::Terms(ontology)) =
            (&self.basis, &self.symbols)
        else {
            return Ok(());
        };
        if found.ok() != Some(fact.relation) || steps[index].source.is_some() {
            return Ok(());
        }
        let [sub, sup] = [0, 1].map(|column| ConceptId::from_value(fact.fields[column]));
        let asked = [syntax::Axiom::SubClass(sub, sup)];
        let mut overlay = ontology.overlay();
        let mut router = router.uncached();
        router.choices = router.choices.bound_to(HORN_FILE);
        let request = Request::new("the proof", Need::Completion, &[]);
        let justified = router.consult(&mut overlay, &request, |it| it.justify(&asked))?.value;
        if let Some(found) = justified.into_iter().next() {
            let [axiom] = asked;
            add_justification(
                &Justification::new(&Arc::new(overlay), axiom, found),
                "the search",
                index,
                steps,
            );
        }
        Ok(())
    }

    /// For each step whose fact is a triple that a program was given: adds its line, or its proof.
    pub(super) fn add_triple_reasons(
        &self,
        facts: &[&Fact],
        steps: &mut Vec<FactStep>,
    ) -> Result<()> {
        let Basis::Program(_, _, Some(graph)) = &self.basis else { return Ok(()) };
        let triple = |(index, fact): (usize, &&Fact)| {
            let step = &steps[index];
            let is_given = TRIPLE_INPUTS.contains(&&*step.relation)
                && step.rule.is_none()
                && step.source.is_none();
            let symbols = fact
                .fields
                .iter()
                .filter(|_| is_given)
                .map(|&it| self.db.spell(Sort::Symbol, it).ok());
            Some((index, graph.of_symbols(&symbols.collect::<Option<Vec<_>>>()?)?))
        };
        let (indexes, triples): (Vec<_>, Vec<_>) =
            facts.iter().enumerate().filter_map(triple).unzip();
        for (index, reason) in indexes.into_iter().zip(graph.reasons(&triples)?) {
            steps[index].source =
                reason.stated.map(|location| FactOrigin { axiom: None, location });
            if let Some(justification) = &reason.justification {
                add_justification(justification, "entailment", index, steps);
            }
        }
        Ok(())
    }
}

/// Makes a justification the proof of the step at `index`, under the name of a rule.
fn add_justification(
    justification: &Justification,
    rule: &str,
    index: usize,
    steps: &mut Vec<FactStep>,
) {
    let about =
        |axiom: &Axiom| FactStep::about(Phrase::new(|notation| axiom.in_notation(notation)));
    let first_axiom = steps.len();
    for stated in &justification.axioms {
        let source = FactOrigin { axiom: None, location: stated.location.clone() };
        steps.push(FactStep { source: Some(source), ..about(&stated.axiom) });
    }
    let first_inference = steps.len();
    for inference in &justification.steps {
        let earlier = inference.steps.iter().map(|step| first_inference + step);
        let premises =
            earlier.chain(inference.axioms.iter().map(|axiom| first_axiom + axiom)).collect();
        steps.push(FactStep {
            rule: Some(inference.rule.clone()),
            premises,
            ..about(&inference.conclusion)
        });
    }
    steps[index].rule = Some(rule.to_owned());
    steps[index].premises = match justification.steps.len() {
        0 => (first_axiom..first_inference).collect(),
        _ => vec![steps.len() - 1],
    };
}
