//! Tab-separated lines, whose fields stay text in a terminal and in a spreadsheet.

use std::borrow::Cow;
use std::io::{self, Write};

use super::inert::may_start_code;
use crate::base::{escape_controls, is_terminal_code};

/// A field with its control characters escaped, and with a `'` before it if a spreadsheet would
/// take it for a formula.
pub(super) fn tsv_field(text: &str) -> Cow<'_, str> {
    // The loop has no exit, so that it is vectorised.
    let may_have_control = text.bytes().fold(false, |found, byte| found | may_start_code(byte));
    let field: Cow<'_, str> = if may_have_control && text.contains(is_terminal_code) {
        escape_controls(text).into()
    } else {
        text.into()
    };
    if is_formula(&field) { format!("'{field}").into() } else { field }
}

/// Doubles each backslash that would otherwise read as the start of an escape.
pub(super) fn with_plain_backslashes(text: &str) -> Cow<'_, str> {
    let mut parts = text.split('\\').peekable();
    let mut doubled = Cow::from(parts.next().unwrap_or_default());
    while let Some(part) = parts.next() {
        let is_ambiguous = part.starts_with(['n', 'r', 't'])
            || part.starts_with("u{")
            || part.starts_with(is_terminal_code)
            || (part.is_empty() && parts.peek().is_some());
        doubled.to_mut().extend([if is_ambiguous { "\\\\" } else { "\\" }, part]);
    }
    doubled
}

/// Whether a text is written as it is.
pub(super) fn is_plain_field(text: &str) -> bool {
    matches!(tsv_field(text), Cow::Borrowed(_))
}

pub(super) fn is_formula(field: &str) -> bool {
    let is_numeral = |byte: u8| byte.is_ascii_digit() || b"+-.eE".contains(&byte);
    let is_number = || field.bytes().all(is_numeral) && field.parse::<f64>().is_ok();
    // A spreadsheet takes the quotes off a field before it looks at it.
    field.trim_start_matches([' ', '"']).starts_with(['=', '+', '-', '@']) && !is_number()
}

/// Lines that are written in the order of their bytes.
#[derive(Default)]
pub(super) struct Table {
    text: String,
}

impl Table {
    pub fn row<Field: AsRef<str>>(&mut self, fields: impl IntoIterator<Item = Field>) {
        for (index, field) in fields.into_iter().enumerate() {
            if index > 0 {
                self.text.push('\t');
            }
            self.text.push_str(&tsv_field(field.as_ref()));
        }
        self.text.push('\n');
    }

    pub fn write_sorted(&self, out: &mut dyn Write) -> io::Result<()> {
        if self.text.lines().is_sorted() {
            return self.write(out);
        }
        let mut lines: Vec<&str> = self.text.lines().collect();
        lines.sort_unstable();
        lines.iter().try_for_each(|line| writeln!(out, "{line}"))
    }

    pub fn write(&self, out: &mut dyn Write) -> io::Result<()> {
        out.write_all(self.text.as_bytes())
    }
}

#[cfg(test)]
mod tests {
    use super::tsv_field;

    #[test]
    fn a_formula_becomes_text_and_a_number_stays_one() {
        for text in ["=1+1", "+A1", "-inf", "@SUM(A1)", "\"=1\"", "-1+1"] {
            assert_eq!(tsv_field(text), format!("'{text}"));
        }
        for text in ["-1", "+2.5e3", "a=b", "http://x/é"] {
            assert_eq!(tsv_field(text), text);
        }
        assert_eq!(tsv_field("a\tb\u{9b}"), "a\\tb\\u{9b}");
    }
}
