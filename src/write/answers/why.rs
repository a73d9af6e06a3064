//! Writes why a fact holds, or why it does not.

use std::io::{self, Write};

use crate::base::{abridged, plural};
use crate::calculus::Verdict;
use crate::export::Format;
use crate::service::{FactOrigin, FactStep, StuckRule, Why, WrittenRule};
use crate::syntax::Notation;
use crate::write::answer::{Answer, write_answer};
use crate::write::branches::Branches;
use crate::write::dot::Drawing;
use crate::write::page::{Mark, Page};

impl Answer for Why {
    const FORMATS: &'static [Format] = &[Format::Text, Format::Json, Format::Dot, Format::Html];

    fn verdict(&self) -> Verdict {
        Verdict::from_bool(self.holds)
    }

    fn write(&self, format: Format, notation: Notation, out: &mut dyn Write) -> io::Result<()> {
        write_answer(self, format, notation, out, |out| match format {
            Format::Dot => write!(out, "{}", draw(self, notation)),
            Format::Html => {
                let verb = if self.holds { "holds" } else { "does not hold" };
                let mut page =
                    Page::new(&format!("Why {} {verb}", self.fact.in_notation(notation)));
                add_to_page(self, &mut page, None, notation);
                page.write(out)
            }
            _ if self.holds => write_tree(self, "", notation, out),
            _ => write_stuck(self, notation, out),
        })
    }
}

/// The rule and its conditions, or where the fact is given.
fn reason(step: &FactStep, notation: Notation) -> String {
    if let Some(rule) = &step.rule {
        let mut parts = vec![rule.as_str()];
        parts.extend(step.conditions.iter().map(|condition| condition.in_notation(notation)));
        parts.extend(step.folded.map(|why| if why == "deep" { "…" } else { why }));
        return parts.join(", ");
    }
    match &step.source {
        Some(FactOrigin { axiom: Some(axiom), location }) => {
            format!("{location}: {}", axiom.in_notation(notation))
        }
        Some(FactOrigin { axiom: None, location }) => location.to_string(),
        None => "input".to_owned(),
    }
}

/// A derived fact that is used several times has its premises only under the first use.
pub(super) fn write_tree(
    why: &Why,
    margin: &str,
    notation: Notation,
    out: &mut dyn Write,
) -> io::Result<()> {
    let steps = &why.steps;
    let mut is_shown = vec![false; steps.len()];
    let mut branches = Branches::default();
    let mut todo = vec![(0, 0, true)];
    while let Some((index, depth, is_last)) = todo.pop() {
        let step = &steps[index];
        write!(
            out,
            "{margin}{}{}",
            branches.next(depth, is_last),
            step.fact.in_notation(notation)
        )?;
        if std::mem::replace(&mut is_shown[index], true) && step.rule.is_some() {
            writeln!(out, "  [see above]")?;
        } else {
            let reason = reason(step, notation);
            writeln!(
                out,
                "  [{}]",
                if why.is_abridged { abridged(&reason) } else { reason.as_str().into() }
            )?;
            todo.extend(
                step.premises
                    .iter()
                    .rev()
                    .enumerate()
                    .map(|(i, &premise)| (premise, depth + 1, i == 0)),
            );
        }
    }
    Ok(())
}

fn write_stuck(why: &Why, notation: Notation, out: &mut dyn Write) -> io::Result<()> {
    write!(out, "{} does not hold. ", why.fact.in_notation(notation))?;
    if why.rules.is_empty() {
        return writeln!(out, "It is not an input fact, and no rule can give it.");
    }
    writeln!(
        out,
        "{}:",
        if why.rules.len() == 1 { "This rule comes closest" } else { "These rules come closest" }
    )?;
    for stuck in &why.rules {
        writeln!(out)?;
        write_attempt(stuck, 0, notation, out)?;
    }
    if why.hidden_rules > 0 {
        writeln!(
            out,
            "\nLeft out: {} that cannot apply or come less close.",
            plural(why.hidden_rules, "rule")
        )?;
    }
    Ok(())
}

const DEAD_END: &str = "no rule can give that from these inputs";

fn write_attempt(
    stuck: &StuckRule,
    indent: usize,
    notation: Notation,
    out: &mut dyn Write,
) -> io::Result<()> {
    let colon = if stuck.comment.is_empty() { "" } else { ": " };
    writeln!(out, "{:indent$}{}{colon}{}", "", stuck.rule, stuck.comment)?;
    for premise in &stuck.holding {
        writeln!(out, "{:indent$}  holds  {}", "", premise.in_notation(notation))?;
    }
    for missing in &stuck.missing {
        let note = if missing.is_dead_end { format!("  [{DEAD_END}]") } else { String::new() };
        writeln!(out, "{:indent$}  fails  {}{note}", "", missing.premise.in_notation(notation))?;
        if let Some(closest) = &missing.closest {
            write_attempt(closest, indent + 4, notation, out)?;
        }
    }
    Ok(())
}

/// Puts a proof, or the attempts at one, below a row of a page.
pub(super) fn add_to_page(why: &Why, page: &mut Page, parent: Option<usize>, notation: Notation) {
    let row = |step: &FactStep| {
        page.row(Mark::Plain, step.fact.in_notation(notation), &abridged(&reason(step, notation)))
    };
    let rows: Vec<usize> = why.steps.iter().map(row).collect();
    for (step, &row) in why.steps.iter().zip(&rows) {
        describe(page, row, step.written.as_deref());
        for &premise in &step.premises {
            page.link(Some(row), rows[premise]);
        }
    }
    if let Some(&first) = rows.first() {
        page.link(parent, first);
    } else if why.rules.is_empty() {
        page.add(parent, Mark::Fails, why.fact.in_notation(notation), DEAD_END);
    }
    for stuck in &why.rules {
        add_attempt(stuck, page, parent, notation);
    }
}

fn add_attempt(stuck: &StuckRule, page: &mut Page, parent: Option<usize>, notation: Notation) {
    let row = page.add(parent, Mark::Heading, &stuck.rule, &stuck.comment);
    describe(page, row, stuck.written.as_deref());
    for premise in &stuck.holding {
        page.add(Some(row), Mark::Holds, premise.in_notation(notation), "");
    }
    for missing in &stuck.missing {
        let note = if missing.is_dead_end { DEAD_END } else { "" };
        let failing = page.add(Some(row), Mark::Fails, missing.premise.in_notation(notation), note);
        if let Some(closest) = &missing.closest {
            add_attempt(closest, page, Some(failing), notation);
        }
    }
}

fn describe(page: &mut Page, row: usize, rule: Option<&WrittenRule>) {
    if let Some(WrittenRule { comment, text, location }) = rule {
        page.describe(row, format!("{comment}\n\n{text}\n\n{location}").trim_start());
    }
}

fn draw(why: &Why, notation: Notation) -> Drawing {
    let mut drawing = Drawing::default();
    for (index, step) in why.steps.iter().enumerate() {
        let location = step.source.as_ref().map(|source| source.location.to_string());
        let note = step.rule.as_deref().or(location.as_deref()).unwrap_or("input");
        let style = match &step.rule {
            _ if index == 0 => "peripheries=2",
            None => Drawing::SHADED,
            Some(_) => "",
        };
        drawing.node(index, &format!("{}\n[{note}]", step.fact.in_notation(notation)), style);
        for premise in &step.premises {
            drawing.edge(index, premise, "", "dir=back");
        }
    }
    if !why.holds {
        drawing.node("goal", why.fact.in_notation(notation), "peripheries=2");
    }
    for (index, stuck) in why.rules.iter().enumerate() {
        drawing.node(index, stuck.failing.in_notation(notation), Drawing::MARKED);
        drawing.edge("goal", index, &stuck.rule, "dir=back style=dashed");
    }
    drawing
}
