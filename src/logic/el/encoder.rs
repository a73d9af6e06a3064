//! What the encoding remembers from one axiom or question to the next.

use rustc_hash::FxHashMap;

use super::data::DataUse;
use super::{Dialect, Relations};
use crate::datalog::{Database, Fields, RelationId, Value};
use crate::logic::Gap;
use crate::syntax::{Axiom, Concept, ConceptId, Stated, Terms};

/// The first construct in a concept that the calculus cannot use in full.
pub(super) type Flaw = Option<&'static str>;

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
pub(super) struct Memory {
    /// For each concept, one bit for each [`Use`].
    done: Vec<u8>,
    flaws: FxHashMap<(ConceptId, u8), &'static str>,
    pub roles: Vec<bool>,
    /// In how many conjunctions each concept is an operand.
    sharing: Vec<u32>,
    /// How many axioms define each class.
    definitions: FxHashMap<ConceptId, Option<ConceptId>>,
    pub has_ranges: bool,
    /// Whether a user's rule reads the links of any role.
    pub wants_all_links: bool,
    /// Whether anything but an assertion can lead to an individual or put a context below one.
    pub has_nominals: bool,
    pub gaps: Vec<Gap>,
    pub data: DataUse,
    /// The axiom behind each fact, if that is wanted.
    pub origins: Option<Origins>,
}

/// The place of the axiom that each input fact rests on.
pub(crate) type Origins = FxHashMap<(RelationId, Fields), usize>;

pub(super) struct Encoder<'a> {
    pub terms: &'a mut Terms,
    pub db: &'a mut Database,
    pub relations: Relations,
    pub dialect: Dialect,
    pub memory: &'a mut Memory,
    /// The axiom being encoded, or `None` for a question.
    pub axiom: Option<usize>,
}

impl Memory {
    pub fn new<'a>(
        terms: &Terms,
        axioms: impl Iterator<Item = &'a Stated>,
        keeps_origins: bool,
    ) -> Self {
        let mut memory = Self {
            sharing: vec![0; terms.concept_count()],
            origins: keeps_origins.then(Origins::default),
            ..Self::default()
        };
        for Stated { axiom, .. } in axioms {
            memory.has_ranges |=
                matches!(axiom, Axiom::Range(..) | Axiom::Domain(..) if is_range(terms, axiom));
            if let Some((class, definition)) = as_definition(terms, axiom) {
                let known = memory.definitions.entry(class).or_insert(Some(definition));
                *known = known.filter(|&it| it == definition);
            }
            let left: &[ConceptId] = match axiom {
                Axiom::SubClass(sub, _) => std::slice::from_ref(sub),
                Axiom::Equivalent(all) => all,
                _ => &[],
            };
            for &concept in left {
                if let Concept::And(operands) = &terms[concept] {
                    operands.iter().for_each(|operand| memory.sharing[operand.0 as usize] += 1);
                }
            }
        }
        memory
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

fn as_definition(terms: &Terms, axiom: &Axiom) -> Option<(ConceptId, ConceptId)> {
    let Axiom::Equivalent(both) = axiom else { return None };
    let &[a, b] = &both[..] else { return None };
    let is_definition = |&(class, body): &(ConceptId, ConceptId)| {
        matches!(
            (&terms[class], &terms[body]),
            (Concept::Class(_), Concept::And(_) | Concept::Some(..))
        )
    };
    [(a, b), (b, a)].into_iter().find(is_definition)
}

impl Encoder<'_> {
    /// Inserts a fact that is true of the terms themselves, whatever the axioms say.
    pub fn structural(&mut self, relation: RelationId, fact: &[Value]) {
        self.db.insert(relation, fact);
    }

    /// Inserts a fact that rests on the current axiom.
    pub fn stated(&mut self, relation: RelationId, fact: &[Value]) {
        self.db.insert(relation, fact);
        if let (Some(origins), Some(axiom)) = (&mut self.memory.origins, self.axiom) {
            origins.entry((relation, fact.into())).or_insert(axiom);
        }
    }

    /// Runs `encode` the first time that a concept has this use, and returns its flaw every time.
    pub fn once(
        &mut self,
        concept: ConceptId,
        usage: Use,
        encode: impl FnOnce(&mut Self) -> Flaw,
    ) -> Flaw {
        let (index, bit) = (concept.0 as usize, 1 << usage as u8);
        if self.memory.done.len() <= index {
            self.memory.done.resize(self.terms.concept_count(), 0);
        }
        if self.memory.done[index] & bit != 0 {
            return (self.memory.done[index] & bit << 4 != 0)
                .then(|| self.memory.flaws[&(concept, bit)]);
        }
        self.memory.done[index] |= bit;
        let flaw = crate::base::deep(|| encode(self))?;
        self.memory.done[index] |= bit << 4;
        self.memory.flaws.insert((concept, bit), flaw);
        Some(flaw)
    }
}
