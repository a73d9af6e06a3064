//! The simple concepts above a term: a class, or a class at the end of one or two existentials.

use fixedbitset::FixedBitSet;
use indexmap::IndexMap;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::base::{Error, ErrorKind, Result};
use crate::calculus::{Element, SubsumerTable, Vocabulary, modalities};
use crate::route::{Consulted, Need, Request, Router};
use crate::syntax::{BOTTOM, Concept, ConceptId, Ontology, RoleId, TOP, Terms};
use crate::task::model_reader::ModelReader;
use crate::task::trial::subsumer_table;

/// A term with more traits than this gets no further ones of two existentials.
const MAX_TRAITS: usize = 3_000;

#[derive(Clone)]
pub(super) struct Trait {
    pub path: Vec<RoleId>,
    pub class: ConceptId,
    /// How many classes and roles lie above its own. A trait has more than any that it implies.
    pub specificity: usize,
}

/// Each by its concept, with the most specific first.
pub(super) type Traits = IndexMap<ConceptId, Trait>;

pub(super) struct TraitReader<'a> {
    pub reader: ModelReader,
    vocabulary: &'a Vocabulary,
}

fn along(terms: &mut Terms, path: &[RoleId], class: ConceptId) -> ConceptId {
    path.iter().rev().fold(class, |filler, &role| terms.some(role, filler))
}

impl<'a> TraitReader<'a> {
    /// It is an error if one of the terms has no instance, since it would then have every trait.
    pub fn new(
        router: &mut Router,
        ontology: &mut Ontology,
        terms: &[ConceptId],
        vocabulary: &'a Vocabulary,
    ) -> Result<Self> {
        let request = Request::new("the comparison", Need::Completion, terms);
        let model = router
            .consult(ontology, &request, |chosen| chosen.derive_model(terms, vocabulary))?
            .value;
        if model.is_below(TOP, BOTTOM) {
            return Err(Error::new("the ontology is inconsistent").of_kind(ErrorKind::Inconsistent));
        } else if let Some(&empty) = terms.iter().find(|&&it| model.is_below(it, BOTTOM)) {
            let message = format!(
                "{} is unsatisfiable, so it is like everything",
                ontology.printer().entity(empty)
            );
            return Err(Error::invalid(message));
        }
        Ok(Self { reader: ModelReader::new(model), vocabulary })
    }

    pub fn traits(&mut self, terms: &mut Terms, term: ConceptId) -> Traits {
        let mut traits = Traits::new();
        let root = self.reader.model.plain(term);
        self.add(terms, &[], root, &mut traits);
        let edges = self.edges(terms, root, 2);
        for &(role, end) in &edges {
            self.add(terms, &[role], end, &mut traits);
        }
        // What lies beyond a named class is told by its superclasses, as a rule.
        for (first, middle) in edges {
            if !matches!(terms[middle.context], Concept::Class(_)) && traits.len() < MAX_TRAITS {
                for (second, end) in self.edges(terms, middle, 1) {
                    self.add(terms, &[first, second], end, &mut traits);
                }
            }
        }
        traits.sort_by(|&a, one, &b, other| {
            other.specificity.cmp(&one.specificity).then_with(|| terms.compare(a, b))
        });
        traits
    }

    /// Each edge comes once for every allowed role above its own.
    fn edges(&mut self, terms: &mut Terms, element: Element, depth: u32) -> Vec<(RoleId, Element)> {
        let to_worlds = modalities(terms);
        let mut edges = Vec::new();
        for (role, end) in self.reader.model.edges(terms, element, Some(depth)) {
            let above = self.reader.superroles(terms, role);
            let allowed = above
                .iter()
                .filter(|it| !to_worlds.contains(it) && self.vocabulary.has_role(terms, **it));
            edges.extend(allowed.map(|&role| (role, end)));
        }
        edges.sort_by(|a, b| {
            terms.compare_roles(a.0, b.0).then_with(|| terms.compare(a.1.context, b.1.context))
        });
        edges.dedup();
        edges
    }

    fn add(&mut self, terms: &mut Terms, path: &[RoleId], end: Element, traits: &mut Traits) {
        let of_roles: usize =
            path.iter().map(|&role| self.reader.superroles(terms, role).len()).sum();
        let classes = self.reader.classes(terms, end);
        let anything = (!path.is_empty()).then_some(TOP);
        for class in classes.iter().copied().chain(anything) {
            if !self.vocabulary.excluded_classes.contains(&class) {
                let specificity = of_roles
                    + if class == TOP { 0 } else { self.reader.superclasses(terms, class).len() };
                traits.entry(along(terms, path, class)).or_insert_with(|| Trait {
                    path: path.to_vec(),
                    class,
                    specificity,
                });
            }
        }
    }

    /// Those that no other with as long a path implies.
    pub fn lowest(&mut self, terms: &mut Terms, traits: &Traits) -> FxHashSet<ConceptId> {
        let mut implied = FxHashSet::default();
        let mut lowest = FxHashSet::default();
        for (&concept, Trait { path, class, .. }) in traits {
            if implied.contains(&concept) {
                continue;
            }
            lowest.insert(concept);
            let mut above = [&self.reader.superclasses(terms, *class)[..], &[TOP]].concat();
            for &role in path.iter().rev() {
                let roles = self.reader.superroles(terms, role);
                let pairs =
                    roles.iter().flat_map(|&role| above.iter().map(move |&filler| (role, filler)));
                above = pairs.map(|(role, filler)| terms.some(role, filler)).collect();
            }
            implied.extend(above);
        }
        lowest
    }
}

/// Which of some terms are below each of some concepts.
pub(super) struct Extensions {
    /// The satisfiable ones, in the order of their IRIs.
    pub terms: Vec<ConceptId>,
    pub table: SubsumerTable,
    pub of: FxHashMap<ConceptId, FixedBitSet>,
}

impl Extensions {
    pub fn derive(
        router: &mut Router,
        ontology: &mut Ontology,
        mut terms: Vec<ConceptId>,
        concepts: &[ConceptId],
    ) -> Result<Consulted<Self>> {
        terms.sort_by_key(|&term| (ontology.terms.iri(term), term));
        terms.dedup();
        let mut patterns = concepts.to_vec();
        patterns.retain(|&it| !matches!(ontology.terms[it], Concept::Class(_)));
        let request = Request::new("the comparison", Need::Completion, &patterns);
        let consulted = router.consult(ontology, &request, |calculus| {
            subsumer_table(&mut **calculus, &terms, &patterns)
        })?;
        Ok(consulted.map(|table| {
            terms.retain(|&term| table.is_satisfiable(term));
            let mut of: FxHashMap<_, _> =
                concepts.iter().map(|&it| (it, FixedBitSet::with_capacity(terms.len()))).collect();
            for (index, &term) in terms.iter().enumerate() {
                for subsumer in table.above(term) {
                    if let Some(extension) = of.get_mut(subsumer) {
                        extension.insert(index);
                    }
                }
            }
            Self { terms, table, of }
        }))
    }

    /// The terms that are below all of some of the concepts.
    pub fn of_all<'c>(&self, concepts: impl IntoIterator<Item = &'c ConceptId>) -> FixedBitSet {
        let mut common = FixedBitSet::with_capacity(self.terms.len());
        common.insert_range(..);
        for concept in concepts {
            common.intersect_with(&self.of[concept]);
        }
        common
    }
}
