//! Makes a rule that collects a set within its own recursion wait for a pause.
//!
//! At a pause, such a rule could be applied to all the facts. But it gives something new only for
//! a group whose body or whose members have changed, so further rules note those groups as they come.

use super::compiled::Compiled;
use crate::datalog::lang::{Aggregate, Argument, Atom, Literal, RelationId, Rule, Var, bound_by};

pub(super) fn collections(compiled: &mut Compiled, level: &[usize]) {
    for index in 0..compiled.rules.len() {
        let own_level = level[compiled.rules[index].head.relation.0];
        let is_growing = |relation: RelationId| level[relation.0] == own_level;
        if compiled.rules[index].body.iter().any(|literal| waiting(literal, &is_growing).is_some())
        {
            defer(compiled, index, &is_growing);
        }
    }
}

/// The literal's aggregate, if that reads a growing relation.
fn waiting<'a>(
    literal: &'a Literal,
    is_growing: &dyn Fn(RelationId) -> bool,
) -> Option<&'a Aggregate> {
    let Literal::Aggregate(aggregate) = literal else { return None };
    let mut reads_growing = false;
    literal.each_relation(&mut |read, _| reads_growing |= is_growing(read));
    reads_growing.then_some(aggregate)
}

fn defer(compiled: &mut Compiled, index: usize, is_growing: &dyn Fn(RelationId) -> bool) {
    let rule = compiled.rules[index].clone();
    let aggregates: Vec<&Aggregate> =
        rule.body.iter().filter_map(|it| waiting(it, is_growing)).collect();
    let around = weakened(&rule.body, is_growing);
    let mut group: Vec<Var> = bound_by(&around, Vec::new());
    group.retain(|var| aggregates.iter().any(|aggregate| aggregate.outer.contains(var)));
    group.sort_unstable();
    group.dedup();
    let due = Atom {
        relation: compiled.new_helper(group.len()),
        arguments: group.into_iter().map(Argument::Var).collect(),
    };

    let mut bodies = vec![around.clone()];
    for inner in aggregates.iter().flat_map(|aggregate| &aggregate.alternatives) {
        // A new fact of an atom can add a member, and a new fact of a negation can take one away.
        bodies.push([&around[..], inner].concat());
        for literal in inner {
            if let Literal::Not(atom) = literal
                && is_growing(atom.relation)
            {
                bodies.push([&around[..], inner, &[Literal::Atom(atom.clone())]].concat());
            }
        }
    }
    for body in bodies {
        compiled.rules.push(Rule {
            head: due.clone(),
            body: weakened(&body, is_growing),
            ..rule.clone()
        });
    }
    compiled.due.push(due.relation);
    compiled.rules[index].body.insert(0, Literal::Atom(due));
}

/// A body that holds at least as often, and has no premise that more facts could undo.
fn weakened(body: &[Literal], is_growing: &dyn Fn(RelationId) -> bool) -> Vec<Literal> {
    let mut body = body.to_vec();
    body.retain(|literal| match literal {
        Literal::Not(atom) => !is_growing(atom.relation),
        _ => waiting(literal, is_growing).is_none(),
    });
    let bound = bound_by(&body, Vec::new());
    body.retain(|literal| literal.vars().iter().all(|var| bound.contains(var)));
    body
}
