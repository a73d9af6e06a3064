//! Writes Soufflé's tab-separated `.csv` files.

use std::cell::OnceCell;
use std::io::{self, Write};

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use crate::datalog::database::Database;
use crate::datalog::lang::{Column, RelationId, Sort, Value};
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
        delimiter: &str,
        out: &mut dyn Write,
    ) -> io::Result<()> {
        let columns = &self.program().relation(id).columns;
        if columns.is_empty() {
            return (0..self.len(id)).try_for_each(|_| writeln!(out, "()"));
        }
        // All the columns of symbols share this table.
        let by_rank = OnceCell::new();
        let keys = (0..columns.len()).map(|position| self.keys(id, position, &by_rank));
        let keys = keys.collect::<Result<Vec<_>, _>>().map_err(io::Error::other)?;
        let mut fields = Vec::with_capacity(self.len(id) * columns.len());
        for fact in self.facts(id) {
            fields.extend(fact.iter().zip(&keys).map(|(&value, keys)| match keys {
                Keys::Numbers => value ^ SIGN,
                Keys::Symbols(ranks, _) => ranks[value as usize],
                Keys::Spelled(ranks, _) => ranks[&value],
            }));
        }
        let sorted = Rows::gather(fields.chunks_exact(columns.len()), &identity(columns.len()));
        let mut line = Vec::new();
        for row in sorted.run().rows() {
            line.clear();
            for (position, (&key, keys)) in row.iter().zip(&keys).enumerate() {
                if position > 0 {
                    line.extend(delimiter.as_bytes());
                }
                match keys {
                    Keys::Numbers => write!(line, "{}", (key ^ SIGN).cast_signed())?,
                    Keys::Symbols(_, texts) => {
                        line.extend(checked(texts[key as usize], &columns[position], delimiter)?)
                    }
                    Keys::Spelled(_, texts) => {
                        line.extend(checked(&texts[key as usize], &columns[position], delimiter)?)
                    }
                }
            }
            line.push(b'\n');
            out.write_all(&line)?;
        }
        Ok(())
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
        let mut values: Vec<Value> = self.facts(id).map(|fact| fact[position]).collect();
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

/// The bytes of a field, unless it could not be read back. A record's brackets show where it ends,
/// so it may have the delimiter in it.
fn checked<'a>(text: &'a str, column: &Column, delimiter: &str) -> io::Result<&'a [u8]> {
    if text.contains('\n') || (column.sort == Sort::Symbol && text.contains(delimiter)) {
        return Err(io::Error::other(format!(
            "the symbol {text:?} would break its line or its field"
        )));
    }
    Ok(text.as_bytes())
}
