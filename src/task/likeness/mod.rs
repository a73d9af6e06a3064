//! Uses what classes and individuals have in common: to define a class, and to rank similar ones.
//!
//! Both start from [`traits`], the simple concepts that lie above a term. The calculus then says
//! which other terms have each. [`define`](mod@define) combines a few that keep the siblings out, and
//! [`style`] says how much a combination looks like a definition of the ontology's own.
//! [`similar`] scores two terms by how rare their common traits are.

mod define;
mod similar;
mod style;
mod traits;

pub(crate) use define::define;
pub use similar::Measure;
pub(crate) use similar::Scorer;
