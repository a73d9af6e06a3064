//! Keeps a terminal from obeying the control characters in users' text.

use std::borrow::Cow;

/// Whether a terminal acts on a character: a control character, or one that changes the direction
/// of the text after it or breaks its line.
pub(crate) fn is_terminal_code(c: char) -> bool {
    c.is_control() || matches!(c, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}

/// The text on one line, with each control character written as an escape such as `\u{1b}`.
pub(crate) fn escape_controls(text: &str) -> String {
    escape(text, is_terminal_code).into_owned()
}

/// Like [`escape_controls`], but line ends and tabs stay.
pub(crate) fn escape_terminal_codes(text: &str) -> Cow<'_, str> {
    escape(text, |c| is_terminal_code(c) && c != '\n' && c != '\t')
}

fn escape(text: &str, is_escaped: impl Fn(char) -> bool) -> Cow<'_, str> {
    if !text.contains(&is_escaped) {
        return text.into();
    }
    let mut escaped = String::with_capacity(text.len() + 8);
    for c in text.chars() {
        if is_escaped(c) {
            escaped.extend(c.escape_default());
        } else {
            escaped.push(c);
        }
    }
    escaped.into()
}

/// Reads what follows the `\u` of an escape: a code in braces. Returns its character and the rest.
pub(crate) fn code_escape(text: &str) -> Option<(char, &str)> {
    let (digits, rest) = text.strip_prefix('{')?.split_once('}')?;
    Some((char::from_u32(u32::from_str_radix(digits, 16).ok()?)?, rest))
}

/// The way back from [`escape_controls`], for a text in which no backslash is escaped.
pub(crate) fn unescape_codes(text: &str) -> Cow<'_, str> {
    let Some((start, mut rest)) = text.split_once('\\') else { return text.into() };
    let mut plain = start.to_owned();
    loop {
        let (character, after) = match rest.split_at_checked(1) {
            Some(("n", after)) => ('\n', after),
            Some(("r", after)) => ('\r', after),
            Some(("t", after)) => ('\t', after),
            Some(("u", after)) if let Some(escaped) = code_escape(after) => escaped,
            _ => ('\\', rest),
        };
        plain.push(character);
        let Some((between, next)) = after.split_once('\\') else { return (plain + after).into() };
        plain.push_str(between);
        rest = next;
    }
}

/// A symbol in double quotes, with a backslash before each quote and backslash in it.
pub(crate) fn in_quotes(text: &str) -> String {
    format!("\"{}\"", text.replace('\\', "\\\\").replace('"', "\\\""))
}

/// Reads a symbol in double quotes off the start of a text, and returns the rest too. It has the
/// escapes of JSON and of [`escape_controls`]. Any other character after a backslash is itself.
pub(crate) fn split_quoted(text: &str) -> Option<(String, &str)> {
    let mut rest = text.strip_prefix('"')?;
    let mut symbol = String::new();
    loop {
        let (plain, marked) = rest.split_at(rest.find(['"', '\\'])?);
        symbol.push_str(plain);
        let mut characters = marked[1..].chars();
        if marked.starts_with('"') {
            return Some((symbol, characters.as_str()));
        }
        let escaped = characters.next()?;
        rest = characters.as_str();
        // JSON writes a character beyond the first plane as two escapes.
        let in_json = |length: usize| {
            let text: String =
                serde_json::from_str(&format!("\"{}\"", marked.get(..length)?)).ok()?;
            Some((text.chars().next()?, &marked[length..]))
        };
        let (character, after) = match escaped {
            'u' => code_escape(rest).or_else(|| in_json(6)).or_else(|| in_json(12))?,
            _ => in_json(2).unwrap_or((escaped, rest)),
        };
        symbol.push(character);
        rest = after;
    }
}
