//! The whole document of an ontology.

use crate::syntax::vocabulary::LABEL;
use crate::syntax::{AnnotationValue, Document, Entry, Kind, Ontology, Statement};

impl Ontology {
    /// The ontology as it was written, if [`Loader::keep_document`](crate::Loader::keep_document) has
    /// kept it and no axioms were added since. Otherwise the document has the axioms and the labels.
    pub fn document(&self) -> Document {
        if let Some(written) = &self.written {
            return Document::clone(written);
        }
        let mut terms = self.terms.clone();
        let label = terms.name(LABEL);
        let entities = self
            .classes
            .iter()
            .map(|&it| (Kind::Class, it))
            .chain(self.named_individuals().map(|it| (Kind::Individual, it)));
        let mut statements: Vec<Statement> =
            self.axioms.iter().map(|it| Statement::Logical(it.axiom.clone())).collect();
        statements.extend(
            entities
                .filter_map(|(kind, it)| Some(Statement::Declaration(kind, terms.name_of(it)?))),
        );
        for name in self.terms.names() {
            let value =
                self.label(name).map(|text| AnnotationValue::Literal(terms.literal(text, "", "")));
            statements.extend(value.map(|value| Statement::Annotation(name, label, value)));
        }
        let entries: Vec<Entry> =
            statements.into_iter().map(|it| Entry::made(&terms, it)).collect();
        Document {
            terms,
            entries: entries.into(),
            prefixes: self.prefixes.to_vec(),
            ..Document::default()
        }
    }
}
