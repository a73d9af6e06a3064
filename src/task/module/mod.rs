//! Locality modules: the axioms that can matter for some entities.

mod encode;
mod individuals;

pub use individuals::Individuals;

use rustc_hash::FxHashSet;

use crate::base::Result;
use crate::calculus::unread;
use crate::route::Consulted;
use crate::rulebook::{Field, ModuleRelations, RuleRunner};
use crate::syntax::{ConceptId, Kind, Name, Ontology, RoleId};
use encode::Encoder;

const FILE: &str = "module.dl";

/// A kind of locality module. Each keeps all that the ontology entails about the entities it is for.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum), value(rename_all = "UPPER"))]
#[non_exhaustive]
pub enum Locality {
    /// The entities, and all that is above them.
    Bot,
    /// The entities, and all that is below them.
    Top,
    /// The entities, and what lies between them. It is the smallest of the three.
    #[default]
    Star,
}

pub(crate) struct Module {
    /// The indexes of its axioms, in order.
    pub axioms: Vec<usize>,
    /// The seeds, and the entities of those axioms.
    pub signature: FxHashSet<Name>,
}

impl Module {
    pub fn new(
        ontology: &mut Ontology,
        runner: &RuleRunner,
        seeds: &[Name],
        locality: Locality,
    ) -> Result<Consulted<Self>> {
        let all: Vec<usize> = (0..ontology.axioms.len()).collect();
        Self::within(&all, ontology, runner, seeds, locality)
    }

    /// The same, of only the axioms with these indexes.
    pub fn within(
        all: &[usize],
        ontology: &mut Ontology,
        runner: &RuleRunner,
        seeds: &[Name],
        locality: Locality,
    ) -> Result<Consulted<Self>> {
        let mut is_top = locality == Locality::Top;
        let mut module = Self::among(all, ontology, runner, seeds, is_top)?;
        // A STAR module is what is left when neither kind takes more away.
        let mut count = usize::MAX;
        while locality == Locality::Star && module.axioms.len() < count {
            count = module.axioms.len();
            is_top = !is_top;
            module = Self::among(&module.axioms, ontology, runner, seeds, is_top)?;
        }
        Ok(Consulted { omissions: unread(ontology), ..Consulted::without_logic(module) })
    }

    /// The BOT or the TOP module of some of the axioms.
    fn among(
        axioms: &[usize],
        ontology: &mut Ontology,
        runner: &RuleRunner,
        seeds: &[Name],
        is_top: bool,
    ) -> Result<Self> {
        let mut db = runner.start(FILE, ontology)?;
        let relations = ModuleRelations::find(db.program())?;
        db.insert(if is_top { relations.top } else { relations.bot }, &[]);
        // Printing every axiom takes longer than all the rest, so only facts that people will read have their texts.
        let is_read = runner.is_recording() || db.program().orders_symbols();
        let symbol = |&index: &usize| match is_read {
            true => {
                let text = ontology.printer().axiom(&ontology.axioms[index].axiom);
                ontology.terms.verbatim(&text).value()
            }
            false => Name(index as u32).value(),
        };
        let symbols: Vec<_> = axioms.iter().map(symbol).collect();
        let mut encoder = Encoder::new(&mut ontology.terms, &mut db, relations);
        for &name in seeds {
            encoder.seed(name);
        }
        for (&index, &symbol) in axioms.iter().zip(&symbols) {
            encoder.axiom(symbol, &ontology.axioms[index].axiom);
        }
        runner.run(&mut db, ontology)?;
        runner.record(FILE, || db.clone());

        let terms = &ontology.terms;
        let entities = db
            .facts(relations.signature)
            .filter_map(|it| terms.name_of(ConceptId::from_value(it[0])));
        let properties = db
            .facts(relations.property_signature)
            .filter_map(|it| terms.role_name(RoleId::from_value(it[0])));
        let kept = axioms
            .iter()
            .zip(symbols)
            .filter(|(_, symbol)| db.has(relations.in_module, &[*symbol]));
        Ok(Self {
            axioms: kept.map(|(&index, _)| index).collect(),
            signature: entities.chain(properties).chain(seeds.iter().copied()).collect(),
        })
    }
}

/// The kinds of entity that a module can be for.
pub(crate) const SEED_KINDS: [Kind; 5] =
    [Kind::Class, Kind::Property, Kind::Individual, Kind::Datatype, Kind::AnnotationProperty];
