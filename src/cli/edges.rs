//! `subsumer edges`

use clap::Args;
use subsumer::{Result, Verdict};

use super::advice::ON_INCONSISTENCY;
use super::options::{Choice, Global, Inputs};
use super::output::Output;
use super::session::{Reply, Session};

/// List each entailed `A SubClassOf P some B` and each property assertion; status 1 if a class is unsatisfiable
#[derive(Args)]
#[command(
    after_help = "Example: subsumer edges -i go.obo --indirect --subclasses --curies -o go.tsv.gz"
)]
pub struct Edges {
    /// List only the edges by this object property or data property; may be repeated
    #[arg(long = "property", value_name = "PROPERTY")]
    properties: Vec<String>,
    /// Also list the edges that follow from others by the hierarchies or by transitivity
    #[arg(long)]
    indirect: bool,
    /// Also list the values of all the data properties
    #[arg(long, conflicts_with = "properties")]
    values: bool,
    /// Also list the class hierarchy, as edges by rdfs:subClassOf
    #[arg(long)]
    subclasses: bool,
    /// In TSV, write ids such as GO:0008150 in place of IRIs
    #[arg(long)]
    curies: bool,
    #[command(flatten)]
    choice: Choice,
    #[command(flatten)]
    inputs: Inputs,
    #[command(flatten)]
    output: Output,
}

impl Edges {
    pub fn run(self, global: &Global) -> Result<Verdict> {
        let session = Session::new(global, self.inputs.required()?, &self.output)?;
        session.choosing(&self.choice).without_synonyms().reply(|reasoner| {
            let mut graph = if self.values { reasoner.edges_with_values() } else { reasoner.edges(&self.properties) }?;
            if self.indirect {
                graph = graph.with_indirect();
            }
            if self.subclasses {
                graph = graph.with_subclasses();
            }
            if self.curies {
                graph = graph.with_curies();
            }
            let note = graph.unsatisfiable.first().map(|class| {
                let count = graph.unsatisfiable.len();
                format!("unsatisfiable classes, such as {class}, have no edges ({count} in all). {ON_INCONSISTENCY}")
            });
            let reply = Reply { notes: Vec::from_iter(note), ..Reply::new(graph) };
            Ok(reply.advising(ON_INCONSISTENCY, |graph| !graph.consistent))
        })
    }
}
