//! What a logic could not use in full, and so what makes an answer incomplete.

use crate::syntax::{Axiom, Ontology};

/// The first construct in a concept or an axiom that a logic cannot use in full, by its name in
/// functional syntax where it has one. `None` if it can use everything.
pub(crate) type OmittedConstruct = Option<&'static str>;

/// An axiom of the ontology that was not used in full.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct OmittedAxiom {
    /// Its index among the ontology's axioms.
    pub axiom: usize,
    /// The construct at fault.
    pub kind: &'static str,
    /// True if its consequences in the logic are kept; false if it is skipped whole.
    pub is_weakened: bool,
}

/// What could not even be read, such as a missing import. Every logic omits it.
pub(crate) fn unread(ontology: &Ontology) -> Vec<OmittedAxiom> {
    let mut omissions = Vec::new();
    for (axiom, stated) in ontology.axioms.iter().enumerate() {
        if let Axiom::Unread(kind, _) = stated.axiom {
            omissions.push(OmittedAxiom { axiom, kind, is_weakened: false });
        }
    }
    omissions
}
