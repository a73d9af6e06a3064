//! Writes explanations.

use std::collections::BTreeMap;
use std::io::{self, Write};

use rustc_hash::FxHashSet;

use super::why_not::{why_not_sections, write_why_not};
use crate::base::{abridged, plural};
use crate::calculus::Verdict;
use crate::export::Format;
use crate::service::{Explanation, Justification, ProofStep, SourceAxiom, Subject};
use crate::syntax::vocabulary::{BOTTOM_DATA_PROPERTY, BOTTOM_PROPERTY};
use crate::syntax::{Axiom, BOTTOM, Notation, TOP};
use crate::write::answer::{Answer, write_answer};
use crate::write::ontology::{Labels, write_ontology};
use crate::write::page::{Mark, Page};
use crate::write::prose::Prose;

impl Answer for Explanation {
    const FORMATS: &'static [Format] = &[
        Format::Text,
        Format::Markdown,
        Format::Json,
        Format::Ofn,
        Format::Owl,
        Format::Ttl,
        Format::Html,
    ];

    fn verdict(&self) -> Verdict {
        self.answer
    }

    fn write(&self, format: Format, notation: Notation, out: &mut dyn Write) -> io::Result<()> {
        write_answer(self, format, notation, out, |out| match format {
            Format::Text | Format::Markdown => write_prose(self, Prose::new(format), notation, out),
            Format::Html => as_page(self, notation).write(out),
            _ => {
                let sources =
                    self.explanations.iter().flat_map(|justification| &justification.axioms);
                let by_index: BTreeMap<_, _> =
                    sources.map(|it| (it.index, it.axiom.stored.clone())).collect();
                let axioms: Vec<Axiom> = by_index.into_values().collect();
                write_ontology(&self.completeness.ontology, &axioms, Labels::Included, format, out)
            }
        })
    }
}

fn write_prose(
    explanation: &Explanation,
    prose: Prose,
    notation: Notation,
    out: &mut dyn Write,
) -> io::Result<()> {
    let Prose { bullet, blank_line, .. } = prose;
    if explanation.explanations.is_empty() {
        writeln!(out, "{}", nothing_to_explain(explanation))?;
        return write_why_not(explanation, prose, notation, out);
    }
    for (index, justification) in explanation.explanations.iter().enumerate() {
        if index > 0 {
            writeln!(out)?;
        }
        write_justification(justification, prose, notation, out)?;
    }
    if !explanation.unexplained.is_empty() {
        writeln!(out, "\nFurther root causes, beyond the limit:{blank_line}")?;
    }
    for class in &explanation.unexplained {
        writeln!(out, "{bullet}{}", prose.code(&class.listed()))?;
    }
    if !explanation.derived.is_empty() {
        writeln!(out, "\nUnsatisfiable because another class is:{blank_line}")?;
    }
    for dependent in &explanation.derived {
        let class = prose.code(&dependent.class.listed());
        writeln!(out, "{bullet}{class}, through {}", prose.code(&dependent.cause.listed()))?;
    }
    Ok(())
}

fn nothing_to_explain(explanation: &Explanation) -> &'static str {
    match (explanation.subject, explanation.answer) {
        (Subject::UnsatisfiableClasses, _) => "No class was found to be unsatisfiable.",
        (Subject::Axiom, Verdict::Unknown) if explanation.completeness.omissions().len() == 0 => {
            "It could not be decided whether the axiom is entailed."
        }
        (Subject::Axiom, Verdict::Unknown) => {
            "The axiom was not derived, but some axioms could not be used, so it may still hold."
        }
        (Subject::Axiom, _) => "The axiom is not entailed.",
    }
}

pub(super) fn write_justification(
    justification: &Justification,
    prose: Prose,
    notation: Notation,
    out: &mut dyn Write,
) -> io::Result<()> {
    let Prose { heading, bullet, blank_line, .. } = prose;
    let Justification { axiom, axioms: sources, steps } = justification;
    let is_bottom = |role| {
        [BOTTOM_PROPERTY, BOTTOM_DATA_PROPERTY]
            .iter()
            .any(|it| axiom.ontology.terms.role_is(role, it))
    };
    let title = match axiom.stored {
        Axiom::SubClass(TOP, BOTTOM) => "The ontology is inconsistent".to_owned(),
        Axiom::SubClass(class, BOTTOM) if axiom.ontology.terms.name_of(class).is_some() => {
            format!("{} is unsatisfiable", prose.code(&axiom.ontology.printer().entity(class)))
        }
        Axiom::SubRole(ref chain, sup) if chain.len() == 1 && is_bottom(sup) => {
            format!("{} is unsatisfiable", prose.code(&axiom.ontology.printer().role(chain[0])))
        }
        _ => prose.code(&axiom.in_notation(notation)),
    };
    write!(out, "{heading}{title}\n{blank_line}")?;
    if sources.is_empty() {
        return writeln!(out, "holds in every ontology.");
    }
    writeln!(out, "because of {}:{blank_line}", plural(sources.len(), "axiom"))?;
    for (number, source) in (1..).zip(sources) {
        let text = prose.code(&source.axiom.in_notation(notation));
        writeln!(out, "{bullet}A{number}  {text}  ({})", prose.code(&source.location.to_string()))?;
    }
    if steps.len() < 2 {
        return Ok(());
    }
    writeln!(out, "{blank_line}in these steps:{blank_line}")?;
    for (number, step) in (1..).zip(steps) {
        writeln!(out, "{bullet}{}", step_line(number, step, prose, notation))?;
    }
    Ok(())
}

pub(super) fn step_line(
    number: usize,
    step: &ProofStep,
    prose: Prose,
    notation: Notation,
) -> String {
    let mut grounds: Vec<String> =
        step.steps.iter().map(|index| format!("S{}", index + 1)).collect();
    grounds.extend(step.axioms.iter().map(|index| format!("A{}", index + 1)));
    let text = prose.code(&step.conclusion.in_notation(notation));
    let how = if step.rule == "CASES" { "by cases, from" } else { "from" };
    format!("S{number}  {text}  ({how} {})", grounds.join(", "))
}

fn as_page(explanation: &Explanation, notation: Notation) -> Page {
    let mut page = Page::new(match &explanation.explanations[..] {
        [] => nothing_to_explain(explanation),
        [_] => "Explanation",
        _ => "Explanations",
    });
    for Justification { axiom, axioms, steps } in &explanation.explanations {
        let note = format!("because of {}", plural(axioms.len(), "axiom"));
        let row = page.add(None, Mark::Heading, &axiom.in_notation(notation), &note);
        add_grounds(&mut page, row, axioms, &[], steps, notation);
    }
    for (title, lines) in why_not_sections(explanation, Prose::new(Format::Text), notation) {
        let heading = page.add(None, Mark::Heading, &title, "");
        for line in lines {
            page.add(Some(heading), Mark::Plain, &line, "");
        }
    }
    for class in &explanation.unexplained {
        page.add(None, Mark::Plain, &class.listed(), "a further root cause, beyond the limit");
    }
    for dependent in &explanation.derived {
        page.add(
            None,
            Mark::Plain,
            &dependent.class.listed(),
            &format!("unsatisfiable through {}", dependent.cause.listed()),
        );
    }
    page
}

/// Puts the axioms of a justification below a row, and then its steps as a tree.
pub(super) fn add_grounds(
    page: &mut Page,
    parent: usize,
    axioms: &[SourceAxiom],
    changed: &[usize],
    steps: &[ProofStep],
    notation: Notation,
) {
    let mut axiom_rows = Vec::new();
    for (index, source) in axioms.iter().enumerate() {
        let mark = if changed.contains(&index) { Mark::Changed } else { Mark::Plain };
        axiom_rows.push(page.add(
            Some(parent),
            mark,
            &source.axiom.in_notation(notation),
            &source.location.to_string(),
        ));
    }
    let mut rows: Vec<usize> = Vec::new();
    for step in steps {
        let row =
            page.row(Mark::Plain, &abridged(&step.conclusion.in_notation(notation)), &step.rule);
        if let Some(text) = &step.written {
            page.describe(row, text);
        }
        for premise in step
            .steps
            .iter()
            .map(|&it| rows[it])
            .chain(step.axioms.iter().map(|&it| axiom_rows[it]))
        {
            page.link(Some(row), premise);
        }
        rows.push(row);
    }
    if let Some(&last) = rows.last() {
        let heading = page.add(Some(parent), Mark::Heading, "Proof", &plural(rows.len(), "step"));
        let used: FxHashSet<usize> =
            steps.iter().flat_map(|step| &step.steps).map(|&it| rows[it]).collect();
        for &row in rows.iter().filter(|&&row| row == last || !used.contains(&row)) {
            page.link(Some(heading), row);
        }
    }
}
