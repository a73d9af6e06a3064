//! Derives all the facts of one rule file, with the user's added rules and with what `why` needs.

use super::plan::{Attempt, Then, Way};
use super::request::{Consulted, Need, Request};
use super::router::{Router, standing};
use crate::base::Result;
use crate::calculus::{Dialect, HornCalculus, Logic, Origins, Scope, Searching};
use crate::datalog::{Database, Program, RelationId};
use crate::rulebook::{Additions, HORN_FILE};
use crate::syntax::{ConceptId, Ontology};

/// The facts of one rule file.
pub(crate) struct Derived {
    pub file: &'static str,
    pub db: Database,
    pub origins: Origins,
}

/// The concepts that the facts of a classification will be asked about.
#[derive(Debug, Clone, Default)]
pub(crate) struct Focus {
    /// If only the subsumers of one concept are asked for, that one.
    pub sole_goal: Option<ConceptId>,
    /// Further concepts, whose subsumers are derived and which show as subsumers.
    pub goals: Vec<ConceptId>,
    pub patterns: Vec<ConceptId>,
    /// The relations that will be read, if that is known.
    pub relations: Vec<String>,
}

impl Focus {
    /// The relations that will be read, if none of them depends on the subsumers.
    fn without_subsumers(&self, program: &Program) -> Option<Vec<RelationId>> {
        let read: Vec<_> =
            self.relations.iter().map(|name| program.find(name)).collect::<Option<_>>()?;
        let goal = program.find("goal")?;
        (!read.is_empty() && read.iter().all(|&it| !program.sources_of(it).contains(&goal)))
            .then_some(read)
    }

    fn all_goals(&self, ontology: &Ontology) -> Vec<ConceptId> {
        match self.sole_goal {
            Some(goal) => vec![goal],
            None => [&self.goals[..], &ontology.classes, &ontology.individuals].concat(),
        }
    }
}

fn whole_scope() -> Scope {
    Scope { selection: None, keeps_origins: true, additions: Additions::Included }
}

impl Router {
    /// Whether the classes are classified by a completion, as opposed to pair by pair.
    pub fn classifies_by_completion(&self, ontology: &mut Ontology) -> Result<bool> {
        let (plan, _) = self.plan(ontology, &Request::new("", Need::Survey, &[]))?;
        match plan.attempts[..] {
            [Attempt { by: Way::Terminology(_), .. }, ..] => Ok(false),
            [Attempt { by: Way::El(dialect), .. }, Attempt { by: Way::Terminology(_), .. }, ..] => {
                Ok(!self.is_known_to_omit(dialect, ontology)?)
            }
            _ => Ok(true),
        }
    }

    /// The facts of a classification by completion.
    pub fn derive_classification(
        &self,
        ontology: &mut Ontology,
        focus: &Focus,
    ) -> Result<Consulted<Derived>> {
        let asked = [focus.sole_goal.as_slice(), &focus.goals, &focus.patterns].concat();
        let request = Request::new("the classification", Need::Completion, &asked);
        for Attempt { by, then } in self.completions(ontology, &request)? {
            let consulted = match (by, &then) {
                (Way::El(dialect), Then::NextIfOmitting)
                    if self.is_known_to_omit(dialect, ontology)? =>
                {
                    continue;
                }
                (Way::El(dialect), _) => self.derive_by_el(ontology, dialect, focus)?,
                (Way::Horn(searching), _) => self.derive_by_horn(ontology, searching, focus)?,
                _ => continue,
            };
            if let Some(consulted) = standing(consulted, &then, ontology)? {
                return Ok(consulted);
            }
        }
        unreachable!("the last attempt of a plan never goes on")
    }

    fn derive_by_el(
        &self,
        ontology: &mut Ontology,
        dialect: Dialect,
        focus: &Focus,
    ) -> Result<Consulted<Derived>> {
        let mut completion = self.encode(ontology, dialect, whole_scope())?;
        let mut omitted_in_question = None;
        for goal in focus.all_goals(ontology) {
            omitted_in_question =
                completion.add_goal(&mut ontology.terms, goal).or(omitted_in_question);
        }
        for &pattern in &focus.patterns {
            omitted_in_question =
                completion.add_pattern(&mut ontology.terms, pattern).or(omitted_in_question);
        }
        completion.db = completion.goals.assume(&completion.db, focus.sole_goal.as_slice());
        match focus.without_subsumers(completion.db.program()) {
            Some(read) => completion.db = self.runner.run_for(&completion.db, ontology, &read)?,
            None => self.runner.run(&mut completion.db, ontology)?,
        }
        let omissions = completion.omissions(ontology);
        let derived =
            Derived { file: dialect.file(), origins: completion.take_origins(), db: completion.db };
        let consulted = Consulted::with_omissions(derived, dialect.logic(), omissions);
        Ok(Consulted { omitted_in_question, ..consulted })
    }

    fn derive_by_horn(
        &self,
        ontology: &mut Ontology,
        searching: Searching,
        focus: &Focus,
    ) -> Result<Consulted<Derived>> {
        let mut saturation = self.saturate(ontology, whole_scope())?;
        let goals = focus.all_goals(ontology);
        for &goal in &goals {
            saturation.add_goal(&mut ontology.terms, goal);
        }
        for &pattern in &focus.patterns {
            saturation.add_pattern(&mut ontology.terms, pattern);
        }
        if let Some(read) = focus.without_subsumers(saturation.db.program()) {
            saturation.update_cells(&mut ontology.terms);
            let db = self.runner.run_for(&saturation.db, ontology, &read)?;
            let derived = Derived { file: HORN_FILE, db, origins: saturation.take_origins() };
            return Ok(Consulted::with_omissions(derived, Logic::Horn, Vec::new()));
        }
        let mut unrun = saturation.clone();
        saturation.run(ontology, &self.runner)?;
        let mut db = saturation.db.clone();
        // A goal that may say something of individuals shows that once it is assumed.
        if let Some(goal) = focus.sole_goal.filter(|&goal| saturation.is_contingent(&db, goal)) {
            unrun.db = unrun.goals.assume(&unrun.db, &[goal]);
            unrun.run(ontology, &self.runner)?;
            db = unrun.db;
        }
        let origins = saturation.take_origins();
        let mut calculus =
            HornCalculus::new(ontology, &self.runner, saturation, self.budget, searching);
        calculus.settle_all(&goals, &focus.patterns)?;
        if calculus.insert_findings(&mut db) {
            db = self.runner.timed("derive", || db.continued(&[]))?;
        }
        let derived = Derived { file: HORN_FILE, db, origins };
        Ok(Consulted::of(derived, self.logic_of(&calculus), &calculus))
    }

    /// Derives the facts of a rule file in one run, from the input facts that a question gave it.
    pub fn replay(
        &self,
        ontology: &mut Ontology,
        file: &'static str,
        first: &Database,
    ) -> Result<Derived> {
        let (origins, mut db) = match Dialect::of_file(file) {
            Some(dialect) => {
                let mut completion = self.encode(ontology, dialect, whole_scope())?;
                (completion.take_origins(), completion.db)
            }
            None if file == HORN_FILE => {
                let mut saturation = self.saturate(ontology, whole_scope())?;
                (saturation.take_origins(), saturation.without_cells())
            }
            None => {
                (Origins::default(), self.runner.start_with(file, ontology, Additions::Included)?.0)
            }
        };
        db.insert_stated_of(first);
        db.record_rounds();
        self.runner.run(&mut db, ontology)?;
        Ok(Derived { file, db, origins })
    }
}
