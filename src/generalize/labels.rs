//! The sets of classes on nodes, and the order of the roles on edges.

use std::rc::Rc;

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::graph::{Generalizer, NodeId};
use crate::logic::el::Model;
use crate::syntax::{ConceptId, RoleId, TOP};

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Label(pub u32);

#[derive(Default)]
pub(super) struct Labels {
    /// Each in the order of the classes' ids.
    sets: IndexSet<Rc<[ConceptId]>, FxBuildHasher>,
    /// For each set, one bit for each of its classes: a quick way to rule out inclusion.
    signatures: Vec<[u64; 4]>,
    commons: FxHashMap<(Label, Label), Label>,
    lowest: FxHashMap<Label, Rc<[ConceptId]>>,
    superroles: FxHashMap<RoleId, Rc<[RoleId]>>,
    meets: FxHashMap<(RoleId, RoleId), Rc<[RoleId]>>,
}

impl Labels {
    pub fn intern(&mut self, classes: Vec<ConceptId>) -> Label {
        if let Some(index) = self.sets.get_index_of(&classes[..]) {
            return Label(index as u32);
        }
        let mut signature = [0; 4];
        for class in &classes {
            let bit = class.0.wrapping_mul(0x9E37_79B9) >> 24;
            signature[bit as usize / 64] |= 1 << (bit % 64);
        }
        self.signatures.push(signature);
        Label(self.sets.insert_full(classes.into()).0 as u32)
    }

    pub fn classes(&self, label: Label) -> &[ConceptId] {
        &self.sets[label.0 as usize]
    }

    pub fn has(&self, label: Label, class: ConceptId) -> bool {
        self.classes(label).binary_search(&class).is_ok()
    }

    /// False only if `large` lacks a class of `small`.
    #[inline]
    pub fn may_include(&self, large: Label, small: Label) -> bool {
        let (large, small) = (self.signatures[large.0 as usize], self.signatures[small.0 as usize]);
        (0..4).fold(0, |missing, i| missing | (small[i] & !large[i])) == 0
    }

    pub fn common(&mut self, a: Label, b: Label) -> Label {
        if let Some(&common) = self.commons.get(&(a, b)) {
            return common;
        }
        let common = self
            .intern(self.classes(a).iter().copied().filter(|&class| self.has(b, class)).collect());
        self.commons.insert((a, b), common);
        common
    }

    /// How many entries it holds.
    pub fn size(&self) -> usize {
        self.sets.len() + self.commons.len()
    }
}

impl Generalizer<'_> {
    /// Whether `specific` has all the classes of `general`.
    #[inline]
    pub(super) fn has_classes_of(&mut self, specific: NodeId, general: NodeId) -> bool {
        let (large, small) = (self[specific].label, self[general].label);
        self.labels.may_include(large, small)
            && self.lowest(small).iter().all(|&class| self.labels.has(large, class))
    }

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
