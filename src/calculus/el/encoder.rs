//! What the encoding remembers from one axiom or question to the next.

use rustc_hash::FxHashMap;

use super::data::DataUse;
use super::dialect::{Dialect, OptionalRelations};
use crate::base::Shared;
use crate::calculus::common::{OmittedAxiom, OmittedConstruct, Origins, as_definition};
use crate::datalog::{Database, RelationId, Value};
use crate::rulebook::ElRelations;
use crate::syntax::{Axiom, Concept, ConceptId, Stated, Terms};

/// The ways in which a concept may have been encoded. Each is done once.
#[derive(Clone, Copy)]
pub(super) enum Use {
    /// As something that can be a subsumer and is not taken apart, or as a context that is.
    Positive,
    /// As something to recognise.
    Negative,
    /// As an individual, a literal or a datatype.
    Entity,
}

#[derive(Clone, Default)]
pub(super) struct EncoderState {
    /// For each concept, one bit for each [`Use`].
    done: Vec<u8>,
    omitted_constructs: FxHashMap<(ConceptId, u8), &'static str>,
    /// For each role, whether it has been introduced.
    pub roles: Vec<bool>,
    /// In how many conjunctions each concept is an operand.
    sharing: Shared<Vec<u32>>,
    /// Each defined class with its definition, or with `None` if it has several.
    definitions: Shared<FxHashMap<ConceptId, Option<ConceptId>>>,
    pub has_ranges: bool,
    /// Whether a user's rule reads the links of any role.
    pub wants_all_links: bool,
    /// Whether anything but an assertion can lead to an individual or put a context below one.
    pub has_nominals: bool,
    pub omissions: Shared<Vec<OmittedAxiom>>,
    pub data: DataUse,
    /// The axiom behind each fact, if that is wanted.
    pub origins: Option<Origins>,
}

pub(super) struct Encoder<'a> {
    pub terms: &'a mut Terms,
    pub db: &'a mut Database,
    pub relations: ElRelations,
    pub optional: OptionalRelations,
    pub dialect: Dialect,
    pub state: &'a mut EncoderState,
    /// The axiom being encoded, or `None` for a question.
    pub axiom: Option<usize>,
}

impl EncoderState {
    pub fn new<'a>(terms: &Terms, axioms: impl Iterator<Item = &'a Stated>) -> Self {
        let mut state = Self { sharing: vec![0; terms.concept_count()].into(), ..Self::default() };
        let sharing = &mut *state.sharing;
        let definitions = &mut *state.definitions;
        for Stated { axiom, .. } in axioms {
            state.has_ranges |=
                matches!(axiom, Axiom::Range(..) | Axiom::Domain(..) if is_range(terms, axiom));
            if let Some((class, definition)) = as_definition(terms, axiom) {
                let known = definitions.entry(class).or_insert(Some(definition));
                *known = known.filter(|&it| it == definition);
            }
            let left: &[ConceptId] = match axiom {
                Axiom::SubClass(sub, _) => std::slice::from_ref(sub),
                Axiom::Equivalent(all) => all,
                _ => &[],
            };
            for &concept in left {
                if let Concept::And(operands) = &terms[concept] {
                    for operand in operands.iter() {
                        sharing[operand.0 as usize] += 1;
                    }
                }
            }
        }
        state
    }

    /// Takes over what a new state knows of its axioms before any is encoded.
    pub fn foresee(&mut self, new: Self) {
        self.sharing = new.sharing;
        self.definitions = new.definitions;
        self.has_ranges = new.has_ranges;
    }

    pub fn sharing(&self, concept: ConceptId) -> u32 {
        self.sharing.get(concept.0 as usize).copied().unwrap_or(0)
    }

    /// The class and the definition of an axiom that is the only definition of its class.
    pub fn sole_definition(&self, terms: &Terms, axiom: &Axiom) -> Option<(ConceptId, ConceptId)> {
        as_definition(terms, axiom)
            .filter(|(class, _)| self.definitions.get(class).is_some_and(Option::is_some))
    }
}

fn is_range(terms: &Terms, axiom: &Axiom) -> bool {
    match *axiom {
        Axiom::Domain(role, _) => terms.role_name(role).is_none(),
        _ => true,
    }
}

impl Encoder<'_> {
    /// Inserts a fact that is true of the terms themselves, whatever the axioms say.
    pub fn structural(&mut self, relation: impl Into<Option<RelationId>>, fact: &[Value]) {
        if let Some(relation) = relation.into() {
            self.db.insert(relation, fact);
        }
    }

    /// Inserts a fact that rests on the current axiom.
    pub fn stated(&mut self, relation: impl Into<Option<RelationId>>, fact: &[Value]) {
        let Some(relation) = relation.into() else { return };
        self.db.insert(relation, fact);
        if let (Some(origins), Some(axiom)) = (&mut self.state.origins, self.axiom) {
            origins.entry((relation, fact.into())).or_insert(axiom);
        }
    }

    /// Runs `encode` the first time that a concept has this use, and returns what it omitted every time.
    pub fn once(
        &mut self,
        concept: ConceptId,
        usage: Use,
        encode: impl FnOnce(&mut Self) -> OmittedConstruct,
    ) -> OmittedConstruct {
        let index = concept.0 as usize;
        let bit = 1 << usage as u8;
        if self.state.done.len() <= index {
            self.state.done.resize(self.terms.concept_count(), 0);
        }
        if self.state.done[index] & bit != 0 {
            return (self.state.done[index] & bit << 4 != 0)
                .then(|| self.state.omitted_constructs[&(concept, bit)]);
        }
        self.state.done[index] |= bit;
        let omitted = crate::base::grow_stack(|| encode(self))?;
        self.state.done[index] |= bit << 4;
        self.state.omitted_constructs.insert((concept, bit), omitted);
        Some(omitted)
    }
}
