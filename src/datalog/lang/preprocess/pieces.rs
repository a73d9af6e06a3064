//! Splits a text into the pieces that the preprocessor moves around.

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    /// A word that may be a macro's name.
    Word,
    /// Spaces, a comment, or a line end after a backslash.
    Blank,
    LineEnd,
    /// A string, a number, a sign, or a word that is not to be expanded again.
    Other,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub(super) struct Piece {
    pub kind: Kind,
    pub text: String,
    /// Where it starts in its file.
    pub start: usize,
}

impl Piece {
    pub fn is_blank(&self) -> bool {
        matches!(self.kind, Kind::Blank | Kind::LineEnd)
    }

    pub fn line_ends(&self) -> usize {
        self.text.matches('\n').count()
    }
}

const PAIRS: [&str; 10] = ["...", "##", "&&", "||", "==", "!=", "<=", ">=", "<<", ">>"];

pub(super) fn split(text: &str) -> Vec<Piece> {
    let mut pieces = Vec::new();
    let mut start = 0;
    while start < text.len() {
        let (kind, length) = first_piece(&text[start..]);
        pieces.push(Piece { kind, text: text[start..start + length].to_owned(), start });
        start += length;
    }
    pieces
}

fn first_piece(text: &str) -> (Kind, usize) {
    let first = text.chars().next().unwrap_or_default();
    let until = |ends: fn(char) -> bool| text.find(ends).unwrap_or(text.len());
    if first == '\n' {
        (Kind::LineEnd, 1)
    } else if first.is_whitespace() {
        (Kind::Blank, until(|c| c == '\n' || !c.is_whitespace()))
    } else if text.starts_with("//") {
        (Kind::Blank, until(|c| c == '\n'))
    } else if let Some(length) = text.strip_prefix("/*").and_then(|rest| rest.find("*/")) {
        (Kind::Blank, length + 4)
    } else if text.starts_with("/*") {
        // The lexer reports a comment that is never closed.
        (Kind::Other, text.len())
    } else if let Some(rest) = text.strip_prefix('\\')
        && let Some(rest) = rest.trim_start_matches([' ', '\t']).strip_prefix('\n')
    {
        (Kind::Blank, text.len() - rest.len())
    } else if first == '"' {
        (Kind::Other, string_length(text))
    } else if first.is_alphanumeric() || first == '_' {
        let kind = if first.is_ascii_digit() { Kind::Other } else { Kind::Word };
        (kind, until(|c| !c.is_alphanumeric() && c != '_'))
    } else {
        let pair = PAIRS.iter().find(|pair| text.starts_with(**pair));
        (Kind::Other, pair.map_or(first.len_utf8(), |pair| pair.len()))
    }
}

/// A string that is not closed ends with its line.
fn string_length(text: &str) -> usize {
    let mut is_escaped = false;
    for (at, c) in text.char_indices().skip(1) {
        match c {
            '\n' => return at,
            '"' if !is_escaped => return at + 1,
            _ => is_escaped = c == '\\' && !is_escaped,
        }
    }
    text.len()
}

/// The pieces without the blanks at both ends.
pub(super) fn trimmed(pieces: &[Piece]) -> &[Piece] {
    let start = pieces.iter().position(|piece| !piece.is_blank()).unwrap_or(pieces.len());
    let end = pieces.iter().rposition(|piece| !piece.is_blank()).map_or(start, |last| last + 1);
    &pieces[start..end]
}

pub(super) fn joined(pieces: &[Piece]) -> String {
    pieces.iter().map(|piece| piece.text.as_str()).collect()
}
