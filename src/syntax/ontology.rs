//! Axioms with their names, labels and locations.

use std::fmt;
use std::sync::{Arc, OnceLock};

use super::axiom::{Axiom, SourceLine, Stated};
use super::concept::{Concept, ConceptId, Kind, Name, RoleId};
use super::document::{Document, Record};
use super::features::Features;
use super::labels::{Label, LabelKind, Labels};
use super::lexicon::Lexicon;
use super::statement::{Annotation, AnnotationValue, Entry, Statement};
use super::terms::Terms;
use super::triples::StatedTriple;
use crate::base::{Location, Shared};

/// The logical axioms and the labels of one or more merged documents and their imports.
///
/// A [`Loader`](crate::Loader) reads one, and [`Self::with_axioms`] builds one. A copy is cheap,
/// since it shares all that is large.
///
/// ```
/// use subsumer::{Axiom, Entity, Ontology};
///
/// let heart = Entity::class("http://example.org/Heart").with_label("heart");
/// let organ = Entity::class("http://example.org/Organ");
/// let ontology = Ontology::default().with_axioms([Axiom::sub_class(&heart, &organ)])?;
/// assert_eq!(ontology.classes().count(), 2);
/// assert_eq!(ontology.entity("heart")?, heart);
/// assert_eq!(ontology.axioms().next().unwrap().to_string(), "heart SubClassOf Organ");
/// # Ok::<(), subsumer::Error>(())
/// ```
#[derive(Clone, Default)]
pub struct Ontology {
    pub(crate) terms: Terms,
    pub(crate) axioms: Shared<Vec<Stated>>,
    pub(crate) labels: Shared<Labels>,
    /// Each document's name and format.
    pub(crate) sources: Shared<Vec<(String, Format)>>,
    /// The source that new axioms come from.
    pub(crate) reading: u32,
    pub(crate) prefixes: Shared<Vec<(String, String)>>,
    /// Further names for entities: the ids of OBO relations.
    pub(crate) aliases: Shared<Vec<(String, Name)>>,
    pub(crate) warnings: Vec<String>,
    /// The named classes of the documents, without owl:Thing and owl:Nothing.
    pub(crate) classes: Shared<Vec<ConceptId>>,
    /// The individuals of the documents, anonymous ones included.
    pub(crate) individuals: Shared<Vec<ConceptId>>,
    /// The object properties and the data properties of the documents.
    pub(crate) property_names: Shared<Vec<Name>>,
    /// The constructors that the documents use.
    pub(crate) features: Features,
    /// It is there while files are read for a document.
    pub(crate) record: Option<Box<Record>>,
    /// The files as they were written, if they were kept. Its names have the same numbers
    /// as here, and its logical axioms the same order.
    pub(crate) written: Option<Arc<Document>>,
    /// The triples of the documents that are RDF, if they were kept.
    pub(crate) triples: Option<Shared<Vec<StatedTriple>>>,
    /// The sources before this one were named by the user. The others are imports.
    pub(crate) input_count: u32,
    /// Made when it is first needed, for all copies.
    lexicon: Arc<OnceLock<Lexicon>>,
    /// How many names the lexicon covers. Those of questions come after them.
    indexed_names: usize,
}

impl fmt::Debug for Ontology {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Ontology")
            .field("sources", &*self.sources)
            .field("axioms", &self.axioms.len())
            .field("classes", &self.classes.len())
            .field("individuals", &self.individuals.len())
            .finish_non_exhaustive()
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Format {
    Functional,
    Obo,
    OboGraphs,
    Kb,
    Manchester,
    OwlXml,
    RdfXml,
    /// N-Triples too, which is a part of it, and TriG, which it is a part of.
    Turtle,
    NQuads,
    JsonLd,
}

impl Format {
    pub fn is_rdf(self) -> bool {
        matches!(self, Self::RdfXml | Self::Turtle | Self::NQuads | Self::JsonLd)
    }
}

impl Ontology {
    /// What was odd about the files but did not stop them from loading.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// Adds a warning, unless it is there already.
    pub(crate) fn warn(&mut self, warning: String) {
        if !self.warnings.contains(&warning) {
            self.warnings.push(warning);
        }
    }

    pub(crate) fn add(&mut self, axiom: Axiom, line: usize) {
        self.state(Statement::Logical(axiom), Vec::new(), line);
    }

    /// An empty ontology whose readers also collect what a [`Document`] needs.
    pub(crate) fn recording() -> Self {
        let mut ontology = Self { record: Some(Box::default()), ..Self::default() };
        ontology.terms.is_as_written = true;
        ontology
    }

    pub(crate) fn is_recording(&self) -> bool {
        self.record.is_some()
    }

    /// Adds any statement. What has no logical meaning is only kept for a document.
    pub(crate) fn state(
        &mut self,
        statement: Statement,
        annotations: Vec<Annotation>,
        line: usize,
    ) {
        let origin = SourceLine { source: self.reading, line: line as u32 };
        if let Some(record) = &mut self.record {
            if let Statement::Annotation(name, property, AnnotationValue::Literal(literal)) =
                statement
                && let Some(kind) = LabelKind::of_property(&self.terms[property])
                && let Concept::Literal(literal) = &self.terms[literal]
            {
                self.labels.add(Label {
                    name,
                    kind,
                    text: &literal.text,
                    language: &literal.language,
                });
            }
            record.entries.push(Entry::new(&self.terms, statement.clone(), annotations, origin));
        }
        if let Statement::Logical(axiom) = statement {
            self.axioms.push(Stated { axiom, origin });
        }
    }

    /// Adds an annotation of the ontology. Merged files have those of the first.
    pub(crate) fn annotate(&mut self, annotation: Annotation) {
        if let Some(record) = self.record.as_mut().filter(|_| self.reading == 0) {
            record.annotations.push(annotation);
        }
    }

    /// Counts something that has no logical meaning, and that a document cannot hold.
    pub(crate) fn pass_over(&mut self, kind: &'static str) {
        if let Some(record) = &mut self.record {
            record.unread.push((kind, self.reading));
        }
    }

    /// An empty ontology to read a piece of the current document into.
    pub(crate) fn piece(&self) -> Self {
        Self { reading: self.reading, labels: self.labels.empty_like().into(), ..Self::default() }
    }

    /// The label to print for a name.
    pub(crate) fn label(&self, name: Name) -> Option<&str> {
        self.labels.printed(name)
    }

    /// The first axiom with a number that has too many digits.
    pub(crate) fn axiom_with_long_number(&self) -> Option<&Stated> {
        self.terms.concept_ids().find(|&concept| self.is_long_number(concept))?;
        self.axioms.iter().find(|stated| self.has_long_number(stated.axiom.concepts()))
    }

    pub(crate) fn has_long_number(&self, concepts: impl IntoIterator<Item = ConceptId>) -> bool {
        self.terms.closure(concepts).into_iter().any(|concept| self.is_long_number(concept))
    }

    pub(crate) fn is_long_number(&self, concept: ConceptId) -> bool {
        matches!(&self.terms[concept], Concept::Literal(literal) if literal.is_too_long())
    }

    /// Adds the terms and axioms of a piece of the current document, which `lines` come before.
    pub(crate) fn absorb(&mut self, mut piece: Self, lines: usize) {
        let renaming = self.terms.absorb(piece.terms);
        let labels = &mut *self.labels;
        for label in piece.labels.iter() {
            labels.add(Label { name: renaming.name(label.name), ..label });
        }
        let axioms = &mut *self.axioms;
        for Stated { mut axiom, origin } in std::mem::take(&mut *piece.axioms) {
            axiom.rename(|it| *it = renaming.concept(*it), |it| *it = renaming.role(*it));
            axioms.push(Stated {
                axiom,
                origin: SourceLine { source: self.reading, line: lines as u32 + origin.line },
            });
        }
    }

    pub(crate) fn add_prefix(&mut self, prefix: &str, iri: &str) {
        if !self.prefixes.iter().any(|known| known.0 == prefix && known.1 == iri) {
            self.prefixes.push((prefix.to_owned(), iri.to_owned()));
        }
    }

    /// The name of an anonymous individual. Its label means it only within the current document.
    pub(crate) fn anonymous(&mut self, label: &str) -> Name {
        let label = label.trim_start_matches("_:");
        match self.reading {
            0 => self.terms.name(&format!("_:{label}")),
            source => self.terms.name(&format!("_:{label}-file{}", source + 1)),
        }
    }

    pub(crate) fn location(&self, origin: SourceLine) -> Location {
        let file =
            self.sources.get(origin.source as usize).map_or("the question", |source| &source.0);
        Location {
            file: file.to_owned(),
            line: Some(origin.line as usize).filter(|&line| line > 0),
        }
    }

    /// An error that quotes an axiom and points at its line.
    pub(crate) fn error_at(&self, stated: &Stated, cause: &str) -> crate::Error {
        let message =
            format!("{cause}: {}", crate::base::shortened(&self.printer().axiom(&stated.axiom)));
        crate::Error::new(message)
            .on_line(&self.location(stated.origin).file, stated.origin.line as usize)
    }

    /// Whether any document is in OWL or OBO, where names are declared and a new one is a mistake.
    pub(crate) fn has_owl(&self) -> bool {
        self.sources.iter().any(|(_, format)| *format != Format::Kb)
    }

    pub(crate) fn lexicon(&self) -> &Lexicon {
        self.lexicon.get_or_init(|| Lexicon::new(&self.terms, self.indexed_names, &self.labels))
    }

    /// Makes all the names and labels so far known to [`Self::meanings`].
    pub(crate) fn index_names(&mut self) {
        self.lexicon = Arc::default();
        self.indexed_names = self.terms.name_count();
    }

    /// A copy for one question, to which it can add its terms and its warnings.
    pub(crate) fn overlay(&self) -> Self {
        Self { warnings: Vec::new(), ..self.clone() }
    }

    pub(crate) fn named_individuals(&self) -> impl Iterator<Item = ConceptId> {
        self.individuals.iter().copied().filter(|&it| !self.terms.iri(it).starts_with("_:"))
    }

    /// Ends the loading: fixes the signature, finds the data properties that were not declared, and
    /// freezes the terms.
    pub(crate) fn finish(&mut self) {
        self.find_data_properties();
        self.free_mixed_properties();
        let terms = &self.terms;
        let is_class = |&id: &ConceptId| matches!(terms[id], Concept::Class(_));
        let is_individual = |&id: &ConceptId| matches!(terms[id], Concept::Nominal(_));
        self.classes = Vec::from_iter(terms.concept_ids().filter(is_class)).into();
        self.individuals = Vec::from_iter(terms.concept_ids().filter(is_individual)).into();
        let is_property = |&name: &Name| terms.is(name, Kind::Property);
        self.property_names = Vec::from_iter(terms.names().filter(is_property)).into();
        // A literal by itself may be from an annotation. In an axiom, its property shows the use of data.
        let is_telling =
            |&id: &ConceptId| !matches!(terms[id], Concept::Bottom | Concept::Literal(_));
        self.features = Features::of_each(terms, terms.concept_ids().filter(is_telling));
        if self.axioms.iter().any(|stated| matches!(stated.axiom, Axiom::Lcs(..))) {
            self.features = self.features | Features::LCS;
        }
        self.reading = self.sources.len() as u32;
        self.index_names();
        self.terms.freeze();
    }

    /// RDF lets one property have both things and text as its values. It is reasoned with as an
    /// object property, among whose values are literals.
    fn free_mixed_properties(&mut self) {
        let is_thing =
            |it: ConceptId| matches!(self.terms[it], Concept::Nominal(_) | Concept::Class(_));
        let mut mixed = Vec::new();
        for stated in self.axioms.iter() {
            match stated.axiom {
                Axiom::Related(role, _, end) | Axiom::Range(role, end)
                    if self.terms.is_data_role(role) && is_thing(end) =>
                {
                    mixed.push(role)
                }
                Axiom::Inverse(one, other) => mixed.extend([one, other]),
                _ => {}
            }
        }
        let groups = self.related_properties();
        while let Some(role) = mixed.pop() {
            if let Some(name) = self.terms.role_name(role)
                && self.terms.is_data_role(role)
            {
                self.terms.unmark(name, Kind::DataProperty);
                mixed.extend(groups.iter().filter(|group| group.contains(&role)).flatten());
            }
        }
    }

    /// The properties of each axiom that puts some below others.
    fn related_properties(&self) -> Vec<Vec<RoleId>> {
        let relates_roles =
            |it: &&Stated| matches!(it.axiom, Axiom::SubRole(..) | Axiom::EquivalentRoles(_));
        self.axioms.iter().filter(relates_roles).map(|it| it.axiom.roles()).collect()
    }

    /// Declares those that have a literal as a value, and those that lie above or below one.
    pub(crate) fn find_data_properties(&mut self) {
        for stated in self.axioms.iter() {
            if let Axiom::Related(role, _, value) = stated.axiom
                && matches!(self.terms[value], Concept::Literal(_))
                && !self.terms.is_data_role(role)
                && let Some(name) = self.terms.role_name(role)
            {
                self.terms.declare(name, Kind::DataProperty);
            }
        }
        let mut groups = self.related_properties();
        loop {
            let data: Vec<_> = groups
                .extract_if(.., |roles| roles.iter().any(|&it| self.terms.is_data_role(it)))
                .collect();
            if data.is_empty() {
                break;
            }
            for role in data.into_iter().flatten() {
                if let Some(name) = self.terms.role_name(role) {
                    self.terms.declare(name, Kind::DataProperty);
                }
            }
        }
    }
}
