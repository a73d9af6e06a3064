//! The store of names, concepts and roles.

mod absorb;
mod roles;

use std::cmp::Ordering;
use std::hash::BuildHasher;
use std::ops::Index;

use hashbrown::HashTable;
use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashSet};
use smallvec::SmallVec;

use crate::base::Interner;
use crate::syntax::concept::{BOTTOM, Concept, ConceptId, Kind, Name, Role, RoleId, TOP};
use crate::syntax::literal::Literal;
use crate::syntax::vocabulary::{KB, LITERAL, NOTHING, THING};

#[derive(Debug, Clone)]
pub(crate) struct Terms {
    names: Interner,
    entities: Vec<Entity>,
    concepts: Vec<Concept>,
    /// Finds every concept but the classes, which their entities find.
    table: HashTable<ConceptId>,
    roles: IndexSet<Role, FxBuildHasher>,
}

#[derive(Debug, Clone, Default)]
struct Entity {
    /// One bit for each [`Kind`].
    kinds: u8,
    class: Option<ConceptId>,
}

impl Default for Terms {
    fn default() -> Self {
        let mut terms = Self {
            names: Interner::default(),
            entities: Vec::new(),
            concepts: Vec::new(),
            table: HashTable::new(),
            roles: IndexSet::default(),
        };
        for (iri, concept) in [(THING, Concept::Top), (NOTHING, Concept::Bottom)] {
            let name = terms.name(iri);
            terms.entities[name.0 as usize].class = Some(terms.intern(concept));
        }
        terms
    }
}

impl Index<ConceptId> for Terms {
    type Output = Concept;
    fn index(&self, id: ConceptId) -> &Concept {
        &self.concepts[id.0 as usize]
    }
}

impl Index<RoleId> for Terms {
    type Output = Role;
    fn index(&self, id: RoleId) -> &Role {
        &self.roles[id.0 as usize]
    }
}

impl Index<Name> for Terms {
    type Output = str;
    fn index(&self, name: Name) -> &str {
        self.names.text(name.0)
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

    fn verbatim(&mut self, text: &str) -> Name {
        let name = Name(self.names.intern(text));
        if name.0 as usize == self.entities.len() {
            self.entities.push(Entity::default());
        }
        name
    }

    pub fn find_name(&self, iri: &str) -> Option<Name> {
        self.names.find(iri).map(Name)
    }

    pub fn names(&self) -> impl ExactSizeIterator<Item = Name> + use<> {
        (0..self.entities.len() as u32).map(Name)
    }

    pub fn declare(&mut self, name: Name, kind: Kind) {
        match kind {
            Kind::Class => _ = self.class(name),
            Kind::Individual => _ = self.individual(name),
            Kind::DataProperty => self.mark(name, Kind::Property),
            Kind::Property | Kind::Datatype | Kind::AnnotationProperty => {}
        }
        self.mark(name, kind);
    }

    fn mark(&mut self, name: Name, kind: Kind) {
        self.entities[name.0 as usize].kinds |= 1 << kind as u8;
    }

    pub fn is(&self, name: Name, kind: Kind) -> bool {
        self.entities[name.0 as usize].kinds >> kind as u8 & 1 == 1
    }

    pub fn is_anonymous(&self, name: Name) -> bool {
        self[name].starts_with("_:")
    }
}

/// Concepts.
impl Terms {
    pub fn concept_count(&self) -> usize {
        self.concepts.len()
    }

    pub fn class(&mut self, name: Name) -> ConceptId {
        self.mark(name, Kind::Class);
        *self.entities[name.0 as usize].class.get_or_insert_with(|| {
            self.concepts.push(Concept::Class(name));
            ConceptId(self.concepts.len() as u32 - 1)
        })
    }

    pub fn individual(&mut self, name: Name) -> ConceptId {
        self.mark(name, Kind::Individual);
        self.intern(Concept::Nominal(name))
    }

    pub fn datatype(&mut self, name: Name) -> ConceptId {
        self.mark(name, Kind::Datatype);
        if &self[name] == LITERAL { TOP } else { self.intern(Concept::Datatype(name)) }
    }

    pub fn literal(&mut self, text: &str, datatype: &str, language: &str) -> ConceptId {
        self.intern(Concept::Literal(Box::new(Literal::new(text, datatype, language))))
    }

    /// The name of a class, an individual or a datatype, owl:Thing and owl:Nothing included.
    pub fn name_of(&self, concept: ConceptId) -> Option<Name> {
        match self[concept] {
            Concept::Top | Concept::Bottom => Some(Name(concept.0)),
            Concept::Class(name) | Concept::Nominal(name) | Concept::Datatype(name) => Some(name),
            _ => None,
        }
    }

    /// The IRI of a concept that has a name.
    pub fn iri(&self, concept: ConceptId) -> &str {
        self.name_of(concept).map_or("", |name| &self[name])
    }

    /// Classes, conjunctions and unions have constructors of their own.
    pub fn intern(&mut self, concept: Concept) -> ConceptId {
        let Self { table, concepts, .. } = self;
        let hash = |concept: &Concept| FxBuildHasher.hash_one(concept);
        let entry = table.entry(
            hash(&concept),
            |id| concepts[id.0 as usize] == concept,
            |id| hash(&concepts[id.0 as usize]),
        );
        let new = || {
            concepts.push(concept);
            ConceptId(concepts.len() as u32 - 1)
        };
        *entry.or_insert_with(new).get()
    }

    pub fn some(&mut self, role: RoleId, filler: ConceptId) -> ConceptId {
        self.intern(Concept::Some(role, filler))
    }

    pub fn and(&mut self, operands: impl IntoIterator<Item = ConceptId>) -> ConceptId {
        let flat = operands.into_iter().flat_map(|it| self.conjuncts(it)).collect();
        self.junction(flat, TOP, Concept::And)
    }

    pub fn or(&mut self, operands: impl IntoIterator<Item = ConceptId>) -> ConceptId {
        let disjuncts = |it: ConceptId| match &self[it] {
            Concept::Or(inner) => SmallVec::from_slice(inner),
            Concept::Bottom => SmallVec::new(),
            _ => SmallVec::<[ConceptId; 4]>::from_elem(it, 1),
        };
        self.junction(operands.into_iter().flat_map(disjuncts).collect(), BOTTOM, Concept::Or)
    }

    fn junction(
        &mut self,
        mut operands: Vec<ConceptId>,
        unit: ConceptId,
        make: fn(Box<[ConceptId]>) -> Concept,
    ) -> ConceptId {
        operands.sort_by(|&a, &b| self.compare(a, b));
        operands.dedup();
        match operands[..] {
            [] => unit,
            [only] => only,
            _ => self.intern(make(operands.into())),
        }
    }

    /// A concept with each of its operands replaced.
    pub fn rebuild(
        &mut self,
        concept: ConceptId,
        replace: impl FnMut(ConceptId) -> ConceptId,
    ) -> ConceptId {
        let operands: SmallVec<[ConceptId; 4]> =
            self[concept].operands().into_iter().map(replace).collect();
        match &self[concept] {
            _ if operands == self[concept].operands() => concept,
            Concept::And(_) => self.and(operands),
            Concept::Or(_) => self.or(operands),
            other => self.intern(other.with_operands(&operands)),
        }
    }

    /// The operands of a conjunction, nothing for ⊤, and any other concept itself.
    pub fn conjuncts(&self, concept: ConceptId) -> SmallVec<[ConceptId; 4]> {
        match &self[concept] {
            Concept::And(operands) => SmallVec::from_slice(operands),
            Concept::Top => SmallVec::new(),
            _ => SmallVec::from_elem(concept, 1),
        }
    }

    /// `roots` and all the concepts inside them, each once, inner ones first.
    pub fn closure(&self, roots: impl IntoIterator<Item = ConceptId>) -> Vec<ConceptId> {
        let (mut seen, mut todo) = (FxHashSet::default(), roots.into_iter().collect::<Vec<_>>());
        while let Some(concept) = todo.pop() {
            if seen.insert(concept) {
                todo.extend(self[concept].operands());
            }
        }
        // A concept is interned after its operands.
        let mut all: Vec<ConceptId> = seen.into_iter().collect();
        all.sort_unstable();
        all
    }

    pub fn is_data_range(&self, mut concept: ConceptId) -> bool {
        loop {
            concept = match &self[concept] {
                Concept::Datatype(_) | Concept::Literal(_) | Concept::Facets(..) => return true,
                Concept::And(operands) | Concept::Or(operands) => operands[0],
                Concept::Not(inner) => *inner,
                _ => return false,
            }
        }
    }

    /// A total order that depends only on the concepts' structure and names, not on their ids, so
    /// that no output depends on the order of the axioms.
    pub fn compare(&self, mut a: ConceptId, mut b: ConceptId) -> Ordering {
        while a != b {
            let (left, right) = (&self[a], &self[b]);
            let shallow = left.rank().cmp(&right.rank()).then_with(|| match (left, right) {
                (Concept::Literal(left), Concept::Literal(right)) => left.cmp(right),
                (Concept::Facets(_, left), Concept::Facets(_, right)) => {
                    left.iter().map(|it| &self[it.0]).cmp(right.iter().map(|it| &self[it.0]))
                }
                _ => match left.role().zip(right.role()) {
                    Some((left, right)) => self.compare_roles(left, right),
                    None => self.iri(a).cmp(self.iri(b)),
                },
            });
            if shallow.is_ne() {
                return shallow;
            }
            let (left, right) = (left.operands(), right.operands());
            match left.iter().zip(&right).find(|(a, b)| a != b) {
                Some((&left, &right)) => (a, b) = (left, right),
                None => return left.len().cmp(&right.len()),
            }
        }
        Ordering::Equal
    }
}
