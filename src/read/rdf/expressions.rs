//! Reads class expressions, data ranges, properties and lists off the blank nodes of a graph.

use std::num::IntErrorKind;

use rustc_hash::{FxHashMap, FxHashSet};

use super::graph::{Graph, RdfNode, Triple};
use super::words::{is_unknown, reserved};
use crate::base::{Cause, grow_stack};
use crate::syntax::swrl::SWRL;
use crate::syntax::vocabulary::XSD;
use crate::syntax::{
    Concept, ConceptId, Datatype, Kind, Literal, MAX_NESTING, Ontology, RoleId, TOO_DEEP, TOP,
};

/// Each method gives `None` if the triples do not make what it looks for.
pub(super) struct Mapper<'a> {
    pub graph: &'a Graph,
    pub ontology: &'a mut Ontology,
    /// Which triples are part of an axiom, or have been reported.
    pub is_used: Vec<bool>,
    /// `None` for a node that is malformed or is being read, and so would contain itself.
    pub expressions: FxHashMap<RdfNode, Option<ConceptId>>,
    /// The nodes that an unknown predicate leads on from, once that has been asked.
    pub with_unknown_parts: Option<FxHashSet<RdfNode>>,
    pub depth: usize,
    /// The message of a limit that the document has run into.
    pub exceeded_limit: Option<Cause>,
    /// For a whole document: the triples that are annotations.
    pub notes: Vec<Triple>,
    /// For a whole document: the axioms that have a node of their own, by the indexes of their entries.
    pub axiom_nodes: Vec<(usize, RdfNode)>,
}

impl Mapper<'_> {
    /// The object of the subject's triple with this predicate, which then counts as used.
    pub fn part(&mut self, subject: RdfNode, word: &str) -> Option<RdfNode> {
        let has_word = |&&part: &&u32| {
            let iri = &self.ontology.terms[self.graph.triples[part as usize].predicate];
            reserved(iri).or_else(|| iri.strip_prefix(SWRL)) == Some(word)
        };
        let part = *self.graph.parts.get(&subject)?.iter().find(has_word)? as usize;
        self.is_used[part] = true;
        Some(self.graph.triples[part].object)
    }

    /// Counts all that describes a blank node as used.
    pub fn dismiss(&mut self, node: RdfNode) {
        let mut todo = vec![node];
        let mut seen = FxHashSet::default();
        while let Some(node) = todo.pop() {
            for &part in self
                .graph
                .parts
                .get(&node)
                .filter(|_| matches!(node, RdfNode::Blank(_)) && seen.insert(node))
                .into_iter()
                .flatten()
            {
                self.is_used[part as usize] = true;
                todo.push(self.graph.triples[part as usize].object);
            }
        }
    }

    pub fn is_empty_list(&self, node: RdfNode) -> bool {
        matches!(node, RdfNode::Iri(name) if reserved(&self.ontology.terms[name]) == Some("nil"))
    }

    /// The items of a list that has some.
    pub fn list<T>(
        &mut self,
        mut node: RdfNode,
        mut item: impl FnMut(&mut Self, RdfNode) -> Option<T>,
    ) -> Option<Box<[T]>> {
        let mut items = Vec::new();
        let mut seen = FxHashSet::default();
        while !self.is_empty_list(node) {
            let first =
                self.part(node, "first").filter(|_| items.len() < 16 || seen.insert(node))?;
            items.push(item(self, first)?);
            node = self.part(node, "rest")?;
        }
        (!items.is_empty()).then(|| items.into())
    }

    pub fn role(&mut self, node: RdfNode) -> Option<RoleId> {
        let (name, is_inverse) = match node {
            RdfNode::Iri(name) => (name, false),
            _ if let RdfNode::Iri(name) = self.part(node, "inverseOf")? => (name, true),
            _ => return None,
        };
        let role = self.ontology.terms.role(name);
        Some(if is_inverse { self.ontology.terms.inverse(role) } else { role })
    }

    pub fn individual(&mut self, node: RdfNode) -> Option<ConceptId> {
        let name = match node {
            RdfNode::Iri(name) => name,
            // The parser makes up random labels, so the node's number stands in for its label.
            RdfNode::Blank(number) => self.ontology.anonymous(&format!("b{number}")),
            RdfNode::Literal(_) => return None,
        };
        Some(self.ontology.terms.individual(name))
    }

    /// An individual or a literal.
    pub fn value(&mut self, node: RdfNode) -> Option<ConceptId> {
        if let RdfNode::Literal(literal) = node { Some(literal) } else { self.individual(node) }
    }

    pub fn is_datatype(&self, node: RdfNode) -> bool {
        let terms = &self.ontology.terms;
        matches!(node, RdfNode::Iri(name) if (terms.is(name, Kind::Datatype) && !terms.is(name, Kind::Class))
            || terms[name].starts_with(XSD)
            || matches!(reserved(&terms[name]), Some("Literal" | "langString"))
            || Datatype::from_iri(&terms[name]).is_some())
    }

    pub fn class(&mut self, node: RdfNode) -> Option<ConceptId> {
        match node {
            // Even a datatype's name can be declared as a class.
            RdfNode::Iri(name) if self.ontology.terms.is(name, Kind::Class) => {
                Some(self.ontology.terms.class(name))
            }
            _ => self.expression(node, false).filter(|&it| !self.ontology.terms.is_data_range(it)),
        }
    }

    /// The filler or the range of `role`. If it is a data range, the role is a data property.
    pub fn filler(&mut self, role: RoleId, node: RdfNode) -> Option<ConceptId> {
        // A property that is declared as both kinds can have a class for its range.
        let terms = &self.ontology.terms;
        let is_for_things =
            terms.role_name(role).is_some_and(|it| self.graph.object_properties.contains(&it));
        let is_class = matches!(node, RdfNode::Iri(name) if terms.is(name, Kind::Class));
        if self.is_object_role(role) || (is_for_things && is_class) {
            return self.class(node);
        }
        let filler = self.expression(node, self.ontology.terms.is_data_role(role))?;
        if self.is_datatype(node) || self.ontology.terms.is_data_range(filler) {
            self.make_data_role(role)?;
        }
        Some(filler)
    }

    /// Whether a role is declared to have individuals for values, and nothing else.
    fn is_object_role(&self, role: RoleId) -> bool {
        let terms = &self.ontology.terms;
        terms.role_name(role).is_some_and(|name| self.graph.object_properties.contains(&name))
            && !terms.is_data_role(role)
    }

    /// Fails for a declared object property: one misuse must not change what the other uses mean.
    pub fn make_data_role(&mut self, role: RoleId) -> Option<()> {
        let name = self.ontology.terms.role_name(role).filter(|_| !self.is_object_role(role))?;
        self.ontology.terms.declare(name, Kind::DataProperty);
        Some(())
    }

    /// A class expression or a data range. An undeclared name is a datatype only if `is_data`.
    pub fn expression(&mut self, node: RdfNode, is_data: bool) -> Option<ConceptId> {
        match node {
            RdfNode::Iri(name) if is_data || self.is_datatype(node) => {
                Some(self.ontology.terms.datatype(name))
            }
            RdfNode::Iri(name) => Some(self.ontology.terms.class(name)),
            RdfNode::Literal(_) => None,
            RdfNode::Blank(_) if let Some(&known) = self.expressions.get(&node) => known,
            RdfNode::Blank(_) => {
                self.expressions.insert(node, None);
                self.depth += 1;
                if self.depth > MAX_NESTING {
                    self.exceeded_limit = Some(TOO_DEEP);
                }
                let concept = match self.exceeded_limit {
                    Some(_) => None,
                    None => grow_stack(|| self.constructed(node, is_data)),
                };
                self.depth -= 1;
                self.expressions.insert(node, concept);
                concept
            }
        }
    }

    /// The expression that the triples about `node` construct.
    pub fn constructed(&mut self, node: RdfNode, is_data: bool) -> Option<ConceptId> {
        let concept = if let Some(property) = self.part(node, "onProperty") {
            let role = self.role(property)?;
            self.restriction(node, role)?
        } else if let Some((word, list)) = ["intersectionOf", "unionOf", "oneOf"]
            .into_iter()
            .find_map(|word| Some((word, self.part(node, word)?)))
        {
            return self.combination(word, list, is_data);
        } else if let Some(inner) = self.part(node, "complementOf") {
            Concept::Not(self.expression(inner, is_data)?)
        } else if let Some(inner) = self.part(node, "datatypeComplementOf") {
            Concept::Not(self.expression(inner, true)?)
        } else {
            let base = self.part(node, "onDatatype")?;
            let facets = self.part(node, "withRestrictions")?;
            let facet = |this: &mut Self, node| {
                let part = *this.graph.parts.get(&node)?.first()? as usize;
                this.is_used[part] = true;
                let triple = this.graph.triples[part];
                if let RdfNode::Literal(value) = triple.object {
                    Some((triple.predicate, value))
                } else {
                    None
                }
            };
            Concept::Facets(self.expression(base, true)?, self.list(facets, facet)?)
        };
        Some(self.ontology.terms.intern(concept))
    }

    /// The intersection, the union or the enumeration of a list, as `word` says.
    pub fn combination(&mut self, word: &str, list: RdfNode, is_data: bool) -> Option<ConceptId> {
        let members = match word {
            // OWL 1 allows this. It gives owl:Thing for an intersection, and otherwise owl:Nothing.
            _ if self.is_empty_list(list) && !is_data => Box::default(),
            "oneOf" => self.list(list, Self::value)?,
            _ => self.list(list, |this, node| this.expression(node, is_data))?,
        };
        let terms = &mut self.ontology.terms;
        Some(if word == "intersectionOf" { terms.and(members) } else { terms.or(members) })
    }

    fn restriction(&mut self, node: RdfNode, role: RoleId) -> Option<Concept> {
        if let Some(filler) = self.part(node, "someValuesFrom") {
            return Some(Concept::Some(role, self.filler(role, filler)?));
        } else if let Some(filler) = self.part(node, "allValuesFrom") {
            return Some(Concept::Only(role, self.filler(role, filler)?));
        } else if let Some(value) = self.part(node, "hasValue") {
            if let RdfNode::Literal(_) = value {
                self.make_data_role(role)?;
            }
            return Some(Concept::Some(role, self.value(value)?));
        } else if let Some(flag) = self.part(node, "hasSelf") {
            return (self.text(flag)? == "true").then_some(Concept::HasSelf(role));
        }
        type Make = fn(u32, RoleId, ConceptId) -> Concept;
        let kinds: [(&str, &str, Make); 3] = [
            ("minCardinality", "minQualifiedCardinality", Concept::Min),
            ("maxCardinality", "maxQualifiedCardinality", Concept::Max),
            ("cardinality", "qualifiedCardinality", Concept::Exactly),
        ];
        let (count, make) = kinds.into_iter().find_map(|(plain, qualified, make)| {
            Some((self.part(node, plain).or_else(|| self.part(node, qualified))?, make))
        })?;
        let filler = match self.part(node, "onClass").or_else(|| self.part(node, "onDataRange")) {
            Some(filler) => self.filler(role, filler)?,
            // The class to count may stand under a misspelt word. Counting all would then be wrong.
            None if self.has_unknown_part(node) => return None,
            None => TOP,
        };
        let count = self.text(count)?.trim().parse::<u32>();
        if count.as_ref().is_err_and(|error| *error.kind() == IntErrorKind::PosOverflow) {
            self.exceeded_limit =
                Some(Cause::limit("the cardinality is above the limit of 4,294,967,295"));
        }
        Some(make(count.ok()?, role, filler))
    }

    /// Whether a predicate that has no known meaning leads from a blank node to another node.
    fn has_unknown_part(&mut self, node: RdfNode) -> bool {
        let Self { graph, ontology, with_unknown_parts, .. } = self;
        let is_unknown_part = |triple: &&Triple| {
            matches!(triple.subject, RdfNode::Blank(_))
                && !matches!(triple.object, RdfNode::Literal(_))
                && is_unknown(ontology, triple.predicate)
        };
        let nodes = with_unknown_parts.get_or_insert_with(|| {
            graph.triples.iter().filter(is_unknown_part).map(|triple| triple.subject).collect()
        });
        nodes.contains(&node)
    }

    /// The text of a literal, in canonical form.
    fn text(&self, node: RdfNode) -> Option<String> {
        match node {
            RdfNode::Literal(literal)
                if let Concept::Literal(literal) = &self.ontology.terms[literal] =>
            {
                Some(Literal::new(&literal.text, &literal.datatype, &literal.language).text)
            }
            _ => None,
        }
    }
}
