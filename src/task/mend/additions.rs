//! Ranks the sets of axioms that would close a gap. Each has a cost, and the cheapest is the likeliest.

use rustc_hash::FxHashMap;

use super::gap::{Gap, Node};
use crate::base::grow_stack;
use crate::rulebook::Field;
use crate::syntax::{Axiom, Concept, ConceptId, RoleId, Terms};

/// So many ways are kept for each part.
const KEPT: usize = 8;

/// The cost of any axiom.
const AXIOM: u32 = 100;
/// What each name or constructor adds, beyond those of `r some C`.
const FURTHER_PART: u32 = 25;
/// What it adds to say something of another class than the one that was asked about, and at most so
/// much again if the two sides of the axiom have little in common.
const OTHER_SUBJECT: u32 = 30;
const UNLIKENESS: u32 = 120;
/// What it adds to go through a condition that is no definition, and so need not be true.
const MERE_CONDITION: u32 = 60;
/// What it adds to state a class that could be inferred from its definition.
const DEFINED_CLASS: u32 = 20;
/// The cost of an axiom about properties, which changes the most.
const SUBROLE: u32 = 240;

#[derive(Clone, Default)]
pub(super) struct Addition {
    pub cost: u32,
    pub axioms: Vec<Axiom>,
}

pub(super) struct Ranker<'a> {
    gap: &'a mut Gap,
    terms: &'a mut Terms,
    known: FxHashMap<(Node, ConceptId), Vec<Addition>>,
}

/// `subject` ⊑ `concept`, as a user would write it.
pub(super) fn stating(terms: &Terms, subject: ConceptId, concept: ConceptId) -> Axiom {
    match (terms[subject].is_value(), &terms[concept]) {
        (true, &Concept::Some(role, value)) if terms[value].is_value() => {
            Axiom::Related(role, subject, value)
        }
        (true, _) => Axiom::Type(subject, concept),
        (false, _) => Axiom::SubClass(subject, concept),
    }
}

/// The cheapest ones, without any that has all the axioms of a cheaper one.
fn best(mut all: Vec<Addition>) -> Vec<Addition> {
    all.sort_by_key(|addition| addition.cost);
    let mut kept: Vec<Addition> = Vec::new();
    for addition in all {
        let is_within =
            |other: &Addition| other.axioms.iter().all(|it| addition.axioms.contains(it));
        if kept.len() < KEPT && !kept.iter().any(is_within) {
            kept.push(addition);
        }
    }
    kept
}

/// The best ways to close two gaps at once.
fn combined(left: &[Addition], right: &[Addition]) -> Vec<Addition> {
    let mut all = Vec::new();
    for one in left {
        for other in right {
            let new: Vec<Axiom> =
                other.axioms.iter().filter(|it| !one.axioms.contains(it)).cloned().collect();
            let cost = one.cost.saturating_add(if new.is_empty() { 0 } else { other.cost });
            all.push(Addition { cost, axioms: [one.axioms.clone(), new].concat() });
        }
    }
    best(all)
}

impl<'a> Ranker<'a> {
    pub fn new(gap: &'a mut Gap, terms: &'a mut Terms) -> Self {
        Self { gap, terms, known: FxHashMap::default() }
    }

    /// The best ways to give some nodes a concept each.
    pub fn for_all(
        &mut self,
        wanted: impl IntoIterator<Item = (Node, ConceptId)>,
    ) -> Vec<Addition> {
        let mut ways = vec![Addition::default()];
        for (node, concept) in wanted {
            ways = combined(&ways, &self.for_one(node, concept));
        }
        ways
    }

    fn for_one(&mut self, node: Node, concept: ConceptId) -> Vec<Addition> {
        if !self.gap.lacks(node, concept) {
            return vec![Addition::default()];
        } else if let Some(known) = self.known.get(&(node, concept)) {
            return known.clone();
        }
        // A way that needs what it is to give is none.
        self.known.insert((node, concept), Vec::new());
        let ways = grow_stack(|| match self.terms[concept].clone() {
            Concept::And(operands) => self.for_all(operands.iter().map(|&part| (node, part))),
            _ => best(
                [
                    self.by_stating(node, concept),
                    self.by_edges(node, concept),
                    self.by_conditions(node, concept),
                ]
                .concat(),
            ),
        });
        self.known.insert((node, concept), ways.clone());
        ways
    }

    fn by_edges(&mut self, node: Node, concept: ConceptId) -> Vec<Addition> {
        let Concept::Some(role, filler) = self.terms[concept] else { return Vec::new() };
        let relations = self.gap.relations;
        let mut ways = Vec::new();
        for end in self.gap.ways(relations.by_successor, node, concept) {
            ways.extend(self.for_one(end, filler));
        }
        for sub in
            self.gap.ways(relations.by_subrole, node, concept).into_iter().map(RoleId::from_value)
        {
            if !self.gap.reader.superroles(self.terms, role).contains(&sub) {
                ways.push(Addition {
                    cost: SUBROLE,
                    axioms: vec![Axiom::SubRole([sub].into(), role)],
                });
            }
        }
        ways
    }

    fn by_conditions(&mut self, node: Node, concept: ConceptId) -> Vec<Addition> {
        let mut ways = Vec::new();
        for condition in self
            .gap
            .ways(self.gap.relations.by_condition, node, concept)
            .into_iter()
            .map(ConceptId::from_value)
        {
            let is_definition = self.gap.conditions.definitions(concept).contains(&condition);
            let surcharge = if is_definition { 0 } else { MERE_CONDITION };
            let found =
                self.for_one(node, condition).into_iter().filter(|way| !way.axioms.is_empty());
            ways.extend(
                found.map(|way| Addition { cost: way.cost.saturating_add(surcharge), ..way }),
            );
        }
        ways
    }

    /// States the concept of what the node stands for, or of one of its most specific classes.
    fn by_stating(&mut self, node: Node, concept: ConceptId) -> Vec<Addition> {
        let element = self.gap.element(node);
        let is_root = self.gap.roots.contains(&node);
        let further_parts = self.terms.measure(concept).size.saturating_sub(2).min(1_000) as u32;
        let mut cost = AXIOM + FURTHER_PART * further_parts;
        let is_defined = !self.gap.conditions.definitions(concept).is_empty();
        if is_defined {
            cost += DEFINED_CLASS;
        }
        let mut ways = Vec::new();
        let mut classes = self.gap.reader.classes(self.terms, element).to_vec();
        if is_root
            || matches!(self.terms[element.context], Concept::Nominal(name) if !self.terms.is_anonymous(name))
        {
            let cost = if is_root { cost } else { cost + OTHER_SUBJECT };
            ways.push(Addition {
                cost,
                axioms: vec![stating(self.terms, element.context, concept)],
            });
            classes.retain(|&class| class != element.context);
        }
        if self.terms[concept].is_value() || (is_root && is_defined) {
            return ways;
        }
        for class in self.gap.reader.lowest(self.terms, &classes) {
            // To say a restriction of a superclass of the root says it of all the root's siblings too.
            let is_sweeping = is_root && !matches!(self.terms[concept], Concept::Class(_));
            let unlikeness = self.unlikeness(class, concept);
            if let Some(unlikeness) =
                unlikeness.map(|it| if is_sweeping { UNLIKENESS + 1 } else { it })
            {
                let cost = cost + OTHER_SUBJECT + unlikeness;
                ways.push(Addition { cost, axioms: vec![Axiom::SubClass(class, concept)] });
            }
        }
        ways
    }

    /// By the superclasses that the two do not share. `None` if they would become equivalent.
    fn unlikeness(&mut self, class: ConceptId, concept: ConceptId) -> Option<u32> {
        if !matches!(self.terms[concept], Concept::Class(_)) {
            return Some(UNLIKENESS / 2);
        }
        let own = self.gap.reader.superclasses(self.terms, class);
        let gained = self.gap.reader.superclasses(self.terms, concept);
        let shared = own.iter().filter(|it| gained.binary_search(it).is_ok()).count();
        let all = (own.len() + gained.len() - shared).max(1);
        (!gained.contains(&class)).then_some((UNLIKENESS as usize * (all - shared) / all) as u32)
    }
}
