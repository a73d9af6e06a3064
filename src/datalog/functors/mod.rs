//! The functors that a program declares with `.functor`, and that other code computes.

#[cfg(feature = "c-functors")]
mod library;
mod registry;
mod scalar;

pub use registry::Functors;
pub(super) use scalar::Closure;
pub use scalar::Scalar;
