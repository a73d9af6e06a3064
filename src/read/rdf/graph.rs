//! The triples of one document that may have a logical meaning.

use rustc_hash::{FxHashMap, FxHashSet};

use super::triples::{Statement, Term};
use super::words::{
    QUOTING, declared_kind, is_builtin_annotation, is_meaningless, is_part, reserved,
};
use crate::base::Interner;
use crate::read::header::{Header, Import};
use crate::syntax::swrl::SWRL;
use crate::syntax::vocabulary::{BOOLEAN, DEPRECATED};
use crate::syntax::{
    self, AnnotationValue, Concept, ConceptId, Kind, Label, LabelKind, Name, Ontology,
};
use crate::syntax::{SourceLine, StatedTriple};

/// Which triples of annotation properties are kept.
///
/// Most of a large file is annotations, so they are dropped as they come. But a later triple or
/// document may declare the same name as a logical property too, and the file is then read again.
#[derive(Debug, Clone)]
pub(in crate::read) enum Keeping {
    /// Those of the properties with these IRIs.
    Only(FxHashSet<String>),
    /// All, as the text cannot be read a second time.
    All,
}

impl Keeping {
    /// Keeps the triples of these properties too, and says whether that is a change.
    pub fn add(&mut self, properties: Vec<String>) -> bool {
        let Self::Only(kept) = self else { return false };
        let count = kept.len();
        kept.extend(properties);
        kept.len() > count
    }
}

impl Default for Keeping {
    fn default() -> Self {
        Self::Only(FxHashSet::default())
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum RdfNode {
    Iri(Name),
    Blank(u32),
    Literal(ConceptId),
}

#[derive(Debug, Clone, Copy)]
pub(super) struct Triple {
    pub subject: RdfNode,
    pub predicate: Name,
    pub object: RdfNode,
    pub line: u32,
}

#[derive(Default)]
pub(in crate::read) struct Graph {
    pub(super) triples: Vec<Triple>,
    /// The labels of blank nodes, and the node of each by its number there.
    labels: Interner,
    labelled_nodes: Vec<RdfNode>,
    /// The nodes of the current piece that have no label.
    fresh_nodes: FxHashMap<u32, RdfNode>,
    blank_count: u32,
    keeping: Keeping,
    /// The annotation properties whose triples have been dropped.
    dropped: FxHashSet<Name>,
    header: Header,
    /// The IRIs of the ontologies that import something.
    importers: FxHashSet<String>,
    /// For each node, the triples that describe it as an expression or a list.
    pub(super) parts: FxHashMap<RdfNode, smallvec::SmallVec<[u32; 4]>>,
    /// Nodes that are described by annotations alone: ontologies, and annotated axioms.
    pub(super) annotated: FxHashSet<RdfNode>,
    /// The triples that annotated axioms quote, and the positions so far of those not yet complete.
    pub(super) quoted: Vec<Triple>,
    /// For a whole document: each node that quotes a triple, with that triple.
    pub(super) quotes: Vec<(RdfNode, Triple)>,
    /// The nodes whose type is `owl:Ontology`.
    pub(super) ontologies: Vec<RdfNode>,
    half_quoted: FxHashMap<RdfNode, [Option<RdfNode>; 3]>,
    pub(super) object_properties: FxHashSet<Name>,
    /// The names whose type is `rdf:Property`, each with the line that says so.
    pub(super) plain_properties: FxHashMap<Name, usize>,
    /// The variables, atoms and lists of SWRL rules, each with its type.
    pub(super) rule_parts: FxHashMap<RdfNode, Name>,
}

impl Graph {
    pub(in crate::read) fn new(keeping: Keeping) -> Self {
        Self { keeping, ..Self::default() }
    }

    /// The IRIs and the imports of the document.
    pub(in crate::read) fn header(&self) -> Header {
        let mut header = self.header.clone();
        // In the style of OWL 1, a document also says of each import that it is an ontology.
        let is_imported = |iri: &String| self.header.imports.iter().any(|it| it.iri == *iri);
        header.iris.retain(|iri| !is_imported(iri) || self.importers.contains(iri));
        header
    }

    /// The IRIs of the properties whose triples were dropped, and which turn out to be logical.
    pub(in crate::read) fn wrongly_dropped<'a>(
        &self,
        ontology: &'a Ontology,
    ) -> impl Iterator<Item = &'a str> {
        let is_logical = |name: &&Name| !is_meaningless(ontology, **name);
        self.dropped.iter().filter(is_logical).map(|&name| &ontology.terms[name])
    }

    /// Notes that the next triples come from another run of the parser.
    pub(super) fn end_piece(&mut self) {
        self.fresh_nodes.clear();
    }

    pub(super) fn add(&mut self, statement: Statement<&str>, ontology: &mut Ontology) {
        let Statement { predicate: iri, line, .. } = statement;
        if let (Term::Iri(subject), Term::Literal([text, datatype, language])) =
            (statement.subject, statement.object)
            && let Some(kind) = LabelKind::of_property(iri)
            && ontology.labels.keeps(kind)
            && !ontology.is_recording()
        {
            let name = ontology.terms.name(subject);
            ontology.labels.add_literal(Label { name, kind, text, language }, datatype);
        }
        let word = reserved(iri).unwrap_or_default();
        let predicate = ontology.terms.name(iri);
        let stored = ontology.triples.is_some().then(|| self.store(statement, predicate, ontology));
        let [subject, object] = stored.unwrap_or_default();
        if let Some(position) = QUOTING.iter().position(|&it| it == word) {
            self.quote(position, statement, ontology);
            // A blank node is kept, so that what describes it counts as used.
            if !statement.object.is_blank() {
                return;
            }
        } else if self.drops(predicate, ontology) {
            return;
        }
        let subject = subject.unwrap_or_else(|| self.node(statement.subject, ontology));
        let object = object.unwrap_or_else(|| self.node(statement.object, ontology));
        match (word, object) {
            ("type", RdfNode::Iri(class)) if self.declare(subject, class, ontology) => {
                if let (RdfNode::Iri(name), Some("Property")) =
                    (subject, reserved(&ontology.terms[class]))
                {
                    self.plain_properties.entry(name).or_insert(line);
                }
                record_declaration(subject, class, line, ontology);
            }
            ("imports", RdfNode::Iri(name)) => {
                if let Term::Iri(importer) = statement.subject {
                    self.importers.insert(importer.to_owned());
                }
                self.header.imports.push(Import::new(&ontology.terms[name], line));
            }
            ("versionIRI", RdfNode::Iri(name)) => {
                self.header.iris.push(ontology.terms[name].into());
                self.header.version_iri.get_or_insert_with(|| ontology.terms[name].into());
            }
            _ => self.keep(Triple { subject, predicate, object, line: line as u32 }, iri),
        }
    }

    /// Adds a triple to the ontology's own, as it is. Returns its subject and its object, unless
    /// that is a literal.
    fn store(
        &mut self,
        statement: Statement<&str>,
        predicate: Name,
        ontology: &mut Ontology,
    ) -> [Option<RdfNode>; 2] {
        let [subject, object] = [statement.subject, statement.object].map(|term| match term {
            Term::Literal([text, datatype, language]) => {
                (ontology.terms.literal_node(text, datatype, language), None)
            }
            _ => match self.node(term, ontology) {
                node @ RdfNode::Iri(name) => (name, Some(node)),
                node @ RdfNode::Blank(number) => {
                    (ontology.anonymous(&format!("b{number}")), Some(node))
                }
                RdfNode::Literal(_) => unreachable!("the term is no literal"),
            },
        });
        let origin = SourceLine { source: ontology.reading, line: statement.line as u32 };
        if let Some(triples) = &mut ontology.triples {
            triples.push(StatedTriple { triple: [subject.0, predicate, object.0], origin });
        }
        [subject.1, object.1]
    }

    fn keep(&mut self, triple: Triple, predicate: &str) {
        if is_part(predicate) {
            let parts = self.parts.entry(triple.subject).or_default();
            let is_same = |&part: &u32| {
                let known = self.triples[part as usize];
                known.predicate == triple.predicate && known.object == triple.object
            };
            if parts.iter().take(16).any(is_same) {
                return;
            }
            parts.push(self.triples.len() as u32);
        }
        self.triples.push(triple);
    }

    /// Whether a triple with this predicate is dropped, which is then noted.
    fn drops(&mut self, predicate: Name, ontology: &Ontology) -> bool {
        let iri = &ontology.terms[predicate];
        let may_drop = match &self.keeping {
            Keeping::Only(kept) => kept.is_empty() || !kept.contains(iri),
            Keeping::All => is_builtin_annotation(iri),
        };
        let is_dropped =
            may_drop && !ontology.is_recording() && is_meaningless(ontology, predicate);
        if is_dropped {
            self.dropped.insert(predicate);
        }
        is_dropped
    }

    /// Blank nodes are numbered as they come, so that no number depends on how the text was cut.
    fn node(&mut self, term: Term<&str>, ontology: &mut Ontology) -> RdfNode {
        let mut new_blank = || {
            self.blank_count += 1;
            RdfNode::Blank(self.blank_count - 1)
        };
        match term {
            Term::Iri(iri) => RdfNode::Iri(ontology.terms.name(iri)),
            Term::Labelled(label) => {
                let number = self.labels.intern(label) as usize;
                if number == self.labelled_nodes.len() {
                    self.labelled_nodes.push(new_blank());
                }
                self.labelled_nodes[number]
            }
            Term::Fresh(number) => *self.fresh_nodes.entry(number).or_insert_with(new_blank),
            Term::Literal([text, datatype, language]) => {
                RdfNode::Literal(ontology.terms.literal(text, datatype, language))
            }
        }
    }

    /// Takes in one `position` of the triple that an annotated axiom quotes.
    fn quote(&mut self, position: usize, statement: Statement<&str>, ontology: &mut Ontology) {
        let axiom = self.node(statement.subject, ontology);
        let mut positions = self.half_quoted.remove(&axiom).unwrap_or_default();
        // Most quotes are of definitions and synonyms, whose texts must not be stored.
        let is_note = matches!(positions[1], Some(RdfNode::Iri(it)) if self.drops(it, ontology));
        positions[position] =
            Some(if is_note { axiom } else { self.node(statement.object, ontology) });
        let [Some(subject), Some(RdfNode::Iri(predicate)), Some(object)] = positions else {
            self.half_quoted.insert(axiom, positions);
            return;
        };
        let word = reserved(&ontology.terms[predicate]).unwrap_or_default();
        if self.drops(predicate, ontology) || matches!(word, "imports" | "versionIRI") {
            return;
        }
        let is_typing = word == "type";
        let triple = Triple { subject, predicate, object, line: statement.line as u32 };
        let is_declaration = is_typing
            && matches!(object, RdfNode::Iri(class) if self.declare(subject, class, ontology));
        if ontology.is_recording() {
            self.quotes.push((axiom, triple));
        } else if !is_declaration {
            self.quoted.push(triple);
        }
    }

    /// Applies `subject rdf:type class` if it is only a declaration.
    fn declare(&mut self, subject: RdfNode, class: Name, ontology: &mut Ontology) -> bool {
        let terms = &mut ontology.terms;
        let kind = match reserved(&terms[class]) {
            Some(word) if let Some(kind) = declared_kind(word) => kind,
            Some("Restriction" | "List" | "Property" | "DeprecatedProperty") => return true,
            Some(word @ ("Ontology" | "Axiom" | "Annotation")) => {
                if let ("Ontology", RdfNode::Iri(name)) = (word, subject) {
                    self.header.iris.push(terms[name].to_owned());
                }
                self.ontologies.extend((word == "Ontology").then_some(subject));
                self.annotated.insert(subject);
                return true;
            }
            _ => {
                let is_part_of_rule =
                    terms[class].strip_prefix(SWRL).is_some_and(|word| word != "Imp");
                if is_part_of_rule {
                    self.rule_parts.insert(subject, class);
                }
                return is_part_of_rule;
            }
        };
        if let RdfNode::Iri(name) = subject {
            // `rdfs:label` and the like are not reasoned with, so such a claim is reported.
            if matches!(kind, Kind::Property | Kind::DataProperty)
                && is_builtin_annotation(&terms[name])
            {
                return false;
            }
            terms.declare(name, kind);
            self.object_properties.extend((kind == Kind::Property).then_some(name));
        }
        true
    }

    /// A triple as it is shown in a report.
    pub(super) fn show(&self, triple: Triple, ontology: &Ontology) -> String {
        let terms = &ontology.terms;
        let show = |node| match node {
            RdfNode::Iri(name) => format!("<{}>", &terms[name]),
            RdfNode::Literal(literal) if let Concept::Literal(literal) = &terms[literal] => {
                format!("{:?}", crate::base::shortened(&literal.text))
            }
            RdfNode::Blank(_) | RdfNode::Literal(_) => "[]".to_owned(),
        };
        [triple.subject, RdfNode::Iri(triple.predicate), triple.object].map(show).join(" ")
    }
}

/// Keeps what `subject rdf:type class` declares, for a whole document.
fn record_declaration(subject: RdfNode, class: Name, line: usize, ontology: &mut Ontology) {
    let RdfNode::Iri(name) = subject else { return };
    let word =
        reserved(&ontology.terms[class]).filter(|_| ontology.is_recording()).unwrap_or_default();
    let is_deprecated = word.starts_with("Deprecated");
    if let Some(kind) = declared_kind(word) {
        ontology.state(syntax::Statement::Declaration(kind, name), Vec::new(), line);
    }
    if is_deprecated {
        let property = ontology.terms.name(DEPRECATED);
        let value = AnnotationValue::Literal(ontology.terms.literal("true", BOOLEAN, ""));
        ontology.state(syntax::Statement::Annotation(name, property, value), Vec::new(), line);
    }
}
