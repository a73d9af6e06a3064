//! Finds and loads the C libraries that `-l` and `-L` name.

use std::env::consts::{DLL_PREFIX, DLL_SUFFIX};
use std::path::{Path, PathBuf};

use subsumer::workbench::Functors;
use subsumer::{Error, Result};

/// The library that Soufflé loads if none is named.
const USUAL: &str = "functors";

/// Without a name and without a folder, nothing is loaded.
#[expect(unsafe_code, reason = "the user's flag vouches for the library")]
pub fn load(names: &[String], folders: &[PathBuf]) -> Result<Functors> {
    let mut functors = Functors::default();
    let usual = (names.is_empty() && !folders.is_empty()).then_some(USUAL);
    for name in names.iter().flat_map(|list| list.split_whitespace()).chain(usual) {
        let file = format!("{DLL_PREFIX}{name}{DLL_SUFFIX}");
        let places = folders.iter().map(PathBuf::as_path).chain([Path::new(".")]);
        // A path with a folder keeps the system from searching its own.
        let path =
            places.map(|folder| Path::new(".").join(folder).join(&file)).find(|it| it.is_file());
        let path = path.ok_or_else(|| {
            Error::new(format!("cannot find the library {file}"))
                .with_hint("-L names its folder".to_owned())
        })?;
        // SAFETY: the user has asked for this library to be run.
        unsafe { functors.load(&path) }?;
    }
    Ok(functors)
}
