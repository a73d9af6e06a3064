//! Gives the clauses of the SWRL rules their constants, and answers their calls.

use super::encoder::{Encoder, Ground, RuleCall};
use crate::calculus::common::{ARBITRARY, OmittedAxiom};
use crate::calculus::dl::data::Share;
use crate::calculus::dl::search::WantedLiteral;
use crate::calculus::dl::swrl::{CompiledRule, Evaluator, Operation, share_of_range};
use crate::datalog::Value;
use crate::rulebook::Field;
use crate::syntax::swrl::{Argument, Predicate, Rule, SWRL_RULE};
use crate::syntax::{Concept, ConceptId, Literal};

const UNANSWERED: &str = "SWRL rule with a built-in that cannot be evaluated on some values";

impl Encoder<'_> {
    /// `number` is the one that the rule was compiled with.
    pub fn rule(&mut self, axiom: usize, rule: &Rule, number: u32, compiled: CompiledRule) {
        self.axiom = Some(axiom);
        let name = self.terms.name(&format!("{ARBITRARY}rule{number}"));
        let own = self.terms.intern(Concept::Class(name));
        self.blame(own, SWRL_RULE);
        self.fact(Ground::Axiom, self.relations.swrl_rule, &[number, own.value()]);
        for (index, &concept) in (0..).zip(&compiled.concepts) {
            let normal = self.normal(concept);
            self.db.insert(self.relations.rule_concept, &[number, index, normal.value()]);
        }
        for (index, &role) in (0..).zip(&compiled.roles) {
            self.role(role);
            self.db.insert(self.relations.rule_role, &[number, index, role.value()]);
        }
        for (index, atom) in rule.atoms().enumerate() {
            let is_in_body = index < rule.body.len();
            match atom.predicate {
                Predicate::Class(class) if !self.terms.is_data_range(class) => {
                    let class = self.normal(class);
                    if is_in_body { self.negative(class) } else { self.positive(class) }
                }
                Predicate::Role(role) if is_in_body => {
                    self.want_values(role);
                    self.compare_values(role);
                }
                Predicate::Role(role) => self.role(role),
                _ => {}
            }
            for argument in &atom.arguments {
                if let Argument::Value(value) = argument {
                    self.positive(*value);
                }
            }
        }
        let mut steps = compiled.steps;
        for class in steps.classes_mut() {
            *class = self.normal(*class);
        }
        self.state.rules.push((own, steps));
        for call in compiled.calls {
            let [asks, done, gets] = ["asks", "done", "gets"].map(|kind| {
                let name = format!("{kind}_{}", call.name);
                self.db.program().find(&name).expect("the rule's text declares it")
            });
            self.state.calls.push(RuleCall { axiom, operation: call.operation, asks, done, gets });
        }
        self.axiom = None;
    }

    /// Introduces a literal that a rule has computed within the search.
    pub fn wanted_literal(&mut self, (role, literal): WantedLiteral) {
        let literal = self.terms.intern(Concept::Literal(Box::new(literal)));
        if let Some(role) = role {
            let demand = self.terms.some(role, literal);
            self.positive(demand);
        }
    }

    /// Answers the calls that the last run has asked for, and returns how many there were.
    pub fn answer_calls(&mut self) -> usize {
        let mut count = 0;
        let mut evaluator = Evaluator::default();
        for call in self.state.calls.clone() {
            let is_new = |fact: &Vec<Value>| !self.db.contains(call.done, fact);
            let mut asked: Vec<Vec<Value>> =
                self.db.facts(call.asks).map(|it| it.to_vec()).filter(is_new).collect();
            asked.sort_unstable();
            count += asked.len();
            self.axiom = Some(call.axiom);
            for fact in asked {
                let arguments: Vec<ConceptId> =
                    fact[1..].iter().map(|&it| ConceptId::from_value(it)).collect();
                let results = self.answer(&mut evaluator, &call.operation, &arguments);
                let omitted =
                    OmittedAxiom { axiom: call.axiom, kind: UNANSWERED, is_weakened: true };
                if results.is_none() && !self.state.skipped.contains(&omitted) {
                    self.state.skipped.push(omitted);
                }
                for result in results.unwrap_or_default() {
                    self.db.insert(call.gets, &[&fact[..], &[result.value()]].concat());
                }
                self.db.insert(call.done, &fact);
            }
        }
        self.axiom = None;
        count
    }

    /// `None` if the answer is unknown.
    fn answer(
        &mut self,
        evaluator: &mut Evaluator,
        operation: &Operation,
        arguments: &[ConceptId],
    ) -> Option<Vec<ConceptId>> {
        let literal = |&it: &ConceptId| match &self.terms[it] {
            Concept::Literal(literal) => Some(&**literal),
            _ => None,
        };
        let literals: Vec<&Literal> = arguments.iter().map(literal).collect::<Option<_>>()?;
        let results = match *operation {
            Operation::InRange(range) => {
                return match share_of_range(
                    self.terms,
                    &self.state.definitions,
                    range,
                    arguments[0],
                )? {
                    Share::All => Some(arguments.to_vec()),
                    Share::Nothing => Some(Vec::new()),
                    Share::Unsure => None,
                };
            }
            Operation::HasValue(role) => {
                let demand = self.terms.some(role, arguments[0]);
                self.positive(demand);
                return Some(vec![demand]);
            }
            _ => evaluator.apply(operation, &literals)?,
        };
        Some(
            results
                .into_iter()
                .map(|it| self.terms.intern(Concept::Literal(Box::new(it))))
                .collect(),
        )
    }
}
