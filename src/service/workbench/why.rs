//! Shows why a fact holds, or why it does not.

use std::io::{self, Write};

use serde_json::{Value, json};

use super::derivation::Derivation;
use super::symbols::{Shower, Symbols};
use crate::base::{Error, Location, Result};
use crate::datalog::{Fact, Proof, Step};
use crate::logic::Verdict;
use crate::service::Answer;
use crate::service::answer::unsupported;
use crate::syntax::Notation;
use crate::write::{Branches, Drawing, Format, write_json};

/// A shallowest derivation of a fact; or, if its verdict is no, where each rule for it gets stuck.
pub struct Why {
    derivation: Derivation,
    fact: Fact,
    proof: Option<Proof>,
}

/// A step as text.
struct Shown {
    fact: String,
    /// The rule's name and its comment.
    rule: Option<(String, String)>,
    /// The negations, comparisons and aggregates that hold.
    conditions: Vec<String>,
    /// For a stated fact: the axiom behind it, and where that was read.
    source: Option<(Option<String>, Location)>,
}

/// A rule that is stuck, as text.
struct Stuck {
    rule: String,
    doc: String,
    holding: Vec<String>,
    failing: String,
}

impl Derivation {
    /// Explains a fact such as `subsumer(Endocarditis, HeartDisease)`.
    pub fn why(&mut self, fact: &str) -> Result<Why> {
        let pattern = self.pattern(fact)?;
        let open = || {
            Error::new("`why` needs a whole fact, without variables")
                .hint("`subsumer facts` lists the facts that match a pattern")
        };
        let fact = Fact {
            relation: pattern.relation,
            fields: pattern.constants.into_iter().collect::<Option<_>>().ok_or_else(open)?,
        };
        let derivation = self.complete_for(fact.relation)?;
        Ok(Why { proof: derivation.db.prove(&fact), derivation, fact })
    }
}

impl Why {
    fn show(&self, step: &Step, shower: Shower<'_>) -> Shown {
        let (db, program) = (&self.derivation.db, self.derivation.db.program());
        let mut shown = Shown {
            fact: shower.fact(step.fact.relation, &step.fact.fields),
            rule: None,
            conditions: Vec::new(),
            source: None,
        };
        if let Some((index, binding)) = &step.rule {
            let rule = &program.rules[*index];
            let clause = &program.clauses[rule.clause];
            shown.rule = Some((clause.name.clone(), clause.doc.clone()));
            let conditions = rule
                .body
                .iter()
                .filter(|it| it.positive().is_none())
                .map(|it| shower.literal(*index, it, binding));
            shown.conditions = conditions
                .filter(|it| it.split_once(" = ").is_none_or(|(left, right)| left != right))
                .collect();
        } else if let (Some(&place), Symbols::Terms(ontology)) = (
            self.derivation.origins.get(&(step.fact.relation, step.fact.fields[..].into())),
            &self.derivation.symbols,
        ) {
            let stated = &ontology.axioms[place];
            shown.source = Some((
                Some(ontology.printer().with_notation(shower.notation).axiom(&stated.axiom)),
                ontology.location(stated.place),
            ));
        } else {
            let is_it = |atom: &crate::datalog::Atom| {
                atom.relation == step.fact.relation
                    && db.pattern(atom, &Vec::new()).into_iter().flatten().eq(step
                        .fact
                        .fields
                        .iter()
                        .copied())
            };
            let span = program
                .facts
                .iter()
                .find(|(atom, _)| is_it(atom))
                .map(|&(_, clause)| program.clauses[clause].span);
            shown.source = span.map(|span| {
                (
                    None,
                    Location {
                        file: program.sources.name(span.file).to_owned(),
                        line: Some(program.sources.line(span)),
                    },
                )
            });
        }
        shown
    }

    fn stuck(&self, shower: Shower<'_>) -> Vec<Stuck> {
        let program = self.derivation.db.program();
        let obstacles = if self.proof.is_none() {
            self.derivation.db.obstacles(&self.fact)
        } else {
            Vec::new()
        };
        let mut stuck: Vec<Stuck> = obstacles
            .into_iter()
            .map(|it| {
                let clause = &program.clauses[program.rules[it.rule].clause];
                let mut holding: Vec<String> = it
                    .premises
                    .iter()
                    .map(|literal| shower.literal(it.rule, literal, &it.binding))
                    .collect();
                Stuck {
                    rule: clause.name.clone(),
                    doc: clause.doc.clone(),
                    failing: holding.pop().unwrap_or_default(),
                    holding,
                }
            })
            .collect();
        // The rules that came nearest are the likeliest to be of interest.
        stuck.sort_by_key(|it| std::cmp::Reverse(it.holding.len()));
        stuck
    }

    fn write_tree(&self, proof: &Proof, shower: Shower<'_>, out: &mut dyn Write) -> io::Result<()> {
        let (mut is_shown, mut branches, mut todo) =
            (vec![false; proof.steps.len()], Branches::default(), vec![(0, 0, true)]);
        while let Some((index, depth, is_last)) = todo.pop() {
            let (step, shown) = (&proof.steps[index], self.show(&proof.steps[index], shower));
            let is_repeat = std::mem::replace(&mut is_shown[index], true) && step.rule.is_some();
            let reason = match (&shown.rule, &shown.source) {
                _ if is_repeat => "see above".to_owned(),
                (Some((rule, _)), _) => [rule]
                    .into_iter()
                    .chain(&shown.conditions)
                    .cloned()
                    .collect::<Vec<_>>()
                    .join(", "),
                (None, Some((Some(axiom), location))) => format!("{location}: {axiom}"),
                (None, Some((None, location))) => location.to_string(),
                (None, None) => "input".to_owned(),
            };
            writeln!(out, "{}{}  [{reason}]", branches.next(depth, is_last), shown.fact)?;
            todo.extend(
                step.premises
                    .iter()
                    .rev()
                    .enumerate()
                    .filter(|_| !is_repeat)
                    .map(|(i, &premise)| (premise, depth + 1, i == 0)),
            );
        }
        Ok(())
    }

    fn write_stuck(&self, shower: Shower<'_>, out: &mut dyn Write) -> io::Result<()> {
        let stuck = self.stuck(shower);
        let ending = if stuck.is_empty() {
            "It is not an input fact, and no rule can give it."
        } else {
            "These rules could give it:"
        };
        writeln!(
            out,
            "{} does not hold. {ending}",
            shower.fact(self.fact.relation, &self.fact.fields)
        )?;
        stuck.iter().try_for_each(|Stuck { rule, doc, holding, failing }| {
            writeln!(out, "\n{rule}{}{doc}", if doc.is_empty() { "" } else { ": " })?;
            holding.iter().try_for_each(|premise| writeln!(out, "  holds  {premise}"))?;
            writeln!(out, "  fails  {failing}")
        })
    }

    fn json(&self, shower: Shower<'_>) -> Value {
        let step = |step: &Step| {
            let (Shown { fact, rule, conditions, source }, relation) = (
                self.show(step, shower),
                self.derivation.db.program().relation(step.fact.relation),
            );
            let fields: Value = step
                .fact
                .fields
                .iter()
                .zip(&relation.columns)
                .map(|(&value, column)| shower.bare(value, column))
                .collect();
            json!({
                "fact": fact, "relation": relation.name, "fields": fields, "rule": rule.map(|it| it.0), "premises": step.premises, "conditions": conditions,
                "source": source.map(|(axiom, it)| json!({ "axiom": axiom, "file": it.file, "line": it.line })),
            })
        };
        json!({
            "fact": shower.fact(self.fact.relation, &self.fact.fields),
            "holds": self.proof.is_some(),
            "steps": self.proof.iter().flat_map(|proof| &proof.steps).map(step).collect::<Value>(),
            "rules": self.stuck(shower).into_iter().map(|it| json!({ "rule": it.rule, "holding": it.holding, "failing": it.failing })).collect::<Value>(),
        })
    }

    fn draw(&self, shower: Shower<'_>) -> Drawing {
        let mut drawing = Drawing::default();
        for (index, step) in self.proof.iter().flat_map(|proof| proof.steps.iter().enumerate()) {
            let Shown { fact, rule, source, .. } = self.show(step, shower);
            let note = rule
                .map(|it| it.0)
                .or(source.map(|it| it.1.to_string()))
                .unwrap_or_else(|| "input".to_owned());
            drawing.node(
                index,
                &format!("{fact}\n[{note}]"),
                if index == 0 {
                    "peripheries=2"
                } else if step.rule.is_none() {
                    Drawing::SHADED
                } else {
                    ""
                },
            );
            step.premises.iter().for_each(|premise| drawing.edge(index, premise, "", "dir=back"));
        }
        if self.proof.is_none() {
            drawing.node(
                "goal",
                &shower.fact(self.fact.relation, &self.fact.fields),
                "peripheries=2",
            );
        }
        for (index, stuck) in self.stuck(shower).iter().enumerate() {
            drawing.node(index, &stuck.failing, Drawing::MARKED);
            drawing.edge("goal", index, &stuck.rule, "dir=back style=dashed");
        }
        drawing
    }
}

impl Answer for Why {
    const FORMATS: &'static [Format] = &[Format::Text, Format::Json, Format::Dot];

    fn verdict(&self) -> Verdict {
        Verdict::from_bool(self.proof.is_some())
    }

    fn write(&self, format: Format, notation: Notation, out: &mut dyn Write) -> io::Result<()> {
        let shower = self.derivation.shower(notation);
        match (format, &self.proof) {
            (Format::Text, Some(proof)) => self.write_tree(proof, shower, out),
            (Format::Text, None) => self.write_stuck(shower, out),
            (Format::Json, _) => write_json(&self.json(shower), out),
            (Format::Dot, _) => write!(out, "{}", self.draw(shower)),
            _ => unsupported(format),
        }
    }
}
