//! Manchester documents: frames, each with sections that state axioms about one entity.

use super::{Parser, Scope};
use crate::base::{Result, shortened};
use crate::syntax::swrl::SWRL_RULE;
use crate::syntax::{
    Annotation, Axiom, Characteristic, ConceptId, Kind, Name, RoleId, Statement, TOP, Terms,
    disjoint_members, distinct,
};

/// The words that start a frame or a section when a colon follows.
const KEYWORDS: [&str; 36] = [
    "Prefix",
    "Ontology",
    "Import",
    "Annotations",
    "Class",
    "ObjectProperty",
    "DataProperty",
    "AnnotationProperty",
    "Individual",
    "NamedIndividual",
    "Datatype",
    "Rule",
    "EquivalentClasses",
    "DisjointClasses",
    "EquivalentProperties",
    "DisjointProperties",
    "SameIndividual",
    "DifferentIndividuals",
    "SubClassOf",
    "SuperClassOf",
    "EquivalentTo",
    "DisjointWith",
    "DisjointUnionOf",
    "Individuals",
    "HasKey",
    "Domain",
    "Range",
    "SubPropertyOf",
    "SuperPropertyOf",
    "InverseOf",
    "SubPropertyChain",
    "Characteristics",
    "Types",
    "SameAs",
    "DifferentFrom",
    "Facts",
];

/// What the sections of the current frame are about.
#[derive(Clone, Copy)]
enum Subject {
    Ontology,
    Class(ConceptId),
    Property(RoleId),
    Individual(ConceptId),
    Datatype(ConceptId),
    AnnotationProperty(Name),
}

impl Subject {
    fn entity(self, terms: &Terms) -> Option<(Kind, Name)> {
        match self {
            Self::Ontology => None,
            Self::Class(it) if terms[it].is_value() => None,
            Self::Class(it) => Some((Kind::Class, terms.name_of(it)?)),
            Self::Individual(it) => Some((Kind::Individual, terms.name_of(it)?)),
            Self::Datatype(it) => Some((Kind::Datatype, terms.name_of(it).filter(|_| it != TOP)?)),
            Self::Property(it) if terms.is_data_role(it) => {
                Some((Kind::DataProperty, terms.role_name(it)?))
            }
            Self::Property(it) => Some((Kind::Property, terms.role_name(it)?)),
            Self::AnnotationProperty(name) => Some((Kind::AnnotationProperty, name)),
        }
    }
}

struct Frames<'p, 'a> {
    parser: &'p mut Parser<'a>,
    subject: Subject,
}

impl Frames<'_, '_> {
    fn section(&mut self) -> Result<()> {
        let parser = &mut *self.parser;
        let line = parser.current_line();
        let start = parser.at;
        let Some(keyword) = parser.eat_section() else {
            return Err(parser.expected("a keyword such as `Class:`"));
        };
        let kind = crate::read::structure::entity_kind(keyword);
        let is_frame = kind.is_some() || keyword == "Individual";
        // The OWL API writes the annotations of a declaration before the name.
        let of_declaration = if is_frame { parser.leading_annotations()? } else { Vec::new() };
        match keyword {
            "Prefix" => parser.prefix_declaration()?,
            "Ontology" => _ = parser.ontology_iris()?,
            "Import" => _ = parser.needed_name("an IRI")?,
            "Class" => self.subject = Subject::Class(parser.class()?),
            "ObjectProperty" => self.subject = Subject::Property(parser.role()?),
            "Individual" => self.subject = Subject::Individual(parser.individual()?),
            "DataProperty" | "Datatype" | "AnnotationProperty" => {
                let kind = kind.unwrap_or(Kind::Datatype);
                let name = parser.entity(kind)?;
                let terms = &mut parser.ontology.terms;
                terms.declare(name, kind);
                self.subject = match kind {
                    Kind::DataProperty => Subject::Property(terms.role(name)),
                    Kind::Datatype => Subject::Datatype(terms.datatype(name)),
                    _ => Subject::AnnotationProperty(name),
                };
            }
            "Annotations" => {
                let subject = self.subject.entity(&parser.ontology.terms).map(|(_, name)| name);
                for annotation in parser.annotations(subject)? {
                    let Annotation { property, value, annotations } = annotation;
                    match (subject, self.subject) {
                        (Some(subject), _) => {
                            let statement = Statement::Annotation(subject, property, value);
                            parser.ontology.state(statement, annotations, line);
                        }
                        (None, Subject::Ontology) => {
                            parser.ontology.annotate(Annotation { property, value, annotations });
                        }
                        (None, _) => parser.ontology.pass_over("annotation of an expression"),
                    }
                }
            }
            "Rule" => {
                let annotations = parser.leading_annotations()?;
                let first_atom = parser.at;
                let rule =
                    parser.rule(Parser::is_at_section).ok().filter(|_| parser.is_at_section());
                // SWRL is no part of OWL 2, so a rule that cannot be read does not spoil the file.
                if rule.is_none() {
                    parser.at = first_atom;
                }
                while !parser.is_at_section() {
                    parser.skip_token()?;
                }
                let text = shortened(parser.text[start..parser.at].trim_end());
                let rule = rule.unwrap_or(Axiom::Unread(SWRL_RULE, text.into()));
                parser.ontology.state(Statement::Logical(rule), annotations, line);
            }
            _ => loop {
                let annotations = self.parser.leading_annotations()?;
                let line = self.parser.current_line();
                if let Some(statement) = self.statement(keyword, start)? {
                    self.parser.ontology.state(statement, annotations, line);
                }
                if !self.parser.eat(",") {
                    break;
                }
            },
        }
        let ontology = &mut *self.parser.ontology;
        if let Some((kind, name)) = self.subject.entity(&ontology.terms).filter(|_| is_frame) {
            ontology.state(Statement::Declaration(kind, name), of_declaration, line);
        }
        Ok(())
    }

    /// One item of a section.
    fn statement(&mut self, keyword: &str, start: usize) -> Result<Option<Statement>> {
        let parser = &mut *self.parser;
        Ok(Some(Statement::Logical(match (self.subject, keyword) {
            (_, "EquivalentClasses") => Axiom::Equivalent(parser.commas(Parser::class)?.into()),
            (_, "DisjointClasses") => {
                Axiom::Disjoint(disjoint_members(&parser.commas(Parser::class)?))
            }
            (_, "EquivalentProperties") => {
                Axiom::EquivalentRoles(parser.commas(Parser::role)?.into())
            }
            (_, "DisjointProperties") => {
                Axiom::DisjointRoles(distinct(parser.commas(Parser::role)?))
            }
            (_, "SameIndividual") => Axiom::Same(parser.commas(Parser::individual)?.into()),
            (_, "DifferentIndividuals") => {
                Axiom::Different(distinct(parser.commas(Parser::individual)?))
            }
            (Subject::Class(class), "SubClassOf") => Axiom::SubClass(class, parser.class()?),
            (Subject::Class(class), "SuperClassOf") => Axiom::SubClass(parser.class()?, class),
            (Subject::Class(class), "EquivalentTo") => {
                Axiom::Equivalent([class, parser.class()?].into())
            }
            (Subject::Class(class), "DisjointWith") => {
                Axiom::Disjoint([class, parser.class()?].into())
            }
            (Subject::Class(class), "DisjointUnionOf") => {
                Axiom::DisjointUnion(class, distinct(parser.commas(Parser::class)?))
            }
            (Subject::Class(class), "Individuals") => Axiom::Type(parser.individual()?, class),
            (Subject::Class(class), "HasKey") => {
                let mut roles = vec![parser.role()?];
                while parser.eat(",") || !parser.is_at_section() {
                    roles.push(parser.role()?);
                }
                Axiom::Key(class, roles.into())
            }
            (Subject::Property(role), "Domain") => Axiom::Domain(role, parser.class()?),
            (Subject::Property(role), "Range") => {
                Axiom::Range(role, parser.filler(role, Parser::concept)?)
            }
            (Subject::Property(role), "SubPropertyOf") => {
                Axiom::SubRole([role].into(), parser.role()?)
            }
            (Subject::Property(role), "SuperPropertyOf") => {
                Axiom::SubRole([parser.role()?].into(), role)
            }
            (Subject::Property(role), "EquivalentTo") => {
                Axiom::EquivalentRoles([role, parser.role()?].into())
            }
            (Subject::Property(role), "DisjointWith") => {
                Axiom::DisjointRoles([role, parser.role()?].into())
            }
            (Subject::Property(role), "InverseOf") => Axiom::Inverse(role, parser.role()?),
            (Subject::Property(role), "SubPropertyChain") => {
                let mut chain = vec![parser.role()?];
                while parser.word() == "o" && parser.eat("o") {
                    chain.push(parser.role()?);
                }
                Axiom::SubRole(chain.into(), role)
            }
            (Subject::Property(role), "Characteristics") => {
                let word = parser.word();
                let characteristic = Characteristic::from_word(word)
                    .ok_or_else(|| parser.expected("a characteristic"))?;
                parser.at += word.len();
                Axiom::Characteristic(characteristic, role)
            }
            (Subject::Individual(it), "Types") => Axiom::Type(it, parser.class()?),
            (Subject::Individual(it), "SameAs") => Axiom::Same([it, parser.individual()?].into()),
            (Subject::Individual(it), "DifferentFrom") => {
                Axiom::Different([it, parser.individual()?].into())
            }
            (Subject::Individual(it), "Facts") => {
                let is_negative = parser.eat_operator("not");
                let role = parser.role()?;
                let object = parser.filler(role, Parser::value)?;
                if is_negative {
                    Axiom::Unrelated(role, it, object)
                } else {
                    Axiom::Related(role, it, object)
                }
            }
            (Subject::Datatype(datatype), "EquivalentTo") => {
                parser.is_data = true;
                let definition = parser.concept();
                parser.is_data = false;
                Axiom::DatatypeDefinition(datatype, definition?)
            }
            (Subject::AnnotationProperty(property), "Domain" | "Range" | "SubPropertyOf") => {
                let make = match keyword {
                    "Domain" => Statement::AnnotationDomain,
                    "Range" => Statement::AnnotationRange,
                    _ => Statement::SubAnnotationProperty,
                };
                let typed = parser.needed_name("an IRI")?;
                return Ok(parser.recorded_name(&typed)?.map(|other| make(property, other)));
            }
            _ => {
                return Err(parser.error_at(
                    start..start + keyword.len(),
                    format!("`{}:` cannot stand here", shortened(keyword)),
                ));
            }
        })))
    }
}

impl<'a> Parser<'a> {
    /// Reads a whole document.
    pub(super) fn frames(&mut self) -> Result<()> {
        let mut frames = Frames { parser: self, subject: Subject::Ontology };
        while !frames.parser.rest().is_empty() {
            frames.section()?;
        }
        Ok(())
    }

    /// The keyword of the frame or the section that comes next in a document, without its colon.
    /// No space need follow the colon, unless the keyword is also a prefix.
    pub(super) fn section_keyword(&mut self) -> Option<&'a str> {
        let (keyword, after) = self.word().split_once(':')?;
        let Scope::Document(names) = &*self.scope else { return None };
        let is_glued = || KEYWORDS.contains(&keyword) && !names.prefixes.contains_key(keyword);
        (after.is_empty() || is_glued()).then_some(keyword)
    }

    pub(super) fn eat_section(&mut self) -> Option<&'a str> {
        self.section_keyword().inspect(|keyword| self.at += keyword.len() + 1)
    }

    /// Whether a frame, a section or the end comes next.
    pub(super) fn is_at_section(&mut self) -> bool {
        self.rest().is_empty() || self.section_keyword().is_some()
    }

    /// What follows `Prefix:`.
    pub(super) fn prefix_declaration(&mut self) -> Result<()> {
        let word = self.word();
        self.at += word.len();
        let prefix = word.trim_end_matches(':');
        let iri = self.needed_name("an IRI")?.text;
        self.ontology.add_prefix(prefix, &iri);
        if let Scope::Document(names) = self.scope {
            names.prefixes.insert(prefix.to_owned(), iri.into_owned());
        }
        Ok(())
    }

    /// What follows `Ontology:`, which is at most its IRI and its version IRI.
    pub(super) fn ontology_iris(&mut self) -> Result<Vec<String>> {
        let mut iris = Vec::new();
        while iris.len() < 2
            && let Some(typed) = self.typed_name(false)
        {
            iris.push(self.iri_of(&typed).unwrap_or_else(|_| typed.text.into_owned()));
        }
        Ok(iris)
    }

    pub(super) fn entity(&mut self, kind: Kind) -> Result<Name> {
        let typed = self.needed_name("a name")?;
        self.resolve(&typed, kind)
    }
}
