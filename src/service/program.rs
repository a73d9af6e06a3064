//! Runs a user's own Datalog program.

use std::fmt;
use std::path::Path;
use std::sync::Arc;

use super::reasoner::Reasoner;
use super::settings::Settings;
use super::triples::{Querying, Triples, feed};
use crate::base::{Error, ErrorKind, Result, did_you_mean};
use crate::datalog::{Compiled, Database, FactSource, RelationId, Sort, Values};
use crate::rulebook::{RuleRunner, UserRules};

/// A Datalog program that has been evaluated, as far as its outputs need.
///
/// ```
/// use subsumer::{Program, Settings};
///
/// let rules = "
///     .decl edge(from: symbol, to: symbol)
///     .input edge
///     .decl path(from: symbol, to: symbol)
///     path(x, y) :- edge(x, y).
///     path(x, z) :- path(x, y), edge(y, z).";
/// let program = Program::from_text(rules, &[("edge", "a\tb\nb\tc")], Settings::default())?;
/// assert_eq!(program.rows("path")?, [["a", "b"], ["a", "c"], ["b", "c"]]);
/// # Ok::<(), subsumer::Error>(())
/// ```
pub struct Program {
    pub(crate) db: Database,
    pub(crate) runner: RuleRunner,
    /// The relations that are sure to have all their facts.
    derived: Vec<RelationId>,
    /// The inputs that no output needs and that could not be read, each with the reason.
    missing: Vec<(RelationId, Error)>,
    pub(super) warnings: Vec<String>,
    /// Those that it has read, if it was run on an ontology.
    pub(super) triples: Option<Triples>,
}

/// What a program is evaluated for, which decides how much is derived.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Purpose<'a> {
    /// Only what its outputs need, if it has any.
    Outputs,
    /// What the named relations need, or else everything. Each fact has its round, which proofs need.
    Inspection(&'a [String]),
}

/// What stands for the file of a program that was not read from one.
pub(super) const IN_MEMORY: &str = "the program";

impl Program {
    /// Evaluates the program in `path`, reading its `.input` relations from the folder `facts`.
    /// An empty path stands for the folder that the pragma `fact-dir` names, or the current one.
    pub fn run(
        path: impl AsRef<Path>,
        facts: impl AsRef<Path>,
        settings: Settings,
    ) -> Result<Self> {
        let rules = UserRules::File(path.as_ref().to_owned());
        Self::evaluate(&rules, FactSource::Folder(facts.as_ref()), None, settings, Purpose::Outputs)
    }

    /// The same, on an ontology. The `.input` relation `triple` gets its stated and entailed
    /// [`Triples`], and `stated` gets the former. Each has three symbols, spelled as in N-Triples.
    pub fn run_on(
        reasoner: &mut Reasoner,
        path: impl AsRef<Path>,
        facts: impl AsRef<Path>,
        settings: Settings,
    ) -> Result<Self> {
        let rules = UserRules::File(path.as_ref().to_owned());
        let data = Some((reasoner, &Querying::default()));
        Self::evaluate(&rules, FactSource::Folder(facts.as_ref()), data, settings, Purpose::Outputs)
    }

    /// Evaluates a program from memory. `facts` has the name of each `.input` relation, with the
    /// text that its file would have.
    pub fn from_text(text: &str, facts: &[(&str, &str)], settings: Settings) -> Result<Self> {
        let rules = UserRules::Text(IN_MEMORY.to_owned(), text.to_owned());
        Self::evaluate(&rules, FactSource::Texts(facts), None, settings, Purpose::Outputs)
    }

    /// The same, with the fields of each fact apart, so that a symbol can have any character.
    pub fn from_rows(
        text: &str,
        facts: &[(&str, &[Vec<String>])],
        settings: Settings,
    ) -> Result<Self> {
        let rules = UserRules::Text(IN_MEMORY.to_owned(), text.to_owned());
        Self::evaluate(&rules, FactSource::Rows(facts), None, settings, Purpose::Outputs)
    }

    /// The `.output` relations, or all if there are none. Each column comes with its name and its kind:
    /// `symbol`, `number`, `unsigned`, `float` or `record`.
    pub fn outputs(&self) -> Vec<(&str, Vec<(&str, &'static str)>)> {
        let kind = |sort| match sort {
            Sort::Symbol => "symbol",
            Sort::Number => "number",
            Sort::Unsigned => "unsigned",
            Sort::Float => "float",
            Sort::Composite(_) => "record",
        };
        let relations = self.derived.iter().map(|&id| self.db.program().relation(id));
        let listed = relations.filter(|it| !it.has_no_facts);
        listed
            .map(|it| {
                (
                    &*it.name,
                    it.columns.iter().map(|column| (&*column.name, kind(column.sort))).collect(),
                )
            })
            .collect()
    }

    /// The fields of each fact of a relation, in the order of their texts. If the program has
    /// outputs and this is none of them, it is derived for this call.
    pub fn rows(&self, relation: &str) -> Result<Vec<Vec<String>>> {
        let id = find_relation(&self.db, relation)?;
        let is_read =
            |(input, _): &&(RelationId, Error)| self.db.program().sources_of(id).contains(input);
        if let Some((_, error)) = self.missing.iter().find(is_read) {
            return Err(error.clone());
        }
        let db = if self.derived.contains(&id) {
            self.db.clone()
        } else {
            self.db
                .restarted_as(Arc::new(Compiled::new(self.db.program().clone())?))
                .run_for(&[id])?
        };
        let columns = &db.program().relation(id).columns;
        let mut rows: Vec<Vec<String>> = Vec::new();
        for fact in db.facts(id) {
            let fields =
                fact.iter().zip(columns).map(|(&value, column)| db.spell(column.sort, value));
            let fields = fields.collect::<Result<_, _>>();
            rows.push(fields.map_err(|cause| Error::new(cause).of_kind(ErrorKind::Limit))?);
        }
        rows.sort_unstable();
        Ok(rows)
    }

    /// What was odd about the program or its files of facts, but did not stop it.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// Tables of the time of each phase, and of the time and facts of each rule, for people.
    pub fn statistics(&self) -> String {
        self.runner.statistics()
    }

    pub(super) fn evaluate(
        rules: &UserRules,
        facts: FactSource<'_>,
        data: Option<(&mut Reasoner, &Querying)>,
        settings: Settings,
        purpose: Purpose<'_>,
    ) -> Result<Self> {
        let options = settings.program.clone();
        let functors = settings.functors.clone();
        let runner = settings.runner();
        let mut checked =
            runner.timed("compile", || runner.rules.compile_program(rules, &options))?;
        let program = &checked.compiled.program;
        let is_output = |&id: &RelationId| program.relation(id).is_output();
        let mut derived: Vec<RelationId> = program.relation_ids().filter(is_output).collect();
        let is_for_outputs = purpose == Purpose::Outputs && !derived.is_empty();
        if is_for_outputs {
            let compile = || Compiled::for_outputs(program.clone(), &derived);
            checked.compiled = Arc::new(runner.timed("compile", compile)?);
        }
        let program = &checked.compiled.program;
        // What is only inspected or recorded is never refused for its subtypes.
        let is_strict =
            purpose == Purpose::Outputs && !options.legacy && program.pragma("legacy").is_none();
        if let Some((span, cause)) = program.widening.as_ref().filter(|_| is_strict) {
            let error = program
                .sources
                .error(*span, format!("wrong type: {cause}"))
                .of_kind(ErrorKind::Rules);
            return Err(
                error.hint("cast it with `as(value, Type)`, or allow it with `.pragma \"legacy\"`")
            );
        }
        let mut warnings = checked.warnings.clone();
        let mut values = Values::new(program, runner.limits.memory, &functors);
        let symbols = checked
            .compiled
            .program
            .symbols
            .iter()
            .map(|symbol| values.give(&symbol.text))
            .collect();
        let compiled = checked.compiled.clone();
        let mut db = runner.start_program(checked, symbols);
        if purpose != Purpose::Outputs {
            db.record_rounds();
        }
        let is_needed = |input| {
            derived.is_empty()
                || derived.iter().any(|&it| compiled.program.sources_of(it).contains(&input))
        };
        let encoding = options.encoding.as_deref();
        let is_inspected = purpose != Purpose::Outputs;
        let fed = data
            .map(|(reasoner, options)| feed(reasoner, options, &mut db, &mut values, is_inspected));
        let (filled, triples) = fed.transpose()?.unzip();
        let filled = filled.unwrap_or_default();
        let inputs = runner
            .timed("read", || db.read_inputs(values, facts, encoding, &filled, &is_needed))?;
        warnings.extend(inputs.warnings);
        if let Purpose::Inspection(wanted) = purpose {
            derived = wanted.iter().filter_map(|name| db.program().find(name)).collect();
        }
        if derived.is_empty() {
            derived = db.program().relation_ids().collect();
        }
        let db = runner.timed("derive", || {
            if is_for_outputs { db.run_once_for(&derived) } else { db.run_for(&derived) }
        })?;
        warnings.extend(db.values.warnings());
        Ok(Self { db, runner, derived, missing: inputs.missing, warnings, triples })
    }
}

pub(super) fn find_relation(db: &Database, name: &str) -> Result<RelationId> {
    let program = db.program();
    if program.find(name).is_some_and(|id| program.relation(id).has_no_facts) {
        let message =
            format!("`{name}` is inline, and has facts only within the rules that use it");
        return Err(Error::invalid(message));
    }
    program.find(name).ok_or_else(|| {
        Error::new(format!("{} has no relation `{name}`", program.sources.name(0)))
            .of_kind(ErrorKind::UnknownName)
            .with_hint(did_you_mean(name, program.relations.iter().map(|it| &*it.name)))
    })
}

impl fmt::Debug for Program {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Program")
            .field("file", &self.db.program().sources.name(0))
            .finish_non_exhaustive()
    }
}
