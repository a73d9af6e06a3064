//! Writes Soufflé's tab-separated `.csv` files.

use std::io::{self, Write};

use super::symbols::Texts;
use crate::datalog::database::Database;
use crate::datalog::lang::{Channel, Column, RelationId, Value};
use crate::datalog::store::{Rows, identity};

impl Texts {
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
        if columns.is_empty() {
            return (0..db.len(id)).try_for_each(|_| writeln!(out, "()"));
        }
        let mut by_rank = vec![""; self.ranks.len()];
        for (symbol, &rank) in (0..).zip(self.ranks.iter()) {
            by_rank[rank as usize] = self.text(symbol);
        }
        let mut keys = Vec::with_capacity(db.len(id) * columns.len());
        for fact in db.facts(id) {
            let key = |(&value, column): (&Value, &Column)| {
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
