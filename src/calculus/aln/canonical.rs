//! Canonical description graphs, as concepts with shared parts, and their product, which is the lcs.

use rustc_hash::FxHashMap;

use super::reasoner::Aln;
use crate::base::{Result, grow_stack};
use crate::syntax::{BOTTOM, Concept, ConceptId, RoleId, TOP};

impl Aln<'_> {
    /// Equivalent concepts have the same canonical form.
    pub fn canonical_forms(&mut self, concepts: &[ConceptId]) -> Result<Vec<ConceptId>> {
        let concepts = self.core.normals(concepts.iter().copied())?;
        self.determinise(&concepts)?;
        concepts.into_iter().map(|concept| self.canonical_form(concept)).collect()
    }

    fn canonical_form(&mut self, concept: ConceptId) -> Result<ConceptId> {
        if let Some(&known) = self.canonical.get(&concept) {
            return Ok(known);
        } else if self.is_excluding(concept) {
            return Ok(BOTTOM);
        }
        let state = self.state(concept)?;
        let mut conjuncts = state.literals.clone();
        for (&role, bounds) in &state.roles {
            let next = self.next(concept, role)?;
            let filler = grow_stack(|| self.canonical_form(next))?;
            conjuncts.extend(self.restrictions(role, bounds.least, bounds.most, filler));
        }
        let canonical = self.core.ontology.terms.and(conjuncts);
        self.canonical.insert(concept, canonical);
        Ok(canonical)
    }

    /// The fewest restrictions that say these things of a role.
    fn restrictions(
        &mut self,
        role: RoleId,
        least: u32,
        most: Option<u32>,
        filler: ConceptId,
    ) -> Vec<ConceptId> {
        let restrictions = [
            (least > 0).then_some(Concept::Min(least, role, TOP)),
            if filler == BOTTOM { Some(0) } else { most }.map(|most| Concept::Max(most, role, TOP)),
            (filler != TOP && filler != BOTTOM).then_some(Concept::Only(role, filler)),
        ];
        restrictions
            .into_iter()
            .flatten()
            .map(|restriction| self.core.ontology.terms.intern(restriction))
            .collect()
    }

    /// The least common subsumer, in canonical form.
    pub fn lcs(&mut self, concepts: &[ConceptId]) -> Result<ConceptId> {
        let graphs = self.canonical_forms(concepts)?;
        let mut plain = self.plain()?;
        graphs.into_iter().try_fold(BOTTOM, |product, graph| {
            plain.product(product, graph, &mut FxHashMap::default())
        })
    }

    fn product(
        &mut self,
        a: ConceptId,
        b: ConceptId,
        done: &mut FxHashMap<(ConceptId, ConceptId), ConceptId>,
    ) -> Result<ConceptId> {
        match (a, b) {
            (BOTTOM, other) | (other, BOTTOM) => return Ok(other),
            _ if a == b => return Ok(a),
            _ if let Some(&known) = done.get(&(a, b)) => return Ok(known),
            _ => self.core.budget.spend(super::reasoner::STATE_STEPS)?,
        }
        let ours = self.state(a)?;
        let theirs = self.state(b)?;
        let shared: rustc_hash::FxHashSet<&ConceptId> = theirs.literals.iter().collect();
        let mut conjuncts: Vec<ConceptId> =
            ours.literals.iter().copied().filter(|it| shared.contains(it)).collect();
        for (&role, one, other) in
            ours.roles.iter().filter_map(|(role, one)| Some((role, one, theirs.roles.get(role)?)))
        {
            let a = self.next(a, role)?;
            let b = self.next(b, role)?;
            let filler = grow_stack(|| self.product(a, b, done))?;
            conjuncts.extend(self.restrictions(
                role,
                one.least.min(other.least),
                one.most.zip(other.most).map(|(a, b)| a.max(b)),
                filler,
            ));
        }
        let product = self.core.ontology.terms.and(conjuncts);
        done.insert((a, b), product);
        Ok(product)
    }
}
