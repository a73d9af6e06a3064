//! Resolves `.type` definitions, and tells whether two types can share a value.

use std::collections::BTreeSet;

use indexmap::IndexMap;
use rustc_hash::FxHashMap;

use super::argument::Sort;
use super::ast::{self, Definition};
use super::program::{Composite, Constructor, Program};
use super::rule::Column;
use super::sources::Sources;
use crate::base::{Result, did_you_mean};

/// A type as the set of the primitive types and subtypes that lie within it.
pub(crate) type Extent = BTreeSet<usize>;

const PRIMITIVES: [(&str, Sort); 4] = [
    ("symbol", Sort::Symbol),
    ("number", Sort::Number),
    ("unsigned", Sort::Unsigned),
    ("float", Sort::Float),
];

#[derive(Default)]
pub(super) struct Types {
    /// The primitive types come first.
    extents: IndexMap<String, (Sort, Extent)>,
    /// The index of each branch's constructor.
    branches: FxHashMap<String, usize>,
    composite_names: Vec<String>,
}

impl Types {
    /// Resolves the definitions, and gives the program its composite types.
    pub fn resolve(program: &mut Program, definitions: &[ast::Type]) -> Result<Self> {
        let mut types = Self::default();
        for (name, sort) in PRIMITIVES {
            // A program may have a type of its own that is called `float` or `unsigned`.
            let is_taken = matches!(sort, Sort::Unsigned | Sort::Float)
                && definitions.iter().any(|it| it.name.text == name);
            let name = if is_taken { format!("built-in {name}") } else { name.to_owned() };
            types.extents.insert(name, (sort, Extent::from([types.extents.len()])));
        }
        let mut waiting = Vec::new();
        let mut composites = Vec::new();
        for defined in definitions {
            if let Definition::Composite(_) | Definition::Set(_) = &defined.definition {
                let extent = Extent::from([types.extents.len()]);
                types.add(
                    &program.sources,
                    &defined.name,
                    Sort::Composite(composites.len()),
                    extent,
                )?;
                composites.push(defined);
                types.composite_names.push(defined.name.text.clone());
            } else {
                waiting.push(defined);
            }
        }
        while !waiting.is_empty() {
            let ready = types.first_ready(&program.sources, &waiting)?;
            types.define(&program.sources, waiting.remove(ready))?;
        }
        for ast::Type { name, definition } in composites {
            match definition {
                Definition::Composite(branches) => {
                    types.add_constructors(program, name, branches)?
                }
                Definition::Set(member) => {
                    let member = Some(types.get(&program.sources, member)?);
                    program.composites.push(Composite {
                        name: name.text.clone(),
                        constructors: 0..0,
                        member,
                    });
                }
                Definition::Subtype(_) | Definition::Union(_) => {}
            }
        }
        types.add_unnamed_sets(program);
        Ok(types)
    }

    /// Adds a set type for each sort, for the sets whose type no column shows.
    fn add_unnamed_sets(&mut self, program: &mut Program) {
        let composites = (0..program.composites.len()).map(Sort::Composite);
        for sort in PRIMITIVES.map(|(_, sort)| sort).into_iter().chain(composites) {
            let member =
                Column { name: String::new(), type_name: self.name_of(sort).to_owned(), sort };
            let name = format!("{{{}}}", member.type_name);
            let extent = Extent::from([self.extents.len()]);
            self.extents.insert(name.clone(), (Sort::Composite(program.composites.len()), extent));
            program.composites.push(Composite { name, constructors: 0..0, member: Some(member) });
        }
        self.composite_names = program.composites.iter().map(|it| it.name.clone()).collect();
    }

    /// The index of a definition whose bases are all resolved.
    fn first_ready(&self, sources: &Sources, waiting: &[&ast::Type]) -> Result<usize> {
        let is_known = |name: &ast::Name| self.extents.contains_key(&name.text);
        if let Some(ready) = waiting.iter().position(|it| it.bases().iter().all(is_known)) {
            return Ok(ready);
        }
        let is_waiting = |base: &&ast::Name| waiting.iter().any(|it| it.name.text == base.text);
        for base in waiting.iter().flat_map(|it| it.bases()).filter(|base| !is_waiting(base)) {
            self.get(sources, base)?;
        }
        let name = &waiting[0].name;
        Err(sources.error(name.span, format!("the type `{}` depends on itself", name.text)))
    }

    fn define(&mut self, sources: &Sources, defined: &ast::Type) -> Result<()> {
        let ast::Name { text, span } = &defined.name;
        let bases: Vec<_> = defined.bases().iter().map(|base| &self.extents[&base.text]).collect();
        let sort = bases[0].0;
        if let Some((other, _)) = bases.iter().find(|base| base.0 != sort) {
            let mixed = format!("`{}` and `{}`", self.name_of(sort), self.name_of(*other));
            return Err(sources.error(*span, format!("the type `{text}` mixes {mixed}")));
        }
        let mut extent: Extent = bases.iter().flat_map(|base| &base.1).copied().collect();
        if let Definition::Subtype(base) = &defined.definition {
            if let Sort::Composite(_) = sort {
                let message = format!(
                    "`{}` is a record type, an algebraic type or a set type, and so has no subtypes",
                    base.text
                );
                return Err(sources.error(base.span, message));
            }
            let id = self.extents.len();
            for (_, wider) in self.extents.values_mut().filter(|(_, wider)| extent.is_subset(wider))
            {
                wider.insert(id);
            }
            extent = Extent::from([id]);
        }
        self.add(sources, &defined.name, sort, extent)
    }

    fn add(
        &mut self,
        sources: &Sources,
        name: &ast::Name,
        sort: Sort,
        extent: Extent,
    ) -> Result<()> {
        match self.extents.insert(name.text.clone(), (sort, extent)) {
            Some(_) => {
                Err(sources.error(name.span, format!("the type `{}` is defined twice", name.text)))
            }
            None => Ok(()),
        }
    }

    fn add_constructors(
        &mut self,
        program: &mut Program,
        name: &ast::Name,
        branches: &[ast::Branch],
    ) -> Result<()> {
        let first = program.constructors.len();
        for branch in branches {
            if let Some(ast::Name { text, span }) = &branch.name
                && self.branches.insert(text.clone(), program.constructors.len()).is_some()
            {
                return Err(program
                    .sources
                    .error(*span, format!("the branch `{text}` is defined twice")));
            }
            program.constructors.push(Constructor {
                name: branch.name.as_ref().map(|name| name.text.clone()),
                composite: program.composites.len(),
                fields: self.columns(&program.sources, &branch.fields)?,
            });
        }
        program.composites.push(Composite {
            name: name.text.clone(),
            constructors: first..program.constructors.len(),
            member: None,
        });
        Ok(())
    }

    /// The columns of a relation, or the fields of a constructor.
    pub fn columns(
        &self,
        sources: &Sources,
        declared: &[(ast::Name, ast::Name)],
    ) -> Result<Vec<Column>> {
        let mut columns: Vec<Column> = Vec::new();
        for (name, type_name) in declared {
            if columns.iter().any(|known| known.name == name.text) {
                return Err(
                    sources.error(name.span, format!("two columns are named `{}`", name.text))
                );
            }
            columns.push(Column { name: name.text.clone(), ..self.get(sources, type_name)? });
        }
        Ok(columns)
    }

    /// A nameless column of a type, which must be defined.
    pub fn get(&self, sources: &Sources, name: &ast::Name) -> Result<Column> {
        let ast::Name { text, span } = name;
        match self.sort_of(text) {
            Some(sort) => Ok(Column { name: String::new(), type_name: text.clone(), sort }),
            None => Err(sources
                .error(*span, format!("the type `{text}` is not defined"))
                .with_hint(did_you_mean(text, self.extents.keys().map(String::as_str)))),
        }
    }

    pub fn sort_of(&self, type_name: &str) -> Option<Sort> {
        self.extents.get(type_name).map(|(sort, _)| *sort)
    }

    /// The type that has all the values of a sort.
    pub fn name_of(&self, sort: Sort) -> &str {
        let index = match sort {
            Sort::Composite(index) => return &self.composite_names[index],
            _ => PRIMITIVES.iter().take_while(|(_, other)| *other != sort).count(),
        };
        self.extents.get_index(index).map_or("", |(name, _)| name)
    }

    /// The index of a branch's constructor.
    pub fn branch(&self, sources: &Sources, name: &ast::Name) -> Result<usize> {
        self.find_branch(&name.text).ok_or_else(|| {
            let error =
                sources.error(name.span, format!("no algebraic type has a branch `{}`", name.text));
            error.with_hint(did_you_mean(&name.text, self.branches.keys().map(String::as_str)))
        })
    }

    pub fn find_branch(&self, name: &str) -> Option<usize> {
        self.branches.get(name).copied()
    }

    pub fn extent(&self, type_name: &str) -> &Extent {
        &self.extents[type_name].1
    }

    /// The narrower of two defined types, or `None` if they share no value.
    pub fn meet<'a>(&self, left: &'a str, right: &'a str) -> Option<&'a str> {
        let a = &self.extents[left].1;
        let b = &self.extents[right].1;
        (!a.is_disjoint(b)).then_some(if b.is_subset(a) { right } else { left })
    }
}
