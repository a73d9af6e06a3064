//! What a user's own rules read, beyond what the built-in rules would derive.
//!
//! `el.dl` and `prob_el.dl` derive links only for the roles that their own rules look at, and
//! subsumers only for the concepts that the question leads to. An added rule that read anything
//! else would find it missing, so it is asked for by the input relations `wanted` and `goal`.

use rustc_hash::FxHashSet;

use crate::datalog::{Argument, Atom, Database, Literal, Program, RelationId, Rule, Value};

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
        let added = program.clauses_not_in(built_in);
        let flow = Flow::of(built_in);
        let feeding = program.sources_of(subsumer);
        let counterpart = |atom: &Atom| {
            let relation = built_in.find(&program.relation(atom.relation).name)?;
            let is_alike = built_in.relation(relation).columns.len() == atom.arguments.len();
            is_alike.then(|| Atom { relation, ..atom.clone() })
        };
        for rule in program.rules.iter().filter(|rule| added.binary_search(&rule.clause).is_ok()) {
            let read: Vec<Atom> = atoms(&rule.body).into_iter().filter_map(counterpart).collect();
            for atom in read.iter().filter(|atom| flow.with_links.contains(&atom.relation)) {
                for role in roles(built_in, atom) {
                    match role {
                        Argument::Symbol(constant) => demand.roles.push(constant),
                        Argument::Var(_) if flow.is_followed(role, &read) => {}
                        _ => demand.all_roles = true,
                    }
                }
            }
            demand.all_contexts |= feeding.contains(&rule.head.relation)
                && !flow.is_local(counterpart(&rule.head), &read);
        }
        demand
    }

    /// Asks for the links that are read, in a database that has run.
    pub fn want_links(&self, db: &mut Database, constants: &[Value]) {
        let Some((role, wanted)) = db.program().find("role").zip(db.program().find("wanted"))
        else {
            return;
        };
        let mut roles: Vec<Value> = self.roles.iter().map(|&index| constants[index]).collect();
        if self.all_roles {
            roles.extend(db.facts(role).map(|fact| fact[0]));
        }
        for role in roles {
            if !db.has(wanted, &[role]) {
                db.insert(wanted, &[role]);
            }
        }
    }
}

/// How goals and wanted roles flow through the rules of a built-in file.
struct Flow<'a> {
    program: &'a Program,
    with_links: FxHashSet<RelationId>,
    /// The relations that speak only of roles, and only of those whose links are derived.
    of_followed_roles: FxHashSet<RelationId>,
    /// The pairs of relations with links that a rule joins on a role. They agree on their roles.
    joined: FxHashSet<[RelationId; 2]>,
    /// The relations whose first column has only the contexts that a goal leads to.
    by_context: FxHashSet<RelationId>,
    /// Their further columns that a rule goes on from as from a context.
    leading_on: FxHashSet<(RelationId, usize)>,
}

impl<'a> Flow<'a> {
    fn of(program: &'a Program) -> Self {
        let with_links = relations_with_links(program);
        let is_about_roles = |&id: &RelationId| {
            program.relation(id).columns.iter().all(|column| column.type_name == "Role")
        };
        let of_followed_roles = depending_on_wanted(program).filter(is_about_roles).collect();
        let by_context = by_context(program);
        let mut joined = FxHashSet::default();
        let mut leading_on = FxHashSet::default();
        for rule in &program.rules {
            let atoms = atoms(&rule.body);
            for (one, other) in atoms.iter().flat_map(|a| atoms.iter().map(move |b| (a, b))) {
                let pair = [one.relation, other.relation];
                let shares_role =
                    roles(program, one).any(|it| is_variable(it) && other.arguments.contains(&it));
                if shares_role
                    && pair[0] != pair[1]
                    && pair.iter().all(|it| with_links.contains(it))
                {
                    joined.insert(pair);
                }
                let later = one.arguments.iter().enumerate().skip(1);
                for (column, _) in later.filter(|(_, it)| other.arguments.first() == Some(it)) {
                    if is_variable(other.arguments[0])
                        && pair.iter().all(|it| by_context.contains(it))
                    {
                        leading_on.insert((one.relation, column));
                    }
                }
            }
        }
        Self { program, with_links, of_followed_roles, joined, by_context, leading_on }
    }

    /// Whether some premises hold only for roles whose links are derived anyway.
    fn is_followed(&self, role: Argument, premises: &[Atom]) -> bool {
        let users =
            || premises.iter().filter(|atom| roles(self.program, atom).any(|it| it == role));
        users().any(|one| {
            self.of_followed_roles.contains(&one.relation)
                || users().any(|other| self.joined.contains(&[one.relation, other.relation]))
        })
    }

    /// Whether a rule looks only at its own context and at those that this leads to.
    fn is_local(&self, head: Option<Atom>, premises: &[Atom]) -> bool {
        let mut local = Vec::from_iter(head.and_then(|head| head.arguments.first().copied()));
        for atom in premises {
            let columns = atom.arguments.iter().enumerate();
            local.extend(
                columns
                    .filter(|it| self.leading_on.contains(&(atom.relation, it.0)))
                    .map(|it| *it.1),
            );
        }
        let mut about_contexts =
            premises.iter().filter(|it| self.by_context.contains(&it.relation));
        about_contexts.all(|atom| local.contains(&atom.arguments[0]))
    }
}

/// The relations that get their first column from `goal`, in any number of steps.
fn by_context(program: &Program) -> FxHashSet<RelationId> {
    let mut found = FxHashSet::from_iter(program.find("goal"));
    loop {
        let passes_it_on = |rule: &&Rule| {
            let Some(first) = rule.head.arguments.first().filter(|it| is_variable(**it)) else {
                return false;
            };
            let mut premises = rule.body.iter().filter_map(Literal::positive);
            program.relation(rule.head.relation).columns[0].type_name != "Role"
                && !found.contains(&rule.head.relation)
                && premises.any(|it| found.contains(&it.relation) && it.arguments.contains(first))
        };
        match program.rules.iter().find(passes_it_on) {
            Some(rule) => _ = found.insert(rule.head.relation),
            None => return found,
        }
    }
}

fn is_variable(argument: Argument) -> bool {
    matches!(argument, Argument::Var(_))
}

fn roles<'a>(program: &'a Program, atom: &'a Atom) -> impl Iterator<Item = Argument> {
    let columns = program.relation(atom.relation).columns.iter().zip(&atom.arguments);
    columns.filter(|(column, _)| column.type_name == "Role").map(|(_, &role)| role)
}

fn depending_on_wanted(program: &Program) -> impl Iterator<Item = RelationId> {
    let wanted = program.find("wanted");
    let depends =
        move |&id: &RelationId| wanted.is_some_and(|it| program.sources_of(id).contains(&it));
    program.relation_ids().filter(depends)
}

/// The relations that hold facts about a role only if its links are derived.
pub(crate) fn relations_with_links(program: &Program) -> FxHashSet<RelationId> {
    let is_about_links = |&id: &RelationId| {
        let columns = &program.relation(id).columns;
        columns.len() > 1 && columns.iter().any(|column| column.type_name == "Role")
    };
    depending_on_wanted(program).filter(is_about_links).collect()
}

/// The atoms of a body, also the negated ones and those in aggregates.
pub(crate) fn atoms(body: &[Literal]) -> Vec<&Atom> {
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

/// A copy of `db` that asks for the links of every role, or `None` if `db` has them already.
pub(crate) fn with_all_links(db: &Database) -> Option<Database> {
    let mut wider = db.clone();
    Demand { all_roles: true, ..Demand::default() }.want_links(&mut wider, &[]);
    wider.has_waiting_facts().then_some(wider)
}
