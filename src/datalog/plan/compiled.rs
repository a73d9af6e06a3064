//! A program in the form in which it is evaluated.

use rustc_hash::FxHashMap;

use super::ranking::Ranking;
use crate::datalog::lang::{Program, RelationId, Rule};

/// A program that is ready to run.
#[derive(Debug)]
pub(crate) struct Compiled {
    pub program: Program,
    /// The arity of each of the program's relations, and after them of the helper relations.
    pub(in crate::datalog) arities: Vec<usize>,
    /// The program's rules as they are evaluated, and the rules of the helper relations.
    pub(in crate::datalog) rules: Vec<Rule>,
    pub(in crate::datalog) strata: Vec<Stratum>,
    /// For each relation with subsumptive rules, the helper that holds its retired facts.
    pub(in crate::datalog) retired: FxHashMap<RelationId, RelationId>,
    /// The relations among those whose retired facts are found without their rules.
    pub(in crate::datalog) rankings: FxHashMap<RelationId, Ranking>,
    /// For each rule that collects within its recursion, the helper that holds the groups which
    /// have changed since the last pause. It is the rule's first atom.
    pub(in crate::datalog) due: Vec<RelationId>,
}

/// Relations that depend on each other, and so are derived together.
#[derive(Debug, Default)]
pub(crate) struct Stratum {
    pub relations: Vec<RelationId>,
    /// Each rule, and the rule to use in its place if a hoisted join that it reads was given up.
    pub rules: Vec<(usize, usize)>,
    /// The relations of lower strata that it reads, and whether only in positive atoms.
    pub reads: Vec<(RelationId, bool)>,
    /// A hoisted join, which is given up if it turns out much larger than its inputs.
    pub is_optional: bool,
    /// Whether more facts below it can only add to its own.
    pub is_monotone: bool,
}

impl Compiled {
    /// Adds a relation that the program does not have.
    pub(super) fn new_helper(&mut self, arity: usize) -> RelationId {
        self.arities.push(arity);
        RelationId(self.arities.len() - 1)
    }

    pub(super) fn push_stratum(
        &mut self,
        relations: Vec<RelationId>,
        rules: Vec<(usize, usize)>,
        is_optional: bool,
    ) {
        let mut reads = Vec::new();
        for literal in
            rules.iter().flat_map(|&(a, b)| [a, b]).flat_map(|rule| &self.rules[rule].body)
        {
            literal.each_relation(&mut |relation, is_positive| reads.push((relation, is_positive)));
        }
        reads.retain(|(relation, _)| !relations.contains(relation));
        reads.sort_unstable();
        reads.dedup_by_key(|(relation, _)| *relation);
        let is_filtered =
            |it: &RelationId| it.0 < self.program.relations.len() && self.program.is_filtered(*it);
        let is_monotone = !relations.iter().any(|it| is_filtered(it) || self.due.contains(it));
        self.strata.push(Stratum { relations, rules, reads, is_optional, is_monotone });
    }
}

impl Stratum {
    /// The position of `relation` among the stratum's relations, if it is one of them.
    pub fn position(&self, relation: RelationId) -> Option<usize> {
        self.relations.iter().position(|&it| it == relation)
    }
}
