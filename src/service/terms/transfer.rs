//! Copies terms from the store of one ontology into that of another.

use rustc_hash::FxHashMap;

use crate::base::{Result, grow_stack};
use crate::syntax::{Axiom, BOTTOM, Concept, ConceptId, Kind, Name, Ontology, Role, RoleId, TOP};

/// What the terms are copied for, which decides what becomes of their names.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(in crate::service) enum Purpose {
    /// To be part of a larger term. Names stay as they are, and bring their labels.
    Part,
    /// To be a graph in a question. Names stay as they are.
    Graph,
    /// To be asked about. Names mean what they would if they were typed in a question.
    Question,
    /// To be added to the ontology. Names mean what they would in a `.kb` file, and bring their
    /// labels.
    Addition,
}

pub(in crate::service) struct Transfer<'a> {
    from: &'a Ontology,
    to: &'a mut Ontology,
    purpose: Purpose,
}

impl<'a> Transfer<'a> {
    pub fn new(from: &'a Ontology, to: &'a mut Ontology, purpose: Purpose) -> Self {
        Self { from, to, purpose }
    }

    pub fn name(&mut self, name: Name, kind: Kind) -> Result<Name> {
        let text = &self.from.terms[name];
        let copy = match self.purpose {
            Purpose::Part | Purpose::Graph => self.to.terms.name(text),
            Purpose::Question => self.to.name_in_question(text, kind)?,
            Purpose::Addition => self.to.name_in_addition(text, kind)?,
        };
        let brings_label = matches!(self.purpose, Purpose::Part | Purpose::Addition);
        if let Some(label) = self.from.label(name)
            && brings_label
            && self.to.label(copy).is_none()
        {
            self.to.labels.add_printed(copy, label);
        }
        if kind == Kind::Property && self.from.terms.is(name, Kind::DataProperty) {
            self.to.terms.declare(copy, Kind::DataProperty);
        }
        Ok(copy)
    }

    pub fn role(&mut self, role: RoleId) -> Result<RoleId> {
        let from = self.from;
        Ok(match &from.terms[role] {
            Role::Named(name) => {
                let name = self.name(*name, Kind::Property)?;
                self.to.terms.role(name)
            }
            Role::Inverse(name) => {
                let name = self.name(*name, Kind::Property)?;
                let named = self.to.terms.role(name);
                self.to.terms.inverse(named)
            }
            Role::And(roles) => {
                let roles = roles.iter().map(|&role| self.role(role)).collect::<Result<_>>()?;
                self.to.terms.role_and(roles)
            }
            Role::Chain(first, second) => {
                let chain = Role::Chain(grow_stack(|| self.role(*first))?, self.role(*second)?);
                self.to.terms.intern_role(chain)
            }
        })
    }

    pub fn concept(&mut self, concept: ConceptId) -> Result<ConceptId> {
        Ok(self.concepts([concept])?[&concept])
    }

    pub fn axiom(&mut self, axiom: &Axiom) -> Result<Axiom> {
        let concepts = self.concepts(axiom.concepts())?;
        let mut roles = FxHashMap::default();
        for role in axiom.roles() {
            roles.insert(role, self.role(role)?);
        }
        let mut copy = axiom.clone();
        copy.rename(|concept| *concept = concepts[concept], |role| *role = roles[role]);
        Ok(copy)
    }

    /// The copies of some concepts and of all their parts.
    fn concepts(
        &mut self,
        roots: impl IntoIterator<Item = ConceptId>,
    ) -> Result<FxHashMap<ConceptId, ConceptId>> {
        let from = self.from;
        let mut copies = FxHashMap::default();
        for part in from.terms.closure(roots) {
            let concept = &from.terms[part];
            let operands: Vec<ConceptId> = concept.operands().iter().map(|it| copies[it]).collect();
            copies.insert(part, self.constructor(concept, &operands)?);
        }
        Ok(copies)
    }

    /// The copy of a concept whose operands have been copied.
    fn constructor(&mut self, concept: &Concept, operands: &[ConceptId]) -> Result<ConceptId> {
        Ok(match concept {
            Concept::Top => TOP,
            Concept::Bottom => BOTTOM,
            Concept::Class(name) => self.entity(*name, Kind::Class)?,
            Concept::Nominal(name) => self.entity(*name, Kind::Individual)?,
            Concept::Datatype(name) => {
                let name = self.to.terms.name(&self.from.terms[*name]);
                self.to.terms.datatype(name)
            }
            Concept::Facets(_, facets) => {
                let names =
                    facets.iter().map(|facet| self.to.terms.name(&self.from.terms[facet.0]));
                let facets = names.zip(operands[1..].iter().copied()).collect();
                self.to.terms.intern(Concept::Facets(operands[0], facets))
            }
            Concept::And(_) => self.to.terms.and(operands.iter().copied()),
            Concept::Or(_) => self.to.terms.or(operands.iter().copied()),
            _ => {
                let mut copy = concept.with_operands(operands);
                if let Some(role) = copy.role_mut() {
                    *role = self.role(*role)?;
                }
                self.to.terms.intern(copy)
            }
        })
    }

    /// The individual of a name, or for any other kind its class.
    pub fn entity(&mut self, name: Name, kind: Kind) -> Result<ConceptId> {
        let name = self.name(name, kind)?;
        let terms = &mut self.to.terms;
        Ok(if kind == Kind::Individual { terms.individual(name) } else { terms.class(name) })
    }
}
