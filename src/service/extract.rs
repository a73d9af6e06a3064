//! Locality modules.

use std::path::Path;

use indexmap::IndexSet;

use super::reasoner::Reasoner;
use crate::base::{Error, Input, Result, plural, shortened};
use crate::syntax::{
    Document, Entry, Heading, Kind, Name, Ontology, Spelling, Statement, visit_annotations,
};
use crate::task::Individuals;
use crate::task::{Locality, Module, SEED_KINDS};

impl Reasoner {
    /// The part of the ontology and its imports that can matter for some entities, with the
    /// annotations of all the entities in it.
    ///
    /// Each of `terms` must name an entity. Each of `term_files` has one name a line, which a `#` and a
    /// comment may follow. Those that the ontology lacks are counted in a warning.
    ///
    /// ```
    /// use subsumer::{Format, Loader, Locality, Reasoner};
    ///
    /// let ontology = Loader::new().keep_document().parse("a.kb", "A SubClassOf B\nC SubClassOf B")?;
    /// let module = Reasoner::new(ontology).extract(Locality::Bot, &["A"], &[])?;
    /// let mut text = Vec::new();
    /// module.write(Format::Ofn, &mut text)?;
    /// assert_eq!(String::from_utf8(text)?.matches("SubClassOf").count(), 1);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn extract(
        &mut self,
        locality: Locality,
        terms: &[impl AsRef<str>],
        term_files: &[&Path],
    ) -> Result<Document> {
        self.extract_with(locality, terms, term_files, Individuals::Include)
    }

    /// The same as [`Self::extract`], with a choice of the individuals.
    pub fn extract_with(
        &mut self,
        locality: Locality,
        terms: &[impl AsRef<str>],
        term_files: &[&Path],
        individuals: Individuals,
    ) -> Result<Document> {
        let answered = self.ask_unprepared(|router, ontology| {
            let named =
                terms.iter().map(|text| Ok(ontology.known_name(text.as_ref(), &SEED_KINDS)?.0));
            let mut seeds: Vec<Name> = named.collect::<Result<_>>()?;
            for path in term_files {
                seeds.extend(read_terms(ontology, path)?);
            }
            if seeds.is_empty() {
                return Err(Error::invalid("the ontology has none of the terms to extract"));
            }
            let candidates = individuals.candidates(ontology);
            let mut consulted =
                Module::within(&candidates, ontology, &router.runner, &seeds, locality)?;
            individuals.complete(
                ontology,
                &mut consulted.value.axioms,
                &mut consulted.value.signature,
            );
            Ok(consulted.map(|module| (module, seeds)))
        })?;
        let (module, seeds) = answered.value;
        Ok(part(self.ontology.document(), module, seeds))
    }
}

fn read_terms(ontology: &mut Ontology, path: &Path) -> Result<Vec<Name>> {
    let mut input = Input::open(path)?;
    let file = input.name.clone();
    let mut names = Vec::new();
    let mut unknown = Vec::new();
    input.for_each_line(|number, line| {
        let line = line.replace('\t', " ");
        let text = line.split(" #").next().unwrap_or_default().trim();
        let bare = text.trim_matches(['\'', '<', '>']);
        let is_meant = |&kind| {
            [Spelling::Bare, Spelling::Quoted]
                .iter()
                .any(|&it| !ontology.meanings(bare, it, kind).is_empty())
        };
        if text.is_empty() || text.starts_with('#') {
            return Ok(());
        } else if let Some(name) = ontology.terms.find_name(bare) {
            names.push(name);
        } else if SEED_KINDS.iter().any(is_meant) {
            names.push(
                ontology
                    .known_name(text, &SEED_KINDS)
                    .map_err(|error| error.on_line(&file, number))?
                    .0,
            );
        } else {
            unknown.push((number, shortened(text)));
        }
        Ok(())
    })?;
    if let Some((number, text)) = unknown.first() {
        let count = plural(unknown.len(), "term");
        ontology.warn(format!(
            "{file} has {count} that the ontology lacks, such as `{text}` on line {number}"
        ));
    }
    Ok(names)
}

/// The module's axioms as they were written, and what the document says of their entities.
fn part(whole: Document, module: Module, seeds: Vec<Name>) -> Document {
    let Module { axioms, mut signature } = module;
    let logical: Vec<&Entry> =
        whole.all_entries().filter(|entry| entry.statement.axiom().is_some()).collect();
    let mut entries: Vec<Entry> = axioms.into_iter().map(|index| logical[index].clone()).collect();
    for entry in about_annotation_properties(&whole, seeds) {
        if let Statement::SubAnnotationProperty(_, above) = entry.statement {
            signature.insert(above);
        }
        entries.push(entry.clone());
    }
    for entry in &entries {
        visit_annotations(&entry.annotations, &whole.terms, &mut |_, name| {
            _ = signature.insert(name)
        });
    }
    let is_about_signature = |entry: &&Entry| matches!(entry.statement, Statement::Declaration(_, name) | Statement::Annotation(name, ..) if signature.contains(&name));
    entries.extend(whole.all_entries().filter(is_about_signature).cloned());
    let heading = Heading { iri: whole.heading.iri, ..Heading::default() };
    Document {
        terms: whole.terms,
        prefixes: whole.prefixes,
        heading,
        entries: entries.into(),
        ..Document::default()
    }
}

/// The axioms about those of the seeds that are annotation properties, and about all above them.
fn about_annotation_properties(whole: &Document, mut seeds: Vec<Name>) -> Vec<&Entry> {
    seeds.retain(|&name| whole.terms.is(name, Kind::AnnotationProperty));
    let mut properties: IndexSet<Name> = seeds.into_iter().collect();
    let mut entries = Vec::new();
    let mut next = 0;
    while let Some(&property) = properties.get_index(next) {
        for entry in whole.all_entries() {
            match entry.statement {
                Statement::SubAnnotationProperty(sub, sup) if sub == property => {
                    _ = properties.insert(sup)
                }
                Statement::AnnotationDomain(own, _) | Statement::AnnotationRange(own, _)
                    if own == property => {}
                _ => continue,
            }
            entries.push(entry);
        }
        next += 1;
    }
    entries
}
