//! The built-in rule files, and the user's replacements and additions.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::demand::Demand;
use super::program_options::ProgramOptions;
use super::relations;
use super::relations::ProfileRelations;
use super::relations::{
    AleRelations, AlnRelations, ElRelations, GraphRelations, HornRelations, ModuleRelations,
    OwlRelations, ProbRelations, Signature, SimulationRelations, WORLDS,
};
use super::relations::{GapRelations, TripleRelations};
use super::released::{RENAMINGS, Retuning, fingerprint, is_unreleased};
use super::retype::retype;
use crate::base::{Error, ErrorKind, Result, did_you_mean};
use crate::datalog::{Compiled, Loading, Program, Source};

/// A rule file that is compiled in.
struct BuiltIn {
    name: &'static str,
    text: &'static str,
    /// The relations that Rust writes and reads.
    interface: &'static [&'static [Signature]],
    /// The constants that Rust relies on.
    constants: &'static [&'static str],
}

macro_rules! built_in {
    ($name:literal, [$($relations:ident),*], $constants:expr) => {
        BuiltIn {
            name: $name,
            text: include_str!(concat!("../../rules/", $name)),
            interface: &[$($relations::SIGNATURES),*],
            constants: $constants,
        }
    };
}

const BUILT_IN: [BuiltIn; 11] = [
    built_in!("el.dl", [ElRelations, OwlRelations], &[]),
    built_in!("horn.dl", [HornRelations], &[]),
    built_in!("prob_el.dl", [ElRelations, ProbRelations], &WORLDS),
    built_in!("simulation.dl", [SimulationRelations], &[]),
    built_in!("ale.dl", [AleRelations], &[]),
    built_in!("aln.dl", [AlnRelations], &[]),
    built_in!("homomorphism.dl", [GraphRelations], &[]),
    built_in!("module.dl", [ModuleRelations], &[]),
    built_in!("triples.dl", [TripleRelations], &[]),
    built_in!("gap.dl", [GapRelations], &[]),
    built_in!("profile.dl", [ProfileRelations], &[]),
];

/// The name that stands for the clauses of an ontology's SWRL rules.
const GENERATED: &str = "(SWRL rules)";

/// A user's rules, in a file or in memory.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub(crate) enum UserRules {
    File(PathBuf),
    /// The name that stands for them in messages, and their text.
    Text(String, String),
}

impl UserRules {
    fn read(&self) -> Result<Source> {
        match self {
            Self::File(path) => Source::read(path),
            Self::Text(name, text) => Source::from_text(name, text),
        }
    }
}

/// Whether the user's added rules take part.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
pub(crate) enum Additions {
    #[default]
    Excluded,
    Included,
}

/// A rule file that is checked and ready to run.
pub(crate) struct Checked {
    pub compiled: Arc<Compiled>,
    pub demand: Demand,
    /// Whether an added rule gives facts of a relation that Rust reads the answer from.
    pub extends_an_answer: bool,
    pub warnings: Vec<String>,
}

/// The rule files to reason with.
///
/// ```
/// use subsumer::{Answer, Loader, Reasoner, Rules, Settings, Verdict};
///
/// let el = Rules::built_in().text("el")? + r#"subsumer(c, d) :- link(c, "partOf", d)."#;
/// let mut settings = Settings::default();
/// settings.rules = Rules::built_in().with_replacement("el", el)?;
/// let ontology = Loader::new().parse("parts.kb", "Valve SubClassOf partOf some Heart")?;
/// let mut reasoner = Reasoner::with_settings(ontology, settings);
/// assert_eq!(reasoner.entails("Valve SubClassOf Heart")?.verdict(), Verdict::Yes);
/// # Ok::<(), subsumer::Error>(())
/// ```
#[derive(Debug, Clone, Default)]
pub struct Rules {
    /// The folder or the file that the user has named.
    path: Option<PathBuf>,
    /// If that is a file, the built-in one that it replaces.
    replaced: Option<&'static str>,
    /// The name of a built-in file, and the text that replaces it.
    replacements: Vec<(&'static str, String)>,
    additions: Vec<UserRules>,
    /// Whether the files derive all that they did in earlier releases.
    pub(crate) has_former_clauses: bool,
}

impl Rules {
    /// The rule files that are compiled in.
    pub fn built_in() -> Self {
        Self::default()
    }

    /// Each `.dl` file in `folder` replaces the built-in file of its name.
    pub fn from_folder(folder: impl Into<PathBuf>) -> Result<Self> {
        let folder = folder.into();
        let entries = std::fs::read_dir(&folder)
            .map_err(|cause| Error::io("read the rules in", &folder, &cause))?;
        let names: Vec<String> = entries
            .flatten()
            .map(|entry| entry.file_name().to_string_lossy().into_owned())
            .collect();
        if Self::names().any(|name| names.iter().any(|it| it == name)) {
            return Ok(Self { path: Some(folder), ..Self::default() });
        }
        let mut rule_files = names.iter().filter(|it| it.ends_with(".dl"));
        let near = rule_files.find_map(|it| did_you_mean(it, Self::names()));
        let message =
            format!("{} has no file that replaces a built-in rule file", folder.display());
        Err(Error::invalid(message).with_hint(near))
    }

    /// The rules in a folder, or in one file. A file replaces the built-in one of its name. With any
    /// other name, it replaces the one whose relations it has.
    pub fn from_path(path: impl Into<PathBuf>) -> Result<Self> {
        let path = path.into();
        if !path.is_file() {
            return Self::from_folder(path);
        }
        let replacing =
            |name| Self { path: Some(path.clone()), replaced: Some(name), ..Self::default() };
        if let Some(name) = Self::names().find(|name| path.ends_with(name)) {
            return Ok(replacing(name));
        }
        let program =
            Self::default().load(vec![Source::read(&path)?], &ProgramOptions::default())?;
        let has = |(name, _): &&Signature| program.find(name).is_some();
        let lacking =
            |file: &&BuiltIn| file.interface.concat().iter().filter(|it| !has(it)).count();
        // A file that lacks a few relations is taken too, so that the error names them.
        let nearest = BUILT_IN.iter().min_by_key(lacking);
        match nearest.filter(|file| 4 * lacking(file) < file.interface.concat().len()) {
            Some(file) => Ok(replacing(file.name)),
            None => Err(Error::invalid(format!(
                "{} does not replace any built-in rule file",
                path.display()
            ))
            .hint("to add rules to one, give the file as an addition")),
        }
    }

    /// Replaces a built-in file, named with or without `.dl`, by a text.
    pub fn with_replacement(mut self, name: &str, text: impl Into<String>) -> Result<Self> {
        self.replacements.push((Self::known(name)?, text.into()));
        Ok(self)
    }

    /// Adds a file of rules that may use and extend the relations of the rule file that a
    /// [`Derivation`](crate::Derivation) shows. Other answers do not depend on it.
    #[must_use]
    pub fn with_addition(mut self, file: impl Into<PathBuf>) -> Self {
        self.additions.push(UserRules::File(file.into()));
        self
    }

    /// Like [`Self::with_addition`], for rules in memory. `name` stands for them in messages.
    #[must_use]
    pub fn with_added_text(mut self, name: &str, text: impl Into<String>) -> Self {
        self.additions.push(UserRules::Text(name.to_owned(), text.into()));
        self
    }

    pub(crate) fn path(&self) -> Option<&Path> {
        self.path.as_deref()
    }

    /// Whether the file in use under a built-in file's name has other rules than any release had.
    /// Comments, spacing and the order of the rules do not count.
    pub(crate) fn is_changed(&self, name: &str) -> bool {
        let Some(built_in) = BUILT_IN.iter().find(|file| file.name == name) else { return false };
        let Some(Ok(source)) = self.source(name) else { return true };
        let of = |source| {
            self.load(vec![source], &ProgramOptions::default()).ok().map(|it| fingerprint(&it))
        };
        if source.text == built_in.text {
            return false;
        }
        of(source).is_none_or(|own| is_unreleased(name, own) && of(built_in.source()) != Some(own))
    }

    pub(crate) fn without_additions(&self) -> Self {
        Self { additions: Vec::new(), ..self.clone() }
    }

    pub(crate) fn has_additions(&self) -> bool {
        !self.additions.is_empty()
    }

    pub(super) fn additions(&self, additions: Additions) -> &[UserRules] {
        if additions == Additions::Included { &self.additions } else { &[] }
    }

    pub(crate) fn names() -> impl Iterator<Item = &'static str> {
        BUILT_IN.iter().map(|file| file.name)
    }

    /// The full name of a built-in file, which may be given without `.dl`.
    pub(crate) fn known(name: &str) -> Result<&'static str> {
        let file = format!("{}.dl", name.trim_end_matches(".dl"));
        Self::names().find(|known| *known == file).ok_or_else(|| {
            let all = || format!("there are {}", Self::names().collect::<Vec<_>>().join(", "));
            Error::new(format!("there is no rule file {file}"))
                .of_kind(ErrorKind::UnknownName)
                .with_hint(did_you_mean(&file, Self::names()).unwrap_or_else(all))
        })
    }

    /// The file in use under a built-in file's name.
    pub(crate) fn source(&self, name: &str) -> Option<Result<Source>> {
        let built_in = BUILT_IN.iter().find(|file| file.name == name)?;
        if let Some((_, text)) = self.replacements.iter().rfind(|(replaced, _)| *replaced == name) {
            return Some(Source::from_text(name, text));
        }
        let path = match self.replaced {
            Some(replaced) => self.path.clone().filter(|_| replaced == name),
            None => self.path.as_ref().map(|folder| folder.join(name)).filter(|path| path.exists()),
        };
        Some(match path {
            Some(path) => Source::read(&path),
            None => Ok(built_in.source()),
        })
    }

    /// The names of the rules of a file that the same file among `other` rules does not have.
    pub(crate) fn rules_not_in(&self, other: &Self, file: &str) -> Result<Vec<String>> {
        let [own, others] = [self, other].map(|rules| rules.compile(file, Additions::Excluded));
        let (own, others) = (own?.compiled, others?.compiled);
        let changed = own.program.clauses_not_in(&others.program).into_iter();
        Ok(changed.map(|clause| own.program.clauses[clause].name.clone()).collect())
    }

    /// Compiles the built-in file `name` or its replacement.
    pub(crate) fn compile(&self, name: &str, additions: Additions) -> Result<Checked> {
        self.compile_extended(name, additions, "")
    }

    /// The same, with clauses that are `generated` from the ontology.
    pub(crate) fn compile_extended(
        &self,
        name: &str,
        additions: Additions,
        generated: &str,
    ) -> Result<Checked> {
        let name = Self::known(name)?;
        let mut sources: Vec<Source> = self.source(name).into_iter().collect::<Result<_>>()?;
        if additions == Additions::Included {
            sources.extend(self.read_additions()?);
        }
        let added_files = 1..sources.len();
        let mut generated = generated.to_owned();
        if self.has_former_clauses
            && let Some(retuning) = Retuning::of(name, &sources[0].text)
        {
            generated += retuning.former_clauses;
        }
        if !generated.is_empty() {
            sources.push(Source::from_text(GENERATED, &generated)?);
        }
        let program = self.load(sources, &ProgramOptions::default())?;
        let mut added = program.relations.iter().filter(|it| added_files.contains(&it.span.file));
        if let Some(relation) = added.find(|relation| !relation.inputs.is_empty()) {
            let error =
                program.sources.error(relation.span, "added rules cannot have an .input relation");
            return Err(error.of_kind(ErrorKind::Rules).hint("state its facts in the file"));
        }
        check(name, program)
    }

    /// Compiles a user's own program, which may include built-in files, with the additions.
    pub(crate) fn compile_program(
        &self,
        program: &UserRules,
        options: &ProgramOptions,
    ) -> Result<Checked> {
        check("", self.load_program(program, options)?)
    }

    /// Like [`Self::compile_program`], but a file with the name of a built-in one must be able to
    /// replace that.
    pub(crate) fn compile_file(&self, path: &Path, options: &ProgramOptions) -> Result<Checked> {
        let name = path.file_name().unwrap_or_default().to_string_lossy();
        check(&name, self.load_program(&UserRules::File(path.to_owned()), options)?)
    }

    fn load_program(&self, program: &UserRules, options: &ProgramOptions) -> Result<Program> {
        self.load([vec![program.read()?], self.read_additions()?].concat(), options)
    }

    fn read_additions(&self) -> Result<Vec<Source>> {
        self.additions.iter().map(UserRules::read).collect()
    }

    fn load(&self, roots: Vec<Source>, options: &ProgramOptions) -> Result<Program> {
        let loading = Loading {
            macros: &options.macros,
            pragmas: &options.pragmas,
            folders: &options.include_folders,
            store: &|name| self.source(name),
            renamings: RENAMINGS,
        };
        Program::load(roots, loading).map_err(|it| it.or_kind(ErrorKind::Rules))
    }
}

impl BuiltIn {
    fn source(&self) -> Source {
        Source { name: self.name.to_owned(), text: self.text.to_owned(), path: None }
    }
}

/// Whether the user's additions to a rule file declare a relation.
pub(crate) fn is_added(program: &Program, relation: &str) -> bool {
    let file = program.find(relation).map(|id| program.relation(id).span.file);
    file.is_some_and(|file| file > 0 && program.sources.name(file) != GENERATED)
}

/// The clauses that Rust has added to a rule file.
pub(crate) fn generated_clauses(program: &Program) -> &str {
    let file = (0..program.sources.count()).find(|&it| program.sources.name(it) == GENERATED);
    file.map_or("", |file| program.sources.text(file))
}

/// Compiles a program, which must be able to stand for the built-in file `name` if there is one.
fn check(name: &str, mut program: Program) -> Result<Checked> {
    let mut demand = Demand::default();
    let mut warnings = Vec::new();
    let is_added = |file: usize| file > 0 && program.sources.name(file) != GENERATED;
    let has_additions = (1..program.sources.count()).any(is_added);
    let heads = program.rules.iter().map(|rule| (&rule.head, rule.clause));
    let mut heads = heads.chain(program.facts.iter().map(|(atom, clause)| (atom, *clause)));
    let extends_an_answer = heads.any(|(head, clause)| {
        is_added(program.clauses[clause].span.file)
            && program.relation(head.relation).name == "subsumer"
    });
    let is_changed = |file: &&BuiltIn| has_additions || program.sources.text(0) != file.text;
    if let Some(file) = BUILT_IN.iter().find(|file| file.name == name).filter(is_changed) {
        if let Some(span) = program.text_functor {
            let message = format!(
                "the symbols of {name} are concepts and roles, which have no text for a functor to use"
            );
            return Err(program.sources.error(span, message).of_kind(ErrorKind::Rules));
        }
        let interface = file.interface.concat();
        for &signature in &interface {
            relations::find(&program, signature)?;
        }
        let built_in = Program::load(
            vec![file.source()],
            Loading { renamings: RENAMINGS, ..Loading::default() },
        )?;
        warnings = retype(&mut program, &built_in, &interface);
        warnings.extend(broken_assumptions(file, &program, &built_in));
        keep_steering(&mut program, &built_in);
        demand = Demand::of(&program, &built_in);
    } else if Rules::names().all(|known| known != name) {
        warnings = program.warnings();
    }
    Ok(Checked {
        compiled: Arc::new(Compiled::new(program).map_err(|it| it.or_kind(ErrorKind::Rules))?),
        demand,
        extends_an_answer,
        warnings,
    })
}

/// A warning for each `.input` relation that Rust never fills, and for each constant that it
/// relies on and the rules lack.
fn broken_assumptions(file: &BuiltIn, program: &Program, built_in: &Program) -> Vec<String> {
    let mut warnings = Vec::new();
    let is_filled =
        |name: &str| built_in.find(name).is_some_and(|id| !built_in.relation(id).inputs.is_empty());
    for relation in
        program.relations.iter().filter(|it| !it.inputs.is_empty() && !is_filled(&it.name))
    {
        if program.sources.name(relation.span.file) == GENERATED {
            continue;
        }
        let location = program.sources.short_location(relation.span);
        let name = &relation.name;
        warnings.push(format!(
            "{location}: `{name}` is an .input relation that Subsumer never fills; state its facts in the file"
        ));
    }
    // A file that only lacks a relation has not renamed it. It may be from an earlier release.
    let has_new_name = program.relations.iter().any(|it| built_in.find(&it.name).is_none());
    if has_new_name && program.relations.iter().all(|relation| !relation.is_steering) {
        let steering = built_in.relations.iter().filter(|relation| relation.is_steering);
        for relation in steering.filter(|relation| program.find(&relation.name).is_none()) {
            let file = program.sources.name(0);
            warnings.push(format!("{file}: there is no relation `{}`; if it has a new name, put `@steering` into its comment, or explanations will have needless steps", relation.name));
        }
    }
    for constant in file.constants {
        if !program.symbols.iter().any(|symbol| symbol.text == *constant) {
            let file = program.sources.name(0);
            warnings.push(format!(
                "{file}: no rule has the constant \"{constant}\", which Subsumer reads"
            ));
        }
    }
    warnings
}

/// A file without any `@steering` tag keeps those of the built-in relations of the same names.
fn keep_steering(program: &mut Program, built_in: &Program) {
    if program.relations.iter().all(|relation| !relation.is_steering) {
        for relation in &mut program.relations {
            let own = built_in.find(&relation.name).map(|id| built_in.relation(id));
            relation.is_steering = own.is_some_and(|own| own.is_steering);
        }
    }
}
