//! Writes the facts of a relation, in a fixed order.

use std::cell::OnceCell;
use std::io::{self, Write};

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::json::JsonWriter;
use crate::datalog::database::Database;
use crate::datalog::lang::{Channel, Column, Layout, NIL, RelationId, Sort, Value};
use crate::datalog::store::{Rows, identity};
use crate::datalog::values::{Speller, compare_numbers};

const SIGN: Value = 1 << 31;

/// Turns the values of a column into keys that sort as the values should, and keys into text.
enum Keys<'a> {
    /// The key is the number with its sign bit turned over.
    Numbers,
    /// For each symbol its key, and for each key its text.
    Symbols(&'a [Value], &'a [&'a str]),
    /// The same for the values that occur in the column.
    Spelled(FxHashMap<Value, Value>, Vec<String>),
}

impl Keys<'_> {
    #[inline]
    fn of(&self, value: Value) -> Value {
        match self {
            Self::Numbers => value ^ SIGN,
            Self::Symbols(ranks, _) => ranks[value as usize],
            Self::Spelled(ranks, _) => ranks[&value],
        }
    }
}

impl Database {
    /// The text of a value, in a program whose symbols are plain text. The error is a cause.
    pub fn spell(&self, sort: Sort, value: Value) -> Result<String, &'static str> {
        let symbol = &|symbol| self.values.text(symbol).into_owned();
        Speller { program: self.program(), composites: &self.values.composites, symbol }
            .spell(sort, value)
    }

    /// Writes a relation's facts, sorted: numbers by their values, and all else by its text.
    pub fn write_facts(
        &self,
        id: RelationId,
        channel: &Channel,
        out: &mut dyn Write,
    ) -> io::Result<()> {
        let relation = self.program().relation(id);
        let columns = &relation.columns;
        // All the columns of symbols share this table.
        let by_rank = OnceCell::new();
        let keys = (0..columns.len()).map(|position| self.keys(id, position, &by_rank));
        let keys = keys.collect::<Result<Vec<_>, _>>().map_err(io::Error::other)?;
        if channel.layout.is_json() {
            let mut facts: Vec<Vec<Value>> = self.facts(id).map(|fact| fact.to_vec()).collect();
            // As in Soufflé, `null` comes first.
            let is_record = |column: &Column| matches!(column.sort, Sort::Composite(it) if self.program().record(it).is_some());
            let key = |(&value, (keys, column)): (&Value, (&Keys<'_>, &Column))| {
                (value != NIL || !is_record(column), keys.of(value))
            };
            facts.sort_by_cached_key(|fact| {
                fact.iter().zip(keys.iter().zip(columns)).map(key).collect::<Vec<_>>()
            });
            let symbol = &|symbol| self.values.text(symbol).into_owned();
            let speller =
                Speller { program: self.program(), composites: &self.values.composites, symbol };
            return JsonWriter { speller, layout: channel.layout }.write(
                columns,
                facts.into_iter(),
                out,
            );
        } else if columns.is_empty() {
            return (0..self.len(id)).try_for_each(|_| writeln!(out, "()"));
        }
        let mut line = Vec::new();
        let mut write_row = |row: &[Value]| {
            line.clear();
            for (position, (&key, keys)) in row.iter().zip(&keys).enumerate() {
                if position > 0 {
                    line.extend(channel.delimiter.as_bytes());
                }
                match keys {
                    Keys::Numbers => write!(line, "{}", (key ^ SIGN).cast_signed())?,
                    Keys::Symbols(_, texts) => {
                        push_field(texts[key as usize], &columns[position], channel, &mut line)?
                    }
                    Keys::Spelled(_, texts) => {
                        push_field(&texts[key as usize], &columns[position], channel, &mut line)?
                    }
                }
            }
            line.push(b'\n');
            out.write_all(&line)
        };
        if relation.is_equivalence {
            return each_pair(self.classes(id), &keys[0], &mut write_row);
        }
        let mut fields = Vec::with_capacity(self.len(id) * columns.len());
        for fact in self.facts(id) {
            fields.extend(fact.iter().zip(&keys).map(|(&value, keys)| keys.of(value)));
        }
        let sorted = Rows::gather(fields.chunks_exact(columns.len()), &identity(columns.len()));
        sorted.run().rows().try_for_each(write_row)
    }

    fn keys<'a, 's: 'a>(
        &'s self,
        id: RelationId,
        position: usize,
        by_rank: &'a OnceCell<Vec<&'s str>>,
    ) -> Result<Keys<'a>, &'static str> {
        let sort = self.program().relation(id).columns[position].sort;
        match (sort, self.values.ranks()) {
            (Sort::Number, _) => return Ok(Keys::Numbers),
            (Sort::Symbol, Some(ranks)) => {
                return Ok(Keys::Symbols(
                    ranks,
                    by_rank.get_or_init(|| self.values.texts_by_rank()),
                ));
            }
            _ => {}
        }
        let mut values: Vec<Value> = if self.program().relation(id).is_equivalence {
            self.classes(id).concat()
        } else {
            self.facts(id).map(|fact| fact[position]).collect()
        };
        values.par_sort_unstable();
        values.dedup();
        let spelled =
            values.into_iter().map(|value| self.spell(sort, value).map(|text| (value, text)));
        let mut spelled: Vec<(Value, String)> = spelled.collect::<Result<_, _>>()?;
        spelled.par_sort_by(|a, b| {
            if sort.is_numeric() { compare_numbers(sort, a.0, b.0) } else { a.1.cmp(&b.1) }
        });
        let ranks = spelled.iter().map(|(value, _)| *value).zip(0..).collect();
        Ok(Keys::Spelled(ranks, spelled.into_iter().map(|(_, text)| text).collect()))
    }
}

/// Visits the keys of the pairs of an equivalence in sorted order, without holding them all.
fn each_pair(
    mut classes: Vec<Vec<Value>>,
    keys: &Keys<'_>,
    visit: &mut dyn FnMut(&[Value]) -> io::Result<()>,
) -> io::Result<()> {
    let mut members = Vec::new();
    for (index, class) in classes.iter_mut().enumerate() {
        for member in class.iter_mut() {
            *member = keys.of(*member);
            members.push((*member, index));
        }
        class.sort_unstable();
    }
    members.sort_unstable();
    for (left, index) in members {
        classes[index].iter().try_for_each(|&right| visit(&[left, right]))?;
    }
    Ok(())
}

/// Adds a field to a line, unless it could not be read back. A record's brackets show where it ends,
/// so it may have the delimiter in it.
#[inline]
fn push_field(
    text: &str,
    column: &Column,
    channel: &Channel,
    line: &mut Vec<u8>,
) -> io::Result<()> {
    if channel.layout == Layout::Quoted && !column.sort.is_numeric() {
        return write!(line, "\"{}\"", text.replace('"', "\"\""));
    } else if text.contains('\n')
        || (column.sort == Sort::Symbol && text.contains(&channel.delimiter))
    {
        let cause = format!(
            "the symbol {text:?} would break its line or its field; `rfc4180=true` puts it in quotes"
        );
        return Err(io::Error::other(cause));
    }
    line.extend(text.as_bytes());
    Ok(())
}
