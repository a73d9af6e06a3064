//! Exports the input facts of a derivation as Soufflé's files.

use std::io::Write;
use std::path::Path;

use rustc_hash::FxHashMap;

use super::derivation::Derivation;
use super::print::{FactPrinter, sorted_rows};
use crate::base::{Error, Result, Staged, escape_controls};
use crate::datalog::{Column, Sort, Value};
use crate::syntax::{Naming, Notation};

impl Derivation {
    /// Writes a `.facts` file for each `.input` relation, from which the rule file derives the same
    /// facts as a [`Program`](crate::Program) or under Soufflé.
    pub fn export(&self, folder: impl AsRef<Path>) -> Result<()> {
        let folder = folder.as_ref();
        let program = self.db.program();
        std::fs::create_dir_all(folder).map_err(|cause| Error::io("create", folder, &cause))?;
        // A term that the rules mention must be spelled as they spell it.
        let spellings = program.symbols.iter().map(|symbol| &*symbol.text);
        let constants: FxHashMap<Value, &str> =
            self.db.constants().iter().copied().zip(spellings).collect();
        let printer = FactPrinter { naming: Naming::Ids, ..self.printer(Notation::Manchester) };
        let spell = |value: Value, column: &Column| match constants.get(&value) {
            Some(&text) if column.sort == Sort::Symbol => text.to_owned(),
            _ => escape_controls(&printer.bare(value, column)),
        };
        let mut staged = Vec::new();
        for (id, relation) in program.relation_ids().zip(&program.relations) {
            if relation.inputs.is_empty() {
                continue;
            }
            let write = |out: &mut dyn Write| {
                for row in sorted_rows(&relation.columns, &self.db.stated_facts(id), &spell) {
                    writeln!(
                        out,
                        "{}",
                        if row.is_empty() { "()".to_owned() } else { row.join("\t") }
                    )?;
                }
                Ok(())
            };
            staged.push(Staged::new(&folder.join(format!("{}.facts", relation.name)), write)?);
        }
        staged.into_iter().try_for_each(Staged::commit)
    }
}
