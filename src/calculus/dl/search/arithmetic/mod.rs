//! Decides how many successors of each kind meet some demands and bounds. It knows nothing of graphs.

mod kinds;
mod simplex;

pub(super) use kinds::{Problem, Share};

/// The work that a calculation may still do.
pub(super) struct Allowance(pub usize);

/// A calculation has used up its allowance.
#[derive(Debug)]
pub(super) struct Exhausted;

impl Allowance {
    fn spend(&mut self, work: usize) -> Result<(), Exhausted> {
        self.0 = self.0.checked_sub(work).ok_or(Exhausted)?;
        Ok(())
    }
}
