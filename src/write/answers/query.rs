//! Writes the classes and individuals around a concept.

use std::io::{self, Write};

use crate::calculus::Verdict;
use crate::export::Format;
use crate::service::{Entity, QueryResult};
use crate::syntax::Notation;
use crate::write::answer::{Answer, INCONSISTENT, write_answer};
use crate::write::tsv::Table;

impl Answer for QueryResult {
    const FORMATS: &'static [Format] = &[Format::Text, Format::Tsv, Format::Json];

    fn verdict(&self) -> Verdict {
        Verdict::from_bool(self.satisfiable)
    }

    fn write(&self, format: Format, notation: Notation, out: &mut dyn Write) -> io::Result<()> {
        write_answer(self, format, notation, out, |out| match format {
            Format::Tsv => table(self).write_sorted(out),
            _ => write_text(self, notation, out),
        })
    }
}

/// Each list, with its heading and its word in TSV.
fn sections(result: &QueryResult) -> [(&str, &str, &[Entity]); 4] {
    [
        ("Equivalent classes", "equivalent", &result.equivalents),
        ("Superclasses", "superclass", &result.superclasses),
        ("Subclasses", "subclass", &result.subclasses),
        ("Instances", "instance", &result.instances),
    ]
}

fn write_text(result: &QueryResult, notation: Notation, out: &mut dyn Write) -> io::Result<()> {
    if !result.consistent {
        return writeln!(out, "{INCONSISTENT}");
    } else if !result.satisfiable {
        return writeln!(out, "The concept is unsatisfiable.");
    }
    let printer = result.completeness.ontology.printer().with_notation(notation);
    let unlisted = [0, 0, result.indirect_subclasses, result.indirect_instances];
    for ((heading, _, members), unlisted) in sections(result).into_iter().zip(unlisted) {
        let mut names: Vec<String> =
            members.iter().map(|it| printer.entity(it.concept())).collect();
        names.sort_by_cached_key(|name| name.to_lowercase());
        writeln!(out, "{heading} ({})", names.len())?;
        for name in names {
            writeln!(out, "  {name}")?;
        }
        if unlisted > 0 {
            writeln!(out, "  (and {unlisted} more, indirectly)")?;
        }
    }
    Ok(())
}

fn table(result: &QueryResult) -> Table {
    let mut table = Table::default();
    if !result.satisfiable {
        table.row([if result.consistent { "unsatisfiable" } else { "inconsistent" }]);
    }
    for (_, word, members) in sections(result) {
        for member in members {
            table.row([word, member.iri()]);
        }
    }
    table
}
