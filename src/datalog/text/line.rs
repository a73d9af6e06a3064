//! Puts a line of facts together, and refuses one that would read back as other facts.

use std::fmt::Write as _;
use std::io::{self, Write};
use std::ops::Range;

use super::split::field_length;
use crate::base::{Input, shortened};
use crate::datalog::lang::{Channel, Column, Layout, Sort};

/// Where facts are written to.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Destination {
    /// A file, which must read back as the same facts.
    File,
    /// A table for people, with symbols as Soufflé prints them.
    Listing,
}

pub(super) struct Line<'a> {
    channel: &'a Channel,
    columns: &'a [Column],
    destination: Destination,
    text: String,
    /// Where each field so far lies in the text.
    fields: Vec<Range<usize>>,
    /// Whether this line is the start of its file.
    is_first: bool,
}

impl<'a> Line<'a> {
    pub fn new(channel: &'a Channel, columns: &'a [Column], destination: Destination) -> Self {
        let is_first = destination == Destination::File && !channel.has_header;
        Self { channel, columns, destination, text: String::new(), fields: Vec::new(), is_first }
    }

    #[inline]
    pub fn push_number(&mut self, number: i32) {
        self.push_with(|text| _ = write!(text, "{number}"));
    }

    #[inline]
    pub fn push(&mut self, field: &str) {
        if self.channel.layout == Layout::Quoted
            && !self.columns[self.fields.len()].sort.is_numeric()
        {
            self.push_with(|text| text.extend(["\"", &field.replace('"', "\"\""), "\""]));
        } else {
            self.push_with(|text| text.push_str(field));
        }
    }

    #[inline]
    fn push_with(&mut self, write: impl FnOnce(&mut String)) {
        if !self.fields.is_empty() {
            self.text.push_str(&self.channel.delimiter);
        }
        let start = self.text.len();
        write(&mut self.text);
        self.fields.push(start..self.text.len());
    }

    /// Writes the line, and starts the next.
    pub fn finish(&mut self, out: &mut dyn Write) -> io::Result<()> {
        if let Some((index, cause)) = self.fault() {
            let field = shortened(&self.text[self.fields[index].clone()]);
            return Err(io::Error::other(format!("the field {field:?} {cause}")));
        }
        self.text.push('\n');
        out.write_all(self.text.as_bytes())?;
        self.text.clear();
        self.fields.clear();
        self.is_first = false;
        Ok(())
    }

    /// A field that would not read back, and why.
    #[inline]
    fn fault(&self) -> Option<(usize, &'static str)> {
        if self.is_first && !Input::is_read_as_it_is(&self.text) {
            return Some((
                0,
                "would make its file look packed or in another encoding; `IO=jsonfile` can hold it",
            ));
        }
        let is_quoted = self.channel.layout == Layout::Quoted;
        let delimiter = self.channel.delimiter.as_str();
        // Most lines have no control character but the tabs between their fields.
        let controls = self.text.bytes().fold(0, |count, byte| count + usize::from(byte <= b'\r'));
        if delimiter == "\t" && controls + 1 == self.fields.len() {
            return None;
        }
        for (index, (range, column)) in self.fields.iter().zip(self.columns).enumerate() {
            let field = &self.text[range.clone()];
            let ends_there = match column.sort {
                _ if is_quoted && field.starts_with('"') => true,
                // Its brackets show where it ends, unless it is a branch without fields.
                Sort::Composite(_) => {
                    let goes_on = |c: char| c.is_alphanumeric() || "_?.(".contains(c);
                    field.ends_with([']', ')', '}'])
                        || field == "nil"
                        || !delimiter.starts_with(goes_on)
                }
                _ => field_length(&self.text[range.start..], delimiter) == range.len(),
            };
            if self.destination == Destination::File && field.contains(['\r', '\0']) {
                return Some((
                    index,
                    "has a carriage return or a NUL, which no line can hold; `IO=jsonfile` can",
                ));
            } else if !ends_there || (!is_quoted && field.contains('\n')) {
                return Some((
                    index,
                    "would break its line or its field; `rfc4180=true` puts a symbol in quotes",
                ));
            }
        }
        None
    }
}
