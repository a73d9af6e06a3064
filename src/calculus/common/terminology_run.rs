//! A rule file at work on a terminology: what ALE and ALN have in common.

use super::terminology::Terminology;
use crate::base::{Budget, Result};
use crate::datalog::Database;
use crate::rulebook::RuleRunner;
use crate::syntax::{ConceptId, Ontology};

pub(crate) struct TerminologyRun<'a> {
    pub ontology: &'a mut Ontology,
    pub runner: &'a RuleRunner,
    pub terminology: Terminology,
    pub budget: Budget,
    file: &'static str,
    pub(crate) db: Database,
}

impl<'a> TerminologyRun<'a> {
    pub(crate) fn new(
        file: &'static str,
        ontology: &'a mut Ontology,
        runner: &'a RuleRunner,
        terminology: Terminology,
        budget: Budget,
    ) -> Result<Self> {
        let db = runner.start(file, ontology)?;
        Ok(Self { ontology, runner, terminology, budget, file, db })
    }

    /// Derives what follows from the facts so far, and offers it for inspection.
    pub(crate) fn run(&mut self) -> Result<()> {
        self.runner.run(&mut self.db, self.ontology)?;
        self.runner.record(self.file, || self.db.clone());
        Ok(())
    }

    /// A concept in negation normal form.
    pub(crate) fn normal(&mut self, concept: ConceptId) -> Result<ConceptId> {
        self.terminology.normal(self.ontology, concept)
    }

    pub(crate) fn normals(
        &mut self,
        concepts: impl IntoIterator<Item = ConceptId>,
    ) -> Result<Vec<ConceptId>> {
        concepts.into_iter().map(|concept| self.normal(concept)).collect()
    }
}
