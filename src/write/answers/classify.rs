//! Writes a class hierarchy.

use std::io::{self, Write};

use super::tree::write_tree;
use crate::calculus::Verdict;
use crate::export::Format;
use crate::service::{Entity, Hierarchy, Inferences};
use crate::syntax::Notation;
use crate::write::answer::{Answer, INCONSISTENT, write_answer};
use crate::write::ontology::{Labels, write_ontology};
use crate::write::tsv::{Table, is_plain_field};

impl Answer for Hierarchy {
    const FORMATS: &'static [Format] =
        &[Format::Text, Format::Tsv, Format::Json, Format::Ofn, Format::Owl, Format::Ttl];

    fn verdict(&self) -> Verdict {
        Verdict::from_bool(self.consistent && self.unsatisfiable.is_empty())
    }

    fn write(&self, format: Format, notation: Notation, out: &mut dyn Write) -> io::Result<()> {
        write_answer(self, format, notation, out, |out| match format {
            Format::Text => write_text(self, notation, out),
            Format::Tsv => write_tsv(self, out),
            _ => {
                let axioms: Vec<_> = self.axioms().map(|axiom| axiom.stored).collect();
                write_ontology(self.ontology(), &axioms, Labels::Omitted, format, out)
            }
        })
    }
}

fn write_text(hierarchy: &Hierarchy, notation: Notation, out: &mut dyn Write) -> io::Result<()> {
    let Some(taxonomy) = &hierarchy.taxonomy else { return writeln!(out, "{INCONSISTENT}") };
    if hierarchy.listed == Inferences::default() {
        return write_tree(taxonomy, hierarchy.ontology().printer().with_notation(notation), out);
    }
    for axiom in hierarchy.axioms() {
        writeln!(out, "{}", axiom.in_notation(notation))?;
    }
    Ok(())
}

fn write_tsv(hierarchy: &Hierarchy, out: &mut dyn Write) -> io::Result<()> {
    let classes =
        hierarchy.classes.iter().map(|entry| &entry.class).chain(&hierarchy.unsatisfiable);
    if classes.map(Entity::iri).all(is_plain_field) {
        // No field changes, so the rows are in order already and need not be held in memory.
        return each_row(hierarchy, |row| {
            for (index, field) in row.iter().enumerate() {
                out.write_all(field.as_bytes())?;
                out.write_all(if index + 1 < row.len() { b"\t" } else { b"\n" })?;
            }
            Ok(())
        });
    }
    let mut table = Table::default();
    each_row(hierarchy, |row| {
        table.row(row);
        Ok(())
    })?;
    table.write_sorted(out)
}

/// Visits the rows in the order of their fields.
fn each_row(
    hierarchy: &Hierarchy,
    mut visit: impl FnMut(&[&str]) -> io::Result<()>,
) -> io::Result<()> {
    let terms = &hierarchy.ontology().terms;
    if !hierarchy.consistent {
        visit(&["inconsistent"])?;
    }
    for (a, b) in hierarchy.listed_equivalences() {
        visit(&["equivalent", terms.iri(a), terms.iri(b)])?;
    }
    for entry in &hierarchy.classes {
        let sub = entry.class.iri();
        for sup in &entry.superclasses {
            visit(&["subclass", sub, sup.iri()])?;
        }
    }
    for class in hierarchy.listed_unsatisfiable() {
        visit(&["unsatisfiable", terms.iri(class)])?;
    }
    Ok(())
}
