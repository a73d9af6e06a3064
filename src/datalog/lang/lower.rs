//! Checks one rule's arities, types and variables, and flattens it: arithmetic in an atom and each
//! aggregate become a fresh variable and a literal that binds it.

use super::argument::{Argument, Var};
use super::arithmetic::{Comparison, Expr, Fold};
use super::ast::{self, Shape};
use super::checker::Checker;
use super::lex::unsupported;
use super::program::{Aggregate, Atom, Column, Literal, Rule, Symbol, Test};
use super::sources::Span;
use crate::base::{Error, Result, plural};

struct Lowering<'a> {
    checker: &'a mut Checker,
    /// Each variable's name and its type so far, which is empty until something shows it.
    variables: Vec<Column>,
    first_uses: Vec<Span>,
    /// The variables that a name can mean here, innermost last.
    scope: Vec<Var>,
    /// The sides of each comparison, whose types are checked once the atoms have given theirs.
    compared: Vec<([Expr; 2], Span)>,
}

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
        checker,
        variables: Vec::new(),
        first_uses: Vec::new(),
        scope: Vec::new(),
        compared: Vec::new(),
    };
    lowering.open_scope(head.arguments.iter().chain(body.iter().flat_map(ast::Literal::terms)));
    let mut literals = lowering.body(body, Position::Body)?;
    let head = lowering.atom(head, Position::Head, &mut literals)?;
    lowering.check_bound(&literals, Vec::new(), head.vars().collect())?;
    lowering.check_comparisons()?;
    lowering.mark_symbol_tests(&mut literals);
    Ok(Rule { head, body: literals, variables: lowering.variables, clause })
}

impl Lowering<'_> {
    fn error(&self, span: Span, message: impl Into<String>) -> Error {
        self.checker.program.sources.error(span, message)
    }

    fn fresh(&mut self, name: &str, span: Span) -> Var {
        self.variables.push(Column { name: name.to_owned(), ..Column::default() });
        self.first_uses.push(span);
        Var(self.variables.len() - 1)
    }

    /// A variable for the value of a term, named by the term's text.
    fn stand_in(&mut self, span: Span) -> Var {
        let text = self.checker.program.sources.text(span.file)[span.start..span.end].to_owned();
        self.fresh(&text, span)
    }

    fn lookup(&self, name: &str) -> Option<Var> {
        self.scope.iter().copied().find(|var| self.variables[var.0].name == name)
    }

    fn open_scope<'t>(&mut self, terms: impl Iterator<Item = &'t ast::Term>) {
        for term in terms {
            term.each_variable(&mut |name, span| {
                if self.lookup(name).is_none() {
                    let var = self.fresh(name, span);
                    self.scope.push(var);
                }
            });
        }
    }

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

    fn test(&mut self, comparison: Comparison, sides: [Expr; 2], span: Span) -> Literal {
        self.compared.push((sides.clone(), span));
        Literal::Compare(Test { comparison, sides, of_symbols: false })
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
                    extra.push(self.test(Comparison::Equal, [Expr::Leaf(var), expr], term.span));
                    var
                }
            });
        }
        Ok(Atom { relation, arguments })
    }

    fn expr(&mut self, term: &ast::Term, extra: &mut Vec<Literal>) -> Result<Expr> {
        let leaf = match &term.shape {
            Shape::Wildcard => {
                return Err(self.error(term.span, "`_` can stand only in an atom of a rule's body"));
            }
            Shape::Variable(name) => {
                Argument::Var(self.lookup(name).expect("the scope has every variable"))
            }
            Shape::Number(value) => Argument::Number(*value),
            Shape::Symbol(text) => {
                let symbols = &mut self.checker.program.symbols;
                symbols.push(Symbol {
                    text: text.clone(),
                    type_name: "symbol".to_owned(),
                    is_guessed: false,
                    span: term.span,
                });
                Argument::Symbol(symbols.len() - 1)
            }
            Shape::Arithmetic(operator, terms) => {
                let operands = [self.number(&terms[0], extra)?, self.number(&terms[1], extra)?];
                return Ok(Expr::Apply(*operator, Box::new(operands), term.span));
            }
            Shape::Aggregate(fold, value, body) => {
                let aggregate = self.aggregate(*fold, value.as_deref(), body, term.span)?;
                let result = aggregate.result;
                extra.push(Literal::Aggregate(aggregate));
                Argument::Var(result)
            }
        };
        Ok(Expr::Leaf(leaf))
    }

    fn number(&mut self, term: &ast::Term, extra: &mut Vec<Literal>) -> Result<Expr> {
        let expr = self.expr(term, extra)?;
        self.require(&expr, &number(), term.span)?;
        Ok(expr)
    }

    fn aggregate(
        &mut self,
        fold: Fold,
        value: Option<&ast::Term>,
        body: &[ast::Literal],
        span: Span,
    ) -> Result<Aggregate> {
        let enclosing = self.scope.len();
        self.open_scope(value.into_iter().chain(body.iter().flat_map(ast::Literal::terms)));
        // As in Soufflé, a join of several atoms has one match for each binding of its named variables.
        let atoms = body.iter().filter(|literal| matches!(literal, ast::Literal::Atom(_))).count();
        let mut body =
            self.body(body, if atoms == 1 { Position::Counted } else { Position::Body })?;
        let value = match value {
            Some(term) => self.number(term, &mut body)?,
            None => Expr::Leaf(Argument::Number(1)),
        };
        self.scope.truncate(enclosing);
        let used: Vec<Var> = body.iter().flat_map(Literal::vars).chain(value.vars()).collect();
        let outer = self.scope.iter().copied().filter(|var| used.contains(var)).collect();
        let result = self.stand_in(span);
        self.require(&Expr::Leaf(Argument::Var(result)), &number(), span)?;
        Ok(Aggregate { result, fold, value, outer, body, span })
    }

    fn type_of(&self, expr: &Expr) -> Option<Column> {
        match expr {
            Expr::Leaf(Argument::Var(var)) => {
                Some(self.variables[var.0].clone()).filter(|it| !it.type_name.is_empty())
            }
            Expr::Leaf(Argument::Symbol(index)) => {
                let type_name = self.checker.program.symbols[*index].type_name.clone();
                Some(Column { type_name, ..Column::default() })
            }
            Expr::Leaf(Argument::Any) => None,
            Expr::Leaf(Argument::Number(_)) | Expr::Apply(..) => Some(number()),
        }
    }

    /// Checks that `expr` can have the type of `wanted`, and narrows it to that.
    fn require(&mut self, expr: &Expr, wanted: &Column, span: Span) -> Result<()> {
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
                variable.is_number = wanted.is_number;
            }
            Expr::Leaf(Argument::Symbol(index)) => {
                self.checker.program.symbols[index].type_name = narrowed
            }
            _ => {}
        }
        Ok(())
    }

    fn check_comparisons(&mut self) -> Result<()> {
        let mut waiting = std::mem::take(&mut self.compared);
        let is_typed = |this: &Self, side: &Expr| this.type_of(side).is_some();
        while let Some(ready) =
            waiting.iter().position(|(sides, _)| sides.iter().any(|it| is_typed(self, it)))
        {
            let ([left, right], span) = waiting.remove(ready);
            for (from, to) in [(&left, &right), (&right, &left)] {
                if let Some(wanted) = self.type_of(from) {
                    self.require(to, &wanted, span)?;
                }
            }
        }
        Ok(())
    }

    fn mark_symbol_tests(&self, body: &mut [Literal]) {
        for literal in body {
            match literal {
                Literal::Compare(test) => {
                    test.of_symbols = self.type_of(&test.sides[0]).is_some_and(|it| !it.is_number);
                }
                Literal::Aggregate(aggregate) => self.mark_symbol_tests(&mut aggregate.body),
                Literal::Atom(_) | Literal::Not(_) => {}
            }
        }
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

fn number() -> Column {
    Column { name: String::new(), type_name: "number".to_owned(), is_number: true }
}
