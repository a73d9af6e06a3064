//! Reads SWRL rules off a graph.

use super::expressions::Mapper;
use super::graph::RdfNode;
use crate::syntax::Axiom;
use crate::syntax::swrl::{Argument, Atom, Predicate, Rule, SWRL, SWRL_RULE};

impl Mapper<'_> {
    /// The rule of a node whose type is `swrl:Imp`. One that is malformed is counted as unread.
    pub fn rule(&mut self, node: RdfNode) -> Axiom {
        let lists = ["body", "head"].map(|word| self.part(node, word));
        let [body, head] = lists.map(|list| self.atoms(list?));
        for list in lists.into_iter().flatten() {
            self.dismiss(list);
        }
        match body.zip(head) {
            Some((body, head)) => Axiom::Rule(Box::new(Rule { body, head })),
            None => Axiom::Unread(SWRL_RULE, "swrl:Imp".into()),
        }
    }

    fn atoms(&mut self, list: RdfNode) -> Option<Box<[Atom]>> {
        if self.is_empty_list(list) { Some(Box::default()) } else { self.list(list, Self::atom) }
    }

    /// The type of a part of a rule, without its namespace.
    fn kind(&self, node: RdfNode) -> Option<&str> {
        self.ontology.terms[*self.graph.rule_parts.get(&node)?].strip_prefix(SWRL)
    }

    fn atom(&mut self, node: RdfNode) -> Option<Atom> {
        let kind = self.kind(node)?.to_owned();
        let predicate = match &*kind {
            "ClassAtom" => {
                let class = self.part(node, "classPredicate")?;
                Predicate::Class(self.class(class)?)
            }
            "DataRangeAtom" => {
                let range = self.part(node, "dataRange")?;
                Predicate::Class(self.expression(range, true)?)
            }
            "IndividualPropertyAtom" | "DatavaluedPropertyAtom" => {
                let property = self.part(node, "propertyPredicate")?;
                let role = self.role(property)?;
                if kind == "DatavaluedPropertyAtom" {
                    self.make_data_role(role)?;
                }
                Predicate::Role(role)
            }
            "SameIndividualAtom" => Predicate::Same,
            "DifferentIndividualsAtom" => Predicate::Different,
            "BuiltinAtom" => {
                let RdfNode::Iri(name) = self.part(node, "builtin")? else { return None };
                let list = self.part(node, "arguments")?;
                let predicate = Predicate::BuiltIn(self.ontology.terms[name].into());
                return Atom::new(predicate, self.list(list, Self::argument)?);
            }
            _ => return None,
        };
        let nodes = ["argument1", "argument2"].map(|word| self.part(node, word));
        let arguments = nodes.into_iter().flatten().map(|node| self.argument(node));
        Atom::new(predicate, arguments.collect::<Option<_>>()?)
    }

    fn argument(&mut self, node: RdfNode) -> Option<Argument> {
        match node {
            _ if self.kind(node) != Some("Variable") => self.value(node).map(Argument::Value),
            RdfNode::Iri(name) => Some(Argument::Variable(self.ontology.terms[name].into())),
            RdfNode::Blank(number) => Some(Argument::Variable(format!("v{number}").into())),
            RdfNode::Literal(_) => None,
        }
    }
}
