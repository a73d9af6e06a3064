//! Hands a text to another crate's parser line by line, so that we know the line it has reached.

use std::cell::{Cell, RefCell};
use std::io::{self, BufRead, Read};

use quick_xml::events::Event;

use super::pieces::Rest;
use super::xml::{self, Entities};
use crate::base::{Cause, Error, Input, MAX_LINE_BYTES, Result, shortened};

/// The blocks of a text, with the entities expanded if it is XML.
pub(super) struct Blocks<'a> {
    input: &'a mut Input,
    /// Set for XML.
    entities: Option<Entities>,
    block: String,
    lines: usize,
}

impl<'a> Blocks<'a> {
    pub fn of_text(input: &'a mut Input) -> Self {
        Self { input, entities: None, block: String::new(), lines: 0 }
    }

    pub fn of_xml(input: &'a mut Input) -> Self {
        Self { entities: Some(Entities::default()), ..Self::of_text(input) }
    }

    /// Appends the next block to `text`. False if the input had ended.
    pub fn read(&mut self, text: &mut String) -> Result<bool> {
        let Some(entities) = &mut self.entities else { return self.input.read_block(text) };
        self.block.clear();
        let has_more = self.input.read_block(&mut self.block)?;
        entities.expand(&mut self.block, has_more).map_err(|(cause, lines)| {
            Error::of(cause).on_line(&self.input.name, self.lines + lines + 1)
        })?;
        self.lines += memchr::memchr_iter(b'\n', self.block.as_bytes()).count();
        text.push_str(&self.block);
        Ok(has_more || !self.block.is_empty())
    }
}

/// How far a parser has come. The owner of a [`LineReader`] can see it while the parser holds that.
#[derive(Default)]
pub(super) struct Position {
    line: Cell<usize>,
    /// How many bytes the parser has taken since it last gave a result.
    pending: Cell<usize>,
    has_ended: Cell<bool>,
    /// Why the text could not be read, if that is what stopped the parser.
    failure: RefCell<Option<Error>>,
}

impl Position {
    pub fn line(&self) -> usize {
        self.line.get().max(1)
    }

    pub fn pending(&self) -> usize {
        self.pending.get()
    }

    /// Notes that the parser has given a result, and so no longer holds the text before it.
    pub fn settle(&self) {
        self.pending.set(0);
    }

    /// The error to report when the parser has failed with `cause`.
    pub fn error(&self, file: &str, cause: impl Into<Cause>) -> Error {
        let Cause { text, kind } = cause.into();
        let error = match self.failure.take() {
            Some(failure) => return failure,
            None if self.pending() > MAX_LINE_BYTES => Error::of(TOO_LONG),
            None if self.has_ended.get() => Error::new(format!(
                "the file ends too early: it is truncated ({})",
                shortened(&text)
            )),
            None => {
                Error::new(String::from_iter(text.lines().take(1).flat_map(str::chars).take(200)))
                    .of_kind(kind)
            }
        };
        error.on_line(file, self.line())
    }
}

const TOO_LONG: Cause =
    Cause::limit("a text, a tag or a statement is longer than the limit of 256 MiB");

/// A reader whose buffer never goes past the end of a line.
pub(super) struct LineReader<'a, 'i> {
    blocks: Option<&'a mut Blocks<'i>>,
    position: &'a Position,
    block: String,
    at: usize,
    line_end: usize,
    is_at_line_start: bool,
}

impl<'a, 'i> LineReader<'a, 'i> {
    /// Reads a text, and then any further blocks.
    pub fn new(rest: Rest, blocks: Option<&'a mut Blocks<'i>>, position: &'a Position) -> Self {
        position.line.set(rest.line - 1);
        Self { blocks, position, block: rest.text, at: 0, line_end: 0, is_at_line_start: true }
    }

    fn next_block(&mut self) -> Result<bool> {
        self.block.clear();
        self.at = 0;
        self.line_end = 0;
        self.blocks.as_mut().map_or(Ok(false), |blocks| blocks.read(&mut self.block))
    }

    /// Calls `each` with every event of an XML text but the last. An empty element comes as a start
    /// and an end. The error is a cause for [`Position::error`].
    pub fn each_xml_event(
        self,
        mut each: impl FnMut(&Event<'_>) -> Result<(), Cause>,
    ) -> Result<(), Cause> {
        let position = self.position;
        let mut reader = quick_xml::Reader::from_reader(self);
        reader.config_mut().expand_empty_elements = true;
        let mut buffer = Vec::new();
        let mut depth = 0usize;
        loop {
            buffer.clear();
            let event = reader.read_event_into(&mut buffer).map_err(|error| error.to_string())?;
            position.settle();
            match event {
                Event::Eof if depth == 0 => return Ok(()),
                Event::Eof => return Err("the root element is not closed".into()),
                Event::Start(_) if depth == MAX_ELEMENT_DEPTH => return Err(TOO_DEEP),
                Event::Start(_) => depth += 1,
                Event::End(_) => depth = depth.saturating_sub(1),
                _ => xml::check(&event)?,
            }
            each(&event)?;
        }
    }
}

/// In RDF/XML, one level of a concept can take six elements.
const MAX_ELEMENT_DEPTH: usize = 64_000;
const TOO_DEEP: Cause = Cause::limit("the XML nests deeper than the limit of 64,000 elements");

impl BufRead for LineReader<'_, '_> {
    #[inline]
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        while self.at == self.block.len() {
            if self.position.pending() > MAX_LINE_BYTES {
                return Err(io::Error::other(TOO_LONG.text));
            }
            let has_more = self.next_block().map_err(|error| {
                self.position.failure.replace(Some(error));
                io::Error::other("unreadable input")
            })?;
            if !has_more {
                self.position.has_ended.set(true);
                return Ok(&[]);
            }
        }
        let bytes = self.block.as_bytes();
        if self.at == self.line_end {
            self.position.line.update(|line| line + usize::from(self.is_at_line_start));
            let newline = memchr::memchr(b'\n', &bytes[self.at..]);
            self.line_end = newline.map_or(bytes.len(), |length| self.at + length + 1);
            self.is_at_line_start = newline.is_some();
        }
        // The lines of a very long text are handed over a block at a time.
        if self.position.pending() > LONG_TEXT_BYTES && self.line_end < bytes.len() {
            let further = memchr::memchr_iter(b'\n', &bytes[self.line_end - 1..bytes.len() - 1]);
            let further = further.count();
            self.position.line.update(|line| line + further);
            self.line_end = bytes.len();
            self.is_at_line_start = bytes.ends_with(b"\n");
        }
        Ok(&bytes[self.at..self.line_end])
    }

    #[inline]
    fn consume(&mut self, amount: usize) {
        self.at += amount;
        self.position.pending.update(|pending| pending + amount);
    }
}

/// After a text of this length, the lines up to the end of its block are not told apart.
const LONG_TEXT_BYTES: usize = 16 << 20;

impl Read for LineReader<'_, '_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let amount = self.fill_buf()?.read(buffer)?;
        self.consume(amount);
        Ok(amount)
    }
}
