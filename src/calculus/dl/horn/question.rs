//! Turns an axiom into subsumptions whose right sides the rules can recognise.

use super::saturation::Saturation;
use crate::calculus::common::Subsumptions;
use crate::rulebook::Field;
use crate::syntax::{Axiom, BOTTOM, Concept, Terms};

impl Saturation {
    /// Adds what is needed to decide an axiom after the next run.
    ///
    /// A right side such as `r only C` would need cases. Its complement goes to the left instead.
    pub(super) fn ask(&mut self, terms: &mut Terms, axiom: &Axiom) -> Subsumptions {
        let mut question = Subsumptions::beyond_el(terms, axiom);
        question.simplify(terms);
        let mut pairs = Vec::new();
        for &(sub, sup) in &question.pairs {
            let mut encoder = self.encoder(terms);
            let normal = encoder.normal(sup);
            if encoder.is_recognisable(normal) {
                pairs.push((sub, sup));
                continue;
            }
            for conjunct in encoder.terms.conjuncts(normal) {
                if encoder.is_recognisable(conjunct) {
                    pairs.push((sub, conjunct));
                    continue;
                }
                let negated = encoder.negated(conjunct);
                // A context that has the conjunct itself refutes its complement at once.
                encoder.db.insert(
                    encoder.relations.conjunction,
                    &[conjunct.value(), negated.value(), BOTTOM.value()],
                );
                let cases = match &encoder.terms[negated] {
                    Concept::Or(operands) => operands.to_vec(),
                    _ => vec![negated],
                };
                pairs
                    .extend(cases.into_iter().map(|case| (encoder.terms.and([sub, case]), BOTTOM)));
            }
        }
        for &(sub, sup) in &pairs {
            self.add_goal(terms, sub);
            self.add_pattern(terms, sup);
        }
        Subsumptions { pairs, ..question }
    }
}
