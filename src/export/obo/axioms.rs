//! Logical axioms as lines.

use super::annotations::Liner;
use super::line::Line;
use crate::syntax::obo_tags::REVERSIBLE_CHAIN;
use crate::syntax::vocabulary::OWL;
use crate::syntax::{Annotation, Axiom, Characteristic, Concept, ConceptId, Kind, Name, RoleId};

/// The entity in whose stanza an axiom stands, and its lines there.
pub(super) struct Placed {
    pub entity: (Kind, Name),
    /// They are empty if the axiom has no form in a stanza.
    pub lines: Vec<Line>,
}

/// A restriction as OBO has it: a relation, a class, and the qualifiers that say how they go together.
struct Relationship {
    ends: [Name; 2],
    qualifiers: Vec<(&'static str, String)>,
}

impl Liner<'_> {
    fn class(&self, concept: ConceptId) -> Option<Name> {
        if let Concept::Class(name) = self.terms[concept] { Some(name) } else { None }
    }

    fn relation(&self, role: RoleId) -> Option<Name> {
        let name = self.terms.role_name(role).filter(|_| !self.terms.is_data_role(role))?;
        (!self.terms[name].starts_with(OWL)).then_some(name)
    }

    /// `None` if the axiom is about no entity that can have a stanza.
    pub fn axiom(&mut self, axiom: &Axiom, annotations: &[Annotation]) -> Option<Placed> {
        let mut rest: Vec<&Annotation> = annotations.iter().collect();
        let (entity, lines) = match axiom {
            Axiom::SubClass(_, sup)
                if self.terms.name_of(*sup).is_some() && self.class(*sup).is_none() =>
            {
                return None;
            }
            Axiom::SubClass(sub, sup) => {
                let (class, condition) = self.conditional(*sub)?;
                let mut lines = self.superclass(*sup).unwrap_or_default();
                for (line, [relation, filler]) in lines.iter_mut().zip(condition.iter().cycle()) {
                    line.qualify("gci_filler", &self.ids.of(*filler));
                    line.qualify("gci_relation", &self.ids.of(*relation));
                }
                ((Kind::Class, class), lines)
            }
            Axiom::Equivalent(all) => {
                let [class, definition] = all[..] else { return None };
                ((Kind::Class, self.class(class)?), self.definition(definition).unwrap_or_default())
            }
            Axiom::Disjoint(all) => {
                let [one, other, ..] = all[..] else { return None };
                (all.len() == 2 || !self.ids.is_exact).then_some(())?;
                (
                    (Kind::Class, self.class(one)?),
                    vec![self.of_ids("disjoint_from", &[self.class(other)?])],
                )
            }
            &Axiom::Type(individual, class) => {
                let name =
                    self.terms.name_of(individual).filter(|&it| !self.terms.is_anonymous(it))?;
                ((Kind::Individual, name), vec![self.of_ids("instance_of", &[self.class(class)?])])
            }
            _ => {
                let (relation, line) = self.about_relation(axiom, &mut rest)?;
                ((Kind::Property, relation), Vec::from_iter(line))
            }
        };
        let mut placed = Placed { entity, lines };
        for line in &mut placed.lines {
            self.qualify(line, rest.iter().copied());
        }
        Some(placed)
    }

    /// A class, and the relation and the filler that a general axiom adds to it.
    fn conditional(&self, sub: ConceptId) -> Option<(Name, Option<[Name; 2]>)> {
        match self.terms[sub] {
            Concept::Class(name) => Some((name, None)),
            Concept::And(ref all) if let [class, condition] = all[..] => {
                let Concept::Some(role, filler) = self.terms[condition] else { return None };
                Some((self.class(class)?, Some([self.relation(role)?, self.class(filler)?])))
            }
            _ => None,
        }
    }

    fn superclass(&self, sup: ConceptId) -> Option<Vec<Line>> {
        if let Some(name) = self.class(sup) {
            return Some(vec![self.of_ids("is_a", &[name])]);
        }
        let parts = if self.relationship(sup).is_some() {
            vec![sup]
        } else {
            self.terms.conjuncts(sup).to_vec()
        };
        (parts == [sup] || !self.ids.is_exact).then_some(())?;
        parts.into_iter().map(|part| self.restriction("relationship", part)).collect()
    }

    fn definition(&self, definition: ConceptId) -> Option<Vec<Line>> {
        let named = |tag, concept| Some(self.of_ids(tag, &[self.class(concept)?]));
        match &self.terms[definition] {
            Concept::Or(all) => all.iter().map(|&it| named("union_of", it)).collect(),
            Concept::And(all) => {
                let line = |&it| {
                    named("intersection_of", it).or_else(|| self.restriction("intersection_of", it))
                };
                all.iter().map(line).collect()
            }
            _ => Some(vec![named("equivalent_to", definition)?]),
        }
    }

    fn restriction(&self, tag: &str, concept: ConceptId) -> Option<Line> {
        let Relationship { ends, qualifiers } = self.relationship(concept)?;
        let mut line = self.of_ids(tag, &ends);
        for (key, value) in qualifiers {
            line.qualify(key, &value);
        }
        Some(line)
    }

    fn relationship(&self, concept: ConceptId) -> Option<Relationship> {
        let terms = self.terms;
        let (role, filler, qualifier) = match terms[concept] {
            Concept::Some(role, filler) => (role, filler, None),
            Concept::Only(role, filler) => match terms[filler] {
                Concept::Not(inner) => (role, inner, Some(("cardinality", "0".to_owned()))),
                _ => (role, filler, Some(("all_only", "true".to_owned()))),
            },
            Concept::Min(count, role, filler) => {
                (role, filler, Some(("minCardinality", count.to_string())))
            }
            Concept::Max(0, ..) | Concept::Exactly(0, ..) if self.ids.is_exact => return None,
            Concept::Max(count, role, filler) => {
                (role, filler, Some(("maxCardinality", count.to_string())))
            }
            Concept::Exactly(count, role, filler) => {
                (role, filler, Some(("cardinality", count.to_string())))
            }
            Concept::And(ref all) if let [first, second] = all[..] => {
                return self.pair(first, second);
            }
            _ => return None,
        };
        Some(Relationship {
            ends: [self.relation(role)?, self.class(filler)?],
            qualifiers: Vec::from_iter(qualifier),
        })
    }

    /// Two restrictions that one line states together.
    fn pair(&self, first: ConceptId, second: ConceptId) -> Option<Relationship> {
        let with_some = match (&self.terms[first], &self.terms[second]) {
            (Concept::Some(_, one), Concept::Only(_, other)) if one == other => true,
            (Concept::Min(..), Concept::Max(1.., ..)) => false,
            _ => return None,
        };
        let mut both = self.relationship(first)?;
        let other = self.relationship(second).filter(|it| it.ends == both.ends)?;
        both.qualifiers.extend(other.qualifiers);
        both.qualifiers.extend(with_some.then(|| ("all_some", "true".to_owned())));
        Some(both)
    }

    fn about_relation(
        &self,
        axiom: &Axiom,
        rest: &mut Vec<&Annotation>,
    ) -> Option<(Name, Option<Line>)> {
        let between = |tag, one, other| {
            Some((self.relation(one)?, Some(self.of_ids(tag, &[self.relation(other)?]))))
        };
        match *axiom {
            Axiom::SubRole(ref chain, sup) => match chain[..] {
                [sub] => between("is_a", sub, sup),
                [first, second] => {
                    let ends = [self.relation(first)?, self.relation(second)?];
                    let is_reversible =
                        |it: &mut &Annotation| &self.terms[it.property] == REVERSIBLE_CHAIN;
                    let line = match rest.extract_if(.., is_reversible).count() {
                        0 if first == sup => self.of_ids("transitive_over", &ends[1..]),
                        0 => Line {
                            comment: String::new(),
                            ..self.of_ids("holds_over_chain", &ends)
                        },
                        _ => self.of_ids("equivalent_to_chain", &ends),
                    };
                    Some((self.relation(sup)?, Some(line)))
                }
                _ => None,
            },
            Axiom::EquivalentRoles(ref all) if let [one, other] = all[..] => {
                between("equivalent_to", one, other)
            }
            Axiom::DisjointRoles(ref all) if let [one, other] = all[..] => {
                between("disjoint_from", one, other)
            }
            Axiom::Inverse(one, other) => between("inverse_of", one, other),
            Axiom::Domain(role, class) | Axiom::Range(role, class) => {
                let tag = if let Axiom::Domain(..) = axiom { "domain" } else { "range" };
                self.terms.name_of(class)?;
                Some((
                    self.relation(role)?,
                    self.class(class).map(|name| self.of_ids(tag, &[name])),
                ))
            }
            Axiom::Characteristic(Characteristic::Irreflexive, _) => None,
            Axiom::Characteristic(characteristic, role) => {
                let word = characteristic.word().replace("eF", "e_f").to_ascii_lowercase();
                Some((
                    self.relation(role)?,
                    Some(Line::new(&format!("is_{word}"), "true".to_owned())),
                ))
            }
            _ => None,
        }
    }
}
