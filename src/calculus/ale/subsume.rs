//! Subsumption: maps the subsumer's tree into the subsumee's strong normal form, depth first.

use super::neighbourhood::Parts;
use super::reasoner::{Ale, CACHE_ENTRIES, Member, Neighbourhood, remember};
use crate::base::{Result, grow_stack};
use crate::calculus::common::{Arrow, Evidence, Mapped};
use crate::syntax::{BOTTOM, ConceptId, RoleId};

/// How many nodes of a homomorphism are shown.
const SHOWN_NODES: usize = 60;

impl Ale<'_> {
    /// For each pair of concepts, whether the first is below the second.
    pub fn are_below(&mut self, pairs: &[(ConceptId, ConceptId)]) -> Result<Vec<bool>> {
        let normal = self.core.normals(pairs.iter().flat_map(|&(sub, sup)| [sub, sup]))?;
        self.prepare(&normal)?;
        normal
            .chunks(2)
            .map(|pair| {
                self.is_below(
                    &self.neighbourhood([Member::TreeNode(pair[0])]),
                    &Member::TreeNode(pair[1]),
                )
            })
            .collect()
    }

    pub(super) fn is_below(
        &mut self,
        neighbourhood: &Neighbourhood,
        general: &Member,
    ) -> Result<bool> {
        let key = (neighbourhood.clone(), general.clone());
        let has = |member: &Member| neighbourhood.binary_search(member).is_ok();
        // An lcs is above each of its factors.
        if has(general)
            || matches!(general, Member::Product(left, right) if left.iter().all(has) || right.iter().all(has))
        {
            return Ok(true);
        } else if let Some(&known) = self.subsumptions.get(&key) {
            return Ok(known);
        }
        let answer =
            self.is_bottom(neighbourhood)? || grow_stack(|| self.maps(neighbourhood, general))?;
        Ok(remember(&mut self.subsumptions, CACHE_ENTRIES.max(4 * self.nodes.len()), key, answer))
    }

    fn maps(&mut self, neighbourhood: &Neighbourhood, general: &Member) -> Result<bool> {
        // An lcs is below just what both its factors are below.
        if let Some((left, right)) = self.sole_product(neighbourhood) {
            return Ok(self.is_below(left, general)? && self.is_below(right, general)?);
        }
        let ours = self.parts(neighbourhood)?;
        let theirs = self.parts(std::slice::from_ref(general))?;
        let mut holds = theirs.literals.iter().all(|it| ours.literals.binary_search(it).is_ok());
        for included in if let Member::TreeNode(concept) = general {
            self.included(*concept)
        } else {
            Vec::new()
        } {
            holds = holds && self.is_below(neighbourhood, &included)?;
        }
        for (role, end, _) in &theirs.only {
            holds = holds && self.is_below(&self.only_child(&ours, *role), end)?;
        }
        for (role, end, _) in &theirs.some {
            holds = holds && self.image(&ours, *role, end)?.is_some();
        }
        Ok(holds)
    }

    /// An ∃`role`-child that is below `end`.
    fn image(
        &mut self,
        parts: &Parts,
        role: RoleId,
        end: &Member,
    ) -> Result<Option<Neighbourhood>> {
        for index in (0..parts.some.len()).filter(|&index| parts.some[index].0 == role) {
            let child = self.some_child(parts, index);
            if self.is_below(&child, end)? {
                return Ok(Some(child));
            }
        }
        Ok(None)
    }

    /// The homomorphism behind a subsumption that has been asked about, or where there can be none.
    pub fn evidence(&mut self, sub: ConceptId, sup: ConceptId) -> Result<Option<Evidence>> {
        let sub = self.core.normal(sub)?;
        let sup = self.core.normal(sup)?;
        let neighbourhood = self.neighbourhood([Member::TreeNode(sub)]);
        if !self.is_below(&neighbourhood, &Member::TreeNode(sup))? {
            return self.failure(neighbourhood, sup);
        }
        let mut mapped = Vec::new();
        let mut todo = vec![(0, None, neighbourhood, Member::TreeNode(sup))];
        while mapped.len() < SHOWN_NODES
            && let Some((depth, edge, neighbourhood, general)) = todo.pop()
        {
            let ours = self.parts(&neighbourhood)?;
            let theirs = self.parts(&self.neighbourhood([general]))?;
            let is_bottom = self.is_bottom(&neighbourhood)?;
            let [label, image] = [&theirs, &ours]
                .map(|parts| self.core.ontology.terms.and(parts.literals.iter().copied()));
            mapped.push(Mapped {
                depth,
                edge,
                label,
                image: if is_bottom { BOTTOM } else { image },
            });
            for (role, end, _) in theirs.only.into_iter().rev().filter(|_| !is_bottom) {
                todo.push((depth + 1, Some(Arrow::Only(role)), self.only_child(&ours, role), end));
            }
            for (role, end, _) in theirs.some.into_iter().rev().filter(|_| !is_bottom) {
                todo.extend(
                    self.image(&ours, role, &end)?
                        .map(|child| (depth + 1, Some(Arrow::Some(role)), child, end)),
                );
            }
        }
        Ok(Some(Evidence::Homomorphism(mapped, !todo.is_empty())))
    }

    /// Follows ∀-edges and definitions down to a conjunct that has no image.
    fn failure(
        &mut self,
        mut neighbourhood: Neighbourhood,
        mut general: ConceptId,
    ) -> Result<Option<Evidence>> {
        let mut word = Vec::new();
        'descend: loop {
            let ours = self.parts(&neighbourhood)?;
            let node = self.nodes[&general].clone();
            let mut missing =
                node.literals.iter().copied().find(|it| ours.literals.binary_search(it).is_err());
            for &(role, end) in &node.some {
                if missing.is_none() && self.image(&ours, role, &Member::TreeNode(end))?.is_none() {
                    missing = Some(self.core.ontology.terms.some(role, end));
                }
            }
            for &(name, factors) in &node.products {
                if missing.is_none() && !self.is_below(&neighbourhood, &self.product(factors))? {
                    missing = Some(name);
                }
            }
            if let Some(missing) = missing {
                return Ok(Some(Evidence::Witness { word, missing }));
            }
            for (role, end) in node
                .includes
                .iter()
                .map(|&it| (None, it))
                .chain(node.only.iter().map(|&(role, end)| (Some(role), end)))
            {
                let child =
                    role.map_or_else(|| neighbourhood.clone(), |role| self.only_child(&ours, role));
                if !self.is_below(&child, &Member::TreeNode(end))? {
                    word.extend(role);
                    neighbourhood = child;
                    general = end;
                    continue 'descend;
                }
            }
            return Ok(None);
        }
    }
}
