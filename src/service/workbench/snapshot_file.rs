//! The file of a snapshot: a version, a header with the recipe, the facts, and their number.

use std::path::Path;

use super::recipe::{Edition, Recipe};
use crate::base::{Error, ErrorKind, Input, Result, Staged};

const MAGIC: &str = "subsumer snapshot ";
const VERSION: &str = "1";

/// Writes a snapshot in `folder`. It replaces the old one only when it is committed.
pub(super) fn stage(
    path: &Path,
    folder: &Path,
    recipe: &Recipe,
    facts: &[String],
) -> Result<Staged> {
    let header = recipe.header(folder)?.join("\n");
    Staged::new(path, |out| {
        writeln!(out, "{MAGIC}{VERSION}\n{header}\n")?;
        for fact in facts {
            writeln!(out, "{fact}")?;
        }
        writeln!(out, "\nend: {}", facts.len())
    })
}

/// A snapshot that has been read. Its header is whole, but its facts may be damaged.
pub(super) struct SnapshotFile {
    pub recipe: Recipe,
    name: String,
    text: String,
}

impl SnapshotFile {
    pub fn read(path: &Path, folder: &Path) -> Result<Self> {
        let mut input = Input::open(path)?;
        let text = input.read_all()?;
        let name = input.name.clone();
        let mut lines = (1..).zip(text.lines());
        match lines.next().and_then(|(_, line)| line.strip_prefix(MAGIC)) {
            Some(VERSION) => {}
            Some(other) => {
                let message = format!(
                    "the snapshot has format {other}, and this version reads format {VERSION}"
                );
                return Err(Error::unsupported(message).on_line(&name, 1));
            }
            None if text.is_empty() => return Err(damaged(&name, 1, "it is empty")),
            None => return Err(damaged(&name, 1, "its first line is not that of a snapshot")),
        }
        let mut recipe =
            Recipe { keeps_one_label: true, edition: Edition::First, ..Recipe::default() };
        for (number, line) in lines.take_while(|(_, line)| !line.is_empty()) {
            recipe
                .read_line(line, folder)
                .ok_or_else(|| damaged(&name, number, "this line of its header is unknown"))?;
        }
        Ok(Self { recipe, name, text })
    }

    /// The recorded facts, in the order of their bytes.
    pub fn facts(&self) -> Result<Vec<&str>> {
        let body = (1..).zip(self.text.lines()).skip_while(|(_, line)| !line.is_empty());
        let mut facts: Vec<(usize, &str)> = body.filter(|(_, line)| !line.is_empty()).collect();
        let count = facts.pop().and_then(|(_, line)| line.strip_prefix("end: ")?.parse().ok());
        if let Some((number, _)) =
            facts.iter().find(|(_, line)| !line.ends_with(')') || !line.contains('('))
        {
            Err(damaged(&self.name, *number, "this line is not a fact"))
        } else if let Some(pair) = facts.windows(2).find(|pair| pair[0].1 >= pair[1].1) {
            Err(damaged(&self.name, pair[1].0, "its facts are out of order"))
        } else if count != Some(facts.len()) {
            Err(damaged(
                &self.name,
                self.text.lines().count(),
                "it does not end with the number of its facts",
            ))
        } else {
            Ok(facts.into_iter().map(|(_, line)| line).collect())
        }
    }
}

fn damaged(file: &str, line: usize, cause: &str) -> Error {
    Error::new(format!("the snapshot is damaged: {cause}"))
        .of_kind(ErrorKind::Syntax)
        .on_line(file, line)
        .hint("restore it, or record it again")
}
