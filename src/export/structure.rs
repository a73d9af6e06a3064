//! Takes statements apart into the keywords of OWL's structural specification.

use crate::base::grow_stack;
use crate::syntax::swrl::{Argument, Atom, Predicate};
use crate::syntax::vocabulary::LITERAL;
use crate::syntax::{
    Annotation, AnnotationValue, Axiom, Characteristic, Concept, ConceptId, Entry, Kind, Literal,
    Name, Role, RoleId, Statement, TOP, Terms,
};

/// What a keyword has besides its arguments.
#[derive(Clone, Copy)]
pub(super) enum Extra<'a> {
    None,
    Cardinality(u32),
    /// That of a built-in or a variable.
    Iri(&'a str),
    /// The keyword only groups the arguments in OWL/XML, and functional syntax leaves it out.
    Facet(Name),
}

/// One spelling of the structure.
pub(super) trait Speller {
    /// The keyword is empty for the brackets in a key.
    fn open(&mut self, keyword: &str, extra: Extra<'_>);
    fn close(&mut self, keyword: &str);
    /// An entity or an anonymous individual; without a kind, a bare IRI.
    fn name(&mut self, kind: Option<Kind>, name: Name);
    fn declared(&mut self, kind: Kind, name: Name);
    /// The datatype of all literals, which has no name among the terms.
    fn datatype(&mut self, iri: &str);
    fn literal(&mut self, literal: &Literal);
}

pub(super) fn entity_keyword(kind: Kind) -> &'static str {
    match kind {
        Kind::Class => "Class",
        Kind::Individual => "NamedIndividual",
        Kind::Property => "ObjectProperty",
        Kind::DataProperty => "DataProperty",
        Kind::Datatype => "Datatype",
        Kind::AnnotationProperty => "AnnotationProperty",
    }
}

/// Whether a role with this filler or value is a data property. A name may be both kinds.
pub(super) fn has_data(terms: &Terms, role: RoleId, mut filler: ConceptId) -> bool {
    while let Concept::And(_) | Concept::Or(_) | Concept::Not(_) = terms[filler] {
        filler = terms[filler].operands()[0];
    }
    terms.is_data_range(filler) || (filler == TOP && terms.is_data_role(role))
}

/// Whether an axiom is about data properties.
pub(super) fn is_about_data(terms: &Terms, axiom: &Axiom) -> bool {
    match *axiom {
        Axiom::Range(role, end) | Axiom::Related(role, _, end) | Axiom::Unrelated(role, _, end) => {
            has_data(terms, role, end)
        }
        Axiom::Key(..) | Axiom::Rule(_) | Axiom::Inverse(..) => false,
        Axiom::SubRole(ref chain, _) if chain.len() > 1 => false,
        _ => axiom.roles().first().is_some_and(|&role| terms.is_data_role(role)),
    }
}

pub(super) struct Walker<'a, S> {
    pub terms: &'a Terms,
    pub speller: S,
}

impl<S: Speller> Walker<'_, S> {
    fn call(&mut self, keyword: &str, extra: Extra<'_>, arguments: impl FnOnce(&mut Self)) {
        self.speller.open(keyword, extra);
        grow_stack(|| arguments(self));
        self.speller.close(keyword);
    }

    pub fn annotations(&mut self, annotations: &[Annotation]) {
        for annotation in annotations {
            self.call("Annotation", Extra::None, |this| {
                this.annotations(&annotation.annotations);
                this.speller.name(Some(Kind::AnnotationProperty), annotation.property);
                this.annotation_value(annotation.value);
            });
        }
    }

    fn annotation_value(&mut self, value: AnnotationValue) {
        match value {
            AnnotationValue::Name(name) => self.speller.name(None, name),
            AnnotationValue::Literal(literal) => self.value(literal),
        }
    }

    pub fn entry(&mut self, entry: &Entry) {
        let is_data = entry.statement.axiom().is_some_and(|axiom| is_about_data(self.terms, axiom));
        // Only RDF can call a data property inverse functional.
        if let Some(&Axiom::Characteristic(Characteristic::InverseFunctional, role)) =
            entry.statement.axiom()
            && is_data
        {
            let statement = Statement::Logical(Axiom::Key(TOP, [role].into()));
            return self.entry(&Entry { statement, ..entry.clone() });
        }
        let keyword = match &entry.statement {
            Statement::Declaration(..) => "Declaration",
            Statement::Annotation(..) => "AnnotationAssertion",
            Statement::SubAnnotationProperty(..) => "SubAnnotationPropertyOf",
            Statement::AnnotationDomain(..) => "AnnotationPropertyDomain",
            Statement::AnnotationRange(..) => "AnnotationPropertyRange",
            Statement::Logical(Axiom::Rule(_)) => "DLSafeRule",
            Statement::Logical(axiom) => axiom.keyword(is_data),
        };
        let property = Some(Kind::AnnotationProperty);
        self.call(keyword, Extra::None, |this| {
            this.annotations(&entry.annotations);
            match entry.statement {
                Statement::Declaration(kind, name) => this.speller.declared(kind, name),
                Statement::Annotation(subject, name, value) => {
                    this.speller.name(property, name);
                    this.speller.name(None, subject);
                    this.annotation_value(value);
                }
                Statement::SubAnnotationProperty(sub, sup) => {
                    this.speller.name(property, sub);
                    this.speller.name(property, sup);
                }
                Statement::AnnotationDomain(name, iri) | Statement::AnnotationRange(name, iri) => {
                    this.speller.name(property, name);
                    this.speller.name(None, iri);
                }
                Statement::Logical(ref axiom) => this.arguments(axiom, is_data),
            }
        });
    }

    fn arguments(&mut self, axiom: &Axiom, is_data: bool) {
        match axiom {
            Axiom::SubRole(chain, sup) if chain.len() > 1 => {
                self.call("ObjectPropertyChain", Extra::None, |this| this.roles(chain, false));
                self.role(*sup, false);
            }
            Axiom::Type(individual, class) => {
                self.concept(*class, false);
                self.value(*individual);
            }
            Axiom::Related(..) | Axiom::Unrelated(..) | Axiom::Same(_) | Axiom::Different(_) => {
                self.roles(&axiom.roles(), is_data);
                for value in axiom.concepts() {
                    self.value(value);
                }
            }
            Axiom::Key(class, all) => {
                self.concept(*class, false);
                let (data, objects): (Vec<_>, Vec<_>) =
                    all.iter().partition(|&&role| self.terms.is_data_role(role));
                self.call("", Extra::None, |this| this.roles(&objects, false));
                self.call("", Extra::None, |this| this.roles(&data, true));
            }
            Axiom::Rule(rule) => {
                for (keyword, atoms) in [("Body", &rule.body), ("Head", &rule.head)] {
                    self.call(keyword, Extra::None, |this| {
                        atoms.iter().for_each(|atom| this.atom(atom))
                    });
                }
            }
            _ => {
                let has_ranges = matches!(axiom, Axiom::DatatypeDefinition(..))
                    || (is_data && matches!(axiom, Axiom::Range(..)));
                self.roles(&axiom.roles(), is_data);
                for concept in axiom.concepts() {
                    self.concept(concept, has_ranges);
                }
            }
        }
    }

    fn roles(&mut self, roles: &[RoleId], is_data: bool) {
        for &role in roles {
            self.role(role, is_data);
        }
    }

    fn role(&mut self, role: RoleId, is_data: bool) {
        let kind = Some(if is_data { Kind::DataProperty } else { Kind::Property });
        match self.terms[role] {
            Role::Named(name) => self.speller.name(kind, name),
            Role::Inverse(name) => {
                self.call("ObjectInverseOf", Extra::None, |this| this.speller.name(kind, name))
            }
            Role::And(_) | Role::Chain(..) => unreachable!("they are screened out"),
        }
    }

    fn atom(&mut self, atom: &Atom) {
        let (keyword, extra) = match atom.predicate {
            Predicate::Class(range) if self.terms.is_data_range(range) => {
                ("DataRangeAtom", Extra::None)
            }
            Predicate::Class(_) => ("ClassAtom", Extra::None),
            Predicate::Role(role) if self.terms.is_data_role(role) => {
                ("DataPropertyAtom", Extra::None)
            }
            Predicate::Role(_) => ("ObjectPropertyAtom", Extra::None),
            Predicate::Same => ("SameIndividualAtom", Extra::None),
            Predicate::Different => ("DifferentIndividualsAtom", Extra::None),
            Predicate::BuiltIn(ref iri) => ("BuiltInAtom", Extra::Iri(iri)),
        };
        self.call(keyword, extra, |this| {
            match atom.predicate {
                Predicate::Class(class) => this.concept(class, keyword.starts_with("Data")),
                Predicate::Role(role) => this.role(role, keyword.starts_with("Data")),
                _ => {}
            }
            for argument in &atom.arguments {
                match argument {
                    Argument::Variable(iri) => this.call("Variable", Extra::Iri(iri), |_| {}),
                    Argument::Value(value) => this.value(*value),
                }
            }
        });
    }

    fn value(&mut self, value: ConceptId) {
        match self.terms[value] {
            Concept::Literal(ref literal) => self.speller.literal(literal),
            Concept::Nominal(name) => self.speller.name(Some(Kind::Individual), name),
            _ => self.concept(value, false),
        }
    }

    pub fn concept(&mut self, concept: ConceptId, is_data: bool) {
        let terms = self.terms;
        let role = terms[concept].role();
        let operands = terms[concept].operands();
        let is_data = role
            .map_or(is_data, |role| operands.first().is_some_and(|&it| has_data(terms, role, it)));
        let has_values = !operands.is_empty() && operands.iter().all(|&it| terms[it].is_value());
        let (word, extra) = match terms[concept] {
            Concept::Top if is_data => return self.speller.datatype(LITERAL),
            Concept::Top | Concept::Bottom => {
                return self.speller.name(Some(Kind::Class), Name(concept.0));
            }
            Concept::Class(name) => return self.speller.name(Some(Kind::Class), name),
            Concept::Datatype(name) => return self.speller.name(Some(Kind::Datatype), name),
            Concept::Nominal(_) => {
                return self.call("ObjectOneOf", Extra::None, |this| this.value(concept));
            }
            Concept::Literal(_) => {
                return self.call("DataOneOf", Extra::None, |this| this.value(concept));
            }
            Concept::Facets(base, ref facets) => return self.facets(base, facets),
            Concept::Or(_) if has_values => ("OneOf", Extra::None),
            Concept::Some(..) if has_values => ("HasValue", Extra::None),
            Concept::And(_) => ("IntersectionOf", Extra::None),
            Concept::Or(_) => ("UnionOf", Extra::None),
            Concept::Not(_) => ("ComplementOf", Extra::None),
            Concept::Some(..) => ("SomeValuesFrom", Extra::None),
            Concept::Only(..) => ("AllValuesFrom", Extra::None),
            Concept::HasSelf(_) => ("HasSelf", Extra::None),
            Concept::Min(count, ..) => ("MinCardinality", Extra::Cardinality(count)),
            Concept::Max(count, ..) => ("MaxCardinality", Extra::Cardinality(count)),
            Concept::Exactly(count, ..) => ("ExactCardinality", Extra::Cardinality(count)),
            Concept::Possibly(_) | Concept::Certainly(_) => unreachable!("they are screened out"),
        };
        self.call(&[if is_data { "Data" } else { "Object" }, word].concat(), extra, |this| {
            this.roles(role.as_slice(), is_data);
            for operand in operands {
                match extra {
                    Extra::Cardinality(_) if operand == TOP => {}
                    _ if matches!(word, "OneOf" | "HasValue") => this.value(operand),
                    _ => this.concept(operand, is_data),
                }
            }
        });
    }

    fn facets(&mut self, base: ConceptId, facets: &[(Name, ConceptId)]) {
        self.call("DatatypeRestriction", Extra::None, |this| {
            this.concept(base, true);
            for &(facet, value) in facets {
                this.call("FacetRestriction", Extra::Facet(facet), |this| this.value(value));
            }
        });
    }
}
