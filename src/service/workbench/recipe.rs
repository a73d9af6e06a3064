//! How a derivation is made, in a form that a snapshot can store.

use std::path::{Component, Path, PathBuf};

use super::body::Body;
use super::derivation::{Derivation, Question};
use super::focus::{axiom_as_pattern, is_axiom};
use crate::base::{Error, Result};
use crate::calculus::Logic;
use crate::datalog::FactSource;
use crate::read::Loader;
use crate::route::Wish;
use crate::rulebook::{HORN_FILE, PROFILE_FILE, ProgramOptions, Rules, TRIPLES_FILE, UserRules};
use crate::service::reasoner::Reasoner;
use crate::service::settings::Settings;
use crate::syntax::Ontology;
use crate::task::Locality;

/// Which facts a snapshot has. A later release derives more, but checks an older snapshot as it was made.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Edition {
    First = 1,
    /// `ale.dl` has further relations.
    Second = 2,
    /// The Horn rules take part wherever they do in the answer. Their relations have new names, some
    /// have fewer facts, and what the search finds is among the facts.
    #[default]
    Third = 3,
    /// `el.dl` composes the links of a transitive property only where they are read.
    Fourth = 4,
}

/// The files and the question behind a [`Derivation`]. Start from the default.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Recipe {
    /// The ontologies to merge.
    pub inputs: Vec<PathBuf>,
    /// The catalog of their imports.
    pub catalog: Option<PathBuf>,
    /// Whether to go on without the imports that are not found.
    pub ignore_imports: bool,
    /// The language of the labels, if not English.
    pub language: Option<String>,
    /// Whether each entity has only one label, as in a snapshot that names no language.
    pub(super) keeps_one_label: bool,
    pub(super) edition: Edition,
    /// What is asked.
    pub question: Question,
    /// The rule file to show, if the question uses several.
    pub file: Option<String>,
    /// Whether the facts are those of `horn.dl` where the answer is, and no file is named. They are
    /// still those of `el.dl` if the added rules or the asked relations are written for that file.
    pub follows_logic: bool,
    /// A user's program and the folder of its facts, in place of a question. If there are inputs, it
    /// reads their triples.
    pub program: Option<(PathBuf, PathBuf)>,
    /// How that program is read. It takes the place of [`Settings::program`], unless it is the default.
    pub program_options: ProgramOptions,
    /// Files of rules to add on top.
    pub additions: Vec<PathBuf>,
    /// The relations to record. If empty, all the derived ones.
    pub relations: Vec<String>,
}

impl Recipe {
    /// Derives the facts. If there is an ontology, the reasoner comes too, for its warnings.
    /// `focus` is as for [`Reasoner::derivation`].
    pub fn derive(
        &self,
        settings: Settings,
        focus: Option<&str>,
    ) -> Result<(Derivation, Option<Reasoner>)> {
        self.derive_from(self.load(&settings)?, settings, focus)
    }

    /// The ontology, unless the facts are those of a program that has none.
    pub(super) fn load(&self, settings: &Settings) -> Result<Option<Ontology>> {
        if self.program.is_some() && self.inputs.is_empty() {
            return Ok(None);
        } else if self.inputs.is_empty() && self.question == Question::Classify {
            return Err(Error::invalid(
                "there is nothing to derive facts from: no ontology, question or program",
            ));
        }
        let mut loader = Loader::new()
            .ignore_imports(self.ignore_imports)
            .cancellation(settings.cancellation.clone());
        if self.program.is_some()
            || self.file.as_ref().is_some_and(|it| TRIPLES_FILE.starts_with(it))
        {
            loader = loader.keep_triples();
        } else if self
            .file
            .as_ref()
            .is_some_and(|it| Rules::known(it).is_ok_and(|file| file == PROFILE_FILE))
        {
            loader = loader.keep_document();
        }
        loader.keeps_one_label = self.keeps_one_label && self.language.is_none();
        if let Some(catalog) = &self.catalog {
            loader = loader.catalog(catalog);
        }
        if let Some(language) = &self.language {
            loader = loader.language(language);
        }
        let load = || loader.load(&self.inputs).map(Some);
        settings.profile.as_ref().map_or_else(load, |profile| profile.timed("read", load))
    }

    /// The settings with its additions and its options.
    pub(super) fn applied_to(&self, mut settings: Settings) -> Settings {
        settings.rules =
            self.additions.iter().fold(settings.rules, |rules, path| rules.with_addition(path));
        if self.program_options != ProgramOptions::default() {
            settings.program = self.program_options.clone();
        }
        settings.rules.has_former_clauses = self.edition < Edition::Third;
        if self.edition < Edition::Third
            && self.file.as_ref().is_some_and(|it| HORN_FILE.starts_with(it))
        {
            settings.logic = settings.logic.or(Some(Logic::Horn));
        }
        settings
    }

    pub(super) fn derive_from(
        &self,
        ontology: Option<Ontology>,
        settings: Settings,
        focus: Option<&str>,
    ) -> Result<(Derivation, Option<Reasoner>)> {
        let settings = self.applied_to(settings);
        let as_pattern = focus.zip(ontology.as_ref()).filter(|(text, _)| is_axiom(text));
        let as_pattern =
            as_pattern.and_then(|(text, ontology)| axiom_as_pattern(ontology, text).ok());
        let focus = as_pattern.as_deref().or(focus);
        let focused =
            focus.and_then(|text| Body::parse(text).ok()).map_or(Vec::new(), |it| it.relations());
        if let Some((program, facts)) = &self.program {
            let rules = UserRules::File(program.clone());
            let mut reasoner =
                ontology.map(|it| Reasoner::with_settings(it, for_triples(&settings)));
            let facts = FactSource::Folder(facts);
            return Ok((
                Derivation::evaluate(&rules, facts, reasoner.as_mut(), settings, &focused)?,
                reasoner,
            ));
        }
        let mut reasoner = Reasoner::with_settings(ontology.unwrap_or_default(), settings);
        let relations = [&self.relations[..], &focused].concat();
        let mut derivation =
            reasoner.derivation_for(&self.question, self.wish(&relations), focus)?;
        derivation.wake(&self.relations)?;
        Ok((derivation, Some(reasoner)))
    }

    pub(super) fn wish<'a>(&'a self, relations: &'a [String]) -> Wish<'a> {
        Wish { file: self.file.as_deref(), relations, follows_logic: self.follows_logic }
    }

    /// The files that it reads by name.
    pub(super) fn paths(&self) -> Vec<PathBuf> {
        let mut paths = [&self.inputs[..], self.catalog.as_slice(), &self.additions].concat();
        paths.extend(
            self.program.iter().flat_map(|(program, facts)| [program.clone(), facts.clone()]),
        );
        paths.extend_from_slice(&self.program_options.include_folders);
        if let Question::Project(general, specific) = &self.question {
            paths.extend([general.clone(), specific.clone()]);
        }
        paths
    }

    /// The header lines of a snapshot in `folder`: a key, and values with tabs between them.
    pub(super) fn header(&self, folder: &Path) -> Result<Vec<String>> {
        let path = |path: &PathBuf| relative(path, folder);
        let mut lines: Vec<(&str, Vec<String>)> = Vec::new();
        for (key, paths) in [
            ("input", &self.inputs[..]),
            ("catalog", self.catalog.as_slice()),
            ("with", &self.additions),
            ("include", &self.program_options.include_folders),
        ] {
            for file in paths {
                lines.push((key, vec![path(file)?]));
            }
        }
        lines.extend(self.ignore_imports.then(|| ("imports", vec!["ignored".to_owned()])));
        lines.extend(self.language.iter().map(|tag| ("language", vec![tag.clone()])));
        match &self.question {
            Question::Classify => {}
            Question::Entails(axiom) => lines.push(("entails", vec![axiom.clone()])),
            Question::Lcs(names, depth) | Question::Msc(names, depth) => {
                lines.push((
                    if let Question::Lcs(..) = self.question { "lcs" } else { "msc" },
                    names.clone(),
                ));
                lines.extend(depth.map(|depth| ("depth", vec![depth.to_string()])));
            }
            Question::Extract(locality, terms) => {
                let method = format!("{locality:?}").to_uppercase();
                lines.push(("extract", [&[method], &terms[..]].concat()));
            }
            Question::Project(general, specific) => {
                lines.push(("project", vec![path(general)?, path(specific)?]))
            }
        }
        if let Some((program, facts)) = &self.program {
            lines.push(("program", vec![path(program)?, path(facts)?]));
        }
        lines.extend(self.program_options.macros.iter().map(|it| ("macro", vec![it.clone()])));
        let pragmas = self.program_options.pragmas.iter().cloned();
        lines.extend(pragmas.map(|(key, value)| ("pragma", vec![key, value])));
        lines.extend(self.program_options.encoding.iter().map(|it| ("encoding", vec![it.clone()])));
        if self.edition > Edition::First {
            lines.push(("edition", vec![(self.edition as u8).to_string()]));
        }
        lines.extend(self.file.iter().map(|file| ("file", vec![file.clone()])));
        lines.extend((!self.relations.is_empty()).then(|| ("relations", self.relations.clone())));
        let line = |(key, values): (&str, Vec<String>)| {
            format!(
                "{key}: {}",
                values
                    .iter()
                    .map(|it| it.replace(['\t', '\n', '\r'], " "))
                    .collect::<Vec<_>>()
                    .join("\t")
            )
        };
        Ok(lines.into_iter().map(line).collect())
    }

    /// Whether it asks for the facts that the snapshot with the recipe `old` in `folder` has. It
    /// need not name that one's rule file or relations again.
    pub(super) fn repeats(&self, old: &Self, folder: &Path) -> bool {
        let mut own = Self {
            language: old.language.clone(),
            edition: old.edition,
            ignore_imports: old.ignore_imports,
            file: self.file.clone().or_else(|| old.file.clone()),
            ..self.clone()
        };
        if own.relations.is_empty() {
            own.relations.clone_from(&old.relations);
        }
        if let Some((_, facts)) = &mut own.program {
            *facts = Path::new(".").join(&facts);
        }
        if own.file.as_ref().map(|it| it.trim_end_matches(".dl"))
            == old.file.as_ref().map(|it| it.trim_end_matches(".dl"))
        {
            own.file.clone_from(&old.file);
        }
        own.header(folder).is_ok_and(|own| old.header(folder).is_ok_and(|old| own == old))
    }

    /// Takes in one header line. `None` if it is not one.
    pub(super) fn read_line(&mut self, line: &str, folder: &Path) -> Option<()> {
        let (key, values) = line.split_once(": ")?;
        let values: Vec<String> = values.split('\t').map(str::to_owned).collect();
        match (key, &values[..], &mut self.question) {
            ("input", [path], _) => self.inputs.push(folder.join(path)),
            ("catalog", [path], _) => self.catalog = Some(folder.join(path)),
            ("with", [path], _) => self.additions.push(folder.join(path)),
            ("imports", [word], _) if word == "ignored" => self.ignore_imports = true,
            ("entails", [axiom], question) => *question = Question::Entails(axiom.clone()),
            ("lcs", _, question) => *question = Question::Lcs(values, None),
            ("msc", _, question) => *question = Question::Msc(values, None),
            ("depth", [depth], Question::Lcs(_, bound) | Question::Msc(_, bound)) => {
                *bound = Some(depth.parse().ok()?)
            }
            ("extract", [method, terms @ ..], question) => {
                let all = [Locality::Bot, Locality::Top, Locality::Star];
                let locality =
                    all.into_iter().find(|it| format!("{it:?}").eq_ignore_ascii_case(method))?;
                *question = Question::Extract(locality, terms.to_vec());
            }
            ("project", [general, specific], question) => {
                *question = Question::Project(folder.join(general), folder.join(specific))
            }
            ("program", [program, facts], _) => {
                self.program = Some((folder.join(program), folder.join(facts)))
            }
            ("include", [path], _) => self.program_options.include_folders.push(folder.join(path)),
            ("macro", [definition], _) => self.program_options.macros.push(definition.clone()),
            ("pragma", [key, value], _) => {
                self.program_options.pragmas.push((key.clone(), value.clone()))
            }
            ("encoding", [label], _) => self.program_options.encoding = Some(label.clone()),
            ("language", [tag], _) => self.language = Some(tag.clone()),
            ("edition", [number], _) if number == "2" => self.edition = Edition::Second,
            ("edition", [number], _) if number == "3" => {
                self.edition = Edition::Third;
                self.follows_logic = true;
            }
            ("edition", [number], _) if number == "4" => self.edition = Edition::Fourth,
            ("file", [file], _) => self.file = Some(file.clone()),
            ("relations", ..) => self.relations = values,
            _ => return None,
        }
        Some(())
    }

    /// A name for its snapshot, from the names of its files.
    pub(super) fn name(&self) -> String {
        let graphs = if let Question::Project(general, specific) = &self.question {
            vec![general, specific]
        } else {
            Vec::new()
        };
        let files = self.inputs.iter().chain(graphs).chain(self.program.iter().map(|it| &it.0));
        let stems: Vec<String> = files
            .filter_map(|path| Some(path.file_name()?.to_string_lossy().into_owned()))
            .collect();
        let question = match self.question {
            Question::Entails(_) => Some("entails"),
            Question::Lcs(..) => Some("lcs"),
            Question::Msc(..) => Some("msc"),
            Question::Extract(..) => Some("extract"),
            Question::Classify | Question::Project(..) => None,
        };
        stems.iter().map(String::as_str).chain(question).collect::<Vec<_>>().join("+")
    }
}

/// The way from `folder` to `path`, with `/`, so that a snapshot can move with its project.
fn relative(path: &Path, folder: &Path) -> Result<String> {
    if path == Path::new("-") {
        return Err(Error::invalid(
            "a snapshot cannot be made from standard input, as it could not be checked again",
        ));
    }
    let real = |path: &Path| path.canonicalize().map_err(|cause| Error::io("find", path, &cause));
    // The file itself may be a link, which is what the snapshot should follow later.
    let whole = match path.parent().zip(path.file_name()) {
        Some((parent, name)) => real(&Path::new(".").join(parent))?.join(name),
        None => real(path)?,
    };
    let folder = real(folder)?;
    let shared = whole.components().zip(folder.components()).take_while(|(a, b)| a == b).count();
    let steps = folder
        .components()
        .skip(shared)
        .map(|_| Component::ParentDir)
        .chain(whole.components().skip(shared));
    let steps: Vec<_> = steps.map(|step| step.as_os_str().to_string_lossy()).collect();
    Ok(if steps.is_empty() { ".".to_owned() } else { steps.join("/") })
}

/// The added rules belong to the program, and not to the rule files that give it the triples.
fn for_triples(settings: &Settings) -> Settings {
    Settings { rules: settings.rules.without_additions(), ..settings.clone() }
}
