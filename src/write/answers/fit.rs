//! Writes the concepts that fit some examples.

use std::io::{self, Write};

use crate::calculus::Verdict;
use crate::export::Format;
use crate::service::Fit;
use crate::syntax::Notation;
use crate::write::answer::{Answer, write_answer};
use crate::write::tsv::Table;

impl Answer for Fit {
    const FORMATS: &'static [Format] = &[Format::Text, Format::Json, Format::Tsv];

    fn verdict(&self) -> Verdict {
        self.answer
    }

    fn write(&self, format: Format, notation: Notation, out: &mut dyn Write) -> io::Result<()> {
        write_answer(self, format, notation, out, |out| match format {
            Format::Tsv => table(self, notation).write(out),
            _ => self
                .results
                .iter()
                .try_for_each(|it| writeln!(out, "{}", it.concept.in_notation(notation))),
        })
    }
}

/// Each concept has a row, and one after that for each example that it gets wrong.
fn table(fit: &Fit, notation: Notation) -> Table {
    let mut table = Table::default();
    for result in &fit.results {
        let concept = result.concept.with_iris(notation);
        table.row([
            "concept".to_owned(),
            concept,
            result.correct.to_string(),
            result.size.to_string(),
        ]);
        for (word, wrong) in [
            ("false_negative", &result.false_negatives),
            ("false_positive", &result.false_positives),
        ] {
            for example in wrong {
                table.row([word, example.iri()]);
            }
        }
    }
    table
}
