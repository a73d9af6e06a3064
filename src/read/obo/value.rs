//! Takes the value of an OBO line apart. No value is refused: what breaks the grammar is text.

use std::borrow::Cow;

use super::clause::{Pairs, pairs, unescape, unescaped};

/// What is left of a value, and the qualifiers that have been passed.
pub(super) struct Value<'t> {
    rest: &'t str,
    qualifiers: Pairs<'t>,
}

/// A cross-reference, with its description if it has one.
pub(super) type Xref<'t> = (Cow<'t, str>, Option<Cow<'t, str>>);

impl<'t> Value<'t> {
    pub fn new(text: &'t str) -> Self {
        Self { rest: text, qualifiers: Vec::new() }
    }

    fn take(&mut self, length: usize) -> Cow<'t, str> {
        let (taken, rest) = self.rest.split_at(length);
        self.rest = rest.trim_start();
        let trimmed = taken.trim_end();
        // A space after an odd number of backslashes is part of the text.
        let ends_in_escape = trimmed.bytes().rev().take_while(|&it| it == b'\\').count() % 2 == 1;
        unescape(if ends_in_escape { taken } else { trimmed })
    }

    fn until(&mut self, ends: &[u8]) -> Cow<'t, str> {
        self.take(unescaped(self.rest, ends).unwrap_or(self.rest.len()))
    }

    /// An id or a keyword, if one comes next.
    pub fn word(&mut self) -> Option<Cow<'t, str>> {
        Some(self.rest).filter(|rest| !rest.starts_with(['"', '[']))?;
        Some(self.until(b" \t!{")).filter(|word| !word.is_empty())
    }

    /// A text in quotes, if one comes next.
    pub fn quoted(&mut self) -> Option<Cow<'t, str>> {
        let inner = self.rest.strip_prefix('"')?;
        let end = unescaped(inner, b"\"").unwrap_or(inner.len());
        self.rest = inner.get(end + 1..).unwrap_or_default().trim_start();
        Some(unescape(&inner[..end]))
    }

    /// All up to the qualifiers or the comment. A brace that opens no qualifiers is text.
    pub fn text(&mut self) -> Cow<'t, str> {
        self.take(self.text_length(b"!{"))
    }

    fn text_length(&self, ends: &[u8]) -> usize {
        /// Each try reads the rest of the line, so there must not be one for every brace.
        const MAX_TRIES: usize = 20;
        let mut length = 0;
        let mut tries = 0;
        while let Some(offset) = unescaped(&self.rest[length..], ends) {
            length += offset;
            let (before, after) = self.rest.split_at(length);
            let is_end = match after.as_bytes()[0] {
                b'!' => before.is_empty() || before.ends_with([' ', '\t']),
                b'{' if tries < MAX_TRIES => {
                    tries += 1;
                    pairs(&after[1..]).is_some_and(|(pairs, rest)| {
                        !pairs.is_empty() && (rest.is_empty() || rest.starts_with(['!', ',', ']']))
                    })
                }
                b'{' => false,
                b',' => after.starts_with(", "),
                _ => true,
            };
            if is_end {
                return length;
            }
            length += 1;
        }
        self.rest.len()
    }

    /// The cross-reference that is the whole of a value.
    pub fn xref(&mut self) -> Xref<'t> {
        (self.take(self.text_length(b"\"!{")), self.quoted())
    }

    /// A list of cross-references in brackets, if one comes next.
    pub fn xrefs(&mut self) -> Vec<Xref<'t>> {
        let mut xrefs = Vec::new();
        let mut separator = '[';
        while let Some(rest) = self.rest.strip_prefix(separator) {
            self.rest = rest.trim_start();
            let id = self.take(self.text_length(b"\",]{"));
            let description = self.quoted();
            xrefs.extend((!id.is_empty()).then_some((id, description)));
            self.pass_qualifiers();
            separator = ',';
        }
        self.rest = self.rest.strip_prefix(']').unwrap_or(self.rest).trim_start();
        xrefs
    }

    fn pass_qualifiers(&mut self) {
        if let Some((pairs, rest)) = self.rest.strip_prefix('{').and_then(pairs) {
            self.qualifiers.extend(pairs);
            self.rest = rest;
        }
    }

    /// The qualifiers, and whether anything but those and a comment was left.
    pub fn finish(mut self) -> (Pairs<'t>, bool) {
        let has_more = !self.text().is_empty();
        self.pass_qualifiers();
        (self.qualifiers, has_more)
    }
}
