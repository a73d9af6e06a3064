//! The axioms that a logic could not use in full, and so what makes an answer incomplete.

use std::collections::BTreeMap;

use crate::base::{counted, grouped};
use crate::syntax::{Axiom, Ontology};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct Gap {
    /// A place in the ontology's axioms.
    pub axiom: usize,
    /// The construct at fault, by its name in functional syntax where it has one.
    pub kind: &'static str,
    /// True if its consequences in the logic are kept; false if it is skipped whole.
    pub is_weakened: bool,
}

/// Counts the gaps by kind, in one sentence.
pub(crate) fn summary(gaps: &[Gap]) -> Option<String> {
    let clause = |(is_weakened, verb): (bool, &str)| {
        let mut kinds: BTreeMap<&str, usize> = BTreeMap::new();
        gaps.iter()
            .filter(|gap| gap.is_weakened == is_weakened)
            .for_each(|gap| *kinds.entry(gap.kind).or_default() += 1);
        let listed: Vec<String> =
            kinds.iter().map(|(kind, count)| format!("{} {kind}", grouped(count))).collect();
        (!kinds.is_empty()).then(|| {
            format!("{verb} {} ({})", counted(kinds.values().sum(), "axiom"), listed.join(", "))
        })
    };
    let clauses: Vec<String> =
        [(false, "skipped"), (true, "weakened")].into_iter().filter_map(clause).collect();
    (!clauses.is_empty()).then(|| format!("answers may be incomplete: {}", clauses.join(" and ")))
}

/// What could not even be read, such as a missing import. Every logic lacks it.
pub(crate) fn unread(ontology: &Ontology) -> Vec<Gap> {
    let mut gaps = Vec::new();
    for (axiom, stated) in ontology.axioms.iter().enumerate() {
        if let Axiom::Unread(kind, _) = stated.axiom {
            gaps.push(Gap { axiom, kind, is_weakened: false });
        }
    }
    gaps
}
