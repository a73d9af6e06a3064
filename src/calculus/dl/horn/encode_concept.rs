//! Encodes normal concepts by their polarity: what follows from them on the right of ⊑, and what
//! they follow from on the left.
//!
//! No construct is dropped. What Horn rules cannot recognise becomes a union with its complement.

use super::encode_role::Sent;
use super::encoder::{Encoder, Ground, Use};
use super::negation::needs_cases;
use crate::base::grow_stack;
use crate::calculus::dl::data::MANY;
use crate::rulebook::Field;
use crate::syntax::{BOTTOM, Concept, ConceptId, RoleId, TOP};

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

impl Reason {
    fn ground(self) -> Ground {
        if self == Self::Structure { Ground::Terms } else { Ground::Axiom }
    }
}

impl Encoder<'_> {
    /// Encodes that `sub` is below each conjunct of `sup`.
    pub fn below(&mut self, sub: ConceptId, sup: ConceptId, reason: Reason) {
        let (plain, existential) = match reason {
            Reason::Told => (self.relations.told, self.relations.existential),
            Reason::Defined | Reason::Structure => {
                (self.relations.part, self.relations.existential_part)
            }
        };
        for conjunct in self.terms.conjuncts(sup) {
            let pair = [sub.value(), conjunct.value()];
            match self.terms[conjunct].clone() {
                Concept::Some(..) => {
                    self.fact(reason.ground(), existential, &pair);
                    self.demand(conjunct);
                }
                // These would otherwise be a subsumer of every context.
                Concept::Only(role, filler) if sub == TOP => {
                    self.only(TOP, role, filler, reason.ground())
                }
                Concept::Max(..) if sub == TOP => self.bound(TOP, conjunct, reason.ground()),
                Concept::Or(operands)
                    if sub == TOP && operands.iter().any(|&it| self.is_absorbable(it)) =>
                {
                    self.clause(Vec::new(), None, &operands, "ObjectUnionOf", reason.ground());
                }
                _ => {
                    self.fact(reason.ground(), plain, &pair);
                    self.positive(conjunct);
                }
            }
        }
    }

    fn demand(&mut self, demand: ConceptId) {
        let (Concept::Some(role, filler) | Concept::Min(_, role, filler)) = self.terms[demand]
        else {
            return;
        };
        if !self.is_first(demand, Use::Demand) {
            return;
        }
        self.role(role);
        self.db.insert(self.relations.some, &[demand.value(), role.value(), filler.value()]);
        if let Concept::Min(count, ..) = self.terms[demand] {
            self.db.insert(self.relations.at_least, &[demand.value(), count.min(i32::MAX as u32)]);
            self.blame(demand, "large cardinality");
            // A cell with so many values counts as infinite, though it may have fewer than these.
            if count >= MANY && self.terms.is_data_role(role) {
                self.doubt(demand, "large cardinality");
            }
        }
        self.positive(filler);
    }

    /// Encodes what follows from a concept, so that a context can be given it.
    pub fn positive(&mut self, concept: ConceptId) {
        if matches!(self.terms[concept], Concept::Class(_))
            || !self.is_first(concept, Use::Positive)
        {
            return;
        } else if self.terms.is_data_range(concept) {
            return self.data_range(concept);
        }
        let own = concept.value();
        grow_stack(|| match self.terms[concept].clone() {
            Concept::And(_) | Concept::Some(..) => self.below(concept, concept, Reason::Structure),
            Concept::Min(..) => {
                self.db.insert(self.relations.existential, &[own, own]);
                self.demand(concept);
            }
            Concept::Only(role, filler) => self.only(concept, role, filler, Ground::Terms),
            Concept::Max(..) => self.bound(concept, concept, Ground::Terms),
            Concept::Not(inner) => self.exclude(concept, inner, Ground::Terms),
            Concept::Or(operands) => {
                let is_value = |&it: &ConceptId| self.terms[it].is_value();
                let construct =
                    if operands.iter().all(is_value) { "ObjectOneOf" } else { "ObjectUnionOf" };
                if operands.iter().any(|&it| self.is_absorbable(it)) {
                    self.clause(vec![concept], None, &operands, construct, Ground::Terms);
                } else {
                    self.options(concept, construct);
                }
            }
            Concept::HasSelf(role) => {
                self.role(role);
                self.db.insert(self.relations.has_self, &[own, role.value()]);
            }
            Concept::Nominal(_) => self.individual(concept),
            _ => {}
        });
    }

    /// Encodes `sub` ⊑ ∀`role`.`filler`.
    fn only(&mut self, sub: ConceptId, role: RoleId, filler: ConceptId, ground: Ground) {
        let excluded = self.negated(filler);
        // Recognising a successor that must not be makes no new contexts, as sending a concept does.
        if !self.terms.is_data_role(role) && self.is_recognisable(excluded) {
            let forbidden = self.terms.some(role, excluded);
            return self.exclude(sub, forbidden, ground);
        }
        self.positive(filler);
        self.mark(self.relations.eager, filler);
        self.universal(sub, role, filler, Sent::Consequence, ground);
    }

    /// Encodes that `sub` shares no instance with `other`.
    fn exclude(&mut self, sub: ConceptId, other: ConceptId, ground: Ground) {
        self.negative(other);
        self.fact(
            ground,
            self.relations.conjunction,
            &[sub.value(), other.value(), BOTTOM.value()],
        );
    }

    fn bound(&mut self, sub: ConceptId, bound: ConceptId, ground: Ground) {
        let Concept::Max(count, role, filler) = self.terms[bound] else { return };
        let construct = if self.terms.is_data_role(role) {
            "DataMaxCardinality"
        } else {
            "ObjectMaxCardinality"
        };
        self.simple_role(role, sub);
        self.blame(bound, construct);
        self.negative(filler);
        let filler = if self.terms.is_data_role(role) && filler == self.terms.any_literal() {
            TOP
        } else {
            filler
        };
        self.fact(ground, self.relations.limit, &[sub.value(), bound.value()]);
        // The rules have 32 bits with a sign. No demand there is above such a bound.
        let count = count.min(i32::MAX as u32);
        self.db
            .insert(self.relations.at_most, &[bound.value(), count, role.value(), filler.value()]);
    }

    /// Whether an operand of a union can move to the left side, as its complement.
    fn is_absorbable(&mut self, operand: ConceptId) -> bool {
        let negated = self.negated(operand);
        self.is_recognisable(negated)
    }

    /// Encodes that whatever has all the `guards` is `kept`, or one of the `operands`.
    pub fn clause(
        &mut self,
        mut guards: Vec<ConceptId>,
        kept: Option<ConceptId>,
        operands: &[ConceptId],
        construct: &'static str,
        ground: Ground,
    ) {
        let all = self.terms.or(operands.iter().copied());
        let operands = match &self.terms[all] {
            Concept::Or(operands) => operands.to_vec(),
            _ => vec![all],
        };
        let mut rest = Vec::from_iter(kept);
        for operand in operands {
            if self.is_absorbable(operand) {
                let negated = self.negated(operand);
                self.negative(negated);
                guards.push(negated);
            } else {
                rest.push(operand);
            }
        }
        let guard = self.all_of(guards);
        let result = self.terms.or(rest);
        if let Concept::Or(_) = self.terms[result] {
            self.options(result, construct);
        } else {
            self.positive(result);
        }
        self.fact(ground, self.relations.told, &[guard.value(), result.value()]);
    }

    fn options(&mut self, union: ConceptId, construct: &'static str) {
        if !self.is_first(union, Use::Options) {
            return;
        }
        self.blame(union, construct);
        for (index, operand) in (0..).zip(self.terms[union].operands()) {
            self.db.insert(self.relations.option, &[union.value(), index, operand.value()]);
            self.positive(operand);
            // An operand that holds for another reason settles the union.
            if self.is_recognisable(operand) {
                self.negative(operand);
            }
        }
    }

    /// Encodes how to recognise a concept.
    pub fn negative(&mut self, concept: ConceptId) {
        if !matches!(self.terms[concept], Concept::Class(_))
            && self.is_first(concept, Use::Negative)
        {
            grow_stack(|| self.recognise(concept, concept, Ground::Terms));
        }
    }

    /// Encodes that whatever is a `concept` has `result`, which is equivalent to that.
    pub fn recognise(&mut self, concept: ConceptId, result: ConceptId, ground: Ground) {
        match self.terms[concept].clone() {
            _ if self.terms.is_data_range(concept) => self.watch(concept),
            Concept::Some(role, filler) => {
                self.negative(filler);
                let inverse = self.inverse(role);
                self.universal(filler, inverse, result, Sent::Equivalent, ground);
            }
            Concept::Or(operands) => {
                for operand in operands {
                    self.negative(operand);
                    self.fact(ground, self.relations.disjunct, &[operand.value(), result.value()]);
                }
            }
            Concept::Nominal(_) => self.individual(concept),
            Concept::HasSelf(role) => {
                self.positive(concept);
                self.simple_role(role, TOP);
            }
            Concept::And(_)
            | Concept::Not(_)
            | Concept::Only(..)
            | Concept::Min(..)
            | Concept::Max(..) => {
                if let Some((guards, others, construct)) = self.conjunction(concept, result, ground)
                {
                    self.clause(guards, Some(result), &others, construct, ground);
                }
            }
            _ => {}
        }
    }

    /// Encodes that whatever has each conjunct of `concept` has `result`.
    ///
    /// If some conjuncts need cases, that is not enough. It then returns the others, the complements
    /// of those conjuncts, and the construct at fault.
    pub fn conjunction(
        &mut self,
        concept: ConceptId,
        result: ConceptId,
        ground: Ground,
    ) -> Option<(Vec<ConceptId>, Vec<ConceptId>, &'static str)> {
        let mut conjuncts = self.terms.conjuncts(concept).to_vec();
        let mut guards = Vec::new();
        let mut complements = Vec::new();
        let mut construct = None;
        for &conjunct in &conjuncts {
            if !needs_cases(self.terms, conjunct) {
                guards.push(conjunct);
                continue;
            } else if let Concept::Min(_, role, filler) = self.terms[conjunct] {
                guards.push(self.terms.some(role, filler));
            }
            complements.push(self.negated(conjunct));
            construct = Some(match self.terms[conjunct] {
                Concept::Not(_) => "ObjectComplementOf on the left",
                Concept::Only(..) => "AllValuesFrom on the left",
                _ => "cardinality on the left",
            });
        }
        for &guard in &guards {
            self.negative(guard);
        }
        self.order(&mut conjuncts);
        if let [first @ .., last] = &conjuncts[..]
            && !first.is_empty()
        {
            let first = self.all_of(first.to_vec());
            self.fact(
                ground,
                self.relations.conjunction,
                &[first.value(), last.value(), result.value()],
            );
        } else if concept != result {
            self.fact(ground, self.relations.disjunct, &[concept.value(), result.value()]);
        }
        construct.map(|construct| (guards, complements, construct))
    }

    /// The operand that fewest conjunctions share comes first, as it is likely to be in fewest
    /// contexts, and so is the pair that it starts.
    fn order(&self, operands: &mut [ConceptId]) {
        operands.sort_by_key(|it| {
            (self.state.sharing.get(it).copied().unwrap_or(0), self.terms[*it].role().is_none())
        });
    }

    /// A concept that a context gets once it has all the operands.
    fn all_of(&mut self, mut operands: Vec<ConceptId>) -> ConceptId {
        operands.retain(|&operand| operand != TOP);
        self.order(&mut operands);
        // Naming each start of a long conjunction would take quadratic space, so it is halved.
        while operands.len() > 8 {
            operands =
                operands.chunks(2).map(|pair| self.pair(pair[0], pair[pair.len() - 1])).collect();
        }
        operands.into_iter().reduce(|start, next| self.pair(start, next)).unwrap_or(TOP)
    }

    fn pair(&mut self, left: ConceptId, right: ConceptId) -> ConceptId {
        let both = self.terms.and([left, right]);
        if left != right {
            self.db
                .insert(self.relations.conjunction, &[left.value(), right.value(), both.value()]);
        }
        both
    }
}
