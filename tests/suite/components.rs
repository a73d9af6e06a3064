//! `.comp`, `.init` and `.override`, and the directives that only tune Soufflé.

use crate::common::{Folder, rows};

const GRAPHS: &str = "
    .comp Graph<Node> {
        .decl edge(from: Node, to: Node)
        .decl path(from: Node, to: Node) overridable
        /// STEP: an edge is a path.
        path(x, y) :- edge(x, y).
        path(x, z) :- path(x, y), edge(y, z).
        .decl size(n: number)
        size(count : { path(_, _) }).
    }
    .comp Undirected<Node> : Graph<Node> { edge(y, x) :- edge(x, y). }
    .comp Short<Node> : Graph<Node> { .override path path(x, y) :- edge(x, y). }
";

#[test]
fn each_instance_has_relations_of_its_own() {
    let program = format!(
        "{GRAPHS} .init towns = Undirected<symbol> towns.edge(\"a\", \"b\").
         .init years = Graph<number> years.edge(1, 2). years.edge(2, 3).
         .init near = Short<number> near.edge(x, y) :- (years.edge(x, y); years.edge(x, y), !near.size(x), false)."
    );
    assert_eq!(rows(&program, "towns.path"), "a,a a,b b,a b,b");
    assert_eq!(rows(&program, "years.path"), "1,2 1,3 2,3");
    assert_eq!(rows(&program, "near.path"), "1,2 2,3");
    assert_eq!(rows(&program, "near.size"), "2");
}

#[test]
fn names_are_looked_up_from_the_inside_outwards() {
    let program = ".decl seed, mine(x: number) seed(1). mine(9).
        .comp Holder { .comp Inner { .decl got(x: Small) got(x) :- seed(x); mine(x). } }
        .comp Outer<Part> : Holder { .type Small <: number .decl mine(x: Small) mine(2). .init part = Part .init inner = Inner }
        .comp Three { mine(3). }
        .init outer = Outer<Three>
        .decl copy(x: outer.Small) copy(x) :- outer.inner.got(x).";
    assert_eq!(rows(program, "copy"), "1 2 3");
    assert_eq!(rows(program, "mine"), "9");
}

#[test]
fn an_override_keeps_the_rules_of_inherited_instances() {
    let program =
        ".comp Extra { r(1). } .comp Base { .decl r(x: number) r(2). .init extra = Extra }
        .comp Over<B> : B { .override r r(3). } .init o = Over<Base>";
    assert_eq!(rows(program, "o.r"), "1 3");
}

#[test]
fn the_workbench_sees_into_instances() {
    let program = format!("{GRAPHS} .init g = Graph<number> g.edge(1, 2). .output g.path");
    let folder = Folder::new().with("p.dl", program);
    folder.line("run p.dl").gave(0);
    assert_eq!(folder.read("g.path.csv"), "1\t2\n");
    assert_eq!(folder.line("facts --program p.dl g.path(1,?y)").gave(0), "g.path(1, 2)\n");
    assert!(
        folder.line("why --program p.dl g.path(1,2)").gave(0).starts_with("g.path(1, 2)  [STEP]")
    );
    folder.line("snapshot record kept --program p.dl").gave(0);
    folder.line("snapshot check kept").gave(0);
}

#[test]
fn a_dot_without_spaces_still_ends_a_rule() {
    assert_eq!(rows(".decl a, b(x: number) a(1).b(y):-a(x),y=x.a(2).", "b"), "1 2");
}

#[test]
fn a_faulty_component_is_refused_with_its_line() {
    let doubling: String =
        (0..40).map(|i| format!(".comp C{i} {{ .init l = C{} .init r = C{0} }} ", i + 1)).collect();
    for (line, cause) in [
        (".init g = Grap<number>", "did you mean `Graph`"),
        (".init g = Graph", "has 1 parameter, not 0"),
        (".init g = Graph<Missing>", "`Missing` is not defined"),
        (".init g = Graph<number> .init g = Graph<symbol>", "defined twice"),
        (".comp Graph {}", "defined twice"),
        (".comp A : Graph<number> { .override edge } .init a = A", "not declared `overridable`"),
        (".comp A { .decl r() overridable .override r } .init a = A", "not inherited"),
        (".override path", "only in a component"),
        (".comp A { .init a = A } .init a = A", "contains or inherits itself"),
        (".comp A : B {} .comp B : A {} .init a = A", "contains or inherits itself"),
        (&format!("{doubling} .comp C40 {{}} .init c = C0"), "limit of 500,000"),
        (".comp A { .decl r()", "expected `}`"),
    ] {
        Folder::new()
            .with("p.dl", format!("{GRAPHS}{line}"))
            .line("run p.dl")
            .refused(&["p.dl:", cause]);
    }
}

#[test]
fn pragmas_and_plans_change_nothing() {
    let program = ".pragma \"magic-transform\" \"*\" .pragma \"legacy\" .decl n(x: number) n(1).
        n(y) :- n(x), n(z), y = x + z, y < 4. .plan 0:(2, 1), 1:(1, 2) n(7).";
    assert_eq!(rows(program, "n"), "1 2 3 7");
}
