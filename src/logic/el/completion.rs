//! An ontology's completion, which grows as questions come.

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::data::DataUse;
use super::encoder::{Encoder, Memory, Origins};
use super::{Dialect, OwlRelations, ProbRelations, Relations};
use crate::base::Result;
use crate::datalog::{Database, Value};
use crate::logic::demand::Demand;
use crate::logic::{Additions, Field, Gap, RuleRunner, Term};
use crate::syntax::{Axiom, BOTTOM, Concept, ConceptId, Ontology, Role, RoleId, TOP, Terms};

/// What a completion covers.
#[derive(Debug, Clone, Default)]
pub(crate) struct Scope {
    pub has_probabilities: bool,
    /// The places of the axioms to use, if not all.
    pub selection: Option<Vec<usize>>,
    /// Whether to remember the axiom behind each fact and the round of each, for one run.
    pub keeps_origins: bool,
    pub additions: Additions,
}

#[derive(Clone)]
pub(crate) struct Completion {
    pub db: Database,
    pub relations: Relations,
    pub dialect: Dialect,
    pub(super) memory: Memory,
    is_modelled: bool,
    /// The places of the axioms in use, if not all are.
    selection: Option<Vec<usize>>,
    /// The goals whose contingency has not been looked at.
    new_goals: Vec<ConceptId>,
    /// For each contingent goal, its subsumers on the assumption that it has an instance.
    assuming: FxHashMap<ConceptId, Vec<ConceptId>>,
}

impl Completion {
    /// Encodes the ontology. Nothing is derived yet.
    pub fn new(
        ontology: &mut Ontology,
        runner: &RuleRunner,
        Scope { has_probabilities, selection, keeps_origins, additions }: Scope,
    ) -> Result<Self> {
        let (mut db, demand) = runner.start_with(
            if has_probabilities { "prob_el.dl" } else { "el.dl" },
            ontology,
            additions,
        )?;
        if keeps_origins {
            db.record_rounds();
        }
        let relations = Relations::find(db.program())?;
        let dialect = match has_probabilities {
            true => Dialect::Prob(ProbRelations::find(db.program())?),
            false => Dialect::Owl(OwlRelations::find(db.program())?),
        };
        let mut completion = Self {
            db,
            relations,
            dialect,
            memory: Memory::default(),
            selection,
            is_modelled: false,
            new_goals: Vec::new(),
            assuming: FxHashMap::default(),
        };
        let places: Vec<usize> = completion.places(ontology).collect();
        let Ontology { terms, axioms, individuals, .. } = ontology;
        completion.memory =
            Memory::new(terms, places.iter().map(|&place| &axioms[place]), keeps_origins);
        completion.memory.wants_all_links = demand.all_roles;
        let is_whole = completion.selection.is_none();
        let mut encoder = completion.encoder(terms);
        places.into_iter().for_each(|place| encoder.axiom(place, &axioms[place].axiom));
        individuals.iter().filter(|_| is_whole).for_each(|&individual| encoder.entity(individual));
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
            let axioms = self.places(ontology).map(|index| &ontology.axioms[index].axiom);
            let mentioned = axioms.flat_map(Axiom::concepts);
            let own = constants.iter().filter_map(|&it| Term::of(it).concept());
            for concept in ontology.terms.closure(mentioned.chain(own)) {
                if matches!(ontology.terms[concept], Concept::Class(_) | Concept::Nominal(_)) {
                    self.add_goal(&mut ontology.terms, concept);
                }
            }
        }
    }

    fn places(&self, ontology: &Ontology) -> impl Iterator<Item = usize> {
        let all = if self.selection.is_none() { 0..ontology.axioms.len() } else { 0..0 };
        all.chain(self.selection.iter().flatten().copied())
    }

    pub(super) fn encoder<'a>(&'a mut self, terms: &'a mut Terms) -> Encoder<'a> {
        Encoder {
            terms,
            db: &mut self.db,
            relations: self.relations,
            dialect: self.dialect,
            memory: &mut self.memory,
            axiom: None,
        }
    }

    /// Asks for the subsumers of a concept. Returns the construct that is outside EL, if any.
    pub fn add_goal(&mut self, terms: &mut Terms, concept: ConceptId) -> Option<&'static str> {
        self.db.insert(self.relations.goal, &[concept.value()]);
        self.new_goals.push(concept);
        match terms[concept] {
            // An individual as a goal is no nominal in the ontology.
            Concept::Nominal(_) => self.encoder(terms).negative(concept),
            _ => self.encoder(terms).positive(concept),
        }
    }

    /// Makes a concept one that shows among the subsumers. Returns the construct outside EL, if any.
    pub fn add_pattern(&mut self, terms: &mut Terms, concept: ConceptId) -> Option<&'static str> {
        self.new_goals.extend(self.assuming.keys());
        self.encoder(terms).negative(concept)
    }

    /// Asks for the roles above a role.
    pub fn add_role(&mut self, terms: &mut Terms, role: RoleId) {
        self.encoder(terms).role(role);
    }

    /// Asks for all that a canonical model needs: every link, and a context for every subsumer.
    pub fn want_model(&mut self, ontology: &mut Ontology) {
        if !std::mem::replace(&mut self.is_modelled, true) {
            ontology
                .classes
                .iter()
                .for_each(|class| self.db.insert(self.relations.modelled, &[class.value()]));
        }
        for role in (0..ontology.terms.role_count() as u32).map(RoleId) {
            if self.memory.roles.get(role.0 as usize) == Some(&true)
                && !ontology.terms.is_data_role(role)
            {
                self.db.insert(self.relations.wanted, &[role.value()]);
            }
        }
    }

    /// Derives the subsumers of the goals.
    pub fn run(&mut self, ontology: &Ontology, runner: &RuleRunner) -> Result<()> {
        runner.run(&mut self.db, ontology)?;
        let mut goals = std::mem::take(&mut self.new_goals);
        if self.dialect.owl().is_none_or(|owl| self.db.len(owl.contingent) == 0)
            || self.is_inconsistent()
        {
            return Ok(());
        }
        goals.sort_unstable();
        goals.dedup();
        goals.retain(|&goal| self.is_contingent(goal) && !self.is_below(goal, BOTTOM));
        let subsumers = |&goal: &ConceptId| -> Result<_> {
            let db = self.assume(goal).run_for(self.relations.inconsistent)?;
            let subsumers = db
                .starting_with(self.relations.subsumer, &[goal.value()])
                .map(|fact| ConceptId::from_value(fact[1]));
            Ok((
                goal,
                subsumers
                    .chain((db.len(self.relations.inconsistent) > 0).then_some(BOTTOM))
                    .collect(),
            ))
        };
        let assumed: Vec<_> =
            runner.timed("derive", || goals.par_iter().map(subsumers).collect::<Result<_>>())?;
        self.assuming.extend(assumed);
        Ok(())
    }

    /// Like [`Self::run`], but leaves out what follows only if a contingent goal has an instance.
    pub fn run_unassumed(&mut self, ontology: &Ontology, runner: &RuleRunner) -> Result<()> {
        self.new_goals.clear();
        runner.run(&mut self.db, ontology)
    }

    /// Whether more may follow from the assumption that a context has an instance.
    pub fn is_contingent(&self, context: ConceptId) -> bool {
        self.dialect.owl().is_some_and(|owl| self.db.has(owl.contingent, &[context.value()]))
    }

    /// A copy of the facts in which `goal` has an instance, ready to run.
    pub fn assume(&self, goal: ConceptId) -> Database {
        let mut db = self.db.clone();
        self.dialect.owl().into_iter().for_each(|owl| db.insert(owl.assumed, &[goal.value()]));
        db
    }

    pub fn file(&self) -> &'static str {
        if self.dialect.owl().is_some() { "el.dl" } else { "prob_el.dl" }
    }

    /// Supposes from the start that `goal` has an instance, so that one derivation has all its subsumers.
    pub fn suppose(&mut self, goal: ConceptId) {
        self.db = self.assume(goal);
    }

    pub fn is_inconsistent(&self) -> bool {
        self.db.len(self.relations.inconsistent) > 0
    }

    /// Visits the subsumers of a goal.
    pub fn each_subsumer(&self, goal: ConceptId, visit: &mut dyn FnMut(ConceptId)) {
        match self.assuming.get(&goal) {
            Some(subsumers) => subsumers.iter().copied().for_each(visit),
            None => self
                .db
                .starting_with(self.relations.subsumer, &[goal.value()])
                .for_each(|fact| visit(ConceptId::from_value(fact[1]))),
        }
    }

    /// Whether a goal is below a class or a pattern, in a consistent ontology.
    pub fn is_below(&self, goal: ConceptId, pattern: ConceptId) -> bool {
        [pattern, BOTTOM].into_iter().any(|sup| match self.assuming.get(&goal) {
            Some(subsumers) => subsumers.contains(&sup),
            None => self.db.has(self.relations.subsumer, &[goal.value(), sup.value()]),
        })
    }

    /// The axiom behind each input fact, if [`Scope::keeps_origins`] was set.
    pub fn take_origins(&mut self) -> Origins {
        self.memory.origins.take().unwrap_or_default()
    }

    /// Why the datatypes of a question may have consequences that the rules miss.
    pub(super) fn data_flaw(&self, ontology: &Ontology, axiom: &Axiom) -> Option<&'static str> {
        let data = &self.memory.data;
        data.has_suspects().then(|| data.flaw(ontology, axiom, &DataUse::defined(ontology)))?
    }

    /// The axioms that were not used in full, in their order.
    pub fn gaps(&self, ontology: &Ontology) -> Vec<Gap> {
        let mut gaps = self.memory.gaps.clone();
        gaps.extend(self.memory.data.gaps(ontology, self.places(ontology)));
        for fact in self.db.starting_with(self.relations.unmet_range, &[]) {
            let terms = &ontology.terms;
            let names = |roles: &[RoleId]| -> Vec<_> {
                roles
                    .iter()
                    .flat_map(|&role| terms.role_names(role))
                    .map(|(name, _)| name)
                    .collect()
            };
            let unmet = names(&[fact[0], fact[1], fact[2]].map(RoleId::from_value));
            let is_it = |&place: &usize| match &ontology.axioms[place].axiom {
                Axiom::SubRole(chain, sup) if chain.len() > 1 => {
                    let mut roles = chain.to_vec();
                    if let Role::Inverse(_) = terms[*sup] {
                        roles.reverse();
                    }
                    names(&[&roles[..], &[*sup]].concat()) == unmet
                }
                _ => false,
            };
            let kind = "ObjectPropertyChain whose last property lacks the range of its result";
            gaps.extend(self.places(ontology).filter(is_it).map(|axiom| Gap {
                axiom,
                kind,
                is_weakened: true,
            }));
        }
        gaps.sort_by_key(|gap| gap.axiom);
        // Manchester syntax states a symmetric axiom in the frame of each of its members.
        let mut seen = rustc_hash::FxHashSet::default();
        gaps.dedup_by_key(|gap| gap.axiom);
        gaps.retain(|gap| {
            matches!(&ontology.axioms[gap.axiom].axiom, Axiom::Unread(..))
                || seen.insert(ontology.axioms[gap.axiom].axiom.sorted())
        });
        gaps
    }
}
