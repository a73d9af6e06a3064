//! Explanations beyond EL: cases, several justifications, and unsatisfiable properties.

use crate::common::Folder;

const PETS: &str = "\
Pet SubClassOf Cat or Dog
Cat and Indoor SubClassOf Calm
Dog and Indoor SubClassOf Walked
Walked SubClassOf Calm
Lodger SubClassOf Pet and Indoor
Lodger SubClassOf Tenant
";

#[test]
fn what_needs_the_search_is_explained_by_cases() {
    let folder = Folder::new().with("a.kb", PETS);
    let json = folder
        .run(&["explain", "-i", "a.kb", "--format", "json", "Lodger SubClassOf Calm"])
        .json(0);
    let explanation = &json["explanations"][0];
    assert_eq!(json["logic"], "dl");
    assert_eq!(explanation["axioms"].as_array().unwrap().len(), 5);
    let text = folder.run(&["explain", "-i", "a.kb", "Lodger SubClassOf Calm"]).gave(0);
    assert!(text.lines().last().unwrap().contains("Lodger SubClassOf Calm  (by cases"), "{text}");
    folder.run(&["explain", "-i", "a.kb", "--logic", "horn", "Lodger SubClassOf Calm"]).gave(3);
}

#[test]
fn an_inconsistency_is_explained_by_the_cases_of_an_individual() {
    let text = format!("{PETS}rex Type Pet\nrex Type Indoor\nrex Type not Calm");
    let text = Folder::new().with("a.kb", text).line("explain -i a.kb --unsatisfiable").gave(0);
    assert!(text.starts_with("The ontology is inconsistent\nbecause of 7 axioms"), "{text}");
}

#[test]
fn max_gives_each_justification_once_in_every_logic() {
    let routes = "A SubClassOf B\nB SubClassOf D\nA SubClassOf C\nC SubClassOf D\nB SubClassOf C\n";
    for other in
        ["", "E SubClassOf r only F", "r InverseOf s", "Functional: r\nE SubClassOf A or F"]
    {
        let folder = Folder::new().with("a.kb", format!("{routes}{other}"));
        let lines = |max| {
            let command = ["explain", "-i", "a.kb", "--format", "json", "--max", max];
            let json = folder.run(&[&command[..], &["A SubClassOf D"]].concat()).json(0);
            let each = |found: &serde_json::Value| {
                let axioms = found["axioms"].as_array().unwrap().iter();
                axioms.map(|axiom| axiom["line"].as_u64().unwrap()).collect::<Vec<_>>()
            };
            let mut all: Vec<_> =
                json["explanations"].as_array().unwrap().iter().map(each).collect();
            all.sort();
            all
        };
        assert_eq!(lines("9"), [vec![1, 2], vec![1, 4, 5], vec![3, 4]], "{other}");
        assert_eq!(lines("2").len(), 2);
    }
}

#[test]
fn max_warns_if_the_budget_ends_first() {
    let folder = Folder::new().with("a.kb", "A SubClassOf B\nB SubClassOf C\nC SubClassOf D");
    let run = folder.run(&["explain", "-i", "a.kb", "--max", "2", "--budget", "100", "A ⊑ D"]);
    assert!(run.err.contains("there may be more justifications"), "{run:?}");
    assert_eq!(folder.run(&["explain", "-i", "a.kb", "--max", "2", "A ⊑ D"]).err, "");
}

#[test]
fn an_unsatisfiable_property_is_explained_like_a_class() {
    let text = "r Domain A\ns InverseOf r\ns Range not A\nB SubClassOf t some A";
    let text = Folder::new().with("a.kb", text).line("explain -i a.kb --unsatisfiable").gave(0);
    assert!(text.starts_with("r is unsatisfiable\nbecause of 3 axioms"), "{text}");
    assert!(text.contains("\ns is unsatisfiable\n") && !text.contains("t is"), "{text}");
}

#[test]
fn a_class_that_needs_an_instance_of_an_empty_one_is_no_root_cause() {
    let text = format!("{PETS}Lodger SubClassOf not Calm\nInn SubClassOf houses some Lodger");
    let text = Folder::new().with("a.kb", text).line("explain -i a.kb --unsatisfiable").gave(0);
    assert!(text.starts_with("Lodger is unsatisfiable"), "{text}");
    assert!(text.contains("Inn, through Lodger"), "{text}");
}
