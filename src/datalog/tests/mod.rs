//! The engine against naive evaluators.

mod collecting;
mod plain;
