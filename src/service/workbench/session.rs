//! Keeps the derivations of one recipe, so that many questions and changes share them.

use rustc_hash::FxHashMap;

use super::body::Body;
use super::compare::FactDifference;
use super::derivation::{Derivation, Question};
use super::focus::is_axiom;
use super::recipe::Recipe;
use super::translate::as_fact;
use crate::base::{Result, with_commas};
use crate::route::Choices;
use crate::rulebook::{Additions, EL_FILE, HORN_FILE, Rules};
use crate::service::diff::Comparing;
use crate::service::reasoner::Reasoner;
use crate::service::settings::Settings;
use crate::syntax::Ontology;

/// The facts of one [`Recipe`], which are derived once and can then be asked and changed.
///
/// ```
/// use subsumer::{Loader, Recipe, Settings, Workbench};
///
/// let ontology = Loader::new().parse("a.kb", "A SubClassOf B\nC SubClassOf D")?;
/// let mut workbench = Workbench::new(Recipe::default(), Some(ontology), Settings::default());
/// assert!(workbench.add("told(B, C)")?.gained.contains(&"subsumer(A, D)".to_owned()));
/// let pattern = "subsumer(A, ?x), told(?x, _)";
/// assert_eq!(workbench.derivation(Some(pattern))?.0.facts(pattern)?.count, 3);
/// # Ok::<(), subsumer::Error>(())
/// ```
#[derive(Debug)]
pub struct Workbench {
    recipe: Recipe,
    ontology: Option<Ontology>,
    settings: Settings,
    /// The name and the text of what has been added.
    added: Vec<(String, String)>,
    /// One for each rule file that has been needed. The first is the one whose changes are reported.
    kept: Vec<(Derivation, Option<Reasoner>)>,
    /// For the relations that a question has read, the position of its derivation.
    routes: FxHashMap<Vec<String>, usize>,
}

impl Workbench {
    /// The `ontology` is that of the recipe's inputs. A program may have none. Nothing is derived yet.
    pub fn new(recipe: Recipe, ontology: Option<Ontology>, settings: Settings) -> Self {
        Self {
            recipe,
            ontology,
            settings,
            added: Vec::new(),
            kept: Vec::new(),
            routes: FxHashMap::default(),
        }
    }

    /// The derivation for a question, with the reasoner that made it, for its warnings.
    pub fn derivation(
        &mut self,
        question: Option<&str>,
    ) -> Result<(&mut Derivation, Option<&Reasoner>)> {
        let body = question.filter(|text| !is_axiom(text)).and_then(|text| Body::parse(text).ok());
        let relations = body.map_or(Vec::new(), |body| body.relations());
        let position = match self.routes.get(&relations) {
            Some(&position) => position,
            None => self.position(self.bound_file(&relations)?)?,
        };
        self.routes.insert(relations, position);
        let (derivation, reasoner) = &mut self.kept[position];
        Ok((derivation, reasoner.as_ref()))
    }

    /// Adds declarations and rules as a rule file has them, or one fact as a pattern has it.
    /// Returns what has moved. After an error, all is as before.
    pub fn add(&mut self, text: &str) -> Result<FactDifference> {
        let is_fact = |body: &Body<'_>| body.sole_atom().is_some() && !text.contains(":-");
        let text = match Body::parse(text).ok().filter(is_fact) {
            Some(body) => as_fact(&self.derivation(Some(text))?.0.db, &body)?,
            None if text.trim_start().starts_with('.') || text.trim_end().ends_with('.') => {
                text.to_owned()
            }
            None => format!("{text}."),
        };
        let name = format!("addition {}", with_commas(self.added.len() + 1));
        self.added.push((name.clone(), text.clone()));
        let file = self.bound_file(&[]);
        self.added.pop();
        let position = self.position(file?)?;
        let new = self.kept[position].0.with_rules(&name, &text)?;
        self.added.push((name, text));
        let (old, reasoner) = self.kept.swap_remove(position);
        self.replace(old, (new, reasoner))
    }

    /// Reads the rule files or the program again, and keeps what has been added. Returns what has moved.
    /// After an error, all is as before.
    pub fn reload(&mut self, rules: Rules) -> Result<FactDifference> {
        let position = self.position(None)?;
        let old = self.kept[position].0.clone();
        let earlier = std::mem::replace(&mut self.settings.rules, rules);
        match self.derive(old.file()) {
            Ok(new) => self.replace(old, new),
            Err(error) => {
                self.settings.rules = earlier;
                Err(error)
            }
        }
    }

    /// The names that a question can have: the relations, and the entities as facts spell them.
    pub fn names(&self) -> Vec<String> {
        let files = [EL_FILE, HORN_FILE].into_iter().filter(|_| self.recipe.program.is_none());
        let compiled: Vec<_> = files
            .filter_map(|file| self.settings.rules.compile(file, Additions::Excluded).ok())
            .collect();
        let programs = compiled
            .iter()
            .map(|it| &it.compiled.program)
            .chain(self.kept.iter().map(|it| it.0.db.program()));
        let relations =
            programs.flat_map(|program| program.relations.iter().chain(&program.on_demand));
        let mut names: Vec<String> = relations.map(|relation| relation.name.clone()).collect();
        if let Some(ontology) = &self.ontology {
            names.extend(
                ontology
                    .classes
                    .iter()
                    .chain(ontology.individuals.iter())
                    .map(|&it| ontology.printer().concept(it).trim_matches(['{', '}']).to_owned()),
            );
            names.extend(ontology.properties().map(|property| property.to_string()));
        }
        names.sort_unstable();
        names.dedup();
        names
    }

    fn replace(
        &mut self,
        old: Derivation,
        new: (Derivation, Option<Reasoner>),
    ) -> Result<FactDifference> {
        let mut moved = Vec::new();
        for (side, other) in [(&old, &new.0), (&new.0, &old)] {
            let program = side.db.program();
            let differs = |&id: &_| {
                !program.relation(id).has_no_facts && !side.db.shares_facts(id, &other.db)
            };
            moved.extend(
                program.relation_ids().filter(differs).map(|id| program.relation(id).name.clone()),
            );
        }
        let difference = old.diff_with(&new.0, &moved, Comparing::default());
        self.kept = vec![new];
        self.routes.clear();
        difference
    }

    fn settings(&self) -> Settings {
        let mut settings = self.settings.clone();
        for (name, text) in &self.added {
            settings.rules = settings.rules.with_added_text(name, text);
        }
        settings
    }

    /// The completion that some relations and the added rules need, if only one will do.
    fn bound_file(&self, relations: &[String]) -> Result<Option<&'static str>> {
        if self.recipe.program.is_some() || self.recipe.question != Question::Classify {
            return Ok(None);
        }
        let Settings { rules, logic, .. } = self.recipe.applied_to(self.settings());
        let free = Choices::new(logic, &rules);
        let bound = free.for_facts(&rules, self.recipe.wish(relations))?;
        Ok((bound != free).then(|| if bound.is_bound_to_el() { EL_FILE } else { HORN_FILE }))
    }

    /// The position of the derivation of a file, or of the usual one.
    fn position(&mut self, file: Option<&'static str>) -> Result<usize> {
        if self.kept.is_empty() {
            self.kept.push(self.derive(None)?);
        }
        let is_completion = matches!(self.kept[0].0.file(), Some(EL_FILE | HORN_FILE));
        let known =
            self.kept.iter().position(|it| file.is_none() || !is_completion || it.0.file() == file);
        if known.is_none() {
            self.kept.push(self.derive(file)?);
        }
        Ok(known.unwrap_or(self.kept.len() - 1))
    }

    fn derive(&self, file: Option<&str>) -> Result<(Derivation, Option<Reasoner>)> {
        let mut recipe = self.recipe.clone();
        recipe.file = file.map(str::to_owned).or(recipe.file);
        recipe.derive_from(self.ontology.clone(), self.settings(), None)
    }
}
