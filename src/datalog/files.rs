//! Soufflé's tab-separated `.facts` and `.csv` files.

use std::io::{self, Write};
use std::path::Path;
use std::sync::Arc;

use rayon::prelude::*;

use super::database::Database;
use super::lang::{Channel, Relation, RelationId, Value};
use super::store::{Rows, identity};
use crate::base::{Error, Input, Interner, Result, counted, shortened};

/// The symbols of a program that runs on text files.
#[derive(Default, Clone)]
pub(crate) struct Texts {
    interner: Interner,
    /// Each symbol's place among all, by their bytes.
    ranks: Arc<[Value]>,
}

impl Texts {
    pub fn intern(&mut self, text: &str) -> Value {
        self.interner.intern(text)
    }

    pub fn find(&self, text: &str) -> Option<Value> {
        self.interner.find(text)
    }

    pub fn text(&self, symbol: Value) -> &str {
        self.interner.text(symbol)
    }

    /// Inserts the facts of every `.input` relation from its file in `folder`.
    pub fn read_inputs(&mut self, db: &mut Database, folder: &Path) -> Result<()> {
        let compiled = db.compiled.clone();
        for (id, relation) in compiled.program.relation_ids().zip(&compiled.program.relations) {
            for channel in &relation.inputs {
                let file = channel.file.as_deref().unwrap_or("-");
                let path = if file == "-" { file.into() } else { folder.join(file) };
                let mut input = Input::open(&path).map_err(|error| {
                    error.with_hint(format!(
                        "`{}` is an .input relation; -F names the folder of its facts",
                        relation.name
                    ))
                })?;
                let (name, mut fact) = (input.name.clone(), Vec::new());
                input.for_each_line(|number, line| {
                    let is_blank = line.is_empty()
                        && (relation.columns.len() != 1 || relation.columns[0].is_number);
                    if !(is_blank || (channel.has_header && number == 1)) {
                        self.parse(relation, channel, line, &mut fact).map_err(|cause| {
                            Error::new(cause).at(&name, number, line, 0..line.len())
                        })?;
                        db.insert(id, &fact);
                    }
                    Ok(())
                })?;
            }
        }
        let mut sorted: Vec<Value> = (0..self.interner.len() as Value).collect();
        sorted.par_sort_unstable_by_key(|&symbol| self.text(symbol));
        let mut ranks = vec![0; sorted.len()];
        (0..).zip(sorted).for_each(|(rank, symbol)| ranks[symbol as usize] = rank);
        self.ranks = ranks.into();
        let ranks = self.ranks.clone();
        db.set_symbol_order(Arc::new(move |left, right| {
            ranks[left as usize].cmp(&ranks[right as usize])
        }));
        Ok(())
    }

    fn parse(
        &mut self,
        relation: &Relation,
        channel: &Channel,
        line: &str,
        fact: &mut Vec<Value>,
    ) -> Result<(), String> {
        fact.clear();
        if relation.columns.is_empty() && line == "()" {
            return Ok(());
        }
        let wrong_count = || {
            let (columns, fields) =
                (relation.columns.len(), line.split(&channel.delimiter).count());
            format!(
                "`{}` has {}, but this line has {}",
                relation.name,
                counted(columns, "column"),
                counted(fields, "field")
            )
        };
        let mut rest = Some(line);
        for column in &relation.columns {
            let text = rest.ok_or_else(wrong_count)?;
            let end = match channel.delimiter.as_bytes() {
                &[byte] => memchr::memchr(byte, text.as_bytes()),
                _ => text.find(&channel.delimiter),
            };
            let field = &text[..end.unwrap_or(text.len())];
            rest = end.map(|end| &text[end + channel.delimiter.len()..]);
            fact.push(if column.is_number {
                let bad = |_| {
                    format!(
                        "`{}` is not a 32-bit number, which the column `{}` needs",
                        shortened(field),
                        column.name
                    )
                };
                field.trim().parse::<i32>().map_err(bad)?.cast_unsigned()
            } else {
                self.intern(field)
            });
        }
        rest.map_or(Ok(()), |_| Err(wrong_count()))
    }

    /// Writes a relation's facts, sorted: numbers by value and symbols by their bytes.
    pub fn write(
        &self,
        db: &Database,
        id: RelationId,
        channel: &Channel,
        out: &mut dyn Write,
    ) -> io::Result<()> {
        const SIGN: Value = 1 << 31;
        let columns = &db.program().relation(id).columns;
        if channel.has_header {
            let names: Vec<&str> = columns.iter().map(|column| &*column.name).collect();
            writeln!(out, "{}", names.join(&channel.delimiter))?;
        }
        if columns.is_empty() {
            return (0..db.len(id)).try_for_each(|_| writeln!(out, "()"));
        }
        let mut by_rank = vec![""; self.ranks.len()];
        (0..)
            .zip(self.ranks.iter())
            .for_each(|(symbol, &rank)| by_rank[rank as usize] = self.text(symbol));
        let mut keys = Vec::with_capacity(db.len(id) * columns.len());
        for fact in db.facts(id) {
            let key = |(&value, column): (&Value, &super::Column)| {
                if column.is_number { value ^ SIGN } else { self.ranks[value as usize] }
            };
            keys.extend(fact.iter().zip(columns).map(key));
        }
        let mut line = Vec::new();
        for row in
            Rows::gather(keys.chunks_exact(columns.len()), &identity(columns.len())).run().rows()
        {
            line.clear();
            for (i, (&key, column)) in row.iter().zip(columns).enumerate() {
                line.extend(if i > 0 { channel.delimiter.as_bytes() } else { &[] });
                if column.is_number {
                    write!(line, "{}", (key ^ SIGN).cast_signed())?;
                } else if by_rank[key as usize].contains('\n')
                    || by_rank[key as usize].contains(&channel.delimiter)
                {
                    let message = format!(
                        "the symbol {:?} would break its line or its field",
                        by_rank[key as usize]
                    );
                    return Err(io::Error::other(message));
                } else {
                    line.extend(by_rank[key as usize].as_bytes());
                }
            }
            line.push(b'\n');
            out.write_all(&line)?;
        }
        Ok(())
    }
}
