//! Writes the axioms of an answer as an ontology.

use std::io::{self, Write};

use crate::base::escape_terminal_codes;
use crate::export::Format;
use crate::export::{is_barred, write_whole};
use crate::syntax::vocabulary::LABEL;
use crate::syntax::{AnnotationValue, Axiom, Document, Entry, Ontology, Statement};

/// Whether the entities are written with their labels.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Labels {
    Included,
    Omitted,
}

/// Nothing is written if the format cannot hold one of the axioms.
pub(super) fn write_ontology(
    ontology: &Ontology,
    axioms: &[Axiom],
    labels: Labels,
    format: Format,
    out: &mut dyn Write,
) -> io::Result<()> {
    let mut terms = ontology.terms.clone();
    let mut statements: Vec<Statement> = axioms.iter().cloned().map(Statement::Logical).collect();
    let label = terms.name(LABEL);
    for axiom in axioms.iter().filter(|_| labels == Labels::Included) {
        axiom.visit_entities(&ontology.terms, &mut |_, name| {
            // A label is only for people, so what XML or a terminal would choke on can go.
            if let Some(text) = ontology.label(name) {
                let text =
                    terms.literal(&escape_terminal_codes(text).replace(is_barred, ""), "", "");
                statements.push(Statement::Annotation(name, label, AnnotationValue::Literal(text)));
            }
        });
    }
    let entries: Vec<Entry> = statements.into_iter().map(|it| Entry::made(&terms, it)).collect();
    write_whole(&Document { terms, entries: entries.into(), ..Document::default() }, format, out)
}
