//! `subsumer facts` and `subsumer why`

use std::path::PathBuf;

use clap::Args;
use subsumer::{Answer, Derivation, Question, Recipe, Result, Verdict};

use super::options::{Global, Inputs, Output};
use super::session::warn;
use super::{progress, tell};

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
    /// The facts of your own Datalog program
    #[arg(long, value_name = "FILE", group = "question", conflicts_with = "inputs")]
    program: Option<PathBuf>,
    /// The folder of that program's .facts files
    #[arg(short = 'F', long, value_name = "DIR", default_value = ".")]
    fact_dir: PathBuf,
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
            _ => Question::Classify,
        };
        recipe.program = self.program.clone().map(|program| (program, self.fact_dir.clone()));
        (recipe.inputs, recipe.catalog, recipe.ignore_imports) =
            (self.inputs.inputs.clone(), self.inputs.catalog.clone(), self.inputs.ignore_imports);
        recipe.language.clone_from(&self.inputs.language);
        (recipe.file, recipe.additions) = (self.file.clone(), self.with.clone());
        recipe
    }

    fn inspect(
        &self,
        global: &Global,
        focus: Option<&str>,
        look: impl FnOnce(&mut Derivation) -> Result<Verdict>,
    ) -> Result<Verdict> {
        let settings = global.settings()?;
        let (mut derivation, reasoner) =
            progress::during("deriving", &settings.progress.clone(), || {
                self.recipe().derive(settings, focus)
            })?;
        if reasoner.is_some_and(|reasoner| !warn(&self.inputs, &reasoner)) {
            return Ok(Verdict::Unknown);
        }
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

impl Facts {
    pub fn run(self, global: &Global) -> Result<Verdict> {
        self.output.format::<subsumer::FactTable>()?;
        self.subject.inspect(global, self.pattern.as_deref(), |derivation| {
            match (&self.pattern, &self.export) {
                (Some(pattern), _) => show(&self.output, &derivation.facts(pattern)?),
                (_, Some(folder)) => derivation.export(folder).map(|()| Verdict::Yes),
                _ if self.normal_form => show(&self.output, &derivation.normal_form()?),
                _ => show(&self.output, &derivation.relations()),
            }
        })
    }
}

impl Why {
    pub fn run(self, global: &Global) -> Result<Verdict> {
        self.output.format::<subsumer::Why>()?;
        self.subject.inspect(global, Some(&self.fact), |derivation| {
            show(&self.output, &derivation.why(&self.fact)?)
        })
    }
}
