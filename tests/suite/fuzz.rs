//! Feeds each parser damaged copies of good input. Whatever comes must be an answer or an error.
//!
//! `FUZZ_SECONDS=300 cargo test fuzz` runs each for that long instead of a fixed number of cases.

use std::time::{Duration, Instant};

use fastrand::Rng;
use subsumer::{Answer, Derivation, Format, Generalizing, GraphForm, Loader, Reasoner, Settings};

use crate::common::{Folder, root};
use crate::formats::everything;

const CASES: u64 = 250;
const PIECES: [&str; 34] = [
    "(",
    ")",
    "[",
    "]",
    "{",
    "}",
    "<",
    ">",
    "\"",
    "'",
    "\\",
    "#",
    ":",
    ",",
    ".",
    ";",
    "!",
    "\n",
    " ",
    "é",
    "⊑",
    "∃",
    "⁻",
    "^^",
    "@",
    "_",
    "*",
    "?",
    "&",
    "0",
    "-1",
    "4294967295",
    "/*",
    "_:x",
];

fn damage(rng: &mut Rng, text: &str) -> String {
    let mut words: Vec<&str> = text
        .split_inclusive(|c: char| !c.is_alphanumeric())
        .flat_map(|word| {
            let (word, mark) =
                word.split_at(word.trim_end_matches(|c: char| !c.is_alphanumeric()).len());
            [word, mark]
        })
        .filter(|it| !it.is_empty())
        .collect();
    for _ in 0..rng.usize(1..4) {
        let (at, other) = (rng.usize(..words.len()), rng.usize(..words.len()));
        let is_name = |word: &str| word.starts_with(char::is_alphanumeric);
        match rng.usize(..12) {
            0 => words.truncate(at + 1),
            1 | 2 => words[at] = PIECES[rng.usize(..PIECES.len())],
            3 => words.insert(at, PIECES[rng.usize(..PIECES.len())]),
            4 => drop(words.drain(at + 1..words.len().min(at + rng.usize(1..12)))),
            5 => {
                drop(words.splice(
                    at..at,
                    words[other..words.len().min(other + rng.usize(1..30))].to_vec(),
                ))
            }
            // One name for another keeps the syntax, and so reaches the code behind the parser.
            _ => {
                let name = |from: usize| {
                    (from..words.len()).find(|&it| is_name(words[it])).unwrap_or(from)
                };
                let (at, other) = (name(at), name(other));
                words[at] = words[other];
            }
        }
    }
    words.concat()
}

fn fuzz(seeds: &[String], try_it: impl Fn(&str) -> subsumer::Result<()>) {
    let limit = std::env::var("FUZZ_SECONDS")
        .ok()
        .map(|seconds| Duration::from_secs(seconds.parse().unwrap()));
    let (started, mut outcomes) = (Instant::now(), [0, 0]);
    for seed in
        (0..).take_while(|&seed| limit.map_or(seed < CASES, |limit| started.elapsed() < limit))
    {
        let text = damage(&mut Rng::with_seed(seed), &seeds[seed as usize % seeds.len()]);
        let outcome = std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| {
            try_it(&text).map_err(|error| error.render(false))
        }));
        outcomes[usize::from(
            outcome.unwrap_or_else(|_| panic!("seed {seed} panics:\n{text}")).is_ok(),
        )] += 1;
    }
    println!("{} refused, {} accepted", outcomes[0], outcomes[1]);
    assert!(outcomes[0] > 0 && outcomes[1] > 0);
}

fn settings() -> Settings {
    let mut settings = Settings::default();
    (settings.max_facts, settings.max_rounds, settings.budget) = (100_000, 1000, 100_000);
    settings
}

fn file(path: &str) -> String {
    std::fs::read_to_string(root().join(path)).unwrap()
}

fn ontology(text: &str) -> subsumer::Result<()> {
    let mut reasoner = Reasoner::with_settings(Loader::new().parse("fuzz", text)?, settings());
    reasoner.classify()?.render(Format::Text).unwrap();
    reasoner.omissions().for_each(drop);
    let _may_be_beyond_owl = reasoner.explain_unsatisfiable(1)?.render(Format::Ttl);
    let _may_have_no_individuals = reasoner.msc_all(Generalizing::default());
    Ok(())
}

#[test]
fn functional_syntax() {
    fuzz(&[everything("ofn")], ontology);
}

#[test]
fn manchester_syntax() {
    fuzz(&[everything("omn")], ontology);
}

#[test]
fn triples_and_xml() {
    fuzz(&["ttl", "owl", "ttl", "owx"].map(everything), ontology);
}

#[test]
fn obo() {
    fuzz(&[file("tests/data/mapping.obo")], ontology);
}

#[test]
fn kb() {
    let cases = std::fs::read_dir(root().join("snapshots/cases"))
        .unwrap()
        .map(|entry| std::fs::read_to_string(entry.unwrap().path()).unwrap());
    let mut seeds: Vec<String> = cases
        .chain([
            "A ⊑ ∃r⁻.(B ⊓ ¬C) ⊓ ≥2 s\nA(a)\nr(a, b)\nr ∘ s ⊑ r\nB ≡ ∃d.xsd:int[>= 1]".to_owned()
        ])
        .collect();
    seeds.sort();
    fuzz(&seeds, ontology);
}

#[test]
fn cgif() {
    fuzz(
        &[
            file("examples/case.cgif"),
            file("examples/question.cgif"),
            "/* root: x */ [A: *x B] (r ?x \"c d\" [: ?x]) (p) (s B B ; c)".to_owned(),
        ],
        |text| {
            let mut reasoner = Reasoner::with_settings(Default::default(), settings());
            let graph = reasoner.parse_graph(text, None)?;
            for form in [GraphForm::Cut, GraphForm::Concept, GraphForm::Formula] {
                reasoner.view(&graph, form)?.render(Format::Text).unwrap();
            }
            assert_eq!(reasoner.project(&graph, &graph, false)?.verdict(), subsumer::Verdict::Yes);
            Ok(())
        },
    );
}

#[test]
fn datalog() {
    let folder = Folder::with_examples();
    let numbers = ".type N <: number .decl n, m(x: N, y: number) n(0, 1). n(x + 1, y * 2) :- n(x, y), x < 5, !m(x, _).
        m(7, s), m(8, -s) :- s = sum min(x, 3) : { k(x), x != 2 }; s = max x : k(x). .decl k(x: number) k(1). k(2 ^ x % 5) :- k(x), (x > 0; !(x = 1, true)).";
    let values = ".type L = [h: symbol, t: L] .type E = N {} | F {f: float, u: unsigned} .decl l(l: L) .decl e(e: E, n: number)
        l(nil). l([cat(h, \"b\"), t]) :- l([h, t]), strlen(h) < 3, !match(\"c.*\", h). l([substr(\"abc\", range(0, 2), 1), nil]).
        e($F(1.5, 0x2u), 1). e($N, to_number(f) + as(u, number)) :- e($F(f, u), _), f >= mean x : { x = range(0.0, 1.0, 0.25) }, contains(\"1\", to_string(f)).";
    let components = ".pragma \"a\" \"b\" .comp A<T> { .type U <: T .decl r(x: U) overridable r(1). r(x bshl 1 band 7) :- r(x). .plan 0:(1) }
        .comp B<T, C> : A<T> { .override r .init c = C<T> r(bnot x lor lnot x) :- c.r(x), x < count : c.r(_). } .init b = B<number, A> b.c.r(5).";
    let macros = "#define N 3\n#define F(a, ...) a ## x(__VA_ARGS__). \\\n s(#a).\n.decl nx(a: number, b: number) .decl s(a: symbol)
        #if defined(N) && (N + 1) * 2 > 1 << 2\nF(n, 1, N)\n#elif !N\n#error no\n#else\n#undef N\n#endif\n#include \"p.dl\"\n";
    let relations = ".decl e(a: number, b: number) eqrel e(1, 2). e(a + 1, 2) :- e(a, _), a < 4, !i(a, 3).
        .decl c(a: number, b: number) choice-domain a, (a, b) c(a, b) :- e(a, b), i(a, b). .limitsize c(n=9)
        .decl i(a: number, b: number) inline i(a, b) :- a = b; [a, 1] = [b + 1, 1].
        .decl d(a: number, b: number) btree_delete d(a, autoinc()) :- c(a, _). d(w, m) :- m = max b : { c(w, b) }.
        d(a, b) <= d(a, c) :- b < c, 0 < count : { e(a, _); c(ord(b), _) }. .output d(rfc4180=true)";
    let sets = ".type S = {number} .type T = {S} .decl n(x: number) .decl s(k: number, s: S) .decl t(t: T) n(1). n(2).
        s(k, union(m, {k})) :- n(k), m = collect x : { n(x), x < k, !n(x + 2) }. n(size(m) + 1) :- s(_, m), 1 in m, size(m) < 4.
        s(k, a) <= s(k, b) :- a subset b. t({difference(a, b), intersection(a, b)}) :- s(1, a), s(x, b), s(_, {x}), !(3 in a).";
    fuzz(
        &[
            macros.to_owned(),
            relations.to_owned(),
            sets.to_owned(),
            file("examples/ancestors.dl"),
            numbers.to_owned(),
            components.to_owned(),
            values.to_owned(),
        ],
        |text| {
            folder.write("p.dl", text);
            let mut derivation =
                Derivation::of_program(folder.path("p.dl"), folder.path("examples"), settings())?;
            for fact in derivation.lines(&[])?.iter().take(20) {
                let why = derivation.why(fact)?;
                assert!(
                    why.verdict() == subsumer::Verdict::Yes && why.render(Format::Text).is_ok(),
                    "{fact}"
                );
            }
            Ok(())
        },
    );
}
