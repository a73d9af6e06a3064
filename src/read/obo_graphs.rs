//! OBO Graphs JSON. All the graphs of a file are read as one ontology, which has the header of the first.

use serde::Deserialize;
use serde::de::DeserializeOwned;
use serde_json::value::RawValue;

use super::header::Header;
use crate::base::{Error, Input, Result};
use crate::syntax::obo_graphs::{
    Chain, Definition, DomainAndRange, Edge, EquivalentNodes, Meta, NODE_TYPES, Node, Value,
};
use crate::syntax::obo_tags::property_of;
use crate::syntax::vocabulary::{BOOLEAN, OBO_IN_OWL, is_whole_iri, obo_iri};
use crate::syntax::{
    Annotation, AnnotationValue, Axiom, Concept, ConceptId, Kind, Label, LabelKind, Name, Ontology,
    RoleId, Statement,
};

#[derive(Deserialize)]
struct File<'a> {
    #[serde(borrow)]
    graphs: Vec<Graph<'a>>,
}

/// The items stay text at first, which tells their lines.
#[derive(Default, Deserialize)]
#[serde(default, rename_all = "camelCase", bound(deserialize = "'de: 'a"))]
struct Graph<'a> {
    id: Option<String>,
    meta: Option<Meta>,
    nodes: Vec<&'a RawValue>,
    edges: Vec<&'a RawValue>,
    equivalent_nodes_sets: Vec<&'a RawValue>,
    logical_definition_axioms: Vec<&'a RawValue>,
    domain_range_axioms: Vec<&'a RawValue>,
    property_chain_axioms: Vec<&'a RawValue>,
}

struct Reader<'a> {
    ontology: &'a mut Ontology,
    file: &'a str,
    text: &'a str,
    line_ends: Vec<usize>,
    /// That of the current item.
    line: usize,
}

/// `first_line` is where the text that has the error starts.
fn syntax_error(cause: &serde_json::Error, file: &str, first_line: usize) -> Error {
    let message = cause.to_string();
    let message = message.rsplit_once(" at line ").map_or(&*message, |it| it.0);
    Error::new(format!("this is not OBO Graphs JSON: {message}"))
        .on_line(file, first_line + cause.line().saturating_sub(1))
}

pub(super) fn read(input: &mut Input, ontology: &mut Ontology, header: &mut Header) -> Result<()> {
    let text = input.read_all()?;
    let File { graphs } =
        serde_json::from_str(&text).map_err(|cause| syntax_error(&cause, &input.name, 1))?;
    let line_ends = memchr::memchr_iter(b'\n', text.as_bytes()).collect();
    let mut reader = Reader { ontology, file: &input.name, text: &text, line_ends, line: 1 };
    if let Some(Graph { id, meta, .. }) = graphs.first() {
        header.version_iri = meta.as_ref().and_then(|meta| meta.version.clone());
        header.iris.extend(id.iter().chain(&header.version_iri).cloned());
        for annotation in reader.annotations(meta.as_ref()) {
            reader.ontology.annotate(annotation);
        }
    }
    // The nodes say what kind of axiom an edge is.
    for graph in &graphs {
        reader.each(&graph.nodes, Reader::node)?;
    }
    for graph in &graphs {
        reader.each(&graph.edges, Reader::edge)?;
        reader.each(&graph.equivalent_nodes_sets, Reader::equivalence)?;
        reader.each(&graph.logical_definition_axioms, Reader::definition)?;
        reader.each(&graph.domain_range_axioms, Reader::domain_and_range)?;
        reader.each(&graph.property_chain_axioms, Reader::chain)?;
    }
    Ok(())
}

impl Reader<'_> {
    fn each<T: DeserializeOwned>(
        &mut self,
        items: &[&RawValue],
        take: fn(&mut Self, T) -> Result<()>,
    ) -> Result<()> {
        for item in items {
            let offset = item.get().as_ptr().addr() - self.text.as_ptr().addr();
            self.line = 1 + self.line_ends.partition_point(|&end| end < offset);
            let item = serde_json::from_str(item.get())
                .map_err(|cause| syntax_error(&cause, self.file, self.line))?;
            take(self, item).map_err(|error| error.on_line(self.file, self.line))?;
        }
        Ok(())
    }

    /// An id is an IRI, or else an OBO id.
    fn name(&mut self, id: &str) -> Result<Name> {
        let mut iri = String::new();
        match id.split_once(':') {
            _ if id.is_empty() => return Err(Error::new("this object lacks one of its ids")),
            Some((space, local)) if !is_whole_iri(space, local) => obo_iri(space, local, &mut iri),
            _ => iri.push_str(id),
        }
        Ok(self.ontology.terms.name(&iri))
    }

    fn class(&mut self, id: &str) -> Result<ConceptId> {
        self.name(id).map(|name| self.ontology.terms.class(name))
    }

    fn role(&mut self, id: &str) -> Result<RoleId> {
        self.name(id).map(|name| self.ontology.terms.role(name))
    }

    fn individual(&mut self, id: &str) -> Result<ConceptId> {
        self.name(id).map(|name| self.ontology.terms.individual(name))
    }

    fn state(&mut self, axiom: Axiom, meta: Option<&Meta>) {
        let annotations = self.annotations(meta);
        self.ontology.state(Statement::Logical(axiom), annotations, self.line);
    }

    fn text_annotation(&mut self, property: &str, text: &str) -> Annotation {
        let terms = &mut self.ontology.terms;
        Annotation::new(terms.name(property), AnnotationValue::Literal(terms.literal(text, "", "")))
    }

    /// The format does not tell an IRI from a text, so a value that looks like an IRI is taken for one.
    fn guessed_annotation(&mut self, property: &str, text: &str) -> Annotation {
        if !["http://", "https://"].iter().any(|it| text.starts_with(it))
            || oxiri::Iri::parse(text).is_err()
        {
            return self.text_annotation(property, text);
        }
        let terms = &mut self.ontology.terms;
        Annotation::new(terms.name(property), AnnotationValue::Name(terms.name(text)))
    }

    fn with_details(&mut self, mut annotation: Annotation, value: &Value) -> Annotation {
        annotation.annotations = self.annotations(value.meta.as_ref());
        for xref in &value.xrefs {
            annotation.annotations.push(self.text_annotation(&property_of("xref"), xref));
        }
        if let Some(kind) = &value.synonym_type {
            annotation
                .annotations
                .push(self.guessed_annotation(&property_of("has_synonym_type"), kind));
        }
        Annotation::sort(&mut annotation.annotations, &self.ontology.terms);
        annotation
    }

    /// They are only needed for a whole document.
    fn annotations(&mut self, meta: Option<&Meta>) -> Vec<Annotation> {
        let Some(meta) = meta.filter(|_| self.ontology.is_recording()) else { return Vec::new() };
        let mut all = Vec::new();
        let definitions = meta.definition.iter().map(|it| (property_of("def"), &**it));
        let xrefs = meta.xrefs.iter().map(|it| (property_of("xref"), it));
        for (property, value) in definitions.chain(xrefs).chain(synonyms(meta)) {
            let annotation = self.text_annotation(&property, &value.val);
            all.push(self.with_details(annotation, value));
        }
        for (property, value) in
            meta.basic_property_values.iter().filter_map(|it| Some((it.pred.as_ref()?, it)))
        {
            let annotation = self.guessed_annotation(property, &value.val);
            all.push(self.with_details(annotation, value));
        }
        all.extend(
            meta.comments.iter().map(|it| self.text_annotation(&property_of("comment"), it)),
        );
        all.extend(
            meta.subsets.iter().map(|it| self.guessed_annotation(&property_of("subset"), it)),
        );
        if meta.deprecated {
            let terms = &mut self.ontology.terms;
            let value = AnnotationValue::Literal(terms.literal("true", BOOLEAN, ""));
            all.push(Annotation::new(terms.name(&property_of("is_obsolete")), value));
        }
        all
    }

    fn node(&mut self, node: Node) -> Result<()> {
        let name = self.name(&node.id)?;
        let is_its_type = |it: &&(Kind, &str, Option<&str>)| {
            node.kind.as_deref() == Some(it.1) && node.property_type.as_deref() == it.2
        };
        if let Some(&(kind, ..)) = NODE_TYPES.iter().find(is_its_type) {
            self.ontology.terms.declare(name, kind);
            self.ontology.state(Statement::Declaration(kind, name), Vec::new(), self.line);
        }
        let label = node.lbl.as_deref().map(|text| (property_of("name"), text));
        if !self.ontology.is_recording() {
            let synonyms =
                node.meta.iter().flat_map(synonyms).map(|(property, it)| (property, &*it.val));
            for (property, text) in label.into_iter().chain(synonyms) {
                if let Some(kind) =
                    LabelKind::of_property(&property).filter(|&it| self.ontology.labels.keeps(it))
                {
                    self.ontology.labels.add(Label { name, kind, text, language: "" });
                }
            }
            return Ok(());
        }
        let label = label.map(|(property, text)| self.text_annotation(&property, text));
        for Annotation { property, value, annotations } in
            label.into_iter().chain(self.annotations(node.meta.as_ref()))
        {
            self.ontology.state(
                Statement::Annotation(name, property, value),
                annotations,
                self.line,
            );
        }
        Ok(())
    }

    fn edge(&mut self, Edge { sub, pred, obj, meta }: Edge) -> Result<()> {
        let subject = self.name(&sub)?;
        let object = self.name(&obj)?;
        let is = |this: &Self, name, kind| this.ontology.terms.is(name, kind);
        let axiom = match &*pred {
            "is_a" => Axiom::SubClass(self.class(&sub)?, self.class(&obj)?),
            "type" => Axiom::Type(self.individual(&sub)?, self.class(&obj)?),
            "inverseOf" => Axiom::Inverse(self.role(&sub)?, self.role(&obj)?),
            "subPropertyOf" if is(self, subject, Kind::AnnotationProperty) => {
                self.ontology.state(
                    Statement::SubAnnotationProperty(subject, object),
                    Vec::new(),
                    self.line,
                );
                return Ok(());
            }
            "subPropertyOf" => Axiom::SubRole([self.role(&sub)?].into(), self.role(&obj)?),
            _ if is(self, subject, Kind::Individual) && !is(self, object, Kind::Class) => {
                Axiom::Related(self.role(&pred)?, self.individual(&sub)?, self.individual(&obj)?)
            }
            _ => {
                let restriction = Concept::Some(self.role(&pred)?, self.class(&obj)?);
                Axiom::SubClass(self.class(&sub)?, self.ontology.terms.intern(restriction))
            }
        };
        self.state(axiom, meta.as_ref());
        Ok(())
    }

    fn equivalence(&mut self, set: EquivalentNodes) -> Result<()> {
        let classes = set.node_ids.iter().map(|id| self.class(id)).collect::<Result<Vec<_>>>()?;
        if classes.len() > 1 {
            self.state(Axiom::Equivalent(classes.into()), None);
        }
        Ok(())
    }

    /// ROBOT leaves out the conjuncts that the format cannot hold. If fewer than two are left, that
    /// has surely happened, and the definition would be false.
    fn definition(&mut self, definition: Definition) -> Result<()> {
        let class = self.class(&definition.defined_class_id)?;
        let mut parts =
            definition.genus_ids.iter().map(|id| self.class(id)).collect::<Result<Vec<_>>>()?;
        for restriction in &definition.restrictions {
            let restriction = Concept::Some(
                self.role(&restriction.property_id)?,
                self.class(&restriction.filler_id)?,
            );
            parts.push(self.ontology.terms.intern(restriction));
        }
        let axiom = match parts.len() {
            0 | 1 => Axiom::Unread(
                "logical definition that lacks a part",
                definition.defined_class_id.into(),
            ),
            _ => Axiom::Equivalent([class, self.ontology.terms.and(parts)].into()),
        };
        self.state(axiom, None);
        Ok(())
    }

    fn domain_and_range(&mut self, axioms: DomainAndRange) -> Result<()> {
        let role = self.role(&axioms.predicate_id)?;
        for id in &axioms.domain_class_ids {
            let class = self.class(id)?;
            self.state(Axiom::Domain(role, class), None);
        }
        for id in &axioms.range_class_ids {
            let class = self.class(id)?;
            self.state(Axiom::Range(role, class), None);
        }
        for edge in &axioms.all_values_from_edges {
            let restriction = Concept::Only(role, self.class(&edge.obj)?);
            let axiom =
                Axiom::SubClass(self.class(&edge.sub)?, self.ontology.terms.intern(restriction));
            self.state(axiom, edge.meta.as_ref());
        }
        Ok(())
    }

    fn chain(&mut self, chain: Chain) -> Result<()> {
        let roles =
            chain.chain_predicate_ids.iter().map(|id| self.role(id)).collect::<Result<Vec<_>>>()?;
        if roles.is_empty() {
            return Err(Error::new("this chain has no properties"));
        }
        let axiom = Axiom::SubRole(roles.into(), self.role(&chain.predicate_id)?);
        self.state(axiom, None);
        Ok(())
    }
}

/// Each with the IRI of its property.
fn synonyms(meta: &Meta) -> impl Iterator<Item = (String, &Value)> {
    meta.synonyms
        .iter()
        .map(|it| ([OBO_IN_OWL, it.pred.as_deref().unwrap_or("hasRelatedSynonym")].concat(), it))
}
