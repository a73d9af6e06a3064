//! Writes how the facts differ from the snapshots, or between two programs.

use std::collections::BTreeMap;
use std::io::{self, Write};

use crate::base::{escape_controls, plural, with_commas};
use crate::calculus::Verdict;
use crate::service::{FactDifference, SnapshotChanges, SnapshotCheck};
use crate::syntax::Notation;
use crate::write::answer::{Answer, write_answer};
use crate::write::format::Format;

/// How many changed facts of one relation the text lists.
const SHOWN: usize = 25;

impl Answer for SnapshotCheck {
    const FORMATS: &'static [Format] = &[Format::Text, Format::Json];

    fn verdict(&self) -> Verdict {
        Verdict::from_bool(!self.snapshots.iter().any(has_changes))
    }

    fn write(&self, format: Format, notation: Notation, out: &mut dyn Write) -> io::Result<()> {
        write_answer(self, format, notation, out, |out| {
            if self.verdict() == Verdict::Yes {
                return writeln!(
                    out,
                    "{} checked: no fact differs.",
                    plural(self.snapshots.len(), "snapshot")
                );
            }
            self.snapshots
                .iter()
                .filter(|it| has_changes(it))
                .try_for_each(|it| write_changes(it, out))
        })
    }
}

impl Answer for FactDifference {
    const FORMATS: &'static [Format] = &[Format::Text, Format::Json];

    fn verdict(&self) -> Verdict {
        Verdict::from_bool(self.gained.is_empty() && self.lost.is_empty())
    }

    fn write(&self, format: Format, notation: Notation, out: &mut dyn Write) -> io::Result<()> {
        write_answer(self, format, notation, out, |out| {
            let compared = plural(self.relations.len(), "relation");
            if self.verdict() == Verdict::Yes {
                return writeln!(out, "{compared} compared: no fact differs.");
            }
            let gained = plural(self.gained.len(), "fact");
            writeln!(
                out,
                "{compared} compared: {gained} gained, {} lost",
                with_commas(self.lost.len())
            )?;
            write_facts(&self.gained, &self.lost, out)
        })
    }
}

fn has_changes(snapshot: &SnapshotChanges) -> bool {
    !snapshot.new.is_empty() || !snapshot.gone.is_empty()
}

fn write_changes(snapshot: &SnapshotChanges, out: &mut dyn Write) -> io::Result<()> {
    let SnapshotChanges { file, new, gone } = snapshot;
    writeln!(
        out,
        "{}: {} new, {} gone",
        file.display(),
        plural(new.len(), "fact"),
        with_commas(gone.len())
    )?;
    write_facts(new, gone, out)?;
    writeln!(out)
}

fn write_facts(new: &[String], gone: &[String], out: &mut dyn Write) -> io::Result<()> {
    let mut by_relation: BTreeMap<&str, Vec<(&str, char)>> = BTreeMap::new();
    for (facts, sign) in [(new, '+'), (gone, '-')] {
        for fact in facts {
            let relation = fact.split('(').next().unwrap_or_default();
            by_relation.entry(relation).or_default().push((fact, sign));
        }
    }
    for (relation, mut changes) in by_relation {
        changes.sort_unstable();
        for (fact, sign) in changes.iter().take(SHOWN) {
            writeln!(out, "{sign} {}", escape_controls(fact))?;
        }
        if changes.len() > SHOWN {
            writeln!(
                out,
                "  and {} more of {relation}; the JSON form lists all",
                with_commas(changes.len() - SHOWN)
            )?;
        }
    }
    Ok(())
}
