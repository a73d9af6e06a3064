//! Finds the heads that may get a value which is not of their column's type.

use rustc_hash::FxHashMap;

use super::argument::{Argument, Var};
use super::arithmetic::{Comparison, Expr, Functor, SetFunctor};
use super::ast;
use super::lowering::Lowering;
use super::rule::{Atom, Literal, Test};
use super::types::Extent;

impl Lowering<'_> {
    /// A value of a primitive type is only doubted, since programs often leave their inputs untyped.
    pub fn check_subtypes(&mut self, written: &ast::Atom, head: &Atom, body: &[Literal]) {
        let sources = self.declared_types(body);
        let columns = self.checker.program.relation(head.relation).columns.clone();
        for ((argument, column), term) in
            head.arguments.iter().zip(&columns).zip(&written.arguments)
        {
            let Some(names) = argument.var().and_then(|var| sources.get(&var)) else { continue };
            let types = &self.checker.types;
            let extents = names.iter().map(|name| types.extent(name).clone());
            let extent: Extent = extents.reduce(|left, right| &left & &right).unwrap_or_default();
            if extent.is_subset(types.extent(&column.type_name)) {
                continue;
            }
            let primitive = types.extent(types.name_of(column.sort));
            let declared = names.iter().find(|name| types.extent(name) != primitive);
            let cause = format!(
                "this may be any `{}`, but the column `{}` needs a `{}`",
                declared.unwrap_or(&names[0]),
                column.name,
                column.type_name
            );
            match declared {
                Some(_) => _ = self.checker.program.widening.get_or_insert((term.span, cause)),
                None => self.checker.program.doubts.push((term.span, cause)),
            }
        }
    }

    /// For each variable that takes its values from columns, fields or casts: their types.
    fn declared_types(&self, body: &[Literal]) -> FxHashMap<Var, Vec<String>> {
        let mut types: FxHashMap<Var, Vec<String>> = FxHashMap::default();
        for atom in body.iter().filter_map(Literal::positive) {
            for (argument, column) in
                atom.arguments.iter().zip(&self.checker.program.relation(atom.relation).columns)
            {
                if let Some(var) = argument.var() {
                    types.entry(var).or_default().push(column.type_name.clone());
                }
            }
        }
        for &var in &self.casts {
            types.entry(var).or_default().push(self.variables[var.0].type_name.clone());
        }
        let mut aliases = Vec::new();
        for literal in body {
            let Literal::Compare(Test { comparison: Comparison::Equal, sides, .. }) = literal
            else {
                continue;
            };
            match sides {
                [Expr::Leaf(Argument::Var(left)), Expr::Leaf(Argument::Var(right))]
                    if !self.casts.contains(left) =>
                {
                    aliases.extend([(*left, *right), (*right, *left)]);
                }
                [
                    Expr::Leaf(Argument::Var(var)),
                    part @ Expr::Apply(
                        Functor::Field { .. } | Functor::OnSets(SetFunctor::Members, _),
                        ..,
                    ),
                ] => {
                    types.entry(*var).or_default().extend(self.type_of(part).map(|it| it.type_name))
                }
                _ => {}
            }
        }
        while let Some((to, name)) = aliases.iter().find_map(|(from, to)| {
            let is_new = |name: &&String| types.get(to).is_none_or(|known| !known.contains(name));
            Some((*to, types.get(from)?.iter().find(is_new)?.clone()))
        }) {
            types.entry(to).or_default().push(name);
        }
        types
    }
}
