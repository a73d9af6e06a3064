//! Operators, aggregates and ranges of numbers in rules, and what `run` derives and prints.

use std::collections::BTreeSet;

use subsumer::{Derivation, Program, Settings};

use crate::common::{Folder, rows};

#[test]
fn bit_and_logic_operators_have_souffles_values_and_precedence() {
    for (term, value) in [
        ("12 band 10", 8),
        ("12 bor 10", 14),
        ("12 bxor 10", 6),
        ("bnot 5", -6),
        ("1 bshl 31", i32::MIN),
        ("1 bshl 33", 2),
        ("-8 bshr 1", -4),
        ("-8 bshru 28", 15),
        ("2 land 4", 1),
        ("0 lor 0", 0),
        ("2 lxor 4", 0),
        ("lnot 7", 0),
        ("lnot 0 + 1", 2),
        ("1 bor 2 bxor 3 band 6", 1),
        ("1 bshl 1 + 1", 4),
        ("1 lor 0 land 0", 1),
        ("8 - 2 - 1 * 3", 3),
        ("(1 bor 2) band 2", 2),
    ] {
        assert_eq!(
            rows(&format!(".decl n(x: number) n(x) :- {term} = x."), "n"),
            value.to_string(),
            "{term}"
        );
    }
}

#[test]
fn a_wildcard_is_counted_only_in_an_aggregate_over_one_atom() {
    let program = ".decl a(x: number) .decl e(x: number, y: number) .decl o(one: number, two: number, named: number)
        a(1). e(1, 2). e(1, 3).
        o(count : e(_, _), count : { a(x), e(x, _) }, count : { a(x), e(x, y) }).";
    assert_eq!(rows(program, "o"), "2,1,2");
    let mut derivation = Derivation::of_program_text(program, &[], Settings::default()).unwrap();
    assert!(derivation.why("o(2, 1, 2)").unwrap().holds);
}

/// There are enough numbers for the planner to search for ranges, in place of reading them all.
#[test]
fn a_search_for_a_range_finds_what_a_scan_finds() {
    let program = ".decl n(x: number) .input n .decl e(k: number, x: number, y: number) .input e
        .decl within, next, last, keyed, odd, sums(x: number, y: number) .decl climb(x: number)
        within(x, y) :- n(x), n(y), x < y, x / 2 + 20 >= y / 2, y <= x / 2 + 50.
        next(x, y) :- n(x), y = min z : { n(z), z > x }.
        last(x, y) :- n(x), y = max z : { e(_, z, _), x >= z, z > x / 2 - 90 }.
        keyed(k, y) :- e(k, _, _), y = max z : e(k, _, z).
        odd(x, y) :- n(x), y = min z : { n(z), z >= x, z % 2 != 0 }.
        sums(x, y) :- n(x), y = count : { e(1, z, _), z < x }.
        climb(x) :- x = min z : { n(z), z > -300 }.
        climb(y) :- climb(x), n(y), y > x, y < x + 9.";
    for seed in 0..6 {
        let mut rng = fastrand::Rng::with_seed(seed);
        let mut number = || rng.i32(-400..400);
        let n: BTreeSet<i32> =
            (0..300).map(|_| number()).chain([i32::MIN, i32::MAX, -1, 0]).collect();
        let e: BTreeSet<[i32; 3]> = (0..600).map(|i| [i % 2, number(), number()]).collect();
        let n_facts: String = n.iter().map(|x| format!("{x}\n")).collect();
        let e_facts: String = e.iter().map(|[k, x, y]| format!("{k}\t{x}\t{y}\n")).collect();
        let derived =
            Program::from_text(program, &[("n", &n_facts), ("e", &e_facts)], Settings::default())
                .unwrap();
        let check = |relation: &str, expected: &mut dyn Iterator<Item = Vec<i32>>| {
            let numbers =
                |row: Vec<String>| row.iter().map(|field| field.parse().unwrap()).collect();
            let found: BTreeSet<Vec<i32>> =
                derived.rows(relation).unwrap().into_iter().map(numbers).collect();
            assert!(found.len() > 1);
            assert_eq!(found, expected.collect(), "{relation}, seed {seed}");
        };
        let all = || n.iter().copied();
        let each = |value: &dyn Fn(i32) -> Option<i32>| {
            Vec::from_iter(all().filter_map(|x| Some(vec![x, value(x)?]))).into_iter()
        };
        let is_within = |x: i32, y: i32| x < y && x / 2 + 20 >= y / 2 && y <= x / 2 + 50;
        check(
            "within",
            &mut all()
                .flat_map(|x| all().filter(move |&y| is_within(x, y)).map(move |y| vec![x, y])),
        );
        check("next", &mut each(&|x| all().find(|&z| z > x)));
        check(
            "last",
            &mut each(&|x| e.iter().map(|it| it[1]).filter(|&z| x >= z && z > x / 2 - 90).max()),
        );
        check(
            "keyed",
            &mut (0..2)
                .map(|k| vec![k, e.iter().filter(|it| it[0] == k).map(|it| it[2]).max().unwrap()]),
        );
        check("odd", &mut each(&|x| all().find(|&z| z >= x && z % 2 != 0)));
        check(
            "sums",
            &mut each(&|x| Some(e.iter().filter(|it| it[0] == 1 && it[1] < x).count() as i32)),
        );
        let step = |&x: &i32| all().find(|&y| y > x && y < x + 9);
        let climbed: Vec<_> =
            std::iter::successors(all().find(|&z| z > -300), step).map(|x| vec![x]).collect();
        if climbed.len() > 1 {
            check("climb", &mut climbed.into_iter());
        }
    }
}

#[test]
fn an_overflow_in_a_bound_is_still_reported() {
    let program =
        ".decl n(x: number) n(0). n(x + 1) :- n(x), x < 200. .decl big(x: number) big(2147483647).
        .decl o(x: number) o(y) :- big(x), n(y), y < x + 1.";
    let error = Program::from_text(program, &[], Settings::default()).unwrap_err();
    assert!(error.message().contains("overflow"), "{error}");
}

#[test]
fn only_what_an_output_needs_is_derived() {
    let program = ".decl n(x: number) n(1). n(2). .printsize n .decl pairs(x: number, y: number) pairs(x, y) :- n(x), n(y), x < y.";
    let endless = format!("{program} .decl up(x: number) up(0). up(x + 1) :- up(x).");
    let folder = Folder::new().with("p.dl", &endless);
    assert_eq!(folder.line("run p.dl --max-rounds 50").gave(0), "n\t2\n");
    folder.line("facts --program p.dl --max-rounds 50").refused(&["`up` was growing"]);
    assert_eq!(rows(&endless, "pairs"), "1,2");
}

#[test]
fn standard_output_has_the_columns_names_once_and_only_if_asked() {
    let program =
        ".decl a, b(x: number) a(1). b(2). .output a(IO=stdout, headers=true) .output b(IO=stdout)";
    let printed = Folder::new().with("p.dl", program).line("run p.dl").gave(0);
    let words: Vec<&str> = printed.lines().map(|line| &line[..1]).collect();
    assert_eq!(words, ["-", "a", "x", "=", "1", "=", "-", "b", "=", "2", "="]);
}

#[test]
fn an_empty_line_is_the_fact_of_a_relation_without_columns() {
    let program = ".decl flag() .input flag";
    for (facts, count) in [("", 0), ("\n", 1), ("()\n", 1)] {
        let program = Program::from_text(program, &[("flag", facts)], Settings::default()).unwrap();
        assert_eq!(program.rows("flag").unwrap().len(), count);
    }
}
