//! The store of names, concepts and roles, which holds each of them once.

mod absorb;
mod build;
mod inspect;
mod normal;
mod order;
mod roles;
mod store;

pub(crate) use normal::Normalizer;
pub(crate) use store::Terms;
