//! EL and Prob-EL01 behind the interface of all the logics.

use indexmap::IndexSet;
use rustc_hash::{FxHashMap, FxHashSet};

use super::completion::Completion;
use super::justify::Justifier;
use super::model::ElModel;
use crate::base::Result;
use crate::calculus::common::{
    Calculus, CanonicalModel, Justification, OmittedAxiom, OmittedConstruct, Ruling, Subsumers,
    Trace, Verdict,
};
use crate::rulebook::{Field, RuleRunner};
use crate::syntax::{Axiom, BOTTOM, ConceptId, Ontology};

pub(crate) struct ElCalculus<'a> {
    pub ontology: &'a mut Ontology,
    pub runner: &'a RuleRunner,
    pub completion: Completion,
    omitted_in_question: OmittedConstruct,
}

impl<'a> ElCalculus<'a> {
    pub(in crate::route) fn new(
        ontology: &'a mut Ontology,
        runner: &'a RuleRunner,
        completion: Completion,
    ) -> Self {
        Self { ontology, runner, completion, omitted_in_question: None }
    }

    /// Derives the canonical model around some goals.
    pub fn derive_model(&mut self, goals: &[ConceptId]) -> Result<Box<dyn CanonicalModel>> {
        // The goals come first, as they may bring roles of their own.
        self.add_goals(goals);
        self.completion.want_model(self.ontology);
        self.completion.want_worlds(goals);
        self.derive(&[], &[])?;
        Ok(Box::new(ElModel::new(&self.completion, &mut self.ontology.terms)))
    }

    fn add_goals(&mut self, goals: &[ConceptId]) {
        for &goal in goals {
            let omitted = self.completion.add_goal(&mut self.ontology.terms, goal);
            self.omitted_in_question = self.omitted_in_question.or(omitted);
        }
    }
}

impl Calculus for ElCalculus<'_> {
    fn ontology(&self) -> &Ontology {
        self.ontology
    }

    fn ontology_mut(&mut self) -> &mut Ontology {
        self.ontology
    }

    fn derive(&mut self, goals: &[ConceptId], patterns: &[ConceptId]) -> Result<()> {
        self.add_goals(goals);
        for &pattern in patterns {
            let omitted = self.completion.add_pattern(&mut self.ontology.terms, pattern);
            self.omitted_in_question = self.omitted_in_question.or(omitted);
        }
        self.completion.run(self.ontology, self.runner)?;
        self.runner.record(self.completion.dialect.file(), || self.completion.db.clone());
        Ok(())
    }

    fn subsumers(&self) -> &dyn Subsumers {
        &self.completion
    }

    fn decide(&mut self, axioms: &[Axiom]) -> Result<Vec<Ruling>> {
        let questions: Vec<_> =
            axioms.iter().map(|axiom| self.completion.ask(self.ontology, axiom)).collect();
        self.derive(&[], &[])?;
        let omissions = self.omissions();
        // An axiom that was skipped is entailed all the same.
        let omitted = omissions.iter().map(|omission| &self.ontology.axioms[omission.axiom].axiom);
        let stated: FxHashSet<Axiom> =
            omitted.filter(|it| !matches!(it, Axiom::Unread(..))).map(Axiom::sorted).collect();
        let mut rulings = Vec::new();
        for (axiom, question) in axioms.iter().zip(questions) {
            let holds = self.completion.proves(&question) || stated.contains(&axiom.sorted());
            let has_omissions = !omissions.is_empty() || question.omitted.is_some();
            let mut ruling = Ruling::from(Verdict::of_derivation(holds, has_omissions));
            if !holds {
                let mut pairs = question.pairs.iter().copied();
                ruling.failed = pairs.find(|&(sub, sup)| !self.completion.is_below(sub, sup));
                self.omitted_in_question = self.omitted_in_question.or(question.omitted);
            }
            rulings.push(ruling);
        }
        Ok(rulings)
    }

    fn justify(&mut self, axioms: &[Axiom]) -> Result<Vec<Justification>> {
        let mut justifier = Justifier::new(self.ontology, self.runner, self.completion.dialect)?;
        justifier.justify_all(axioms)
    }

    fn trace(&mut self, axioms: &[Axiom]) -> Result<Vec<Option<Trace>>> {
        Justifier::new(self.ontology, self.runner, self.completion.dialect)?.trace_all(axioms)
    }

    fn dependencies(&self, unsatisfiable: &[ConceptId]) -> Vec<Vec<usize>> {
        let indexes: FxHashMap<ConceptId, usize> = unsatisfiable.iter().copied().zip(0..).collect();
        unsatisfiable.iter().map(|&class| dependencies(&self.completion, class, &indexes)).collect()
    }

    fn omissions(&self) -> Vec<OmittedAxiom> {
        self.completion.omissions(self.ontology)
    }

    fn omitted_in_question(&self) -> OmittedConstruct {
        self.omitted_in_question
    }
}

/// The `indexes` of the classes that a class is below, or that it reaches along links to empty
/// contexts.
fn dependencies(
    completion: &Completion,
    class: ConceptId,
    indexes: &FxHashMap<ConceptId, usize>,
) -> Vec<usize> {
    let db = &completion.db;
    let mut found = IndexSet::new();
    let mut seen = FxHashSet::from_iter([class]);
    let mut todo = vec![class];
    while let Some(context) = todo.pop() {
        for fact in db.starting_with(completion.relations.subsumer, &[context.value()]) {
            found.extend(indexes.get(&ConceptId::from_value(fact[1])).copied());
        }
        let Some(link) = completion.optional.link else { continue };
        for fact in db.starting_with(link, &[context.value()]) {
            let end = ConceptId::from_value(fact[2]);
            if let Some(&index) = indexes.get(&end) {
                found.insert(index);
            } else if completion.is_below(end, BOTTOM) && seen.insert(end) {
                todo.push(end);
            }
        }
    }
    found.into_iter().collect()
}
