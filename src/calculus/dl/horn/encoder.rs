//! What the encoding remembers from one axiom or question to the next.

use std::sync::Arc;

use indexmap::IndexSet;
use rustc_hash::{FxHashMap, FxHashSet};

use super::negation::NormalForms;
use super::role_box::RoleBox;
use crate::base::Shared;
use crate::calculus::common::{OmittedAxiom, Origins};
use crate::calculus::dl::swrl::{Operation, Steps};
use crate::datalog::{Database, RelationId, Value};
use crate::rulebook::{Field, HornRelations};
use crate::syntax::{ConceptId, Literal, RoleId, Terms};

/// The ways in which a concept may have been encoded. Each is done once.
#[derive(Clone, Copy)]
pub(super) enum Use {
    /// As something that a context can be given.
    Positive,
    /// As something to recognise.
    Negative,
    /// As a demand for a successor.
    Demand,
    /// As a union with all its operands.
    Options,
    /// As an individual or a data range.
    Entity,
}

/// A place at which the clauses of a SWRL rule ask Rust for values, with its relations.
#[derive(Clone)]
pub(super) struct RuleCall {
    pub axiom: usize,
    pub operation: Operation,
    pub asks: RelationId,
    pub done: RelationId,
    pub gets: RelationId,
}

#[derive(Clone, Default)]
pub(super) struct EncoderState {
    /// For each concept, one bit for each [`Use`].
    done: Vec<u8>,
    pub forms: Shared<NormalForms>,
    pub role_box: Shared<RoleBox>,
    pub roles: FxHashSet<RoleId>,
    /// Each role with chains, and each concept that its automaton has been encoded for.
    pub paths: Shared<FxHashSet<(RoleId, ConceptId)>>,
    /// For a role and a state of its automaton, the role that stands for the paths from there on.
    pub rests: Shared<FxHashMap<(RoleId, usize), RoleId>>,
    /// The roles whose values keys or rules read.
    pub valued: IndexSet<RoleId>,
    /// The named individuals.
    pub named: Shared<Vec<ConceptId>>,
    /// In how many conjunctions on the left of an axiom each concept is an operand.
    pub sharing: Arc<FxHashMap<ConceptId, u32>>,
    /// The classes that have one definition, and each defined datatype, with the definition.
    pub definitions: Arc<FxHashMap<ConceptId, ConceptId>>,
    pub data_ranges: Shared<Vec<ConceptId>>,
    /// For each cell that has one value, that value. It is empty unless a key or a rule reads values.
    pub only_values: Shared<Vec<Option<Literal>>>,
    /// The properties that an assertion gives a literal.
    pub roles_with_literals: Shared<FxHashSet<RoleId>>,
    /// Those of them for which the subject of such an assertion is anonymous. No key applies to it.
    pub roles_of_anonymous: Shared<FxHashSet<RoleId>>,
    /// For each concept that can leave a context open: its first axiom, and the construct at fault.
    pub causes: Shared<FxHashMap<ConceptId, (Option<usize>, &'static str)>>,
    /// The SWRL rules, each with the concept that stands for it.
    pub rules: Shared<Vec<(ConceptId, Steps)>>,
    pub calls: Vec<RuleCall>,
    /// The axioms that are not encoded at all, and the rules with a call that has no answer.
    pub skipped: Vec<OmittedAxiom>,
    /// The axiom behind each fact, if that is wanted.
    pub origins: Option<Origins>,
}

pub(super) struct Encoder<'a> {
    pub terms: &'a mut Terms,
    pub db: &'a mut Database,
    pub relations: &'a HornRelations,
    pub state: &'a mut EncoderState,
    /// The axiom being encoded, or `None` for a question.
    pub axiom: Option<usize>,
}

/// What a fact rests on.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Ground {
    /// The current axiom.
    Axiom,
    /// The meaning of its terms, whatever the axioms say.
    Terms,
}

impl Encoder<'_> {
    pub fn fact(&mut self, ground: Ground, relation: RelationId, fact: &[Value]) {
        self.db.insert(relation, fact);
        if let (Ground::Axiom, Some(origins), Some(axiom)) =
            (ground, &mut self.state.origins, self.axiom)
        {
            origins.entry((relation, fact.into())).or_insert(axiom);
        }
    }

    /// Inserts a fact that is true of one concept, whatever the axioms say.
    pub fn mark(&mut self, relation: RelationId, concept: ConceptId) {
        self.db.insert(relation, &[concept.value()]);
    }

    /// Whether this is the first time that a concept has this use.
    pub fn is_first(&mut self, concept: ConceptId, usage: Use) -> bool {
        let index = concept.0 as usize;
        if self.state.done.len() <= index {
            self.state.done.resize(self.terms.concept_count(), 0);
        }
        let bit = 1 << usage as u8;
        let is_first = self.state.done[index] & bit == 0;
        self.state.done[index] |= bit;
        is_first
    }

    /// Notes that the current axiom is at fault if the concept leaves a context open.
    pub fn blame(&mut self, concept: ConceptId, construct: &'static str) {
        if !self.state.causes.contains_key(&concept) {
            self.state.causes.insert(concept, (self.axiom, construct));
        }
    }

    /// Leaves each context open that has the concept.
    pub fn doubt(&mut self, concept: ConceptId, construct: &'static str) {
        self.blame(concept, construct);
        self.mark(self.relations.doubtful, concept);
    }

    pub fn normal(&mut self, concept: ConceptId) -> ConceptId {
        self.state.forms.normal(self.terms, concept)
    }

    pub fn negated(&mut self, concept: ConceptId) -> ConceptId {
        self.state.forms.negated(self.terms, concept)
    }

    pub fn is_recognisable(&mut self, concept: ConceptId) -> bool {
        self.state.forms.is_recognisable(self.terms, concept)
    }
}
