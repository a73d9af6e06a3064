//! Encodes axioms. Every kind is listed, so that none is dropped in silence.

use super::encode_concept::Reason;
use super::encoder::Encoder;
use crate::calculus::common::{OmittedAxiom, OmittedConstruct};
use crate::rulebook::Field;
use crate::syntax::vocabulary::{TOP_DATA_PROPERTY, TOP_PROPERTY};
use crate::syntax::{Axiom, BOTTOM, Characteristic, Concept, ConceptId, Role, RoleId, TOP};

/// `Ok` if the axiom was encoded, perhaps with a construct omitted; `Err` with the cause if it was skipped.
type Outcome = Result<OmittedConstruct, &'static str>;

impl Encoder<'_> {
    pub fn axiom(&mut self, index: usize, axiom: &Axiom) {
        self.axiom = Some(index);
        let (kind, is_weakened) = match self.encode(axiom) {
            Ok(omitted) => (omitted, true),
            Err(cause) => (Some(cause), false),
        };
        if let Some(kind) = kind {
            self.state.omissions.push(OmittedAxiom { axiom: index, kind, is_weakened });
        }
        self.axiom = None;
    }

    fn encode(&mut self, axiom: &Axiom) -> Outcome {
        if let Some((class, definition)) = self.state.sole_definition(self.terms, axiom) {
            return Ok(self.below(class, definition, Reason::Defined).or(self.recognise(
                definition,
                class,
                Reason::Defined,
            )));
        }
        Ok(match *axiom {
            Axiom::SubClass(sub, sup) | Axiom::Type(sub, sup) => self.subclass(sub, sup),
            Axiom::Equivalent(ref all) | Axiom::Same(ref all) => self.equivalent(all),
            Axiom::DatatypeDefinition(datatype, range) => self.equivalent(&[datatype, range]),
            Axiom::Disjoint(ref all) | Axiom::Different(ref all) => self.disjoint(all),
            Axiom::DisjointUnion(class, ref parts) => {
                let union = self.terms.or(parts.iter().copied());
                self.disjoint(parts).or(self.equivalent(&[class, union]))
            }
            Axiom::SubRole(ref chain, sup) => self.subrole(chain, sup)?,
            Axiom::EquivalentRoles(ref all) => {
                let pairs = all
                    .iter()
                    .flat_map(|&a| all.iter().map(move |&b| (a, b)))
                    .filter(|(a, b)| a != b);
                pairs
                    .map(|(sub, sup)| self.subrole(&[sub], sup).unwrap_or_else(Some))
                    .fold(None, OmittedConstruct::or)
            }
            Axiom::Domain(role, class) | Axiom::Range(role, class) => {
                let (role, is_inverse) = self.forwards(role)?;
                if is_inverse == matches!(axiom, Axiom::Domain(..)) {
                    self.range(role, class)
                } else {
                    self.domain(role, class)
                }
            }
            Axiom::Characteristic(characteristic, role) => {
                self.characteristic(characteristic, role)?
            }
            Axiom::Related(role, subject, object) | Axiom::Unrelated(role, subject, object) => {
                let (role, is_inverse) = self.forwards(role)?;
                let (subject, object) =
                    if is_inverse { (object, subject) } else { (subject, object) };
                if let Axiom::Unrelated(..) = axiom {
                    let related = self.terms.some(role, object);
                    return Ok(self.disjoint(&[subject, related]));
                }
                for it in [subject, object] {
                    self.entity(it);
                }
                self.stated(
                    self.relations.assertion,
                    &[subject.value(), role.value(), object.value()],
                );
                None
            }
            Axiom::Key(class, ref roles) => self.key(class, roles)?,
            Axiom::DisjointRoles(ref all) => {
                return Err(axiom.keyword(self.terms.is_data_role(all[0])));
            }
            Axiom::Inverse(..) | Axiom::Rule(_) | Axiom::Lcs(..) | Axiom::Unread(..) => {
                return Err(axiom.keyword(false));
            }
        })
    }

    fn subclass(&mut self, sub: ConceptId, sup: ConceptId) -> OmittedConstruct {
        self.negative(sub).or(self.below(sub, sup, Reason::Told))
    }

    fn equivalent(&mut self, all: &[ConceptId]) -> OmittedConstruct {
        let &first = all.iter().min_by(|&&a, &&b| self.terms.compare(a, b))?;
        let others = all.iter().filter(|&&other| other != first);
        others.fold(None, |omitted, &other| {
            omitted.or(self.subclass(first, other)).or(self.subclass(other, first))
        })
    }

    fn disjoint(&mut self, all: &[ConceptId]) -> OmittedConstruct {
        let mut members = all.to_vec();
        members.sort_by(|&a, &b| self.terms.compare(a, b));
        let omitted =
            members.iter().fold(None, |omitted, &member| omitted.or(self.negative(member)));
        for twice in members.windows(2).filter(|pair| pair[0] == pair[1]) {
            self.stated(self.relations.told, &[twice[0].value(), BOTTOM.value()]);
        }
        members.dedup();
        if let [left, right] = members[..] {
            self.stated(self.relations.conjunction, &[left.value(), right.value(), BOTTOM.value()]);
        } else if members.len() > 2 {
            // Not `Terms::or`, which would merge the members of a member that is a union.
            let group = self.terms.intern(Concept::Or(members[..].into()));
            for member in members.iter() {
                self.stated(self.relations.disjoint, &[member.value(), group.value()]);
            }
        }
        omitted
    }

    /// The named role in a role or its inverse, and which of the two it was.
    fn forwards(&mut self, role: RoleId) -> Result<(RoleId, bool), &'static str> {
        let (role, is_inverse) = if let Role::Inverse(_) = self.terms[role] {
            (self.terms.inverse(role), true)
        } else {
            (role, false)
        };
        self.plain(role).map(|role| (role, is_inverse))
    }

    fn plain(&mut self, role: RoleId) -> Result<RoleId, &'static str> {
        self.omitted_in_role(role).map_or(Ok(()), Err)?;
        self.role(role);
        Ok(role)
    }

    fn subrole(&mut self, chain: &[RoleId], sup: RoleId) -> Outcome {
        if self.terms.role_is(sup, TOP_PROPERTY) || self.terms.role_is(sup, TOP_DATA_PROPERTY) {
            return Ok(None);
        } else if chain.iter().any(|&role| self.terms.role_is(role, TOP_PROPERTY)) {
            return Err("owl:topObjectProperty below another property");
        } else if chain
            .iter()
            .chain([&sup])
            .all(|&role| matches!(self.terms[role], Role::Inverse(_)))
        {
            let chain: Vec<_> = chain.iter().rev().map(|&it| self.terms.inverse(it)).collect();
            let sup = self.terms.inverse(sup);
            return self.subrole(&chain, sup);
        }
        chain.iter().chain([&sup]).try_for_each(|&role| self.plain(role).map(drop))?;
        match *chain {
            [sub] => self.stated(self.relations.told_subrole, &[sub.value(), sup.value()]),
            [first, second] if first == sup && second == sup => {
                self.stated(self.relations.transitive, &[sup.value()])
            }
            [first, ref middle @ .., last] => {
                let start = middle.iter().fold(first, |start, &next| {
                    let longer = self.terms.intern_role(Role::Chain(start, next));
                    self.role(longer);
                    self.structural(
                        self.relations.chain,
                        &[start.value(), next.value(), longer.value()],
                    );
                    longer
                });
                self.stated(self.relations.chain, &[start.value(), last.value(), sup.value()]);
                self.successor(last, TOP);
            }
            [] => {}
        }
        Ok(None)
    }

    fn domain(&mut self, role: RoleId, class: ConceptId) -> OmittedConstruct {
        let used = self.terms.some(role, TOP);
        self.subclass(used, class)
    }

    fn range(&mut self, role: RoleId, class: ConceptId) -> OmittedConstruct {
        if self.terms.role_is(role, TOP_PROPERTY) {
            return self.subclass(TOP, class);
        }
        // One conjunct at a time, so that a chain's last role may have them from several axioms.
        self.terms.conjuncts(class).into_iter().fold(None, |omitted, conjunct| {
            self.stated(self.relations.range, &[role.value(), conjunct.value()]);
            if let Concept::Literal(_) = self.terms[conjunct] {
                self.stated(self.optional.functional, &[role.value()]);
            }
            omitted.or(self.positive(conjunct))
        })
    }

    fn characteristic(&mut self, characteristic: Characteristic, role: RoleId) -> Outcome {
        match characteristic {
            Characteristic::Transitive => {
                let (role, _) = self.forwards(role)?;
                self.subrole(&[role, role], role)
            }
            Characteristic::Reflexive => {
                let (role, _) = self.forwards(role)?;
                let has_self = self.terms.intern(Concept::HasSelf(role));
                Ok(self.subclass(TOP, has_self))
            }
            Characteristic::Functional if self.terms.is_data_role(role) => {
                let functional =
                    self.optional.functional.ok_or("data property with probabilities")?;
                self.plain(role)?;
                self.state.data.is_functional = true;
                self.stated(functional, &[role.value()]);
                Ok(None)
            }
            Characteristic::Functional
            | Characteristic::InverseFunctional
            | Characteristic::Symmetric
            | Characteristic::Asymmetric
            | Characteristic::Irreflexive => Err(characteristic.keyword()),
        }
    }

    fn key(&mut self, class: ConceptId, roles: &[RoleId]) -> Outcome {
        let key_relation = self.optional.key.ok_or("HasKey with probabilities")?;
        if roles.is_empty() || roles.iter().any(|&role| self.terms.role_is(role, TOP_PROPERTY)) {
            return Err("HasKey without an ordinary property");
        }
        roles.iter().try_for_each(|&role| self.plain(role).map(drop))?;
        self.state.data.is_picky |= roles.iter().any(|&role| self.terms.is_data_role(role));
        let key = self.terms.role_and(roles.to_vec());
        let roles = self.terms.role_conjuncts(key);
        for (index, role) in (0..).zip(&roles) {
            self.structural(self.optional.key_role, &[key.value(), index, role.value()]);
        }
        self.stated(key_relation, &[class.value(), key.value(), roles.len() as u32]);
        Ok(self.negative(class))
    }
}
