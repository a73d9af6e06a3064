//! `subsumer facts` and `subsumer why`

use std::num::NonZeroUsize;
use std::path::PathBuf;

use clap::Args;
use subsumer::{
    Answer, Derivation, Error, ErrorKind, Format, Locality, Proving, Question, Reasoner, Recipe,
    Result, Settings, Verdict, Workbench,
};

use super::advice::on;
use super::options::Keeping;
use super::options::{Choice, Global, Inputs};
use super::output::Output;
use super::program::ProgramFlags;
use super::progress;
use super::progress::PROFILE;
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
    /// The facts of your own Datalog program; with -i, it reads the ontology's triples
    #[arg(long, value_name = "FILE", group = "question")]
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
    choice: Choice,
    #[command(flatten)]
    pub inputs: Inputs,
}

/// List derived facts: the relations, one relation, or those that match a pattern
#[derive(Args)]
#[command(after_help = "Example: subsumer facts -i examples/heart.kb 'subsumer(?x, HeartDisease)'")]
pub struct Facts {
    /// A relation, or a rule's body with constants, ?variables and _; status 1 if nothing matches
    pattern: Option<String>,
    /// Print only how many matches there are
    #[arg(long, requires = "pattern", conflicts_with = "limit")]
    count: bool,
    /// Print only the first N matches
    #[arg(long, value_name = "N", requires = "pattern")]
    limit: Option<NonZeroUsize>,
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
    /// A fact as `subsumer facts` prints it, a pattern, or an axiom
    fact: String,
    /// How deep to go [default: in text, 30 levels of a proof; 5 of failing premises]
    #[arg(long, value_name = "N")]
    levels: Option<usize>,
    /// Leave nothing out: steering facts, long facts, deep steps, and rules that cannot apply
    #[arg(long)]
    full: bool,
    #[command(flatten)]
    subject: Subject,
    #[command(flatten)]
    output: Output,
}

impl Subject {
    pub fn recipe(&self) -> Recipe {
        let mut recipe = self.inputs.recipe();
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
        recipe.file.clone_from(&self.file);
        recipe.additions.clone_from(&self.with);
        recipe
    }

    pub fn forces_logic(&self) -> bool {
        self.choice.is_forced()
    }

    fn settings(&self, global: &Global) -> Result<Settings> {
        let mut settings = global.settings()?;
        self.choice.apply(&mut settings);
        Ok(settings)
    }

    /// Lets `work` use the workbench that a shell keeps for this subject.
    pub fn with_workbench<T>(
        &self,
        recipe: &Recipe,
        global: &Global,
        work: impl FnOnce(&mut Workbench) -> Result<T>,
    ) -> Option<Result<T>> {
        let mut kept = global.kept.as_ref()?.borrow_mut();
        Some(self.settings(global).and_then(|settings| {
            let keeping = if recipe.program.is_some() { Keeping::Triples } else { Keeping::Axioms };
            work(kept.workbench(&self.inputs.key(keeping), recipe, settings, || {
                self.inputs.load(keeping)
            })?)
        }))
    }

    fn inspect<A>(
        &self,
        recipe: &Recipe,
        global: &Global,
        focus: Option<&str>,
        look: impl Fn(&mut Derivation) -> Result<A>,
    ) -> Result<Option<A>> {
        let settings = self.settings(global)?;
        let facts = settings.progress.clone();
        let ask = |derivation: &mut Derivation, reasoner: Option<&Reasoner>| {
            let answer =
                progress::during("deriving", &facts, || PROFILE.timed("ask", || look(derivation)));
            self.program_flags.warn(derivation.warnings());
            let is_allowed = reasoner.is_none_or(|reasoner| warn(&self.inputs, reasoner));
            answer.map(|answer| is_allowed.then_some(answer))
        };
        let in_shell = self.with_workbench(recipe, global, |workbench| {
            let (derivation, reasoner) =
                progress::during("deriving", &facts, || workbench.derivation(focus))?;
            ask(derivation, reasoner)
        });
        if let Some(outcome) = in_shell {
            return outcome;
        }
        let is_empty = recipe.inputs.is_empty()
            && recipe.question == Question::Classify
            && recipe.program.is_none();
        let hint =
            is_empty.then(|| "give -i FILE, a question such as --entails, or --program".to_owned());
        let derived = progress::during("deriving", &facts, || recipe.derive(settings, focus));
        let (mut derivation, reasoner) = derived.map_err(|error| error.with_hint(hint))?;
        ask(&mut derivation, reasoner.as_ref())
    }
}

/// Writes an answer, unless `--strict` has not allowed one.
fn show(output: &Output, answer: Option<impl Answer>, advice: Option<&str>) -> Result<Verdict> {
    let Some(answer) = answer else { return Ok(Verdict::Unknown) };
    PROFILE.timed("write", || output.write_with_advice(&answer, advice))?;
    Ok(answer.verdict())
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
        let subject = &self.subject;
        if let Some(pattern) = &self.pattern {
            let limit =
                if self.count { 0 } else { self.limit.map_or(usize::MAX, NonZeroUsize::get) };
            let look = |derivation: &mut Derivation| {
                derivation.facts(pattern).map_err(with_relation_advice)
            };
            let table =
                subject.inspect(&recipe, global, Some(pattern), look)?.map(|it| it.limited(limit));
            if let Some(table) = &table {
                for hint in &table.hints {
                    tell(&format!("note: {hint}"));
                }
                if table.count > limit && !self.count {
                    tell(&format!("note: these are the first {limit} of {} matches", table.count));
                }
            }
            show(&self.output, table, None)
        } else if let Some(folder) = &self.export {
            let exported =
                subject.inspect(&recipe, global, None, |derivation| derivation.export(folder))?;
            Ok(exported.map_or(Verdict::Unknown, |()| Verdict::Yes))
        } else if self.normal_form {
            let advice = on(ErrorKind::Unsupported, "for ALE and ALN, see `subsumer show`");
            let listing = subject.inspect(&recipe, global, None, Derivation::normal_form);
            show(&self.output, listing.map_err(advice)?, None)
        } else {
            show(
                &self.output,
                subject.inspect(&recipe, global, None, |it| Ok(it.relations()))?,
                None,
            )
        }
    }
}

/// How deep the text of a proof goes, unless the user says.
const TEXT_LEVELS: usize = 30;

impl Why {
    pub fn run(self, global: &Global) -> Result<Verdict> {
        let format = self.output.format::<subsumer::Why>()?;
        let mut options = Proving::default();
        options.is_abridged = !self.full && matches!(format, Format::Text | Format::Html);
        options.levels =
            self.levels.or((format == Format::Text && !self.full).then_some(TEXT_LEVELS));
        options.failing_levels = self.levels;
        let look = |derivation: &mut Derivation| {
            derivation.why_with(&self.fact, options).map_err(with_relation_advice)
        };
        let why = self.subject.inspect(&self.subject.recipe(), global, Some(&self.fact), look)?;
        let is_cut = why.iter().flat_map(|why| &why.steps).any(|step| step.folded == Some("deep"));
        show(&self.output, why, is_cut.then_some("\nThe proof goes on at each …; --levels or --full shows more, and so does --format html."))
    }
}
