//! Where the fields of a line end, as Soufflé reads them. The writer checks its lines by this too.

use std::borrow::Cow;

/// The length of the field without quotes that a text starts with. Within square brackets, a
/// delimiter with a comma is part of the field.
#[inline]
pub(super) fn field_length(text: &str, delimiter: &str) -> usize {
    let first = match delimiter.as_bytes() {
        &[byte] => memchr::memchr(byte, text.as_bytes()),
        _ => text.find(delimiter),
    };
    let first = first.unwrap_or(text.len());
    if delimiter == "\t" || !delimiter.contains(',') || !text[..first].contains('[') {
        return first;
    }
    let mut depth = 0usize;
    for (at, c) in text.char_indices() {
        match c {
            _ if depth == 0 && text[at..].starts_with(delimiter) => return at,
            '[' => depth += 1,
            ']' => depth = depth.saturating_sub(1),
            _ => {}
        }
    }
    // A bracket that is never closed protects nothing.
    if depth == 0 { text.len() } else { first }
}

/// The fields of a line without quotes.
pub(super) fn plain_fields<'t>(mut rest: &'t str, delimiter: &str) -> Vec<&'t str> {
    let mut fields = Vec::new();
    loop {
        let (field, after) = rest.split_at(field_length(rest, delimiter));
        fields.push(field);
        let Some(next) = after.strip_prefix(delimiter) else { return fields };
        rest = next;
    }
}

/// Takes a row in the layout of RFC 4180 off the start of a text. The error is a cause.
pub(super) fn quoted_row<'t>(
    rest: &mut &'t str,
    delimiter: &str,
) -> Result<Vec<Cow<'t, str>>, &'static str> {
    let mut fields = Vec::new();
    loop {
        fields.push(if rest.starts_with('"') {
            quoted_field(rest)?
        } else {
            bare_field(rest, delimiter).into()
        });
        if let Some(next) = rest.strip_prefix(delimiter) {
            *rest = next;
        } else if let Some(next) = rest.strip_prefix('\n').or(rest.is_empty().then_some("")) {
            *rest = next;
            return Ok(fields);
        } else {
            return Err("a quote is never closed, or there is text after the closing one");
        }
    }
}

fn bare_field<'t>(rest: &mut &'t str, delimiter: &str) -> &'t str {
    let line = &rest[..memchr::memchr(b'\n', rest.as_bytes()).unwrap_or(rest.len())];
    let (field, after) = rest.split_at(line.find(delimiter).unwrap_or(line.len()));
    *rest = after;
    field
}

fn quoted_field<'t>(rest: &mut &'t str) -> Result<Cow<'t, str>, &'static str> {
    let inner = &rest[1..];
    let mut end = 0;
    loop {
        end += inner[end..].find('"').ok_or("a quote is never closed")?;
        if !inner[end + 1..].starts_with('"') {
            break;
        }
        end += 2;
    }
    *rest = &inner[end + 1..];
    let field = &inner[..end];
    Ok(if field.contains('"') { field.replace("\"\"", "\"").into() } else { field.into() })
}
