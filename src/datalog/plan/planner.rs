//! Turns a rule into steps, starting from one of its atoms.

use super::estimate::Catalog;
use super::steps::{Action, Age, Check, Join, Lookup, Operand, Probe, Step, Wanted};
use crate::datalog::lang::{Argument, Atom, Expr, Literal, MAX_ARITY, Sort, Var};
use crate::datalog::store::Order;

/// A literal that the steps so far do not yet ensure.
pub(super) struct Goal<'r> {
    pub literal: &'r Literal,
    pub age: Age,
    /// For how many of an atom's columns the steps so far ensure a matching fact.
    pub ensured: Option<usize>,
}

/// The next leapjoin.
pub(super) struct Choice {
    pub vars: Vec<Var>,
    /// The goals that can propose values.
    pub extenders: Vec<usize>,
    /// False if the join pairs each row with values that do not depend on it.
    pub is_connected: bool,
}

pub(super) struct Planner<'r, 'c> {
    pub catalog: &'r mut Catalog<'c>,
    pub lookups: &'r mut Vec<Lookup>,
    pub goals: Vec<Goal<'r>>,
    /// False for a variable that occurs once, which is as good as `_`.
    pub matters: Vec<bool>,
    /// During a choice: for each variable, the index of the goal at each place where it stands.
    pub uses: Vec<Vec<usize>>,
    /// Where the open step finds each bound variable.
    pub operand_of: Vec<Option<Operand>>,
    /// In `min x : ...` and `max x : ...`: the variable, and which of its values is of use.
    pub extreme: Option<(Var, Wanted)>,
    pub output: Vec<Argument>,
    steps: Vec<Step>,
    open: Join,
    /// How many rows the steps so far are expected to give: the last one, and all together.
    pub rows: f64,
    pub all_rows: f64,
    /// Whether the rows have ever had more columns than the engine's widest.
    pub is_too_wide: bool,
}

impl<'r, 'c> Planner<'r, 'c> {
    pub fn new(
        catalog: &'r mut Catalog<'c>,
        lookups: &'r mut Vec<Lookup>,
        body: &'r [Literal],
        output: Vec<Argument>,
        variables: usize,
    ) -> Self {
        let mut uses = vec![0; variables];
        let vars =
            body.iter().flat_map(Literal::vars).chain(output.iter().filter_map(|it| it.var()));
        for var in vars {
            uses[var.0] += 1;
        }
        Self {
            catalog,
            lookups,
            goals: body
                .iter()
                .map(|literal| Goal { literal, age: Age::All, ensured: None })
                .collect(),
            matters: uses.into_iter().map(|count| count > 1).collect(),
            uses: vec![Vec::new(); variables],
            operand_of: vec![None; variables],
            extreme: None,
            output,
            steps: Vec::new(),
            open: Join::default(),
            is_too_wide: false,
            rows: 1.0,
            all_rows: 0.0,
        }
    }

    pub fn is_bound(&self, var: Var) -> bool {
        self.operand_of[var.0].is_some()
    }

    pub fn operand_if_bound(&self, argument: Argument) -> Option<Operand> {
        match argument {
            Argument::Var(var) => self.operand_of[var.0],
            Argument::Constant(_, value) => Some(Operand::Constant(value)),
            Argument::Symbol(index) => Some(Operand::Constant(self.catalog.symbols[index])),
            Argument::Any => None,
        }
    }

    pub fn operand(&self, argument: Argument) -> Operand {
        self.operand_if_bound(argument).expect("the argument is bound")
    }

    pub fn bound_columns(&self, atom: &Atom) -> Order {
        (0..)
            .zip(&atom.arguments)
            .filter(|(_, it)| self.operand_if_bound(**it).is_some())
            .map(|(i, _)| i)
            .collect()
    }

    fn is_growing(&self, atom: &Atom) -> bool {
        self.catalog.shapes[&atom.relation].is_growing
    }

    pub fn finish(&mut self) -> Option<Vec<Step>> {
        loop {
            self.check_what_is_bound();
            let choice = self.choose();
            // Arithmetic can fail, so it waits until the joins have dropped what they can, unless
            // it spares a cross product.
            let is_stuck = choice.as_ref().is_none_or(|choice| !choice.is_connected);
            let computable = |only_if_joined| {
                self.goals.iter().position(|goal| self.is_computable(goal, only_if_joined))
            };
            let early = computable(true).or_else(|| self.record_towards_an_atom());
            match (early.or_else(|| computable(false).filter(|_| is_stuck)), choice) {
                (Some(index), _) => self.compute(index),
                (None, Some(choice)) if self.is_worth_seeking(&choice) => self.seek(&choice),
                (None, Some(choice)) => self.extend(&choice),
                (None, None) => break,
            }
        }
        let output = self.output.iter().map(|&argument| self.operand(argument)).collect();
        self.is_too_wide |= self.output.len() > MAX_ARITY;
        self.steps.push(Step { action: Action::Join(std::mem::take(&mut self.open)), output });
        (!self.is_too_wide).then(|| std::mem::take(&mut self.steps))
    }

    pub fn check(&mut self, check: Check) {
        if self.open.binds == 0 { &mut self.open.guards } else { &mut self.open.filters }
            .push(check);
    }

    /// Lets the open step ensure every goal that needs no more variables and no arithmetic.
    fn check_what_is_bound(&mut self) {
        let mut index = 0;
        while let Some(goal) = self.goals.get(index) {
            let is_ready = self.unbound(goal).is_empty();
            match goal.literal {
                Literal::Compare(test) if test.is_plain() => {
                    match test.assignment(|var| self.is_bound(var)) {
                        Some((var, &Expr::Leaf(source))) => {
                            self.operand_of[var.0] = self.operand_if_bound(source)
                        }
                        _ if let [Expr::Leaf(left), Expr::Leaf(right)] = test.sides
                            && let (Some(left), Some(right)) =
                                (self.operand_if_bound(left), self.operand_if_bound(right)) =>
                        {
                            let by_text =
                                test.sort == Sort::Symbol && test.comparison.needs_order();
                            self.check(Check::Compare {
                                comparison: test.comparison,
                                sides: [left, right],
                                by_text,
                            });
                        }
                        _ => {
                            index += 1;
                            continue;
                        }
                    }
                }
                Literal::Atom(_) if is_ready => self.ensure(index),
                Literal::Not(atom) if is_ready => {
                    let probe = self.probe(atom, Age::All, &[]);
                    self.check(Check::Absent(probe));
                }
                _ => {
                    index += 1;
                    continue;
                }
            }
            self.goals.remove(index);
            index = 0;
        }
    }

    /// Checks that the atom of a goal has a fact for its bound columns, unless that is known.
    fn ensure(&mut self, index: usize) {
        let Goal { literal: Literal::Atom(atom), age, ensured } = self.goals[index] else { return };
        let bound = Some(self.bound_columns(atom).len());
        if ensured != bound {
            let probe = self.probe(atom, age, &[]);
            self.check(Check::Present(probe));
            self.goals[index].ensured = bound;
        }
    }

    /// Drops rows early that a finished relation would drop later, as its lookups are cheap.
    pub fn prune(&mut self, except: &[usize]) {
        for index in (0..self.goals.len()).filter(|index| !except.contains(index)) {
            if let Literal::Atom(atom) = self.goals[index].literal
                && !self.is_growing(atom)
                && atom.vars().any(|var| self.is_bound(var))
            {
                self.ensure(index);
            }
        }
    }

    pub fn probe(&mut self, atom: &Atom, age: Age, next: &[u8]) -> Probe {
        let mut key = self.bound_columns(atom);
        // The columns of the input come sorted, so a new index starts with them.
        key.sort_by_key(|&column| match self.operand(atom.arguments[usize::from(column)]) {
            Operand::Constant(_) => (0, 0),
            Operand::Input(slot) => (1, slot),
            Operand::Bound(slot) => (2, slot),
        });
        let shape = self
            .catalog
            .shapes
            .get_mut(&atom.relation)
            .expect("the catalog has the rule's relations");
        let order = shape.index(atom.arguments.len(), &key, next);
        let key = order[..key.len()]
            .iter()
            .map(|&column| self.operand(atom.arguments[usize::from(column)]))
            .collect();
        self.lookups.push(Lookup { relation: atom.relation, order, age });
        Probe { lookup: self.lookups.len() - 1, key }
    }

    fn extend(&mut self, choice: &Choice) {
        let atom_of =
            |index: usize| self.goals[index].literal.positive().expect("extenders are atoms");
        let atoms: Vec<&Atom> = choice.extenders.iter().map(|&index| atom_of(index)).collect();
        let columns = |atom: &Atom| -> Order {
            choice.vars.iter().map(|&var| column_of(atom, var)).collect()
        };
        let fanouts = atoms.iter().map(|atom| self.fanout(atom, choice.vars[0]));
        self.rows *= fanouts.fold(f64::INFINITY, f64::min);
        self.all_rows += self.rows;
        if self.open.binds > 0 {
            self.prune(&[]);
            // Sort the rows by the key of the index that is dearest to search.
            let atom = atoms.iter().find(|atom| self.is_growing(atom)).unwrap_or(&atoms[0]);
            let leading = self.probe(atom, Age::All, &columns(atom)).key;
            self.lookups.pop();
            self.close(leading);
        }
        self.prune(&choice.extenders);
        for (&index, atom) in choice.extenders.iter().zip(atoms) {
            let probe = self.probe(atom, self.goals[index].age, &columns(atom));
            self.goals[index].ensured = Some(probe.key.len() + choice.vars.len());
            self.open.extenders.push(probe);
        }
        self.open.binds = choice.vars.len();
        for (slot, var) in (0..).zip(&choice.vars) {
            self.operand_of[var.0] = Some(Operand::Bound(slot));
        }
    }

    /// Ends the open join, if it does anything.
    pub fn close(&mut self, leading: Vec<Operand>) {
        if self.open.binds > 0 || !self.open.guards.is_empty() {
            let join = std::mem::take(&mut self.open);
            self.push(Action::Join(join), leading);
        }
    }

    /// Adds a step whose output has the variables that are still needed, `leading` first.
    pub fn push(&mut self, action: Action, leading: Vec<Operand>) {
        let goals = self.goals.iter().flat_map(|goal| goal.literal.vars());
        let needed: Vec<Var> = goals.chain(self.output.iter().filter_map(|it| it.var())).collect();
        let mut output = Vec::new();
        for operand in
            leading.into_iter().chain(needed.iter().filter_map(|var| self.operand_of[var.0]))
        {
            if !matches!(operand, Operand::Constant(_)) && !output.contains(&operand) {
                output.push(operand);
            }
        }
        for operand in self
            .operand_of
            .iter_mut()
            .filter(|operand| !matches!(operand, Some(Operand::Constant(_))))
        {
            *operand = output
                .iter()
                .position(|&it| Some(it) == *operand)
                .map(|slot| Operand::Input(slot as u8));
        }
        self.is_too_wide |= output.len() > MAX_ARITY;
        self.steps.push(Step { action, output });
    }
}

pub(super) fn column_of(atom: &Atom, var: Var) -> u8 {
    atom.arguments
        .iter()
        .position(|&it| it == Argument::Var(var))
        .expect("the atom has the variable") as u8
}
