//! The plans that have been made.

use std::sync::{Arc, Mutex};

use rustc_hash::FxHashMap;

use super::start::Start;
use super::steps::Plan;
use crate::datalog::lang::RelationId;
use crate::datalog::store::Order;

/// The plans made so far. Copies of a database share them.
#[derive(Default)]
pub(crate) struct Plans(pub Mutex<Cache>);

#[derive(Default)]
pub(crate) struct Cache {
    /// Each plan, with the sizes of the finished relations that it was made for.
    pub plans: FxHashMap<(usize, Start), (Arc<Plan>, Sizes)>,
    /// The indexes that plans use, which later plans share if they can.
    pub orders: FxHashMap<RelationId, Vec<Order>>,
}

type Sizes = Vec<(RelationId, usize)>;
