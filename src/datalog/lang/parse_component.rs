//! Parses `.comp` and `.init`.

use super::ast::{Component, Instance, Signature};
use super::lex::Kind;
use super::parse::Parser;
use crate::base::Result;

impl Parser<'_> {
    pub fn component(&mut self) -> Result<Component> {
        let signature = self.signature()?;
        let bases = if self.eat(":") { self.separated(",", Self::signature)? } else { Vec::new() };
        self.expect("{")?;
        let body = self.nested(|parser| parser.items(&Kind::Sign("}")))?;
        self.expect("}")?;
        Ok(Component { signature, bases, body })
    }

    pub fn instance(&mut self) -> Result<Instance> {
        let name = self.name("the instance's name")?;
        self.expect("=")?;
        Ok(Instance { name, component: self.signature()? })
    }

    fn signature(&mut self) -> Result<Signature> {
        let name = self.name("a component's name")?;
        let mut arguments = Vec::new();
        if self.eat("<") {
            arguments =
                self.separated(",", |parser| parser.qualified_name("a type or a component"))?;
            self.expect(">")?;
        }
        Ok(Signature { name, arguments })
    }
}
