//! Keeps a terminal from obeying the control characters in users' text.

use std::borrow::Cow;

/// The text on one line, with each control character written as an escape such as `\u{1b}`.
pub(crate) fn escape_controls(text: &str) -> String {
    escape(text, char::is_control).into_owned()
}

/// Like [`escape_controls`], but line ends and tabs stay.
pub(crate) fn escape_terminal_codes(text: &str) -> Cow<'_, str> {
    escape(text, |c| c.is_control() && c != '\n' && c != '\t')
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
