//! Reads classes off a canonical model, and remembers them.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use crate::calculus::{CanonicalModel, Element};
use crate::syntax::{ConceptId, RoleId, Terms};

pub(super) struct ModelReader {
    pub model: Box<dyn CanonicalModel>,
    classes: FxHashMap<Element, Rc<[ConceptId]>>,
    superroles: FxHashMap<RoleId, Rc<[RoleId]>>,
}

impl ModelReader {
    pub fn new(model: Box<dyn CanonicalModel>) -> Self {
        Self { model, classes: FxHashMap::default(), superroles: FxHashMap::default() }
    }

    /// All the classes of an element, sorted.
    pub fn classes(&mut self, terms: &mut Terms, element: Element) -> Rc<[ConceptId]> {
        let describe = || self.model.describe(terms, element).classes.into();
        self.classes.entry(element).or_insert_with(describe).clone()
    }

    /// A class with those above it, sorted.
    pub fn superclasses(&mut self, terms: &mut Terms, class: ConceptId) -> Rc<[ConceptId]> {
        let element = self.model.plain(class);
        self.classes(terms, element)
    }

    /// A role with those above it.
    pub fn superroles(&mut self, terms: &mut Terms, role: RoleId) -> Rc<[RoleId]> {
        let find = || {
            let mut above = self.model.superroles(terms, role);
            above.retain(|&it| it != role);
            above.push(role);
            above.into()
        };
        self.superroles.entry(role).or_insert_with(find).clone()
    }

    /// The most specific of some classes, with one of each group of equivalent ones.
    pub fn lowest(&mut self, terms: &mut Terms, classes: &[ConceptId]) -> Vec<ConceptId> {
        let mut all: Vec<_> =
            classes.iter().map(|&class| (class, self.superclasses(terms, class))).collect();
        all.sort_by(|a, b| b.1.len().cmp(&a.1.len()).then_with(|| terms.compare(a.0, b.0)));
        let mut kept: Vec<(ConceptId, Rc<[ConceptId]>)> = Vec::new();
        for (class, above) in all {
            if !kept.iter().any(|(_, implied)| implied.binary_search(&class).is_ok()) {
                kept.push((class, above));
            }
        }
        kept.into_iter().map(|(class, _)| class).collect()
    }
}
