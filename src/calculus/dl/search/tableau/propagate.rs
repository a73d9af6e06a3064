//! Applies the clauses to what a choice has added, as far as that needs no further choice.

use super::state::{Event, Tableau};
use crate::calculus::dl::search::input::{Known, Restriction, RoleIndex};
use crate::calculus::dl::search::model::{
    CERTAIN, Choice, Claim, Edge, Entry, Mark, NodeId, Reason, Tag,
};
use crate::syntax::{BOTTOM, ConceptId, TOP};

impl Tableau<'_> {
    /// Puts a new entry into a label. Returns whether the node is awake.
    #[inline]
    fn record(&mut self, id: NodeId, entry: Entry, reason: Reason) -> bool {
        self.work += 2;
        let node = self.edit(id);
        node.label.insert(entry, reason);
        node.state.needs_propagation = true;
        node.state.needs_rules |= node.state.is_read_by_rules && entry.mark() == Mark::Has;
        let is_awake = node.state.core.is_some();
        if self.clauses[entry.concept()].is_counted && entry.mark() == Mark::Has {
            self.recount_neighbours(id);
        }
        if let Some(claim) = self.claim_of(id, entry) {
            self.announce(claim);
        }
        self.queue(id);
        is_awake
    }

    #[inline]
    fn claim_of(&self, node: NodeId, entry: Entry) -> Option<Claim> {
        match entry.mark() {
            Mark::Has => Some(Claim::Has(self[node].identity?, entry.concept())),
            Mark::Banned => Some(Claim::Lacks(self[node].identity?, entry.concept())),
            Mark::Given | Mark::Meets => None,
        }
    }

    /// Notes a clash, and returns true, if the label has the opposite of an entry.
    #[inline]
    fn clashes(&mut self, node: NodeId, entry: Entry, reason: Reason) -> bool {
        let concept = entry.concept();
        let opposite = match entry.mark() {
            Mark::Has if concept == BOTTOM => Some(CERTAIN),
            Mark::Has => self[node].marked(Mark::Banned, concept),
            Mark::Banned => self[node].reason(concept),
            Mark::Given | Mark::Meets => None,
        };
        if let Some(opposite) = opposite {
            self.fail_for([reason, opposite]);
        }
        opposite.is_some()
    }

    /// Returns the reason that the entry has in the label.
    #[inline]
    pub fn mark(&mut self, node: NodeId, mark: Mark, concept: ConceptId, reason: Reason) -> Reason {
        let entry = Entry::new(mark, concept);
        self.work += 1;
        if let Some(&known) = self[node].label.get(&entry) {
            return known;
        } else if self.clashes(node, entry, reason) {
            return reason;
        }
        let reason = match self.claim_of(node, entry) {
            Some(claim) => self.reasons.claim(claim, reason),
            None => reason,
        };
        if self.record(node, entry, reason) && mark != Mark::Banned {
            self.events.push_back(Event::Entry(node, entry, reason));
        }
        reason
    }

    #[inline]
    pub fn add(&mut self, node: NodeId, concept: ConceptId, reason: Reason) {
        self.mark(node, Mark::Has, concept, reason);
    }

    #[inline]
    pub fn ban(&mut self, node: NodeId, concept: ConceptId, reason: Reason) {
        self.mark(node, Mark::Banned, concept, reason);
    }

    /// Adds a concept that must be taken apart.
    #[inline]
    pub fn give(&mut self, node: NodeId, concept: ConceptId, reason: Reason) {
        let reason = self.mark(node, Mark::Has, concept, reason);
        if self.clauses[concept].is_compound {
            self.mark(node, Mark::Given, concept, reason);
        }
    }

    fn recount_neighbours(&mut self, node: NodeId) {
        for index in 0..self[node].edges.len() {
            let Edge { role, to, .. } = self[node].edges[index];
            if self.clauses.role(self.clauses.role(role).inverse).is_counted
                && !self[to].bounds.is_empty()
            {
                self.edit(to).state.needs_count = true;
                self.queue(to);
            }
        }
        self.work += self[node].edges.len();
    }

    /// Lets all that is in a node's label take effect.
    pub fn wake(&mut self, id: NodeId, core: u64) {
        self.edit(id).state.core = Some(core);
        for index in 0..self[id].label.len() {
            let Some((&entry, &reason)) = self[id].label.get_index(index) else { break };
            self.events.push_back(Event::Entry(id, entry, reason));
        }
        if self[id].is_data {
            return;
        }
        self.add(id, TOP, CERTAIN);
        if let Some(demand) = self[id].origin
            && let Some(known) = self.clauses.derived.known_of_successor(demand.name)
            && let Some(of_filler) = self[id].reason(demand.filler)
        {
            // Its first edge is the one that it was made with.
            let of_edge = self[id].edges[0].reason;
            let both = self.reasons.join(of_filler, of_edge);
            self.add_known(id, known, both);
        }
    }

    pub fn add_edge(&mut self, from: NodeId, role: RoleIndex, to: NodeId, reason: Reason) {
        let inverse = self.clauses.role(role).inverse;
        // The edges between the two are looked for at the end that has fewer.
        let (near, outward, far) = if self[from].edges.len() <= self[to].edges.len() {
            (from, role, to)
        } else {
            (to, inverse, from)
        };
        self.work += self[near].edges.len();
        let between = || self[near].edges.iter().filter(|edge| edge.to == far);
        if between().any(|edge| edge.role == outward) {
            return;
        }
        let apart = &self.clauses.role(outward).apart;
        let is_own_opposite = apart.contains(&role) && outward == role
            || apart.contains(&inverse) && (outward == inverse || from == to);
        let opposite = between().find(|edge| apart.contains(&edge.role)).map(|edge| edge.reason);
        if let Some(opposite) = opposite.or(is_own_opposite.then_some(CERTAIN)) {
            let both = self.reasons.join(reason, opposite);
            self.fail(both);
        }
        self.add_half(from, Edge { role, to, reason });
        self.add_half(to, Edge { role: inverse, to: from, reason });
    }

    fn add_half(&mut self, from: NodeId, edge: Edge) {
        let clauses = self.clauses;
        let role = clauses.role(edge.role);
        let node = self.edit(from);
        node.edges.push(edge);
        // A root blocks nothing, and its children rely on its label alone.
        node.state.needs_propagation |= !node.is_root();
        node.state.needs_count |= role.is_counted;
        node.state.needs_values |= role.is_data;
        node.state.needs_rules |= node.state.is_read_by_rules;
        self.queue(from);
        for &bound in &role.bounds {
            self.add_bound(from, bound, CERTAIN);
        }
        for &range in &role.ranges {
            self.add(edge.to, range, edge.reason);
        }
        for &concept in role.selves.iter().filter(|_| edge.to == from) {
            self.add(from, concept, edge.reason);
        }
        self.work += self[from].universals.len() / 4;
        for index in 0..self[from].universals.len() {
            let (along, concept, reason) = self[from].universals[index];
            if role.is_below(along) {
                self.send(edge, concept, reason);
            }
        }
    }

    fn send(&mut self, edge: Edge, concept: ConceptId, reason: Reason) {
        if !self[edge.to].is_gone() && !self[edge.to].has(concept) {
            let both = self.reasons.join(reason, edge.reason);
            self.add(edge.to, concept, both);
        }
    }

    fn add_bound(&mut self, id: NodeId, bound: Restriction, reason: Reason) {
        if self[id].bounds.iter().all(|(known, _)| known.name != bound.name) {
            let node = self.edit(id);
            node.bounds.push((bound, reason));
            node.state.needs_count = true;
        }
    }

    pub fn add_demands(&mut self, id: NodeId, demands: &[Restriction], reason: Reason) {
        if !demands.is_empty() {
            let node = self.edit(id);
            node.demands.extend(demands.iter().map(|&demand| (demand, reason)));
            node.state.needs_successors = true;
            self.queue(id);
        }
    }

    /// Goes on until nothing is left, or there is a clash.
    pub fn propagate(&mut self) {
        while self.clash.is_none()
            && let Some(event) = self.events.pop_front()
        {
            match event {
                Event::Merge(one, other, reason) => self.merge(one, other, reason),
                Event::Claim(claim) => self.check_watchers(claim),
                Event::Entry(node, ..) | Event::Known(node, ..) if self[node].is_gone() => {}
                Event::Entry(node, entry, reason) => {
                    self.take_known(node, entry, reason);
                    self.apply(node, entry, reason);
                }
                Event::Known(node, entry, reason) => self.apply(node, entry, reason),
            }
        }
    }

    /// Adds what the rules have derived from a concept. That spares the search the successors by
    /// which they found it.
    fn take_known(&mut self, node: NodeId, entry: Entry, reason: Reason) {
        let clauses = self.clauses;
        let concept = entry.concept();
        let is_given =
            entry.mark() == if clauses[concept].is_compound { Mark::Given } else { Mark::Has };
        if is_given
            && !self[node].is_data
            && let Some(known) = clauses.derived.known(concept)
        {
            self.add_known(node, known, reason);
        }
    }

    fn add_known(&mut self, node: NodeId, known: &Known, reason: Reason) {
        let clauses = self.clauses;
        let label = &mut self.edit(node).label;
        label.reserve((known.has.len() + known.given.len()).saturating_sub(label.len()));
        let has = known.has.iter().map(|&it| Entry::new(Mark::Has, it));
        let given = known.given.iter().filter(|&&it| clauses[it].is_compound);
        for entry in has.chain(given.map(|&it| Entry::new(Mark::Given, it))) {
            self.work += 1;
            if !self[node].label.contains_key(&entry)
                && !self.clashes(node, entry, reason)
                && self.record(node, entry, reason)
            {
                self.events.push_back(Event::Known(node, entry, reason));
            }
        }
    }

    fn apply(&mut self, node: NodeId, entry: Entry, reason: Reason) {
        let concept = entry.concept();
        let follows = &self.clauses[concept];
        match entry.mark() {
            Mark::Has => self.apply_clauses(node, concept, reason),
            Mark::Given => {
                for &part in &follows.parts {
                    self.give(node, part, reason);
                }
                self.add_demands(node, &follows.demand_parts, reason);
                if !follows.operands.is_empty() {
                    self.edit(node).unions.push((concept, reason));
                    self.queue(node);
                }
            }
            Mark::Banned | Mark::Meets => {}
        }
    }

    fn apply_clauses(&mut self, node: NodeId, concept: ConceptId, reason: Reason) {
        let follows = &self.clauses[concept];
        if follows.is_individual {
            self.events.push_back(Event::Merge(node, self.homes[&concept], reason));
        }
        if follows.is_identified && self[node].state.name.is_none() {
            let is_read = !self[node].is_data && !self.clauses.swrl.rules.is_empty();
            let state = &mut self.edit(node).state;
            state.name = Some((concept, reason));
            state.is_read_by_rules = is_read;
            state.needs_rules = is_read;
            self.queue(node);
        }
        if follows.is_doubtful {
            self.doubt(concept);
        }
        if follows.is_eager {
            self.give(node, concept, reason);
        }
        for &sup in &follows.told {
            self.give(node, sup, reason);
        }
        for sup in self.lemmas.get(&concept).cloned().unwrap_or_default() {
            self.give(node, sup, reason);
        }
        for &sup in &follows.recognised {
            self.add(node, sup, reason);
        }
        self.combine(node, &follows.together, reason);
        for &group in &follows.groups {
            match self[node].marked(Mark::Meets, group) {
                Some(other) => {
                    let both = self.reasons.join(reason, other);
                    self.fail(both);
                }
                None => {
                    let node = self.edit(node);
                    node.label.insert(Entry::new(Mark::Meets, group), reason);
                    node.tags.push(Tag { group: group.0, index: concept.0, reason });
                }
            }
        }
        self.add_demands(node, &follows.demands, reason);
        for &bound in &follows.bounds {
            self.add_bound(node, bound, reason);
        }
        if let Some(role) = follows.loop_role {
            self.add_edge(node, role, node, reason);
        }
        for &(along, filler) in &follows.universals {
            self.edit(node).universals.push((along, filler, reason));
            self.work += 1 + self[node].edges.len() / 4;
            for index in 0..self[node].edges.len() {
                let edge = self[node].edges[index];
                if self.clauses.role(edge.role).is_below(along) {
                    self.send(edge, filler, reason);
                }
            }
        }
    }

    /// Adds the result of each pair whose other concept the node has.
    fn combine(&mut self, node: NodeId, pairs: &[(ConceptId, ConceptId)], reason: Reason) {
        let size = self[node].label.len();
        if pairs.len() <= 4 * size {
            return self.combine_each(node, pairs, reason);
        }
        self.work += size;
        for index in 0..size {
            let Some((entry, _)) = self[node].label.get_index(index) else { break };
            if entry.mark() == Mark::Has {
                let other = entry.concept();
                let from = &pairs[pairs.partition_point(|pair| pair.0 < other)..];
                let count = from.iter().take_while(|pair| pair.0 == other).count();
                self.combine_each(node, &from[..count], reason);
            }
        }
    }

    fn combine_each(&mut self, node: NodeId, pairs: &[(ConceptId, ConceptId)], reason: Reason) {
        self.work += pairs.len();
        for &(other, result) in pairs {
            if let Some(because) = self[node].reason(other).filter(|_| !self[node].has(result)) {
                let both = self.reasons.join(reason, because);
                self.add(node, result, both);
            }
        }
    }

    pub fn add_root(&mut self, concept: ConceptId, rank: u32, reason: Reason) -> NodeId {
        let root = self.add_node(None, rank);
        self.identify(root, concept);
        self.wake(root, 0);
        self.give(root, concept, reason);
        root
    }

    /// Takes the first side of a choice.
    pub fn choose(&mut self, choice: Choice) {
        self.choice_count += 1;
        let reason = self.checkpoint(choice);
        match choice {
            Choice::Give(node, concept) => self.give(node, concept, reason),
            Choice::Ban(node, concept) => self.ban(node, concept, reason),
            Choice::Merge(one, other) => self.events.push_back(Event::Merge(one, other, reason)),
            Choice::Separate(one, other) => self.separate([one, other], reason),
            Choice::Serve(node, neighbour, demand) => {
                self.add_edge(node, demand.role, neighbour, reason);
                self.give(neighbour, demand.filler, reason);
                self.edit(node).state.needs_successors = true;
                self.queue(node);
            }
            // The caller makes the node that these are about.
            Choice::Proxy(_) | Choice::Assume => {}
        }
    }
}
