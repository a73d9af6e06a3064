//! What XML can hold, and how.

use crate::syntax::{is_name_char, starts_name};

/// Whether XML 1.0 has no way to write a character.
pub(crate) fn is_barred(c: char) -> bool {
    (c < ' ' && !matches!(c, '\t' | '\n' | '\r')) || matches!(c, '\u{fffe}' | '\u{ffff}')
}

/// An IRI as a namespace and the longest XML name that it ends in.
pub(super) fn split(iri: &str) -> Option<(&str, &str)> {
    let run = iri.trim_end_matches(|c| is_name_char(c) && c != ':').len();
    Some(iri.split_at(run + iri[run..].find(starts_name)?))
}

pub(super) fn push_escaped(text: &str, out: &mut String) {
    let is_special = |c: char| matches!(c, '&' | '<' | '>' | '"') || (c.is_control() && c != '\n');
    let mut start = 0;
    for (position, special) in text.match_indices(is_special) {
        out.push_str(&text[start..position]);
        match special {
            "&" => out.push_str("&amp;"),
            "<" => out.push_str("&lt;"),
            ">" => out.push_str("&gt;"),
            "\"" => out.push_str("&quot;"),
            _ => out.extend(special.chars().map(|c| format!("&#{};", u32::from(c)))),
        }
        start = position + special.len();
    }
    out.push_str(&text[start..]);
}

pub(super) fn push_attribute(name: &str, value: &str, out: &mut String) {
    out.extend([" ", name, "=\""]);
    push_escaped(value, out);
    out.push('"');
}

/// Starts a new line. The indentation stops growing, or a deep expression would take quadratic space.
pub(super) fn push_line(depth: usize, out: &mut String) {
    const MAX_DEPTH: usize = 20;
    out.push('\n');
    out.extend(std::iter::repeat_n("    ", depth.min(MAX_DEPTH)));
}
