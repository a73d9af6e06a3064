//! Puts the rules of each `inline` relation in place of its atoms.
//!
//! Such a relation is then derived only if it is asked for, and its rules may leave variables for
//! the atom to bind. An atom stays if it is in an aggregate, if its relation is defined through
//! inline relations alone by itself, or if the copies would pass the limit.

use rustc_hash::{FxHashMap, FxHashSet};

use super::argument::{Argument, Var};
use super::arithmetic::Expr;
use super::lower::Draft;
use super::program::Program;
use super::rule::{Aggregate, Atom, Literal, RelationId};

/// How many premises one rule may have, in all its copies together.
const MAX_PREMISES: usize = 20_000;
/// How many premises one copy may have.
const MAX_BODY: usize = 256;

/// The rules that take the place of each relation's atoms.
pub(super) struct Inlining(FxHashMap<RelationId, Vec<Draft>>);

impl Inlining {
    pub fn new(program: &Program, drafts: &[Draft]) -> Self {
        let mut waiting: FxHashMap<RelationId, Vec<&Draft>> = FxHashMap::default();
        for draft in drafts {
            let id = draft.rule.head.relation;
            if program.relation(id).is_inline && program.relation(id).inputs.is_empty() {
                waiting.entry(id).or_default().push(draft);
            }
        }
        waiting.retain(|_, drafts| {
            drafts.iter().flat_map(|it| &it.rule.body).all(|it| it.counter().is_none())
        });
        let mut inlining = Self(FxHashMap::default());
        loop {
            let is_ready = |drafts: &[&Draft]| {
                let mut reads = FxHashSet::default();
                for literal in drafts.iter().flat_map(|draft| &draft.rule.body) {
                    literal.each_relation(&mut |read, _| _ = reads.insert(read));
                }
                reads.iter().all(|read| !waiting.contains_key(read))
            };
            let ready: Vec<RelationId> =
                waiting.iter().filter(|(_, it)| is_ready(it)).map(|(&id, _)| id).collect();
            if ready.is_empty() {
                return inlining;
            }
            for id in ready {
                let drafts = waiting.remove(&id).unwrap_or_default();
                let expanded =
                    drafts.into_iter().flat_map(|draft| inlining.expand(draft.clone())).collect();
                inlining.0.insert(id, expanded);
            }
        }
    }

    pub fn has(&self, relation: RelationId) -> bool {
        self.0.contains_key(&relation)
    }

    /// Rules that derive what `draft` does, without the inline relations.
    pub fn expand(&self, draft: Draft) -> Vec<Draft> {
        let written = draft.rule.body.len();
        let mut drafts = vec![draft];
        for index in (0..written).rev() {
            let literal = drafts[0].rule.body[index].clone();
            let (Literal::Atom(atom) | Literal::Not(atom)) = &literal else { continue };
            let Some(rules) = self.0.get(&atom.relation).filter(|rules| !rules.is_empty()) else {
                continue;
            };
            let sizes = rules.iter().map(|it| it.rule.body.len() + atom.arguments.len());
            let longest = drafts.iter().map(|it| it.rule.body.len()).max().unwrap_or(0)
                + sizes.max().unwrap_or(0);
            if longest > MAX_BODY || drafts.len() * rules.len() * longest > MAX_PREMISES {
                continue;
            }
            let mut expanded = Vec::new();
            for mut draft in drafts {
                draft.rule.body.remove(index);
                if let Literal::Not(_) = literal {
                    for rule in rules {
                        draft.exclude(atom, rule);
                    }
                    expanded.push(draft);
                    continue;
                }
                for rule in rules {
                    let mut copy = draft.clone();
                    let premises = copy.premises_for(atom, rule);
                    copy.rule.body.splice(index..index, premises);
                    expanded.push(copy);
                }
            }
            drafts = expanded;
        }
        drafts
    }
}

impl Draft {
    /// Takes over the variables of `other`, and gives the premises under which it derives `atom`.
    fn premises_for(&mut self, atom: &Atom, other: &Self) -> Vec<Literal> {
        let offset = self.first_uses.len();
        self.first_uses.extend(&other.first_uses);
        self.rule.variables.extend_from_slice(&other.rule.variables);
        let shift = |var: Var| Var(var.0 + offset);
        let mut premises: Vec<Literal> =
            other.rule.body.iter().map(|it| it.renamed(&shift)).collect();
        for (&ours, &theirs) in atom.arguments.iter().zip(&other.rule.head.arguments) {
            let theirs = theirs.var().map_or(theirs, |var| Argument::Var(shift(var)));
            let sort = theirs.var().or(ours.var()).map(|var| self.rule.variables[var.0].sort);
            if ours != Argument::Any {
                premises.push(Literal::equation(
                    Expr::Leaf(ours),
                    Expr::Leaf(theirs),
                    sort.unwrap_or_default(),
                ));
            }
        }
        premises
    }

    /// Adds the condition that `other` does not derive `atom`.
    fn exclude(&mut self, atom: &Atom, other: &Self) {
        let span =
            other.first_uses.first().or(self.first_uses.first()).copied().unwrap_or_default();
        let premises = self.premises_for(atom, other);
        let mut outer: Vec<Var> = atom.vars().collect();
        outer.sort_unstable();
        outer.dedup();
        self.first_uses.push(span);
        let count = self.rule.new_variable();
        self.rule.body.extend(Aggregate::none_of(premises, outer, count, span));
    }
}
