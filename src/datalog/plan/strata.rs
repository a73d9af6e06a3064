//! Orders a program's relations into strata.

use petgraph::graph::{DiGraph, NodeIndex};
use rustc_hash::FxHashMap;

use super::compiled::Compiled;
use super::{cycles, defer, demand, hoist, represent, solve};
use crate::base::Result;
use crate::datalog::lang::{Program, RelationId};

impl Compiled {
    pub fn new(program: Program) -> Result<Self> {
        Self::build(program, None)
    }

    /// Only the `outputs` are sure to get all their facts, and the database must be run only once.
    pub fn for_outputs(program: Program, outputs: &[RelationId]) -> Result<Self> {
        Self::build(program, Some(outputs))
    }

    fn build(program: Program, outputs: Option<&[RelationId]>) -> Result<Self> {
        let mut compiled = Self {
            arities: program.relations.iter().map(|relation| relation.columns.len()).collect(),
            rules: [&program.rules[..], &program.retirements].concat(),
            program,
            strata: Vec::new(),
            retired: FxHashMap::default(),
            rankings: FxHashMap::default(),
            due: Vec::new(),
        };
        let (_, level) = compiled.components();
        cycles::check(&compiled, &level)?;

        represent::equivalences(&mut compiled);
        represent::retirements(&mut compiled, &level);
        let (_, level) = compiled.components();
        defer::collections(&mut compiled, &level);
        solve::equations(&mut compiled);
        if let Some(outputs) = outputs {
            let (components, _) = compiled.components();
            demand::restrict(&mut compiled, &components, outputs);
            let (_, level) = compiled.components();
            hoist::semijoins(&mut compiled, &level);
        }
        let (_, level) = compiled.components();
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
        for (relation, retired) in
            self.program.relation_ids().filter_map(|it| Some((it, self.retired.get(&it)?)))
        {
            graph.add_edge(NodeIndex::new(relation.0), NodeIndex::new(retired.0), ());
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
}
