//! What an answer could not use.

use std::collections::BTreeMap;
use std::fmt;
use std::sync::Arc;

use serde::Serialize;

use crate::base::{Location, plural, with_commas};
use crate::calculus::{OmittedAxiom, OmittedConstruct};
use crate::syntax::{Concept, ConceptId, Ontology};

/// A warning names so many constructs, if there are several more.
const NAMED_CONSTRUCTS: usize = 2;

/// Whether an answer is known to have every inference, and which axioms stand in the way.
///
/// An incomplete answer is still sound: all that it lists does follow.
///
/// ```
/// use subsumer::{Loader, Logic, Reasoner, Settings};
///
/// let text = "A SubClassOf r some B or r some C\nr some (B or C) and D SubClassOf E\nA SubClassOf D";
/// let mut settings = Settings::default();
/// settings.logic = Some(Logic::Horn);
/// let hierarchy = Reasoner::with_settings(Loader::new().parse("a.kb", text)?, settings).classify()?;
/// assert!(!hierarchy.completeness.complete);
/// assert_eq!(hierarchy.completeness.weakened["ObjectUnionOf"], 1);
/// assert_eq!(hierarchy.completeness.open, ["A"]);
/// # Ok::<(), subsumer::Error>(())
/// ```
#[derive(Clone, Serialize)]
#[non_exhaustive]
pub struct Completeness {
    /// Whether the answer is known to have every inference.
    pub complete: bool,
    /// How many axioms were skipped whole, by the construct at fault.
    pub skipped: BTreeMap<&'static str, usize>,
    /// How many axioms were used only in part, by the construct at fault.
    pub weakened: BTreeMap<&'static str, usize>,
    /// The IRIs of the classes and the individuals for which more may follow, sorted. The Horn rules
    /// know them. Unless an axiom was skipped, the answer is complete about all the others.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub open: Vec<String>,
    /// What else keeps the answer from being complete, beside the omitted axioms.
    #[serde(skip)]
    doubts: Vec<String>,
    /// How many of those that are open are individuals.
    #[serde(skip)]
    open_individuals: usize,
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
    pub(crate) fn new(
        ontology: Arc<Ontology>,
        omitted: Vec<OmittedAxiom>,
        in_question: OmittedConstruct,
        mut goals: Vec<ConceptId>,
    ) -> Self {
        let mut skipped = BTreeMap::new();
        let mut weakened = BTreeMap::new();
        for omission in &omitted {
            let counts = if omission.is_weakened { &mut weakened } else { &mut skipped };
            *counts.entry(omission.kind).or_default() += 1;
        }
        let mut doubts = Vec::from_iter(
            in_question
                .map(|kind| format!("the question has {kind}, which the rules cannot decide")),
        );
        if omitted.is_empty() && doubts.is_empty() && !goals.is_empty() {
            doubts.push("not everything could be decided within the limits".to_owned());
        }
        let terms = &ontology.terms;
        goals.retain(|&goal| matches!(terms[goal], Concept::Class(name) | Concept::Nominal(name) if !terms.is_anonymous(name)));
        let open_individuals = goals.iter().filter(|&&goal| terms[goal].is_value()).count();
        let mut open: Vec<String> = goals.iter().map(|&goal| terms.iri(goal).to_owned()).collect();
        open.sort_unstable();
        Self {
            complete: omitted.is_empty() && doubts.is_empty(),
            doubts,
            skipped,
            weakened,
            open,
            open_individuals,
            ontology,
            omitted: omitted.into(),
        }
    }

    /// That of a reasoner whose last question failed, or that has not been asked one.
    pub(super) fn without_question(ontology: &Ontology) -> Self {
        Self::new(Arc::new(ontology.overlay()), Vec::new(), None, Vec::new())
    }

    /// Makes it incomplete for a cause, unless it is so already.
    pub(super) fn doubt(&mut self, cause: &str) {
        if std::mem::take(&mut self.complete) {
            self.doubts.push(cause.to_owned());
        }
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

    /// One sentence that says what is undecided and why, exactly if it is incomplete.
    pub(super) fn summary(&self) -> Option<String> {
        if self.complete {
            return None;
        }
        let mut clauses = Vec::new();
        for (verb, counts) in [("skipped", &self.skipped), ("weakened", &self.weakened)] {
            if counts.is_empty() {
                continue;
            }
            let total = plural(counts.values().sum(), "axiom");
            clauses.push(format!("{verb} {total} ({})", commonest(counts)));
        }
        clauses.extend_from_slice(&self.doubts);
        let mut open = Vec::new();
        match self.open.len() - self.open_individuals {
            0 => {}
            1 => open.push("1 class".to_owned()),
            classes => open.push(format!("{} classes", with_commas(classes))),
        }
        if self.open_individuals > 0 {
            open.push(plural(self.open_individuals, "individual"));
        }
        let scope = if open.is_empty() || !self.skipped.is_empty() {
            String::new()
        } else {
            format!(" for {}", open.join(" and "))
        };
        Some(format!("answers may be incomplete{scope}: {}", clauses.join(" and ")))
    }
}

/// The constructs with their counts. Of a long list only the commonest are named.
fn commonest(counts: &BTreeMap<&'static str, usize>) -> String {
    let mut kinds: Vec<(&&str, &usize)> = counts.iter().collect();
    if kinds.len() > NAMED_CONSTRUCTS + 1 {
        kinds.sort_by_key(|(_, count)| std::cmp::Reverse(**count));
        kinds.truncate(NAMED_CONSTRUCTS);
    }
    let mut parts: Vec<String> =
        kinds.iter().map(|(kind, count)| format!("{} {kind}", with_commas(**count))).collect();
    if kinds.len() < counts.len() {
        parts.push(format!("and {} other kinds", counts.len() - kinds.len()));
    }
    parts.join(", ")
}

impl fmt::Debug for Completeness {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Completeness")
            .field("complete", &self.complete)
            .field("skipped", &self.skipped)
            .field("weakened", &self.weakened)
            .field("open", &self.open.len())
            .finish()
    }
}
