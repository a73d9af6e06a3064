//! Writes the facts that were gained and lost: first a table of counts, then some of each relation.

use std::collections::BTreeMap;
use std::io::{self, Write};

use super::why::{add_to_page, write_tree};
use crate::base::{abridged, escape_controls, plural, with_commas};
use crate::calculus::Verdict;
use crate::export::Format;
use crate::service::{FactDifference, FactReason, RelationChange, relation_of};
use crate::syntax::Notation;
use crate::write::answer::{Answer, write_answer};
use crate::write::page::{Mark, Page};
use crate::write::prose::Prose;

/// How many changed facts of one relation are listed.
const SHOWN: usize = 25;
/// The same for a relation that is no output, where many relations have changed.
const SHOWN_OF_MANY: usize = 3;

impl Answer for FactDifference {
    const FORMATS: &'static [Format] =
        &[Format::Text, Format::Markdown, Format::Json, Format::Html];

    fn verdict(&self) -> Verdict {
        Verdict::from_bool(self.counts.is_empty())
    }

    fn write(&self, format: Format, notation: Notation, out: &mut dyn Write) -> io::Result<()> {
        write_answer(self, format, notation, out, |out| {
            let compared = plural(self.relations.len(), "relation");
            let title = match self.verdict() {
                Verdict::Yes => format!("{compared} compared: no fact differs."),
                _ => format!(
                    "{compared} compared: {} gained, {} lost",
                    plural(self.gained.len(), "fact"),
                    with_commas(self.lost.len())
                ),
            };
            let changes = FactChanges {
                counts: &self.counts,
                gained: &self.gained,
                lost: &self.lost,
                reasons: &self.reasons,
            };
            if format == Format::Html {
                let mut page = Page::new(&title);
                changes.add_to(&mut page, None);
                return page.write(out);
            }
            writeln!(out, "{}{title}", Prose::new(format).heading)?;
            changes.write(Prose::new(format), out)
        })
    }
}

pub(super) struct FactChanges<'a> {
    pub counts: &'a [RelationChange],
    pub gained: &'a [String],
    pub lost: &'a [String],
    pub reasons: &'a BTreeMap<String, FactReason>,
}

impl FactChanges<'_> {
    /// The changed facts of a relation in their order, each with whether it is gained.
    fn of(&self, relation: &str) -> Vec<(&str, bool)> {
        let gained = self.gained.iter().map(|fact| (fact.as_str(), true));
        let all = gained.chain(self.lost.iter().map(|fact| (fact.as_str(), false)));
        let mut facts: Vec<_> = all.filter(|(fact, _)| relation_of(fact) == relation).collect();
        facts.sort_unstable();
        facts
    }

    pub fn write(&self, prose: Prose, out: &mut dyn Write) -> io::Result<()> {
        if self.counts.len() > 1 || (prose.is_markdown && !self.counts.is_empty()) {
            self.write_counts(prose, out)?;
        }
        for change in self.counts {
            let facts = self.of(&change.relation);
            let shown =
                if change.is_output || self.counts.len() <= 3 { SHOWN } else { SHOWN_OF_MANY };
            for &(fact, is_gained) in facts.iter().take(shown) {
                let start = match (prose.is_markdown, is_gained) {
                    (true, true) => "- gained",
                    (true, false) => "- lost",
                    (false, true) => "+",
                    (false, false) => "-",
                };
                writeln!(out, "{start} {}", prose.code(&escape_controls(&abridged(fact))))?;
                let Some(reason) = self.reasons.get(fact) else { continue };
                for (kind, text) in causes(reason) {
                    writeln!(
                        out,
                        "{} {kind} {}",
                        if prose.is_markdown { "  -" } else { "     " },
                        prose.code(&text)
                    )?;
                }
                if let Some(proof) = &reason.proof {
                    // In Markdown, so deep an indent makes a block of code.
                    write!(out, "{}", prose.blank_line)?;
                    write_tree(proof, "      ", Notation::Manchester, out)?;
                    write!(out, "{}", prose.blank_line)?;
                }
            }
            if facts.len() > shown {
                let more = with_commas(facts.len() - shown);
                writeln!(
                    out,
                    "{}and {more} more of {}",
                    prose.bullet,
                    prose.code(&change.relation)
                )?;
            }
        }
        Ok(())
    }

    fn write_counts(&self, prose: Prose, out: &mut dyn Write) -> io::Result<()> {
        if prose.is_markdown {
            writeln!(out, "\n| Relation | Gained | Lost |\n|---|--:|--:|")?;
        } else {
            writeln!(out, "{:>11}{:>11}  relation", "gained", "lost")?;
        }
        for change in self.counts {
            let [gained, lost] = [change.gained, change.lost].map(with_commas);
            let name =
                prose.code(&change.relation) + if change.is_output { " (output)" } else { "" };
            match prose.is_markdown {
                true => writeln!(out, "| {name} | {gained} | {lost} |")?,
                false => writeln!(out, "{gained:>11}{lost:>11}  {name}")?,
            }
        }
        writeln!(out)
    }

    pub fn add_to(&self, page: &mut Page, parent: Option<usize>) {
        for change in self.counts {
            let output = if change.is_output { "output; " } else { "" };
            let note = format!(
                "{output}{} gained, {} lost",
                with_commas(change.gained),
                with_commas(change.lost)
            );
            let heading = page.add(parent, Mark::Heading, &change.relation, &note);
            for (fact, is_gained) in self.of(&change.relation) {
                let row = page.add(
                    Some(heading),
                    if is_gained { Mark::Gained } else { Mark::Lost },
                    fact,
                    "",
                );
                let Some(reason) = self.reasons.get(fact) else { continue };
                for (kind, text) in causes(reason) {
                    page.add(Some(row), Mark::Changed, &text, kind);
                }
                if let Some(proof) = &reason.proof {
                    add_to_page(proof, page, Some(row), Notation::Manchester);
                }
            }
        }
    }
}

/// Each cause, with the words that lead up to it.
fn causes(reason: &FactReason) -> Vec<(&'static str, String)> {
    let mut causes = Vec::from_iter(reason.rules.iter().map(|rule| ("by the rule", rule.clone())));
    for origin in &reason.stated {
        causes.push(match &origin.axiom {
            Some(axiom) => {
                ("by the axiom", format!("{} ({})", abridged(&axiom.to_string()), origin.location))
            }
            None => ("by the fact at", origin.location.to_string()),
        });
    }
    causes.extend(reason.conditions.iter().map(|condition| ("perhaps by", condition.clone())));
    causes
}
