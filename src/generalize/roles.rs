//! The order of the roles on edges.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::graph::Generalizer;
use crate::syntax::RoleId;

#[derive(Default)]
pub(super) struct Roles {
    above: Vec<Option<Rc<[RoleId]>>>,
    meets: FxHashMap<(RoleId, RoleId), Rc<[RoleId]>>,
}

impl Generalizer<'_> {
    /// The roles above a role, itself included, in the order of their ids.
    #[inline]
    pub(super) fn superroles(&mut self, role: RoleId) -> &Rc<[RoleId]> {
        let index = role.0 as usize;
        if self.roles.above.len() <= index {
            self.roles.above.resize(index + 1, None);
        }
        self.roles.above[index].get_or_insert_with(|| {
            let mut above = self.model.superroles(&self.ontology.terms, role);
            above.push(role);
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
