//! Why a fact holds.

use std::sync::Arc;

use indexmap::IndexMap;

use super::derivation::Derivation;
use super::focus::{axiom_as_pattern, is_axiom};
use super::pattern::Pattern;
use super::print::sorted_facts;
use super::proof::{FactOrigin, FactStep, Proving, Why, WrittenRule};
use super::symbols::Symbols;
use crate::base::{Error, Location, Result};
use crate::calculus::origin;
use crate::datalog::{Atom, Binding, Expr, Fact, Functor, Literal, Proof, RelationId, Step};
use crate::service::phrase::Phrase;
use crate::service::terms::Axiom;
use crate::syntax::Notation;

impl Derivation {
    /// Explains a fact such as `subsumer(Endocarditis, HeartDisease)`, in full.
    pub fn why(&mut self, fact: &str) -> Result<Why> {
        self.why_with(fact, Proving::default())
    }

    /// Explains a fact, the first match of a pattern, or an axiom by its `subsumer` facts.
    ///
    /// ```
    /// use subsumer::{Loader, Proving, Question, Reasoner};
    ///
    /// let ontology = Loader::new().parse("a.kb", "D EquivalentTo B and C\nA SubClassOf B")?;
    /// let mut derivation = Reasoner::new(ontology).derivation(&Question::Classify, None, None)?;
    /// let why = derivation.why_with("A SubClassOf D", Proving::default())?;
    /// assert!(!why.holds);
    /// # Ok::<(), subsumer::Error>(())
    /// ```
    pub fn why_with(&mut self, question: &str, options: Proving) -> Result<Why> {
        let text = match &self.symbols {
            Symbols::Terms(ontology) if is_axiom(question) && !self.has_relation(question) => {
                axiom_as_pattern(ontology, question)?
            }
            _ => question.to_owned(),
        };
        let mut pattern = self.pattern(&text)?;
        pattern.derivation.make_provable(pattern.goal.relation)?;
        let Pattern { derivation, goal, atom, .. } = &pattern;
        let matches = pattern.matches();
        let printer = derivation.printer(Notation::Manchester);
        printer.check_lengths(goal.relation, &matches)?;
        let columns = &derivation.db.program().relation(goal.relation).columns;
        let Some(&(_, fields)) =
            sorted_facts(columns, &matches, &|value, column| printer.field(value, column)).first()
        else {
            return Ok(pattern.why_not(&text, options));
        };
        let relation = atom.as_ref().map_or(goal.relation, |(_, relation)| *relation);
        let fact = Fact { relation, fields: fields[..columns.len()].into() };
        let proof = derivation.runner.timed("prove", || derivation.db.prover().prove(&fact));
        let proof =
            proof.ok_or_else(|| Error::new("the fact holds, but no proof of it was found"))?;
        derivation.shown(&proof, options)
    }

    fn has_relation(&self, question: &str) -> bool {
        self.db.program().find(question.split('(').next().unwrap_or_default().trim()).is_some()
    }

    /// Derives a relation again if a proof could not be read off its facts as they are.
    pub(super) fn make_provable(&mut self, relation: RelationId) -> Result<()> {
        if let Some(db) = self.db.with_equivalences_spelled_out(relation)? {
            self.db = db;
        } else if self.db.has_mixed_rounds {
            let db = self.db.restarted_without(&[]);
            self.db = self.runner.timed("derive", || db.run_for(&[relation]))?;
        }
        Ok(())
    }

    /// As much of a proof as is wanted.
    pub(super) fn shown(&self, proof: &Proof, options: Proving) -> Result<Why> {
        let program = self.db.program();
        // The steps that are shown, each with its depth.
        let mut depths = IndexMap::from([(0, 0)]);
        let mut steps = Vec::new();
        let mut written = IndexMap::new();
        while let Some((&index, &depth)) = depths.get_index(steps.len()) {
            let step: &Step = &proof.steps[index];
            self.printer(Notation::Manchester)
                .check_lengths(step.fact.relation, &[step.fact.fields[..].into()])?;
            let mut shown = self.step(step, options);
            shown.written = step.rule.as_ref().map(|(rule, _)| {
                written.entry(*rule).or_insert_with(|| self.written(*rule)).clone()
            });
            let can_fold = depth > 0 && !step.premises.is_empty();
            if can_fold && options.is_abridged && program.relation(step.fact.relation).is_steering {
                shown.folded = Some("steering");
            } else if can_fold && options.levels.is_some_and(|levels| depth >= levels) {
                shown.folded = Some("deep");
            }
            if shown.folded.is_none() {
                for &premise in &step.premises {
                    let entry = depths.entry(premise);
                    shown.premises.push(entry.index());
                    entry.or_insert(depth + 1);
                }
            }
            steps.push(shown);
        }
        let facts: Vec<&Fact> = depths.keys().map(|&index| &proof.steps[index].fact).collect();
        for (position, fact) in facts.iter().enumerate() {
            self.add_cases(fact, position, &mut steps)?;
        }
        self.add_triple_reasons(&facts, &mut steps)?;
        let fact = steps[0].fact.clone();
        Ok(Why {
            fact,
            holds: true,
            steps,
            rules: Vec::new(),
            hidden_rules: 0,
            is_abridged: options.is_abridged,
        })
    }

    pub(super) fn written(&self, rule: usize) -> Arc<WrittenRule> {
        let program = self.db.program();
        let index = program.rules[rule].clause;
        let clause = &program.clauses[index];
        let location = program.sources.short_location(clause.span);
        Arc::new(WrittenRule {
            comment: clause.doc.clone(),
            text: program.clause_text(index).to_owned(),
            location,
        })
    }

    pub(super) fn premise(&self, rule: usize, literal: &Literal, binding: &Binding) -> Phrase {
        Phrase::new(|notation| self.printer(notation).literal(rule, literal, binding))
    }

    fn step(&self, step: &Step, options: Proving) -> FactStep {
        let program = self.db.program();
        let relation = program.relation(step.fact.relation);
        let fields = step.fact.fields.iter().zip(&relation.columns);
        let fields = fields.map(|(&value, column)| {
            Phrase::new(|notation| self.printer(notation).bare(value, column))
                .abridged_if(options.is_abridged)
        });
        let fact = Phrase::new(|notation| {
            self.printer(notation).fact(step.fact.relation, &step.fact.fields)
        });
        let mut shown = FactStep {
            relation: relation.name.clone(),
            fields: fields.collect(),
            ..FactStep::about(fact.abridged_if(options.is_abridged))
        };
        let Some((index, binding)) = &step.rule else {
            return FactStep { source: self.origin(&step.fact), ..shown };
        };
        let rule = &program.rules[*index];
        shown.rule = Some(program.clauses[rule.clause].name.clone());
        for literal in
            rule.body.iter().filter(|literal| literal.positive().is_none() && !takes_apart(literal))
        {
            let condition = self.premise(*index, literal, binding);
            let sides = condition.in_notation(Notation::Manchester).split_once(" = ");
            // An equation that only binds a variable would read `a = a`.
            if sides.is_none_or(|(left, right)| left != right) {
                shown.conditions.push(condition);
            }
        }
        shown
    }

    pub(super) fn origin(&self, fact: &Fact) -> Option<FactOrigin> {
        if let Symbols::Terms(ontology) = &self.symbols
            && let Some(index) = origin(&self.origins, fact)
        {
            let stated = &ontology.axioms[index];
            let axiom = Some(Axiom::of(ontology, stated.axiom.clone()));
            return Some(FactOrigin { axiom, location: ontology.location(stated.origin) });
        }
        let program = self.db.program();
        let span = program.clauses[self.stating_clause(fact)?].span;
        let file = program.sources.name(span.file).to_owned();
        Some(FactOrigin {
            axiom: None,
            location: Location { file, line: Some(program.sources.line(span)) },
        })
    }

    /// The clause of the rule file that states a fact, if one does.
    pub(super) fn stating_clause(&self, fact: &Fact) -> Option<usize> {
        let states_it = |atom: &Atom| {
            let fields = || self.db.pattern(atom, &Vec::new()).into_iter().flatten();
            atom.relation == fact.relation && fields().eq(fact.fields.iter().copied())
        };
        self.db.program().facts.iter().find(|(atom, _)| states_it(atom)).map(|&(_, clause)| clause)
    }
}

/// Whether a premise only takes a field of a record. Another premise shows the whole record.
fn takes_apart(literal: &Literal) -> bool {
    matches!(literal, Literal::Compare(test) if matches!(test.sides[1], Expr::Apply(Functor::Field { .. }, ..)))
}
