//! Reads the canonical model off a completion, one element at a time.

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::completion::Completion;
use super::dialect::ModelRelations;
use crate::base::{Result, grow_stack};
use crate::calculus::common::{
    CanonicalModel, Description, Element, ModelKind, Setting, Subsumers, modalities,
};
use crate::datalog::{Database, Value};
use crate::rulebook::{Field, ProbRelations, RuleRunner, WORLDS};
use crate::syntax::vocabulary::TOP_PROPERTY;
use crate::syntax::{Concept, ConceptId, Ontology, RoleId, TOP, Terms};

#[derive(Clone)]
pub(super) struct ElModel {
    completion: Completion,
    /// For each contingent goal, the facts on the assumption that it has an instance.
    assumptions: IndexMap<ConceptId, Database, FxBuildHasher>,
    plain_depths: FxHashMap<ConceptId, Option<u32>>,
    modalities: [RoleId; 2],
    /// The worlds 0, ε and 1.
    worlds: [Value; 3],
}

impl CanonicalModel for ElModel {
    fn kind(&self) -> ModelKind {
        match self.completion.model_relations {
            ModelRelations::Plain(_) => ModelKind::El,
            ModelRelations::WithWorlds(_) => ModelKind::Prob,
        }
    }

    fn copy(&self) -> Box<dyn CanonicalModel> {
        Box::new(self.clone())
    }

    fn extend(
        &mut self,
        ontology: &mut Ontology,
        runner: &RuleRunner,
        goals: &[ConceptId],
        patterns: &[ConceptId],
    ) -> Result<usize> {
        let known = self.completion.db.size();
        for &pattern in patterns {
            self.completion.add_pattern(&mut ontology.terms, pattern);
        }
        for &goal in goals {
            self.completion.add_goal(&mut ontology.terms, goal);
        }
        if patterns.is_empty() {
            self.completion.want_worlds(goals);
        }
        self.completion.run_unassumed(ontology, runner)?;
        Ok(self.completion.db.size().saturating_sub(known))
    }

    fn is_below(&self, goal: ConceptId, pattern: ConceptId) -> bool {
        self.completion.is_inconsistent() || self.completion.is_below(goal, pattern)
    }

    fn is_contingent(&self, goal: ConceptId) -> bool {
        self.completion.is_contingent(goal)
    }

    fn plain(&mut self, context: ConceptId) -> Element {
        Element { context, setting: Setting::Plain }
    }

    fn assuming(&mut self, _: &Terms, goal: ConceptId) -> Result<(Element, usize)> {
        let (index, cost) = match self.assumptions.get_index_of(&goal) {
            Some(index) => (index, 0),
            None => {
                let db = self
                    .completion
                    .goals
                    .assume(&self.completion.db, &[goal])
                    .run_for(&[self.completion.relations.subsumer])?;
                let cost = db.size().saturating_sub(self.completion.db.size());
                (self.assumptions.insert_full(goal, db).0, cost)
            }
        };
        Ok((Element { context: goal, setting: Setting::Assuming(index) }, cost))
    }

    fn describe(&mut self, terms: &mut Terms, element: Element) -> Description {
        let context = element.context.value();
        let db = self.facts(element);
        let (subsumers, loops): (Vec<Value>, _) = match self.completion.model_relations {
            ModelRelations::Plain(owl) => (
                db.starting_with(self.completion.relations.subsumer, &[context])
                    .map(|fact| fact[1])
                    .collect(),
                db.starting_with(owl.loops, &[context])
                    .map(|fact| RoleId::from_value(fact[1]))
                    .collect(),
            ),
            ModelRelations::WithWorlds(prob) => {
                let [home, world] = self.home_and_world(element);
                let facts = db.starting_with(prob.holds, &[context, home, world]);
                (facts.map(|fact| fact[3]).collect(), Vec::new())
            }
        };
        // A class that occurs only under an assumption is no context, but is still below itself.
        let itself = (element.setting == Setting::Plain).then_some(element.context);
        let subsumers = subsumers.into_iter().map(ConceptId::from_value).chain(itself);
        let mut classes: Vec<ConceptId> =
            subsumers.clone().filter(|&it| matches!(terms[it], Concept::Class(_))).collect();
        classes.sort_unstable();
        classes.dedup();
        let is_nominal = |it: ConceptId| matches!(terms[it], Concept::Nominal(_));
        let is_individual = is_nominal(element.context);
        let holds_nominal = subsumers.clone().any(is_nominal);
        let concept = itself.and_then(|context| self.concept(terms, context));
        let is_exotic = (self.completion.state.has_nominals && holds_nominal)
            || subsumers
                .clone()
                .any(|it| matches!(terms[it], Concept::HasSelf(_)) && self.is_stated(it))
            || (concept.is_none() && !is_individual);
        let individuals =
            subsumers.filter(|&it| matches!(terms[it], Concept::Nominal(_))).collect();
        Description { classes, individuals, loops, concept, is_exotic }
    }

    fn edges(
        &mut self,
        terms: &mut Terms,
        element: Element,
        _: Option<u32>,
    ) -> Vec<(RoleId, Element)> {
        let mut edges = match self.completion.model_relations {
            ModelRelations::Plain(owl) => {
                let edge = |fact: &[Value]| {
                    let end = Element { context: ConceptId::from_value(fact[2]), ..element };
                    (RoleId::from_value(fact[1]), end)
                };
                let links = self.facts(element).starting_with(owl.link, &[element.context.value()]);
                links.map(edge).collect()
            }
            ModelRelations::WithWorlds(prob) => self.edges_with_worlds(prob, element),
        };
        edges.retain(|&(role, _)| {
            self.modalities.contains(&role) || Self::is_printable(terms, role)
        });
        edges
    }

    fn superroles(&mut self, terms: &mut Terms, role: RoleId) -> Vec<RoleId> {
        if let Some(index) = self.modalities.iter().position(|&it| it == role) {
            return self.modalities[..=index].to_vec();
        }
        let above =
            self.completion.db.starting_with(self.completion.relations.subrole, &[role.value()]);
        above
            .map(|fact| RoleId::from_value(fact[1]))
            .filter(|&it| Self::is_printable(terms, it))
            .collect()
    }
}

impl ElModel {
    /// The completion must have run after [`Completion::want_model`].
    pub fn new(completion: &Completion, terms: &mut Terms) -> Self {
        Self {
            completion: completion.clone(),
            assumptions: IndexMap::default(),
            plain_depths: FxHashMap::default(),
            modalities: modalities(terms),
            worlds: WORLDS.map(|text| terms.name(text).value()),
        }
    }

    fn facts(&self, element: Element) -> &Database {
        match element.setting {
            Setting::Assuming(index) => &self.assumptions[index],
            _ => &self.completion.db,
        }
    }

    fn home_and_world(&self, element: Element) -> [Value; 2] {
        match element.setting {
            Setting::World(home, world) | Setting::Within(home, world) => [home, world],
            _ => [self.worlds[0]; 2],
        }
    }

    fn edges_with_worlds(&self, prob: ProbRelations, element: Element) -> Vec<(RoleId, Element)> {
        let db = &self.completion.db;
        let context = element.context.value();
        let [actual, positive, certain] = self.worlds;
        let [home, world] = self.home_and_world(element);
        let setting =
            if world == actual { Setting::Plain } else { Setting::World(positive, positive) };
        let links = db.starting_with(prob.link, &[context, home, world]).map(|fact| {
            (
                RoleId::from_value(fact[3]),
                Element { context: ConceptId::from_value(fact[4]), setting },
            )
        });
        let is_within = matches!(element.setting, Setting::Within(..));
        let worlds = db.starting_with(prob.world, &[context, home]).map(|fact| fact[2]);
        let modal = worlds.filter(|&it| !is_within && it != actual).map(|other| {
            let end = Element { setting: Setting::Within(home, other), ..element };
            (self.modalities[usize::from(other == certain)], end)
        });
        links.chain(modal).collect()
    }

    fn is_printable(terms: &Terms, role: RoleId) -> bool {
        terms.role_name(role).is_some()
            && !terms.is_data_role(role)
            && !terms.role_is(role, TOP_PROPERTY)
    }

    /// Whether an axiom can give this concept, as opposed to only asking for it.
    fn is_stated(&self, concept: ConceptId) -> bool {
        let relations = [
            self.completion.relations.told,
            self.completion.relations.part,
            self.completion.relations.range,
        ];
        relations.into_iter().any(|relation| {
            self.completion.db.matches(relation, &[None, Some(concept.value())]).next().is_some()
        })
    }

    /// A context as a printable concept: its ∃r⁻.⊤, if it has one, stands for the ranges of r.
    fn concept(&mut self, terms: &mut Terms, context: ConceptId) -> Option<(ConceptId, u32)> {
        let mut conjuncts = Vec::new();
        for conjunct in terms.conjuncts(context) {
            match terms[conjunct] {
                Concept::Some(role, TOP) if terms.role_name(role).is_none() => {
                    let role = terms.inverse(role);
                    conjuncts.extend(
                        self.completion
                            .db
                            .starting_with(self.completion.relations.range_of, &[role.value()])
                            .map(|fact| ConceptId::from_value(fact[1])),
                    );
                }
                _ => conjuncts.push(conjunct),
            }
        }
        let concept = terms.and(conjuncts);
        Some((concept, self.plain_depth(terms, concept)?))
    }

    /// The role depth of a concept that has only what results are made of.
    fn plain_depth(&mut self, terms: &Terms, concept: ConceptId) -> Option<u32> {
        let own = match terms[concept] {
            Concept::Top | Concept::Class(_) => return Some(0),
            _ if let Some(&known) = self.plain_depths.get(&concept) => return known,
            Concept::And(_) | Concept::Possibly(_) | Concept::Certainly(_) => 0,
            Concept::Some(role, _) if Self::is_printable(terms, role) => 1,
            _ => return None,
        };
        let mut operands = terms[concept].operands().into_iter();
        let depth = grow_stack(|| {
            operands.try_fold(own, |most, it| Some(most.max(own + self.plain_depth(terms, it)?)))
        });
        self.plain_depths.insert(concept, depth);
        depth
    }
}
