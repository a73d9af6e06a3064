//! A SWRL rule as the search matches it.

use crate::syntax::{ConceptId, RoleId};

/// The number of a variable or a constant of a rule.
pub(crate) type Slot = usize;

#[derive(Debug, Clone)]
pub(crate) enum Operation {
    /// A built-in that tests all its arguments.
    Test(Box<str>),
    /// A built-in that computes its first argument from the others, which are those of the call.
    Compute(Box<str>),
    /// Takes the component with this index out of a value that a constructor such as `date` makes.
    Component(Box<str>, usize),
    /// Tests whether a literal lies in a data range.
    InRange(ConceptId),
    /// Makes the concept ∃role.{v} for a literal v.
    HasValue(RoleId),
}

/// An atom of the body that is looked up among the named individuals.
#[derive(Debug, Clone, Copy)]
pub(crate) enum Lookup {
    Class(Slot, ConceptId),
    Role(Slot, RoleId, Slot),
    Same(Slot, Slot),
}

/// A built-in or a data range of the body. A test has a slot of its own for its result.
#[derive(Debug, Clone)]
pub(crate) struct Calculation {
    pub operation: Operation,
    pub arguments: Vec<Slot>,
    pub result: Slot,
}

#[derive(Debug, Clone, Copy)]
pub(crate) enum Conclusion {
    Class(Slot, ConceptId),
    Related(Slot, RoleId, Slot),
    /// The same for a data property.
    Value(Slot, RoleId, Slot),
    Same(Slot, Slot),
    Different(Slot, Slot),
    /// That of an empty head.
    False,
}

#[derive(Debug, Clone, Default)]
pub(crate) struct Steps {
    /// For each slot, its individual or literal if it is a constant.
    pub constants: Vec<Option<ConceptId>>,
    /// The slots that stand for individuals.
    pub individuals: Vec<Slot>,
    /// They may be taken in any order.
    pub lookups: Vec<Lookup>,
    /// They follow the lookups, in this order.
    pub calculations: Vec<Calculation>,
    /// The pairs that must differ.
    pub different: Vec<(Slot, Slot)>,
    pub conclusions: Vec<Conclusion>,
}

impl Steps {
    /// The classes of the lookups and the conclusions.
    pub fn classes_mut(&mut self) -> impl Iterator<Item = &mut ConceptId> {
        let looked_up = self.lookups.iter_mut().filter_map(|lookup| match lookup {
            Lookup::Class(_, class) => Some(class),
            _ => None,
        });
        looked_up.chain(self.conclusions.iter_mut().filter_map(|conclusion| match conclusion {
            Conclusion::Class(_, class) => Some(class),
            _ => None,
        }))
    }
}
