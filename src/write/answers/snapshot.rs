//! Writes how the facts differ from the snapshots.

use std::collections::BTreeMap;
use std::io::{self, Write};

use super::fact_changes::FactChanges;
use crate::base::{plural, with_commas};
use crate::calculus::Verdict;
use crate::export::Format;
use crate::service::{Coverage, FactReason, SnapshotChanges, SnapshotCheck};
use crate::syntax::Notation;
use crate::write::answer::{Answer, write_answer};
use crate::write::page::{Mark, Page};
use crate::write::prose::Prose;

static NO_REASONS: BTreeMap<String, FactReason> = BTreeMap::new();

impl Answer for SnapshotCheck {
    const FORMATS: &'static [Format] =
        &[Format::Text, Format::Markdown, Format::Json, Format::Html];

    fn verdict(&self) -> Verdict {
        match Verdict::from_bool(self.snapshots.iter().all(|it| it.counts.is_empty())) {
            Verdict::Yes if self.snapshots.iter().any(|it| it.error.is_some()) => Verdict::Unknown,
            verdict => verdict,
        }
    }

    fn write(&self, format: Format, notation: Notation, out: &mut dyn Write) -> io::Result<()> {
        write_answer(self, format, notation, out, |out| {
            if format == Format::Html {
                return as_page(self).write(out);
            }
            let prose = Prose::new(format);
            if self.verdict() != Verdict::No {
                writeln!(out, "{}", title(self))?;
            }
            for snapshot in self.snapshots.iter().filter(|it| it.verdict() != Verdict::Yes) {
                write_changes(snapshot, prose, out)?;
                writeln!(out)?;
            }
            for file in self.coverage.iter().filter(|_| self.shows_coverage) {
                writeln!(
                    out,
                    "{}{}: {}{}",
                    prose.heading,
                    prose.code(&file.file),
                    exercised(file),
                    prose.blank_line
                )?;
                for rule in &file.unexercised {
                    writeln!(out, "{}not exercised: {}", prose.bullet, prose.code(rule))?;
                }
            }
            Ok(())
        })
    }
}

impl Answer for SnapshotChanges {
    const FORMATS: &'static [Format] = &[Format::Text, Format::Markdown, Format::Json];

    fn verdict(&self) -> Verdict {
        Verdict::of_derivation(self.counts.is_empty() && self.error.is_none(), self.error.is_some())
    }

    fn write(&self, format: Format, notation: Notation, out: &mut dyn Write) -> io::Result<()> {
        write_answer(self, format, notation, out, |out| {
            write_changes(self, Prose::new(format), out)
        })
    }
}

fn title(check: &SnapshotCheck) -> String {
    let checked =
        plural(check.snapshots.iter().filter(|it| it.error.is_none()).count(), "snapshot");
    match check.snapshots.iter().filter(|it| !it.counts.is_empty()).count() {
        0 => format!("{checked} checked: no fact differs."),
        changed => format!("{checked} checked: {} changed.", with_commas(changed)),
    }
}

fn summary(snapshot: &SnapshotChanges) -> String {
    match snapshot.error {
        Some(_) => "could not be checked".to_owned(),
        None => format!(
            "{} new, {} gone",
            plural(snapshot.new.len(), "fact"),
            with_commas(snapshot.gone.len())
        ),
    }
}

fn exercised(file: &Coverage) -> String {
    format!(
        "the snapshots exercise {} of {}",
        file.rules - file.unexercised.len(),
        plural(file.rules, "rule")
    )
}

fn changes(snapshot: &SnapshotChanges) -> FactChanges<'_> {
    FactChanges {
        counts: &snapshot.counts,
        gained: &snapshot.new,
        lost: &snapshot.gone,
        reasons: &NO_REASONS,
    }
}

fn write_changes(snapshot: &SnapshotChanges, prose: Prose, out: &mut dyn Write) -> io::Result<()> {
    writeln!(
        out,
        "{}{}: {}",
        prose.heading,
        prose.code(&snapshot.file.display().to_string()),
        summary(snapshot)
    )?;
    if let Some(error) = snapshot.error.as_ref().filter(|_| prose.is_markdown) {
        writeln!(out, "\n{}", prose.code(&error.to_string()))?;
    }
    changes(snapshot).write(prose, out)
}

fn as_page(check: &SnapshotCheck) -> Page {
    let mut page = Page::new(&title(check));
    for snapshot in &check.snapshots {
        let row =
            page.add(None, Mark::Heading, &snapshot.file.display().to_string(), &summary(snapshot));
        if let Some(error) = &snapshot.error {
            page.add(Some(row), Mark::Fails, &error.to_string(), "");
        }
        changes(snapshot).add_to(&mut page, Some(row));
    }
    for file in check.coverage.iter().filter(|_| check.shows_coverage) {
        let row = page.add(None, Mark::Heading, &file.file, &exercised(file));
        for rule in &file.unexercised {
            page.add(Some(row), Mark::Plain, rule, "not exercised");
        }
    }
    page
}
