//! Decides the condition of an `#if`. Each error is a cause.

use super::macros::Macros;
use super::pieces::{Piece, split};
use crate::base::{Cause, shortened};

/// The operators, from those that bind least to those that bind most.
const PRECEDENCE: [&[&str]; 10] = [
    &["||"],
    &["&&"],
    &["|"],
    &["^"],
    &["&"],
    &["==", "!="],
    &["<", "<=", ">", ">="],
    &["<<", ">>"],
    &["+", "-"],
    &["*", "/", "%"],
];
const MAX_DEPTH: usize = 200;

pub(super) fn holds(line: &[Piece], macros: &mut Macros) -> Result<bool, Cause> {
    let line = with_defined_decided(line, macros)?;
    let expanded = macros.expand(&line).map_err(|(cause, _)| cause)?;
    let words = expanded.iter().rev().filter(|piece| !piece.is_blank());
    let mut parser = Parser { words: words.map(|piece| piece.text.as_str()).collect(), depth: 0 };
    let value = parser.chain(0)?;
    match parser.words.last() {
        Some(word) => Err(format!("unexpected `{}` in the condition", shortened(word)).into()),
        None => Ok(value.ok_or("the condition divides by zero")? != 0),
    }
}

/// Replaces `defined(NAME)` and `defined NAME` by 1 or 0, before the name can be expanded.
fn with_defined_decided(line: &[Piece], macros: &Macros) -> Result<Vec<Piece>, Cause> {
    let mut output = Vec::new();
    let mut pieces = line.iter().filter(|piece| !piece.is_blank()).peekable();
    while let Some(piece) = pieces.next() {
        if piece.text != "defined" {
            output.push(piece.clone());
            continue;
        }
        let has_brackets = pieces.next_if(|piece| piece.text == "(").is_some();
        let name = pieces.next().ok_or("expected a macro's name after `defined`")?;
        if has_brackets && pieces.next_if(|piece| piece.text == ")").is_none() {
            return Err("expected `)` after the macro's name".into());
        }
        output.extend(split(if macros.has(&name.text) { "1" } else { "0" }));
    }
    Ok(output)
}

/// `None` after a division by zero, which is harmless on the unused side of `&&` or `||`.
type Number = Option<i64>;

struct Parser<'a> {
    /// What is still to be read, last first.
    words: Vec<&'a str>,
    depth: usize,
}

impl Parser<'_> {
    fn chain(&mut self, lowest: usize) -> Result<Number, Cause> {
        let mut left = self.operand()?;
        while let Some(&sign) = self.words.last()
            && let Some(level) = PRECEDENCE.iter().position(|signs| signs.contains(&sign))
            && level >= lowest
        {
            self.words.pop();
            left = apply(sign, left, self.chain(level + 1)?);
        }
        Ok(left)
    }

    fn operand(&mut self) -> Result<Number, Cause> {
        self.depth += 1;
        if self.depth > MAX_DEPTH {
            return Err(Cause::named_limit(format!(
                "the condition nests deeper than the limit of {MAX_DEPTH}"
            )));
        }
        let value = match self.words.pop().ok_or("the condition ends too early")? {
            "!" => self.operand()?.map(|value| i64::from(value == 0)),
            "-" => self.operand()?.map(i64::wrapping_neg),
            "~" => self.operand()?.map(|value| !value),
            "+" => self.operand()?,
            "(" => {
                let value = crate::base::grow_stack(|| self.chain(0))?;
                self.words.pop_if(|word| *word == ")").ok_or("expected `)` in the condition")?;
                value
            }
            // A word that is no macro counts as 0.
            word if word.starts_with(|c: char| c.is_alphabetic() || c == '_') => Some(0),
            word => Some(
                number(word)
                    .ok_or_else(|| format!("unexpected `{}` in the condition", shortened(word)))?,
            ),
        };
        self.depth -= 1;
        Ok(value)
    }
}

fn number(word: &str) -> Option<i64> {
    let digits = word.trim_end_matches(['u', 'U', 'l', 'L']);
    match digits.strip_prefix("0x") {
        Some(hex) => i64::from_str_radix(hex, 16).ok(),
        None => i64::from_str_radix(digits, if digits.starts_with('0') { 8 } else { 10 }).ok(),
    }
}

fn apply(sign: &str, left: Number, right: Number) -> Number {
    let left = left?;
    Some(match sign {
        "||" => (left != 0 || right? != 0).into(),
        "&&" => (left != 0 && right? != 0).into(),
        "|" => left | right?,
        "^" => left ^ right?,
        "&" => left & right?,
        "==" => (left == right?).into(),
        "!=" => (left != right?).into(),
        "<" => (left < right?).into(),
        "<=" => (left <= right?).into(),
        ">" => (left > right?).into(),
        ">=" => (left >= right?).into(),
        "<<" => left.wrapping_shl(right? as u32),
        ">>" => left.wrapping_shr(right? as u32),
        "+" => left.wrapping_add(right?),
        "-" => left.wrapping_sub(right?),
        "*" => left.wrapping_mul(right?),
        "/" => left.checked_div(right?)?,
        _ => left.checked_rem(right?)?,
    })
}
