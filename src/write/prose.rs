//! The marks in which plain text and Markdown differ.

use crate::export::Format;

#[derive(Clone, Copy)]
pub(super) struct Prose {
    pub is_markdown: bool,
    /// What a heading and an item of a list start with.
    pub heading: &'static str,
    pub bullet: &'static str,
    /// What goes between a paragraph and a list, besides the end of the line.
    pub blank_line: &'static str,
}

impl Prose {
    pub fn new(format: Format) -> Self {
        match format {
            Format::Markdown => {
                Self { is_markdown: true, heading: "### ", bullet: "- ", blank_line: "\n" }
            }
            _ => Self { is_markdown: false, heading: "", bullet: "  ", blank_line: "" },
        }
    }

    /// Users' text, in a form that stays text.
    pub fn code(self, text: &str) -> String {
        if self.is_markdown { markdown_code(text) } else { text.to_owned() }
    }
}

/// Users' text as Markdown code, which shows it as it is.
fn markdown_code(text: &str) -> String {
    let longest = text.split(|c| c != '`').map(str::len).max().unwrap_or(0);
    let fence = "`".repeat(longest + 1);
    let space = if longest > 0 { " " } else { "" };
    format!("{fence}{space}{}{space}{fence}", crate::base::escape_controls(text))
}
