//! OWL 2 functional syntax.

use std::collections::BTreeSet;
use std::io::{self, Write};

use super::iri::{Declaration, absolute, iri};
use crate::base::grow_stack;
use crate::syntax::swrl::{Argument, Atom, Predicate};
use crate::syntax::vocabulary::{LABEL, LITERAL, STRING};
use crate::syntax::{Axiom, Concept, ConceptId, Name, Role, RoleId, TOP, Terms};

pub(super) fn write(
    terms: &Terms,
    declarations: &BTreeSet<Declaration>,
    axioms: &[Axiom],
    out: &mut dyn Write,
) -> io::Result<()> {
    writeln!(out, "Ontology(")?;
    for (iri, keyword, label) in declarations {
        writeln!(out, "Declaration({keyword}(<{iri}>))")?;
        label.iter().try_for_each(|label| {
            writeln!(out, "AnnotationAssertion(<{LABEL}> <{iri}> {})", quoted(label))
        })?;
    }
    axioms.iter().try_for_each(|it| writeln!(out, "{}", axiom(terms, it)))?;
    writeln!(out, ")")
}

fn quoted(text: &str) -> String {
    format!("\"{}\"", text.replace('\\', "\\\\").replace('"', "\\\""))
}

fn axiom(terms: &Terms, axiom: &Axiom) -> String {
    let writer = Writer(terms);
    let is_data = axiom.roles().first().is_some_and(|&role| terms.is_data_role(role));
    let roles = |roles: &[RoleId]| roles.iter().map(|&role| writer.role(role)).collect::<Vec<_>>();
    let concepts = || axiom.concepts().into_iter();
    let arguments = match axiom {
        Axiom::SubRole(chain, sup) if chain.len() > 1 => {
            vec![call("ObjectPropertyChain", roles(chain)), writer.role(*sup)]
        }
        Axiom::Type(individual, class) => {
            vec![writer.concept(*class, false), writer.value(*individual)]
        }
        Axiom::Related(..) | Axiom::Unrelated(..) | Axiom::Same(_) | Axiom::Different(_) => {
            roles(&axiom.roles()).into_iter().chain(concepts().map(|it| writer.value(it))).collect()
        }
        Axiom::Key(class, all) => {
            let (data, objects): (Vec<_>, Vec<_>) =
                all.iter().partition(|&&role| terms.is_data_role(role));
            vec![writer.concept(*class, false), call("", roles(&objects)), call("", roles(&data))]
        }
        Axiom::Rule(rule) => {
            let atoms = |atoms: &[Atom]| atoms.iter().map(|it| writer.atom(it)).collect::<Vec<_>>();
            return call(
                "DLSafeRule",
                [call("Body", atoms(&rule.body)), call("Head", atoms(&rule.head))],
            );
        }
        Axiom::Unread(_, text) => return format!("# {}", crate::base::escape_controls(text)),
        _ => {
            let has_ranges = matches!(axiom, Axiom::DatatypeDefinition(..))
                || (is_data && matches!(axiom, Axiom::Range(..)));
            roles(&axiom.roles())
                .into_iter()
                .chain(concepts().map(|it| writer.concept(it, has_ranges)))
                .collect()
        }
    };
    call(axiom.keyword(is_data), arguments)
}

fn call(keyword: &str, arguments: impl IntoIterator<Item = String>) -> String {
    format!("{keyword}({})", arguments.into_iter().collect::<Vec<_>>().join(" "))
}

struct Writer<'a>(&'a Terms);

impl Writer<'_> {
    fn name(&self, name: Name) -> String {
        if self.0.is_anonymous(name) {
            format!("_:individual{}", name.0)
        } else {
            format!("<{}>", iri(self.0, name))
        }
    }

    fn role(&self, role: RoleId) -> String {
        match &self.0[role] {
            Role::Named(name) => self.name(*name),
            Role::Inverse(name) => call("ObjectInverseOf", [self.name(*name)]),
            Role::And(roles) => {
                call("ObjectPropertyIntersectionOf", roles.iter().map(|&it| self.role(it)))
            }
            Role::Chain(first, second) => {
                call("ObjectPropertyChain", [self.role(*first), self.role(*second)])
            }
        }
    }

    fn atom(&self, atom: &Atom) -> String {
        let (keyword, predicate) = match atom.predicate {
            Predicate::Class(range) if self.0.is_data_range(range) => {
                ("DataRangeAtom", Some(self.concept(range, true)))
            }
            Predicate::Class(class) => ("ClassAtom", Some(self.concept(class, false))),
            Predicate::Role(role) if self.0.is_data_role(role) => {
                ("DataPropertyAtom", Some(self.role(role)))
            }
            Predicate::Role(role) => ("ObjectPropertyAtom", Some(self.role(role))),
            Predicate::Same => ("SameIndividualAtom", None),
            Predicate::Different => ("DifferentIndividualsAtom", None),
            Predicate::BuiltIn(ref iri) => ("BuiltInAtom", Some(format!("<{}>", absolute(iri)))),
        };
        let arguments = atom.arguments.iter().map(|argument| match argument {
            Argument::Variable(name) => format!("Variable(<{}>)", absolute(name)),
            Argument::Value(value) => self.value(*value),
        });
        call(keyword, predicate.into_iter().chain(arguments))
    }

    fn value(&self, value: ConceptId) -> String {
        match &self.0[value] {
            Concept::Literal(it) if !it.language.is_empty() => {
                format!("{}@{}", quoted(&it.text), it.language)
            }
            Concept::Literal(it) if it.datatype == STRING => quoted(&it.text),
            Concept::Literal(it) => format!("{}^^<{}>", quoted(&it.text), absolute(&it.datatype)),
            _ => self.0.name_of(value).map_or(String::new(), |name| self.name(name)),
        }
    }

    fn concept(&self, concept: ConceptId, is_data: bool) -> String {
        let terms = self.0;
        let role = terms[concept].role();
        let is_data = role.map_or(is_data, |role| terms.is_data_role(role));
        let keyword = |word: &str| [if is_data { "Data" } else { "Object" }, word].concat();
        let is_value = |it: &ConceptId| terms[*it].is_value();
        let inner = |keyword: String, count: Option<u32>| {
            let operands =
                terms[concept].operands().into_iter().filter(|&it| count.is_none() || it != TOP);
            let operands = operands.map(|it| grow_stack(|| self.concept(it, is_data)));
            call(
                &keyword,
                count
                    .map(|it| it.to_string())
                    .into_iter()
                    .chain(role.map(|it| self.role(it)))
                    .chain(operands),
            )
        };
        match &terms[concept] {
            Concept::Top if is_data => format!("<{LITERAL}>"),
            Concept::Top | Concept::Bottom | Concept::Class(_) | Concept::Datatype(_) => {
                self.value(concept)
            }
            Concept::Nominal(_) | Concept::Literal(_) => {
                call(&keyword("OneOf"), [self.value(concept)])
            }
            Concept::Or(all) if all.iter().all(is_value) => {
                call(&keyword("OneOf"), all.iter().map(|&it| self.value(it)))
            }
            Concept::Facets(base, facets) => {
                let facets =
                    facets.iter().flat_map(|&(facet, value)| [self.name(facet), self.value(value)]);
                call("DatatypeRestriction", [self.concept(*base, true)].into_iter().chain(facets))
            }
            Concept::Some(role, value) if is_value(value) => {
                call(&keyword("HasValue"), [self.role(*role), self.value(*value)])
            }
            Concept::And(_) => inner(keyword("IntersectionOf"), None),
            Concept::Or(_) => inner(keyword("UnionOf"), None),
            Concept::Not(_) => inner(keyword("ComplementOf"), None),
            Concept::Some(..) => inner(keyword("SomeValuesFrom"), None),
            Concept::Only(..) => inner(keyword("AllValuesFrom"), None),
            Concept::HasSelf(_) => inner(keyword("HasSelf"), None),
            Concept::Min(count, ..) => inner(keyword("MinCardinality"), Some(*count)),
            Concept::Max(count, ..) => inner(keyword("MaxCardinality"), Some(*count)),
            Concept::Exactly(count, ..) => inner(keyword("ExactCardinality"), Some(*count)),
            Concept::Possibly(_) => inner("Possibly".to_owned(), None),
            Concept::Certainly(_) => inner("Certainly".to_owned(), None),
        }
    }
}
