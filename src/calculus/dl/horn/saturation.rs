//! An ontology's facts for `horn.dl`, and the questions put to it.

use super::encode_concept::Reason;
use super::encode_data::cell_relations;
use super::encoder::{Encoder, EncoderState};
use crate::base::Result;
use crate::calculus::common::{Goals, OmittedAxiom, Origins, Scope};
use crate::calculus::dl::swrl;
use crate::datalog::{Database, Promise, Value};
use crate::rulebook::{Field, HORN_FILE, HornRelations, RuleRunner, Term};
use crate::syntax::{Axiom, Concept, ConceptId, Ontology, RoleId, TOP, Terms};

/// What a round of answers to the calls of SWRL rules costs however few facts there are, in facts.
const LEAST_ROUND_COST: usize = 100_000;

/// A copy shares the derived facts, and what is asked of it does not reach the original.
#[derive(Clone)]
pub(crate) struct Saturation {
    pub db: Database,
    pub goals: Goals,
    pub(super) relations: HornRelations,
    pub(super) state: EncoderState,
    /// How many data ranges there were when the cells were made.
    ranges_in_cells: usize,
}

impl Saturation {
    /// Encodes the ontology. Nothing is derived yet.
    pub(in crate::route) fn new(
        ontology: &mut Ontology,
        runner: &RuleRunner,
        scope: Scope,
    ) -> Result<Self> {
        let Scope { selection, keeps_origins, additions } = scope;
        let is_whole = selection.is_none();
        let indexes = selection.unwrap_or_else(|| (0..ontology.axioms.len()).collect());
        let mut state = EncoderState::default();
        let mut rules = Vec::new();
        for &axiom in &indexes {
            let Axiom::Rule(rule) = &ontology.axioms[axiom].axiom else { continue };
            match swrl::compile(&ontology.terms, rule, rules.len()) {
                Ok(compiled) => rules.push((axiom, rule.clone(), compiled)),
                Err(kind) => state.skipped.push(OmittedAxiom { axiom, kind, is_weakened: false }),
            }
        }
        let generated: String = rules.iter().map(|(_, _, compiled)| &*compiled.text).collect();
        let (mut db, demand) = runner.start_extended(HORN_FILE, ontology, additions, &generated)?;
        if keeps_origins {
            db.record_rounds();
        }
        let relations = HornRelations::find(db.program())?;
        let HornRelations { assumed, subsumer, inconsistent, .. } = relations;
        let goals = Goals { assumed: Some(assumed), subsumer, inconsistent };
        let mut saturation = Self { relations, goals, db, state, ranges_in_cells: 0 };
        saturation.state.origins = keeps_origins.then(Origins::default);
        let axioms: Vec<(usize, &Axiom)> =
            indexes.into_iter().map(|index| (index, &ontology.axioms[index].axiom)).collect();
        let terms = &mut ontology.terms;
        let mut encoder = saturation.encoder(terms);
        encoder.survey(&axioms);
        for &individual in ontology.individuals.iter().filter(|_| is_whole) {
            encoder.individual(individual);
        }
        for (index, axiom) in axioms {
            encoder.axiom(index, axiom);
        }
        for (number, (axiom, rule, compiled)) in (0..).zip(rules) {
            encoder.rule(axiom, &rule, number, compiled);
        }
        saturation.add_goal(terms, TOP);
        saturation.encode_constants(terms);
        for &class in ontology.classes.iter().filter(|_| demand.all_contexts && is_whole) {
            saturation.add_goal(terms, class);
        }
        saturation.update_cells(terms);
        Ok(saturation)
    }

    /// Encodes the terms that a user's own rules mention.
    fn encode_constants(&mut self, terms: &mut Terms) {
        for constant in self.db.constants().to_vec() {
            match Term::of(constant) {
                Term::Role(role) => self.encoder(terms).role(role),
                Term::Concept(concept) if !terms[concept].operands().is_empty() => {
                    self.define(terms, concept);
                    self.add_pattern(terms, concept);
                }
                Term::Concept(_) | Term::Text(_) => {}
            }
        }
    }

    pub(super) fn encoder<'a>(&'a mut self, terms: &'a mut Terms) -> Encoder<'a> {
        Encoder {
            terms,
            db: &mut self.db,
            relations: &self.relations,
            state: &mut self.state,
            axiom: None,
        }
    }

    /// Asks for the subsumers of a concept.
    pub fn add_goal(&mut self, terms: &mut Terms, concept: ConceptId) {
        self.db.insert(self.relations.goal, &[concept.value()]);
        if !matches!(terms[concept], Concept::Class(_)) {
            self.define(terms, concept);
        }
    }

    /// Encodes what follows from a concept, which need not be normal.
    fn define(&mut self, terms: &mut Terms, concept: ConceptId) {
        let mut encoder = self.encoder(terms);
        let normal = encoder.normal(concept);
        encoder.positive(normal);
        if normal != concept {
            encoder.below(concept, normal, Reason::Structure);
        }
    }

    /// Makes a concept one that shows among the subsumers.
    pub fn add_pattern(&mut self, terms: &mut Terms, concept: ConceptId) {
        let mut encoder = self.encoder(terms);
        let normal = encoder.normal(concept);
        encoder.negative(normal);
        if normal != concept {
            self.db.insert(self.relations.disjunct, &[normal.value(), concept.value()]);
        }
    }

    /// Has the relation `value` give the literals of some properties.
    pub fn want_literals(&mut self, terms: &mut Terms, roles: &[RoleId]) {
        let mut encoder = self.encoder(terms);
        for &role in roles {
            encoder.want_values(role);
            encoder.compare_values(role);
        }
        // The cells name their only values once they are made again.
        self.ranges_in_cells = 0;
    }

    /// Makes the cells anew if there are new data ranges. What was derived from the old ones goes.
    pub fn update_cells(&mut self, terms: &mut Terms) {
        if self.ranges_in_cells < self.state.data_ranges.len() {
            self.ranges_in_cells = self.state.data_ranges.len();
            self.db = self.without_cells();
            self.encoder(terms).cells();
        }
    }

    /// Derives all that follows from the facts so far.
    pub fn run(&mut self, ontology: &mut Ontology, runner: &RuleRunner) -> Result<()> {
        // A rule can compute values without end, and each new literal starts the derivation again.
        let mut work = 0;
        loop {
            self.update_cells(&mut ontology.terms);
            runner.run_with(&mut self.db, ontology, Promise::KeepsSets)?;
            work += self.db.size().max(LEAST_ROUND_COST);
            let is_spent = work > self.db.limits.facts;
            if is_spent || self.goals.is_inconsistent(&self.db) {
                return Ok(());
            }
            let mut encoder = self.encoder(&mut ontology.terms);
            let has_new_values = encoder.name_forced_values();
            if encoder.answer_calls() == 0 && !has_new_values {
                return Ok(());
            }
        }
    }

    /// Whether the last run has stopped while SWRL rules were still computing values.
    pub(super) fn has_unanswered_calls(&self) -> bool {
        self.state.calls.iter().any(|call| self.db.len(call.asks) > self.db.len(call.done))
    }

    /// The context of a goal in `db`, which is this saturation's or a copy of it.
    pub(super) fn context(&self, db: &Database, goal: ConceptId) -> Option<Value> {
        db.starting_with(self.relations.start, &[goal.value()]).next().map(|fact| fact[1])
    }

    /// Its input facts, without the cells. Nothing is derived in it.
    pub fn without_cells(&self) -> Database {
        self.db.restarted_without(&cell_relations(&self.relations, self.db.program()))
    }

    /// The axiom behind each input fact, if [`Scope::keeps_origins`] was set.
    pub fn take_origins(&mut self) -> Origins {
        self.state.origins.take().unwrap_or_default()
    }
}
