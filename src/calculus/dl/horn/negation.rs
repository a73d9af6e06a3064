//! Brings concepts into negation normal form, and tells which of them rules can recognise.

use rustc_hash::FxHashMap;

use crate::base::grow_stack;
use crate::syntax::{BOTTOM, Concept, ConceptId, RoleId, TOP, Terms};

/// In a *normal* concept, `not` stands only before a name, an individual, `Self` or a data range.
/// `min` counts at least 2 and `max` at least 1, and there is no `exactly`.
#[derive(Clone, Default)]
pub(super) struct NormalForms {
    /// For the concepts that are not plainly normal.
    normal: FxHashMap<ConceptId, ConceptId>,
    negated: FxHashMap<ConceptId, ConceptId>,
    is_recognisable: FxHashMap<ConceptId, bool>,
}

impl NormalForms {
    pub fn normal(&mut self, terms: &mut Terms, concept: ConceptId) -> ConceptId {
        if matches!(terms[concept], Concept::Class(_) | Concept::Nominal(_))
            || terms.is_data_range(concept)
        {
            return concept;
        } else if let Some(&known) = self.normal.get(&concept) {
            return known;
        }
        let normal = grow_stack(|| self.normalise(terms, concept));
        self.normal.insert(concept, normal);
        normal
    }

    /// The normal form of what a role leads to.
    pub fn filler(&mut self, terms: &mut Terms, role: RoleId, filler: ConceptId) -> ConceptId {
        if terms.is_data_role(role) {
            terms.as_data_range(filler)
        } else {
            self.normal(terms, filler)
        }
    }

    fn normalise(&mut self, terms: &mut Terms, concept: ConceptId) -> ConceptId {
        match terms[concept] {
            Concept::Not(inner) => {
                let inner = self.normal(terms, inner);
                self.negated(terms, inner)
            }
            Concept::Some(role, filler) => self.at_least(terms, 1, role, filler),
            Concept::Min(count, role, filler) => self.at_least(terms, count, role, filler),
            Concept::Max(count, role, filler) => self.at_most(terms, count, role, filler),
            Concept::Exactly(count, role, filler) => {
                let both = [
                    self.at_least(terms, count, role, filler),
                    self.at_most(terms, count, role, filler),
                ];
                terms.and(both)
            }
            Concept::Only(role, filler) => {
                let filler = self.filler(terms, role, filler);
                if filler == TOP { TOP } else { terms.intern(Concept::Only(role, filler)) }
            }
            _ => {
                let operands = terms[concept].operands();
                let mut normal = operands
                    .into_iter()
                    .map(|it| self.normal(terms, it))
                    .collect::<Vec<_>>()
                    .into_iter();
                terms.rebuild(concept, |same| normal.next().unwrap_or(same))
            }
        }
    }

    fn at_least(
        &mut self,
        terms: &mut Terms,
        count: u32,
        role: RoleId,
        filler: ConceptId,
    ) -> ConceptId {
        let filler = self.filler(terms, role, filler);
        match count {
            0 => TOP,
            1 => terms.some(role, filler),
            _ => terms.intern(Concept::Min(count, role, filler)),
        }
    }

    fn at_most(
        &mut self,
        terms: &mut Terms,
        count: u32,
        role: RoleId,
        filler: ConceptId,
    ) -> ConceptId {
        if count == u32::MAX {
            let filler = self.filler(terms, role, filler);
            return terms.intern(Concept::Max(count, role, filler));
        }
        let more = self.at_least(terms, count + 1, role, filler);
        self.negated(terms, more)
    }

    /// The normal form of the complement of a normal concept.
    pub fn negated(&mut self, terms: &mut Terms, concept: ConceptId) -> ConceptId {
        if let Some(&known) = self.negated.get(&concept) {
            return known;
        }
        let negated = grow_stack(|| self.negate(terms, concept));
        self.negated.insert(concept, negated);
        negated
    }

    fn negate(&mut self, terms: &mut Terms, concept: ConceptId) -> ConceptId {
        let mut all = |terms: &mut Terms, operands: &[ConceptId]| -> Vec<ConceptId> {
            operands.iter().map(|&operand| self.negated(terms, operand)).collect()
        };
        let negation = match terms[concept].clone() {
            Concept::Top => return BOTTOM,
            Concept::Bottom => return TOP,
            Concept::Not(inner) => return inner,
            _ if terms.is_data_range(concept) => Concept::Not(concept),
            Concept::And(operands) => {
                let operands = all(terms, &operands);
                return terms.or(operands);
            }
            Concept::Or(operands) => {
                let operands = all(terms, &operands);
                return terms.and(operands);
            }
            Concept::Some(role, filler) => Concept::Only(role, self.negated(terms, filler)),
            Concept::Only(role, filler) => {
                let filler = self.negated(terms, filler);
                Concept::Some(role, self.filler(terms, role, filler))
            }
            Concept::Min(count, role, filler) => Concept::Max(count - 1, role, filler),
            Concept::Max(count, role, filler) => {
                Concept::Min(count.saturating_add(1), role, filler)
            }
            _ => Concept::Not(concept),
        };
        terms.intern(negation)
    }

    /// Whether Horn rules can derive a normal concept wherever it holds.
    pub fn is_recognisable(&mut self, terms: &Terms, concept: ConceptId) -> bool {
        if let Some(&known) = self.is_recognisable.get(&concept) {
            return known;
        }
        let answer = terms.is_data_range(concept)
            || (!needs_cases(terms, concept)
                && terms[concept]
                    .operands()
                    .into_iter()
                    .all(|it| grow_stack(|| self.is_recognisable(terms, it))));
        self.is_recognisable.insert(concept, answer);
        answer
    }
}

/// Whether a normal concept's own constructor holds because of what there is not, or of a count.
pub(super) fn needs_cases(terms: &Terms, concept: ConceptId) -> bool {
    matches!(
        terms[concept],
        Concept::Not(_) | Concept::Only(..) | Concept::Min(..) | Concept::Max(..)
    ) && !terms.is_data_range(concept)
}
