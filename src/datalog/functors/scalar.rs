//! What a functor takes and gives.

use std::sync::Arc;

use crate::datalog::lang::{Signature, Width};

/// An argument or the result of one of the [`Functors`](super::Functors).
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub enum Scalar {
    /// A value of a type below `symbol`.
    Symbol(String),
    /// A value of a type below `number` or `unsigned`. As a result, it also serves as a float.
    Integer(i128),
    /// A value of a type below `float`.
    Float(f64),
}

/// Computes a functor. The error is a cause.
pub(in crate::datalog) type Closure =
    Arc<dyn Fn(&[Scalar]) -> Result<Scalar, String> + Send + Sync>;

/// Gives the closure for a declaration, if it has one.
pub(super) type Provider = Arc<dyn Fn(&Signature, Width) -> Option<Closure> + Send + Sync>;
