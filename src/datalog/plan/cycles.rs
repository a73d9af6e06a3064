//! Refuses what has no meaning within a recursion.
//!
//! `level` has the number of each relation's strongly connected component.

use super::compiled::Compiled;
use crate::base::Result;
use crate::datalog::lang::{Fold, Literal, Program, RelationId, Rule};

pub(super) fn check(compiled: &Compiled, level: &[usize]) -> Result<()> {
    let program = &compiled.program;
    for rule in &compiled.rules {
        let is_growing = |relation: RelationId| level[relation.0] == level[rule.head.relation.0];
        if let Some(span) = rule.body.iter().find_map(Literal::counter)
            && recursive_atoms(rule, level) > 0
        {
            return Err(program
                .sources
                .error(span, "`autoinc()` cannot stand in a recursive rule"));
        }
        let Some((literal, read)) =
            rule.body.iter().find_map(|it| needs_complete(program, it, &is_growing))
        else {
            continue;
        };
        let [head, read] = [rule.head.relation, read].map(|it| &program.relation(it).name);
        let (kind, verb) = match literal {
            Literal::Not(_) => ("negation", "negates"),
            _ => ("aggregation", "aggregates over"),
        };
        let message = format!(
            "{kind} in a cycle: this rule for `{head}` {verb} `{read}`, which depends on `{head}`"
        );
        let error = program.sources.error(program.clauses[rule.clause].span, message);
        return Err(error
            .hint("a relation must be complete before a rule negates it or aggregates over it"));
    }
    Ok(())
}

/// A part of the literal that needs a growing relation to be complete, and that relation.
/// The atoms and the negations directly within a `collect` do not, unless they negate a relation
/// that does not simply keep its facts.
fn needs_complete<'a>(
    program: &Program,
    literal: &'a Literal,
    is_growing: &dyn Fn(RelationId) -> bool,
) -> Option<(&'a Literal, RelationId)> {
    let parts = match literal {
        Literal::Aggregate(aggregate) if aggregate.fold == Fold::Collect => {
            let is_unsettled = |literal: &&Literal| match literal {
                Literal::Not(atom) => program.is_filtered(atom.relation),
                other => matches!(other, Literal::Aggregate(_)),
            };
            aggregate.literals().filter(is_unsettled).collect()
        }
        _ => vec![literal],
    };
    let mut found = None;
    for part in parts {
        part.each_relation(&mut |read, is_positive| {
            if !is_positive && is_growing(read) {
                found = Some((part, read));
            }
        });
    }
    found
}

fn recursive_atoms(rule: &Rule, level: &[usize]) -> usize {
    let atoms = rule.body.iter().filter_map(Literal::positive);
    atoms.filter(|atom| level[atom.relation.0] == level[rule.head.relation.0]).count()
}
