//! The two rule files for EL, and the relations that only one of them has.

use crate::base::Result;
use crate::calculus::common::Logic;
use crate::datalog::{Program, RelationId};
use crate::rulebook::{EL_FILE, OwlRelations, ProbRelations};

/// Which of the two rule files is in use.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub(crate) enum Dialect {
    #[default]
    Owl,
    Prob,
}

impl Dialect {
    pub fn file(self) -> &'static str {
        match self {
            Self::Owl => EL_FILE,
            Self::Prob => "prob_el.dl",
        }
    }

    pub fn logic(self) -> Logic {
        match self {
            Self::Owl => Logic::El,
            Self::Prob => Logic::ProbEl,
        }
    }

    pub fn of_file(file: &str) -> Option<Self> {
        [Self::Owl, Self::Prob].into_iter().find(|dialect| dialect.file() == file)
    }
}

/// The relations from which the canonical model is read.
#[derive(Debug, Clone, Copy)]
pub(super) enum ModelRelations {
    Plain(OwlRelations),
    WithWorlds(ProbRelations),
}

/// Each is `None` if the file in use lacks it. A fact for such a relation is not inserted, and an
/// axiom that needs it is omitted.
#[derive(Debug, Clone, Copy)]
pub(super) struct OptionalRelations {
    pub assumed: Option<RelationId>,
    pub contingent: Option<RelationId>,
    pub link: Option<RelationId>,
    pub object_role: Option<RelationId>,
    pub has_self: Option<RelationId>,
    pub universal: Option<RelationId>,
    pub functional: Option<RelationId>,
    pub identified: Option<RelationId>,
    pub key: Option<RelationId>,
    pub key_role: Option<RelationId>,
    pub possibly: Option<RelationId>,
    pub certainly: Option<RelationId>,
    pub if_possibly: Option<RelationId>,
    pub if_certainly: Option<RelationId>,
}

impl ModelRelations {
    pub fn find(program: &Program, dialect: Dialect) -> Result<Self> {
        match dialect {
            Dialect::Owl => OwlRelations::find(program).map(Self::Plain),
            Dialect::Prob => ProbRelations::find(program).map(Self::WithWorlds),
        }
    }

    pub fn optional(self) -> OptionalRelations {
        let (owl, prob) = match self {
            Self::Plain(owl) => (Some(owl), None),
            Self::WithWorlds(prob) => (None, Some(prob)),
        };
        OptionalRelations {
            assumed: owl.map(|it| it.assumed),
            contingent: owl.map(|it| it.contingent),
            link: owl.map(|it| it.link),
            object_role: owl.map(|it| it.object_role),
            has_self: owl.map(|it| it.has_self),
            universal: owl.map(|it| it.universal),
            functional: owl.map(|it| it.functional),
            identified: owl.map(|it| it.identified),
            key: owl.map(|it| it.key),
            key_role: owl.map(|it| it.key_role),
            possibly: prob.map(|it| it.possibly),
            certainly: prob.map(|it| it.certainly),
            if_possibly: prob.map(|it| it.if_possibly),
            if_certainly: prob.map(|it| it.if_certainly),
        }
    }
}
