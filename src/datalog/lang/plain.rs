//! The text of clauses, for showing and for comparing them.

use super::lex::tokens;
use super::program::Program;
use super::sources::Span;

impl Program {
    /// The text of each clause without comments, with one space between its tokens.
    pub fn plain_clauses(&self) -> Vec<String> {
        let files = 0..self.sources.count();
        let files: Vec<_> =
            files.map(|file| tokens(&self.sources, file).unwrap_or_default()).collect();
        let plain = |span: Span| {
            let tokens = &files[span.file];
            let within = tokens[tokens.partition_point(|it| it.span.start < span.start)..].iter();
            let within = within.take_while(|it| it.span.start < span.end);
            let text = self.sources.text(span.file);
            Vec::from_iter(within.map(|it| &text[it.span.start..it.span.end])).join(" ")
        };
        self.clauses.iter().map(|clause| plain(clause.span)).collect()
    }
}
