//! The sets of classes on nodes, and the order of the roles on edges.

use std::rc::Rc;

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::graph::Generalizer;
use crate::logic::el::Model;
use crate::syntax::{ConceptId, RoleId, TOP};

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Label(pub u32);

#[derive(Default)]
pub(super) struct Labels {
    /// Each in the order of the classes' ids.
    sets: IndexSet<Rc<[ConceptId]>, FxBuildHasher>,
    lowest: FxHashMap<Label, Rc<[ConceptId]>>,
    superroles: FxHashMap<RoleId, Rc<[RoleId]>>,
    meets: FxHashMap<(RoleId, RoleId), Rc<[RoleId]>>,
}

impl Labels {
    pub fn intern(&mut self, classes: Vec<ConceptId>) -> Label {
        Label(self.sets.insert_full(classes.into()).0 as u32)
    }

    pub fn classes(&self, label: Label) -> &[ConceptId] {
        &self.sets[label.0 as usize]
    }

    pub fn has(&self, label: Label, class: ConceptId) -> bool {
        self.classes(label).binary_search(&class).is_ok()
    }

    pub fn common(&mut self, a: Label, b: Label) -> Label {
        self.intern(self.classes(a).iter().copied().filter(|&class| self.has(b, class)).collect())
    }
}

impl Generalizer<'_> {
    /// The most specific classes of a label, one of each group of equivalent ones, and none that
    /// is equivalent to ⊤.
    pub(super) fn lowest(&mut self, label: Label) -> Rc<[ConceptId]> {
        if let Some(lowest) = self.labels.lowest.get(&label) {
            return lowest.clone();
        }
        let everywhere = self.class_label(TOP);
        let classes = self.labels.classes(label).to_vec();
        let mut classes: Vec<(ConceptId, Label)> =
            classes.into_iter().map(|class| (class, self.class_label(class))).collect();
        let (labels, terms) = (&self.labels, &self.ontology.terms);
        // Of equivalent classes, one with a label reads better.
        let rank = |class| {
            (terms.name_of(class).and_then(|name| terms.label(name)).is_none(), terms.iri(class))
        };
        classes.sort_by_key(|&(class, above)| {
            (std::cmp::Reverse(labels.classes(above).len()), rank(class))
        });
        let mut kept: Vec<(ConceptId, Label)> = Vec::new();
        for (class, above) in classes {
            if !labels.has(everywhere, class)
                && !kept.iter().any(|&(_, below)| labels.has(below, class))
            {
                kept.push((class, above));
            }
        }
        let lowest: Rc<[ConceptId]> = kept.into_iter().map(|(class, _)| class).collect();
        self.labels.lowest.insert(label, lowest.clone());
        lowest
    }

    pub(super) fn class_label(&mut self, class: ConceptId) -> Label {
        let node = self.node(Model::plain(class));
        self[node].label
    }

    /// The roles above a role, itself included, in the order of their ids.
    pub(super) fn superroles(&mut self, role: RoleId) -> &Rc<[RoleId]> {
        self.labels.superroles.entry(role).or_insert_with(|| {
            let mut above = self.model.superroles(&self.ontology.terms, role);
            above.push(role);
            above.sort_unstable();
            above.dedup();
            above.into()
        })
    }

    pub(super) fn is_subrole(&mut self, sub: RoleId, sup: RoleId) -> bool {
        sub == sup || self.superroles(sub).binary_search(&sup).is_ok()
    }

    /// The most specific roles above both, one of each group of equivalent ones.
    pub(super) fn common_roles(&mut self, a: RoleId, b: RoleId) -> Rc<[RoleId]> {
        if let Some(roles) = self.labels.meets.get(&(a, b)) {
            return roles.clone();
        }
        let mut common = self.superroles(a).to_vec();
        common.retain(|&role| self.is_subrole(b, role));
        common.sort_by(|&x, &y| self.ontology.terms.compare_roles(x, y));
        common.sort_by_cached_key(|&role| std::cmp::Reverse(self.superroles(role).len()));
        let mut kept: Vec<RoleId> = Vec::new();
        for role in common {
            if !kept.iter().any(|&below| self.is_subrole(below, role)) {
                kept.push(role);
            }
        }
        self.labels.meets.entry((a, b)).or_insert(kept.into()).clone()
    }
}
