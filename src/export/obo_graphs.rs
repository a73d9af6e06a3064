//! OBO Graphs JSON, with the nodes, the edges and the definitions that ROBOT writes.

use std::borrow::Cow;
use std::io::{self, Write};

use indexmap::IndexMap;
use serde::Serialize;

use super::layout::{Group, Layout};
use crate::syntax::obo_graphs::{
    Chain, Definition, DomainAndRange, Edge, EquivalentNodes, Meta, NODE_TYPES, Node, Restriction,
    Value,
};
use crate::syntax::obo_tags::{SCOPES, tag_of};
use crate::syntax::vocabulary::local_part;
use crate::syntax::{
    Annotation, AnnotationValue, Axiom, Concept, ConceptId, Losses, Name, RoleId, Statement, Terms,
    absolute,
};

#[derive(Default, Serialize)]
#[serde(rename_all = "camelCase")]
struct Graph {
    #[serde(skip_serializing_if = "Option::is_none")]
    id: Option<String>,
    meta: Meta,
    nodes: Vec<Node>,
    edges: Vec<Edge>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    equivalent_nodes_sets: Vec<EquivalentNodes>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    logical_definition_axioms: Vec<Definition>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    domain_range_axioms: Vec<DomainAndRange>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    property_chain_axioms: Vec<Chain>,
}

#[derive(Serialize)]
struct File {
    graphs: [Graph; 1],
}

struct Builder<'a> {
    terms: &'a Terms,
    losses: &'a mut Losses,
    graph: Graph,
    by_property: IndexMap<String, DomainAndRange>,
}

pub(super) fn write(
    layout: &Layout<'_>,
    losses: &mut Losses,
    out: &mut dyn Write,
) -> io::Result<()> {
    let heading = &layout.document.heading;
    let mut builder = Builder {
        terms: layout.terms,
        losses,
        graph: Graph::default(),
        by_property: IndexMap::new(),
    };
    builder.graph.id = heading.iri.as_deref().map(absolute);
    builder.graph.meta.version = heading.version_iri.as_deref().map(absolute);
    builder.graph.meta.basic_property_values =
        layout.annotations.iter().map(|it| builder.property_value(it)).collect();
    for _ in &heading.imports {
        builder.lose("import");
    }
    for group in &layout.groups {
        builder.group(group);
    }
    builder.by_property.sort_keys();
    builder.graph.domain_range_axioms = builder.by_property.into_values().collect();
    serde_json::to_writer_pretty(&mut *out, &File { graphs: [builder.graph] })?;
    writeln!(out)
}

impl Builder<'_> {
    fn lose(&mut self, kind: &'static str) {
        *self.losses.entry(kind).or_default() += 1;
    }

    fn iri(&self, name: Name) -> String {
        absolute(&self.terms[name])
    }

    fn class(&self, concept: ConceptId) -> Option<String> {
        let is_class =
            matches!(self.terms[concept], Concept::Class(_) | Concept::Top | Concept::Bottom);
        self.terms.name_of(concept).filter(|_| is_class).map(|name| self.iri(name))
    }

    fn individual(&self, concept: ConceptId) -> Option<String> {
        let Concept::Nominal(name) = self.terms[concept] else { return None };
        (!self.terms.is_anonymous(name)).then(|| self.iri(name))
    }

    fn property(&self, role: RoleId) -> Option<String> {
        self.terms
            .role_name(role)
            .filter(|_| !self.terms.is_data_role(role))
            .map(|name| self.iri(name))
    }

    fn group(&mut self, group: &Group<'_>) {
        let mut node = Node::default();
        // An entity that is only mentioned has no node.
        let mut has_node = false;
        for entry in &group.entries {
            match entry.statement {
                Statement::Declaration(..) => has_node |= matches!(entry, Cow::Borrowed(_)),
                Statement::Annotation(_, property, value) => {
                    has_node = true;
                    self.annotate(
                        &mut node,
                        &Annotation { property, value, annotations: entry.annotations.clone() },
                    );
                }
                Statement::Logical(ref axiom) => {
                    has_node |= matches!(axiom, Axiom::SubClass(..) | Axiom::Type(..));
                    if self.axiom(axiom, &entry.annotations).is_none() {
                        self.lose("axiom that is no edge or plain definition");
                    }
                }
                _ => self.lose("axiom about an annotation property"),
            }
        }
        let types = NODE_TYPES.iter().find(|it| Some(it.0) == group.section.kind());
        if let Some(name) = group.subject.filter(|&it| has_node && !self.terms.is_anonymous(it))
            && (types.is_some() || node.lbl.is_some() || node.meta.is_some())
        {
            node.id = self.iri(name);
            node.kind = types.map(|it| it.1.to_owned());
            node.property_type = types.and_then(|it| it.2).map(str::to_owned);
            self.graph.nodes.push(node);
        }
    }

    fn text(&mut self, value: AnnotationValue) -> String {
        match value {
            AnnotationValue::Name(name) => self.iri(name),
            AnnotationValue::Literal(literal) => {
                if matches!(&self.terms[literal], Concept::Literal(it) if !it.is_plain() || !it.language.is_empty())
                {
                    self.lose("language tag or datatype of an annotation");
                }
                value.text(self.terms).unwrap_or_default().to_owned()
            }
        }
    }

    fn tag(&self, annotation: &Annotation) -> &str {
        tag_of(&self.terms[annotation.property]).unwrap_or_default()
    }

    /// The annotations of an edge, or of another annotation.
    fn meta<'n>(&mut self, annotations: impl IntoIterator<Item = &'n Annotation>) -> Option<Meta> {
        let mut meta = None;
        for annotation in annotations {
            let Meta { xrefs, basic_property_values, .. } = meta.get_or_insert_default();
            match self.tag(annotation) {
                "xref" => xrefs.push(self.value(annotation)),
                _ => basic_property_values.push(self.property_value(annotation)),
            }
        }
        meta
    }

    fn value(&mut self, annotation: &Annotation) -> Value {
        Value {
            val: self.text(annotation.value),
            meta: self.meta(&annotation.annotations),
            ..Value::default()
        }
    }

    fn property_value(&mut self, annotation: &Annotation) -> Value {
        Value { pred: Some(self.iri(annotation.property)), ..self.value(annotation) }
    }

    /// A definition or a synonym, whose cross-references and type have fields of their own.
    fn referenced(&mut self, annotation: &Annotation) -> Value {
        let mut value = Value { val: self.text(annotation.value), ..Value::default() };
        let mut rest = Vec::new();
        for inner in &annotation.annotations {
            match self.tag(inner) {
                "xref" => value.xrefs.push(self.bare(inner)),
                "has_synonym_type" if value.synonym_type.is_none() => {
                    value.synonym_type = Some(self.bare(inner))
                }
                _ => rest.push(inner),
            }
        }
        Value { meta: self.meta(rest), ..value }
    }

    /// The text of an annotation that has no place for its own annotations.
    fn bare(&mut self, annotation: &Annotation) -> String {
        for _ in &annotation.annotations {
            self.lose("annotation of an annotation");
        }
        self.text(annotation.value)
    }

    fn annotate(&mut self, node: &mut Node, annotation: &Annotation) {
        let terms = self.terms;
        let iri = &terms[annotation.property];
        match tag_of(iri).unwrap_or_default() {
            "id" => {}
            "name" if node.lbl.is_none() => node.lbl = Some(self.bare(annotation)),
            "name" => self.lose("further label"),
            "is_obsolete" if annotation.value.text(terms) == Some("true") => {
                node.meta.get_or_insert_default().deprecated = true
            }
            tag => {
                let meta = node.meta.get_or_insert_default();
                match tag {
                    "def" if meta.definition.is_none() => {
                        meta.definition = Some(self.referenced(annotation).into())
                    }
                    "comment" => meta.comments.push(self.bare(annotation)),
                    "subset" => meta.subsets.push(self.bare(annotation)),
                    "xref" => meta.xrefs.push(self.value(annotation)),
                    _ if SCOPES.contains(&tag) => meta.synonyms.push(Value {
                        pred: Some(local_part(iri).to_owned()),
                        ..self.referenced(annotation)
                    }),
                    _ => meta.basic_property_values.push(self.property_value(annotation)),
                }
            }
        }
    }

    fn about(&mut self, role: RoleId) -> Option<&mut DomainAndRange> {
        let id = self.property(role)?;
        Some(
            self.by_property.entry(id.clone()).or_insert_with(|| DomainAndRange {
                predicate_id: id,
                ..DomainAndRange::default()
            }),
        )
    }

    /// `None` if the format cannot hold it.
    fn axiom(&mut self, axiom: &Axiom, annotations: &[Annotation]) -> Option<()> {
        let (sub, pred, obj) = match *axiom {
            Axiom::SubClass(sub, sup) => match self.terms[sup] {
                Concept::Some(role, filler) => {
                    (self.class(sub)?, self.property(role)?, self.class(filler)?)
                }
                Concept::Only(role, filler) => {
                    let edge = Edge {
                        sub: self.class(sub)?,
                        pred: self.property(role)?,
                        obj: self.class(filler)?,
                        meta: self.meta(annotations),
                    };
                    self.about(role)?.all_values_from_edges.push(edge);
                    return Some(());
                }
                _ => (self.class(sub)?, "is_a".to_owned(), self.class(sup)?),
            },
            Axiom::Type(individual, class) => {
                (self.individual(individual)?, "type".to_owned(), self.class(class)?)
            }
            Axiom::Related(role, subject, object) => {
                (self.individual(subject)?, self.property(role)?, self.individual(object)?)
            }
            Axiom::SubRole(ref chain, sup) if let [sub] = chain[..] => {
                (self.property(sub)?, "subPropertyOf".to_owned(), self.property(sup)?)
            }
            Axiom::Inverse(one, other) => {
                let mut pair = [self.property(one)?, self.property(other)?];
                pair.sort();
                let [first, second] = pair;
                (first, "inverseOf".to_owned(), second)
            }
            _ => {
                self.structured(axiom)?;
                annotations.iter().for_each(|_| {
                    self.lose("annotation of a definition, a domain, a range or a chain")
                });
                return Some(());
            }
        };
        let meta = self.meta(annotations);
        self.graph.edges.push(Edge { sub, pred, obj, meta });
        Some(())
    }

    /// An axiom that is no edge.
    fn structured(&mut self, axiom: &Axiom) -> Option<()> {
        match *axiom {
            Axiom::Equivalent(ref all)
                if let Some(ids) =
                    all.iter().map(|&it| self.class(it)).collect::<Option<Vec<_>>>() =>
            {
                self.graph.equivalent_nodes_sets.push(EquivalentNodes {
                    representative_node_id: ids.first().cloned(),
                    node_ids: ids,
                });
            }
            Axiom::Equivalent(ref all)
                if let [class, body] = all[..]
                    && let Concept::And(parts) = &self.terms[body] =>
            {
                let mut definition =
                    Definition { defined_class_id: self.class(class)?, ..Definition::default() };
                for &part in parts {
                    match self.terms[part] {
                        Concept::Some(role, filler) => definition.restrictions.push(Restriction {
                            property_id: self.property(role)?,
                            filler_id: self.class(filler)?,
                        }),
                        _ => definition.genus_ids.push(self.class(part)?),
                    }
                }
                self.graph.logical_definition_axioms.push(definition);
            }
            Axiom::Domain(role, class) => {
                let id = self.class(class)?;
                self.about(role)?.domain_class_ids.push(id);
            }
            Axiom::Range(role, class) => {
                let id = self.class(class)?;
                self.about(role)?.range_class_ids.push(id);
            }
            Axiom::SubRole(ref chain, sup) => {
                let chain_predicate_ids =
                    chain.iter().map(|&it| self.property(it)).collect::<Option<_>>()?;
                self.graph
                    .property_chain_axioms
                    .push(Chain { predicate_id: self.property(sup)?, chain_predicate_ids });
            }
            _ => return None,
        }
        Some(())
    }
}
