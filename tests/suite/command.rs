//! The conventions of the command: statuses, streams, files and flags.

use std::io::Write;
use std::process::Stdio;

use crate::common::{Folder, functional, plain, root};

#[test]
fn help_has_an_example_for_every_command() {
    let folder = Folder::new();
    let help = folder.line("--help").gave(0);
    let listed =
        help.split("Commands:\n").nth(1).unwrap().lines().take_while(|line| !line.is_empty());
    let commands: Vec<&str> = listed
        .filter(|line| !line.starts_with("   "))
        .filter_map(|line| line.split_whitespace().next())
        .collect();
    assert!(commands.contains(&"classify"));
    for command in commands.into_iter().filter(|command| *command != "help") {
        assert!(
            folder
                .line(&format!("{command} --help"))
                .gave(0)
                .contains(&format!("Example: subsumer {command}")),
            "{command}"
        );
    }
    assert_eq!(
        folder.line("--version").gave(0),
        format!("subsumer {}\n", env!("CARGO_PKG_VERSION"))
    );
    assert!(folder.line("completions bash").gave(0).contains("classify"));
}

#[test]
fn the_tree_shows_labels_equivalents_and_unsatisfiable_classes() {
    let axioms = "AnnotationAssertion(rdfs:label :A \"an\u{1b}[31m\nA\") EquivalentClasses(:A :B) SubClassOf(:C :A) SubClassOf(:C :D)
        SubClassOf(:E :C) SubClassOf(:F owl:Nothing)";
    let folder = Folder::new().with("in.ofn", functional(axioms));
    insta::with_settings!({ snapshot_path => root().join("snapshots"), prepend_module_to_snapshot => false }, {
        insta_cmd::assert_cmd_snapshot!("tree", folder.command(&["classify", "-i", "in.ofn"]));
    });
}

#[test]
fn in_el_skipped_axioms_make_no_unknown() {
    let folder = Folder::new()
        .with("in.ofn", functional("SubClassOf(:A :B)\nSubClassOf(:B ObjectAllValuesFrom(:r :A))"));
    assert_eq!(folder.run(&["entails", "-i", "in.ofn", "A SubClassOf B"]).gave(0), "yes\n");
    assert_eq!(
        folder.run(&["entails", "-i", "in.ofn", "--logic", "el", "B SubClassOf A"]).gave(3),
        "unknown\n"
    );
    assert_eq!(folder.line("classify -i in.ofn --logic el --strict").gave(3), "");
    let run = folder.line("classify -i in.ofn --logic el --format json --list-skipped");
    assert!(
        run.err.contains("in.ofn:4: weakened (ObjectAllValuesFrom): B SubClassOf r only A"),
        "{}",
        run.err
    );
    let json = run.json(0);
    assert_eq!(
        (&json["complete"], &json["weakened"]["ObjectAllValuesFrom"]),
        (&false.into(), &1.into())
    );
    assert_eq!(json["classes"][0]["superclasses"][0], "http://x/B");
}

#[test]
fn inferences_can_be_chosen_as_in_robot() {
    let folder = Folder::new().with(
        "in.kb",
        "A SubClassOf B\nB SubClassOf C and X\nD EquivalentTo E\nF SubClassOf G\nG SubClassOf F",
    );
    let tsv = |flags: &str| {
        plain(&folder.line(&format!("classify -i in.kb --format tsv {flags}")).gave(0))
    };
    assert_eq!(tsv("--exclude-asserted"), "subclass B C\nsubclass B X\n");
    assert_eq!(
        tsv("--exclude-asserted --indirect"),
        "subclass A C\nsubclass A X\nsubclass B C\nsubclass B X\n"
    );
    let run = folder.line("classify -i in.kb --equivalences asserted");
    assert_eq!((run.status, &*run.err), (1, "error: <F> and <G> are equivalent\n"));
    assert_eq!(folder.line("classify -i in.kb --equivalences none").err.lines().count(), 2);
}

#[test]
fn the_axioms_of_a_file_are_decided_one_by_one() {
    let folder = Folder::new()
        .with("in.kb", "A SubClassOf B and C")
        .with("goals.kb", "B SubClassOf A\nA SubClassOf C");
    let tsv = folder.line("entails -i in.kb --axioms goals.kb --format tsv").gave(1);
    assert_eq!(tsv, "entailed\tA SubClassOf C\nnot-entailed\tB SubClassOf A\n");
}

#[test]
fn a_wrong_name_gets_suggestions_and_an_ambiguous_one_its_candidates() {
    let axioms = "SubClassOf(:Heart <http://y/Heart>) AnnotationAssertion(rdfs:label :V \"heart valve\") Declaration(Class(:V))";
    let folder = Folder::new().with("in.ofn", functional(axioms)).with("in.kb", "A SubClassOf B");
    folder.run(&["query", "-i", "in.ofn", "haert valve"]).refused(&["did you mean 'heart valve'"]);
    folder
        .run(&["query", "-i", "in.ofn", "Heart"])
        .refused(&["ambiguous", "<http://x/Heart> or <http://y/Heart>"]);
    let run = folder.run(&["entails", "-i", "in.kb", "A SubClassOf C"]);
    assert_eq!((run.status, &*run.err), (1, "warning: `C` does not occur in the input\n"));
}

#[test]
fn a_failed_run_leaves_the_old_output_whole() {
    let folder = Folder::new()
        .with("bad.kb", "A SubClassOf")
        .with("in.kb", "A SubClassOf B")
        .with("out.tsv", "old");
    folder.line("classify -i bad.kb -o out.tsv").refused(&["bad.kb:1"]);
    assert_eq!(folder.read("out.tsv"), "old");
    let failure = subsumer::write_atomically(&folder.path("out.tsv"), |out| {
        writeln!(out, "half").and(Err(std::io::ErrorKind::StorageFull.into()))
    });
    assert!(failure.is_err() && folder.read("out.tsv") == "old");
    folder.line("classify -i in.kb -o out.dot").refused(&["cannot write dot"]);
    folder.line("classify -i in.kb -o out.xyz").refused(&["--format"]);
    folder.line("classify -i in.kb -o out.tsv").gave(0);
    assert_eq!(
        (folder.read("out.tsv"), std::fs::read_dir(folder.path("")).unwrap().count()),
        ("subclass\tA\tB\n".into(), 3)
    );
}

#[test]
fn standard_input_is_read_and_a_closed_pipe_is_quiet() {
    let folder = Folder::new();
    let mut child = folder
        .command(&["classify", "-i", "-"])
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    drop(child.stdout.take());
    child.stdin.take().unwrap().write_all(b"A SubClassOf B").unwrap();
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), output.stderr), (Some(0), vec![]));
}

#[test]
fn the_output_does_not_depend_on_the_threads() {
    let line = |i: usize| {
        format!(
            "C{i} SubClassOf C{} and r some C{}\nD{i} EquivalentTo C{} and r some C{}\n",
            i / 3,
            i * 7 % 5000,
            i / 9,
            i % 40
        )
    };
    let folder = Folder::new().with("in.kb", (1..5000).map(line).collect::<String>());
    let [one, three] = [1, 3]
        .map(|threads| folder.line(&format!("classify -i in.kb --threads {threads}")).gave(0));
    assert!(one == three && one.lines().count() > 10_000);
}

#[test]
fn a_replaced_rule_file_changes_the_answer() {
    let rules = std::fs::read_to_string(root().join("rules/el.dl")).unwrap();
    let folder = Folder::with_examples()
        .with("mine/el.dl", rules.replace("passes(d, r, b).\n", "passes(d, r, b), false.\n"));
    let question = ["entails", "-i", "examples/heart.kb", "Endocarditis SubClassOf HeartDisease"];
    let run = folder.run(&[&question[..], &["--stats"]].concat());
    assert!(run.err.contains("\nCR4 ") && run.err.contains("\nderive "), "{}", run.err);
    run.gave(0);
    folder.run(&[&question[..], &["--rules", "mine"]].concat()).gave(1);
    folder.write("mine/el.dl", rules.replace("told(", "said(").replace("input told", "input said"));
    folder
        .line("classify -i examples/heart.kb --rules mine")
        .refused(&["el.dl", "`told` is missing"]);
    folder
        .line("classify -i examples/heart.kb --rules examples")
        .refused(&["no file that replaces"]);
}
