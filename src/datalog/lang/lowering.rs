//! The variables of a rule that is being lowered, and their types.

use super::argument::{Argument, Sort, Var};
use super::arithmetic::{Comparison, Expr, Functor, SetFunctor};
use super::ast;
use super::checker::Checker;
use super::infer::Sorts;
use super::rule::{Column, Literal, Test};
use super::sources::Span;
use crate::base::{Cause, Error, Result};

pub(super) struct Lowering<'a> {
    pub sorts: Sorts,
    /// In the head a record is only made, and never taken apart.
    pub is_in_head: bool,
    pub checker: &'a mut Checker,
    /// Each variable's name and its type so far, which is empty until something shows it.
    pub variables: Vec<Column>,
    pub first_uses: Vec<Span>,
    /// The variables that a name can mean here, innermost last.
    pub scope: Vec<Var>,
    /// The sides of each comparison, whose types are checked once the atoms have given theirs.
    pub compared: Vec<(Comparison, [Expr; 2], Span)>,
    /// The variables that stand for casts.
    pub casts: Vec<Var>,
}

impl Lowering<'_> {
    pub fn error(&self, span: Span, message: impl Into<Cause>) -> Error {
        self.checker.program.sources.error(span, message)
    }

    pub fn fresh(&mut self, name: &str, span: Span) -> Var {
        self.variables.push(Column { name: name.to_owned(), ..Column::default() });
        self.first_uses.push(span);
        Var(self.variables.len() - 1)
    }

    /// A variable for the value of a term, named by the term's text.
    pub fn stand_in(&mut self, span: Span) -> Var {
        let text = self.checker.program.sources.text(span.file)[span.start..span.end].to_owned();
        self.fresh(&text, span)
    }

    pub fn lookup(&self, name: &str) -> Option<Var> {
        self.scope.iter().copied().find(|var| self.variables[var.0].name == name)
    }

    pub fn open_scope<'t>(&mut self, terms: impl Iterator<Item = &'t ast::Term>) {
        for term in terms {
            term.each_variable(&mut |name, span| {
                if self.lookup(name).is_none() {
                    let var = self.fresh(name, span);
                    self.scope.push(var);
                }
            });
        }
    }

    pub fn test(&mut self, comparison: Comparison, sides: [Expr; 2], span: Span) -> Literal {
        self.compared.push((comparison, sides.clone(), span));
        Literal::Compare(Test { comparison, sides, sort: Sort::Number })
    }

    /// The type that has all the values of a sort.
    pub fn widest(&self, sort: Sort) -> Column {
        Column { name: String::new(), type_name: self.checker.types.name_of(sort).to_owned(), sort }
    }

    pub fn type_of(&self, expr: &Expr) -> Option<Column> {
        let program = &self.checker.program;
        let sort = match *expr {
            Expr::Leaf(Argument::Var(var)) => {
                return Some(self.variables[var.0].clone()).filter(|it| !it.type_name.is_empty());
            }
            Expr::Leaf(Argument::Symbol(index)) => {
                return Some(Column {
                    type_name: program.symbols[index].type_name.clone(),
                    ..Column::default()
                });
            }
            Expr::Leaf(Argument::Any) => return None,
            Expr::Leaf(Argument::Constant(sort, _)) => sort,
            Expr::Apply(
                Functor::Arithmetic(_, sort)
                | Functor::Convert(_, sort)
                | Functor::Range(sort)
                | Functor::Large(sort, _),
                ..,
            ) => sort,
            Expr::Apply(Functor::Text(functor), ..) => functor.result(),
            Expr::Apply(Functor::Foreign(index), ..) => program.functors[index].result.sort,
            Expr::Apply(Functor::OnSets(SetFunctor::Members, set), ..) => {
                return program.composites[set].member.clone();
            }
            Expr::Apply(Functor::OnSets(functor, set), ..) if functor.gives_set() => {
                Sort::Composite(set)
            }
            Expr::Apply(Functor::OnSets(..) | Functor::Ordinal | Functor::Counter(_), ..) => {
                Sort::Number
            }
            Expr::Apply(Functor::Construct(constructor), ..) => {
                Sort::Composite(program.constructors[constructor].composite)
            }
            Expr::Apply(Functor::Field { constructor, position }, ..) => {
                return Some(program.constructors[constructor].fields[position].clone());
            }
        };
        Some(self.widest(sort))
    }

    /// Checks that `expr` can have the type of `wanted`, and narrows it to that.
    pub fn require(&mut self, expr: &Expr, wanted: &Column, span: Span) -> Result<()> {
        let known = self.type_of(expr).unwrap_or_else(|| wanted.clone());
        let Some(narrowed) = self.checker.types.meet(&known.type_name, &wanted.type_name) else {
            let known = &known.type_name;
            let wanted = &wanted.type_name;
            return Err(
                self.error(span, format!("wrong type: `{known}` where `{wanted}` is needed"))
            );
        };
        let narrowed = narrowed.to_owned();
        match *expr {
            Expr::Leaf(Argument::Var(var)) => {
                let variable = &mut self.variables[var.0];
                variable.type_name = narrowed;
                variable.sort = wanted.sort;
            }
            Expr::Leaf(Argument::Symbol(index)) => {
                self.checker.program.symbols[index].type_name = narrowed
            }
            _ => {}
        }
        Ok(())
    }

    pub fn check_comparisons(&mut self) -> Result<()> {
        let mut waiting = std::mem::take(&mut self.compared);
        while let Some(ready) = waiting
            .iter()
            .position(|(_, sides, _)| sides.iter().any(|it| self.type_of(it).is_some()))
        {
            let (comparison, [left, right], span) = waiting.remove(ready);
            for (from, to) in [(&left, &right), (&right, &left)] {
                let Some(wanted) = self.type_of(from) else { continue };
                self.require(to, &wanted, span)?;
                if comparison.needs_order() && matches!(wanted.sort, Sort::Composite(_)) {
                    return Err(self.error(
                        span,
                        format!("the values of `{}` have no order", wanted.type_name),
                    ));
                }
            }
        }
        Ok(())
    }

    /// Gives each comparison the sort of its sides, once all the types are known.
    pub fn give_sorts(&self, body: &mut [Literal]) {
        for literal in body {
            match literal {
                Literal::Compare(test) => {
                    test.sort = self.type_of(&test.sides[0]).map_or(Sort::Number, |it| it.sort)
                }
                Literal::Aggregate(aggregate) => {
                    for body in &mut aggregate.alternatives {
                        self.give_sorts(body);
                    }
                }
                Literal::Atom(_) | Literal::Not(_) => {}
            }
        }
    }
}
