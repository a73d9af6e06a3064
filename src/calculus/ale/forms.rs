//! Builds ALE concepts: the weak and the strong normal form, and the unfolded lcs.

use rustc_hash::FxHashMap;

use super::reasoner::{Ale, Member, Neighbourhood};
use crate::base::{Result, grow_stack};
use crate::syntax::{BOTTOM, Concept, ConceptId, RoleId, TOP};

/// Building a node counts as this many steps, since it is kept.
const NODE_STEPS: usize = 16;

#[derive(Clone, Copy, PartialEq)]
enum Form {
    Weak,
    Strong,
    /// Strong, without an ∃ that another implies.
    Pruned,
}

impl Ale<'_> {
    /// The weak normal form merges the ∀r of each conjunction. The `is_strong` one also copies them
    /// into each ∃r beside them. Both have the definitions unfolded.
    pub fn normal_form(&mut self, concept: ConceptId, is_strong: bool) -> Result<ConceptId> {
        let concept = self.core.normal(concept)?;
        self.prepare(&[concept])?;
        self.build(
            &self.neighbourhood([Member::TreeNode(concept)]),
            if is_strong { Form::Strong } else { Form::Weak },
            &mut FxHashMap::default(),
        )
    }

    /// The least common subsumer. If one input is above another it is kept as it is written.
    pub fn lcs(&mut self, concepts: &[ConceptId]) -> Result<ConceptId> {
        concepts.iter().try_fold(BOTTOM, |known, &next| {
            let next = self.core.normal(next)?;
            Ok(match self.are_below(&[(next, known), (known, next)])?[..] {
                [true, _] => known,
                [_, true] => next,
                _ => self.build(
                    &[self.product([known, next])].into(),
                    Form::Pruned,
                    &mut FxHashMap::default(),
                )?,
            })
        })
    }

    fn build(
        &mut self,
        neighbourhood: &Neighbourhood,
        form: Form,
        done: &mut FxHashMap<Neighbourhood, ConceptId>,
    ) -> Result<ConceptId> {
        if let Some(&known) = done.get(neighbourhood) {
            return Ok(known);
        } else if form != Form::Weak && self.is_bottom(neighbourhood)? {
            return Ok(BOTTOM);
        }
        self.core.budget.spend(NODE_STEPS)?;
        let parts = self.parts(neighbourhood)?;
        let some = match form {
            Form::Weak => parts
                .some
                .iter()
                .map(|(role, end, _)| (*role, self.neighbourhood([end.clone()])))
                .collect(),
            Form::Strong => self.some_children(&parts),
            Form::Pruned => self.most_specific(self.some_children(&parts))?,
        };
        let mut conjuncts = parts.literals.clone();
        for (is_some, (role, child)) in some
            .into_iter()
            .map(|it| (true, it))
            .chain(self.only_children(&parts).into_iter().map(|it| (false, it)))
        {
            conjuncts.push(match (is_some, grow_stack(|| self.build(&child, form, done))?) {
                (true, BOTTOM) => BOTTOM,
                (false, TOP) => TOP,
                (true, filler) => self.core.ontology.terms.some(role, filler),
                (false, filler) => self.core.ontology.terms.intern(Concept::Only(role, filler)),
            });
        }
        let terms = &mut self.core.ontology.terms;
        let clashes = |&it: &ConceptId| {
            it == BOTTOM
                || matches!(terms[it], Concept::Not(name) if parts.literals.contains(&name))
        };
        let concept = if conjuncts.iter().any(clashes) { BOTTOM } else { terms.and(conjuncts) };
        done.insert(neighbourhood.clone(), concept);
        Ok(concept)
    }

    fn most_specific(
        &mut self,
        children: Vec<(RoleId, Neighbourhood)>,
    ) -> Result<Vec<(RoleId, Neighbourhood)>> {
        let mut kept: Vec<(RoleId, Neighbourhood)> = Vec::new();
        'children: for child in children {
            for other in &kept {
                if self.implies(other, &child)? {
                    continue 'children;
                }
            }
            for other in std::mem::take(&mut kept) {
                if !self.implies(&child, &other)? {
                    kept.push(other);
                }
            }
            kept.push(child);
        }
        Ok(kept)
    }

    fn implies(
        &mut self,
        (role, neighbourhood): &(RoleId, Neighbourhood),
        (other_role, other): &(RoleId, Neighbourhood),
    ) -> Result<bool> {
        other.iter().try_fold(role == other_role, |holds, member| {
            Ok(holds && self.is_below(neighbourhood, member)?)
        })
    }
}
