//! `subsumer sparql`

use std::path::{Path, PathBuf};

use clap::Args;
use subsumer::{Answer, Error, ErrorKind, Format, Querying, Regime, Result, Solutions, Verdict};

use super::advice::{ON_CLASH, on};
use super::options::Keeping;
use super::options::{Choice, Global, Inputs};
use super::output::{Output, write_file};
use super::session::Session;
use super::terminal::{inert, print};

/// Answer SPARQL queries over the stated and the entailed triples; status 1 if an ASK does not hold
#[derive(Args)]
#[command(after_help = "Example: subsumer sparql -i examples/building.ttl examples/sensors.rq")]
pub struct Sparql {
    /// Files with a SELECT, an ASK, a CONSTRUCT or a DESCRIBE each
    #[arg(required = true, value_name = "QUERY")]
    queries: Vec<PathBuf>,
    /// Which triples the queries see
    #[arg(long, value_enum, default_value_t)]
    entailment: Regime,
    /// Show the triples behind this row, with their axioms and lines
    #[arg(long, value_name = "ROW")]
    explain: Option<usize>,
    /// Write each result to DIR, in a file named after its query [default formats: csv and ttl]
    #[arg(short = 'D', long, value_name = "DIR", conflicts_with = "output")]
    output_dir: Option<PathBuf>,
    #[command(flatten)]
    choice: Choice,
    #[command(flatten)]
    inputs: Inputs,
    #[command(flatten)]
    output: Output,
}

const OF_ROWS: &[Format] = &[Format::Text, Format::Csv, Format::Tsv, Format::Json, Format::Xml];
const OF_TRIPLES: &[Format] = &[Format::Text, Format::Ttl, Format::Nt, Format::Owl, Format::Jsonld];

impl Sparql {
    pub fn run(self, global: &Global) -> Result<Verdict> {
        let queries =
            self.queries.iter().map(subsumer::Sparql::read).collect::<Result<Vec<_>>>()?;
        let formats = queries.iter().map(|it| self.format(it)).collect::<Result<Vec<_>>>()?;
        let files = self.output_dir.as_ref().map(|it| self.files(it, &formats)).transpose()?;
        if files.is_none()
            && queries.len() > 1
            && (formats[0] != Format::Text || self.output.file().is_some())
        {
            let error = Error::new("the results of several queries cannot share a file");
            return Err(error.with_hint("-D DIR writes one for each".to_owned()));
        }
        let mut options = Querying::default();
        options.entailment = self.entailment;
        options.explained_row = self.explain;
        let session = Session::new(global, self.inputs.required()?, &self.output)?;
        let deliver = |answers: &Vec<Solutions>| {
            for (index, answer) in answers.iter().enumerate() {
                if let Some(files) = &files {
                    write_file(&files[index], |out| {
                        answer.write(formats[index], self.output.notation, out)
                    })?;
                    continue;
                } else if answers.len() > 1 {
                    let gap = if index > 0 { "\n" } else { "" };
                    print(|out| writeln!(out, "{gap}# {}", inert(&answer.query)))?;
                }
                self.output.write(answer)?;
            }
            let occurs = |verdict: &Verdict| answers.iter().any(|it| it.verdict() == *verdict);
            Ok([Verdict::No, Verdict::Unknown].into_iter().find(occurs).unwrap_or(Verdict::Yes))
        };
        let session = session.choosing(&self.choice).keeping(Keeping::Triples);
        session
            .converse(|reasoner| reasoner.sparql(&queries, &options), deliver)
            .map_err(on(ErrorKind::Inconsistent, ON_CLASH))
    }

    /// In a folder, a query that the asked format does not suit gets its default one.
    fn format(&self, query: &subsumer::Sparql) -> Result<Format> {
        let allowed = match self.explain {
            Some(_) => &[Format::Text, Format::Json],
            None if query.gives_triples() => OF_TRIPLES,
            None => OF_ROWS,
        };
        if self.output_dir.is_none() {
            return self.output.format_among(allowed);
        }
        self.output.format::<Solutions>()?;
        Ok(self.output.format.filter(|it| allowed.contains(it)).unwrap_or(allowed[1]))
    }

    /// Makes the folder, and returns the file for each query.
    fn files(&self, folder: &Path, formats: &[Format]) -> Result<Vec<PathBuf>> {
        let mut files = Vec::new();
        for (query, &format) in self.queries.iter().zip(formats) {
            let extension =
                if format == Format::Text { "txt".to_owned() } else { format.to_string() };
            let file = folder.join(query.file_name().unwrap_or_default()).with_extension(extension);
            if files.contains(&file) {
                return Err(Error::new(format!(
                    "two queries would both be written to {}",
                    file.display()
                )));
            }
            files.push(file);
        }
        std::fs::create_dir_all(folder).map_err(|cause| {
            Error::new(format!("cannot make the folder {}: {cause}", folder.display()))
        })?;
        Ok(files)
    }
}
