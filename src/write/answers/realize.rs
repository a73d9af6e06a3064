//! Writes the classes of individuals.

use std::io::{self, Write};

use crate::calculus::Verdict;
use crate::export::Format;
use crate::service::{Entity, Realization};
use crate::syntax::{Notation, TOP};
use crate::write::answer::{Answer, INCONSISTENT, write_answer};
use crate::write::ontology::{Labels, write_ontology};
use crate::write::tsv::Table;

impl Answer for Realization {
    const FORMATS: &'static [Format] =
        &[Format::Text, Format::Tsv, Format::Json, Format::Ofn, Format::Owl, Format::Ttl];

    fn verdict(&self) -> Verdict {
        Verdict::from_bool(self.consistent)
    }

    fn write(&self, format: Format, notation: Notation, out: &mut dyn Write) -> io::Result<()> {
        write_answer(self, format, notation, out, |out| match format {
            Format::Text => write_text(self, out),
            Format::Tsv => table(self).write_sorted(out),
            _ => {
                let axioms: Vec<_> = self.axioms().map(|axiom| axiom.stored).collect();
                write_ontology(&self.completeness.ontology, &axioms, Labels::Omitted, format, out)
            }
        })
    }
}

fn write_text(realization: &Realization, out: &mut dyn Write) -> io::Result<()> {
    if !realization.consistent {
        return writeln!(out, "{INCONSISTENT}");
    } else if realization.individuals.is_empty() {
        return writeln!(out, "The ontology has no named individuals.");
    }
    for entry in &realization.individuals {
        let mut types: Vec<String> = entry.types.iter().map(Entity::listed).collect();
        if types.is_empty() && realization.listed.exclude_asserted {
            continue;
        } else if types.is_empty() {
            types.push(realization.completeness.ontology.printer().entity(TOP));
        }
        writeln!(out, "{}: {}", entry.individual.listed(), types.join(", "))?;
    }
    Ok(())
}

fn table(realization: &Realization) -> Table {
    let mut table = Table::default();
    if !realization.consistent {
        table.row(["inconsistent"]);
    }
    for entry in &realization.individuals {
        for class in &entry.types {
            table.row(["type", entry.individual.iri(), class.iri()]);
        }
    }
    table
}
