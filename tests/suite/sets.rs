//! Sets as values, and collecting them within a recursion.

use crate::common::{Folder, rows};

const SETS: &str = ".type S = {number} .decl a, b, out(s: S) .decl n(x: number) a({3, 1, 2, 1}). b({2, 10}). b({}).";

#[test]
fn the_functors_and_constraints_on_sets() {
    for (rule, relation, expected) in [
        ("out(union(x, y, {7})) :- a(x), b(y).", "out", "{1, 2, 3, 7, 10} {1, 2, 3, 7}"),
        ("out(difference(x, y)) :- a(x), b(y).", "out", "{1, 2, 3} {1, 3}"),
        ("out(intersection(x, y)) :- a(x), b(y).", "out", "{2} {}"),
        ("out(y) :- a(x), b(y), y subset x.", "out", "{}"),
        ("out(y) :- a(x), b(y), !(y subset x).", "out", "{2, 10}"),
        ("n(size(x)) :- b(x).", "n", "0 2"),
        ("n(v) :- a(x), b(y), v in x, v in y.", "n", "2"),
        ("n(v) :- a(x), v in x, !(v + 1 in x).", "n", "3"),
        ("n(v) :- v in {4, 5}.", "n", "4 5"),
        ("n(x - y) :- b({x, y}).", "n", "-8 8"),
        ("n(size(collect v % 2 : { a(x), v in x })).", "n", "2"),
        ("out(collect v : { n(v) }).", "out", "{}"),
        ("n(s) :- a(x), s = sum v : { v in x }.", "n", "6"),
    ] {
        assert_eq!(rows(&format!("{SETS} {rule}"), relation), expected, "{rule}");
    }
}

#[test]
fn sets_can_hold_records_and_sets_and_come_from_files() {
    let program = ".type P = [name: symbol, tags: Tags] .type Tags = {symbol} .type Ps = {P}
        .decl given(s: Ps) .input given .decl tag(t: symbol) tag(t) :- given(s), [_, tags] in s, t in tags.";
    let folder =
        Folder::new().with("p.dl", program).with("given.facts", "{[b, {y, x}], [a, {}], nil}\n");
    assert_eq!(folder.line("facts --program p.dl tag").gave(0), "tag(x)\ntag(y)\n");
    let fact = "given({[a, {}], [b, {x, y}], nil})";
    assert_eq!(folder.run(&["facts", "--program", "p.dl", fact]).gave(0), format!("{fact}\n"));
}

#[test]
fn a_misused_set_is_refused() {
    for (rule, cause) in [
        ("n({1}).", "a set where `number`"),
        ("a({\"x\"}).", "wrong type"),
        ("n(size(x)) :- n(x).", "`number` where a set"),
        ("out(x) :- a(x), b(y), x < y.", "no order"),
        ("out(difference(x)) :- a(x).", "wrong arity"),
        ("out(s) :- 1 in s.", "`s` is unbound"),
        ("n(size(collect x : { n(x), x < count : n(_) })).", "aggregation in a cycle"),
    ] {
        Folder::new()
            .with("p.dl", format!("{SETS}\n{rule}"))
            .line("run p.dl")
            .refused(&["p.dl:2", cause]);
    }
}

/// Collected one member at a time, the sets would be many. `seen` grows over 20 rounds.
const WAITING: &str = ".type S = {number} .decl seen(x: number) .decl all(s: S)
    seen(1). seen(x + 1) :- seen(x), x < 20.
    all(s) :- s = collect x : { seen(x), x % 10 = 0 }.
    seen(30) :- all(s), size(s) = 2.";

#[test]
fn a_set_is_collected_only_when_the_other_rules_have_finished() {
    assert_eq!(rows(WAITING, "all"), "{10, 20, 30} {10, 20}");
    let retiring = format!("{WAITING} all(s) <= all(t) :- s subset t.");
    assert_eq!(rows(&retiring, "all"), "{10, 20, 30}");
}

#[test]
fn a_proof_shows_the_set_as_it_was_collected_and_why_it_has_its_members() {
    let why = Folder::new().with("p.dl", WAITING).line("why --program p.dl seen(30)").gave(0);
    assert!(
        why.contains("all({10, 20})") && why.contains("seen(20)") && why.contains("seen(1)"),
        "{why}"
    );
}

#[test]
fn many_groups_are_each_collected_from_all_their_alternatives() {
    let program = ".type S = {number} .decl n(x: number) .decl near(x: number, s: S)
        .decl right(count: number)
        n(x) :- x = range(0, 3000).
        near(x, s) :- n(x), s = collect y : { n(y), y = x + 1; n(y), y = x / 2 }.
        right(k) :- k = count : { near(x, s), s = {x / 2, x + 1} }.";
    assert_eq!(rows(program, "right"), "2999");
}

#[test]
fn collecting_for_more_variables_than_the_limit_is_refused() {
    let premises: String = (0..70).map(|index| format!("a(x{index}), ")).collect();
    let bounds: String = (0..70).map(|index| format!(", y <= x{index}")).collect();
    let program = format!(
        ".type S = {{number}} .decl a(x: number) .decl out(s: S) .output out
        a(1). a(size(s)) :- out(s).
        out(s) :- {premises}s = collect y : {{ a(y){bounds} }}."
    );
    Folder::new().with("p.dl", program).line("run p.dl").refused(&["limit of 64 variables"]);
}
