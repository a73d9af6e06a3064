//! Makes roles, and takes them apart.

use std::cmp::Ordering;

use smallvec::SmallVec;

use super::store::Terms;
use crate::syntax::concept::{Kind, Name, Role, RoleId};

impl Terms {
    pub fn role(&mut self, name: Name) -> RoleId {
        self.mark(name, Kind::Property);
        self.intern_role(Role::Named(name))
    }

    pub fn inverse(&mut self, role: RoleId) -> RoleId {
        match self[role].clone() {
            Role::Named(name) => self.intern_role(Role::Inverse(name)),
            Role::Inverse(name) => self.role(name),
            Role::And(roles) => {
                let roles = roles.iter().map(|&it| self.inverse(it)).collect();
                self.role_and(roles)
            }
            Role::Chain(first, second) => {
                let chain = Role::Chain(self.inverse(second), self.inverse(first));
                self.intern_role(chain)
            }
        }
    }

    pub fn role_and(&mut self, roles: Vec<RoleId>) -> RoleId {
        let mut roles: Vec<RoleId> =
            roles.into_iter().flat_map(|it| self.role_conjuncts(it)).collect();
        roles.sort_by(|&a, &b| self.compare_roles(a, b));
        roles.dedup();
        if let [only] = roles[..] { only } else { self.intern_role(Role::And(roles.into())) }
    }

    pub fn role_conjuncts(&self, role: RoleId) -> Vec<RoleId> {
        if let Role::And(roles) = &self[role] { roles.to_vec() } else { vec![role] }
    }

    /// The name of a role that is nothing but a name.
    pub fn role_name(&self, role: RoleId) -> Option<Name> {
        if let Role::Named(name) = self[role] { Some(name) } else { None }
    }

    pub fn role_is(&self, role: RoleId, iri: &str) -> bool {
        self.role_name(role).is_some_and(|name| &self[name] == iri)
    }

    pub fn is_data_role(&self, role: RoleId) -> bool {
        self.role_name(role).is_some_and(|name| self.is(name, Kind::DataProperty))
    }

    /// The names in a role, each with whether it is inverted.
    pub fn role_names(&self, role: RoleId) -> SmallVec<[(Name, bool); 2]> {
        let mut names = SmallVec::new();
        let mut todo = SmallVec::<[RoleId; 4]>::from_elem(role, 1);
        while let Some(role) = todo.pop() {
            match &self[role] {
                Role::Named(name) => names.push((*name, false)),
                Role::Inverse(name) => names.push((*name, true)),
                Role::And(roles) => todo.extend(roles.iter().rev().copied()),
                Role::Chain(first, second) => todo.extend([*second, *first]),
            }
        }
        names
    }

    pub fn compare_roles(&self, a: RoleId, b: RoleId) -> Ordering {
        if a == b {
            return Ordering::Equal;
        }
        let texts = |role| {
            self.role_names(role).into_iter().map(|(name, is_inverse)| (&self[name], is_inverse))
        };
        texts(a).cmp(texts(b))
    }
}
