//! Writes the inferences that were gained and lost.

use std::io::{self, Write};

use super::explain::{add_grounds, step_line};
use crate::base::escape_controls;
use crate::base::{plural, with_commas};
use crate::calculus::Verdict;
use crate::export::Format;
use crate::service::StatedChange;
use crate::service::{Change, Difference};
use crate::syntax::Notation;
use crate::syntax::vocabulary::obo_id;
use crate::write::answer::{Answer, write_answer};
use crate::write::page::{Mark, Page};
use crate::write::prose::Prose;

impl Answer for Difference {
    const FORMATS: &'static [Format] =
        &[Format::Text, Format::Markdown, Format::Json, Format::Html];

    fn verdict(&self) -> Verdict {
        Verdict::from_bool(
            self.gained.is_empty()
                && self.lost.is_empty()
                && self.stated.as_ref().is_none_or(Vec::is_empty),
        )
    }

    fn write(&self, format: Format, notation: Notation, out: &mut dyn Write) -> io::Result<()> {
        write_answer(self, format, notation, out, |out| {
            if format == Format::Html {
                return as_page(self, notation).write(out);
            } else if let Some(changes) = &self.stated {
                write_stated(changes, Prose::new(format), out)?;
            }
            if self.gained.is_empty() && self.lost.is_empty() {
                return writeln!(out, "No inference was gained or lost.");
            }
            write_side(&self.gained, ("Gained", "+"), Prose::new(format), notation, out)?;
            writeln!(out)?;
            write_side(&self.lost, ("Lost", "-"), Prose::new(format), notation, out)
        })
    }
}

fn entity_title(change: &StatedChange) -> String {
    let Some(iri) = &change.iri else { return "The header and the general axioms".to_owned() };
    let id = obo_id(iri).unwrap_or_else(|| iri.clone());
    change.label.as_ref().map_or(id.clone(), |label| format!("{label} ({id})"))
}

fn write_stated(changes: &[StatedChange], prose: Prose, out: &mut dyn Write) -> io::Result<()> {
    let Prose { heading, bullet, blank_line, .. } = prose;
    let added = changes.iter().map(|it| it.added.len()).sum();
    let removed: usize = changes.iter().map(|it| it.removed.len()).sum();
    writeln!(
        out,
        "{heading}Stated: {} added, {} removed{blank_line}",
        plural(added, "statement"),
        with_commas(removed)
    )?;
    for change in changes {
        writeln!(out, "{}{blank_line}", prose.code(&entity_title(change)))?;
        for (sign, texts) in [("-", &change.removed), ("+", &change.added)] {
            for text in texts {
                writeln!(
                    out,
                    "{bullet}{}",
                    prose.code(&format!("{sign} {}", escape_controls(text)))
                )?;
            }
        }
        write!(out, "{blank_line}")?;
    }
    writeln!(out)
}

fn write_side(
    changes: &[Change],
    (title, sign): (&str, &str),
    prose: Prose,
    notation: Notation,
    out: &mut dyn Write,
) -> io::Result<()> {
    let Prose { heading, blank_line, .. } = prose;
    let bullet = if prose.is_markdown { "-" } else { sign };
    let inner_bullet = if prose.is_markdown { "  -" } else { "     " };
    writeln!(out, "{heading}{title}: {}{blank_line}", plural(changes.len(), "inference"))?;
    for change in changes {
        writeln!(out, "{bullet} {}", prose.code(&change.axiom.in_notation(notation)))?;
        for (index, source) in change.reason.iter().flatten().enumerate() {
            let number =
                if change.steps.is_empty() { String::new() } else { format!("A{}  ", index + 1) };
            let text = prose.code(&source.axiom.in_notation(notation));
            let mark = if change.changed_axioms.contains(&index) { "  ← changed" } else { "" };
            writeln!(
                out,
                "{inner_bullet} {number}{text}  ({}){mark}",
                prose.code(&source.location.to_string())
            )?;
        }
        for (number, step) in (1..).zip(&change.steps) {
            writeln!(out, "{inner_bullet} {}", step_line(number, step, prose, notation))?;
        }
        for rule in &change.changed_rules {
            writeln!(out, "{inner_bullet} the rule {}  ← changed", prose.code(rule))?;
        }
    }
    Ok(())
}

fn as_page(difference: &Difference, notation: Notation) -> Page {
    let Difference { gained, lost, .. } = difference;
    let mut page = Page::new(&format!(
        "{} gained, {} lost",
        plural(gained.len(), "inference"),
        with_commas(lost.len())
    ));
    for change in difference.stated.iter().flatten() {
        let heading = page.add(None, Mark::Heading, &entity_title(change), "stated");
        for (mark, texts) in [(Mark::Lost, &change.removed), (Mark::Gained, &change.added)] {
            for text in texts {
                page.add(Some(heading), mark, text, "");
            }
        }
    }
    for (title, mark, changes) in [("Gained", Mark::Gained, gained), ("Lost", Mark::Lost, lost)] {
        let heading = page.add(None, Mark::Heading, title, &plural(changes.len(), "inference"));
        for change in changes {
            let row = page.add(Some(heading), mark, &change.axiom.in_notation(notation), "");
            for rule in &change.changed_rules {
                page.add(Some(row), Mark::Changed, rule, "rule");
            }
            let axioms = change.reason.as_deref().unwrap_or_default();
            add_grounds(&mut page, row, axioms, &change.changed_axioms, &change.steps, notation);
        }
    }
    page
}
