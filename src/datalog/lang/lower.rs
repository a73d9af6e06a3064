//! Checks one rule's arities, types and variables, and flattens it: a functor in an atom and each
//! aggregate become a fresh variable and a literal that binds it.

use super::argument::{Argument, Sort};
use super::arithmetic::{Comparison, Expr, Fold};
use super::ast::{self, Shape};
use super::checker::Checker;
use super::infer::infer;
use super::lowering::Lowering;
use super::rule::{Aggregate, Atom, Column, Literal, Rule};
use super::sources::Span;
use crate::base::{Result, plural};

#[derive(Clone, Copy, PartialEq)]
enum Position {
    Head,
    Body,
    Negated,
    /// An atom in which each value of a `_` makes a match of its own: the only positive atom of
    /// an aggregate, or one side of a subsumptive rule.
    Counted,
}

/// A rule whose variables may still be unbound, and where each of them first stands.
#[derive(Clone)]
pub(super) struct Draft {
    pub rule: Rule,
    pub first_uses: Vec<Span>,
}

/// Without a head, the rule is a subsumptive one, and the body starts with its two sides.
pub(super) fn lower(
    checker: &mut Checker,
    head: Option<&ast::Atom>,
    body: &[ast::Literal],
    clause: usize,
) -> Result<Draft> {
    let mut lowering = Lowering {
        sorts: infer(checker, head, body),
        is_in_head: false,
        checker,
        variables: Vec::new(),
        first_uses: Vec::new(),
        scope: Vec::new(),
        compared: Vec::new(),
        casts: Vec::new(),
    };
    let head_terms = head.into_iter().flat_map(|head| &head.arguments);
    lowering.open_scope(head_terms.chain(body.iter().flat_map(ast::Literal::terms)));
    let (sides, body) = body.split_at(if head.is_none() { 2 } else { 0 });
    let mut literals = lowering.body(sides, Position::Counted)?;
    literals.sort_by_key(|literal| literal.positive().is_none());
    literals.extend(lowering.body(body, Position::Body)?);
    let lowered_head = match head {
        Some(head) => {
            // The head of an inline relation takes apart the records that an atom gives it.
            let relation = lowering.checker.relation(&head.relation)?;
            lowering.is_in_head = !lowering.checker.program.relation(relation).is_inline;
            lowering.atom(head, Position::Head, &mut literals)?
        }
        None => literals[0].positive().expect("the atoms come first").clone(),
    };
    lowering.check_comparisons()?;
    lowering.give_sorts(&mut literals);
    if let Some(head) = head {
        lowering.check_subtypes(head, &lowered_head, &literals);
    }
    let rule = Rule { head: lowered_head, body: literals, variables: lowering.variables, clause };
    Ok(Draft { rule, first_uses: lowering.first_uses })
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
                    Literal::Not(self.atom(atom, Position::Negated, &mut literals)?)
                }
                ast::Literal::Compare(comparison, left, right) => {
                    let sides = [
                        self.side(left, right, &mut literals)?,
                        self.side(right, left, &mut literals)?,
                    ];
                    self.test(*comparison, sides, Span { end: right.span.end, ..left.span })
                }
            };
            literals.push(lowered);
        }
        Ok(literals)
    }

    /// One side of a comparison. It can be `_` if the other side is an aggregate or a record.
    fn side(
        &mut self,
        term: &ast::Term,
        other: &ast::Term,
        extra: &mut Vec<Literal>,
    ) -> Result<Expr> {
        match (&term.shape, &other.shape) {
            (Shape::Wildcard, Shape::Aggregate(..) | Shape::Composite(..)) => {
                Ok(Expr::Leaf(Argument::Var(self.stand_in(term.span))))
            }
            _ => self.expr(term, extra),
        }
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
                (Shape::Wildcard, Position::Body | Position::Negated) => Expr::Leaf(Argument::Any),
                (Shape::Wildcard, Position::Counted) => {
                    Expr::Leaf(Argument::Var(self.stand_in(term.span)))
                }
                _ => self.expr(term, extra)?,
            };
            // A value of another subtype is simply not in the negated relation.
            // One that no atom has given its type, such as a made symbol, may fill columns of several subtypes.
            let is_loose = matches!(term.shape, Shape::Variable(_))
                && (position == Position::Negated
                    || (position == Position::Head
                        && self.is_made_for_other_type(&expr, column, extra)));
            let column = &if is_loose { self.widest(column.sort) } else { column.clone() };
            self.require(&expr, column, term.span)?;
            arguments.push(match expr {
                Expr::Leaf(argument) => argument,
                Expr::Apply(..) => {
                    let var = Argument::Var(self.stand_in(term.span));
                    self.require(&Expr::Leaf(var), column, term.span)?;
                    if matches!(position, Position::Body | Position::Counted) {
                        self.match_members(&Expr::Leaf(var), &expr, extra);
                    }
                    extra.push(self.test(Comparison::Equal, [Expr::Leaf(var), expr], term.span));
                    var
                }
            });
        }
        Ok(Atom { relation, arguments })
    }

    /// Whether a variable stands in no atom of the body, and has got a type that shares no value with the column's.
    fn is_made_for_other_type(&self, variable: &Expr, column: &Column, body: &[Literal]) -> bool {
        let mut joined = body.iter().filter_map(Literal::positive).flat_map(Atom::vars);
        let is_disjoint =
            |known: Column| self.checker.types.meet(&known.type_name, &column.type_name).is_none();
        self.type_of(variable).is_some_and(is_disjoint)
            && !joined.any(|var| variable.vars() == [var])
    }

    pub(super) fn aggregate(
        &mut self,
        whole: &ast::Term,
        fold: Fold,
        value: Option<&ast::Term>,
        written: &[Vec<ast::Literal>],
    ) -> Result<Aggregate> {
        let span = whole.span;
        let enclosing = self.scope.len();
        let was_in_head = std::mem::take(&mut self.is_in_head);
        self.open_scope(
            value.into_iter().chain(written.iter().flatten().flat_map(ast::Literal::terms)),
        );
        let mut alternatives = Vec::new();
        for body in written {
            let position = if counts_wildcards(body) { Position::Counted } else { Position::Body };
            alternatives.push(self.body(body, position)?);
        }
        let (folded, result) = self.folded_and_result(whole, fold, value)?;
        let mut extra = Vec::new();
        let value = match value {
            Some(term) => {
                self.is_in_head = true;
                let expr = self.expr(term, &mut extra)?;
                self.require(&expr, &folded, term.span)?;
                expr
            }
            None => Expr::Leaf(Argument::Constant(Sort::Number, 1)),
        };
        for body in &mut alternatives {
            body.extend_from_slice(&extra);
        }
        self.is_in_head = was_in_head;
        self.scope.truncate(enclosing);
        let used: Vec<_> =
            alternatives.iter().flatten().flat_map(Literal::vars).chain(value.vars()).collect();
        let outer = self.scope.iter().copied().filter(|var| used.contains(var)).collect();
        let variable = self.stand_in(span);
        self.require(&Expr::Leaf(Argument::Var(variable)), &result, span)?;
        Ok(Aggregate {
            result: variable,
            fold,
            value,
            sort: folded.sort,
            outer,
            alternatives,
            span,
        })
    }

    /// The types of what an aggregate folds, and of what it gives.
    fn folded_and_result(
        &self,
        whole: &ast::Term,
        fold: Fold,
        value: Option<&ast::Term>,
    ) -> Result<(Column, Column)> {
        if fold == Fold::Collect {
            let (set, member) = self.set_type(whole)?;
            return Ok((member, self.widest(Sort::Composite(set))));
        }
        let sort = value.and_then(|term| self.sorts.of(term)).filter(|sort| sort.is_numeric());
        let sort = sort.unwrap_or(Sort::Number);
        Ok((self.widest(sort), self.widest(if fold == Fold::Mean { Sort::Float } else { sort })))
    }
}

/// As in Soufflé, the values of a `_` tell matches apart only in an aggregate over one atom, with
/// no other aggregate within it. Otherwise there is one match for each binding of the named variables.
fn counts_wildcards(body: &[ast::Literal]) -> bool {
    fn has_aggregate(term: &ast::Term) -> bool {
        matches!(term.shape, Shape::Aggregate(..)) || term.operands().iter().any(has_aggregate)
    }
    let atoms = body.iter().filter(|literal| matches!(literal, ast::Literal::Atom(_))).count();
    atoms == 1 && !body.iter().flat_map(ast::Literal::terms).any(has_aggregate)
}
