//! The command line: one file for each command, and no reasoning.

mod advice;
mod classify;
mod command;
mod convert;
mod define;
mod diff;
mod document;
mod edges;
mod entails;
mod explain;
mod extract;
mod facts;
mod fit;
mod generalize;
mod graph;
mod kept;
mod libraries;
mod memory;
mod options;
mod output;
mod program;
mod progress;
mod prompt;
mod query;
mod realize;
mod reason;
mod repair;
mod rules;
mod run;
mod session;
mod shell;
mod show;
mod signals;
mod similar;
mod snapshot;
mod sparql;
mod terminal;
mod triples;
mod verify;
mod watch;

use std::ffi::OsString;

use clap::{ArgMatches, CommandFactory, FromArgMatches, Parser, Subcommand};
use subsumer::{ErrorKind, Result, Verdict};

use options::Global;

const STATUSES: &str = "Exit status: 0 yes or done, 1 no, 2 error or refusal, 3 unknown.\n\
    Example: subsumer classify -i go.obo";

/// A description-logic reasoner whose calculi are Datalog rule files.
#[derive(Parser)]
#[command(name = "subsumer", version, after_help = STATUSES, max_term_width = 100)]
struct Cli {
    #[command(subcommand)]
    task: Task,
    #[command(flatten)]
    global: Global,
}

#[derive(Subcommand)]
enum Task {
    #[command(flatten)]
    Command(Box<command::Command>),
    Shell(Box<shell::Shell>),
    /// Print a completion script for a shell
    #[command(
        after_help = "Example: subsumer completions bash > ~/.local/share/bash-completion/completions/subsumer"
    )]
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
}

/// Runs a command line, whose first word is the program's name. Returns the exit status.
pub fn main(arguments: impl IntoIterator<Item = OsString>) -> u8 {
    memory::give_back_soon();
    let matches = Cli::command().get_matches_from(arguments);
    let cli = Cli::from_arg_matches(&matches).unwrap_or_else(|error| error.exit());
    let stats = cli.global.stats.clone();
    let outcome = run(cli, &matches);
    let status = command::status(&outcome);
    let is_interrupted = outcome.as_ref().is_err_and(|error| error.kind() == ErrorKind::Cancelled);
    if let Some(format) = stats {
        progress::report(&format);
    }
    if let Err(error) = outcome {
        terminal::tell_error(&advice::on_error(error));
    }
    if is_interrupted { signals::INTERRUPTED } else { status }
}

fn run(Cli { task, global }: Cli, matches: &ArgMatches) -> Result<Verdict> {
    global.start_threads()?;
    signals::handle(global.stats.clone());
    match task {
        Task::Command(command) => command.run(&global, matches),
        Task::Shell(shell) => shell.run(global, matches),
        Task::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Cli::command(), "subsumer", &mut script);
            terminal::print(|out| out.write_all(&script)).map(|()| Verdict::Yes)
        }
    }
}
