//! Divides the data values into *cells*, so that each data range is a set of cells.
//!
//! Each literal is a cell. The other values are grouped by their kinds and by where they lie among
//! the bounds of all the facets. A pattern cuts across such a group, so it is *unsure* of it.

use std::collections::BTreeSet;

use indexmap::{IndexMap, IndexSet};
use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::Zero;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::facet::{Cell, Facet, Share};
use super::stretch::{Size, Stretch};
use crate::base::grow_stack;
use crate::syntax::values::ValueKind;
use crate::syntax::vocabulary::LITERAL;
use crate::syntax::{Concept, ConceptId, Datatype, Family, Literal, Overlap, Terms};

/// The cells of a data range. Both lists are in order.
#[derive(Debug, Clone, Default)]
pub(crate) struct Extent {
    /// Those that may have a value of the range.
    pub possible: Vec<u32>,
    /// Those of them that may also have a value outside it.
    pub unsure: Vec<u32>,
}

pub(crate) struct Cells<'a> {
    terms: &'a Terms,
    definitions: &'a FxHashMap<ConceptId, ConceptId>,
    cells: Vec<Cell>,
    of_literals: FxHashMap<ConceptId, u32>,
    /// The facets of each restricted datatype, if they are all understood.
    facets: FxHashMap<ConceptId, Vec<Facet>>,
    /// The cells of each range so far, or `None` if they are unknown.
    known: FxHashMap<ConceptId, Option<Extent>>,
}

/// For each family that has cells of its own, the positions at which they are cut.
type Cuts = IndexMap<Family, BTreeSet<BigRational>>;

impl<'a> Cells<'a> {
    /// `definitions` has those of the defined datatypes.
    pub fn new(
        terms: &'a Terms,
        ranges: &[ConceptId],
        definitions: &'a FxHashMap<ConceptId, ConceptId>,
    ) -> Self {
        let mut cells = Self {
            terms,
            definitions,
            cells: Vec::new(),
            of_literals: FxHashMap::default(),
            facets: FxHashMap::default(),
            known: FxHashMap::default(),
        };
        // A family beyond OWL 2 that nothing mentions stays in the last cell.
        let mut cuts: Cuts = Family::OF_OWL.into_iter().map(|it| (it, BTreeSet::new())).collect();
        let mut samples: IndexSet<Literal, FxBuildHasher> = IndexSet::default();
        for concept in cells.with_all_parts(ranges) {
            match &terms[concept] {
                Concept::Literal(literal) if let Some(family) = literal.family() => {
                    cuts.entry(family).or_default();
                    cells.of_literals.insert(concept, cells.cells.len() as u32);
                    cells.cells.push(Cell::of_literal(literal));
                }
                Concept::Datatype(name)
                    if let Some(datatype) = Datatype::from_iri(&terms[*name]) =>
                {
                    let bounds = [datatype.bounds.0, datatype.bounds.1].into_iter();
                    let bounds = bounds.filter(|&it| it != i128::MIN && it != i128::MAX);
                    cuts.entry(datatype.family)
                        .or_default()
                        .extend(bounds.map(|it| BigRational::from(BigInt::from(it))));
                }
                Concept::Facets(..) => _ = cells.read_facets(concept, &mut cuts, &mut samples),
                _ => {}
            }
        }
        for literal in cells.cells.iter().filter_map(|cell| cell.literal.as_ref()) {
            samples.swap_remove(literal);
        }
        cells.cells.extend(samples.iter().map(Cell::of_literal));
        let mut others = Vec::new();
        for (family, cuts) in &cuts {
            others.extend(family.kinds().into_iter().flat_map(|kind| cells.others(kind, cuts)));
        }
        cells.cells.extend(others);
        cells.cells.push(Cell { kind: None, position: None, size: Size::Infinite, literal: None });
        cells
    }

    pub fn all(&self) -> &[Cell] {
        &self.cells
    }

    /// Some ranges, with all that they and the definitions of their datatypes are made of.
    fn with_all_parts(&self, ranges: &[ConceptId]) -> Vec<ConceptId> {
        let mut parts = self.terms.closure(ranges.iter().copied());
        loop {
            let definitions = parts.iter().filter_map(|part| self.definitions.get(part));
            let more = self.terms.closure(parts.iter().chain(definitions).copied());
            if more.len() == parts.len() {
                return parts;
            }
            parts = more;
        }
    }

    /// The family of the datatype that a range restricts.
    fn family_of(&self, mut range: ConceptId) -> Option<Family> {
        // A datatype that is defined by itself has none.
        for _ in 0..self.terms.concept_count() {
            range = match &self.terms[range] {
                Concept::Facets(base, _) => *base,
                Concept::And(operands) => operands[0],
                Concept::Datatype(_) if let Some(&definition) = self.definitions.get(&range) => {
                    definition
                }
                Concept::Datatype(name) => {
                    return Some(Datatype::from_iri(&self.terms[*name])?.family);
                }
                _ => return None,
            };
        }
        None
    }

    /// Notes the facets of a restricted datatype, unless one of them is not understood.
    fn read_facets(
        &mut self,
        range: ConceptId,
        cuts: &mut Cuts,
        samples: &mut IndexSet<Literal, FxBuildHasher>,
    ) -> Option<()> {
        let Concept::Facets(_, written) = &self.terms[range] else { return None };
        let family = self.family_of(range)?;
        let mut facets = Vec::new();
        for &(name, value) in written {
            let Concept::Literal(value) = &self.terms[value] else { return None };
            let facet = Facet::new(&self.terms[name], value, family)?;
            for (cut_family, positions) in cuts.iter_mut() {
                if *cut_family == family || (family.has_length() && cut_family.has_length()) {
                    positions.extend(facet.cuts());
                }
            }
            samples.extend(facet.samples(value, family).into_iter().filter(|it| it.is_understood));
            facets.push(facet);
        }
        self.facets.insert(range, facets);
        Some(())
    }

    /// The cells for the values of a kind that are no literals.
    fn others(&self, kind: ValueKind, cuts: &BTreeSet<BigRational>) -> Vec<Cell> {
        let literals = || self.cells.iter().filter(|cell| cell.kind == Some(kind));
        let mut taken: Vec<&BigRational> =
            literals().filter_map(|it| it.position.as_ref()).collect();
        taken.sort_unstable();
        let mut cuts = cuts.clone();
        if matches!(kind, ValueKind::Duration(_)) {
            cuts.insert(BigRational::zero());
        }
        let cell = |position, size| Cell { kind: Some(kind), position, size, literal: None };
        let groups = Stretch { kind, cuts: &cuts, taken }.groups();
        let mut cells: Vec<Cell> =
            groups.into_iter().map(|(position, size)| cell(Some(position), size)).collect();
        let has_not_a_number = matches!(kind, ValueKind::Double | ValueKind::Float);
        if has_not_a_number && literals().all(|it| it.position.is_some()) {
            cells.push(cell(None, Size::Finite(1)));
        }
        cells
    }

    /// The cells of a data range. `None` if it has an unknown datatype or facet.
    pub fn of(&mut self, range: ConceptId) -> Option<Extent> {
        if let Concept::Literal(_) = self.terms[range] {
            let &cell = self.of_literals.get(&range)?;
            return Some(Extent { possible: vec![cell], unsure: Vec::new() });
        } else if let Some(known) = self.known.get(&range) {
            return known.clone();
        }
        // A datatype that is defined by itself stays unknown.
        self.known.insert(range, None);
        let extent = grow_stack(|| self.evaluate(range));
        self.known.insert(range, extent.clone());
        extent
    }

    fn evaluate(&mut self, range: ConceptId) -> Option<Extent> {
        let terms = self.terms;
        let mut extent =
            Extent { possible: (0..self.cells.len() as u32).collect(), unsure: Vec::new() };
        match &terms[range] {
            Concept::Top => {}
            Concept::Datatype(name) if &terms[*name] == LITERAL => {}
            Concept::Datatype(_) if let Some(&definition) = self.definitions.get(&range) => {
                return self.of(definition);
            }
            Concept::Datatype(name) => {
                let datatype = Datatype::from_iri(&terms[*name])?;
                extent.narrow(|cell| self.cells[cell as usize].is_within(datatype).into());
            }
            Concept::Not(inner) => {
                let inner = self.of(*inner)?;
                extent.narrow(|cell| match inner.share(cell) {
                    Share::Nothing => Share::All,
                    Share::Unsure => Share::Unsure,
                    Share::All => Share::Nothing,
                });
            }
            Concept::And(operands) => {
                for &operand in operands {
                    let inner = self.of(operand)?;
                    extent.narrow(|cell| inner.share(cell));
                }
            }
            Concept::Or(operands) => {
                let mut shares = vec![Share::Nothing; self.cells.len()];
                for &operand in operands {
                    let inner = self.of(operand)?;
                    for &cell in &inner.possible {
                        if shares[cell as usize] != Share::All {
                            shares[cell as usize] = inner.share(cell);
                        }
                    }
                }
                extent.narrow(|cell| shares[cell as usize]);
            }
            Concept::Facets(base, _) => {
                extent = self.of(*base)?;
                for facet in self.facets.get(&range)? {
                    extent.narrow(|cell| facet.admits(&self.cells[cell as usize]));
                }
            }
            _ => return None,
        }
        Some(extent)
    }
}

impl Extent {
    pub fn share(&self, cell: u32) -> Share {
        match self.unsure.binary_search(&cell) {
            Ok(_) => Share::Unsure,
            Err(_) => self.possible.binary_search(&cell).is_ok().into(),
        }
    }

    /// Makes it the intersection with a range that has this share of each cell.
    fn narrow(&mut self, share_of: impl Fn(u32) -> Share) {
        let unsure = std::mem::take(&mut self.unsure);
        self.possible.retain(|cell| {
            let share = share_of(*cell);
            if share == Share::Unsure || (share == Share::All && unsure.binary_search(cell).is_ok())
            {
                self.unsure.push(*cell);
            }
            share != Share::Nothing
        });
    }
}

impl Cell {
    fn of_literal(literal: &Literal) -> Self {
        Self {
            kind: literal.kind(),
            position: literal.position(),
            size: Size::Finite(1),
            literal: Some(literal.clone()),
        }
    }

    fn is_within(&self, datatype: Datatype) -> bool {
        let space = match (self.kind, &self.position) {
            (None, _) => return false,
            (Some(kind), None) => Datatype::of(kind),
            (Some(kind), Some(position)) => kind.space_at(position),
        };
        space.overlap(datatype) == Overlap::Within
    }

    /// Its value, if it has just one and that can be written down.
    pub fn only_value(&self) -> Option<Literal> {
        let derived = || {
            self.kind?.value_at(self.position.as_ref()?).filter(|_| self.size == Size::Finite(1))
        };
        self.literal.clone().or_else(derived)
    }
}
