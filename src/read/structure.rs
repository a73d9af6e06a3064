//! Builds axioms from the keywords of OWL's structural specification.
//!
//! Functional syntax and OWL/XML are two spellings of that structure. Their readers collect a
//! keyword's arguments as [`Item`]s, and [`build`] gives them their meaning.

use crate::base::Cause;
use crate::syntax::swrl::{Argument, Atom, Predicate, Rule};
use crate::syntax::{
    Annotation, AnnotationValue, Axiom, Characteristic, Concept, ConceptId, DEEP_ANNOTATION, Kind,
    MAX_ANNOTATION_DEPTH, Name, Ontology, RoleId, Statement, TOP, Terms, disjoint_members,
    distinct,
};

#[derive(Debug)]
pub(super) enum Item {
    /// An IRI. Unless a keyword gives its kind, that follows from its position.
    Name(Name, Option<Kind>),
    Number(u32),
    /// A class expression, a data range or a literal.
    Concept(ConceptId),
    Role(RoleId),
    Chain(Box<[RoleId]>),
    /// Brackets without a keyword, as in `HasKey`.
    List(Vec<Name>, Vec<RoleId>),
    Statement(Statement, Vec<Annotation>),
    Annotation(Annotation),
    /// The parts of a SWRL rule: a variable, an atom, and a body or a head.
    Variable(Name),
    Atom(Atom),
    Atoms(Box<[Atom]>),
}

struct Arguments<'a> {
    terms: &'a mut Terms,
    items: &'a [Item],
    /// Whether properties are data properties, and fillers data ranges.
    is_data: bool,
}

pub(super) fn entity_kind(keyword: &str) -> Option<Kind> {
    Some(match keyword {
        "Class" => Kind::Class,
        "ObjectProperty" => Kind::Property,
        "DataProperty" => Kind::DataProperty,
        "NamedIndividual" => Kind::Individual,
        "Datatype" => Kind::Datatype,
        "AnnotationProperty" => Kind::AnnotationProperty,
        _ => return None,
    })
}

/// Whether a keyword has no logical meaning, so that all inside it can be passed over.
pub(super) fn is_annotation(keyword: &str) -> bool {
    matches!(
        keyword,
        "Annotation"
            | "SubAnnotationPropertyOf"
            | "AnnotationPropertyDomain"
            | "AnnotationPropertyRange"
    )
}

impl Item {
    /// An axiom without annotations.
    pub fn axiom(axiom: Axiom) -> Self {
        Self::Statement(Statement::Logical(axiom), Vec::new())
    }

    /// Adds it to an ontology. False if it cannot stand there by itself.
    pub fn add_to(self, ontology: &mut Ontology, line: usize) -> bool {
        match self {
            Self::Statement(statement, annotations) => ontology.state(statement, annotations, line),
            Self::Annotation(annotation) => ontology.annotate(annotation),
            _ => return false,
        }
        true
    }
}

/// How many levels some annotations have.
fn depth(annotations: &[Annotation]) -> usize {
    annotations.iter().map(|it| 1 + depth(&it.annotations)).max().unwrap_or(0)
}

pub(super) fn build(terms: &mut Terms, keyword: &str, items: &[Item]) -> Result<Item, Cause> {
    let is_data =
        ["Data", "SubData", "EquivalentData", "DisjointData", "FunctionalData", "NegativeData"];
    let is_data = keyword.contains('D') && is_data.iter().any(|start| keyword.starts_with(start));
    let mut arguments = Arguments { terms, items, is_data };
    let annotations = arguments.annotations();
    if depth(&annotations) > MAX_ANNOTATION_DEPTH {
        return Err(DEEP_ANNOTATION);
    }
    let item = arguments.item(keyword, annotations).map_err(|wanted| match wanted {
        "" => format!("`{keyword}` is not a keyword of OWL 2"),
        _ => format!("`{keyword}` needs {wanted} among its arguments"),
    })?;
    if arguments.items.is_empty() {
        Ok(item)
    } else {
        Err(format!("`{keyword}` has too many arguments").into())
    }
}

/// The error is what was expected, or empty for an unknown keyword.
type Parsed<T> = Result<T, &'static str>;

impl<'a> Arguments<'a> {
    /// The annotations at the front. A reader only builds them for a document.
    fn annotations(&mut self) -> Vec<Annotation> {
        let mut annotations = Vec::new();
        while let [Item::Annotation(annotation), rest @ ..] = self.items {
            annotations.push(annotation.clone());
            self.items = rest;
        }
        annotations
    }

    fn item(&mut self, keyword: &str, annotations: Vec<Annotation>) -> Parsed<Item> {
        if let Some(kind) = entity_kind(keyword) {
            let name = self.name("an IRI")?;
            self.terms.declare(name, kind);
            return Ok(Item::Name(name, Some(kind)));
        }
        Ok(match keyword {
            "Declaration" => match self.next() {
                Some(&Item::Name(name, Some(kind))) => {
                    Item::Statement(Statement::Declaration(kind, name), annotations)
                }
                _ => return Err("an entity"),
            },
            "Annotation" => {
                let property = self.name("an annotation property")?;
                Item::Annotation(Annotation {
                    property,
                    value: self.annotation_value()?,
                    annotations,
                })
            }
            _ if is_annotation(keyword) || keyword == "AnnotationAssertion" => {
                Item::Statement(self.annotation_axiom(keyword)?, annotations)
            }
            "ObjectInverseOf" => {
                let role = self.role()?;
                Item::Role(self.terms.inverse(role))
            }
            "Variable" | "IndividualVariable" | "LiteralVariable" => {
                Item::Variable(self.name("an IRI")?)
            }
            "Body" | "Head" => Item::Atoms(self.atoms()?),
            _ if keyword.ends_with("Atom") => Item::Atom(self.atom(keyword)?),
            "ObjectPropertyChain" => Item::Chain(self.all(Self::role)?),
            "" => {
                let name =
                    |item: &Item| if let Item::Name(name, _) = item { Some(*name) } else { None };
                let names = self.items.iter().filter_map(name).collect();
                Item::List(
                    names,
                    if self.items.is_empty() { Vec::new() } else { self.all(Self::role)?.into() },
                )
            }
            _ => match self.concept(keyword) {
                Err("") => Item::Statement(Statement::Logical(self.axiom(keyword)?), annotations),
                concept => Item::Concept(concept?),
            },
        })
    }

    fn annotation_axiom(&mut self, keyword: &str) -> Parsed<Statement> {
        let property = self.name("an annotation property")?;
        let other = self.name("an IRI")?;
        Ok(match keyword {
            "SubAnnotationPropertyOf" => Statement::SubAnnotationProperty(property, other),
            "AnnotationPropertyDomain" => Statement::AnnotationDomain(property, other),
            "AnnotationPropertyRange" => Statement::AnnotationRange(property, other),
            _ => Statement::Annotation(other, property, self.annotation_value()?),
        })
    }

    fn annotation_value(&mut self) -> Parsed<AnnotationValue> {
        match self.next() {
            Some(&Item::Name(name, _)) => Ok(AnnotationValue::Name(name)),
            Some(&Item::Concept(literal)) if matches!(self.terms[literal], Concept::Literal(_)) => {
                Ok(AnnotationValue::Literal(literal))
            }
            _ => Err("an IRI or a literal"),
        }
    }

    fn concept(&mut self, keyword: &str) -> Parsed<ConceptId> {
        let Some(rest) = keyword.strip_prefix("Object").or_else(|| keyword.strip_prefix("Data"))
        else {
            return Err("");
        };
        let concept = match rest {
            "SomeValuesFrom" => Concept::Some(self.role()?, self.filler()?),
            "IntersectionOf" => return self.all(Self::filler).map(|all| self.terms.and(all)),
            "UnionOf" => return self.all(Self::filler).map(|all| self.terms.or(all)),
            "OneOf" => return self.all(Self::value).map(|all| self.terms.or(all)),
            "ComplementOf" => Concept::Not(self.filler()?),
            "AllValuesFrom" => Concept::Only(self.role()?, self.filler()?),
            "HasValue" => Concept::Some(self.role()?, self.value()?),
            "HasSelf" => Concept::HasSelf(self.role()?),
            "MinCardinality" => self.cardinality(Concept::Min)?,
            "MaxCardinality" => self.cardinality(Concept::Max)?,
            "ExactCardinality" => self.cardinality(Concept::Exactly)?,
            "typeRestriction" => {
                let base = self.filler()?;
                Concept::Facets(base, self.all(|this| Ok((this.name("a facet")?, this.value()?)))?)
            }
            _ => return Err(""),
        };
        Ok(self.terms.intern(concept))
    }

    fn cardinality(&mut self, make: fn(u32, RoleId, ConceptId) -> Concept) -> Parsed<Concept> {
        let Some(&Item::Number(count)) = self.next() else { return Err("a number") };
        Ok(make(count, self.role()?, if self.items.is_empty() { TOP } else { self.filler()? }))
    }

    fn axiom(&mut self, keyword: &str) -> Parsed<Axiom> {
        Ok(match keyword {
            "SubClassOf" => Axiom::SubClass(self.class()?, self.class()?),
            "EquivalentClasses" => Axiom::Equivalent(self.all(Self::class)?),
            "DisjointClasses" => {
                let members = disjoint_members(&self.all(Self::member)?);
                Axiom::Disjoint(members.iter().map(|&(class, _)| class).collect())
            }
            "DisjointUnion" => {
                Axiom::DisjointUnion(self.class()?, distinct(self.all(Self::class)?))
            }
            "SubObjectPropertyOf" | "SubDataPropertyOf" => match self.items.first() {
                Some(Item::Chain(chain)) => {
                    self.next();
                    Axiom::SubRole(chain.clone(), self.role()?)
                }
                _ => Axiom::SubRole([self.role()?].into(), self.role()?),
            },
            "EquivalentObjectProperties" | "EquivalentDataProperties" => {
                Axiom::EquivalentRoles(self.all(Self::role)?)
            }
            "DisjointObjectProperties" | "DisjointDataProperties" => {
                Axiom::DisjointRoles(distinct(self.all(Self::role)?))
            }
            "InverseObjectProperties" => Axiom::Inverse(self.role()?, self.role()?),
            "ObjectPropertyDomain" | "DataPropertyDomain" => {
                Axiom::Domain(self.role()?, self.class()?)
            }
            "ObjectPropertyRange" | "DataPropertyRange" => {
                Axiom::Range(self.role()?, self.filler()?)
            }
            "FunctionalDataProperty" => {
                Axiom::Characteristic(Characteristic::Functional, self.role()?)
            }
            "ClassAssertion" => {
                let class = self.class()?;
                Axiom::Type(self.individual()?, class)
            }
            "ObjectPropertyAssertion" | "DataPropertyAssertion" => {
                Axiom::Related(self.role()?, self.individual()?, self.value()?)
            }
            "NegativeObjectPropertyAssertion" | "NegativeDataPropertyAssertion" => {
                Axiom::Unrelated(self.role()?, self.individual()?, self.value()?)
            }
            "SameIndividual" => Axiom::Same(self.all(Self::individual)?),
            "DifferentIndividuals" => Axiom::Different(distinct(self.all(Self::individual)?)),
            "DatatypeDefinition" => Axiom::DatatypeDefinition(self.filler()?, self.filler()?),
            "DLSafeRule" => match (self.next(), self.next()) {
                (Some(Item::Atoms(body)), Some(Item::Atoms(head))) => {
                    Axiom::Rule(Box::new(Rule { body: body.clone(), head: head.clone() }))
                }
                _ => return Err("a body and a head"),
            },
            "HasKey" => Axiom::Key(self.class()?, self.key()?),
            _ => {
                let characteristic =
                    keyword.strip_suffix("ObjectProperty").and_then(Characteristic::from_word);
                Axiom::Characteristic(characteristic.ok_or("")?, self.role()?)
            }
        })
    }

    fn atoms(&mut self) -> Parsed<Box<[Atom]>> {
        let atom =
            |item: &Item| if let Item::Atom(atom) = item { Ok(atom.clone()) } else { Err("atoms") };
        std::mem::take(&mut self.items).iter().map(atom).collect()
    }

    fn atom(&mut self, keyword: &str) -> Parsed<Atom> {
        let predicate = match keyword {
            "ClassAtom" | "DataRangeAtom" => Predicate::Class(self.filler()?),
            "ObjectPropertyAtom" | "DataPropertyAtom" => Predicate::Role(self.role()?),
            "SameIndividualAtom" => Predicate::Same,
            "DifferentIndividualsAtom" => Predicate::Different,
            "BuiltInAtom" => {
                let name = self.name("an IRI")?;
                Predicate::BuiltIn(self.terms[name].into())
            }
            _ => return Err(""),
        };
        let arguments = self.all(|this| match this.next() {
            Some(&Item::Variable(name)) => Ok(Argument::Variable(this.terms[name].into())),
            Some(&Item::Name(name, _)) => Ok(Argument::Value(this.terms.individual(name))),
            Some(&Item::Concept(value)) if this.terms[value].is_value() => {
                Ok(Argument::Value(value))
            }
            _ => Err("a variable, an individual or a literal"),
        })?;
        Atom::new(predicate, arguments).ok_or("another number of values")
    }

    fn key(&mut self) -> Parsed<Box<[RoleId]>> {
        let [Item::List(_, objects), Item::List(names, data)] = self.items else {
            return self.all(Self::role);
        };
        self.items = &[];
        for &name in names.iter() {
            self.terms.declare(name, Kind::DataProperty);
        }
        Ok([&objects[..], data].concat().into())
    }

    fn next(&mut self) -> Option<&'a Item> {
        self.items.split_off_first()
    }

    /// One or more, up to the end.
    fn all<T>(&mut self, one: impl Fn(&mut Self) -> Parsed<T>) -> Parsed<Box<[T]>> {
        let mut all = Vec::with_capacity(self.items.len());
        while all.is_empty() || !self.items.is_empty() {
            all.push(one(self)?);
        }
        Ok(all.into())
    }

    fn name(&mut self, wanted: &'static str) -> Parsed<Name> {
        if let Some(&Item::Name(name, _)) = self.next() { Ok(name) } else { Err(wanted) }
    }

    fn class(&mut self) -> Parsed<ConceptId> {
        match self.next() {
            Some(&Item::Name(name, _)) => Ok(self.terms.class(name)),
            Some(&Item::Concept(concept)) if !self.terms.is_data_range(concept) => Ok(concept),
            _ => Err("a class expression"),
        }
    }

    /// A class expression, and whether it was written as a name. `A` and `A and Thing` are one
    /// concept to us, but two members of a set.
    fn member(&mut self) -> Parsed<(ConceptId, bool)> {
        let is_name = matches!(self.items.first(), Some(Item::Name(..)));
        Ok((self.class()?, is_name))
    }

    fn filler(&mut self) -> Parsed<ConceptId> {
        if !self.is_data {
            return self.class();
        }
        match self.next() {
            Some(&Item::Name(name, _)) => Ok(self.terms.datatype(name)),
            Some(&Item::Concept(concept)) => Ok(concept),
            _ => Err("a data range"),
        }
    }

    fn individual(&mut self) -> Parsed<ConceptId> {
        self.name("an individual").map(|name| self.terms.individual(name))
    }

    fn value(&mut self) -> Parsed<ConceptId> {
        if !self.is_data {
            return self.individual();
        }
        match self.next() {
            Some(&Item::Concept(concept)) if matches!(self.terms[concept], Concept::Literal(_)) => {
                Ok(concept)
            }
            _ => Err("a literal"),
        }
    }

    fn role(&mut self) -> Parsed<RoleId> {
        match self.next() {
            Some(&Item::Name(name, _)) => {
                if self.is_data {
                    self.terms.declare(name, Kind::DataProperty);
                }
                Ok(self.terms.role(name))
            }
            Some(&Item::Role(role)) if !self.is_data => Ok(role),
            _ => Err("a property"),
        }
    }
}
