//! Writes the hierarchy of the properties.

use std::io::{self, Write};

use crate::calculus::Verdict;
use crate::export::Format;
use crate::service::PropertyHierarchy;
use crate::syntax::Notation;
use crate::write::answer::{Answer, INCONSISTENT, write_answer};
use crate::write::ontology::{Labels, write_ontology};
use crate::write::tsv::Table;

impl Answer for PropertyHierarchy {
    const FORMATS: &'static [Format] =
        &[Format::Text, Format::Tsv, Format::Json, Format::Ofn, Format::Owl, Format::Ttl];

    fn verdict(&self) -> Verdict {
        Verdict::from_bool(self.consistent && self.unsatisfiable.is_empty())
    }

    fn write(&self, format: Format, notation: Notation, out: &mut dyn Write) -> io::Result<()> {
        write_answer(self, format, notation, out, |out| match format {
            Format::Text => write_text(self, notation, out),
            Format::Tsv => table(self).write_sorted(out),
            _ => {
                let axioms: Vec<_> = self.axioms().map(|axiom| axiom.stored).collect();
                write_ontology(&self.completeness.ontology, &axioms, Labels::Omitted, format, out)
            }
        })
    }
}

fn write_text(
    hierarchy: &PropertyHierarchy,
    notation: Notation,
    out: &mut dyn Write,
) -> io::Result<()> {
    if !hierarchy.consistent {
        return writeln!(out, "{INCONSISTENT}");
    } else if hierarchy.axioms().next().is_none() {
        return writeln!(out, "No property is below another.");
    }
    for axiom in hierarchy.axioms() {
        writeln!(out, "{}", axiom.in_notation(notation))?;
    }
    Ok(())
}

fn table(hierarchy: &PropertyHierarchy) -> Table {
    let mut table = Table::default();
    if !hierarchy.consistent {
        table.row(["inconsistent"]);
    }
    for entry in &hierarchy.properties {
        let own = entry.property.iri();
        for other in entry.equivalents.iter().filter(|other| own < other.iri()) {
            table.row(["equivalent", own, other.iri()]);
        }
        for sup in &entry.superproperties {
            table.row(["subproperty", own, sup.iri()]);
        }
    }
    for property in &hierarchy.unsatisfiable {
        table.row(["unsatisfiable", property.iri()]);
    }
    table
}
