//! Parses facts and rules, and brings their bodies into disjunctive normal form.

use super::arithmetic::{Comparison, SetFunctor, TextFunctor};
use super::ast::{Atom, Clause, Literal, Shape, Term};
use super::lex::Kind;
use super::parse::Parser;
use crate::base::{Cause, Error, Result, grow_stack};

const MAX_DEPTH: usize = 200;
const MAX_ALTERNATIVES: usize = 4096;
const MAX_LITERALS: usize = 256;

type Alternatives = Vec<Vec<Literal>>;

impl Parser<'_> {
    pub fn clause(&mut self) -> Result<Clause> {
        let first = self.span();
        let doc = self.tokens[self.at].doc.clone();
        let heads = self.separated(",", Self::atom)?;
        let mut dominator = None;
        if heads.len() == 1 && self.eat("<=") {
            dominator = Some(self.atom()?);
        }
        let alternatives = if self.eat(":-") { self.disjunction(true)? } else { vec![Vec::new()] };
        if !self.eat(".") {
            return Err(self.expected("`.` at the end of the rule"));
        }
        Ok(Clause {
            heads,
            dominator,

            alternatives,
            doc,
            span: self.since(first),
            is_instantiated: false,
        })
    }

    pub fn atom(&mut self) -> Result<Atom> {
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

    pub fn descend(&mut self) -> Result<()> {
        self.depth += 1;
        if self.depth > MAX_DEPTH {
            return Err(self.error(Cause::named_limit(format!(
                "the rule nests deeper than the limit of {MAX_DEPTH}"
            ))));
        }
        Ok(())
    }

    /// With `positive` false, each of these three gives the negation of what it reads.
    pub fn disjunction(&mut self, positive: bool) -> Result<Alternatives> {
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
                if length == 1
                    && let Some(functor) =
                        TextFunctor::named(&name).filter(|it| it.is_constraint()) =>
            {
                let first = self.span();
                self.at += 1;
                let shape = Shape::Text(functor, self.bracketed(Self::term)?);
                constraint(Term { shape, span: self.since(first) }, positive)
            }
            (Kind::Name(_), Kind::Sign("("))
                if *self.brackets(self.at + length).1 != Kind::Sign(":")
                    && !self.brackets_are_a_term(self.at + length) =>
            {
                if positive {
                    Literal::Atom(self.atom()?)
                } else {
                    Literal::Not(self.atom()?)
                }
            }
            _ => self.comparison(positive)?,
        };
        Ok(vec![vec![literal]])
    }

    fn comparison(&mut self, positive: bool) -> Result<Literal> {
        let left = self.term()?;
        let first = left.span;
        if let Some(functor) = SetFunctor::INFIX.into_iter().find(|it| self.eat_word(it.name())) {
            let right = self.term()?;
            let span = self.since(first);
            return Ok(if functor == SetFunctor::Has && positive {
                // As an equation, it can give its left side each of the members.
                let members = Term { shape: Shape::OnSets(SetFunctor::Members, vec![right]), span };
                Literal::Compare(Comparison::Equal, left, members)
            } else {
                constraint(
                    Term { shape: Shape::OnSets(functor, vec![left, right]), span },
                    positive,
                )
            });
        }
        let found = Comparison::ALL.into_iter().find(|test| self.eat(test.sign()));
        let test = found.ok_or_else(|| self.expected("a comparison"))?;
        Ok(Literal::Compare(if positive { test } else { test.negated() }, left, self.term()?))
    }

    /// The tokens directly inside the bracket at `open`, and the token after its partner.
    fn brackets(&self, open: usize) -> (Vec<&Kind>, &Kind) {
        let mut level = 0;
        let mut inside = Vec::new();
        for pair in self.tokens[open..].windows(2) {
            match &pair[0].kind {
                Kind::Sign("(" | "{" | "[") => level += 1,
                Kind::Sign(")" | "}" | "]") => level -= 1,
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
        Self::operator(after).is_some()
            || is_sign("^")
            || matches!(after, Kind::Name(word) if SetFunctor::INFIX.iter().any(|it| it.name() == word))
            || Comparison::ALL.iter().any(|it| is_sign(it.sign()))
    }

    pub fn brackets_hold_a_list(&self) -> bool {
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
        self.error(Cause::named_limit(format!(
            "the rule has more {what} than the limit of {limit}"
        )))
    }
}

/// A constraint is a functor that gives 1 if it holds, and 0 if not.
fn constraint(functor: Term, is_wanted: bool) -> Literal {
    let truth = Term { shape: Shape::Integer(is_wanted.into()), span: functor.span };
    Literal::Compare(Comparison::Equal, functor, truth)
}
