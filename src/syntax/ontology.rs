//! Axioms with their names, labels and places.

use std::sync::{Arc, OnceLock};

use super::axiom::{Axiom, Place, Stated};
use super::concept::{Concept, ConceptId, Kind, Name};
use super::features::Features;
use super::labels::{Label, Labels};
use super::lexicon::Lexicon;
use super::terms::Terms;
use crate::base::Location;

/// The logical axioms and the labels of one or more merged documents and their imports.
#[derive(Debug, Clone, Default)]
pub struct Ontology {
    pub(crate) terms: Terms,
    pub(crate) axioms: Vec<Stated>,
    pub(crate) labels: Labels,
    /// Each document's name and format.
    pub(crate) sources: Vec<(String, Format)>,
    /// The source that new axioms come from.
    pub(crate) reading: u32,
    /// The IRI of the first document.
    pub(crate) iri: Option<String>,
    pub(crate) prefixes: Vec<(String, String)>,
    /// Further names for entities: the ids of OBO relations.
    pub(crate) aliases: Vec<(String, Name)>,
    pub(crate) warnings: Vec<String>,
    /// The named classes of the documents, without owl:Thing and owl:Nothing.
    pub(crate) classes: Vec<ConceptId>,
    /// The individuals of the documents, anonymous ones included.
    pub(crate) individuals: Vec<ConceptId>,
    /// The constructors that the documents use.
    pub(crate) features: Features,
    pub(crate) lexicon: OnceLock<Arc<Lexicon>>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Format {
    Functional,
    Obo,
    Kb,
    Manchester,
    OwlXml,
    RdfXml,
    /// N-Triples too, which is a part of it.
    Turtle,
}

impl Ontology {
    /// What was odd about the files but did not stop them from loading.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    pub(crate) fn add(&mut self, axiom: Axiom, line: usize) {
        let place = Place { source: self.reading, line: line as u32 };
        self.axioms.push(Stated { axiom, place });
    }

    /// An empty ontology to read a piece of the current document into.
    pub(crate) fn piece(&self) -> Self {
        Self { reading: self.reading, labels: self.labels.empty_like(), ..Self::default() }
    }

    /// The label to print for a name.
    pub(crate) fn label(&self, name: Name) -> Option<&str> {
        self.labels.printed(name)
    }

    /// The first axiom with a number that has too many digits.
    pub(crate) fn axiom_with_long_number(&self) -> Option<&Stated> {
        let mut concepts = (0..self.terms.concept_count() as u32).map(ConceptId);
        concepts.find(|&concept| self.is_long_number(concept))?;
        self.axioms.iter().find(|stated| self.has_long_number(stated.axiom.concepts()))
    }

    pub(crate) fn has_long_number(&self, concepts: impl IntoIterator<Item = ConceptId>) -> bool {
        self.terms.closure(concepts).into_iter().any(|concept| self.is_long_number(concept))
    }

    pub(crate) fn is_long_number(&self, concept: ConceptId) -> bool {
        matches!(&self.terms[concept], Concept::Literal(literal) if literal.is_too_long())
    }

    /// Adds the terms and axioms of a piece of the current document, which `lines` come before.
    pub(crate) fn absorb(&mut self, piece: Self, lines: usize) {
        let renaming = self.terms.absorb(piece.terms);
        for label in piece.labels.iter() {
            self.labels.add(Label { name: renaming.name(label.name), ..label });
        }
        for Stated { mut axiom, place } in piece.axioms {
            axiom.rename(|it| *it = renaming.concept(*it), |it| *it = renaming.role(*it));
            self.add(axiom, lines + place.line as usize);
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

    pub(crate) fn location(&self, place: Place) -> Location {
        let file =
            self.sources.get(place.source as usize).map_or("the question", |source| &source.0);
        Location { file: file.to_owned(), line: Some(place.line as usize).filter(|&line| line > 0) }
    }

    /// An error that quotes an axiom and points at its line.
    pub(crate) fn error_at(&self, stated: &Stated, cause: &str) -> crate::Error {
        let message =
            format!("{cause}: {}", crate::base::shortened(&self.printer().axiom(&stated.axiom)));
        crate::Error::new(message)
            .on_line(&self.location(stated.place).file, stated.place.line as usize)
    }

    /// Whether any document is in OWL or OBO, where names are declared and a new one is a mistake.
    pub(crate) fn has_owl(&self) -> bool {
        self.sources.iter().any(|(_, format)| *format != Format::Kb)
    }

    /// Whether the documents or the concepts `asked` about have `P>0` or `P=1`.
    pub(crate) fn has_probabilities(&self, asked: &[ConceptId]) -> bool {
        (self.features | Features::of(&self.terms, asked.iter().copied()))
            .has_any(Features::PROBABILITY)
    }

    pub(crate) fn lexicon(&self) -> &Lexicon {
        self.lexicon.get_or_init(|| Arc::new(Lexicon::new(&self.terms, &self.labels)))
    }

    pub(crate) fn named_individuals(&self) -> impl Iterator<Item = ConceptId> {
        self.individuals.iter().copied().filter(|&it| !self.terms.iri(it).starts_with("_:"))
    }

    /// Ends the loading: fixes the signature, and finds the data properties that were not declared.
    pub(crate) fn finish(&mut self) {
        let concepts = (0..self.terms.concept_count() as u32).map(ConceptId);
        self.classes =
            concepts.clone().filter(|&it| matches!(self.terms[it], Concept::Class(_))).collect();
        self.individuals =
            concepts.filter(|&it| matches!(self.terms[it], Concept::Nominal(_))).collect();
        self.lexicon.take();

        self.find_data_properties();
        // A literal by itself may be from an annotation. In an axiom, its property shows the use of data.
        let concepts = (2..self.terms.concept_count() as u32).map(ConceptId);
        let concepts = concepts.filter(|&it| !matches!(self.terms[it], Concept::Literal(_)));
        self.features = Features::of_each(&self.terms, concepts);
        for Stated { axiom, .. } in &self.axioms {
            self.features = self.features
                | if let Axiom::Lcs(..) = axiom { Features::LCS } else { Features::default() };
        }
    }

    fn find_data_properties(&mut self) {
        let relates_roles =
            |it: &&Stated| matches!(it.axiom, Axiom::SubRole(..) | Axiom::EquivalentRoles(_));
        let mut groups: Vec<_> =
            self.axioms.iter().filter(relates_roles).map(|it| it.axiom.roles()).collect();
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
