//! How much a proposed definition looks like one that the ontology's editors would write.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::syntax::{Axiom, Concept, ConceptId, Ontology, RoleId};

/// Words are compared by so many letters, so that `neuron` and `neuronal` are one.
const STEM_LENGTH: usize = 5;
/// These words of a name say nothing.
const FILLER_WORDS: [&str; 8] = ["a", "an", "and", "by", "in", "of", "the", "to"];

/// The cost of missing all the words of the class's name, and of having only other words.
const MISSING_WORDS: f64 = 3.0;
const OTHER_WORDS: f64 = 1.0;
/// The most that it saves to use a property as other definitions do: at all, and with the same genus.
const USUAL_PROPERTY: f64 = 0.8;
const USUAL_PATTERN: f64 = 0.8;
/// So many uses save half of that.
const HALF_USUAL: f64 = 2.0;

pub(super) struct Style {
    /// Those of the name of the class that is to be defined.
    words: FxHashSet<String>,
    /// Those of each part that a proposal may have.
    words_of_parts: FxHashMap<ConceptId, FxHashSet<String>>,
    /// How many definitions have each property: in all, and beside each genus.
    uses: FxHashMap<(Option<ConceptId>, RoleId), usize>,
    /// The existentials that the ontology's definitions have as conjuncts.
    pub restrictions: FxHashSet<ConceptId>,
}

/// The stems of the names of the classes in a concept.
fn words(ontology: &Ontology, concept: ConceptId) -> FxHashSet<String> {
    let mut stems = FxHashSet::default();
    for part in ontology.terms.closure([concept]) {
        let (Concept::Class(name) | Concept::Nominal(name)) = ontology.terms[part] else {
            continue;
        };
        let local = || ontology.terms[name].rsplit(['#', '/']).next().unwrap_or_default();
        let mut spaced = String::new();
        for letter in ontology.label(name).unwrap_or_else(local).chars() {
            if letter.is_uppercase() && spaced.ends_with(char::is_lowercase) {
                spaced.push(' ');
            }
            spaced.push(letter);
        }
        let all = spaced
            .split(|it: char| !it.is_alphanumeric())
            .filter(|it| !it.is_empty() && !FILLER_WORDS.contains(it));
        stems.extend(all.map(|word| word.to_lowercase().chars().take(STEM_LENGTH).collect()));
    }
    stems
}

impl Style {
    pub fn of(ontology: &Ontology, class: ConceptId) -> Self {
        let terms = &ontology.terms;
        let mut uses = FxHashMap::default();
        let mut restrictions = FxHashSet::default();
        for stated in ontology.axioms.iter() {
            let Axiom::Equivalent(all) = &stated.axiom else { continue };
            for parts in all.iter().map(|&body| terms.conjuncts(body)) {
                let genus =
                    parts.iter().copied().find(|&it| matches!(terms[it], Concept::Class(_)));
                for (part, role) in parts.iter().filter_map(|&it| Some((it, terms[it].role()?))) {
                    restrictions.insert(part);
                    *uses.entry((None, role)).or_default() += 1;
                    if genus.is_some() {
                        *uses.entry((genus, role)).or_default() += 1;
                    }
                }
            }
        }
        Self {
            words: words(ontology, class),
            words_of_parts: FxHashMap::default(),
            uses,
            restrictions,
        }
    }

    /// Takes note of a part, and says whether it has a word of the class's name.
    pub fn admit(&mut self, ontology: &Ontology, part: ConceptId) -> bool {
        !self
            .words_of_parts
            .entry(part)
            .or_insert_with(|| words(ontology, part))
            .is_disjoint(&self.words)
    }

    /// The first of the `parts` is the genus. They must all have been admitted.
    pub fn cost(&self, ontology: &Ontology, parts: &[ConceptId]) -> f64 {
        let used: FxHashSet<&String> =
            parts.iter().flat_map(|part| &self.words_of_parts[part]).collect();
        let shared = used.iter().filter(|word| self.words.contains(**word)).count() as f64;
        let share_of = |count: usize| shared / count.max(1) as f64;
        let usual = |key| {
            self.uses.get(&key).map_or(0.0, |&count| count as f64 / (count as f64 + HALF_USUAL))
        };
        let roles = parts[1..].iter().filter_map(|&part| ontology.terms[part].role());
        let saved: f64 = roles
            .map(|role| {
                USUAL_PROPERTY * usual((None, role)) + USUAL_PATTERN * usual((Some(parts[0]), role))
            })
            .sum();
        MISSING_WORDS * (1.0 - share_of(self.words.len()))
            + OTHER_WORDS * (1.0 - share_of(used.len()))
            - saved / (parts.len() - 1).max(1) as f64
    }
}
