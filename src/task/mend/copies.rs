//! The copies of elements that an optimal repair is made of, and how they are written as assertions.

use std::collections::BTreeSet;

use indexmap::{IndexMap, IndexSet};

use super::additions::stating;
use crate::base::grow_stack;
use crate::calculus::Element;
use crate::syntax::{Axiom, ConceptId, RoleId, Terms};

/// The classes and the existentials that a copy does without.
pub(super) type RepairType = BTreeSet<ConceptId>;
pub(super) type Version = (Element, RepairType);

/// What an edge of a copy leads to.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum End {
    /// An individual or a filler that does without nothing.
    Whole(ConceptId),
    /// The copy with this index.
    Copy(usize),
}

/// The classes and the edges of each copy. The first is the individual itself.
pub(super) type Copies = IndexMap<Version, (Vec<ConceptId>, Vec<(RoleId, End)>)>;

/// Writes copies as assertions. One that only a single edge leads to becomes a class expression.
pub(super) struct Writer<'a> {
    copies: &'a Copies,
    uses: Vec<usize>,
    /// The individual of each copy that has got one.
    names: Vec<Option<ConceptId>>,
    pub added: IndexSet<Axiom>,
}

impl<'a> Writer<'a> {
    /// So many `visitors` lead to the second copy.
    pub fn new(copies: &'a Copies, individual: ConceptId, visitors: usize) -> Self {
        let mut uses = vec![0; copies.len() + 1];
        uses[1] = visitors;
        for (_, end) in copies.values().flat_map(|(_, edges)| edges) {
            if let End::Copy(index) = *end {
                uses[index] += 1;
            }
        }
        let mut names = vec![None; copies.len()];
        names[0] = Some(individual);
        Self { copies, uses, names, added: IndexSet::new() }
    }

    fn conjuncts(&mut self, terms: &mut Terms, index: usize) -> Vec<ConceptId> {
        let (classes, edges) = &self.copies[index];
        let mut conjuncts = classes.clone();
        for &(role, end) in edges {
            let filler = match end {
                End::Whole(concept) => concept,
                End::Copy(index) => grow_stack(|| self.filler(terms, index)),
            };
            conjuncts.push(terms.some(role, filler));
        }
        conjuncts
    }

    pub fn filler(&mut self, terms: &mut Terms, index: usize) -> ConceptId {
        if let Some(individual) = self.names[index] {
            return individual;
        } else if self.uses[index] == 1 {
            let conjuncts = self.conjuncts(terms, index);
            return terms.and(conjuncts);
        }
        let unused =
            (1..).map(|number| format!("_:copy{number}")).find(|it| terms.find_name(it).is_none());
        let name = terms.name(&unused.unwrap_or_default());
        let individual = terms.individual(name);
        self.names[index] = Some(individual);
        self.describe(terms, index, individual);
        individual
    }

    pub fn describe(&mut self, terms: &mut Terms, index: usize, individual: ConceptId) {
        for conjunct in self.conjuncts(terms, index) {
            self.added.insert(stating(terms, individual, conjunct));
        }
    }
}
