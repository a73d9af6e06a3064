//! Why a relation has turned a fact down.

use std::ops::ControlFlow;

use super::fact::Fact;
use super::matcher::Matcher;
use crate::datalog::database::Database;
use crate::datalog::lang::RelationId;
use crate::datalog::store::Fields;

pub(crate) enum Rejection {
    /// A subsumptive rule has retired it for another fact.
    Retired { clause: usize, by: Fact },
    /// This fact has the same values in the columns of a `choice-domain`.
    Chosen(Fact),
    /// Its recursion has ended at the `.limitsize` of this relation.
    Limited(RelationId),
}

impl Database {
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
