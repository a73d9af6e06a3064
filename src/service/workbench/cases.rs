//! Goes on from a fact that the search has found to the cases behind it.

use std::sync::Arc;

use super::derivation::{Basis, Derivation};
use super::proof::{FactOrigin, FactStep};
use super::symbols::Symbols;
use crate::base::Result;
use crate::calculus::Justification;
use crate::datalog::Fact;
use crate::route::{Need, Request};
use crate::rulebook::{Field, FoundRelations, HORN_FILE};
use crate::service::phrase::Phrase;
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
        let Some(Justification { axioms, steps: inferences }) = justified.into_iter().next() else {
            return Ok(());
        };
        let ontology = Arc::new(overlay);
        let about = |axiom: &syntax::Axiom| FactStep {
            fact: Phrase::printed(&ontology, |printer| printer.axiom(axiom)),
            relation: String::new(),
            fields: Vec::new(),
            rule: None,
            premises: Vec::new(),
            conditions: Vec::new(),
            source: None,
            folded: None,
            written: None,
        };
        let first_axiom = steps.len();
        for stated in axioms.iter().map(|&index| &ontology.axioms[index]) {
            let source = FactOrigin { axiom: None, location: ontology.location(stated.origin) };
            steps.push(FactStep { source: Some(source), ..about(&stated.axiom) });
        }
        let first_inference = steps.len();
        for inference in &inferences {
            let earlier = inference.steps.iter().map(|step| first_inference + step);
            let premises = earlier.chain(inference.axioms.iter().map(|axiom| first_axiom + axiom));
            let rule = Some(inference.rule.clone());
            steps.push(FactStep {
                rule,
                premises: premises.collect(),
                ..about(&inference.conclusion)
            });
        }
        steps[index].rule = Some("the search".to_owned());
        steps[index].premises = match inferences.len() {
            0 => (first_axiom..first_inference).collect(),
            _ => vec![steps.len() - 1],
        };
        Ok(())
    }
}
