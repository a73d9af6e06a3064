//! The text of a fact: its fields, their quotes, and the variables of a pattern.

use crate::base::{Error, ErrorKind, Result, escape_controls, shortened, split_quoted};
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

/// Each character that is not within quotes, with its position and the number of brackets around it.
/// `None` if a bracket is closed that is not open.
pub(super) fn outside_quotes(text: &str) -> Option<Vec<(usize, char, usize)>> {
    let mut found = Vec::new();
    let mut depth = 0usize;
    // The character that ends the quotation which is open.
    let mut closer = None;
    let mut chars = text.char_indices();
    while let Some((at, c)) = chars.next() {
        let next = text[at + c.len_utf8()..].chars().next();
        let starts_word =
            text[..at].chars().next_back().is_none_or(|it| ends_word(it) || ".^=!".contains(it));
        let word_goes_on = next.is_some_and(|it| !ends_word(it) && it != '.');
        let is_iri = c == '<' && next.is_some_and(char::is_alphabetic) && text[at..].contains('>');
        match (closer, c) {
            (Some(_), '\\') => _ = chars.next(),
            // An apostrophe within a word, as in 'Crohn's disease', ends nothing.
            (Some('\''), '\'') if word_goes_on => {}
            (Some(wanted), _) if c == wanted => closer = None,
            (Some(_), _) => {}
            (None, '\'' | '"') if starts_word => closer = Some(c),
            (None, '<') if starts_word && is_iri => closer = Some('>'),
            (None, '(' | '{' | '[') => {
                found.push((at, c, depth));
                depth += 1;
            }
            (None, ')' | '}' | ']') => {
                depth = depth.checked_sub(1)?;
                found.push((at, c, depth));
            }
            (None, _) => found.push((at, c, depth)),
        }
    }
    Some(found)
}

pub(super) fn malformed(text: &str) -> Error {
    Error::new(format!("`{}` is not of the form relation(field, ...)", shortened(text)))
        .of_kind(ErrorKind::Syntax)
}

/// Splits a text at each `separator` outside brackets and quotes. An empty text has no parts.
pub(super) fn split_list(text: &str, separator: char) -> Result<Vec<&str>> {
    let mut parts = Vec::new();
    let mut start = 0;
    for (at, c, depth) in outside_quotes(text).ok_or_else(|| malformed(text))? {
        if c == separator && depth == 0 {
            parts.push(text[start..at].trim());
            start = at + 1;
        }
    }
    if !text.trim().is_empty() {
        parts.push(text[start..].trim());
    }
    Ok(parts)
}

/// The names of the variables in a text, with their `?`, in order and with repeats.
pub(super) fn variables(text: &str) -> Vec<&str> {
    let marks = outside_quotes(text).unwrap_or_default().into_iter().filter(|it| it.1 == '?');
    let starts = marks.map(|it| it.0).filter(|&at| !text[..at].ends_with(char::is_alphanumeric));
    let name = |at: usize| {
        let length = text[at + 1..].find(|c: char| !c.is_alphanumeric() && c != '_');
        &text[at..length.map_or(text.len(), |length| at + 1 + length)]
    };
    starts.map(name).filter(|name| name.len() > 1).collect()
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
        let fields =
            split_list("'a, b', r some {c, d}, \"e\\\", f\", ?x < 3, <a:b,c>", ',').unwrap();
        assert_eq!(fields, ["'a, b'", "r some {c, d}", "\"e\\\", f\"", "?x < 3", "<a:b,c>"]);
        assert!(split_list(" ", ',').unwrap().is_empty());
        assert!(split_list("a)", ',').is_err());
    }

    #[test]
    fn a_symbol_reads_back_as_itself() {
        for symbol in ["plain", "?x", "_", "", "a, b", "line\nbreak", "\"", "'"] {
            let list = format!("{}, z", quoted(symbol));
            let fields = split_list(&list, ',').unwrap();
            assert!(!is_variable(fields[0]));
            assert_eq!(unquoted(fields[0]), symbol);
        }
    }
}
