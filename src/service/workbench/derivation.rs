//! All the facts of one rule file for one question.

use std::fmt;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::fields::{is_variable, split, variable_hint};
use super::print::FactPrinter;
use super::symbols::Symbols;
use crate::base::{Error, Result};
use crate::datalog::{Database, FactSource, RelationId};
use crate::generalize::Generalizing;
use crate::logic::el::Origins;
use crate::logic::{
    Field, HORN_FILE, HornUse, Inspected, Locality, RuleRunner, UserRules, parse_value,
    relations_with_links, with_all_links,
};
use crate::service::program::{IN_MEMORY, Program, Purpose};
use crate::service::reasoner::Reasoner;
use crate::service::settings::Settings;
use crate::syntax::{ConceptId, Naming, Notation, Ontology};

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
    runner: Arc<RuleRunner>,
    warnings: Vec<String>,
}

impl Reasoner {
    /// The facts behind a question. If it uses several rule files, `file` picks one; by default it
    /// is the last one used.
    ///
    /// `focus` is a fact or a pattern that will be asked about. If it is a `subsumer` fact of a
    /// classification, its concepts are added to the question, and only its context is derived.
    ///
    /// The Horn rules are used only if `file` is `horn.dl`, or the settings have their logic.
    pub fn derivation(
        &mut self,
        question: &Question,
        file: Option<&str>,
        focus: Option<&str>,
    ) -> Result<Derivation> {
        self.derivation_with(HornUse::Never, question, file, focus)
    }

    /// `horn_use` applies unless the file or the settings decide.
    pub(super) fn derivation_with(
        &mut self,
        horn_use: HornUse,
        question: &Question,
        file: Option<&str>,
        focus: Option<&str>,
    ) -> Result<Derivation> {
        let file = file.map(|file| format!("{}.dl", file.trim_end_matches(".dl")));
        let usual = self.door.horn_use;
        self.door.horn_use = match (file.as_deref(), usual) {
            (Some(HORN_FILE), _) => HornUse::Always,
            (Some(_), _) => HornUse::Never,
            (None, HornUse::IfNeeded) => horn_use,
            (None, _) => usual,
        };
        let derivation = self.derive_file(question, file, focus);
        self.door.horn_use = usual;
        derivation
    }

    fn derive_file(
        &mut self,
        question: &Question,
        file: Option<String>,
        focus: Option<&str>,
    ) -> Result<Derivation> {
        let is_completion = *question == Question::Classify
            && self.door.classifies_by_completion(&mut self.ontology.overlay())?;
        let (inspected, ontology) = if is_completion {
            let answered = self.ask_unprepared(|door, ontology| {
                let [goal, pattern] = focused_concepts(ontology, focus)?;
                door.inspect_classification(ontology, goal, pattern)
            })?;
            (answered.value, answered.ontology)
        } else {
            self.replay(question, file.as_deref())?
        };
        let used = Path::new(inspected.db.program().sources.name(0));
        if let Some(file) = file.filter(|file| !used.ends_with(file)) {
            let error = Error::invalid(format!("this question does not use {file}"));
            return Err(error.with_hint(format!("it uses {}", used.display())));
        }
        Ok(Derivation {
            db: inspected.db,
            symbols: Symbols::Terms(ontology),
            origins: Arc::new(inspected.origins),
            runner: self.door.runner.clone(),
            warnings: Vec::new(),
        })
    }

    /// Answers a question, and derives one rule file's facts again in a single run from its input.
    fn replay(
        &mut self,
        question: &Question,
        file: Option<&str>,
    ) -> Result<(Inspected, Arc<Ontology>)> {
        self.door.runner.start_inspection();
        let answered = self.answer_for_its_facts(question);
        let used = self.door.runner.end_inspection();
        answered?;
        let found = file.and_then(|file| used.get_key_value(file)).or(used.last());
        let (&file, first) = found
            .ok_or_else(|| Error::invalid("this question is answered without any rule file"))?;
        // The facts are in the terms of the question that has just been answered.
        let mut ontology = self.completeness.ontology.overlay();
        let inspected = self.door.replay(&mut ontology, file, first)?;
        Ok((inspected, Arc::new(ontology)))
    }

    fn answer_for_its_facts(&mut self, question: &Question) -> Result<()> {
        let within = |depth: &Option<u32>| Generalizing {
            depth: *depth,
            shared: true,
            ..Generalizing::default()
        };
        match question {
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

/// The two concepts of a `subsumer` pattern, as far as they are constants.
fn focused_concepts(
    ontology: &mut Ontology,
    focus: Option<&str>,
) -> Result<[Option<ConceptId>; 2]> {
    let mut concepts = [None; 2];
    if let Some(Ok(("subsumer", fields))) = focus.map(split)
        && fields.len() == concepts.len()
    {
        for (concept, field) in
            concepts.iter_mut().zip(&fields).filter(|(_, field)| !is_variable(field))
        {
            let value = parse_value(ontology, field, "Concept")
                .map_err(|error| error.with_hint(variable_hint(field)))?;
            *concept = Some(ConceptId::from_value(value));
        }
    }
    Ok(concepts)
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
            settings,
        )
    }

    /// Evaluates a program from memory, with `facts` as for [`Program::from_text`].
    pub fn of_program_text(text: &str, facts: &[(&str, &str)], settings: Settings) -> Result<Self> {
        Self::evaluate(
            &UserRules::Text(IN_MEMORY.to_owned(), text.to_owned()),
            FactSource::Texts(facts),
            settings,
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

    fn evaluate(rules: &UserRules, facts: FactSource<'_>, settings: Settings) -> Result<Self> {
        let Program { db, runner, warnings, .. } =
            Program::evaluate(rules, facts, settings, Purpose::Inspection)?;
        Ok(Self {
            db,
            symbols: Symbols::Texts,
            origins: Arc::default(),
            runner: Arc::new(runner),
            warnings,
        })
    }

    pub(super) fn printer(&self, notation: Notation) -> FactPrinter<'_> {
        FactPrinter { db: &self.db, symbols: &self.symbols, notation, naming: Naming::Labels }
    }

    /// If the relation lacks the links of some roles: a database that is ready to derive them all.
    pub(super) fn with_missing_links(&self, relation: RelationId) -> Option<Database> {
        let is_calculus = matches!(self.symbols, Symbols::Terms(_));
        if is_calculus && relations_with_links(self.db.program()).contains(&relation) {
            with_all_links(&self.db)
        } else {
            None
        }
    }

    /// This derivation, or if the relation is about links, one that has those of every role.
    pub(super) fn complete_for(&self, relation: RelationId) -> Result<Self> {
        let Some(mut db) = self.with_missing_links(relation) else { return Ok(self.clone()) };
        db.record_rounds();
        self.runner.timed("derive", || db.run())?;
        Ok(Self { db, ..self.clone() })
    }
}

impl fmt::Debug for Derivation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Derivation")
            .field("file", &self.db.program().sources.name(0))
            .finish_non_exhaustive()
    }
}
