//! All the facts of one rule file for one question.

use std::fmt;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::body::Body;
use super::focus::focus_of;
use super::print::FactPrinter;
use super::symbols::Symbols;
use crate::base::{Error, Result};
use crate::calculus::{Logic, Origins};
use crate::datalog::{Database, FactSource};
use crate::route::{Derived, Focus, Router, Wish};
use crate::rulebook::PROFILE_FILE;
use crate::rulebook::{GAP_FILE, TRIPLES_FILE};
use crate::rulebook::{HORN_FILE, ProgramOptions, RuleRunner, UserRules};
use crate::service::program::{IN_MEMORY, Program, Purpose};
use crate::service::reasoner::Reasoner;
use crate::service::settings::Settings;
use crate::service::triples::{Querying, Triples};
use crate::syntax::{Naming, Notation, Ontology};
use crate::task::Locality;
use crate::task::OwlProfile;
use crate::task::generalize::Generalizing;

/// The question whose facts are inspected.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Question {
    /// The subsumers of every class and individual.
    #[default]
    Classify,
    /// Whether this axiom is entailed.
    Entails(String),
    /// The least common subsumer of these concepts, within a depth if one is given.
    Lcs(Vec<String>, Option<u32>),
    /// The most specific concept of these individuals, within a depth if one is given.
    Msc(Vec<String>, Option<u32>),
    /// Whether the first conceptual graph projects into the second.
    Project(PathBuf, PathBuf),
    /// The module of these entities. For [`Locality::Star`], the facts are those of its last pass.
    Extract(Locality, Vec<String>),
}

/// The facts that one rule file derives, ready to be listed, explained or recorded.
///
/// ```
/// use subsumer::{Loader, Question, Reasoner};
///
/// let mut reasoner = Reasoner::new(Loader::new().parse("a.kb", "A SubClassOf B\nB SubClassOf C")?);
/// let mut derivation = reasoner.derivation(&Question::Classify, None, None)?;
/// assert_eq!(derivation.facts("subsumer(?x, B)")?.rows(), [["A", "B"], ["B", "B"]]);
/// assert!(derivation.why("subsumer(A, C)")?.holds);
/// # Ok::<(), subsumer::Error>(())
/// ```
#[derive(Clone)]
pub struct Derivation {
    pub(super) db: Database,
    pub(super) symbols: Symbols,
    pub(super) origins: Arc<Origins>,
    pub(super) runner: Arc<RuleRunner>,
    pub(super) basis: Basis,
    /// A copy with all that its questions have needed so far.
    pub(super) explored: Option<Box<Derivation>>,
    pub(super) warnings: Vec<String>,
}

/// What a derivation was made from, and can be made from again with further rules.
#[derive(Clone)]
pub(super) enum Basis {
    /// It comes with the triples that it has read, if it was run on an ontology.
    Program(UserRules, ProgramOptions, Option<Box<Triples>>),
    Calculus {
        router: Arc<Router>,
        file: &'static str,
        /// `None` unless the facts are those of a classification by completion.
        focus: Option<Focus>,
        /// Whether the Horn rules had a part in the answer.
        used_horn: bool,
    },
}

impl Reasoner {
    /// The facts behind a question. If it uses several rule files, `file` picks one; by default it
    /// is the last one used.
    ///
    /// `focus` is a fact or a pattern that will be asked about. If it is a `subsumer` fact of a
    /// classification, its concepts are added to the question, and only its context is derived.
    ///
    /// The Horn rules are used only if `file` is `horn.dl`, or the settings have their logic. With
    /// [`Recipe::follows_logic`](crate::Recipe::follows_logic) they are used wherever the answer uses them.
    pub fn derivation(
        &mut self,
        question: &Question,
        file: Option<&str>,
        focus: Option<&str>,
    ) -> Result<Derivation> {
        self.derivation_for(question, Wish { file, ..Wish::default() }, focus)
    }

    pub(super) fn derivation_for(
        &mut self,
        question: &Question,
        wish: Wish<'_>,
        focus: Option<&str>,
    ) -> Result<Derivation> {
        let file = wish.file.map(|file| format!("{}.dl", file.trim_end_matches(".dl")));
        let wish = Wish { file: file.as_deref(), ..wish };
        let mut router = self.router.uncached();
        router.choices = self.router.choices.for_facts(&router.runner.rules, wish)?;
        // Only a completion has `subsumer` facts.
        let needs_completion = router.choices.logic.is_none()
            && wish.file.is_none()
            && wish.relations.iter().any(|it| it == "subsumer");
        let is_completion = *question == Question::Classify
            && !matches!(wish.file, Some(TRIPLES_FILE | PROFILE_FILE))
            && (needs_completion
                || router.classifies_by_completion(&mut self.ontology.overlay())?);
        let mut focused = None;
        let (derived, ontology, logic) = if is_completion {
            let answered = self.ask_unprepared(|_, ontology| {
                let body = focus.and_then(|text| Body::parse(text).ok());
                let focus = focused
                    .insert(body.map_or(Ok(Focus::default()), |it| focus_of(ontology, &it))?);
                // Added rules may look at any context.
                if router.runner.rules.has_additions() {
                    focus.sole_goal = None;
                }
                router.derive_classification(ontology, focus)
            })?;
            (answered.value, answered.ontology, answered.logic)
        } else {
            self.replay(&router, question, wish.file)?
        };
        if let Some(file) = wish.file.filter(|&file| file != derived.file) {
            let error = Error::invalid(format!("this question does not use {file}"));
            return Err(error.with_hint(format!("it uses {}", derived.file)));
        }
        let used_horn = matches!(logic, Logic::Horn | Logic::Dl);
        Ok(Derivation {
            db: derived.db,
            symbols: Symbols::Terms(ontology),
            origins: Arc::new(derived.origins),
            runner: router.runner.clone(),
            basis: Basis::Calculus {
                router: Arc::new(router),
                file: derived.file,
                focus: focused,
                used_horn,
            },
            explored: None,
            warnings: Vec::new(),
        })
    }

    /// Answers a question, and derives one rule file's facts again in a single run from its input.
    fn replay(
        &mut self,
        router: &Router,
        question: &Question,
        file: Option<&str>,
    ) -> Result<(Derived, Arc<Ontology>, Logic)> {
        let mut recorder = router.uncached();
        recorder.runner = Arc::new(router.runner.recording());
        std::mem::swap(&mut self.router, &mut recorder);
        let answered = self.answer_for_its_facts(question, file);
        std::mem::swap(&mut self.router, &mut recorder);
        answered?;
        let used = recorder.runner.records();
        let found = file.and_then(|file| used.get_key_value(file)).or(used.last());
        let (&file, first) = found
            .ok_or_else(|| Error::invalid("this question is answered without any rule file"))?;
        // The facts are in the terms of the question that has just been answered.
        let mut ontology = self.completeness.ontology.overlay();
        let derived = router.replay(&mut ontology, file, first)?;
        let logic = if used.contains_key(HORN_FILE) { Logic::Horn } else { Logic::El };
        Ok((derived, Arc::new(ontology), logic))
    }

    fn answer_for_its_facts(&mut self, question: &Question, file: Option<&str>) -> Result<()> {
        let within = |depth: &Option<u32>| Generalizing {
            depth: *depth,
            shared: true,
            checks_exactness: depth.is_none(),
            ..Generalizing::default()
        };
        match question {
            Question::Classify if file == Some(TRIPLES_FILE) => self.triples().map(drop),
            Question::Entails(axiom) if file == Some(GAP_FILE) => self.explain(axiom).map(drop),
            Question::Classify if file == Some(PROFILE_FILE) => {
                self.verify_profile(OwlProfile::El).map(drop)
            }
            Question::Classify => self.classify().map(drop),
            Question::Entails(axiom) => self.entails(axiom).map(drop),
            Question::Lcs(concepts, depth) => self.lcs(concepts, within(depth)).map(drop),
            Question::Msc(individuals, depth) => self.msc(individuals, within(depth)).map(drop),
            Question::Extract(locality, terms) => self.extract(*locality, terms, &[]).map(drop),
            Question::Project(general, specific) => {
                let general = self.read_graph(general, None)?;
                let specific = self.read_graph(specific, None)?;
                self.project(&general, &specific, false).map(drop)
            }
        }
    }
}

impl Derivation {
    /// Evaluates a user's program, reading its `.input` relations from the folder `facts`.
    pub fn of_program(
        path: impl AsRef<Path>,
        facts: impl AsRef<Path>,
        settings: Settings,
    ) -> Result<Self> {
        Self::evaluate(
            &UserRules::File(path.as_ref().to_owned()),
            FactSource::Folder(facts.as_ref()),
            None,
            settings,
            &[],
        )
    }

    /// Evaluates a program from memory, with `facts` as for [`Program::from_text`].
    pub fn of_program_text(text: &str, facts: &[(&str, &str)], settings: Settings) -> Result<Self> {
        Self::evaluate(
            &UserRules::Text(IN_MEMORY.to_owned(), text.to_owned()),
            FactSource::Texts(facts),
            None,
            settings,
            &[],
        )
    }

    /// Tables of the time of each phase, and of the time and facts of each rule, for people.
    pub fn statistics(&self) -> String {
        self.runner.statistics()
    }

    /// For a user's program, what was odd about it or its files of facts.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// Derives only what the `wanted` relations need, if there are any.
    pub(super) fn evaluate(
        rules: &UserRules,
        facts: FactSource<'_>,
        reasoner: Option<&mut Reasoner>,
        settings: Settings,
        wanted: &[String],
    ) -> Result<Self> {
        let options = settings.program.clone();
        let querying = Querying::default();
        let data = reasoner.map(|it| (it, &querying));
        let Program { db, runner, warnings, triples, .. } =
            Program::evaluate(rules, facts, data, settings, Purpose::Inspection(wanted))?;
        let basis = Basis::Program(rules.clone(), options, triples.map(Box::new));
        Ok(Self {
            db,
            symbols: Symbols::Texts,
            origins: Arc::default(),
            runner: Arc::new(runner),
            basis,
            explored: None,
            warnings,
        })
    }

    /// The built-in rule file that it is of, unless it is a program's.
    pub(super) fn file(&self) -> Option<&'static str> {
        if let Basis::Calculus { file, .. } = self.basis { Some(file) } else { None }
    }

    pub(super) fn printer(&self, notation: Notation) -> FactPrinter<'_> {
        FactPrinter { db: &self.db, symbols: &self.symbols, notation, naming: Naming::Labels }
    }
}

impl fmt::Debug for Derivation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Derivation")
            .field("file", &self.db.program().sources.name(0))
            .finish_non_exhaustive()
    }
}
