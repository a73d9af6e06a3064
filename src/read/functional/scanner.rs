//! The tokens of functional syntax, within one block of text.

use std::borrow::Cow;
use std::ops::Range;

use crate::base::Cause;

#[derive(Debug, Clone, Copy)]
pub(super) enum Token<'t> {
    /// A keyword, which may be empty, and its opening bracket.
    Open(&'t str),
    Close,
    Iri(&'t str),
    /// A prefixed name, an anonymous individual or a number.
    Word(&'t str),
    /// A string, with its escapes.
    Text(&'t str),
}

/// Why reading cannot go on.
pub(super) enum Halt {
    /// The block has ended.
    Ended,
    Wrong(Cause, Range<usize>),
}

pub(super) type Step<T> = Result<T, Halt>;

#[derive(Clone)]
pub(super) struct Scanner<'t> {
    text: &'t str,
    pub at: usize,
    token_start: usize,
    /// A position in the text, and its line.
    counted: (usize, usize),
    is_last: bool,
}

/// The bytes that end a word.
static ENDS_WORD: [bool; 256] = {
    let mut table = [false; 256];
    let ends = b" \t\n\x0c()<\"";
    let mut i = 0;
    while i < ends.len() {
        table[ends[i] as usize] = true;
        i += 1;
    }
    table
};

impl<'t> Scanner<'t> {
    pub fn new(text: &'t str, first_line: usize, is_last: bool) -> Self {
        Self { text, at: 0, token_start: 0, counted: (0, first_line), is_last }
    }

    /// The line of a position, which lies no earlier than the last one asked about.
    pub fn line(&mut self, position: usize) -> usize {
        let (from, line) = self.counted;
        let lines = memchr::memchr_iter(b'\n', &self.text.as_bytes()[from..position]).count();
        self.counted = (position, line + lines);
        line + lines
    }

    /// The bytes of the last token.
    pub fn last(&self) -> Range<usize> {
        self.token_start..self.at
    }

    pub fn slice(&self, span: Range<usize>) -> &'t str {
        &self.text[span]
    }

    pub fn since(&self, start: usize) -> &'t str {
        &self.text[start..self.at]
    }

    pub fn wrong(&self, cause: impl Into<Cause>) -> Halt {
        Halt::Wrong(cause.into(), self.last())
    }

    fn rest(&self) -> &'t [u8] {
        &self.text.as_bytes()[self.at..]
    }

    /// Passes over white space and comments, and returns the next byte.
    #[inline]
    fn peek(&mut self) -> Step<u8> {
        loop {
            match *self.rest().first().ok_or(Halt::Ended)? {
                b' ' | b'\n' | b'\t' | b'\x0c' => self.at += 1,
                b'#' => self.at += memchr::memchr(b'\n', self.rest()).ok_or(Halt::Ended)?,
                byte => return Ok(byte),
            }
        }
    }

    /// Whether more than white space and comments is left.
    pub fn has_more(&mut self) -> bool {
        self.peek().is_ok()
    }

    #[inline]
    pub fn token(&mut self) -> Step<Token<'t>> {
        let byte = self.peek()?;
        self.token_start = self.at;
        match byte {
            b')' => {
                self.at += 1;
                Ok(Token::Close)
            }
            b'<' => self.iri().map(Token::Iri),
            b'"' => self.string().map(Token::Text),
            _ => {
                let word = self.word()?;
                // Only a keyword, which has no colon, may stand apart from its bracket.
                let end = self.at;
                let is_keyword = |word: &str| word.bytes().all(|it| it.is_ascii_alphabetic());
                if is_keyword(word) && self.peek()? == b'(' {
                    self.at += 1;
                    return Ok(Token::Open(word));
                }
                self.at = end;
                Ok(Token::Word(word))
            }
        }
    }

    #[inline]
    fn word(&mut self) -> Step<&'t str> {
        let start = self.at;
        loop {
            match self.rest().iter().position(|&byte| ENDS_WORD[usize::from(byte)]) {
                Some(length) => self.at += length,
                None if self.is_last => self.at = self.text.len(),
                None => return Err(Halt::Ended),
            }
            if !(self.since(start).ends_with('\\') && matches!(self.rest(), [b'(' | b')', ..])) {
                return Ok(self.since(start));
            }
            self.at += 1;
        }
    }

    #[inline]
    fn iri(&mut self) -> Step<&'t str> {
        let start = self.at;
        self.at += memchr::memchr2(b'>', b'\n', self.rest()).ok_or(Halt::Ended)? + 1;
        let unclosed = || Halt::Wrong("this IRI lacks its closing `>`".into(), start..start + 1);
        self.since(start + 1).strip_suffix('>').ok_or_else(unclosed)
    }

    #[inline]
    fn string(&mut self) -> Step<&'t str> {
        let bytes = self.text.as_bytes();
        let start = self.at + 1;
        let mut end = start;
        loop {
            end += bytes
                .get(end..)
                .and_then(|rest| memchr::memchr2(b'"', b'\\', rest))
                .ok_or(Halt::Ended)?;
            if bytes[end] == b'"' {
                self.at = end + 1;
                return Ok(&self.text[start..end]);
            }
            end += 2;
        }
    }

    /// The datatype or the language after a string.
    pub fn literal_suffix(&mut self) -> Step<(Option<Token<'t>>, &'t str)> {
        match (self.peek()?, self.rest()) {
            (b'@', _) => Ok((None, &self.word()?[1..])),
            (b'^', [_]) => Err(Halt::Ended),
            (b'^', [_, b'^', ..]) => {
                self.at += 2;
                Ok((Some(self.token()?), ""))
            }
            _ => Ok((None, "")),
        }
    }

    pub fn close(&mut self) -> Step<()> {
        if let Token::Close = self.token()? { Ok(()) } else { Err(self.wrong("expected `)`")) }
    }

    /// What follows `Prefix(`.
    pub fn prefix_declaration(&mut self) -> Step<(&'t str, &'t str)> {
        let start = self.at;
        let iri = loop {
            match self.token()? {
                Token::Iri(iri) => break iri,
                Token::Word(_) => {}
                _ => return Err(self.wrong("expected `name:=<IRI>`")),
            }
        };
        let prefix = self.text[start..self.token_start]
            .trim()
            .strip_suffix('=')
            .and_then(|it| it.trim_end().strip_suffix(':'));
        let prefix = prefix.ok_or_else(|| self.wrong("expected `name:=` before the IRI"))?;
        self.close()?;
        Ok((prefix, iri))
    }

    /// Passes over everything up to the bracket that closes the last keyword.
    pub fn skip_brackets(&mut self) -> Step<()> {
        let mut depth = 1usize;
        while depth > 0 {
            match self.peek()? {
                b'(' => (depth, self.at) = (depth + 1, self.at + 1),
                b')' => (depth, self.at) = (depth - 1, self.at + 1),
                b'<' => _ = self.iri()?,
                b'"' => _ = self.string()?,
                _ => _ = self.word()?,
            }
        }
        Ok(())
    }
}

pub(super) fn unescape(text: &str) -> Cow<'_, str> {
    if !text.contains('\\') {
        return text.into();
    }
    let mut plain = String::new();
    let mut chars = text.chars().peekable();
    while let Some(c) = chars.next() {
        plain.push(chars.next_if(|next| c == '\\' && matches!(next, '"' | '\\')).unwrap_or(c));
    }
    plain.into()
}
