//! Finds what is allowed in a program, but likely a mistake.

use indexmap::IndexMap;

use super::ast::{Clause, Literal, Shape};
use super::program::Program;
use super::sources::Span;

/// The variables that stand once in a clause, unless their names start with `_`.
pub(super) fn single_variables(clause: &Clause) -> Vec<(Span, String)> {
    let mut clause = clause.clone();
    let mut uses: IndexMap<String, Vec<Span>> = IndexMap::new();
    let heads =
        clause.heads.iter_mut().chain(&mut clause.dominator).flat_map(|atom| &mut atom.arguments);
    for term in heads.chain(clause.alternatives.iter_mut().flatten().flat_map(Literal::terms_mut)) {
        term.each_mut(&mut |term| {
            if let Shape::Variable(name) = &term.shape {
                uses.entry(name.clone()).or_default().push(term.span);
            }
        });
    }
    // The alternatives of a body have copies of the premises that they share.
    uses.retain(|name, spans| {
        !name.trim_start_matches('?').starts_with('_') && spans.iter().all(|it| *it == spans[0])
    });
    let doubt = |(name, spans): (String, Vec<Span>)| {
        (
            spans[0],
            format!(
                "the variable `{name}` is used only once; write `_` or `_{name}` if that is meant"
            ),
        )
    };
    uses.into_iter().map(doubt).collect()
}

/// The relations that nothing fills. `is_defined` tells for each whether a clause has it as a head.
pub(super) fn empty_relations(program: &Program, is_defined: &[bool]) -> Vec<(Span, String)> {
    let empty = program
        .relations
        .iter()
        .zip(is_defined)
        .filter(|(it, is_defined)| !**is_defined && it.inputs.is_empty());
    empty
        .map(|(it, _)| {
            (it.span, format!("the relation `{}` has no rule, no fact and no `.input`", it.name))
        })
        .collect()
}
