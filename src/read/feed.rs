//! Hands a text to another crate's parser line by line, so that we know the line it has reached.

use std::cell::{Cell, RefCell};
use std::io::{self, BufRead, Read};

use super::pieces::Rest;
use super::xml::{Entities, root_element};
use crate::base::{Error, Input, Result};

const TAIL_BYTES: usize = 64 << 10;

/// The blocks of a text, with the entities expanded if it is XML.
pub(super) struct Blocks<'a> {
    input: &'a mut Input,
    /// Set for XML.
    entities: Option<Entities>,
    block: String,
    lines: usize,
    /// For XML: the root element's closing tag, and the last kilobytes of the text.
    closing_tag: Option<String>,
    tail: Vec<u8>,
}

/// What the owner of a [`Feed`] can see while a parser holds it.
#[derive(Default)]
pub(super) struct Watch {
    line: Cell<usize>,
    has_ended: Cell<bool>,
    failure: RefCell<Option<Error>>,
}

pub(super) struct Feed<'a, 'i> {
    blocks: Option<&'a mut Blocks<'i>>,
    watch: &'a Watch,
    block: String,
    at: usize,
    line_end: usize,
    is_at_line_start: bool,
}

impl<'a> Blocks<'a> {
    pub fn new(input: &'a mut Input, is_xml: bool) -> Self {
        let (block, lines, closing_tag, tail) = Default::default();
        Self { input, entities: is_xml.then(Entities::default), block, lines, closing_tag, tail }
    }

    /// Appends the next block to `text`. False if the input had ended.
    pub fn read(&mut self, text: &mut String) -> Result<bool> {
        let Some(entities) = &mut self.entities else { return self.input.read_block(text) };
        self.block.clear();
        let has_more = self.input.read_block(&mut self.block)?;
        entities.expand(&mut self.block, has_more).map_err(|(cause, lines)| {
            Error::new(cause).on_line(&self.input.name, self.lines + lines + 1)
        })?;
        self.lines += memchr::memchr_iter(b'\n', self.block.as_bytes()).count();
        self.note_end();
        text.push_str(&self.block);
        Ok(has_more || !self.block.is_empty())
    }

    fn note_end(&mut self) {
        let Self { block, tail, .. } = self;
        if tail.is_empty() {
            // A root that closes itself has no closing tag to wait for.
            let is_empty = |root: &&str| {
                block.trim_end().ends_with("/>")
                    && block.rsplit('<').next().is_some_and(|tag| tag.starts_with(root))
            };
            self.closing_tag =
                root_element(block).filter(|root| !is_empty(root)).map(|root| format!("</{root}"));
        }
        tail.extend(&block.as_bytes()[block.len().saturating_sub(TAIL_BYTES)..]);
        tail.drain(..tail.len().saturating_sub(TAIL_BYTES));
    }

    /// Whether the XML ended with its root element: the RDF/XML parser takes a file that is cut off
    /// between two elements for a whole one.
    pub fn has_closed_root(&self) -> bool {
        let is_in_tail = |tag: &String| memchr::memmem::find(&self.tail, tag.as_bytes()).is_some();
        self.closing_tag.as_ref().is_none_or(is_in_tail)
    }
}

impl Watch {
    pub fn line(&self) -> usize {
        self.line.get().max(1)
    }

    /// The error to report when the parser has failed with `cause`.
    pub fn error(&self, file: &str, cause: &str) -> Error {
        self.failure.take().unwrap_or_else(|| {
            let cause = crate::base::shortened(cause);
            let message = if self.has_ended.get() {
                format!("the file ends too early: it is truncated ({cause})")
            } else {
                cause
            };
            Error::new(message).on_line(file, self.line())
        })
    }
}

impl<'a, 'i> Feed<'a, 'i> {
    pub fn new(blocks: &'a mut Blocks<'i>, watch: &'a Watch) -> Self {
        Self::starting_with(Rest::default(), Some(blocks), watch)
    }

    /// Feeds a text, and then any further blocks.
    pub fn starting_with(rest: Rest, blocks: Option<&'a mut Blocks<'i>>, watch: &'a Watch) -> Self {
        watch.line.set(rest.line - 1);
        Self { blocks, watch, block: rest.text, at: 0, line_end: 0, is_at_line_start: true }
    }

    fn next_block(&mut self) -> Result<bool> {
        self.block.clear();
        (self.at, self.line_end) = (0, 0);
        self.blocks.as_mut().map_or(Ok(false), |blocks| blocks.read(&mut self.block))
    }
}

impl BufRead for Feed<'_, '_> {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        while self.at == self.block.len() {
            let has_more = self.next_block().map_err(|error| {
                self.watch.failure.replace(Some(error));
                io::Error::other("unreadable input")
            })?;
            if !has_more {
                self.watch.has_ended.set(true);
                return Ok(&[]);
            }
        }
        let bytes = self.block.as_bytes();
        if self.at == self.line_end {
            self.watch.line.set(self.watch.line.get() + usize::from(self.is_at_line_start));
            let newline = memchr::memchr(b'\n', &bytes[self.at..]);
            self.line_end = newline.map_or(bytes.len(), |length| self.at + length + 1);
            self.is_at_line_start = newline.is_some();
        }
        Ok(&bytes[self.at..self.line_end])
    }

    fn consume(&mut self, amount: usize) {
        self.at += amount;
    }
}

impl Read for Feed<'_, '_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let amount = self.fill_buf()?.read(buffer)?;
        self.consume(amount);
        Ok(amount)
    }
}
