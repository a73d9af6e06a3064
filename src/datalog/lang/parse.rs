//! The tokens of a file, and the steps that all parts of the parser take through them.

use super::ast::Name;
use super::lex::{Kind, Token};
use super::sources::{Sources, Span};
use crate::base::{Cause, Error, Result};

pub(super) struct Parser<'a> {
    pub sources: &'a Sources,
    pub tokens: Vec<Token>,
    pub at: usize,
    /// How many components, brackets and operators enclose the current token.
    pub depth: usize,
}

impl Parser<'_> {
    pub fn peek(&self) -> &Kind {
        self.ahead(0)
    }

    pub fn ahead(&self, count: usize) -> &Kind {
        self.tokens.get(self.at + count).map_or(&Kind::End, |token| &token.kind)
    }

    pub fn span(&self) -> Span {
        self.tokens[self.at].span
    }

    /// From the start of `first` to the end of the last token taken.
    pub fn since(&self, first: Span) -> Span {
        Span { end: self.tokens[self.at - 1].span.end, ..first }
    }

    pub fn eat(&mut self, sign: &'static str) -> bool {
        let found = *self.peek() == Kind::Sign(sign);
        self.at += usize::from(found);
        found
    }

    pub fn eat_word(&mut self, word: &str) -> bool {
        let found = matches!(self.peek(), Kind::Name(name) if name == word);
        self.at += usize::from(found);
        found
    }

    pub fn expect(&mut self, sign: &'static str) -> Result<()> {
        if self.eat(sign) { Ok(()) } else { Err(self.expected(&format!("`{sign}`"))) }
    }

    pub fn error(&self, message: impl Into<Cause>) -> Error {
        self.sources.error(self.span(), message)
    }

    pub fn expected(&self, wanted: &str) -> Error {
        let Span { file, start, end } = self.span();
        match self.peek() {
            Kind::End => self.error(format!("expected {wanted}, but the file ends")),
            _ => self.error(format!(
                "expected {wanted}, found `{}`",
                crate::base::shortened(&self.sources.text(file)[start..end])
            )),
        }
    }

    pub fn name(&mut self, wanted: &str) -> Result<Name> {
        let Kind::Name(text) = self.peek().clone() else { return Err(self.expected(wanted)) };
        let span = self.span();
        self.at += 1;
        Ok(Name { text, span })
    }

    /// How many tokens the name here has, with its dots, as in `graph.edge`.
    pub fn name_length(&self) -> usize {
        let is_name = |token: &Token| matches!(token.kind, Kind::Name(_));
        let mut length = usize::from(is_name(&self.tokens[self.at]));
        while length > 0
            && let [before, dot, after, ..] = &self.tokens[self.at + length - 1..]
            && dot.kind == Kind::Sign(".")
            && is_name(after)
            && before.span.end + 1 == after.span.start
        {
            length += 2;
        }
        length
    }

    /// A name that may have the names of components' instances before it.
    pub fn qualified_name(&mut self, wanted: &str) -> Result<Name> {
        let length = self.name_length();
        let first = self.name(wanted)?.span;
        self.at += length - 1;
        let span = self.since(first);
        Ok(Name { text: self.sources.text(span.file)[span.start..span.end].to_owned(), span })
    }

    /// One or more items with `sign` between them.
    pub fn separated<T>(
        &mut self,
        sign: &'static str,
        mut item: impl FnMut(&mut Self) -> Result<T>,
    ) -> Result<Vec<T>> {
        let mut items = vec![item(self)?];
        while self.eat(sign) {
            items.push(item(self)?);
        }
        Ok(items)
    }

    /// Any number of items in round brackets, with commas between them.
    pub fn bracketed<T>(&mut self, item: impl FnMut(&mut Self) -> Result<T>) -> Result<Vec<T>> {
        self.between("(", ")", item)
    }

    /// Any number of items in brackets of some kind, with commas between them.
    pub fn between<T>(
        &mut self,
        open: &'static str,
        close: &'static str,
        item: impl FnMut(&mut Self) -> Result<T>,
    ) -> Result<Vec<T>> {
        self.expect(open)?;
        if self.eat(close) {
            return Ok(Vec::new());
        }
        let items = self.separated(",", item)?;
        if self.eat(close) { Ok(items) } else { Err(self.expected(&format!("`,` or `{close}`"))) }
    }
}
