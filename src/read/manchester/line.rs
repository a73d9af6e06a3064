//! One axiom on one line, as in a `.kb` file or an argument.

use super::Parser;
use crate::base::Result;
use crate::syntax::notation::AXIOM_WORDS;
use crate::syntax::{Axiom, Characteristic, Kind, Spelling, disjoint_members, distinct};

impl Parser<'_> {
    /// `None` for a line with nothing but white space and a comment.
    pub(in crate::read) fn line(&mut self) -> Result<Option<Axiom>> {
        if self.rest().is_empty() {
            return Ok(None);
        }
        let start = self.at;
        for form in [Self::headed, Self::role_axiom, Self::assertion] {
            if let Some(axiom) = form(self)? {
                return self.finish().map(|()| Some(axiom));
            }
            self.at = start;
        }
        let axiom = self.class_axiom()?;
        self.finish().map(|()| Some(axiom))
    }

    /// Consumes a word or a sign that states an axiom, and returns it in its standard spelling.
    pub(super) fn axiom_word(&mut self) -> Option<&'static str> {
        if let Some(sign) = ["⊑", "⊒", "≡"].into_iter().find(|sign| self.eat(sign)) {
            return Some(sign);
        }
        let word = self.word();
        let found = AXIOM_WORDS
            .into_iter()
            .find(|it| it.eq_ignore_ascii_case(word.strip_suffix(':').unwrap_or(word)))?;
        self.at += word.len();
        Some(found)
    }

    /// The lines that start with a word and a colon.
    fn headed(&mut self) -> Result<Option<Axiom>> {
        let rest = self.rest();
        let Some((word, _)) = rest.split_once(':') else { return Ok(None) };
        if word == "Rule" && rest.contains("->") && self.eat("Rule:") {
            return self.rule(|this| this.rest().is_empty()).map(Some);
        }
        if self.eat("DisjointClasses:") {
            return Ok(Some(Axiom::Disjoint(disjoint_members(&self.commas(Self::class)?))));
        }
        if self.eat("DifferentIndividuals:") {
            return Ok(Some(Axiom::Different(distinct(self.commas(Self::individual)?))));
        }
        if self.eat("EquivalentClasses:") {
            return Ok(Some(Axiom::Equivalent(self.commas(Self::class)?.into())));
        }
        if self.eat("SameIndividual:") {
            return Ok(Some(Axiom::Same(self.commas(Self::individual)?.into())));
        }
        if self.eat("EquivalentProperties:") {
            return Ok(Some(Axiom::EquivalentRoles(self.commas(Self::role)?.into())));
        }
        if self.eat("DisjointProperties:") {
            return Ok(Some(Axiom::DisjointRoles(self.commas(Self::role)?.into())));
        }
        if word == "Datatype" && rest.contains("EquivalentTo") && self.eat("Datatype:") {
            return self.datatype_definition().map(Some);
        }
        let Some(characteristic) = Characteristic::from_word(word.trim_end()) else {
            return Ok(None);
        };
        self.at += word.len() + 1;
        Ok(Some(Axiom::Characteristic(characteristic, self.role()?)))
    }

    /// Reads what follows `Datatype:`.
    fn datatype_definition(&mut self) -> Result<Axiom> {
        let name = self.entity(Kind::Datatype)?;
        if self.ontology.terms.is(name, Kind::Class) {
            let cause = "this name is a class already; define a datatype before it is used";
            return Err(self.error_at(0..self.at, cause));
        }
        let datatype = self.ontology.terms.datatype(name);
        if self.axiom_word() != Some("EquivalentTo") {
            return Err(self.expected("`EquivalentTo`"));
        }
        self.is_data = true;
        let definition = self.concept();
        self.is_data = false;
        Ok(Axiom::DatatypeDefinition(datatype, definition?))
    }

    fn role_axiom(&mut self) -> Result<Option<Axiom>> {
        let mut chain = Vec::new();
        while chain.is_empty() || self.eat("∘") || (self.word() == "o" && self.eat("o")) {
            let Some(role) = self.typed_role(false, 3) else { return Ok(None) };
            chain.push(role);
        }
        let Some(word) = self.axiom_word() else { return Ok(None) };
        // The signs, and two of the words, are shared with classes.
        let is_only = |this: &Self, typed: &super::text::Typed<'_>, kind, not| {
            let has = |kind| !this.ontology.meanings(&typed.text, typed.spelling, kind).is_empty();
            has(kind) && !has(not)
        };
        let is_shared = matches!(word, "⊑" | "≡" | "EquivalentTo" | "DisjointWith");
        if is_shared && chain.len() == 1 && !chain[0].iter().any(|(_, is_inverse)| *is_inverse) {
            let after = self.at;
            let other = self.typed_role(false, 0).filter(|_| self.rest().is_empty());
            self.at = after;
            let mut names = other.iter().flatten().chain(&chain[0]);
            if other.is_none()
                || !names.any(|(typed, is_inverse)| {
                    *is_inverse || is_only(self, typed, Kind::Property, Kind::Class)
                })
            {
                return Ok(None);
            }
        } else if !is_shared
            && ![
                "SubPropertyOf",
                "EquivalentProperty",
                "DisjointProperty",
                "InverseOf",
                "Domain",
                "Range",
            ]
            .contains(&word)
        {
            return Ok(None);
        }
        let chain =
            chain.iter().map(|typed| self.resolve_role(typed)).collect::<Result<Box<[_]>>>()?;
        Ok(Some(match (word, &chain[..]) {
            ("SubPropertyOf" | "⊑", _) => Axiom::SubRole(chain, self.role()?),
            ("EquivalentProperty" | "EquivalentTo" | "≡", &[role]) => {
                Axiom::EquivalentRoles([vec![role], self.commas(Self::role)?].concat().into())
            }
            ("DisjointProperty" | "DisjointWith", &[role]) => {
                Axiom::DisjointRoles([vec![role], self.commas(Self::role)?].concat().into())
            }
            ("InverseOf", &[role]) => Axiom::Inverse(role, self.role()?),
            ("Domain", &[role]) => Axiom::Domain(role, self.class()?),
            ("Range", &[role]) => Axiom::Range(role, self.filler(role, Self::concept)?),
            _ => {
                return Err(self.error_at(
                    0..self.at,
                    "a chain of properties can only be followed by `SubPropertyOf`",
                ));
            }
        }))
    }

    fn assertion(&mut self) -> Result<Option<Axiom>> {
        let Some(first) = self.typed_name(false) else { return Ok(None) };
        if self.eat("(") {
            let Some(subject) = self.typed_name(false).filter(|_| self.eat(",")) else {
                return Ok(None);
            };
            let role = self.resolve_role(&vec![(first, false)])?;
            let axiom = Axiom::Related(
                role,
                self.individual_named(&subject)?,
                self.filler(role, Self::value)?,
            );
            return self.expect(")").map(|()| Some(axiom));
        }
        let individuals = |this: &mut Self| -> Result<Box<[_]>> {
            Ok([vec![this.individual_named(&first)?], this.commas(Self::individual)?]
                .concat()
                .into())
        };
        match self.axiom_word() {
            Some("Type" | "Types") => {
                return Ok(Some(Axiom::Type(self.individual_named(&first)?, self.class()?)));
            }
            Some("SameAs") => return Ok(Some(Axiom::Same(individuals(self)?))),
            Some("DifferentFrom") => return Ok(Some(Axiom::Different(individuals(self)?))),
            Some(_) => return Ok(None),
            None => {}
        }
        let is_negative = self.eat_word("not");
        let Some(typed) = self.typed_role(false, 1).filter(|_| {
            first.text != "P" || !self.text[first.span.end..].starts_with(['>', '=', '<'])
        }) else {
            return Ok(None);
        };
        // Without this, `A SubClasOf B` would relate two individuals.
        let (name, _) = &typed[0];
        let is_near = |word: &&str| {
            word.len() > 6
                && strsim::osa_distance(&word.to_lowercase(), &name.text.to_lowercase()) <= 2
        };
        let is_known =
            || !self.ontology.meanings(&name.text, Spelling::Iri, Kind::Property).is_empty();
        if let Some(word) = AXIOM_WORDS
            .into_iter()
            .filter(|_| name.spelling == Spelling::Bare && !is_known())
            .find(is_near)
        {
            let hint =
                format!("did you mean `{word}`? If this is a property, put it in single quotes");
            return Err(self
                .error_at(name.span.clone(), format!("`{}` is not a keyword", name.text))
                .with_hint(hint));
        }
        let subject = self.individual_named(&first)?;
        let role = self.resolve_role(&typed)?;
        let object = self.filler(role, Self::value)?;
        Ok(Some(if is_negative {
            Axiom::Unrelated(role, subject, object)
        } else {
            Axiom::Related(role, subject, object)
        }))
    }

    fn class_axiom(&mut self) -> Result<Axiom> {
        let left = self.class()?;
        if self.eat("(") {
            let individual = self.individual()?;
            return self.expect(")").map(|()| Axiom::Type(individual, left));
        }
        let before = self.at;
        let all = |this: &mut Self| -> Result<Box<[_]>> {
            Ok([vec![left], this.commas(Self::class)?].concat().into())
        };
        Ok(match self.axiom_word() {
            Some("SubClassOf" | "⊑") => Axiom::SubClass(left, self.class()?),
            Some("⊒") => Axiom::SubClass(self.class()?, left),
            Some("EquivalentTo" | "≡") => Axiom::Equivalent(all(self)?),
            Some("DisjointWith") => Axiom::Disjoint([left, self.class()?].into()),
            Some("DisjointUnionOf") => {
                Axiom::DisjointUnion(left, distinct(self.commas(Self::class)?))
            }
            Some("LcsOf") => {
                Axiom::Lcs(left, self.class()?, self.expect(",").and_then(|()| self.class())?)
            }
            Some("HasKey") => Axiom::Key(left, self.commas(Self::role)?.into()),
            _ => {
                self.at = before;
                return Err(self.expected("`SubClassOf`, `EquivalentTo` or `DisjointWith`"));
            }
        })
    }
}
