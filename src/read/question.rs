//! Reads the concepts, individuals and axioms that a user asks about, against an ontology's names.

use super::functional;
use super::manchester::{Parser, Scope};
use crate::base::{Error, ErrorKind, Result, shortened};
use crate::syntax::{
    Axiom, BOTTOM, ConceptId, Kind, LabelKind, Name, Ontology, RoleId, Spelling, TOP,
};

const QUESTION: &str = "the question";

impl Ontology {
    /// One `.kb` line, or one axiom in functional syntax.
    pub(crate) fn parse_axiom(&mut self, text: &str) -> Result<Axiom> {
        let axiom = if functional::starts_axiom(text) {
            functional::axiom(text, self).map_err(|error| error.or_kind(ErrorKind::Syntax))?
        } else {
            self.parse(text, |it| it.line())?
        };
        if axiom.as_ref().is_some_and(|axiom| self.has_long_number(axiom.concepts())) {
            return Err(Error::of(crate::syntax::LONG_NUMBER));
        }
        axiom.ok_or_else(|| {
            Error::new("expected a logical axiom, such as `A SubClassOf B`")
                .of_kind(ErrorKind::Syntax)
        })
    }

    /// In Manchester syntax, DL notation or functional syntax.
    pub(crate) fn parse_concept(&mut self, text: &str) -> Result<ConceptId> {
        if ["Object", "Data"].iter().any(|it| text.starts_with(it))
            && functional::starts_axiom(text)
            && let Axiom::SubClass(concept, _) =
                self.parse_axiom(&format!("SubClassOf({text} owl:Thing)"))?
        {
            return Ok(concept);
        }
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

    /// The name that a text spells, or `None` if it spells something larger.
    pub(crate) fn parse_name(&mut self, text: &str, kind: Kind) -> Result<Option<Name>> {
        let concept = match kind {
            Kind::Class => self.parse_concept(text)?,
            Kind::Individual => self.parse_individual(text)?,
            // No question can hold one, so it is only looked up.
            Kind::AnnotationProperty | Kind::Datatype => {
                let meant =
                    |spelling| self.meanings(unquoted(text), spelling, kind).first().copied();
                return Ok(meant(Spelling::Bare).or_else(|| meant(Spelling::Quoted)));
            }
            _ => return self.parse_role(text).map(|role| self.terms.role_name(role)),
        };
        Ok(match concept {
            TOP | BOTTOM => self.terms.find_name(self.terms.iri(concept)),
            _ => self.terms.name_of(concept),
        })
    }

    /// The entity of the ontology that an IRI, or any name in a question, means.
    pub(crate) fn entity_named(&self, text: &str, kind: Kind) -> Result<Name> {
        let is_known =
            |name: &Name| (name.0 as usize) < self.terms.name_count() && self.terms.is(*name, kind);
        if let Some(name) = self.terms.find_name(text).filter(is_known) {
            return Ok(name);
        }
        self.overlay().parse_name(text, kind)?.filter(is_known).ok_or_else(|| {
            Error::new(format!("the ontology has no {} `{}`", kind.noun(), shortened(text)))
                .of_kind(ErrorKind::UnknownName)
        })
    }

    /// The same, for the first of some kinds that has such an entity. The error suggests names.
    pub(crate) fn known_name(&self, text: &str, kinds: &[Kind]) -> Result<(Name, Kind)> {
        let exact = self.terms.find_name(text);
        if let Some((name, &kind)) =
            exact.and_then(|it| Some((it, kinds.iter().find(|&&kind| self.terms.is(it, kind))?)))
        {
            return Ok((name, kind));
        }
        let bare = unquoted(text);
        let is_meant = |&kind: &Kind| {
            [Spelling::Bare, Spelling::Quoted]
                .into_iter()
                .any(|it| !self.meanings(bare, it, kind).is_empty())
        };
        if let Some(kind) = kinds.iter().copied().find(is_meant) {
            return Ok((self.entity_named(text, kind)?, kind));
        }
        let found =
            kinds.iter().find_map(|&kind| Some((self.entity_named(text, kind).ok()?, kind)));
        found.ok_or_else(|| self.unknown_name(text, kinds))
    }

    /// The individual, or else the class, that the ontology has by a name.
    pub(crate) fn known_term(&mut self, text: &str) -> Result<ConceptId> {
        Ok(match self.known_name(text, &[Kind::Individual, Kind::Class])? {
            (name, Kind::Individual) => self.terms.individual(name),
            (name, _) => self.terms.class(name),
        })
    }

    /// The error for a name that no entity of these kinds has. It suggests names of each kind.
    pub(crate) fn unknown_name(&self, text: &str, kinds: &[Kind]) -> Error {
        let nouns: Vec<&str> = kinds.iter().map(|kind| kind.noun()).collect();
        let near: Vec<String> =
            kinds.iter().flat_map(|&kind| self.suggestions(unquoted(text), kind)).collect();
        Error::new(format!("the ontology has no {} `{}`", nouns.join(" or "), shortened(text)))
            .of_kind(ErrorKind::UnknownName)
            .with_hint((!near.is_empty()).then(|| format!("did you mean {}?", near.join(" or "))))
    }

    /// What the name of a caller's own entity means in a question.
    pub(crate) fn name_in_question(&mut self, text: &str, kind: Kind) -> Result<Name> {
        let mut scope = Scope::Question(Vec::new());
        let name = scope.resolve(self, text, own_spelling(text), kind)?;
        self.warn_of_new_names(scope);
        Ok(name)
    }

    /// What the name of a caller's own entity means in an axiom that is added.
    pub(crate) fn name_in_addition(&mut self, text: &str, kind: Kind) -> Result<Name> {
        Scope::Kb(Vec::new()).resolve(self, text, own_spelling(text), kind)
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
        let parsed = read(&mut parser).and_then(|parsed| parser.finish().map(|()| parsed));
        let parsed = parsed.map_err(|error| error.or_kind(ErrorKind::Syntax))?;
        self.warn_of_new_names(scope);
        Ok(parsed)
    }

    fn warn_of_new_names(&mut self, scope: Scope) {
        if let Scope::Question(new) = scope
            && !self.sources.is_empty()
        {
            self.warnings
                .extend(new.iter().map(|name| format!("`{name}` does not occur in the input")));
        }
    }
}

/// A caller's own entity has either a full IRI, or a name that is still to be looked up.
fn own_spelling(text: &str) -> Spelling {
    if text.contains("://") || text.starts_with("urn:") { Spelling::Iri } else { Spelling::Bare }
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

/// A name without the quotes or the angle brackets around it.
fn unquoted(text: &str) -> &str {
    text.trim_matches(['\'', '<', '>'])
}
