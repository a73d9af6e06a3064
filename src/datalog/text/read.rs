//! Reads Soufflé's tab-separated `.facts` files.

use std::path::Path;

use super::symbols::Texts;
use crate::base::{Error, ErrorKind, Input, Result, plural, shortened};
use crate::datalog::database::Database;
use crate::datalog::lang::{Channel, Relation, Value};

/// Where the facts of the `.input` relations come from.
#[derive(Debug, Clone, Copy)]
pub(crate) enum FactSource<'a> {
    Folder(&'a Path),
    /// The name of each relation, and the text that its file would have.
    Texts(&'a [(&'a str, &'a str)]),
}

impl FactSource<'_> {
    fn open(self, relation: &Relation, channel: &Channel) -> Result<Input> {
        let name = &relation.name;
        let input = match self {
            Self::Folder(folder) => match channel.file.as_deref() {
                None | Some("-") => Input::open(Path::new("-")),
                Some(file) => Input::open(&folder.join(file)),
            },
            Self::Texts(all) => match all.iter().find(|(relation, _)| relation == name) {
                Some((_, text)) => Input::from_text(&format!("the facts of {name}"), text),
                None => Err(Error::new(format!("no facts are given for `{name}`"))),
            },
        };
        input.map_err(|error| {
            let hint = format!("`{name}` is an .input relation, so it needs its facts");
            error.of_kind(ErrorKind::MissingFacts).with_hint(hint)
        })
    }
}

impl Texts {
    /// Inserts the facts of every `.input` relation.
    pub fn read_inputs(&mut self, db: &mut Database, source: FactSource<'_>) -> Result<()> {
        let compiled = db.compiled.clone();
        if let FactSource::Texts(all) = source {
            let is_input = |name| {
                compiled
                    .program
                    .find(name)
                    .is_some_and(|id| !compiled.program.relation(id).inputs.is_empty())
            };
            if let Some((name, _)) = all.iter().find(|(name, _)| !is_input(name)) {
                return Err(Error::invalid(format!(
                    "facts are given for `{name}`, which is no .input relation"
                )));
            }
        }
        for (id, relation) in compiled.program.relation_ids().zip(&compiled.program.relations) {
            for channel in &relation.inputs {
                let mut input = source.open(relation, channel)?;
                let name = input.name.clone();
                let mut fact = Vec::new();
                input.for_each_line(|number, line| {
                    // An empty line is the fact of a relation without columns, or one empty symbol.
                    let may_be_empty = match &relation.columns[..] {
                        [] => true,
                        [column] => !column.is_number,
                        _ => false,
                    };
                    let is_blank = line.is_empty() && !may_be_empty;
                    if !(is_blank || (channel.has_header && number == 1)) {
                        self.parse(relation, channel, line, &mut fact).map_err(|cause| {
                            Error::new(cause).of_kind(ErrorKind::Syntax).at(
                                &name,
                                number,
                                line,
                                0..line.len(),
                            )
                        })?;
                        db.insert(id, &fact);
                    }
                    Ok(())
                })?;
            }
        }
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
        if relation.columns.is_empty() && matches!(line, "" | "()") {
            return Ok(());
        }
        let wrong_count = || {
            let columns = relation.columns.len();
            let fields = line.split(&channel.delimiter).count();
            format!(
                "`{}` has {}, but this line has {}",
                relation.name,
                plural(columns, "column"),
                plural(fields, "field")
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
}
