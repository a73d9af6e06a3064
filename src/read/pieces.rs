//! Parses a text in pieces on all threads, and hands the results on in order.
//!
//! A text is cut at lines that look like the start of a statement. That is a guess, so a parser
//! must turn down a piece that does not end between two statements. The text from there on goes
//! back to the caller's own, sequential parser, which also finds and words any error.

use rayon::prelude::*;

use crate::base::Result;

const PIECE_BYTES: usize = 256 << 10;
const PIECES_PER_THREAD: usize = 4;
/// More would only wait for the merging, and hold more text meanwhile.
const MAX_THREADS: usize = 16;

/// What is left of a text.
pub(super) struct Rest {
    /// The part that has been read.
    pub text: String,
    /// The line that it starts on.
    pub line: usize,
}

impl Default for Rest {
    fn default() -> Self {
        Self { text: String::new(), line: 1 }
    }
}

impl Rest {
    /// Takes pieces off the front for as long as `parse` accepts them.
    ///
    /// `read` appends the next block, and says if there was one. `starts_piece` is shown the text
    /// from the start of a line. `merge` gets each result and the number of lines before its piece.
    pub fn take_pieces<T: Send>(
        &mut self,
        mut read: impl FnMut(&mut String) -> Result<bool> + Send,
        starts_piece: impl Fn(&str) -> bool,
        parse: impl Fn(&str) -> Option<T> + Sync,
        mut merge: impl FnMut(T, usize) + Send,
    ) -> Result<()> {
        let threads = rayon::current_num_threads().min(MAX_THREADS);
        if threads == 1 {
            return Ok(());
        }
        let mut fill = |text: &mut String| {
            while text.len() < threads * PIECES_PER_THREAD * PIECE_BYTES && read(text)? {}
            Ok(())
        };
        let mut merge_all = |parsed: Vec<(T, usize)>| {
            for (result, lines) in parsed {
                merge(result, self.line - 1);
                self.line += lines;
            }
        };
        fill(&mut self.text)?;
        let mut waiting = Vec::new();
        let mut next = String::new();
        loop {
            let pieces = cut(&self.text, &starts_piece);
            let length = |pieces: &[&str]| pieces.iter().map(|it| it.len()).sum::<usize>();
            let end = length(&pieces);
            next.clear();
            next.push_str(&self.text[end..]);
            let counted = |piece: &&str| {
                Some((parse(piece)?, memchr::memchr_iter(b'\n', piece.as_bytes()).count()))
            };
            let ((), (filled, parsed)): (_, (Result<()>, Vec<_>)) = rayon::join(
                || merge_all(std::mem::take(&mut waiting)),
                || {
                    rayon::join(
                        || fill(&mut next),
                        || pieces.par_iter().with_max_len(1).map(counted).collect(),
                    )
                },
            );
            filled?;
            waiting = parsed.into_iter().map_while(|it| it).collect();
            if pieces.is_empty() || waiting.len() < pieces.len() {
                next.insert_str(0, &self.text[length(&pieces[..waiting.len()])..end]);
                merge_all(waiting);
                self.text = next;
                return Ok(());
            }
            std::mem::swap(&mut self.text, &mut next);
        }
    }
}

/// The pieces at the front of a text, each of which is followed by the start of another.
fn cut(mut text: &str, starts_piece: impl Fn(&str) -> bool) -> Vec<&str> {
    let mut pieces = Vec::new();
    while let Some(beyond) = text.as_bytes().get(PIECE_BYTES..)
        && let Some(end) = memchr::memchr_iter(b'\n', beyond)
            .map(|at| PIECE_BYTES + at + 1)
            .find(|&start| starts_piece(&text[start..]))
    {
        pieces.push(&text[..end]);
        text = &text[end..];
    }
    pieces
}
