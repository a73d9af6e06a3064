//! Writes a SWRL rule as Datalog.
//!
//! The text holds none of the user's names. Its constants come from the input relations
//! `rule_concept` and `rule_role`, by the rule's number and their index.
//!
//! Datalog cannot compute with literals. So a built-in is a *call*: a clause derives the arguments
//! that are asked for, and Rust inserts the answers.

use std::fmt::Write;

use indexmap::IndexSet;
use rustc_hash::{FxHashMap, FxHashSet};

use super::steps::{Calculation, Conclusion, Lookup, Operation, Slot, Steps};
use crate::syntax::swrl::{Argument, Atom, BuiltInKind, Predicate, Rule, SWRLB};
use crate::syntax::{Concept, ConceptId, RoleId, TOP, Terms};

/// The text grows with the square of a rule's length.
const MAX_ATOMS: usize = 100;

const UNKNOWN_BUILT_IN: &str = "SWRL rule with an unknown built-in";
const MIXED: &str = "SWRL rule that mixes up individuals and literals";
const UNBOUND: &str = "SWRL rule with a value that nothing binds";
const TEST_IN_HEAD: &str = "SWRL rule with a built-in or a data range in its head";
const ANONYMOUS: &str = "SWRL rule with an anonymous individual";
const TOO_LONG: &str = "SWRL rule with more than 100 atoms or arguments";

#[derive(Debug, Clone)]
pub(crate) struct Call {
    /// Its relations are `asks_`, `done_` and `gets_`, each followed by this.
    pub name: String,
    pub operation: Operation,
}

#[derive(Debug, Clone, Default)]
pub(crate) struct CompiledRule {
    pub text: String,
    /// The constants, by their indexes.
    pub concepts: IndexSet<ConceptId>,
    pub roles: IndexSet<RoleId>,
    pub calls: Vec<Call>,
    pub steps: Steps,
}

struct Compiler<'a> {
    terms: &'a Terms,
    number: usize,
    compiled: CompiledRule,
    /// The arguments, by their slots.
    slots: IndexSet<&'a Argument>,
    /// The arguments that the premises so far give a value.
    bound: FxHashSet<&'a Argument>,
    premises: Vec<String>,
}

/// The error is why the rule is skipped.
pub(crate) fn compile(
    terms: &Terms,
    rule: &Rule,
    number: usize,
) -> Result<CompiledRule, &'static str> {
    if rule.atoms().count() > MAX_ATOMS || rule.atoms().any(|atom| atom.arguments.len() > MAX_ATOMS)
    {
        return Err(TOO_LONG);
    }
    let literals = literal_arguments(terms, rule)?;
    let slots: IndexSet<&Argument> = rule.atoms().flat_map(|atom| &atom.arguments).collect();
    let constant = |argument: &&Argument| match argument {
        Argument::Value(value) => Some(*value),
        Argument::Variable(_) => None,
    };
    let steps = Steps {
        constants: slots.iter().map(constant).collect(),
        individuals: (0..slots.len()).filter(|&slot| !literals.contains(slots[slot])).collect(),
        ..Steps::default()
    };
    let mut compiler = Compiler {
        terms,
        number,
        compiled: CompiledRule { steps, ..CompiledRule::default() },
        slots,
        bound: FxHashSet::default(),
        premises: vec![format!("swrl_rule({number}, rule)")],
    };
    let (tests, lookups): (Vec<&Atom>, Vec<&Atom>) =
        rule.body.iter().partition(|atom| is_test(terms, atom));
    for atom in lookups.iter().filter(|atom| atom.predicate != Predicate::Different) {
        compiler.look_up(atom);
    }
    for argument in rule.atoms().flat_map(|atom| &atom.arguments) {
        if !literals.contains(argument) && !compiler.is_bound(argument) {
            compiler.look_up_class(argument, TOP);
        }
    }
    compiler.tests(tests)?;
    for atom in lookups.iter().filter(|atom| atom.predicate == Predicate::Different) {
        let pair = compiler.list(&atom.arguments).join(", ");
        compiler.clause(&format!("needs_difference({pair}, rule)"));
        compiler.premises.push(format!("different({pair})"));
        let slots = compiler.ends(atom);
        compiler.compiled.steps.different.push(slots);
    }
    for atom in &rule.head {
        compiler.conclude(atom)?;
    }
    if rule.head.is_empty() {
        compiler.clause(r#"concludes("owl:Thing", "owl:Nothing")"#);
        compiler.compiled.steps.conclusions.push(Conclusion::False);
    }
    Ok(compiler.compiled)
}

fn is_test(terms: &Terms, atom: &Atom) -> bool {
    match atom.predicate {
        Predicate::Class(range) => terms.is_data_range(range),
        ref other => matches!(other, Predicate::BuiltIn(_)),
    }
}

/// The arguments that stand for literals. None of them may also stand for an individual.
fn literal_arguments<'a>(
    terms: &Terms,
    rule: &'a Rule,
) -> Result<FxHashSet<&'a Argument>, &'static str> {
    let mut is_literal: FxHashMap<&Argument, bool> = FxHashMap::default();
    for atom in rule.atoms() {
        if let Predicate::BuiltIn(iri) = &atom.predicate {
            iri.strip_prefix(SWRLB).and_then(BuiltInKind::of).ok_or(UNKNOWN_BUILT_IN)?;
        }
    }
    for atom in rule.atoms() {
        for (index, argument) in atom.arguments.iter().enumerate() {
            let is_data_value = index == 1
                && matches!(atom.predicate, Predicate::Role(role) if terms.is_data_role(role));
            let needed = is_data_value || is_test(terms, atom);
            let actual = match argument {
                Argument::Variable(_) => needed,
                Argument::Value(value) => match terms[*value] {
                    Concept::Nominal(name) if terms.is_anonymous(name) => return Err(ANONYMOUS),
                    ref value => matches!(value, Concept::Literal(_)),
                },
            };
            if *is_literal.entry(argument).or_insert(actual) != needed {
                return Err(MIXED);
            }
        }
    }
    Ok(is_literal.into_iter().filter(|(_, is_literal)| *is_literal).map(|(it, _)| it).collect())
}

impl<'a> Compiler<'a> {
    fn clause(&mut self, head: &str) {
        let body = self.premises.join(", ");
        _ = writeln!(self.compiled.text, "/// SWRL: a rule of the ontology.\n{head} :- {body}.");
    }

    fn concept(&mut self, concept: ConceptId) -> String {
        let (index, _) = self.compiled.concepts.insert_full(concept);
        self.constant("concept", index)
    }

    fn role(&mut self, role: RoleId) -> String {
        let (index, _) = self.compiled.roles.insert_full(role);
        self.constant("role", index)
    }

    /// The variable that a premise gives the value of a constant.
    fn constant(&mut self, kind: &str, index: usize) -> String {
        let variable = format!("{kind}{index}");
        let premise = format!("rule_{kind}({}, {index}, {variable})", self.number);
        if !self.premises.contains(&premise) {
            self.premises.push(premise);
        }
        variable
    }

    fn slot(&self, argument: &Argument) -> Slot {
        self.slots.get_index_of(argument).expect("each argument of the rule has a slot")
    }

    /// The slots of the first and the last argument of an atom.
    fn ends(&self, atom: &Atom) -> (Slot, Slot) {
        (self.slot(&atom.arguments[0]), self.slot(&atom.arguments[atom.arguments.len() - 1]))
    }

    fn argument(&mut self, argument: &'a Argument) -> String {
        match argument {
            Argument::Variable(_) => format!("x{}", self.slot(argument)),
            Argument::Value(value) => self.concept(*value),
        }
    }

    fn list(&mut self, arguments: &'a [Argument]) -> Vec<String> {
        arguments.iter().map(|argument| self.argument(argument)).collect()
    }

    fn is_bound(&self, argument: &Argument) -> bool {
        matches!(argument, Argument::Value(_)) || self.bound.contains(argument)
    }

    fn look_up_class(&mut self, argument: &'a Argument, class: ConceptId) {
        let premise = format!("instance({}, {})", self.argument(argument), self.concept(class));
        self.premises.push(premise);
        self.bound.insert(argument);
        let lookup = Lookup::Class(self.slot(argument), class);
        self.compiled.steps.lookups.push(lookup);
    }

    fn look_up(&mut self, atom: &'a Atom) {
        let arguments = self.list(&atom.arguments);
        let premise = match atom.predicate {
            Predicate::Class(class) => return self.look_up_class(&atom.arguments[0], class),
            Predicate::Role(role) => {
                format!("value({}, {}, {})", arguments[0], self.role(role), arguments[1])
            }
            _ => format!("instance({}), identified({})", arguments.join(", "), arguments[1]),
        };
        self.premises.push(premise);
        self.bound.extend(&atom.arguments);
        let (subject, object) = self.ends(atom);
        self.compiled.steps.lookups.push(match atom.predicate {
            Predicate::Role(role) => Lookup::Role(subject, role, object),
            _ => Lookup::Same(subject, object),
        });
    }

    /// Takes each built-in once its arguments have values, and the tests before what computes.
    fn tests(&mut self, mut waiting: Vec<&'a Atom>) -> Result<(), &'static str> {
        while !waiting.is_empty() {
            let is_test_ready = |atom: &&Atom| atom.arguments.iter().all(|it| self.is_bound(it));
            let kind = |atom: &Atom| built_in_name(atom).and_then(BuiltInKind::of);
            let can_compute = |atom: &&Atom| {
                let computes = built_in_name(atom) == Some("equal")
                    || kind(atom).is_some_and(|kind| kind != BuiltInKind::Test);
                computes && atom.arguments[1..].iter().all(|it| self.is_bound(it))
            };
            let can_take_apart = |atom: &&Atom| {
                kind(atom) == Some(BuiltInKind::Constructor) && self.is_bound(&atom.arguments[0])
            };
            let test = waiting.iter().position(is_test_ready);
            let computation = waiting.iter().position(can_compute);
            let next = test.or(computation).or(waiting.iter().position(can_take_apart));
            let atom = waiting.remove(next.ok_or(UNBOUND)?);
            let name: Box<str> = built_in_name(atom).unwrap_or_default().into();
            let all = &atom.arguments;
            match atom.predicate {
                Predicate::Class(range) => self.calculate(Operation::InRange(range), all, None),
                _ if test.is_some() => self.calculate(Operation::Test(name), all, None),
                _ if computation.is_some() => {
                    self.calculate(Operation::Compute(name), &all[1..], Some(&all[0]))
                }
                _ => {
                    for (index, component) in all[1..].iter().enumerate() {
                        let operation = Operation::Component(name.clone(), index);
                        self.calculate(operation, &all[..1], Some(component));
                    }
                }
            }
            self.bound.extend(&atom.arguments);
        }
        Ok(())
    }

    /// A test has no `result`.
    fn calculate(
        &mut self,
        operation: Operation,
        arguments: &'a [Argument],
        result: Option<&'a Argument>,
    ) {
        let written = self.list(arguments);
        let written_result = result.map_or("_".to_owned(), |result| self.argument(result));
        self.call(operation.clone(), &written, &written_result);
        let arguments = arguments.iter().map(|argument| self.slot(argument)).collect();
        let result = result.map(|result| self.slot(result));
        let steps = &mut self.compiled.steps;
        let result = result.unwrap_or_else(|| {
            steps.constants.push(None);
            steps.constants.len() - 1
        });
        steps.calculations.push(Calculation { operation, arguments, result });
    }

    /// Asks for an operation, and makes its answer a premise.
    fn call(&mut self, operation: Operation, arguments: &[String], result: &str) {
        let name = format!("{}_{}", self.number, self.compiled.calls.len());
        let columns: String =
            (0..arguments.len()).map(|index| format!(", argument{index}: Concept")).collect();
        let arguments: String = arguments.iter().map(|it| format!(", {it}")).collect();
        let plain = columns.replace(": Concept", "");
        _ = writeln!(
            self.compiled.text,
            ".decl asks_{name}(rule: Concept{columns})\n\
             .decl done_{name}(rule: Concept{columns})\n\
             .decl gets_{name}(rule: Concept{columns}, result: Concept)\n\
             .input done_{name}, gets_{name}\n\
             /// SWRL: a rule waits for the answer to a call.\n\
             awaits_built_in(rule) :- asks_{name}(rule{plain}), !done_{name}(rule{plain})."
        );
        self.clause(&format!("asks_{name}(rule{arguments})"));
        self.premises.push(format!("gets_{name}(rule{arguments}, {result})"));
        self.compiled.calls.push(Call { name, operation });
    }

    fn conclude(&mut self, atom: &'a Atom) -> Result<(), &'static str> {
        if is_test(self.terms, atom) {
            return Err(TEST_IN_HEAD);
        } else if !atom.arguments.iter().all(|it| self.is_bound(it)) {
            return Err(UNBOUND);
        }
        let body = self.premises.len();
        let arguments = self.list(&atom.arguments);
        let subject = &arguments[0];
        let head = match atom.predicate {
            Predicate::Class(class) => format!("concludes({subject}, {})", self.concept(class)),
            Predicate::Role(role) if self.terms.is_data_role(role) => {
                self.call(Operation::HasValue(role), &arguments[1..], "demand");
                format!("concludes({subject}, demand)")
            }
            Predicate::Role(role) => {
                format!("relates({subject}, {}, {})", self.role(role), arguments[1])
            }
            Predicate::Different => format!("separates({})", arguments.join(", ")),
            _ => format!("concludes({})", arguments.join(", ")),
        };
        self.clause(&head);
        self.premises.truncate(body);
        let (subject, object) = self.ends(atom);
        self.compiled.steps.conclusions.push(match atom.predicate {
            Predicate::Class(class) => Conclusion::Class(subject, class),
            Predicate::Role(role) if self.terms.is_data_role(role) => {
                Conclusion::Value(subject, role, object)
            }
            Predicate::Role(role) => Conclusion::Related(subject, role, object),
            Predicate::Different => Conclusion::Different(subject, object),
            _ => Conclusion::Same(subject, object),
        });
        Ok(())
    }
}

fn built_in_name(atom: &Atom) -> Option<&str> {
    if let Predicate::BuiltIn(iri) = &atom.predicate { iri.strip_prefix(SWRLB) } else { None }
}
