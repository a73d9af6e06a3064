//! Writes facts, and the relations of a rule file.

use std::io::{self, Write};

use crate::base::{escape_controls, with_commas};
use crate::calculus::Verdict;
use crate::export::Format;
use crate::service::{FactTable, Listed, Listing, RelationEntry, RelationKind};
use crate::syntax::Notation;
use crate::write::answer::{Answer, write_answer};
use crate::write::tsv::{Table, with_plain_backslashes};

impl Answer for FactTable {
    const FORMATS: &'static [Format] = &[Format::Text, Format::Tsv, Format::Json];

    fn verdict(&self) -> Verdict {
        Verdict::from_bool(self.count > 0)
    }

    fn write(&self, format: Format, notation: Notation, out: &mut dyn Write) -> io::Result<()> {
        write_answer(self, format, notation, out, |out| {
            if self.facts.is_only_counted() {
                return writeln!(out, "{}", self.count);
            } else if format == Format::Text {
                return self.facts.lines(notation).try_for_each(|line| writeln!(out, "{line}"));
            }
            let mut table = Table::default();
            for row in self.facts.rows(notation) {
                if self.facts.has_plain_symbols() {
                    table.row(row.iter().map(|field| with_plain_backslashes(field)));
                } else {
                    table.row(row);
                }
            }
            table.write(out)
        })
    }
}

impl Answer for Listing {
    const FORMATS: &'static [Format] = &[Format::Text, Format::Tsv, Format::Json];

    fn verdict(&self) -> Verdict {
        Verdict::Yes
    }

    fn write(&self, format: Format, notation: Notation, out: &mut dyn Write) -> io::Result<()> {
        write_answer(self, format, notation, out, |out| match (format, &self.0) {
            (Format::Text, Listed::Relations { file, relations, on_demand }) => {
                write_relations(file, relations, out)?;
                if !on_demand.is_empty() {
                    writeln!(out, "\nDerived when they are read")?;
                }
                on_demand.iter().try_for_each(|relation| write_relation(relation, "", out))
            }
            (Format::Text, Listed::NormalForm { axioms }) => axioms
                .spelled(notation)
                .iter()
                .try_for_each(|it| writeln!(out, "{}  # {}", it.axiom, it.relation)),
            (_, listed) => table(listed, notation).write(out),
        })
    }
}

fn write_relations(file: &str, relations: &[RelationEntry], out: &mut dyn Write) -> io::Result<()> {
    for (kind, heading) in [(RelationKind::Input, "Input"), (RelationKind::Derived, "\nDerived")] {
        writeln!(out, "{heading} relations of {file}")?;
        for relation in relations.iter().filter(|relation| relation.kind == kind) {
            write_relation(relation, &with_commas(relation.size), out)?;
        }
    }
    Ok(())
}

fn write_relation(relation: &RelationEntry, size: &str, out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, "{size:>10}  {}({})", relation.name, relation.columns.join(", "))?;
    if !relation.doc.is_empty() {
        writeln!(out, "{:14}{}", "", escape_controls(&relation.doc))?;
    }
    Ok(())
}

fn table(listed: &Listed, notation: Notation) -> Table {
    let mut table = Table::default();
    match listed {
        Listed::Relations { relations, .. } => {
            for relation in relations {
                let kind = if relation.kind == RelationKind::Derived { "derived" } else { "input" };
                table.row([&relation.name, kind, &relation.size.to_string(), &relation.doc]);
            }
        }
        Listed::NormalForm { axioms } => {
            for line in axioms.spelled(notation) {
                table.row([&line.axiom, line.relation]);
            }
        }
    }
    table
}
