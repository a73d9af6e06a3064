//! Explanations for people who do not read rules: which of their own axioms are responsible.

use std::io::{self, Write};

use petgraph::graph::{DiGraph, NodeIndex};
use serde_json::{Value, json};

use super::answer::{Answer, Basis, unsupported};
use super::reasoner::Reasoner;
use crate::base::{Result, counted};
use crate::logic::Verdict;
use crate::logic::el::{Justification, Justifier};
use crate::syntax::{Axiom, BOTTOM, ConceptId, Notation, Printer, TOP};
use crate::write::{Format, Prose, write_ontology};

/// Minimal sets of axioms behind entailments. Its verdict is yes if there was something to explain.
pub struct Explanation {
    basis: Basis,
    verdict: Verdict,
    /// What to say if there is nothing to explain.
    nothing: &'static str,
    items: Vec<Item>,
    /// The unsatisfiable classes that have no item, each with a root cause that it depends on.
    derived: Vec<(ConceptId, ConceptId)>,
    /// The root causes beyond the limit.
    unexplained: Vec<ConceptId>,
}

pub(super) struct Item {
    pub axiom: Axiom,
    pub justification: Justification,
}

impl Reasoner {
    /// Finds a minimal set of the ontology's axioms that entails an axiom.
    pub fn explain(&mut self, axiom: &str) -> Result<Explanation> {
        let axiom = self.ontology_mut().parse_axiom(axiom)?;
        let verdict = self.decide_in_el(vec![axiom.clone()])?[0].verdict;
        let items =
            self.justify([axiom].into_iter().filter(|_| verdict == Verdict::Yes).collect())?;
        let nothing = match verdict {
            Verdict::Unknown => {
                "The axiom was not derived, but some axioms could not be used, so it may still hold."
            }
            _ => "The axiom is not entailed. `subsumer why` shows which premises are missing.",
        };
        Ok(Explanation {
            basis: self.basis(),
            verdict,
            nothing,
            items,
            derived: Vec::new(),
            unexplained: Vec::new(),
        })
    }

    /// Explains an inconsistency, or else up to `limit` unsatisfiable classes that are not so merely
    /// because another is.
    pub fn explain_unsatisfiable(&mut self, limit: usize) -> Result<Explanation> {
        let (is_inconsistent, empty, dependencies) = self.complete(&[], |work| {
            let mut classes = work.ontology.classes.clone();
            work.derive(&classes)?;
            classes.retain(|&class| {
                !work.completion.is_inconsistent() && work.completion.is_below(class, BOTTOM)
            });
            classes.sort_by_key(|&class| work.ontology.terms.iri(class));
            let dependencies = work.completion.empty_dependencies(&classes);
            Ok((work.completion.is_inconsistent(), classes, dependencies))
        })?;
        let causes = root_causes(&dependencies);
        let mut roots: Vec<usize> = (0..empty.len()).filter(|&it| causes[it] == it).collect();
        let mut effects = vec![0; empty.len()];
        causes.iter().for_each(|&cause| effects[cause] += 1);
        roots.sort_by_key(|&root| std::cmp::Reverse(effects[root]));
        let mut roots: Vec<ConceptId> =
            roots.into_iter().map(|it| empty[it]).chain(is_inconsistent.then_some(TOP)).collect();
        let verdict = if !roots.is_empty() {
            Verdict::Yes
        } else if self.gaps.is_empty() {
            Verdict::No
        } else {
            Verdict::Unknown
        };
        let unexplained = roots.split_off(roots.len().min(limit.max(1)));
        let items =
            self.justify(roots.into_iter().map(|class| Axiom::SubClass(class, BOTTOM)).collect())?;
        let derived = causes
            .iter()
            .enumerate()
            .filter(|(it, cause)| it != *cause)
            .map(|(it, &cause)| (empty[it], empty[cause]))
            .collect();
        Ok(Explanation {
            basis: self.basis(),
            verdict,
            nothing: "No class was found to be unsatisfiable.",
            items,
            derived,
            unexplained,
        })
    }

    /// The axioms must be entailed.
    pub(super) fn justify(&mut self, axioms: Vec<Axiom>) -> Result<Vec<Item>> {
        if axioms.is_empty() {
            return Ok(Vec::new());
        }
        let has_probabilities = self
            .ontology
            .has_probabilities(&axioms.iter().flat_map(Axiom::concepts).collect::<Vec<_>>());
        let mut justifier = Justifier::new(
            std::sync::Arc::make_mut(&mut self.ontology),
            &self.runner,
            has_probabilities,
        )?;
        axioms
            .into_iter()
            .map(|axiom| Ok(Item { justification: justifier.justify(&axiom)?, axiom }))
            .collect()
    }
}

/// For each class, a class that it depends on and that depends on no other, except in a cycle.
fn root_causes(dependencies: &[Vec<usize>]) -> Vec<usize> {
    let mut graph = DiGraph::<(), (), usize>::default();
    dependencies.iter().for_each(|_| _ = graph.add_node(()));
    graph.extend_with_edges(
        dependencies
            .iter()
            .enumerate()
            .flat_map(|(from, all)| all.iter().map(move |&to| (from, to))),
    );
    let mut causes: Vec<Option<usize>> = vec![None; dependencies.len()];
    for component in petgraph::algo::kosaraju_scc(&graph) {
        let members = || component.iter().copied().map(NodeIndex::index);
        let cause = members()
            .flat_map(|it| &dependencies[it])
            .filter_map(|&it| causes[it])
            .min()
            .or(members().min());
        members().for_each(|member| causes[member] = cause);
    }
    causes.into_iter().flatten().collect()
}

impl Item {
    /// Each of the responsible axioms, and where it was read.
    pub fn sources(&self, printer: Printer<'_>) -> Vec<(String, crate::Location)> {
        let source = |&place: &usize| {
            let stated = &printer.ontology.axioms[place];
            (printer.axiom(&stated.axiom), printer.ontology.location(stated.place))
        };
        self.justification.axioms.iter().map(source).collect()
    }

    pub fn sources_json(&self, printer: Printer<'_>) -> Value {
        self.sources(printer)
            .into_iter()
            .map(|(axiom, it)| json!({ "axiom": axiom, "file": it.file, "line": it.line }))
            .collect()
    }

    fn json(&self, printer: Printer<'_>) -> Value {
        let steps = self.justification.steps.iter();
        let steps = steps.map(|it| json!({ "conclusion": printer.axiom(&it.conclusion), "rule": it.rule, "axioms": it.axioms, "steps": it.steps }));
        json!({ "axiom": printer.axiom(&self.axiom), "axioms": self.sources_json(printer), "steps": steps.collect::<Value>() })
    }

    fn write(&self, printer: Printer<'_>, prose: Prose, out: &mut dyn Write) -> io::Result<()> {
        let (code, Prose { heading, bullet, gap, .. }) = (|text: &str| prose.code(text), prose);
        let title = match self.axiom {
            Axiom::SubClass(TOP, BOTTOM) => "The ontology is inconsistent".to_owned(),
            Axiom::SubClass(class, BOTTOM) if printer.ontology.terms.name_of(class).is_some() => {
                format!("{} is unsatisfiable", code(&printer.entity(class)))
            }
            _ => code(&printer.axiom(&self.axiom)),
        };
        let sources = self.sources(printer);
        if sources.is_empty() {
            return writeln!(out, "{heading}{title}\n{gap}holds in every ontology.");
        }
        writeln!(
            out,
            "{heading}{title}\n{gap}because of {}:{gap}",
            counted(sources.len(), "axiom")
        )?;
        for (i, (axiom, location)) in sources.iter().enumerate() {
            writeln!(
                out,
                "{bullet}A{}  {}  ({})",
                i + 1,
                code(axiom),
                code(&location.to_string())
            )?;
        }
        if self.justification.steps.len() > 1 {
            writeln!(out, "{gap}in these steps:{gap}")?;
            for (i, step) in self.justification.steps.iter().enumerate() {
                let grounds = step
                    .steps
                    .iter()
                    .map(|it| format!("S{}", it + 1))
                    .chain(step.axioms.iter().map(|it| format!("A{}", it + 1)));
                writeln!(
                    out,
                    "{bullet}S{}  {}  (from {})",
                    i + 1,
                    code(&printer.axiom(&step.conclusion)),
                    grounds.collect::<Vec<_>>().join(", ")
                )?;
            }
        }
        Ok(())
    }
}

impl Explanation {
    /// For each thing explained, the responsible axioms in Manchester syntax.
    pub fn justifications(&self) -> Vec<Vec<String>> {
        self.items
            .iter()
            .map(|item| {
                item.sources(self.basis.ontology.printer()).into_iter().map(|it| it.0).collect()
            })
            .collect()
    }

    fn write_prose(
        &self,
        printer: Printer<'_>,
        prose: Prose,
        out: &mut dyn Write,
    ) -> io::Result<()> {
        let (name, Prose { bullet, gap, .. }) = (|class| prose.code(&printer.entity(class)), prose);
        if self.items.is_empty() {
            return writeln!(out, "{}", self.nothing);
        }
        for (i, item) in self.items.iter().enumerate() {
            write!(out, "{}", if i > 0 { "\n" } else { "" })?;
            item.write(printer, prose, out)?;
        }
        if !self.unexplained.is_empty() {
            writeln!(out, "\nFurther root causes, which a higher --limit explains:{gap}")?;
            self.unexplained
                .iter()
                .try_for_each(|&class| writeln!(out, "{bullet}{}", name(class)))?;
        }
        if !self.derived.is_empty() {
            writeln!(out, "\nUnsatisfiable because another class is:{gap}")?;
            self.derived.iter().try_for_each(|&(class, cause)| {
                writeln!(out, "{bullet}{}, through {}", name(class), name(cause))
            })?;
        }
        Ok(())
    }
}

impl Answer for Explanation {
    const FORMATS: &'static [Format] =
        &[Format::Text, Format::Markdown, Format::Json, Format::Ofn, Format::Owl, Format::Ttl];

    fn verdict(&self) -> Verdict {
        self.verdict
    }

    fn write(&self, format: Format, notation: Notation, out: &mut dyn Write) -> io::Result<()> {
        let (basis, printer) = (&self.basis, self.basis.ontology.printer().with_notation(notation));
        match format {
            Format::Text | Format::Markdown => self.write_prose(printer, Prose::new(format), out),
            Format::Json => {
                let derived = self.derived.iter().map(|&(class, cause)| json!({ "class": basis.iri(class), "cause": basis.iri(cause) }));
                let fields = json!({
                    "answer": self.verdict,
                    "explanations": self.items.iter().map(|item| item.json(printer)).collect::<Value>(),
                    "unexplained": self.unexplained.iter().map(|&it| basis.iri(it)).collect::<Value>(),
                    "derived": derived.collect::<Value>(),
                });
                basis.write_json(fields, out)
            }
            Format::Ofn | Format::Owl | Format::Ttl => {
                let places: std::collections::BTreeSet<usize> =
                    self.items.iter().flat_map(|it| &it.justification.axioms).copied().collect();
                let axioms: Vec<Axiom> = places
                    .into_iter()
                    .map(|place| basis.ontology.axioms[place].axiom.clone())
                    .collect();
                write_ontology(&basis.ontology, &axioms, true, format, out)
            }
            _ => unsupported(format),
        }
    }
}
