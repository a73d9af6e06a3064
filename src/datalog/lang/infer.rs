//! Works out the sort of each term of a rule, since `1`, `+`, `nil` and `[a, b]` each fit several.
//!
//! Sorts spread from the columns through the variables until nothing changes. The first sort that
//! reaches a term stays, and a conflict is reported later, when the rule is lowered.

use rustc_hash::{FxHashMap, FxHashSet};

use super::argument::Sort;
use super::arithmetic::{Fold, Operator, SetFunctor};
use super::ast::{Atom, Literal, Shape, Term};
use super::checker::Checker;
use super::program::Constructor;
use super::rule::Column;

/// The sorts of the terms of one rule, by the terms' addresses.
#[derive(Default)]
pub(super) struct Sorts(FxHashMap<usize, Sort>);

impl Sorts {
    /// `None` if nothing in the rule shows it.
    pub fn of(&self, term: &Term) -> Option<Sort> {
        self.0.get(&address(term)).copied()
    }
}

fn address(term: &Term) -> usize {
    std::ptr::from_ref(term).addr()
}

struct Inference<'a> {
    checker: &'a Checker,
    sorts: Sorts,
    /// By the variable's name and the address of the aggregate that it is local to, or 0.
    variables: FxHashMap<(&'a str, usize), Sort>,
    /// The rule and the aggregates around the current term, each with the variables in it.
    scopes: Vec<(usize, FxHashSet<&'a str>)>,
    /// Whether the next integer that has no sort yet is taken for a `number`.
    may_default: bool,
    /// Whether the next set or record that has no sort yet gets the first type that fits its parts.
    may_choose_type: bool,
}

pub(super) fn infer<'a>(
    checker: &'a Checker,
    head: Option<&'a Atom>,
    body: &'a [Literal],
) -> Sorts {
    let mut inference = Inference {
        checker,
        sorts: Sorts::default(),
        variables: FxHashMap::default(),
        scopes: Vec::new(),
        may_default: false,
        may_choose_type: false,
    };
    let head_terms = head.into_iter().flat_map(|head| &head.arguments);
    inference.open_scope(0, head_terms.chain(body.iter().flat_map(Literal::terms)));
    // How many passes in a row have found nothing. Each allows one more kind of guess.
    let mut idle_passes = 0;
    while idle_passes < 3 {
        let known = inference.sorts.0.len();
        inference.may_choose_type = idle_passes == 1;
        inference.may_default = idle_passes == 2;
        if let Some(head) = head {
            inference.atom(head);
        }
        inference.body(body);
        idle_passes = if inference.sorts.0.len() == known { idle_passes + 1 } else { 0 };
    }
    inference.sorts
}

impl<'a> Inference<'a> {
    fn open_scope(&mut self, id: usize, terms: impl Iterator<Item = &'a Term>) {
        let mut names = FxHashSet::default();
        for term in terms {
            term.each_variable(&mut |name, _| _ = names.insert(name));
        }
        self.scopes.push((id, names));
    }

    fn body(&mut self, body: &'a [Literal]) {
        for literal in body {
            match literal {
                Literal::Atom(atom) | Literal::Not(atom) => self.atom(atom),
                Literal::Compare(_, left, right) => _ = self.alike(left, right, None),
            }
        }
    }

    fn atom(&mut self, atom: &'a Atom) {
        if let Some(&relation) = self.checker.relations.get(&atom.relation.text) {
            self.fields(&atom.arguments, &self.checker.program.relation(relation).columns);
        }
    }

    fn fields(&mut self, terms: &'a [Term], columns: &[Column]) {
        for (term, column) in terms.iter().zip(columns) {
            self.term(term, Some(column.sort));
        }
    }

    /// Two terms that have one sort. The left one learns it from the right one in the next pass.
    fn alike(&mut self, left: &'a Term, right: &'a Term, expected: Option<Sort>) -> Option<Sort> {
        let expected = expected.or(self.sorts.of(right));
        let sort = self.term(left, expected).or(expected);
        self.term(right, sort).or(sort)
    }

    fn term(&mut self, term: &'a Term, expected: Option<Sort>) -> Option<Sort> {
        let expected = self.sorts.of(term).or(expected);
        let sort = crate::base::grow_stack(|| self.shape(term, expected))?;
        Some(*self.sorts.0.entry(address(term)).or_insert(sort))
    }

    fn shape(&mut self, term: &'a Term, expected: Option<Sort>) -> Option<Sort> {
        let Checker { program, types, .. } = self.checker;
        let numeric = expected.map(|sort| if sort.is_numeric() { sort } else { Sort::Number });
        match &term.shape {
            Shape::Variable(name) => {
                let (scope, _) = self.scopes.iter().find(|(_, names)| names.contains(&**name))?;
                let known = self.variables.get(&(&**name, *scope)).copied().or(expected)?;
                self.variables.insert((name, *scope), known);
                Some(known)
            }
            Shape::Wildcard | Shape::Nil => expected,
            Shape::Integer(_) | Shape::Bits(_) | Shape::AllBits => {
                numeric.or_else(|| std::mem::take(&mut self.may_default).then_some(Sort::Number))
            }
            Shape::Unsigned(_) => Some(Sort::Unsigned),
            Shape::Float(_) => Some(Sort::Float),
            Shape::Symbol(_) => Some(Sort::Symbol),
            Shape::Counter => Some(Sort::Number),
            Shape::Foreign(name, operands) => {
                let declared = program.functors.iter().find(|it| it.name == name.text)?;
                self.fields(operands, &declared.parameters);
                Some(declared.result.sort)
            }
            Shape::Ordinal(operand) => {
                let guess = self.record_for(operand);
                self.term(operand, guess);
                Some(Sort::Number)
            }
            Shape::OnSets(functor, operands) => self.on_sets(*functor, operands, expected),
            Shape::Arithmetic(Operator::Add | Operator::Min | Operator::Max, terms) => {
                let known = expected.filter(|&sort| sort == Sort::Symbol).or(numeric);
                let sort = self.alike(&terms[0], &terms[1], known)?;
                Some(if let Sort::Composite(_) = sort { Sort::Number } else { sort })
            }
            Shape::Arithmetic(_, terms) => {
                let sort = self.alike(&terms[0], &terms[1], numeric)?;
                Some(if sort.is_numeric() { sort } else { Sort::Number })
            }
            Shape::Range(operands) => {
                let known = numeric.or(operands.iter().find_map(|operand| self.sorts.of(operand)));
                let sort = operands
                    .iter()
                    .fold(known, |sort, operand| self.term(operand, sort).or(sort))?;
                Some(if sort.is_numeric() { sort } else { Sort::Number })
            }
            Shape::Text(functor, operands) => {
                for (position, operand) in operands.iter().enumerate() {
                    self.term(operand, Some(functor.operand(position)));
                }
                Some(functor.result())
            }
            Shape::Convert(sort, operand) => {
                self.term(operand, None);
                Some(*sort)
            }
            Shape::Cast(operand, type_name) => {
                let sort = types.sort_of(&type_name.text);
                // A number of another sort may be cast, but an integer constant simply has the new one.
                let is_constant = matches!(operand.shape, Shape::Integer(_));
                self.term(operand, sort.filter(|sort| is_constant || !sort.is_numeric()));
                sort
            }
            Shape::Composite(branch, fields) => {
                let constructor = match (branch, expected) {
                    (Some(branch), _) => types.find_branch(&branch.text)?,
                    (None, Some(Sort::Composite(composite))) => program.record(composite)?,
                    (None, _) => return None,
                };
                let constructor = &program.constructors[constructor];
                self.fields(fields, &constructor.fields);
                Some(Sort::Composite(constructor.composite))
            }
            Shape::Aggregate(fold, value, alternatives) => {
                let terms = alternatives.iter().flatten().flat_map(Literal::terms);
                self.open_scope(address(term), value.as_deref().into_iter().chain(terms));
                for body in alternatives {
                    self.body(body);
                }
                let sort = match (fold, value) {
                    (_, None) => Some(Sort::Number),
                    (Fold::Mean, Some(value)) => self.term(value, None).and(Some(Sort::Float)),
                    (Fold::Collect, Some(value)) => {
                        let member = self.term(value, self.member_of(expected));
                        expected.or_else(|| self.set_of(member?))
                    }
                    (_, Some(value)) => self.term(value, numeric),
                };
                self.scopes.pop();
                sort
            }
        }
    }

    /// If a term is a record that stands in no column: the first record type that its fields fit.
    fn record_for(&mut self, term: &'a Term) -> Option<Sort> {
        let Shape::Composite(None, fields) = &term.shape else { return None };
        let known: Vec<Option<Sort>> = fields.iter().map(|field| self.term(field, None)).collect();
        let fits = |it: &&Constructor| {
            let mut pairs = it.fields.iter().zip(&known);
            it.name.is_none()
                && it.fields.len() == known.len()
                && pairs.all(|(field, sort)| sort.is_none_or(|sort| sort == field.sort))
        };
        let record = self.checker.program.constructors.iter().find(fits)?;
        (self.sorts.of(term).is_none() && std::mem::take(&mut self.may_choose_type))
            .then_some(Sort::Composite(record.composite))
    }

    fn member_of(&self, set: Option<Sort>) -> Option<Sort> {
        Some(self.checker.program.member(set?)?.sort)
    }

    fn set_of(&mut self, member: Sort) -> Option<Sort> {
        let fits = |&sort: &Sort| self.member_of(Some(sort)) == Some(member);
        let set = (0..self.checker.program.composites.len()).map(Sort::Composite).find(fits)?;
        std::mem::take(&mut self.may_choose_type).then_some(set)
    }

    fn on_sets(
        &mut self,
        functor: SetFunctor,
        operands: &'a [Term],
        expected: Option<Sort>,
    ) -> Option<Sort> {
        let sets = || operands.iter().enumerate().filter(|(at, _)| !functor.takes_member(*at));
        let mut set = expected.filter(|_| functor.gives_set());
        set = set.or(sets().find_map(|(_, operand)| self.sorts.of(operand)));
        let mut member = expected.filter(|_| functor == SetFunctor::Members);
        for (_, operand) in sets() {
            set = self.term(operand, set).or(set);
        }
        member = self.member_of(set).or(member);
        for (_, operand) in operands.iter().enumerate().filter(|(at, _)| functor.takes_member(*at))
        {
            member = self.term(operand, member).or(member);
        }
        // A set that is written out learns its sort from what is looked for in it.
        let is_written = sets()
            .all(|(_, operand)| matches!(operand.shape, Shape::OnSets(SetFunctor::Literal, _)));
        if set.is_none() && is_written {
            set = member.and_then(|member| self.set_of(member));
            for (_, operand) in sets() {
                self.term(operand, set);
            }
        }
        match functor {
            SetFunctor::Members => member,
            _ if functor.gives_set() => set,
            _ => Some(Sort::Number),
        }
    }
}
