//! Makes sure that each variable of a rule gets a value.

use super::argument::{Argument, Var};
use super::arithmetic::{Expr, Fold};
use super::lower::Draft;
use super::rule::{Aggregate, Literal, Rule, Test, bound_by};
use super::sources::Sources;
use crate::base::Result;

impl Draft {
    /// The rule, once its witnesses and its counters are bound.
    pub fn grounded(mut self, sources: &Sources) -> Result<Rule> {
        let mut body = std::mem::take(&mut self.rule.body);
        self.bind_witnesses(&mut body, &[]);
        self.check_bound(sources, &body, Vec::new(), self.rule.head.vars().collect())?;
        give_counters_operands(&mut body, &[]);
        Ok(Rule { body, ..self.rule })
    }

    fn copy_of(&mut self, var: Var) -> Var {
        self.rule.variables.push(self.rule.variables[var.0].clone());
        self.first_uses.push(self.first_uses[var.0]);
        Var(self.first_uses.len() - 1)
    }

    /// A *witness* is a variable that a rule shares with a `min` or a `max`, and does not bind
    /// itself. It takes its values from the matches that have the least or the greatest value.
    fn bind_witnesses(&mut self, body: &mut Vec<Literal>, outer: &[Var]) {
        loop {
            let bound = bound_by(body, outer.to_vec());
            // The result of another aggregate is no witness, though it may still be waiting for one.
            let results = body.iter().filter_map(|literal| match literal {
                Literal::Aggregate(aggregate) => Some(aggregate.result),
                _ => None,
            });
            let promised = bound_by(body, bound.iter().copied().chain(results).collect());
            let Some(found) = body.iter().find_map(|literal| witnessed(literal, &bound, &promised))
            else {
                break;
            };
            let premises = self.witness_premises(&found.clone(), &bound);
            body.extend(premises);
        }
        for literal in body {
            if let Literal::Aggregate(Aggregate { alternatives, outer, .. }) = literal {
                for inner in alternatives {
                    self.bind_witnesses(inner, outer);
                }
            }
        }
    }

    /// The aggregate over all values of its witnesses, and its body for the matches with that result.
    /// The aggregate that was written stays, and then holds for each witness.
    fn witness_premises(&mut self, aggregate: &Aggregate, bound: &[Var]) -> Vec<Literal> {
        let count = self.first_uses.len();
        let mut copies = |is_kept: &dyn Fn(&Var) -> bool| -> Vec<Var> {
            let mut renaming: Vec<Var> = (0..count).map(Var).collect();
            for var in variables_within(aggregate).into_iter().filter(|var| !is_kept(var)) {
                renaming[var.0] = self.copy_of(var);
            }
            renaming
        };
        let unwitnessed = copies(&|var| aggregate.outer.contains(var) && bound.contains(var));
        let matched = copies(&|var| aggregate.outer.contains(var));
        let mut overall = Literal::Aggregate(aggregate.clone()).renamed(&|var| unwitnessed[var.0]);
        if let Literal::Aggregate(overall) = &mut overall {
            overall.outer.retain(|var| bound.contains(var));
        }
        let result = Expr::Leaf(Argument::Var(unwitnessed[aggregate.result.0]));
        let value =
            aggregate.value.map(&|it| it.var().map_or(it, |var| Argument::Var(matched[var.0])));
        let mut premises = vec![overall, Literal::equation(result, value, aggregate.sort)];
        premises.extend(aggregate.literals().map(|literal| literal.renamed(&|var| matched[var.0])));
        premises
    }

    /// Checks that `body` binds all of its own variables and those `needed`, given the `outer` ones.
    fn check_bound(
        &self,
        sources: &Sources,
        body: &[Literal],
        outer: Vec<Var>,
        needed: Vec<Var>,
    ) -> Result<()> {
        let bound = bound_by(body, outer);
        for literal in body {
            let Literal::Aggregate(aggregate) = literal else { continue };
            if let Some(var) = aggregate.outer.iter().find(|var| !bound.contains(var)) {
                let message = format!(
                    "`{}` is unbound outside this aggregate",
                    self.rule.variables[var.0].name
                );
                return Err(sources.error(aggregate.span, message).hint(
                    "bind it with an atom beside the aggregate; only `min` and `max` without `;` can give a witness",
                ));
            }
            for inner in &aggregate.alternatives {
                self.check_bound(sources, inner, aggregate.outer.clone(), aggregate.value.vars())?;
            }
        }
        let used = needed.into_iter().chain(body.iter().flat_map(Literal::vars));
        match used.filter(|var| !bound.contains(var)).min() {
            Some(var) => Err(sources
                .error(self.first_uses[var.0], format!("the variable `{}` is unbound", self.rule.variables[var.0].name))
                .hint("a variable needs a positive atom in the body, or `=` with bound variables on its other side")),
            None => Ok(()),
        }
    }
}

/// A `min` or a `max`, at any depth in the literal, whose body binds all its unbound outer variables.
fn witnessed<'a>(literal: &'a Literal, bound: &[Var], promised: &[Var]) -> Option<&'a Aggregate> {
    let Literal::Aggregate(aggregate) = literal else { return None };
    let (given, open): (Vec<Var>, Vec<Var>) =
        aggregate.outer.iter().partition(|var| bound.contains(var));
    if open.is_empty() {
        return None;
    }
    if let (Fold::Min | Fold::Max, [body]) = (aggregate.fold, &aggregate.alternatives[..]) {
        let within = bound_by(body, given);
        if open.iter().all(|var| within.contains(var) && !promised.contains(var)) {
            return Some(aggregate);
        }
    }
    let inner = aggregate.literals().filter_map(|literal| witnessed(literal, bound, promised));
    inner.into_iter().find(|inner| inner.outer.iter().all(|var| aggregate.outer.contains(var)))
}

fn variables_within(aggregate: &Aggregate) -> Vec<Var> {
    let mut vars = aggregate.value.vars();
    vars.push(aggregate.result);
    for literal in aggregate.literals() {
        vars.extend(literal.vars());
        if let Literal::Aggregate(inner) = literal {
            vars.extend(variables_within(inner));
        }
    }
    vars.sort_unstable();
    vars.dedup();
    vars
}

/// Makes each `autoinc()` a function of the variables that tell the matches of its body apart.
/// So it has one number for each match, and a proof can find that number again.
fn give_counters_operands(body: &mut [Literal], outer: &[Var]) {
    // They come last, so that the other tests drop their matches before numbers are spent.
    body.sort_by_key(|literal| literal.counter().is_some());
    let first = body.partition_point(|literal| literal.counter().is_none());
    let bound = bound_by(&body[..first], outer.to_vec());
    let atoms = body.iter().filter_map(Literal::positive).flat_map(|atom| atom.vars());
    let mut vars: Vec<Var> =
        atoms.chain(body.iter().filter_map(Literal::generated)).chain(outer.to_vec()).collect();
    vars.retain(|var| bound.contains(var));
    vars.sort_unstable();
    vars.dedup();
    for (index, literal) in body.iter_mut().enumerate() {
        match literal {
            Literal::Compare(Test { sides: [_, Expr::Apply(_, operands, _)], .. })
                if index >= first =>
            {
                *operands = vars.iter().map(|&var| Expr::Leaf(Argument::Var(var))).collect();
            }
            Literal::Aggregate(Aggregate { alternatives, outer, .. }) => {
                for inner in alternatives {
                    give_counters_operands(inner, outer);
                }
            }
            _ => {}
        }
    }
}
