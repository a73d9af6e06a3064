//! The parts of a pattern. A pattern is a rule's body in which a bare word is a constant, and a
//! variable starts with `?`.

use super::fields::{malformed, outside_quotes, split_list};
use crate::base::{Error, Result};

/// Alternatives, each with premises that must hold together.
#[derive(Debug, Clone)]
pub(super) struct Body<'a>(pub Vec<Vec<Premise<'a>>>);

#[derive(Debug, Clone)]
pub(super) enum Premise<'a> {
    /// A name alone has no fields, and matches every fact.
    Atom(&'a str, Option<Vec<&'a str>>),
    Not(Box<Premise<'a>>),
    Group(Body<'a>),
    Test(&'a str, [Operand<'a>; 2]),
}

#[derive(Debug, Clone)]
pub(super) enum Operand<'a> {
    Term(&'a str),
    /// What stands before the colon, such as `max ?x`, and the body after it.
    Aggregate(&'a str, Body<'a>),
}

const OPERATORS: [&str; 8] = ["<=", ">=", "!=", "=", "<", ">", " in ", " subset "];
const FOLDS: [&str; 6] = ["count", "sum", "min", "max", "mean", "collect"];
pub(super) const MAX_DEPTH: usize = 100;

pub(super) fn too_deep() -> Error {
    Error::limit(format!("the pattern nests deeper than the limit of {MAX_DEPTH}"))
}

impl<'a> Body<'a> {
    pub fn parse(text: &'a str) -> Result<Self> {
        let body = Self::nested(text.trim().trim_end_matches('.'), 0)?;
        if body.0.is_empty() { Err(malformed(text)) } else { Ok(body) }
    }

    fn nested(text: &'a str, depth: usize) -> Result<Self> {
        let premises =
            |text| split_list(text, ',')?.into_iter().map(|it| Premise::parse(it, depth)).collect();
        Ok(Self(split_list(text, ';')?.into_iter().map(premises).collect::<Result<_>>()?))
    }

    /// The name and the fields of its only premise, if that is an atom.
    pub fn sole_atom(&self) -> Option<(&'a str, Option<&[&'a str]>)> {
        match &self.0[..] {
            [only] if let [Premise::Atom(name, fields)] = &only[..] => {
                Some((name, fields.as_deref()))
            }
            _ => None,
        }
    }

    /// Every atom, also the negated ones and those in aggregates.
    pub fn atoms(&self) -> Vec<(&'a str, &[&'a str])> {
        self.0.iter().flatten().flat_map(Premise::atoms).collect()
    }

    pub fn relations(&self) -> Vec<String> {
        self.atoms().into_iter().map(|(name, _)| name.to_owned()).collect()
    }
}

impl<'a> Premise<'a> {
    fn parse(text: &'a str, depth: usize) -> Result<Self> {
        if depth > MAX_DEPTH {
            return Err(too_deep());
        }
        let top = outside_quotes(text).unwrap_or_default().into_iter().filter(|it| it.2 == 0);
        let mut positions = top.map(|it| it.0).filter(|&at| at > 0);
        let operator = positions.find_map(|at| {
            Some((at, OPERATORS.into_iter().find(|it| text[at..].starts_with(it))?))
        });
        if let Some((at, operator)) = operator {
            let [left, right] = [&text[..at], &text[at + operator.len()..]]
                .map(|it| Operand::parse(it.trim(), depth));
            return Ok(Self::Test(operator.trim(), [left?, right?]));
        } else if let Some(rest) = text.strip_prefix('!') {
            return Ok(Self::Not(Box::new(Self::parse(rest.trim(), depth + 1)?)));
        }
        let (name, fields) = match text.split_once('(') {
            Some((name, rest)) => {
                (name.trim(), Some(rest.strip_suffix(')').ok_or_else(|| malformed(text))?))
            }
            None => (text, None),
        };
        match fields {
            Some(inner) if name.is_empty() => Ok(Self::Group(Body::nested(inner, depth + 1)?)),
            _ if name.is_empty()
                || !name.chars().all(|c| c.is_alphanumeric() || "_.?".contains(c)) =>
            {
                Err(malformed(text))
            }
            _ => Ok(Self::Atom(
                name,
                fields.map(|it| split_list(it, ',').map_err(|_| malformed(text))).transpose()?,
            )),
        }
    }

    fn atoms(&self) -> Vec<(&'a str, &[&'a str])> {
        match self {
            Self::Atom(name, fields) => vec![(name, fields.as_deref().unwrap_or_default())],
            Self::Not(premise) => premise.atoms(),
            Self::Group(body) => body.atoms(),
            Self::Test(_, sides) => {
                let bodies = sides.iter().filter_map(|it| {
                    if let Operand::Aggregate(_, body) = it { Some(body) } else { None }
                });
                bodies.flat_map(Body::atoms).collect()
            }
        }
    }
}

impl<'a> Operand<'a> {
    fn parse(text: &'a str, depth: usize) -> Result<Self> {
        let is_fold =
            |head: &str| head.split_whitespace().next().is_some_and(|it| FOLDS.contains(&it));
        let Some((head, body)) =
            text.split_once(':').filter(|(head, body)| is_fold(head) && body.contains(['(', '{']))
        else {
            return Ok(Self::Term(text));
        };
        let body = body.trim();
        let body = body.strip_prefix('{').and_then(|it| it.strip_suffix('}')).unwrap_or(body);
        Ok(Self::Aggregate(head.trim(), Body::nested(body, depth + 1)?))
    }
}
