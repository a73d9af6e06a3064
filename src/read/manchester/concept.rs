//! Concepts and roles, in Manchester syntax or DL notation, which may be mixed.

use super::Parser;
use super::text::{Typed, is_keyword};
use crate::base::{Result, grow_stack};
use crate::syntax::vocabulary::{LITERAL, RDF, XSD};
use crate::syntax::{BOTTOM, Concept, ConceptId, Kind, MAX_NESTING, Name, RoleId, TOO_DEEP, TOP};

/// A role before its names are resolved: its conjuncts, each with whether it is inverted.
pub(super) type TypedRole<'a> = Vec<(Typed<'a>, bool)>;

type Cardinality = fn(u32, RoleId, ConceptId) -> Concept;

/// Makes `P>0 C` or `P=1 C` of C.
type Modality = fn(ConceptId) -> Concept;

/// A role is told from a concept by looking ahead, which must not go far into nested brackets.
const ROLE_BRACKETS: usize = 6;

impl<'a> Parser<'a> {
    pub(in crate::read) fn concept(&mut self) -> Result<ConceptId> {
        let mut disjuncts = vec![self.conjunction()?];
        while self.eat_word("or") || self.eat("⊔") {
            disjuncts.push(self.conjunction()?);
        }
        Ok(if let [only] = disjuncts[..] { only } else { self.ontology.terms.or(disjuncts) })
    }

    /// A concept that is not a data range.
    pub(in crate::read) fn class(&mut self) -> Result<ConceptId> {
        let start = self.text.len() - self.rest().len();
        let concept = self.concept()?;
        if self.ontology.terms.is_data_range(concept) {
            return Err(self.error_at(start..self.at, "expected a class, found a data range"));
        }
        Ok(concept)
    }

    fn conjunction(&mut self) -> Result<ConceptId> {
        let mut conjuncts = vec![self.primary()?];
        while self.eat_word("and") || self.eat("⊓") || self.eat_word("that") {
            conjuncts.push(self.primary()?);
        }
        Ok(if let [only] = conjuncts[..] { only } else { self.ontology.terms.and(conjuncts) })
    }

    fn primary(&mut self) -> Result<ConceptId> {
        // A level of OWL takes two of ours: a restriction and its brackets.
        if self.depth > 2 * MAX_NESTING {
            return Err(self.error_at(self.at..self.at + 1, TOO_DEEP));
        }
        self.depth += 1;
        let concept = grow_stack(|| match self.compound()? {
            Some(concept) => Ok(self.ontology.terms.intern(concept)),
            None => self.atomic(),
        });
        self.depth -= 1;
        concept
    }

    /// A negation, a probability or a restriction, if one comes next.
    fn compound(&mut self) -> Result<Option<Concept>> {
        let start = self.at;
        if self.eat_operator("not") || self.eat("¬") {
            return Ok(Some(Concept::Not(self.primary()?)));
        } else if let Some(modality) = self.probability()? {
            return Ok(Some(modality(self.primary()?)));
        } else if let Some(concept) = self.dl_restriction()? {
            return Ok(Some(concept));
        }
        let Some(typed) = self.typed_role(false, ROLE_BRACKETS) else {
            self.at = start;
            return Ok(None);
        };
        let keywords = ["some", "only", "value", "self", "min", "max", "exactly"];
        let Some(keyword) = keywords.into_iter().find(|keyword| self.eat_word(keyword)) else {
            self.at = start;
            return Ok(None);
        };
        let role = self.resolve_role(&typed)?;
        Ok(Some(match keyword {
            "some" if self.eat_operator("self") => Concept::HasSelf(role),
            "some" => Concept::Some(role, self.filler(role, Self::primary)?),
            "only" => Concept::Only(role, self.filler(role, Self::primary)?),
            "value" => Concept::Some(role, self.filler(role, Self::value)?),
            "self" => Concept::HasSelf(role),
            _ => {
                let make: Cardinality = match keyword {
                    "min" => Concept::Min,
                    "max" => Concept::Max,
                    _ => Concept::Exactly,
                };
                make(
                    self.number()?,
                    role,
                    if self.starts_filler() { self.filler(role, Self::primary)? } else { TOP },
                )
            }
        }))
    }

    fn probability(&mut self) -> Result<Option<Modality>> {
        let rest = self.rest();
        let start = self.at;
        let Some(after) = rest.strip_prefix('P').map(str::trim_start) else { return Ok(None) };
        let bound = after.trim_start_matches(['>', '<', '=', '≥', '≤']);
        let sign = &after[..after.len() - bound.len()];
        let bound = bound.trim_start();
        let number = &bound[..bound
            .find(|c: char| !c.is_ascii_digit() && c != '.' && c != '%')
            .unwrap_or(bound.len())];
        if sign.is_empty() || number.is_empty() {
            return Ok(None);
        }
        self.at = self.text.len() - bound.len() + number.len();
        match (sign, number.parse::<f64>()) {
            (">", Ok(0.0)) => Ok(Some(Concept::Possibly)),
            ("=", Ok(1.0)) => Ok(Some(Concept::Certainly)),
            _ => Err(self
                .error_at(
                    start..self.at,
                    format!("the probability `P{sign}{number}` is not supported"),
                )
                .hint("Prob-EL01 has only `P>0` (possibly) and `P=1` (certainly)")),
        }
    }

    fn dl_restriction(&mut self) -> Result<Option<Concept>> {
        let signs = ["∃", "∀", "≥", ">=", "≤", "<=", "="];
        let Some(sign) = signs.into_iter().find(|sign| self.eat(sign)) else { return Ok(None) };
        let count = if matches!(sign, "∃" | "∀") { 0 } else { self.number()? };
        let typed =
            self.typed_role(true, ROLE_BRACKETS).ok_or_else(|| self.expected("a property"))?;
        let role = self.resolve_role(&typed)?;
        let has_filler = self.eat(".");
        if sign == "∃" && has_filler && self.eat_word("self") {
            return Ok(Some(Concept::HasSelf(role)));
        } else if !has_filler && matches!(sign, "∃" | "∀") {
            return Err(self.expected("`.` and a filler"));
        }
        let filler = if has_filler { self.filler(role, Self::primary)? } else { TOP };
        Ok(Some(match sign {
            "∃" => Concept::Some(role, filler),
            "∀" => Concept::Only(role, filler),
            "≥" | ">=" => Concept::Min(count, role, filler),
            "≤" | "<=" => Concept::Max(count, role, filler),
            _ => Concept::Exactly(count, role, filler),
        }))
    }

    /// Whether the optional filler of a number restriction is there.
    fn starts_filler(&mut self) -> bool {
        let start = self.at;
        if ["and", "or", "that"].iter().any(|it| self.word().eq_ignore_ascii_case(it))
            && is_keyword(self.word())
        {
            return false;
        }
        let is_there = self.rest().starts_with(['(', '{', '¬', '⊤', '⊥', '∃', '∀'])
            || self.eat_operator("not")
            || self.eat_operator("inverse")
            || (self.axiom_word().is_none() && self.typed_name(false).is_some());
        self.at = start;
        is_there
    }

    /// What `read` finds as the filler of `role`. If that is data, the role is a data property.
    pub(super) fn filler(
        &mut self,
        role: RoleId,
        read: fn(&mut Self) -> Result<ConceptId>,
    ) -> Result<ConceptId> {
        let start = self.text.len() - self.rest().len();
        let is_data = self.ontology.terms.is_data_role(role);
        let is_any_literal = self.starts_with_any_literal();
        let outer = std::mem::replace(&mut self.is_data, is_data);
        let filler = read(self);
        self.is_data = outer;
        let filler = filler?;
        let terms = &mut self.ontology.terms;
        // `rdfs:Literal` is read as ⊤, so `not rdfs:Literal` does not look like data yet.
        let filler = if is_data && filler != TOP { terms.as_data_range(filler) } else { filler };
        match (terms.is_data_range(filler) || is_any_literal, terms.role_name(role)) {
            (true, Some(name)) => terms.declare(name, Kind::DataProperty),
            (true, None) => {
                return Err(
                    self.error_at(start..self.at, "only a named property can have data values")
                );
            }
            (false, _) if is_data && filler != TOP && filler != BOTTOM => {
                return Err(self.error_at(
                    start..self.at,
                    "a data property needs a literal or a datatype here",
                ));
            }
            (false, _) => {}
        }
        Ok(filler)
    }

    /// Whether the datatype `rdfs:Literal` comes next, which is read as ⊤.
    fn starts_with_any_literal(&mut self) -> bool {
        let start = self.at;
        let is_it = self.typed_name(false).is_some_and(|typed| {
            matches!(&*typed.text, "rdfs:Literal" | LITERAL) && self.is_datatype(&typed)
        });
        self.at = start;
        is_it
    }

    pub(super) fn atomic(&mut self) -> Result<ConceptId> {
        if self.eat("(") {
            let concept = self.concept()?;
            return if self.eat(")") {
                Ok(concept)
            } else {
                Err(self.expected("`and`, `or` or `)`"))
            };
        } else if self.eat("{") {
            let values = self.commas(Self::value)?;
            self.expect("}")?;
            return Ok(self.ontology.terms.or(values));
        } else if self.eat("⊤") {
            return Ok(TOP);
        } else if self.eat("⊥") {
            return Ok(BOTTOM);
        }
        let typed = self.needed_name("a class")?;
        if !self.is_datatype(&typed) || (self.is_data && typed.text == "Thing") {
            let name = self.resolve(&typed, Kind::Class)?;
            return Ok(self.ontology.terms.class(name));
        }
        let name = self.resolve(&typed, Kind::Datatype)?;
        let datatype = self.ontology.terms.datatype(name);
        if !self.eat("[") {
            return Ok(datatype);
        }
        let facets = self.commas(|this| Ok((this.facet()?, this.value()?)))?;
        self.expect("]")?;
        Ok(self.ontology.terms.intern(Concept::Facets(datatype, facets.into())))
    }

    fn facet(&mut self) -> Result<Name> {
        let signs = [
            (">=", "minInclusive"),
            ("≥", "minInclusive"),
            ("<=", "maxInclusive"),
            ("≤", "maxInclusive"),
            (">", "minExclusive"),
            ("<", "maxExclusive"),
        ];
        let word = match signs.into_iter().find(|(sign, _)| self.eat(sign)) {
            Some((_, word)) => word.into(),
            None => self.needed_name("a facet")?.text,
        };
        let word = word.rsplit(':').next().unwrap_or(&word);
        Ok(self.ontology.terms.name(&[if word == "langRange" { RDF } else { XSD }, word].concat()))
    }

    /// Consumes a role if one comes next. If none does, the caller must go back.
    pub(super) fn typed_role(
        &mut self,
        ends_at_dot: bool,
        brackets: usize,
    ) -> Option<TypedRole<'a>> {
        let mut is_inverse = false;
        while self.eat_operator("inverse") {
            is_inverse = !is_inverse;
        }
        let mut role = Vec::new();
        if self.eat("(") {
            while role.is_empty() || self.eat_word("and") || self.eat("⊓") {
                role.extend(self.typed_role(false, brackets.checked_sub(1)?)?);
            }
            self.eat(")").then_some(())?;
        } else {
            role.push((self.typed_name(ends_at_dot)?, false));
        }
        while self.eat("⁻") {
            is_inverse = !is_inverse;
        }
        for conjunct in role.iter_mut() {
            conjunct.1 ^= is_inverse;
        }
        Some(role)
    }

    pub(super) fn resolve_role(&mut self, typed: &TypedRole<'_>) -> Result<RoleId> {
        let mut roles = Vec::new();
        for (typed, is_inverse) in typed {
            let name = self.resolve(typed, Kind::Property)?;
            let role = self.ontology.terms.role(name);
            roles.push(if *is_inverse { self.ontology.terms.inverse(role) } else { role });
        }
        Ok(self.ontology.terms.role_and(roles))
    }

    pub(in crate::read) fn role(&mut self) -> Result<RoleId> {
        let typed =
            self.typed_role(false, ROLE_BRACKETS).ok_or_else(|| self.expected("a property"))?;
        self.resolve_role(&typed)
    }
}
