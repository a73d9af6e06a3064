//! The inferences gained and lost between two ontologies, or two sets of rules.

use std::io::{self, Write};

use serde_json::{Value, json};

use super::answer::{Answer, Basis, Inferences, unsupported};
use super::classify::{Hierarchy, Inference};
use super::explain::Item;
use super::realize::Realization;
use super::reasoner::Reasoner;
use crate::base::{Result, counted};
use crate::logic::Verdict;
use crate::syntax::{Axiom, BOTTOM, Notation, Printer, TOP};
use crate::write::{Format, Prose, entity_json, write_json};

/// What a comparison reports. Start from the default.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Comparing {
    /// List every inference that only one side has, not just its direct ones.
    pub indirect: bool,
    /// Give a minimal set of axioms for each.
    pub reasons: bool,
}

/// The subsumptions between classes, and the classes of individuals, that only one of two
/// reasoners entails. Its verdict is yes if there are none.
pub struct Difference {
    /// What the new side has gained, then what it has lost.
    sides: [Side; 2],
}

struct Side {
    basis: Basis,
    axioms: Vec<Axiom>,
    /// One for each axiom, or none.
    reasons: Vec<Item>,
}

type Results = (Hierarchy, Realization);

impl Reasoner {
    /// Compares what this reasoner infers with what `new` does.
    pub fn diff(&mut self, new: &mut Reasoner, options: Comparing) -> Result<Difference> {
        let listing = Inferences { indirect: options.indirect, exclude_asserted: false };
        // The hierarchy is made last: an answer that lives through a question makes that copy the ontology.
        let results = |reasoner: &mut Reasoner| -> Result<Results> {
            let (taxonomy, types) = (reasoner.taxonomy()?, reasoner.realize()?);
            Ok((reasoner.hierarchy(taxonomy).listing(listing), types.listing(listing)))
        };
        let (before, after) = rayon::join(|| results(self), || results(new));
        let (before, after) = (before?, after?);
        let (gained, lost) = (only_in(&after, &before), only_in(&before, &after));
        drop((before, after));
        let side = |reasoner: &mut Reasoner, axioms: Vec<Axiom>| -> Result<Side> {
            let reasons =
                reasoner.justify(if options.reasons { axioms.clone() } else { Vec::new() })?;
            Ok(Side { basis: reasoner.basis(), axioms, reasons })
        };
        Ok(Difference { sides: [side(new, gained)?, side(self, lost)?] })
    }
}

/// The listed inferences of one side that the other does not entail.
fn only_in((hierarchy, types): &Results, (other_hierarchy, other_types): &Results) -> Vec<Axiom> {
    if !hierarchy.is_consistent() || !other_hierarchy.is_consistent() {
        return other_hierarchy
            .is_consistent()
            .then_some(Axiom::SubClass(TOP, BOTTOM))
            .into_iter()
            .collect();
    }
    let iri = |it| hierarchy.basis.iri(it);
    let subsumptions = hierarchy.inferences().flat_map(|inference| match inference {
        Inference::Equivalent(a, b) => vec![(a, b), (b, a)],
        Inference::Subclass(sub, sup) => vec![(sub, sup)],
        Inference::Unsatisfiable(class) => vec![(class, BOTTOM)],
    });
    let subsumptions =
        subsumptions.filter(|&(sub, sup)| !other_hierarchy.is_below(iri(sub), iri(sup)));
    let instances = types.pairs().filter(|&(individual, class)| {
        !other_types
            .types(iri(individual))
            .into_iter()
            .chain([iri(TOP)])
            .any(|known| other_hierarchy.is_below(known, iri(class)))
    });
    subsumptions
        .map(|(sub, sup)| Axiom::SubClass(sub, sup))
        .chain(instances.map(|(a, class)| Axiom::Type(a, class)))
        .collect()
}

impl Difference {
    /// The axioms that only the new side entails, in Manchester syntax.
    pub fn gained(&self) -> Vec<String> {
        self.sides[0].texts()
    }

    /// The axioms that only the old side entails.
    pub fn lost(&self) -> Vec<String> {
        self.sides[1].texts()
    }
}

impl Side {
    fn texts(&self) -> Vec<String> {
        self.axioms.iter().map(|axiom| self.basis.ontology.printer().axiom(axiom)).collect()
    }

    fn printer(&self, notation: Notation) -> Printer<'_> {
        self.basis.ontology.printer().with_notation(notation)
    }

    fn json(&self, notation: Notation) -> Value {
        let entry = |(i, axiom): (usize, &Axiom)| {
            let ends: Vec<Value> = axiom
                .concepts()
                .into_iter()
                .map(|it| entity_json(&self.basis.ontology, it))
                .collect();
            json!({
                "axiom": self.printer(notation).axiom(axiom),
                "kind": if let Axiom::Type(..) = axiom { "type" } else { "subclass" },
                "subject": ends[0],
                "class": ends[1],
                "reason": self.reasons.get(i).map(|it| it.sources_json(self.printer(notation))),
            })
        };
        self.axioms.iter().enumerate().map(entry).collect()
    }

    fn write(
        &self,
        [word, sign]: [&str; 2],
        prose: Prose,
        notation: Notation,
        out: &mut dyn Write,
    ) -> io::Result<()> {
        let (code, Prose { heading, gap, .. }) = (|text: &str| prose.code(text), prose);
        let (sign, inner) = if prose.is_markdown { ("-", "  -") } else { (sign, "     ") };
        writeln!(out, "{heading}{word}: {}{gap}", counted(self.axioms.len(), "inference"))?;
        for (i, axiom) in self.axioms.iter().enumerate() {
            writeln!(out, "{sign} {}", code(&self.printer(notation).axiom(axiom)))?;
            for (axiom, location) in
                self.reasons.get(i).into_iter().flat_map(|it| it.sources(self.printer(notation)))
            {
                writeln!(out, "{inner} {}  ({})", code(&axiom), code(&location.to_string()))?;
            }
        }
        Ok(())
    }
}

impl Answer for Difference {
    const FORMATS: &'static [Format] = &[Format::Text, Format::Markdown, Format::Json];

    fn verdict(&self) -> Verdict {
        Verdict::from_bool(self.sides.iter().all(|side| side.axioms.is_empty()))
    }

    fn write(&self, format: Format, notation: Notation, out: &mut dyn Write) -> io::Result<()> {
        let [gained, lost] = &self.sides;
        match format {
            Format::Text | Format::Markdown if self.verdict() == Verdict::Yes => {
                writeln!(out, "No inference was gained or lost.")
            }
            Format::Text | Format::Markdown => {
                gained.write(["Gained", "+"], Prose::new(format), notation, out)?;
                writeln!(out)?;
                lost.write(["Lost", "-"], Prose::new(format), notation, out)
            }
            Format::Json => {
                let is_complete = self.sides.iter().all(|side| side.basis.gaps.is_empty());
                write_json(
                    &json!({ "gained": gained.json(notation), "lost": lost.json(notation), "complete": is_complete }),
                    out,
                )
            }
            _ => unsupported(format),
        }
    }
}
