//! Numbers names, concepts and roles, in layers.
//!
//! Once an ontology is loaded, its terms are frozen and shared. A question adds its own terms in a
//! layer on top, whose numbers go on from there. So a question never copies or changes the ontology.

use std::hash::BuildHasher;
use std::ops::Index;
use std::sync::Arc;

use hashbrown::HashTable;
use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::base::Interner;
use crate::syntax::concept::{Concept, ConceptId, Kind, Name, Role, RoleId};
use crate::syntax::vocabulary::{KB, NOTHING, THING};

/// One layer of terms, and through it all those below. A copy shares the frozen layers.
#[derive(Debug, Clone)]
pub(crate) struct Terms {
    frozen: Option<Arc<Terms>>,
    /// Whether literals and nesting stay as they were written. Such terms are not reasoned with.
    pub is_as_written: bool,
    /// How many terms of each sort the frozen layers have.
    frozen_names: u32,
    frozen_concepts: u32,
    frozen_roles: u32,
    names: Interner,
    uses: Vec<NameUse>,
    /// The names of the frozen layers that this one uses in a new way.
    changed_uses: FxHashMap<Name, NameUse>,
    concepts: Vec<Concept>,
    /// Finds every concept of this layer but the classes, which their names find.
    table: HashTable<ConceptId>,
    roles: IndexSet<Role, FxBuildHasher>,
}

/// What a name stands for.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
struct NameUse {
    /// One bit for each [`Kind`].
    kinds: u8,
    class: Option<ConceptId>,
}

impl Default for Terms {
    /// A store that has only owl:Thing and owl:Nothing.
    fn default() -> Self {
        let mut terms = Self::above(None);
        for (iri, concept) in [(THING, Concept::Top), (NOTHING, Concept::Bottom)] {
            let name = terms.name(iri);
            terms.uses[name.0 as usize].class = Some(terms.intern(concept));
        }
        terms
    }
}

impl Index<ConceptId> for Terms {
    type Output = Concept;

    #[inline]
    fn index(&self, id: ConceptId) -> &Concept {
        let layer = self.layer_where(|layer| id.0 >= layer.frozen_concepts);
        &layer.concepts[(id.0 - layer.frozen_concepts) as usize]
    }
}

impl Index<RoleId> for Terms {
    type Output = Role;

    #[inline]
    fn index(&self, id: RoleId) -> &Role {
        let layer = self.layer_where(|layer| id.0 >= layer.frozen_roles);
        &layer.roles[(id.0 - layer.frozen_roles) as usize]
    }
}

impl Index<Name> for Terms {
    type Output = str;

    #[inline]
    fn index(&self, name: Name) -> &str {
        let layer = self.layer_where(|layer| name.0 >= layer.frozen_names);
        layer.names.text(name.0 - layer.frozen_names)
    }
}

/// Layers.
impl Terms {
    fn above(frozen: Option<Arc<Self>>) -> Self {
        let count = |count: fn(&Self) -> usize| frozen.as_deref().map_or(0, count) as u32;
        Self {
            frozen_names: count(Self::name_count),
            frozen_concepts: count(Self::concept_count),
            frozen_roles: count(Self::role_count),
            is_as_written: frozen.as_ref().is_some_and(|it| it.is_as_written),
            frozen,
            names: Interner::default(),
            uses: Vec::new(),
            changed_uses: FxHashMap::default(),
            concepts: Vec::new(),
            table: HashTable::new(),
            roles: IndexSet::default(),
        }
    }

    /// Makes the terms so far a frozen layer, so that a copy costs next to nothing.
    pub fn freeze(&mut self) {
        if !self.is_frozen() {
            let layer = std::mem::replace(self, Self::above(None));
            *self = Self::above(Some(Arc::new(layer)));
        }
    }

    /// Whether nothing has been added since the terms were frozen.
    pub fn is_frozen(&self) -> bool {
        self.uses.is_empty()
            && self.changed_uses.is_empty()
            && self.concepts.is_empty()
            && self.roles.is_empty()
    }

    /// This layer and those below it, from the top.
    fn layers(&self) -> impl Iterator<Item = &Self> {
        std::iter::successors(Some(self), |layer| layer.frozen.as_deref())
    }

    /// The highest layer that passes a test, which the lowest one must pass.
    #[inline]
    fn layer_where(&self, test: impl Fn(&Self) -> bool) -> &Self {
        let mut layer = self;
        while !test(layer)
            && let Some(below) = &layer.frozen
        {
            layer = below;
        }
        layer
    }
}

/// Names.
impl Terms {
    /// A `.kb` name that was written as an IRI reads back as the bare name.
    pub fn name(&mut self, iri: &str) -> Name {
        match iri.strip_prefix(KB) {
            Some(bare) => {
                self.verbatim(&percent_encoding::percent_decode_str(bare).decode_utf8_lossy())
            }
            None => self.verbatim(iri),
        }
    }

    pub fn verbatim(&mut self, text: &str) -> Name {
        if let Some(name) = self.frozen.as_ref().and_then(|frozen| frozen.find_name(text)) {
            return name;
        }
        let index = self.names.intern(text);
        if index as usize == self.uses.len() {
            self.uses.push(NameUse::default());
        }
        Name(self.frozen_names + index)
    }

    pub fn find_name(&self, iri: &str) -> Option<Name> {
        self.layers().find_map(|layer| Some(Name(layer.frozen_names + layer.names.find(iri)?)))
    }

    pub fn name_count(&self) -> usize {
        self.frozen_names as usize + self.uses.len()
    }

    pub fn names(&self) -> impl ExactSizeIterator<Item = Name> + use<> {
        (0..self.name_count() as u32).map(Name)
    }

    #[inline]
    fn use_of(&self, name: Name) -> NameUse {
        let layer = self.layer_where(|layer| {
            name.0 >= layer.frozen_names || layer.changed_uses.contains_key(&name)
        });
        match name.0.checked_sub(layer.frozen_names) {
            Some(index) => layer.uses[index as usize],
            None => layer.changed_uses[&name],
        }
    }

    #[inline]
    fn change_use(&mut self, name: Name, change: impl FnOnce(&mut NameUse)) {
        if let Some(index) = name.0.checked_sub(self.frozen_names) {
            return change(&mut self.uses[index as usize]);
        }
        let known = self.use_of(name);
        let mut changed = known;
        change(&mut changed);
        if changed != known {
            self.changed_uses.insert(name, changed);
        }
    }

    /// Notes that a name is used as an entity of this kind.
    pub(super) fn mark(&mut self, name: Name, kind: Kind) {
        self.change_use(name, |known| known.kinds |= 1 << kind as u8);
    }

    /// Gives a name the kinds that another has in another store.
    pub fn unmark(&mut self, name: Name, kind: Kind) {
        self.change_use(name, |known| known.kinds &= !(1 << kind as u8));
    }

    pub(super) fn mark_like(&mut self, name: Name, other: &Self, same: Name) {
        self.change_use(name, |known| known.kinds |= other.use_of(same).kinds);
    }

    pub fn is(&self, name: Name, kind: Kind) -> bool {
        self.use_of(name).kinds >> kind as u8 & 1 == 1
    }

    pub fn is_anonymous(&self, name: Name) -> bool {
        self[name].starts_with("_:")
    }
}

/// Concepts and roles.
impl Terms {
    pub fn concept_count(&self) -> usize {
        self.frozen_concepts as usize + self.concepts.len()
    }

    pub fn concept_ids(&self) -> impl Iterator<Item = ConceptId> + Clone + use<> {
        (0..self.concept_count() as u32).map(ConceptId)
    }

    /// The class of a name that has been used as one.
    pub fn find_class(&self, name: Name) -> Option<ConceptId> {
        self.use_of(name).class
    }

    pub fn class(&mut self, name: Name) -> ConceptId {
        let class = self.find_class(name).unwrap_or_else(|| {
            self.concepts.push(Concept::Class(name));
            ConceptId(self.concept_count() as u32 - 1)
        });
        self.change_use(name, |known| {
            known.kinds |= 1 << Kind::Class as u8;
            known.class = Some(class);
        });
        class
    }

    /// The number of a concept that is no class, if the store has it.
    pub fn find(&self, concept: &Concept) -> Option<ConceptId> {
        let hash = FxBuildHasher.hash_one(concept);
        self.layers().find_map(|layer| layer.table.find(hash, |&id| layer[id] == *concept).copied())
    }

    /// Classes, conjunctions and unions have constructors of their own.
    pub fn intern(&mut self, concept: Concept) -> ConceptId {
        if let Some(id) = self.frozen.as_ref().and_then(|frozen| frozen.find(&concept)) {
            return id;
        }
        let Self { table, concepts, frozen_concepts, .. } = self;
        let own = |id: &ConceptId| &concepts[(id.0 - *frozen_concepts) as usize];
        let entry = table.entry(
            FxBuildHasher.hash_one(&concept),
            |id| *own(id) == concept,
            |id| FxBuildHasher.hash_one(own(id)),
        );
        let new = || {
            concepts.push(concept);
            ConceptId(*frozen_concepts + concepts.len() as u32 - 1)
        };
        *entry.or_insert_with(new).get()
    }

    pub fn role_count(&self) -> usize {
        self.frozen_roles as usize + self.roles.len()
    }

    pub fn intern_role(&mut self, role: Role) -> RoleId {
        let index_in =
            |layer: &Self| Some(layer.frozen_roles + layer.roles.get_index_of(&role)? as u32);
        let known = self.layers().find_map(index_in);
        RoleId(known.unwrap_or_else(|| self.frozen_roles + self.roles.insert_full(role).0 as u32))
    }

    /// The roles and the concepts of a store that has no frozen layer, each after its parts.
    pub(super) fn into_parts(self) -> (impl Iterator<Item = Role>, Vec<Concept>) {
        debug_assert!(self.frozen.is_none());
        (self.roles.into_iter(), self.concepts)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_layer_finds_the_frozen_terms_and_changes_none_of_them() {
        let mut loaded = Terms::default();
        let name = loaded.name("A");
        let role = loaded.role(name);
        let class = loaded.class(name);
        let restriction = loaded.some(role, class);
        loaded.freeze();

        let mut question = loaded.clone();
        assert_eq!(question.name("A"), name);
        assert_eq!(question.role(name), role);
        assert_eq!(question.some(role, class), restriction);
        assert!(question.is_frozen());

        let individual = question.individual(name);
        assert_eq!(question[individual], Concept::Nominal(name));
        assert!(question.is(name, Kind::Individual) && question.is(name, Kind::Class));
        assert!(!loaded.is(name, Kind::Individual));
        assert_eq!(loaded.concept_count() + 1, question.concept_count());
    }
}
