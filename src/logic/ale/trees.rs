//! Description trees, ε-trees and their product, spelled out for showing.

use rustc_hash::FxHashMap;

use super::reasoner::Ale;
use crate::base::Result;
use crate::logic::{Arrow, Diagram, Field};
use crate::syntax::{BOTTOM, Concept, ConceptId};

impl Ale<'_> {
    /// The description tree of a concept's weak normal form. Its nodes are named `prefix` and a number.
    pub fn tree(&mut self, concept: ConceptId, prefix: &str) -> Result<Diagram> {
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
        Ok(tree)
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

    /// The product of two ε-trees, which has at most as many nodes as pairs of theirs.
    ///
    /// A pair of an ∃-successor and a ∀-successor has no edge from its predecessor: it joins a
    /// neighbourhood only by an ε-edge. Below a ⊥, the product is the other tree, which is not repeated.
    pub fn product_graph(&mut self, left: ConceptId, right: ConceptId) -> Result<Diagram> {
        let trees = [self.epsilon_tree(left, "u")?, self.epsilon_tree(right, "v")?];
        let [ours, theirs] = trees.each_ref().map(|tree| {
            let mut edges: Vec<Vec<(Arrow, usize)>> =
                (0..tree.nodes.len()).map(|node| vec![(Arrow::Epsilon, node)]).collect();
            for &(from, arrow, to) in &tree.edges {
                edges[from].push((arrow, to));
                edges[to].extend((arrow == Arrow::Epsilon).then_some((arrow, from)));
            }
            edges
        });
        let role = |arrow| {
            if let Arrow::Some(role) | Arrow::Only(role) = arrow { Some(role) } else { None }
        };
        let mut product = Diagram::default();
        let mut pairs = indexmap::IndexSet::from([(0, 0)]);
        while let Some(&(u, v)) = pairs.get_index(product.nodes.len()) {
            let terms = &mut self.core.ontology.terms;
            let [a, b] = [&trees[0].nodes[u], &trees[1].nodes[v]];
            let common = terms
                .conjuncts(a.label)
                .into_iter()
                .filter(|it| terms.conjuncts(b.label).contains(it))
                .collect::<Vec<_>>();
            let label = if a.label == BOTTOM {
                b.label
            } else if b.label == BOTTOM {
                a.label
            } else {
                terms.and(common)
            };
            let index = product.add(format!("{}×{}", a.name, b.name), label);
            self.core.budget.spend(1 + ours[u].len() * theirs[v].len() / 4)?;
            for (&(arrow, u2), &(other, v2)) in ours[u]
                .iter()
                .flat_map(|it| theirs[v].iter().map(move |other| (it, other)))
                .filter(|(a, b)| role(a.0) == role(b.0))
            {
                let end = pairs.insert_full((u2, v2)).0;
                product.edges.extend(
                    (arrow == other && (arrow != Arrow::Epsilon || index < end))
                        .then_some((index, arrow, end)),
                );
            }
        }
        Ok(product)
    }
}
