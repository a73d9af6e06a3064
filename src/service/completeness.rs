//! What an answer could not use.

use std::collections::BTreeMap;
use std::fmt;
use std::sync::Arc;

use serde::Serialize;

use crate::base::{Location, plural, with_commas};
use crate::logic::{OmittedAxiom, OmittedConstruct};
use crate::syntax::Ontology;

/// Whether an answer is known to have every inference, and which axioms stand in the way.
///
/// An incomplete answer is still sound: all that it lists does follow.
///
/// ```
/// use subsumer::{Loader, Reasoner};
///
/// let text = "Ontology(SymmetricObjectProperty(<urn:r>) SubClassOf(<urn:A> <urn:B>))";
/// let hierarchy = Reasoner::new(Loader::new().parse("a.ofn", text)?).classify()?;
/// assert!(!hierarchy.completeness.complete);
/// assert_eq!(hierarchy.completeness.skipped["SymmetricObjectProperty"], 1);
/// # Ok::<(), subsumer::Error>(())
/// ```
#[derive(Clone, Serialize)]
#[non_exhaustive]
pub struct Completeness {
    /// Whether every axiom and the whole question were used in full.
    pub complete: bool,
    /// How many axioms were skipped whole, by the construct at fault.
    pub skipped: BTreeMap<&'static str, usize>,
    /// How many axioms were used only in part, by the construct at fault.
    pub weakened: BTreeMap<&'static str, usize>,
    /// The ontology, with the terms of the question on top.
    #[serde(skip)]
    pub(crate) ontology: Arc<Ontology>,
    #[serde(skip)]
    omitted: Arc<[OmittedAxiom]>,
}

/// An axiom that could not be used in full.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Omission {
    /// The construct at fault, such as `ObjectAllValuesFrom`.
    pub kind: &'static str,
    /// True if some of its consequences are kept; false if it was skipped whole.
    pub is_weakened: bool,
    /// The axiom, in Manchester syntax.
    pub axiom: String,
    /// Where it was read.
    pub location: Location,
}

impl Completeness {
    pub(super) fn new(
        ontology: Arc<Ontology>,
        omitted: Vec<OmittedAxiom>,
        in_question: OmittedConstruct,
    ) -> Self {
        let mut skipped = BTreeMap::new();
        let mut weakened = BTreeMap::new();
        for omission in &omitted {
            let counts = if omission.is_weakened { &mut weakened } else { &mut skipped };
            *counts.entry(omission.kind).or_default() += 1;
        }
        let complete = omitted.is_empty() && in_question.is_none();
        Self { complete, skipped, weakened, ontology, omitted: omitted.into() }
    }

    /// That of a reasoner whose last question failed, or that has not been asked one.
    pub(super) fn without_question(ontology: &Ontology) -> Self {
        Self::new(Arc::new(ontology.overlay()), Vec::new(), None)
    }

    /// The axioms that were skipped or weakened, in the order of the files.
    pub fn omissions(&self) -> impl ExactSizeIterator<Item = Omission> {
        self.omitted.iter().map(|&OmittedAxiom { axiom, kind, is_weakened }| {
            let stated = &self.ontology.axioms[axiom];
            Omission {
                kind,
                is_weakened,
                axiom: self.ontology.printer().axiom(&stated.axiom),
                location: self.ontology.location(stated.origin),
            }
        })
    }

    /// One sentence that counts the omitted axioms, if there are any.
    pub(super) fn summary(&self) -> Option<String> {
        let mut clauses = Vec::new();
        for (verb, counts) in [("skipped", &self.skipped), ("weakened", &self.weakened)] {
            if counts.is_empty() {
                continue;
            }
            let total = plural(counts.values().sum(), "axiom");
            let kinds = counts.iter().map(|(kind, count)| format!("{} {kind}", with_commas(count)));
            clauses.push(format!("{verb} {total} ({})", kinds.collect::<Vec<_>>().join(", ")));
        }
        if clauses.is_empty() {
            return None;
        }
        Some(format!("answers may be incomplete: {}", clauses.join(" and ")))
    }
}

impl fmt::Debug for Completeness {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Completeness")
            .field("complete", &self.complete)
            .field("skipped", &self.skipped)
            .field("weakened", &self.weakened)
            .finish()
    }
}
