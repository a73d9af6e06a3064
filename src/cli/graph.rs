//! `subsumer graph`

use std::path::PathBuf;

use clap::{Args, Subcommand};
use subsumer::{ErrorKind, GraphForm, Result, Verdict};

use super::advice::on;
use super::options::{Global, Inputs};
use super::output::Output;
use super::session::{Reply, Session};

/// Project, transform, translate and draw conceptual graphs in CGIF; -i gives the support
#[derive(Args)]
#[command(
    after_help = "Example: subsumer graph project -i examples/heart.kb examples/question.cgif examples/case.cgif"
)]
pub struct Graph {
    #[command(subcommand)]
    action: Action,
}

#[derive(Subcommand)]
enum Action {
    /// Find a homomorphism from one graph into another: status 1 if there is none, 3 if the budget runs out
    #[command(
        after_help = "Example: subsumer graph project -i examples/heart.kb examples/question.cgif examples/case.cgif"
    )]
    Project(Project),
    /// Print a graph, or draw it with --format dot
    #[command(
        after_help = "Example: subsumer graph show examples/case.cgif -o case.dot",
        visible_alias = "draw"
    )]
    Show(One),
    /// Merge the nodes that have the same individual
    #[command(
        after_help = "Example: subsumer graph normalise examples/case.cgif",
        alias = "normalize"
    )]
    Normalise(One),
    /// Write the support's order into the graph
    #[command(
        after_help = "Example: subsumer graph expand -i examples/heart.kb examples/case.cgif"
    )]
    Expand(One),
    /// Keep only the most specific types and relations: the way back from expand
    #[command(after_help = "Example: subsumer graph reduce -i examples/heart.kb expanded.cgif")]
    Reduce(One),
    /// Cut the cycles that pass through an individual
    #[command(after_help = "Example: subsumer graph cut examples/case.cgif")]
    Cut(One),
    /// Print the ELIRO1 concept of the root, or of the first node: status 1 if there is none
    #[command(after_help = "Example: subsumer graph to-concept examples/case.cgif --root Ada")]
    ToConcept(One),
    /// Print the rooted graph of an ELIRO1 concept
    #[command(
        after_help = "Example: subsumer graph from-concept 'Person and inverse hasChild some {Peter}'"
    )]
    FromConcept {
        /// The concept
        concept: String,
        #[command(flatten)]
        inputs: Inputs,
        #[command(flatten)]
        output: Output,
    },
    /// Print the first-order formula
    #[command(after_help = "Example: subsumer graph formula examples/case.cgif")]
    Formula(One),
}

#[derive(Args)]
struct One {
    /// A CGIF file
    file: PathBuf,
    /// The root: a coreference label or an individual
    #[arg(long, value_name = "NODE")]
    root: Option<String>,
    #[command(flatten)]
    inputs: Inputs,
    #[command(flatten)]
    output: Output,
}

#[derive(Args)]
struct Project {
    /// The CGIF file of the graph to map
    general: PathBuf,
    /// The CGIF file of the graph to map it into
    specific: PathBuf,
    /// List every homomorphism
    #[arg(long)]
    all: bool,
    /// The root of the general graph, which must go to the other root
    #[arg(long, value_name = "NODE")]
    general_root: Option<String>,
    /// The root of the specific graph
    #[arg(long, value_name = "NODE")]
    specific_root: Option<String>,
    #[command(flatten)]
    inputs: Inputs,
    #[command(flatten)]
    output: Output,
}

impl Graph {
    pub fn run(self, global: &Global) -> Result<Verdict> {
        match self.action {
            Action::Project(project) => project.run(global),
            Action::Show(one) => one.run(global, GraphForm::Unchanged),
            Action::Normalise(one) => one.run(global, GraphForm::Normal),
            Action::Expand(one) => one.run(global, GraphForm::Expanded),
            Action::Reduce(one) => one.run(global, GraphForm::Reduced),
            Action::Cut(one) => one.run(global, GraphForm::Cut),
            Action::ToConcept(one) => one.run(global, GraphForm::Concept),
            Action::Formula(one) => one.run(global, GraphForm::Formula),
            Action::FromConcept { concept, inputs, output } => {
                Session::new(global, &inputs, &output)?.answer(|reasoner| {
                    let graph = reasoner.graph_of(&concept)?;
                    reasoner.view(&graph, GraphForm::Unchanged)
                })
            }
        }
    }
}

impl One {
    fn run(&self, global: &Global, form: GraphForm) -> Result<Verdict> {
        Session::new(global, &self.inputs, &self.output)?.answer(|reasoner| {
            let graph = reasoner.read_graph(&self.file, self.root.as_deref())?;
            reasoner.view(&graph, form)
        })
    }
}

impl Project {
    fn run(&self, global: &Global) -> Result<Verdict> {
        Session::new(global, &self.inputs, &self.output)?.reply(|reasoner| {
            let general = reasoner.read_graph(&self.general, self.general_root.as_deref())?;
            let specific = reasoner.read_graph(&self.specific, self.specific_root.as_deref())?;
            let projection = reasoner.project(&general, &specific, self.all);
            let projection = projection
                .map_err(on(ErrorKind::InvalidRequest, "name one with --specific-root"))?;
            Ok(Reply::new(projection).advising("--budget raises it.", |it| it.is_cut_short))
        })
    }
}
