//! Tests on data values, such as `age some xsd:integer[>= 40]` and `smokes value true`.

use std::collections::BTreeMap;

use num_rational::BigRational;
use rustc_hash::FxHashMap;

use crate::syntax::vocabulary::{OWL, XSD};
use crate::syntax::{Concept, ConceptId, Family, RoleId, Terms};

/// A data property and a literal.
pub(super) type Valued = (RoleId, ConceptId);

/// The numbers of one property that can be compared with each other.
pub(super) struct Scale {
    pub role: RoleId,
    datatype: ConceptId,
    /// From the least to the greatest.
    pub literals: Vec<ConceptId>,
}

#[derive(Clone, Copy)]
pub(super) enum Side {
    AtLeast,
    AtMost,
}

impl Scale {
    /// The ranks of the literals, from the one that fewest values pass on this side.
    pub fn ranks(&self, side: Side) -> Vec<usize> {
        let all = 0..self.literals.len();
        match side {
            Side::AtLeast => all.rev().collect(),
            Side::AtMost => all.collect(),
        }
    }

    /// The test against the literal of a rank.
    pub fn test(&self, terms: &mut Terms, side: Side, rank: usize) -> ConceptId {
        let facet =
            terms.name(&format!("{XSD}{}", ["minInclusive", "maxInclusive"][side as usize]));
        let range =
            terms.intern(Concept::Facets(self.datatype, [(facet, self.literals[rank])].into()));
        terms.some(self.role, range)
    }
}

/// Sorts distinct values into the scales of numbers, and the truth values, which are tested for equality.
pub(super) fn sort_values(
    terms: &mut Terms,
    values: impl Iterator<Item = Valued>,
) -> (Vec<Scale>, Vec<Valued>) {
    let mut numbers: BTreeMap<(RoleId, &str), Vec<(BigRational, ConceptId)>> = BTreeMap::new();
    let mut truths = Vec::new();
    for (role, value) in values {
        let Concept::Literal(literal) = &terms[value] else { continue };
        let kind = match literal.family() {
            Some(Family::Number) => "number",
            Some(Family::Double) => "double",
            Some(Family::Float) => "float",
            Some(Family::Boolean) => {
                truths.push((role, value));
                continue;
            }
            _ => continue,
        };
        // The negative zero of floats passes the same tests as the other one.
        let is_negative_zero =
            kind != "number" && literal.text.parse::<f64>().is_ok_and(|it| it == 0.0);
        if let Some(position) =
            if is_negative_zero { Some(BigRational::default()) } else { literal.position() }
        {
            numbers.entry((role, kind)).or_default().push((position, value));
        }
    }
    let mut scales = Vec::new();
    for ((role, kind), mut all) in numbers {
        all.sort();
        let is_fraction = |&(_, it): &(_, ConceptId)| matches!(&terms[it], Concept::Literal(it) if it.text.contains('/'));
        let iri = match kind {
            "number" if all.iter().all(|(position, _)| position.is_integer()) => {
                format!("{XSD}integer")
            }
            "number" if all.iter().any(is_fraction) => format!("{OWL}rational"),
            "number" => format!("{XSD}decimal"),
            _ => format!("{XSD}{kind}"),
        };
        let name = terms.name(&iri);
        scales.push(Scale {
            role,
            datatype: terms.datatype(name),
            literals: all.into_iter().map(|it| it.1).collect(),
        });
    }
    scales.sort_by(|a, b| terms.compare_roles(a.role, b.role));
    truths.sort_by(|a, b| terms.compare_roles(a.0, b.0).then_with(|| terms.compare(a.1, b.1)));
    (scales, truths)
}

/// All the tests against some values, which a graph takes as further classes.
#[derive(Default)]
pub(super) struct ValueTests {
    /// Lists in which each test implies the later ones.
    chains: Vec<Vec<ConceptId>>,
    /// The chain of each test, and its position there.
    positions: FxHashMap<ConceptId, (usize, usize)>,
    /// The strongest tests that each value passes.
    strongest: FxHashMap<Valued, Vec<ConceptId>>,
}

impl ValueTests {
    /// `None` if a property has more than `most` numbers.
    pub fn new(
        terms: &mut Terms,
        values: impl Iterator<Item = Valued>,
        most: usize,
    ) -> Option<Self> {
        let (scales, truths) = sort_values(terms, values);
        if scales.iter().any(|scale| scale.literals.len() > most) {
            return None;
        }
        let mut tests = Self::default();
        for (role, literal) in truths {
            tests.add_chain(vec![((role, literal), terms.some(role, literal))]);
        }
        for scale in scales {
            for side in [Side::AtLeast, Side::AtMost] {
                let link = |rank: usize| {
                    ((scale.role, scale.literals[rank]), scale.test(terms, side, rank))
                };
                tests.add_chain(scale.ranks(side).into_iter().map(link).collect());
            }
        }
        Some(tests)
    }

    fn add_chain(&mut self, links: Vec<(Valued, ConceptId)>) {
        for (position, &(value, test)) in links.iter().enumerate() {
            self.positions.insert(test, (self.chains.len(), position));
            self.strongest.entry(value).or_default().push(test);
        }
        self.chains.push(links.into_iter().map(|link| link.1).collect());
    }

    pub fn is_empty(&self) -> bool {
        self.chains.is_empty()
    }

    pub fn has(&self, concept: ConceptId) -> bool {
        self.positions.contains_key(&concept)
    }

    /// The tests that follow from a concept, sorted, if it is a test.
    pub fn implied_by(&self, concept: ConceptId) -> Option<Vec<ConceptId>> {
        let &(chain, position) = self.positions.get(&concept)?;
        let mut implied = self.chains[chain][position..].to_vec();
        implied.sort_unstable();
        Some(implied)
    }

    /// Adds the tests that some values pass to a sorted list of classes.
    pub fn add_passed(&self, values: &[Valued], classes: &mut Vec<ConceptId>) {
        let strongest = values.iter().filter_map(|value| self.strongest.get(value)).flatten();
        classes.extend(strongest.filter_map(|&test| self.implied_by(test)).flatten());
        classes.sort_unstable();
        classes.dedup();
    }
}
