//! What a user's own rules read, beyond what the built-in rules would derive.
//!
//! `el.dl` and `prob_el.dl` derive links only for the roles that their own rules look at, and
//! subsumers only for the concepts that the question leads to. An added rule that read anything
//! else would find it missing, so it is asked for by the input relations `wanted` and `goal`.

use rustc_hash::FxHashSet;

use crate::datalog::{Argument, Atom, Database, Literal, Program, RelationId, Rule};

/// A premise over one of these has only roles whose links are derived anyway.
const FOLLOWED_ROLES: [&str; 4] = ["passes", "composes", "followed", "read"];

/// The relations whose first column is a context.
const BY_CONTEXT: [&str; 5] = ["subsumer", "link", "given", "loops", "holds"];

#[derive(Debug, Clone, Default)]
pub(crate) struct Demand {
    pub all_roles: bool,
    /// The constants, by their indexes, that name roles whose links are read.
    pub roles: Vec<usize>,
    /// Whether a rule needs the subsumers of classes that the question may not lead to.
    pub all_contexts: bool,
}

impl Demand {
    /// The demand of the rules of `program` that `built_in` does not have.
    pub(super) fn of(program: &Program, built_in: &Program) -> Self {
        let mut demand = Self::default();
        let Some(subsumer) = program.find("subsumer") else { return demand };
        let own: FxHashSet<String> = built_in.rules.iter().map(|it| text(built_in, it)).collect();
        let with_links = relations_with_links(program);
        let feeding = program.sources_of(subsumer);
        for rule in program.rules.iter().filter(|rule| !own.contains(&text(program, rule))) {
            let atoms = atoms(&rule.body);
            let is_in = |names: &[&str], atom: &Atom| {
                names.contains(&&*program.relation(atom.relation).name)
            };
            let guards = atoms.iter().filter(|atom| is_in(&FOLLOWED_ROLES, atom));
            let followed: Vec<_> = guards.flat_map(|atom| atom.vars()).collect();
            for atom in atoms.iter().filter(|atom| with_links.contains(&atom.relation)) {
                let is_built_in = built_in.find(&program.relation(atom.relation).name).is_some();
                let columns = program.relation(atom.relation).columns.iter().zip(&atom.arguments);
                for (_, role) in columns.filter(|(it, _)| is_built_in && it.type_name == "Role") {
                    match *role {
                        Argument::Symbol(constant) => demand.roles.push(constant),
                        Argument::Var(var) if followed.contains(&var) => {}
                        _ => demand.all_roles = true,
                    }
                }
            }
            // A rule stays local if it looks only at its own context and at what that links to.
            let mut local: Vec<Argument> = Vec::new();
            if built_in.find(&program.relation(rule.head.relation).name).is_some() {
                local.extend(rule.head.arguments.first());
            }
            let links = atoms.iter().filter(|atom| is_in(&["link", "holds", "shares"], atom));
            local.extend(links.flat_map(|atom| atom.arguments.last()));
            let is_remote = |atom: &&Atom| {
                is_in(&BY_CONTEXT, atom)
                    && atom.arguments.first().is_some_and(|it| !local.contains(it))
            };
            demand.all_contexts |=
                feeding.contains(&rule.head.relation) && atoms.iter().any(is_remote);
        }
        demand
    }
}

/// The relations that hold facts about a role only if its links are derived.
pub(crate) fn relations_with_links(program: &Program) -> FxHashSet<RelationId> {
    let Some(wanted) = program.find("wanted") else { return FxHashSet::default() };
    let is_about_links = |&id: &RelationId| {
        let columns = &program.relation(id).columns;
        columns.len() > 1
            && columns.iter().any(|column| column.type_name == "Role")
            && program.sources_of(id).contains(&wanted)
    };
    program.relation_ids().filter(is_about_links).collect()
}

/// The text of a rule's clause, without white space.
fn text(program: &Program, rule: &Rule) -> String {
    let span = program.clauses[rule.clause].span;
    program.sources.text(span.file)[span.start..span.end].split_whitespace().collect()
}

/// The atoms of a body, also the negated ones and those in aggregates.
fn atoms(body: &[Literal]) -> Vec<&Atom> {
    let mut found = Vec::new();
    for literal in body {
        match literal {
            Literal::Atom(atom) | Literal::Not(atom) => found.push(atom),
            Literal::Aggregate(aggregate) => {
                found.extend(aggregate.alternatives.iter().flat_map(|body| atoms(body)))
            }
            Literal::Compare(_) => {}
        }
    }
    found
}

/// A derivation like `db` that has the links of every role, or `None` if `db` has them already.
pub(crate) fn with_all_links(db: &Database) -> Option<Database> {
    let (roles, wanted) = db.program().find("role").zip(db.program().find("wanted"))?;
    let mut missing = db.facts(roles).filter(|role| !db.has(wanted, role)).peekable();
    missing.peek()?;
    let mut wider = db.restarted();
    for role in missing {
        wider.insert(wanted, &role);
    }
    Some(wider)
}
