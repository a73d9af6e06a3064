//! The automata, the description graph and the languages of a concept, for showing.

use std::collections::VecDeque;

use indexmap::{IndexMap, IndexSet};
use rustc_hash::{FxHashMap, FxHashSet};

use super::reasoner::Aln;
use crate::base::{Error, Result, grow_stack};
use crate::calculus::common::{Arrow, Definition, Diagram, Terminology};
use crate::syntax::{BOTTOM, Concept, ConceptId, RoleId, TOP, Terms};

impl Aln<'_> {
    /// The semi-automaton: a state for the concept, each filler and each defined name.
    pub fn semi_automaton(&mut self, concept: ConceptId) -> Result<Diagram> {
        let mut diagram = Diagram::default();
        let mut states = IndexSet::<ConceptId>::from_iter(self.core.normals([concept])?);
        while let Some(&state) = states.get_index(diagram.nodes.len()) {
            let index = diagram.nodes.len();
            let terms = &self.core.ontology.terms;
            let (mut label, body, name) = match self.core.terminology.get(state) {
                Some(Definition::Full(body)) => {
                    (Vec::new(), body, self.core.ontology.printer().concept(state))
                }
                Some(Definition::Primitive(body)) => {
                    (vec![state], body, self.core.ontology.printer().concept(state))
                }
                _ => (Vec::new(), state, format!("q{index}")),
            };
            for conjunct in terms.conjuncts(body) {
                match terms[conjunct] {
                    Concept::Only(role, filler) => {
                        diagram.edges.push((index, Arrow::Role(role), states.insert_full(filler).0))
                    }
                    _ if self.core.terminology.get(conjunct).is_some() => {
                        diagram.edges.push((index, Arrow::Epsilon, states.insert_full(conjunct).0))
                    }
                    _ => label.push(conjunct),
                }
            }
            diagram.add(name, self.core.ontology.terms.and(label));
        }
        Ok(diagram)
    }

    /// The powerset automaton, with its excluding states marked.
    pub fn powerset_automaton(&mut self, concept: ConceptId) -> Result<Diagram> {
        let start = self.core.normals([concept])?;
        self.deterministic(start[0], Arrow::Role)
    }

    /// The canonical description graph. Equal subgraphs are drawn once.
    pub fn description_graph(&mut self, concept: ConceptId) -> Result<Diagram> {
        let graph = self.canonical_forms(&[concept])?[0];
        self.plain()?.deterministic(graph, Arrow::Only)
    }

    fn deterministic(&mut self, start: ConceptId, arrow: fn(RoleId) -> Arrow) -> Result<Diagram> {
        self.determinise(&[start])?;
        let mut diagram = Diagram::default();
        let mut states = IndexSet::from([start]);
        while let Some(&concept) = states.get_index(diagram.nodes.len()) {
            let state = self.state(concept)?;
            let index = diagram.nodes.len();
            let mut label = state.literals.clone();
            for (&role, bounds) in &state.roles {
                let numbers = [
                    (bounds.least > 0).then_some(Concept::Min(bounds.least, role, TOP)),
                    bounds.most.map(|most| Concept::Max(most, role, TOP)),
                ];
                label.extend(
                    numbers.into_iter().flatten().map(|it| self.core.ontology.terms.intern(it)),
                );
                let next = self.next(concept, role)?;
                diagram.edges.extend(
                    (next != TOP).then(|| (index, arrow(role), states.insert_full(next).0)),
                );
            }
            diagram.add(format!("q{index}"), self.core.ontology.terms.and(label));
            diagram.nodes[index].is_marked = self.is_excluding(concept);
        }
        Ok(diagram)
    }

    /// Up to `limit` words of the language L(`concept`, `atom`), shortest first, and whether there are
    /// more. They spell the paths of the semi-automaton that end in a state with the atom.
    pub fn language(
        &mut self,
        concept: ConceptId,
        atom: ConceptId,
        limit: usize,
    ) -> Result<(Vec<Vec<RoleId>>, bool)> {
        let [start, atom] = [self.core.normal(concept)?, self.core.normal(atom)?];
        let is_defined = matches!(self.core.terminology.get(atom), Some(Definition::Full(_)));
        if is_defined
            || matches!(
                self.core.ontology.terms[atom],
                Concept::And(_) | Concept::Only(..) | Concept::Top
            )
        {
            let message = "the second concept must be an undefined name, a negated name, `Nothing` or a number restriction";
            return Err(Error::invalid(message));
        }
        let mut leads_there = FxHashMap::default();
        let mut words = Vec::new();
        let mut todo = VecDeque::from([(Vec::new(), start)]);
        while words.len() <= limit
            && let Some((word, state)) = todo.pop_front()
        {
            let terms = &mut self.core.ontology.terms;
            let conjuncts = self.core.terminology.conjuncts(terms, state);
            words.extend(conjuncts.contains(&atom).then(|| word.clone()));
            let mut fillers: IndexMap<RoleId, Vec<ConceptId>> = IndexMap::new();
            for &conjunct in &conjuncts {
                if let Concept::Only(role, filler) = terms[conjunct]
                    && leads_to(&self.core.terminology, terms, filler, atom, &mut leads_there)
                {
                    fillers.entry(role).or_default().push(filler);
                }
            }
            fillers.sort_by(|&a, _, &b, _| terms.compare_roles(a, b));
            for (role, fillers) in fillers {
                let next = terms.and(fillers);
                if todo.iter().filter(|(_, other)| *other == next).count() <= limit {
                    todo.push_back(([&word[..], &[role]].concat(), next));
                }
            }
            self.core.budget.spend(1 + conjuncts.len() + todo.len() / 64)?;
        }
        let has_more = words.len() > limit;
        words.truncate(limit);
        Ok((words, has_more))
    }

    /// Up to `limit` excluding words that have no excluding prefix, shortest first, and whether there are more.
    pub fn excluding_words(
        &mut self,
        concept: ConceptId,
        limit: usize,
    ) -> Result<(Vec<Vec<RoleId>>, bool)> {
        let graph = self.canonical_forms(&[concept])?[0];
        let terms = &self.core.ontology.terms;
        // In a canonical graph, each of these words ends in ≤0 r.
        let mut leads_there = FxHashSet::default();
        for part in terms.closure([graph]) {
            if matches!(terms[part], Concept::Max(0, ..))
                || terms[part].operands().iter().any(|it| leads_there.contains(it))
            {
                leads_there.insert(part);
            }
        }
        let mut words = Vec::new();
        let mut todo = VecDeque::from([(Vec::new(), graph)]);
        while words.len() <= limit
            && let Some((word, node)) = todo.pop_front()
        {
            words.extend((node == BOTTOM).then(|| word.clone()));
            for conjunct in terms.conjuncts(node).into_iter().filter(|it| leads_there.contains(it))
            {
                let end =
                    if let Concept::Only(_, filler) = terms[conjunct] { filler } else { BOTTOM };
                // Each waiting word has a completion, and a later one at the same node has no shorter one.
                if todo.iter().filter(|(_, other)| *other == end).count() <= limit {
                    todo.push_back((
                        word.iter().copied().chain(terms[conjunct].role()).collect(),
                        end,
                    ));
                }
            }
            self.core.budget.spend(1 + todo.len() / 64)?;
        }
        let has_more = words.len() > limit;
        words.truncate(limit);
        Ok((words, has_more))
    }
}

/// Whether some path of the semi-automaton leads from a state to one with `atom`.
fn leads_to(
    terminology: &Terminology,
    terms: &Terms,
    state: ConceptId,
    atom: ConceptId,
    known: &mut FxHashMap<ConceptId, bool>,
) -> bool {
    if let Some(&answer) = known.get(&state) {
        return answer;
    }
    let answer =
        terminology.conjuncts(terms, state).into_iter().any(|conjunct| match terms[conjunct] {
            Concept::Only(_, filler) => {
                grow_stack(|| leads_to(terminology, terms, filler, atom, known))
            }
            _ => conjunct == atom,
        });
    known.insert(state, answer);
    answer
}
