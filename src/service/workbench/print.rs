//! Facts and premises as text. No internal number ever shows.

use std::sync::Arc;

use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};

use super::fields::quoted;
use super::symbols::Symbols;
use crate::base::{Error, ErrorKind, Result};
use crate::datalog::{
    Argument, Atom, Binding, CONVERSIONS, Column, Database, Expr, Fields, Functor, Literal,
    RelationId, SetFunctor, Sort, Speller, Value,
};
use crate::rulebook::Term;
use crate::syntax::{Naming, Notation};

/// Prints the facts of a database.
#[derive(Clone, Copy)]
pub(super) struct FactPrinter<'a> {
    pub db: &'a Database,
    pub symbols: &'a Symbols,
    pub notation: Notation,
    pub naming: Naming,
}

/// Facts as sorted rows of text. Each distinct value is printed once.
pub(super) fn sorted_rows(
    columns: &[Column],
    facts: &[Fields],
    print: &dyn Fn(Value, &Column) -> String,
) -> Vec<Vec<Arc<str>>> {
    sorted_facts(columns, facts, print).into_iter().map(|(row, _)| row).collect()
}

/// The same, each row with its fact.
pub(super) fn sorted_facts<'f>(
    columns: &[Column],
    facts: &'f [Fields],
    print: &dyn Fn(Value, &Column) -> String,
) -> Vec<(Vec<Arc<str>>, &'f Fields)> {
    let mut texts: FxHashMap<(Value, Sort), Arc<str>> = FxHashMap::default();
    let mut text = |(&value, column): (&Value, &Column)| {
        texts.entry((value, column.sort)).or_insert_with(|| print(value, column).into()).clone()
    };
    let mut rows: Vec<(Vec<Arc<str>>, _)> = facts
        .iter()
        .map(|fact| (fact.iter().zip(columns).map(&mut text).collect(), fact))
        .collect();
    rows.par_sort_unstable();
    rows
}

impl<'a> FactPrinter<'a> {
    /// Refuses facts with a record or a set that is too long to print.
    pub fn check_lengths(&self, relation: RelationId, facts: &[Fields]) -> Result<()> {
        let relation = self.db.program().relation(relation);
        for (index, column) in relation.columns.iter().enumerate() {
            if let Sort::Composite(_) = column.sort {
                let values: FxHashSet<Value> = facts.iter().map(|fact| fact[index]).collect();
                let refusal = |cause| {
                    Error::new(format!("in `{}`, {cause}", relation.name)).of_kind(ErrorKind::Limit)
                };
                for value in values {
                    self.spell(value, column).map_err(refusal)?;
                }
            }
        }
        Ok(())
    }

    /// A number, a record or a set. The error is a cause.
    fn spell(&self, value: Value, column: &Column) -> Result<String, &'static str> {
        let symbol = &|symbol, _| self.field(symbol, &Column::default());
        let composites = &self.db.values.composites;
        Speller { program: self.db.program(), composites, symbol }.spell(column.sort, value)
    }

    /// A field without the quotes that set it off in a fact.
    pub fn bare(&self, value: Value, column: &Column) -> String {
        match self.symbols {
            // Facts are checked beforehand, so only a premise that fails can be too long.
            _ if column.sort != Sort::Symbol => {
                self.spell(value, column).unwrap_or_else(|_| "…".to_owned())
            }
            Symbols::Texts => self.db.values.text(value).into_owned(),
            Symbols::Terms(ontology) => {
                let mut printer =
                    ontology.printer().with_notation(self.notation).with_naming(self.naming);
                printer.spells_bounds = true;
                match Term::of(value) {
                    Term::Concept(concept) => printer.concept(concept),
                    Term::Role(role) => printer.role(role),
                    Term::Text(name) => ontology.terms[name].to_owned(),
                }
            }
        }
    }

    /// A field as it stands in a fact.
    pub fn field(&self, value: Value, column: &Column) -> String {
        let is_text =
            matches!(self.symbols, Symbols::Texts) || matches!(Term::of(value), Term::Text(_));
        let bare = self.bare(value, column);
        if is_text && column.sort == Sort::Symbol { quoted(&bare) } else { bare }
    }

    pub fn fact(&self, relation: RelationId, fields: &[Value]) -> String {
        let relation = self.db.program().relation(relation);
        let fields =
            fields.iter().zip(&relation.columns).map(|(&value, column)| self.field(value, column));
        format!("{}({})", relation.name, fields.collect::<Vec<_>>().join(", "))
    }

    /// Some facts of one relation under one of its names, in the order of their fields.
    pub fn facts<'n>(
        &self,
        name: &'n str,
        relation: RelationId,
        facts: &[Fields],
    ) -> impl Iterator<Item = String> + use<'n> {
        let columns = &self.db.program().relation(relation).columns;
        let rows = sorted_rows(columns, facts, &|value, column| self.field(value, column));
        rows.into_iter().map(move |row| format!("{name}({})", row.join(", ")))
    }

    /// A premise of the rule with this index, with the values of its bound variables.
    pub fn literal(&self, rule: usize, literal: &Literal, binding: &Binding) -> String {
        let program = self.db.program();
        let atom = |atom: &Atom| {
            let fields: Vec<String> = atom
                .arguments
                .iter()
                .map(|&it| self.expr(rule, &Expr::Leaf(it), binding))
                .collect();
            format!("{}({})", program.relation(atom.relation).name, fields.join(", "))
        };
        match literal {
            Literal::Atom(it) => atom(it),
            Literal::Not(it) => format!("!{}", atom(it)),
            Literal::Compare(test)
                if let [member, Expr::Apply(Functor::OnSets(SetFunctor::Members, _), set, _)] =
                    &test.sides =>
            {
                format!(
                    "{} in {}",
                    self.expr(rule, member, binding),
                    self.expr(rule, &set[0], binding)
                )
            }
            Literal::Compare(test)
                if let [
                    constraint @ Expr::Apply(functor, ..),
                    Expr::Leaf(Argument::Constant(_, truth)),
                ] = &test.sides
                    && functor.is_constraint() =>
            {
                let text = self.expr(rule, constraint, binding);
                if *truth == 1 { text } else { format!("!({text})") }
            }
            Literal::Compare(test) => test
                .sides
                .each_ref()
                .map(|side| self.expr(rule, side, binding))
                .join(&format!(" {} ", test.comparison.sign())),
            Literal::Aggregate(it) => {
                let conjunction = |body: &Vec<Literal>| {
                    body.iter()
                        .map(|literal| self.literal(rule, literal, binding))
                        .collect::<Vec<_>>()
                        .join(", ")
                };
                let body: Vec<String> = it.alternatives.iter().map(conjunction).collect();
                let value = if it.fold.name() == "count" {
                    String::new()
                } else {
                    format!(" {}", self.expr(rule, &it.value, binding))
                };
                let variable = &program.rules[rule].variables[it.result.0];
                let result =
                    binding[it.result.0].map_or("_".to_owned(), |total| self.bare(total, variable));
                format!("{result} = {}{value} : {{ {} }}", it.fold.name(), body.join("; "))
            }
        }
    }

    fn expr(&self, rule: usize, expr: &Expr, binding: &Binding) -> String {
        let db = self.db;
        match expr {
            Expr::Leaf(Argument::Var(var)) => {
                let variable = &db.program().rules[rule].variables[var.0];
                let unbound = || {
                    if variable.name == "_" {
                        "_".to_owned()
                    } else {
                        format!("?{}", variable.name)
                    }
                };
                binding[var.0].map_or_else(unbound, |value| self.field(value, variable))
            }
            &Expr::Leaf(Argument::Constant(sort, value)) => {
                self.bare(value, &Column { sort, ..Column::default() })
            }
            Expr::Leaf(other) => db
                .constant(*other)
                .map_or("_".to_owned(), |value| self.field(value, &Column::default())),
            Expr::Apply(functor, operands, _) => {
                let operands: Vec<String> =
                    operands.iter().map(|operand| self.expr(rule, operand, binding)).collect();
                self.application(*functor, &operands)
            }
        }
    }

    fn application(&self, functor: Functor, operands: &[String]) -> String {
        let constructors = &self.db.program().constructors;
        let list = operands.join(", ");
        let name = match functor {
            Functor::Arithmetic(operator, _) if operator.is_functor() => operator.sign(),
            Functor::Arithmetic(operator, _) => {
                return format!("({} {} {})", operands[0], operator.sign(), operands[1]);
            }
            Functor::Convert(_, to) => {
                CONVERSIONS.iter().find(|(_, sort)| *sort == to).map_or("", |(name, _)| name)
            }
            Functor::Range(_) => "range",
            Functor::Ordinal => "ord",
            Functor::Large(sort, bits) => {
                let numbers = self.db.values.numbers();
                return numbers.spell(sort, numbers.value(bits));
            }
            Functor::Foreign(index) => {
                return format!("@{}({list})", self.db.program().functors[index].name);
            }
            Functor::Counter(_) => return "autoinc()".to_owned(),
            Functor::OnSets(SetFunctor::Literal, _) => return format!("{{{list}}}"),
            Functor::OnSets(set_functor, _) if functor.is_constraint() => {
                return operands.join(&format!(" {} ", set_functor.name()));
            }
            Functor::OnSets(functor, _) => functor.name(),
            Functor::Text(functor) => functor.name(),
            Functor::Construct(constructor) => {
                return constructors[constructor]
                    .name
                    .as_ref()
                    .map_or(format!("[{list}]"), |name| format!("${name}({list})"));
            }
            Functor::Field { constructor, position } => {
                return format!("{list}.{}", constructors[constructor].fields[position].name);
            }
        };
        format!("{name}({list})")
    }
}
