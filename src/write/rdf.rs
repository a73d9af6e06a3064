//! RDF/XML and Turtle, by OWL 2's mapping to triples.

use std::collections::BTreeSet;
use std::io::{self, Write};

use oxrdf::{BlankNode, Literal, NamedNode, NamedOrBlankNode, Term, Triple};
use oxttl::TurtleSerializer;

use super::format::Format;
use super::iri::{Declaration, absolute, iri};
use crate::base::grow_stack;
use crate::syntax::swrl::{Argument, Atom, Predicate, Rule, SWRL};
use crate::syntax::vocabulary::{LITERAL, OBO, OWL, PREFIXES, RDF, RDFS, XSD};
use crate::syntax::{Axiom, Concept, ConceptId, Name, RoleId, TOP, Terms};

struct Mapper<'a> {
    terms: &'a Terms,
    triples: Vec<Triple>,
    blanks: usize,
}

pub(super) fn write(
    terms: &Terms,
    declarations: &BTreeSet<Declaration>,
    axioms: &[Axiom],
    format: Format,
    out: &mut dyn Write,
) -> io::Result<()> {
    let mut mapper = Mapper { terms, triples: Vec::new(), blanks: 0 };
    mapper.node("Ontology", []);
    for (iri, keyword, label) in declarations {
        let subject = Term::from(NamedNode::new_unchecked(iri));
        mapper.add(
            &subject,
            "type",
            word(if *keyword == "DataProperty" { "DatatypeProperty" } else { keyword }),
        );
        if let Some(label) = label {
            mapper.add(&subject, "label", Literal::new_simple_literal(label));
        }
    }
    for axiom in axioms.iter() {
        mapper.axiom(axiom);
    }
    if format == Format::Owl {
        return super::rdf_xml::write(&mapper.triples, out);
    }
    let mut serializer = TurtleSerializer::new();
    for (prefix, iri) in
        PREFIXES.into_iter().filter(|(prefix, _)| *prefix != "xml").chain([("obo", OBO)])
    {
        serializer = serializer.with_prefix(prefix, iri).map_err(io::Error::other)?;
    }
    let mut serializer = serializer.for_writer(out);
    mapper.triples.iter().try_for_each(|triple| serializer.serialize_triple(triple))?;
    writeln!(serializer.finish()?)
}

/// The IRI of a word of OWL, RDF or RDFS, or of one of SWRL that has the prefix `swrl:`.
fn word(word: &str) -> NamedNode {
    if let Some(word) = word.strip_prefix("swrl:") {
        return NamedNode::new_unchecked([SWRL, word].concat());
    }
    let namespace = match word {
        "type" | "first" | "rest" | "nil" => RDF,
        "label" | "subClassOf" | "subPropertyOf" | "domain" | "range" | "Datatype" => RDFS,
        _ => OWL,
    };
    NamedNode::new_unchecked([namespace, word].concat())
}

impl Mapper<'_> {
    fn add(&mut self, subject: &Term, predicate: &str, object: impl Into<Term>) {
        self.add_iri(subject, word(predicate), object.into());
    }

    fn add_iri(&mut self, subject: &Term, predicate: NamedNode, object: Term) {
        self.triples.extend(
            NamedOrBlankNode::try_from(subject.clone())
                .ok()
                .map(|subject| Triple::new(subject, predicate, object)),
        );
    }

    /// A new blank node with this type, unless that is empty, and these properties.
    fn node(&mut self, kind: &str, parts: impl IntoIterator<Item = (&'static str, Term)>) -> Term {
        self.blanks += 1;
        let node = Term::from(BlankNode::new_unchecked(format!("n{}", self.blanks)));
        if !kind.is_empty() {
            self.add(&node, "type", word(kind));
        }
        for (predicate, object) in parts {
            self.add(&node, predicate, object);
        }
        node
    }

    fn list(&mut self, items: Vec<Term>) -> Term {
        items.into_iter().rfold(word("nil").into(), |rest, first| {
            self.node("", [("first", first), ("rest", rest)])
        })
    }

    fn name(&self, name: Name) -> Term {
        match self.terms.is_anonymous(name) {
            true => BlankNode::new_unchecked(format!("individual{}", name.0)).into(),
            false => NamedNode::new_unchecked(iri(self.terms, name)).into(),
        }
    }

    fn role(&mut self, role: RoleId) -> Term {
        let (name, is_inverse) = self.terms.role_names(role)[0];
        if is_inverse { self.node("", [("inverseOf", self.name(name))]) } else { self.name(name) }
    }

    fn rule(&mut self, rule: &Rule) {
        let [body, head] = [&rule.body, &rule.head].map(|atoms| {
            let atoms = atoms.iter().map(|atom| self.atom(atom)).collect();
            self.list(atoms)
        });
        self.node("swrl:Imp", [("swrl:body", body), ("swrl:head", head)]);
    }

    fn atom(&mut self, atom: &Atom) -> Term {
        let arguments: Vec<Term> = atom.arguments.iter().map(|it| self.argument(it)).collect();
        let (kind, predicate) = match atom.predicate {
            Predicate::Class(range) if self.terms.is_data_range(range) => {
                ("swrl:DataRangeAtom", Some(("swrl:dataRange", self.concept(range, true))))
            }
            Predicate::Class(class) => {
                ("swrl:ClassAtom", Some(("swrl:classPredicate", self.concept(class, false))))
            }
            Predicate::Role(role) => {
                let is_data = self.terms.is_data_role(role);
                let kind = if is_data {
                    "swrl:DatavaluedPropertyAtom"
                } else {
                    "swrl:IndividualPropertyAtom"
                };
                (kind, Some(("swrl:propertyPredicate", self.role(role))))
            }
            Predicate::Same => ("swrl:SameIndividualAtom", None),
            Predicate::Different => ("swrl:DifferentIndividualsAtom", None),
            Predicate::BuiltIn(ref iri) => {
                let built_in = NamedNode::new_unchecked(absolute(iri)).into();
                let list = self.list(arguments);
                return self.node(
                    "swrl:BuiltinAtom",
                    [("swrl:builtin", built_in), ("swrl:arguments", list)],
                );
            }
        };
        let arguments = ["swrl:argument1", "swrl:argument2"].into_iter().zip(arguments);
        self.node(kind, predicate.into_iter().chain(arguments))
    }

    fn argument(&mut self, argument: &Argument) -> Term {
        match argument {
            Argument::Value(value) => self.value(*value),
            Argument::Variable(name) => {
                let variable = Term::from(NamedNode::new_unchecked(absolute(name)));
                self.add(&variable, "type", word("swrl:Variable"));
                variable
            }
        }
    }

    fn value(&self, value: ConceptId) -> Term {
        match &self.terms[value] {
            Concept::Literal(it) if !it.language.is_empty() => {
                Literal::new_language_tagged_literal_unchecked(&it.text, &it.language).into()
            }
            Concept::Literal(it) => Literal::new_typed_literal(
                &it.text,
                NamedNode::new_unchecked(absolute(&it.datatype)),
            )
            .into(),
            _ => self
                .terms
                .name_of(value)
                .map_or_else(|| word("Thing").into(), |name| self.name(name)),
        }
    }

    fn concept(&mut self, concept: ConceptId, is_data: bool) -> Term {
        let terms = self.terms;
        let is_data = terms[concept].role().map_or(is_data, |role| terms.is_data_role(role));
        let kind = if is_data { "Datatype" } else { "Class" };
        let is_value = |it: &ConceptId| terms[*it].is_value();
        let inner = |this: &mut Self, it: ConceptId| grow_stack(|| this.concept(it, is_data));
        let typed = |text: String, datatype: &str| {
            Literal::new_typed_literal(text, NamedNode::new_unchecked([XSD, datatype].concat()))
                .into()
        };
        let counted =
            |this: &mut Self, count: u32, filler, [plain, qualified]: [&'static str; 2]| {
                let count = (
                    if filler == TOP { plain } else { qualified },
                    typed(count.to_string(), "nonNegativeInteger"),
                );
                [count]
                    .into_iter()
                    .chain((filler != TOP).then(|| {
                        (if is_data { "onDataRange" } else { "onClass" }, inner(this, filler))
                    }))
                    .collect()
            };
        let mut parts: Vec<(&str, Term)> = match &terms[concept] {
            Concept::Top if is_data => return NamedNode::new_unchecked(LITERAL).into(),
            Concept::Top | Concept::Bottom | Concept::Class(_) | Concept::Datatype(_) => {
                return self.value(concept);
            }
            Concept::Possibly(_) | Concept::Certainly(_) => {
                unreachable!("`write_ontology` refuses them")
            }
            Concept::Nominal(_) | Concept::Literal(_) => {
                vec![("oneOf", self.list(vec![self.value(concept)]))]
            }
            Concept::Or(all) if all.iter().all(is_value) => {
                vec![("oneOf", self.list(all.iter().map(|&it| self.value(it)).collect()))]
            }
            Concept::And(all) | Concept::Or(all) => {
                let all = all.iter().map(|&it| inner(self, it)).collect();
                vec![(
                    if let Concept::And(_) = terms[concept] { "intersectionOf" } else { "unionOf" },
                    self.list(all),
                )]
            }
            Concept::Not(it) => vec![(
                if is_data { "datatypeComplementOf" } else { "complementOf" },
                inner(self, *it),
            )],
            Concept::Facets(base, facets) => {
                let facet = |&(facet, value): &(Name, ConceptId)| {
                    let node = self.node("", []);
                    self.add_iri(
                        &node,
                        NamedNode::new_unchecked(iri(terms, facet)),
                        self.value(value),
                    );
                    node
                };
                let facets = facets.iter().map(facet).collect();
                vec![("onDatatype", inner(self, *base)), ("withRestrictions", self.list(facets))]
            }
            Concept::Some(_, value) if is_value(value) => vec![("hasValue", self.value(*value))],
            Concept::Some(_, filler) => vec![("someValuesFrom", inner(self, *filler))],
            Concept::Only(_, filler) => vec![("allValuesFrom", inner(self, *filler))],
            Concept::HasSelf(_) => vec![("hasSelf", typed("true".to_owned(), "boolean"))],
            &Concept::Min(count, _, filler) => {
                counted(self, count, filler, ["minCardinality", "minQualifiedCardinality"])
            }
            &Concept::Max(count, _, filler) => {
                counted(self, count, filler, ["maxCardinality", "maxQualifiedCardinality"])
            }
            &Concept::Exactly(count, _, filler) => {
                counted(self, count, filler, ["cardinality", "qualifiedCardinality"])
            }
        };
        let Some(role) = terms[concept].role() else { return self.node(kind, parts) };
        parts.insert(0, ("onProperty", self.role(role)));
        self.node("Restriction", parts)
    }

    fn axiom(&mut self, axiom: &Axiom) {
        let terms = self.terms;
        let is_data = axiom.roles().first().is_some_and(|&role| terms.is_data_role(role));
        let has_ranges = matches!(axiom, Axiom::DatatypeDefinition(..))
            || (is_data && matches!(axiom, Axiom::Range(..)));
        let has_values = matches!(
            axiom,
            Axiom::Related(..) | Axiom::Unrelated(..) | Axiom::Same(_) | Axiom::Different(_)
        );
        let is_value = |i: usize| has_values || (i == 0 && matches!(axiom, Axiom::Type(..)));
        if let Axiom::Related(role, subject, object) = *axiom {
            let (name, is_inverse) = terms.role_names(role)[0];
            let (subject, object) = if is_inverse { (object, subject) } else { (subject, object) };
            let predicate = NamedNode::new_unchecked(iri(terms, name));
            return self.add_iri(&self.value(subject), predicate, self.value(object));
        }
        let mut nodes: Vec<Term> = axiom.roles().into_iter().map(|role| self.role(role)).collect();
        nodes.extend(axiom.concepts().into_iter().enumerate().map(|(i, it)| {
            if is_value(i) { self.value(it) } else { self.concept(it, has_ranges) }
        }));
        let mut group = |kind, members: Vec<Term>| {
            let members = self.list(members);
            self.node(kind, [("members", members)]);
        };
        let predicate = match axiom {
            Axiom::Disjoint(all) if all.len() > 2 => return group("AllDisjointClasses", nodes),
            Axiom::DisjointRoles(all) if all.len() > 2 => {
                return group("AllDisjointProperties", nodes);
            }
            Axiom::Different(all) if all.len() > 2 => return group("AllDifferent", nodes),
            Axiom::SubClass(..) => "subClassOf",
            Axiom::Equivalent(_) | Axiom::DatatypeDefinition(..) => "equivalentClass",
            Axiom::Disjoint(_) => "disjointWith",
            Axiom::SubRole(chain, _) if chain.len() == 1 => "subPropertyOf",
            Axiom::EquivalentRoles(_) => "equivalentProperty",
            Axiom::DisjointRoles(_) => "propertyDisjointWith",
            Axiom::Inverse(..) => "inverseOf",
            Axiom::Domain(..) => "domain",
            Axiom::Range(..) => "range",
            Axiom::Type(..) => "type",
            Axiom::Same(_) => "sameAs",
            Axiom::Different(_) => "differentFrom",
            Axiom::DisjointUnion(..) | Axiom::SubRole(..) | Axiom::Key(..) => {
                let (subject, predicate) = match axiom {
                    Axiom::DisjointUnion(..) => (0, "disjointUnionOf"),
                    Axiom::SubRole(..) => (nodes.len() - 1, "propertyChainAxiom"),
                    _ => (nodes.len() - 1, "hasKey"),
                };
                let subject = nodes.remove(subject);
                let list = self.list(nodes);
                return self.add(&subject, predicate, list);
            }
            Axiom::Characteristic(it, _) => {
                return self.add(&nodes[0], "type", word(&format!("{}Property", it.word())));
            }
            Axiom::Unrelated(..) => {
                let predicates = [
                    "assertionProperty",
                    "sourceIndividual",
                    if is_data { "targetValue" } else { "targetIndividual" },
                ];
                return drop(
                    self.node("NegativePropertyAssertion", predicates.into_iter().zip(nodes)),
                );
            }
            Axiom::Rule(rule) => return self.rule(rule),
            Axiom::Related(..) | Axiom::Lcs(..) | Axiom::Unread(..) => return,
        };
        for object in nodes[1..].iter() {
            self.add(&nodes[0], predicate, object.clone());
        }
    }
}
