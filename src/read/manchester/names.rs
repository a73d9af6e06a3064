//! Resolves typed names to entities.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Parser;
use super::text::Typed;
use crate::base::{Error, ErrorKind, Result, shortened};
use crate::syntax::notation::other_forms;
use crate::syntax::vocabulary::{LITERAL, NOTHING, PREFIXES, THING, XSD, obo_iri};
use crate::syntax::{Datatype, Kind, LabelKind, Name, Names, Ontology, Spelling};

/// How names are understood.
pub(in crate::read) enum Scope {
    /// In a Manchester document: by its prefixes.
    Document(DocumentNames),
    /// In a `.kb` file: as the names of the other inputs, or else as new names, which are listed.
    Kb(Vec<String>),
    /// In a question: as the names of the inputs. New names are listed, or refused against OWL.
    Question(Vec<String>),
}

pub(in crate::read) struct DocumentNames {
    pub prefixes: FxHashMap<String, String>,
    /// The keywords, such as `value`, that the document has a frame for.
    pub framed_keywords: FxHashSet<String>,
}

impl DocumentNames {
    fn iri(&self, text: &str, spelling: Spelling) -> Result<String> {
        match (spelling, text.split_once(':')) {
            (Spelling::Iri, _) => Ok(text.to_owned()),
            (Spelling::Bare, Some((prefix, local))) => match self.prefixes.get(prefix) {
                Some(namespace) => Ok([namespace, local].concat()),
                None => {
                    Err(Error::new(format!("the prefix `{}:` is not declared", shortened(prefix))))
                }
            },
            _ => Ok([self.prefixes.get("").map_or("", String::as_str), text].concat()),
        }
    }
}

/// The datatypes that a document may write without `xsd:`.
const SHORT_DATATYPES: [&str; 4] = ["integer", "decimal", "float", "string"];

impl Scope {
    pub fn is_kb(&self) -> bool {
        matches!(self, Self::Kb(_))
    }

    pub fn resolve(
        &mut self,
        ontology: &mut Ontology,
        text: &str,
        spelling: Spelling,
        kind: Kind,
    ) -> Result<Name> {
        let iri = match (&mut *self, spelling) {
            (_, Spelling::Iri) => text.to_owned(),
            _ if let Some(iri) = builtin_class(text, spelling, kind) => iri.to_owned(),
            (Self::Document(_), Spelling::Bare) if text.starts_with("_:") => {
                return Ok(ontology.anonymous(text));
            }
            (Self::Document(_), _) if kind == Kind::Datatype && SHORT_DATATYPES.contains(&text) => {
                [XSD, text].concat()
            }
            (Self::Document(names), _) => names.iri(text, spelling)?,
            // Among `.kb` files alone, a name is what it says.
            (Self::Kb(_), _) if !ontology.has_owl() => {
                let iri = new_iri(text, spelling).0;
                other_forms(&iri)
                    .find(|form| ontology.terms.find_name(form).is_some())
                    .unwrap_or(iri.clone())
            }
            (Self::Kb(_) | Self::Question(_), _) => {
                let mut names = ontology.meanings(text, spelling, kind);
                if names.is_empty() && matches!(self, Self::Question(_)) {
                    names = by_synonym(ontology, text, kind);
                }
                match names[..] {
                    [name] => return Ok(name),
                    [] => self.unknown(ontology, text, spelling, kind)?,
                    _ => return Err(ambiguous(ontology, text, &names)),
                }
            }
        };
        Ok(ontology.terms.name(&iri))
    }

    fn unknown(
        &mut self,
        ontology: &Ontology,
        text: &str,
        spelling: Spelling,
        kind: Kind,
    ) -> Result<String> {
        let (iri, is_always_accepted) = new_iri(text, spelling);
        match self {
            _ if is_always_accepted => {}
            Self::Question(_) if ontology.has_owl() => {
                let others = [Kind::Class, Kind::Individual, Kind::Property];
                let other = others
                    .into_iter()
                    .find(|&other| !ontology.meanings(text, spelling, other).is_empty());
                let near = ontology.suggestions(text, kind);
                let hint = match other {
                    Some(other) => format!("there is only the {} of that name", other.noun()),
                    None if near.is_empty() => {
                        "names are labels in single quotes, ids, or full IRIs in angle brackets"
                            .to_owned()
                    }
                    None => format!("did you mean {}?", near.join(" or ")),
                };
                return Err(Error::new(format!(
                    "the ontology has no {} `{}`",
                    kind.noun(),
                    shortened(text)
                ))
                .of_kind(ErrorKind::UnknownName)
                .with_hint(hint));
            }
            Self::Kb(new) | Self::Question(new) => new.push(text.to_owned()),
            Self::Document(_) => {}
        }
        Ok(iri)
    }
}

/// The entities that a synonym names. A narrow one is taken only for want of an exact one, and
/// with a warning, since its entity is more general than the word.
fn by_synonym(ontology: &mut Ontology, text: &str, kind: Kind) -> Names {
    let exact = ontology.with_synonym(text, LabelKind::ExactSynonym, kind);
    if !exact.is_empty() {
        return exact;
    }
    let narrow = ontology.with_synonym(text, LabelKind::NarrowSynonym, kind);
    let [taken] = ontology.most_general(&narrow)[..] else { return narrow };
    let mut warning = format!(
        "`{text}` is no label, and was taken to mean {}, which has it as a narrow synonym",
        described(ontology, taken)
    );
    let others = narrow.iter().filter(|&&other| other != taken).take(LISTED);
    for &other in others {
        warning += &format!("; so has {}", described(ontology, other));
    }
    ontology.warnings.push(warning);
    Names::from_elem(taken, 1)
}

/// How many candidates for a name are listed.
const LISTED: usize = 10;

fn ambiguous(ontology: &Ontology, text: &str, names: &[Name]) -> Error {
    let candidates = names.iter().take(LISTED).map(|&name| described(ontology, name));
    let candidates = candidates.collect::<Vec<_>>().join(" or ");
    Error::new(format!("`{text}` is ambiguous: it may be {candidates}"))
        .of_kind(ErrorKind::AmbiguousName)
        .hint("write the one you mean as its id or its full IRI")
}

/// An entity's IRI, and its label if it has one.
fn described(ontology: &Ontology, name: Name) -> String {
    let iri = &ontology.terms[name];
    ontology.label(name).map_or(format!("<{iri}>"), |label| format!("<{iri}> ({label})"))
}

fn builtin_class(text: &str, spelling: Spelling, kind: Kind) -> Option<&'static str> {
    match (text, spelling, kind) {
        ("Thing", Spelling::Bare, Kind::Class) => Some(THING),
        ("Nothing", Spelling::Bare, Kind::Class) => Some(NOTHING),
        _ => None,
    }
}

/// The IRI of a name that no input has, and whether it is a full IRI or one that OWL reserves.
fn new_iri(text: &str, spelling: Spelling) -> (String, bool) {
    match text.split_once(':').filter(|_| spelling == Spelling::Bare) {
        Some((_, rest)) if rest.starts_with("//") => (text.to_owned(), true),
        Some((prefix, local)) if let Some(known) = PREFIXES.iter().find(|it| it.0 == prefix) => {
            ([known.1, local].concat(), true)
        }
        Some((space, local))
            if !space.is_empty()
                && space != "_"
                && !local.is_empty()
                && local.bytes().all(|it| it.is_ascii_digit()) =>
        {
            let mut iri = String::new();
            obo_iri(space, local, &mut iri);
            (iri, false)
        }
        Some(("", local)) => (local.to_owned(), false),
        _ => (text.to_owned(), false),
    }
}

impl Parser<'_> {
    pub(super) fn resolve(&mut self, typed: &Typed<'_>, kind: Kind) -> Result<Name> {
        let resolved = self.scope.resolve(self.ontology, &typed.text, typed.spelling, kind);
        resolved
            .map_err(|error| error.at(self.file, self.first_line, self.text, typed.span.clone()))
    }

    /// The IRI of a name in a document, without making an entity of it.
    pub(super) fn iri_of(&self, typed: &Typed<'_>) -> Result<String> {
        let iri = match &*self.scope {
            Scope::Document(names) => names.iri(&typed.text, typed.spelling),
            Scope::Kb(_) | Scope::Question(_) => Ok(new_iri(&typed.text, typed.spelling).0),
        };
        iri.map_err(|error| error.at(self.file, self.first_line, self.text, typed.span.clone()))
    }

    /// Whether a name, where a class could stand, is a datatype. A declaration decides it, and
    /// otherwise the property that it follows or the name itself.
    pub(super) fn is_datatype(&self, typed: &Typed<'_>) -> bool {
        let Scope::Document(names) = &*self.scope else {
            return self.is_data || is_builtin_datatype(&typed.text) || self.is_own_datatype(typed);
        };
        let iri = names.iri(&typed.text, typed.spelling).unwrap_or_default();
        let terms = &self.ontology.terms;
        let is_declared = |kind| terms.find_name(&iri).is_some_and(|name| terms.is(name, kind));
        let is_known = is_declared(Kind::Datatype) || is_builtin_datatype(&iri);
        if is_declared(Kind::Class) {
            self.is_data && (is_known || SHORT_DATATYPES.contains(&&*typed.text))
        } else {
            self.is_data || is_known
        }
    }

    /// Whether a name in a question or a `.kb` file is a datatype of the ontology, and no class.
    fn is_own_datatype(&self, typed: &Typed<'_>) -> bool {
        let terms = &self.ontology.terms;
        let as_written = terms.find_name(&new_iri(&typed.text, typed.spelling).0);
        let is = |kind| {
            as_written.is_some_and(|name| terms.is(name, kind))
                || (self.ontology.has_owl()
                    && !self.ontology.meanings(&typed.text, typed.spelling, kind).is_empty())
        };
        is(Kind::Datatype) && !is(Kind::Class)
    }

    /// Whether a word that reads as a number is the name of an individual of an OWL document.
    pub(super) fn names_individual(&self, word: &str) -> bool {
        match &*self.scope {
            Scope::Document(names) => {
                let iri = names.iri(word, Spelling::Bare).unwrap_or_default();
                let terms = &self.ontology.terms;
                terms.find_name(&iri).is_some_and(|name| terms.is(name, Kind::Individual))
            }
            Scope::Kb(_) | Scope::Question(_) => {
                self.ontology.has_owl()
                    && !self.ontology.meanings(word, Spelling::Bare, Kind::Individual).is_empty()
            }
        }
    }

    /// Whether a keyword is also the name of an entity. In a question or a `.kb` file that holds
    /// only for one in capitals; the others need quotes there.
    pub(super) fn names_entity(&self, keyword: &str) -> bool {
        let is_known = |kind| !self.ontology.meanings(keyword, Spelling::Bare, kind).is_empty();
        match &*self.scope {
            Scope::Document(names) => names.framed_keywords.contains(keyword),
            Scope::Kb(_) | Scope::Question(_) => {
                is_in_capitals(keyword)
                    && !matches!(keyword, "AND" | "OR" | "NOT" | "SOME" | "ONLY")
                    && self.ontology.has_owl()
                    && [Kind::Class, Kind::Property, Kind::Individual].into_iter().any(is_known)
            }
        }
    }

    /// Whether a keyword is read as a name where one may stand.
    pub(super) fn may_be_name(&self, keyword: &str) -> bool {
        let is_document = matches!(self.scope, Scope::Document(_));
        (is_document && is_in_capitals(keyword)) || self.names_entity(keyword)
    }
}

fn is_in_capitals(word: &str) -> bool {
    word.bytes().all(|it| it.is_ascii_uppercase())
}

fn is_builtin_datatype(text: &str) -> bool {
    text.starts_with("xsd:")
        || text.starts_with(XSD)
        || [
            "rdfs:Literal",
            "rdf:PlainLiteral",
            "rdf:langString",
            "rdf:XMLLiteral",
            "owl:real",
            "owl:rational",
        ]
        .contains(&text)
        || text == LITERAL
        || Datatype::from_iri(text).is_some()
}
