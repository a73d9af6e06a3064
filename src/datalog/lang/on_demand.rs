//! Leaves out each relation with the tag `@on_demand` that nothing uses.
//!
//! Such a relation costs nothing until it is read. It also gives way to a relation of the same name
//! in another file, so a file can gain one without breaking the files that are added to it.

use rustc_hash::FxHashSet;

use super::ast::{Clause, Declaration, File};
use super::names::{Kind, each_used};

pub(super) const TAG: &str = "@on_demand";

/// Returns the declarations that were left out.
pub(super) fn drop_unused(file: &mut File) -> Vec<Declaration> {
    let mut unused: Vec<Declaration> =
        file.declarations.extract_if(.., |it| it.doc.contains(TAG)).collect();
    if unused.is_empty() {
        return unused;
    }
    for declaration in &mut unused {
        if file.declarations.iter().any(|it| it.name.text == declaration.name.text) {
            let own = declaration.name.clone();
            declaration.name.text.push('\'');
            each_used(file, &mut |kind, name| {
                if kind == Kind::Relation
                    && name.text == own.text
                    && name.span.file == own.span.file
                {
                    name.text.push('\'');
                }
            });
        }
    }
    let defines = |clause: &Clause, Declaration { name, .. }: &Declaration| {
        clause.heads.iter().all(|head| {
            head.relation.text == name.text && head.relation.span.file == name.span.file
        })
    };
    let mut waiting: Vec<Clause> =
        file.clauses.extract_if(.., |clause| unused.iter().any(|it| defines(clause, it))).collect();
    loop {
        let mut used = FxHashSet::default();
        each_used(file, &mut |kind, name| _ = used.insert((kind, name.text.clone())));
        let is_used = |it: &mut Declaration| used.contains(&(Kind::Relation, it.name.text.clone()));
        let woken: Vec<Declaration> = unused.extract_if(.., is_used).collect();
        if woken.is_empty() {
            return unused;
        }
        file.clauses
            .extend(waiting.extract_if(.., |clause| woken.iter().any(|it| defines(clause, it))));
        file.declarations.extend(woken);
    }
}
