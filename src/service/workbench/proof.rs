//! The answer of `why`: a proof, or how close the rules come to one.

use std::sync::Arc;

use serde::Serialize;

use crate::base::Location;
use crate::service::phrase::Phrase;
use crate::service::terms::Axiom;

/// How much of a proof is wanted. By default it is all of it.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Proving {
    /// A step that lies this deep is listed without its premises.
    pub levels: Option<usize>,
    /// For a fact that does not hold, how far failing premises are followed down. The default is 5.
    pub failing_levels: Option<usize>,
    /// Whether to leave out what a person would skip: the premises of steering facts, the middle of a
    /// very long fact, and the rules that cannot apply.
    pub is_abridged: bool,
}

/// A shallowest derivation of a fact; or, if it does not hold, where each rule for it gets stuck.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct Why {
    /// The fact.
    pub fact: Phrase,
    /// Whether it is derived or given.
    pub holds: bool,
    /// If it holds: the steps of its derivation, of which the first is the fact itself.
    pub steps: Vec<FactStep>,
    /// If it does not hold: the rules that could give it. Those that come nearest are first.
    pub rules: Vec<StuckRule>,
    /// How many further rules have a head that fits, but were left out.
    pub hidden_rules: usize,
    #[serde(skip)]
    pub(crate) is_abridged: bool,
}

/// One fact of a derivation.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct FactStep {
    /// The fact.
    pub fact: Phrase,
    /// The name of its relation. It is empty for an axiom on the way to what the search has found.
    pub relation: String,
    /// Its fields, without quotes.
    pub fields: Vec<Phrase>,
    /// The name of the rule that derives it, unless it is given.
    pub rule: Option<String>,
    /// The indexes of the steps that are the rule's premises.
    pub premises: Vec<usize>,
    /// The negations, comparisons and aggregates of the rule, which hold.
    pub conditions: Vec<Phrase>,
    /// Where a given fact comes from, if that is an axiom or a line of the rule file.
    pub source: Option<FactOrigin>,
    /// Why its premises are left out, if they are: `"steering"` or `"deep"`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub folded: Option<&'static str>,
    /// The rule as it is written.
    #[serde(skip)]
    pub(crate) written: Option<Arc<WrittenRule>>,
}

impl FactStep {
    /// A step that has nothing but its text so far.
    pub(super) fn about(fact: Phrase) -> Self {
        Self {
            fact,
            relation: String::new(),
            fields: Vec::new(),
            rule: None,
            premises: Vec::new(),
            conditions: Vec::new(),
            source: None,
            folded: None,
            written: None,
        }
    }
}

/// Where a given fact comes from.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct FactOrigin {
    /// The axiom that it encodes, unless the rule file states it.
    pub axiom: Option<Axiom>,
    /// The file and the line of the axiom or of the statement.
    #[serde(flatten)]
    pub location: Location,
}

/// A rule whose head fits a fact, but whose body does not hold.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct StuckRule {
    /// The rule's name.
    pub rule: String,
    /// The rule's comment.
    #[serde(skip)]
    pub comment: String,
    /// The premises that hold together.
    pub holding: Vec<Phrase>,
    /// The first premise that fails.
    pub failing: Phrase,
    /// Each premise that fails, with what it lacks in turn.
    pub missing: Vec<MissingPremise>,
    #[serde(skip)]
    pub(crate) written: Option<Arc<WrittenRule>>,
}

/// A premise that fails.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct MissingPremise {
    /// The premise, as a pattern that can be asked about.
    pub premise: Phrase,
    /// The rule that comes closest to giving it, if it was followed and one can apply.
    pub closest: Option<StuckRule>,
    /// Whether it is of a derived relation, and yet no rule can apply.
    pub is_dead_end: bool,
}

#[derive(Debug)]
pub(crate) struct WrittenRule {
    pub comment: String,
    pub text: String,
    pub location: String,
}
