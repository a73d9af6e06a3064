//! The flags that several commands share.

use std::io::{self, BufWriter, Write};
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};

use clap::Args;
use subsumer::{
    Answer, Error, Format, Inferences, Loader, Logic, Method, Notation, Result, Rules, Settings,
};

#[derive(Args)]
#[command(next_help_heading = "Engine")]
pub struct Global {
    /// Use each .dl file in DIR in place of the built-in rule file of its name
    #[arg(long, global = true, value_name = "DIR")]
    pub rules: Option<PathBuf>,
    /// How many threads to use [default: all cores]
    #[arg(long, short = 'j', global = true, value_name = "N")]
    threads: Option<NonZeroUsize>,
    /// Print the time of each phase, and the time and facts of each rule, on standard error
    #[arg(long, global = true)]
    pub stats: bool,
    /// Stop a derivation that has more facts than this
    #[arg(long, global = true, value_name = "N", default_value_t = Settings::default().max_facts)]
    max_facts: usize,
    /// Stop a recursion that has more rounds than this
    #[arg(long, global = true, value_name = "N", default_value_t = Settings::default().max_rounds)]
    max_rounds: usize,
    /// Stop a product, a normal form or a search after this many steps
    #[arg(long, global = true, value_name = "STEPS", default_value_t = Settings::default().budget)]
    budget: usize,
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
    /// End with status 3 if any axiom is skipped or weakened
    #[arg(long)]
    pub strict: bool,
    /// List each skipped or weakened axiom with its file and line
    #[arg(long)]
    pub list_skipped: bool,
}

#[derive(Args)]
#[command(next_help_heading = "Output")]
pub struct Output {
    /// Write to FILE, which is replaced only if all goes well; its extension picks the format
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// text (the default), json, and where they fit tsv, markdown, dot, ofn, owl or ttl
    #[arg(long, value_enum, hide_possible_values = true)]
    format: Option<Format>,
    /// How concepts are written
    #[arg(long, value_enum, default_value_t)]
    notation: Notation,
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
    pub fn settings(&self, global: &Global) -> Result<Settings> {
        let mut settings = global.settings()?;
        (settings.logic, settings.method) = (self.logic, self.method);
        Ok(settings)
    }
}

const MAX_THREADS: usize = 1024;

impl Global {
    pub fn start_threads(&self) -> Result<()> {
        let threads = self.threads.map_or(0, |count| count.get().min(MAX_THREADS));
        // The main thread works too, so that one thread means one.
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).use_current_thread();
        pool.build_global()
            .map_err(|cause| Error::new(format!("cannot start the threads: {cause}")))
    }

    pub fn settings(&self) -> Result<Settings> {
        let mut settings = Settings::default();
        settings.rules = self.rules.as_ref().map_or(Ok(Rules::built_in()), Rules::from_folder)?;
        (settings.max_facts, settings.max_rounds) = (self.max_facts, self.max_rounds);
        settings.budget = self.budget;
        Ok(settings)
    }
}

impl Inputs {
    pub fn loader(&self) -> Loader {
        let mut loader = Loader::new().ignore_imports(self.ignore_imports);
        if let Some(catalog) = &self.catalog {
            loader = loader.catalog(catalog);
        }
        if let Some(language) = &self.language {
            loader = loader.language(language);
        }
        loader
    }

    pub fn required(&self) -> Result<&Self> {
        let missing =
            || Error::new("no ontology was given").with_hint("name it with -i FILE".to_owned());
        if self.inputs.is_empty() { Err(missing()) } else { Ok(self) }
    }
}

impl Output {
    /// The format to write an `A` in. Called before the work, so that a mistake costs no time.
    pub fn format<A: Answer>(&self) -> Result<Format> {
        let formats: Vec<String> = A::FORMATS.iter().map(Format::to_string).collect();
        let refuse = |message: String| {
            Err(Error::new(message).with_hint(format!("--format can be {}", formats.join(", "))))
        };
        let path = self.output.as_deref().filter(|path| path.extension().is_some());
        if let Some(folder) = self
            .output
            .as_deref()
            .and_then(Path::parent)
            .filter(|it| !it.as_os_str().is_empty() && !it.is_dir())
        {
            return Err(Error::new(format!(
                "cannot write the output: there is no folder {}",
                folder.display()
            )));
        }
        match (self.format.or_else(|| Format::of_path(path?)), path) {
            (None, Some(path)) => {
                refuse(format!("the extension of {} does not tell a format", path.display()))
            }
            (Some(format), _) if !A::FORMATS.contains(&format) => {
                refuse(format!("this command cannot write {format}"))
            }
            (format, _) => Ok(format.unwrap_or_default()),
        }
    }

    /// The file to write, unless it is standard output.
    pub fn file(&self) -> Option<&Path> {
        self.output.as_deref().filter(|path| *path != Path::new("-"))
    }

    pub fn write<A: Answer>(&self, answer: &A) -> Result<()> {
        let format = self.format::<A>()?;
        let write = |out: &mut dyn Write| answer.write(format, self.notation, out);
        match self.file() {
            Some(path) => subsumer::write_atomically(path, write),
            None => print(write),
        }
    }
}

impl Listing {
    pub fn inferences(&self) -> Inferences {
        let mut inferences = Inferences::default();
        (inferences.indirect, inferences.exclude_asserted) = (self.indirect, self.exclude_asserted);
        inferences
    }
}

/// Writes to standard output. A reader that has closed the pipe has all that it wants.
pub fn print(write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<()> {
    let mut out = BufWriter::with_capacity(1 << 16, io::stdout().lock());
    match write(&mut out).and_then(|()| out.flush()) {
        Err(cause) if cause.kind() != io::ErrorKind::BrokenPipe => {
            Err(Error::new(format!("cannot write the output: {cause}")))
        }
        _ => Ok(()),
    }
}
