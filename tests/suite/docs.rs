//! Runs the commands in the README and the manual, and compares what they print.
//!
//! In a `console` block, a line that starts with `$ ` is run by `sh`, and the lines after it are its
//! standard output and standard error. A line `...` stands for any lines. The blocks of one page
//! share a folder. With `UPDATE_DOCS=1`, outputs that differ are rewritten.

use std::path::Path;
use std::process::Command;

use crate::common::{Folder, root};

fn matches(expected: &[&str], actual: &[&str]) -> bool {
    match expected {
        [] => actual.is_empty(),
        ["...", rest @ ..] => (0..=actual.len()).any(|skipped| matches(rest, &actual[skipped..])),
        [line, rest @ ..] => {
            actual.first().is_some_and(|it| it.trim_end() == *line) && matches(rest, &actual[1..])
        }
    }
}

fn run(folder: &Folder, command: &str) -> String {
    let bin = Path::new(env!("CARGO_BIN_EXE_subsumer")).parent().unwrap();
    let path = format!("{}:{}", bin.display(), std::env::var("PATH").unwrap());
    let script = format!("exec 2>&1\n{}", command.replace("cargo run -q --release --", "subsumer"));
    String::from_utf8(
        Command::new("sh")
            .args(["-c", &script])
            .env("PATH", path)
            .current_dir(folder.path(""))
            .output()
            .unwrap()
            .stdout,
    )
    .unwrap()
}

#[test]
#[cfg(unix)]
fn the_commands_in_the_docs_print_what_the_docs_say() {
    let pages = std::fs::read_dir(root().join("docs"))
        .unwrap()
        .map(|entry| entry.unwrap().path())
        .filter(|path| path.extension().is_some_and(|it| it == "md"))
        .chain([root().join("README.md")]);
    let mut commands = 0;
    for page in pages {
        let (text, folder) = (std::fs::read_to_string(&page).unwrap(), Folder::with_examples());
        let (mut lines, mut updated, mut is_console) =
            (text.lines().peekable(), String::new(), false);
        while let Some(line) = lines.next() {
            updated += &format!("{line}\n");
            is_console = line == "```console" || (is_console && line != "```");
            let Some(command) = line.strip_prefix("$ ").filter(|_| is_console) else { continue };
            let expected: Vec<&str> =
                std::iter::from_fn(|| lines.next_if(|it| !it.starts_with("$ ") && *it != "```"))
                    .collect();
            let actual = run(&folder, command);
            let is_same = matches(&expected, &actual.lines().collect::<Vec<_>>());
            assert!(
                is_same || std::env::var_os("UPDATE_DOCS").is_some(),
                "{}: {command}\n{actual}",
                page.display()
            );
            updated.extend(
                if is_same { expected } else { actual.lines().collect() }
                    .iter()
                    .map(|line| format!("{}\n", line.trim_end())),
            );
            commands += 1;
        }
        if updated != text && std::env::var_os("UPDATE_DOCS").is_some() {
            std::fs::write(&page, updated).unwrap();
        }
    }
    assert!(commands > 20);
}
