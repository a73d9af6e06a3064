//! A concept as a tree of places, each of which holds one conjunct and can be emptied.

use crate::syntax::{Concept, ConceptId, TOP, Terms};

/// Occurrence 0 holds the whole.
#[derive(Clone)]
pub(super) struct Tree {
    places: Vec<Occurrence>,
}

#[derive(Clone)]
struct Occurrence {
    /// `None` once it is removed.
    concept: Option<ConceptId>,
    parent: usize,
    children: std::ops::Range<usize>,
}

/// The filler of a restriction or a probability.
pub(super) fn inside(terms: &Terms, concept: ConceptId) -> Option<ConceptId> {
    match terms[concept] {
        Concept::Some(_, inner)
        | Concept::Only(_, inner)
        | Concept::Possibly(inner)
        | Concept::Certainly(inner) => Some(inner),
        _ => None,
    }
}

impl Tree {
    /// The conjuncts of `whole`, and all that lies within those that `is_opened` picks.
    pub fn new(terms: &Terms, whole: ConceptId, is_opened: impl Fn(ConceptId) -> bool) -> Self {
        let mut places = vec![Occurrence { concept: Some(whole), parent: 0, children: 0..0 }];
        let mut parent = 0;
        while let Some(&Occurrence { concept: Some(concept), parent: outer, .. }) =
            places.get(parent)
        {
            let inner = match parent {
                0 => Some(concept),
                _ => inside(terms, concept).filter(|_| outer > 0 || is_opened(concept)),
            };
            let start = places.len();
            let conjuncts = inner.into_iter().flat_map(|it| terms.conjuncts(it));
            places.extend(conjuncts.map(|it| Occurrence {
                concept: Some(it),
                parent,
                children: 0..0,
            }));
            places[parent].children = start..places.len();
            parent += 1;
        }
        Self { places }
    }

    /// The places of the whole's own conjuncts.
    pub fn outer(&self) -> std::ops::Range<usize> {
        self.places[0].children.clone()
    }

    /// The places within those.
    pub fn inner(&self) -> std::ops::Range<usize> {
        self.places[0].children.end..self.places.len()
    }

    pub fn concept(&self, place: usize) -> ConceptId {
        self.places[place].concept.unwrap_or(TOP)
    }

    /// Whether neither a place nor one around it has been emptied.
    pub fn has(&self, mut place: usize) -> bool {
        while place > 0 && self.places[place].concept.is_some() {
            place = self.places[place].parent;
        }
        place == 0
    }

    pub fn whole(&self) -> ConceptId {
        self.concept(0)
    }

    /// The conjunct of the whole that a place lies in: all that its removal can cost.
    pub fn outermost(&self, mut place: usize) -> ConceptId {
        while self.places[place].parent > 0 {
            place = self.places[place].parent;
        }
        self.concept(place)
    }

    /// The changes that removing a place makes, from it up to the whole.
    fn removal(&self, terms: &mut Terms, mut place: usize) -> Vec<(usize, Option<ConceptId>)> {
        let mut changes = vec![(place, None)];
        while place > 0 {
            let parent = self.places[place].parent;
            let changed = changes[changes.len() - 1].1;
            let siblings = self.places[parent]
                .children
                .clone()
                .filter_map(|it| if it == place { changed } else { self.places[it].concept });
            let inner = terms.and(siblings.collect::<Vec<_>>());
            let outer = self.places[parent]
                .concept
                .map(|it| if parent == 0 { inner } else { terms.rebuild(it, |_| inner) });
            changes.push((parent, outer));
            place = parent;
        }
        changes
    }

    /// The whole without a place.
    pub fn without(&self, terms: &mut Terms, place: usize) -> ConceptId {
        self.removal(terms, place).last().and_then(|it| it.1).expect("the whole stays")
    }

    pub fn remove(&mut self, terms: &mut Terms, place: usize) {
        for (place, concept) in self.removal(terms, place) {
            self.places[place].concept = concept;
        }
    }
}
