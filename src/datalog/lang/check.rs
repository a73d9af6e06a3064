//! Resolves the declarations and directives of parsed files into a [`Program`].

use rustc_hash::FxHashMap;

use super::ast;
use super::checker::Checker;
use super::instantiate::instantiate;
use super::lex::unsupported;
use super::load::Store;
use super::lower::lower;
use super::program::{Channel, Clause, MAX_ARITY, Program, Relation, RelationId};
use super::sources::{Source, Sources};
use super::types::Types;
use crate::base::Result;

/// The tag in a comment that sets [`Relation::is_steering`].
const STEERING: &str = "@steering";

impl Program {
    /// Parses and checks `roots` and the files that they include.
    pub fn load(roots: Vec<Source>, store: Store<'_>) -> Result<Self> {
        let (sources, files) = Sources::load(roots, store)?;
        let mut whole = ast::File::default();
        for file in files {
            whole.append(file);
        }
        let whole = instantiate(&sources, whole)?;
        let mut program = Self { sources, ..Self::default() };
        let types = Types::resolve(&mut program, &whole.types)?;
        let mut checker = Checker { program, types, relations: FxHashMap::default() };
        whole.declarations.iter().try_for_each(|it| checker.declare(it))?;
        whole.directives.iter().try_for_each(|it| checker.direct(it))?;
        whole.clauses.iter().try_for_each(|it| checker.clause(it))?;
        Ok(checker.program)
    }
}

impl Checker {
    fn declare(&mut self, declaration: &ast::Declaration) -> Result<()> {
        let sources = &self.program.sources;
        let ast::Name { text: name, span } = declaration.name.clone();
        let id = RelationId(self.program.relations.len());
        if let Some(first) = self.relations.insert(name.clone(), id) {
            let first = sources.short_location(self.program.relation(first).span);
            return Err(sources.error(span, format!("`{name}` is already declared at {first}")));
        } else if declaration.columns.len() > MAX_ARITY {
            let message = format!("`{name}` has more columns than the limit of {MAX_ARITY}");
            return Err(sources.error(span, message));
        }
        let columns = self.types.columns(sources, &declaration.columns)?;
        let is_steering = declaration.doc.contains(STEERING);
        let doc = declaration.doc.replace(STEERING, "").trim().to_owned();
        self.program.relations.push(Relation {
            name,
            columns,
            doc,
            span,
            is_steering,
            ..Relation::default()
        });
        Ok(())
    }

    fn direct(&mut self, directive: &ast::Directive) -> Result<()> {
        let id = self.relation(&directive.relation)?;
        let is_input = directive.kind == "input";
        let extension = if is_input { "facts" } else { "csv" };
        let mut channel = Channel {
            file: Some(format!("{}.{extension}", directive.relation.text)),
            delimiter: "\t".to_owned(),
            has_header: false,
        };
        for (key, value) in &directive.options {
            match (key.text.as_str(), value.as_str()) {
                ("IO", "file") => {}
                ("IO", "stdout") if !is_input => channel.file = None,
                ("IO", "stdin") if is_input => channel.file = Some("-".to_owned()),
                ("filename", _) => channel.file = channel.file.and(Some(value.clone())),
                ("delimiter", _) if !value.is_empty() => channel.delimiter.clone_from(value),
                ("headers", "true" | "false") => channel.has_header = value == "true",
                _ => {
                    let message = unsupported(&format!("the option `{}={value}`", key.text));
                    return Err(self.program.sources.error(key.span, message));
                }
            }
        }
        let relation = &mut self.program.relations[id.0];
        let channels = if is_input { &mut relation.inputs } else { &mut relation.outputs };
        if directive.kind == "printsize" {
            relation.prints_size = true;
        } else if !channels.contains(&channel) {
            channels.push(channel);
        }
        Ok(())
    }

    fn clause(&mut self, clause: &ast::Clause) -> Result<()> {
        let named =
            clause.doc.split_once(':').filter(|(name, _)| !name.is_empty() && !name.contains(' '));
        let (name, doc) = match named {
            Some((name, doc)) => (name.to_owned(), doc.trim().to_owned()),
            None => (self.program.sources.short_location(clause.span), clause.doc.clone()),
        };
        let index = self.program.clauses.len();
        self.program.clauses.push(Clause { name, doc, span: clause.span });
        for head in &clause.heads {
            for body in &clause.alternatives {
                let rule = lower(self, head, body, index)?;
                if rule.body.is_empty() {
                    self.program.facts.push((rule.head, index));
                } else {
                    self.program.rules.push(rule);
                }
            }
        }
        Ok(())
    }
}
