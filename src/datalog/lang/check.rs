//! Resolves the declarations and directives of parsed files into a [`Program`].

use std::path::Path;

use rustc_hash::FxHashMap;

use super::channel::Channel;
use super::checker::Checker;
use super::instantiate::instantiate;
use super::parse_directive::parse_file;
use super::preprocess::{Loading, preprocess};
use super::program::{Program, Relation, Signature};
use super::rule::{Column, MAX_ARITY, RelationId};
use super::sources::Source;
use super::types::Types;
use super::width::Width;
use super::{ast, on_demand};
use crate::base::{Cause, Error, Result};

/// The tag in a comment that sets [`Relation::is_steering`].
const STEERING: &str = "@steering";

impl Program {
    /// Parses and checks `roots` and the files that they include.
    pub fn load(roots: Vec<Source>, loading: Loading<'_>) -> Result<Self> {
        let mut renamings = loading.renamings.to_vec();
        let (sources, files) = preprocess(roots, loading)?;
        renamings.retain(|it| {
            (0..sources.count()).any(|file| Path::new(sources.name(file)).ends_with(it.file))
        });
        let mut whole = ast::File::default();
        for file in files {
            whole.append(parse_file(&sources, file, 0)?);
        }
        let mut whole = instantiate(&sources, whole)?;
        let mut program = Self { sources, renamings, ..Self::default() };
        let unused = on_demand::drop_unused(&mut whole);
        program.take_pragmas(whole.pragmas, loading.pragmas)?;
        let types = Types::resolve(&mut program, &whole.types)?;
        for declaration in unused.iter().filter(|it| !it.name.text.ends_with('\'')) {
            program.on_demand.push(Relation {
                name: declaration.name.text.clone(),
                columns: types.columns(&program.sources, &declaration.columns)?,
                doc: without_tags(&declaration.doc),
                is_steering: declaration.doc.contains(STEERING),
                ..Relation::default()
            });
        }
        for ast::Functor { name, parameters, result, is_stateful } in whole.functors {
            let column = |name: &ast::Name| types.get(&program.sources, name);
            let parameters = parameters.iter().map(column).collect::<Result<_>>()?;
            let result = column(&result)?;
            program.functors.push(Signature { name: name.text, parameters, result, is_stateful });
        }
        let mut checker = Checker { program, types, relations: FxHashMap::default(), counters: 0 };
        // Each stage reports all its mistakes. The next one would only repeat them.
        let mut errors = Vec::new();
        for declaration in &whole.declarations {
            Error::gather(&mut errors, checker.declare(declaration))?;
        }
        Error::of_all(std::mem::take(&mut errors))?;
        for directive in &whole.directives {
            Error::gather(&mut errors, checker.direct(directive))?;
        }
        errors.extend(checker.clauses(&whole.clauses).err());
        Error::of_all(errors)?;
        Ok(checker.program)
    }

    /// The `given` pragmas come from outside the text, and so have the last word.
    fn take_pragmas(
        &mut self,
        written: Vec<(ast::Name, String)>,
        given: &[(String, String)],
    ) -> Result<()> {
        const WIDTHS: &str = "the pragma `bits` must be 32 or 64";
        for (key, value) in written {
            if ["profile", "live-profile"].contains(&key.text.as_str()) {
                let doubt = "profiling is not supported, so no profile is written";
                self.doubts.push((key.span, doubt.to_owned()));
            } else if key.text == Width::PRAGMA && Width::named(&value).is_none() {
                return Err(self.sources.error(key.span, WIDTHS));
            }
            self.pragmas.push((key.text, value));
        }
        self.pragmas.extend_from_slice(given);
        if let Some(name) = self.pragma(Width::PRAGMA) {
            self.width = Width::named(name).ok_or_else(|| Error::invalid(WIDTHS))?;
        }
        Ok(())
    }
}

fn without_tags(doc: &str) -> String {
    doc.replace(STEERING, "").replace(on_demand::TAG, "").trim().to_owned()
}

impl Checker {
    fn declare(&mut self, declaration: &ast::Declaration) -> Result<()> {
        let sources = &self.program.sources;
        let ast::Name { text: name, span } = declaration.name.clone();
        let id = RelationId(self.program.relations.len());
        if let Some(&first) = self.relations.get(&name) {
            let first = sources.short_location(self.program.relation(first).span);
            return Err(sources.error(span, format!("`{name}` is already declared at {first}")));
        } else if declaration.columns.len() > MAX_ARITY {
            let message = Cause::named_limit(format!(
                "`{name}` has more columns than the limit of {MAX_ARITY}"
            ));
            return Err(sources.error(span, message));
        }
        let columns = self.types.columns(sources, &declaration.columns)?;
        let is_steering = declaration.doc.contains(STEERING);
        let doc = without_tags(&declaration.doc);
        let keys = declaration
            .keys
            .iter()
            .map(|key| self.key(key, &columns))
            .collect::<Result<Vec<_>>>()?;
        let is_equivalence = declaration.is_equivalence;
        let is_pair = matches!(&columns[..], [left, right] if self.types.extent(&left.type_name) == self.types.extent(&right.type_name));
        if is_equivalence && !(is_pair && keys.is_empty()) {
            return Err(sources
                .error(span, "an `eqrel` needs two columns of one type, and no `choice-domain`"));
        }
        let is_excluded = self
            .program
            .pragma("inline-exclude")
            .is_some_and(|names| names.split(',').any(|it| it.trim() == name));
        self.relations.insert(name.clone(), id);
        self.program.relations.push(Relation {
            is_inline: declaration.is_inline && !is_excluded && !is_equivalence && keys.is_empty(),
            name,
            columns,
            doc,
            span,
            is_steering,
            is_equivalence,
            keys,
            ..Relation::default()
        });
        Ok(())
    }

    /// The positions of the columns of a `choice-domain`.
    fn key(&self, names: &[ast::Name], columns: &[Column]) -> Result<Vec<usize>> {
        let position = |name: &ast::Name| {
            columns.iter().position(|column| column.name == name.text).ok_or_else(|| {
                self.program
                    .sources
                    .error(name.span, format!("the relation has no column `{}`", name.text))
            })
        };
        names.iter().map(position).collect()
    }

    fn direct(&mut self, directive: &ast::Directive) -> Result<()> {
        let id = self.relation(&directive.relation)?;
        let Program { sources, relations, .. } = &mut self.program;
        let relation = &mut relations[id.0];
        let option = |key: &str| {
            directive.options.iter().find(|it| it.0.text == key).map(|it| it.1.as_str())
        };
        if directive.kind == "limitsize" {
            let missing = || {
                sources
                    .error(directive.relation.span, "`.limitsize` needs a number, as in `(n=100)`")
            };
            relation.size_limit =
                Some(option("n").and_then(|text| text.parse().ok()).ok_or_else(missing)?);
            relation.is_inline = false;
        } else if directive.kind == "printsize" || option("IO") == Some("stdoutprintsize") {
            relation.prints_size = true;
        } else {
            let channel = Channel::of(directive, relation.columns.len(), sources)?;
            let channels = if directive.kind == "input" {
                &mut relation.inputs
            } else {
                &mut relation.outputs
            };
            if !channels.contains(&channel) {
                channels.push(channel);
            }
        }
        Ok(())
    }
}
