//! The text of a fact: its fields, their quotes, and the variables of a pattern.

use crate::base::{Error, ErrorKind, Result, escape_controls, split_quoted};
use crate::syntax::notation::ends_word;

pub(super) fn is_variable(field: &str) -> bool {
    field == "_" || field.starts_with('?')
}

/// Advice for a constant that a rule would take for a variable.
pub(super) fn variable_hint(field: &str) -> Option<String> {
    let is_identifier = field.starts_with(char::is_alphabetic)
        && field.chars().all(|c| c.is_alphanumeric() || c == '_');
    is_identifier.then(|| format!("`{field}` is a constant here; a variable is written `?{field}`"))
}

/// Splits `name(a, b)` at the commas outside brackets and quotes. A name alone has no fields.
pub(super) fn split(text: &str) -> Result<(&str, Vec<String>)> {
    let text = text.trim().trim_end_matches('.');
    let Some((name, rest)) = text.split_once('(') else { return Ok((text, Vec::new())) };
    let malformed = || {
        Error::new(format!("`{text}` is not of the form relation(field, ...)"))
            .of_kind(ErrorKind::Syntax)
    };
    let mut fields = Vec::new();
    let mut field = String::new();
    let mut depth = 0usize;
    // The character that ends the quotation which is open.
    let mut closer = None;
    let mut chars = rest.strip_suffix(')').ok_or_else(malformed)?.chars().peekable();
    while let Some(c) = chars.next() {
        let starts_word =
            field.chars().next_back().is_none_or(|it| ends_word(it) || it == '.' || it == '^');
        let word_goes_on = chars.peek().is_some_and(|&it| !ends_word(it) && it != '.');
        match (closer, c) {
            (Some(_), '\\') => {
                field.push(c);
                field.extend(chars.next());
                continue;
            }
            // An apostrophe within a word, as in 'Crohn's disease', ends nothing.
            (Some('\''), '\'') if word_goes_on => {}
            (Some(wanted), _) if c == wanted => closer = None,
            (None, '\'' | '"' | '<') if starts_word && chars.peek() != Some(&'=') => {
                closer = Some(if c == '<' { '>' } else { c });
            }
            (None, '(' | '{' | '[') => depth += 1,
            (None, ')' | '}' | ']') => depth = depth.checked_sub(1).ok_or_else(malformed)?,
            (None, ',') if depth == 0 => {
                fields.push(std::mem::take(&mut field).trim().to_owned());
                continue;
            }
            _ => {}
        }
        field.push(c);
    }
    if !fields.is_empty() || !field.trim().is_empty() {
        fields.push(field.trim().to_owned());
    }
    Ok((name.trim(), fields))
}

pub(super) fn unquoted(field: &str) -> String {
    match split_quoted(field) {
        Some((symbol, "")) => symbol,
        _ => field.to_owned(),
    }
}

/// A text that is only a symbol, in quotes if it would not read back without them.
pub(super) fn quoted(text: &str) -> String {
    let is_plain = !text.is_empty()
        && !is_variable(text)
        && text.chars().all(|c| c.is_alphanumeric() || "_-:/#*".contains(c));
    if is_plain {
        text.to_owned()
    } else {
        escape_controls(&serde_json::Value::from(text).to_string())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_comma_within_quotes_or_brackets_splits_nothing() {
        let (name, fields) = split("link('a, b', r some {c, d}, \"e\\\", f\").").unwrap();
        assert_eq!(name, "link");
        assert_eq!(fields, ["'a, b'", "r some {c, d}", "\"e\\\", f\""]);
        assert!(split("flag()").unwrap().1.is_empty());
        assert!(split("link(a))").is_err());
    }

    #[test]
    fn a_symbol_reads_back_as_itself() {
        for symbol in ["plain", "?x", "_", "", "a, b", "line\nbreak", "\"", "'"] {
            let fact = format!("r({}, z)", quoted(symbol));
            let (_, fields) = split(&fact).unwrap();
            assert!(!is_variable(&fields[0]));
            assert_eq!(unquoted(&fields[0]), symbol);
        }
    }
}
