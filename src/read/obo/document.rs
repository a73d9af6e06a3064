//! Sorts the lines of an OBO file into its header and its stanzas.

use super::clause::{Clause, Tag, Word};
use super::header::OboHeader;
use crate::base::{Error, Interner, Result, shortened};

#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Stanza {
    Term,
    Typedef,
    Instance,
}

pub(super) struct Frame {
    pub stanza: Stanza,
    pub line: usize,
    pub id: Option<Word>,
    pub first_clause: usize,
}

/// Lines as they were written, in one buffer.
#[derive(Default)]
pub(super) struct Written {
    text: String,
    ends: Vec<usize>,
    /// The numbers in the file of the first lines, which are those of the header.
    pub header_lines: Vec<usize>,
}

impl Written {
    fn push(&mut self, tag: &str, value: &str) -> u32 {
        self.text.extend([tag, ":", value]);
        self.ends.push(self.text.len());
        self.ends.len() as u32 - 1
    }

    /// A line's tag and its value.
    pub fn line(&self, index: u32) -> (&str, &str) {
        let start = (index as usize).checked_sub(1).map_or(0, |before| self.ends[before]);
        self.text[start..self.ends[index as usize]].split_once(':').unwrap_or_default()
    }
}

#[derive(Default)]
pub(super) struct Document {
    pub header: OboHeader,
    /// Whether synonyms are passed over.
    skips_synonyms: bool,
    /// For a whole document: the tag and the value of each line that has one.
    pub written: Option<Written>,
    pub words: Interner,
    pub frames: Vec<Frame>,
    pub clauses: Vec<Clause>,
    /// What may have a logical meaning but cannot be read: its kind, its text and its line.
    pub unread: Vec<(&'static str, Box<str>, usize)>,
    /// The last line so far, if it is neither a clause nor the head of a stanza.
    pub broken_line: Option<usize>,
    /// How many lines have no tag, and no logical meaning.
    pub stray_lines: usize,
    /// Whether the current stanza is of an unknown kind.
    is_foreign: bool,
    /// A line that ends in a backslash, without that, and its number.
    continued: Option<(usize, String)>,
}

/// Whether a text starts with a logical tag that lacks its colon.
fn lacks_colon(text: &str) -> bool {
    text.split_once(' ').and_then(|(tag, _)| Tag::named(tag)).is_some_and(Tag::is_logical)
}

fn ends_in_backslash(line: &str) -> bool {
    line.bytes().rev().take_while(|&byte| byte == b'\\').count() % 2 == 1
}

/// Whether a line is a stanza's head or a logical clause, which a stray backslash must not swallow.
fn starts_anew(line: &str) -> bool {
    let tag = line.split_once(": ").and_then(|(tag, _)| Tag::named(tag));
    tag.is_some() || ["[Term]", "[Typedef]", "[Instance]"].iter().any(|head| line.starts_with(head))
}

impl Document {
    pub fn new(skips_synonyms: bool) -> Self {
        Self { skips_synonyms, ..Self::default() }
    }

    /// Takes in a line of the file. One that ends in a backslash goes on in the next.
    pub fn line(&mut self, file: &str, number: usize, line: &str) -> Result<()> {
        let continues = ends_in_backslash(line);
        if self.continued.is_none() && !continues {
            return self.whole_line(file, number, line);
        } else if starts_anew(line) {
            self.finish(file)?;
        }
        let (_, text) = self.continued.get_or_insert((number, String::new()));
        text.push_str(&line[..line.len() - usize::from(continues)]);
        if continues { Ok(()) } else { self.finish(file) }
    }

    /// Takes in the line that is waiting for its continuation, if one is.
    pub fn finish(&mut self, file: &str) -> Result<()> {
        self.continued.take().map_or(Ok(()), |(number, text)| self.whole_line(file, number, &text))
    }

    fn whole_line(&mut self, file: &str, number: usize, line: &str) -> Result<()> {
        let line = line.trim_ascii();
        self.broken_line = None;
        if let Some(head) = line.strip_prefix('[') {
            self.open(head, number);
            return Ok(());
        }
        let is_read = !self.is_foreign && !line.starts_with('!');
        let Some(colon) = line.bytes().position(|byte| byte == b':').filter(|_| is_read) else {
            self.broken_line = Some(number).filter(|_| is_read && !line.is_empty());
            if lacks_colon(line) {
                self.unread.push(("malformed OBO line", shortened(line).into(), number));
            } else {
                self.stray_lines += usize::from(self.broken_line.is_some());
            }
            return Ok(());
        };
        let tag = line[..colon].trim_ascii_end();
        let value = line[colon + 1..].trim_ascii_start();
        let written = self.written.as_mut().map(|lines| lines.push(tag, value));
        let Some(frame) = self.frames.last_mut() else {
            if let Some(lines) = &mut self.written {
                lines.header_lines.push(number);
            }
            let located = |cause| Error::new(cause).at(file, number, line, 0..line.len());
            return self.header.clause(tag, value, number).map_err(located);
        };
        let count = self.clauses.len();
        match Tag::named(tag) {
            Some(Tag::Label(_)) if written.is_some() => {}
            Some(Tag::Xref) if frame.stanza != Stanza::Typedef => {}
            Some(Tag::Label(kind)) if self.skips_synonyms && !kind.is_label() => {}
            Some(tag) => match Clause::parse(tag, value, number, &mut self.words) {
                Ok(clause) if tag == Tag::Id && frame.id.is_none() => frame.id = Some(clause.first),
                Ok(_) if tag == Tag::Id => {
                    let error =
                        Error::new("a second `id` in one stanza: a `[Term]` line is missing");
                    return Err(error.at(file, number, line, 0..2));
                }
                Ok(clause) => self.clauses.push(clause),
                Err(cause) if tag.is_logical() => {
                    return Err(Error::new(cause).at(file, number, line, 0..line.len()));
                }
                Err(_) => {}
            },
            // `is_a GO:1` splits at the wrong colon.
            None if lacks_colon(tag) => {
                self.unread.push(("malformed OBO line", shortened(line).into(), number));
                return Ok(());
            }
            None => {}
        }
        if written.is_some() && self.clauses.len() == count {
            self.clauses.push(Clause {
                tag: Tag::Other,
                line: number,
                first: 0,
                second: None,
                qualifiers: None,
                written,
            });
        } else if let Some(clause) = self.clauses.get_mut(count) {
            clause.written = written;
        }
        Ok(())
    }

    /// Takes in a line that starts with `[`, without that.
    fn open(&mut self, head: &str, line: usize) {
        let stanza = match head.split_once(']').map(|(name, _)| name.trim()) {
            Some("Term") => Stanza::Term,
            Some("Typedef") => Stanza::Typedef,
            Some("Instance") => Stanza::Instance,
            Some(name) => {
                // Otherwise it is most likely the rest of a definition that was broken over two lines.
                let is_word = name.starts_with(char::is_alphabetic) && !name.contains([':', ',']);
                let after = head.split_once(']').map_or("", |(_, after)| after.trim_start());
                if is_word && (after.is_empty() || after.starts_with('!')) {
                    self.is_foreign = true;
                    self.unread.push(("unknown OBO stanza", format!("[{head}").into(), line));
                }
                return;
            }
            None => return self.broken_line = Some(line),
        };
        self.is_foreign = false;
        self.frames.push(Frame { stanza, line, id: None, first_clause: self.clauses.len() });
    }

    /// Adds the next piece of the file, which `lines` come before. Only the first has a header.
    pub fn append(&mut self, piece: Self, lines: usize) {
        if lines == 0 {
            return *self = piece;
        }
        let words =
            (0..piece.words.len() as Word).map(|it| self.words.intern(piece.words.text(it)));
        let words: Vec<Word> = words.collect();
        let clauses = self.clauses.len();
        let word = |old: Word| words[old as usize];
        self.frames.extend(piece.frames.into_iter().map(|it| Frame {
            line: lines + it.line,
            id: it.id.map(word),
            first_clause: clauses + it.first_clause,
            ..it
        }));
        self.clauses.extend(piece.clauses.into_iter().map(|mut it| {
            it.line += lines;
            it.first = word(it.first);
            it.second = it.second.map(word);
            if let Some(qualifiers) = &mut it.qualifiers {
                qualifiers.gci_relation = qualifiers.gci_relation.map(word);
                qualifiers.gci_filler = qualifiers.gci_filler.map(word);
            }
            it
        }));
        self.unread.extend(piece.unread.into_iter().map(|it| (it.0, it.1, lines + it.2)));
    }
}
