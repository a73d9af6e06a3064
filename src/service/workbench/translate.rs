//! Writes a pattern as a rule, so that the engine evaluates it.

use indexmap::IndexMap;

use super::body::{Body, MAX_DEPTH, Operand, Premise, too_deep};
use super::fields::{is_variable, split_list, unquoted, variables};
use crate::base::{Error, ErrorKind, Result, plural};
use crate::datalog::{Column, Database, RelationId, Sort};
use crate::service::program::find_relation;

/// The relation that an atom names, and a text for each of its columns.
pub(super) fn resolve<'a>(
    db: &Database,
    name: &str,
    fields: Option<&[&'a str]>,
) -> Result<(RelationId, Vec<&'a str>)> {
    let relation = find_relation(db, name)?;
    let columns = &db.program().relation(relation).columns;
    match fields {
        None => Ok((relation, vec!["_"; columns.len()])),
        Some(fields) if fields.len() == columns.len() => Ok((relation, fields.to_vec())),
        Some(_) => {
            let names: Vec<&str> = columns.iter().map(|column| &*column.name).collect();
            let count = plural(columns.len(), "column");
            Err(Error::invalid(format!("`{name}` has {count}: {name}({})", names.join(", "))))
        }
    }
}

/// Whether a field is a record or a set that is only partly given.
pub(super) fn is_open(field: &str, column: &Column) -> bool {
    let has_blank = || field.split(|c| "[](){}, ".contains(c)).any(|word| word == "_");
    matches!(column.sort, Sort::Composite(_))
        && !is_variable(field)
        && (!variables(field).is_empty() || has_blank())
}

/// A declaration of `head` and a rule for it. A sole atom gives whole facts of its relation, and
/// any other pattern the values of its variables, in the order of their first use.
pub(super) fn as_rule(db: &Database, text: &str, body: &Body<'_>, head: &str) -> Result<String> {
    let mut writer = Writer::new(db);
    let mut columns: Vec<(String, String, Column)> = Vec::new();
    let written = if let Some((name, fields)) = body.sole_atom() {
        let (relation, fields) = resolve(db, name, fields)?;
        for (field, column) in fields.iter().zip(&db.program().relation(relation).columns) {
            let whole = writer.fresh();
            let term = writer.term(field, column, 0)?;
            if term != "_" {
                writer.beside.push(format!("{whole} = {term}"));
            }
            columns.push((whole, column.name.clone(), column.clone()));
        }
        let atom =
            format!("{name}({})", Vec::from_iter(columns.iter().map(|it| &*it.0)).join(", "));
        [vec![atom], writer.beside].concat().join(", ")
    } else {
        // The first pass learns the types of the variables, which decide how a constant is read.
        writer.body(body)?;
        let written = writer.body(body)?;
        for name in
            variables(text).into_iter().filter(|name| writer.visible.iter().any(|it| it == name))
        {
            if columns.iter().all(|it| it.0 != name) {
                let column = writer
                    .types
                    .get(name)
                    .cloned()
                    .unwrap_or_else(|| of_type("number", Sort::Number));
                columns.push((name.to_owned(), name.to_owned(), column));
            }
        }
        written
    };
    let declared = Vec::from_iter(
        columns.iter().map(|(_, name, column)| format!("{name}: {}", column.type_name)),
    );
    let arguments = Vec::from_iter(columns.iter().map(|it| &*it.0)).join(", ");
    Ok(format!(
        ".decl {head}({})\n/// PATTERN: the pattern.\n{head}({arguments}) :-\n{written}.",
        declared.join(", ")
    ))
}

/// A fact without variables, as a rule file would state it.
pub(super) fn as_fact(db: &Database, body: &Body<'_>) -> Result<String> {
    let mut writer = Writer { is_hidden: true, ..Writer::new(db) };
    Ok(writer.body(body)? + ".")
}

fn of_type(name: &str, sort: Sort) -> Column {
    Column { name: String::new(), type_name: name.to_owned(), sort }
}

struct Writer<'a> {
    db: &'a Database,
    types: IndexMap<String, Column>,
    /// The variables that the whole pattern binds.
    visible: Vec<String>,
    /// The premises that take the sets of the current atom apart.
    beside: Vec<String>,
    fresh: usize,
    /// Whether the current premise lies within a negation or an aggregate.
    is_hidden: bool,
}

impl<'a> Writer<'a> {
    fn new(db: &'a Database) -> Self {
        Self {
            db,
            types: IndexMap::new(),
            visible: Vec::new(),
            beside: Vec::new(),
            fresh: 0,
            is_hidden: false,
        }
    }

    fn fresh(&mut self) -> String {
        self.fresh += 1;
        format!("_field{}", self.fresh)
    }

    fn note(&mut self, variable: &str, column: Option<Column>) {
        if let Some(column) = column {
            self.types.entry(variable.to_owned()).or_insert(column);
        }
        if !self.is_hidden {
            self.visible.push(variable.to_owned());
        }
    }

    fn hidden(&mut self, write: impl FnOnce(&mut Self) -> Result<String>) -> Result<String> {
        let outer = std::mem::replace(&mut self.is_hidden, true);
        let written = write(self);
        self.is_hidden = outer;
        written
    }

    fn body(&mut self, body: &Body<'_>) -> Result<String> {
        let mut alternatives = Vec::new();
        for premises in &body.0 {
            let written = premises.iter().map(|premise| self.premise(premise));
            alternatives.push(written.collect::<Result<Vec<_>>>()?.join(", "));
        }
        Ok(alternatives.join("; "))
    }

    fn premise(&mut self, premise: &Premise<'_>) -> Result<String> {
        Ok(match premise {
            Premise::Atom(name @ ("match" | "contains"), Some(fields))
                if self.db.program().find(name).is_none() =>
            {
                let text = of_type("symbol", Sort::Symbol);
                let fields = fields.iter().map(|field| self.expression(field, Some(&text)));
                format!("{name}({})", fields.collect::<Result<Vec<_>>>()?.join(", "))
            }
            Premise::Atom(name, fields) => {
                let (relation, fields) = resolve(self.db, name, fields.as_deref())?;
                let columns = &self.db.program().relation(relation).columns;
                let terms =
                    fields.iter().zip(columns).map(|(field, column)| self.term(field, column, 0));
                let atom = format!("{name}({})", terms.collect::<Result<Vec<_>>>()?.join(", "));
                [vec![atom], std::mem::take(&mut self.beside)].concat().join(", ")
            }
            Premise::Not(premise) => format!("!({})", self.hidden(|it| it.premise(premise))?),
            Premise::Group(body) => format!("({})", self.body(body)?),
            Premise::Test(operator, [left, right]) => {
                let [of_left, of_right] = [left, right].map(|side| self.type_of(side));
                let (for_left, for_right) = match *operator {
                    "in" => {
                        (of_right.and_then(|set| self.db.program().member(set.sort).cloned()), None)
                    }
                    _ => (of_right, of_left),
                };
                format!(
                    "{} {operator} {}",
                    self.operand(left, for_left)?,
                    self.operand(right, for_right)?
                )
            }
        })
    }

    /// The type of one side of a test, as far as that is plain.
    fn type_of(&self, operand: &Operand<'_>) -> Option<Column> {
        let (Operand::Term(text) | Operand::Aggregate(text, _)) = operand;
        match text.split(['(', ' ']).next()? {
            "count" | "strlen" | "size" | "ord" | "to_number" => {
                Some(of_type("number", Sort::Number))
            }
            "mean" | "to_float" => Some(of_type("float", Sort::Float)),
            "cat" | "substr" | "to_string" => Some(of_type("symbol", Sort::Symbol)),
            _ => variables(text).into_iter().find_map(|name| self.types.get(name).cloned()),
        }
    }

    fn operand(&mut self, operand: &Operand<'_>, column: Option<Column>) -> Result<String> {
        match operand {
            Operand::Aggregate(head, body) => {
                Ok(format!("{head} : {{ {} }}", self.hidden(|it| it.body(body))?))
            }
            Operand::Term(text) if variables(text) == [*text] => {
                self.note(text, column);
                Ok((*text).to_owned())
            }
            Operand::Term(text) => self.expression(text, column.as_ref()),
        }
    }

    /// What has variables or is a number stays as it is. Anything else is a constant of the column.
    fn expression(&mut self, text: &str, column: Option<&Column>) -> Result<String> {
        match column {
            Some(column) if is_open(text, column) => self.hidden(|it| it.term(text, column, 0)),
            _ if !variables(text).is_empty() => Ok(text.to_owned()),
            Some(column) if !column.sort.is_numeric() => self.term(text, column, 0),
            _ if text.starts_with(|c: char| c.is_alphabetic() || c == '"')
                && !text.contains('(') =>
            {
                Ok(string(text))
            }
            _ => Ok(text.to_owned()),
        }
    }

    fn term(&mut self, field: &str, column: &Column, depth: usize) -> Result<String> {
        let program = self.db.program();
        let wrong = || {
            let message = format!(
                "the column `{}` needs a value of the type {}",
                column.name, column.type_name
            );
            Error::new(message).of_kind(ErrorKind::Syntax)
        };
        let composite = match column.sort {
            _ if depth > MAX_DEPTH => return Err(too_deep()),
            _ if is_variable(field) => {
                if variables(field) == [field] {
                    self.note(field, Some(column.clone()));
                }
                return Ok(field.to_owned());
            }
            Sort::Symbol => return Ok(string(field)),
            Sort::Composite(composite) if field != "nil" => &program.composites[composite],
            _ => return Ok(field.to_owned()),
        };
        let (start, parts) = match field.find(['[', '(', '{']) {
            Some(at) if field.ends_with([']', ')', '}']) => {
                (&field[..=at], split_list(&field[at + 1..field.len() - 1], ',')?)
            }
            _ if field.starts_with('$') => return Ok(field.to_owned()),
            _ => return Err(wrong()),
        };
        if let Some(member) = &composite.member {
            return self.set(&parts, member, depth);
        }
        let name = start.strip_prefix('$').map(|it| it.trim_end_matches('(').trim());
        let mut constructors = program.constructors[composite.constructors.clone()].iter();
        let constructor =
            constructors.find(|it| it.name.as_deref() == name && it.fields.len() == parts.len());
        let fields = parts.iter().zip(&constructor.ok_or_else(wrong)?.fields);
        let terms = fields.map(|(part, column)| self.term(part, column, depth + 1));
        Ok(format!(
            "{start}{}{}",
            terms.collect::<Result<Vec<_>>>()?.join(", "),
            &field[field.len() - 1..]
        ))
    }

    /// A set with open members is a variable, with premises beside the atom that pick those members.
    fn set(&mut self, parts: &[&str], member: &Column, depth: usize) -> Result<String> {
        let whole = self.fresh();
        let mut members = Vec::new();
        let mut is_picking = false;
        for part in parts {
            let term = self.term(part, member, depth + 1)?;
            if self.is_hidden || !(is_variable(part) || is_open(part, member)) {
                members.push(term);
                continue;
            }
            is_picking = true;
            let picked = self.fresh();
            self.beside.push(format!("{picked} in {whole}"));
            self.beside.extend((term != "_").then(|| format!("{picked} = {term}")));
            members.push(picked);
        }
        let set = format!("{{{}}}", members.join(", "));
        if !is_picking {
            return Ok(set);
        }
        self.beside.push(format!("{whole} = {set}"));
        Ok(whole)
    }
}

/// A constant as a string of the rule language.
fn string(field: &str) -> String {
    let escaped = unquoted(field).replace('\\', "\\\\").replace('"', "\\\"");
    format!("\"{}\"", escaped.replace('\n', "\\n").replace('\t', "\\t").replace('\r', "\\r"))
}
