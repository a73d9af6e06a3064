//! Parses facts and rules, and brings their bodies into disjunctive normal form.

use super::arithmetic::{Comparison, Fold, Operator};
use super::ast::{Atom, Clause, Literal, Shape, Term};
use super::lex::{Kind, unsupported};
use super::parse::Parser;
use crate::base::{Error, Result, grow_stack};

const MAX_DEPTH: usize = 200;
const MAX_ALTERNATIVES: usize = 4096;
const MAX_LITERALS: usize = 256;

/// Soufflé's words that the engine lacks and that stand without brackets.
const UNSUPPORTED_WORDS: [&str; 2] = ["mean", "nil"];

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

type Alternatives = Vec<Vec<Literal>>;

impl Parser<'_> {
    pub fn clause(&mut self) -> Result<Clause> {
        let first = self.span();
        let doc = self.tokens[self.at].doc.clone();
        let heads = self.separated(",", Self::atom)?;
        let alternatives = if self.eat(":-") {
            self.disjunction(true)?
        } else if *self.peek() == Kind::Sign("<=") {
            return Err(self.error(unsupported("a subsumptive rule")));
        } else {
            vec![Vec::new()]
        };
        if !self.eat(".") {
            return Err(self.expected("`.` at the end of the rule"));
        }
        Ok(Clause { heads, alternatives, doc, span: self.since(first), is_instantiated: false })
    }

    fn atom(&mut self) -> Result<Atom> {
        let relation = self.qualified_name("a relation's name")?;
        Ok(Atom { relation, arguments: self.bracketed(Self::term)? })
    }

    /// Parses one level deeper. The operators of a chain such as `a + b + c` count as levels too.
    pub fn nested<T>(&mut self, parse: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        let outer = self.depth;
        self.descend()?;
        let parsed = grow_stack(|| parse(self));
        self.depth = outer;
        parsed
    }

    fn descend(&mut self) -> Result<()> {
        self.depth += 1;
        if self.depth > MAX_DEPTH {
            return Err(self.error(format!("the rule nests deeper than the limit of {MAX_DEPTH}")));
        }
        Ok(())
    }

    /// With `positive` false, each of these three gives the negation of what it reads.
    fn disjunction(&mut self, positive: bool) -> Result<Alternatives> {
        let parts = self.separated(";", |parser| parser.conjunction(positive))?;
        self.combine(parts, !positive)
    }

    fn conjunction(&mut self, positive: bool) -> Result<Alternatives> {
        let parts =
            self.separated(",", |parser| parser.nested(|parser| parser.literal(positive)))?;
        self.combine(parts, positive)
    }

    fn literal(&mut self, positive: bool) -> Result<Alternatives> {
        if self.eat("!") {
            return self.nested(|parser| parser.literal(!positive));
        }
        let length = self.name_length();
        let literal = match (self.peek().clone(), self.ahead(length.max(1))) {
            (Kind::Name(name), _) if name == "true" || name == "false" => {
                self.at += 1;
                return Ok(vec![Vec::new(); usize::from((name == "true") == positive)]);
            }
            (Kind::Sign("("), _) if !self.brackets_are_a_term(self.at) => {
                self.at += 1;
                let body = self.disjunction(positive)?;
                self.expect(")")?;
                return Ok(body);
            }
            (Kind::Name(name), Kind::Sign("("))
                if (length > 1 || !["contains", "match"].contains(&name.as_str()))
                    && *self.brackets(self.at + length).1 != Kind::Sign(":")
                    && !self.brackets_are_a_term(self.at + length) =>
            {
                if positive {
                    Literal::Atom(self.atom()?)
                } else {
                    Literal::Not(self.atom()?)
                }
            }
            _ => {
                let left = self.term()?;
                let found = Comparison::ALL.into_iter().find(|test| self.eat(test.sign()));
                let test = found.ok_or_else(|| self.expected("a comparison"))?;
                Literal::Compare(if positive { test } else { test.negated() }, left, self.term()?)
            }
        };
        Ok(vec![vec![literal]])
    }

    /// The tokens directly inside the bracket at `open`, and the token after its partner.
    fn brackets(&self, open: usize) -> (Vec<&Kind>, &Kind) {
        let mut level = 0;
        let mut inside = Vec::new();
        for pair in self.tokens[open..].windows(2) {
            match &pair[0].kind {
                Kind::Sign("(" | "{") => level += 1,
                Kind::Sign(")" | "}") => level -= 1,
                Kind::Sign(".")
                    if pair[0].span.end < pair[1].span.start
                        || !matches!(pair[1].kind, Kind::Name(_)) =>
                {
                    break;
                }
                kind if level == 1 => inside.push(kind),
                _ => {}
            }
            if level == 0 {
                return (inside, &pair[1].kind);
            }
        }
        (inside, &Kind::End)
    }

    fn brackets_are_a_term(&self, open: usize) -> bool {
        let after = self.brackets(open).1;
        let is_sign = |sign| *after == Kind::Sign(sign);
        operator(after).is_some()
            || is_sign("^")
            || Comparison::ALL.iter().any(|it| is_sign(it.sign()))
    }

    fn brackets_hold_a_list(&self) -> bool {
        self.brackets(self.at).0.contains(&&Kind::Sign(","))
    }

    /// The conjunction of the parts if `all`, otherwise their disjunction.
    fn combine(&self, parts: Vec<Alternatives>, all: bool) -> Result<Alternatives> {
        let mut combined: Alternatives = vec![Vec::new(); usize::from(all)];
        for part in parts {
            let count = if all { combined.len() * part.len() } else { combined.len() + part.len() };
            if count > MAX_ALTERNATIVES {
                return Err(self.too_many(MAX_ALTERNATIVES, "alternatives"));
            } else if all {
                let extended = |left: &Vec<Literal>| -> Alternatives {
                    part.iter().map(|right| [&left[..], right].concat()).collect()
                };
                combined = combined.iter().flat_map(extended).collect();
            } else {
                combined.extend(part);
            }
            if combined.iter().any(|body| body.len() > MAX_LITERALS) {
                return Err(self.too_many(MAX_LITERALS, "premises"));
            }
        }
        Ok(combined)
    }

    fn too_many(&self, limit: usize, what: &str) -> Error {
        self.error(format!("the rule has more {what} than the limit of {limit}"))
    }

    fn term(&mut self) -> Result<Term> {
        let term = self.nested(|parser| parser.chain(0))?;
        self.refuse_operator()?;
        Ok(term)
    }

    /// A term whose operators have at least this level of [`PRECEDENCE`].
    fn chain(&mut self, lowest: usize) -> Result<Term> {
        let mut left = self.signed()?;
        while let Some((operator, level)) =
            operator(self.peek()).filter(|&(_, level)| level >= lowest)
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

    fn signed(&mut self) -> Result<Term> {
        let first = self.span();
        if let Some((operator, constant)) = self.negation() {
            self.at += 1;
            let operand = self.nested(Self::signed)?;
            return Ok(self.arithmetic(
                operator,
                Term { shape: Shape::Number(constant), span: first },
                operand,
            ));
        } else if !self.eat("-") {
            let base = self.primary()?;
            if !self.eat("^") {
                return Ok(base);
            }
            let exponent = self.nested(Self::signed)?;
            return Ok(self.arithmetic(Operator::Power, base, exponent));
        }
        if let Kind::Number(value) = *self.peek()
            && *self.ahead(1) != Kind::Sign("^")
        {
            return Ok(Term { shape: self.number(-value)?, span: self.since(first) });
        }
        let zero = Term { shape: Shape::Number(0), span: first };
        let operand = self.nested(Self::signed)?;
        Ok(self.arithmetic(Operator::Subtract, zero, operand))
    }

    /// `bnot x` is read as `-1 bxor x`, and `lnot x` as `1 lxor x`.
    fn negation(&self) -> Option<(Operator, i32)> {
        let has_operand =
            matches!(self.ahead(1), Kind::Name(_) | Kind::Number(_) | Kind::Sign("(" | "-"));
        match self.peek() {
            Kind::Name(name) if name == "bnot" && has_operand => Some((Operator::BitXor, -1)),
            Kind::Name(name) if name == "lnot" && has_operand => Some((Operator::Xor, 1)),
            _ => None,
        }
    }

    fn number(&mut self, value: i64) -> Result<Shape> {
        let too_large = |_| self.error(format!("`{value}` is not a 32-bit number"));
        let value = i32::try_from(value).map_err(too_large)?;
        self.at += 1;
        Ok(Shape::Number(value))
    }

    fn refuse_operator(&self) -> Result<()> {
        match self.peek() {
            Kind::Name(name) if UNSUPPORTED_WORDS.contains(&name.as_str()) => {
                Err(self.error(unsupported(&format!("`{name}`"))))
            }
            _ => Ok(()),
        }
    }

    fn primary(&mut self) -> Result<Term> {
        if matches!(self.ahead(1), Kind::Name(_) | Kind::Number(_))
            || *self.peek() == Kind::Name("nil".into())
        {
            self.refuse_operator()?;
        }
        let first = self.span();
        let shape = match self.peek().clone() {
            Kind::Number(value) => self.number(value)?,
            Kind::Text(text) => {
                self.at += 1;
                Shape::Symbol(text)
            }
            Kind::Name(name) => {
                self.at += 1;
                match Fold::named(&name) {
                    Some(fold) if self.starts_aggregate() => self.aggregate(fold)?,
                    _ if name == "_" => Shape::Wildcard,
                    _ if *self.peek() == Kind::Sign("(") => {
                        self.at -= 1;
                        return Err(self.error(unsupported(&format!("the functor `{name}`"))));
                    }
                    _ => Shape::Variable(name),
                }
            }
            Kind::Sign("(") => {
                self.at += 1;
                let inner = self.term()?;
                self.expect(")")?;
                inner.shape
            }
            Kind::Sign("[") => return Err(self.error(unsupported("a record"))),
            Kind::Sign("$") => {
                return Err(self.error(unsupported("`$`, a counter or a constructor,")));
            }
            Kind::Sign("@") => return Err(self.error(unsupported("a user-defined functor"))),
            _ => return Err(self.expected("a variable or a constant")),
        };
        Ok(Term { shape, span: self.since(first) })
    }

    fn starts_aggregate(&self) -> bool {
        matches!(self.peek(), Kind::Name(_) | Kind::Number(_) | Kind::Sign(":" | "(" | "-"))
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
                vec![Literal::Atom(self.atom()?)],
            ));
        }
        let Ok([body]) = <[_; 1]>::try_from(self.disjunction(true)?) else {
            return Err(self.error(unsupported("a disjunction inside an aggregate")));
        };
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

/// The operator that a token is, and its level of [`PRECEDENCE`].
fn operator(token: &Kind) -> Option<(Operator, usize)> {
    let text = match token {
        Kind::Sign(sign) => *sign,
        Kind::Name(name) => name,
        _ => return None,
    };
    PRECEDENCE.iter().enumerate().find_map(|(level, operators)| {
        operators.iter().find(|operator| operator.sign() == text).map(|&operator| (operator, level))
    })
}
