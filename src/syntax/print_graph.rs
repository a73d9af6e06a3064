//! Conceptual graphs as CGIF, and as a first-order formula.

use super::concept::{ConceptId, Kind, Name, RoleId};
use super::graph::Graph;
use super::print::{Naming, Printer};

/// Spells the names of a graph.
pub(crate) struct GraphPrinter<'a> {
    printer: Printer<'a>,
    graph: &'a Graph,
    labels: Vec<String>,
}

fn identifier(text: &str) -> String {
    let is_plain = text.starts_with(char::is_alphabetic)
        && text.chars().all(|c| c.is_alphanumeric() || c == '_');
    let is_reserved = ["If", "Then", "Either", "Or", "Equiv", "Equivalence", "Iff"].contains(&text);
    if is_plain && !is_reserved {
        text.to_owned()
    } else {
        format!("\"{}\"", text.replace('\\', "\\\\").replace('"', "\\\""))
    }
}

impl<'a> GraphPrinter<'a> {
    pub fn new(printer: Printer<'a>, graph: &'a Graph) -> Self {
        Self {
            printer,
            graph,
            labels: graph.labels().iter().map(|label| identifier(label)).collect(),
        }
    }

    fn name(&self, name: Option<Name>, kind: Kind) -> String {
        let (Some(name), terms) = (name, &self.printer.ontology.terms) else {
            return String::new();
        };
        let means_it = |label: &&str| {
            self.printer.naming == Naming::Labels
                && self.printer.ontology.meanings(label, crate::syntax::Spelling::Bare, kind)[..]
                    == [name]
        };
        let short = crate::syntax::vocabulary::local_part(&terms[name]);
        identifier(
            self.printer
                .ontology
                .label(name)
                .filter(means_it)
                .or(Some(short).filter(means_it))
                .unwrap_or(&terms[name]),
        )
    }

    fn concepts(&self, concepts: &[ConceptId], kind: Kind) -> Vec<String> {
        concepts
            .iter()
            .map(|&it| self.name(self.printer.ontology.terms.name_of(it), kind))
            .collect()
    }

    pub fn role(&self, role: RoleId) -> String {
        self.name(self.printer.ontology.terms.role_name(role), Kind::Property)
    }

    pub fn types(&self, node: usize) -> Vec<String> {
        self.concepts(&self.graph.nodes[node].types, Kind::Class)
    }

    pub fn individuals(&self, node: usize) -> Vec<String> {
        self.concepts(&self.graph.nodes[node].individuals, Kind::Individual)
    }

    /// How a node is referred to: by its label, or by its individual if it was given no label.
    pub fn reference(&self, node: usize) -> String {
        let individual = self
            .individuals(node)
            .into_iter()
            .next()
            .filter(|_| self.graph.nodes[node].label.is_none());
        individual.unwrap_or_else(|| format!("?{}", self.labels[node]))
    }

    /// A node for people, as in `[Person, Student: ?x]`.
    pub fn node(&self, node: usize) -> String {
        let mut references = vec![self.reference(node)];
        references
            .extend(self.individuals(node).into_iter().filter(|it| *it != self.reference(node)));
        format!("[{}: {}]", self.types(node).join(", "), references.join(" "))
    }

    /// CGIF has one type in a concept, so each further type gets a coreferent concept of its own.
    pub fn cgif(&self) -> String {
        let mut uses = rustc_hash::FxHashMap::<ConceptId, usize>::default();
        for &it in self.graph.nodes.iter().flat_map(|node| &node.individuals) {
            *uses.entry(it).or_default() += 1;
        }
        // A name alone finds only the first node that has it.
        let is_named = |node: usize| {
            self.graph.nodes[node].label.is_none()
                && self.graph.nodes[node].types.len() < 2
                && self.graph.nodes[node].individuals.first().is_some_and(|it| uses[it] == 1)
        };
        let reference = |node: usize| {
            if is_named(node) { self.reference(node) } else { format!("?{}", self.labels[node]) }
        };
        let mut lines: Vec<String> = self
            .graph
            .root
            .iter()
            .map(|&root| format!("/* root: {} */", reference(root)))
            .collect();
        for node in 0..self.graph.nodes.len() {
            let types = self.types(node);
            let label = (!is_named(node)).then(|| format!("*{}", self.labels[node]));
            let references =
                label.into_iter().chain(self.individuals(node)).collect::<Vec<_>>().join(" ");
            let further = types.iter().skip(1).map(|it| format!(" [{it}: {}]", reference(node)));
            lines.push(format!(
                "[{}: {references}]{}",
                types.first().map_or("", String::as_str),
                further.collect::<String>()
            ));
        }
        let relation = |(role, arguments): &(RoleId, Vec<usize>)| {
            format!(
                "({}{})",
                self.role(*role),
                arguments.iter().map(|&it| format!(" {}", reference(it))).collect::<String>()
            )
        };
        lines.extend(self.graph.relations.iter().map(relation));
        if lines.is_empty() { "/* the empty graph */".to_owned() } else { lines.join("\n") }
    }

    /// The root, if there is one, is the formula's free variable.
    pub fn formula(&self) -> String {
        let is_variable = |node: usize| {
            self.graph.nodes[node].individuals.is_empty() || self.graph.root == Some(node)
        };
        let constants: rustc_hash::FxHashSet<String> =
            (0..self.graph.nodes.len()).flat_map(|node| self.individuals(node)).collect();
        let variable = |node: usize| {
            if constants.contains(&self.labels[node]) {
                format!("{}′", self.labels[node])
            } else {
                self.labels[node].clone()
            }
        };
        let term = |node: usize| {
            if is_variable(node) { variable(node) } else { self.individuals(node).remove(0) }
        };
        let mut atoms = Vec::new();
        for node in 0..self.graph.nodes.len() {
            atoms.extend(
                self.individuals(node)
                    .iter()
                    .skip(usize::from(!is_variable(node)))
                    .map(|it| format!("{} = {it}", term(node))),
            );
            atoms.extend(self.types(node).iter().map(|it| format!("{it}({})", term(node))));
        }
        atoms.extend(self.graph.relations.iter().map(|(role, arguments)| {
            format!(
                "{}({})",
                self.role(*role),
                arguments.iter().map(|&it| term(it)).collect::<Vec<_>>().join(", ")
            )
        }));
        let bound = (0..self.graph.nodes.len())
            .filter(|&node| is_variable(node) && self.graph.root != Some(node));
        let prefix: String = bound.map(|node| format!("∃{} ", variable(node))).collect();
        let body = if atoms.is_empty() { "⊤".to_owned() } else { atoms.join(" ∧ ") };
        if prefix.is_empty() { body } else { format!("{prefix}({body})") }
    }
}
