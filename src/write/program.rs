//! Writes the `.output` relations of a program.

use std::collections::BTreeMap;
use std::collections::btree_map::Entry;
use std::io::{self, BufWriter, Write};
use std::path::Path;

use flate2::Compression;
use flate2::write::GzEncoder;
use rustc_hash::FxHashMap;

use crate::base::{Error, ErrorKind, Result, Staged};
use crate::datalog::{Channel, Destination, Layout, SqliteWriter};
use crate::service::Program;

impl Program {
    /// Writes each `.output` relation to its file in `folder`, or to `out` if there is no folder
    /// or the program says so. `.printsize` goes to `out`. No file is replaced unless all are written.
    ///
    /// An empty path stands for the folder that the pragma `output-dir` names, or the current one.
    pub fn write_outputs(&self, folder: Option<&Path>, out: &mut dyn Write) -> Result<()> {
        let program = self.db.program();
        let is_printed = folder == Some(Path::new("")) && program.pragma("output-dir") == Some("-");
        let folder =
            folder.filter(|_| !is_printed).map(|folder| program.folder("output-dir", folder));
        let mut staged = Vec::new();
        let mut owners = FxHashMap::default();
        let mut databases = BTreeMap::new();
        for (id, relation) in program.relation_ids().zip(&program.relations) {
            let names: Vec<&str> = relation.columns.iter().map(|column| &*column.name).collect();
            for channel in &relation.outputs {
                let header =
                    channel.header.clone().unwrap_or_else(|| names.join(&channel.delimiter));
                let write = |destination, out: &mut dyn Write| {
                    self.runner
                        .timed("write", || self.db.write_facts(id, channel, destination, out))
                };
                if let Some((folder, file)) = folder.zip(channel.file.as_ref()) {
                    std::fs::create_dir_all(folder)
                        .map_err(|cause| Error::io("create", folder, &cause))?;
                    let path = folder.join(file);
                    if channel.layout == Layout::Sqlite {
                        let writer = match databases.entry(path.clone()) {
                            Entry::Occupied(open) => open.into_mut(),
                            Entry::Vacant(place) => place.insert(SqliteWriter::open(&path)?),
                        };
                        writer.write(&self.db, id, &channel.name)?;
                        continue;
                    }
                    let is_device = path.metadata().is_ok_and(|it| !it.is_file());
                    if let Some(other) =
                        owners.insert(path.clone(), id).filter(|&other| other != id && !is_device)
                    {
                        let [one, other] = [other, id].map(|it| &program.relation(it).name);
                        return Err(Error::invalid(format!(
                            "both `{one}` and `{other}` would be written to {}",
                            path.display()
                        )));
                    }
                    staged.push(Staged::new(&path, |out| {
                        write_file(channel, &header, out, &|out| write(Destination::File, out))
                    })?);
                } else if channel.layout.is_json() {
                    printed(write(Destination::Listing, out))?;
                } else {
                    printed(writeln!(out, "---------------\n{}", channel.name))?;
                    if channel.has_header || folder.is_none() {
                        printed(writeln!(out, "{header}"))?;
                    }
                    printed(writeln!(out, "==============="))?;
                    printed(
                        write(Destination::Listing, out)
                            .and_then(|()| writeln!(out, "===============")),
                    )?;
                }
            }
            if relation.prints_size {
                printed(writeln!(out, "{}\t{}", relation.name, self.db.len(id)))?;
            }
        }
        printed(out.flush())?;
        databases.into_values().try_for_each(SqliteWriter::commit)?;
        staged.into_iter().try_for_each(Staged::commit)
    }
}

fn write_file(
    channel: &Channel,
    header: &str,
    out: &mut dyn Write,
    write_facts: &dyn Fn(&mut dyn Write) -> io::Result<()>,
) -> io::Result<()> {
    if channel.is_compressed {
        let mut packed = BufWriter::new(GzEncoder::new(out, Compression::default()));
        write_file(
            &Channel { is_compressed: false, ..channel.clone() },
            header,
            &mut packed,
            write_facts,
        )?;
        return packed.into_inner()?.finish().map(drop);
    } else if channel.has_header && !channel.layout.is_json() {
        writeln!(out, "{header}")?;
    }
    write_facts(out)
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
