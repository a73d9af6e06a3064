//! The facets that bound a value or its length.

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, Zero};

use super::stretch::Cell;
use crate::syntax::vocabulary::{XSD, local_part};
use crate::syntax::{Concept, ConceptId, Datatype, Family, Literal, Name, Terms};

/// How far a time without a zone can be from the same one in UTC, in seconds.
const ZONE_SPREAD: u32 = 14 * 3600;

/// The positions at which a facet can change from true to false, each with its family.
pub(super) fn cuts_of(terms: &Terms, name: Name, bound: ConceptId) -> Vec<(Family, BigRational)> {
    let Concept::Literal(bound) = &terms[bound] else { return Vec::new() };
    let Some(facet) = Facet::new(&terms[name], bound) else { return Vec::new() };
    let mut positions = vec![facet.low.clone(), facet.high.clone()];
    if facet.space.family == Family::Instant {
        positions.extend([
            &facet.low - BigInt::from(ZONE_SPREAD),
            &facet.high + BigInt::from(ZONE_SPREAD),
        ]);
    }
    let families = Family::ALL.into_iter().filter(|&family| facet.applies_to(family));
    families
        .flat_map(|family| positions.iter().map(move |it| (family, it.clone())).collect::<Vec<_>>())
        .collect()
}

pub(super) struct Facet<'a> {
    name: &'a str,
    space: Datatype,
    /// The positions of the values that are equal to its bound. They differ for the two zeros of floats.
    low: BigRational,
    high: BigRational,
}

impl<'a> Facet<'a> {
    /// `None` for a facet that is not a bound on values or on their lengths.
    pub fn new(iri: &'a str, bound: &Literal) -> Option<Self> {
        const NAMES: [&str; 7] = [
            "minInclusive",
            "minExclusive",
            "maxInclusive",
            "maxExclusive",
            "length",
            "minLength",
            "maxLength",
        ];
        let name =
            Some(local_part(iri)).filter(|name| iri.starts_with(XSD) && NAMES.contains(name))?;
        let space = bound.space()?;
        let position = bound.position()?;
        let zeros = [-BigRational::one(), BigRational::zero()];
        let is_zero =
            matches!(space.family, Family::Double | Family::Float) && zeros.contains(&position);
        let [low, high] = if is_zero { zeros } else { [position.clone(), position] };
        Some(Self { name, space, low, high })
    }

    fn applies_to(&self, family: Family) -> bool {
        if self.name.ends_with("ength") {
            family.has_length() && self.space.family == Family::Number
        } else {
            family == self.space.family && family.is_ordered()
        }
    }

    /// `None` if the facet is not one for the cell's datatype.
    pub fn admits(&self, cell: &Cell) -> Option<bool> {
        let space = cell.space.filter(|space| self.applies_to(space.family))?;
        let Some(position) = &cell.position else { return Some(false) };
        // A time without a zone is before or after one with a zone only if it is so in every zone.
        if space.family == Family::Instant && space.level != self.space.level {
            let spread = BigInt::from(ZONE_SPREAD);
            return Some(if self.name.starts_with("min") {
                *position > &self.high + spread
            } else {
                *position < &self.low - spread
            });
        }
        Some(match self.name {
            "minInclusive" | "minLength" => *position >= self.low,
            "minExclusive" => *position > self.high,
            "maxInclusive" | "maxLength" => *position <= self.high,
            "maxExclusive" => *position < self.low,
            _ => *position == self.low,
        })
    }
}
