//! Writes why an axiom does not follow.

use std::io::{self, Write};

use crate::calculus::Verdict;
use crate::service::{Axiom, ClassExpression, Explanation, Gap};
use crate::syntax::{Naming, Notation};
use crate::write::prose::Prose;

pub(super) fn write_why_not(
    explanation: &Explanation,
    prose: Prose,
    notation: Notation,
    out: &mut dyn Write,
) -> io::Result<()> {
    for (title, lines) in why_not_sections(explanation, prose, notation) {
        writeln!(out, "{0}{title}{0}", prose.blank_line)?;
        for line in lines {
            writeln!(out, "{}{line}", prose.bullet)?;
        }
    }
    Ok(())
}

/// Each is a sentence, with the lines below it.
pub(super) fn why_not_sections(
    explanation: &Explanation,
    prose: Prose,
    notation: Notation,
) -> Vec<(String, Vec<String>)> {
    let mut sections: Vec<_> =
        explanation.gaps.iter().map(|gap| gap_section(gap, prose, notation)).collect();
    let text = |axiom: &Axiom| prose.code(&axiom.in_notation(notation));
    if !explanation.counterexample.is_empty() {
        let title = if explanation.answer == Verdict::No {
            "A counterexample:"
        } else {
            "This may be a counterexample:"
        };
        sections.push((title.to_owned(), explanation.counterexample.iter().map(text).collect()));
    }
    if !explanation.suggestions.is_empty() {
        let lines = (1..).zip(&explanation.suggestions).map(|(number, it)| {
            format!("{number}. {}", Vec::from_iter(it.axioms.iter().map(text)).join("; "))
        });
        sections
            .push(("Each of these additions would make it follow:".to_owned(), lines.collect()));
    }
    sections
}

fn gap_section(gap: &Gap, prose: Prose, notation: Notation) -> (String, Vec<String>) {
    let text = |concept: &ClassExpression| prose.code(&concept.in_notation(notation));
    let subject = prose.code(&gap.subject.as_value(notation, Naming::Labels));
    let expected = text(&gap.expected);
    let whole =
        if gap.definition.is_some() { format!("the definition of {expected}") } else { expected };
    if gap.definition.is_none() && gap.expected.as_entity().is_some() {
        return (format!("{whole} has no definition that {subject} could meet."), Vec::new());
    } else if gap.has.is_empty() && gap.definition.is_none() {
        return (format!("{subject} lacks {whole}."), Vec::new());
    }
    let title = if gap.has.is_empty() {
        format!("{subject} has no part of {whole}:")
    } else {
        format!("{subject} has all of {whole} but:")
    };
    (title, gap.lacks.iter().map(text).collect())
}
