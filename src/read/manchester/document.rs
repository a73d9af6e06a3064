//! Manchester documents: frames, each with sections that state axioms about one entity.

use super::names::is_builtin_datatype;
use super::{Parser, Scope};
use crate::base::{Input, Result, deep, shortened};
use crate::read::Header;
use crate::syntax::vocabulary::{LABEL, PREFIXES};
use crate::syntax::{
    Axiom, Characteristic, ConceptId, Kind, MAX_NESTING, Name, Ontology, RoleId, Spelling, TOO_DEEP,
};

/// What the sections of the current frame are about.
#[derive(Clone, Copy)]
enum Subject {
    Ontology,
    Class(ConceptId),
    Property(RoleId),
    Individual(ConceptId),
    Datatype(ConceptId),
    AnnotationProperty,
}

struct Document<'a> {
    parser: Parser<'a>,
    header: Header,
    subject: Subject,
    /// A place in the text, and its line.
    counted: (usize, usize),
}

pub(in crate::read) fn read(input: &mut Input, ontology: &mut Ontology) -> Result<Header> {
    let text = input.read_all()?;
    let mut scope = Scope::Document(
        PREFIXES.into_iter().map(|(prefix, iri)| (prefix.to_owned(), iri.to_owned())).collect(),
    );
    let mut parser = Parser::new(&text, &input.name, 1, ontology, &mut scope);
    parser.false_datatypes = framed_classes(&text).filter(|it| is_builtin_datatype(it)).collect();
    let mut document =
        Document { parser, header: Header::default(), subject: Subject::Ontology, counted: (0, 1) };
    while !document.parser.rest().is_empty() {
        document.section()?;
    }
    Ok(document.header)
}

/// The names in the lines `Class: NAME`. A class may be used long before its frame.
fn framed_classes(text: &str) -> impl Iterator<Item = &str> {
    text.lines()
        .filter_map(|line| line.trim_start().strip_prefix("Class:")?.split_whitespace().next())
        .map(|name| name.trim_matches(['<', '>']))
}

impl Document<'_> {
    fn line(&mut self) -> usize {
        self.parser.rest();
        let ((from, line), to) = (self.counted, self.parser.at);
        self.counted =
            (to, line + memchr::memchr_iter(b'\n', &self.parser.text.as_bytes()[from..to]).count());
        self.counted.1
    }

    fn section(&mut self) -> Result<()> {
        let (line, parser) = (self.line(), &mut self.parser);
        let start = parser.at;
        let Some((keyword, _)) = parser.word().split_once(':') else {
            return Err(parser.expected("a keyword such as `Class:`"));
        };
        parser.at += keyword.len() + 1;
        let kind = crate::read::structure::entity_kind(keyword);
        if kind.is_some() || keyword == "Individual" {
            // The OWL API writes the annotations of a declaration before the name.
            parser.skip_annotations()?;
        }
        match keyword {
            "Prefix" => {
                let prefix = parser.word();
                parser.at += prefix.len();
                let (prefix, iri) =
                    (prefix.trim_end_matches(':'), parser.needed_name("an IRI")?.text);
                parser.ontology.add_prefix(prefix, &iri);
                if let Scope::Document(prefixes) = parser.scope {
                    prefixes.insert(prefix.to_owned(), iri.into_owned());
                }
            }
            "Ontology" => {
                self.header.iris = std::iter::from_fn(|| parser.typed_name(false))
                    .map(|it| it.text.into_owned())
                    .collect()
            }
            "Import" => {
                let name = parser.entity(Kind::AnnotationProperty)?;
                self.header.imports.push((parser.ontology.terms[name].to_owned(), line));
            }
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
                    _ => Subject::AnnotationProperty,
                };
            }
            "Annotations" => {
                let terms = &parser.ontology.terms;
                let labelled = match self.subject {
                    Subject::Class(it) | Subject::Individual(it) | Subject::Datatype(it) => {
                        terms.name_of(it)
                    }
                    Subject::Property(role) => terms.role_name(role),
                    Subject::Ontology | Subject::AnnotationProperty => None,
                };
                parser.annotations(labelled)?;
            }
            "Rule" => {
                parser.skip_annotations()?;
                while !parser.rest().is_empty() && !parser.word().ends_with(':') {
                    if parser.literal_parts()?.is_none() && parser.typed_name(false).is_none() {
                        parser.at += parser
                            .word()
                            .len()
                            .max(parser.rest().chars().next().map_or(0, char::len_utf8));
                    }
                }
                let text = shortened(parser.text[start..parser.at].trim_end());
                parser.ontology.add(Axiom::Unread("SWRL rule", text.into()), line);
            }
            _ => loop {
                self.parser.skip_annotations()?;
                let line = self.line();
                if let Some(axiom) = self.axiom(keyword, start)? {
                    self.parser.ontology.add(axiom, line);
                }
                if !self.parser.eat(",") {
                    break;
                }
            },
        }
        Ok(())
    }

    /// One item of a section.
    fn axiom(&mut self, keyword: &str, start: usize) -> Result<Option<Axiom>> {
        let parser = &mut self.parser;
        Ok(Some(match (self.subject, keyword) {
            (_, "EquivalentClasses") => Axiom::Equivalent(parser.commas(Parser::class)?.into()),
            (_, "DisjointClasses") => Axiom::Disjoint(parser.commas(Parser::class)?.into()),
            (_, "EquivalentProperties") => {
                Axiom::EquivalentRoles(parser.commas(Parser::role)?.into())
            }
            (_, "DisjointProperties") => Axiom::DisjointRoles(parser.commas(Parser::role)?.into()),
            (_, "SameIndividual") => Axiom::Same(parser.commas(Parser::individual)?.into()),
            (_, "DifferentIndividuals") => {
                Axiom::Different(parser.commas(Parser::individual)?.into())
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
                Axiom::DisjointUnion(class, parser.commas(Parser::class)?.into())
            }
            (Subject::Class(class), "Individuals") => Axiom::Type(parser.individual()?, class),
            (Subject::Class(class), "HasKey") => {
                let mut roles = vec![parser.role()?];
                while parser.eat(",") || !(parser.rest().is_empty() || parser.word().ends_with(':'))
                {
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
                let (is_negative, role) = (parser.eat_word("not"), parser.role()?);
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
            (Subject::AnnotationProperty, "Domain" | "Range" | "SubPropertyOf") => {
                return parser.needed_name("an IRI").map(|_| None);
            }
            _ => {
                return Err(parser.error_at(
                    start..start + keyword.len(),
                    format!("`{}:` cannot stand here", shortened(keyword)),
                ));
            }
        }))
    }
}

impl Parser<'_> {
    fn entity(&mut self, kind: Kind) -> Result<Name> {
        let typed = self.needed_name("a name")?;
        self.resolve(&typed, kind)
    }

    fn skip_annotations(&mut self) -> Result<()> {
        while self.eat("Annotations:") {
            self.depth += 1;
            if self.depth > MAX_NESTING {
                return Err(self.error_at(self.at..self.at, TOO_DEEP));
            }
            deep(|| self.annotations(None))?;
            self.depth -= 1;
        }
        Ok(())
    }

    /// Keeps the labels of `labelled`, and passes over the rest.
    fn annotations(&mut self, labelled: Option<Name>) -> Result<()> {
        let annotation = |this: &mut Self| {
            this.skip_annotations()?;
            let property = this.needed_name("an annotation property")?;
            let is_label = property.text
                == if property.spelling == Spelling::Iri { LABEL } else { "rdfs:label" };
            match (this.literal_parts()?, labelled) {
                (Some((text, _, language)), Some(name)) if is_label => {
                    this.ontology.terms.offer_label(name, &text, language)
                }
                (Some(_), _) => {}
                (None, _) => _ = this.needed_name("the annotation's value")?,
            }
            Ok(())
        };
        self.commas(annotation).map(drop)
    }
}
