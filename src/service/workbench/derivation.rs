//! All the facts of one rule file for one question.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::symbols::Symbols;
use crate::base::{Error, Result, did_you_mean};
use crate::datalog::Database;
use crate::logic::el::{Completion, Origins, Scope};
use crate::logic::{Field, Route, RuleRunner};
use crate::service::{Generalizing, Program, Reasoner, Settings};
use crate::syntax::ConceptId;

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
}

/// The facts that one rule file derives, ready to be listed, explained or recorded.
#[derive(Clone)]
pub struct Derivation {
    pub(super) db: Database,
    pub(super) symbols: Symbols,
    pub(super) origins: Arc<Origins>,
    runner: Arc<RuleRunner>,
}

impl Reasoner {
    /// The facts behind a question. If it uses several rule files, `file` picks one; by default it
    /// is the last one used.
    ///
    /// `focus` is a fact or a pattern that will be asked about. If it is a `subsumer` fact of a
    /// classification, its concepts are added to the question, and only its context is derived.
    pub fn derivation(
        &mut self,
        question: &Question,
        file: Option<&str>,
        focus: Option<&str>,
    ) -> Result<Derivation> {
        let file = file.map(|file| format!("{}.dl", file.trim_end_matches(".dl")));
        let (db, origins) = match question {
            Question::Classify
                if !matches!(self.classification_route()?, Route::Terminology(..)) =>
            {
                self.derive_classes(focus)?
            }
            _ => self.replay(question, file.as_deref())?,
        };
        let name = Path::new(db.program().sources.name(0));
        if let Some(file) = file.filter(|file| !name.ends_with(file)) {
            return Err(Error::new(format!("this question does not use {file}"))
                .with_hint(format!("it uses {}", name.display())));
        }
        Ok(Derivation {
            db,
            symbols: Symbols::Terms(self.ontology.clone()),
            origins: Arc::new(origins),
            runner: self.runner.clone(),
        })
    }

    fn derive_classes(&mut self, focus: Option<&str>) -> Result<(Database, Origins)> {
        let (ontology, runner) = (Arc::make_mut(&mut self.ontology), &*self.runner);
        let fields = focus
            .and_then(|text| super::symbols::split(text).ok())
            .filter(|(name, fields)| *name == "subsumer" && fields.len() == 2);
        let concept = |text: &String| {
            (!super::symbols::is_variable(text))
                .then(|| crate::logic::parse_value(ontology, text, "Concept"))
                .transpose()
        };
        let focus: Vec<Option<u32>> =
            fields.iter().flat_map(|(_, fields)| fields).map(concept).collect::<Result<_>>()?;
        let [sub, sup] = [0, 1].map(|i| focus.get(i).copied().flatten().map(ConceptId::from_value));
        let has_probabilities =
            ontology.has_probabilities(&[sub, sup].into_iter().flatten().collect::<Vec<_>>());
        let scope = Scope {
            has_probabilities,
            selection: None,
            keeps_origins: true,
            additions: crate::logic::Additions::Included,
        };
        let mut completion = runner.timed("encode", || Completion::new(ontology, runner, scope))?;
        // Added rules may look at any context.
        let is_focused = sub.is_some() && !runner.rules.has_additions();
        let all =
            ontology.classes.iter().chain(&ontology.individuals).copied().filter(|_| !is_focused);
        for goal in all.chain(sub).collect::<Vec<_>>() {
            completion.add_goal(&mut ontology.terms, goal);
        }
        sup.into_iter().for_each(|sup| _ = completion.add_pattern(&mut ontology.terms, sup));
        sub.into_iter().filter(|_| is_focused).for_each(|sub| completion.suppose(sub));
        runner.run(&mut completion.db, ontology)?;
        self.gaps = completion.gaps(ontology);
        let origins = completion.take_origins();
        Ok((completion.db, origins))
    }

    /// Answers a question, and derives one rule file's facts again in a single run from its input.
    fn replay(&mut self, question: &Question, file: Option<&str>) -> Result<(Database, Origins)> {
        self.runner.start_inspection();
        let bounded = |depth: &Option<u32>| Generalizing {
            depth: *depth,
            shared: true,
            ..Generalizing::default()
        };
        let answered = match question {
            Question::Classify => self.classify().map(drop),
            Question::Entails(axiom) => self.entails(axiom).map(drop),
            Question::Lcs(concepts, depth) => self.lcs(concepts, bounded(depth)).map(drop),
            Question::Msc(individuals, depth) => self.msc(individuals, bounded(depth)).map(drop),
            Question::Project(general, specific) => self.project_files(general, specific),
        };
        let used = self.runner.end_inspection();
        answered?;
        let found = file.and_then(|file| used.get_key_value(file)).or(used.last());
        let (&file, first) =
            found.ok_or_else(|| Error::new("this question is answered without any rule file"))?;
        let ontology = Arc::make_mut(&mut self.ontology);
        let (mut db, origins) = if file.ends_with("el.dl") {
            let scope = Scope {
                has_probabilities: file == "prob_el.dl",
                selection: None,
                keeps_origins: true,
                additions: crate::logic::Additions::Included,
            };
            let mut completion = Completion::new(ontology, &self.runner, scope)?;
            let origins = completion.take_origins();
            (completion.db, origins)
        } else {
            (
                self.runner.start_with(file, ontology, crate::logic::Additions::Included)?.0,
                Origins::default(),
            )
        };
        db.insert_stated_of(first);
        db.record_rounds();
        self.runner.run(&mut db, ontology)?;
        Ok((db, origins))
    }
}

impl Derivation {
    /// Evaluates a user's program, reading its `.input` relations from the folder `facts`.
    pub fn of_program(
        path: impl AsRef<Path>,
        facts: impl AsRef<Path>,
        settings: Settings,
    ) -> Result<Self> {
        let Program { db, texts, runner } =
            Program::evaluate(path.as_ref(), facts.as_ref(), settings, true)?;
        Ok(Self {
            db,
            symbols: Symbols::Texts(Arc::new(texts)),
            origins: Arc::default(),
            runner: Arc::new(runner),
        })
    }

    /// Tables of the time of each phase, and of the time and facts of each rule, for people.
    pub fn statistics(&self) -> String {
        self.runner.statistics()
    }

    /// This derivation, or if the relation is about links, one that has those of every role.
    pub(super) fn complete_for(&self, relation: crate::datalog::RelationId) -> Result<Self> {
        let is_about_links = matches!(self.symbols, Symbols::Terms(_))
            && crate::logic::relations_with_links(self.db.program()).contains(&relation);
        let Some(mut db) = is_about_links.then(|| crate::logic::with_all_links(&self.db)).flatten()
        else {
            return Ok(self.clone());
        };
        db.record_rounds();
        self.runner.timed("derive", || db.run())?;
        Ok(Self { db, ..self.clone() })
    }

    pub(super) fn relation(&self, name: &str) -> Result<crate::datalog::RelationId> {
        let program = self.db.program();
        program.find(name).ok_or_else(|| {
            let near = did_you_mean(name, program.relations.iter().map(|it| &*it.name));
            Error::new(format!("{} has no relation `{name}`", program.sources.name(0))).with_hint(
                near.unwrap_or_else(|| {
                    "`subsumer facts` without a pattern lists the relations".to_owned()
                }),
            )
        })
    }
}
