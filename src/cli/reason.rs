//! `subsumer reason`

use clap::Args;
use subsumer::{Answer, Equivalences, Format, Reasoner, Release, Releasing, Result, Verdict};

use super::document::DocumentOutput;
use super::options::{Choice, Global, Inputs};
use super::session::converse;
use super::terminal::tell;

/// An error names at most so many entities.
const LISTED: usize = 20;

/// Write the whole ontology with its inferences; status 1, and no file, if it has a fault
#[derive(Args)]
#[command(
    after_help = "Example: subsumer reason -i cl-edit.owl --equivalences asserted --relax --reduce -o cl.owl"
)]
pub struct Reason {
    /// Which classes may be equivalent; any other pair is a fault
    #[arg(
        long,
        value_enum,
        default_value_t,
        value_name = "WHICH",
        visible_alias = "equivalent-classes-allowed"
    )]
    equivalences: Equivalences,
    /// Add the direct `A SubClassOf P some B` for this property; may be repeated
    #[arg(long, value_name = "P")]
    materialize: Vec<String>,
    /// Do so for every object property
    #[arg(long, conflicts_with = "materialize")]
    materialize_all: bool,
    /// State each conjunct of a definition or of a superclass as a superclass of its own
    #[arg(long)]
    relax: bool,
    /// Remove the SubClassOf axioms that the others make needless
    #[arg(long)]
    reduce: bool,
    /// Let --reduce keep the axioms that have annotations
    #[arg(long, requires = "reduce")]
    preserve_annotated: bool,
    /// Add the inferred equivalences between named classes
    #[arg(long)]
    add_equivalences: bool,
    /// Add each individual's most specific classes
    #[arg(long)]
    add_types: bool,
    /// Add the inferred assertions between individuals, and their data values
    #[arg(long)]
    add_property_assertions: bool,
    /// Annotate each added axiom with oboInOwl:is_inferred
    #[arg(long)]
    mark_inferred: bool,
    /// Do not add an axiom again that is stated with annotations
    #[arg(long)]
    exclude_asserted: bool,
    /// Reason with the imports, but do not merge them into the result
    #[arg(long)]
    keep_imports: bool,
    /// Keep only what is about the terms whose IRIs start so, or that are in an OBO id space such as CL; may be repeated
    #[arg(long, value_name = "START", visible_alias = "base-iri")]
    base: Vec<String>,
    #[command(flatten)]
    choice: Choice,
    #[command(flatten)]
    inputs: Inputs,
    #[command(flatten)]
    output: DocumentOutput,
}

impl Reason {
    pub fn run(self, global: &Global) -> Result<Verdict> {
        self.output.format()?;
        let inputs = self.inputs.required()?;
        let mut settings = global.settings()?;
        self.choice.apply(&mut settings);
        let loader = inputs.loader().without_synonyms().keep_document();
        let release = |reasoner: &mut Reasoner| reasoner.release(&self.options());
        converse(inputs, loader, settings, release, |release| match &release.document {
            Some(document) => self.output.write(document, inputs),
            None => {
                tell_faults(release);
                Ok(Verdict::No)
            }
        })
    }

    fn options(&self) -> Releasing {
        let mut options = Releasing::default();
        options.equivalences = self.equivalences;
        options.materialize.clone_from(&self.materialize);
        options.materialize_all = self.materialize_all;
        options.relax = self.relax;
        options.reduce = self.reduce;
        options.preserve_annotated = self.preserve_annotated;
        options.add_equivalences = self.add_equivalences;
        options.add_types = self.add_types;
        options.add_property_assertions = self.add_property_assertions;
        options.mark_inferred = self.mark_inferred;
        options.exclude_asserted = self.exclude_asserted;
        options.keep_imports = self.keep_imports;
        options.base.clone_from(&self.base);
        options
    }
}

fn tell_faults(release: &Release) {
    if !release.consistent {
        tell("error: the ontology is inconsistent");
    }
    tell_list("unsatisfiable", release.unsatisfiable.iter().map(ToString::to_string));
    let pairs = release.forbidden.iter().map(|(one, other)| format!("{one} and {other}"));
    tell_list("equivalent, which --equivalences forbids", pairs);
    for cause in release.causes.iter().filter_map(|cause| cause.render(Format::Text).ok()) {
        tell(&format!("\n{}", cause.trim_end()));
    }
}

fn tell_list(fault: &str, items: impl ExactSizeIterator<Item = String>) {
    let rest = match items.len() {
        0 => return,
        1..=LISTED => String::new(),
        count => format!("; and {} more", count - LISTED),
    };
    tell(&format!("error: {fault}: {}{rest}", items.take(LISTED).collect::<Vec<_>>().join("; ")));
}
