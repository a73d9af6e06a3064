//! Takes out of a document what a format cannot hold, and counts it.

use std::borrow::Cow;
use std::io;

use super::format::Format;
use super::xml::{is_barred, split};
use crate::syntax::absolute;
use crate::syntax::obo_tags::OBO_ONLY;
use crate::syntax::vocabulary::RDF;
use crate::syntax::{
    Annotation, AnnotationValue, Axiom, Concept, ConceptId, Document, Entry, Losses,
    MISSING_IMPORT, Name, OBO_ONLY_LINE, Role, RoleId, Statement, Terms, UNAPPLIED_TAG,
};

const BEYOND_OWL: &str = "axiom with probabilities, role conjunctions or a compact lcs";
const CONTROL: &str = "statement with control characters in a literal";
const UNNAMEABLE: &str = "statement whose property does not end in an XML name";
const ONLY_IN_OBO: &str = "OBO line or description of a cross-reference without an OWL form";
const LANGUAGE: &str = "statement with a malformed language tag";

/// An expression whose parts are shared can be exponentially larger when it is written out.
const MAX_EXPRESSION_SIZE: u32 = 10_000_000;

/// What a format can hold of a document.
pub(super) struct Screened<'a> {
    pub entries: Vec<Cow<'a, Entry>>,
    /// Those of the ontology.
    pub annotations: Vec<Annotation>,
    pub losses: Losses,
}

type Obstacle = Option<&'static str>;

struct Screen<'a> {
    terms: &'a Terms,
    format: Format,
    /// For each concept: what keeps it from being written, and its size.
    concepts: Vec<(Obstacle, u32)>,
    /// For each name that has been asked about: what keeps it from being a property.
    properties: Vec<Option<Obstacle>>,
    losses: Losses,
}

impl<'a> Screened<'a> {
    pub fn new(document: &'a Document, format: Format) -> io::Result<Self> {
        let mut screen = Screen::new(document, format);
        let mut entries = Vec::with_capacity(document.entries.len());
        for entry in document.entries.iter() {
            if let Statement::Logical(axiom) = &entry.statement {
                // The document has these in another form.
                if let Axiom::Unread(MISSING_IMPORT | UNAPPLIED_TAG | OBO_ONLY_LINE, _) = axiom {
                    continue;
                } else if axiom
                    .concepts()
                    .iter()
                    .any(|it| screen.concepts[it.0 as usize].1 > MAX_EXPRESSION_SIZE)
                {
                    return Err(io::Error::other(
                        "an expression has more than the limit of 10,000,000 parts",
                    ));
                }
            }
            if let Some(obstacle) = screen.statement(&entry.statement) {
                *screen.losses.entry(obstacle).or_default() += 1;
                continue;
            }
            entries.push(match screen.annotations(&entry.annotations) {
                Cow::Borrowed(_) => Cow::Borrowed(entry),
                Cow::Owned(annotations) => Cow::Owned(Entry { annotations, ..entry.clone() }),
            });
        }
        let annotations = screen.annotations(&document.heading.annotations).into_owned();
        Ok(Self { entries, annotations, losses: screen.losses })
    }

    /// Why an answer that must be whole cannot be written, if it cannot.
    pub fn refusal(&self) -> Option<&'static str> {
        self.losses.keys().find_map(|&kind| match kind {
            BEYOND_OWL => Some("OWL cannot express probabilities or role conjunctions, but the text format can"),
            CONTROL => Some("XML cannot hold the control characters of a literal; Turtle and functional syntax can"),
            UNNAMEABLE => Some("RDF/XML cannot hold a property whose IRI does not end in an XML name; Turtle and functional syntax can"),
            LANGUAGE => Some("a literal has a malformed language tag"),
            _ => None,
        })
    }
}

impl<'a> Screen<'a> {
    fn new(document: &'a Document, format: Format) -> Self {
        let terms = &document.terms;
        let mut screen = Self {
            terms,
            format,
            concepts: Vec::with_capacity(terms.concept_count()),
            properties: vec![None; terms.name_count()],
            losses: document.unread.clone(),
        };
        // A concept comes after its operands.
        for concept in terms.concept_ids() {
            let operands =
                terms[concept].operands().into_iter().map(|it| screen.concepts[it.0 as usize]);
            let own = (screen.constructor(concept), 1);
            let whole = operands.fold(own, |(obstacle, size), part| {
                (obstacle.or(part.0), part.1.saturating_add(size))
            });
            screen.concepts.push(whole);
        }
        screen
    }

    fn constructor(&self, concept: ConceptId) -> Obstacle {
        let is_xml = matches!(self.format, Format::Owl | Format::Owx);
        let is_tag = |tag: &str| {
            tag.starts_with(|c: char| c.is_ascii_alphabetic())
                && tag.split('-').all(|part| {
                    !part.is_empty() && part.bytes().all(|it| it.is_ascii_alphanumeric())
                })
        };
        match &self.terms[concept] {
            Concept::Possibly(_) | Concept::Certainly(_) => Some(BEYOND_OWL),
            Concept::Literal(literal) if is_xml && literal.text.contains(is_barred) => {
                Some(CONTROL)
            }
            Concept::Literal(literal)
                if !literal.language.is_empty() && !is_tag(&literal.language) =>
            {
                Some(LANGUAGE)
            }
            Concept::Facets(_, facets) => facets.iter().find_map(|it| self.judge_property(it.0)),
            other => other.role().and_then(|role| self.role(role)),
        }
    }

    fn role(&self, role: RoleId) -> Obstacle {
        matches!(self.terms[role], Role::And(_) | Role::Chain(..)).then_some(BEYOND_OWL)
    }

    fn property(&mut self, name: Name) -> Obstacle {
        let known = self.properties[name.0 as usize].unwrap_or_else(|| self.judge_property(name));
        *self.properties[name.0 as usize].insert(known)
    }

    fn judge_property(&self, name: Name) -> Obstacle {
        let iri = &self.terms[name];
        let is_syntax = |word| {
            matches!(
                word,
                "RDF"
                    | "Description"
                    | "ID"
                    | "about"
                    | "parseType"
                    | "resource"
                    | "nodeID"
                    | "datatype"
                    | "li"
            )
        };
        if self.format != Format::Obo && iri.starts_with(OBO_ONLY) {
            return Some(ONLY_IN_OBO);
        }
        let is_nameable =
            || split(&absolute(iri)).is_some() && !iri.strip_prefix(RDF).is_some_and(is_syntax);
        (self.format == Format::Owl && !is_nameable()).then_some(UNNAMEABLE)
    }

    fn annotation(&mut self, property: Name, value: AnnotationValue) -> Obstacle {
        self.property(property).or(match value {
            AnnotationValue::Literal(literal) => self.concepts[literal.0 as usize].0,
            AnnotationValue::Name(_) => None,
        })
    }

    fn statement(&mut self, statement: &Statement) -> Obstacle {
        let axiom = match *statement {
            Statement::Annotation(_, property, value) => return self.annotation(property, value),
            Statement::Logical(Axiom::Unread(kind, _)) => return Some(kind),
            Statement::Logical(Axiom::Lcs(..)) => return Some(BEYOND_OWL),
            Statement::Logical(ref axiom) => axiom,
            _ => return None,
        };
        let in_concepts =
            axiom.concepts().into_iter().find_map(|it| self.concepts[it.0 as usize].0);
        let in_roles = axiom.roles().into_iter().find_map(|role| self.role(role));
        in_concepts.or(in_roles).or_else(|| match *axiom {
            Axiom::Related(role, ..) => self.property(self.terms.role_names(role)[0].0),
            _ => None,
        })
    }

    fn annotations<'e>(&mut self, all: &'e [Annotation]) -> Cow<'e, [Annotation]> {
        let mut is_whole = true;
        Annotation::visit_all(all, &mut |it| {
            is_whole &= self.annotation(it.property, it.value).is_none()
        });
        if is_whole {
            return all.into();
        }
        let mut kept = Vec::new();
        for annotation in all {
            match self.annotation(annotation.property, annotation.value) {
                Some(obstacle) => *self.losses.entry(obstacle).or_default() += 1,
                None => {
                    let annotations = self.annotations(&annotation.annotations).into_owned();
                    kept.push(Annotation { annotations, ..*annotation });
                }
            }
        }
        Annotation::sort(&mut kept, self.terms);
        kept.into()
    }
}
