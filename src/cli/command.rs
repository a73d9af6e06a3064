//! The commands that can be given on the command line and in a shell alike.

use std::path::PathBuf;

use clap::{ArgMatches, Subcommand};
use subsumer::{ErrorKind, Result, Verdict};

use super::options::Global;
use super::{
    classify, convert, define, diff, edges, entails, explain, extract, facts, fit, generalize,
    graph, output, query, realize, reason, repair, rules, run, show, similar, snapshot, sparql,
    triples, verify,
};

#[derive(Subcommand)]
pub enum Command {
    Classify(classify::Classify),
    Realize(realize::Realize),
    Entails(entails::Entails),
    Query(query::Query),
    Explain(explain::Explain),
    Repair(repair::Repair),
    Reason(reason::Reason),
    Convert(convert::Convert),
    Extract(extract::Extract),
    Edges(edges::Edges),
    Triples(triples::Triples),
    Sparql(sparql::Sparql),
    Verify(verify::Verify),
    Lcs(generalize::Lcs),
    Msc(generalize::Msc),
    Fit(fit::Fit),
    Define(define::Define),
    Similar(similar::Similar),
    Approximate(generalize::Approximate),
    Show(show::Show),
    Graph(graph::Graph),
    Run(run::Run),
    Facts(facts::Facts),
    Why(facts::Why),
    Rules(rules::Rules),
    Diff(diff::Diff),
    Snapshot(snapshot::Snapshot),
}

impl Command {
    /// `matches` is the whole command line that it was read from.
    pub fn run(self, global: &Global, matches: &ArgMatches) -> Result<Verdict> {
        // These two write the whole ontology, so nothing is lost if they replace it.
        let replaces_all = matches!(self, Self::Convert(_) | Self::Reason(_));
        output::protect(if replaces_all { Vec::new() } else { paths_read(matches) });
        match self {
            Self::Classify(command) => command.run(global),
            Self::Realize(command) => command.run(global),
            Self::Entails(command) => command.run(global),
            Self::Query(command) => command.run(global),
            Self::Reason(command) => command.run(global),
            Self::Convert(command) => command.run(global),
            Self::Extract(command) => command.run(global),
            Self::Edges(command) => command.run(global),
            Self::Triples(command) => command.run(global),
            Self::Sparql(command) => command.run(global),
            Self::Verify(command) => command.run(global),
            Self::Lcs(command) => command.run(global),
            Self::Msc(command) => command.run(global),
            Self::Fit(command) => command.run(global),
            Self::Repair(command) => command.run(global),
            Self::Define(command) => command.run(global),
            Self::Similar(command) => command.run(global),
            Self::Explain(command) => command.run(global),
            Self::Facts(command) => command.run(global),
            Self::Why(command) => command.run(global),
            Self::Rules(command) => command.run(global),
            Self::Diff(command) => command.run(global),
            Self::Snapshot(command) => command.run(global),
            Self::Approximate(command) => command.run(global),
            Self::Show(command) => command.run(global),
            Self::Graph(command) => command.run(global),
            Self::Run(command) => command.run(global),
        }
    }
}

pub fn status(outcome: &Result<Verdict>) -> u8 {
    match outcome {
        Ok(Verdict::Yes) => 0,
        Ok(Verdict::No) => 1,
        Ok(Verdict::Unknown) => 3,
        Err(error) if error.kind() == ErrorKind::Inconsistent => 1,
        Err(_) => 2,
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
