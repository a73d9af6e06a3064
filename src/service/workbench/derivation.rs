//! All the facts of one rule file for one question.

use std::fmt;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::fields::{is_variable, split, variable_hint};
use super::print::FactPrinter;
use super::symbols::Symbols;
use crate::base::{Error, ErrorKind, Result};
use crate::calculus::{Logic, Origins};
use crate::datalog::{Argument, Database, FactSource, Relation, RelationId};
use crate::route::{Derived, Focus, Router, Wish};
use crate::rulebook::{
    Additions, Field, HORN_FILE, ProgramOptions, RuleRunner, Term, UserRules, generated_clauses,
    parse_value, relations_with_links, with_all_links,
};
use crate::service::program::{IN_MEMORY, Program, Purpose};
use crate::service::reasoner::Reasoner;
use crate::service::settings::Settings;
use crate::syntax::{ConceptId, Naming, Notation, Ontology};
use crate::task::Locality;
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
    warnings: Vec<String>,
}

/// What a derivation was made from, and can be made from again with further rules.
#[derive(Clone)]
pub(super) enum Basis {
    Program(UserRules, ProgramOptions),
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
        let is_completion = *question == Question::Classify
            && router.classifies_by_completion(&mut self.ontology.overlay())?;
        let mut focused = None;
        let (derived, ontology, logic) = if is_completion {
            let answered = self.ask_unprepared(|_, ontology| {
                let focus = focused.insert(focus_of(ontology, focus, &router)?);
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
        let answered = self.answer_for_its_facts(question);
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
fn focus_of(ontology: &mut Ontology, focus: Option<&str>, router: &Router) -> Result<Focus> {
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
    let [goal, pattern] = concepts;
    // Added rules may look at any context.
    let sole_goal = goal.filter(|_| !router.runner.rules.has_additions());
    Ok(Focus { sole_goal, goals: Vec::from_iter(goal), patterns: Vec::from_iter(pattern) })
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
        let basis = Basis::Program(rules.clone(), settings.program.clone());
        let Program { db, runner, warnings, .. } =
            Program::evaluate(rules, facts, settings, Purpose::Inspection)?;
        Ok(Self {
            db,
            symbols: Symbols::Texts,
            origins: Arc::default(),
            runner: Arc::new(runner),
            basis,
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
        let Some(db) = self.with_missing_links(relation) else { return Ok(self.clone()) };
        Ok(Self { db: self.runner.timed("derive", || db.continued(&[]))?, ..self.clone() })
    }

    /// The derivation with further rules or facts. `name` stands for them in messages. What they
    /// cannot change is not derived again.
    ///
    /// ```
    /// use subsumer::{Loader, Question, Reasoner};
    ///
    /// let mut reasoner = Reasoner::new(Loader::new().parse("a.kb", "A SubClassOf B")?);
    /// let derivation = reasoner.derivation(&Question::Classify, None, None)?;
    /// let rules = r#".decl below(c: Concept) below(c) :- subsumer(c, "B"), c != "B"."#;
    /// assert_eq!(derivation.with_rules("below.dl", rules)?.facts("below")?.rows(), [["A"]]);
    /// # Ok::<(), subsumer::Error>(())
    /// ```
    pub fn with_rules(&self, name: &str, text: &str) -> Result<Self> {
        let mut runner = (*self.runner).clone();
        runner.rules = runner.rules.with_added_text(name, text);
        let mut next = Self { runner: Arc::new(runner), ..self.clone() };
        let Self { db, symbols, origins, runner, basis, .. } = &mut next;
        let mut blank = match (basis, symbols) {
            (Basis::Calculus { router, file, focus, .. }, Symbols::Terms(ontology)) => {
                let ontology = Arc::make_mut(ontology);
                let generated = generated_clauses(self.db.program());
                let (blank, demand) =
                    runner.start_extended(file, ontology, Additions::Included, generated)?;
                let mut own = router.uncached();
                own.runner = runner.clone();
                own.choices = own.choices.bound_to(file);
                *router = Arc::new(own);
                let (goals, patterns) = self.new_concepts(&blank, ontology);
                let is_partial =
                    focus.as_ref().map_or(demand.all_contexts, |it| it.sole_goal.is_some());
                if is_partial || !goals.is_empty() || !patterns.is_empty() {
                    let derived = match focus {
                        Some(focus) => {
                            focus.goals.extend(focus.sole_goal.take().into_iter().chain(goals));
                            focus.patterns.extend(patterns);
                            router.derive_classification(ontology, focus)?.value
                        }
                        None => router.replay(ontology, file, &self.db)?,
                    };
                    *db = derived.db;
                    *origins = Arc::new(derived.origins);
                    return Ok(next);
                }
                demand.want_links(db, blank.constants());
                blank
            }
            (Basis::Program(program, options), _) => {
                let checked = runner.rules.compile_program(program, options)?;
                let texts = checked.compiled.program.symbols.iter();
                let constants = texts.map(|symbol| db.values.symbol(&symbol.text)).collect();
                runner.start_program(checked, constants)
            }
            (Basis::Calculus { .. }, Symbols::Texts) => unreachable!("a calculus has terms"),
        };
        let program = blank.program();
        let is_unread =
            |it: &&Relation| !it.inputs.is_empty() && db.program().find(&it.name).is_none();
        if let Some(relation) = program.relations.iter().find(is_unread) {
            let error =
                program.sources.error(relation.span, "added rules cannot have an .input relation");
            return Err(error.of_kind(ErrorKind::Rules).hint("state its facts in the rules"));
        }
        match &next.symbols {
            Symbols::Terms(ontology) => RuleRunner::order_symbols(&mut blank, ontology),
            Symbols::Texts => blank.set_symbol_order(next.db.symbol_order.clone()),
        }
        next.db = next.runner.timed("derive", || next.db.continued_in(blank, &[]))?;
        Ok(next)
    }

    /// The complex concepts in the rules of `next` that this derivation knows nothing of: those in
    /// a first column, which need a context, and the others.
    fn new_concepts(
        &self,
        next: &Database,
        ontology: &Ontology,
    ) -> (Vec<ConceptId>, Vec<ConceptId>) {
        let focus =
            if let Basis::Calculus { focus, .. } = &self.basis { focus.clone() } else { None };
        let Focus { goals, patterns, .. } = focus.unwrap_or_default();
        let atoms =
            next.program().rules.iter().flat_map(|rule| &rule.body).filter_map(|it| it.positive());
        let first: Vec<_> = atoms.filter_map(|atom| atom.arguments.first().copied()).collect();
        let mut new = (Vec::new(), Vec::new());
        for (index, value) in next.constants().iter().enumerate() {
            let Some(concept) = Term::of(*value).concept() else { continue };
            if ontology.terms[concept].operands().is_empty() || self.db.constants().contains(value)
            {
                continue;
            } else if first.contains(&Argument::Symbol(index)) && !goals.contains(&concept) {
                new.0.push(concept);
            } else if !goals.contains(&concept) && !patterns.contains(&concept) {
                new.1.push(concept);
            }
        }
        new
    }

    /// Derives those of the named relations that are only derived on demand.
    pub(super) fn wake(&mut self, names: &[impl AsRef<str>]) -> Result<()> {
        let is_unused = |name: &&str| self.db.program().on_demand.iter().any(|it| it.name == *name);
        let unused: Vec<&str> = names.iter().map(AsRef::as_ref).filter(is_unused).collect();
        if !unused.is_empty() {
            let names = unused.join(", ");
            *self = self.with_rules(&format!("({names})"), &format!(".printsize {names}"))?;
        }
        Ok(())
    }
}

impl fmt::Debug for Derivation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Derivation")
            .field("file", &self.db.program().sources.name(0))
            .finish_non_exhaustive()
    }
}
