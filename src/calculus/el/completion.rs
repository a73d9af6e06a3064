//! An ontology's completion: its facts for the rule file, and the questions put to it.

use super::dialect::{Dialect, ModelRelations, OptionalRelations};
use super::encoder::{Encoder, EncoderState};
use crate::base::Result;
use crate::calculus::common::{
    Completed, Gains, Goals, OmittedConstruct, Origins, Scope, Subsumers, Subsumptions,
};
use crate::datalog::{Database, Value};
use crate::rulebook::{Demand, ElRelations, Field, RuleRunner, SharingRelations, Term};
use crate::syntax::{Axiom, Concept, ConceptId, Ontology, RoleId, TOP, Terms};

/// A copy shares the derived facts, and what is asked of it does not reach the original.
#[derive(Clone)]
pub(crate) struct Completion {
    pub db: Database,
    pub relations: ElRelations,
    pub dialect: Dialect,
    pub goals: Goals,
    pub(super) model_relations: ModelRelations,
    pub(super) optional: OptionalRelations,
    pub(super) state: EncoderState,
    /// They are `None` unless the elements of Prob-EL01 share their witnesses.
    sharing: Option<SharingRelations>,
    is_modelled: bool,
    /// The indexes of the axioms in use, if not all are.
    selection: Option<Vec<usize>>,
    /// The goals that have not yet been checked for whether they are contingent.
    pub(super) new_goals: Vec<ConceptId>,
    /// For each contingent goal, its subsumers on the assumption that it has an instance.
    pub(super) assuming: Gains,
}

impl Completion {
    /// Encodes the ontology. Nothing is derived yet.
    pub(in crate::route) fn new(
        ontology: &mut Ontology,
        runner: &RuleRunner,
        dialect: Dialect,
        scope: Scope,
    ) -> Result<Self> {
        let Scope { selection, keeps_origins, additions } = scope;
        let (mut db, demand) = runner.start_with(dialect.file(), ontology, additions)?;
        if keeps_origins {
            db.record_rounds();
        }
        let model_relations = ModelRelations::find(db.program(), dialect)?;
        // Whoever looks at the facts, or reads them in a rule, finds every world of every element.
        let is_watched = keeps_origins
            || runner.is_recording()
            || (dialect == Dialect::Prob && runner.rules.is_changed(dialect.file()));
        let sharing = SharingRelations::find(db.program())
            .ok()
            .filter(|_| dialect == Dialect::Prob && !is_watched);
        if let Some(relations) = sharing {
            db.insert(relations.sharing, &[]);
        }
        let relations = ElRelations::find(db.program())?;
        let ElRelations { subsumer, inconsistent, .. } = relations;
        let mut completion = Self {
            sharing,
            relations,
            goals: Goals { assumed: model_relations.optional().assumed, subsumer, inconsistent },
            db,
            dialect,
            model_relations,
            optional: model_relations.optional(),
            state: EncoderState::default(),
            selection,
            is_modelled: false,
            new_goals: Vec::new(),
            assuming: Gains::default(),
        };
        let indexes: Vec<usize> = completion.axiom_indexes(ontology).collect();
        let axioms = &ontology.axioms;
        let terms = &mut ontology.terms;
        completion.state = EncoderState::new(terms, indexes.iter().map(|&index| &axioms[index]));
        completion.state.origins = keeps_origins.then(Origins::default);
        completion.state.wants_all_links = demand.all_roles;
        let is_whole = completion.selection.is_none();
        let mut encoder = completion.encoder(terms);
        for index in indexes {
            encoder.axiom(index, &axioms[index].axiom);
        }
        if is_whole {
            for &individual in ontology.individuals.iter() {
                encoder.entity(individual);
            }
        }
        completion.add_goal(terms, TOP);
        completion.meet(&demand, ontology);
        Ok(completion)
    }

    /// Asks for what the user's own rules read, and encodes the terms that they mention.
    fn meet(&mut self, demand: &Demand, ontology: &mut Ontology) {
        let constants: Vec<Value> = self.db.constants().to_vec();
        for &constant in &constants {
            match Term::of(constant) {
                Term::Role(role) => self.add_role(&mut ontology.terms, role),
                Term::Concept(concept) if !ontology.terms[concept].operands().is_empty() => {
                    let mut encoder = self.encoder(&mut ontology.terms);
                    encoder.positive(concept);
                    encoder.negative(concept);
                }
                Term::Concept(_) | Term::Text(_) => {}
            }
        }
        for &role in &demand.roles {
            self.db.insert(self.relations.wanted, &[constants[role]]);
        }
        if demand.all_contexts {
            let axioms = self.axiom_indexes(ontology).map(|index| &ontology.axioms[index].axiom);
            let mentioned = axioms.flat_map(Axiom::concepts);
            let own = constants.iter().filter_map(|&it| Term::of(it).concept());
            for concept in ontology.terms.closure(mentioned.chain(own)) {
                if matches!(ontology.terms[concept], Concept::Class(_) | Concept::Nominal(_)) {
                    self.add_goal(&mut ontology.terms, concept);
                }
            }
        }
    }

    pub fn axiom_indexes(&self, ontology: &Ontology) -> impl Iterator<Item = usize> {
        let all = if self.selection.is_none() { 0..ontology.axioms.len() } else { 0..0 };
        all.chain(self.selection.iter().flatten().copied())
    }

    fn encoder<'a>(&'a mut self, terms: &'a mut Terms) -> Encoder<'a> {
        Encoder {
            terms,
            db: &mut self.db,
            relations: self.relations,
            optional: self.optional,
            dialect: self.dialect,
            state: &mut self.state,
            axiom: None,
        }
    }

    /// Prepares a completion of no axioms for those that [`Self::add_axioms`] may add.
    pub(super) fn foresee(&mut self, ontology: &Ontology, indexes: &[usize]) {
        let axioms = indexes.iter().map(|&index| &ontology.axioms[index]);
        self.state.foresee(EncoderState::new(&ontology.terms, axioms));
    }

    /// Adds axioms for the sake of a question that has been asked.
    pub(super) fn add_axioms(
        &mut self,
        ontology: &mut Ontology,
        indexes: &[usize],
        question: &Subsumptions,
    ) {
        let mut encoder = self.encoder(&mut ontology.terms);
        for &index in indexes {
            encoder.axiom(index, &ontology.axioms[index].axiom);
        }
        self.selection.get_or_insert_default().extend(indexes);
        self.new_goals.extend(question.pairs.iter().map(|pair| pair.0));
        self.assuming.clear();
    }

    /// Asks for the subsumers of a concept.
    pub fn add_goal(&mut self, terms: &mut Terms, concept: ConceptId) -> OmittedConstruct {
        self.db.insert(self.relations.goal, &[concept.value()]);
        self.new_goals.push(concept);
        match terms[concept] {
            // An individual that is only asked about does not make the ontology one with nominals.
            Concept::Nominal(_) => self.encoder(terms).negative(concept),
            _ => self.encoder(terms).positive(concept),
        }
    }

    /// Makes a concept one that shows among the subsumers.
    pub fn add_pattern(&mut self, terms: &mut Terms, concept: ConceptId) -> OmittedConstruct {
        self.new_goals.extend(self.assuming.keys());
        self.encoder(terms).negative(concept)
    }

    /// Asks for the roles above a role.
    pub fn add_role(&mut self, terms: &mut Terms, role: RoleId) {
        self.encoder(terms).role(role);
    }

    /// Adds what is needed to decide an axiom by [`Self::proves`] after the next run.
    pub(super) fn ask(&mut self, ontology: &mut Ontology, axiom: &Axiom) -> Subsumptions {
        let terms = &mut ontology.terms;
        let mut question = Subsumptions::new(terms, axiom);
        question.simplify(terms);
        for &(sub, sup) in &question.pairs {
            let in_sub = self.add_goal(terms, sub);
            let in_sup = self.add_pattern(terms, sup);
            question.omitted = question.omitted.or(in_sub).or(in_sup);
        }
        question.omitted =
            question.omitted.or(self.state.data.omitted_in_question(ontology, axiom));
        question
    }

    /// Whether the axiom behind a question has been derived.
    pub(super) fn proves(&self, question: &Subsumptions) -> bool {
        let holds = |&(sub, sup): &(ConceptId, ConceptId)| self.is_below(sub, sup);
        self.is_inconsistent() || (question.is_reduced && question.pairs.iter().all(holds))
    }

    /// Asks for all the worlds of some goals, if there are probabilities.
    pub fn want_worlds(&mut self, goals: &[ConceptId]) {
        if let Some(relations) = self.sharing {
            for goal in goals.iter().chain([&TOP]) {
                self.db.insert(relations.shown, &[goal.value()]);
            }
        }
    }

    /// Asks for all that a canonical model needs: every link, and a context for every subsumer.
    pub fn want_model(&mut self, ontology: &Ontology) {
        if !std::mem::replace(&mut self.is_modelled, true) {
            for class in ontology.classes.iter() {
                self.db.insert(self.relations.modelled, &[class.value()]);
            }
        }
        for (role, &is_introduced) in (0..).map(RoleId).zip(&self.state.roles) {
            if is_introduced && !ontology.terms.is_data_role(role) {
                self.db.insert(self.relations.wanted, &[role.value()]);
            }
        }
    }

    /// The axiom behind each input fact, if [`Scope::keeps_origins`] was set.
    pub fn take_origins(&mut self) -> Origins {
        self.state.origins.take().unwrap_or_default()
    }
}

impl Completed for Completion {
    fn results(&self) -> (Goals, &Database, &Gains) {
        (self.goals, &self.db, &self.assuming)
    }
}
