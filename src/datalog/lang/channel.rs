//! Where and how `.input` reads a relation, or `.output` writes it.

use super::ast::Directive;
use super::lex::unsupported;
use super::sources::Sources;
use crate::base::Result;

#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct Channel {
    /// The relation's name in a listing or a database.
    pub name: String,
    /// The line of column names, if the program spells it out.
    pub header: Option<String>,
    /// `None` for standard output, and `-` for standard input.
    pub file: Option<String>,
    pub layout: Layout,
    pub delimiter: String,
    pub has_header: bool,
    pub is_compressed: bool,
    /// For each column, the field of a line that has it, unless they simply come in order.
    pub fields: Option<Vec<usize>>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Layout {
    /// One fact a line, with no quotes.
    Plain,
    /// As in RFC 4180.
    Quoted,
    /// JSON with a list for each fact and each record.
    JsonLists,
    /// JSON with an object for each fact and each record.
    JsonObjects,
    /// A view in an SQLite database.
    Sqlite,
}

impl Layout {
    pub fn is_json(self) -> bool {
        matches!(self, Self::JsonLists | Self::JsonObjects)
    }
}

impl Channel {
    /// The channel that a directive describes, for a relation with `arity` columns.
    pub(super) fn of(directive: &Directive, arity: usize, sources: &Sources) -> Result<Self> {
        let is_input = directive.kind == "input";
        let mut channel = Self {
            name: directive.relation.text.clone(),
            header: None,
            file: None,
            layout: Layout::Plain,
            delimiter: String::new(),
            has_header: false,
            is_compressed: false,
            fields: None,
        };
        let mut medium = "file";
        let mut json = Layout::JsonLists;
        for (key, value) in &directive.options {
            match (key.text.as_str(), value.as_str()) {
                ("IO", "file" | "json" | "jsonfile" | "sqlite") => medium = value,
                ("IO", "stdout") if !is_input => medium = value,
                ("IO", "stdin") if is_input => medium = value,
                ("filename", _) => channel.file = Some(value.clone()),
                ("dbname", _) => _ = channel.file.get_or_insert_with(|| value.clone()),
                ("name", _) => channel.name.clone_from(value),
                ("attributeNames", _) => channel.header = Some(value.clone()),
                ("delimiter", _) if !value.is_empty() => channel.delimiter.clone_from(value),
                ("headers", "true" | "false") => channel.has_header = value == "true",
                ("compress", "true" | "false") => channel.is_compressed = value == "true",
                ("rfc4180", "true") => channel.layout = Layout::Quoted,
                ("format", "object") => json = Layout::JsonObjects,
                ("rfc4180", "false") | ("format", "list") | ("no-warn", "true" | "false") => {}
                ("columns", _) if is_input => {
                    let fields = value
                        .split(':')
                        .map(|field| field.parse().ok())
                        .collect::<Option<Vec<_>>>();
                    channel.fields = fields.filter(|fields| fields.len() == arity);
                    if channel.fields.is_none() {
                        let message =
                            "`columns` needs a field's number for each column, as in `0:2`";
                        return Err(sources.error(key.span, message));
                    }
                }
                _ => {
                    let message = unsupported(&format!("the option `{}={value}`", key.text));
                    return Err(sources.error(key.span, message));
                }
            }
        }
        if medium.starts_with("json") {
            channel.layout = json;
        } else if medium == "sqlite" {
            channel.layout = Layout::Sqlite;
        }
        if channel.delimiter.is_empty() {
            channel.delimiter =
                if channel.layout == Layout::Quoted { "," } else { "\t" }.to_owned();
        } else if channel.delimiter.contains(['\n', '\r'])
            || (channel.layout == Layout::Quoted && channel.delimiter.contains('"'))
        {
            let message = "the delimiter cannot have a line break, nor with `rfc4180` a quote";
            return Err(sources.error(directive.relation.span, message));
        }
        let extension = match medium {
            "jsonfile" => "json",
            "sqlite" => "sqlite",
            _ if is_input => "facts",
            _ if channel.is_compressed => "csv.gz",
            _ => "csv",
        };
        channel.file = match medium {
            "file" | "jsonfile" | "sqlite" => {
                channel.file.or(Some(format!("{}.{extension}", channel.name)))
            }
            _ => is_input.then(|| "-".to_owned()),
        };
        Ok(channel)
    }
}
