//! `subsumer facts` and `subsumer why`

use std::path::PathBuf;

use clap::Args;
use subsumer::{Answer, Derivation, Error, ErrorKind, Locality, Question, Recipe, Result, Verdict};

use super::advice::on;
use super::options::{Global, Inputs};
use super::output::Output;
use super::program::ProgramFlags;
use super::progress;
use super::session::warn;
use super::terminal::tell;

/// Whose facts are meant. By default, those of classifying the inputs.
#[derive(Args)]
#[command(next_help_heading = "Derivation")]
pub struct Subject {
    /// The facts behind deciding this axiom
    #[arg(long, value_name = "AXIOM", group = "question")]
    entails: Option<String>,
    /// The facts behind the lcs of these concepts
    #[arg(long, value_name = "CONCEPT", num_args = 2.., group = "question")]
    lcs: Vec<String>,
    /// The facts behind the msc of these individuals
    #[arg(long, value_name = "INDIVIDUAL", num_args = 1.., group = "question")]
    msc: Vec<String>,
    /// The role depth for --lcs or --msc
    #[arg(long, value_name = "K", requires = "question")]
    depth: Option<u32>,
    /// The facts behind projecting one conceptual graph into another
    #[arg(long, value_names = ["GENERAL", "SPECIFIC"], num_args = 2, group = "question")]
    project: Vec<PathBuf>,
    /// The facts behind extracting this kind of module for each --term
    #[arg(
        long,
        value_enum,
        value_name = "METHOD",
        ignore_case = true,
        group = "question",
        requires = "terms"
    )]
    extract: Option<Locality>,
    /// An entity for --extract; may be repeated
    #[arg(long = "term", value_name = "TERM", requires = "extract")]
    terms: Vec<String>,
    /// The facts of your own Datalog program
    #[arg(long, value_name = "FILE", group = "question", conflicts_with = "inputs")]
    program: Option<PathBuf>,
    #[command(flatten)]
    program_flags: ProgramFlags,
    /// The rule file to show, if the question uses several [default: the last one used]
    #[arg(long, value_name = "NAME")]
    file: Option<String>,
    /// Add your own rules on top of that rule file's relations
    #[arg(long, value_name = "FILE")]
    with: Vec<PathBuf>,
    #[command(flatten)]
    pub inputs: Inputs,
}

/// List derived facts: the relations, one relation, or those that match a pattern
#[derive(Args)]
#[command(after_help = "Example: subsumer facts -i examples/heart.kb 'subsumer(?x, HeartDisease)'")]
pub struct Facts {
    /// A relation, or a pattern with constants, ?variables and _; status 1 if no fact matches
    pattern: Option<String>,
    /// Show the ontology in the normal form that the rules read
    #[arg(long, conflicts_with = "pattern")]
    normal_form: bool,
    /// Write the input facts to DIR, for `subsumer run` or Soufflé
    #[arg(long, value_name = "DIR", conflicts_with_all = ["pattern", "normal_form"])]
    export: Option<PathBuf>,
    #[command(flatten)]
    subject: Subject,
    #[command(flatten)]
    output: Output,
}

/// Show a shallowest derivation of a fact; status 1, and where the rules get stuck, if it does not hold
#[derive(Args)]
#[command(
    after_help = "Example: subsumer why -i examples/heart.kb 'subsumer(Endocarditis, HeartDisease)'"
)]
pub struct Why {
    /// A fact, as `subsumer facts` prints it
    fact: String,
    #[command(flatten)]
    subject: Subject,
    #[command(flatten)]
    output: Output,
}

impl Subject {
    pub fn recipe(&self) -> Recipe {
        let mut recipe = Recipe::default();
        recipe.question = match (&self.entails, &self.project[..]) {
            (Some(axiom), _) => Question::Entails(axiom.clone()),
            (_, [general, specific, ..]) => Question::Project(general.clone(), specific.clone()),
            _ if !self.lcs.is_empty() => Question::Lcs(self.lcs.clone(), self.depth),
            _ if !self.msc.is_empty() => Question::Msc(self.msc.clone(), self.depth),
            _ if let Some(locality) = self.extract => {
                Question::Extract(locality, self.terms.clone())
            }
            _ => Question::Classify,
        };
        recipe.program =
            self.program.clone().map(|program| (program, self.program_flags.fact_folder()));
        recipe.program_options = self.program_flags.options();
        recipe.inputs.clone_from(&self.inputs.inputs);
        recipe.catalog.clone_from(&self.inputs.catalog);
        recipe.ignore_imports = self.inputs.ignore_imports;
        recipe.language.clone_from(&self.inputs.language);
        recipe.file.clone_from(&self.file);
        recipe.additions.clone_from(&self.with);
        recipe.follows_logic = true;
        recipe
    }

    fn inspect(
        &self,
        recipe: &Recipe,
        global: &Global,
        focus: Option<&str>,
        look: impl FnOnce(&mut Derivation) -> Result<Verdict>,
    ) -> Result<Verdict> {
        let settings = global.settings()?;
        let derived = progress::during("deriving", &settings.progress.clone(), || {
            recipe.derive(settings, focus)
        });
        let is_empty = recipe.inputs.is_empty()
            && recipe.question == Question::Classify
            && recipe.program.is_none();
        let hint =
            is_empty.then(|| "give -i FILE, a question such as --entails, or --program".to_owned());
        let (mut derivation, reasoner) = derived.map_err(|error| error.with_hint(hint))?;
        if reasoner.is_some_and(|reasoner| !warn(&self.inputs, &reasoner)) {
            return Ok(Verdict::Unknown);
        }
        self.program_flags.warn(derivation.warnings());
        let verdict = look(&mut derivation)?;
        if global.stats {
            tell(derivation.statistics().trim_end());
        }
        Ok(verdict)
    }
}

fn show(output: &Output, answer: &impl Answer) -> Result<Verdict> {
    output.write(answer).map(|()| answer.verdict())
}

/// An error about a relation that is not nearly the name of another has no hint yet.
fn with_relation_advice(error: Error) -> Error {
    if error.kind() == ErrorKind::UnknownName && error.hints().is_empty() {
        error.with_hint("`subsumer facts` without a pattern lists the relations".to_owned())
    } else {
        error
    }
}

impl Facts {
    pub fn run(self, global: &Global) -> Result<Verdict> {
        self.output.format::<subsumer::FactTable>()?;
        let mut recipe = self.subject.recipe();
        // These two show the input of EL, unless a file is named.
        recipe.follows_logic = !self.normal_form && self.export.is_none();
        self.subject.inspect(&recipe, global, self.pattern.as_deref(), |derivation| {
            match (&self.pattern, &self.export) {
                (Some(pattern), _) => {
                    let table = derivation.facts(pattern).map_err(with_relation_advice)?;
                    for hint in &table.hints {
                        tell(&format!("note: {hint}"));
                    }
                    show(&self.output, &table)
                }
                (_, Some(folder)) => derivation.export(folder).map(|()| Verdict::Yes),
                _ if self.normal_form => {
                    let advice = on(ErrorKind::Unsupported, "for ALE and ALN, see `subsumer show`");
                    show(&self.output, &derivation.normal_form().map_err(advice)?)
                }
                _ => show(&self.output, &derivation.relations()),
            }
        })
    }
}

impl Why {
    pub fn run(self, global: &Global) -> Result<Verdict> {
        self.output.format::<subsumer::Why>()?;
        self.subject.inspect(&self.subject.recipe(), global, Some(&self.fact), |derivation| {
            let advice = on(
                ErrorKind::InvalidRequest,
                "`subsumer facts` lists the facts that match a pattern",
            );
            show(
                &self.output,
                &derivation.why(&self.fact).map_err(with_relation_advice).map_err(advice)?,
            )
        })
    }
}
