//! Orders a program's relations into strata, and refuses negation in a cycle.

use petgraph::graph::{DiGraph, NodeIndex};

use super::compiled::Compiled;
use super::hoist;
use crate::base::Result;
use crate::datalog::lang::{Literal, Program, RelationId};

impl Compiled {
    pub fn new(program: Program) -> Result<Self> {
        let arities = program.relations.iter().map(|relation| relation.columns.len()).collect();
        let mut compiled =
            Self { arities, rules: program.rules.clone(), program, strata: Vec::new() };
        let (_, level) = compiled.components();
        compiled.refuse_negation_in_cycles(&level)?;
        hoist::conditions(&mut compiled, &level);
        hoist::constant_aggregates(&mut compiled);

        let (components, level) = compiled.components();
        let mut rules_of = vec![Vec::new(); components.len()];
        for (index, rule) in compiled.rules.iter().enumerate() {
            rules_of[level[rule.head.relation.0]].push(index);
        }
        let mut hoisted = hoist::Joins::default();
        for (relations, rules) in components.into_iter().zip(rules_of) {
            let is_finished = |relation: RelationId| !relations.contains(&relation);
            let rules = rules
                .into_iter()
                .map(|rule| (hoisted.rewrite(&mut compiled, rule, &is_finished), rule));
            let rules = rules.collect();
            compiled.push_stratum(relations, rules, false);
        }
        Ok(compiled)
    }

    /// The strongly connected components, lowest first, and each relation's component.
    fn components(&self) -> (Vec<Vec<RelationId>>, Vec<usize>) {
        let mut graph = DiGraph::<(), (), usize>::default();
        for _ in self.arities.iter() {
            graph.add_node(());
        }
        for rule in &self.rules {
            for literal in &rule.body {
                literal.each_relation(&mut |read, _| {
                    graph.add_edge(
                        NodeIndex::new(rule.head.relation.0),
                        NodeIndex::new(read.0),
                        (),
                    );
                });
            }
        }
        let mut level = vec![0; self.arities.len()];
        let components =
            petgraph::algo::kosaraju_scc(&graph).into_iter().enumerate().map(|(i, nodes)| {
                for node in nodes.iter() {
                    level[node.index()] = i;
                }
                nodes.iter().map(|node| RelationId(node.index())).collect()
            });
        (components.collect(), level)
    }

    fn refuse_negation_in_cycles(&self, level: &[usize]) -> Result<()> {
        for rule in &self.rules {
            for literal in &rule.body {
                let mut culprit = None;
                literal.each_relation(&mut |read, is_positive| {
                    if !is_positive && level[read.0] == level[rule.head.relation.0] {
                        culprit = Some(read);
                    }
                });
                let Some(read) = culprit else { continue };
                let [head, read] =
                    [rule.head.relation, read].map(|it| &self.program.relation(it).name);
                let (kind, verb) = match literal {
                    Literal::Not(_) => ("negation", "negates"),
                    _ => ("aggregation", "aggregates over"),
                };
                let message = format!(
                    "{kind} in a cycle: this rule for `{head}` {verb} `{read}`, which depends on `{head}`"
                );
                let error =
                    self.program.sources.error(self.program.clauses[rule.clause].span, message);
                return Err(error.hint(
                    "a relation must be complete before a rule negates it or aggregates over it",
                ));
            }
        }
        Ok(())
    }
}
