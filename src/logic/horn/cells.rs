//! Divides the data values into *cells*, so that each data range is a set of cells.
//!
//! Each literal is a cell. The other values are grouped by their datatypes and by where they lie
//! among the bounds of all the facets.

use std::collections::BTreeSet;

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::Zero;
use rustc_hash::FxHashMap;

use super::facet::{Facet, cuts_of};
use super::stretch::{Cell, Size, Stretch, gaps};
use crate::base::grow_stack;
use crate::syntax::vocabulary::LITERAL;
use crate::syntax::{Concept, ConceptId, Datatype, Family, INTEGER, Overlap, Terms};

pub(super) struct Cells<'a> {
    terms: &'a Terms,
    definitions: &'a FxHashMap<ConceptId, ConceptId>,
    cells: Vec<Cell>,
    of_literals: FxHashMap<ConceptId, u32>,
    /// The cells of each range so far, or `None` if they are unknown.
    known: FxHashMap<ConceptId, Option<Vec<u32>>>,
}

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
            known: FxHashMap::default(),
        };
        let mut cuts: Vec<(Family, BigRational)> = Vec::new();
        for concept in terms.closure(ranges.iter().copied()) {
            match &terms[concept] {
                Concept::Literal(literal) if let Some(space) = literal.space() => {
                    cells.of_literals.insert(concept, cells.cells.len() as u32);
                    cells.cells.push(Cell {
                        space: Some(space),
                        position: literal.position(),
                        size: Size::Finite(1),
                    });
                }
                Concept::Datatype(name)
                    if let Some(Datatype { bounds, .. }) = Datatype::from_iri(&terms[*name]) =>
                {
                    let bounds = [bounds.0, bounds.1]
                        .into_iter()
                        .filter(|&it| it != i128::MIN && it != i128::MAX);
                    cuts.extend(bounds.map(|bound| (Family::Number, BigInt::from(bound).into())));
                }
                Concept::Facets(_, facets) => cuts
                    .extend(facets.iter().flat_map(|&(name, bound)| cuts_of(terms, name, bound))),
                _ => {}
            }
        }
        let others: Vec<Cell> =
            Family::ALL.into_iter().flat_map(|family| cells.others(family, &cuts)).collect();
        cells.cells.extend(others);
        cells.cells.push(Cell { space: None, position: None, size: Size::Infinite });
        cells
    }

    pub fn sizes(&self) -> impl Iterator<Item = Size> {
        self.cells.iter().map(|cell| cell.size)
    }

    /// The cells for the values of a family that are no literals.
    fn others(&self, family: Family, cuts: &[(Family, BigRational)]) -> Vec<Cell> {
        let cuts: BTreeSet<BigRational> =
            cuts.iter().filter(|it| it.0 == family).map(|it| it.1.clone()).collect();
        let mut cells = Vec::new();
        for level in 0..family.levels() {
            let is_here = |cell: &&Cell| {
                cell.space.is_some_and(|it| it.family == family && it.level == level)
            };
            let mut taken: Vec<Option<&BigRational>> =
                self.cells.iter().filter(is_here).map(|it| it.position.as_ref()).collect();
            taken.sort_unstable();
            let stretch = Stretch { family, level, taken };
            let found = match family {
                Family::Number if level < INTEGER => gaps(&cuts),
                Family::Instant => [gaps(&cuts), stretch.instants(&cuts)].concat(),
                Family::Xml => vec![(BigRational::zero(), Size::Infinite)],
                _ => stretch.segments(&cuts),
            };
            let cell = |(position, size): (BigRational, Size)| Cell {
                space: Some(Datatype::at(family, level, &position)),
                position: Some(position),
                size,
            };
            cells.extend(found.into_iter().map(cell));
            if matches!(family, Family::Double | Family::Float) && !stretch.taken.contains(&None) {
                let not_a_number = Datatype::at(family, level, &BigRational::zero());
                cells.push(Cell {
                    space: Some(not_a_number),
                    position: None,
                    size: Size::Finite(1),
                });
            }
        }
        cells
    }

    /// The cells of a data range, in order. `None` if it has an unknown datatype or facet.
    pub fn of(&mut self, range: ConceptId) -> Option<Vec<u32>> {
        if let Concept::Literal(_) = self.terms[range] {
            return self.of_literals.get(&range).map(|&cell| vec![cell]);
        } else if let Some(known) = self.known.get(&range) {
            return known.clone();
        }
        // A datatype that is defined by itself stays unknown.
        self.known.insert(range, None);
        let cells = grow_stack(|| self.evaluate(range));
        self.known.insert(range, cells.clone());
        cells
    }

    fn evaluate(&mut self, range: ConceptId) -> Option<Vec<u32>> {
        let terms = self.terms;
        let mut cells: Vec<u32> = (0..self.cells.len() as u32).collect();
        match &terms[range] {
            Concept::Top => {}
            Concept::Datatype(name) if &terms[*name] == LITERAL => {}
            Concept::Datatype(_) if let Some(&definition) = self.definitions.get(&range) => {
                return self.of(definition);
            }
            Concept::Datatype(name) => {
                let datatype = Datatype::from_iri(&terms[*name])?;
                cells.retain(|&it| {
                    self.cells[it as usize]
                        .space
                        .is_some_and(|it| it.overlap(datatype) == Overlap::Within)
                });
            }
            Concept::Not(inner) => {
                let inner = self.of(*inner)?;
                cells.retain(|cell| inner.binary_search(cell).is_err());
            }
            Concept::And(operands) => {
                for &operand in operands {
                    let inner = self.of(operand)?;
                    cells.retain(|cell| inner.binary_search(cell).is_ok());
                }
            }
            Concept::Or(operands) => {
                cells = operands
                    .iter()
                    .map(|&operand| self.of(operand))
                    .collect::<Option<Vec<_>>>()?
                    .concat();
                cells.sort_unstable();
                cells.dedup();
            }
            Concept::Facets(base, facets) => {
                cells = self.of(*base)?;
                for &(name, bound) in facets {
                    let Concept::Literal(bound) = &terms[bound] else { return None };
                    let facet = Facet::new(&terms[name], bound)?;
                    let verdicts =
                        cells.iter().map(|&cell| facet.admits(&self.cells[cell as usize]));
                    let mut verdicts = verdicts.collect::<Option<Vec<bool>>>()?.into_iter();
                    cells.retain(|_| verdicts.next() == Some(true));
                }
            }
            _ => return None,
        }
        Some(cells)
    }
}
