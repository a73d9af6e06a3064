//! Rewrites the rules for the relations that are not stored as their plain facts.

use super::compiled::Compiled;
use super::ranking::Ranking;
use crate::datalog::lang::{Aggregate, Argument, Atom, Expr, Fold, Literal, Program, Rule, Var};

/// An equivalence is stored as pairs of a value and the representative of its class. So `e(x, y)`
/// is read as `e(x, r), e(y, r)`.
pub(super) fn equivalences(compiled: &mut Compiled) {
    let program = &compiled.program;
    if !program.relations.iter().any(|relation| relation.is_equivalence) {
        return;
    }
    for rule in &mut compiled.rules {
        rewrite(rule, &mut |literal, rule| by_representatives(program, literal, rule));
    }
}

fn by_representatives(program: &Program, mut literal: Literal, rule: &mut Rule) -> Vec<Literal> {
    if let Literal::Aggregate(aggregate) = &mut literal {
        count_by_classes(program, aggregate, rule);
    }
    let (Literal::Atom(atom) | Literal::Not(atom)) = &literal else { return vec![literal] };
    if !program.relation(atom.relation).is_equivalence {
        return vec![literal];
    }
    let representative = Argument::Var(rule.new_variable());
    let member = |&argument| {
        Literal::Atom(Atom { relation: atom.relation, arguments: vec![argument, representative] })
    };
    let members = atom.arguments.iter().map(member).collect();
    if literal.positive().is_some() {
        return members;
    }
    let mut outer: Vec<Var> = atom.vars().collect();
    outer.dedup();
    Aggregate::none_of(members, outer, rule.new_variable(), program.clauses[rule.clause].span)
        .into()
}

/// `count : { e(x, r), e(y, r) }`, in which `y` is the aggregate's own, becomes the sum of the size of
/// the class of each `x`. That visits no pairs.
fn count_by_classes(program: &Program, aggregate: &mut Aggregate, rule: &mut Rule) {
    let [body] = &aggregate.alternatives[..] else { return };
    let [Literal::Atom(first), Literal::Atom(second)] = &body[..] else { return };
    let is_own =
        |atom: &Atom| atom.arguments[0].var().is_some_and(|it| !aggregate.outer.contains(&it));
    let is_pair = aggregate.fold == Fold::Count
        && first.relation == second.relation
        && program.relation(first.relation).is_equivalence
        && first.arguments[0] != second.arguments[0];
    let (kept, counted) = match is_pair {
        true if is_own(second) => (first.clone(), second.clone()),
        true if is_own(first) => (second.clone(), first.clone()),
        _ => return,
    };
    let size = rule.new_variable();
    let outer = counted.arguments[1].var().into_iter().collect();
    let members = Aggregate {
        result: size,
        outer,
        alternatives: vec![vec![Literal::Atom(counted)]],
        ..aggregate.clone()
    };
    aggregate.fold = Fold::Sum;
    aggregate.value = Expr::Leaf(Argument::Var(size));
    aggregate.alternatives = vec![vec![Literal::Atom(kept), Literal::Aggregate(members)]];
}

/// A retired fact stays in its relation until its stratum is complete, and goes into a helper too.
/// The rules of that stratum pass over the facts that the helper has.
pub(super) fn retirements(compiled: &mut Compiled, level: &[usize]) {
    for index in compiled.program.rules.len()..compiled.rules.len() {
        let relation = compiled.rules[index].head.relation;
        if !compiled.retired.contains_key(&relation) {
            let helper = compiled.new_helper(compiled.arities[relation.0]);
            compiled.retired.insert(relation, helper);
            compiled
                .rankings
                .extend(Ranking::of(&compiled.program, relation).map(|it| (relation, it)));
        }
    }
    if compiled.retired.is_empty() {
        return;
    }
    let retired = &compiled.retired;
    for (index, rule) in compiled.rules.iter_mut().enumerate() {
        let own_level = level[rule.head.relation.0];
        rewrite(rule, &mut |literal, rule| {
            let Literal::Atom(atom) = &literal else { return vec![literal] };
            let Some(&helper) =
                retired.get(&atom.relation).filter(|_| level[atom.relation.0] == own_level)
            else {
                return vec![literal];
            };
            let named = |it: &Argument| {
                if *it == Argument::Any { Argument::Var(rule.new_variable()) } else { *it }
            };
            let arguments: Vec<Argument> = atom.arguments.iter().map(named).collect();
            vec![
                Literal::Atom(Atom { relation: atom.relation, arguments: arguments.clone() }),
                Literal::Not(Atom { relation: helper, arguments }),
            ]
        });
        if index >= compiled.program.rules.len() {
            rule.head.relation = retired[&rule.head.relation];
        }
    }
}

type Replace<'a> = &'a mut dyn FnMut(Literal, &mut Rule) -> Vec<Literal>;

/// Replaces each literal of a rule, within its aggregates too.
fn rewrite(rule: &mut Rule, replace: Replace<'_>) {
    fn in_body(body: Vec<Literal>, rule: &mut Rule, replace: Replace<'_>) -> Vec<Literal> {
        let mut rewritten = Vec::new();
        for mut literal in body {
            if let Literal::Aggregate(aggregate) = &mut literal {
                for inner in &mut aggregate.alternatives {
                    *inner = in_body(std::mem::take(inner), rule, replace);
                }
            }
            rewritten.extend(replace(literal, rule));
        }
        rewritten
    }
    let body = std::mem::take(&mut rule.body);
    rule.body = in_body(body, rule, replace);
}
