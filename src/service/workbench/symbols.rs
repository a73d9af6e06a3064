//! Facts as text, and text as facts. No internal number ever shows.

use std::sync::Arc;

use super::derivation::Derivation;
use crate::base::{Error, Result, counted};
use crate::datalog::{Argument, Atom, Binding, Column, Expr, Literal, RelationId, Texts, Value};
use crate::logic::Term;
use crate::syntax::{Naming, Notation, Ontology, escape_controls};

/// What the symbols of a database stand for.
#[derive(Clone)]
pub(super) enum Symbols {
    Terms(Arc<Ontology>),
    Texts(Arc<Texts>),
}

/// A relation with a constant, a named variable or `_` in each column.
pub(super) struct Pattern {
    pub relation: RelationId,
    pub constants: Vec<Option<Value>>,
    pub variables: Vec<Option<String>>,
}

/// Prints the facts of a derivation.
#[derive(Clone, Copy)]
pub(super) struct Shower<'a> {
    pub derivation: &'a Derivation,
    pub notation: Notation,
    pub naming: Naming,
}

pub(super) fn is_variable(field: &str) -> bool {
    field == "_" || field.starts_with('?')
}

/// Splits `name(a, b)` at the commas outside brackets and quotes. A name alone has no fields.
pub(super) fn split(text: &str) -> Result<(&str, Vec<String>)> {
    let text = text.trim().trim_end_matches('.');
    let Some((name, rest)) = text.split_once('(') else { return Ok((text, Vec::new())) };
    let unclosed = || Error::new(format!("`{text}` is not of the form relation(field, ...)"));
    let (mut fields, mut depth, mut closer) = (vec![String::new()], 0usize, None);
    let mut chars = rest.strip_suffix(')').ok_or_else(unclosed)?.chars().peekable();
    while let Some(c) = chars.next() {
        let field = fields.last_mut().expect("there is a field");
        let starts_word = field
            .chars()
            .next_back()
            .is_none_or(|it| crate::syntax::notation::ends_word(it) || it == '.' || it == '^');
        match (closer, c) {
            (Some(_), '\\') => {
                field.extend([Some(c), chars.next()].into_iter().flatten());
                continue;
            }
            (Some('\''), '\'')
                if chars
                    .peek()
                    .is_some_and(|&it| !crate::syntax::notation::ends_word(it) && it != '.') => {}
            (Some(wanted), _) if c == wanted => closer = None,
            (None, '\'' | '"' | '<') if starts_word && chars.peek() != Some(&'=') => {
                closer = Some(if c == '<' { '>' } else { c })
            }
            (None, '(' | '{' | '[') => depth += 1,
            (None, ')' | '}' | ']') => depth = depth.checked_sub(1).ok_or_else(unclosed)?,
            (None, ',') if depth == 0 => {
                fields.push(String::new());
                continue;
            }
            _ => {}
        }
        field.push(c);
    }
    let fields: Vec<String> = fields.iter().map(|field| field.trim().to_owned()).collect();
    Ok((name.trim(), if fields == [""] { Vec::new() } else { fields }))
}

fn unquoted(field: &str) -> String {
    serde_json::from_str(field).unwrap_or_else(|_| field.to_owned())
}

/// A text that is only a symbol, in quotes if it would not read back without them.
fn quoted(text: &str) -> String {
    let is_plain = !text.is_empty()
        && !is_variable(text)
        && text.chars().all(|c| c.is_alphanumeric() || "_-:/#*".contains(c));
    if is_plain {
        text.to_owned()
    } else {
        escape_controls(&serde_json::Value::from(text).to_string())
    }
}

impl Derivation {
    pub(super) fn shower(&self, notation: Notation) -> Shower<'_> {
        Shower { derivation: self, notation, naming: Naming::Labels }
    }

    pub(super) fn pattern(&mut self, text: &str) -> Result<Pattern> {
        let (name, mut fields) = split(text)?;
        let relation = self.relation(name)?;
        let columns = self.db.program().relation(relation).columns.clone();
        if !text.contains('(') {
            fields = vec!["_".to_owned(); columns.len()];
        } else if fields.len() != columns.len() {
            let names: Vec<&str> = columns.iter().map(|it| &*it.name).collect();
            return Err(Error::new(format!(
                "`{name}` has {}: {name}({})",
                counted(columns.len(), "column"),
                names.join(", ")
            )));
        }
        let constant = |(field, column): (&String, &Column)| {
            (!is_variable(field)).then(|| self.symbols.parse(&unquoted(field), column)).transpose()
        };
        let constants = fields.iter().zip(&columns).map(constant).collect::<Result<_>>()?;
        Ok(Pattern {
            relation,
            constants,
            variables: fields
                .into_iter()
                .map(|it| Some(it).filter(|it| it.starts_with('?')))
                .collect(),
        })
    }
}

impl Symbols {
    fn parse(&mut self, text: &str, column: &Column) -> Result<Value> {
        match self {
            _ if column.is_number => {
                let bad = |_| {
                    Error::new(format!("the column `{}` needs a number, not `{text}`", column.name))
                };
                text.parse::<i32>().map(i32::cast_unsigned).map_err(bad)
            }
            Self::Terms(ontology) => {
                crate::logic::parse_value(Arc::make_mut(ontology), text, &column.type_name)
            }
            Self::Texts(texts) => {
                Ok(texts.find(text).unwrap_or_else(|| Arc::make_mut(texts).intern(text)))
            }
        }
    }
}

impl Shower<'_> {
    /// A field without the quotes that set it off in a fact.
    pub fn bare(&self, value: Value, column: &Column) -> String {
        match &self.derivation.symbols {
            _ if column.is_number => value.cast_signed().to_string(),
            Symbols::Texts(texts) => texts.text(value).to_owned(),
            Symbols::Terms(ontology) => {
                let printer =
                    || ontology.printer().with_notation(self.notation).with_naming(self.naming);
                match Term::of(value) {
                    Term::Concept(concept) => printer().concept(concept),
                    Term::Role(role) => printer().role(role),
                    Term::Text(name) => ontology.terms[name].to_owned(),
                }
            }
        }
    }

    pub fn field(&self, value: Value, column: &Column) -> String {
        let is_text = matches!(self.derivation.symbols, Symbols::Texts(_))
            || matches!(Term::of(value), Term::Text(_));
        if is_text && !column.is_number {
            quoted(&self.bare(value, column))
        } else {
            self.bare(value, column)
        }
    }

    pub fn fact(&self, relation: RelationId, fields: &[Value]) -> String {
        let relation = self.derivation.db.program().relation(relation);
        let fields: Vec<String> = fields
            .iter()
            .zip(&relation.columns)
            .map(|(&value, column)| self.field(value, column))
            .collect();
        format!("{}({})", relation.name, fields.join(", "))
    }

    /// A premise of the rule with this index, with the values of its bound variables.
    pub fn literal(&self, rule: usize, literal: &Literal, binding: &Binding) -> String {
        let program = self.derivation.db.program();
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
            Literal::Compare(test) => test
                .sides
                .each_ref()
                .map(|side| self.expr(rule, side, binding))
                .join(&format!(" {} ", test.comparison.sign())),
            Literal::Aggregate(it) => {
                let body: Vec<String> =
                    it.body.iter().map(|literal| self.literal(rule, literal, binding)).collect();
                let value = if it.fold.name() == "count" {
                    String::new()
                } else {
                    format!(" {}", self.expr(rule, &it.value, binding))
                };
                let result = binding[it.result.0]
                    .map_or("_".to_owned(), |total| total.cast_signed().to_string());
                format!("{result} = {}{value} : {{ {} }}", it.fold.name(), body.join(", "))
            }
        }
    }

    fn expr(&self, rule: usize, expr: &Expr, binding: &Binding) -> String {
        let db = &self.derivation.db;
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
            Expr::Leaf(Argument::Number(number)) => number.to_string(),
            Expr::Leaf(other) => db
                .constant(*other)
                .map_or("_".to_owned(), |value| self.field(value, &Column::default())),
            Expr::Apply(operator, operands, _) => {
                let [left, right] =
                    operands.each_ref().map(|operand| self.expr(rule, operand, binding));
                if operator.sign().len() > 1 {
                    format!("{}({left}, {right})", operator.sign())
                } else {
                    format!("({left} {} {right})", operator.sign())
                }
            }
        }
    }
}
