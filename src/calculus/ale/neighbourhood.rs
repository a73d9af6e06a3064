//! Neighbourhoods: the nodes of the strong normal form, made one at a time and then forgotten.

use super::reasoner::{Ale, Member, Neighbourhood};
use crate::base::{Result, grow_stack};
use crate::syntax::{ConceptId, RoleId};

/// The label and the edges of some members, before any ∀ is copied.
#[derive(Default)]
pub(super) struct Parts {
    pub literals: Vec<ConceptId>,
    /// Each edge with its end, and the member that it comes from if that is a product, whose own ∀
    /// is in its ∃ already.
    pub some: Vec<(RoleId, Member, Option<usize>)>,
    pub only: Vec<(RoleId, Member, Option<usize>)>,
}

impl Ale<'_> {
    pub(super) fn neighbourhood(&self, seeds: impl IntoIterator<Item = Member>) -> Neighbourhood {
        let mut members = std::collections::BTreeSet::new();
        let mut todo = seeds.into_iter().collect::<Vec<_>>();
        while let Some(member) = todo.pop() {
            if let (Member::TreeNode(concept), false) = (&member, members.contains(&member)) {
                todo.extend(self.included(*concept));
            }
            members.insert(member);
        }
        members.into_iter().collect()
    }

    /// What the defined names of a node stand for.
    pub(super) fn included(&self, concept: ConceptId) -> Vec<Member> {
        let node = &self.nodes[&concept];
        node.includes
            .iter()
            .map(|&body| Member::TreeNode(body))
            .chain(node.products.iter().map(|(_, factors)| self.product(*factors)))
            .collect()
    }

    pub(super) fn product(&self, factors: [ConceptId; 2]) -> Member {
        let [left, right] =
            factors.map(|factor| grow_stack(|| self.neighbourhood([Member::TreeNode(factor)])));
        Member::Product(left, right)
    }

    /// The factors of a neighbourhood that is one product, and at most names for it.
    pub(super) fn sole_product<'h>(
        &self,
        neighbourhood: &'h Neighbourhood,
    ) -> Option<(&'h Neighbourhood, &'h Neighbourhood)> {
        let [names @ .., Member::Product(left, right)] = &neighbourhood[..] else { return None };
        let is_bare = |node: &super::reasoner::TreeNode| {
            node.literals.is_empty() && node.some.is_empty() && node.only.is_empty()
        };
        names
            .iter()
            .all(|it| matches!(it, Member::TreeNode(name) if is_bare(&self.nodes[name])))
            .then_some((left, right))
    }

    pub(super) fn parts(&mut self, members: &[Member]) -> Result<Parts> {
        let mut parts = Parts::default();
        for (index, member) in members.iter().enumerate() {
            match member {
                Member::TreeNode(concept) => {
                    let node = &self.nodes[concept];
                    parts.literals.extend(&node.literals);
                    parts.some.extend(
                        node.some.iter().map(|&(role, end)| (role, Member::TreeNode(end), None)),
                    );
                    parts.only.extend(
                        node.only.iter().map(|&(role, end)| (role, Member::TreeNode(end), None)),
                    );
                }
                Member::Product(left, right) => {
                    grow_stack(|| self.multiply(left, right, index, &mut parts))?
                }
            }
        }
        self.core.budget.spend(1 + (parts.some.len() + parts.only.len()) / 16)?;
        parts.literals.sort_unstable();
        parts.literals.dedup();
        Ok(parts)
    }

    fn multiply(
        &mut self,
        left: &Neighbourhood,
        right: &Neighbourhood,
        index: usize,
        parts: &mut Parts,
    ) -> Result<()> {
        // ⊥ is the unit of the product.
        if let Some(other) =
            self.is_bottom(left)?.then_some(right).or(self.is_bottom(right)?.then_some(left))
        {
            let Parts { literals, some, only } = self.parts(other)?;
            let unowned = |(role, end, _)| (role, end, None);
            parts.literals.extend(literals);
            parts.some.extend(some.into_iter().map(unowned));
            parts.only.extend(only.into_iter().map(unowned));
            return Ok(());
        }
        let left = self.parts(left)?;
        let right = self.parts(right)?;
        parts
            .literals
            .extend(left.literals.iter().filter(|it| right.literals.binary_search(it).is_ok()));
        let children = [
            (self.some_children(&left), self.some_children(&right)),
            (self.only_children(&left), self.only_children(&right)),
        ];
        for ((ours, theirs), edges) in children.into_iter().zip([&mut parts.some, &mut parts.only])
        {
            self.core.budget.spend(ours.len() * theirs.len() / 4)?;
            for (role, child) in ours {
                let others = theirs.iter().filter(|other| other.0 == role);
                edges.extend(others.map(|other| {
                    (role, Member::Product(child.clone(), other.1.clone()), Some(index))
                }));
            }
        }
        Ok(())
    }

    /// All the ∀`role`-successors together. Without any, that is ⊤.
    pub(super) fn only_child(&self, parts: &Parts, role: RoleId) -> Neighbourhood {
        self.neighbourhood(parts.only.iter().filter(|it| it.0 == role).map(|it| it.1.clone()))
    }

    pub(super) fn only_children(&self, parts: &Parts) -> Vec<(RoleId, Neighbourhood)> {
        let roles: indexmap::IndexSet<RoleId> = parts.only.iter().map(|it| it.0).collect();
        roles.into_iter().map(|role| (role, self.only_child(parts, role))).collect()
    }

    /// The ∃-successor at `index`, together with the ∀-successors of its role.
    pub(super) fn some_child(&self, parts: &Parts, index: usize) -> Neighbourhood {
        let (role, end, owner) = &parts.some[index];
        let copied =
            parts.only.iter().filter(|it| it.0 == *role && (owner.is_none() || it.2 != *owner));
        self.neighbourhood(copied.map(|it| it.1.clone()).chain([end.clone()]))
    }

    pub(super) fn some_children(&self, parts: &Parts) -> Vec<(RoleId, Neighbourhood)> {
        (0..parts.some.len())
            .map(|index| (parts.some[index].0, self.some_child(parts, index)))
            .collect()
    }
}
