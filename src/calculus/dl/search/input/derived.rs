//! What the rules have derived, as the search asks for it.

use std::cell::OnceCell;

use rustc_hash::FxHashMap;

use crate::datalog::{Database, RelationId, Value};
use crate::rulebook::{HornRelations, PatternRelations};
use crate::syntax::{Concept, ConceptId, Terms};

/// A role's number, counted from 0.
pub(crate) type RoleIndex = u32;

/// `min` or `max`: a `count` of neighbours by `role` that are a `filler`.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct Restriction {
    /// The concept that says so.
    pub name: ConceptId,
    pub count: u32,
    pub role: RoleIndex,
    pub filler: ConceptId,
}

/// The concepts of one context, in order.
pub(crate) struct Known {
    pub has: Vec<ConceptId>,
    pub given: Vec<ConceptId>,
}

/// A context in which the rules have a whole model of a successor.
pub(crate) struct Finished {
    /// They are sorted.
    pub has: Vec<ConceptId>,
    /// What it says of its predecessor.
    pub returns: Vec<ConceptId>,
}

pub(crate) struct Derived<'a> {
    pub db: &'a Database,
    pub relations: &'a HornRelations,
    terms: &'a Terms,
    pub patterns: Option<PatternRelations>,
    roles: FxHashMap<Value, u32>,
    /// For each concept, the context that starts from it, if the rules have made that.
    contexts: Vec<Option<Value>>,
    known: Vec<OnceCell<Box<Known>>>,
    known_of_successors: Vec<OnceCell<Option<Box<Known>>>>,
    finished: Vec<OnceCell<Box<[Finished]>>>,
}

impl<'a> Derived<'a> {
    pub fn new(db: &'a Database, relations: &'a HornRelations, terms: &'a Terms) -> Self {
        let concept_count = terms.concept_count();
        let mut derived = Self {
            db,
            relations,
            terms,
            patterns: PatternRelations::find(db.program()).ok(),
            roles: FxHashMap::default(),
            contexts: vec![None; concept_count],
            known: (0..concept_count).map(|_| OnceCell::new()).collect(),
            known_of_successors: (0..concept_count).map(|_| OnceCell::new()).collect(),
            finished: (0..concept_count).map(|_| OnceCell::new()).collect(),
        };
        for [role, _] in derived.rows(relations.inverse) {
            let next = derived.roles.len() as u32;
            derived.roles.entry(role).or_insert(next);
        }
        for fact in db.facts(relations.start) {
            derived.contexts[fact[0] as usize] = Some(fact[1]);
        }
        derived
    }

    /// The facts of a relation, sorted, so that the search does not depend on how they are stored.
    pub fn rows<const N: usize>(&self, relation: RelationId) -> Vec<[Value; N]> {
        let mut rows: Vec<[Value; N]> =
            self.db.facts(relation).map(|fact| std::array::from_fn(|at| fact[at])).collect();
        rows.sort_unstable();
        rows
    }

    /// One more than the roles. The last index is for a role that only a user's own facts have.
    pub fn role_count(&self) -> usize {
        self.roles.len() + 1
    }

    pub fn role(&self, role: Value) -> RoleIndex {
        self.roles.get(&role).copied().unwrap_or(self.roles.len() as u32)
    }

    /// The last column of the facts that start with `key`, sorted.
    pub fn concepts(&self, relation: RelationId, key: &[Value]) -> Vec<ConceptId> {
        let mut concepts: Vec<ConceptId> =
            self.db.starting_with(relation, key).map(|fact| ConceptId(fact[key.len()])).collect();
        concepts.sort_unstable();
        concepts
    }

    /// The second and third column of the facts that start with `first`, sorted.
    pub fn pairs(&self, relation: RelationId, first: Value) -> Vec<[Value; 2]> {
        let mut pairs: Vec<[Value; 2]> =
            self.db.starting_with(relation, &[first]).map(|fact| [fact[1], fact[2]]).collect();
        pairs.sort_unstable();
        pairs
    }

    /// The demand or the bound that a concept stands for.
    pub fn restriction(&self, name: ConceptId) -> Option<Restriction> {
        let Self { db, relations, .. } = self;
        let fact = |relation| db.starting_with(relation, &[name.0]).max();
        let [count, role, filler] = match (fact(relations.at_most), fact(relations.some)) {
            (Some(bound), _) => [bound[1], bound[2], bound[3]],
            (None, Some(demand)) => {
                [fact(relations.at_least).map_or(1, |it| it[1]), demand[1], demand[2]]
            }
            (None, None) => return None,
        };
        // The facts do not tell the largest numbers apart.
        let count = match self.terms[name] {
            Concept::Min(exact, ..) | Concept::Max(exact, ..) if count == i32::MAX as u32 => exact,
            _ => count,
        };
        Some(Restriction { name, count, role: self.role(role), filler: ConceptId(filler) })
    }

    pub fn context(&self, concept: ConceptId) -> Option<Value> {
        self.contexts[concept.0 as usize]
    }

    /// What the rules have derived for every instance of a concept.
    #[inline]
    pub fn known(&self, concept: ConceptId) -> Option<&Known> {
        let context = self.context(concept)?;
        Some(self.known[concept.0 as usize].get_or_init(|| self.read_context(context)))
    }

    /// What the rules have derived for every successor for a demand.
    pub fn known_of_successor(&self, demand: ConceptId) -> Option<&Known> {
        let known = self.known_of_successors[demand.0 as usize].get_or_init(|| {
            let target = self.db.starting_with(self.relations.target, &[demand.0]).max()?;
            Some(self.read_context(target[1]))
        });
        known.as_deref()
    }

    fn read_context(&self, context: Value) -> Box<Known> {
        let has = self.concepts(self.relations.has, &[context]);
        Box::new(Known { has, given: self.concepts(self.relations.given, &[context]) })
    }

    /// The concepts that a context sends along a role, sorted.
    fn sent(&self, context: Value, role: Value) -> Vec<ConceptId> {
        let mut concepts = Vec::new();
        for above in self.db.starting_with(self.relations.subrole, &[role]) {
            let facts = self.db.starting_with(self.relations.has_universal, &[context, above[1]]);
            concepts.extend(facts.map(|fact| ConceptId(fact[2])));
        }
        concepts.sort_unstable();
        concepts
    }

    pub fn finished(&self, demand: ConceptId) -> &[Finished] {
        self.finished[demand.0 as usize].get_or_init(|| {
            let facts = self.db.starting_with(self.relations.finished, &[demand.0]);
            let finished = facts.map(|fact| Finished {
                has: self.concepts(self.relations.has, &[fact[2]]),
                returns: self.sent(fact[2], fact[1]),
            });
            finished.collect()
        })
    }
}
