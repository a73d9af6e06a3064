//! Fills the `.input` relations of a program.

use std::path::Path;
use std::sync::Arc;

use super::delimited::{FactReader, Insert};
use crate::base::{Error, ErrorKind, Input, Result};
use crate::datalog::database::Database;
use crate::datalog::lang::{Channel, Layout, Program, Relation, RelationId};
use crate::datalog::values::Values;

/// Where the facts of the `.input` relations come from.
#[derive(Debug, Clone, Copy)]
pub(crate) enum FactSource<'a> {
    Folder(&'a Path),
    /// The name of each relation, and the text that its file would have.
    Texts(&'a [(&'a str, &'a str)]),
    /// The name of each relation, and the fields of each of its facts.
    Rows(&'a [(&'a str, &'a [Vec<String>])]),
}

/// How the reading of a program's facts went.
#[derive(Default)]
pub(crate) struct Inputs {
    pub warnings: Vec<String>,
    /// The relations whose facts could not be read and were not needed, each with the reason.
    pub missing: Vec<(RelationId, Error)>,
}

impl FactSource<'_> {
    fn check_names(self, program: &Program) -> Result<()> {
        let names: Vec<&str> = match self {
            Self::Folder(_) => Vec::new(),
            Self::Texts(all) => all.iter().map(|it| it.0).collect(),
            Self::Rows(all) => all.iter().map(|it| it.0).collect(),
        };
        let is_input =
            |name| program.find(name).is_some_and(|id| !program.relation(id).inputs.is_empty());
        match names.into_iter().find(|name| !is_input(name)) {
            Some(name) => Err(Error::invalid(format!(
                "facts are given for `{name}`, which is no .input relation"
            ))),
            None => Ok(()),
        }
    }

    fn open(self, program: &Program, relation: &Relation, channel: &Channel) -> Result<Input> {
        let name = &relation.name;
        let not_given = || Error::new(format!("no facts are given for `{name}`"));
        let input = match self {
            Self::Folder(folder) => match channel.file.as_deref() {
                None | Some("-") => Input::open(Path::new("-")),
                Some(file) => Input::open(&program.folder("fact-dir", folder).join(file)),
            },
            Self::Texts(all) => match all.iter().find(|(relation, _)| relation == name) {
                Some((_, text)) => Input::from_text(&format!("the facts of {name}"), text),
                None => Err(not_given()),
            },
            Self::Rows(_) => Err(not_given()),
        };
        input.map_err(|error| {
            let hint = format!("`{name}` is an .input relation, so it needs its facts");
            error.of_kind(ErrorKind::MissingFacts).with_hint(hint)
        })
    }
}

impl FactReader<'_> {
    /// Reads the facts of its channel, and returns the warnings.
    fn read(
        mut self,
        source: FactSource<'_>,
        encoding: Option<&str>,
        insert: Insert<'_>,
    ) -> Result<Vec<String>> {
        let Self { program, relation, channel, .. } = self;
        match (source, &channel.file) {
            (FactSource::Rows(all), _)
                if let Some((_, rows)) = all.iter().find(|it| it.0 == relation.name) =>
            {
                return self.rows(rows, insert).map(|()| Vec::new());
            }
            (FactSource::Folder(folder), Some(file)) if channel.layout == Layout::Sqlite => {
                let path = program.folder("fact-dir", folder).join(file);
                return self.sqlite(&path, insert).map(|()| Vec::new());
            }
            _ => {}
        }
        let mut input = source.open(program, relation, channel)?;
        if let (Some(label), FactSource::Folder(_)) = (encoding, source) {
            input.set_encoding(label)?;
        }
        match channel.layout {
            Layout::Plain | Layout::Sqlite => self.plain(&mut input, insert)?,
            Layout::Quoted => self.quoted(&mut input, insert)?,
            Layout::JsonLists | Layout::JsonObjects => self.json(&mut input, insert)?,
        }
        Ok(input.encoding_warning().into_iter().chain(self.warnings(&input.name)).collect())
    }
}

impl Database {
    /// Inserts the facts of every `.input` relation. `values` has the symbols of the program's text.
    /// Only the `needed` relations must have their files, and those that are `filled` are left as they are.
    pub fn read_inputs(
        &mut self,
        mut values: Values,
        source: FactSource<'_>,
        encoding: Option<&str>,
        filled: &[RelationId],
        needed: &dyn Fn(RelationId) -> bool,
    ) -> Result<Inputs> {
        let compiled = self.compiled.clone();
        let program = &compiled.program;
        source.check_names(program)?;
        let mut inputs = Inputs::default();
        for (id, relation) in program.relation_ids().zip(&program.relations) {
            for channel in relation.inputs.iter().filter(|_| !filled.contains(&id)) {
                let reader = FactReader {
                    program,
                    values: &mut values,
                    relation,
                    channel,
                    fact: Vec::new(),
                    oddities: Vec::new(),
                    long_lines: (0, None),
                };
                match reader.read(source, encoding, &mut |fact| self.insert(id, fact)) {
                    Ok(warnings) => inputs.warnings.extend(warnings),
                    Err(error) if error.kind() != ErrorKind::MissingFacts || needed(id) => {
                        return Err(error);
                    }
                    Err(error) => {
                        inputs
                            .warnings
                            .push(format!("{error}; no output needs `{}`", relation.name));
                        inputs.missing.push((id, error));
                    }
                }
            }
        }
        values.rank();
        self.values = Arc::new(values);
        let values = self.values.clone();
        self.set_symbol_order(Arc::new(move |left, right| values.compare_symbols(left, right)));
        Ok(inputs)
    }
}
