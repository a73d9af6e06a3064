//! The OBO flat file format, with its standard mapping to OWL.
//!
//! Only the tags with a logical meaning are parsed, so that broken metadata cannot fail a load.
//! They are mapped at the end of the file, because a relation's IRI depends on its `[Typedef]`.

mod clause;
mod document;
mod mapping;

use super::Header;
use super::pieces::Rest;
use crate::base::{Error, Input, Result};
use crate::syntax::{Axiom, Ontology};
use document::Document;

pub(super) fn read(input: &mut Input, ontology: &mut Ontology) -> Result<Header> {
    let (file, mut document) = (input.name.clone(), Document::default());
    let mut rest = Rest::default();
    let parse = |piece: &str| {
        let mut part = Document::default();
        (1..)
            .zip(piece.lines())
            .try_for_each(|(number, line)| part.line(&file, number, line))
            .ok()?;
        Some(part)
    };
    rest.take_pieces(
        |text| input.read_block(text),
        |line| line.starts_with("[Term]"),
        parse,
        |part, lines| document.append(part, lines),
    )?;
    input.for_each_line_after(rest.text, rest.line, |number, line| {
        document.line(&file, number, line)
    })?;

    if let Some(line) = document.broken_line {
        ontology
            .warnings
            .push(format!("{file}:{line}: the last line is incomplete; the file may be truncated"));
    }
    for (kind, text, line) in std::mem::take(&mut document.unread) {
        ontology.add(Axiom::Unread(kind, text), line);
    }
    for &(ref text, line) in &document.embedded {
        let first = ontology.axioms.len();
        let located = |error: Error| {
            Error::new(format!("in `owl-axioms`: {}", error.message())).on_line(&file, line)
        };
        super::functional::read(&mut Input::from_text(&file, text)?, ontology).map_err(located)?;
        ontology.axioms[first..].iter_mut().for_each(|stated| stated.place.line = line as u32);
    }
    document.map(ontology).map_err(|(cause, line)| Error::new(cause).on_line(&file, line))?;
    Ok(Header { iris: document.iris(), imports: document.imports })
}
