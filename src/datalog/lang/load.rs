//! Gathers the files of a program, following `.include`.

use super::sources::{Source, Sources};
use super::{ast, parse};
use crate::base::Result;

/// Finds an included file that does not lie beside the file that includes it.
pub(crate) type Store<'a> = &'a dyn Fn(&str) -> Option<Result<Source>>;

impl Sources {
    /// Parses `roots` and all that they include, each file once.
    pub(super) fn load(roots: Vec<Source>, store: Store<'_>) -> Result<(Self, Vec<ast::File>)> {
        let mut sources = Self::default();
        let mut parsed = Vec::new();
        for root in roots {
            sources.add(root);
        }
        while parsed.len() < sources.count() {
            let file = parse::file(&sources, parsed.len())?;
            for include in &file.includes {
                let source = sources.find(include, store)?;
                sources.add(source);
            }
            parsed.push(file);
        }
        Ok((sources, parsed))
    }

    fn find(&self, include: &ast::Name, store: Store<'_>) -> Result<Source> {
        let folder = self.folder(include.span.file);
        match folder.map(|folder| folder.join(&include.text)).filter(|path| path.is_file()) {
            Some(path) => Source::read(&path),
            None => store(&include.text).unwrap_or_else(|| {
                Err(self.error(include.span, format!("cannot find the file `{}`", include.text)))
            }),
        }
    }
}
