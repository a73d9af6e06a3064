//! Checks one rule's arities, types and variables, and flattens it: a functor in an atom and each
//! aggregate become a fresh variable and a literal that binds it.

use super::argument::{Argument, Sort, Var};
use super::arithmetic::{Comparison, Expr, Fold};
use super::ast::{self, Shape};
use super::checker::Checker;
use super::infer::infer;
use super::lex::unsupported;
use super::lowering::Lowering;
use super::program::{Aggregate, Atom, Literal, Rule};
use super::sources::Span;
use crate::base::{Result, plural};

#[derive(Clone, Copy, PartialEq)]
enum Position {
    Head,
    Body,
    /// The only positive atom of an aggregate, where each value of a `_` counts as a match of its own.
    Counted,
}

pub(super) fn lower(
    checker: &mut Checker,
    head: &ast::Atom,
    body: &[ast::Literal],
    clause: usize,
) -> Result<Rule> {
    let mut lowering = Lowering {
        sorts: infer(checker, head, body),
        is_in_head: false,
        checker,
        variables: Vec::new(),
        first_uses: Vec::new(),
        scope: Vec::new(),
        compared: Vec::new(),
    };
    lowering.open_scope(head.arguments.iter().chain(body.iter().flat_map(ast::Literal::terms)));
    let mut literals = lowering.body(body, Position::Body)?;
    lowering.is_in_head = true;
    let head = lowering.atom(head, Position::Head, &mut literals)?;
    lowering.check_bound(&literals, Vec::new(), head.vars().collect())?;
    lowering.check_comparisons()?;
    lowering.give_sorts(&mut literals);
    Ok(Rule { head, body: literals, variables: lowering.variables, clause })
}

impl Lowering<'_> {
    fn body(&mut self, body: &[ast::Literal], position: Position) -> Result<Vec<Literal>> {
        let mut literals = Vec::new();
        for literal in body {
            let lowered = match literal {
                ast::Literal::Atom(atom) => {
                    Literal::Atom(self.atom(atom, position, &mut literals)?)
                }
                ast::Literal::Not(atom) => {
                    Literal::Not(self.atom(atom, Position::Body, &mut literals)?)
                }
                ast::Literal::Compare(comparison, left, right) => {
                    let sides = [self.expr(left, &mut literals)?, self.expr(right, &mut literals)?];
                    self.test(*comparison, sides, Span { end: right.span.end, ..left.span })
                }
            };
            literals.push(lowered);
        }
        Ok(literals)
    }

    fn atom(
        &mut self,
        atom: &ast::Atom,
        position: Position,
        extra: &mut Vec<Literal>,
    ) -> Result<Atom> {
        let relation = self.checker.relation(&atom.relation)?;
        let columns = self.checker.program.relation(relation).columns.clone();
        if columns.len() != atom.arguments.len() {
            let name = &atom.relation.text;
            let declared = plural(columns.len(), "column");
            let message =
                format!("wrong arity: `{name}` has {declared}, not {}", atom.arguments.len());
            return Err(self.error(atom.relation.span, message));
        }
        let mut arguments = Vec::new();
        for (term, column) in atom.arguments.iter().zip(&columns) {
            let expr = match (&term.shape, position) {
                (Shape::Wildcard, Position::Body) => Expr::Leaf(Argument::Any),
                (Shape::Wildcard, Position::Counted) => {
                    Expr::Leaf(Argument::Var(self.stand_in(term.span)))
                }
                _ => self.expr(term, extra)?,
            };
            self.require(&expr, column, term.span)?;
            arguments.push(match expr {
                Expr::Leaf(argument) => argument,
                Expr::Apply(..) => {
                    let var = Argument::Var(self.stand_in(term.span));
                    self.require(&Expr::Leaf(var), column, term.span)?;
                    extra.push(self.test(Comparison::Equal, [Expr::Leaf(var), expr], term.span));
                    var
                }
            });
        }
        Ok(Atom { relation, arguments })
    }

    pub(super) fn aggregate(
        &mut self,
        fold: Fold,
        value: Option<&ast::Term>,
        body: &[ast::Literal],
        span: Span,
    ) -> Result<Aggregate> {
        let enclosing = self.scope.len();
        let was_in_head = std::mem::take(&mut self.is_in_head);
        self.open_scope(value.into_iter().chain(body.iter().flat_map(ast::Literal::terms)));
        // As in Soufflé, a join of several atoms has one match for each binding of its named variables.
        let atoms = body.iter().filter(|literal| matches!(literal, ast::Literal::Atom(_))).count();
        let mut body =
            self.body(body, if atoms == 1 { Position::Counted } else { Position::Body })?;
        let sort = value
            .and_then(|term| self.sorts.of(term))
            .filter(|sort| sort.is_numeric())
            .unwrap_or(Sort::Number);
        let value = match value {
            Some(term) => self.operand(term, sort, &mut body)?,
            None => Expr::Leaf(Argument::Constant(Sort::Number, 1)),
        };
        self.is_in_head = was_in_head;
        self.scope.truncate(enclosing);
        let used: Vec<Var> = body.iter().flat_map(Literal::vars).chain(value.vars()).collect();
        let outer = self.scope.iter().copied().filter(|var| used.contains(var)).collect();
        let result = self.stand_in(span);
        self.require(&Expr::Leaf(Argument::Var(result)), &self.widest(fold.result(sort)), span)?;
        Ok(Aggregate { result, fold, value, sort, outer, body, span })
    }

    /// Checks that `body` binds all of its own variables and those `needed`, given the `bound` ones.
    fn check_bound(&self, body: &[Literal], mut bound: Vec<Var>, needed: Vec<Var>) -> Result<()> {
        bound.extend(body.iter().filter_map(Literal::positive).flat_map(Atom::vars));
        while let Some(var) = body.iter().find_map(|literal| match literal {
            Literal::Compare(test) => {
                test.assignment(|var| bound.contains(&var)).map(|(var, _)| var)
            }
            Literal::Aggregate(it) if it.outer.iter().all(|var| bound.contains(var)) => {
                Some(it.result).filter(|var| !bound.contains(var))
            }
            _ => None,
        }) {
            bound.push(var);
        }
        for literal in body {
            let Literal::Aggregate(aggregate) = literal else { continue };
            if let Some(var) = aggregate.outer.iter().find(|var| !bound.contains(var)) {
                let name = &self.variables[var.0].name;
                let witness = format!("taking `{name}` out of an aggregate as a witness");
                return Err(self
                    .error(
                        aggregate.span,
                        format!(
                            "`{name}` is unbound outside this aggregate; {}",
                            unsupported(&witness)
                        ),
                    )
                    .hint("bind it with an atom beside the aggregate"));
            }
            self.check_bound(&aggregate.body, aggregate.outer.clone(), aggregate.value.vars())?;
        }
        let used = needed.into_iter().chain(body.iter().flat_map(Literal::vars));
        match used.filter(|var| !bound.contains(var)).min() {
            Some(var) => Err(self
                .error(self.first_uses[var.0], format!("the variable `{}` is unbound", self.variables[var.0].name))
                .hint("a variable needs a positive atom in the body, or `=` with bound variables on its other side")),
            None => Ok(()),
        }
    }
}
