//! Lists relations and facts, and exports the input facts.

use std::io::{self, Write};
use std::path::Path;
use std::sync::Arc;

use rayon::prelude::*;
use rustc_hash::FxHashMap;
use serde_json::{Value as Json, json};

use super::derivation::Derivation;
use super::symbols::{Shower, Symbols};
use crate::base::{Error, Result, grouped};
use crate::datalog::{Argument, Fields, Relation, RelationId, Value};
use crate::logic::Verdict;
use crate::service::Answer;
use crate::service::answer::unsupported;
use crate::syntax::{Axiom, Naming, Notation, escape_controls};
use crate::write::{Format, Staged, write_json};

/// The facts of one relation that match a pattern. Its verdict is no if there are none.
pub struct FactTable {
    derivation: Derivation,
    relation: RelationId,
    facts: Vec<Fields>,
}

/// The relations of a rule file, or the ontology in the normal form that the rules read.
pub struct Listing {
    derivation: Derivation,
    /// `None` for the relations.
    axioms: Option<Vec<(String, Axiom)>>,
}

impl Derivation {
    /// The relations, with their sizes and their comments.
    pub fn relations(&self) -> Listing {
        Listing { derivation: self.clone(), axioms: None }
    }

    /// The facts that match a pattern such as `subsumer(?x, Heart)`. A relation's name alone
    /// matches all its facts, and `_` any field.
    pub fn facts(&mut self, pattern: &str) -> Result<FactTable> {
        let pattern = self.pattern(pattern)?;
        let first = |variable: &Option<String>| {
            pattern.variables.iter().position(|it| it.is_some() && it == variable)
        };
        let agrees = |fact: &Fields| {
            pattern
                .variables
                .iter()
                .zip(fact)
                .all(|(variable, &value)| first(variable).is_none_or(|it| fact[it] == value))
        };
        let derivation = self.complete_for(pattern.relation)?;
        let facts =
            derivation.db.matches(pattern.relation, &pattern.constants).filter(agrees).collect();
        Ok(FactTable { derivation, relation: pattern.relation, facts })
    }

    /// The input facts of `el.dl` or `prob_el.dl` as axioms.
    pub fn normal_form(&mut self) -> Result<Listing> {
        let unfit = || {
            Error::new("only the facts of el.dl and prob_el.dl are a normalised TBox")
                .hint("for ALE and ALN, see `subsumer show`")
        };
        let Symbols::Terms(ontology) = &mut self.symbols else { return Err(unfit()) };
        let axioms = crate::logic::el::normal_form(&self.db, &mut Arc::make_mut(ontology).terms)
            .map_err(|_| unfit())?;
        Ok(Listing { derivation: self.clone(), axioms: Some(axioms) })
    }

    /// Writes a `.facts` file for each `.input` relation, from which the rule file derives the same
    /// facts under `subsumer run` or Soufflé.
    pub fn export(&self, folder: impl AsRef<Path>) -> Result<()> {
        let (folder, program) = (folder.as_ref(), self.db.program());
        std::fs::create_dir_all(folder).map_err(|cause| Error::io("create", folder, &cause))?;
        // A term that the rules mention must be spelled as they spell it.
        let constants = program
            .symbols
            .iter()
            .enumerate()
            .filter_map(|(i, it)| Some((self.db.constant(Argument::Symbol(i))?, &*it.text)));
        let constants: FxHashMap<Value, &str> = constants.collect();
        let shower = Shower { naming: Naming::Ids, ..self.shower(Notation::Manchester) };
        let mut staged = Vec::new();
        for (id, relation) in
            program.relation_ids().zip(&program.relations).filter(|(_, it)| !it.inputs.is_empty())
        {
            let spelled = |value: Value, column: &crate::datalog::Column| match constants
                .get(&value)
                .filter(|_| !column.is_number)
            {
                Some(text) => (*text).to_owned(),
                None => escape_controls(&shower.bare(value, column)),
            };
            let lines = sorted_rows(relation, &self.db.stated_facts(id), &spelled);
            let line = |fields: &Vec<Arc<str>>| {
                if fields.is_empty() { "()".to_owned() } else { fields.join("\t") }
            };
            let write = |out: &mut dyn Write| {
                lines.iter().try_for_each(|fields| writeln!(out, "{}", line(fields)))
            };
            staged.push(Staged::new(&folder.join(format!("{}.facts", relation.name)), write)?);
        }
        staged.into_iter().try_for_each(Staged::commit)
    }
}

/// Facts as sorted rows of text. Each distinct value is printed once.
pub(super) fn sorted_rows(
    relation: &Relation,
    facts: &[Fields],
    show: &dyn Fn(Value, &crate::datalog::Column) -> String,
) -> Vec<Vec<Arc<str>>> {
    let mut texts: FxHashMap<(Value, bool), Arc<str>> = FxHashMap::default();
    let mut text = |value, column: &crate::datalog::Column| {
        texts.entry((value, column.is_number)).or_insert_with(|| show(value, column).into()).clone()
    };
    let mut rows: Vec<Vec<Arc<str>>> = facts
        .iter()
        .map(|fact| {
            fact.iter().zip(&relation.columns).map(|(&it, column)| text(it, column)).collect()
        })
        .collect();
    rows.par_sort_unstable();
    rows
}

impl FactTable {
    /// Each fact's fields, as text with labels, in sorted order.
    pub fn rows(&self) -> Vec<Vec<String>> {
        let rows = self.sorted(&|value, column| {
            self.derivation.shower(Notation::Manchester).bare(value, column)
        });
        rows.iter().map(|row| row.iter().map(ToString::to_string).collect()).collect()
    }

    fn sorted(
        &self,
        show: &dyn Fn(Value, &crate::datalog::Column) -> String,
    ) -> Vec<Vec<Arc<str>>> {
        sorted_rows(self.derivation.db.program().relation(self.relation), &self.facts, show)
    }
}

const TABLES: &[Format] = &[Format::Text, Format::Tsv, Format::Json];

impl Answer for FactTable {
    const FORMATS: &'static [Format] = TABLES;

    fn verdict(&self) -> Verdict {
        Verdict::from_bool(!self.facts.is_empty())
    }

    fn write(&self, format: Format, notation: Notation, out: &mut dyn Write) -> io::Result<()> {
        let (relation, shower) = (
            self.derivation.db.program().relation(self.relation),
            self.derivation.shower(notation),
        );
        match format {
            Format::Text => self
                .sorted(&|it, column| shower.field(it, column))
                .iter()
                .try_for_each(|row| writeln!(out, "{}({})", relation.name, row.join(", "))),
            Format::Tsv => self
                .sorted(&|it, column| {
                    crate::write::tsv_field(&shower.bare(it, column)).into_owned()
                })
                .iter()
                .try_for_each(|row| writeln!(out, "{}", row.join("\t"))),
            Format::Json => {
                let field = |(text, column): (&Arc<str>, &crate::datalog::Column)| {
                    text.parse::<i32>()
                        .ok()
                        .filter(|_| column.is_number)
                        .map_or(json!(**text), Json::from)
                };
                let rows = self.sorted(&|it, column| shower.bare(it, column));
                let facts: Json = rows
                    .iter()
                    .map(|row| row.iter().zip(&relation.columns).map(field).collect::<Json>())
                    .collect();
                let columns: Json = relation.columns.iter().map(|it| &*it.name).collect();
                write_json(
                    &json!({ "relation": relation.name, "columns": columns, "facts": facts }),
                    out,
                )
            }
            _ => unsupported(format),
        }
    }
}

impl Listing {
    fn write_relations(&self, format: Format, out: &mut dyn Write) -> io::Result<()> {
        let db = &self.derivation.db;
        let relations = || {
            db.program()
                .relation_ids()
                .zip(&db.program().relations)
                .map(|(id, it)| (it, db.len(id), db.program().is_derived(id)))
        };
        let kind = |is_derived| if is_derived { "derived" } else { "input" };
        let columns =
            |it: &Relation| it.columns.iter().map(|column| column.name.clone()).collect::<Vec<_>>();
        match format {
            Format::Text => [false, true].into_iter().try_for_each(|wanted| {
                writeln!(
                    out,
                    "{} relations of {}",
                    if wanted { "\nDerived" } else { "Input" },
                    db.program().sources.name(0)
                )?;
                relations().filter(|it| it.2 == wanted).try_for_each(|(it, size, _)| {
                    let doc = if it.doc.is_empty() {
                        String::new()
                    } else {
                        format!("\n{:14}{}", "", escape_controls(&it.doc))
                    };
                    writeln!(
                        out,
                        "{:>10}  {}({}){doc}",
                        grouped(size),
                        it.name,
                        columns(it).join(", ")
                    )
                })
            }),
            Format::Tsv => relations().try_for_each(|(it, size, is_derived)| {
                writeln!(
                    out,
                    "{}\t{}\t{size}\t{}",
                    it.name,
                    kind(is_derived),
                    escape_controls(&it.doc)
                )
            }),
            _ => {
                let entry = |(it, size, is_derived): (&Relation, _, _)| json!({ "name": it.name, "kind": kind(is_derived), "columns": columns(it), "size": size, "doc": it.doc });
                write_json(&json!({ "relations": relations().map(entry).collect::<Json>() }), out)
            }
        }
    }
}

impl Answer for Listing {
    const FORMATS: &'static [Format] = TABLES;

    fn verdict(&self) -> Verdict {
        Verdict::Yes
    }

    fn write(&self, format: Format, notation: Notation, out: &mut dyn Write) -> io::Result<()> {
        let (Some(axioms), Symbols::Terms(ontology)) = (&self.axioms, &self.derivation.symbols)
        else {
            return if TABLES.contains(&format) {
                self.write_relations(format, out)
            } else {
                unsupported(format)
            };
        };
        let printer = ontology.printer().with_notation(notation);
        // A conjunction is its own name, so the fact that puts it together says nothing new.
        let axioms = axioms
            .iter()
            .filter(|(_, axiom)| !matches!(axiom, Axiom::SubClass(sub, sup) if sub == sup));
        let mut lines: Vec<(String, &str)> =
            axioms.map(|(relation, axiom)| (printer.axiom(axiom), &**relation)).collect();
        lines.sort_unstable();
        match format {
            Format::Text => lines
                .iter()
                .try_for_each(|(axiom, relation)| writeln!(out, "{axiom}  # {relation}")),
            Format::Tsv => {
                lines.iter().try_for_each(|(axiom, relation)| writeln!(out, "{axiom}\t{relation}"))
            }
            Format::Json => {
                let axioms: Json = lines
                    .iter()
                    .map(|(axiom, relation)| json!({ "axiom": axiom, "relation": relation }))
                    .collect();
                write_json(&json!({ "axioms": axioms }), out)
            }
            _ => unsupported(format),
        }
    }
}
