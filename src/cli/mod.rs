//! The command line: one file for each command, and no reasoning.

mod advice;
mod classify;
mod convert;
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
mod memory;
mod options;
mod output;
mod program;
mod progress;
mod query;
mod realize;
mod reason;
mod rules;
mod run;
mod session;
mod show;
mod signals;
mod snapshot;
mod terminal;

use std::ffi::OsString;
use std::path::PathBuf;

use clap::{ArgMatches, CommandFactory, FromArgMatches, Parser, Subcommand};
use subsumer::{Result, Verdict};

use options::Global;

const STATUSES: &str = "Exit status: 0 yes or done, 1 no, 2 error or refusal, 3 unknown.\n\
    Example: subsumer classify -i go.obo";

/// A description-logic reasoner whose calculi are Datalog rule files.
#[derive(Parser)]
#[command(name = "subsumer", version, after_help = STATUSES, max_term_width = 100)]
struct Cli {
    #[command(subcommand)]
    command: Command,
    #[command(flatten)]
    global: Global,
}

#[derive(Subcommand)]
enum Command {
    Classify(classify::Classify),
    Realize(realize::Realize),
    Entails(entails::Entails),
    Query(query::Query),
    Explain(explain::Explain),
    Reason(reason::Reason),
    Convert(convert::Convert),
    Extract(extract::Extract),
    Edges(edges::Edges),
    Lcs(generalize::Lcs),
    Msc(generalize::Msc),
    Fit(fit::Fit),
    Approximate(generalize::Approximate),
    Show(show::Show),
    Graph(graph::Graph),
    Run(run::Run),
    Facts(facts::Facts),
    Why(facts::Why),
    Rules(rules::Rules),
    Diff(diff::Diff),
    Snapshot(snapshot::Snapshot),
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
    let matches = Cli::command().get_matches_from(arguments);
    let cli = Cli::from_arg_matches(&matches).unwrap_or_else(|error| error.exit());
    // These two write the whole ontology, so nothing is lost if they replace it.
    if !matches!(cli.command, Command::Convert(_) | Command::Reason(_)) {
        output::protect(paths_read(&matches));
    }
    match run(cli) {
        Ok(Verdict::Yes) => 0,
        Ok(Verdict::No) => 1,
        Ok(Verdict::Unknown) => 3,
        Err(error) => {
            terminal::tell_error(&advice::on_error(error));
            2
        }
    }
}

/// Every file that the command line names, but for the output.
fn paths_read(matches: &ArgMatches) -> Vec<PathBuf> {
    let mut paths = matches.subcommand().map_or(Vec::new(), |(_, inner)| paths_read(inner));
    for id in matches.ids().filter(|id| *id != "output") {
        if let Ok(Some(values)) = matches.try_get_many::<PathBuf>(id.as_str()) {
            paths.extend(values.cloned());
        }
    }
    paths
}

fn run(Cli { command, global }: Cli) -> Result<Verdict> {
    global.start_threads()?;
    signals::handle();
    match command {
        Command::Classify(command) => command.run(&global),
        Command::Realize(command) => command.run(&global),
        Command::Entails(command) => command.run(&global),
        Command::Query(command) => command.run(&global),
        Command::Reason(command) => command.run(&global),
        Command::Convert(command) => command.run(&global),
        Command::Extract(command) => command.run(&global),
        Command::Edges(command) => command.run(&global),
        Command::Lcs(command) => command.run(&global),
        Command::Msc(command) => command.run(&global),
        Command::Fit(command) => command.run(&global),
        Command::Explain(command) => command.run(&global),
        Command::Facts(command) => command.run(&global),
        Command::Why(command) => command.run(&global),
        Command::Rules(command) => command.run(&global),
        Command::Diff(command) => command.run(&global),
        Command::Snapshot(command) => command.run(&global),
        Command::Approximate(command) => command.run(&global),
        Command::Show(command) => command.run(&global),
        Command::Graph(command) => command.run(&global),
        Command::Run(command) => command.run(&global),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Cli::command(), "subsumer", &mut script);
            terminal::print(|out| out.write_all(&script)).map(|()| Verdict::Yes)
        }
    }
}
