//! Replaces each `.init` by a copy of its component, in which the names of the component's own
//! relations and types have the instance's name before them.

use rustc_hash::{FxHashMap, FxHashSet};

use super::ast::{Clause, Component, File, Instance, Name, Signature};
use super::names::{Kind, each_defined, each_used};
use super::sources::Sources;
use crate::base::{Cause, Result, did_you_mean, grow_stack, plural};

/// How deep instances and bases may lie within each other.
const MAX_DEPTH: usize = 100;
/// How many instances, declarations, directives and premises may be copied.
const MAX_COPIES: usize = 500_000;

/// What the parameters of a component stand for.
type Binding = FxHashMap<String, String>;

/// A component, and the index of the one that it is written in.
#[derive(Clone, Copy)]
struct Scoped<'a> {
    component: &'a Component,
    parent: Option<usize>,
}

struct Instantiator<'a> {
    sources: &'a Sources,
    components: Vec<Scoped<'a>>,
    /// The index of each component, by the index of its parent and its name.
    by_name: FxHashMap<(Option<usize>, &'a str), usize>,
    depth: usize,
    copies: usize,
}

/// The program without components.
pub(super) fn instantiate(sources: &Sources, mut program: File) -> Result<File> {
    let components = std::mem::take(&mut program.components);
    let mut instantiator = Instantiator {
        sources,
        components: Vec::new(),
        by_name: FxHashMap::default(),
        depth: 0,
        copies: 0,
    };
    instantiator.register(&components, None)?;
    let instances = std::mem::take(&mut program.instances);
    let no_binding = Binding::default();
    // A wrong `.override` is an error even in a component that has no instance.
    for Component { signature, body, .. } in &components {
        if signature.arguments.is_empty() && !body.overrides.is_empty() {
            instantiator.contents(signature, None, &no_binding)?;
        }
    }
    let contents = instantiator.instances(&instances, None, &no_binding)?;
    let names =
        components.iter().map(|it| &it.signature.name).chain(instances.iter().map(|it| &it.name));
    refuse_shared_names(sources, &program, names)?;
    let types = File { types: contents.types.clone(), ..File::default() };
    refuse_shared_names(sources, &types, contents.declarations.iter().map(|it| &it.name))?;
    program.append(contents);
    Ok(program)
}

/// Checks that no type or relation of `file` has one of the `names`, and that these all differ.
fn refuse_shared_names<'a>(
    sources: &Sources,
    file: &'a File,
    names: impl Iterator<Item = &'a Name>,
) -> Result<()> {
    let known =
        file.types.iter().map(|it| &it.name).chain(file.declarations.iter().map(|it| &it.name));
    let mut known: FxHashMap<&str, &Name> = known.map(|name| (&*name.text, name)).collect();
    for name in names {
        if let Some(other) = known.insert(&name.text, name) {
            let place = sources.short_location(other.span);
            return Err(sources.error(
                name.span,
                format!("the name `{}` is already taken at {place}", name.text),
            ));
        }
    }
    Ok(())
}

impl<'a> Instantiator<'a> {
    fn register(&mut self, components: &'a [Component], parent: Option<usize>) -> Result<()> {
        for component in components {
            let Name { text, span } = &component.signature.name;
            let index = self.components.len();
            if self.by_name.insert((parent, text), index).is_some() {
                return Err(self
                    .sources
                    .error(*span, format!("the component `{text}` is defined twice")));
            }
            self.components.push(Scoped { component, parent });
            self.register(&component.body.components, Some(index))?;
        }
        Ok(())
    }

    /// The contents of the instances that are written in the component `scope`, or at the top.
    fn instances(
        &mut self,
        instances: &[Instance],
        scope: Option<usize>,
        binding: &Binding,
    ) -> Result<File> {
        let mut all = File::default();
        let mut names = FxHashSet::default();
        for Instance { name, component } in instances {
            if !names.insert(&name.text) {
                return Err(self
                    .sources
                    .error(name.span, format!("the instance `{}` is defined twice", name.text)));
            }
            let mut contents = self.contents(component, scope, binding)?;
            self.count(&contents, name)?;
            qualify(&mut contents, &name.text);
            all.append(contents);
        }
        Ok(all)
    }

    /// All that a component has, inherits and instantiates, with its parameters filled in.
    fn contents(
        &mut self,
        used: &Signature,
        scope: Option<usize>,
        outer: &Binding,
    ) -> Result<File> {
        let index = self.resolve(&used.name, scope, outer)?;
        let Scoped { component, parent } = self.components[index];
        let binding = self.bind(self.components[index], used, outer)?;
        self.depth += 1;
        if self.depth > MAX_DEPTH {
            let message = Cause::named_limit(format!(
                "the component contains or inherits itself, or nests deeper than the limit of {MAX_DEPTH}"
            ));
            return Err(self.sources.error(used.name.span, message));
        }
        let mut contents = File::default();
        for base in &component.bases {
            contents.append(grow_stack(|| self.contents(base, parent, &binding))?);
        }
        self.drop_overridden(&mut contents, component)?;
        let own = copy(&component.body, &binding);
        self.count(&own, &used.name)?;
        contents.append(own);
        contents.append(grow_stack(|| {
            self.instances(&component.body.instances, Some(index), &binding)
        })?);
        self.depth -= 1;
        Ok(contents)
    }

    /// The index of the component that a name means, looking outwards from `scope`.
    fn resolve(&self, name: &Name, mut scope: Option<usize>, binding: &Binding) -> Result<usize> {
        let text = binding.get(&name.text).unwrap_or(&name.text);
        loop {
            if let Some(index) = self.member(scope, text, &mut FxHashSet::default()) {
                return Ok(index);
            }
            let Some(enclosing) = scope else { break };
            scope = self.components[enclosing].parent;
        }
        let known = self.components.iter().map(|it| &*it.component.signature.name.text);
        let error = self.sources.error(name.span, format!("the component `{text}` is not defined"));
        Err(error.with_hint(did_you_mean(text, known)))
    }

    /// The component with this name that is written directly in `scope`, or in one of its bases.
    fn member(
        &self,
        scope: Option<usize>,
        name: &str,
        seen: &mut FxHashSet<usize>,
    ) -> Option<usize> {
        if let Some(&index) = self.by_name.get(&(scope, name)) {
            return Some(index);
        }
        let Scoped { component, parent } =
            self.components[scope.filter(|&index| seen.insert(index))?];
        component.bases.iter().find_map(|base| {
            let mut scopes = std::iter::successors(Some(parent), |scope| {
                Some(self.components[(*scope)?].parent)
            });
            let base =
                scopes.find_map(|scope| self.by_name.get(&(scope, &*base.name.text)).copied())?;
            grow_stack(|| self.member(Some(base), name, seen))
        })
    }

    /// The parameters of the enclosing instance stay in force, unless the component has its own of
    /// the same names, or is written at the top and so means the components of those names.
    fn bind(&self, scoped: Scoped<'_>, used: &Signature, outer: &Binding) -> Result<Binding> {
        let Scoped { component, parent } = scoped;
        let Signature { name, arguments: parameters } = &component.signature;
        if parameters.len() != used.arguments.len() {
            let wanted = plural(parameters.len(), "parameter");
            let message =
                format!("the component `{}` has {wanted}, not {}", name.text, used.arguments.len());
            return Err(self.sources.error(used.name.span, message));
        }
        let mut binding = outer.clone();
        if parent.is_none() {
            binding.retain(|name, _| !self.by_name.contains_key(&(None, name.as_str())));
        }
        for (parameter, argument) in parameters.iter().zip(&used.arguments) {
            binding.insert(
                parameter.text.clone(),
                outer.get(&argument.text).unwrap_or(&argument.text).clone(),
            );
        }
        Ok(binding)
    }

    /// As in Soufflé, the rules that come from a base's own instances stay.
    fn drop_overridden(&self, inherited: &mut File, component: &Component) -> Result<()> {
        // A base that is a parameter cannot know what will be overridden.
        let is_parameter = |base: &Signature| {
            component.signature.arguments.iter().any(|it| it.text == base.name.text)
        };
        let may_override_any = component.bases.iter().any(is_parameter);
        for Name { text, span } in &component.body.overrides {
            let refuse = |cause| {
                Err(self.sources.error(*span, format!("`{text}` cannot be overridden: {cause}")))
            };
            match inherited.declarations.iter().find(|it| it.name.text == *text) {
                None => return refuse("it is not inherited"),
                Some(declaration) if declaration.is_overridable || may_override_any => {}
                Some(_) => return refuse("it is not declared `overridable`"),
            }
            for clause in inherited.clauses.iter_mut().filter(|clause| !clause.is_instantiated) {
                clause.heads.retain(|head| head.relation.text != *text);
            }
        }
        inherited.clauses.retain(|clause| !clause.heads.is_empty());
        Ok(())
    }

    /// Components that each have two instances of the next would fill the memory.
    fn count(&mut self, copied: &File, name: &Name) -> Result<()> {
        let size = |clause: &Clause| 1 + clause.alternatives.iter().map(Vec::len).sum::<usize>();
        self.copies += 1 + copied.types.len() + copied.declarations.len() + copied.directives.len();
        self.copies += copied.clauses.iter().map(size).sum::<usize>();
        if self.copies > MAX_COPIES {
            return Err(self.sources.error(
                name.span,
                Cause::limit("the components expand beyond the limit of 500,000 copied parts"),
            ));
        }
        Ok(())
    }
}

/// A component's own types, relations, directives and clauses, with its parameters filled in.
fn copy(body: &File, binding: &Binding) -> File {
    let mut copy = File {
        types: body.types.clone(),
        declarations: body.declarations.clone(),
        directives: body.directives.clone(),
        clauses: body.clauses.clone(),
        functors: body.functors.clone(),
        ..File::default()
    };
    let fill_in = &mut |kind, name: &mut Name| {
        if let Some(argument) = binding.get(&name.text)
            && kind == Kind::Type
        {
            name.text.clone_from(argument);
        }
    };
    each_defined(&mut copy, fill_in);
    each_used(&mut copy, fill_in);
    copy
}

/// Puts the instance's name before each name that the contents define. Other names are left for
/// the enclosing instance, or the program.
fn qualify(contents: &mut File, instance: &str) {
    let mut own = FxHashSet::default();
    each_defined(contents, &mut |kind, name| {
        own.insert((kind, name.text.clone()));
        name.text = format!("{instance}.{}", name.text);
    });
    each_used(contents, &mut |kind, name| {
        if own.contains(&(kind, name.text.clone())) {
            name.text = format!("{instance}.{}", name.text);
        }
    });
    for clause in &mut contents.clauses {
        clause.is_instantiated = true;
    }
}
