//! `subsumer shell`

use std::ffi::OsString;
use std::path::Path;
use std::sync::atomic::Ordering;

use clap::parser::ValueSource;
use clap::{ArgMatches, Args, CommandFactory, FromArgMatches, Parser, Subcommand};
use serde_json::json;
use subsumer::{Answer, Error, FactDifference, Format, Notation, Result, Verdict, Workbench};

use super::advice::on_error;
use super::command::{Command, status};
use super::facts::Subject;
use super::options::Global;
use super::prompt::{Prompt, Words};
use super::signals::{CANCELLATION, RETURNS_TO_PROMPT};
use super::terminal::{Capture, capture, print, print_lines, tell, tell_error};

/// Load once, then answer commands from standard input, one a line, without `subsumer` and the inputs
#[derive(Args)]
#[command(after_help = "Example: subsumer shell -i examples/heart.kb")]
pub struct Shell {
    #[command(flatten)]
    subject: Subject,
    /// The format of each answer; with json, each command gets one line, errors too
    #[arg(long, value_enum, hide_possible_values = true)]
    format: Option<Format>,
    /// How concepts are written
    #[arg(long, value_enum, default_value_t)]
    notation: Notation,
}

/// Each command has the flags of the shell, unless it gives others.
#[derive(Parser)]
#[command(
    name = "",
    no_binary_name = true,
    max_term_width = 100,
    override_usage = "COMMAND [ARGUMENTS]"
)]
struct Line {
    #[command(subcommand)]
    action: Action,
    #[command(flatten)]
    global: Global,
}

#[derive(Subcommand)]
enum Action {
    #[command(flatten)]
    Command(Box<Command>),
    /// Add a fact, or declarations and rules, for `facts` and `why`; show what moves
    Add {
        /// A fact as in a pattern, or text as in a rule file
        #[arg(allow_hyphen_values = true)]
        text: String,
    },
    /// Read the rule files or the program again; show what moves
    Reload,
    /// End the shell
    #[command(alias = "exit")]
    Quit,
}

/// These have one argument with brackets and spaces, which need not be put in quotes.
const WITH_FREE_TEXT: [&str; 8] =
    ["add", "repair", "facts", "why", "entails", "explain", "query", "approximate"];

impl Shell {
    pub fn run(self, mut global: Global, matches: &ArgMatches) -> Result<Verdict> {
        if self.subject.inputs.inputs.iter().any(|path| path == Path::new("-")) {
            return Err(Error::new(
                "the shell reads its commands from standard input, so the ontology cannot come from there",
            ));
        }
        global.kept = Some(Default::default());
        *capture() = Some(Capture::default());
        let own = matches.subcommand().map_or(matches, |(_, own)| own);
        let mut parser = Line::command();
        parser.build();
        let mut prompt = Prompt::new()?;
        // The files are read now, so that a mistake in them ends the shell.
        let is_program = self.subject.recipe().program.is_some();
        self.on_workbench(&global, |workbench| {
            if is_program { workbench.derivation(None).map(drop) } else { Ok(()) }
        })?;
        if prompt.is_interactive() {
            tell("`help` lists the commands, Tab completes, and Ctrl-D ends the shell.");
            let commands = parser.get_subcommands().map(|it| it.get_name().to_owned()).collect();
            prompt
                .offer(Words { commands, names: self.on_workbench(&global, |it| Ok(it.names()))? });
        }
        while let Some(line) = prompt.read()? {
            let line = line.trim_start_matches('\u{feff}').trim();
            if line.is_empty() || line.starts_with('#') {
                continue;
            }
            RETURNS_TO_PROMPT.store(prompt.is_interactive(), Ordering::Relaxed);
            set_capture(self.format == Some(Format::Json));
            let outcome = self.obey(line, &mut parser, own, &global);
            RETURNS_TO_PROMPT.store(false, Ordering::Relaxed);
            if !prompt.is_interactive() && CANCELLATION.is_cancelled() {
                set_capture(false);
                return outcome.map(|_| Verdict::Yes);
            }
            CANCELLATION.reset();
            let is_last = matches!(outcome, Ok(None));
            self.conclude(outcome.map(|verdict| verdict.unwrap_or(Verdict::Yes)))?;
            if is_last {
                break;
            }
        }
        // Freeing millions of facts one by one would only delay the exit.
        std::mem::forget(global);
        Ok(Verdict::Yes)
    }

    fn on_workbench<T>(
        &self,
        global: &Global,
        work: impl FnOnce(&mut Workbench) -> Result<T>,
    ) -> Result<T> {
        self.subject
            .with_workbench(&self.subject.recipe(), global, work)
            .expect("a shell keeps its work")
    }

    /// `None` if the shell is to end.
    fn obey(
        &self,
        line: &str,
        parser: &mut clap::Command,
        own: &ArgMatches,
        global: &Global,
    ) -> Result<Option<Verdict>> {
        let mut first_error = None;
        for mut words in readings(line) {
            words.extend(inherited(parser, own, &words));
            let parsed = parser
                .try_get_matches_from_mut(words)
                .and_then(|it| Ok((Line::from_arg_matches(&it)?, it)));
            let (mut line, matches) = match parsed {
                Ok(parsed) => parsed,
                Err(help) if !help.use_stderr() => {
                    return print_lines([help.to_string()]).map(|()| Some(Verdict::Yes));
                }
                Err(error) => {
                    first_error.get_or_insert(error);
                    continue;
                }
            };
            line.global.kept.clone_from(&global.kept);
            let moved = match line.action {
                Action::Command(command) => return command.run(&line.global, &matches).map(Some),
                Action::Quit => return Ok(None),
                Action::Add { text } => {
                    self.on_workbench(global, |workbench| workbench.add(&text))?
                }
                Action::Reload => {
                    let rules = global.settings()?.rules;
                    let moved = self.on_workbench(global, |workbench| workbench.reload(rules))?;
                    global.kept.iter().for_each(|kept| kept.borrow_mut().forget_rules());
                    moved
                }
            };
            let format =
                self.format.filter(|it| FactDifference::FORMATS.contains(it)).unwrap_or_default();
            return print(|out| moved.write(format, self.notation, out))
                .map(|()| Some(Verdict::Yes));
        }
        let message =
            first_error.map_or("a quote is not closed".to_owned(), |error| error.to_string());
        let cause =
            message.trim_start_matches("error: ").split("\n\nUsage").next().unwrap_or_default();
        Err(Error::new(cause.split("\n\nFor more").next().unwrap_or_default().trim()))
    }

    /// Prints an error, or in JSON the whole line for a command.
    fn conclude(&self, outcome: Result<Verdict>) -> Result<()> {
        let exit = status(&outcome);
        let error = outcome.err().map(on_error);
        let (out, messages) = set_capture(false);
        if self.format != Some(Format::Json) {
            error.iter().for_each(tell_error);
            return Ok(());
        }
        let mut fields = json!({ "exit": exit, "messages": messages });
        if let Some(error) = &error {
            fields["error"] = error.to_string().into();
            fields["kind"] = format!("{:?}", error.kind()).into();
            fields["hints"] = error.hints().into();
        }
        let out = String::from_utf8_lossy(&out);
        // Only an answer in JSON starts and ends with a brace on a line of its own.
        let answer = out.strip_prefix("{\n").and_then(|rest| rest.strip_suffix("\n}\n"));
        if answer.is_none() && !out.is_empty() {
            fields["output"] = out.as_ref().into();
        }
        let fields = fields.to_string();
        print(|out| match answer {
            Some(answer) => writeln!(
                out,
                "{{{},{}",
                String::from_iter(answer.lines().map(str::trim_start)),
                &fields[1..]
            ),
            None => writeln!(out, "{fields}"),
        })
    }
}

/// Returns what has been captured so far.
fn set_capture(is_on: bool) -> (Vec<u8>, Vec<String>) {
    let mut capture = capture();
    let capture = capture.get_or_insert_default();
    capture.is_on = is_on;
    (std::mem::take(&mut capture.out), std::mem::take(&mut capture.messages))
}

/// The ways to cut a line into words: as a POSIX shell does, and with one free text before the flags.
/// A program can give the words as a JSON array.
fn readings(line: &str) -> Vec<Vec<OsString>> {
    if let Ok(words) = serde_json::from_str::<Vec<String>>(line) {
        return vec![words.into_iter().map(OsString::from).collect()];
    }
    let mut readings = Vec::from_iter(shlex::split(line));
    if let Some((command, rest)) =
        line.split_once(' ').filter(|(command, _)| WITH_FREE_TEXT.contains(command))
    {
        let rest = rest.trim_start();
        let end = [" --", " -o "]
            .iter()
            .filter_map(|flag| rest.find(flag))
            .min()
            .filter(|_| command != "add");
        let (text, flags) = rest.split_at(end.unwrap_or(rest.len()));
        if let Some(flags) = shlex::split(flags).filter(|_| !rest.starts_with('-')) {
            let place = if rest.starts_with(['\'', '"']) { readings.len() } else { 0 };
            readings.insert(place, [vec![command.to_owned(), text.to_owned()], flags].concat());
        }
    }
    readings.into_iter().map(|words| words.into_iter().map(OsString::from).collect()).collect()
}

/// The flags of the shell that a command takes too, and does not give itself.
fn inherited(parser: &clap::Command, own: &ArgMatches, words: &[OsString]) -> Vec<OsString> {
    let mut command = parser;
    for word in words {
        let Some(inner) = command.find_subcommand(word) else { break };
        command = inner;
    }
    let mut flags = Vec::new();
    for argument in command.get_arguments() {
        let id = argument.get_id().as_str();
        let is_set =
            own.ids().any(|it| it == id) && own.value_source(id) == Some(ValueSource::CommandLine);
        let Some(long) = argument.get_long().filter(|_| is_set) else { continue };
        let names =
            [Some(format!("--{long}")), argument.get_short().map(|short| format!("-{short}"))];
        let is_named = |word: &OsString| {
            names
                .iter()
                .flatten()
                .any(|name| word.to_string_lossy().split('=').next() == Some(name))
        };
        if words.iter().any(is_named)
            || (id == "format" && words.iter().any(|it| it == "-o" || it == "--output"))
        {
            continue;
        } else if !argument.get_action().takes_values() {
            flags.push(format!("--{long}").into());
            continue;
        }
        for values in own.get_raw_occurrences(id).into_iter().flatten() {
            let values: Vec<OsString> = values.map(OsString::from).collect();
            match &values[..] {
                [value] => flags
                    .push([format!("--{long}=").as_ref(), value.as_os_str()].into_iter().collect()),
                _ => flags.extend([vec![format!("--{long}").into()], values].concat()),
            }
        }
    }
    flags
}
