//! What RDF/XML, OWL/XML and catalogs share: the prolog, entities, base IRIs and events.

mod base;
mod entities;
mod events;
mod prolog;

pub(super) use base::{file_iri, resolve};
pub(super) use entities::Entities;
pub(super) use events::{append_text, attribute, check};
pub(super) use prolog::{MAX_PROLOG_BYTES, root_tag};
