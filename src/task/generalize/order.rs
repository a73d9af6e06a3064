//! The order of the classes on a graph's nodes, and of the roles on its edges.

use std::rc::Rc;

use super::graph::{Edge, ModelGraph, NodeId, Origin};
use super::labels::Label;
use crate::syntax::{ConceptId, Role, RoleId, TOP};

impl ModelGraph<'_> {
    /// Whether `large` has all the classes of `small`.
    #[inline]
    pub(super) fn includes(&mut self, large: Label, small: Label) -> bool {
        self.labels.signature(large).may_include(&self.labels.signature(small))
            && (large == small
                || self.lowest(small).iter().all(|&class| self.labels.has(large, class)))
    }

    /// The most specific classes of a label, one of each group of equivalent ones, and none that
    /// is equivalent to ⊤. The one with the most superclasses comes first.
    pub(super) fn lowest(&mut self, label: Label) -> Rc<[ConceptId]> {
        if let Some(lowest) = &self.labels.lowest[label.0 as usize] {
            return lowest.clone();
        }
        let everywhere = self.class_label(TOP);
        let classes = self.labels.classes(label).to_vec();
        let mut classes: Vec<(ConceptId, Label)> =
            classes.into_iter().map(|class| (class, self.class_label(class))).collect();
        let labels = &self.labels;
        let terms = &self.ontology.terms;
        // Of equivalent classes, one with a label reads better.
        let rank = |class| {
            (
                terms.name_of(class).and_then(|name| self.ontology.label(name)).is_none(),
                terms.iri(class),
            )
        };
        let count = |label| labels.classes(label).len();
        classes.sort_by(|a, b| count(b.1).cmp(&count(a.1)).then_with(|| rank(a.0).cmp(&rank(b.0))));
        let mut kept: Vec<(ConceptId, Label)> = Vec::new();
        for (class, above) in classes {
            if !labels.has(everywhere, class)
                && !kept.iter().any(|&(_, below)| labels.has(below, class))
            {
                kept.push((class, above));
            }
        }
        let lowest = kept.into_iter().map(|(class, _)| class).collect();
        self.labels.lowest[label.0 as usize].insert(lowest).clone()
    }

    pub(super) fn class_label(&mut self, class: ConceptId) -> Label {
        if let Some(implied) = self.tests.implied_by(class) {
            return self.labels.intern(&implied);
        }
        let node = self.class_node(class, self.horizon.and(Some(0)));
        self[node].label
    }

    fn class_node(&mut self, class: ConceptId, depth: Option<u32>) -> NodeId {
        let element = self.model.plain(class);
        self.node(element, depth)
    }

    /// The nodes of a node's most specific classes, or of ⊤, at the node's depth.
    pub(super) fn class_nodes(&mut self, node: NodeId) -> Vec<NodeId> {
        let depth = match self[node].origin {
            Origin::Model(_, depth) | Origin::Product(.., depth) => self.horizon.and(depth),
            Origin::Pattern => self.horizon,
        };
        let mut classes = self.lowest(self[node].label).to_vec();
        classes.retain(|&class| !self.tests.has(class));
        classes.extend(classes.is_empty().then_some(TOP));
        classes.into_iter().map(|class| self.class_node(class, depth)).collect()
    }

    /// The edges that any instance of the node's classes has.
    pub(super) fn implied(&mut self, node: NodeId) -> Vec<Edge> {
        self.class_nodes(node).into_iter().flat_map(|class| self.edges(class).to_vec()).collect()
    }
}

impl ModelGraph<'_> {
    /// The roles of the vocabulary that are above a role or are that role, in the order of their ids.
    #[inline]
    pub(super) fn superroles(&mut self, role: RoleId) -> &Rc<[RoleId]> {
        let index = role.0 as usize;
        if self.roles.above.len() <= index {
            self.roles.above.resize(index + 1, None);
        }
        self.roles.above[index].get_or_insert_with(|| {
            let terms = &mut self.ontology.terms;
            let mut above = self.model.superroles(terms, role);
            // Of the many ways to write a conjunction, the model picks one.
            above.extend((!matches!(terms[role], Role::And(_))).then_some(role));
            above.retain(|it| self.modalities.contains(it) || self.vocabulary.has_role(terms, *it));
            above.sort_unstable();
            above.dedup();
            above.into()
        })
    }

    #[inline]
    pub(super) fn is_subrole(&mut self, sub: RoleId, sup: RoleId) -> bool {
        sub == sup || self.superroles(sub).binary_search(&sup).is_ok()
    }

    /// The most specific roles above both, one of each group of equivalent ones.
    pub(super) fn common_roles(&mut self, a: RoleId, b: RoleId) -> Rc<[RoleId]> {
        if let Some(roles) = self.roles.meets.get(&(a, b)) {
            return roles.clone();
        }
        let mut common = self.superroles(a).to_vec();
        common.retain(|&role| self.is_subrole(b, role));
        common.sort_by(|&x, &y| self.ontology.terms.compare_roles(x, y));
        common.sort_by_cached_key(|&role| std::cmp::Reverse(self.superroles(role).len()));
        let mut kept: Vec<RoleId> = Vec::new();
        for role in common {
            if !kept.iter().any(|&below| self.is_subrole(below, role)) {
                kept.push(role);
            }
        }
        self.roles.meets.entry((a, b)).or_insert(kept.into()).clone()
    }
}
