//! For a fact that does not hold: where each rule that could give it gets stuck.

use std::ops::ControlFlow;

use super::fact::{Binding, Fact};
use super::matcher::{Matcher, is_ready};
use crate::datalog::database::Database;
use crate::datalog::lang::{Literal, RelationId, Rule};
use crate::datalog::store::Fields;

/// The first premise of a rule that fails, however those before it are matched.
pub(crate) struct Obstacle<'a> {
    /// A position in the program's rules.
    pub rule: usize,
    /// The premises that can hold together, and then the one that cannot join them.
    pub premises: Vec<&'a Literal>,
    /// One match of those that hold.
    pub binding: Binding,
}

pub(crate) enum Rejection {
    /// A subsumptive rule has retired it for another fact.
    Retired { clause: usize, by: Fact },
    /// This fact has the same values in the columns of a `choice-domain`.
    Chosen(Fact),
    /// Its recursion has ended at the `.limitsize` of this relation.
    Limited(RelationId),
}

impl Database {
    pub fn obstacles<'a>(&'a self, fact: &'a Fact) -> Vec<Obstacle<'a>> {
        let obstacle = |(index, rule, head): (usize, &'a Rule, Binding)| {
            let premises = in_order(rule, &head);
            let mut binding = head.clone();
            let holding = (1..=premises.len()).take_while(|&count| {
                let keep = &mut |found: &Binding| {
                    binding.clone_from(found);
                    ControlFlow::Break(())
                };
                Matcher::at_end(self).solve(&premises[..count], &head, keep).is_break()
            });
            let premises = premises.get(..=holding.count())?.to_vec();
            Some(Obstacle { rule: index, premises, binding })
        };
        self.rules_for(&self.program().rules, fact).filter_map(obstacle).collect()
    }

    /// What keeps a fact out of its relation, whether or not a rule gives it.
    pub fn rejection(&self, fact: &Fact) -> Option<Rejection> {
        let relation = self.program().relation(fact.relation);
        let other = |fields: Fields| Fact { relation: fact.relation, fields: fields[..].into() };
        for key in &relation.keys {
            let in_key = |(column, &value)| key.contains(&column).then_some(value);
            let pattern: Vec<_> = fact.fields.iter().enumerate().map(in_key).collect();
            if let Some(chosen) = self.matches(fact.relation, &pattern).next() {
                return Some(Rejection::Chosen(other(chosen)));
            }
        }
        let stratum =
            self.compiled.strata.iter().find(|it| it.position(fact.relation).is_some())?;
        if self
            .compiled
            .retired
            .get(&fact.relation)
            .is_some_and(|&it| self.contains(it, &fact.fields))
        {
            for (_, rule, head) in self.rules_for(&self.program().retirements, fact) {
                let dominator = rule.body[1].positive()?;
                let mut found = None;
                _ = Matcher::at(self, stratum, 0).solve(
                    &rule.body.iter().collect::<Vec<_>>(),
                    &head,
                    &mut |binding| {
                        found = self.pattern(dominator, binding).into_iter().collect();
                        ControlFlow::Break(())
                    },
                );
                if let Some(fields) = found {
                    return Some(Rejection::Retired { clause: rule.clause, by: other(fields) });
                }
            }
        }
        let is_full = |&&id: &&RelationId| {
            self.program()
                .relations
                .get(id.0)
                .and_then(|it| it.size_limit)
                .is_some_and(|limit| self.len(id) >= limit)
        };
        stratum.relations.iter().find(is_full).map(|&id| Rejection::Limited(id))
    }
}

/// The body as it is written, except that a test comes only once its variables are bound.
fn in_order<'a>(rule: &'a Rule, head: &Binding) -> Vec<&'a Literal> {
    let mut waiting: Vec<_> = rule.body.iter().collect();
    let mut ordered: Vec<_> = Vec::new();
    let mut bound = head.clone();
    while let Some(next) =
        waiting.iter().position(|literal| literal.positive().is_some() || is_ready(literal, &bound))
    {
        for var in waiting[next].vars() {
            bound[var.0] = Some(0);
        }
        ordered.push(waiting.remove(next));
    }
    ordered
}
