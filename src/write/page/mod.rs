//! One HTML file with a tree that folds and can be searched.
//!
//! The tree is JSON within the page, and a script draws only the rows that are open. It sets users'
//! text as text, so nothing in it can become markup.

use std::io::{self, Write};

use serde::Serialize;

use crate::base::escape_terminal_codes;

const STYLE: &str = include_str!("page.css");
const SCRIPT: &str = include_str!("page.js");
const BODY: &str = include_str!("body.html");

/// A tree whose nodes can have several parents.
#[derive(Default, Serialize)]
pub(super) struct Page {
    title: String,
    roots: Vec<usize>,
    rows: Vec<Row>,
    /// The longer texts that stand beside the rows, each once.
    details: indexmap::IndexSet<String>,
}

#[derive(Default, Serialize)]
pub(super) struct Row {
    text: String,
    note: String,
    mark: Mark,
    detail: Option<usize>,
    children: Vec<usize>,
}

#[derive(Clone, Copy, Default, Serialize)]
#[serde(rename_all = "lowercase")]
pub(super) enum Mark {
    #[default]
    Plain,
    Heading,
    Holds,
    Fails,
    Gained,
    Lost,
    Changed,
}

impl Page {
    pub fn new(title: &str) -> Self {
        Self { title: escape_terminal_codes(title).into_owned(), ..Self::default() }
    }

    /// Adds a row that is not yet below any other, and returns its number.
    pub fn row(&mut self, mark: Mark, text: &str, note: &str) -> usize {
        let [text, note] = [text, note].map(|it| escape_terminal_codes(it).into_owned());
        self.rows.push(Row { text, note, mark, ..Row::default() });
        self.rows.len() - 1
    }

    /// Puts a row below a parent, or else at the top.
    pub fn link(&mut self, parent: Option<usize>, row: usize) {
        parent.map_or(&mut self.roots, |parent| &mut self.rows[parent].children).push(row);
    }

    pub fn add(&mut self, parent: Option<usize>, mark: Mark, text: &str, note: &str) -> usize {
        let row = self.row(mark, text, note);
        self.link(parent, row);
        row
    }

    pub fn describe(&mut self, row: usize, detail: &str) {
        self.rows[row].detail =
            Some(self.details.insert_full(escape_terminal_codes(detail).into_owned()).0);
    }

    pub fn write(&self, out: &mut dyn Write) -> io::Result<()> {
        // Without a `<`, no text can end the element that holds it.
        let data = serde_json::to_string(self)?.replace('<', "\\u003c");
        let body = BODY.replace("/*STYLE*/", STYLE).replace("/*SCRIPT*/", SCRIPT);
        out.write_all(body.replace("/*DATA*/", &data).as_bytes())
    }
}
