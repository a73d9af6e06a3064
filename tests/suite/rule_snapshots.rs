//! Snapshots of what each rule file derives, and a check that they depend on every rule.
//!
//! To add a case, drop a `.kb` file into `snapshots/cases/`, named after the rule file that it shows:
//! `el-chains.kb`. It is classified, unless its first line
//! is `# entails: AXIOM`, `# structural: AXIOM`, `# lcs: C | D`, `# msc: a`, `# bot: A | r` or `# project: CGIF | CGIF`.
//! `# adding: FACTS` adds facts to the rule file.

use std::path::Path;

use subsumer::{Question, Recipe, Rules, Settings};

use crate::common::{Folder, root};

/// The derived facts of a case, or its error.
fn derive(case: &Path, rules: Rules) -> String {
    let (text, folder) = (std::fs::read_to_string(case).unwrap(), Folder::new());
    let (kind, rest) = text
        .lines()
        .next()
        .and_then(|line| line.strip_prefix("# ")?.split_once(": "))
        .unwrap_or_default();
    let parts: Vec<String> = rest.split(" | ").map(str::to_owned).collect();
    let (mut recipe, mut settings) = (Recipe::default(), Settings::default());
    (recipe.inputs, settings.rules) = (vec![case.to_owned()], rules);
    recipe.file = case
        .file_name()
        .unwrap()
        .to_str()
        .unwrap()
        .split_once('-')
        .map(|(file, _)| format!("{file}.dl"));
    recipe.follows_logic = recipe.file.as_deref() == Some("triples.dl");
    recipe.question = match kind {
        "entails" | "structural" => Question::Entails(rest.to_owned()),
        "lcs" => Question::Lcs(parts, None),
        "msc" => Question::Msc(parts, None),
        "bot" => Question::Extract(subsumer::Locality::Bot, parts),
        "project" => {
            parts.iter().enumerate().for_each(|(i, cgif)| folder.write(&i.to_string(), cgif));
            Question::Project(folder.path("0"), folder.path("1"))
        }
        _ => Question::Classify,
    };
    if kind == "adding" {
        settings.rules = settings.rules.with_added_text("added.dl", rest);
    } else if kind == "structural" {
        settings.method = subsumer::Method::Structural;
    }
    recipe
        .derive(settings, None)
        .and_then(|(derivation, _)| derivation.lines(&[]))
        .map_or_else(|error| error.to_string(), |lines| lines.join("\n"))
}

fn cases() -> Vec<std::path::PathBuf> {
    let mut cases: Vec<_> = std::fs::read_dir(root().join("snapshots/cases"))
        .unwrap()
        .map(|entry| entry.unwrap().path())
        .collect();
    cases.sort();
    cases
}

#[test]
fn each_case_derives_its_snapshot() {
    insta::with_settings!({ snapshot_path => root().join("snapshots"), prepend_module_to_snapshot => false, omit_expression => true }, {
        for case in cases() {
            insta::assert_snapshot!(case.file_stem().unwrap().to_str().unwrap(), derive(&case, Rules::built_in()));
        }
    });
}

#[test]
fn removing_any_rule_changes_some_snapshot() {
    let mut untested = Vec::new();
    for file in Rules::built_in().files().unwrap() {
        let (text, prefix) =
            (Rules::built_in().text(&file.name).unwrap(), file.name.replace(".dl", "-"));
        let own = cases()
            .into_iter()
            .filter(|case| case.file_name().unwrap().to_str().unwrap().starts_with(&prefix));
        let expected: Vec<_> = own.map(|case| (derive(&case, Rules::built_in()), case)).collect();
        for (name, _) in &file.rules {
            let comment =
                text.find(&format!("/// {name}: ")).unwrap_or_else(|| panic!("{name} has no name"));
            let lines = text[comment..].split_inclusive('\n');
            let start =
                comment + lines.take_while(|it| it.starts_with("///")).map(str::len).sum::<usize>();
            let folder = Folder::new().with(
                &file.name,
                [&text[..comment], &text[start + text[start..].find(".\n").unwrap() + 1..]]
                    .concat(),
            );
            let rules = Rules::from_folder(folder.path("")).unwrap();
            assert_eq!(
                rules.check(folder.path(&file.name), None).unwrap().rules.len() + 1,
                file.rules.len()
            );
            if expected.iter().all(|(facts, case)| derive(case, rules.clone()) == *facts) {
                untested.push(format!("{name} in {}", file.name));
            }
        }
    }
    assert_eq!(untested, [""; 0]);
}
