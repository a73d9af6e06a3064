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

super::relations! {
    /// The relations that Rust writes and reads in both rule files.
    pub(crate) struct Relations {
        goal: "s", wanted: "s", modelled: "s",
        told: "ss", conjunction: "sss", existential: "sss", restriction: "sss", part: "ss",
        existential_part: "sss", disjunct: "ss", disjoint: "ss",
        role: "s", told_subrole: "ss", chain: "sss", transitive: "s", range: "ss", successor: "sss",
        individual: "s", assertion: "sss",
        subsumer: "ss", subrole: "ss", range_of: "ss", inconsistent: "", unmet_range: "sss",
    }
}

super::relations! {
    /// The further relations of `el.dl`.
    pub(crate) struct OwlRelations {
        assumed: "s", object_role: "s", has_self: "ss", universal: "ss", functional: "s",
        identified: "s", key: "ssn", key_role: "sns",
        link: "sss", loops: "ss", contingent: "s",
    }
}

super::relations! {
    /// The further relations of `prob_el.dl`.
    pub(crate) struct ProbRelations {
        possibly: "ss", certainly: "ss", if_possibly: "ss", if_certainly: "ss",
        world: "sss", holds: "ssss", link: "sssss",
    }
}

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
