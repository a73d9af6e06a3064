//! What real program analysers use of the language.

use crate::common::{Folder, rows};

fn out(text: &str) -> String {
    rows(&format!(".decl out(x: number) .decl n(x: number) n(3). n(8).\n{text}"), "out")
}

#[test]
fn a_plan_is_never_a_mistake() {
    assert_eq!(out("out(x) :- n(x), n(x). .plan 0:(1, 1), 7:(3)"), "3 8");
}

#[test]
fn annotations_are_passed_over() {
    assert_eq!(out("@[doc = \"a ] b\"] @[tags([1], 2)] out(x) :- @![fast] n(x)."), "3 8");
    Folder::new().with("p.dl", "\n@[open").line("run p.dl").refused(&["p.dl:2", "never closed"]);
}

#[test]
fn the_line_and_the_file_are_known_without_a_directive() {
    assert_eq!(out("\nout(__LINE__)."), "3");
    let folder = Folder::new().with("p.dl", ".decl f(x: symbol) .output f f(__FILE__).");
    assert!(folder.line("run p.dl -D -").gave(0).contains("=\np.dl\n="));
}

#[test]
fn a_parameter_does_not_hide_a_component_from_other_components() {
    let text = ".comp Base { out(1). } .comp More : Base { out(2). }
        .comp Wrap<Base> { .init part = Base } .init all = Wrap<More>";
    assert_eq!(out(text), "1 2");
}

#[test]
fn a_cast_leaves_the_type_of_its_variable() {
    let text = ".type Odd <: number .type Even <: number .decl o(x: Odd, y: Even) .output o
        o(c, as(c, Even)) :- c = count : n(_). .decl n(x: number) n(5).";
    assert!(Folder::new().with("p.dl", text).line("run p.dl -D -").gave(0).contains("1\t1"));
}

#[test]
fn the_name_of_a_result_is_another_variable_within_its_aggregate() {
    assert_eq!(out("out(e) :- e = min v : { n(e), v = e + 1 }."), "4");
    assert_eq!(out("out(e) :- e = 8, e = min v : { n(e), v = e }."), "8");
}

#[test]
fn arithmetic_on_ord_wraps_around() {
    assert_eq!(out("out((ord(x + 65536) * ord(65536)) % 7) :- n(x)."), "2 6");
}

#[test]
fn a_made_symbol_fills_columns_of_two_subtypes() {
    let types = ".type A <: symbol .type B <: symbol .decl a(x: A) a(\"a\"). .decl both(x: A, y: B) .output both";
    assert_eq!(rows(&format!("{types} both(s, s) :- a(x), s = cat(x, x)."), "both"), "aa,aa");
    let folder = Folder::new().with("p.dl", format!("{types} both(x, x) :- a(x)."));
    folder.line("run p.dl").refused(&["wrong type"]);
}

#[test]
fn ord_takes_a_record_of_no_stated_type() {
    let text = ".type Boxed = [x: number] .decl b(r: Boxed) b([8]). out(x) :- n(x), b(r), ord([x]) = ord(r).";
    assert_eq!(out(text), "8");
}

#[test]
fn a_symbol_is_found_by_its_ord() {
    let text =
        ".decl s(x: symbol) s(\"a\"). s(\"bb\"). .decl first(x: symbol) n(ord(x) + 1000) :- s(x).
        n(ord(\"bb\")). first(x) :- n(k), s(x), ord(x) = k. out(strlen(x)) :- first(x).
        out(strlen(x) + 10) :- n(k), s(x), k = ord(x), x > \"a\".";
    assert_eq!(out(text), "12 2");
}

#[test]
fn a_pragma_can_be_set_by_a_flag() {
    let folder = Folder::new().with("p.dl", ".decl n(x: number) .output n n(2147483647 + 1).");
    folder.line("run p.dl -D -").refused(&["overflow"]);
    assert!(folder.line("run p.dl -D - -P wrap-overflow").gave(0).contains("-2147483648"));
}

#[test]
fn a_file_can_have_another_name_and_header() {
    let text =
        ".decl n(x: number) n(1). .output n(name=\"m\", headers=true, attributeNames=\"size\")";
    let folder = Folder::new().with("p.dl", text);
    folder.line("run p.dl").gave(0);
    assert_eq!(folder.read("m.csv"), "size\n1\n");
}

const TABLES: &str = ".type Pair = [a: symbol, b: number]
    .decl r(s: symbol, n: number, u: unsigned, f: float, p: Pair) .decl yes() .decl no()";

#[test]
fn sqlite_gives_back_what_was_written() {
    let facts =
        r#"r("it's \"x\"\n", -1, 4294967295, 0.1, ["a, b", 2]). r("1", 0, 0, 2, nil). yes()."#;
    let stored = "r, yes, no(IO=sqlite, dbname=\"all.db\")";
    let shown = ".output r, yes, no(IO=json)";
    let folder = Folder::new()
        .with("write.dl", format!("{TABLES} {facts} .output {stored} {shown}"))
        .with("read.dl", format!("{TABLES} .input {stored} {shown}"));
    folder.line("run write.dl").gave(0);
    let written = folder.line("run write.dl").gave(0);
    assert_eq!(folder.line("run read.dl").gave(0), written);
    let database = rusqlite::Connection::open(folder.path("all.db")).unwrap();
    let query =
        "SELECT s FROM r JOIN __SymbolTable ON symbol = s JOIN _r ON \"0\" = id WHERE n = 0";
    assert_eq!(database.query_row(query, [], |row| row.get(0)), Ok("1".to_owned()));
}

#[test]
fn a_wrong_database_is_refused_with_its_cause() {
    let program =
        |name| format!(".decl {name}(x: number) .input {name}(IO=sqlite, filename=\"a.db\")");
    let folder = Folder::new().with("n.dl", program("n")).with("m.dl", program("m"));
    folder.line("run n.dl").refused(&["a.db", "unable to open"]);
    let database = rusqlite::Connection::open(folder.path("a.db")).unwrap();
    database.execute_batch("CREATE TABLE n (x); INSERT INTO n VALUES (1), ('one')").unwrap();
    folder.line("run n.dl").refused(&["a.db", "row 2", "`one`"]);
    folder.line("run m.dl").refused(&["a.db", "no such table"]);
}
