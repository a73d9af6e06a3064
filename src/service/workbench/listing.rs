//! The relations of a rule file, and the ontology in the normal form that the rules read.

use std::sync::Arc;

use serde::{Serialize, Serializer};

use super::derivation::Derivation;
use super::symbols::Symbols;
use crate::base::{Error, Result};
use crate::calculus::normal_form;
use crate::datalog::Relation;
use crate::service::terms::Axiom;
use crate::syntax::{self, Notation};

/// The relations of a rule file, or the ontology in the normal form that the rules read.
#[derive(Debug, Clone, Serialize)]
pub struct Listing(pub(crate) Listed);

#[derive(Debug, Clone, Serialize)]
#[serde(untagged)]
pub(crate) enum Listed {
    Relations {
        #[serde(skip)]
        file: String,
        relations: Vec<RelationEntry>,
        /// The relations that are derived only when they are read. Their size is given as 0.
        on_demand: Vec<RelationEntry>,
    },
    NormalForm {
        axioms: NormalForm,
    },
}

#[derive(Debug, Clone, Serialize)]
pub(crate) struct RelationEntry {
    pub name: String,
    pub kind: RelationKind,
    pub columns: Vec<String>,
    pub size: usize,
    pub doc: String,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum RelationKind {
    Input,
    Derived,
}

/// Each input fact as an axiom, with the name of its relation.
#[derive(Debug, Clone)]
pub(crate) struct NormalForm(Vec<(Axiom, String)>);

#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct NormalAxiom<'a> {
    pub axiom: String,
    pub relation: &'a str,
}

impl NormalForm {
    /// The axioms in the order of their texts.
    pub fn spelled(&self, notation: Notation) -> Vec<NormalAxiom<'_>> {
        let all = self
            .0
            .iter()
            .map(|(axiom, relation)| NormalAxiom { axiom: axiom.in_notation(notation), relation });
        let mut all: Vec<_> = all.collect();
        all.sort_unstable();
        all
    }
}

impl Serialize for NormalForm {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        #[derive(Serialize)]
        struct Entry<'a> {
            axiom: &'a Axiom,
            relation: &'a str,
        }
        let mut all =
            Vec::from_iter(self.0.iter().map(|(axiom, relation)| Entry { axiom, relation }));
        all.sort_by_cached_key(|entry| (entry.axiom.to_string(), entry.relation));
        all.serialize(serializer)
    }
}

impl Derivation {
    /// The relations, with their sizes and their comments.
    pub fn relations(&self) -> Listing {
        let program = self.db.program();
        let entry = |relation: &Relation, kind, size| RelationEntry {
            name: relation.name.clone(),
            kind,
            columns: relation.columns.iter().map(|column| column.name.clone()).collect(),
            size,
            doc: relation.doc.clone(),
        };
        let relations = program.relation_ids().map(|id| {
            let kind =
                if program.is_derived(id) { RelationKind::Derived } else { RelationKind::Input };
            entry(program.relation(id), kind, self.db.len(id))
        });
        let on_demand = program.on_demand.iter().map(|it| entry(it, RelationKind::Derived, 0));
        Listing(Listed::Relations {
            file: program.sources.name(0).to_owned(),
            relations: relations.collect(),
            on_demand: on_demand.collect(),
        })
    }

    /// The input facts of `el.dl` or `prob_el.dl` as axioms.
    pub fn normal_form(&mut self) -> Result<Listing> {
        let unfit =
            || Error::unsupported("only the facts of el.dl and prob_el.dl are a normalised TBox");
        let Symbols::Terms(ontology) = &self.symbols else { return Err(unfit()) };
        let mut overlay = ontology.overlay();
        let mut axioms = normal_form(&self.db, &mut overlay.terms).map_err(|_| unfit())?;
        // A conjunction is its own name, so the fact that puts it together says nothing new.
        axioms
            .retain(|(_, axiom)| !matches!(axiom, syntax::Axiom::SubClass(sub, sup) if sub == sup));
        let overlay = Arc::new(overlay);
        let axioms =
            axioms.into_iter().map(|(relation, axiom)| (Axiom::of(&overlay, axiom), relation));
        Ok(Listing(Listed::NormalForm { axioms: NormalForm(axioms.collect()) }))
    }
}
