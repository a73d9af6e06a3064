//! The demands and the bounds of one node that bear on each other, with the neighbours that they count.

use fixedbitset::FixedBitSet;

use crate::calculus::dl::search::arithmetic::Problem;
use crate::calculus::dl::search::input::{Restriction, RoleIndex};
use crate::calculus::dl::search::model::{Feature, Impossible, NodeId, Reason};
use crate::calculus::dl::search::tableau::Tableau;
use crate::syntax::TOP;

pub(super) struct Tally {
    pub node: NodeId,
    /// Of those with the same role and filler, only the strictest is listed.
    pub demands: Vec<(Restriction, Reason)>,
    pub bounds: Vec<(Restriction, Reason)>,
    /// The children that were made for the demands.
    pub children: Vec<NodeId>,
    /// The parent and the roots that they may count, in order.
    pub fixed: Vec<NodeId>,
    /// Those fixed nodes that may have a set of features which is impossible for any other.
    pub exempt: Vec<NodeId>,
    /// Sets of features. The demands are numbered first, and then the bounds.
    impossible: Vec<FixedBitSet>,
    /// Those of the demands, the bounds and the impossible sets.
    pub reasons: Vec<Reason>,
}

fn counts_alike(one: Restriction, other: Restriction) -> bool {
    one.role == other.role && one.filler == other.filler
}

/// Adds a restriction to a list, or lets it replace a weaker one. Returns whether the list has grown.
fn insert(
    list: &mut Vec<(Restriction, Reason)>,
    new: (Restriction, Reason),
    is_stricter: fn(&u32, &u32) -> bool,
) -> bool {
    let Some(known) = list.iter_mut().find(|it| counts_alike(it.0, new.0)) else {
        list.push(new);
        return true;
    };
    if is_stricter(&new.0.count, &known.0.count) {
        *known = new;
    }
    false
}

impl Tally {
    /// Gathers all that bears on a bound of a node.
    pub fn around(tableau: &mut Tableau<'_>, node: NodeId, bound: Restriction) -> Self {
        let mut tally = Self {
            node,
            demands: Vec::new(),
            bounds: Vec::new(),
            children: Vec::new(),
            fixed: Vec::new(),
            exempt: Vec::new(),
            impossible: Vec::new(),
            reasons: Vec::new(),
        };
        tally.bounds.extend(tableau[node].bounds.iter().find(|it| it.0 == bound));
        tally.gather_restrictions(tableau);
        while tally.link_children(tableau) {
            tally.gather_restrictions(tableau);
        }
        tally.reasons.extend(tally.demands.iter().chain(&tally.bounds).map(|it| it.1));
        tally.gather_impossible(tableau);
        tally.gather_neighbours(tableau);
        let features = tally.demands.len() + tally.bounds.len();
        let known = &tableau[node];
        let listed = known.demands.len() + known.bounds.len() + known.edges.len();
        tableau.work += 2 * features * (listed + known.counting().impossible.len());
        tally
    }

    fn gather_restrictions(&mut self, tableau: &Tableau<'_>) {
        let node = &tableau[self.node];
        let bears_on = |bound: Restriction, demand: Restriction| {
            let mut links = node.counting().links.iter();
            tableau.clauses.role(demand.role).is_below(bound.role)
                || links.any(|it| counts_alike(it.0, bound) && counts_alike(it.1, demand))
        };
        let mut has_grown = true;
        while std::mem::take(&mut has_grown) {
            for &demand in &node.demands {
                if self.bounds.iter().any(|bound| bears_on(bound.0, demand.0)) {
                    has_grown |= insert(&mut self.demands, demand, u32::gt);
                }
            }
            for &bound in &node.bounds {
                if self.demands.iter().any(|demand| bears_on(bound.0, demand.0)) {
                    has_grown |= insert(&mut self.bounds, bound, u32::lt);
                }
            }
        }
    }

    fn has_demand(&self, demand: Restriction) -> bool {
        self.demands.iter().any(|it| counts_alike(it.0, demand))
    }

    /// A child for another demand can gain a role that one of the bounds counts. Links that demand to
    /// the bound, and returns whether there was such a child.
    fn link_children(&self, tableau: &mut Tableau<'_>) -> bool {
        let link = tableau[self.node].edges.iter().find_map(|edge| {
            let child = &tableau[edge.to];
            let is_child = child.state.parent == Some(self.node) && !child.is_gone();
            let demand = child.origin.filter(|&it| is_child && !self.has_demand(it))?;
            let role = tableau.clauses.role(edge.role);
            let link = (self.bounds.iter().find(|it| role.is_below(it.0.role))?.0, demand);
            (!tableau[self.node].counting().links.contains(&link)).then_some(link)
        });
        tableau.edit(self.node).counting_mut().links.extend(link);
        link.is_some()
    }

    fn gather_impossible(&mut self, tableau: &Tableau<'_>) {
        for (served, &(demand, _)) in self.demands.iter().enumerate() {
            let known = tableau.clauses.derived.known_of_successor(demand.name);
            for (avoided, &(bound, _)) in (self.demands.len()..).zip(&self.bounds) {
                let has_filler = [TOP, demand.filler].contains(&bound.filler)
                    || known.is_some_and(|it| it.has.binary_search(&bound.filler).is_ok());
                if has_filler && tableau.clauses.role(demand.role).is_below(bound.role) {
                    self.impossible.push([served, avoided].into_iter().collect());
                }
            }
        }
        for impossible in &tableau[self.node].counting().impossible {
            self.take_impossible(tableau, impossible);
        }
    }

    /// `None` if the set is about other restrictions, or about a node that is no longer fixed.
    fn take_impossible(&mut self, tableau: &Tableau<'_>, impossible: &Impossible) -> Option<()> {
        let position = |list: &[(Restriction, Reason)], wanted: &Restriction| {
            list.iter().position(|it| counts_alike(it.0, *wanted))
        };
        let mut set = FixedBitSet::with_capacity(self.demands.len() + self.bounds.len());
        let mut exempt = Vec::new();
        let mut reasons = vec![impossible.reason];
        for feature in &impossible.features {
            match feature {
                Feature::Serves(demand) => set.insert(position(&self.demands, demand)?),
                Feature::Avoids(bound) => {
                    set.insert(self.demands.len() + position(&self.bounds, bound)?)
                }
                Feature::IsNoneOf(nodes) => {
                    exempt.extend(nodes.iter().map(|&it| tableau.follow(it, &mut reasons)))
                }
            }
        }
        if !exempt.iter().all(|&it| self.is_fixed(tableau, it)) {
            return None;
        }
        self.impossible.push(set);
        self.exempt.extend(exempt);
        self.reasons.extend(reasons);
        Some(())
    }

    fn is_fixed(&self, tableau: &Tableau<'_>, other: NodeId) -> bool {
        let is_near = other == self.node || tableau[self.node].state.parent == Some(other);
        !tableau[other].is_gone() && (is_near || tableau[other].is_root())
    }

    fn gather_neighbours(&mut self, tableau: &Tableau<'_>) {
        let is_own = |&child: &NodeId| tableau[child].origin.is_some_and(|it| self.has_demand(it));
        self.children = tableau.children(self.node).filter(is_own).collect();
        let matters = |role: RoleIndex| {
            let mut restrictions = self.demands.iter().chain(&self.bounds);
            restrictions.any(|it| tableau.clauses.role(role).is_below(it.0.role))
        };
        let edges = tableau[self.node].edges.iter().filter(|edge| matters(edge.role));
        self.fixed = edges.map(|edge| edge.to).filter(|&it| self.is_fixed(tableau, it)).collect();
        self.exempt.sort_unstable();
        self.exempt.dedup();
        self.fixed.extend(&self.exempt);
        self.fixed.sort_unstable();
        self.fixed.dedup();
    }

    /// The feature with this number.
    pub fn feature(&self, number: usize) -> Feature {
        match self.demands.get(number) {
            Some(&(demand, _)) => Feature::Serves(demand),
            None => Feature::Avoids(self.bounds[number - self.demands.len()].0),
        }
    }

    /// Whether a neighbour is known to be no successor for a demand. If so, adds why to `reasons`.
    pub fn is_unfit(
        &self,
        tableau: &Tableau<'_>,
        neighbour: NodeId,
        demand: Restriction,
        reasons: &mut Vec<Reason>,
    ) -> bool {
        for &(node, name, reason) in &tableau[self.node].counting().unfit {
            let mut merges = Vec::new();
            if name == demand.name && tableau.follow(node, &mut merges) == neighbour {
                reasons.push(reason);
                reasons.extend(merges);
                return true;
            }
        }
        false
    }

    /// The sums, as if there were no neighbours yet.
    pub fn problem(&self) -> Problem<'_> {
        let counts =
            |list: &[(Restriction, Reason)]| list.iter().map(|it| it.0.count.into()).collect();
        Problem {
            needs: counts(&self.demands),
            rooms: counts(&self.bounds),
            impossible: &self.impossible,
        }
    }

    /// What is left of the sums beside the fixed neighbours as they are.
    pub fn beside_fixed(&self, tableau: &Tableau<'_>) -> Problem<'_> {
        let mut problem = self.problem();
        let limits = problem.needs.iter_mut().chain(&mut problem.rooms);
        for (limit, &(restriction, _)) in limits.zip(self.demands.iter().chain(&self.bounds)) {
            let counted = tableau.counted(self.node, restriction);
            *limit -=
                counted.iter().filter(|it| self.fixed.binary_search(&it.to).is_ok()).count() as i64;
        }
        problem
    }

    /// What is left of some sums beside the children. A bound may yet count any that does not avoid it.
    pub fn beside_children<'a>(
        &self,
        tableau: &Tableau<'_>,
        mut problem: Problem<'a>,
    ) -> Problem<'a> {
        for (need, &(demand, _)) in problem.needs.iter_mut().zip(&self.demands) {
            for edge in tableau.counted(self.node, demand) {
                let may_be_equal = tableau[edge.to].is_data && tableau[edge.to].proxy.is_none();
                if self.children.contains(&edge.to) && (demand.count == 1 || !may_be_equal) {
                    *need -= tableau.multiplicity(self.node, edge.to) as i64;
                }
            }
        }
        for (room, &(bound, _)) in problem.rooms.iter_mut().zip(&self.bounds) {
            for &child in &self.children {
                let mut features = tableau[child].proxy.iter().flat_map(|proxy| &proxy.features);
                if !features.any(|it| it.0 == Feature::Avoids(bound)) {
                    *room -= tableau.multiplicity(self.node, child) as i64;
                }
            }
        }
        problem
    }
}
