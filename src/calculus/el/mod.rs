//! OWL 2 EL, by `rules/el.dl`, and Prob-EL01, by `rules/prob_el.dl`. They share their normal form.

mod assume;
mod calculus;
mod completion;
mod data;
mod dialect;
mod encode_axiom;
mod encode_concept;
mod encode_data;
mod encoder;
mod justify;
mod model;
mod normal_form;
mod omissions;

pub(crate) use calculus::ElCalculus;
pub(crate) use completion::Completion;
pub(crate) use dialect::Dialect;
pub(crate) use justify::steps_from;
pub(crate) use normal_form::normal_form;
