//! Turns a term into an expression. What a term needs besides is added to the rule as premises.

use super::argument::{Argument, NIL, Sort};
use super::arithmetic::{Comparison, Expr, Functor, Operator, TextFunctor};
use super::ast::{Name, Shape, Term};
use super::lex::unsupported;
use super::lowering::Lowering;
use super::program::{Signature, Symbol};
use super::rule::Literal;
use super::sources::Span;
use super::width::Width;
use crate::base::{Result, grow_stack, plural, shortened};

impl Lowering<'_> {
    pub fn expr(&mut self, term: &Term, extra: &mut Vec<Literal>) -> Result<Expr> {
        grow_stack(|| self.shape(term, extra))
    }

    /// A term that must have this sort.
    pub fn operand(&mut self, term: &Term, sort: Sort, extra: &mut Vec<Literal>) -> Result<Expr> {
        let expr = self.expr(term, extra)?;
        self.require(&expr, &self.widest(sort), term.span)?;
        Ok(expr)
    }

    fn shape(&mut self, term: &Term, extra: &mut Vec<Literal>) -> Result<Expr> {
        let span = term.span;
        let sort = self.sorts.of(term);
        let numeric = sort.unwrap_or(Sort::Number);
        let leaf = match &term.shape {
            Shape::Wildcard => {
                return Err(self.error(span, "`_` can stand only in an atom of a rule's body"));
            }
            Shape::Variable(name) => {
                Argument::Var(self.lookup(name).expect("the scope has every variable"))
            }
            Shape::Bits(_)
            | Shape::AllBits
            | Shape::Integer(_)
            | Shape::Unsigned(_)
            | Shape::Float(_) => {
                return self.number(&term.shape, numeric, span);
            }
            Shape::Symbol(text) => {
                let symbols = &mut self.checker.program.symbols;
                symbols.push(Symbol {
                    text: text.clone(),
                    type_name: "symbol".to_owned(),
                    is_guessed: false,
                    span,
                });
                Argument::Symbol(symbols.len() - 1)
            }
            Shape::Nil => Argument::Constant(self.record_type(term)?.0, NIL),
            Shape::Arithmetic(Operator::Add, terms) if numeric == Sort::Symbol => {
                return self.text_functor(TextFunctor::Concatenate, &terms[..], span, extra);
            }
            Shape::OnSets(functor, operands) => {
                return self.on_sets(term, *functor, operands, extra);
            }
            Shape::Ordinal(operand) => {
                let operand = self.numbered(operand, extra)?;
                return Ok(Expr::Apply(Functor::Ordinal, [operand].into(), span));
            }
            Shape::Counter => {
                self.checker.counters += 1;
                let counter = Expr::Apply(Functor::Counter(self.checker.counters), [].into(), span);
                self.variable_for(counter, span, extra)?
            }
            Shape::Foreign(name, operands) => return self.foreign(name, operands, span, extra),
            Shape::Arithmetic(operator, terms) => {
                if numeric == Sort::Symbol {
                    self.checker.program.text_functor.get_or_insert(span);
                } else if numeric == Sort::Float && operator.needs_integers() {
                    return Err(self.error(
                        span,
                        format!("wrong type: `{}` needs integers, not floats", operator.sign()),
                    ));
                }
                let operands = [
                    self.operand(&terms[0], numeric, extra)?,
                    self.operand(&terms[1], numeric, extra)?,
                ];
                return Ok(Expr::Apply(
                    Functor::Arithmetic(*operator, numeric),
                    operands.into(),
                    span,
                ));
            }
            Shape::Text(functor, operands) => {
                return self.text_functor(*functor, operands, span, extra);
            }
            Shape::Convert(to, operand) => return self.conversion(operand, *to, span, extra),
            Shape::Range(operands) => self.range(operands, numeric, span, extra)?,
            Shape::Cast(operand, type_name) => self.cast(operand, type_name, span, extra)?,
            Shape::Composite(None, fields) => {
                return self.composite(self.record_type(term)?.1, fields, span, extra);
            }
            Shape::Composite(Some(branch), fields) => {
                let constructor =
                    self.checker.types.branch(&self.checker.program.sources, branch)?;
                return self.composite(constructor, fields, span, extra);
            }
            Shape::Aggregate(fold, value, body) => {
                let aggregate = self.aggregate(term, *fold, value.as_deref(), body)?;
                let result = aggregate.result;
                extra.push(Literal::Aggregate(aggregate));
                Argument::Var(result)
            }
        };
        Ok(Expr::Leaf(leaf))
    }

    /// The operand of `ord`. If it is a record, its type has been guessed, and need not fit the subtypes of its fields.
    fn numbered(&mut self, term: &Term, extra: &mut Vec<Literal>) -> Result<Expr> {
        let Shape::Composite(None, terms) = &term.shape else { return self.expr(term, extra) };
        let (sort, constructor) = self.record_type(term)?;
        let name = self.checker.types.name_of(sort);
        let doubt = format!("nothing shows the type of this record, so it is taken for a `{name}`");
        self.checker.program.doubts.push((term.span, doubt));
        let fields = self.checker.program.constructors[constructor].fields.clone();
        let fields =
            terms.iter().zip(fields).map(|(term, field)| self.operand(term, field.sort, extra));
        Ok(Expr::Apply(Functor::Construct(constructor), fields.collect::<Result<_>>()?, term.span))
    }

    /// A call of a `.functor`.
    fn foreign(
        &mut self,
        name: &Name,
        terms: &[Term],
        span: Span,
        extra: &mut Vec<Literal>,
    ) -> Result<Expr> {
        let functors = &self.checker.program.functors;
        let text = &name.text;
        let Some(index) = functors.iter().position(|functor| functor.name == *text) else {
            return Err(self.error(name.span, format!("the functor `@{text}` is not declared")));
        };
        let Signature { parameters, result, .. } = functors[index].clone();
        if parameters.len() != terms.len() {
            let wanted = plural(parameters.len(), "argument");
            let message = format!("wrong arity: `@{text}` has {wanted}, not {}", terms.len());
            return Err(self.error(name.span, message));
        } else if parameters.iter().chain([&result]).any(|it| it.sort == Sort::Symbol) {
            self.checker.program.text_functor.get_or_insert(span);
        }
        let operands =
            terms.iter().zip(&parameters).map(|(term, it)| self.operand(term, it.sort, extra));
        Ok(Expr::Apply(Functor::Foreign(index), operands.collect::<Result<_>>()?, span))
    }

    /// A variable with an equation that gives it the value, or each of the values, of `expr`.
    pub fn variable_for(
        &mut self,
        expr: Expr,
        span: Span,
        extra: &mut Vec<Literal>,
    ) -> Result<Argument> {
        let variable = Argument::Var(self.stand_in(span));
        if let Some(wanted) = self.type_of(&expr) {
            self.require(&Expr::Leaf(variable), &wanted, span)?;
        }
        extra.push(self.test(Comparison::Equal, [Expr::Leaf(variable), expr], span));
        Ok(variable)
    }

    /// A numeral, where a number of this sort is wanted.
    fn number(&self, shape: &Shape, sort: Sort, span: Span) -> Result<Expr> {
        let width = self.checker.program.width;
        let float = |value| Some(width.float_bits(value)).filter(|&it| width.float(it).is_finite());
        let unsigned = |value: u64| width.integer_bits(Sort::Unsigned, value.into());
        let (sort, bits) = match *shape {
            Shape::Float(value) => (Sort::Float, float(value)),
            Shape::Unsigned(value) => (Sort::Unsigned, unsigned(value)),
            Shape::Integer(value) if sort == Sort::Float => (sort, float(value as f64)),
            Shape::Bits(value) if sort == Sort::Float => (sort, float(value as f64)),
            Shape::Integer(value) => (sort, width.integer_bits(sort, value)),
            Shape::Bits(value) => (sort, unsigned(value)),
            _ => (sort, Some(width.wrapped(-1))),
        };
        let Some(bits) = bits else {
            let text = &self.checker.program.sources.text(span.file)[span.start..span.end];
            let error = self
                .error(span, format!("`{}` is not a {}", shortened(text), width.describe(sort)));
            let hint = "`.pragma \"bits\" \"64\"` allows larger numbers";
            return Err(if width == Width::Bits32 { error.hint(hint) } else { error });
        };
        Ok(match width.small_value(bits) {
            Some(value) => Expr::Leaf(Argument::Constant(sort, value)),
            None => Expr::Apply(Functor::Large(sort, bits), [].into(), span),
        })
    }

    /// The sort and the constructor of `nil` or of a record.
    fn record_type(&self, term: &Term) -> Result<(Sort, usize)> {
        if let Some(Sort::Composite(composite)) = self.sorts.of(term)
            && let Some(constructor) = self.checker.program.record(composite)
        {
            return Ok((Sort::Composite(composite), constructor));
        }
        Err(self.error(
            term.span,
            "wrong type: nothing here shows which record type is meant, or none can stand here",
        ))
    }

    fn text_functor(
        &mut self,
        functor: TextFunctor,
        terms: &[Term],
        span: Span,
        extra: &mut Vec<Literal>,
    ) -> Result<Expr> {
        if let Some(arity) = functor.arity().filter(|&arity| arity != terms.len()) {
            let message = format!(
                "wrong arity: `{}` has {}, not {}",
                functor.name(),
                plural(arity, "argument"),
                terms.len()
            );
            return Err(self.error(span, message));
        }
        self.checker.program.text_functor.get_or_insert(span);
        let operands = terms
            .iter()
            .enumerate()
            .map(|(position, term)| self.operand(term, functor.operand(position), extra));
        Ok(Expr::Apply(Functor::Text(functor), operands.collect::<Result<_>>()?, span))
    }

    fn conversion(
        &mut self,
        term: &Term,
        to: Sort,
        span: Span,
        extra: &mut Vec<Literal>,
    ) -> Result<Expr> {
        let from = self.sorts.of(term).unwrap_or(Sort::Number);
        if let Sort::Composite(_) = from {
            return Err(self.error(span, unsupported("converting a record or a branch")));
        } else if from == Sort::Symbol || to == Sort::Symbol {
            self.checker.program.text_functor.get_or_insert(span);
        }
        Ok(Expr::Apply(Functor::Convert(from, to), [self.operand(term, from, extra)?].into(), span))
    }

    /// A variable that takes each number of the range.
    fn range(
        &mut self,
        terms: &[Term],
        sort: Sort,
        span: Span,
        extra: &mut Vec<Literal>,
    ) -> Result<Argument> {
        if !matches!(terms.len(), 2 | 3) {
            return Err(self.error(
                span,
                format!("wrong arity: `range` has 2 or 3 arguments, not {}", terms.len()),
            ));
        }
        let operands =
            terms.iter().map(|term| self.operand(term, sort, extra)).collect::<Result<_>>()?;
        self.variable_for(Expr::Apply(Functor::Range(sort), operands, span), span, extra)
    }

    /// A variable that has the bits of the term, and another type.
    fn cast(
        &mut self,
        term: &Term,
        type_name: &Name,
        span: Span,
        extra: &mut Vec<Literal>,
    ) -> Result<Argument> {
        let wanted = self.checker.types.get(&self.checker.program.sources, type_name)?;
        let from = self.sorts.of(term).unwrap_or(wanted.sort);
        // The bits of a number stand for no symbol and no record.
        if from != wanted.sort
            && (!wanted.sort.is_numeric() || (wanted.sort == Sort::Float && !from.is_numeric()))
        {
            let from = self.checker.types.name_of(from);
            return Err(self.error(
                span,
                format!("wrong type: `{from}` cannot be cast to `{}`", type_name.text),
            ));
        }
        let value = self.operand(term, from, extra)?;
        let cast = Argument::Var(self.stand_in(span));
        self.require(&Expr::Leaf(cast), &wanted, span)?;
        self.casts.extend(cast.var());
        // This equation is not among those whose types are compared.
        // A number that is cast from a symbol cannot give the symbol back.
        let is_reversible = from == wanted.sort || from.is_numeric();
        let value =
            if is_reversible { value } else { Expr::Apply(Functor::Ordinal, [value].into(), span) };
        extra.push(Literal::equation(Expr::Leaf(cast), value, wanted.sort));
        Ok(cast)
    }

    /// In a body, a record becomes a variable with one equation that makes it from its fields, and
    /// one for each field that takes it apart. So it can be used in whichever direction is bound.
    fn composite(
        &mut self,
        constructor: usize,
        terms: &[Term],
        span: Span,
        extra: &mut Vec<Literal>,
    ) -> Result<Expr> {
        let program = &self.checker.program;
        let declared = program.constructors[constructor].clone();
        if declared.fields.len() != terms.len() {
            let name =
                declared.name.as_ref().unwrap_or(&program.composites[declared.composite].name);
            let message = format!(
                "wrong arity: `{name}` has {}, not {}",
                plural(declared.fields.len(), "field"),
                terms.len()
            );
            return Err(self.error(span, message));
        }
        let mut fields = Vec::new();
        for (term, column) in terms.iter().zip(&declared.fields) {
            let field = match term.shape {
                Shape::Wildcard if !self.is_in_head => {
                    Expr::Leaf(Argument::Var(self.stand_in(term.span)))
                }
                _ => self.expr(term, extra)?,
            };
            self.require(&field, column, term.span)?;
            fields.push(field);
        }
        let made = Expr::Apply(Functor::Construct(constructor), fields.clone().into(), span);
        if self.is_in_head {
            return Ok(made);
        }
        let whole = Expr::Leaf(Argument::Var(self.stand_in(span)));
        self.require(&whole, &self.widest(Sort::Composite(declared.composite)), span)?;
        for (position, field) in fields.into_iter().enumerate() {
            let part =
                Expr::Apply(Functor::Field { constructor, position }, [whole.clone()].into(), span);
            extra.push(self.test(Comparison::Equal, [field, part], span));
        }
        extra.push(self.test(Comparison::Equal, [whole.clone(), made], span));
        Ok(whole)
    }
}
