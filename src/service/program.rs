//! Runs a user's own Datalog program on Soufflé's files.

use std::io::{self, Write};
use std::path::Path;

use super::reasoner::Settings;
use crate::base::{Error, Result};
use crate::datalog::{Database, Texts};
use crate::logic::RuleRunner;
use crate::write::Staged;

/// A Datalog program with all its facts derived.
pub struct Program {
    pub(super) db: Database,
    pub(super) texts: Texts,
    pub(super) runner: RuleRunner,
}

impl Program {
    /// Evaluates the program in `path`, reading its `.input` relations from the folder `facts`.
    pub fn run(
        path: impl AsRef<Path>,
        facts: impl AsRef<Path>,
        settings: Settings,
    ) -> Result<Self> {
        Self::evaluate(path.as_ref(), facts.as_ref(), settings, false)
    }

    pub(super) fn evaluate(
        path: &Path,
        facts: &Path,
        settings: Settings,
        records_rounds: bool,
    ) -> Result<Self> {
        let (runner, mut texts) = (settings.runner(), Texts::default());
        let compiled =
            runner.rules.compile_program(&crate::logic::UserRules::File(path.to_owned()))?;
        let symbols = compiled
            .compiled
            .program
            .symbols
            .iter()
            .map(|symbol| texts.intern(&symbol.text))
            .collect();
        let mut db = runner.start_program(compiled, symbols);
        if records_rounds {
            db.record_rounds();
        }
        runner.timed("read", || texts.read_inputs(&mut db, facts))?;
        runner.timed("derive", || db.run())?;
        Ok(Self { db, texts, runner })
    }

    /// Writes each `.output` relation to its file in `folder`, or to `out` if there is no folder
    /// or the program says so. `.printsize` goes to `out`. No file is replaced unless all are written.
    pub fn write_outputs(&self, folder: Option<&Path>, out: &mut dyn Write) -> Result<()> {
        let (program, mut staged) = (self.db.program(), Vec::new());
        // A reader that has closed the pipe must not keep the files from being written.
        let printed = |result: io::Result<()>| match result {
            Err(cause) if cause.kind() != io::ErrorKind::BrokenPipe => {
                Err(Error::new(format!("cannot write the output: {cause}")))
            }
            _ => Ok(()),
        };
        for (id, relation) in program.relation_ids().zip(&program.relations) {
            for channel in &relation.outputs {
                let write = |out: &mut dyn Write| {
                    self.runner.timed("write", || self.texts.write(&self.db, id, channel, out))
                };
                if let Some((folder, file)) = folder.zip(channel.file.as_ref()) {
                    std::fs::create_dir_all(folder)
                        .map_err(|cause| Error::io("create", folder, &cause))?;
                    staged.push(Staged::new(&folder.join(file), write)?);
                } else {
                    let columns: Vec<&str> =
                        relation.columns.iter().map(|column| &*column.name).collect();
                    printed(writeln!(
                        out,
                        "---------------\n{}\n{}\n===============",
                        relation.name,
                        columns.join("\t")
                    ))?;
                    printed(write(out).and_then(|()| writeln!(out, "===============")))?;
                }
            }
            if relation.prints_size {
                printed(writeln!(out, "{}\t{}", relation.name, self.db.len(id)))?;
            }
        }
        printed(out.flush())?;
        staged.into_iter().try_for_each(Staged::commit)
    }

    /// Tables of the time of each phase, and of the time and facts of each rule, for people.
    pub fn statistics(&self) -> String {
        self.runner.statistics()
    }
}
