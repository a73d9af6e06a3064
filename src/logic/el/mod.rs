//! OWL 2 EL, by `rules/el.dl`, and Prob-EL01, by `rules/prob_el.dl`. They share their normal form.

mod completion;
mod data;
mod encode_axiom;
mod encode_concept;
mod encoder;
mod justify;
mod model;
mod normal_form;
mod question;

pub(crate) use completion::{Completion, Scope};
pub(crate) use encoder::Origins;
pub(crate) use justify::{Justification, Justifier};
pub(crate) use model::{Description, Element, Model};
pub(crate) use normal_form::normal_form;
pub(crate) use question::Subsumptions;

use super::relations::{ElRelations as Relations, OwlRelations, ProbRelations};

/// Which of the two rule files is in use.
#[derive(Debug, Clone, Copy)]
pub(crate) enum Dialect {
    Owl(OwlRelations),
    Prob(ProbRelations),
}

impl Dialect {
    pub fn owl(self) -> Option<OwlRelations> {
        if let Self::Owl(relations) = self { Some(relations) } else { None }
    }
}
