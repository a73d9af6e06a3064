//! Gives the annotation triples of a graph to what they annotate.

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::axioms::{FOREIGN, Outcome};
use super::expressions::Mapper;
use super::graph::{Graph, RdfNode, Triple};
use super::words::{declared_kind, is_annotation, reserved};
use crate::base::Result;
use crate::syntax::{
    Annotation, AnnotationValue, DEEP_ANNOTATION, Entry, Kind, MAX_ANNOTATION_DEPTH, Name,
    Ontology, Statement,
};

struct Annotator<'a> {
    mapper: Mapper<'a>,
    /// The annotation triples of each node that stands for the ontology, an axiom or an annotation.
    notes: FxHashMap<RdfNode, SmallVec<[Triple; 2]>>,
    /// For each of those triples, the nodes that quote it.
    quoters: FxHashMap<(RdfNode, Name, RdfNode), Vec<RdfNode>>,
}

impl Graph {
    /// For a whole document: declares each `rdf:Property` that no use has shown the kind of. As in
    /// the OWL API, it becomes an annotation property.
    pub(in crate::read) fn declare_plain_properties(&self, ontology: &mut Ontology) {
        if !ontology.is_recording() {
            return;
        }
        let mut properties: Vec<(Name, usize)> =
            self.plain_properties.iter().map(|(&name, &line)| (name, line)).collect();
        properties.sort_unstable();
        for (name, line) in properties {
            if !ontology.terms.is(name, Kind::Property) && !is_annotation(ontology, name) {
                ontology.terms.declare(name, Kind::AnnotationProperty);
                ontology.state(
                    Statement::Declaration(Kind::AnnotationProperty, name),
                    Vec::new(),
                    line,
                );
            }
        }
    }

    /// Adds the axioms, and for a whole document the annotations.
    pub(in crate::read) fn map(&self, ontology: &mut Ontology) -> Result<()> {
        let first = ontology.axioms.len();
        let mut mapper = self.map_axioms(ontology)?;
        if mapper.ontology.is_recording() {
            let mut annotator =
                Annotator { mapper, notes: FxHashMap::default(), quoters: FxHashMap::default() };
            annotator.annotate_all()?;
            mapper = annotator.mapper;
        }
        mapper.report_unused();
        ontology.axioms[first..].sort_by_key(|stated| stated.origin);
        Ok(())
    }
}

impl Annotator<'_> {
    fn annotate_all(&mut self) -> Result<()> {
        let graph = self.mapper.graph;
        let own = self.own_ontology();
        let axiom_nodes = std::mem::take(&mut self.mapper.axiom_nodes);
        let quoting = graph.quotes.iter().map(|quote| quote.0);
        for node in quoting.chain(axiom_nodes.iter().map(|it| it.1)).chain(own) {
            self.notes.entry(node).or_default();
        }
        let notes = std::mem::take(&mut self.mapper.notes);
        let mut assertions = Vec::with_capacity(notes.len());
        for triple in notes {
            match self.notes.get_mut(&triple.subject) {
                Some(notes) => notes.push(triple),
                None => assertions.push(triple),
            }
        }
        let mut of_axioms = Vec::new();
        for &(node, triple) in &graph.quotes {
            if self.is_of_annotation(triple) {
                let key = (triple.subject, triple.predicate, triple.object);
                self.quoters.entry(key).or_default().push(node);
            } else {
                of_axioms.push((node, triple));
            }
        }

        for annotation in own.map(|node| self.annotations(node, 0)).unwrap_or_default() {
            self.mapper.ontology.annotate(annotation);
        }
        for (index, node) in axiom_nodes {
            let mut annotations = self.annotations(node, 0);
            let Ontology { record, terms, .. } = &mut *self.mapper.ontology;
            Annotation::sort(&mut annotations, terms);
            if let Some(record) = record {
                record.entries[index].annotations = annotations;
            }
        }
        for triple in assertions {
            if let Some(statement) = self.assertion(triple) {
                self.mapper.ontology.state(statement, Vec::new(), triple.line as usize);
            }
        }
        self.annotate_axioms(of_axioms)?;
        // What is left annotates a quote of an annotation that is not there.
        for _ in self.notes.values().flatten() {
            self.mapper.ontology.pass_over(FOREIGN);
        }
        graph.triples.first().map_or(Ok(()), |&triple| self.mapper.check_limits(triple))
    }

    /// The node of the ontology itself, as opposed to one that it imports or mentions.
    fn own_ontology(&self) -> Option<RdfNode> {
        let iris = self.mapper.graph.header().iris;
        self.mapper.graph.ontologies.iter().copied().find(|node| match *node {
            RdfNode::Iri(name) => iris.iter().any(|iri| *iri == self.mapper.ontology.terms[name]),
            _ => true,
        })
    }

    /// Whether a quoted triple is an annotation of the ontology, of an axiom or of an annotation.
    fn is_of_annotation(&self, triple: Triple) -> bool {
        let is_it = |it: &Triple| it.predicate == triple.predicate && it.object == triple.object;
        self.notes.get(&triple.subject).is_some_and(|notes| notes.iter().any(is_it))
    }

    /// Adds the axioms that nodes quote, in place of those without annotations.
    fn annotate_axioms(&mut self, quotes: Vec<(RdfNode, Triple)>) -> Result<()> {
        let count = |ontology: &Ontology| ontology.record.as_ref().map_or(0, |it| it.entries.len());
        let first = count(self.mapper.ontology);
        for (node, triple) in quotes {
            if let Some(statement) = self.quoted(triple) {
                let annotations = self.annotations(node, 0);
                self.mapper.ontology.state(statement, annotations, triple.line as usize);
            }
            self.mapper.check_limits(triple)?;
        }
        let Ontology { record: Some(record), reading, .. } = &mut *self.mapper.ontology else {
            return Ok(());
        };
        let annotated: Vec<Entry> = record.entries.split_off(first);
        let replaced: FxHashSet<&Statement> = annotated.iter().map(|it| &it.statement).collect();
        record.entries.retain(|it| {
            it.origin.source != *reading
                || !it.annotations.is_empty()
                || !replaced.contains(&it.statement)
        });
        record.entries.extend(annotated);
        Ok(())
    }

    fn quoted(&mut self, triple: Triple) -> Option<Statement> {
        let terms = &self.mapper.ontology.terms;
        if let (RdfNode::Iri(name), RdfNode::Iri(class)) = (triple.subject, triple.object)
            && reserved(&terms[triple.predicate]) == Some("type")
            && let Some(kind) = reserved(&terms[class]).and_then(declared_kind)
        {
            return Some(Statement::Declaration(kind, name));
        }
        match self.mapper.outcome(None, triple) {
            Some(Outcome::Axiom(axiom)) => Some(Statement::Logical(axiom)),
            Some(Outcome::AboutNotes(statement)) => Some(statement),
            Some(Outcome::Note) => self.assertion(triple),
            Some(Outcome::Foreign | Outcome::Nothing | Outcome::Part) => None,
            None => {
                self.mapper.report(triple);
                None
            }
        }
    }

    fn assertion(&mut self, triple: Triple) -> Option<Statement> {
        let AnnotationValue::Name(subject) = self.value(triple.subject) else { return None };
        Some(Statement::Annotation(subject, triple.predicate, self.value(triple.object)))
    }

    fn value(&mut self, node: RdfNode) -> AnnotationValue {
        match node {
            RdfNode::Iri(name) => AnnotationValue::Name(name),
            RdfNode::Blank(number) => {
                AnnotationValue::Name(self.mapper.ontology.anonymous(&format!("b{number}")))
            }
            RdfNode::Literal(literal) => AnnotationValue::Literal(literal),
        }
    }

    /// Takes the annotations of a node, so that a cycle of quotes ends.
    fn annotations(&mut self, node: RdfNode, depth: usize) -> Vec<Annotation> {
        if depth > MAX_ANNOTATION_DEPTH {
            self.mapper.exceeded_limit = Some(DEEP_ANNOTATION);
            return Vec::new();
        }
        let mut all = Vec::new();
        for Triple { predicate, object, .. } in self.notes.remove(&node).unwrap_or_default() {
            let plain = Annotation::new(predicate, self.value(object));
            match self.quoters.remove(&(node, predicate, object)) {
                None => all.push(plain),
                Some(quoters) => all.extend(quoters.into_iter().map(|quoter| Annotation {
                    annotations: self.annotations(quoter, depth + 1),
                    ..plain.clone()
                })),
            }
        }
        all
    }
}
