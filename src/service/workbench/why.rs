//! Why a fact holds, or why it does not.

use std::cmp::Reverse;
use std::sync::Arc;

use serde::Serialize;

use super::derivation::{Basis, Derivation};
use super::symbols::Symbols;
use crate::base::{Error, Location, Result};
use crate::calculus::{Justification, origin};
use crate::datalog::{Atom, Binding, Expr, Fact, Functor, Literal, Rejection, Step};
use crate::route::{Need, Request};
use crate::rulebook::{Field, FoundRelations, HORN_FILE};
use crate::service::phrase::Phrase;
use crate::service::terms::Axiom;
use crate::syntax::{self, ConceptId, Notation};

/// A shallowest derivation of a fact; or, if it does not hold, where each rule for it gets stuck.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct Why {
    /// The fact.
    pub fact: Phrase,
    /// Whether it is derived or given.
    pub holds: bool,
    /// If it holds: the steps of its derivation, of which the first is the fact itself.
    pub steps: Vec<FactStep>,
    /// If it does not hold: the rules that could give it. Those that come nearest are first.
    pub rules: Vec<StuckRule>,
}

/// One fact of a derivation.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct FactStep {
    /// The fact.
    pub fact: Phrase,
    /// The name of its relation. It is empty for an axiom on the way to what the search has found.
    pub relation: String,
    /// Its fields, without quotes.
    pub fields: Vec<Phrase>,
    /// The name of the rule that derives it, unless it is given.
    pub rule: Option<String>,
    /// The indexes of the steps that are the rule's premises.
    pub premises: Vec<usize>,
    /// The negations, comparisons and aggregates of the rule, which hold.
    pub conditions: Vec<Phrase>,
    /// Where a given fact comes from, if that is an axiom or a line of the rule file.
    pub source: Option<FactOrigin>,
}

/// Where a given fact comes from.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct FactOrigin {
    /// The axiom that it encodes, unless the rule file states it.
    pub axiom: Option<Axiom>,
    /// The file and the line of the axiom or of the statement.
    #[serde(flatten)]
    pub location: Location,
}

/// A rule whose head fits a fact, but whose body does not hold.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct StuckRule {
    /// The rule's name.
    pub rule: String,
    /// The rule's comment.
    #[serde(skip)]
    pub comment: String,
    /// The premises that hold together.
    pub holding: Vec<Phrase>,
    /// The premise that then fails.
    pub failing: Phrase,
}

impl Derivation {
    /// Explains a fact such as `subsumer(Endocarditis, HeartDisease)`.
    pub fn why(&mut self, fact: &str) -> Result<Why> {
        let pattern = self.pattern(fact)?;
        let Some(fields) = pattern.constants.into_iter().collect() else {
            return Err(Error::invalid("only a whole fact, without variables, can be explained"));
        };
        let fact = Fact { relation: pattern.relation, fields };
        let mut derivation = self.complete_for(fact.relation)?;
        if let Some(db) = derivation.db.with_equivalences_spelled_out(fact.relation)? {
            derivation.db = db;
        } else if derivation.db.has_mixed_rounds {
            let db = derivation.db.restarted_without(&[]);
            derivation.db = self.runner.timed("derive", || db.run_for(&[fact.relation]))?;
        }
        let mut why = Why {
            fact: derivation.spelled(&fact),
            holds: false,
            steps: Vec::new(),
            rules: Vec::new(),
        };
        match derivation.db.prove(&fact) {
            Some(proof) => {
                for Step { fact, .. } in &proof.steps {
                    derivation
                        .printer(Notation::Manchester)
                        .check_lengths(fact.relation, &[fact.fields[..].into()])?;
                }
                why.holds = true;
                why.steps = proof.steps.iter().map(|step| derivation.step(step)).collect();
                for (index, step) in proof.steps.iter().enumerate() {
                    derivation.add_cases(&step.fact, index, &mut why.steps)?;
                }
            }
            None => why.rules = derivation.stuck_rules(&fact),
        }
        Ok(why)
    }

    /// If the fact of the step at `index` is one that the search has found: adds the steps between
    /// axioms that lead to it.
    fn add_cases(&self, fact: &Fact, index: usize, steps: &mut Vec<FactStep>) -> Result<()> {
        let found = FoundRelations::find(self.db.program()).map(|it| it.found_by_search);
        let (Basis::Calculus { router, .. }, Symbols::Terms(ontology)) =
            (&self.basis, &self.symbols)
        else {
            return Ok(());
        };
        if found.ok() != Some(fact.relation) || self.origin(fact).is_some() {
            return Ok(());
        }
        let [sub, sup] = [0, 1].map(|column| ConceptId::from_value(fact.fields[column]));
        let asked = [syntax::Axiom::SubClass(sub, sup)];
        let mut overlay = ontology.overlay();
        let mut router = router.uncached();
        router.choices = router.choices.bound_to(HORN_FILE);
        let request = Request::new("the proof", Need::Completion, &[]);
        let justified = router.consult(&mut overlay, &request, |it| it.justify(&asked))?.value;
        let Some(Justification { axioms, steps: inferences }) = justified.into_iter().next() else {
            return Ok(());
        };
        let ontology = Arc::new(overlay);
        let about = |axiom: &syntax::Axiom| FactStep {
            fact: Phrase::printed(&ontology, |printer| printer.axiom(axiom)),
            relation: String::new(),
            fields: Vec::new(),
            rule: None,
            premises: Vec::new(),
            conditions: Vec::new(),
            source: None,
        };
        let first_axiom = steps.len();
        for stated in axioms.iter().map(|&index| &ontology.axioms[index]) {
            let source = FactOrigin { axiom: None, location: ontology.location(stated.origin) };
            steps.push(FactStep { source: Some(source), ..about(&stated.axiom) });
        }
        let first_inference = steps.len();
        for inference in &inferences {
            let earlier = inference.steps.iter().map(|step| first_inference + step);
            let premises = earlier.chain(inference.axioms.iter().map(|axiom| first_axiom + axiom));
            let rule = Some(inference.rule.clone());
            steps.push(FactStep {
                rule,
                premises: premises.collect(),
                ..about(&inference.conclusion)
            });
        }
        steps[index].rule = Some("the search".to_owned());
        steps[index].premises = match inferences.len() {
            0 => (first_axiom..first_inference).collect(),
            _ => vec![steps.len() - 1],
        };
        Ok(())
    }

    fn spelled(&self, fact: &Fact) -> Phrase {
        Phrase::new(|notation| self.printer(notation).fact(fact.relation, &fact.fields))
    }

    fn premise(&self, rule: usize, literal: &Literal, binding: &Binding) -> Phrase {
        Phrase::new(|notation| self.printer(notation).literal(rule, literal, binding))
    }

    fn step(&self, step: &Step) -> FactStep {
        let program = self.db.program();
        let relation = program.relation(step.fact.relation);
        let fields = step.fact.fields.iter().zip(&relation.columns);
        let fields = fields.map(|(&value, column)| {
            Phrase::new(|notation| self.printer(notation).bare(value, column))
        });
        let mut shown = FactStep {
            fact: self.spelled(&step.fact),
            relation: relation.name.clone(),
            fields: fields.collect(),
            rule: None,
            premises: step.premises.to_vec(),
            conditions: Vec::new(),
            source: None,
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

    fn origin(&self, fact: &Fact) -> Option<FactOrigin> {
        if let Symbols::Terms(ontology) = &self.symbols
            && let Some(index) = origin(&self.origins, fact)
        {
            let stated = &ontology.axioms[index];
            let axiom = Some(Axiom::of(ontology, stated.axiom.clone()));
            return Some(FactOrigin { axiom, location: ontology.location(stated.origin) });
        }
        let program = self.db.program();
        let states_it = |atom: &Atom| {
            atom.relation == fact.relation
                && self
                    .db
                    .pattern(atom, &Vec::new())
                    .into_iter()
                    .flatten()
                    .eq(fact.fields.iter().copied())
        };
        let &(_, clause) = program.facts.iter().find(|(atom, _)| states_it(atom))?;
        let span = program.clauses[clause].span;
        let file = program.sources.name(span.file).to_owned();
        Some(FactOrigin {
            axiom: None,
            location: Location { file, line: Some(program.sources.line(span)) },
        })
    }

    fn stuck_rules(&self, fact: &Fact) -> Vec<StuckRule> {
        let program = self.db.program();
        let mut stuck = Vec::new();
        for obstacle in self.db.obstacles(fact) {
            let clause = &program.clauses[program.rules[obstacle.rule].clause];
            let premises = obstacle
                .premises
                .iter()
                .map(|it| self.premise(obstacle.rule, it, &obstacle.binding));
            let mut holding: Vec<Phrase> = premises.collect();
            let failing = holding.pop().unwrap_or(Phrase::plain(String::new()));
            stuck.push(StuckRule {
                rule: clause.name.clone(),
                comment: clause.doc.clone(),
                holding,
                failing,
            });
        }
        stuck.sort_by_key(|rule| Reverse(rule.holding.len()));
        self.db.rejection(fact).map(|it| self.rejected(&it)).into_iter().chain(stuck).collect()
    }

    fn rejected(&self, rejection: &Rejection) -> StuckRule {
        let program = self.db.program();
        let absent = |other: &Fact| {
            Phrase::new(|notation| {
                format!("!{}", self.printer(notation).fact(other.relation, &other.fields))
            })
        };
        let (rule, comment, failing) = match rejection {
            Rejection::Retired { clause, by } => (
                program.clauses[*clause].name.as_str(),
                "The fact was derived, and then retired for another.",
                absent(by),
            ),
            Rejection::Chosen(other) => {
                ("choice-domain", "Another fact with the same key was chosen.", absent(other))
            }
            Rejection::Limited(id) => {
                let limited = program.relation(*id);
                let failing =
                    format!("count : {} < {}", limited.name, limited.size_limit.unwrap_or(0));
                (".limitsize", "The recursion has ended at its limit.", Phrase::plain(failing))
            }
        };
        StuckRule {
            rule: rule.to_owned(),
            comment: comment.to_owned(),
            holding: Vec::new(),
            failing,
        }
    }
}

/// Whether a premise only takes a field of a record. Another premise shows the whole record.
fn takes_apart(literal: &Literal) -> bool {
    matches!(literal, Literal::Compare(test) if matches!(test.sides[1], Expr::Apply(Functor::Field { .. }, ..)))
}
