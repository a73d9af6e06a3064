//! Writes whole ontologies, in six formats.
//!
//! [`screen`] takes out what a format cannot hold, and [`layout`] groups the rest by entity. Functional
//! syntax and OWL/XML are two spellings of [`structure`]. Turtle and RDF/XML are two of [`triples`].

mod description;
mod expressions;
mod flat;
mod format;
mod functional;
mod layout;
mod listing;
mod names;
mod obo;
mod obo_graphs;
mod owl_xml;
mod rdf_xml;
mod screen;
mod stream;
mod structure;
mod triples;
mod turtle;
mod xml;

use std::io::{self, Write};

pub use format::Format;
pub(crate) use functional::{functional_axiom, functional_concept};
pub(crate) use listing::{ListedStatement, StatementSpeller, list_statements};
pub(crate) use stream::write_triples;
pub(crate) use xml::is_barred;

use crate::syntax::{Document, Losses};
use layout::Layout;
use screen::Screened;

impl Document {
    /// The formats that [`Self::write`] supports. Its JSON is that of OBO Graphs.
    pub const FORMATS: &'static [Format] =
        &[Format::Ofn, Format::Owl, Format::Ttl, Format::Owx, Format::Obo, Format::Json];

    /// Writes it, grouped by entity. The same statements always give the same text. Returns what the
    /// format could not hold, and what the files had that is no part of OWL.
    pub fn write(&self, format: Format, out: &mut dyn Write) -> io::Result<Losses> {
        write_screened(self, Screened::new(self, format)?, format, out)
    }
}

/// Writes a document only if the format can hold all its axioms.
pub(crate) fn write_whole(
    document: &Document,
    format: Format,
    out: &mut dyn Write,
) -> io::Result<()> {
    let screened = Screened::new(document, format)?;
    match screened.refusal() {
        Some(refusal) => Err(io::Error::other(refusal)),
        None => write_screened(document, screened, format, out).map(drop),
    }
}

fn write_screened(
    document: &Document,
    screened: Screened<'_>,
    format: Format,
    out: &mut dyn Write,
) -> io::Result<Losses> {
    let Screened { entries, annotations, mut losses } = screened;
    let layout = Layout::new(document, &entries, &annotations);
    match format {
        Format::Ofn => functional::write(&layout, out)?,
        Format::Owx => owl_xml::write(&layout, out)?,
        Format::Owl | Format::Ttl => stream::write_layout(&layout, format, out)?,
        Format::Json => obo_graphs::write(&layout, &mut losses, out)?,
        Format::Obo => obo::write(&layout, &mut losses, out)?,
        _ => {
            return Err(io::Error::new(
                io::ErrorKind::Unsupported,
                format!("an ontology has no {format} form"),
            ));
        }
    }
    Ok(losses)
}
