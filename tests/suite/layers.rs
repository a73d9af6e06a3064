//! The folders of `src/` depend one way only.

use std::path::{Path, PathBuf};

use crate::common::root;

fn files(folder: &Path) -> Vec<PathBuf> {
    let entries = std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    entries.flat_map(|path| if path.is_dir() { files(&path) } else { vec![path] }).collect()
}

#[test]
fn each_folder_uses_only_those_before_it() {
    let lib = std::fs::read_to_string(root().join("src/lib.rs")).unwrap();
    let folders: Vec<&str> =
        lib.lines().filter_map(|line| line.strip_prefix("mod ")?.strip_suffix(';')).collect();
    assert!(folders.len() > 5);
    for (index, folder) in folders.iter().enumerate() {
        for path in files(&root().join("src").join(folder)) {
            let text = std::fs::read_to_string(&path).unwrap();
            for later in &folders[index + 1..] {
                assert!(!text.contains(&format!("crate::{later}")), "{path:?} uses {later}");
            }
        }
    }
}
