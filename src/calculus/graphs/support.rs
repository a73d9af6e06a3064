//! The order of types and relations, as the ontology's completion gives it.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::base::Result;
use crate::calculus::common::Subsumers;
use crate::calculus::el::Completion;
use crate::rulebook::{Field, RuleRunner};
use crate::syntax::{BOTTOM, Concept, ConceptId, Graph, Ontology, RoleId, TOP};

/// What lies above each type and relation of some graphs, itself included, in the order of their names.
pub(crate) struct Support {
    types: FxHashMap<ConceptId, Vec<ConceptId>>,
    roles: FxHashMap<RoleId, Vec<RoleId>>,
}

impl Support {
    pub fn new(
        ontology: &mut Ontology,
        runner: &RuleRunner,
        completion: &mut Completion,
        graphs: &[&Graph],
    ) -> Result<Self> {
        let types: FxHashSet<ConceptId> = graphs
            .iter()
            .flat_map(|it| &it.nodes)
            .flat_map(|it| it.types.iter().copied())
            .chain([TOP])
            .collect();
        let roles: FxHashSet<RoleId> =
            graphs.iter().flat_map(|it| &it.relations).map(|it| it.0).collect();
        for &it in types.iter() {
            completion.add_goal(&mut ontology.terms, it);
        }
        for &it in roles.iter() {
            completion.add_role(&mut ontology.terms, it);
        }
        completion.run(ontology, runner)?;
        let terms = &ontology.terms;
        let above_type = |&sub: &ConceptId| {
            let mut above = vec![sub];
            completion.each_subsumer(sub, &mut |sup| {
                above.extend(matches!(terms[sup], Concept::Class(_)).then_some(sup))
            });
            above.extend(
                types
                    .iter()
                    .filter(|_| completion.is_inconsistent() || completion.is_below(sub, BOTTOM)),
            );
            above.retain(|&it| it != TOP);
            above.sort_by(|&a, &b| terms.compare(a, b));
            above.dedup();
            (sub, above)
        };
        let above_role = |&sub: &RoleId| {
            let above = completion
                .db
                .starting_with(completion.relations.subrole, &[sub.value()])
                .map(|fact| RoleId::from_value(fact[1]));
            let mut above: Vec<RoleId> = above.chain([sub]).collect();
            above.sort_by(|&a, &b| terms.compare_roles(a, b));
            above.dedup();
            (sub, above)
        };
        Ok(Self {
            types: types.iter().map(above_type).collect(),
            roles: roles.iter().map(above_role).collect(),
        })
    }

    pub fn types(&self, sub: ConceptId) -> &[ConceptId] {
        self.types.get(&sub).map_or(&[], Vec::as_slice)
    }

    pub fn roles(&self, sub: RoleId) -> &[RoleId] {
        self.roles.get(&sub).map_or(&[], Vec::as_slice)
    }

    /// The graph with every type and relation above those that it has.
    pub fn expand(&self, graph: &Graph) -> Graph {
        let mut expanded = graph.clone();
        for node in &mut expanded.nodes {
            node.types =
                node.types.iter().chain([&TOP]).flat_map(|&it| self.types(it)).copied().collect();
        }
        expanded.relations = graph
            .relations
            .iter()
            .flat_map(|(role, arguments)| {
                self.roles(*role).iter().map(|&it| (it, arguments.clone()))
            })
            .collect();
        expanded.merged([])
    }

    /// The graph without the types and relations that its others imply: the way back from an expansion.
    pub fn reduce(&self, graph: &Graph) -> Graph {
        let mut reduced = graph.merged([]);
        for node in &mut reduced.nodes {
            node.types.retain(|it| !self.types(TOP).contains(it));
            node.types = lowest(&node.types, |it| self.types(it));
        }
        let mut parallel: indexmap::IndexMap<Vec<usize>, Vec<RoleId>> = indexmap::IndexMap::new();
        for (role, arguments) in reduced.relations.drain(..) {
            parallel.entry(arguments).or_default().push(role);
        }
        for (arguments, roles) in parallel {
            reduced.relations.extend(
                lowest(&roles, |it| self.roles(it))
                    .into_iter()
                    .map(|role| (role, arguments.clone())),
            );
        }
        reduced
    }
}

fn lowest<'a, T: Copy + PartialEq + 'a>(items: &[T], above: impl Fn(T) -> &'a [T]) -> Vec<T> {
    let mut kept: Vec<T> = Vec::new();
    for &item in items {
        if !kept.iter().any(|&other| above(other).contains(&item)) {
            kept.retain(|other| !above(item).contains(other));
            kept.push(item);
        }
    }
    kept
}
