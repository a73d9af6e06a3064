//! `subsumer rules`

use std::path::PathBuf;

use clap::{Args, Subcommand};
use subsumer::{ErrorKind, Result, RuleFile, Verdict};

use super::advice::on;
use super::options::Global;
use super::program::ProgramFlags;
use super::terminal::{print_lines, tell_error};

/// List, show, check or export the rule files
#[derive(Args)]
#[command(after_help = "Example: subsumer rules export my-rules")]
pub struct Rules {
    #[command(subcommand)]
    action: Action,
}

#[derive(Subcommand)]
enum Action {
    /// List the rule files, or the rules of one
    #[command(after_help = "Example: subsumer rules list el")]
    List {
        /// A rule file, such as el
        name: Option<String>,
    },
    /// Print a rule file
    #[command(after_help = "Example: subsumer rules show el")]
    Show {
        /// A rule file
        #[arg(default_value = "el")]
        name: String,
    },
    /// Check rule files without running them
    #[command(after_help = "Example: subsumer rules check my-rules")]
    Check {
        /// Files, or folders of replacements [default: the rule files in use]
        paths: Vec<PathBuf>,
        /// Check the files as additions to this rule file
        #[arg(long, value_name = "NAME")]
        on: Option<String>,
        #[command(flatten)]
        flags: ProgramFlags,
    },
    /// Write the rule files to a folder, to edit and to use with --rules
    #[command(after_help = "Example: subsumer rules export my-rules")]
    Export {
        /// The folder
        #[arg(value_name = "DIR")]
        folder: PathBuf,
        /// Replace files that have been edited
        #[arg(long)]
        force: bool,
    },
}

impl Rules {
    pub fn run(self, global: &Global) -> Result<Verdict> {
        let rules = global.settings()?.rules;
        match self.action {
            Action::List { name: None } => {
                print_lines(
                    rules
                        .files()?
                        .iter()
                        .map(|file| format!("{:<16} {}", shown_path(file), file.summary)),
                )?;
            }
            Action::List { name: Some(name) } => {
                // This refuses a name that is unknown.
                rules.text(&name)?;
                let mut files = rules.files()?;
                files.retain(|file| {
                    file.name.trim_end_matches(".dl") == name.trim_end_matches(".dl")
                });
                let all = files.into_iter().flat_map(|file| file.rules);
                print_lines(all.map(|(name, comment)| format!("{name:<12} {comment}")))?;
            }
            Action::Show { name } => print_lines([rules.text(&name)?.trim_end().to_owned()])?,
            Action::Check { paths, on, flags } => {
                return check(&rules, paths, on.as_deref(), &flags);
            }
            Action::Export { folder, force } => {
                let paths = rules
                    .export(folder, force)
                    .map_err(on(ErrorKind::AlreadyExists, "--force replaces it"))?;
                print_lines(paths.iter().map(|path| path.display().to_string()))?;
            }
        }
        Ok(Verdict::Yes)
    }
}

fn shown_path(file: &RuleFile) -> String {
    file.path.as_ref().map_or_else(|| file.name.clone(), |path| path.display().to_string())
}

/// It goes on past a file with mistakes. The last error is returned, and the others are printed.
fn check(
    rules: &subsumer::Rules,
    paths: Vec<PathBuf>,
    base: Option<&str>,
    flags: &ProgramFlags,
) -> Result<Verdict> {
    let mut files = if paths.is_empty() { rules.files()? } else { Vec::new() };
    let mut failure = None;
    for path in paths {
        let checked = if path.is_dir() {
            subsumer::Rules::from_folder(path).and_then(|rules| rules.files())
        } else if base.is_some() {
            rules.check(path, base).map(|file| vec![file])
        } else {
            rules.check_program(path, &flags.options()).map(|file| vec![file])
        };
        match checked {
            Ok(all) => files.extend(all.into_iter().filter(|file| file.path.is_some())),
            Err(error) => failure.replace(error).iter().for_each(tell_error),
        }
    }
    for file in &files {
        flags.warn(&file.warnings);
    }
    print_lines(files.iter().map(|file| {
        format!(
            "{}: ok (relations: {}, rules: {})",
            shown_path(file),
            file.relations,
            file.rules.len()
        )
    }))?;
    failure.map_or(Ok(Verdict::Yes), Err)
}
