//! Prints concepts and axioms in Manchester syntax or DL notation, in a form that reads back.

use std::fmt::Write;

use super::notation::{bare_literal_type, is_bare};
use super::vocabulary::{PREFIXES, STRING, XSD, local_part, obo_id};
use super::{
    Axiom, Concept, ConceptId, Kind, Literal, Name, Ontology, Role, RoleId, Spelling, TOP, swrl,
};
use crate::base::{escape_controls, grow_stack};

/// How concepts are written for people.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[non_exhaustive]
pub enum Notation {
    /// `A and (r some B)`, as in Protégé.
    #[default]
    Manchester,
    /// `A ⊓ ∃r.B`
    Dl,
}

/// How entities are named.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Naming {
    /// By label if that is unambiguous, and otherwise as for `Ids`.
    Labels,
    /// By OBO id or local part if that is unambiguous, and otherwise by IRI.
    Ids,
    Iris,
}

#[derive(Clone, Copy)]
pub(crate) struct Printer<'a> {
    pub ontology: &'a Ontology,
    pub notation: Notation,
    pub naming: Naming,
    /// Whether a bound is written as `minInclusive`, as snapshots have it, and not as `>=`.
    pub spells_bounds: bool,
}

impl Ontology {
    /// A printer with labels, in Manchester syntax.
    pub(crate) fn printer(&self) -> Printer<'_> {
        Printer {
            ontology: self,
            notation: Notation::Manchester,
            naming: Naming::Labels,
            spells_bounds: false,
        }
    }
}

impl Printer<'_> {
    pub fn with_naming(self, naming: Naming) -> Self {
        Self { naming, ..self }
    }

    pub fn with_notation(self, notation: Notation) -> Self {
        Self { notation, ..self }
    }

    fn facet(&self, facet: Name) -> &str {
        match local_part(&self.ontology.terms[facet]) {
            word if self.spells_bounds => word,
            "minInclusive" => ">=",
            "maxInclusive" => "<=",
            "minExclusive" => ">",
            "maxExclusive" => "<",
            word => word,
        }
    }

    fn pick<'s>(&self, manchester: &'s str, dl: &'s str) -> &'s str {
        if self.notation == Notation::Dl { dl } else { manchester }
    }

    pub fn name(&self, name: Name, kind: Kind) -> String {
        let ontology = self.ontology;
        let iri = &self.ontology.terms[name];
        if let Some((prefix, local)) =
            PREFIXES.iter().find_map(|(prefix, start)| Some((prefix, iri.strip_prefix(start)?)))
            && is_bare(local)
        {
            return format!("{prefix}:{local}");
        }
        let spelled = |text: &str| {
            let means_it = |spelling| ontology.means_only(text, spelling, kind, name);
            let is_plain = is_bare(text) && means_it(Spelling::Bare);
            (!text.is_empty() && (is_plain || means_it(Spelling::Quoted)))
                .then(|| if is_plain { text.to_owned() } else { quote(text, '\'') })
        };
        let label = || spelled(ontology.label(name).filter(|_| self.naming == Naming::Labels)?);
        let short = || obo_id(iri).and_then(|id| spelled(&id)).or_else(|| spelled(local_part(iri)));
        let found = match self.naming {
            _ if !iri.contains([':', '/', '#']) || iri.starts_with("_:") => {
                label().or_else(|| spelled(iri))
            }
            Naming::Iris => None,
            Naming::Labels | Naming::Ids => label().or_else(short),
        };
        found.unwrap_or_else(|| format!("<{}>", escape_controls(iri)))
    }

    /// A class or an individual for a list: its label and its id, or its id alone.
    pub fn entity(&self, concept: ConceptId) -> String {
        let id = self.with_naming(Naming::Ids).value(concept);
        match self.ontology.terms.name_of(concept).and_then(|name| self.ontology.label(name)) {
            Some(label) if label != id => format!("{} ({id})", escape_controls(label)),
            _ => id,
        }
    }

    pub fn role(&self, role: RoleId) -> String {
        match &self.ontology.terms[role] {
            Role::Named(name) => self.name(*name, Kind::Property),
            Role::Inverse(name) => format!(
                "{}{}{}",
                self.pick("inverse ", ""),
                self.name(*name, Kind::Property),
                self.pick("", "⁻")
            ),
            Role::And(roles) => format!("({})", self.roles(roles, self.pick(" and ", " ⊓ "))),
            Role::Chain(first, second) => {
                grow_stack(|| self.roles(&[*first, *second], self.pick(" o ", " ∘ ")))
            }
        }
    }

    fn roles(&self, roles: &[RoleId], separator: &str) -> String {
        roles.iter().map(|&role| self.role(role)).collect::<Vec<_>>().join(separator)
    }

    pub fn concept(&self, concept: ConceptId) -> String {
        let mut text = String::new();
        self.write(concept, &mut text);
        text
    }

    /// An individual or a literal without its braces, and any other concept as it is.
    pub fn value(&self, concept: ConceptId) -> String {
        match &self.ontology.terms[concept] {
            Concept::Nominal(name) => self.name(*name, Kind::Individual),
            Concept::Literal(literal) => self.literal(literal),
            _ => self.concept(concept),
        }
    }

    fn literal(&self, Literal { text, datatype, language, .. }: &Literal) -> String {
        match datatype.strip_prefix(XSD) {
            _ if !language.is_empty() => format!("{}@{language}", quote(text, '"')),
            _ if datatype == STRING => quote(text, '"'),
            Some(local) if local != "float" && bare_literal_type(text) == Some(local) => {
                text.clone()
            }
            Some(local) => format!("{}^^xsd:{local}", quote(text, '"')),
            None => format!("{}^^<{}>", quote(text, '"'), escape_controls(datatype)),
        }
    }

    fn is_value(&self, concept: ConceptId) -> bool {
        self.ontology.terms[concept].is_value()
    }

    /// Writes a concept that stands inside another, in brackets unless it needs none.
    fn operand(&self, concept: ConceptId, text: &mut String) {
        let needs_brackets = match &self.ontology.terms[concept] {
            Concept::Or(operands) => !operands.iter().all(|&it| self.is_value(it)),
            Concept::And(_) => true,
            Concept::Facets(..) => false,
            other => {
                self.notation == Notation::Manchester
                    && (other.role().is_some() || !other.operands().is_empty())
            }
        };
        text.push_str(if needs_brackets { "(" } else { "" });
        grow_stack(|| self.write(concept, text));
        text.push_str(if needs_brackets { ")" } else { "" });
    }

    fn write(&self, concept: ConceptId, text: &mut String) {
        let mut prefixed = |prefix: &str, inner| {
            text.push_str(prefix);
            self.operand(inner, text);
        };
        match &self.ontology.terms[concept] {
            Concept::Not(inner) => prefixed(self.pick("not ", "¬"), *inner),
            Concept::Possibly(inner) => prefixed("P>0 ", *inner),
            Concept::Certainly(inner) => prefixed("P=1 ", *inner),
            Concept::Top => text.push_str(self.pick("Thing", "⊤")),
            Concept::Bottom => text.push_str(self.pick("Nothing", "⊥")),
            Concept::Class(name) => text.push_str(&self.name(*name, Kind::Class)),
            Concept::Datatype(name) => text.push_str(&self.name(*name, Kind::Datatype)),
            Concept::Nominal(_) | Concept::Literal(_) => {
                _ = write!(text, "{{{}}}", self.value(concept))
            }
            Concept::Or(values) if values.iter().all(|&it| self.is_value(it)) => {
                _ = write!(text, "{{{}}}", self.values(values, ", "))
            }
            Concept::And(operands) => self.joined(operands, self.pick(" and ", " ⊓ "), text),
            Concept::Or(operands) => self.joined(operands, self.pick(" or ", " ⊔ "), text),
            Concept::Facets(base, facets) => {
                let facet = |&(facet, value): &(Name, ConceptId)| {
                    format!("{} {}", self.facet(facet), self.value(value))
                };
                _ = write!(
                    text,
                    "{}[{}]",
                    self.concept(*base),
                    facets.iter().map(facet).collect::<Vec<_>>().join(", ")
                );
            }
            Concept::HasSelf(role) if self.notation == Notation::Dl => {
                _ = write!(text, "∃{}.Self", self.role(*role))
            }
            Concept::HasSelf(role) => _ = write!(text, "{} Self", self.role(*role)),
            Concept::Some(role, value)
                if self.notation == Notation::Manchester && self.is_value(*value) =>
            {
                _ = write!(text, "{} value {}", self.role(*role), self.value(*value));
            }
            &Concept::Some(role, filler) => {
                self.restriction(["some", "∃"], None, role, filler, text)
            }
            &Concept::Only(role, filler) => {
                self.restriction(["only", "∀"], None, role, filler, text)
            }
            &Concept::Min(count, role, filler) => {
                self.restriction(["min", "≥"], Some(count), role, filler, text)
            }
            &Concept::Max(count, role, filler) => {
                self.restriction(["max", "≤"], Some(count), role, filler, text)
            }
            &Concept::Exactly(count, role, filler) => {
                self.restriction(["exactly", "="], Some(count), role, filler, text)
            }
        }
    }

    fn joined(&self, operands: &[ConceptId], separator: &str, text: &mut String) {
        for (i, &operand) in operands.iter().enumerate() {
            text.push_str(if i > 0 { separator } else { "" });
            self.operand(operand, text);
        }
    }

    fn restriction(
        &self,
        [word, sign]: [&str; 2],
        count: Option<u32>,
        role: RoleId,
        filler: ConceptId,
        text: &mut String,
    ) {
        let name = self.role(role);
        _ = match (self.notation, count) {
            (Notation::Manchester, None) => write!(text, "{name} {word}"),
            (Notation::Manchester, Some(count)) => write!(text, "{name} {word} {count}"),
            (Notation::Dl, None) => write!(text, "{sign}{name}"),
            (Notation::Dl, Some(count)) => write!(text, "{sign}{count} {name}"),
        };
        if count.is_none() || filler != TOP {
            text.push_str(self.pick(" ", "."));
            if filler == TOP && self.ontology.terms.is_data_role(role) {
                text.push_str("rdfs:Literal")
            } else {
                self.operand(filler, text)
            }
        }
    }

    fn values(&self, concepts: &[ConceptId], separator: &str) -> String {
        concepts.iter().map(|&it| self.value(it)).collect::<Vec<_>>().join(separator)
    }

    fn concepts(&self, concepts: &[ConceptId], separator: &str) -> String {
        concepts.iter().map(|&it| self.concept(it)).collect::<Vec<_>>().join(separator)
    }

    /// An axiom as a `.kb` line; as in a Manchester document where `.kb` has no form for it.
    pub fn axiom(&self, axiom: &Axiom) -> String {
        let is_dl = self.notation == Notation::Dl;
        let listed = |first: String, word: &str, rest: String| {
            format!("{first} {word} {}", if rest.is_empty() { &first } else { &rest })
        };
        match axiom {
            Axiom::SubClass(sub, sup) => {
                self.concepts(&[*sub, *sup], self.pick(" SubClassOf ", " ⊑ "))
            }
            Axiom::Equivalent(all) => listed(
                self.concept(all[0]),
                self.pick("EquivalentTo", "≡"),
                self.concepts(&all[1..], ", "),
            ),
            Axiom::Disjoint(all) if all.len() == 2 => self.concepts(all, " DisjointWith "),
            Axiom::Disjoint(all) => format!("DisjointClasses: {}", self.concepts(all, ", ")),
            Axiom::DisjointUnion(union, parts) => {
                listed(self.concept(*union), "DisjointUnionOf", self.concepts(parts, ", "))
            }
            Axiom::SubRole(chain, sup) if is_dl && chain.len() > 1 => {
                listed(self.roles(chain, " ∘ "), "⊑", self.role(*sup))
            }
            Axiom::SubRole(chain, sup) => {
                listed(self.roles(chain, " o "), "SubPropertyOf", self.role(*sup))
            }
            Axiom::EquivalentRoles(all) => {
                listed(self.role(all[0]), "EquivalentProperty", self.roles(&all[1..], ", "))
            }
            Axiom::DisjointRoles(all) => {
                listed(self.role(all[0]), "DisjointProperty", self.roles(&all[1..], ", "))
            }
            Axiom::Inverse(a, b) => self.roles(&[*a, *b], " InverseOf "),
            Axiom::Domain(role, class) => listed(self.role(*role), "Domain", self.concept(*class)),
            Axiom::Range(role, class) => listed(self.role(*role), "Range", self.concept(*class)),
            Axiom::Characteristic(characteristic, role) => {
                format!("{}: {}", characteristic.word(), self.role(*role))
            }
            Axiom::Type(individual, class)
                if is_dl && self.ontology.terms.name_of(*class).is_some() =>
            {
                format!("{}({})", self.concept(*class), self.value(*individual))
            }
            Axiom::Type(individual, class) => {
                listed(self.value(*individual), "Type", self.concept(*class))
            }
            Axiom::Related(role, a, b)
                if is_dl && self.ontology.terms.role_name(*role).is_some() =>
            {
                format!("{}({})", self.role(*role), self.values(&[*a, *b], ", "))
            }
            Axiom::Related(role, a, b) => listed(self.value(*a), &self.role(*role), self.value(*b)),
            Axiom::Unrelated(role, a, b) => {
                listed(self.value(*a), &format!("not {}", self.role(*role)), self.value(*b))
            }
            Axiom::Same(all) => listed(self.value(all[0]), "SameAs", self.values(&all[1..], ", ")),
            Axiom::Different(all) if all.len() == 2 => self.values(all, " DifferentFrom "),
            Axiom::Different(all) => format!("DifferentIndividuals: {}", self.values(all, ", ")),
            Axiom::Key(class, roles) => {
                listed(self.concept(*class), "HasKey", self.roles(roles, ", "))
            }
            Axiom::DatatypeDefinition(datatype, range) => {
                format!("Datatype: {}", self.concepts(&[*datatype, *range], " EquivalentTo: "))
            }
            Axiom::Lcs(class, left, right) => {
                listed(self.concept(*class), "LcsOf", self.concepts(&[*left, *right], ", "))
            }
            Axiom::Rule(rule) => {
                let [body, head] = [&rule.body, &rule.head].map(|atoms| self.atoms(atoms));
                format!("Rule: {body} -> {head}").trim_end().to_owned()
            }
            Axiom::Unread(_, text) => escape_controls(text),
        }
    }

    fn atoms(&self, atoms: &[swrl::Atom]) -> String {
        let argument = |argument: &swrl::Argument| match argument {
            swrl::Argument::Variable(name) => {
                format!("?{}", escape_controls(super::vocabulary::local_part(name)))
            }
            swrl::Argument::Value(value) => self.value(*value),
        };
        let atom = |atom: &swrl::Atom| {
            let predicate = match &atom.predicate {
                swrl::Predicate::Class(class) => {
                    let mut text = String::new();
                    self.operand(*class, &mut text);
                    text
                }
                swrl::Predicate::Role(role) => self.role(*role),
                swrl::Predicate::Same => "SameAs".to_owned(),
                swrl::Predicate::Different => "DifferentFrom".to_owned(),
                swrl::Predicate::BuiltIn(iri) => match iri.strip_prefix(swrl::SWRLB) {
                    Some(name) => format!("swrlb:{}", escape_controls(name)),
                    None => format!("<{}>", escape_controls(iri)),
                },
            };
            let arguments: Vec<String> = atom.arguments.iter().map(argument).collect();
            format!("{predicate}({})", arguments.join(", "))
        };
        atoms.iter().map(atom).collect::<Vec<_>>().join(", ")
    }
}

fn quote(text: &str, mark: char) -> String {
    let escaped = text.replace('\\', "\\\\").replace(mark, &format!("\\{mark}"));
    format!(
        "{mark}{}{mark}",
        escape_controls(&if mark == '\'' { escaped.replace('’', "\\’") } else { escaped })
    )
}
