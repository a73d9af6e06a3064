//! Horn OWL 2 DL, by `rules/horn.dl`, with a certificate of what may be missing beyond it.

mod assertions;
mod automaton;
mod calculus;
mod cases;
mod certify;
mod encode_axiom;
mod encode_concept;
mod encode_data;
mod encode_role;
mod encode_rule;
mod encoder;
mod justify;
mod layer;
mod model;
mod negation;
mod prove;
mod question;
mod role_box;
mod saturation;
mod settle;
mod unravel;

pub(crate) use calculus::{HornCalculus, Searching};
pub(crate) use saturation::Saturation;
