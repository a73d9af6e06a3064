//! OWL 2 EL, by `rules/el.dl`.

mod completion;
mod data;
mod encode_axiom;
mod encode_concept;
mod encoder;
mod question;

pub(crate) use completion::Completion;
pub(crate) use question::Subsumptions;

super::relations! {
    /// The relations of `el.dl` that Rust writes and reads.
    pub(crate) struct Relations in "el.dl" {
        goal: "s", assumed: "s", wanted: "s",
        told: "ss", conjunction: "sss", existential: "sss", restriction: "sss", part: "ss",
        existential_part: "sss", disjunct: "ss", disjoint: "ss",
        role: "s", object_role: "s", told_subrole: "ss", chain: "sss", transitive: "s", range: "ss",
        successor: "sss", has_self: "ss", universal: "ss", functional: "s",
        individual: "s", assertion: "sss", identified: "s", key: "ssn", key_role: "sns",
        subsumer: "ss", link: "sss", subrole: "ss", inconsistent: "", contingent: "s", unmet_range: "sss",
    }
}
