//! Data values: literals, the datatypes that hold them, and the patterns that they match.

mod calendar;
mod datatype;
mod literal;
mod pattern;
mod position;

pub(crate) use calendar::{Calendar, DAY, Step};
pub(crate) use datatype::{
    Datatype, DurationKind, Family, NumberKind, Overlap, TextKind, ValueKind, Zone,
};
pub(crate) use literal::{LONG_NUMBER, Literal};
pub(crate) use pattern::Pattern;
pub(crate) use position::rational;

pub(super) use literal::split_language;
