//! Resolves `.type` definitions, and tells whether two types can share a value.

use std::collections::BTreeSet;

use indexmap::IndexMap;

use super::ast;
use super::lex::unsupported;
use super::sources::Sources;
use crate::base::{Result, did_you_mean};

/// A type as the set of the primitive types and subtypes that lie within it.
pub(super) type Extent = BTreeSet<usize>;

pub(super) struct Types {
    extents: IndexMap<String, Extent>,
}

impl Types {
    pub fn resolve(sources: &Sources, definitions: &[&ast::Type]) -> Result<Self> {
        let primitive = |id, name: &str| (name.to_owned(), Extent::from([id]));
        let mut types = Self { extents: [primitive(0, "symbol"), primitive(1, "number")].into() };
        let mut waiting = definitions.to_vec();
        while !waiting.is_empty() {
            let is_known = |name: &ast::Name| types.extents.contains_key(&name.text);
            let Some(ready) = waiting.iter().position(|it| it.bases.iter().all(is_known)) else {
                let is_waiting =
                    |base: &&ast::Name| waiting.iter().any(|it| it.name.text == base.text);
                for base in waiting.iter().flat_map(|it| &it.bases).filter(|base| !is_waiting(base))
                {
                    types.get(sources, base)?;
                }
                let name = &waiting[0].name;
                return Err(
                    sources.error(name.span, format!("the type `{}` depends on itself", name.text))
                );
            };
            types.define(sources, waiting.remove(ready))?;
        }
        Ok(types)
    }

    fn define(&mut self, sources: &Sources, definition: &ast::Type) -> Result<()> {
        let ast::Name { text, span } = &definition.name;
        if self.extents.contains_key(text) {
            return Err(sources.error(*span, format!("the type `{text}` is defined twice")));
        }
        let bases = definition.bases.iter().flat_map(|base| &self.extents[&base.text]);
        let mut extent: Extent = bases.copied().collect();
        if !extent.is_subset(&self.extents[0]) && !extent.is_subset(&self.extents[1]) {
            return Err(
                sources.error(*span, format!("the type `{text}` mixes symbols and numbers"))
            );
        }
        if definition.is_subtype {
            let id = self.extents.len();
            for wider in self.extents.values_mut().filter(|wider| extent.is_subset(wider)) {
                wider.insert(id);
            }
            extent = Extent::from([id]);
        }
        self.extents.insert(text.clone(), extent);
        Ok(())
    }

    /// Checks that a type is defined, and says whether its values are numbers.
    pub fn get(&self, sources: &Sources, name: &ast::Name) -> Result<bool> {
        let ast::Name { text, span } = name;
        match self.extents.get(text) {
            Some(extent) => Ok(extent.is_subset(&self.extents["number"])),
            None if text == "float" || text == "unsigned" => {
                Err(sources.error(*span, unsupported(&format!("the type `{text}`"))))
            }
            None => Err(sources
                .error(*span, format!("the type `{text}` is not defined"))
                .with_hint(did_you_mean(text, self.extents.keys().map(String::as_str)))),
        }
    }

    /// The narrower of two defined types, or `None` if they share no value.
    pub fn meet<'a>(&self, left: &'a str, right: &'a str) -> Option<&'a str> {
        let a = &self.extents[left];
        let b = &self.extents[right];
        (!a.is_disjoint(b)).then_some(if b.is_subset(a) { right } else { left })
    }
}
