//! Makes a document of what the readers have recorded, and an ontology to reason with beside it.

use std::sync::Arc;

use indexmap::IndexSet;

use super::documents::Opened;
use super::header::without_hash;
use crate::syntax::{
    Annotation, Axiom, Document, Entry, Heading, Losses, MISSING_IMPORT, Normalizer, Ontology,
    Stated, Statement,
};

/// `inputs` are the files that the user has named. The others are imports.
pub(super) fn separate(ontology: &mut Ontology, inputs: &[Opened]) {
    let Some(record) = ontology.record.take() else { return };
    ontology.find_data_properties();
    let normal = ontology.terms.with_same_names();
    let mut terms = std::mem::replace(&mut ontology.terms, normal);
    terms.freeze();

    let is_input = |source: u32| (source as usize) < inputs.len();
    let mut entries = record.entries;
    entries.sort_by_key(|entry| entry.origin);
    let imported = entries.split_off(entries.partition_point(|it| is_input(it.origin.source)));
    let mut unread = Losses::new();
    for (kind, _) in record.unread.into_iter().filter(|&(_, source)| is_input(source)) {
        *unread.entry(kind).or_default() += 1;
    }
    let mut heading = Heading { annotations: record.annotations, ..heading(inputs) };
    Annotation::sort(&mut heading.annotations, &terms);
    let document = Document {
        terms,
        heading,
        prefixes: ontology.prefixes.to_vec(),
        missing_imports: entries.iter().chain(&imported).filter_map(missing_import).collect(),
        entries: entries.into(),
        imported: imported.into(),
        unread,
        has_exact_obo: false,
        drops_owl_axioms: false,
    };

    let mut normalizer = Normalizer::new(&document.terms);
    let normal = |entry: &Entry| {
        let axiom = normalizer.axiom(entry.statement.axiom()?, &mut ontology.terms);
        Some(Stated { axiom, origin: entry.origin })
    };
    ontology.axioms = Vec::from_iter(document.all_entries().filter_map(normal)).into();
    ontology.written = Some(Arc::new(document));
}

/// That of the first input, with the imports of all that are not themselves among them.
fn heading(inputs: &[Opened]) -> Heading {
    let Some(first) = inputs.first() else { return Heading::default() };
    let imports = inputs.iter().flat_map(|input| &input.header.imports).map(|it| it.iri.clone());
    let is_merged =
        |iri: &String| inputs.len() > 1 && inputs.iter().any(|it| it.header.answers_to(iri));
    let imports: IndexSet<String> = imports.filter(|iri| !is_merged(iri)).collect();
    let version_iri = first.header.version_iri.clone();
    let iris = &first.header.iris;
    let is_own = |iri: &&String| {
        version_iri.as_deref().is_none_or(|it| without_hash(it) != without_hash(iri))
    };
    Heading {
        iri: iris.iter().find(is_own).or(iris.first()).cloned(),
        version_iri,
        imports: imports.into_iter().collect(),
        annotations: Vec::new(),
    }
}

fn missing_import(entry: &Entry) -> Option<String> {
    let Statement::Logical(Axiom::Unread(MISSING_IMPORT, text)) = &entry.statement else {
        return None;
    };
    Some(text.strip_prefix("Import(<")?.strip_suffix(">)")?.to_owned())
}
