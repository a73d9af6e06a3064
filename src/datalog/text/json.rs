//! Reads and writes facts as JSON.
//!
//! A file is a list of facts. A fact or a record is a list of its fields, or an object with their
//! names. `nil` is `null`, a set is a list, and a branch of an algebraic type is a string with its text.

use std::io::{self, Write};

use serde_json::Value as Json;

use super::delimited::{FactReader, Insert};
use crate::base::{Error, ErrorKind, Input, Result, grow_stack, shortened};
use crate::datalog::lang::{Column, Layout, NIL, Sort, Value};
use crate::datalog::values::{MAX_TEXT_BYTES, Speller, TOO_LONG};

impl FactReader<'_> {
    pub(super) fn json(&mut self, input: &mut Input, insert: Insert<'_>) -> Result<()> {
        let text = input.read_all()?;
        let fault = |cause: String| Error::new(cause).of_kind(ErrorKind::Syntax);
        let facts: Vec<&serde_json::value::RawValue> =
            serde_json::from_str(&text).map_err(|cause| {
                fault(format!("this is no JSON list of facts: {cause}"))
                    .on_line(&input.name, cause.line().max(1))
            })?;
        for fact in facts {
            let fields = serde_json::from_str(fact.get()).map_err(|cause| cause.to_string());
            let fields = fields
                .and_then(|json| self.json_fields(&json, &self.relation.columns))
                .map_err(|cause| {
                    let start = fact.get().as_ptr().addr() - text.as_ptr().addr();
                    fault(cause).on_line(&input.name, 1 + text[..start].matches('\n').count())
                })?;
            insert(&fields);
        }
        Ok(())
    }

    fn json_fields(&mut self, json: &Json, columns: &[Column]) -> Result<Vec<Value>, String> {
        let fields: Option<Vec<&Json>> = match json {
            Json::Array(fields) if fields.len() == columns.len() => Some(fields.iter().collect()),
            Json::Object(fields) if fields.len() == columns.len() => {
                columns.iter().map(|it| fields.get(&it.name)).collect()
            }
            _ => None,
        };
        let names = || columns.iter().map(|it| it.name.as_str()).collect::<Vec<_>>().join(", ");
        let fields = fields.ok_or_else(|| {
            format!("expected the fields ({}), found `{}`", names(), shortened(&json.to_string()))
        })?;
        fields
            .into_iter()
            .zip(columns)
            .map(|(json, column)| self.json_value(json, column))
            .collect()
    }

    fn json_value(&mut self, json: &Json, column: &Column) -> Result<Value, String> {
        let program = self.program;
        let record = if let Sort::Composite(composite) = column.sort {
            program.record(composite)
        } else {
            None
        };
        match (json, record, program.member(column.sort)) {
            (Json::Null, Some(_), _) => Ok(NIL),
            (_, Some(record), _) => {
                let fields = self.json_fields(json, &program.constructors[record].fields)?;
                Ok(self.values.composites.make(&[&[record as Value], &fields[..]].concat()))
            }
            (Json::Array(members), _, Some(member)) => {
                let members = members
                    .iter()
                    .map(|json| self.json_value(json, member))
                    .collect::<Result<_, _>>()?;
                Ok(self.values.composites.make_set(members))
            }
            (Json::String(text), ..) => self.whole_value(text, column),
            (Json::Number(number), ..) if column.sort.is_numeric() => {
                self.whole_value(&number.to_string(), column)
            }
            _ => Err(format!("`{}` is no `{}`", shortened(&json.to_string()), column.type_name)),
        }
    }
}

pub(super) struct JsonWriter<'a> {
    pub speller: Speller<'a>,
    pub layout: Layout,
}

impl JsonWriter<'_> {
    pub fn write(
        &self,
        columns: &[Column],
        facts: impl Iterator<Item = Vec<Value>>,
        out: &mut dyn Write,
    ) -> io::Result<()> {
        let mut text = String::new();
        write!(out, "[")?;
        for (index, fact) in facts.enumerate() {
            text.clear();
            self.fields(columns, &fact, &mut text).map_err(io::Error::other)?;
            write!(out, "{}{text}", if index > 0 { ",\n" } else { "" })?;
        }
        writeln!(out, "]")
    }

    fn fields(
        &self,
        columns: &[Column],
        values: &[Value],
        text: &mut String,
    ) -> Result<(), &'static str> {
        let has_names = self.layout == Layout::JsonObjects;
        text.push(if has_names { '{' } else { '[' });
        for (position, (column, &value)) in columns.iter().zip(values).enumerate() {
            *text += if position > 0 { ", " } else { "" };
            if has_names {
                *text += &format!("{}: ", Json::from(column.name.as_str()));
            }
            grow_stack(|| self.value(column.sort, value, text))?;
        }
        text.push(if has_names { '}' } else { ']' });
        Ok(())
    }

    fn value(&self, sort: Sort, value: Value, text: &mut String) -> Result<(), &'static str> {
        let Speller { program, composites, .. } = self.speller;
        if text.len() > MAX_TEXT_BYTES {
            return Err(TOO_LONG);
        } else if let Some(member) = program.member(sort) {
            text.push('[');
            for (position, (value, _)) in
                self.speller.sorted_members(member.sort, value)?.into_iter().enumerate()
            {
                *text += if position > 0 { ", " } else { "" };
                grow_stack(|| self.value(member.sort, value, text))?;
            }
            text.push(']');
        } else if let Sort::Composite(composite) = sort
            && let Some(record) = program.record(composite)
        {
            match composites.parts(value) {
                Some(parts) => {
                    self.fields(&program.constructors[record].fields, &parts[1..], text)?
                }
                None => *text += "null",
            }
        } else {
            // JSON has no number for an infinity or a NaN.
            let spelled = self.speller.spell(sort, value)?;
            let is_number = sort.is_numeric() && spelled.ends_with(|c: char| c.is_ascii_digit());
            *text += &if is_number { spelled } else { Json::from(spelled).to_string() };
        }
        Ok(())
    }
}
