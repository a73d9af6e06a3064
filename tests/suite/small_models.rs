//! An independent judge for OWL 2 DL: it asks a SAT solver for a model with a given number of
//! individuals. It shares no code with the reasoner.

use std::collections::HashMap;

use batsat::{BasicSolver, Lit, SolverInterface, lbool};

use crate::random_dl::{Axiom, Class, DATA_ROLES, INDIVIDUALS, ROLES, Range, Role};

/// The data values of a model. There are three on each side of those that axioms name, and
/// [`Range::Integers`] leaves out the last three, which stand for strings.
const VALUES: std::ops::Range<i32> = -3..10;

/// Whether the axioms have a model of `size` individuals in which `refuted` does not hold.
pub fn has_model(axioms: &[Axiom], refuted: &Axiom, size: usize) -> bool {
    let mut solver = BasicSolver::default();
    let truth = Lit::new(solver.new_var_default(), true);
    let mut model = Model { solver, truth, size, atoms: HashMap::new(), classes: HashMap::new() };
    let mut required = vec![truth, !model.axiom(refuted)];
    for individual in 0..INDIVIDUALS {
        let places: Vec<Lit> = (0..size).map(|x| model.is(individual, x)).collect();
        required.extend([model.at_least(1, &places), !model.at_least(2, &places)]);
    }
    required.extend(axioms.iter().map(|axiom| model.axiom(axiom)));
    model.solver.solve_limited(&required) == lbool::TRUE
}

struct Model {
    solver: BasicSolver,
    truth: Lit,
    size: usize,
    atoms: HashMap<(char, u32, usize, i32), Lit>,
    classes: HashMap<(Class, usize), Lit>,
}

fn contains(range: &Range, value: i32) -> bool {
    match *range {
        Range::Integers => value < 7,
        Range::Value(own) => value == own,
        Range::From(least) => (least..7).contains(&value),
        Range::Between(least, most) => (least..=most).contains(&value),
        Range::Not(ref inner) => !contains(inner, value),
        Range::Or(ref one, ref other) => contains(one, value) || contains(other, value),
    }
}

impl Model {
    fn atom(&mut self, key: (char, u32, usize, i32)) -> Lit {
        *self.atoms.entry(key).or_insert_with(|| Lit::new(self.solver.new_var_default(), true))
    }

    fn is(&mut self, individual: u32, x: usize) -> Lit {
        self.atom(('i', individual, x, 0))
    }

    fn edge(&mut self, role: Role, x: usize, y: usize) -> Lit {
        assert!(role.name < ROLES);
        let [from, to] = if role.is_inverse { [y, x] } else { [x, y] };
        self.atom(('r', role.name, from, to as i32))
    }

    fn value(&mut self, role: u32, x: usize, value: i32) -> Lit {
        assert!(role < DATA_ROLES);
        self.atom(('d', role, x, value))
    }

    fn all(&mut self, parts: &[Lit]) -> Lit {
        let whole = Lit::new(self.solver.new_var_default(), true);
        for &part in parts {
            self.solver.add_clause_reuse(&mut vec![!whole, part]);
        }
        self.solver.add_clause_reuse(&mut parts.iter().map(|&it| !it).chain([whole]).collect());
        whole
    }

    fn any(&mut self, parts: &[Lit]) -> Lit {
        !self.all(&parts.iter().map(|&it| !it).collect::<Vec<_>>())
    }

    fn at_least(&mut self, count: u32, parts: &[Lit]) -> Lit {
        let mut reached = vec![!self.truth; count as usize + 1];
        reached[0] = self.truth;
        for &part in parts {
            for index in (1..reached.len()).rev() {
                let one_more = self.all(&[reached[index - 1], part]);
                reached[index] = self.any(&[reached[index], one_more]);
            }
        }
        reached[count as usize]
    }

    fn neighbours(&mut self, count: u32, role: Role, filler: &Class, x: usize) -> Lit {
        let size = self.size;
        let each = |y| {
            let both = [self.edge(role, x, y), self.class(filler, y)];
            self.all(&both)
        };
        let parts: Vec<Lit> = (0..size).map(each).collect();
        self.at_least(count, &parts)
    }

    fn values(&mut self, count: u32, role: u32, range: &Range, x: usize) -> Lit {
        let inside = VALUES.filter(|&value| contains(range, value));
        let parts: Vec<Lit> = inside.map(|value| self.value(role, x, value)).collect();
        self.at_least(count, &parts)
    }

    fn class(&mut self, class: &Class, x: usize) -> Lit {
        if let Some(&known) = self.classes.get(&(class.clone(), x)) {
            return known;
        }
        let literal = match class {
            Class::Thing => self.truth,
            Class::Named(name) => self.atom(('c', *name, x, 0)),
            Class::One(individual) => self.is(*individual, x),
            Class::Not(inner) => !self.class(inner, x),
            Class::And(one, other) | Class::Or(one, other) => {
                let both = [self.class(one, x), self.class(other, x)];
                if matches!(class, Class::And(..)) { self.all(&both) } else { self.any(&both) }
            }
            Class::Loop(role) => self.edge(*role, x, x),
            Class::Min(count, role, filler) => self.neighbours(*count, *role, filler, x),
            Class::Max(count, role, filler) => !self.neighbours(count + 1, *role, filler, x),
            Class::Only(role, filler) => !self.neighbours(1, *role, &Class::Not(filler.clone()), x),
            Class::DataMin(count, role, range) => self.values(*count, *role, range, x),
            Class::DataMax(count, role, range) => !self.values(count + 1, *role, range, x),
            Class::DataOnly(role, range) => {
                !self.values(1, *role, &Range::Not(range.clone().into()), x)
            }
        };
        self.classes.insert((class.clone(), x), literal);
        literal
    }

    /// The conjunctions that the axiom forbids for three individuals.
    fn violations(&mut self, axiom: &Axiom, [x, y, z]: [usize; 3]) -> Vec<Vec<Lit>> {
        match *axiom {
            Axiom::Chain(r, s, t) => {
                vec![vec![self.edge(r, x, y), self.edge(s, y, z), !self.edge(t, x, z)]]
            }
            _ if z > 0 => Vec::new(),
            Axiom::Subrole(r, s) => vec![vec![self.edge(r, x, y), !self.edge(s, x, y)]],
            Axiom::DisjointRoles(r, s) => vec![vec![self.edge(r, x, y), self.edge(s, x, y)]],
            Axiom::Related(role, a, b) => {
                vec![vec![self.is(a, x), self.is(b, y), !self.edge(role, x, y)]]
            }
            Axiom::Key(ref class, role) | Axiom::DataKey(ref class, role) if x < y => {
                let mut both = vec![self.class(class, x), self.class(class, y)];
                both.extend([self.is_named(x), self.is_named(y)]);
                let shared: Vec<Vec<Lit>> = if matches!(axiom, Axiom::Key(..)) {
                    let size = self.size;
                    let each =
                        |v| vec![self.edge(role, x, v), self.edge(role, y, v), self.is_named(v)];
                    (0..size).map(each).collect()
                } else {
                    let each = |v| vec![self.value(role.name, x, v), self.value(role.name, y, v)];
                    VALUES.map(each).collect()
                };
                shared.into_iter().map(|shared| [shared, both.clone()].concat()).collect()
            }
            _ if y > 0 => Vec::new(),
            Axiom::Sub(ref sub, ref sup) => vec![vec![self.class(sub, x), !self.class(sup, x)]],
            Axiom::Equivalent(ref one, ref other) => {
                let [one, other] = [self.class(one, x), self.class(other, x)];
                vec![vec![one, !other], vec![!one, other]]
            }
            Axiom::Type(a, ref class) => vec![vec![self.is(a, x), !self.class(class, x)]],
            Axiom::DataSubrole(d, e) => {
                VALUES.map(|v| vec![self.value(d, x, v), !self.value(e, x, v)]).collect()
            }
            Axiom::DisjointDataRoles => {
                VALUES.map(|v| vec![self.value(0, x, v), self.value(1, x, v)]).collect()
            }
            Axiom::Key(..) | Axiom::DataKey(..) => Vec::new(),
        }
    }

    fn is_named(&mut self, x: usize) -> Lit {
        let names: Vec<Lit> = (0..INDIVIDUALS).map(|individual| self.is(individual, x)).collect();
        self.any(&names)
    }

    fn axiom(&mut self, axiom: &Axiom) -> Lit {
        let size = self.size;
        let mut violated = Vec::new();
        for index in 0..size.pow(3) {
            let triple = [index % size, index / size % size, index / size / size];
            for violation in self.violations(axiom, triple) {
                violated.push(self.all(&violation));
            }
        }
        !self.any(&violated)
    }
}
