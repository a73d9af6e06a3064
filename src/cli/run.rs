//! `subsumer run`

use std::path::{Path, PathBuf};

use clap::Args;
use subsumer::{Program, Result, Verdict};

use super::options::Global;
use super::progress;
use super::terminal::{print_data, tell, tell_warnings};

/// Evaluate a Datalog program on Soufflé's tab-separated files
#[derive(Args)]
#[command(after_help = "Example: subsumer run examples/ancestors.dl -F examples -D -")]
pub struct Run {
    /// The program
    program: PathBuf,
    /// The folder of the .facts files
    #[arg(short = 'F', long, value_name = "DIR", default_value = ".")]
    fact_dir: PathBuf,
    /// The folder for the .csv files; - prints them
    #[arg(short = 'D', long, value_name = "DIR", default_value = ".")]
    output_dir: PathBuf,
}

impl Run {
    pub fn run(self, global: &Global) -> Result<Verdict> {
        let settings = global.settings()?;
        let program = progress::during("deriving", &settings.progress.clone(), || {
            Program::run(&self.program, &self.fact_dir, settings)
        })?;
        tell_warnings(program.warnings());
        let folder = Some(&*self.output_dir).filter(|folder| *folder != Path::new("-"));
        print_data(|out| program.write_outputs(folder, out))?;
        if global.stats {
            tell(program.statistics().trim_end());
        }
        Ok(Verdict::Yes)
    }
}
