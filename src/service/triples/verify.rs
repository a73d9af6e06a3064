//! Runs checks, each of whose rows is a violation.

use std::path::{Path, PathBuf};

use serde::Serialize;

use super::graph::Querying;
use super::sparql::Sparql;
use crate::base::abridged;
use crate::base::{Error, Result};
use crate::calculus::unread;
use crate::datalog::FactSource;
use crate::export::StatementSpeller;
use crate::route::Consulted;
use crate::rulebook::UserRules;
use crate::service::completeness::Completeness;
use crate::service::program::{Program, Purpose};
use crate::service::reasoner::Reasoner;
use crate::service::settings::Settings;
use crate::syntax::{Entry, MISSING_IMPORT};
use crate::task::{OwlProfile, violations};

/// The extensions of the checks in a folder.
const EXTENSIONS: [&str; 3] = ["rq", "sparql", "dl"];

/// What some checks have found. Its verdict is no if there is a violation.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct Verification {
    /// The queries in their order, and then the outputs of the programs.
    pub checks: Vec<Check>,
    /// What could not be used.
    #[serde(flatten)]
    pub completeness: Completeness,
}

/// One query, or one output of a program.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct Check {
    /// Its file, and for a program the relation.
    pub name: String,
    /// The names of its variables or its columns.
    pub columns: Vec<String>,
    /// Its rows. A variable without a value has an empty field.
    pub violations: Vec<Vec<String>>,
}

impl Reasoner {
    /// Runs SPARQL queries and Datalog programs. A folder stands for its `.rq`, `.sparql` and `.dl`
    /// files. A program reads `triple` and `stated`, whatever the entailment of the queries is, and is
    /// evaluated with `settings`.
    pub fn verify(
        &mut self,
        checks: &[impl AsRef<Path>],
        options: &Querying,
        settings: &Settings,
    ) -> Result<Verification> {
        let files =
            checks.iter().map(|it| files(it.as_ref())).collect::<Result<Vec<_>>>()?.concat();
        let (programs, queries): (Vec<_>, Vec<_>) =
            files.into_iter().partition(|it| has_extension(it, "dl"));
        let queries = queries.iter().map(Sparql::read).collect::<Result<Vec<_>>>()?;
        let mut checks = Vec::new();
        let answers = if queries.is_empty() { Vec::new() } else { self.sparql(&queries, options)? };
        for answer in answers {
            let rows = answer
                .rows()
                .into_iter()
                .map(|row| row.into_iter().map(Option::unwrap_or_default).collect());
            checks.push(Check {
                violations: rows.collect(),
                name: answer.query,
                columns: answer.variables,
            });
        }
        for path in programs {
            let earlier = self.completeness.clone();
            checks.extend(self.run_check(&path, options, settings.clone())?);
            self.keep_if_incomplete(&earlier);
        }
        Ok(Verification { checks, completeness: self.completeness.clone() })
    }

    /// Lists what keeps the ontology and its imports from being in a profile of OWL 2, as one check.
    /// It must have been read with [`Loader::keep_document`](crate::Loader::keep_document), or its
    /// declarations are not known.
    pub fn verify_profile(&mut self, profile: OwlProfile) -> Result<Verification> {
        let document = self.ontology.document();
        let answered = self.ask_unprepared(|router, ontology| {
            let found = violations(ontology, &router.runner, &document, profile)?;
            let speller = StatementSpeller::new(&document);
            let row = |(entry, cause): (&Entry, String)| {
                vec![
                    ontology.location(entry.origin).to_string(),
                    cause,
                    abridged(&speller.short(entry)).into_owned(),
                ]
            };
            let mut consulted =
                Consulted::without_logic(Vec::from_iter(found.into_iter().map(row)));
            consulted.omissions = unread(ontology);
            consulted.omissions.retain(|it| it.kind == MISSING_IMPORT);
            Ok(consulted)
        })?;
        let name = if profile == OwlProfile::El { "OWL 2 EL" } else { "OWL 2 DL" };
        let columns = ["place", "cause", "statement"].map(str::to_owned).into();
        let check = Check { name: name.to_owned(), columns, violations: answered.value };
        Ok(Verification { checks: vec![check], completeness: answered.completeness })
    }

    fn run_check(
        &mut self,
        path: &Path,
        options: &Querying,
        settings: Settings,
    ) -> Result<Vec<Check>> {
        let facts = FactSource::Folder(path.parent().unwrap_or(path));
        let rules = UserRules::File(path.to_owned());
        let program =
            Program::evaluate(&rules, facts, Some((self, options)), settings, Purpose::Outputs)?;
        let name = program.db.program().sources.name(0);
        if !program.db.program().relations.iter().any(|it| it.is_output()) {
            return Err(Error::invalid(
                "a check needs an `.output`, whose facts are its violations",
            )
            .in_file(name));
        }
        for warning in program.warnings() {
            self.remark(warning);
        }
        let check = |(relation, columns): (&str, Vec<(&str, &str)>)| {
            let columns = columns.iter().map(|it| it.0.to_owned()).collect();
            Ok(Check {
                name: format!("{name}: {relation}"),
                columns,
                violations: program.rows(relation)?,
            })
        };
        program.outputs().into_iter().map(check).collect()
    }
}

fn has_extension(path: &Path, wanted: &str) -> bool {
    path.extension().is_some_and(|it| it.eq_ignore_ascii_case(wanted))
}

fn files(path: &Path) -> Result<Vec<PathBuf>> {
    if !path.is_dir() {
        return Ok(vec![path.to_owned()]);
    }
    let entries =
        std::fs::read_dir(path).and_then(|entries| entries.map(|it| Ok(it?.path())).collect());
    let mut files: Vec<PathBuf> = entries.map_err(|cause| Error::io("read", path, &cause))?;
    let is_hidden =
        |file: &Path| file.file_name().is_some_and(|it| it.as_encoded_bytes().starts_with(b"."));
    files.retain(|file| {
        file.is_file() && !is_hidden(file) && EXTENSIONS.iter().any(|it| has_extension(file, it))
    });
    files.sort();
    if files.is_empty() {
        return Err(Error::invalid(format!(
            "there is no .rq, .sparql or .dl file in {}",
            path.display()
        )));
    }
    Ok(files)
}
