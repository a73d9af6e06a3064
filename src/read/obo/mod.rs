//! The OBO flat file format, with its standard mapping to OWL.
//!
//! Unless the whole document is kept, only the tags with a logical meaning are parsed, so that broken metadata cannot fail a load.
//! They are mapped at the end of the file, because a relation's IRI depends on its `[Typedef]`.

mod annotations;
mod clause;
mod document;
mod header;
mod mapper;
mod mapping;
mod value;

use super::header::{Header, Import};
use super::pieces::Rest;
use crate::base::{Error, Input, Result};
use crate::syntax::{Axiom, Ontology, UNAPPLIED_TAG};
use document::Document;

/// `header` gets what was read of it, even if the rest of the document is broken.
pub(super) fn read(input: &mut Input, ontology: &mut Ontology, header: &mut Header) -> Result<()> {
    let file = input.name.clone();
    let skips_synonyms = ontology.labels.skips_synonyms;
    let mut document = Document::new(skips_synonyms);
    let mut rest = Rest::default();
    let parse = |piece: &str| {
        let mut part = Document::new(skips_synonyms);
        (1..)
            .zip(piece.lines())
            .try_for_each(|(number, line)| part.line(&file, number, line))
            .and_then(|()| part.finish(&file))
            .ok()?;
        Some(part)
    };
    if ontology.is_recording() {
        document.written = Some(Default::default());
    } else {
        rest.take_pieces(
            |text| input.read_block(text),
            |line| line.starts_with("[Term]"),
            parse,
            |part, lines| document.append(part, lines),
        )?;
    }
    let outcome = input.for_each_line_after(rest.text, rest.line, |number, line| {
        document.line(&file, number, line)
    });
    let outcome = outcome.and_then(|()| document.finish(&file));
    *header = document.header.summary();
    outcome?;

    if let Some(line) = document.broken_line {
        ontology
            .warnings
            .push(format!("{file}:{line}: the last line is incomplete; the file may be truncated"));
    }
    for _ in 0..document.stray_lines {
        ontology.pass_over("OBO line without a tag");
    }
    for (kind, text, line) in std::mem::take(&mut document.unread) {
        ontology.add(Axiom::Unread(kind, text), line);
    }
    for (text, line) in std::mem::take(&mut document.header.unapplied) {
        ontology.add(Axiom::Unread(UNAPPLIED_TAG, text), line);
    }
    for &(ref text, line) in &document.header.embedded {
        let first = ontology.axioms.len();
        let first_entry = ontology.record.as_ref().map_or(0, |record| record.entries.len());
        let located = |error: Error| {
            Error::new(format!("in `owl-axioms`: {}", error.message())).on_line(&file, line)
        };
        let mut embedded = Header::default();
        super::functional::read(&mut Input::from_text(&file, text)?, ontology, &mut embedded)
            .map_err(located)?;
        header.imports.extend(embedded.imports.into_iter().map(|it| Import { line, ..it }));
        for stated in ontology.axioms[first..].iter_mut() {
            stated.origin.line = line as u32;
        }
        for entry in
            ontology.record.iter_mut().flat_map(|record| &mut record.entries[first_entry..])
        {
            entry.origin.line = line as u32;
        }
    }
    document.map(ontology).map_err(|(cause, line)| Error::new(cause).on_line(&file, line))
}
