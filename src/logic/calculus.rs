//! A rule file at work on a terminology: what ALE and ALN have in common.

use super::{Budget, Engine, Terminology};
use crate::base::Result;
use crate::datalog::Database;
use crate::syntax::{ConceptId, Ontology};

pub(crate) struct Calculus<'a> {
    pub ontology: &'a mut Ontology,
    pub(super) engine: &'a Engine,
    pub terminology: Terminology,
    pub budget: Budget,
    file: &'static str,
    pub(super) db: Database,
}

impl<'a> Calculus<'a> {
    pub(super) fn new(
        file: &'static str,
        ontology: &'a mut Ontology,
        engine: &'a Engine,
        terminology: Terminology,
        budget: Budget,
    ) -> Result<Self> {
        let db = engine.start(file, ontology, false)?;
        Ok(Self { ontology, engine, terminology, budget, file, db })
    }

    /// Derives what follows from the facts so far, and offers it for inspection.
    pub(super) fn run(&mut self) -> Result<()> {
        self.engine.run(&mut self.db, self.ontology)?;
        self.engine.exhibit(self.file, &self.db);
        Ok(())
    }

    /// A concept in negation normal form.
    pub(super) fn normal(&mut self, concept: ConceptId) -> Result<ConceptId> {
        self.terminology.normal(self.ontology, concept)
    }

    pub(super) fn normals(
        &mut self,
        concepts: impl IntoIterator<Item = ConceptId>,
    ) -> Result<Vec<ConceptId>> {
        concepts.into_iter().map(|concept| self.normal(concept)).collect()
    }
}
