//! Writes the `.output` relations of a program.

use std::io::{self, Write};
use std::path::Path;

use crate::base::{Error, ErrorKind, Result, Staged};
use crate::service::Program;

impl Program {
    /// Writes each `.output` relation to its file in `folder`, or to `out` if there is no folder
    /// or the program says so. `.printsize` goes to `out`. No file is replaced unless all are written.
    pub fn write_outputs(&self, folder: Option<&Path>, out: &mut dyn Write) -> Result<()> {
        let program = self.db.program();
        let mut staged = Vec::new();
        for (id, relation) in program.relation_ids().zip(&program.relations) {
            for channel in &relation.outputs {
                let write = |out: &mut dyn Write| {
                    self.runner.timed("write", || self.db.write_facts(id, &channel.delimiter, out))
                };
                if let Some((folder, file)) = folder.zip(channel.file.as_ref()) {
                    std::fs::create_dir_all(folder)
                        .map_err(|cause| Error::io("create", folder, &cause))?;
                    staged.push(Staged::new(&folder.join(file), |out| {
                        if channel.has_header {
                            writeln!(out, "{}", channel.header(relation))?;
                        }
                        write(out)
                    })?);
                } else {
                    printed(writeln!(out, "---------------\n{}", relation.name))?;
                    if channel.has_header || folder.is_none() {
                        printed(writeln!(out, "{}", channel.header(relation)))?;
                    }
                    printed(writeln!(out, "==============="))?;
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
}

/// A reader that has closed the pipe must not keep the files from being written.
fn printed(result: io::Result<()>) -> Result<()> {
    match result {
        Err(cause) if cause.kind() != io::ErrorKind::BrokenPipe => {
            Err(Error::new(format!("cannot write the output: {cause}")).of_kind(ErrorKind::Io))
        }
        _ => Ok(()),
    }
}
