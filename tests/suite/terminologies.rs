//! Compares the logics of acyclic terminologies with OWL 2 DL, which shares no rule with them.

use subsumer::{Answer, Format, Generalizing, Inferences, Logic, Method, Reasoner, Verdict};

use crate::common::{check, forced, holds, seeds};

/// The classes from `A0` up to this number are undefined, and so can be negated.
const UNDEFINED: usize = 2;
const CLASSES: usize = 7;

struct Generator {
    rng: fastrand::Rng,
    logic: Logic,
}

impl Generator {
    /// A concept over the first `classes` names.
    fn concept(&mut self, classes: usize, depth: u32) -> String {
        let is_inverse = self.logic == Logic::Eliro && self.rng.bool();
        let direction = if is_inverse { "inverse " } else { "" };
        let role = format!("{direction}{}", ["r", "r", "r", "s"][self.rng.usize(..4)]);
        let kind = if depth == 0 { self.rng.usize(..8) } else { self.rng.usize(..20) };
        let mut inner = || self.concept(classes, depth.saturating_sub(1));
        let (first, second) = if kind < 8 { Default::default() } else { (inner(), inner()) };
        match (kind, self.logic) {
            (0, Logic::Ale | Logic::Aln) => format!("(not A{})", self.rng.usize(..UNDEFINED)),
            (0, Logic::Eliro) if self.rng.bool() => format!("{{a{}}}", self.rng.usize(..2)),
            (1, Logic::Aln) => format!("({role} min {})", self.rng.usize(1..3)),
            (2, Logic::Aln) => format!("({role} max {})", self.rng.usize(..3)),
            (3, Logic::Ale | Logic::Aln) if self.rng.usize(..4) == 0 => "Nothing".to_owned(),
            (..8, _) => format!("A{}", self.rng.usize(..classes)),
            (8..11, Logic::Ale) | (8..14, Logic::Eliro) => format!("({role} some {first})"),
            (8..14, _) => format!("({role} only {first})"),
            _ => format!("({first} and {second})"),
        }
    }

    /// Each definition uses only the names before its own.
    fn terminology(&mut self) -> String {
        let mut text = String::new();
        for class in UNDEFINED..CLASSES {
            let is_full = self.logic == Logic::Eliro || self.rng.bool();
            for _ in 0..if is_full { 1 } else { self.rng.usize(1..3) } {
                let keyword = if is_full { "EquivalentTo" } else { "SubClassOf" };
                let mut body = self.concept(class, 2);
                // ELIRO1 does not take a second name for a defined class.
                while self.logic == Logic::Eliro && !body.contains("some") {
                    body = self.concept(class, 2);
                }
                text += &format!("A{class} {keyword} {body}\n");
            }
        }
        text
    }

    fn question(&mut self) -> String {
        self.concept(CLASSES, 2)
    }
}

fn hierarchy(reasoner: &mut Reasoner) -> String {
    reasoner.classify().unwrap().listing(Inferences::default()).render(Format::Tsv).unwrap()
}

fn compare(logic: Logic, method: Method) {
    let (mut entailed, mut generalized) = (0, 0);
    for seed in seeds(60) {
        let mut generator = Generator { rng: fastrand::Rng::with_seed(seed), logic };
        let text = generator.terminology();
        let [ours, judge] = &mut [logic, Logic::Dl].map(|it| forced(&text, it, method));
        assert_eq!(hierarchy(ours), hierarchy(judge), "seed {seed}\n{text}");

        let inputs =
            [(); 2].map(|()| format!("{} and {}", generator.question(), generator.question()));
        let mut probes: Vec<String> = (0..4).map(|_| generator.question()).collect();
        probes.extend((logic != Logic::Fl0).then(|| "Nothing".to_owned()));
        for (input, probe) in inputs.iter().flat_map(|it| probes.iter().map(move |to| (it, to))) {
            let claim = format!("{input} SubClassOf {probe}");
            let is_entailed = holds(judge, &claim);
            assert_eq!(holds(ours, &claim), is_entailed, "seed {seed}: {claim}\n{text}");
            entailed += usize::from(is_entailed);
        }

        // An lcs names individuals only if its inputs do, so a probe could say more.
        if text.contains('{') || inputs.concat().contains('{') {
            continue;
        }
        let mut options = Generalizing::default();
        options.inverses = logic == Logic::Eliro;
        let context = format!("seed {seed}: the lcs of {inputs:?}\n{text}");
        let found = ours.lcs(&inputs, options).unwrap();
        if logic == Logic::Eliro && found.verdict() == Verdict::Unknown {
            continue;
        }
        let lcs = found.concept().expect(&context);
        generalized += 1;
        for probe in probes.iter().chain([&lcs]) {
            let mut is_below_probe = |sub| holds(judge, &format!("{sub} SubClassOf {probe}"));
            let is_above_both = inputs.iter().all(&mut is_below_probe);
            assert_eq!(is_below_probe(&lcs), is_above_both, "{lcs} and {probe}, {context}");
        }
    }
    assert!(entailed > 20, "too few of the questions are entailed: {entailed}");
    assert!(generalized > 10, "too few have an lcs: {generalized}");
}

#[test]
fn ale_agrees_with_owl_2_dl() {
    compare(Logic::Ale, Method::default());
}

#[test]
fn both_methods_for_aln_agree_with_owl_2_dl() {
    compare(Logic::Aln, Method::Automata);
    compare(Logic::Aln, Method::Structural);
}

#[test]
fn fl0_agrees_with_owl_2_dl() {
    compare(Logic::Fl0, Method::default());
}

#[test]
fn eliro_agrees_with_owl_2_dl() {
    compare(Logic::Eliro, Method::default());
}

#[test]
fn a_clash_within_a_definition_empties_what_needs_a_successor_with_its_name() {
    let text = "Empty SubClassOf Nothing\nOdd EquivalentTo A and not A
        Yes EquivalentTo A\nNo SubClassOf not A\nDeep SubClassOf No and B";
    let entailed = [
        "r some Empty and s only A SubClassOf Nothing",
        "r some (r some Odd) SubClassOf Nothing",
        "r some (Yes and Deep) SubClassOf Nothing",
        "r some Yes and r only Deep SubClassOf Nothing",
        "r some B and r only Yes and r only Deep SubClassOf Nothing",
    ];
    let not_entailed =
        ["r some Yes and r some Deep SubClassOf Nothing", "r only Odd SubClassOf Nothing"];
    check(text, &entailed, &not_entailed);
}
