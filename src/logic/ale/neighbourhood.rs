//! Neighbourhoods: the nodes of the strong normal form, made one at a time and then forgotten.

use super::reasoner::{Ale, CACHE_ENTRIES, Member, Neighbourhood, remember};
use crate::base::{Result, grow_stack};
use crate::logic::Field;
use crate::syntax::{BOTTOM, Concept, ConceptId, RoleId};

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
            if let (Member::Node(concept), false) = (&member, members.contains(&member)) {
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
            .map(|&body| Member::Node(body))
            .chain(node.products.iter().map(|(_, factors)| self.product(*factors)))
            .collect()
    }

    pub(super) fn product(&self, factors: [ConceptId; 2]) -> Member {
        let [left, right] =
            factors.map(|factor| grow_stack(|| self.neighbourhood([Member::Node(factor)])));
        Member::Product(left, right)
    }

    /// The factors of a neighbourhood that is one product, and at most names for it.
    pub(super) fn sole_product<'h>(
        &self,
        neighbourhood: &'h Neighbourhood,
    ) -> Option<(&'h Neighbourhood, &'h Neighbourhood)> {
        let [names @ .., Member::Product(left, right)] = &neighbourhood[..] else { return None };
        let is_bare = |node: &super::reasoner::Node| {
            node.literals.is_empty() && node.some.is_empty() && node.only.is_empty()
        };
        names
            .iter()
            .all(|it| matches!(it, Member::Node(name) if is_bare(&self.nodes[name])))
            .then_some((left, right))
    }

    pub(super) fn parts(&mut self, members: &[Member]) -> Result<Parts> {
        let mut parts = Parts::default();
        for (index, member) in members.iter().enumerate() {
            match member {
                Member::Node(concept) => {
                    let node = &self.nodes[concept];
                    parts.literals.extend(&node.literals);
                    parts.some.extend(
                        node.some.iter().map(|&(role, end)| (role, Member::Node(end), None)),
                    );
                    parts.only.extend(
                        node.only.iter().map(|&(role, end)| (role, Member::Node(end), None)),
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

    /// Whether the rules have a candidate clash among the members, or among the nodes of their products.
    fn is_suspect(&self, neighbourhood: &Neighbourhood) -> bool {
        let mut nodes = Vec::new();
        let mut todo = vec![neighbourhood];
        while let Some(neighbourhood) = todo.pop() {
            for member in neighbourhood.iter() {
                match member {
                    Member::Node(concept) => nodes.push(concept.value()),
                    Member::Product(left, right) => todo.extend([left, right]),
                }
            }
        }
        nodes.sort_unstable();
        nodes.iter().any(|&node| {
            self.core
                .db
                .starting_with(self.relations.clash, &[node])
                .any(|fact| nodes.binary_search(&fact[1]).is_ok())
        })
    }

    pub(super) fn is_bottom(&mut self, neighbourhood: &Neighbourhood) -> Result<bool> {
        if !self.is_suspect(neighbourhood) {
            return Ok(false);
        } else if let Some(&known) = self.bottoms.get(neighbourhood) {
            return Ok(known);
        }
        let answer = match &neighbourhood[..] {
            [Member::Product(left, right)] => grow_stack(|| {
                Ok::<_, crate::Error>(self.is_bottom(left)? && self.is_bottom(right)?)
            })?,
            _ => grow_stack(|| self.confirm(neighbourhood))?,
        };
        Ok(remember(
            &mut self.bottoms,
            CACHE_ENTRIES.max(self.nodes.len()),
            neighbourhood.clone(),
            answer,
        ))
    }

    fn confirm(&mut self, neighbourhood: &Neighbourhood) -> Result<bool> {
        let parts = self.parts(neighbourhood)?;
        let clashes = |&literal: &ConceptId| match self.core.ontology.terms[literal] {
            Concept::Not(name) => parts.literals.binary_search(&name).is_ok(),
            _ => literal == BOTTOM,
        };
        let mut is_bottom = parts.literals.iter().any(clashes);
        for index in 0..parts.some.len() {
            is_bottom = is_bottom || self.is_bottom(&self.some_child(&parts, index))?;
        }
        Ok(is_bottom)
    }
}
