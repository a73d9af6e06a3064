//! Makes a derivation larger: by rules, by concepts to ask about, and by what it has left out so far.

use std::sync::Arc;

use super::derivation::{Basis, Derivation};
use super::symbols::Symbols;
use crate::base::{ErrorKind, Result};
use crate::datalog::{Argument, Database, Literal, Relation, RelationId};
use crate::route::Focus;
use crate::rulebook::{
    Additions, Field, RuleRunner, Term, generated_clauses, relations_with_links, with_all_links,
};
use crate::syntax::{ConceptId, Ontology};

impl Derivation {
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
        let mut next = self.extended(name, text, &[])?;
        if let Basis::Calculus { focus: Some(focus), .. } = &next.basis {
            next.widen(Focus { sole_goal: None, ..focus.clone() })?;
        }
        Ok(next)
    }

    /// The same. It derives only what the `wanted` relations need, if there are any.
    pub(super) fn extended(&self, name: &str, text: &str, wanted: &[String]) -> Result<Self> {
        let mut runner = (*self.runner).clone();
        runner.rules = runner.rules.with_added_text(name, text);
        let mut next = Self { runner: Arc::new(runner), explored: None, ..self.clone() };
        let Self { db, symbols, runner, basis, .. } = &mut next;
        let blank = match (basis, symbols) {
            (Basis::Calculus { router, file, focus, .. }, Symbols::Terms(ontology)) => {
                let ontology = Arc::make_mut(ontology);
                let generated = generated_clauses(self.db.program());
                let (mut blank, demand) =
                    runner.start_extended(file, ontology, Additions::Included, generated)?;
                let mut own = router.uncached();
                own.runner = runner.clone();
                *router = Arc::new(own);
                let concepts = new_concepts(&blank, &self.db, ontology);
                let is_new = |(concept, _): &(ConceptId, bool)| {
                    focus.as_ref().is_none_or(|it| {
                        !it.goals.contains(concept) && !it.patterns.contains(concept)
                    })
                };
                if concepts.iter().any(is_new) || (focus.is_none() && demand.all_contexts) {
                    for (concept, is_goal) in concepts {
                        let Some(focus) = focus else { break };
                        if is_goal {
                            focus.goals.push(concept)
                        } else {
                            focus.patterns.push(concept)
                        }
                    }
                    return next.derive_again().map(|()| next);
                }
                demand.want_links(db, blank.constants());
                RuleRunner::order_symbols(&mut blank, ontology);
                blank
            }
            (Basis::Program(program, options, _), _) => {
                let checked = runner.rules.compile_program(program, options)?;
                let texts = checked.compiled.program.symbols.iter();
                let constants = texts.map(|symbol| db.values.symbol(&symbol.text)).collect();
                let mut blank = runner.start_program(checked, constants);
                blank.set_symbol_order(db.symbol_order.clone());
                blank
            }
            (Basis::Calculus { .. }, Symbols::Texts) => unreachable!("a calculus has terms"),
        };
        let program = blank.program();
        let is_unread =
            |it: &&Relation| !it.inputs.is_empty() && self.db.program().find(&it.name).is_none();
        if let Some(relation) = program.relations.iter().find(is_unread) {
            let error =
                program.sources.error(relation.span, "added rules cannot have an .input relation");
            return Err(error.of_kind(ErrorKind::Rules).hint("state its facts in the rules"));
        }
        let wanted: Vec<_> = wanted.iter().filter_map(|name| program.find(name)).collect();
        next.db = next.runner.timed("derive", || next.db.continued_in(blank, &wanted))?;
        Ok(next)
    }

    /// Gives a classification the goals and the patterns of a focus, unless it has them.
    pub(super) fn widen(&mut self, wanted: Focus) -> Result<()> {
        let (Basis::Calculus { focus: Some(focus), .. }, Symbols::Terms(ontology)) =
            (&mut self.basis, &self.symbols)
        else {
            return Ok(());
        };
        let program = self.db.program();
        // A run that has left out the subsumers has also left out the search.
        let is_cut_short = focus.relations != wanted.relations
            && program.find("subsumer").is_some_and(|it| !self.db.is_whole(it));
        let is_goal = |goal: &ConceptId| {
            focus.goals.contains(goal)
                || program.find("goal").is_some_and(|it| self.db.contains(it, &[goal.value()]))
        };
        let is_pattern = |it: &ConceptId| {
            focus.patterns.contains(it) || ontology.terms[*it].operands().is_empty()
        };
        let is_elsewhere = focus.sole_goal.is_some() && focus.sole_goal != wanted.sole_goal;
        // What follows only once a goal is assumed shows only if it is the sole goal.
        let is_contingent = |goal: ConceptId| {
            focus.sole_goal.is_none()
                && program
                    .find("link")
                    .and(program.find("contingent"))
                    .is_some_and(|it| self.db.contains(it, &[goal.value()]))
        };
        if wanted.sole_goal.is_some_and(is_contingent) && !self.runner.rules.has_additions() {
            *focus = wanted;
        } else if is_cut_short
            || is_elsewhere
            || !wanted.goals.iter().all(is_goal)
            || !wanted.patterns.iter().all(is_pattern)
        {
            focus.sole_goal = None;
            focus.relations.clear();
            focus.goals.extend(wanted.goals);
            focus.patterns.extend(wanted.patterns);
        } else {
            return Ok(());
        }
        self.derive_again()
    }

    fn derive_again(&mut self) -> Result<()> {
        let (Basis::Calculus { router, file, focus, .. }, Symbols::Terms(ontology)) =
            (&self.basis, &mut self.symbols)
        else {
            return Ok(());
        };
        let mut router = router.uncached();
        router.choices = router.choices.bound_to(file);
        let ontology = Arc::make_mut(ontology);
        let derived = match focus {
            Some(focus) => router.derive_classification(ontology, focus)?.value,
            None => router.replay(ontology, file, &self.db)?,
        };
        self.db = derived.db;
        self.origins = Arc::new(derived.origins);
        Ok(())
    }

    /// Derives those of the named relations that are only derived on demand.
    pub(super) fn wake(&mut self, names: &[impl AsRef<str>]) -> Result<()> {
        let program = self.db.program();
        let is_named = |name: &&str| {
            names
                .iter()
                .map(AsRef::as_ref)
                .any(|it| it == *name || program.other_name(it) == Some(name))
        };
        let unused: Vec<&str> =
            program.on_demand.iter().map(|it| it.name.as_str()).filter(is_named).collect();
        if !unused.is_empty() {
            let names = unused.join(", ");
            *self = self.extended(&format!("({names})"), &format!(".printsize {names}"), &[])?;
        }
        Ok(())
    }

    /// If a relation lacks the links of some roles: a database that is ready to derive them all.
    pub(super) fn with_missing_links(&self, relations: &[RelationId]) -> Option<Database> {
        let wider =
            matches!(self.symbols, Symbols::Terms(_)).then(|| with_all_links(&self.db))??;
        let with_links = relations_with_links(self.db.program());
        relations.iter().any(|it| with_links.contains(it)).then_some(wider)
    }

    /// Derives all the facts of some relations, with the links of every role.
    pub(super) fn complete(&mut self, relations: &[RelationId]) -> Result<()> {
        let db = match self.with_missing_links(relations) {
            Some(wider) => self.runner.timed("derive", || wider.continued(&[]))?,
            None if relations.iter().all(|&it| self.db.is_whole(it)) => return Ok(()),
            None => self.runner.timed("derive", || self.db.continued(relations))?,
        };
        self.db = db;
        Ok(())
    }
}

/// The complex concepts in the rules of `next` that those of `old` do not have. Each comes with
/// whether it stands in a first column, and so needs a context.
fn new_concepts(next: &Database, old: &Database, ontology: &Ontology) -> Vec<(ConceptId, bool)> {
    let atoms =
        next.program().rules.iter().flat_map(|rule| &rule.body).filter_map(Literal::positive);
    let first: Vec<_> = atoms.filter_map(|atom| atom.arguments.first().copied()).collect();
    let mut concepts = Vec::new();
    for (index, value) in next.constants().iter().enumerate() {
        if let Some(concept) = Term::of(*value).concept()
            && !ontology.terms[concept].operands().is_empty()
            && !old.constants().contains(value)
        {
            concepts.push((concept, first.contains(&Argument::Symbol(index))));
        }
    }
    concepts
}
