//! What the declarations and the rules of a program are checked against.

use rustc_hash::FxHashMap;

use super::ast;
use super::program::Program;
use super::rule::RelationId;
use super::types::Types;
use crate::base::{Result, did_you_mean};

/// A program under construction, with the tables that resolve its names.
pub(super) struct Checker {
    pub program: Program,
    pub types: Types,
    pub relations: FxHashMap<String, RelationId>,

    /// How many times `autoinc()` has occurred so far.
    pub counters: usize,
}

impl Checker {
    pub fn relation(&self, name: &ast::Name) -> Result<RelationId> {
        let renamed = || self.relations.get(self.program.other_name(&name.text)?);
        self.relations.get(&name.text).or_else(renamed).copied().ok_or_else(|| {
            let known = self.relations.keys().map(String::as_str);
            let declare = || format!("declare it with `.decl {}(...)`", name.text);
            self.program
                .sources
                .error(name.span, format!("the relation `{}` is not declared", name.text))
                .with_hint(did_you_mean(&name.text, known).unwrap_or_else(declare))
        })
    }
}
