//! Reads a value from text, in Soufflé's notation. Each error is a cause.

use super::composites::{Composites, Parts};
use super::numbers::Numbers;
use crate::base::{grow_stack, shortened, split_quoted};
use crate::datalog::lang::{Column, NIL, Program, Sort, Value, Width};

impl Numbers {
    /// An integer may be in hexadecimal or binary too.
    pub fn parse(&self, sort: Sort, text: &str) -> Result<Value, String> {
        let trimmed = text.trim();
        let value = match (sort, self.width) {
            (Sort::Float, Width::Bits32) => {
                trimmed.parse::<f32>().ok().map(|it| self.of_float(it.into()))
            }
            (Sort::Float, Width::Bits64) => trimmed.parse().ok().map(|it| self.of_float(it)),
            _ => parse_integer(trimmed).and_then(|it| self.of_integer(sort, it)),
        };
        value.ok_or_else(|| format!("`{}` is not a {}", shortened(text), self.width.describe(sort)))
    }
}

/// The number that a text starts with, as `to_number` and its kin read it: `12px` gives 12.
pub(super) fn parse_leading_number(
    numbers: &Numbers,
    sort: Sort,
    text: &str,
) -> Result<Value, String> {
    let trimmed = text.trim_start();
    let unsigned = trimmed.strip_prefix(['+', '-']).unwrap_or(trimmed);
    let digits = |text: &str, radix| text.find(|c: char| !c.is_digit(radix)).unwrap_or(text.len());
    let length = match (sort, unsigned.split_at_checked(2)) {
        (Sort::Float, _) => {
            let is_numeral = |c: char| c.is_ascii_alphanumeric() || "+-.".contains(c);
            let most = unsigned.find(|c| !is_numeral(c)).unwrap_or(unsigned.len());
            let is_float = |&length: &usize| unsigned[..length].parse::<f32>().is_ok();
            [most].into_iter().chain((1..most.min(100)).rev()).find(is_float).unwrap_or(0)
        }
        (_, Some(("0x", rest))) if digits(rest, 16) > 0 => 2 + digits(rest, 16),
        (_, Some(("0b", rest))) if digits(rest, 2) > 0 => 2 + digits(rest, 2),
        _ => digits(unsigned, 10),
    };
    let numeral = &trimmed[..trimmed.len() - unsigned.len() + length];
    numbers.parse(sort, if length == 0 { text } else { numeral })
}

fn parse_integer(text: &str) -> Option<i128> {
    if let Ok(decimal) = text.parse::<i64>() {
        return Some(decimal.into());
    }
    let (sign, digits) = text.strip_prefix('-').map_or((1, text), |digits| (-1, digits));
    let magnitude = match digits.split_at_checked(2)? {
        ("0x", hex) => u64::from_str_radix(hex, 16),
        ("0b", binary) => u64::from_str_radix(binary, 2),
        _ => return text.parse().ok(),
    };
    Some(sign * i128::from(magnitude.ok()?))
}

/// Reads records, branches and sets from the start of a text.
pub(crate) struct ValueParser<'a, 't> {
    pub program: &'a Program,
    pub composites: &'a Composites,
    /// Gives the value of a symbol in a field.
    pub symbol: &'a mut dyn FnMut(&str, &Column) -> Result<Value, String>,
    /// What has not been read yet.
    pub rest: &'t str,
    pub brackets: Brackets,
}

/// Where a symbol without quotes ends.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Brackets {
    /// At the first comma, or at the first bracket of the kind that closes its value, as in Soufflé.
    Ignored,
    /// The same, but not within brackets of its own, as in `f(a, b)`.
    Nested,
}

impl<'t> ValueParser<'_, 't> {
    /// A value of the composite type with this index.
    pub fn composite(&mut self, composite: usize) -> Result<Value, String> {
        let program = self.program;
        if let Some(member) = &program.composites[composite].member {
            return self.set(member);
        }
        let (constructor, open, close) = match program.record(composite) {
            Some(_) if self.eat("nil") => return Ok(NIL),
            Some(constructor) => (constructor, "[", "]"),
            None => (self.branch(composite)?, "(", ")"),
        };
        let fields = &program.constructors[constructor].fields;
        let mut parts = Parts::from_elem(constructor as Value, 1);
        // A branch without fields needs no brackets.
        if fields.is_empty() && open == "(" && !self.rest.starts_with(open) {
            return Ok(self.composites.make(&parts));
        }
        self.expect(open)?;
        for (position, field) in fields.iter().enumerate() {
            if position > 0 {
                self.expect(",")?;
            }
            parts.push(grow_stack(|| self.field(field, close))?);
        }
        self.expect(close)?;
        Ok(self.composites.make(&parts))
    }

    fn set(&mut self, member: &Column) -> Result<Value, String> {
        self.expect("{")?;
        let mut members = Vec::new();
        while !self.eat("}") {
            if !members.is_empty() {
                self.expect(",")?;
            }
            members.push(grow_stack(|| self.field(member, "}"))?);
        }
        Ok(self.composites.make_set(members))
    }

    fn branch(&mut self, composite: usize) -> Result<usize, String> {
        self.expect("$")?;
        let end = self.rest.find(|c: char| !c.is_alphanumeric() && !"_?.".contains(c));
        let name = self.take(end.unwrap_or(self.rest.len()));
        let declared = &self.program.composites[composite];
        let mut constructors = declared.constructors.clone();
        let found = constructors
            .find(|&index| self.program.constructors[index].name.as_deref() == Some(name));
        found.ok_or_else(|| format!("`{}` has no branch `{}`", declared.name, shortened(name)))
    }

    fn field(&mut self, field: &Column, close: &str) -> Result<Value, String> {
        self.rest = self.rest.trim_start_matches(' ');
        match field.sort {
            Sort::Composite(composite) => self.composite(composite),
            Sort::Symbol if self.rest.starts_with('"') => {
                let (text, rest) =
                    split_quoted(self.rest).ok_or("a symbol's quotes are malformed")?;
                self.rest = rest;
                (self.symbol)(&text, field)
            }
            Sort::Symbol => {
                let text = self.bare_field(close);
                (self.symbol)(text, field)
            }
            sort => self.composites.numbers.parse(sort, self.bare_field(close)),
        }
    }

    /// The text of a field without quotes, in a value that `close` ends.
    fn bare_field(&mut self, close: &str) -> &'t str {
        let mut depth = 0usize;
        let end = self.rest.find(|c| {
            match c {
                _ if depth == 0 && (c == ',' || close.starts_with(c)) => return true,
                '{' | '}' if close != "}" => {}
                '(' | '[' | '{' if self.brackets == Brackets::Nested => depth += 1,
                ')' | ']' | '}' => depth = depth.saturating_sub(1),
                _ => {}
            }
            false
        });
        self.take(end.unwrap_or(self.rest.len()))
    }

    fn take(&mut self, length: usize) -> &'t str {
        let (taken, rest) = self.rest.split_at(length);
        self.rest = rest;
        taken
    }

    fn eat(&mut self, word: &str) -> bool {
        let rest = self.rest.trim_start_matches(' ').strip_prefix(word);
        self.rest = rest.unwrap_or(self.rest);
        rest.is_some()
    }

    fn expect(&mut self, word: &str) -> Result<(), String> {
        if self.eat(word) {
            Ok(())
        } else if self.rest.is_empty() {
            Err(format!("expected `{word}`, but the text ends"))
        } else {
            Err(format!("expected `{word}` before `{}`", shortened(self.rest)))
        }
    }
}
