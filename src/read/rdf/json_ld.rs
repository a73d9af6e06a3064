//! JSON-LD, which oxjsonld parses. All its graphs are read as one, and a context must be a local file.

use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};

use oxjsonld::{JsonLdParser, JsonLdRemoteDocument};

use super::graph::Graph;
use super::triples::Statement;
use crate::base::{Error, ErrorKind, Input, Result};
use crate::read::catalog::{self, Target};
use crate::read::feed::{Blocks, LineReader, Position};
use crate::read::pieces::Rest;
use crate::syntax::Ontology;

/// Adds a document's triples to `graph`. The line of a triple is the last of the object around it.
/// `catalogs` may say where its contexts are.
pub(in crate::read) fn read_json_ld(
    input: &mut Input,
    base: &str,
    catalogs: Vec<PathBuf>,
    graph: &mut Graph,
    ontology: &mut Ontology,
) -> Result<()> {
    let file = input.name.clone();
    let position = Position::default();
    let mut blocks = Blocks::of_text(input);
    let text = LineReader::new(Rest::default(), Some(&mut blocks), &position);
    let parser =
        JsonLdParser::new().with_base_iri(base).map_err(|error| Error::new(error.to_string()))?;
    let unread = Arc::new(OnceLock::new());
    let noted = unread.clone();
    let mut quads = parser.for_reader(text).with_load_document_callback(move |iri, _| {
        let document = local_context(iri, &catalogs)
            .ok_or_else(|| noted.get_or_init(|| iri.to_owned()).clone())?;
        Ok(JsonLdRemoteDocument { document: document.into(), document_url: iri.to_owned() })
    });
    for quad in quads.by_ref() {
        let quad = quad.map_err(|error| match unread.get() {
            Some(iri) => missing_context(iri).on_line(&file, position.line()),
            None => position.error(&file, error.to_string()),
        })?;
        position.settle();
        graph.add(Statement::of(&quad, position.line()), ontology);
    }
    for (prefix, iri) in quads.prefixes() {
        ontology.add_prefix(prefix, iri);
    }
    ontology.prefixes.sort();
    Ok(())
}

fn local_context(iri: &str, catalogs: &[PathBuf]) -> Option<String> {
    let path = match catalog::find(catalogs, iri, &mut drop) {
        Some(Target::File(path)) => path,
        _ => catalog::local_path(Path::new(""), iri)?,
    };
    Input::open(Some(&path).filter(|it| it.is_file())?).ok()?.read_all().ok()
}

fn missing_context(iri: &str) -> Error {
    let name = quick_xml::escape::escape(iri);
    Error::new(format!("cannot read the JSON-LD context <{iri}>")).of_kind(ErrorKind::Io).with_hint(format!(
        "Subsumer never downloads: save it beside the input as context.jsonld, and put that name in \
         \"@context\" or <uri name=\"{name}\" uri=\"context.jsonld\"/> into the <catalog> of {}",
        catalog::FILE_NAME
    ))
}
