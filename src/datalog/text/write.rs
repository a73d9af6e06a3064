//! Writes the facts of a relation, in a fixed order.

use std::cell::OnceCell;
use std::io::{self, Write};

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::json::JsonWriter;
use super::line::{Destination, Line};
use crate::base::{escape_controls, in_quotes};
use crate::datalog::database::Database;
use crate::datalog::lang::{Channel, Column, Layout, NIL, RelationId, Sort, Value};
use crate::datalog::store::{Rows, identity};
use crate::datalog::values::Speller;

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

/// Which symbols within a record, a branch or a set are put in quotes.
#[derive(Clone, Copy)]
enum Quoting {
    None,
    WhereNeeded,
    All,
}

impl Quoting {
    /// `closer` is the bracket that ends the value around the symbol.
    fn apply(self, symbol: &str, closer: Option<char>) -> String {
        let Some(closer) = closer else { return symbol.to_owned() };
        let needs_quotes = || {
            symbol.starts_with([' ', '"'])
                || symbol.contains([',', closer, '\n', '\r', '\0'])
                || (symbol.is_empty() && closer == '}')
        };
        match self {
            Self::All => in_quotes(symbol).replace('\r', "\\r").replace('\0', "\\u{0}"),
            Self::WhereNeeded if needs_quotes() => escape_controls(&in_quotes(symbol)),
            Self::None | Self::WhereNeeded => symbol.to_owned(),
        }
    }
}

impl Database {
    /// The text of a value, in a program whose symbols are plain text. The error is a cause.
    pub fn spell(&self, sort: Sort, value: Value) -> Result<String, &'static str> {
        self.with_speller(Quoting::None, |speller| speller.spell(sort, value))
    }

    /// The same, with quotes around the symbols in a record that could not be read back without them.
    pub(super) fn spell_for_reading(
        &self,
        sort: Sort,
        value: Value,
    ) -> Result<String, &'static str> {
        self.with_speller(Quoting::WhereNeeded, |speller| speller.spell(sort, value))
    }

    fn with_speller<T>(&self, quoting: Quoting, work: impl FnOnce(Speller<'_>) -> T) -> T {
        let symbol = &|symbol, closer| quoting.apply(&self.values.text(symbol), closer);
        work(Speller { program: self.program(), composites: &self.values.composites, symbol })
    }

    /// Writes a relation's facts, sorted: numbers by their values, and all else by its text.
    pub fn write_facts(
        &self,
        id: RelationId,
        channel: &Channel,
        destination: Destination,
        out: &mut dyn Write,
    ) -> io::Result<()> {
        let quoting = match (channel.layout, destination) {
            (Layout::Quoted, _) => Quoting::All,
            (Layout::Plain | Layout::Sqlite, Destination::Listing) => Quoting::None,
            _ => Quoting::WhereNeeded,
        };
        let relation = self.program().relation(id);
        let columns = &relation.columns;
        // All the columns of symbols share this table.
        let by_rank = OnceCell::new();
        let keys = (0..columns.len()).map(|position| self.keys(id, position, quoting, &by_rank));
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
            return self.with_speller(quoting, |speller| {
                JsonWriter { speller, layout: channel.layout }.write(
                    columns,
                    facts.into_iter(),
                    out,
                )
            });
        } else if columns.is_empty() {
            return (0..self.len(id)).try_for_each(|_| writeln!(out, "()"));
        }
        let mut line = Line::new(channel, columns, destination);
        let mut write_row = |row: &[Value]| {
            for (&key, keys) in row.iter().zip(&keys) {
                match keys {
                    Keys::Numbers => line.push_number((key ^ SIGN).cast_signed()),
                    Keys::Symbols(_, texts) => line.push(texts[key as usize]),
                    Keys::Spelled(_, texts) => line.push(&texts[key as usize]),
                }
            }
            line.finish(out)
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
        quoting: Quoting,
        by_rank: &'a OnceCell<Vec<&'s str>>,
    ) -> Result<Keys<'a>, &'static str> {
        let sort = self.program().relation(id).columns[position].sort;
        match (sort, self.values.ranks()) {
            (Sort::Number, _) if self.values.numbers().are_their_own_values() => {
                return Ok(Keys::Numbers);
            }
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
        let spelled = values.into_iter().map(|value| {
            self.with_speller(quoting, |speller| {
                speller.spell(sort, value).map(|text| (value, text))
            })
        });
        let mut spelled: Vec<(Value, String)> = spelled.collect::<Result<_, _>>()?;
        spelled.par_sort_by(|a, b| {
            if sort.is_numeric() {
                self.values.numbers().compare(sort, a.0, b.0)
            } else {
                a.1.cmp(&b.1)
            }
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
