//! Which indexes a plan makes.

use std::sync::Arc;

use crate::datalog::{Compiled, Database, Limits, Loading, Program, Promise, RelationId, Source};

#[test]
fn a_rule_does_not_sort_a_large_relation_again_if_another_start_spares_that() {
    let text = ".decl has, faces, option, settled(x: number, y: number)
        has(m, c) :- m = range(0, 400), c = range(0, 400), (m + c) % 2 = 0.
        faces(m, 7) :- m = range(0, 100).
        option(7, 2).
        settled(m, u) :- faces(m, u), option(u, o), has(m, o).";
    let source = Source { name: "test.dl".to_owned(), text: text.to_owned(), path: None };
    let compiled = Program::load(vec![source], Loading::default()).and_then(Compiled::new).unwrap();
    let mut db = Database::new(Arc::new(compiled), Vec::new(), Limits::default(), Arc::default());
    db.run_with(Promise::None).unwrap();
    let (has, settled) = (RelationId(0), RelationId(3));
    assert_eq!(db.len(settled), 50);
    assert!(!db.has_index(has, &[None, Some(2)]));
}
