//! Finds triples among the facts of `triples.dl`, and spells out the individuals that are the same.

use std::sync::Arc;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::reading::{Reading, Words};
use crate::datalog::{Database, RelationId};
use crate::rulebook::{Field, TripleRelations};
use crate::syntax::{Name, Triple};

/// A triple with some of its nodes left open.
pub(crate) type Pattern = [Option<Name>; 3];

type Nodes = SmallVec<[Name; 2]>;

pub(crate) struct TripleTable {
    pub db: Database,
    relations: TripleRelations,
    pub words: Words,
    /// For each individual that is the same as another: all of them, with the representative first.
    equal: FxHashMap<Name, Arc<[Name]>>,
    /// The names of a question's class expressions. Only a pattern that has one finds its triples.
    hidden: Vec<Name>,
    has_evident: bool,
}

impl std::fmt::Debug for TripleTable {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("TripleTable").finish_non_exhaustive()
    }
}

impl TripleTable {
    pub(super) fn new(
        db: Database,
        relations: TripleRelations,
        words: Words,
        reading: &Reading,
        groups: Vec<Vec<Name>>,
    ) -> Self {
        let mut equal = FxHashMap::default();
        for group in groups.into_iter().map(Arc::<[Name]>::from) {
            equal.extend(group.iter().map(|&member| (member, group.clone())));
        }
        let hidden = reading.expressions.iter().map(|it| it.0).collect();
        Self { db, relations, words, equal, hidden, has_evident: reading.has_evident }
    }

    fn facts(&self, relation: RelationId, pattern: Pattern) -> impl Iterator<Item = Triple> {
        let facts = self.db.matches(relation, &pattern.map(|node| node.map(Field::value)));
        facts.map(|fact| [0, 1, 2].map(|column| Name::from_value(fact[column])))
    }

    pub fn is_stated(&self, triple: Triple) -> bool {
        self.db.contains(self.relations.stated, &triple.map(Field::value))
    }

    /// The stated and the entailed triples that match, each once.
    pub fn matches(&self, pattern: Pattern) -> impl Iterator<Item = Triple> {
        self.stated(pattern).chain(self.only_entailed(pattern))
    }

    pub fn stated(&self, pattern: Pattern) -> impl Iterator<Item = Triple> {
        self.facts(self.relations.stated, pattern)
    }

    /// Those that match and are not stated.
    pub fn only_entailed(&self, pattern: Pattern) -> impl Iterator<Item = Triple> {
        let [subject, predicate, object] = pattern;
        let stored = self.stored_as(subject).flat_map(move |subject| {
            self.stored_as(object).flat_map(move |object| {
                self.facts(self.relations.entailed, [subject, predicate, object])
            })
        });
        let is_shown = move |triple: &Triple| {
            triple
                .iter()
                .zip(pattern)
                .all(|(node, wanted)| wanted.is_some() || !self.hidden.contains(node))
        };
        stored.filter(is_shown).flat_map(move |triple| self.spelled_out(triple, pattern))
    }

    /// What a fact may have in the place of a node. One name can be both an individual and a class.
    fn stored_as(&self, node: Option<Name>) -> impl Iterator<Item = Option<Name>> + use<> {
        let representative = node.and_then(|it| self.equal.get(&it)).map(|group| group[0]);
        [node].into_iter().chain(representative.filter(|&it| Some(it) != node).map(Some))
    }

    /// The triples that a fact stands for, as far as they match.
    fn spelled_out(&self, triple: Triple, pattern: Pattern) -> impl Iterator<Item = Triple> {
        let [subject, predicate, object] = triple;
        let has_aliases = self.equal.contains_key(&subject) || self.equal.contains_key(&object);
        let is_about_individuals = !self.words.of_schema().contains(&predicate);
        let has_individual_as_object = is_about_individuals && predicate != self.words.has_type;
        let subjects = self.standing_for(subject, pattern[0], is_about_individuals);
        let objects = self.standing_for(object, pattern[2], has_individual_as_object);
        let all = subjects.into_iter().flat_map(move |subject| {
            objects.clone().into_iter().map(move |object| [subject, predicate, object])
        });
        all.filter(move |&triple| {
            let is_evident = predicate == self.words.same_as && triple[0] == triple[2];
            !has_aliases || (!self.is_stated(triple) && (self.has_evident || !is_evident))
        })
    }

    fn standing_for(&self, stored: Name, wanted: Option<Name>, is_individual: bool) -> Nodes {
        let group = |node: Name| self.equal.get(&node).filter(|_| is_individual);
        match wanted {
            Some(node) => (group(node).map_or(node, |it| it[0]) == stored)
                .then_some(node)
                .into_iter()
                .collect(),
            None => group(stored).map_or(Nodes::from_slice(&[stored]), |it| Nodes::from_slice(it)),
        }
    }
}
