//! What RDF/XML, OWL/XML and catalogs share: the prolog, entities, base IRIs and events.

mod base;
mod entities;
mod events;
mod prolog;

pub(crate) use base::file_iri;
pub(super) use base::resolve;
pub(super) use entities::Entities;
pub(super) use events::{append_text, attribute, check};
pub(super) use prolog::{MAX_PROLOG_BYTES, root_tag};
