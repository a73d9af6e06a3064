//! OWL 2's mapping of statements to triples.

use std::borrow::Cow;
use std::collections::BTreeSet;

use super::description::{Description, Object, Properties, Resource, TYPE};
use super::expressions::Expressions;
use super::functional::push_line;
use super::layout::{Group, Layout, Section};
use super::names::{Names, digest};
use super::structure::is_about_data;
use crate::syntax::swrl::Argument;
use crate::syntax::{
    Annotation, AnnotationValue, Axiom, Characteristic, Entry, Kind, Name, Role, Statement,
};

type Triple<'a> = (Object<'a>, Resource<'a>, Object<'a>);

/// How a statement is written.
enum Form<'a> {
    /// Each of these is quoted for the annotations.
    Triples(Vec<Triple<'a>>),
    /// A blank node, which has the annotations itself.
    Node(Properties<'a>),
}

/// Collects the descriptions for one entity.
struct Mapper<'a> {
    names: &'a Names<'a>,
    /// The entity's own comes first.
    descriptions: Vec<Description<'a>>,
    /// The statement that is being written. The labels of its blank nodes come from its text, so
    /// that they change only when it does.
    current: Option<&'a Entry>,
    labels: usize,
}

/// The description of the ontology itself, and what goes with it.
pub(super) fn of_heading<'a>(layout: &'a Layout<'a>, names: &'a Names<'a>) -> Vec<Description<'a>> {
    let heading = &layout.document.heading;
    let iri = |iri: &'a String| Object::Resource(Resource::Iri(iri));
    let version = heading
        .version_iri
        .iter()
        .filter(|_| heading.iri.is_some())
        .map(|it| ("owl:versionIRI", iri(it)));
    let imports = heading.imports.iter().map(|it| ("owl:imports", iri(it)));
    let mut mapper = Mapper { names, descriptions: Vec::new(), current: None, labels: 0 };
    mapper.annotated(
        heading.iri.as_ref().map(iri),
        Properties::typed("owl:Ontology", version.chain(imports)),
        layout.annotations,
    );
    mapper.descriptions
}

pub(super) fn of_group<'a>(group: &'a Group<'a>, names: &'a Names<'a>) -> Vec<Description<'a>> {
    let own =
        Description { subject: group.subject.map(Object::name), properties: Properties::default() };
    let mut mapper = Mapper { names, descriptions: vec![own], current: None, labels: 0 };
    if group.section == Section::Rules {
        mapper.variables(group);
    }
    let is_annotation =
        |same: &&[Cow<'_, Entry>]| matches!(same[0].statement, Statement::Annotation(..));
    let statements = group.entries.chunk_by(|one, other| one.statement == other.statement);
    for same in
        statements.clone().filter(|it| !is_annotation(it)).chain(statements.filter(is_annotation))
    {
        mapper.statement(same);
    }
    mapper.descriptions.retain(|description| !description.properties.0.is_empty());
    mapper.descriptions
}

/// The descriptions for one statement, which each of `same` has with other annotations.
pub(super) fn of_statement<'a>(
    same: &'a [Cow<'a, Entry>],
    names: &'a Names<'a>,
) -> Vec<Description<'a>> {
    let none = Description { subject: None, properties: Properties::default() };
    let mut mapper = Mapper { names, descriptions: vec![none], current: None, labels: 0 };
    mapper.statement(same);
    mapper.descriptions.split_off(1)
}

impl<'a> Mapper<'a> {
    fn variables(&mut self, group: &'a Group<'a>) {
        let mut variables = BTreeSet::new();
        for entry in &group.entries {
            let Statement::Logical(Axiom::Rule(rule)) = &entry.statement else { continue };
            for argument in rule.atoms().flat_map(|atom| &atom.arguments) {
                if let Argument::Variable(iri) = argument {
                    variables.insert(&**iri);
                }
            }
        }
        for iri in variables {
            self.add((Object::Resource(Resource::Iri(iri)), TYPE, Object::word("swrl:Variable")));
        }
    }

    fn label(&mut self) -> Object<'a> {
        let mut text = String::new();
        if let Some(entry) = self.current {
            push_line(self.names, entry, &mut text);
        }
        self.labels += 1;
        Object::Labelled(format!("n{:016x}_{}", digest(&text), self.labels))
    }

    /// Gives a blank node a label and a description of its own, so that it can be named twice.
    fn shared(&mut self, object: Object<'a>) -> Object<'a> {
        match object.into_cell() {
            Object::Node(properties) => {
                let label = self.label();
                self.descriptions.push(Description { subject: Some(label.clone()), properties });
                label
            }
            other => other,
        }
    }

    fn add(&mut self, (subject, predicate, object): Triple<'a>) {
        let (subject, mut properties) = match subject {
            Object::Node(properties) => (None, properties),
            subject if self.descriptions[0].subject.as_ref() == Some(&subject) => {
                return self.descriptions[0].properties.0.push((predicate, object));
            }
            subject => (Some(subject), Properties::default()),
        };
        properties.0.push((predicate, object));
        self.descriptions.push(Description { subject, properties });
    }

    /// Adds a node with some annotations, and the quotes for the annotations of those.
    fn annotated(
        &mut self,
        mut subject: Option<Object<'a>>,
        mut properties: Properties<'a>,
        annotations: &'a [Annotation],
    ) {
        let pair =
            |this: &Self, it: &Annotation| (Resource::Name(it.property), this.value(it.value));
        properties.0.extend(annotations.iter().map(|it| pair(self, it)));
        properties.0.dedup_by(|one, other| matches!(one.0, Resource::Name(_)) && one == other);
        let nested = annotations.iter().filter(|it| !it.annotations.is_empty());
        if subject.is_none() && nested.clone().next().is_some() {
            subject = Some(self.label());
        }
        self.descriptions.push(Description { subject: subject.clone(), properties });
        for (annotation, source) in nested.zip(subject.iter().cycle()) {
            let (property, value) = pair(self, annotation);
            self.quote(
                "owl:Annotation",
                (source.clone(), property, value),
                &annotation.annotations,
            );
        }
    }

    fn quote(
        &mut self,
        kind: &'static str,
        (subject, predicate, object): Triple<'a>,
        annotations: &'a [Annotation],
    ) {
        let parts = [
            ("owl:annotatedSource", subject),
            ("owl:annotatedProperty", Object::Resource(predicate)),
            ("owl:annotatedTarget", object),
        ];
        self.annotated(None, Properties::typed(kind, parts), annotations);
    }

    /// Adds one statement, which each of `same` has with other annotations.
    fn statement(&mut self, same: &'a [Cow<'a, Entry>]) {
        (self.current, self.labels) = (Some(&*same[0]), 0);
        let annotated = same.iter().filter(|entry| !entry.annotations.is_empty());
        match self.form(&same[0].statement) {
            Form::Node(properties) => {
                self.annotated(None, properties, &same[0].annotations);
                for entry in same[1..].chunks(1) {
                    self.statement(entry);
                }
            }
            Form::Triples(triples) if annotated.clone().next().is_none() => {
                triples.into_iter().for_each(|triple| self.add(triple));
            }
            Form::Triples(triples) => {
                for (subject, predicate, object) in triples {
                    let triple = (self.shared(subject), predicate, self.shared(object));
                    self.add(triple.clone());
                    for entry in annotated.clone() {
                        self.quote("owl:Axiom", triple.clone(), &entry.annotations);
                    }
                }
            }
        }
    }

    fn value(&self, value: AnnotationValue) -> Object<'a> {
        match value {
            AnnotationValue::Name(name) => Object::name(name),
            AnnotationValue::Literal(literal) => Expressions(self.names.terms).value(literal),
        }
    }

    fn form(&self, statement: &'a Statement) -> Form<'a> {
        let between =
            |one: Name, word, other| (Object::name(one), Resource::Word(word), Object::name(other));
        Form::Triples(vec![match *statement {
            Statement::Declaration(kind, name) => {
                (Object::name(name), TYPE, Object::word(declared_type(kind)))
            }
            Statement::Annotation(subject, property, value) => {
                (Object::name(subject), Resource::Name(property), self.value(value))
            }
            Statement::SubAnnotationProperty(sub, sup) => between(sub, "rdfs:subPropertyOf", sup),
            Statement::AnnotationDomain(property, iri) => between(property, "rdfs:domain", iri),
            Statement::AnnotationRange(property, iri) => between(property, "rdfs:range", iri),
            Statement::Logical(ref axiom) => {
                return axiom_form(Expressions(self.names.terms), axiom);
            }
        }])
    }
}

fn declared_type(kind: Kind) -> &'static str {
    match kind {
        Kind::Class => "owl:Class",
        Kind::Individual => "owl:NamedIndividual",
        Kind::Property => "owl:ObjectProperty",
        Kind::DataProperty => "owl:DatatypeProperty",
        Kind::Datatype => "rdfs:Datatype",
        Kind::AnnotationProperty => "owl:AnnotationProperty",
    }
}

fn characteristic_type(characteristic: Characteristic) -> &'static str {
    match characteristic {
        Characteristic::Transitive => "owl:TransitiveProperty",
        Characteristic::Reflexive => "owl:ReflexiveProperty",
        Characteristic::Functional => "owl:FunctionalProperty",
        Characteristic::InverseFunctional => "owl:InverseFunctionalProperty",
        Characteristic::Symmetric => "owl:SymmetricProperty",
        Characteristic::Asymmetric => "owl:AsymmetricProperty",
        Characteristic::Irreflexive => "owl:IrreflexiveProperty",
    }
}

fn axiom_form<'a>(map: Expressions<'a>, axiom: &'a Axiom) -> Form<'a> {
    let terms = map.0;
    let is_data = is_about_data(terms, axiom);
    let class = |concept| map.concept(concept, false);
    let classes = |all: &[_]| all.iter().map(|&it| class(it)).collect();
    let roles = |all: &[_]| all.iter().map(|&it| map.role(it)).collect();
    let values = |all: &[_]| all.iter().map(|&it| map.value(it)).collect();
    let one = |subject, word, object| Form::Triples(vec![(subject, Resource::Word(word), object)]);
    let all = |kind, members| {
        Form::Node(Properties::typed(kind, [("owl:members", Object::List(members))]))
    };
    // Each member is related to the next. One that is alone is related to itself.
    let pairs = |count: usize, word, member: &dyn Fn(usize) -> Object<'a>| {
        let pair =
            |index: usize| (member(index), Resource::Word(word), member((index + 1) % count));
        Form::Triples((0..(count - 1).max(1)).map(pair).collect())
    };
    match axiom {
        Axiom::Disjoint(it) if it.len() != 2 => all("owl:AllDisjointClasses", classes(it)),
        Axiom::DisjointRoles(it) if it.len() != 2 => all("owl:AllDisjointProperties", roles(it)),
        Axiom::Different(it) if it.len() != 2 => all("owl:AllDifferent", values(it)),
        Axiom::Disjoint(it) => one(class(it[0]), "owl:disjointWith", class(it[1])),
        Axiom::DisjointRoles(it) => {
            one(map.role(it[0]), "owl:propertyDisjointWith", map.role(it[1]))
        }
        Axiom::Different(it) => one(map.value(it[0]), "owl:differentFrom", map.value(it[1])),
        Axiom::Equivalent(it) => pairs(it.len(), "owl:equivalentClass", &|index| class(it[index])),
        Axiom::EquivalentRoles(it) => {
            pairs(it.len(), "owl:equivalentProperty", &|index| map.role(it[index]))
        }
        Axiom::Same(it) => pairs(it.len(), "owl:sameAs", &|index| map.value(it[index])),
        Axiom::SubClass(sub, sup) => one(class(*sub), "rdfs:subClassOf", class(*sup)),
        Axiom::DisjointUnion(union, parts) => {
            one(class(*union), "owl:disjointUnionOf", Object::List(classes(parts)))
        }
        Axiom::Key(keyed, key) => one(class(*keyed), "owl:hasKey", Object::List(roles(key))),
        Axiom::DatatypeDefinition(name, range) => {
            one(map.concept(*name, true), "owl:equivalentClass", map.concept(*range, true))
        }
        Axiom::SubRole(chain, sup) => match chain[..] {
            [sub] => one(map.role(sub), "rdfs:subPropertyOf", map.role(*sup)),
            _ => one(map.role(*sup), "owl:propertyChainAxiom", Object::List(roles(chain))),
        },
        // On a blank node, `owl:inverseOf` would say what the node is.
        Axiom::Inverse(first, second) => match (&terms[*first], &terms[*second]) {
            (Role::Inverse(first), Role::Inverse(second)) => {
                one(Object::name(*first), "owl:inverseOf", Object::name(*second))
            }
            (Role::Inverse(_), _) => one(map.role(*second), "owl:inverseOf", map.role(*first)),
            _ => one(map.role(*first), "owl:inverseOf", map.role(*second)),
        },
        Axiom::Domain(role, domain) => one(map.role(*role), "rdfs:domain", class(*domain)),
        Axiom::Range(role, range) => {
            one(map.role(*role), "rdfs:range", map.concept(*range, is_data))
        }
        Axiom::Characteristic(it, role) => {
            one(map.role(*role), "rdf:type", Object::word(characteristic_type(*it)))
        }
        Axiom::Type(individual, of) => one(map.value(*individual), "rdf:type", class(*of)),
        &Axiom::Related(role, subject, object) => {
            let (name, is_inverse) = terms.role_names(role)[0];
            let (subject, object) = if is_inverse { (object, subject) } else { (subject, object) };
            Form::Triples(vec![(map.value(subject), Resource::Name(name), map.value(object))])
        }
        &Axiom::Unrelated(role, subject, object) => {
            let parts = [
                ("owl:sourceIndividual", map.value(subject)),
                ("owl:assertionProperty", map.role(role)),
                (
                    if is_data { "owl:targetValue" } else { "owl:targetIndividual" },
                    map.value(object),
                ),
            ];
            Form::Node(Properties::typed("owl:NegativePropertyAssertion", parts))
        }
        Axiom::Rule(rule) => {
            let parts =
                [("swrl:body", map.atoms(&rule.body)), ("swrl:head", map.atoms(&rule.head))];
            Form::Node(Properties::typed("swrl:Imp", parts))
        }
        Axiom::Lcs(..) | Axiom::Unread(..) => unreachable!("they are screened out"),
    }
}
