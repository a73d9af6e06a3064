//! Keeps the table in `docs/owl.md` true.

use subsumer::Verdict;

use crate::common::{functional, reasoner, root, verdict};

#[test]
fn every_row_of_the_support_table_holds() {
    let page = std::fs::read_to_string(root().join("docs/owl.md")).unwrap();
    let rows: Vec<Vec<&str>> = page
        .lines()
        .map(|line| line.split('|').map(|cell| cell.trim().trim_matches('`')).collect())
        .collect();
    let mut examples = String::new();
    for row in rows
        .iter()
        .filter(|row| row.len() == 6 && ["full", "weakened", "skipped"].contains(&row[2]))
    {
        let (support, example, consequence) = (row[2], row[3], row[4]);
        // An example may by chance be a terminology in ALN or ALE, which the table is not about.
        let mut reasoner = reasoner(&functional(&format!(
            "{example} SubClassOf(ObjectSomeValuesFrom(:general :X) :Y)"
        )));
        reasoner.classify().unwrap();
        let found = reasoner
            .omissions()
            .next()
            .map_or("full", |it| if it.is_weakened { "weakened" } else { "skipped" });
        assert_eq!(found, support, "{example}");
        assert_eq!(consequence.is_empty(), support == "skipped", "{example}");
        if !consequence.is_empty() {
            assert_eq!(verdict(&mut reasoner, consequence), Verdict::Yes, "{example}");
        }
        examples += example;
    }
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
