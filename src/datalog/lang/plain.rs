//! The text of clauses, for showing and for comparing them.

use super::lex::tokens;
use super::program::Program;
use super::sources::Span;

impl Program {
    /// The indexes of the clauses that another program does not have, whatever their comments.
    pub fn clauses_not_in(&self, other: &Self) -> Vec<usize> {
        let others: rustc_hash::FxHashSet<String> = other.plain_clauses().into_iter().collect();
        let own = self.plain_clauses().into_iter().enumerate();
        own.filter(|(_, text)| !others.contains(text)).map(|(index, _)| index).collect()
    }

    /// A clause as it is written.
    pub fn clause_text(&self, clause: usize) -> &str {
        let span = self.clauses[clause].span;
        &self.sources.text(span.file)[span.start..span.end]
    }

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
