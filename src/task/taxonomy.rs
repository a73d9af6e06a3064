//! Reads the hierarchy off the subsumers: equivalent classes, and the classes directly above each.

use rayon::prelude::*;

use crate::calculus::Subsumers;
use crate::syntax::{BOTTOM, ConceptId, TOP, Terms};

/// A class's index in [`Taxonomy::classes`].
pub(crate) type Index = u32;

const ABSENT: Index = Index::MAX;

/// Every list of classes is in the order of their IRIs.
pub(crate) struct Taxonomy {
    /// owl:Thing is among them.
    pub classes: Vec<ConceptId>,
    indexes: Vec<Index>,
    /// Each class's subsumers, itself included; `None` if it is unsatisfiable.
    subsumers: Vec<Option<Box<[Index]>>>,
    parents: Vec<Box<[Index]>>,
}

impl std::fmt::Debug for Taxonomy {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Taxonomy").finish_non_exhaustive()
    }
}

impl Taxonomy {
    /// The subsumers of the classes and of owl:Thing must have been derived.
    pub fn new(terms: &Terms, classes: &[ConceptId], derived: &dyn Subsumers) -> Self {
        let mut classes: Vec<(&str, ConceptId)> =
            classes.iter().chain([&TOP]).map(|&class| (terms.iri(class), class)).collect();
        classes.par_sort_unstable();
        classes.dedup();
        let mut indexes = vec![ABSENT; terms.concept_count()];
        for (index, (_, class)) in (0..).zip(&classes) {
            indexes[class.0 as usize] = index;
        }
        let classes = classes.into_iter().map(|(_, class)| class).collect();
        let mut taxonomy = Self { classes, indexes, subsumers: Vec::new(), parents: Vec::new() };
        taxonomy.subsumers = taxonomy
            .classes
            .par_iter()
            .map(|&class| taxonomy.classes_above(class, derived))
            .collect();
        let parents = |marks: &mut Vec<bool>, class: Index| {
            taxonomy.lowest(
                taxonomy
                    .above(class)
                    .iter()
                    .copied()
                    .filter(|&it| !taxonomy.are_equivalent(class, it))
                    .collect(),
                marks,
            )
        };
        let all = (0..taxonomy.classes.len() as Index).into_par_iter().with_min_len(1024);
        taxonomy.parents = all.map_init(|| taxonomy.marks(), parents).collect();
        taxonomy
    }

    /// The classes above any concept, or `None` if it is unsatisfiable.
    pub fn classes_above(
        &self,
        concept: ConceptId,
        derived: &dyn Subsumers,
    ) -> Option<Box<[Index]>> {
        let mut above = Vec::with_capacity(64);
        let mut is_empty = false;
        above.extend([concept, TOP].into_iter().filter_map(|it| self.index(it)));
        derived.each_subsumer(concept, &mut |subsumer| {
            is_empty |= subsumer == BOTTOM;
            above.extend(self.index(subsumer));
        });
        above.sort_unstable();
        above.dedup();
        (!is_empty).then(|| above[..].into())
    }

    pub fn index(&self, class: ConceptId) -> Option<Index> {
        self.indexes.get(class.0 as usize).copied().filter(|&index| index != ABSENT)
    }

    pub fn class(&self, index: Index) -> ConceptId {
        self.classes[index as usize]
    }

    pub fn top(&self) -> Index {
        self.indexes[TOP.0 as usize]
    }

    pub fn all(&self) -> impl Iterator<Item = Index> + use<> {
        0..self.classes.len() as Index
    }

    pub fn is_satisfiable(&self, class: Index) -> bool {
        self.subsumers[class as usize].is_some()
    }

    /// The subsumers of a satisfiable class, itself included.
    pub fn above(&self, class: Index) -> &[Index] {
        self.subsumers[class as usize].as_deref().unwrap_or_default()
    }

    pub fn is_below(&self, sub: Index, sup: Index) -> bool {
        self.above(sub).binary_search(&sup).is_ok()
    }

    /// For `sup` above `sub`: whether it is also below.
    fn are_equivalent(&self, sub: Index, sup: Index) -> bool {
        self.above(sub).len() == self.above(sup).len() && self.is_below(sup, sub)
    }

    /// The classes that are equivalent to a satisfiable class, itself included.
    pub fn equivalents(&self, class: Index) -> impl Iterator<Item = Index> {
        self.above(class).iter().copied().filter(move |&it| self.are_equivalent(class, it))
    }

    pub fn is_top(&self, class: Index) -> bool {
        self.is_below(self.top(), class)
    }

    /// The classes directly and strictly above a class, owl:Thing and its equivalents included.
    pub fn parents(&self, class: Index) -> &[Index] {
        &self.parents[class as usize]
    }

    /// Scratch space for [`Self::lowest`].
    pub fn marks(&self) -> Vec<bool> {
        vec![false; self.classes.len()]
    }

    /// Those of `classes` that have none of the others strictly below them.
    pub fn lowest(&self, mut classes: Vec<Index>, marks: &mut [bool]) -> Box<[Index]> {
        // A class has more subsumers than any class strictly above it.
        classes.sort_unstable_by_key(|&class| std::cmp::Reverse(self.above(class).len()));
        classes.retain(|&class| {
            let is_lowest = !marks[class as usize];
            if is_lowest {
                for &it in self.above(class).iter().filter(|&&it| !self.are_equivalent(class, it)) {
                    marks[it as usize] = true;
                }
            }
            is_lowest
        });
        for &it in classes.iter().flat_map(|&class| self.above(class)) {
            marks[it as usize] = false;
        }
        classes.sort_unstable();
        classes[..].into()
    }
}
