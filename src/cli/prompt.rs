//! Reads the lines of a shell. At a terminal they can be edited and completed, and have a history.

use std::io::IsTerminal;
use std::path::PathBuf;

use rustyline::completion::Completer;
use rustyline::error::ReadlineError;
use rustyline::history::FileHistory;
use rustyline::{CompletionType, Config, Context, Editor, Helper, Highlighter, Hinter, Validator};
use subsumer::{Error, Result};

/// No more completions than this are offered.
const MOST_OFFERED: usize = 200;

#[derive(Default, Helper, Highlighter, Hinter, Validator)]
pub struct Words {
    pub commands: Vec<String>,
    /// The relations, and the entities as they are typed.
    pub names: Vec<String>,
}

impl Completer for Words {
    type Candidate = String;

    fn complete(
        &self,
        line: &str,
        end: usize,
        _: &Context<'_>,
    ) -> rustyline::Result<(usize, Vec<String>)> {
        let typed = &line[..end];
        let start = typed.rfind([' ', '(', ',', '{', '[', '!', '"']).map_or(0, |at| at + 1);
        let starting_at = |start: usize| {
            let known = if typed[..start].trim().is_empty() { &self.commands } else { &self.names };
            let found = known.iter().filter(|name| name.starts_with(&typed[start..]));
            (start, Vec::from_iter(found.take(MOST_OFFERED).cloned()))
        };
        // A label in quotes has spaces. A quote can also just begin an argument.
        let starts = typed.rfind('\'').into_iter().flat_map(|quote| [quote, start.max(quote + 1)]);
        Ok(starts
            .map(starting_at)
            .find(|(_, found)| !found.is_empty())
            .unwrap_or_else(|| starting_at(start)))
    }
}

pub struct Prompt(Option<Editor<Words, FileHistory>>);

fn history() -> Option<PathBuf> {
    Some(std::env::home_dir()?.join(".subsumer_history"))
}

impl Prompt {
    pub fn new() -> Result<Self> {
        if !std::io::stdin().is_terminal() {
            return Ok(Self(None));
        }
        let config =
            Config::builder().completion_type(CompletionType::List).auto_add_history(true).build();
        let mut editor = Editor::with_config(config).map_err(failed)?;
        let _none_yet = history().map(|path| editor.load_history(&path));
        Ok(Self(Some(editor)))
    }

    pub fn is_interactive(&self) -> bool {
        self.0.is_some()
    }

    pub fn offer(&mut self, words: Words) {
        if let Some(editor) = &mut self.0 {
            editor.set_helper(Some(words));
        }
    }

    /// The next line, or `None` at the end.
    pub fn read(&mut self) -> Result<Option<String>> {
        let Some(editor) = &mut self.0 else {
            return std::io::stdin().lines().next().transpose().map_err(failed);
        };
        match editor.readline("subsumer> ") {
            Ok(line) => {
                let _best_effort = history().map(|path| editor.append_history(&path));
                Ok(Some(line))
            }
            Err(ReadlineError::Interrupted) => Ok(Some(String::new())),
            Err(ReadlineError::Eof) => Ok(None),
            Err(cause) => Err(failed(cause)),
        }
    }
}

fn failed(cause: impl std::fmt::Display) -> Error {
    Error::new(format!("cannot read a command: {cause}"))
}
