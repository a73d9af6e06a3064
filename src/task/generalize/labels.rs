//! The sets of classes on nodes.

use std::rc::Rc;

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::syntax::ConceptId;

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
    /// The most specific classes of each, once they are known.
    pub lowest: Vec<Option<Rc<[ConceptId]>>>,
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
        let left = self.classes(a);
        let right = self.classes(b);
        let mut both = Vec::with_capacity(left.len());
        let mut i = 0;
        let mut j = 0;
        while let (Some(&x), Some(&y)) = (left.get(i), right.get(j)) {
            both.extend((x == y).then_some(x));
            i += usize::from(x <= y);
            j += usize::from(y <= x);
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_signature_never_rules_out_an_inclusion_that_holds() {
        let mut labels = Labels::default();
        let multiples = |step| (0..600).step_by(step).map(ConceptId).collect::<Vec<_>>();
        let [twos, threes, sixes] = [2, 3, 6].map(|step| labels.intern(&multiples(step)));
        assert_eq!(labels.common(twos, threes), sixes);
        assert!(labels.signature(twos).may_include(&labels.signature(sixes)));
    }
}
