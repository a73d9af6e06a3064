//! `subsumer run`

use std::path::{Path, PathBuf};

use clap::Args;
use subsumer::{Error, Program, Result, Verdict};

use super::options::Global;
use super::program::ProgramFlags;
use super::progress;
use super::progress::PROFILE;
use super::terminal::print_data;

/// Evaluate a Datalog program as Soufflé does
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
        let program = progress::during("deriving", &settings.progress.clone(), || {
            PROFILE
                .timed("reason", || Program::run(&self.program, self.flags.fact_folder(), settings))
        })?;
        self.flags.warn(program.warnings());
        let folder = self.output_dir.unwrap_or_default();
        let folder = Some(&*folder).filter(|folder| *folder != Path::new("-"));
        PROFILE.timed("write", || print_data(|out| program.write_outputs(folder, out)))?;
        Ok(Verdict::Yes)
    }
}
