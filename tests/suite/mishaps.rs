//! Runs that the system cuts short: by an interrupt, a full disk or a cap on memory.

use std::process::Command;

use crate::common::{Folder, Run};

/// Runs the command in a shell, with `before` in front of it.
fn limited(folder: &Folder, before: &str, line: &str) -> Run {
    let mut shell = Command::new("sh");
    shell.args(["-c", &format!("{before} exec \"$0\" {line}"), env!("CARGO_BIN_EXE_subsumer")]);
    Run::of(shell.current_dir(folder.path("")))
}

/// Two recorded snapshots, whose ontologies have grown since.
fn outdated() -> Folder {
    let folder = Folder::new().with("a.kb", "A SubClassOf B").with("b.kb", "A SubClassOf B");
    folder.line("snapshot record kept -i a.kb").gave(0);
    folder.line("snapshot record kept -i b.kb").gave(0);
    let long: String = (0..3000).map(|i| format!("C{i} SubClassOf B\n")).collect();
    folder.with("a.kb", "A SubClassOf B and C").with("b.kb", long)
}

fn contents(folder: &Folder) -> Vec<String> {
    let files = std::fs::read_dir(folder.path("kept")).unwrap();
    let mut texts: Vec<String> =
        files.map(|entry| std::fs::read_to_string(entry.unwrap().path()).unwrap()).collect();
    texts.sort();
    texts
}

#[test]
fn a_write_that_does_not_fit_changes_no_file() {
    let folder = outdated().with("kept/old.tsv", "old");
    let before = contents(&folder);
    for line in
        ["snapshot record kept", "snapshot record kept -i b.kb", "classify -i b.kb -o kept/old.tsv"]
    {
        limited(&folder, "ulimit -f 16;", line).refused(&["cannot write"]);
        assert_eq!(contents(&folder), before);
    }
}

#[test]
fn an_interrupt_leaves_the_snapshots_as_they_were() {
    let folder = outdated();
    let before = contents(&folder);
    std::fs::remove_file(folder.path("b.kb")).unwrap();
    assert!(Command::new("mkfifo").arg(folder.path("b.kb")).status().unwrap().success());
    let mut child = folder.command(&["snapshot", "record", "kept"]).spawn().unwrap();
    // This returns once the command has written the first snapshot and waits for the second's input.
    let _pipe = std::fs::File::create(folder.path("b.kb")).unwrap();
    assert_eq!(contents(&folder).len(), 3);
    // A test that runs in the background has inherited an ignored SIGINT, so this is SIGTERM.
    let kill = format!("kill -TERM {}", child.id());
    assert!(Command::new("sh").args(["-c", &kill]).status().unwrap().success());
    assert_eq!((child.wait().unwrap().code(), contents(&folder)), (Some(130), before));
}

#[test]
fn a_file_beyond_a_limit_is_refused_unread() {
    let start = "Class: A\n".repeat(400_000);
    for (gibibytes, limit) in [(3, "limit of 2 GiB"), (33, "limit of 32 GiB")] {
        let folder = Folder::new().with("in.omn", &start);
        // The rest is a hole, which takes no room.
        let file = std::fs::File::options().write(true).open(folder.path("in.omn")).unwrap();
        file.set_len(gibibytes << 30).unwrap();
        limited(&folder, "ulimit -v 500000;", "classify -i in.omn -j 2")
            .refused(&["in.omn", limit]);
    }
}

#[test]
fn comments_take_no_room() {
    let comments = format!("yes '# {}' | head -n 300000", "-".repeat(1000));
    let document = format!("(echo 'Ontology(SubClassOf(<a:A> <a:B>)'; {comments}; echo ')') |");
    let run = limited(
        &Folder::new(),
        &format!("ulimit -v 500000; {document}"),
        "classify -i - -j 2 --format tsv",
    );
    assert_eq!(run.gave(0), "subclass\ta:A\ta:B\n");
}

#[test]
fn running_out_of_memory_is_an_error() {
    let program = ".decl n(x: number) n(0). n(x + 1) :- n(x), x < 9999.
        .decl wide(a: number, b: number, c: number, d: number, e: number) .output wide
        wide(x, y, x, y, x) :- n(x), n(y).";
    let folder = Folder::new().with("p.dl", program);
    limited(&folder, "ulimit -v 500000;", "run p.dl -D - -j 2").refused(&["out of memory"]);
}

#[test]
fn a_stream_is_added_to_and_a_dangling_link_is_followed() {
    let folder = Folder::new().with("a.kb", "A SubClassOf B").with("log", "first\n");
    limited(&folder, "", "classify -i a.kb --format tsv -o /dev/stdout >> log").gave(0);
    limited(&folder, "", "classify -i a.kb --format tsv -o /dev/fd/3 3>> log").gave(0);
    assert_eq!(folder.read("log"), "first\nsubclass\tA\tB\nsubclass\tA\tB\n");
    std::os::unix::fs::symlink("real.tsv", folder.path("link.tsv")).unwrap();
    folder.line("classify -i a.kb -o link.tsv").gave(0);
    assert!(folder.path("link.tsv").is_symlink());
    assert_eq!(folder.read("real.tsv"), "subclass\tA\tB\n");
}

#[test]
fn a_signal_that_was_ignored_stays_ignored() {
    let folder = Folder::new();
    // The shell's write to the pipe opens only once the command reads it.
    let before =
        "trap '' HUP; mkfifo a.kb; (exec > a.kb; kill -HUP $$; sleep 0.2; echo 'A SubClassOf B') &";
    assert_eq!(
        limited(&folder, before, "classify -i a.kb --format tsv").gave(0),
        "subclass\tA\tB\n"
    );
}
