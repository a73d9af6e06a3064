//! Derives the facts behind a question in one run, with the user's added rules and with all that
//! `why` needs.

use super::choose::{HornUse, Logic, Route};
use super::door::{Door, logic_of};
use super::el::{Completion, Dialect, Origins, Scope};
use super::horn::{self, HornCalculus, Saturation, Searching};
use super::omissions::unread;
use super::request::{Consulted, Request};
use super::rules::Additions;
use crate::base::Result;
use crate::datalog::Database;
use crate::syntax::{ConceptId, Ontology};

/// The facts of one rule file.
pub(crate) struct Inspected {
    pub db: Database,
    pub origins: Origins,
}

impl Door {
    /// Whether the classes are classified by a completion, as opposed to pair by pair.
    pub fn classifies_by_completion(&self, ontology: &mut Ontology) -> Result<bool> {
        let route = self.route(ontology, &Request::survey("the classification", &[]))?;
        Ok(!matches!(route, Route::Terminology(..)))
    }

    /// The facts of a classification by completion. `goal` and `pattern` are the two ends of a
    /// `subsumer` fact that will be asked about. With a goal, only its subsumers are derived.
    pub fn inspect_classification(
        &self,
        ontology: &mut Ontology,
        goal: Option<ConceptId>,
        pattern: Option<ConceptId>,
    ) -> Result<Consulted<Inspected>> {
        let asked: Vec<ConceptId> = goal.into_iter().chain(pattern).collect();
        if self.inspects_horn(ontology, &asked)? {
            return self.inspect_horn(ontology, goal, pattern);
        }
        let dialect = self.dialect(ontology, &asked);
        let mut completion = self.extended_completion(ontology, dialect)?;
        // Added rules may look at any context.
        let sole_goal = goal.filter(|_| !self.runner.rules.has_additions());
        let mut goals = Vec::from_iter(goal);
        if sole_goal.is_none() {
            goals.extend(ontology.classes.iter().chain(ontology.individuals.iter()));
        }
        for goal in goals {
            completion.add_goal(&mut ontology.terms, goal);
        }
        if let Some(pattern) = pattern {
            completion.add_pattern(&mut ontology.terms, pattern);
        }
        if let Some(goal) = sole_goal {
            completion.db = completion.assume(goal);
        }
        self.runner.run(&mut completion.db, ontology)?;
        let omissions = completion.omissions(ontology);
        let inspected = Inspected { origins: completion.take_origins(), db: completion.db };
        Ok(Consulted::with_omissions(inspected, logic_of(dialect), omissions))
    }

    fn inspects_horn(&self, ontology: &mut Ontology, asked: &[ConceptId]) -> Result<bool> {
        if !self.may_use_horn(ontology, &Request::survey("the classification", asked)) {
            return Ok(false);
        } else if self.horn_use == HornUse::Always {
            return Ok(true);
        }
        // Whether a chain meets its ranges shows only once the rules have run.
        let mut completion = self.encode(ontology, Dialect::Owl)?;
        completion.run(ontology, &self.runner)?;
        Ok(completion.omissions(ontology) != unread(ontology))
    }

    fn inspect_horn(
        &self,
        ontology: &mut Ontology,
        goal: Option<ConceptId>,
        pattern: Option<ConceptId>,
    ) -> Result<Consulted<Inspected>> {
        let mut saturation = self.extended_saturation(ontology)?;
        let sole_goal = goal.filter(|_| !self.runner.rules.has_additions());
        let mut goals = Vec::from_iter(goal);
        if sole_goal.is_none() {
            goals.extend(ontology.classes.iter().chain(ontology.individuals.iter()));
        }
        for &goal in &goals {
            saturation.add_goal(&mut ontology.terms, goal);
        }
        if let Some(pattern) = pattern {
            saturation.add_pattern(&mut ontology.terms, pattern);
        }
        saturation.db = saturation.assume(sole_goal.as_slice());
        saturation.run(ontology, &self.runner)?;
        let inspected = Inspected { origins: saturation.take_origins(), db: saturation.db.clone() };
        let mut calculus =
            HornCalculus::new(ontology, &self.runner, saturation, self.budget, Searching::Never);
        calculus.certify(&goals)?;
        Ok(Consulted::of(inspected, Logic::Horn, &calculus))
    }

    fn extended_saturation(&self, ontology: &mut Ontology) -> Result<Saturation> {
        let scope =
            horn::Scope { selection: None, keeps_origins: true, additions: Additions::Included };
        self.runner.timed("encode", || Saturation::new(ontology, &self.runner, scope))
    }

    /// Derives the facts of a rule file again, from the input facts that a question gave it.
    pub fn replay(
        &self,
        ontology: &mut Ontology,
        file: &str,
        first: &Database,
    ) -> Result<Inspected> {
        let mut inspected = match Dialect::of_file(file) {
            Some(dialect) => {
                let mut completion = self.extended_completion(ontology, dialect)?;
                Inspected { origins: completion.take_origins(), db: completion.db }
            }
            None if file == horn::FILE => {
                let mut saturation = self.extended_saturation(ontology)?;
                Inspected { origins: saturation.take_origins(), db: saturation.without_cells() }
            }
            None => {
                let (db, _) = self.runner.start_with(file, ontology, Additions::Included)?;
                Inspected { db, origins: Origins::default() }
            }
        };
        inspected.db.insert_stated_of(first);
        inspected.db.record_rounds();
        self.runner.run(&mut inspected.db, ontology)?;
        Ok(inspected)
    }

    fn extended_completion(&self, ontology: &mut Ontology, dialect: Dialect) -> Result<Completion> {
        let additions = Additions::Included;
        let scope = Scope { dialect, selection: None, keeps_origins: true, additions };
        self.runner.timed("encode", || Completion::new(ontology, &self.runner, scope))
    }
}
