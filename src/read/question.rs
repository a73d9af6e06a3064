//! Reads the concepts, individuals and axioms that a user asks about, against an ontology's names.

use super::functional;
use super::manchester::{Parser, Scope};
use crate::base::{Error, Result};
use crate::syntax::{Axiom, ConceptId, Kind, LabelKind, Name, Ontology, RoleId, Spelling};

const QUESTION: &str = "the question";

impl Ontology {
    /// One `.kb` line, or one axiom in functional syntax.
    pub(crate) fn parse_axiom(&mut self, text: &str) -> Result<Axiom> {
        let axiom = if functional::starts_axiom(text) {
            functional::axiom(text, self)?
        } else {
            self.parse(text, |it| it.line())?
        };
        if axiom.as_ref().is_some_and(|axiom| self.has_long_number(axiom.concepts())) {
            return Err(Error::new(crate::syntax::LONG_NUMBER));
        }
        axiom.ok_or_else(|| Error::new("expected a logical axiom, such as `A SubClassOf B`"))
    }

    pub(crate) fn parse_concept(&mut self, text: &str) -> Result<ConceptId> {
        match self.whole_label(text, Kind::Class)? {
            Some(name) => Ok(self.terms.class(name)),
            None => self
                .parse(text, |it| it.class())
                .map_err(|error| self.as_label(text, Kind::Class, error)),
        }
    }

    pub(crate) fn parse_individual(&mut self, text: &str) -> Result<ConceptId> {
        match self.whole_label(text, Kind::Individual)? {
            Some(name) => Ok(self.terms.individual(name)),
            None => self
                .parse(text, |it| it.individual())
                .map_err(|error| self.as_label(text, Kind::Individual, error)),
        }
    }

    /// A field of a fact, where an individual or a literal may stand without its braces.
    pub(crate) fn parse_concept_or_individual(&mut self, text: &str) -> Result<ConceptId> {
        let has = |kind| {
            [Spelling::Bare, Spelling::Iri].iter().any(|&spelling| {
                !self.meanings(text.trim_matches(['\'', '<', '>']), spelling, kind).is_empty()
            })
        };
        if has(Kind::Individual) && !has(Kind::Class) {
            return self.parse_individual(text);
        }
        self.parse_concept(text)
            .or_else(|error| self.parse(text, |it| it.concept()).map_err(|_| error))
    }

    pub(crate) fn parse_role(&mut self, text: &str) -> Result<RoleId> {
        match self.whole_label(text, Kind::Property)? {
            Some(name) => Ok(self.terms.role(name)),
            None => self.parse(text, |it| it.role()),
        }
    }

    /// A shell takes the quotes off `'cell cycle'`, so an argument that is a label means it.
    fn whole_label(&mut self, text: &str, kind: Kind) -> Result<Option<Name>> {
        let text = text.trim();
        if crate::syntax::notation::is_bare(text)
            || matches!(text, "Thing" | "Nothing")
            || !self.is_known_label(text, kind)
        {
            return Ok(None);
        }
        Scope::Question(Vec::new()).resolve(self, text, Spelling::Quoted, kind).map(Some)
    }

    fn is_known_label(&self, text: &str, kind: Kind) -> bool {
        let is_synonym = |scope| !self.with_synonym(text, scope, kind).is_empty();
        // A synonym such as `A and B` must not hide the concept that it spells.
        let may_be_concept = text.split(' ').any(crate::syntax::notation::is_keyword);
        !self.meanings(text, Spelling::Quoted, kind).is_empty()
            || (!may_be_concept
                && [LabelKind::ExactSynonym, LabelKind::NarrowSynonym].into_iter().any(is_synonym))
    }

    /// The better error for an argument that does not parse, if it is nearly a label.
    fn as_label(&mut self, text: &str, kind: Kind, error: Error) -> Error {
        let is_plain = text.contains(' ') && !text.starts_with('\'') && self.has_owl();
        if is_plain
            && (!self.suggestions(text, kind).is_empty()
                || !text.split(' ').any(crate::syntax::notation::is_keyword))
        {
            return Scope::Question(Vec::new())
                .resolve(self, text, Spelling::Quoted, kind)
                .err()
                .unwrap_or(error);
        }
        error
    }

    fn parse<T>(
        &mut self,
        text: &str,
        read: impl FnOnce(&mut Parser<'_>) -> Result<T>,
    ) -> Result<T> {
        let mut scope = Scope::Question(Vec::new());
        let mut parser = Parser::new(text, QUESTION, 1, self, &mut scope);
        let parsed = read(&mut parser)?;
        parser.finish()?;
        if let Scope::Question(new) = scope
            && !self.sources.is_empty()
        {
            self.warnings
                .extend(new.iter().map(|name| format!("`{name}` does not occur in the input")));
        }
        Ok(parsed)
    }
}

/// The entity of any kind that a name in a functional-syntax question means.
pub(super) fn any_entity(ontology: &mut Ontology, word: &str) -> Result<Name> {
    let bare = word.strip_prefix(':').unwrap_or(word);
    let known = [word, bare].into_iter().find_map(|text| {
        let kinds = [Kind::Class, Kind::Property, Kind::Individual, Kind::Datatype];
        kinds
            .into_iter()
            .find(|&kind| !ontology.meanings(text, Spelling::Bare, kind).is_empty())
            .map(|kind| (text, kind))
    });
    let (text, kind) = known.unwrap_or((word, Kind::Class));
    Scope::Question(Vec::new()).resolve(ontology, text, Spelling::Bare, kind)
}
