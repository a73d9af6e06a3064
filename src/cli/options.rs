//! The flags that several commands share.

use std::cell::RefCell;
use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::rc::Rc;
use std::sync::atomic::AtomicU64;
use std::time::Duration;

use clap::Args;
use subsumer::{
    Error, Inferences, Loader, Logic, Method, Ontology, Recipe, Result, Rules, Settings,
};

use super::advice::shell_word;
use super::kept::Kept;
use super::progress::PROFILE;
use super::signals::CANCELLATION;
use super::{libraries, progress};

#[derive(Args)]
#[command(next_help_heading = "Engine")]
pub struct Global {
    /// Use this rule file, or each .dl file of this folder, in place of the built-in one
    #[arg(long, global = true, value_name = "PATH")]
    pub rules: Option<PathBuf>,
    /// How many threads to use [default: auto, which is all cores]
    #[arg(long, short = 'j', alias = "jobs", global = true, value_name = "N", value_parser = thread_count)]
    threads: Option<usize>,
    /// Print on standard error where the time went, also after an error or Ctrl-C; --stats=json for programs
    #[arg(long, global = true, value_name = "FORMAT", num_args = 0..=1, require_equals = true, default_missing_value = "text", value_parser = ["text", "json"])]
    pub stats: Option<String>,
    /// Stop a derivation that has more facts than this [default: only memory is a limit]
    #[arg(long, global = true, value_name = "N")]
    max_facts: Option<usize>,
    /// Stop a recursion that has more rounds than this
    #[arg(long, global = true, value_name = "N", default_value_t = Settings::default().max_rounds)]
    max_rounds: usize,
    /// Stop a derivation whose facts would take more memory [default: half of the machine's]
    #[arg(long, global = true, value_name = "MIB")]
    max_memory: Option<usize>,
    /// Stop a product, a normal form or a search after this many steps
    #[arg(long, global = true, value_name = "STEPS", default_value_t = Settings::default().budget)]
    budget: usize,
    /// End a search after this time, with the sound answer so far
    #[arg(long, global = true, value_name = "SECONDS", value_parser = seconds)]
    timeout: Option<Duration>,
    /// Load libNAME, a C library with the code for a program's functors
    #[arg(short = 'l', long = "libraries", global = true, value_name = "NAME")]
    libraries: Vec<String>,
    /// Look for such libraries in DIR before the current folder; alone, it loads libfunctors
    #[arg(short = 'L', long = "library-dir", global = true, value_name = "DIR")]
    library_folders: Vec<PathBuf>,
    /// Within a shell, what earlier commands have loaded and derived.
    #[arg(skip)]
    pub kept: Option<Rc<RefCell<Kept>>>,
}

#[derive(Args, Clone)]
#[command(next_help_heading = "Input")]
pub struct Inputs {
    /// An ontology in any supported format; repeat it to merge several; - is standard input
    #[arg(short, long = "input", value_name = "FILE")]
    pub inputs: Vec<PathBuf>,
    /// An XML catalog that maps imports to local files [default: catalog-v001.xml beside the input]
    #[arg(long, value_name = "FILE")]
    pub catalog: Option<PathBuf>,
    /// Go on without the imports that cannot be found
    #[arg(long)]
    pub ignore_imports: bool,
    /// Print the labels with this language tag [default: English, then untagged]
    #[arg(long, value_name = "TAG")]
    pub language: Option<String>,
    /// End with status 3 if any axiom is skipped or weakened, or anything stays undecided
    #[arg(long)]
    pub strict: bool,
    /// List each skipped or weakened axiom with its file and line
    #[arg(long)]
    pub list_skipped: bool,
    /// List the classes and the individuals for which the answer may be incomplete
    #[arg(long)]
    pub list_open: bool,
}

#[derive(Args)]
pub struct Listing {
    /// List the indirect inferences too
    #[arg(long, visible_alias = "include-indirect")]
    indirect: bool,
    /// Leave out what the ontology already states
    #[arg(long)]
    exclude_asserted: bool,
}

#[derive(Args)]
pub struct Choice {
    /// Force a logic [default: chosen from the constructors]
    #[arg(long, value_enum)]
    logic: Option<Logic>,
    /// How subsumption is decided in FL0 and ALN
    #[arg(long, value_enum, default_value_t)]
    method: Method,
}

impl Choice {
    pub fn apply(&self, settings: &mut Settings) {
        settings.logic = self.logic;
        settings.method = self.method;
    }

    pub fn is_forced(&self) -> bool {
        self.logic.is_some()
    }
}

const MAX_THREADS: usize = 1024;

/// 0 stands for all cores.
fn thread_count(text: &str) -> Result<usize, &'static str> {
    match text.parse::<NonZeroUsize>() {
        Ok(count) => Ok(count.get()),
        Err(_) if text == "auto" => Ok(0),
        Err(_) => Err("expected `auto` or a number above 0"),
    }
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    let duration = text.parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    duration.ok_or("expected a number of seconds, such as 10 or 0.5")
}

impl Global {
    pub fn start_threads(&self) -> Result<()> {
        let threads = self.threads.map_or(0, |count| count.min(MAX_THREADS));
        // The main thread works too, so that one thread means one.
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).use_current_thread();
        pool.build_global()
            .map_err(|cause| Error::new(format!("cannot start the threads: {cause}")))
    }

    pub fn settings(&self) -> Result<Settings> {
        let mut settings = Settings::default();
        settings.rules = self.rules.as_ref().map_or(Ok(Rules::built_in()), Rules::from_path)?;
        settings.profile = Some(PROFILE.clone());
        settings.cancellation = CANCELLATION.clone();
        settings.max_facts = self.max_facts.unwrap_or(settings.max_facts);
        settings.max_rounds = self.max_rounds;
        if let Some(mebibytes) = self.max_memory {
            settings.max_memory = mebibytes.saturating_mul(1 << 20);
        }
        settings.budget = self.budget;
        settings.timeout = self.timeout;
        settings.functors = libraries::load(&self.libraries, &self.library_folders)?;
        Ok(settings)
    }
}

/// What is kept of the inputs.
#[derive(Debug, Clone, Copy)]
pub enum Keeping {
    Axioms,
    Triples,
    Document,
}

impl Keeping {
    pub fn applied_to(self, loader: Loader) -> Loader {
        match self {
            Self::Axioms => loader,
            Self::Triples => loader.keep_triples(),
            Self::Document => loader.keep_document(),
        }
    }
}

impl Inputs {
    pub fn loader(&self) -> Loader {
        let mut loader =
            Loader::new().ignore_imports(self.ignore_imports).cancellation(CANCELLATION.clone());
        if let Some(catalog) = &self.catalog {
            loader = loader.catalog(catalog);
        }
        if let Some(language) = &self.language {
            loader = loader.language(language);
        }
        loader
    }

    /// The flags that make another command read the same files, each after a space.
    pub fn flags(&self) -> String {
        let mut flags = String::new();
        let paths = self.inputs.iter().map(|path| ("-i", path));
        for (flag, path) in paths.chain(self.catalog.iter().map(|path| ("--catalog", path))) {
            flags += &format!(" {flag} {}", shell_word(&path.to_string_lossy()));
        }
        if self.ignore_imports {
            flags += " --ignore-imports";
        }
        flags
    }

    /// A recipe for the facts behind classifying them.
    pub fn recipe(&self) -> Recipe {
        let mut recipe = Recipe::default();
        recipe.inputs.clone_from(&self.inputs);
        recipe.catalog.clone_from(&self.catalog);
        recipe.ignore_imports = self.ignore_imports;
        recipe.language.clone_from(&self.language);
        recipe.follows_logic = true;
        recipe
    }

    /// A text that is the same for inputs that give the same ontology.
    pub fn key(&self, keeping: Keeping) -> String {
        format!("{} {:?} {keeping:?}", self.flags(), self.language)
    }

    pub fn load(&self, keeping: Keeping) -> Result<Ontology> {
        let loader = keeping.applied_to(self.loader());
        let load = || PROFILE.timed("read", || loader.load(&self.inputs));
        progress::during("reading", &AtomicU64::new(0), load)
    }

    pub fn required(&self) -> Result<&Self> {
        let missing =
            || Error::new("no ontology was given").with_hint("name it with -i FILE".to_owned());
        if self.inputs.is_empty() { Err(missing()) } else { Ok(self) }
    }
}

impl Listing {
    pub fn inferences(&self) -> Inferences {
        let mut inferences = Inferences::default();
        inferences.indirect = self.indirect;
        inferences.exclude_asserted = self.exclude_asserted;
        inferences
    }
}
