//! Resolves typed names to entities.

use rustc_hash::FxHashMap;

use super::Parser;
use super::text::Typed;
use crate::base::{Error, Result, shortened};
use crate::syntax::vocabulary::{NOTHING, PREFIXES, THING, obo_iri};
use crate::syntax::{Kind, Name, Ontology, Spelling};

/// How names are understood.
pub(in crate::read) enum Scope {
    /// In a Manchester document: by its prefixes.
    Document(FxHashMap<String, String>),
    /// In a `.kb` file: as the names of the other inputs, or else as new names, which are listed.
    Kb(Vec<String>),
    /// In a question: as the names of the inputs. New names are listed, or refused against OWL.
    Question(Vec<String>),
}

impl Scope {
    pub(super) fn is_document(&self) -> bool {
        matches!(self, Self::Document(_))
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
            (Self::Document(_), Spelling::Bare) if text.starts_with("_:") => {
                return Ok(ontology.anonymous(text));
            }
            (Self::Document(prefixes), _) => match text
                .split_once(':')
                .filter(|_| spelling == Spelling::Bare)
            {
                Some((prefix, local)) => {
                    let undeclared = || {
                        Error::new(format!("the prefix `{}:` is not declared", shortened(prefix)))
                    };
                    [prefixes.get(prefix).ok_or_else(undeclared)?, local].concat()
                }
                None if kind == Kind::Datatype
                    && ["integer", "decimal", "float", "string"].contains(&text) =>
                {
                    [crate::syntax::vocabulary::XSD, text].concat()
                }
                None if let Some(iri) = builtin_class(text, spelling, kind) => iri.to_owned(),
                None => [prefixes.get("").map_or("", String::as_str), text].concat(),
            },
            _ if let Some(iri) = builtin_class(text, spelling, kind) => iri.to_owned(),
            // Among `.kb` files alone, a name is what it says.
            (Self::Kb(_), _) if !ontology.has_owl() => new_iri(text, spelling).0,
            (Self::Kb(_) | Self::Question(_), _) => {
                match ontology.meanings(text, spelling, kind)[..] {
                    [name] => return Ok(name),
                    [] => self.unknown(ontology, text, spelling, kind)?,
                    ref names => {
                        let candidates: Vec<String> = names
                            .iter()
                            .take(10)
                            .map(|&name| format!("<{}>", &ontology.terms[name]))
                            .collect();
                        let error = Error::new(format!(
                            "`{text}` is ambiguous: it may be {}",
                            candidates.join(" or ")
                        ));
                        return Err(error.hint("write the one you mean as its id or its full IRI"));
                    }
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
                .with_hint(hint));
            }
            Self::Kb(new) | Self::Question(new) => new.push(text.to_owned()),
            Self::Document(_) => {}
        }
        Ok(iri)
    }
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

    /// Whether a name, where a class could stand, is a datatype.
    pub(super) fn is_datatype(&mut self, typed: &Typed<'_>) -> bool {
        let text = &*typed.text;
        self.is_data || (is_builtin_datatype(text) && !self.false_datatypes.contains(text))
    }
}

pub(super) fn is_builtin_datatype(text: &str) -> bool {
    text.starts_with("xsd:")
        || text.starts_with(crate::syntax::vocabulary::XSD)
        || ["rdfs:Literal", "rdf:PlainLiteral", "rdf:XMLLiteral", "owl:real", "owl:rational"]
            .contains(&text)
        || text == crate::syntax::vocabulary::LITERAL
}
