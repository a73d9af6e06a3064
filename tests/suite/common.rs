//! Helpers that the tests share.

use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use proptest::test_runner::{Config, RngSeed};
use subsumer::{Answer, Format, Loader, Logic, Method, Reasoner, Settings, Verdict};

pub fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

/// `SEEDS=A..B` tries others than the default ones.
pub fn seeds(default: u64) -> std::ops::Range<u64> {
    let Ok(text) = std::env::var("SEEDS") else { return 0..default };
    let (first, end) = text.split_once("..").unwrap();
    first.parse().unwrap()..end.parse().unwrap()
}

/// Settings for a property test that gives the same cases on every run. `SEEDS=A..B` tries others.
pub fn seeded(cases: u32) -> Config {
    let seeds = seeds(cases.into());
    let rng_seed = RngSeed::Fixed(seeds.start + 1);
    Config { cases: seeds.count() as u32, rng_seed, failure_persistence: None, ..Config::default() }
}

pub fn reasoner(text: &str) -> Reasoner {
    let ontology = if text.trim().is_empty() {
        Ok(Default::default())
    } else {
        Loader::new().parse("test", text)
    };
    Reasoner::new(ontology.unwrap_or_else(|error| panic!("{}\n{text}", error.render(false))))
}

/// A reasoner that gives the lower bound of EL.
pub fn el_reasoner(text: &str) -> Reasoner {
    forced(text, Logic::El, Method::default())
}

/// A reasoner that must use this logic.
pub fn forced(text: &str, logic: Logic, method: Method) -> Reasoner {
    let mut settings = Settings::default();
    (settings.logic, settings.method) = (Some(logic), method);
    Reasoner::with_settings(
        if text.is_empty() {
            Default::default()
        } else {
            Loader::new().parse("test", text).unwrap()
        },
        settings,
    )
}

/// Axioms in functional syntax as a document, with `:` for `http://x/`.
pub fn functional(axioms: &str) -> String {
    format!("Prefix(:=<http://x/>)\nOntology(\n{axioms}\n)\n")
}

/// The hierarchy as TSV, with spaces for tabs and without `http://x/`.
pub fn hierarchy(text: &str) -> String {
    plain(&reasoner(text).classify().unwrap().render(Format::Tsv).unwrap())
}

pub fn plain(tsv: &str) -> String {
    tsv.replace("http://x/", "").replace("http://purl.obolibrary.org/obo/", "").replace('\t', " ")
}

pub fn verdict(reasoner: &mut Reasoner, axiom: &str) -> Verdict {
    reasoner
        .entails(axiom)
        .unwrap_or_else(|error| panic!("{axiom}\n{}", error.render(false)))
        .verdict()
}

pub fn holds(reasoner: &mut Reasoner, axiom: &str) -> bool {
    let verdict = verdict(reasoner, axiom);
    assert_ne!(verdict, Verdict::Unknown, "{axiom}");
    verdict == Verdict::Yes
}

/// Checks axioms that follow from a document, and axioms that do not.
#[track_caller]
pub fn check(text: &str, entailed: &[&str], not_entailed: &[&str]) {
    for (axioms, expected) in [(entailed, Verdict::Yes), (not_entailed, Verdict::No)] {
        for axiom in axioms {
            assert_eq!(verdict(&mut reasoner(text), axiom), expected, "{axiom}");
        }
    }
}

/// The facts of one relation of a program, with commas between the fields and spaces between the facts.
#[track_caller]
pub fn rows(program: &str, relation: &str) -> String {
    let program = subsumer::Program::from_text(program, &[], Default::default());
    let rows = program
        .and_then(|it| it.rows(relation))
        .unwrap_or_else(|error| panic!("{}", error.render(false)));
    rows.iter().map(|row| row.join(",")).collect::<Vec<_>>().join(" ")
}

/// A temporary folder to run the command in.
pub struct Folder(tempfile::TempDir);

#[derive(Debug)]
pub struct Run {
    pub status: i32,
    pub out: String,
    pub err: String,
}

impl Folder {
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    pub fn with(self, name: &str, content: impl AsRef<[u8]>) -> Self {
        self.write(name, content);
        self
    }

    /// A folder with a copy of `examples/`.
    pub fn with_examples() -> Self {
        let files =
            std::fs::read_dir(root().join("examples")).unwrap().map(|entry| entry.unwrap().path());
        files.filter(|path| path.is_file()).fold(Self::new(), |folder, path| {
            folder.with(
                &format!("examples/{}", path.file_name().unwrap().display()),
                std::fs::read(&path).unwrap(),
            )
        })
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        std::fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        std::fs::write(self.path(name), content).unwrap();
    }

    pub fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap()
    }

    pub fn command(&self, arguments: &[&str]) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_subsumer"));
        command.args(arguments).current_dir(self.0.path()).stdin(Stdio::null());
        command
    }

    pub fn run(&self, arguments: &[&str]) -> Run {
        Run::of(&mut self.command(arguments))
    }

    /// Runs a command line whose arguments have no spaces.
    pub fn line(&self, line: &str) -> Run {
        self.run(&line.split(' ').collect::<Vec<_>>())
    }
}

impl Run {
    pub fn of(command: &mut Command) -> Self {
        let output = command.output().unwrap();
        let text = |bytes| String::from_utf8(bytes).unwrap();
        Self {
            status: output.status.code().expect("killed by a signal"),
            out: text(output.stdout),
            err: text(output.stderr),
        }
    }

    /// The standard output of a run that ended with this status.
    #[track_caller]
    pub fn gave(self, status: i32) -> String {
        assert_eq!(self.status, status, "{self:#?}");
        self.out
    }

    /// Checks for status 2, no output, and a message with all of these parts.
    #[track_caller]
    pub fn refused(self, parts: &[&str]) {
        assert_eq!((self.status, &*self.out), (2, ""), "{self:#?}");
        parts
            .iter()
            .for_each(|part| assert!(self.err.contains(part), "no {part:?} in:\n{}", self.err));
    }

    #[track_caller]
    pub fn json(self, status: i32) -> serde_json::Value {
        serde_json::from_str(&self.gave(status)).unwrap()
    }
}
