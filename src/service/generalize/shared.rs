//! Writes a concept in polynomial space, by naming the parts that it repeats.

use rustc_hash::FxHashMap;

use crate::service::show::fresh_class;
use crate::syntax::{Axiom, ConceptId, Measure, Printer};

/// `.kb` definitions of the repeated parts, and last of the whole. The names have `tag` in them.
pub(super) fn definitions(whole: ConceptId, tag: &str, printer: Printer<'_>) -> Vec<String> {
    let mut ontology = printer.ontology.clone();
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
            let class = fresh_class(&mut ontology, &name);
            definitions.push(Axiom::Equivalent([class, short].into()));
            (short, measure) = (class, Measure { size: 1, ..Measure::default() });
        }
        written.insert(part, (short, measure));
    }
    definitions.iter().map(|it| Printer { ontology: &ontology, ..printer }.axiom(it)).collect()
}
