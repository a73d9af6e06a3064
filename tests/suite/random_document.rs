//! Random documents in functional syntax, with every kind of statement and with annotations.

use fastrand::Rng;

const TEXTS: [&str; 10] = [
    "plain",
    "two words",
    " padded ",
    "two\nlines",
    r#"a \"quote\""#,
    r"back\\slash",
    "<b>&amp; ]]>",
    "a ! {b=c}, [d]",
    "naïve ∀ 😀",
    "",
];

pub struct Documents {
    pub rng: Rng,
    /// Whether it has what horned-owl does not read from RDF: nested annotations, annotations on the
    /// axioms that are a node, three disjoint classes, nested data ranges, and counted inverses.
    pub is_full: bool,
}

impl Documents {
    fn pick<T: Copy>(&mut self, all: &[T]) -> T {
        all[self.rng.usize(..all.len())]
    }

    fn name(&mut self, kind: &str) -> String {
        format!(":{kind}_{}", self.rng.u32(..4))
    }

    /// Names in order, since that of a set is not kept.
    fn names(&mut self, kind: &str, most: u32) -> String {
        let first = self.rng.u32(..2);
        (first..first + self.rng.u32(2..=most)).map(|it| format!(":{kind}_{it} ")).collect()
    }

    fn literal(&mut self) -> String {
        match self.rng.u32(..6) {
            0 => format!("\"{}\"@{}", self.pick(&TEXTS), self.pick(&["en", "de-ch"])),
            1 => self
                .pick(&[
                    "\"007\"^^xsd:integer",
                    "\"1.50\"^^xsd:decimal",
                    "\"1\"^^xsd:boolean",
                    "\"x\"^^:t_0",
                ])
                .to_owned(),
            _ => format!("\"{}\"", self.pick(&TEXTS)),
        }
    }

    fn property_and_value(&mut self) -> (&'static str, String) {
        let properties = [
            "rdfs:label",
            "rdfs:comment",
            "rdfs:seeAlso",
            ":IAO_0000115",
            "oio:hasDbXref",
            "oio:hasExactSynonym",
            "oio:inSubset",
            ":n_0",
        ];
        let value = if self.rng.u32(..4) == 0 {
            self.pick(&[":C_1", "<http://y/page#a_b>"]).to_owned()
        } else {
            self.literal()
        };
        (self.pick(&properties), value)
    }

    fn annotations(&mut self, depth: u32) -> String {
        if depth == 0 || self.rng.bool() {
            return String::new();
        }
        let mut all: Vec<_> = (0..self.rng.u32(1..3)).map(|_| self.property_and_value()).collect();
        all.dedup();
        let inner = if self.is_full { depth - 1 } else { 0 };
        all.iter()
            .map(|(property, value)| {
                format!("Annotation({}{property} {value}) ", self.annotations(inner))
            })
            .collect()
    }

    fn role(&mut self) -> String {
        if self.rng.u32(..5) == 0 {
            format!("ObjectInverseOf({})", self.name("r"))
        } else {
            self.name("r")
        }
    }

    fn range(&mut self, depth: u32) -> String {
        match self.rng.u32(
            ..if !self.is_full {
                3
            } else if depth == 0 {
                2
            } else {
                6
            },
        ) {
            0 => self.pick(&["xsd:integer", "rdfs:Literal", ":t_0"]).to_owned(),
            1 => format!("DataOneOf({})", self.literal()),
            2 => "DatatypeRestriction(xsd:integer xsd:minInclusive \"01\"^^xsd:integer)".to_owned(),
            3 => format!("DataComplementOf({})", self.range(depth - 1)),
            kind => format!(
                "Data{}Of(xsd:string {})",
                ["Union", "Intersection"][kind as usize - 4],
                self.range(depth - 1)
            ),
        }
    }

    fn class(&mut self, depth: u32) -> String {
        if depth == 0 || self.rng.u32(..3) == 0 {
            self.name("C")
        } else {
            self.expression(depth - 1)
        }
    }

    fn expression(&mut self, depth: u32) -> String {
        match self.rng.u32(..12) {
            0 | 1 => format!(
                "ObjectIntersectionOf({} {})",
                self.pick(&[":A_0", "owl:Thing"]),
                self.class(depth)
            ),
            2 => format!("ObjectUnionOf(:A_0 {})", self.class(depth)),
            3 | 4 => format!("ObjectSomeValuesFrom({} {})", self.role(), self.class(depth)),
            5 => format!("ObjectAllValuesFrom({} {})", self.role(), self.class(depth)),
            6 => format!("ObjectComplementOf({})", self.class(depth)),
            7 => format!("ObjectOneOf({})", self.name("i")),
            8 => format!("ObjectHasValue({} {})", self.name("r"), self.name("i")),
            9 => format!(
                "Object{}Cardinality({} {} {})",
                self.pick(&["Min", "Max", "Exact"]),
                self.rng.u32(..3),
                if self.is_full { self.role() } else { self.name("r") },
                self.class(depth)
            ),
            10 => format!(
                "Data{}ValuesFrom({} {})",
                self.pick(&["Some", "All"]),
                self.name("d"),
                self.range(depth)
            ),
            _ => format!("DataHasValue({} {})", self.name("d"), self.literal()),
        }
    }

    /// A keyword and its arguments.
    fn statement(&mut self) -> (&'static str, String) {
        match self.rng.u32(..26) {
            0..=3 => ("SubClassOf", format!("{} {}", self.name("C"), self.class(3))),
            4 => ("SubClassOf", format!("{} {}", self.expression(1), self.class(1))),
            5 | 6 => ("EquivalentClasses", format!("{} {}", self.name("C"), self.expression(2))),
            7 => ("DisjointClasses", self.names("C", if self.is_full { 3 } else { 2 })),
            8 => ("DisjointUnion", format!(":A_0 {}", self.names("C", 3))),
            9 => ("SubObjectPropertyOf", self.names("r", 2)),
            10 => (
                "SubObjectPropertyOf",
                format!("ObjectPropertyChain({} {}) {}", self.role(), self.role(), self.name("r")),
            ),
            11 => (
                self.pick(&[
                    "InverseObjectProperties",
                    "EquivalentObjectProperties",
                    "DisjointObjectProperties",
                ]),
                self.names("r", 2),
            ),
            12 => (
                self.pick(&["ObjectPropertyDomain", "ObjectPropertyRange"]),
                format!("{} {}", self.name("r"), self.class(1)),
            ),
            13 => (
                self.pick(&[
                    "TransitiveObjectProperty",
                    "IrreflexiveObjectProperty",
                    "InverseFunctionalObjectProperty",
                ]),
                self.name("r"),
            ),
            14 => ("DataPropertyRange", format!("{} {}", self.name("d"), self.range(2))),
            15 => ("ClassAssertion", format!("{} {}", self.class(1), self.name("i"))),
            16 => (
                self.pick(&["ObjectPropertyAssertion", "NegativeObjectPropertyAssertion"]),
                format!("{} {}", self.name("r"), self.names("i", 2)),
            ),
            17 => (
                "DataPropertyAssertion",
                format!("{} {} {}", self.name("d"), self.name("i"), self.literal()),
            ),
            18 => (self.pick(&["SameIndividual", "DifferentIndividuals"]), self.names("i", 2)),
            19 => {
                ("HasKey", format!("{} ({}) ({})", self.name("C"), self.name("r"), self.name("d")))
            }
            20 => (
                self.pick(&["SubAnnotationPropertyOf", "AnnotationPropertyRange"]),
                ":n_0 rdfs:comment".to_owned(),
            ),
            21 => (
                "DLSafeRule",
                format!(
                    "Body(ClassAtom({} Variable(:x))) Head(ObjectPropertyAtom({} Variable(:x) {}))",
                    self.name("C"),
                    self.name("r"),
                    self.name("i")
                ),
            ),
            _ => {
                let (property, value) = self.property_and_value();
                let kind = self.pick(&["C", "C", "r", "i", "d"]);
                ("AnnotationAssertion", format!("{property} {} {value}", self.name(kind)))
            }
        }
    }

    /// No statement comes twice, as RDF has no plain copy of an annotated axiom.
    pub fn document(&mut self) -> String {
        let mut text = String::from(
            "Prefix(:=<http://purl.obolibrary.org/obo/>)\nPrefix(oio:=<http://www.geneontology.org/formats/oboInOwl#>)\n\
            Prefix(owl:=<http://www.w3.org/2002/07/owl#>)\nPrefix(rdfs:=<http://www.w3.org/2000/01/rdf-schema#>)\n\
            Prefix(xsd:=<http://www.w3.org/2001/XMLSchema#>)\n\
            Ontology(<http://purl.obolibrary.org/obo/x.owl> <http://purl.obolibrary.org/obo/x/1/x.owl>\n",
        );
        text += &self.annotations(2);
        for (keyword, kind) in [
            ("Class", "C"),
            ("ObjectProperty", "r"),
            ("DataProperty", "d"),
            ("NamedIndividual", "i"),
        ] {
            text.extend((0..4).map(|it| format!("Declaration({keyword}(:{kind}_{it}))\n")));
        }
        let mut statements: Vec<_> = (0..self.rng.u32(3..15)).map(|_| self.statement()).collect();
        statements.sort();
        statements.dedup();
        for (keyword, arguments) in statements {
            let has_own_node =
                ["Disjoint", "Negative", "DLSafe"].iter().any(|it| keyword.starts_with(it));
            let annotations = self.annotations(if has_own_node && !self.is_full { 0 } else { 3 });
            text += &format!("{keyword}({annotations}{arguments})\n");
        }
        text + ")\n"
    }
}
