//! Writes a concept in polynomial space, by naming the parts that it repeats.

use std::borrow::Cow;

use rustc_hash::FxHashMap;

use crate::service::show::fresh_class;
use crate::syntax::{Axiom, ConceptId, Measure, Ontology, Printer};

/// Names the parts of one concept after another.
pub(super) struct Definer<'a> {
    printer: Printer<'a>,
    /// The names go into a copy, which is made once, when the first is needed.
    ontology: Cow<'a, Ontology>,
    classes: FxHashMap<String, ConceptId>,
}

impl<'a> Definer<'a> {
    pub fn new(printer: Printer<'a>) -> Self {
        Self { printer, ontology: Cow::Borrowed(printer.ontology), classes: FxHashMap::default() }
    }

    /// `.kb` definitions of the repeated parts, and last of the whole. The names end in `tag`.
    pub fn definitions(&mut self, whole: ConceptId, tag: &str) -> Vec<String> {
        let ontology = self.ontology.to_mut();
        let parts = ontology.terms.closure([whole]);
        let mut uses: FxHashMap<ConceptId, usize> = FxHashMap::default();
        parts
            .iter()
            .flat_map(|&part| ontology.terms[part].operands())
            .for_each(|it| *uses.entry(it).or_default() += 1);
        let (mut written, mut definitions) =
            (FxHashMap::<ConceptId, (ConceptId, Measure)>::default(), Vec::new());
        for part in parts {
            let mut measure = Measure::around(
                &ontology.terms[part],
                ontology.terms[part].operands().iter().map(|it| written[it].1),
            );
            let mut short = ontology.terms.rebuild(part, |operand| written[&operand].0);
            if part == whole || (uses[&part] > 1 && measure.size > 2) || measure.nesting > 100 {
                let name = if part == whole {
                    format!("Result{tag}")
                } else {
                    format!("Part{}{tag}", definitions.len() + 1)
                };
                let class =
                    *self.classes.entry(name).or_insert_with_key(|it| fresh_class(ontology, it));
                definitions.push(Axiom::Equivalent([class, short].into()));
                (short, measure) = (class, Measure { size: 1, ..Measure::default() });
            }
            written.insert(part, (short, measure));
        }
        let printer = Printer { ontology, ..self.printer };
        definitions.iter().map(|it| printer.axiom(it)).collect()
    }
}
