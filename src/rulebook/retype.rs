//! Works out which columns of a user's rule file hold concepts and which hold roles.
//!
//! A constant such as `"owl:Thing"` is a concept, a role or plain text by the type of its column,
//! and the user may name the types as they like. So the types of the built-in file are put on the
//! relations that Rust writes and reads, and spread from there along the variables of the rules.

use rustc_hash::{FxHashMap, FxHashSet};

use super::relations::Signature;
use crate::datalog::{Argument, Atom, Expr, Literal, Program, RelationId, Rule};

/// Gives the columns and the constants of `program` the type names of `built_in`. Returns a
/// warning for each column that has the type of the other kind of term.
pub(super) fn retype(
    program: &mut Program,
    built_in: &Program,
    interface: &[Signature],
) -> Vec<String> {
    let columns = built_in.relations.iter().flat_map(|relation| &relation.columns);
    let known: FxHashSet<&str> = columns.map(|column| &*column.type_name).collect();
    let mut warnings = Vec::new();
    let mut renamed: FxHashMap<String, FxHashSet<&str>> = FxHashMap::default();
    for &(name, _) in interface {
        let Some((ours, theirs)) = built_in.find(name).zip(program.find(name)) else { continue };
        let location = program.sources.short_location(program.relation(theirs).span);
        let columns = &mut program.relations[theirs.0].columns;
        for (column, wanted) in columns.iter_mut().zip(&built_in.relation(ours).columns) {
            let types = [&*column.type_name, &*wanted.type_name];
            if let ["Concept", "Role"] | ["Role", "Concept"] = types {
                warnings.push(format!(
                    "{location}: the column `{}` of `{name}` is declared a {}, but Subsumer takes it for a {}",
                    column.name, column.type_name, wanted.type_name
                ));
            }
            let old = std::mem::replace(&mut column.type_name, wanted.type_name.clone());
            renamed.entry(old).or_default().insert(&wanted.type_name);
        }
    }
    let mut types = Types::default();
    for (id, relation) in program.relation_ids().zip(&program.relations) {
        for (index, column) in relation.columns.iter().enumerate() {
            let name = &*column.type_name;
            let meanings = renamed.get(name).filter(|it| it.len() == 1 && name != "symbol");
            if let Some(found) = known.get(name).or(meanings.and_then(|it| it.iter().next())) {
                types.columns.insert((id, index), found);
            }
        }
    }
    let declared = types.columns.clone();
    let mut count = 0;
    while count < types.columns.len() {
        count = types.columns.len();
        for rule in &program.rules {
            types.spread(rule);
        }
    }
    for (atom, _) in &program.facts {
        types.visit_atom(atom, &mut FxHashMap::default());
    }
    for ((relation, index), name) in types.columns {
        program.relations[relation.0].columns[index].type_name = name.to_owned();
    }
    for (symbol, (name, column)) in types.constants {
        let symbol = &mut program.symbols[symbol];
        symbol.is_guessed =
            symbol.type_name == "symbol" && column.is_some_and(|it| !declared.contains_key(&it));
        if !known.contains(&*symbol.type_name) {
            symbol.type_name = name.to_owned();
        }
    }
    warnings
}

/// A relation, and the index of one of its columns.
type ColumnId = (RelationId, usize);

/// The types found so far.
#[derive(Default)]
struct Types<'a> {
    columns: FxHashMap<ColumnId, &'a str>,
    /// By the index of the constant, with the column that it stands in.
    constants: FxHashMap<usize, (&'a str, Option<ColumnId>)>,
}

impl<'a> Types<'a> {
    fn spread(&mut self, rule: &Rule) {
        let mut variables = FxHashMap::default();
        // A later pass gives the earlier premises the types that the later ones showed.
        for _ in 0..3 {
            self.visit_atom(&rule.head, &mut variables);
            for literal in &rule.body {
                self.visit(literal, &mut variables);
            }
        }
    }

    fn visit(&mut self, literal: &Literal, variables: &mut FxHashMap<usize, &'a str>) {
        match literal {
            Literal::Atom(atom) | Literal::Not(atom) => self.visit_atom(atom, variables),
            Literal::Aggregate(aggregate) => {
                for inner in aggregate.literals() {
                    self.visit(inner, variables);
                }
            }
            Literal::Compare(test) => {
                let [Expr::Leaf(left), Expr::Leaf(right)] = test.sides else { return };
                for (from, to) in [(left, right), (right, left)] {
                    if let Some(&name) = from.var().and_then(|var| variables.get(&var.0)) {
                        self.assign(to, name, None, variables);
                    }
                }
            }
        }
    }

    fn visit_atom(&mut self, atom: &Atom, variables: &mut FxHashMap<usize, &'a str>) {
        for (index, &argument) in atom.arguments.iter().enumerate() {
            let column = (atom.relation, index);
            if let Some(&name) = self.columns.get(&column) {
                self.assign(argument, name, Some(column), variables);
            } else if let Some(&name) = argument.var().and_then(|var| variables.get(&var.0)) {
                self.columns.insert(column, name);
            }
        }
    }

    fn assign(
        &mut self,
        argument: Argument,
        name: &'a str,
        column: Option<ColumnId>,
        variables: &mut FxHashMap<usize, &'a str>,
    ) {
        match argument {
            Argument::Var(var) => _ = variables.entry(var.0).or_insert(name),
            Argument::Symbol(symbol) => _ = self.constants.insert(symbol, (name, column)),
            Argument::Constant(..) | Argument::Any => {}
        }
    }
}
