//! Acyclic terminologies, and negation normal form. FL0, ALN and ALE reason on these.

use petgraph::graphmap::DiGraphMap;
use rustc_hash::FxHashMap;

use crate::base::{Error, ErrorKind, Result, grow_stack};
use crate::syntax::{Axiom, BOTTOM, Concept, ConceptId, Features, Ontology, Stated, TOP, Terms};

/// What a class name stands for.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Definition {
    /// A ≡ C
    Full(ConceptId),
    /// A ⊑ C, read as A ≡ A′ ⊓ C. The name itself serves as the undefined A′.
    Primitive(ConceptId),
    /// The least common subsumer of two ALE concepts, not unfolded.
    Lcs(ConceptId, ConceptId),
}

/// Once built, its definitions are in negation normal form.
#[derive(Debug, Clone, Default)]
pub(crate) struct Terminology {
    definitions: indexmap::IndexMap<ConceptId, Definition, rustc_hash::FxBuildHasher>,
    normal: FxHashMap<(ConceptId, bool), ConceptId>,
}

impl Definition {
    fn parts(self) -> [ConceptId; 2] {
        match self {
            Self::Full(body) | Self::Primitive(body) => [body, TOP],
            Self::Lcs(left, right) => [left, right],
        }
    }
}

const HINT: &str = "with `only`, `not` or number restrictions, each class may have one definition, or any number of SubClassOf axioms, and none may refer to itself";

impl Terminology {
    /// The error names the axiom that is no definition, or the cycle.
    pub fn new(ontology: &mut Ontology) -> Result<Self> {
        Self::around(ontology, None)
    }

    /// The same, without the cycles that cannot bear on some concepts, if those are given.
    pub fn around(ontology: &mut Ontology, concepts: Option<&[ConceptId]>) -> Result<Self> {
        let mut terminology = Self::default();
        let mut defining_axioms = FxHashMap::default();
        // An axiom between two names can define either, so it waits to see which is still free.
        let is_open = |it: &&Stated| {
            !matches!(it.axiom, Axiom::SubClass(..))
                && it.axiom.concepts().iter().all(|&it| ontology.terms.name_of(it).is_some())
        };
        let (late, early): (Vec<&Stated>, Vec<&Stated>) = ontology
            .axioms
            .iter()
            .filter(|it| !matches!(it.axiom, Axiom::Unread(..)))
            .partition(is_open);
        for stated in early.into_iter().chain(late) {
            let Some(class) = terminology.add(&mut ontology.terms, &stated.axiom) else {
                return Err(ontology
                    .error_at(
                        stated,
                        "this axiom makes the TBox general: it is not the definition of a class",
                    )
                    .of_kind(ErrorKind::Unsupported)
                    .hint(HINT));
            };
            defining_axioms.entry(class).or_insert(stated);
        }
        if let Some(concepts) = concepts {
            terminology.drop_distant_cycles(&ontology.terms, concepts);
        }
        if let Some(cycle) = terminology.cycle(&ontology.terms) {
            let names: Vec<String> = cycle
                .iter()
                .take(20)
                .chain([&cycle[0]])
                .map(|&it| ontology.printer().concept(it))
                .collect();
            return Err(ontology
                .error_at(
                    defining_axioms[&cycle[0]],
                    &format!("the definitions are cyclic ({})", names.join(" → ")),
                )
                .of_kind(ErrorKind::Unsupported)
                .hint(HINT));
        }
        for index in 0..terminology.definitions.len() {
            let definition = terminology.definitions[index];
            let [first, second] = definition.parts().map(|part| terminology.normal(ontology, part));
            terminology.definitions[index] = match definition {
                Definition::Full(_) => Definition::Full(first?),
                Definition::Primitive(_) => Definition::Primitive(first?),
                Definition::Lcs(..) => Definition::Lcs(first?, second?),
            };
        }
        Ok(terminology)
    }

    /// Takes an axiom as a definition, and returns the class that it defines.
    fn add(&mut self, terms: &mut Terms, axiom: &Axiom) -> Option<ConceptId> {
        let options = match *axiom {
            Axiom::SubClass(class, body) => vec![(class, Definition::Primitive(body))],
            Axiom::Equivalent(ref both) if let [a, b] = both[..] => {
                vec![(a, Definition::Full(b)), (b, Definition::Full(a))]
            }
            Axiom::Disjoint(ref both) if let [a, b] = both[..] => {
                let options = [(a, b), (b, a)]
                    .into_iter()
                    .filter(|(_, other)| !self.definitions.contains_key(other));
                options
                    .map(|(class, other)| {
                        (class, Definition::Primitive(terms.intern(Concept::Not(other))))
                    })
                    .collect()
            }
            Axiom::Lcs(class, left, right) => vec![(class, Definition::Lcs(left, right))],
            _ => Vec::new(),
        };
        options.into_iter().find_map(|(class, definition)| {
            let merged = match (self.definitions.get(&class), definition) {
                _ if !matches!(terms[class], Concept::Class(_)) => return None,
                (_, Definition::Primitive(TOP)) => return Some(class),
                (Some(&Definition::Primitive(known)), Definition::Primitive(body)) => {
                    Definition::Primitive(terms.and([known, body]))
                }
                (Some(&known), _) if known != definition => return None,
                _ => definition,
            };
            self.definitions.insert(class, merged);
            Some(class)
        })
    }

    /// Each defined class has an edge to those in its definition.
    fn dependencies(&self, terms: &Terms) -> DiGraphMap<ConceptId, (), rustc_hash::FxBuildHasher> {
        let mut graph = DiGraphMap::default();
        for (&class, definition) in &self.definitions {
            graph.add_node(class);
            for part in terms
                .closure(definition.parts())
                .into_iter()
                .filter(|it| self.definitions.contains_key(it))
            {
                graph.add_edge(class, part, ());
            }
        }
        graph
    }

    /// Drops the definitions that lead into a cycle, unless the concepts use one of them. Without a
    /// negated cycle they have a solution whatever the other classes are, so they say nothing of those.
    fn drop_distant_cycles(&mut self, terms: &Terms, concepts: &[ConceptId]) {
        let graph = self.dependencies(terms);
        let mut cyclic = rustc_hash::FxHashSet::default();
        // A component comes after all those that it depends on.
        for component in petgraph::algo::kosaraju_scc(&graph) {
            let first = component[0];
            if component.len() > 1
                || graph.neighbors(first).any(|it| it == first || cyclic.contains(&it))
            {
                cyclic.extend(component);
            }
        }
        let uses_cycle =
            |roots: Vec<ConceptId>| terms.closure(roots).iter().any(|it| cyclic.contains(it));
        let parts = terms.closure(cyclic.iter().flat_map(|class| self.definitions[class].parts()));
        let is_negating = |&it: &ConceptId| {
            matches!(terms[it], Concept::Not(_) | Concept::Max(..) | Concept::Exactly(..))
        };
        if !uses_cycle(concepts.to_vec())
            && !uses_cycle(parts.into_iter().filter(is_negating).collect())
        {
            self.definitions.retain(|class, _| !cyclic.contains(class));
        }
    }

    /// The classes along a cycle of definitions.
    fn cycle(&self, terms: &Terms) -> Option<Vec<ConceptId>> {
        let graph = self.dependencies(terms);
        let component = petgraph::algo::kosaraju_scc(&graph)
            .into_iter()
            .find(|it| it.len() > 1 || graph.contains_edge(it[0], it[0]))?;
        let members: rustc_hash::FxHashSet<ConceptId> = component.iter().copied().collect();
        let mut path = indexmap::IndexSet::from([*component.iter().min()?]);
        loop {
            let (start, is_new) =
                path.insert_full(graph.neighbors(*path.last()?).find(|it| members.contains(it))?);
            if !is_new {
                return Some(path.into_iter().skip(start).collect());
            }
        }
    }

    pub fn get(&self, class: ConceptId) -> Option<Definition> {
        self.definitions.get(&class).copied()
    }

    pub fn is_empty(&self) -> bool {
        self.definitions.is_empty()
    }

    /// The classes that something other than their own name can be below.
    pub fn defined(&self) -> impl Iterator<Item = ConceptId> {
        self.definitions
            .iter()
            .filter(|(_, it)| !matches!(it, Definition::Primitive(_)))
            .map(|(&class, _)| class)
    }

    pub fn features(&self, terms: &Terms) -> Features {
        let has_lcs = self.definitions.values().any(|it| matches!(it, Definition::Lcs(..)));
        Features::of(terms, self.definitions.values().flat_map(|it| it.parts()))
            | if has_lcs { Features::LCS } else { Features::default() }
    }

    /// The conjuncts of a concept, with each defined name followed by those of its definition.
    pub fn conjuncts(&self, terms: &Terms, concept: ConceptId) -> Vec<ConceptId> {
        let mut all: indexmap::IndexSet<ConceptId, rustc_hash::FxBuildHasher> =
            terms.conjuncts(concept).into_iter().collect();
        let mut next = 0;
        while let Some(&conjunct) = all.get_index(next) {
            if let Some(Definition::Full(body) | Definition::Primitive(body)) = self.get(conjunct) {
                all.extend(terms.conjuncts(body));
            }
            next += 1;
        }
        all.into_iter().filter(|&it| !matches!(self.get(it), Some(Definition::Full(_)))).collect()
    }

    /// A concept with `not` only before undefined names, and without the number restrictions that
    /// `some` and `only` can say.
    pub fn normal(&mut self, ontology: &mut Ontology, concept: ConceptId) -> Result<ConceptId> {
        self.signed(&mut ontology.terms, concept, false).map_err(|class| {
            Error::new(format!(
                "`not` cannot stand before {}, which has a primitive definition",
                ontology.printer().concept(class)
            ))
            .of_kind(ErrorKind::Unsupported)
            .hint(HINT)
        })
    }

    /// The error is a class that cannot be negated.
    fn signed(
        &mut self,
        terms: &mut Terms,
        concept: ConceptId,
        is_negated: bool,
    ) -> Result<ConceptId, ConceptId> {
        if let Some(&known) = self.normal.get(&(concept, is_negated)) {
            return Ok(known);
        }
        let mut inner = |terms: &mut Terms, concept, is_negated| {
            grow_stack(|| self.signed(terms, concept, is_negated))
        };
        let normal = match (terms[concept].clone(), is_negated) {
            (Concept::Top | Concept::Min(0, ..), false) | (Concept::Bottom, true) => TOP,
            (Concept::Top | Concept::Min(0, ..), true) | (Concept::Bottom, false) => BOTTOM,
            (Concept::Not(negated), _) => inner(terms, negated, !is_negated)?,
            (Concept::And(all) | Concept::Or(all), _) => {
                let all = all
                    .iter()
                    .map(|&it| inner(terms, it, is_negated))
                    .collect::<Result<Vec<_>, _>>()?;
                if matches!(terms[concept], Concept::And(_)) != is_negated {
                    terms.and(all)
                } else {
                    terms.or(all)
                }
            }
            (Concept::Some(role, filler) | Concept::Min(1, role, filler), false)
            | (Concept::Only(role, filler), true) => {
                let filler = inner(terms, filler, is_negated)?;
                terms.some(role, filler)
            }
            (Concept::Some(role, filler) | Concept::Min(1, role, filler), true)
            | (Concept::Only(role, filler), false) => {
                let filler = inner(terms, filler, is_negated)?;
                terms.intern(Concept::Only(role, filler))
            }
            (Concept::Exactly(count, role, filler), _) => {
                let both = [Concept::Min(count, role, filler), Concept::Max(count, role, filler)]
                    .map(|it| terms.intern(it));
                let both = terms.and(both);
                inner(terms, both, is_negated)?
            }
            (Concept::Max(count, role, filler), _)
                if (is_negated && count < u32::MAX) || count == 0 =>
            {
                let more = terms.intern(Concept::Min(count + 1, role, filler));
                inner(terms, more, !is_negated)?
            }
            (Concept::Min(count, role, filler), true) => {
                terms.intern(Concept::Max(count - 1, role, filler))
            }
            (_, false) => concept,
            (_, true) => match self.get(concept) {
                Some(Definition::Full(body)) => grow_stack(|| self.signed(terms, body, true))?,
                Some(_) => return Err(concept),
                None => terms.intern(Concept::Not(concept)),
            },
        };
        self.normal.insert((concept, is_negated), normal);
        Ok(normal)
    }
}
