//! Solves the equations of a rule for the variables of its atoms, so that those can be looked up.

use super::compiled::Compiled;
use crate::datalog::lang::{
    Argument, Atom, Comparison, Expr, Functor, Literal, Operator, Sort, Test, Var,
};

/// Beside `w - 1 = y`, adds `w = y + 1` if atoms have both variables.
pub(super) fn equations(compiled: &mut Compiled) {
    for rule in &mut compiled.rules {
        let same_bits: Vec<Literal> =
            rule.body.iter().filter_map(|it| without_ordinal(it, &rule.body)).collect();
        add_solutions(&mut rule.body, &[]);
        rule.body.extend(same_bits);
    }
}

/// For `ord(x) = n`, an equation of the bits of `x` and `n`. Those of `n` may stand for no symbol, so
/// nothing may look into `x` before its atom has been looked up.
fn without_ordinal(literal: &Literal, body: &[Literal]) -> Option<Literal> {
    let Literal::Compare(Test { comparison: Comparison::Equal, sides, .. }) = literal else {
        return None;
    };
    let ([number @ Expr::Leaf(_), Expr::Apply(Functor::Ordinal, operands, _)]
    | [Expr::Apply(Functor::Ordinal, operands, _), number @ Expr::Leaf(_)]) = sides
    else {
        return None;
    };
    let Expr::Leaf(Argument::Var(var)) = operands[0] else { return None };
    let mut uses = body.iter().filter(|it| *it != literal && it.vars().contains(&var));
    let is_joined = uses.clone().any(|it| it.positive().is_some());
    let only_compares = |other: &Literal| match other {
        Literal::Compare(test) => test.is_plain() && test.comparison == Comparison::Unequal,
        _ => !matches!(other, Literal::Aggregate(_)),
    };
    (is_joined && uses.all(only_compares))
        .then(|| Literal::equation(operands[0].clone(), number.clone(), Sort::Number))
}

fn add_solutions(body: &mut Vec<Literal>, outer: &[Var]) {
    let joined: Vec<Var> = body.iter().filter_map(Literal::positive).flat_map(Atom::vars).collect();
    let mut solutions = Vec::new();
    for literal in body.iter_mut() {
        let vars = literal.vars();
        match literal {
            Literal::Aggregate(aggregate) => {
                for inner in &mut aggregate.alternatives {
                    add_solutions(inner, &aggregate.outer);
                }
            }
            Literal::Compare(test)
                if test.comparison == Comparison::Equal
                    && vars.iter().all(|var| joined.contains(var) || outer.contains(var)) =>
            {
                let is_unknown = |var: &&Var| {
                    !outer.contains(var) && vars.iter().filter(|it| it == var).count() == 1
                };
                for &var in vars.iter().filter(is_unknown) {
                    let [left, right] = &test.sides;
                    let (side, other) =
                        if left.vars().contains(&var) { (left, right) } else { (right, left) };
                    if matches!(side, Expr::Apply(..)) && cannot_fail(other) {
                        let unknown = Expr::Leaf(Argument::Var(var));
                        let solution = solved(side, other.clone(), var);
                        solutions
                            .extend(solution.map(|it| Literal::equation(unknown, it, test.sort)));
                    }
                }
            }
            _ => {}
        }
    }
    body.extend(solutions);
}

/// What `var` must be for `side` to be `result`, if the side only adds and subtracts.
fn solved(side: &Expr, result: Expr, var: Var) -> Option<Expr> {
    let &Expr::Apply(functor, ref operands, span) = side else { return Some(result) };
    let Functor::Arithmetic(operator, sort @ (Sort::Number | Sort::Unsigned)) = functor else {
        return None;
    };
    // Arithmetic on an `ord` wraps around. So only the equation as it was written can overflow.
    let result = Expr::Apply(Functor::Ordinal, [result].into(), span);
    let is_in_left = operands[0].vars().contains(&var);
    let (inner, known) =
        (&operands[usize::from(!is_in_left)], operands[usize::from(is_in_left)].clone());
    let (inverse, operands) = match operator {
        _ if !cannot_fail(&known) => return None,
        Operator::Add => (Operator::Subtract, [result, known]),
        Operator::Subtract if is_in_left => (Operator::Add, [result, known]),
        Operator::Subtract => (Operator::Subtract, [known, result]),
        _ => return None,
    };
    solved(inner, Expr::Apply(Functor::Arithmetic(inverse, sort), operands.into(), span), var)
}

/// A solution is computed before the joins have dropped their rows, and so must not bring new errors.
fn cannot_fail(expr: &Expr) -> bool {
    matches!(expr, Expr::Leaf(_) | Expr::Apply(Functor::Large(..), ..))
}
