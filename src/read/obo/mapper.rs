//! Gives the ids of an OBO document their entities.

use rustc_hash::{FxHashMap, FxHashSet};

use super::clause::Word;
use super::document::Document;
use crate::syntax::{ConceptId, Name, Ontology, RoleId};

pub(super) struct Mapper<'a> {
    pub document: &'a Document,
    pub ontology: &'a mut Ontology,
    pub names: Vec<Option<Name>>,
    /// The relations that are annotations, and those that hold between the classes themselves.
    pub metadata: FxHashSet<Name>,
    pub class_level: FxHashSet<Name>,
    /// The relation that stands around each definition, if the header names one.
    pub view_relation: Option<RoleId>,
    /// The property of each tag that has been used.
    pub properties: FxHashMap<String, Name>,
}

impl Mapper<'_> {
    pub fn name(&mut self, id: Word) -> Name {
        let Self { document, ontology, names, .. } = self;
        *names[id as usize].get_or_insert_with(|| {
            ontology.terms.name(&document.header.iri(document.words.text(id)))
        })
    }

    pub fn class(&mut self, id: Word) -> ConceptId {
        let name = self.name(id);
        self.ontology.terms.class(name)
    }

    pub fn role(&mut self, id: Word) -> RoleId {
        let name = self.name(id);
        self.ontology.terms.role(name)
    }

    pub fn individual(&mut self, id: Word) -> ConceptId {
        let name = self.name(id);
        self.ontology.terms.individual(name)
    }

    /// A relation may be written by its id, its cross-reference or its IRI, so its name is compared.
    pub fn is_metadata(&mut self, relation: Word) -> bool {
        let name = self.name(relation);
        self.metadata.contains(&name)
    }

    /// The name of an id that may not be among the document's words.
    pub fn name_of(&mut self, id: &str) -> Name {
        match self.document.words.find(id) {
            Some(word) => self.name(word),
            None => self.ontology.terms.name(&self.document.header.iri(id)),
        }
    }
}
