//! `subsumer rules`

use std::path::PathBuf;

use clap::{Args, Subcommand};
use subsumer::{Result, RuleFile, Verdict};

use super::options::{Global, print};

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

fn place(file: &RuleFile) -> String {
    file.path.as_ref().map_or_else(|| file.name.clone(), |path| path.display().to_string())
}

impl Rules {
    pub fn run(self, global: &Global) -> Result<Verdict> {
        let rules = global.settings()?.rules;
        let lines: Vec<String> = match self.action {
            Action::List { name: None } => rules
                .files()?
                .iter()
                .map(|it| format!("{:<16} {}", place(it), it.summary))
                .collect(),
            Action::List { name: Some(name) } => {
                rules.text(&name)?;
                let files = rules
                    .files()?
                    .into_iter()
                    .filter(|it| it.name.trim_end_matches(".dl") == name.trim_end_matches(".dl"));
                files
                    .flat_map(|it| it.rules)
                    .map(|(name, doc)| format!("{name:<12} {doc}"))
                    .collect()
            }
            Action::Show { name } => vec![rules.text(&name)?.trim_end().to_owned()],
            Action::Check { paths, on } => {
                let mut files = if paths.is_empty() { rules.files()? } else { Vec::new() };
                for path in paths {
                    match path.is_dir() {
                        true => files.extend(
                            subsumer::Rules::from_folder(path)?
                                .files()?
                                .into_iter()
                                .filter(|it| it.path.is_some()),
                        ),
                        false => files.push(rules.check(path, on.as_deref())?),
                    }
                }
                for warning in files.iter().flat_map(|file| &file.warnings) {
                    super::tell(&format!("warning: {warning}"));
                }
                files
                    .iter()
                    .map(|it| {
                        format!(
                            "{}: ok (relations: {}, rules: {})",
                            place(it),
                            it.relations,
                            it.rules.len()
                        )
                    })
                    .collect()
            }
            Action::Export { folder, force } => {
                rules.export(folder, force)?.iter().map(|path| path.display().to_string()).collect()
            }
        };
        print(|out| lines.iter().try_for_each(|line| writeln!(out, "{line}")))
            .map(|()| Verdict::Yes)
    }
}
