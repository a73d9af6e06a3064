//! The folders of `src/` depend one way only, and so do their files.

use std::path::{Path, PathBuf};

use petgraph::graphmap::DiGraphMap;

use crate::common::root;

fn files(folder: &Path) -> Vec<PathBuf> {
    let entries = std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    entries.flat_map(|path| if path.is_dir() { files(&path) } else { vec![path] }).collect()
}

#[test]
fn each_folder_uses_only_those_before_it() {
    let lib = std::fs::read_to_string(root().join("src/lib.rs")).unwrap();
    let declared = lib
        .lines()
        .filter_map(|line| line.strip_prefix("mod ").or(line.strip_prefix("use route::")));
    let folders: Vec<&str> = declared.filter_map(|rest| rest.strip_suffix(';')).collect();
    let floors = "base datalog syntax read export rulebook calculus route task service write";
    assert_eq!(folders.join(" "), floors);
    for (index, folder) in folders.iter().enumerate() {
        for path in files(&root().join("src").join(folder)) {
            let text = std::fs::read_to_string(&path).unwrap().replace("pub(in crate::route)", "");
            for later in &folders[index + 1..] {
                assert!(!text.contains(&format!("crate::{later}")), "{path:?} uses {later}");
            }
        }
    }
}

/// The paths in a `use` tree such as `a::{b, c::{d, e}}`.
fn paths(tree: &str) -> Vec<Vec<String>> {
    let mut paths = Vec::new();
    let mut path: Vec<String> = Vec::new();
    let mut open = vec![0];
    for piece in tree.split_inclusive(['{', '}', ',', ';']) {
        let words = piece.trim_end_matches(['{', '}', ',', ';']).split(" as ").next().unwrap();
        path.extend(words.split("::").map(str::trim).filter(|it| !it.is_empty()).map(String::from));
        if piece.ends_with('{') {
            open.push(path.len());
            continue;
        }
        if path.len() > *open.last().unwrap() {
            paths.push(path.clone());
        }
        if piece.ends_with('}') {
            open.pop();
        }
        path.truncate(*open.last().unwrap());
    }
    paths
}

fn defines(text: &str, name: &str) -> bool {
    let kinds = ["struct", "enum", "fn", "trait", "const", "type", "static", "macro_rules!"];
    text.lines().filter(|line| !line.starts_with([' ', '/'])).any(|line| {
        let words: Vec<&str> =
            line.split(|c: char| !c.is_alphanumeric() && !"_!".contains(c)).collect();
        words.windows(2).any(|pair| kinds.contains(&pair[0]) && pair[1] == name)
    })
}

#[test]
fn no_files_import_each_other() {
    let source = root().join("src");
    let files = files(&source);
    let module = |file: &Path| {
        let module = file.with_extension("");
        if module.ends_with("mod") { module.parent().unwrap().to_owned() } else { module }
    };
    let text = |file| {
        std::fs::read_to_string(file)
            .unwrap()
            .split("#[cfg(test)]\nmod tests {")
            .next()
            .unwrap()
            .to_owned()
    };
    let texts: Vec<String> = files.iter().map(text).collect();
    let mut imports = DiGraphMap::<usize, ()>::new();
    for (index, file) in files.iter().enumerate() {
        let statements = texts[index].split("\nuse ").skip(1);
        for path in statements.flat_map(|rest| paths(&rest[..=rest.find(';').unwrap()])) {
            let (name, parents) = path.split_last().unwrap();
            let mut scope = module(file);
            for part in parents {
                match &**part {
                    "crate" => scope.clone_from(&source),
                    "super" => _ = scope.pop(),
                    _ => scope.push(part),
                }
            }
            // An item may be passed on by a folder, so the file that defines it is looked for.
            let candidates = (0..files.len())
                .filter(|&other| other != index && module(&files[other]).starts_with(&scope));
            let definers = candidates.filter(|&other| defines(&texts[other], name));
            if let Some(other) =
                definers.min_by_key(|&other| module(&files[other]).components().count())
            {
                imports.add_edge(index, other, ());
            }
        }
    }
    assert!(imports.edge_count() > 1000);
    let mut cycles = petgraph::algo::kosaraju_scc(&imports);
    cycles.retain(|component| component.len() > 1);
    let cycles: Vec<Vec<_>> =
        cycles.iter().map(|cycle| cycle.iter().map(|&it| &files[it]).collect()).collect();
    assert!(cycles.is_empty(), "{cycles:#?}");
}
