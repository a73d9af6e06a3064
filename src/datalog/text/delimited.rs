//! Reads files of facts with a delimiter between their fields.

use super::split::{field_length, plain_fields, quoted_row};
use crate::base::{Error, ErrorKind, Input, Result, plural, shortened};
use crate::datalog::lang::{Channel, Column, Program, Relation, Sort, Value};
use crate::datalog::values::{Brackets, ValueParser, Values};

pub(super) type Insert<'a> = &'a mut (dyn FnMut(&[Value]) + Send);

/// Reads the facts of one relation from one file. Its functions for a single fact give a cause as their error.
pub(super) struct FactReader<'a> {
    pub program: &'a Program,
    pub values: &'a mut Values,
    pub relation: &'a Relation,
    pub channel: &'a Channel,
    /// The fields of the current fact.
    pub fact: Vec<Value>,
    /// What is odd about the file, each with its line.
    pub oddities: Vec<(usize, String)>,
    /// How many lines have more fields than the relation has columns, and the first of them.
    pub long_lines: (usize, Option<usize>),
}

impl FactReader<'_> {
    pub fn plain(&mut self, input: &mut Input, insert: Insert<'_>) -> Result<()> {
        let name = input.name.clone();
        let delimiter = self.channel.delimiter.as_str();
        input.for_each_line(|number, line| {
            if self.channel.has_header && number == 1 {
                self.check_header(&plain_fields(line, delimiter));
                return Ok(());
            } else if line.is_empty() && !self.may_be_empty() {
                return Ok(());
            }
            let read = match self.channel.fields {
                Some(_) => self.fields(&plain_fields(line, delimiter), number),
                None => self.line(line, number),
            };
            read.map_err(|cause| {
                Error::new(cause).of_kind(ErrorKind::Syntax).at(&name, number, line, 0..line.len())
            })?;
            insert(&self.fact);
            Ok(())
        })
    }

    /// As in RFC 4180.
    pub fn quoted(&mut self, input: &mut Input, insert: Insert<'_>) -> Result<()> {
        let text = input.read_all()?;
        let mut rest = text.as_str();
        let mut number = 1;
        while !rest.is_empty() {
            let fault = |cause: &str| {
                Error::new(cause).of_kind(ErrorKind::Syntax).on_line(&input.name, number)
            };
            let start = rest;
            let row = quoted_row(&mut rest, &self.channel.delimiter).map_err(fault)?;
            let fields: Vec<&str> = row.iter().map(AsRef::as_ref).collect();
            if self.channel.has_header && number == 1 {
                self.check_header(&fields);
            } else if !start.starts_with('\n') || self.may_be_empty() {
                self.fields(&fields, number).map_err(|cause| fault(&cause))?;
                insert(&self.fact);
            }
            number += start[..start.len() - rest.len()].matches('\n').count().max(1);
        }
        Ok(())
    }

    /// Whether an empty line is a fact: that of a relation without columns, or one empty symbol.
    fn may_be_empty(&self) -> bool {
        match &self.relation.columns[..] {
            [] => true,
            [column] => {
                column.sort == Sort::Symbol
                    && self.channel.fields.as_ref().is_none_or(|it| it[0] == 0)
            }
            _ => false,
        }
    }

    /// Fields are taken by their positions, so a header that has a column elsewhere is pointed out.
    fn check_header(&mut self, header: &[&str]) {
        for (index, column) in self.relation.columns.iter().enumerate() {
            let read = self.channel.fields.as_ref().map_or(index, |chosen| chosen[index]);
            let is_named = |name: &&str| name.trim().eq_ignore_ascii_case(&column.name);
            if let Some(other) = header.get(read).filter(|it| !is_named(it))
                && header.iter().any(is_named)
            {
                let name = &column.name;
                let cause = format!(
                    "the column `{name}` is read from the field `{}`, though another has its name; `columns` picks the fields",
                    shortened(other)
                );
                return self.oddities.push((1, cause));
            }
        }
    }

    fn note_long_line(&mut self, number: usize) {
        let (count, first) = &mut self.long_lines;
        *count += 1;
        first.get_or_insert(number);
    }

    /// What was odd about the file with this name.
    pub fn warnings(mut self, file: &str) -> Vec<String> {
        if let (count, Some(first)) = self.long_lines {
            let Relation { name, columns, .. } = self.relation;
            let columns = plural(columns.len(), "column");
            self.oddities.push((
                first,
                format!(
                    "`{name}` has {columns}, and the further fields of {} are ignored",
                    plural(count, "line")
                ),
            ));
        }
        self.oddities.iter().map(|(line, cause)| format!("{file}:{line}: {cause}")).collect()
    }

    /// Facts that are in memory, with one field for each column.
    pub fn rows(&mut self, rows: &[Vec<String>], insert: Insert<'_>) -> Result<()> {
        let Relation { name, columns, .. } = self.relation;
        for (number, row) in (1..).zip(rows) {
            let values =
                row.iter().zip(columns).map(|(field, column)| self.whole_value(field, column));
            let fact: Result<Vec<Value>, String> = values.collect();
            let fact =
                if row.len() == columns.len() { fact } else { Err(self.wrong_count(row.len())) };
            insert(&fact.map_err(|cause| {
                Error::new(cause)
                    .of_kind(ErrorKind::Syntax)
                    .on_line(&format!("the facts of {name}"), number)
            })?);
        }
        Ok(())
    }

    pub fn wrong_count(&self, count: usize) -> String {
        let columns = plural(self.relation.columns.len(), "column");
        format!(
            "`{}` has {columns}, but this line has {}",
            self.relation.name,
            plural(count, "field")
        )
    }

    /// The line with this number, which is split already.
    fn fields(&mut self, fields: &[&str], number: usize) -> Result<(), String> {
        self.fact.clear();
        let columns = &self.relation.columns;
        if self.channel.fields.is_none()
            && fields.len() > columns.len()
            && !matches!(fields, ["" | "()"])
        {
            self.note_long_line(number);
        }
        for (position, column) in columns.iter().enumerate() {
            let position = self.channel.fields.as_ref().map_or(position, |chosen| chosen[position]);
            let value = self.whole_value(
                fields.get(position).ok_or_else(|| self.wrong_count(fields.len()))?,
                column,
            )?;
            self.fact.push(value);
        }
        Ok(())
    }

    fn line(&mut self, line: &str, number: usize) -> Result<(), String> {
        self.fact.clear();
        if self.relation.columns.is_empty() && matches!(line, "" | "()") {
            return Ok(());
        }
        let delimiter = self.channel.delimiter.as_str();
        let mut rest = Some(line);
        for column in &self.relation.columns {
            let mut text = rest.ok_or_else(|| self.wrong_count(self.fact.len()))?;
            // A record may have the delimiter in it, so it is read before that is looked for.
            let composite = self.composite(&mut text, column)?;
            let (field, after) = text.split_at(field_length(text, delimiter));
            rest = after.get(delimiter.len()..);
            let value = self.finish(composite, field, column)?;
            self.fact.push(value);
        }
        if rest.is_some() {
            self.note_long_line(number);
        }
        Ok(())
    }

    pub fn whole_value(&mut self, mut text: &str, column: &Column) -> Result<Value, String> {
        let composite = self.composite(&mut text, column)?;
        self.finish(composite, text, column)
    }

    /// If the column has a composite type, takes a value of it from the start of the text.
    #[inline]
    fn composite(&mut self, text: &mut &str, column: &Column) -> Result<Option<Value>, String> {
        let Sort::Composite(composite) = column.sort else { return Ok(None) };
        let Values { given, composites, .. } = self.values;
        let mut read = |brackets| {
            let symbol = &mut |text: &str, _: &_| Ok(given.intern(text));
            let mut parser =
                ValueParser { program: self.program, composites, symbol, rest: text, brackets };
            parser.composite(composite).map(|value| (value, parser.rest))
        };
        // Soufflé writes a symbol such as `f(a, b)` without quotes, though it cannot read that back.
        let ends_field =
            |rest: &str| rest.trim().is_empty() || rest.starts_with(&self.channel.delimiter);
        let (value, rest) = match read(Brackets::Ignored) {
            Ok((value, rest)) if ends_field(rest) => (value, rest),
            _ => read(Brackets::Nested)
                .map_err(|cause| format!("in the column `{}`: {cause}", column.name))?,
        };
        *text = rest;
        Ok(Some(value))
    }

    /// The value of a field, of which `rest` is left after [`Self::composite`].
    #[inline]
    fn finish(
        &mut self,
        composite: Option<Value>,
        rest: &str,
        column: &Column,
    ) -> Result<Value, String> {
        match (composite, column.sort) {
            (Some(value), _) if rest.trim().is_empty() => Ok(value),
            (Some(_), _) => {
                Err(format!("in the column `{}`: there is text after the value", column.name))
            }
            (None, Sort::Symbol) => Ok(self.values.give(rest)),
            (None, sort) => self
                .values
                .numbers()
                .parse(sort, rest)
                .map_err(|cause| format!("{cause}, which the column `{}` needs", column.name)),
        }
    }
}
