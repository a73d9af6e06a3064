//! SWRL rules. They are read as DL-safe: a variable stands for a named individual or a literal.

use super::concept::{ConceptId, RoleId};

/// The namespace of the vocabulary in which RDF spells a rule.
pub(crate) const SWRL: &str = "http://www.w3.org/2003/11/swrl#";
/// The namespace of the built-ins.
pub(crate) const SWRLB: &str = "http://www.w3.org/2003/11/swrlb#";
/// What a rule is called in messages.
pub(crate) const SWRL_RULE: &str = "SWRL rule";

/// The built-ins that Subsumer evaluates and that only test their arguments.
const TESTS: &str = "equal notEqual lessThan lessThanOrEqual greaterThan greaterThanOrEqual \
    stringEqualIgnoreCase contains containsIgnoreCase startsWith endsWith matches";
/// Those whose first argument is computed from the others.
const FUNCTIONS: &str = "add subtract multiply divide integerDivide mod pow unaryPlus unaryMinus abs \
    ceiling floor round roundHalfToEven sin cos tan booleanNot stringConcat substring stringLength \
    normalizeSpace upperCase lowerCase translate substringBefore substringAfter replace tokenize \
    addYearMonthDurations subtractYearMonthDurations multiplyYearMonthDuration divideYearMonthDurations \
    addDayTimeDurations subtractDayTimeDurations multiplyDayTimeDurations divideDayTimeDuration \
    subtractDates subtractTimes subtractDateTimesYieldingYearMonthDuration \
    subtractDateTimesYieldingDayTimeDuration addYearMonthDurationToDateTime addDayTimeDurationToDateTime \
    subtractYearMonthDurationFromDateTime subtractDayTimeDurationFromDateTime addYearMonthDurationToDate \
    addDayTimeDurationToDate subtractYearMonthDurationFromDate subtractDayTimeDurationFromDate \
    addDayTimeDurationToTime subtractDayTimeDurationFromTime";
/// Those whose first argument is made of the others, so that either side gives the other.
const CONSTRUCTORS: &str = "dateTime date time yearMonthDuration dayTimeDuration";

/// Wherever all the atoms of the body hold, those of the head hold. An empty head is false.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub(crate) struct Rule {
    pub body: Box<[Atom]>,
    pub head: Box<[Atom]>,
}

#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub(crate) struct Atom {
    pub predicate: Predicate,
    pub arguments: Box<[Argument]>,
}

#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub(crate) enum Predicate {
    /// A class expression or a data range.
    Class(ConceptId),
    Role(RoleId),
    Same,
    Different,
    /// A built-in, by its IRI.
    BuiltIn(Box<str>),
}

#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub(crate) enum Argument {
    /// A variable, by its IRI or its bare name.
    Variable(Box<str>),
    /// An individual or a literal.
    Value(ConceptId),
}

/// What a built-in does with its first argument.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum BuiltInKind {
    Test,
    Function,
    Constructor,
}

impl BuiltInKind {
    /// By the built-in's name without its namespace. `None` for one that is not evaluated.
    pub fn of(name: &str) -> Option<Self> {
        let is_in = |names: &str| names.split_whitespace().any(|it| it == name);
        let kinds =
            [(TESTS, Self::Test), (FUNCTIONS, Self::Function), (CONSTRUCTORS, Self::Constructor)];
        kinds.into_iter().find(|(names, _)| is_in(names)).map(|(_, kind)| kind)
    }
}

impl Atom {
    /// `None` if the predicate takes another number of arguments.
    pub fn new(predicate: Predicate, arguments: Box<[Argument]>) -> Option<Self> {
        let fits = match predicate {
            Predicate::Class(_) => arguments.len() == 1,
            Predicate::Role(_) | Predicate::Same | Predicate::Different => arguments.len() == 2,
            Predicate::BuiltIn(_) => !arguments.is_empty(),
        };
        fits.then_some(Self { predicate, arguments })
    }
}

impl Rule {
    pub fn atoms(&self) -> impl Iterator<Item = &Atom> {
        self.body.iter().chain(&self.head)
    }

    /// The class expressions, data ranges, individuals and literals in the rule.
    pub fn concepts(&self) -> Vec<ConceptId> {
        let mut concepts = Vec::new();
        for atom in self.atoms() {
            if let Predicate::Class(class) = atom.predicate {
                concepts.push(class);
            }
            for argument in &atom.arguments {
                if let Argument::Value(value) = argument {
                    concepts.push(*value);
                }
            }
        }
        concepts
    }

    pub fn roles(&self) -> Vec<RoleId> {
        let role = |atom: &Atom| match atom.predicate {
            Predicate::Role(role) => Some(role),
            _ => None,
        };
        self.atoms().filter_map(role).collect()
    }

    /// Changes each of its concepts and roles.
    pub fn rename(
        &mut self,
        mut concept: impl FnMut(&mut ConceptId),
        mut role: impl FnMut(&mut RoleId),
    ) {
        for atom in self.body.iter_mut().chain(&mut self.head) {
            match &mut atom.predicate {
                Predicate::Class(class) => concept(class),
                Predicate::Role(it) => role(it),
                Predicate::Same | Predicate::Different | Predicate::BuiltIn(_) => {}
            }
            for argument in &mut atom.arguments {
                if let Argument::Value(value) = argument {
                    concept(value);
                }
            }
        }
    }
}
