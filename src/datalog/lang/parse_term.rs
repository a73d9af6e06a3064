//! Parses the terms of a rule.

use super::arithmetic::{CONVERSIONS, Fold, Operator, SetFunctor, TextFunctor};
use super::ast::{Literal, Shape, Term};
use super::lex::{Kind, unsupported};
use super::parse::Parser;
use crate::base::Result;

/// The operators that group to the left, from those that bind least to those that bind most.
const PRECEDENCE: [&[Operator]; 9] = [
    &[Operator::Or],
    &[Operator::Xor],
    &[Operator::And],
    &[Operator::BitOr],
    &[Operator::BitXor],
    &[Operator::BitAnd],
    &[Operator::ShiftLeft, Operator::ShiftRight, Operator::ShiftRightUnsigned],
    &[Operator::Add, Operator::Subtract],
    &[Operator::Multiply, Operator::Divide, Operator::Remainder],
];

impl Parser<'_> {
    pub fn term(&mut self) -> Result<Term> {
        self.nested(|parser| parser.chain(0))
    }

    /// The operator that a token is, and its level of [`PRECEDENCE`].
    pub fn operator(token: &Kind) -> Option<(Operator, usize)> {
        let text = match token {
            Kind::Sign(sign) => *sign,
            Kind::Name(name) => name,
            _ => return None,
        };
        PRECEDENCE.iter().enumerate().find_map(|(level, operators)| {
            operators
                .iter()
                .find(|operator| operator.sign() == text)
                .map(|&operator| (operator, level))
        })
    }

    /// A term whose operators have at least this level of [`PRECEDENCE`].
    fn chain(&mut self, lowest: usize) -> Result<Term> {
        let mut left = self.signed()?;
        while let Some((operator, level)) =
            Self::operator(self.peek()).filter(|&(_, level)| level >= lowest)
        {
            self.at += 1;
            self.descend()?;
            let right = self.chain(level + 1)?;
            left = self.arithmetic(operator, left, right);
        }
        Ok(left)
    }

    fn arithmetic(&self, operator: Operator, left: Term, right: Term) -> Term {
        let span = self.since(left.span);
        Term { shape: Shape::Arithmetic(operator, Box::new([left, right])), span }
    }

    /// A power, or a term under `-`, `bnot` or `lnot`. Each of these is read as an operator with a
    /// constant on its left, such as `0 - x`.
    fn signed(&mut self) -> Result<Term> {
        let first = self.span();
        let has_operand = starts_operand(self.ahead(1)) || *self.ahead(1) == Kind::Sign("-");
        let (operator, constant) = match self.peek() {
            Kind::Sign("-") => (Operator::Subtract, Shape::Integer(0)),
            Kind::Name(name) if name == "bnot" && has_operand => (Operator::BitXor, Shape::AllBits),
            Kind::Name(name) if name == "lnot" && has_operand => (Operator::Xor, Shape::Integer(1)),
            _ => return self.power(),
        };
        self.at += 1;
        let operand = self.nested(Self::signed)?;
        let negated = match operand.shape {
            Shape::Integer(value) if operator == Operator::Subtract => Shape::Integer(-value),
            Shape::Bits(bits) if operator == Operator::Subtract => {
                Shape::Integer(-i128::from(bits))
            }
            Shape::Float(value) if operator == Operator::Subtract => Shape::Float(-value),
            _ => {
                return Ok(self.arithmetic(
                    operator,
                    Term { shape: constant, span: first },
                    operand,
                ));
            }
        };
        Ok(Term { shape: negated, span: self.since(first) })
    }

    fn power(&mut self) -> Result<Term> {
        let base = self.primary()?;
        if !self.eat("^") {
            return Ok(base);
        }
        let exponent = self.nested(Self::signed)?;
        Ok(self.arithmetic(Operator::Power, base, exponent))
    }

    fn primary(&mut self) -> Result<Term> {
        let first = self.span();
        let token = self.peek().clone();
        let shape = match token {
            Kind::Sign("[") => Shape::Composite(None, self.between("[", "]", Self::term)?),
            Kind::Sign("$") if matches!(self.ahead(1), Kind::Name(_)) => self.branch()?,
            Kind::Sign("$") => self.constant(Shape::Counter),
            Kind::Sign("{") => {
                Shape::OnSets(SetFunctor::Literal, self.between("{", "}", Self::term)?)
            }
            Kind::Sign("@") => {
                self.at += 1;
                let name = self.name("the functor's name")?;
                if *self.peek() != Kind::Sign("(") {
                    return Err(self
                        .sources
                        .error(name.span, unsupported("a user-defined aggregate")));
                }
                Shape::Foreign(name, self.bracketed(Self::term)?)
            }
            Kind::Sign("(") => {
                self.at += 1;
                let inner = self.term()?;
                self.expect(")")?;
                inner.shape
            }
            Kind::Name(name) => self.named(name)?,
            Kind::Number(value) => self.constant(Shape::Integer(value.into())),
            Kind::Bits(bits) => self.constant(Shape::Bits(bits)),
            Kind::Unsigned(value) => self.constant(Shape::Unsigned(value)),
            Kind::Float(value) => self.constant(Shape::Float(value)),
            Kind::Text(text) => self.constant(Shape::Symbol(text)),
            _ => return Err(self.expected("a variable or a constant")),
        };
        Ok(Term { shape, span: self.since(first) })
    }

    /// Takes the one token that a shape stands for.
    fn constant(&mut self, shape: Shape) -> Shape {
        self.at += 1;
        shape
    }

    fn branch(&mut self) -> Result<Shape> {
        self.expect("$")?;
        let name = self.qualified_name("a branch's name")?;
        let has_fields = *self.peek() == Kind::Sign("(");
        Ok(Shape::Composite(
            Some(name),
            if has_fields { self.bracketed(Self::term)? } else { Vec::new() },
        ))
    }

    /// A term that starts with a word.
    fn named(&mut self, name: String) -> Result<Shape> {
        let next = self.ahead(1);
        let fold = Fold::named(&name).filter(|&fold| match next {
            // `mean` and `collect` can also be variables.
            Kind::Sign(":" | "-") => !matches!(fold, Fold::Mean | Fold::Collect),
            Kind::Name(_) if Self::operator(next).is_some() => false,
            Kind::Sign("[" | "{" | "$") | Kind::Text(_) => fold == Fold::Collect,
            _ => starts_operand(next),
        });
        if let Some(fold) = fold {
            self.at += 1;
            return self.aggregate(fold);
        } else if name == "range" && *next == Kind::Sign("(") {
            self.at += 1;
            return Ok(Shape::Range(self.bracketed(Self::term)?));
        } else if *next == Kind::Sign("(") {
            return self.functor(&name);
        }
        Ok(self.constant(match name.as_str() {
            "_" => Shape::Wildcard,
            "nil" => Shape::Nil,
            _ => Shape::Variable(name),
        }))
    }

    fn functor(&mut self, name: &str) -> Result<Shape> {
        let text_functor = TextFunctor::named(name).filter(|functor| !functor.is_constraint());
        let conversion = CONVERSIONS.iter().find(|(known, _)| *known == name);
        let set_functor = SetFunctor::PREFIX.into_iter().find(|functor| functor.name() == name);
        let is_special = ["as", "ord", "autoinc"].contains(&name);
        if text_functor.is_none() && conversion.is_none() && set_functor.is_none() && !is_special {
            return Err(self.error(unsupported(&format!("the functor `{name}`"))));
        }
        self.at += 1;
        if let Some(functor) = text_functor {
            return Ok(Shape::Text(functor, self.bracketed(Self::term)?));
        } else if let Some(functor) = set_functor {
            return Ok(Shape::OnSets(functor, self.bracketed(Self::term)?));
        } else if name == "autoinc" {
            self.expect("(")?;
            return self.expect(")").map(|()| Shape::Counter);
        }
        self.expect("(")?;
        let operand = Box::new(self.term()?);
        let shape = match conversion {
            Some(&(_, sort)) => Shape::Convert(sort, operand),
            None if name == "ord" => Shape::Ordinal(operand),
            None => {
                self.expect(",")?;
                Shape::Cast(operand, self.qualified_name("a type")?)
            }
        };
        self.expect(")")?;
        Ok(shape)
    }

    fn aggregate(&mut self, fold: Fold) -> Result<Shape> {
        let value = match fold {
            Fold::Count => None,
            Fold::Min | Fold::Max if self.brackets_hold_a_list() => {
                let terms = self.bracketed(Self::term)?;
                return self.extreme(fold, terms);
            }
            _ => Some(self.term()?),
        };
        self.expect(":")?;
        if !self.eat("{") {
            return Ok(Shape::Aggregate(
                fold,
                value.map(Box::new),
                vec![vec![Literal::Atom(self.atom()?)]],
            ));
        }
        let body = self.disjunction(true)?;
        self.expect("}")?;
        Ok(Shape::Aggregate(fold, value.map(Box::new), body))
    }

    /// The functors `min(a, b, ...)` and `max(a, b, ...)`.
    fn extreme(&mut self, fold: Fold, terms: Vec<Term>) -> Result<Shape> {
        let operator = if fold == Fold::Min { Operator::Min } else { Operator::Max };
        terms.iter().try_for_each(|_| self.descend())?;
        let folded = terms.into_iter().reduce(|left, right| self.arithmetic(operator, left, right));
        folded.map(|term| term.shape).ok_or_else(|| self.error("`min` and `max` need arguments"))
    }
}

fn starts_operand(token: &Kind) -> bool {
    matches!(
        token,
        Kind::Name(_)
            | Kind::Number(_)
            | Kind::Bits(_)
            | Kind::Unsigned(_)
            | Kind::Float(_)
            | Kind::Sign("(" | "@")
    )
}
