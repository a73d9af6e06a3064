//! Description trees, ε-trees and their product, spelled out for showing.

use rustc_hash::FxHashMap;

use super::reasoner::Ale;
use crate::base::Result;
use crate::calculus::common::{Arrow, Diagram};
use crate::rulebook::Field;
use crate::syntax::{BOTTOM, Concept, ConceptId};

impl Ale<'_> {
    /// The description tree of a concept's weak normal form. Its nodes are named `prefix` and a number.
    pub fn tree(&mut self, concept: ConceptId, prefix: &str) -> Result<Diagram> {
        Ok(self.tree_with_concepts(concept, prefix)?.0)
    }

    /// The same, with the concept at each node.
    pub(super) fn tree_with_concepts(
        &mut self,
        concept: ConceptId,
        prefix: &str,
    ) -> Result<(Diagram, Vec<ConceptId>)> {
        let mut tree = Diagram::default();
        let mut concepts = vec![self.normal_form(concept, false)?];
        while let Some(&concept) = concepts.get(tree.nodes.len()) {
            let node = self.take_apart(concept);
            let index = tree.nodes.len();
            self.core.budget.spend(16)?;
            tree.add(format!("{prefix}{index}"), self.core.ontology.terms.and(node.literals));
            let some = node.some.into_iter().map(|(role, end)| (Arrow::Some(role), end));
            for (arrow, end) in
                some.chain(node.only.into_iter().map(|(role, end)| (Arrow::Only(role), end)))
            {
                tree.edges.push((index, arrow, concepts.len()));
                concepts.push(end);
            }
        }
        Ok((tree, concepts))
    }

    /// The description tree with the ε-edges between distinct nodes, and its candidate clashes marked.
    pub fn epsilon_tree(&mut self, concept: ConceptId, prefix: &str) -> Result<Diagram> {
        let mut tree = self.tree(concept, prefix)?;
        let relations = self.relations;
        let mut db = self.core.runner.start("ale.dl", self.core.ontology)?;
        let terms = &mut self.core.ontology.terms;
        let vertices: Vec<u32> =
            tree.nodes.iter().map(|node| terms.name(&node.name).value()).collect();
        db.insert(relations.root, &vertices[..1]);
        for (node, &vertex) in tree.nodes.iter().zip(&vertices) {
            for literal in terms.conjuncts(node.label) {
                db.insert(relations.has, &[vertex, literal.value()]);
                if let Concept::Not(name) = terms[literal] {
                    db.insert(relations.opposite, &[name.value(), literal.value()]);
                }
            }
        }
        for &(from, arrow, to) in &tree.edges {
            let (Arrow::Some(role) | Arrow::Only(role)) = arrow else { continue };
            db.insert(
                if let Arrow::Some(_) = arrow { relations.some } else { relations.only },
                &[vertices[from], role.value(), vertices[to]],
            );
        }
        self.core.runner.run(&mut db, self.core.ontology)?;
        self.core.budget.spend(db.len(relations.epsilon) / 4)?;
        let positions: FxHashMap<u32, usize> = vertices.into_iter().zip(0..).collect();
        let mut merged: Vec<_> = db
            .facts(relations.epsilon)
            .filter_map(|fact| Some((*positions.get(&fact[0])?, *positions.get(&fact[1])?)))
            .collect();
        merged.sort_unstable();
        tree.edges.extend(
            merged
                .into_iter()
                .filter(|(one, other)| one < other)
                .map(|(one, other)| (one, Arrow::Epsilon, other)),
        );
        for position in
            db.facts(relations.clash).filter_map(|fact| positions.get(&fact[0]).copied())
        {
            tree.nodes[position].is_marked = true;
        }
        Ok(tree)
    }

    /// The product of ε-trees, which has at most one node for each choice of a node from each.
    ///
    /// A choice of ∃-successors and ∀-successors has no edge from its predecessor: it joins a
    /// neighbourhood only by an ε-edge. Below a ⊥, the product is that of the other trees, which is not repeated.
    pub fn product_graph(&mut self, concepts: &[ConceptId]) -> Result<Diagram> {
        let prefix = |index: usize| {
            "uvwxyz".get(index..=index).map_or(format!("t{}_", index + 1), str::to_owned)
        };
        let trees =
            concepts.iter().enumerate().map(|(index, &it)| self.epsilon_tree(it, &prefix(index)));
        let trees = trees.collect::<Result<Vec<_>>>()?;
        let steps: Vec<_> = trees.iter().map(steps_of).collect();
        let mut product = Diagram::default();
        let mut choices = indexmap::IndexSet::from([vec![0; trees.len()]]);
        while let Some(choice) = choices.get_index(product.nodes.len()).cloned() {
            let terms = &mut self.core.ontology.terms;
            let nodes = || trees.iter().zip(&choice).map(|(tree, &node)| &tree.nodes[node]);
            let labels =
                nodes().filter(|node| node.label != BOTTOM).map(|node| terms.conjuncts(node.label));
            let common =
                labels.reduce(|all, next| all.into_iter().filter(|it| next.contains(it)).collect());
            let name = nodes().map(|node| &*node.name).collect::<Vec<_>>().join("×");
            let index = product.add(name, common.map_or(BOTTOM, |literals| terms.and(literals)));
            // Each has the first arrow, whether all the arrows are the same, and the ends.
            let mut joint: Vec<_> =
                steps[0][choice[0]].iter().map(|&(arrow, end)| (arrow, true, vec![end])).collect();
            for (steps, &node) in steps.iter().zip(&choice).skip(1) {
                self.core.budget.spend(1 + joint.len() * steps[node].len() / 4)?;
                let extend = |(arrow, is_same, ends): &(Arrow, bool, Vec<usize>)| {
                    let alike = steps[node].iter().filter(|step| step.0.role() == arrow.role());
                    alike
                        .map(|&(other, end)| {
                            (*arrow, *is_same && other == *arrow, [&ends[..], &[end]].concat())
                        })
                        .collect::<Vec<_>>()
                };
                joint = joint.iter().flat_map(extend).collect();
            }
            for (arrow, is_same, ends) in joint {
                let end = choices.insert_full(ends).0;
                product.edges.extend(
                    (is_same && (arrow != Arrow::Epsilon || index < end))
                        .then_some((index, arrow, end)),
                );
            }
        }
        Ok(product)
    }
}

/// The edges at each node of an ε-tree. An ε-edge leads both ways, and from each node to itself.
pub(super) fn steps_of(tree: &Diagram) -> Vec<Vec<(Arrow, usize)>> {
    let mut steps: Vec<_> =
        (0..tree.nodes.len()).map(|node| vec![(Arrow::Epsilon, node)]).collect();
    for &(from, arrow, to) in &tree.edges {
        steps[from].push((arrow, to));
        steps[to].extend((arrow == Arrow::Epsilon).then_some((arrow, from)));
    }
    steps
}
