//! Turns the terms on sets into expressions.

use super::argument::Sort;
use super::arithmetic::{Comparison, Expr, Functor, SetFunctor};
use super::ast::{Shape, Term};
use super::lowering::Lowering;
use super::rule::{Column, Literal};
use crate::base::{Result, plural};

impl Lowering<'_> {
    /// The index of the set type that a term has, and the type of its members.
    pub fn set_type(&self, term: &Term) -> Result<(usize, Column)> {
        let message = match self.sorts.of(term) {
            Some(sort @ Sort::Composite(set))
                if let Some(member) = self.checker.program.member(sort) =>
            {
                return Ok((set, member.clone()));
            }
            Some(sort) if !matches!(term.shape, Shape::OnSets(..) | Shape::Aggregate(..)) => {
                format!("wrong type: `{}` where a set is needed", self.checker.types.name_of(sort))
            }
            Some(sort) => {
                format!("wrong type: a set where `{}` is needed", self.checker.types.name_of(sort))
            }
            None => "wrong type: nothing here shows which set type is meant".to_owned(),
        };
        Err(self.error(term.span, message))
    }

    pub fn on_sets(
        &mut self,
        term: &Term,
        functor: SetFunctor,
        terms: &[Term],
        extra: &mut Vec<Literal>,
    ) -> Result<Expr> {
        let span = term.span;
        if let Some(arity) = functor.arity().filter(|&arity| arity != terms.len()) {
            let wanted = plural(arity, "argument");
            return Err(self.error(
                span,
                format!("wrong arity: `{}` has {wanted}, not {}", functor.name(), terms.len()),
            ));
        }
        let (set, member) =
            self.set_type(if functor.gives_set() { term } else { &terms[terms.len() - 1] })?;
        let mut operands = Vec::new();
        for (position, operand) in terms.iter().enumerate() {
            let wanted = if functor.takes_member(position) {
                member.clone()
            } else {
                self.widest(Sort::Composite(set))
            };
            let expr = self.expr(operand, extra)?;
            self.require(&expr, &wanted, operand.span)?;
            operands.push(expr);
        }
        let expr = Expr::Apply(Functor::OnSets(functor, set), operands.into(), span);
        if functor == SetFunctor::Members {
            return self.variable_for(expr, span, extra).map(Expr::Leaf);
        }
        Ok(expr)
    }

    /// If an argument of a body's atom is a set that is written out, adds that its variables are
    /// members. The atom then binds them, as it does those in a record.
    pub fn match_members(&mut self, whole: &Expr, written: &Expr, extra: &mut Vec<Literal>) {
        let &Expr::Apply(Functor::OnSets(SetFunctor::Literal, set), ref members, span) = written
        else {
            return;
        };
        for member in members
            .iter()
            .filter(|member| matches!(member, Expr::Leaf(leaf) if leaf.var().is_some()))
        {
            let all = Expr::Apply(
                Functor::OnSets(SetFunctor::Members, set),
                [whole.clone()].into(),
                span,
            );
            extra.push(self.test(Comparison::Equal, [member.clone(), all], span));
        }
    }
}
