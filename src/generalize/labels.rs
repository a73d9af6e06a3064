//! The sets of classes on nodes.

use std::rc::Rc;

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::graph::Generalizer;
use crate::logic::el::Model;
use crate::syntax::{ConceptId, TOP};

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Label(pub u32);

/// One bit for each class of a label: a quick way to rule out inclusion.
#[derive(Clone, Copy, Default)]
pub(super) struct Signature([u64; 4]);

impl Signature {
    /// False only if this label lacks a class of the other.
    #[inline(always)]
    pub fn may_include(&self, small: &Self) -> bool {
        (0..4).fold(0, |missing, i| missing | (small.0[i] & !self.0[i])) == 0
    }
}

#[derive(Default)]
pub(super) struct Labels {
    /// Each in the order of the classes' ids.
    sets: IndexSet<Rc<[ConceptId]>, FxBuildHasher>,
    signatures: Vec<Signature>,
    lowest: Vec<Option<Rc<[ConceptId]>>>,
    commons: FxHashMap<(Label, Label), Label>,
}

impl Labels {
    pub fn intern(&mut self, classes: &[ConceptId]) -> Label {
        if let Some(index) = self.sets.get_index_of(classes) {
            return Label(index as u32);
        }
        let mut signature = Signature::default();
        for class in classes {
            let bit = class.0.wrapping_mul(0x9E37_79B9) >> 24;
            signature.0[bit as usize / 64] |= 1 << (bit % 64);
        }
        self.signatures.push(signature);
        self.lowest.push(None);
        Label(self.sets.insert_full(classes.into()).0 as u32)
    }

    pub fn classes(&self, label: Label) -> &[ConceptId] {
        &self.sets[label.0 as usize]
    }

    #[inline]
    pub fn signature(&self, label: Label) -> Signature {
        self.signatures[label.0 as usize]
    }

    #[inline]
    pub fn has(&self, label: Label, class: ConceptId) -> bool {
        self.classes(label).binary_search(&class).is_ok()
    }

    #[inline]
    pub fn common(&mut self, a: Label, b: Label) -> Label {
        let key = if a.0 < b.0 { (a, b) } else { (b, a) };
        match self.commons.get(&key) {
            Some(&common) => common,
            None => self.intersect(key),
        }
    }

    fn intersect(&mut self, (a, b): (Label, Label)) -> Label {
        let (left, right) = (self.classes(a), self.classes(b));
        let (mut both, mut i, mut j) = (Vec::with_capacity(left.len()), 0, 0);
        while let (Some(&x), Some(&y)) = (left.get(i), right.get(j)) {
            both.extend((x == y).then_some(x));
            (i, j) = (i + usize::from(x <= y), j + usize::from(y <= x));
        }
        let common = self.intern(&both);
        self.commons.insert((a, b), common);
        common
    }

    /// How many entries it holds.
    pub fn size(&self) -> usize {
        self.sets.len() + self.commons.len()
    }
}

impl Generalizer<'_> {
    /// Whether `large` has all the classes of `small`.
    #[inline]
    pub(super) fn includes(&mut self, large: Label, small: Label) -> bool {
        self.labels.signature(large).may_include(&self.labels.signature(small))
            && (large == small
                || self.lowest(small).iter().all(|&class| self.labels.has(large, class)))
    }

    /// The most specific classes of a label, one of each group of equivalent ones, and none that
    /// is equivalent to ⊤. The one with the most superclasses comes first.
    pub(super) fn lowest(&mut self, label: Label) -> Rc<[ConceptId]> {
        if let Some(lowest) = &self.labels.lowest[label.0 as usize] {
            return lowest.clone();
        }
        let everywhere = self.class_label(TOP);
        let classes = self.labels.classes(label).to_vec();
        let mut classes: Vec<(ConceptId, Label)> =
            classes.into_iter().map(|class| (class, self.class_label(class))).collect();
        let (labels, terms) = (&self.labels, &self.ontology.terms);
        // Of equivalent classes, one with a label reads better.
        let rank = |class| {
            (
                terms.name_of(class).and_then(|name| self.ontology.label(name)).is_none(),
                terms.iri(class),
            )
        };
        let count = |label| labels.classes(label).len();
        classes.sort_by(|a, b| count(b.1).cmp(&count(a.1)).then_with(|| rank(a.0).cmp(&rank(b.0))));
        let mut kept: Vec<(ConceptId, Label)> = Vec::new();
        for (class, above) in classes {
            if !labels.has(everywhere, class)
                && !kept.iter().any(|&(_, below)| labels.has(below, class))
            {
                kept.push((class, above));
            }
        }
        let lowest = kept.into_iter().map(|(class, _)| class).collect();
        self.labels.lowest[label.0 as usize].insert(lowest).clone()
    }

    pub(super) fn class_label(&mut self, class: ConceptId) -> Label {
        let node = self.node(Model::plain(class));
        self[node].label
    }
}
