//! SWRL rules as Protégé shows them: `Person(?x), age(?x, ?a), greaterThan(?a, 17) -> Adult(?x)`.

use super::Parser;
use super::text::Typed;
use crate::base::Result;
use crate::syntax::swrl::{Argument, Atom, BuiltInKind, Predicate, Rule, SWRLB};
use crate::syntax::{Axiom, Concept, Kind, Spelling};

/// Where the built-ins of Protégé's extensions have their IRIs.
const EXTENSIONS: [&str; 2] = ["http://swrl.stanford.edu/", "http://sqwrl.stanford.edu/"];

impl Parser<'_> {
    /// Reads what follows `Rule:`. `is_at_end` tells an empty head.
    pub(super) fn rule(&mut self, is_at_end: fn(&mut Self) -> bool) -> Result<Axiom> {
        let body = if self.rest().starts_with("->") { Box::default() } else { self.atoms()? };
        self.expect("->")?;
        let head = if is_at_end(self) { Box::default() } else { self.atoms()? };
        let rule = Rule { body, head };
        self.declare_data_roles(&rule);
        Ok(Axiom::Rule(Box::new(rule)))
    }

    fn atoms(&mut self) -> Result<Box<[Atom]>> {
        let mut atoms = vec![self.atom()?];
        while self.eat(",") || self.eat("^") || self.eat("∧") {
            atoms.push(self.atom()?);
        }
        Ok(atoms.into())
    }

    /// The arguments are read first, since their number tells a class from a property.
    fn atom(&mut self) -> Result<Atom> {
        let start = self.text.len() - self.rest().len();
        let role = self.typed_role(false, 1).filter(|_| self.rest().starts_with('('));
        let mut class = None;
        if role.is_none() {
            self.at = start;
            class = Some(self.atomic()?);
        }
        self.expect("(")?;
        let arguments: Box<[Argument]> = self.commas(Self::argument)?.into();
        self.expect(")")?;
        let end = self.at;
        let role = role.unwrap_or_default();
        let predicate = match (class, &role[..]) {
            (Some(class), _) => Predicate::Class(class),
            (_, [(name, false)])
                if let Some(predicate) = self.reserved_predicate(name, arguments.len())? =>
            {
                predicate
            }
            _ if arguments.len() == 1 => {
                self.at = start;
                Predicate::Class(self.atomic()?)
            }
            _ => Predicate::Role(self.resolve_role(&role)?),
        };
        self.at = end;
        Atom::new(predicate, arguments)
            .ok_or_else(|| self.error_at(start..end, "this atom has the wrong number of arguments"))
    }

    /// An equality or a built-in. A property of the ontology hides a built-in of the same bare name.
    fn reserved_predicate(&self, name: &Typed<'_>, count: usize) -> Result<Option<Predicate>> {
        let is_bare = name.spelling == Spelling::Bare;
        let is_property =
            !self.ontology.meanings(&name.text, name.spelling, Kind::Property).is_empty();
        let standard = |word: &str| Some(Predicate::BuiltIn([SWRLB, word].concat().into()));
        Ok(match &*name.text {
            "SameAs" | "sameAs" if is_bare => Some(Predicate::Same),
            "DifferentFrom" | "differentFrom" if is_bare => Some(Predicate::Different),
            text if let Some(word) = text.strip_prefix("swrlb:") => standard(word),
            word if is_bare && count > 1 && !is_property && is_bare_built_in(word, count) => {
                standard(word)
            }
            _ => {
                let iri = self.iri_of(name)?;
                let is_built_in =
                    count > 2 || EXTENSIONS.iter().chain([&SWRLB]).any(|it| iri.starts_with(it));
                is_built_in.then(|| Predicate::BuiltIn(iri.into()))
            }
        })
    }

    fn argument(&mut self) -> Result<Argument> {
        if !self.eat("?") {
            return self.value().map(Argument::Value);
        }
        let name = match self.word() {
            "" => self.needed_name("the name of a variable")?.text,
            word => {
                self.at += word.len();
                word.into()
            }
        };
        Ok(Argument::Variable(name.into()))
    }

    /// A property whose value is a literal, or goes to a built-in or a data range, is a data property.
    fn declare_data_roles(&mut self, rule: &Rule) {
        let terms = &mut self.ontology.terms;
        let mut data: Vec<&Argument> = Vec::new();
        for atom in rule.atoms() {
            match atom.predicate {
                // These two are also used on individuals.
                Predicate::BuiltIn(ref iri)
                    if matches!(iri.strip_prefix(SWRLB), Some("equal" | "notEqual") | None) => {}
                Predicate::BuiltIn(_) => data.extend(&atom.arguments),
                Predicate::Class(range) if terms.is_data_range(range) => {
                    data.extend(&atom.arguments)
                }
                Predicate::Role(role) if terms.is_data_role(role) => data.push(&atom.arguments[1]),
                _ => {}
            }
        }
        for atom in rule.atoms() {
            let Predicate::Role(role) = atom.predicate else { continue };
            let value = &atom.arguments[1];
            let is_literal =
                matches!(value, Argument::Value(it) if matches!(terms[*it], Concept::Literal(_)));
            if let Some(name) =
                terms.role_name(role).filter(|_| is_literal || data.contains(&value))
            {
                terms.declare(name, Kind::DataProperty);
            }
        }
    }
}

/// Whether a word without `swrlb:` is a built-in. With two arguments, `date` is likelier a property.
fn is_bare_built_in(word: &str, arguments: usize) -> bool {
    BuiltInKind::of(word).is_some_and(|kind| kind != BuiltInKind::Constructor || arguments > 2)
}
