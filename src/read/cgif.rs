//! Simple conceptual graphs in CGIF (ISO/IEC 24707, annex B).

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::manchester::Scope;
use crate::base::{Error, Input, Result, plural, shortened};
use crate::syntax::{ConceptId, Graph, GraphNode, Kind, Name, Ontology, Spelling, TOP};

struct Reader<'a> {
    text: &'a str,
    at: usize,
    file: &'a str,
    ontology: &'a mut Ontology,
    scope: Scope,
    graph: Graph,
    /// Each coreference label's node, whether it has been defined, and where it was first used.
    labels: indexmap::IndexMap<String, (usize, bool, Range<usize>)>,
    individuals: FxHashMap<ConceptId, usize>,
    same: Vec<(usize, usize)>,
    root: Option<(String, Range<usize>)>,
}

/// The forms of CGIF beyond simple graphs, by how they start.
const BEYOND: [(&str, &str); 9] = [
    ("~", "negation"),
    ("@every", "a universal quantifier"),
    ("@", "a type expression or a quantifier"),
    ("#", "a variable as a relation or a type"),
    ("|", "an actor"),
    ("<", "an actor"),
    ("{", "a set"),
    ("*...", "a sequence marker"),
    ("?...", "a sequence marker"),
];

impl Ontology {
    /// Reads a graph over the names of this ontology. `root` overrides a `/* root: x */` comment.
    pub(crate) fn read_graph(&mut self, mut input: Input, root: Option<&str>) -> Result<Graph> {
        let text = input.read_all()?;
        self.warnings.extend(input.encoding_warning());
        let (graph, labels, individuals, same) = Default::default();
        let mut reader = Reader {
            text: &text,
            at: 0,
            file: &input.name,
            ontology: self,
            scope: Scope::Kb(Vec::new()),
            graph,
            labels,
            individuals,
            same,
            root: None,
        };
        while !reader.rest()?.is_empty() {
            if reader.eat("(")? {
                reader.relation()?
            } else if reader.eat("[")? {
                _ = reader.concept()?
            } else {
                return Err(reader.unexpected("`[` or `(`"));
            }
        }
        reader.finish(root)
    }
}

impl<'a> Reader<'a> {
    fn error(&self, span: Range<usize>, message: impl Into<String>) -> Error {
        Error::new(message).at(self.file, 1, self.text, span)
    }

    fn beyond(&self, form: &str) -> Error {
        self.error(self.at..self.at + 1, format!("{form} is beyond simple conceptual graphs"))
    }

    fn unexpected(&self, wanted: &str) -> Error {
        let rest = &self.text[self.at..];
        match (BEYOND.iter().find(|(start, _)| rest.starts_with(start)), rest.chars().next()) {
            (Some((_, form)), _) => self.beyond(form),
            (None, Some(found)) => self.error(
                self.at..self.at + found.len_utf8(),
                format!("expected {wanted}, found `{}`", found.escape_debug()),
            ),
            (None, None) => self.error(
                self.text.trim_end().len()..self.at,
                format!("expected {wanted}, but the file ends: it is truncated"),
            ),
        }
    }

    /// Passes over white space and comments, and returns the text after them.
    fn rest(&mut self) -> Result<&'a str> {
        loop {
            let rest = self.text[self.at..].trim_start();
            self.at = self.text.len() - rest.len();
            if rest.starts_with(';') {
                self.at += rest.find([']', ')']).unwrap_or(rest.len());
            } else if let Some(comment) = rest.strip_prefix("/*") {
                let length = comment.find("*/").ok_or_else(|| {
                    self.error(self.at..self.at + 2, "this comment is never closed")
                })?;
                if let Some(root) = comment[..length].trim().strip_prefix("root:") {
                    self.root = Some((root.trim().to_owned(), self.at..self.at + length + 4));
                }
                self.at += length + 4;
            } else {
                return Ok(rest);
            }
        }
    }

    fn eat(&mut self, sign: &str) -> Result<bool> {
        let is_found = self.rest()?.starts_with(sign);
        self.at += if is_found { sign.len() } else { 0 };
        Ok(is_found)
    }

    /// An identifier, or a name in quotes.
    fn name(&mut self, wanted: &str) -> Result<(String, Spelling, Range<usize>)> {
        let rest = self.rest()?;
        let start = self.at;
        let Some(quote) = rest.chars().next().filter(|c| matches!(c, '"' | '\'')) else {
            let word = &rest[..rest
                .find(|c: char| !c.is_alphanumeric() && !"_-.".contains(c))
                .unwrap_or(rest.len())];
            if word.is_empty() || word.starts_with("...") {
                return Err(if word.is_empty() {
                    self.unexpected(wanted)
                } else {
                    self.beyond("a sequence marker")
                });
            }
            self.at += word.len();
            return Ok((word.to_owned(), Spelling::Bare, start..self.at));
        };
        let mut name = String::new();
        let mut chars = rest[1..].chars();
        while let Some(c) = chars.next() {
            if c == quote {
                self.at = self.text.len() - chars.as_str().len();
                let spelling = if name.contains(':') && !name.contains(' ') {
                    Spelling::Bare
                } else {
                    Spelling::Quoted
                };
                return Ok((name, spelling, start..self.at));
            }
            name.extend(if c == '\\' { chars.next() } else { Some(c) });
        }
        Err(self.error(start..start + 1, "this quoted name is never closed"))
    }

    fn resolve(
        &mut self,
        (text, spelling, span): (String, Spelling, Range<usize>),
        kind: Kind,
    ) -> Result<Name> {
        self.scope
            .resolve(self.ontology, &text, spelling, kind)
            .map_err(|error| error.at(self.file, 1, self.text, span))
    }

    /// What follows `[`.
    fn concept(&mut self) -> Result<usize> {
        let mut types = Vec::new();
        if !self.rest()?.starts_with([':', '*', '?', ']', '[', '(', '~']) {
            let name = self.name("a type")?;
            if ["If", "Then", "Either", "Or", "Equiv", "Equivalence", "Iff"].contains(&&*name.0)
                && name.1 == Spelling::Bare
            {
                return Err(self.error(
                    name.2,
                    format!("the Boolean context `{}` is beyond simple conceptual graphs", name.0),
                ));
            }
            let name = self.resolve(name, Kind::Class)?;
            types.extend(Some(self.ontology.terms.class(name)).filter(|&class| class != TOP));
        }
        self.eat(":")?;
        let node = self.graph.add(GraphNode { types, ..GraphNode::default() });
        while !self.eat("]")? {
            if self.rest()?.starts_with(['[', '(']) {
                return Err(self.beyond("a context, which nests a graph in a concept,"));
            }
            self.reference(Some(node))?;
        }
        Ok(node)
    }

    /// A defining label, a bound label or a name. It is put on `node`, or else finds a node.
    fn reference(&mut self, node: Option<usize>) -> Result<usize> {
        let is_defining = self.eat("*")?;
        if !is_defining && !self.eat("?")? {
            let name = self.name("a label, a name or a closing bracket")?;
            let name = self.resolve(name, Kind::Individual)?;
            let individual = self.ontology.terms.individual(name);
            let node = node
                .or_else(|| self.individuals.get(&individual).copied())
                .unwrap_or_else(|| self.graph.add(GraphNode::default()));
            self.graph.nodes[node].individuals.push(individual);
            self.individuals.entry(individual).or_insert(node);
            return Ok(node);
        }
        let (label, _, span) = self.name("a coreference label")?;
        let graph = &mut self.graph;
        let (known, is_defined, _) = self.labels.entry(label.clone()).or_insert_with(|| {
            (node.unwrap_or_else(|| graph.add(GraphNode::default())), false, span.clone())
        });
        let known = *known;
        if is_defining && std::mem::replace(is_defined, true) {
            return Err(self
                .error(span, format!("`*{}` is defined twice", shortened(&label)))
                .hint("refer to it with `?`"));
        }
        self.graph.nodes[known].label.get_or_insert(label);
        self.same.extend(node.map(|node| (known, node)));
        Ok(known)
    }

    /// What follows `(`.
    fn relation(&mut self) -> Result<()> {
        let name = self.name("a relation")?;
        let mut arguments = Vec::new();
        while !self.eat(")")? {
            arguments.push(if self.eat("[")? { self.concept()? } else { self.reference(None)? });
        }
        // In Common Logic, a type is a relation with one argument.
        if let [only] = arguments[..] {
            let name = self.resolve(name, Kind::Class)?;
            self.graph.nodes[only]
                .types
                .extend(Some(self.ontology.terms.class(name)).filter(|&class| class != TOP));
        } else {
            let name = self.resolve(name, Kind::Property)?;
            self.graph.relations.push((self.ontology.terms.role(name), arguments));
        }
        Ok(())
    }

    fn finish(mut self, root: Option<&str>) -> Result<Graph> {
        if let Some((label, (.., span))) =
            self.labels.iter().find(|(_, (_, is_defined, _))| !is_defined)
        {
            return Err(self.error(
                span.clone(),
                format!("`?{0}` has no defining label `*{0}`", shortened(label)),
            ));
        } else if self.graph.nodes.is_empty()
            && self.graph.relations.is_empty()
            && self.text.trim().is_empty()
        {
            return Err(Error::new("the file is empty").in_file(self.file));
        }
        if let Some((root, span)) = root
            .map(|root| (root.to_owned(), None))
            .or_else(|| self.root.take().map(|(root, span)| (root, Some(span))))
        {
            let name = root.trim_start_matches(['?', '*']).trim_matches('"');
            let named =
                || self.ontology.meanings(name, Spelling::Bare, Kind::Individual).first().copied();
            let named = self
                .individuals
                .iter()
                .find(|(it, _)| self.ontology.terms.name_of(**it) == named())
                .map(|(_, &node)| node);
            let missing =
                Error::new(format!("the graph has no node `{}` to be its root", shortened(name)));
            let missing = || {
                span.map_or(missing.clone().in_file(self.file), |span| {
                    missing.at(self.file, 1, self.text, span)
                })
            };
            self.graph.root =
                Some(self.labels.get(name).map(|it| it.0).or(named).ok_or_else(missing)?);
        }
        if let Scope::Kb(new) = &self.scope
            && !new.is_empty()
        {
            let examples = new[..new.len().min(5)].join(", ");
            self.ontology.warnings.push(format!(
                "{} has {} that the support does not, such as {examples}",
                self.file,
                plural(new.len(), "name")
            ));
        }
        Ok(self.graph.merged(self.same))
    }
}
