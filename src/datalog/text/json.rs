//! Reads and writes facts as JSON.
//!
//! A file is a list of facts. A fact or a record is a list of its fields, or an object with their
//! names. `nil` is `null`, a set is a list, and a branch of an algebraic type is a string with its text.

use std::io::{self, Write};

use rustc_hash::FxHashMap;
use serde_json::Value as Json;
use serde_json::value::RawValue;

use super::delimited::{FactReader, Insert};
use crate::base::{Error, ErrorKind, Input, Result, grow_stack, shortened};
use crate::datalog::lang::{Column, Layout, NIL, Sort, Value};
use crate::datalog::values::{MAX_TEXT_BYTES, Speller, TOO_LONG};

const MAX_DEPTH: usize = 10_000;
const TOO_DEEP: &str = "in JSON, a value nests deeper than the limit of 10,000 levels";

impl FactReader<'_> {
    pub(super) fn json(&mut self, input: &mut Input, insert: Insert<'_>) -> Result<()> {
        let text = input.read_all()?;
        let fault = |cause: String| Error::new(cause).of_kind(ErrorKind::Syntax);
        let facts: Vec<&RawValue> = serde_json::from_str(&text).map_err(|cause| {
            fault(format!("this is no JSON list of facts: {cause}"))
                .on_line(&input.name, cause.line().max(1))
        })?;
        for fact in facts {
            let fields = self.json_fields(fact, &self.relation.columns, 0).map_err(|cause| {
                let start = fact.get().as_ptr().addr() - text.as_ptr().addr();
                fault(cause).on_line(&input.name, 1 + text[..start].matches('\n').count())
            })?;
            insert(&fields);
        }
        Ok(())
    }

    /// The text is taken apart one level at a time, since the parser has a low limit of its own.
    fn json_fields(
        &mut self,
        json: &RawValue,
        columns: &[Column],
        depth: usize,
    ) -> Result<Vec<Value>, String> {
        let fields: Option<Vec<&RawValue>> = match parsed::<FxHashMap<String, &RawValue>>(json) {
            Some(named) if named.len() == columns.len() => {
                columns.iter().map(|it| named.get(&it.name).copied()).collect()
            }
            _ => parsed(json).filter(|listed: &Vec<_>| listed.len() == columns.len()),
        };
        let names = || columns.iter().map(|it| it.name.as_str()).collect::<Vec<_>>().join(", ");
        let fields = fields.ok_or_else(|| {
            format!("expected the fields ({}), found `{}`", names(), shortened(json.get()))
        })?;
        fields
            .into_iter()
            .zip(columns)
            .map(|(json, column)| grow_stack(|| self.json_value(json, column, depth + 1)))
            .collect()
    }

    fn json_value(
        &mut self,
        json: &RawValue,
        column: &Column,
        depth: usize,
    ) -> Result<Value, String> {
        let program = self.program;
        let record = if let Sort::Composite(composite) = column.sort {
            program.record(composite)
        } else {
            None
        };
        match record {
            _ if depth > MAX_DEPTH => Err(TOO_DEEP.to_owned()),
            Some(_) if json.get() == "null" => Ok(NIL),
            Some(record) => {
                let fields = self.json_fields(json, &program.constructors[record].fields, depth)?;
                Ok(self.values.composites.make(&[&[record as Value], &fields[..]].concat()))
            }
            None if let Some(member) = program.member(column.sort)
                && let Some(listed) = parsed::<Vec<&RawValue>>(json) =>
            {
                let members = listed
                    .into_iter()
                    .map(|json| grow_stack(|| self.json_value(json, member, depth + 1)));
                let members = members.collect::<Result<_, _>>()?;
                Ok(self.values.composites.make_set(members))
            }
            None if let Some(text) = parsed::<String>(json) => self.whole_value(&text, column),
            None if column.sort.is_numeric() => self.whole_value(json.get(), column),
            None => Err(format!("`{}` is no `{}`", shortened(json.get()), column.type_name)),
        }
    }
}

fn parsed<'a, T: serde::Deserialize<'a>>(json: &'a RawValue) -> Option<T> {
    serde_json::from_str(json.get()).ok()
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
            self.fields(columns, &fact, 0, &mut text).map_err(io::Error::other)?;
            write!(out, "{}{text}", if index > 0 { ",\n" } else { "" })?;
        }
        writeln!(out, "]")
    }

    fn fields(
        &self,
        columns: &[Column],
        values: &[Value],
        depth: usize,
        text: &mut String,
    ) -> Result<(), &'static str> {
        let has_names = self.layout == Layout::JsonObjects;
        text.push(if has_names { '{' } else { '[' });
        for (position, (column, &value)) in columns.iter().zip(values).enumerate() {
            *text += if position > 0 { ", " } else { "" };
            if has_names {
                *text += &format!("{}: ", Json::from(column.name.as_str()));
            }
            grow_stack(|| self.value(column.sort, value, depth + 1, text))?;
        }
        text.push(if has_names { '}' } else { ']' });
        Ok(())
    }

    fn value(
        &self,
        sort: Sort,
        value: Value,
        depth: usize,
        text: &mut String,
    ) -> Result<(), &'static str> {
        let Speller { program, composites, .. } = self.speller;
        if text.len() > MAX_TEXT_BYTES {
            return Err(TOO_LONG);
        } else if depth > MAX_DEPTH {
            return Err(TOO_DEEP);
        } else if let Some(member) = program.member(sort) {
            text.push('[');
            for (position, (value, _)) in
                self.speller.sorted_members(member.sort, value)?.into_iter().enumerate()
            {
                *text += if position > 0 { ", " } else { "" };
                grow_stack(|| self.value(member.sort, value, depth + 1, text))?;
            }
            text.push(']');
        } else if let Sort::Composite(composite) = sort
            && let Some(record) = program.record(composite)
        {
            match composites.parts(value) {
                Some(parts) => {
                    self.fields(&program.constructors[record].fields, &parts[1..], depth, text)?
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
