//! `subsumer convert`

use clap::Args;
use subsumer::{Result, Verdict};

use super::document::DocumentOutput;
use super::options::{Global, Inputs};
use super::session::converse;

/// Write the whole ontology, annotations and all, in another format
#[derive(Args)]
#[command(after_help = "Example: subsumer convert -i go.obo -o go.owl.gz")]
pub struct Convert {
    /// Write what the imports say too, in place of importing them
    #[arg(long)]
    merge_imports: bool,
    #[command(flatten)]
    inputs: Inputs,
    #[command(flatten)]
    output: DocumentOutput,
}

impl Convert {
    pub fn run(self, global: &Global) -> Result<Verdict> {
        self.output.format()?;
        let inputs = self.inputs.required()?;
        let loader = inputs.loader().without_synonyms().keep_document();
        let document = |reasoner: &mut subsumer::Reasoner| {
            let document = reasoner.ontology().document();
            Ok(if self.merge_imports { document.with_imports_merged() } else { document })
        };
        converse(inputs, loader, global.settings()?, document, |it| self.output.write(it, inputs))
    }
}
