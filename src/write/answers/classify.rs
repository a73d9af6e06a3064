//! Writes a class hierarchy.

use std::io::{self, Write};

use super::tree::write_tree;
use crate::logic::Verdict;
use crate::service::{ClassInference, Hierarchy, Inferences};
use crate::syntax::Notation;
use crate::write::answer::{Answer, INCONSISTENT, write_answer};
use crate::write::format::Format;
use crate::write::ontology::{Labels, write_ontology};
use crate::write::tsv::Table;

impl Answer for Hierarchy {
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

fn table(hierarchy: &Hierarchy) -> Table {
    let iri = |class| hierarchy.ontology().terms.iri(class);
    let mut table = Table::default();
    if !hierarchy.consistent {
        table.row(["inconsistent"]);
    }
    for inference in hierarchy.inferences() {
        match inference {
            ClassInference::Equivalent(a, b) => table.row(["equivalent", iri(a), iri(b)]),
            ClassInference::Subclass(sub, sup) => table.row(["subclass", iri(sub), iri(sup)]),
            ClassInference::Unsatisfiable(class) => table.row(["unsatisfiable", iri(class)]),
        }
    }
    table
}
