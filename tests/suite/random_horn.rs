//! Random Horn ontologies and ELI concepts, as `.kb` text.

use fastrand::Rng;

pub const CLASSES: [&str; 3] = ["A", "B", "C"];
pub const ROLES: [&str; 3] = ["r", "s", "t"];

pub struct Horn(pub Rng);

impl Horn {
    pub fn class(&mut self) -> &'static str {
        CLASSES[self.0.usize(..3)]
    }

    /// Only `t` has chains, so the first two roles can be functional.
    fn role(&mut self, among: usize, inverses: bool) -> String {
        let name = ROLES[self.0.usize(..among)];
        if inverses && self.0.u8(..3) == 0 { format!("inverse {name}") } else { name.to_owned() }
    }

    pub fn concept(&mut self, depth: u32, inverses: bool) -> String {
        match self.0.u8(..if depth == 0 { 3 } else { 10 }) {
            0 => "Thing".to_owned(),
            1 | 2 => self.class().to_owned(),
            3 | 4 => format!(
                "({} and {})",
                self.concept(depth - 1, inverses),
                self.concept(depth, inverses)
            ),
            _ => format!("({} some {})", self.role(3, inverses), self.concept(depth - 1, inverses)),
        }
    }

    fn individual(&mut self, among: usize) -> String {
        format!("a{}", self.0.usize(..among))
    }

    fn axiom(&mut self) -> String {
        match self.0.u8(..16) {
            0 | 1 => format!("{} SubPropertyOf {}", self.role(2, true), self.role(3, false)),
            2 => format!("Thing SubClassOf {} max 1", self.role(2, true)),
            3 => "t o t SubPropertyOf t".to_owned(),
            4 => format!("{} o {} SubPropertyOf t", self.role(3, false), self.role(2, true)),
            5 | 6 => {
                format!("{} SubClassOf {} only {}", self.class(), self.role(3, true), self.class())
            }
            7 => format!(
                "{} SubClassOf {} some {{{}}}",
                self.class(),
                self.role(3, true),
                self.individual(3)
            ),
            8..=10 => format!("{} SubClassOf {}", self.concept(1, true), self.class()),
            _ => format!("{} SubClassOf {}", self.class(), self.concept(2, true)),
        }
    }

    /// It has the individuals from `a0` on.
    pub fn ontology(&mut self, axioms: usize, individuals: usize) -> String {
        let mut lines: Vec<String> = (0..axioms).map(|_| self.axiom()).collect();
        for individual in 0..individuals {
            lines.push(format!("a{individual} Type {}", self.concept(1, false)));
            for _ in 0..self.0.u8(..3) {
                lines.push(format!(
                    "a{individual} {} {}",
                    self.role(3, false),
                    self.individual(individuals)
                ));
            }
        }
        lines.join("\n")
    }
}
