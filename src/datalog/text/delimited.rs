//! Reads files of facts with a delimiter between their fields.

use crate::base::{Error, ErrorKind, Input, Result, plural};
use crate::datalog::lang::{Channel, Column, Program, Relation, Sort, Value};
use crate::datalog::values::{ValueParser, Values, parse_number};

pub(super) type Insert<'a> = &'a mut (dyn FnMut(&[Value]) + Send);

/// Reads the facts of one relation from one file. Its functions for a single fact give a cause as their error.
pub(super) struct FactReader<'a> {
    pub program: &'a Program,
    pub values: &'a mut Values,
    pub relation: &'a Relation,
    pub channel: &'a Channel,
    /// The fields of the current fact.
    pub fact: Vec<Value>,
}

impl FactReader<'_> {
    pub fn plain(&mut self, input: &mut Input, insert: Insert<'_>) -> Result<()> {
        // An empty line is the fact of a relation without columns, or one empty symbol.
        let may_be_empty = match &self.relation.columns[..] {
            [] => true,
            [column] => column.sort == Sort::Symbol,
            _ => false,
        };
        let name = input.name.clone();
        input.for_each_line(|number, line| {
            if (line.is_empty() && !may_be_empty) || (self.channel.has_header && number == 1) {
                return Ok(());
            }
            let read = match self.channel.fields {
                Some(_) => self.fields(&line.split(&self.channel.delimiter).collect::<Vec<_>>()),
                None => self.line(line),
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
        let fault = |cause: String, line: u64| {
            Error::new(cause).of_kind(ErrorKind::Syntax).on_line(&input.name, line as usize)
        };
        let mut reader = csv::ReaderBuilder::new()
            .delimiter(self.channel.delimiter.as_bytes()[0])
            .has_headers(self.channel.has_header)
            .flexible(true)
            .from_reader(text.as_bytes());
        let mut record = csv::StringRecord::new();
        while reader.read_record(&mut record).map_err(|cause| fault(cause.to_string(), 1))? {
            let start = record.position().cloned().unwrap_or_else(csv::Position::new);
            let written = &text[start.byte() as usize..reader.position().byte() as usize];
            // The reader takes the rest of the file for a field whose quote is never closed.
            let is_open = reader.position().byte() as usize == text.len()
                && written.matches('"').count() % 2 == 1;
            let read = if is_open {
                Err("a quote is never closed".to_owned())
            } else {
                self.fields(&record.iter().collect::<Vec<_>>())
            };
            read.map_err(|cause| fault(cause, start.line()))?;
            insert(&self.fact);
        }
        Ok(())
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

    /// A line that is split already.
    fn fields(&mut self, fields: &[&str]) -> Result<(), String> {
        self.fact.clear();
        let columns = &self.relation.columns;
        if self.channel.fields.is_none()
            && fields.len() != columns.len()
            && !(columns.is_empty() && fields == ["()"])
        {
            return Err(self.wrong_count(fields.len()));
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

    fn line(&mut self, line: &str) -> Result<(), String> {
        self.fact.clear();
        if self.relation.columns.is_empty() && matches!(line, "" | "()") {
            return Ok(());
        }
        let delimiter = self.channel.delimiter.as_str();
        let mut rest = Some(line);
        for column in &self.relation.columns {
            let mut text = rest.ok_or_else(|| self.wrong_count(line.split(delimiter).count()))?;
            // A record may have the delimiter in it, so it is read before that is looked for.
            let composite = self.composite(&mut text, column)?;
            let end = match delimiter.as_bytes() {
                &[byte] => memchr::memchr(byte, text.as_bytes()),
                _ => text.find(delimiter),
            };
            rest = end.map(|end| &text[end + delimiter.len()..]);
            let value = self.finish(composite, &text[..end.unwrap_or(text.len())], column)?;
            self.fact.push(value);
        }
        rest.map_or(Ok(()), |_| Err(self.wrong_count(line.split(delimiter).count())))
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
        let symbol = &mut |text: &str, _: &_| Ok(given.intern(text));
        let mut parser =
            ValueParser { program: self.program, composites, symbol, rest: text, is_in_set: false };
        let value = parser
            .composite(composite)
            .map_err(|cause| format!("in the column `{}`: {cause}", column.name))?;
        *text = parser.rest;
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
            (None, sort) => parse_number(sort, rest)
                .map_err(|cause| format!("{cause}, which the column `{}` needs", column.name)),
        }
    }
}
