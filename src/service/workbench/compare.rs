//! Compares the facts of two derivations, and finds the change behind each difference.

use std::collections::BTreeMap;

use rustc_hash::{FxHashMap, FxHashSet};
use serde::Serialize;

use super::derivation::{Basis, Derivation};
use super::print::sorted_facts;
use super::proof::{FactOrigin, Proving, Why};
use super::recipe::Recipe;
use super::symbols::Symbols;
use crate::base::{Error, ErrorKind, Result};
use crate::datalog::{Fact, Literal, Program, Proof, Relation};
use crate::rulebook::{EL_FILE, HORN_FILE, is_added};
use crate::service::diff::Comparing;
use crate::service::reasoner::Reasoner;
use crate::service::settings::Settings;
use crate::service::terms::StatedAxioms;
use crate::syntax::Notation;

/// The facts that one derivation has and another lacks. Its verdict is yes if there are none.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct FactDifference {
    /// The relations that were compared.
    pub relations: Vec<String>,
    /// The counts for each relation that differs, the outputs first.
    pub counts: Vec<RelationChange>,
    /// The facts of the new derivation alone, sorted by their bytes.
    pub gained: Vec<String>,
    /// The facts of the old derivation alone, sorted by their bytes.
    pub lost: Vec<String>,
    /// What is behind each of those facts, if that was asked for.
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    pub reasons: BTreeMap<String, FactReason>,
    #[serde(skip)]
    warnings: Vec<String>,
}

impl FactDifference {
    /// What was odd about the two programs or their files of facts.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }
}

/// How many facts a relation has gained and lost.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct RelationChange {
    /// The relation's name.
    pub relation: String,
    /// Whether it is an `.output`.
    pub is_output: bool,
    /// How many facts only the new side has.
    pub gained: usize,
    /// How many facts only the old side has.
    pub lost: usize,
}

/// Why only one side has a fact.
#[derive(Debug, Clone, Default, Serialize)]
#[non_exhaustive]
pub struct FactReason {
    /// The rules in its proof that the other side does not have, each with its file and line.
    pub rules: Vec<String>,
    /// The axioms and the stated facts in its proof that the other side does not have.
    pub stated: Vec<FactOrigin>,
    /// If there is none of either: the negations and aggregates in its proof, one of which differs.
    pub conditions: Vec<String>,
    /// Its proof on the side that has it, if that was asked for.
    pub proof: Option<Why>,
}

/// How many facts of one relation, on each side, get a proof when proofs are asked for.
const MOST_PROOFS: usize = 25;

/// The name of the relation of a fact.
pub(crate) fn relation_of(fact: &str) -> &str {
    fact.split('(').next().unwrap_or_default()
}

/// The `lines` that are not among the sorted `others`.
pub(super) fn without(lines: &[impl AsRef<str>], others: &[impl AsRef<str>]) -> Vec<String> {
    let is_absent = |line: &&str| others.binary_search_by(|it| it.as_ref().cmp(line)).is_err();
    lines.iter().map(AsRef::as_ref).filter(is_absent).map(str::to_owned).collect()
}

pub(super) fn counts(program: &Program, gained: &[String], lost: &[String]) -> Vec<RelationChange> {
    let mut counts: BTreeMap<&str, [usize; 2]> = BTreeMap::new();
    for (side, facts) in [gained, lost].into_iter().enumerate() {
        for fact in facts {
            counts.entry(relation_of(fact)).or_default()[side] += 1;
        }
    }
    let change = |(name, [gained, lost]): (&str, [usize; 2])| {
        let is_output =
            program.find(name).is_some_and(|id| !program.relation(id).outputs.is_empty());
        RelationChange { relation: name.to_owned(), is_output, gained, lost }
    };
    let mut changes: Vec<_> = counts.into_iter().map(change).collect();
    changes.sort_by_key(|change| !change.is_output);
    changes
}

impl Recipe {
    /// Derives the facts of this recipe and of a `new` one, each with its settings, and compares
    /// them as [`Derivation::diff_with`] does. Both use the same rule file. The reasoners come too,
    /// for their warnings.
    pub fn diff(
        &self,
        new: &Self,
        settings: [Settings; 2],
        options: Comparing,
    ) -> Result<(FactDifference, [Option<Reasoner>; 2])> {
        let (first, second) = rayon::join(
            || self.load(&settings[0]),
            || match self.inputs == new.inputs {
                true => Ok(None),
                false => new.load(&settings[1]),
            },
        );
        let first = first?;
        let ontologies = [first.clone(), second?.or(first)];
        let derive = |side: usize, file: Option<&str>| {
            let mut recipe = [self, new][side].clone();
            recipe.file = recipe.file.or(file.map(str::to_owned));
            recipe.derive_from(ontologies[side].clone(), settings[side].clone(), None)
        };
        let (old, new) = rayon::join(|| derive(0, None), || derive(1, None));
        let mut sides = [old?, new?];
        let files = sides.each_ref().map(|(derivation, _)| derivation.file());
        if let [Some(old), Some(new)] = files
            && old != new
            && files.contains(&Some(HORN_FILE))
        {
            let is_bound_to_el = |(derivation, _): &(Derivation, _)| matches!(&derivation.basis, Basis::Calculus { router, .. } if router.choices.is_bound_to_el());
            let file = if sides.iter().any(is_bound_to_el) { EL_FILE } else { HORN_FILE };
            let side = usize::from(old == file);
            sides[side] = derive(side, Some(file))?;
        }
        let [(old, first), (new, second)] = sides;
        Ok((old.diff_with(&new, &self.relations, options)?, [first, second]))
    }
}

impl Derivation {
    /// Compares the output relations of two programs, or all relations if neither has an output.
    /// A relation that only one of them declares counts as empty in the other.
    ///
    /// ```
    /// use subsumer::{Derivation, Settings};
    ///
    /// let derive = |text| Derivation::of_program_text(text, &[], Settings::default());
    /// let difference = derive(".decl n(x: number) n(1).")?.diff(&derive(".decl n(x: number) n(2).")?)?;
    /// assert_eq!(difference.gained, ["n(2)"]);
    /// assert_eq!(difference.lost, ["n(1)"]);
    /// # Ok::<(), subsumer::Error>(())
    /// ```
    pub fn diff(&self, new: &Self) -> Result<FactDifference> {
        self.diff_with(new, &[], Comparing::default())
    }

    /// The same for some relations, if any are named. With added rules, the outputs are those that
    /// they declare. Of the options, the reasons and the proofs apply.
    pub fn diff_with(
        &self,
        new: &Self,
        relations: &[String],
        options: Comparing,
    ) -> Result<FactDifference> {
        let mut relations =
            if relations.is_empty() { outputs([self, new]) } else { relations.to_vec() };
        relations.sort_unstable();
        relations.dedup();
        let mut sides = [self.clone(), new.clone()];
        let mut lines = Vec::new();
        for side in &mut sides {
            side.wake(&relations)?;
            let declared = Vec::from_iter(
                relations.iter().filter(|name| side.db.program().find(name).is_some()).cloned(),
            );
            side.complete(&Vec::from_iter(
                declared.iter().filter_map(|name| side.db.program().find(name)),
            ))?;
            lines.push(if declared.is_empty() { Vec::new() } else { side.lines(&declared)? });
        }
        if let Some(name) = relations
            .iter()
            .find(|name| sides.iter().all(|it| it.db.program().find(name).is_none()))
        {
            return Err(Error::new(format!("neither side has a relation `{name}`"))
                .of_kind(ErrorKind::UnknownName));
        }
        let gained = without(&lines[1], &lines[0]);
        let lost = without(&lines[0], &lines[1]);
        let mut reasons = BTreeMap::new();
        if options.reasons || options.proofs {
            let [old, new] = &sides;
            let (of_gained, of_lost) = rayon::join(
                || new.reasons(old, &gained, options),
                || old.reasons(new, &lost, options),
            );
            reasons.extend(of_gained?.into_iter().chain(of_lost?));
        }
        Ok(FactDifference {
            relations,
            counts: counts(sides[1].db.program(), &gained, &lost),
            gained,
            lost,
            reasons,
            warnings: [self.warnings(), new.warnings()].concat(),
        })
    }

    /// The reason for each of some facts, which are sorted, and which `other` lacks.
    fn reasons(
        &self,
        other: &Self,
        facts: &[String],
        options: Comparing,
    ) -> Result<Vec<(String, FactReason)>> {
        let mut reasons = Vec::new();
        let changed = FxHashSet::from_iter(self.db.program().clauses_not_in(other.db.program()));
        let mut stated = match &other.symbols {
            Symbols::Terms(ontology) if !facts.is_empty() => Some(StatedAxioms::of(ontology)),
            _ => None,
        };
        for lines in facts.chunk_by(|a, b| relation_of(a) == relation_of(b)) {
            let name = relation_of(&lines[0]);
            let Some(relation) = self.db.program().find(name) else { continue };
            let mut own = self.clone();
            own.make_provable(relation)?;
            let mut prover = own.db.prover();
            let all: Vec<_> = own.db.facts(relation).collect();
            let printer = own.printer(Notation::Manchester);
            let columns = &own.db.program().relation(relation).columns;
            let wanted: FxHashMap<&str, usize> =
                lines.iter().map(|line| &line[name.len() + 1..line.len() - 1]).zip(0..).collect();
            for (texts, fields) in
                sorted_facts(columns, &all, &|value, column| printer.field(value, column))
            {
                let Some(&index) = wanted.get(&*texts.join(", ")) else { continue };
                let fact = Fact { relation, fields: fields[..columns.len()].into() };
                let Some(proof) = own.runner.timed("prove", || prover.prove_quickly(&fact)) else {
                    continue;
                };
                let mut reason = own.reason(&proof, &changed, stated.as_mut());
                if options.proofs && index < MOST_PROOFS {
                    reason.proof = Some(own.shown(
                        &proof,
                        Proving { levels: Some(30), is_abridged: true, ..Proving::default() },
                    )?);
                }
                reasons.push((lines[index].clone(), reason));
            }
        }
        Ok(reasons)
    }

    /// `changed` has the clauses that the other side lacks, and `others` that side's axioms.
    fn reason(
        &self,
        proof: &Proof,
        changed: &FxHashSet<usize>,
        mut others: Option<&mut StatedAxioms>,
    ) -> FactReason {
        let program = self.db.program();
        let mut reason = FactReason::default();
        for step in &proof.steps {
            if let Some((rule, _)) = step.rule {
                let index = program.rules[rule].clause;
                let clause = &program.clauses[index];
                if changed.contains(&index) {
                    let location = program.sources.short_location(clause.span);
                    reason.rules.push(if clause.name == location {
                        location
                    } else {
                        format!("{} ({location})", clause.name)
                    });
                }
            } else if let Some(origin) = self.origin(&step.fact) {
                let is_changed = match (&origin.axiom, &mut others) {
                    (Some(axiom), Some(others)) => !others.contains(axiom),
                    _ => self.stating_clause(&step.fact).is_some_and(|it| changed.contains(&it)),
                };
                if is_changed && reason.stated.iter().all(|it| it.location != origin.location) {
                    reason.stated.push(origin);
                }
            }
        }
        reason.rules.sort_unstable();
        reason.rules.dedup();
        if reason.rules.is_empty() && reason.stated.is_empty() {
            for (rule, binding) in proof.steps.iter().filter_map(|step| step.rule.as_ref()) {
                let body = program.rules[*rule].body.iter();
                let conditions =
                    body.filter(|it| matches!(it, Literal::Not(_) | Literal::Aggregate(_)));
                reason
                    .conditions
                    .extend(conditions.map(|it| self.premise(*rule, it, binding).to_string()));
            }
            reason.conditions.truncate(5);
        }
        reason
    }
}

/// The outputs of two derivations, or all their relations if neither has one.
fn outputs(sides: [&Derivation; 2]) -> Vec<String> {
    let programs = sides.map(|side| side.db.program());
    let all = || programs.into_iter().flat_map(|program| &program.relations);
    let is_calculus = sides[0].file().is_some();
    let is_own =
        |it: &Relation| !is_calculus || programs.iter().any(|program| is_added(program, &it.name));
    let preferences: [&dyn Fn(&Relation) -> bool; 4] = [
        &|it| it.is_output() && is_own(it),
        &|it| is_calculus && is_own(it),
        &Relation::is_output,
        &|_| true,
    ];
    let wanted = preferences.into_iter().find(|wanted| all().any(wanted)).unwrap_or(&|_| true);
    let has_facts =
        |relation: &&Relation| all().all(|it| it.name != relation.name || !it.has_no_facts);
    all().filter(|it| wanted(it)).filter(has_facts).map(|it| it.name.clone()).collect()
}
