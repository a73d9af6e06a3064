//! Encodes axioms. Every kind is listed, so that none is dropped in silence.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::encode_concept::Reason;
use super::encode_role::{Sent, hub_role};
use super::encoder::{Encoder, Ground};
use super::negation::needs_cases;
use crate::calculus::common::{OmittedAxiom, as_definition};
use crate::rulebook::Field;
use crate::syntax::vocabulary::{TOP_DATA_PROPERTY, TOP_PROPERTY};
use crate::syntax::{Axiom, BOTTOM, Characteristic, Concept, ConceptId, Role, RoleId, TOP, Terms};

/// The chains that an axiom says imply a role, each with that role.
fn inclusions(terms: &mut Terms, axiom: &Axiom) -> Vec<(Vec<RoleId>, RoleId)> {
    let mut all = match *axiom {
        Axiom::SubRole(ref chain, sup) => vec![(chain.to_vec(), sup)],
        Axiom::EquivalentRoles(ref all) => {
            all.iter().zip(all.iter().cycle().skip(1)).map(|(&a, &b)| (vec![a], b)).collect()
        }
        Axiom::Inverse(one, other) => {
            let inverse = terms.inverse(other);
            vec![(vec![one], inverse), (vec![inverse], one)]
        }
        Axiom::Characteristic(Characteristic::Transitive, role) => vec![(vec![role, role], role)],
        Axiom::Characteristic(Characteristic::Symmetric, role) => {
            vec![(vec![role], terms.inverse(role))]
        }
        _ => Vec::new(),
    };
    all.retain(|(chain, sup)| {
        !chain.is_empty()
            && !terms.role_is(*sup, TOP_PROPERTY)
            && !terms.role_is(*sup, TOP_DATA_PROPERTY)
    });
    all
}

impl Encoder<'_> {
    /// Learns what the encoding of any axiom needs to know of all the others.
    pub fn survey(&mut self, axioms: &[(usize, &Axiom)]) {
        let mut definitions: FxHashMap<ConceptId, Option<ConceptId>> = FxHashMap::default();
        let mut sharing = FxHashMap::default();
        for &(index, axiom) in axioms {
            for (chain, sup) in inclusions(self.terms, axiom) {
                self.state.role_box.add(self.terms, &chain, sup, Some(index));
            }
            if let Axiom::Related(role, subject, value) = *axiom
                && matches!(self.terms[value], Concept::Literal(_))
            {
                self.state.roles_with_literals.insert(role);
                if self.terms.name_of(subject).is_some_and(|name| self.terms.is_anonymous(name)) {
                    self.state.roles_of_anonymous.insert(role);
                }
            }
            let defined = match *axiom {
                Axiom::DatatypeDefinition(datatype, range) => Some((datatype, range)),
                _ => as_definition(self.terms, axiom),
            };
            if let Some((name, definition)) = defined {
                let known = definitions.entry(name).or_insert(Some(definition));
                *known = known.filter(|&it| it == definition);
            }
            let left: &[ConceptId] = match axiom {
                Axiom::SubClass(sub, _) => std::slice::from_ref(sub),
                Axiom::Equivalent(all) => all,
                _ => &[],
            };
            for &concept in left {
                if let Concept::And(operands) = &self.terms[concept] {
                    for &operand in operands {
                        *sharing.entry(operand).or_default() += 1;
                    }
                }
            }
        }
        let top = self.terms.name(TOP_PROPERTY);
        let top = self.terms.intern_role(Role::Named(top));
        let to_hub = hub_role(self.terms);
        let through_hub = [to_hub, self.inverse(to_hub)];
        self.state.role_box.add(self.terms, &through_hub, top, None);
        self.state.role_box.close();
        self.state.sharing = Arc::new(sharing);
        self.state.definitions =
            Arc::new(definitions.into_iter().filter_map(|(name, it)| Some((name, it?))).collect());
    }

    pub fn axiom(&mut self, index: usize, axiom: &Axiom) {
        self.axiom = Some(index);
        if let Err(kind) = self.encode(axiom) {
            self.state.skipped.push(OmittedAxiom { axiom: index, kind, is_weakened: false });
        }
        self.axiom = None;
    }

    /// The error is why the axiom is skipped.
    fn encode(&mut self, axiom: &Axiom) -> Result<(), &'static str> {
        if let Some((class, definition)) = as_definition(self.terms, axiom)
            && self.state.definitions.contains_key(&class)
            && let definition = self.normal(definition)
            && matches!(self.terms[definition], Concept::And(_) | Concept::Some(..))
        {
            self.below(class, definition, Reason::Defined);
            self.recognise(definition, class, Ground::Axiom);
            return Ok(());
        }
        match *axiom {
            Axiom::SubClass(sub, sup) | Axiom::Type(sub, sup) => self.subclass(sub, sup),
            Axiom::Equivalent(ref all) | Axiom::Same(ref all) => self.equivalent(all),
            Axiom::Disjoint(ref all) | Axiom::Different(ref all) => self.disjoint(all),
            Axiom::DisjointUnion(class, ref parts) => {
                let union = self.terms.or(parts.iter().copied());
                self.disjoint(parts);
                self.equivalent(&[class, union]);
            }
            Axiom::SubRole(..)
            | Axiom::EquivalentRoles(_)
            | Axiom::Inverse(..)
            | Axiom::Characteristic(Characteristic::Transitive | Characteristic::Symmetric, _) => {
                for (chain, sup) in inclusions(self.terms, axiom) {
                    self.inclusion(&chain, sup);
                }
            }
            Axiom::DisjointRoles(ref all) => {
                for (index, &one) in all.iter().enumerate() {
                    for &other in &all[..index] {
                        self.disjoint_roles(one, other);
                    }
                }
            }
            // RDF vocabularies say this of properties with literals, where OWL 2 has a key.
            Axiom::Characteristic(Characteristic::InverseFunctional, role)
                if self.terms.is_data_role(role)
                    || self.state.roles_with_literals.contains(&role) =>
            {
                self.identifying_property(role)?
            }
            Axiom::Characteristic(characteristic, role) => {
                self.characteristic(characteristic, role)
            }
            Axiom::Domain(role, class) => {
                let class = self.normal(class);
                let inverse = self.inverse(role);
                self.positive(class);
                self.mark(self.relations.eager, class);
                self.universal(TOP, inverse, class, Sent::Consequence, Ground::Axiom);
            }
            Axiom::Range(role, class) => {
                let only = self.terms.intern(Concept::Only(role, class));
                self.subclass(TOP, only);
            }
            Axiom::Related(role, subject, object)
                if matches!(self.terms[object], Concept::Nominal(_)) =>
            {
                self.role(role);
                self.individual(subject);
                self.individual(object);
                self.fact(
                    Ground::Axiom,
                    self.relations.assertion,
                    &[subject.value(), role.value(), object.value()],
                );
            }
            Axiom::Related(role, subject, literal) => {
                let related = self.terms.some(role, literal);
                self.subclass(subject, related);
            }
            Axiom::Unrelated(role, subject, object) => {
                let related = self.terms.some(role, object);
                let unrelated = self.terms.intern(Concept::Not(related));
                self.subclass(subject, unrelated);
            }
            Axiom::Key(class, ref roles) => self.key(class, roles)?,
            // The cells of a defined datatype are those of its definition.
            Axiom::DatatypeDefinition(datatype, _)
                if self.state.definitions.contains_key(&datatype) => {}
            // It has been compiled before the database was made.
            Axiom::Rule(_) => {}
            Axiom::DatatypeDefinition(..) | Axiom::Lcs(..) | Axiom::Unread(..) => {
                return Err(axiom.keyword(false));
            }
        }
        Ok(())
    }

    fn subclass(&mut self, sub: ConceptId, sup: ConceptId) {
        let sub = self.normal(sub);
        let sup = self.normal(sup);
        if let Concept::Or(operands) = self.terms[sub].clone() {
            return operands.iter().for_each(|&operand| self.subclass(operand, sup));
        }
        if let Some((rest, excluded)) = self.as_horn_exclusion(sub, sup) {
            return self.subclass(rest, excluded);
        }
        let has_cases = self.terms.conjuncts(sub).iter().any(|&it| needs_cases(self.terms, it));
        if !has_cases {
            self.negative(sub);
        } else if let Some((guards, mut operands, construct)) =
            self.conjunction(sub, sub, Ground::Terms)
        {
            // Nothing but this axiom needs the left side, so its right side can take its place in the union.
            operands.push(sup);
            self.clause(guards, None, &operands, construct, Ground::Axiom);
        }
        self.below(sub, sup, Reason::Told);
    }

    /// A ⊓ ∃r.¬B ⊑ ⊥ would need each element to be tried as a B and as none. But it says A ⊑ ∀r.B,
    /// which needs no cases. Returns such a left and right side for normal concepts, if there are any.
    fn as_horn_exclusion(
        &mut self,
        sub: ConceptId,
        sup: ConceptId,
    ) -> Option<(ConceptId, ConceptId)> {
        if sup != BOTTOM {
            return None;
        }
        let (rest, hard): (Vec<ConceptId>, Vec<ConceptId>) =
            self.terms.conjuncts(sub).into_iter().partition(|&it| self.is_recognisable(it));
        match hard[..] {
            [only] if matches!(self.terms[only], Concept::Some(..)) => {
                Some((self.terms.and(rest), self.negated(only)))
            }
            _ => None,
        }
    }

    fn equivalent(&mut self, all: &[ConceptId]) {
        let Some(&first) = all.iter().min_by(|&&a, &&b| self.terms.compare(a, b)) else { return };
        for &other in all.iter().filter(|&&other| other != first) {
            self.subclass(first, other);
            self.subclass(other, first);
        }
    }

    fn disjoint(&mut self, all: &[ConceptId]) {
        let members: Vec<ConceptId> = all.iter().map(|&member| self.normal(member)).collect();
        let (mut plain, others): (Vec<ConceptId>, Vec<ConceptId>) =
            members.into_iter().partition(|&it| self.is_recognisable(it));
        for (index, &one) in others.iter().enumerate() {
            for &other in plain.iter().chain(&others[..index]) {
                let both = self.terms.and([one, other]);
                self.subclass(both, BOTTOM);
            }
        }
        plain.sort_by(|&a, &b| self.terms.compare(a, b));
        for twice in plain.windows(2).filter(|pair| pair[0] == pair[1]) {
            self.subclass(twice[0], BOTTOM);
        }
        plain.dedup();
        for &member in &plain {
            self.negative(member);
        }
        if let [left, right] = plain[..] {
            self.fact(
                Ground::Axiom,
                self.relations.conjunction,
                &[left.value(), right.value(), BOTTOM.value()],
            );
        } else if plain.len() > 2 {
            // Not `Terms::or`, which would merge the members of a member that is a union.
            let group = self.terms.intern(Concept::Or(plain[..].into()));
            for member in plain {
                self.fact(Ground::Axiom, self.relations.disjoint, &[member.value(), group.value()]);
            }
        }
    }

    fn inclusion(&mut self, chain: &[RoleId], sup: RoleId) {
        for &role in chain.iter().chain([&sup]) {
            self.role(role);
        }
        let [first, ref middle @ .., last] = *chain else {
            return self.fact(
                Ground::Axiom,
                self.relations.told_subrole,
                &[chain[0].value(), sup.value()],
            );
        };
        let mut start = first;
        for &next in middle {
            let longer = self.terms.intern_role(Role::Chain(start, next));
            self.role(longer);
            self.db.insert(self.relations.chain, &[start.value(), next.value(), longer.value()]);
            start = longer;
        }
        self.fact(Ground::Axiom, self.relations.chain, &[start.value(), last.value(), sup.value()]);
    }

    fn disjoint_roles(&mut self, one: RoleId, other: RoleId) {
        for role in [one, other] {
            self.simple_role(role, TOP);
            self.compare_values(role);
        }
        self.fact(Ground::Axiom, self.relations.disjoint_roles, &[one.value(), other.value()]);
    }

    fn characteristic(&mut self, characteristic: Characteristic, role: RoleId) {
        let inverse = self.inverse(role);
        let everywhere = match characteristic {
            Characteristic::Functional => Concept::Max(1, role, TOP),
            Characteristic::InverseFunctional => Concept::Max(1, inverse, TOP),
            Characteristic::Reflexive => Concept::HasSelf(role),
            Characteristic::Irreflexive => Concept::Not(self.terms.intern(Concept::HasSelf(role))),
            Characteristic::Asymmetric => return self.disjoint_roles(role, inverse),
            Characteristic::Transitive | Characteristic::Symmetric => {
                unreachable!("they are inclusions")
            }
        };
        let everywhere = self.terms.intern(everywhere);
        match self.terms[everywhere] {
            Concept::Not(looping) => self.subclass(looping, BOTTOM),
            _ => self.subclass(TOP, everywhere),
        }
    }

    /// Encodes that two individuals with the same literal for a property are the same.
    fn identifying_property(&mut self, role: RoleId) -> Result<(), &'static str> {
        if !self.terms.is_data_role(role) {
            self.characteristic(Characteristic::InverseFunctional, role);
        }
        if let Some(axiom) = self.axiom
            && self.state.roles_of_anonymous.contains(&role)
        {
            let kind = "inverse-functional data property of an anonymous individual";
            self.state.skipped.push(OmittedAxiom { axiom, kind, is_weakened: true });
        }
        self.key(TOP, &[role])
    }

    fn key(&mut self, class: ConceptId, roles: &[RoleId]) -> Result<(), &'static str> {
        if roles.is_empty() {
            return Err("HasKey without an ordinary property");
        }
        let class = self.normal(class);
        self.negative(class);
        let key = self.terms.role_and(roles.to_vec());
        let roles = self.terms.role_conjuncts(key);
        for (index, &role) in (0..).zip(&roles) {
            self.want_values(role);
            self.compare_values(role);
            self.db.insert(self.relations.key_role, &[key.value(), index, role.value()]);
        }
        self.fact(
            Ground::Axiom,
            self.relations.key,
            &[class.value(), key.value(), roles.len() as u32],
        );
        Ok(())
    }
}
