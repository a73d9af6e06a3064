//! Words, signs, names and literals.

use std::borrow::Cow;
use std::ops::Range;

use super::Parser;
use crate::base::{Cause, Error, Result, code_escape, shortened, unescape_codes};
use crate::syntax::notation::bare_literal_type;
use crate::syntax::vocabulary::XSD;
use crate::syntax::{ConceptId, Kind, LONG_NUMBER, Literal, Spelling};

/// A name as it was typed.
#[derive(Debug, Clone)]
pub(super) struct Typed<'a> {
    pub text: Cow<'a, str>,
    pub spelling: Spelling,
    pub span: Range<usize>,
}

pub(super) use crate::syntax::notation::{ends_word, is_keyword};

impl<'a> Parser<'a> {
    /// Passes over white space and comments, and returns the text after them.
    pub(super) fn rest(&mut self) -> &'a str {
        loop {
            let rest = self.text[self.at..].trim_start();
            self.at = self.text.len() - rest.len();
            if !rest.starts_with('#') {
                return rest;
            }
            self.at += rest.find('\n').unwrap_or(rest.len());
        }
    }

    pub(super) fn error_at(&self, span: Range<usize>, message: impl Into<Cause>) -> Error {
        Error::of(message).at(self.file, self.first_line, self.text, span)
    }

    pub(super) fn expected(&mut self, wanted: &str) -> Error {
        let rest = self.rest();
        let word = self.word();
        let found = if word.is_empty() {
            &rest[..rest.chars().next().map_or(0, char::len_utf8)]
        } else {
            word
        };
        if found.is_empty() {
            let end = self.text.trim_end().len();
            return self.error_at(
                end..end,
                format!("expected {wanted}, but the text ends: it may be truncated"),
            );
        }
        self.error_at(
            self.at..self.at + found.len(),
            format!("expected {wanted}, found `{}`", shortened(found)),
        )
    }

    /// The next bare word, which is not consumed.
    pub(super) fn word(&mut self) -> &'a str {
        let rest = self.rest();
        &rest[..rest.find(ends_word).unwrap_or(rest.len())]
    }

    pub(super) fn eat(&mut self, sign: &str) -> bool {
        let is_found = self.rest().starts_with(sign);
        self.at += if is_found { sign.len() } else { 0 };
        is_found
    }

    pub(super) fn expect(&mut self, sign: &str) -> Result<()> {
        if self.eat(sign) { Ok(()) } else { Err(self.expected(&format!("`{sign}`"))) }
    }

    /// Consumes a keyword of the concept syntax, which may also be typed in capitals.
    pub(super) fn eat_word(&mut self, keyword: &str) -> bool {
        let word = self.word();
        let is_found = word.eq_ignore_ascii_case(keyword) && is_keyword(word);
        self.at += if is_found { word.len() } else { 0 };
        is_found
    }

    /// Consumes a keyword that stands where a name could, unless it is the name of an entity.
    pub(super) fn eat_operator(&mut self, keyword: &str) -> bool {
        let word = self.word();
        word.eq_ignore_ascii_case(keyword) && !self.names_entity(word) && self.eat_word(keyword)
    }

    /// The line that the next token stands on.
    pub(super) fn current_line(&mut self) -> usize {
        self.rest();
        let (from, line) = self.counted;
        let lines = memchr::memchr_iter(b'\n', &self.text.as_bytes()[from..self.at]).count();
        self.counted = (self.at, line + lines);
        line + lines
    }

    /// Passes over a string, a name, a word or a sign.
    pub(super) fn skip_token(&mut self) -> Result<()> {
        let rest = self.rest();
        if rest.starts_with('"') {
            self.string()?;
        } else if self.typed_name(false).is_none() {
            self.at += self.word().len().max(rest.chars().next().map_or(0, char::len_utf8));
        }
        Ok(())
    }

    fn string(&mut self) -> Result<String> {
        let Some((text, length)) = quoted(self.rest(), |c, _| c == '"') else {
            let cause = "this string is never closed: the text may be truncated";
            return Err(self.error_at(self.at..self.at + 1, cause));
        };
        self.at += length;
        Ok(text)
    }

    pub(in crate::read) fn finish(&mut self) -> Result<()> {
        if self.rest().is_empty() { Ok(()) } else { Err(self.expected("`and`, `or` or the end")) }
    }

    /// Consumes a name if one comes next. After `∃` and `∀`, a dot ends it.
    pub(super) fn typed_name(&mut self, ends_at_dot: bool) -> Option<Typed<'a>> {
        let rest = self.rest();
        let start = self.at;
        let (text, spelling, length) = match rest.chars().next()? {
            '<' => {
                let end = rest
                    .find(['>', '\n'])
                    .filter(|&end| rest[end..].starts_with('>') && !rest.starts_with("<="))?;
                (unescape_codes(&rest[1..end]), Spelling::Iri, end + 1)
            }
            '\'' | '‘' => {
                let (text, length) =
                    quoted(rest, |c, after| matches!(c, '\'' | '’') && closes_label(after))?;
                (text.into(), Spelling::Quoted, length)
            }
            _ => {
                let word = self.word();
                let word = if ends_at_dot { word.split('.').next()? } else { word };
                let is_reserved = is_keyword(word) && !self.may_be_name(word);
                if word.is_empty() || is_reserved || self.section_keyword().is_some() {
                    return None;
                }
                (word.into(), Spelling::Bare, word.len())
            }
        };
        self.at += length;
        Some(Typed { text, spelling, span: start..self.at })
    }

    pub(super) fn needed_name(&mut self, wanted: &str) -> Result<Typed<'a>> {
        self.typed_name(false).ok_or_else(|| match self.rest().chars().next() {
            Some('\'' | '‘') => {
                self.error_at(self.at..self.at + 1, "this quoted name is never closed")
            }
            _ => self.expected(wanted),
        })
    }

    pub(super) fn number(&mut self) -> Result<u32> {
        let rest = self.rest();
        let digits = &rest[..rest.find(|c: char| !c.is_ascii_digit()).unwrap_or(rest.len())];
        let number =
            digits.parse().map_err(|_| self.expected("a number from 0 to 4,294,967,295"))?;
        self.at += digits.len();
        Ok(number)
    }

    /// Consumes a literal if one comes next: its text, its datatype and its language.
    pub(super) fn literal_parts(&mut self) -> Result<Option<(String, String, &'a str)>> {
        let rest = self.rest();
        if !rest.starts_with('"') {
            let word = self.word();
            let Some(datatype) = bare_literal_type(word) else {
                return Ok(None);
            };
            self.at += word.len();
            let text = if datatype == "float" { &word[..word.len() - 1] } else { word };
            return Ok(Some((text.to_owned(), [XSD, datatype].concat(), "")));
        }
        let text = self.string()?;
        if self.text[self.at..].starts_with('@') {
            let language = self.word();
            self.at += language.len();
            return Ok(Some((text, String::new(), &language[1..])));
        } else if !self.eat("^^") {
            return Ok(Some((text, String::new(), "")));
        }
        let typed = self.needed_name("a datatype")?;
        let datatype = self.resolve(&typed, Kind::Datatype)?;
        Ok(Some((text, self.ontology.terms[datatype].to_owned(), "")))
    }

    /// An individual or a literal.
    pub(super) fn value(&mut self) -> Result<ConceptId> {
        let word = self.word();
        if !self.is_data && bare_literal_type(word).is_some() && self.names_individual(word) {
            return self.individual();
        }
        match self.literal_parts()? {
            Some((text, datatype, language)) => {
                let literal = self.ontology.terms.literal(&text, &datatype, language);
                if self.ontology.is_long_number(literal) {
                    return Err(self.error_at(self.at - 1..self.at, LONG_NUMBER));
                }
                Ok(literal)
            }
            None => self.individual(),
        }
    }

    pub(in crate::read) fn individual(&mut self) -> Result<ConceptId> {
        let typed = self.needed_name("an individual")?;
        self.individual_named(&typed)
    }

    pub(super) fn individual_named(&mut self, typed: &Typed<'_>) -> Result<ConceptId> {
        let name = self.resolve(typed, Kind::Individual)?;
        if typed.spelling == Spelling::Bare
            && self.scope.is_kb()
            && !self.ontology.terms.is(name, Kind::Individual)
        {
            self.warn_if_date(&typed.text);
        }
        Ok(self.ontology.terms.individual(name))
    }

    fn warn_if_date(&mut self, word: &str) {
        let is_of = |datatype: &&str| {
            word.starts_with(|c: char| c.is_ascii_digit())
                && Literal::of_xsd(word, datatype).is_understood
        };
        if let Some(datatype) = ["date", "dateTime", "time"].into_iter().find(is_of) {
            self.ontology.warn(format!(
                "{}:{}: `{word}` is taken for the name of an individual; the value is written \"{word}\"^^xsd:{datatype}",
                self.file, self.first_line
            ));
        }
    }

    /// One or more items with commas between them.
    pub(super) fn commas<T>(
        &mut self,
        mut item: impl FnMut(&mut Self) -> Result<T>,
    ) -> Result<Vec<T>> {
        let mut items = vec![item(self)?];
        while self.eat(",") {
            items.push(item(self)?);
        }
        Ok(items)
    }
}

/// Labels such as `5'-3' exonuclease` are often typed without escapes. A quote ends a label only
/// if what follows could follow a name.
fn closes_label(after: &str) -> bool {
    let rest = after.trim_start_matches(' ');
    let word = &rest[..rest.find(ends_word).unwrap_or(rest.len())];
    let is_attached = rest.len() == after.len();
    if word.is_empty() || word.starts_with(['.', '#']) {
        return true;
    }
    // In `'3' end processing'` the next quote is not one that opens a name.
    let next_quote = rest.split('\n').next().and_then(|line| line.find('\''));
    !is_attached && next_quote.is_none_or(|at| rest[..at].ends_with(|c| ends_word(c) || c == '.'))
}

/// The text after the opening quote up to the closing one, and the length with both quotes.
fn quoted(rest: &str, closes: impl Fn(char, &str) -> bool) -> Option<(String, usize)> {
    let mut text = String::new();
    let mut chars = rest.chars();
    let is_label = chars.next()? != '"';
    loop {
        match chars.next()? {
            '\\' => match chars.next()? {
                'n' => text.push('\n'),
                't' => text.push('\t'),
                'r' => text.push('\r'),
                'u' if let Some((c, after)) = code_escape(chars.as_str()) => {
                    text.push(c);
                    chars = after.chars();
                }
                c @ ('\\' | '\'' | '’' | '"') => text.push(c),
                c => text.extend(['\\', c]),
            },
            '\n' if is_label => return None,
            c if closes(c, chars.as_str()) => {
                return Some((text, rest.len() - chars.as_str().len()));
            }
            c => text.push(c),
        }
    }
}
