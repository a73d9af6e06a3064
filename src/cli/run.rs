//! `subsumer run`

use std::path::{Path, PathBuf};

use clap::Args;
use subsumer::{Error, Program, Reasoner, Result, Verdict};

use super::options::{Global, Inputs};
use super::program::ProgramFlags;
use super::progress;
use super::progress::PROFILE;
use super::session::converse;
use super::terminal::print_data;

/// Evaluate a Datalog program as Soufflé does; with -i, its inputs `triple` and `stated` get an ontology's triples
#[derive(Args)]
#[command(after_help = "Example: subsumer run examples/ancestors.dl -F examples -D -")]
pub struct Run {
    /// The program
    program: PathBuf,
    /// The folder for the .csv files; - prints them [default: the current one]
    #[arg(short = 'D', long, value_name = "DIR")]
    output_dir: Option<PathBuf>,
    #[command(flatten)]
    flags: ProgramFlags,
    #[command(flatten)]
    inputs: Inputs,
    /// Soufflé's flag for a profile, which is refused with advice
    #[arg(short, long, hide = true, value_name = "FILE")]
    profile: Option<PathBuf>,
}

impl Run {
    pub fn run(self, global: &Global) -> Result<Verdict> {
        if self.profile.is_some() {
            let error = Error::new("Soufflé's profiling is not supported");
            return Err(
                error.with_hint("--stats prints the time and the facts of each rule".to_owned())
            );
        }
        let mut settings = global.settings()?;
        settings.program = self.flags.options();
        let facts = self.flags.fact_folder();
        let folder = self.output_dir.unwrap_or_default();
        let folder = Some(&*folder).filter(|folder| *folder != Path::new("-"));
        let deliver = |program: &Program| {
            self.flags.warn(program.warnings());
            print_data(|out| program.write_outputs(folder, out)).map(|()| Verdict::Yes)
        };
        if !self.inputs.inputs.is_empty() {
            let loader = self.inputs.loader().without_synonyms().keep_triples();
            let own = settings.clone();
            let run =
                |reasoner: &mut Reasoner| Program::run_on(reasoner, &self.program, &facts, own);
            return converse(&self.inputs, loader, settings, run, deliver);
        }
        let program = progress::during("deriving", &settings.progress.clone(), || {
            PROFILE.timed("reason", || Program::run(&self.program, &facts, settings))
        })?;
        PROFILE.timed("write", || deliver(&program))
    }
}
