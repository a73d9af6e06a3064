//! Encodes concepts by their polarity: what follows from them on the right of ⊑, and what they
//! follow from on the left.
//!
//! A concept outside EL is an opaque name that matches itself, plus the consequences that EL can state.

use super::dialect::Dialect;
use super::encoder::{Encoder, Use};
use crate::calculus::common::OmittedConstruct;
use crate::datalog::{RelationId, Value};
use crate::rulebook::Field;
use crate::syntax::vocabulary::{
    BOTTOM_DATA_PROPERTY, BOTTOM_PROPERTY, TOP_DATA_PROPERTY, TOP_PROPERTY,
};
use crate::syntax::{BOTTOM, Concept, ConceptId, Role, RoleId, TOP};

/// Why a concept has its conjuncts.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Reason {
    /// An axiom puts it below them.
    Told,
    /// An axiom defines it as their conjunction.
    Defined,
    /// It is their conjunction.
    Structure,
}

impl Encoder<'_> {
    fn fact(&mut self, reason: Reason, relation: RelationId, fact: &[Value]) {
        if reason == Reason::Structure {
            self.structural(relation, fact)
        } else {
            self.stated(relation, fact)
        }
    }

    /// Encodes that `sub` is below each conjunct of `sup`.
    pub fn below(&mut self, sub: ConceptId, sup: ConceptId, reason: Reason) -> OmittedConstruct {
        let (plain, existential) = match reason {
            Reason::Told => (self.relations.told, self.relations.existential),
            Reason::Defined | Reason::Structure => {
                (self.relations.part, self.relations.existential_part)
            }
        };
        let mut omitted = None;
        for conjunct in self.terms.conjuncts(sup) {
            let inner = match self.as_existential(conjunct) {
                Some((role, filler)) => {
                    self.fact(reason, existential, &[sub.value(), role.value(), filler.value()]);
                    self.successor(role, filler)
                }
                None => {
                    self.fact(reason, plain, &[sub.value(), conjunct.value()]);
                    self.positive(conjunct)
                }
            };
            omitted = omitted.or(inner);
        }
        omitted
    }

    /// The role and the filler of a concept that is an EL existential.
    fn as_existential(&mut self, concept: ConceptId) -> Option<(RoleId, ConceptId)> {
        let (Concept::Some(role, filler) | Concept::Min(1, role, filler)) = self.terms[concept]
        else {
            return None;
        };
        self.omitted_in_role(role).is_none().then(|| (role, self.filler(role, filler)))
    }

    /// Prepares the context that ∃`role`.`filler` links to.
    pub fn successor(&mut self, role: RoleId, filler: ConceptId) -> OmittedConstruct {
        self.role(role);
        self.note_positive_data(role, filler);
        if self.state.has_ranges {
            let inverse = self.terms.inverse(role);
            let entered = self.terms.some(inverse, TOP);
            let successor = self.terms.and([filler, entered]);
            self.structural(
                self.relations.successor,
                &[role.value(), filler.value(), successor.value()],
            );
        }
        self.positive(filler)
    }

    /// Encodes what follows from a concept, so that it can be a context or a subsumer.
    pub fn positive(&mut self, concept: ConceptId) -> OmittedConstruct {
        if let Concept::Class(_) = self.terms[concept] {
            return None;
        }
        self.once(concept, Use::Positive, |this| {
            if matches!(this.terms[concept], Concept::And(_))
                || this.as_existential(concept).is_some()
            {
                return this.below(concept, concept, Reason::Structure);
            }
            let omitted = this.atom(concept);
            match this.terms[concept].clone() {
                Concept::Not(inner) => {
                    this.structural(
                        this.relations.conjunction,
                        &[concept.value(), inner.value(), BOTTOM.value()],
                    );
                    this.negative(inner)
                }
                Concept::Nominal(_) => {
                    this.state.has_nominals = true;
                    this.unless_owl("nominal with probabilities")
                }
                Concept::Possibly(inner) if let Some(possibly) = this.optional.possibly => {
                    this.structural(possibly, &[concept.value(), inner.value()]);
                    this.positive(inner)
                }
                Concept::Certainly(inner) if let Some(certainly) = this.optional.certainly => {
                    this.structural(certainly, &[concept.value(), inner.value()]);
                    this.positive(inner)
                }
                Concept::Min(0, ..) => None,
                Concept::Min(1.., role, filler) | Concept::Exactly(1.., role, filler) => {
                    let weaker = this.terms.some(role, filler);
                    if this.omitted_in_role(role).is_none() {
                        this.below(concept, weaker, Reason::Structure);
                    }
                    omitted
                }
                Concept::Facets(base, _) => {
                    omitted.or(this.below(concept, base, Reason::Structure))
                }
                _ => omitted,
            }
        })
    }

    /// Encodes how to recognise a concept.
    pub fn negative(&mut self, concept: ConceptId) -> OmittedConstruct {
        if let Concept::Class(_) = self.terms[concept] {
            return None;
        }
        self.once(concept, Use::Negative, |this| {
            this.recognise(concept, concept, Reason::Structure)
        })
    }

    /// Encodes that whatever has the parts of `concept` is a `result`.
    pub fn recognise(
        &mut self,
        concept: ConceptId,
        result: ConceptId,
        reason: Reason,
    ) -> OmittedConstruct {
        if let Some((role, filler)) = self.as_existential(concept) {
            self.role(role);
            self.note_negative_data(role, filler);
            if let Some(universal) = self.optional.universal
                && self.terms.role_is(role, TOP_PROPERTY)
            {
                self.fact(reason, universal, &[filler.value(), result.value()]);
            } else {
                self.fact(
                    reason,
                    self.relations.restriction,
                    &[role.value(), filler.value(), result.value()],
                );
            }
            return self.negative(filler);
        }
        let disjuncts: Box<[ConceptId]> = match self.terms[concept].clone() {
            Concept::And(operands) => return self.conjunction(&operands, result, reason),
            Concept::Possibly(inner) if let Some(if_possibly) = self.optional.if_possibly => {
                self.fact(reason, if_possibly, &[inner.value(), result.value()]);
                return self.negative(inner);
            }
            Concept::Certainly(inner) if let Some(if_certainly) = self.optional.if_certainly => {
                self.fact(reason, if_certainly, &[inner.value(), result.value()]);
                return self.negative(inner);
            }
            Concept::Or(operands) => operands,
            Concept::Min(0, ..) => [TOP].into(),
            _ if concept == result => return self.atom(concept),
            _ => [concept].into(),
        };
        disjuncts.iter().fold(None, |omitted, &disjunct| {
            self.fact(reason, self.relations.disjunct, &[disjunct.value(), result.value()]);
            omitted.or(self.negative(disjunct))
        })
    }

    /// Takes a conjunction two operands at a time. The operand that fewest conjunctions share comes
    /// first, as it is likely to be in fewest contexts, and so is the pair that it starts.
    fn conjunction(
        &mut self,
        operands: &[ConceptId],
        result: ConceptId,
        reason: Reason,
    ) -> OmittedConstruct {
        let mut operands = operands.to_vec();
        operands.sort_by_key(|&operand| {
            (self.state.sharing(operand), self.terms[operand].role().is_none())
        });
        let omitted =
            operands.iter().fold(None, |omitted, &operand| omitted.or(self.negative(operand)));
        // Naming each start of a long conjunction would take quadratic space, so it is halved.
        while operands.len() > 8 {
            operands =
                operands.chunks(2).map(|pair| self.pair(pair[0], pair[pair.len() - 1])).collect();
        }
        let (&last, rest) = operands.split_last().expect("a conjunction has operands");
        let first = rest[1..].iter().fold(rest[0], |start, &next| self.pair(start, next));
        self.fact(
            reason,
            self.relations.conjunction,
            &[first.value(), last.value(), result.value()],
        );
        omitted
    }

    fn pair(&mut self, left: ConceptId, right: ConceptId) -> ConceptId {
        let both = self.terms.and([left, right]);
        if left != right {
            self.structural(
                self.relations.conjunction,
                &[left.value(), right.value(), both.value()],
            );
        }
        both
    }

    /// Encodes a concept that is not taken apart on this side, and says why if it should be.
    fn atom(&mut self, concept: ConceptId) -> OmittedConstruct {
        let is_data = self.terms.is_data_range(concept)
            || self.terms[concept].role().is_some_and(|role| self.terms.is_data_role(role));
        let pick = |object, data| Some(if is_data { data } else { object });
        let is_value = |it: &ConceptId| self.terms[*it].is_value();
        let omitted = match &self.terms[concept] {
            Concept::Top | Concept::Bottom | Concept::Class(_) | Concept::And(_) => None,
            Concept::Nominal(_) | Concept::Datatype(_) | Concept::Literal(_) => None,
            Concept::Or(operands) if operands.iter().all(is_value) => {
                pick("ObjectOneOf", "DataOneOf")
            }
            Concept::Or(_) => pick("ObjectUnionOf", "DataUnionOf"),
            Concept::Not(_) => pick("ObjectComplementOf", "DataComplementOf"),
            Concept::Only(..) => pick("ObjectAllValuesFrom", "DataAllValuesFrom"),
            Concept::HasSelf(role) => {
                self.omitted_in_role(*role).or(self.unless_owl("Self with probabilities"))
            }
            Concept::Some(role, _) | Concept::Min(1, role, _) => self.omitted_in_role(*role),
            Concept::Min(..) => pick("ObjectMinCardinality", "DataMinCardinality"),
            Concept::Max(..) => pick("ObjectMaxCardinality", "DataMaxCardinality"),
            Concept::Exactly(..) => pick("ObjectExactCardinality", "DataExactCardinality"),
            Concept::Facets(..) => Some("DatatypeRestriction"),
            Concept::Possibly(_) | Concept::Certainly(_) => Some("probability"),
        };
        match self.terms[concept] {
            Concept::HasSelf(role) if omitted.is_none() => {
                self.role(role);
                self.structural(self.optional.has_self, &[concept.value(), role.value()]);
                if self.terms.role_is(role, TOP_PROPERTY) {
                    self.structural(self.relations.told, &[TOP.value(), concept.value()]);
                }
            }
            Concept::Nominal(_) => self.entity(concept),
            _ if self.terms.is_data_range(concept) => self.entity(concept),
            _ => {}
        }
        omitted
    }

    /// Introduces an individual or a data range.
    pub fn entity(&mut self, concept: ConceptId) {
        self.once(concept, Use::Entity, |this| {
            match this.terms[concept] {
                Concept::Nominal(name) => {
                    this.structural(this.relations.individual, &[concept.value()]);
                    if !this.terms.is_anonymous(name) {
                        this.structural(this.optional.identified, &[concept.value()]);
                    }
                }
                _ => this.data_range(concept),
            }
            None
        });
    }

    /// Omits a construct of OWL 2 EL that `prob_el.dl` lacks, if that file is in use.
    pub fn unless_owl(&self, construct: &'static str) -> OmittedConstruct {
        (self.dialect == Dialect::Prob).then_some(construct)
    }

    pub fn omitted_in_role(&self, role: RoleId) -> OmittedConstruct {
        match self.terms[role] {
            Role::Named(_) if self.terms.role_is(role, TOP_PROPERTY) => {
                self.unless_owl("owl:topObjectProperty with probabilities")
            }
            Role::Named(_)
                if self.terms.is_data_role(role) && self.terms.role_is(role, TOP_DATA_PROPERTY) =>
            {
                Some("owl:topDataProperty")
            }
            Role::Named(_) if self.terms.is_data_role(role) => {
                self.unless_owl("data property with probabilities")
            }
            Role::Named(_) | Role::Chain(..) => None,
            Role::Inverse(_) => Some("ObjectInverseOf"),
            Role::And(_) => Some("role conjunction"),
        }
    }

    /// Introduces a role.
    pub fn role(&mut self, role: RoleId) {
        self.state.roles.resize(self.terms.role_count().max(self.state.roles.len()), false);
        if std::mem::replace(&mut self.state.roles[role.0 as usize], true) {
            return;
        }
        self.structural(self.relations.role, &[role.value()]);
        if self.state.wants_all_links {
            self.structural(self.relations.wanted, &[role.value()]);
        }
        if !self.terms.is_data_role(role) {
            self.structural(self.optional.object_role, &[role.value()]);
        }
        if self.terms.role_is(role, BOTTOM_PROPERTY)
            || self.terms.role_is(role, BOTTOM_DATA_PROPERTY)
        {
            let anything = self.filler(role, TOP);
            let used = self.terms.some(role, anything);
            self.negative(used);
            self.structural(self.relations.told, &[used.value(), BOTTOM.value()]);
        }
    }
}
