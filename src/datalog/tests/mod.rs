//! The engine against naive evaluators, and the indexes that it makes.

mod collecting;
mod indexes;
mod plain;
