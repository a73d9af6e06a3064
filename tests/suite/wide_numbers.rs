//! Programs whose numbers have 64 bits.

use crate::common::{Folder, rows, seeds};

fn wide(kind: &str, text: &str) -> String {
    rows(&format!(".pragma \"bits\" \"64\" .decl out(x: {kind}) .decl n(x: {kind}) {text}"), "out")
}

#[test]
fn each_operator_has_its_wide_value() {
    for (kind, term, value) in [
        ("number", "3000000000 * -3", "-9000000000"),
        ("number", "-9223372036854775808 / 2", "-4611686018427387904"),
        ("number", "1 bshl 40 bshr 1", "549755813888"),
        ("number", "-1 bshru 1", "9223372036854775807"),
        ("number", "bnot 0xFFFFFFFF", "-4294967296"),
        ("number", "2 ^ 62 + (-1) ^ 5000000001", "4611686018427387903"),
        ("number", "as(18446744073709551615u, number)", "-1"),
        ("number", "to_number(to_string(5000000000))", "5000000000"),
        ("number", "sum x : { x = range(4000000000, 4000000003) }", "12000000003"),
        ("unsigned", "bnot 0", "18446744073709551615"),
        ("float", "1 / 3", "0.33333333333333331"),
        ("float", "to_float(9007199254740992)", "9007199254740992"),
    ] {
        assert_eq!(wide(kind, &format!("out(y) :- y = {term}.")), value, "{term}");
    }
}

#[test]
fn comparisons_and_searches_agree_with_rust() {
    for seed in seeds(8) {
        let mut random = fastrand::Rng::with_seed(seed);
        let is_signed = seed % 2 == 0;
        let mut number = || {
            let bits = random.i64(..) >> random.u32(..64);
            if is_signed { i128::from(bits) } else { i128::from(bits as u64) }
        };
        let numbers = Vec::from_iter((0..200).map(|_| number()));
        let (low, high) = (numbers[0].min(numbers[1]), numbers[0].max(numbers[1]));
        let facts = String::from_iter(numbers.iter().map(|it| format!("n({it}). ")));
        let kind = if is_signed { "number" } else { "unsigned" };
        let rules = format!(".decl b(l: {kind}, h: {kind}) b({low}, {high}). out(x) :- b(l, h), n(x), l < x, x <= h.
            out(m) :- m = min x : n(x).");
        let within =
            numbers.iter().filter(|&&it| low < it && it <= high).chain(numbers.iter().min());
        let expected = std::collections::BTreeSet::from_iter(within.map(i128::to_string));
        assert_eq!(
            wide(kind, &(facts + &rules)),
            Vec::from_iter(expected).join(" "),
            "seed {seed}"
        );
    }
}

#[test]
fn files_are_read_and_sorted_as_wide_numbers() {
    let text = ".decl n(x: number) .input n .output n n(RAM_DOMAIN_SIZE).";
    let folder =
        Folder::new().with("p.dl", text).with("n.facts", "9000000000\n-9000000000\n5000000000\n");
    folder.line("run p.dl").refused(&["n.facts:1", "32-bit"]);
    folder.line("run p.dl --bits 64").gave(0);
    assert_eq!(folder.read("n.csv"), "-9000000000\n64\n5000000000\n9000000000\n");
    folder.line("snapshot record kept --program p.dl --bits 64").gave(0);
    folder.line("snapshot check kept").gave(0);
    folder.write("p.dl", ".decl n(x: number) n(9223372036854775807 + 1).");
    folder.line("run p.dl --bits 64").refused(&["overflow"]);
}
