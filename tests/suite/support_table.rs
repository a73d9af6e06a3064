//! Keeps the table in `docs/owl.md` true.

use subsumer::Verdict;

use crate::common::{el_reasoner, functional, reasoner, root, verdict};

#[test]
fn every_row_of_the_support_table_holds() {
    let page = std::fs::read_to_string(root().join("docs/owl.md")).unwrap();
    let rows: Vec<Vec<&str>> = page
        .lines()
        .map(|line| line.split('|').map(|cell| cell.trim().trim_matches('`')).collect())
        .collect();
    let mut undecided = Vec::new();
    let mut examples = String::new();
    for row in rows
        .iter()
        .filter(|row| row.len() == 6 && ["full", "weakened", "skipped"].contains(&row[2]))
    {
        let (support, example, consequence) = (row[2], row[3], row[4]);
        let document = functional(example);
        let mut in_el = el_reasoner(&document);
        in_el.classify().unwrap();
        let omission = in_el.omissions().next();
        let found =
            omission.map_or("full", |it| if it.is_weakened { "weakened" } else { "skipped" });
        assert_eq!(found, support, "{example}");
        if support == "full" {
            assert_eq!(verdict(&mut in_el, consequence), Verdict::Yes, "{example}");
        }
        let mut by_default = reasoner(&document);
        if !by_default.classify().unwrap().completeness.complete
            || verdict(&mut by_default, consequence) != Verdict::Yes
        {
            undecided.push(example);
        }
        examples += example;
    }
    assert_eq!(undecided, [""; 0]);
    let everything = crate::formats::everything("ofn");
    let keywords = everything
        .split('(')
        .filter_map(|text| text.rsplit([' ', '\n']).next())
        .filter(|word| word.len() > 5);
    let is_logical = |word: &&str| {
        !["Annotation", "Prefix", "Ontology", "Declaration"].iter().any(|it| word.contains(it))
            && *word != "Datatype"
    };
    for keyword in keywords.filter(is_logical) {
        assert!(examples.contains(&format!("{keyword}(")), "the table has no {keyword}");
    }
}
