//! An ontology as it was written, with all that reasoning has no use for.

use std::collections::BTreeMap;
use std::fmt;

use super::axiom::Axiom;
use super::concept::{Concept, Kind, Name};
use super::statement::{Annotation, AnnotationValue, Entry, Statement};
use super::terms::Terms;
use super::vocabulary::{OBO, OBO_IN_OWL, PREFIXES, is_whole_iri, obo_iri};
use crate::base::Shared;
use crate::base::{Error, Result, shortened};

/// A whole ontology: its IRIs, imports, prefixes, declarations, annotations and axioms, with literals
/// and nesting as they were written.
///
/// ```
/// use subsumer::{Format, Loader};
///
/// let text = "[Term]\nid: X:1\ndef: \"The first.\" [PMID:1]\nis_a: X:2";
/// let document = Loader::new().keep_document().parse("x.obo", text)?.document();
/// let mut turtle = Vec::new();
/// let losses = document.write(Format::Ttl, &mut turtle)?;
/// assert!(losses.is_empty());
/// assert!(String::from_utf8(turtle)?.contains("obo:IAO_0000115 \"The first.\""));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Default)]
pub struct Document {
    pub(crate) terms: Terms,
    pub(crate) heading: Heading,
    pub(crate) prefixes: Vec<(String, String)>,
    pub(crate) entries: Shared<Vec<Entry>>,
    /// The statements of the imports, while those are not merged.
    pub(crate) imported: Shared<Vec<Entry>>,
    /// The IRIs of the imports that were not found, at any depth.
    pub(crate) missing_imports: Vec<String>,
    /// What the files have that is no part of OWL.
    pub(crate) unread: Losses,
    /// Whether OBO's `owl-axioms` gets all that a line cannot hold exactly.
    pub(crate) has_exact_obo: bool,
    /// Whether OBO has no `owl-axioms` at all.
    pub(crate) drops_owl_axioms: bool,
}

/// What an ontology says of itself.
#[derive(Debug, Clone, Default)]
pub(crate) struct Heading {
    pub iri: Option<String>,
    pub version_iri: Option<String>,
    pub imports: Vec<String>,
    pub annotations: Vec<Annotation>,
}

/// How many things of each kind are missing from a written document, or are changed in it.
pub type Losses = BTreeMap<&'static str, usize>;

/// What the readers collect for a [`Document`].
#[derive(Debug, Clone, Default)]
pub(crate) struct Record {
    pub entries: Vec<Entry>,
    /// The ontology annotations of the first file.
    pub annotations: Vec<Annotation>,
    /// What is no part of OWL, with the index of its source.
    pub unread: Vec<(&'static str, u32)>,
}

impl Document {
    /// The ontology IRI.
    pub fn iri(&self) -> Option<&str> {
        self.heading.iri.as_deref()
    }

    /// The version IRI.
    pub fn version_iri(&self) -> Option<&str> {
        self.heading.version_iri.as_deref()
    }

    /// The same document with another ontology IRI.
    #[must_use]
    pub fn with_iri(mut self, iri: impl Into<String>) -> Self {
        self.heading.iri = Some(iri.into());
        self
    }

    /// The same document with another version IRI. It is only written beside an ontology IRI.
    #[must_use]
    pub fn with_version_iri(mut self, iri: impl Into<String>) -> Self {
        self.heading.version_iri = Some(iri.into());
        self
    }

    /// The same document with all that its imports say. An import that was not found stays one.
    #[must_use]
    pub fn with_imports_merged(mut self) -> Self {
        let imported = std::mem::take(&mut self.imported);
        if !imported.is_empty() {
            self.entries.extend(imported.iter().cloned());
        }
        self.heading.imports.clone_from(&self.missing_imports);
        self
    }

    /// The same document, which in the OBO format puts each statement that a line cannot hold exactly
    /// into the header's `owl-axioms`. By default it gets the nearest line, as OBO tools expect.
    #[must_use]
    pub fn with_exact_obo(mut self) -> Self {
        self.has_exact_obo = true;
        self
    }

    /// The same document, which in the OBO format leaves out what only `owl-axioms` could hold.
    #[must_use]
    pub fn without_owl_axioms(mut self) -> Self {
        self.drops_owl_axioms = true;
        self
    }

    /// The same document with a further annotation of the ontology, whose value is a text. The
    /// property is an IRI, an OBO id, or a name with a prefix that is standard or that the document has.
    pub fn with_annotation(mut self, property: &str, text: &str) -> Result<Self> {
        let value = AnnotationValue::Literal(self.terms.literal(text, "", ""));
        self.annotate(property, value)
    }

    /// The same as [`Self::with_annotation`], for a value that is an IRI. It is written like the property.
    pub fn with_link_annotation(mut self, property: &str, iri: &str) -> Result<Self> {
        let value = AnnotationValue::Name(self.expanded(iri)?);
        self.annotate(property, value)
    }

    fn annotate(mut self, property: &str, value: AnnotationValue) -> Result<Self> {
        let property = self.expanded(property)?;
        self.heading.annotations.push(Annotation::new(property, value));
        Annotation::sort(&mut self.heading.annotations, &self.terms);
        Ok(self)
    }

    fn expanded(&mut self, name: &str) -> Result<Name> {
        let name = name.trim_start_matches('<').trim_end_matches('>');
        let (prefix, local) = name.split_once(':').unwrap_or_default();
        let own = self.prefixes.iter().map(|(prefix, iri)| (&**prefix, &**iri));
        let customary =
            [("dcterms", "http://purl.org/dc/terms/"), ("oboInOwl", OBO_IN_OWL), ("obo", OBO)];
        let mut iri = String::new();
        match own.chain(PREFIXES).chain(customary).find(|it| it.0 == prefix && name.contains(':')) {
            _ if is_whole_iri(prefix, local) => iri.push_str(name),
            Some((_, namespace)) => iri.extend([namespace, local]),
            None if prefix.starts_with(char::is_uppercase) => obo_iri(prefix, local, &mut iri),
            None => {
                return Err(Error::invalid(format!(
                    "`{}` is no IRI, and has no known prefix",
                    shortened(name)
                )));
            }
        }
        Ok(self.terms.name(&iri))
    }

    /// Its own entries, and then those of its imports.
    pub(crate) fn all_entries(&self) -> impl Iterator<Item = &Entry> {
        self.entries.iter().chain(self.imported.iter())
    }
}

impl fmt::Debug for Document {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Document")
            .field("iri", &self.heading.iri)
            .field("statements", &self.entries.len())
            .finish_non_exhaustive()
    }
}

impl Entry {
    /// Visits each entity that the statement or its annotations use. Some may come twice.
    pub fn visit_entities(&self, terms: &Terms, visit: &mut impl FnMut(Kind, Name)) {
        visit_annotations(&self.annotations, terms, visit);
        match self.statement {
            Statement::Declaration(kind, name) => visit(kind, name),
            Statement::Annotation(_, property, value) => {
                visit_annotations(&[Annotation::new(property, value)], terms, visit);
            }
            Statement::SubAnnotationProperty(sub, sup) => {
                visit(Kind::AnnotationProperty, sub);
                visit(Kind::AnnotationProperty, sup);
            }
            Statement::AnnotationDomain(property, _) | Statement::AnnotationRange(property, _) => {
                visit(Kind::AnnotationProperty, property);
            }
            Statement::Logical(ref axiom) => axiom.visit_entities(terms, visit),
        }
    }
}

/// Visits the properties of some annotations, and the declared datatypes of their values.
pub(crate) fn visit_annotations(
    annotations: &[Annotation],
    terms: &Terms,
    visit: &mut impl FnMut(Kind, Name),
) {
    Annotation::visit_all(annotations, &mut |annotation| {
        visit(Kind::AnnotationProperty, annotation.property);
        if let AnnotationValue::Literal(literal) = annotation.value
            && let Concept::Literal(literal) = &terms[literal]
            && !literal.is_plain()
            && let Some(datatype) = terms.find_name(&literal.datatype)
        {
            visit(Kind::Datatype, datatype);
        }
    });
}

impl Axiom {
    /// Visits each class, property, individual and datatype in the axiom. Some may come twice.
    pub fn visit_entities(&self, terms: &Terms, visit: &mut impl FnMut(Kind, Name)) {
        let concepts = terms.closure(self.concepts());
        let inner_roles = concepts.iter().filter_map(|&concept| terms[concept].role());
        for role in self.roles().into_iter().chain(inner_roles) {
            let kind = if terms.is_data_role(role) { Kind::DataProperty } else { Kind::Property };
            for (name, _) in terms.role_names(role) {
                visit(kind, name);
            }
        }
        // In RDF, a property can have text in one place and a thing in another.
        if let Self::Related(role, _, object) = *self
            && !terms.is_data_range(object)
            && let Some(name) = terms.role_name(role).filter(|_| terms.is_data_role(role))
        {
            visit(Kind::Property, name);
        }
        for concept in concepts {
            match terms[concept] {
                Concept::Class(name) => visit(Kind::Class, name),
                Concept::Nominal(name) => visit(Kind::Individual, name),
                Concept::Datatype(name) => visit(Kind::Datatype, name),
                _ => {}
            }
        }
    }
}
