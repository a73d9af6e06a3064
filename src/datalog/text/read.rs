//! Reads Soufflé's tab-separated `.facts` files.

use std::path::Path;
use std::sync::Arc;

use crate::base::{Error, ErrorKind, Input, Result, plural};
use crate::datalog::database::Database;
use crate::datalog::lang::{Channel, Program, Relation, Sort, Value};
use crate::datalog::values::{ValueParser, Values, parse_number};

/// Where the facts of the `.input` relations come from.
#[derive(Debug, Clone, Copy)]
pub(crate) enum FactSource<'a> {
    Folder(&'a Path),
    /// The name of each relation, and the text that its file would have.
    Texts(&'a [(&'a str, &'a str)]),
}

impl FactSource<'_> {
    fn check_names(self, program: &Program) -> Result<()> {
        let Self::Texts(all) = self else { return Ok(()) };
        let is_input =
            |name| program.find(name).is_some_and(|id| !program.relation(id).inputs.is_empty());
        match all.iter().find(|(name, _)| !is_input(name)) {
            Some((name, _)) => Err(Error::invalid(format!(
                "facts are given for `{name}`, which is no .input relation"
            ))),
            None => Ok(()),
        }
    }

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

impl Database {
    /// Inserts the facts of every `.input` relation. `values` has the symbols of the program's text.
    /// Returns a warning for each file whose encoding was guessed.
    pub fn read_inputs(
        &mut self,
        mut values: Values,
        source: FactSource<'_>,
    ) -> Result<Vec<String>> {
        let compiled = self.compiled.clone();
        let program = &compiled.program;
        source.check_names(program)?;
        let mut fact = Vec::new();
        let mut warnings = Vec::new();
        for (id, relation) in program.relation_ids().zip(&program.relations) {
            // An empty line is the fact of a relation without columns, or one empty symbol.
            let may_be_empty = match &relation.columns[..] {
                [] => true,
                [column] => column.sort == Sort::Symbol,
                _ => false,
            };
            for channel in &relation.inputs {
                let mut input = source.open(relation, channel)?;
                let name = input.name.clone();
                input.for_each_line(|number, line| {
                    if (line.is_empty() && !may_be_empty) || (channel.has_header && number == 1) {
                        return Ok(());
                    }
                    parse_line(program, &mut values, relation, &channel.delimiter, line, &mut fact)
                        .map_err(|cause| {
                            Error::new(cause).of_kind(ErrorKind::Syntax).at(
                                &name,
                                number,
                                line,
                                0..line.len(),
                            )
                        })?;
                    self.insert(id, &fact);
                    Ok(())
                })?;
                warnings.extend(input.encoding_warning());
            }
        }
        values.rank();
        self.values = Arc::new(values);
        let values = self.values.clone();
        self.set_symbol_order(Arc::new(move |left, right| values.compare_symbols(left, right)));
        Ok(warnings)
    }
}

/// The error is a cause.
fn parse_line(
    program: &Program,
    values: &mut Values,
    relation: &Relation,
    delimiter: &str,
    line: &str,
    fact: &mut Vec<Value>,
) -> Result<(), String> {
    fact.clear();
    if relation.columns.is_empty() && matches!(line, "" | "()") {
        return Ok(());
    }
    let wrong_count = || {
        let columns = plural(relation.columns.len(), "column");
        format!(
            "`{}` has {columns}, but this line has {}",
            relation.name,
            plural(line.split(delimiter).count(), "field")
        )
    };
    let mut rest = Some(line);
    for column in &relation.columns {
        let mut text = rest.ok_or_else(wrong_count)?;
        let in_column = |cause| format!("{cause}, which the column `{}` needs", column.name);
        // A record may have the delimiter in it, so it is read before that is looked for.
        if let Sort::Composite(composite) = column.sort {
            let symbol = &mut |text: &str, _: &_| Ok(values.given.intern(text));
            let mut parser =
                ValueParser { program, composites: &values.composites, symbol, rest: text };
            fact.push(
                parser
                    .composite(composite)
                    .map_err(|cause| format!("in the column `{}`: {cause}", column.name))?,
            );
            text = parser.rest;
        }
        let end = match delimiter.as_bytes() {
            &[byte] => memchr::memchr(byte, text.as_bytes()),
            _ => text.find(delimiter),
        };
        let field = &text[..end.unwrap_or(text.len())];
        rest = end.map(|end| &text[end + delimiter.len()..]);
        match column.sort {
            Sort::Symbol => fact.push(values.give(field)),
            Sort::Composite(_) if field.trim().is_empty() => {}
            Sort::Composite(_) => {
                return Err(format!(
                    "in the column `{}`: there is text after the value",
                    column.name
                ));
            }
            sort => fact.push(parse_number(sort, field).map_err(in_column)?),
        }
    }
    rest.map_or(Ok(()), |_| Err(wrong_count()))
}
