//! Encodes roles and individuals, and sends a concept along a role by the role's automaton.

use super::encoder::{Encoder, Ground, Use};
use crate::calculus::common::ARBITRARY;
use crate::rulebook::Field;
use crate::syntax::vocabulary::{
    BOTTOM_DATA_PROPERTY, BOTTOM_PROPERTY, TOP_DATA_PROPERTY, local_part,
};
use crate::syntax::{BOTTOM, Concept, ConceptId, Role, RoleId, TOP, Terms};

/// How much a concept that is sent along a role says.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Sent {
    /// It holds at the ends of the paths, and perhaps elsewhere too.
    Consequence,
    /// It holds only at the ends of such paths, as ∃r⁻.A does for A ⊑ ∀r.∃r⁻.A.
    Equivalent,
}

/// Every element has an edge of this role to one individual. Two such edges make the top property.
pub(super) fn hub_role(terms: &mut Terms) -> RoleId {
    let name = terms.name(&format!("{ARBITRARY}toHub"));
    terms.intern_role(Role::Named(name))
}

impl Encoder<'_> {
    /// Introduces a role and its inverse.
    pub fn role(&mut self, role: RoleId) {
        if !self.state.roles.insert(role) {
            return;
        }
        let inverse = self.inverse(role);
        self.db.insert(self.relations.inverse, &[role.value(), inverse.value()]);
        if !self.terms.is_data_role(role) && !self.terms.is_data_role(inverse) {
            self.db.insert(self.relations.object_role, &[role.value()]);
        }
        self.role(inverse);
        // A role conjunction can be given, as in the input of an lcs, but no rule recognises one.
        if let Role::And(conjuncts) = self.terms[role].clone() {
            for conjunct in conjuncts {
                self.role(conjunct);
                self.db.insert(self.relations.told_subrole, &[role.value(), conjunct.value()]);
            }
        } else if self.terms.role_is(role, BOTTOM_PROPERTY)
            || self.terms.role_is(role, BOTTOM_DATA_PROPERTY)
        {
            self.universal(TOP, inverse, BOTTOM, Sent::Consequence, Ground::Terms);
        } else if self.terms.role_is(role, TOP_DATA_PROPERTY) {
            self.doubt(TOP, "owl:topDataProperty");
        }
    }

    /// Unlike [`Terms::inverse`], it does not make the name one of the ontology's properties.
    pub fn inverse(&mut self, role: RoleId) -> RoleId {
        match self.terms[role] {
            Role::Inverse(name) => self.terms.intern_role(Role::Named(name)),
            _ => self.terms.inverse(role),
        }
    }

    /// Introduces a role in a place where OWL 2 DL allows only one that no chain implies.
    pub fn simple_role(&mut self, role: RoleId, affected: ConceptId) {
        self.role(role);
        if !self.state.role_box.is_simple(role) {
            self.doubt(affected, "transitive or chained property where OWL 2 DL forbids one");
        }
    }

    pub fn individual(&mut self, individual: ConceptId) {
        let Concept::Nominal(name) = self.terms[individual] else { return };
        if !self.is_first(individual, Use::Entity) {
            return;
        }
        self.mark(self.relations.individual, individual);
        if !self.terms.is_anonymous(name) {
            self.mark(self.relations.identified, individual);
            self.state.named.push(individual);
            for role in self.state.valued.clone() {
                self.marker(role, individual);
            }
        }
    }

    /// Asks for the values that a role has at the named individuals.
    pub fn want_values(&mut self, role: RoleId) {
        self.role(role);
        if self.state.valued.insert(role) {
            self.db.insert(self.relations.valued, &[role.value()]);
            for &individual in self.state.named.clone().iter() {
                self.marker(role, individual);
            }
        }
    }

    fn marker(&mut self, role: RoleId, individual: ConceptId) {
        if !self.state.role_box.is_simple(role) {
            let marker = self.terms.some(role, individual);
            let inverse = self.inverse(role);
            self.universal(individual, inverse, marker, Sent::Equivalent, Ground::Terms);
            self.db
                .insert(self.relations.marker, &[marker.value(), role.value(), individual.value()]);
        }
    }

    /// Encodes `sub` ⊑ ∀`role`.`filler`.
    pub fn universal(
        &mut self,
        sub: ConceptId,
        role: RoleId,
        filler: ConceptId,
        sent: Sent,
        ground: Ground,
    ) {
        self.role(role);
        let Some(automaton) = self.state.role_box.automaton(self.terms, role) else {
            // Every data value is in rdfs:Literal, so this is a domain.
            let is_domain = self.terms.is_data_range(sub) && sub == self.terms.any_literal();
            return self.step(if is_domain { TOP } else { sub }, role, filler, ground);
        };
        if let Some(axiom) = self.state.role_box.irregular {
            self.note_irregular(axiom);
        }
        let has_one_end = automaton.is_final.iter().filter(|&&is_final| is_final).count() == 1;
        let mut states = Vec::new();
        for (state, (steps, &is_final)) in
            automaton.steps.iter().zip(&automaton.is_final).enumerate()
        {
            let is_filler =
                is_final && (steps.is_empty() || (has_one_end && sent == Sent::Equivalent));
            let is_entered =
                state > 0 || automaton.steps.iter().flatten().any(|&(_, next)| next == 0);
            states.push(
                is_entered.then(|| {
                    if is_filler { filler } else { self.rest_of_path(role, state, filler) }
                }),
            );
        }
        let state = |index: usize| states[index].expect("a step enters it");
        // The states of a domain or a range would otherwise be in nearly every successor.
        let covered = (sub == TOP).then(|| self.state.role_box.covered_states(role));
        for &(letter, next) in &automaton.steps[0] {
            if covered.as_ref().is_none_or(|is_covered| !is_covered[next]) {
                self.step(sub, letter, state(next), ground);
            } else if automaton.is_final[next] {
                self.step(sub, letter, filler, ground);
            }
        }
        if sent == Sent::Consequence && !self.state.paths.insert((role, filler)) {
            return;
        }
        for (index, from) in
            states.iter().enumerate().filter_map(|(index, from)| Some((index, (*from)?)))
        {
            for &(letter, next) in &automaton.steps[index] {
                self.step(from, letter, state(next), Ground::Terms);
            }
            if automaton.is_final[index] && from != filler {
                self.db.insert(self.relations.disjunct, &[from.value(), filler.value()]);
            }
        }
    }

    /// The concept "each path that takes the role's automaton from `state` to an end leads to a `filler`".
    fn rest_of_path(&mut self, role: RoleId, state: usize, filler: ConceptId) -> ConceptId {
        let rest = match self.state.rests.get(&(role, state)) {
            Some(&known) => known,
            None => self.name_rest(role, state),
        };
        self.terms.intern(Concept::Only(rest, filler))
    }

    /// Makes the role that stands for the paths which take a role's automaton from `state` to an end.
    fn name_rest(&mut self, role: RoleId, state: usize) -> RoleId {
        let (name, is_inverse) = self.terms.role_names(role)[0];
        let iri = &self.terms[name];
        let direction = if is_inverse { "inverse_" } else { "" };
        let name = self
            .terms
            .name(&format!("{ARBITRARY}{iri}#{direction}{}_after_{state}", local_part(iri)));
        let rest = self.terms.intern_role(Role::Named(name));
        self.state.rests.insert((role, state), rest);
        rest
    }

    fn step(&mut self, sub: ConceptId, role: RoleId, filler: ConceptId, ground: Ground) {
        if !self.state.roles.contains(&role) {
            self.role(role);
            self.connect_hub(role);
        }
        if sub == TOP {
            self.fact(ground, self.relations.range, &[role.value(), filler.value()]);
        } else {
            self.fact(ground, self.relations.only, &[sub.value(), role.value(), filler.value()]);
        }
    }

    /// The first time that a path may go through the hub, gives every element its edge to that.
    fn connect_hub(&mut self, role: RoleId) {
        let to_hub = hub_role(self.terms);
        if role == to_hub || role == self.inverse(to_hub) {
            let name = self.terms.name("_:hub of the top property");
            let hub = self.terms.intern(Concept::Nominal(name));
            self.individual(hub);
            let demand = self.terms.some(to_hub, hub);
            self.db.insert(self.relations.some, &[demand.value(), to_hub.value(), hub.value()]);
            self.db.insert(self.relations.existential, &[TOP.value(), demand.value()]);
        }
    }

    fn note_irregular(&mut self, axiom: usize) {
        let current = self.axiom.replace(axiom);
        self.doubt(TOP, "irregular ObjectPropertyChain");
        self.db.insert(self.relations.irregular, &[]);
        self.axiom = current;
    }
}
