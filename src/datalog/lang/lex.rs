//! Splits a rule file into tokens, and attaches each `///` comment to the token after it.

use super::sources::{Sources, Span};
use crate::base::Result;

#[derive(Debug, Clone, PartialEq)]
pub(super) enum Kind {
    Name(String),
    /// `.decl` and its kin, without the dot.
    Directive(String),
    Number(u64),
    /// A number in hexadecimal or binary.
    Bits(u64),
    /// A number with the suffix `u`.
    Unsigned(u64),
    Float(f64),
    Text(String),
    Sign(&'static str),
    End,
}

#[derive(Debug, Clone)]
pub(super) struct Token {
    pub kind: Kind,
    pub span: Span,
    pub doc: String,
}

const SIGNS: [&str; 28] = [
    ":-", "<:", "!=", "<=", ">=", "(", ")", "{", "}", "[", "]", ",", ";", ":", ".", "!", "=", "<",
    ">", "+", "-", "*", "/", "%", "^", "|", "$", "@",
];

pub(super) const DIRECTIVES: [&str; 18] = [
    "decl",
    "type",
    "input",
    "output",
    "printsize",
    "include",
    "once",
    "symbol_type",
    "number_type",
    "comp",
    "init",
    "functor",
    "plan",
    "pragma",
    "limitsize",
    "override",
    "lattice",
    "debug_delta",
];

pub(super) fn tokens(sources: &Sources, file: usize) -> Result<Vec<Token>> {
    let text = sources.text(file);
    let mut tokens = Vec::new();
    let mut doc = String::new();
    let mut start = 0;
    loop {
        let rest = text[start..].trim_start();
        let skipped = &text[start..text.len() - rest.len()];
        if skipped.matches('\n').count() > 1 {
            doc.clear();
        }
        start += skipped.len();
        let span = |length: usize| Span { file, start, end: start + length };
        if rest.starts_with("//") {
            let line = rest.lines().next().unwrap_or_default();
            if let Some(words) = line.strip_prefix("///").filter(|words| !words.starts_with('/')) {
                doc = format!("{doc} {}", words.trim()).trim_start().to_owned();
            }
            start += line.len();
        } else if let Some(comment) = rest.strip_prefix("/*") {
            let unclosed = || sources.error(span(2), "this comment is never closed");
            start += comment.find("*/").ok_or_else(unclosed)? + 4;
        } else if rest.starts_with("@[") || rest.starts_with("@![") {
            let unclosed = || sources.error(span(2), "this annotation is never closed");
            start += annotation_length(rest).ok_or_else(unclosed)?;
        } else if rest.is_empty() {
            let end = text.trim_end().len();
            tokens.push(Token { kind: Kind::End, span: Span { file, start: end, end }, doc });
            return Ok(tokens);
        } else {
            let (kind, length) =
                token(rest).map_err(|(cause, length)| sources.error(span(length), cause))?;
            tokens.push(Token { kind, span: span(length), doc: std::mem::take(&mut doc) });
            start += length;
        }
    }
}

/// An annotation such as `@[doc = "text"]` is for other tools, and so counts as a comment.
fn annotation_length(rest: &str) -> Option<usize> {
    let mut length = 0;
    let mut depth = 0;
    loop {
        let next = rest[length..].chars().next()?;
        length += if next == '"' { text(&rest[length..]).ok()?.1 } else { next.len_utf8() };
        match next {
            '[' => depth += 1,
            ']' if depth == 1 => return Some(length),
            ']' => depth -= 1,
            _ => {}
        }
    }
}

/// The cause of a lexical error, and how many bytes to underline.
type Fault = (String, usize);

fn word(text: &str) -> &str {
    let end = text.find(|c: char| !(c.is_alphanumeric() || c == '_' || c == '?'));
    &text[..end.unwrap_or(text.len())]
}

fn token(rest: &str) -> Result<(Kind, usize), Fault> {
    let first = rest.chars().next().unwrap_or_default();
    if first == '.' {
        let name = word(&rest[1..]);
        let is_atom = rest[1 + name.len()..].starts_with('(');
        if DIRECTIVES.contains(&name) && !is_atom {
            return Ok((Kind::Directive(name.to_owned()), name.len() + 1));
        }
    }
    if first == '"' {
        text(rest)
    } else if first.is_ascii_digit() {
        number(rest)
    } else if let name @ [_, ..] = word(rest).as_bytes() {
        Ok((Kind::Name(rest[..name.len()].to_owned()), name.len()))
    } else if let Some(sign) = SIGNS.iter().find(|sign| rest.starts_with(**sign)) {
        Ok((Kind::Sign(sign), sign.len()))
    } else {
        Err((format!("unexpected character `{}`", first.escape_debug()), first.len_utf8()))
    }
}

/// The message for a construct that Soufflé has and this engine lacks.
pub(super) fn unsupported(construct: &str) -> String {
    format!("{construct} is outside the supported subset of Soufflé's language")
}

fn number(rest: &str) -> Result<(Kind, usize), Fault> {
    let whole = word(rest);
    if let Some((bits, length)) = address(rest) {
        return Ok((Kind::Bits(bits.into()), length));
    }
    if let [b'.', b'0'..=b'9', ..] = rest.as_bytes()[whole.len()..] {
        let text = &rest[..whole.len() + 1 + word(&rest[whole.len() + 1..]).len()];
        let float = text.parse().ok().filter(|float: &f64| float.is_finite());
        let float = float.ok_or_else(|| (format!("`{text}` is not a float"), text.len()))?;
        return Ok((Kind::Float(float), text.len()));
    }
    let digits = whole.strip_suffix('u').unwrap_or(whole);
    let (digits, radix) = match digits.split_at_checked(2) {
        Some(("0x", hex)) => (hex, 16),
        Some(("0b", binary)) => (binary, 2),
        _ => (digits, 10),
    };
    let bad = |_| (format!("`{whole}` is not a 32-bit number, nor one of 64 bits"), whole.len());
    let value = u64::from_str_radix(digits, radix).map_err(bad)?;
    let kind = match radix {
        _ if whole.ends_with('u') => Kind::Unsigned(value),
        10 => Kind::Number(value),
        _ => Kind::Bits(value),
    };
    Ok((kind, whole.len()))
}

/// The bits and the length of an IPv4 address such as `10.0.0.1`.
fn address(rest: &str) -> Option<(u32, usize)> {
    let end = rest.find(|c: char| !c.is_ascii_digit() && c != '.').unwrap_or(rest.len());
    let text = rest[..end].trim_end_matches('.');
    Some((text.parse::<std::net::Ipv4Addr>().ok()?.to_bits(), text.len()))
}

fn text(rest: &str) -> Result<(Kind, usize), Fault> {
    let mut value = String::new();
    let mut chars = rest.char_indices().skip(1);
    while let Some((at, c)) = chars.next() {
        match c {
            '"' => return Ok((Kind::Text(value), at + 1)),
            '\n' => break,
            '\\' => match chars.next() {
                Some((_, 'a')) => value.push('\u{7}'),
                Some((_, 'b')) => value.push('\u{8}'),
                Some((_, 'f')) => value.push('\u{c}'),
                Some((_, 'v')) => value.push('\u{b}'),
                Some((_, 'n')) => value.push('\n'),
                Some((_, 't')) => value.push('\t'),
                Some((_, 'r')) => value.push('\r'),
                Some((_, c @ ('"' | '\\' | '\''))) => value.push(c),
                Some((_, c)) => value.extend(['\\', c]),
                None => break,
            },
            c => value.push(c),
        }
    }
    Err(("this string is not closed on its line".to_owned(), 1))
}
