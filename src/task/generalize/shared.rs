//! Writes a concept in polynomial space, by naming the parts that it repeats.

use rustc_hash::FxHashMap;

use crate::syntax::{Axiom, ConceptId, Measure, Ontology};

/// A part that nests deeper than this gets a name even if it occurs once.
const MAX_NESTING: u32 = 100;

/// Names the parts of one concept after another.
#[derive(Default)]
pub(crate) struct Definer {
    /// The class that has been made for each name.
    classes: FxHashMap<String, ConceptId>,
}

impl Definer {
    /// Definitions of the repeated parts, and last of the whole. The names end in `tag`.
    pub fn definitions(
        &mut self,
        ontology: &mut Ontology,
        whole: ConceptId,
        tag: &str,
    ) -> Vec<Axiom> {
        let parts = ontology.terms.closure([whole]);
        let mut uses: FxHashMap<ConceptId, usize> = FxHashMap::default();
        for operand in parts.iter().flat_map(|&part| ontology.terms[part].operands()) {
            *uses.entry(operand).or_default() += 1;
        }
        let mut written: FxHashMap<ConceptId, (ConceptId, Measure)> = FxHashMap::default();
        let mut definitions = Vec::new();
        for part in parts {
            let concept = &ontology.terms[part];
            let measure =
                Measure::around(concept, concept.operands().iter().map(|it| written[it].1));
            let short = ontology.terms.rebuild(part, |operand| written[&operand].0);
            let name = if part == whole {
                format!("Result{tag}")
            } else if (uses[&part] > 1 && measure.size > 2) || measure.nesting > MAX_NESTING {
                format!("Part{}{tag}", definitions.len() + 1)
            } else {
                written.insert(part, (short, measure));
                continue;
            };
            let class = *self.classes.entry(name).or_insert_with_key(|it| ontology.fresh_class(it));
            definitions.push(Axiom::Equivalent([class, short].into()));
            written.insert(part, (class, Measure { size: 1, ..Measure::default() }));
        }
        definitions
    }
}
