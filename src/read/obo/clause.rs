//! One `tag: value {qualifiers} ! comment` line.

use std::borrow::Cow;

use crate::base::{Interner, shortened};
use crate::syntax::Characteristic;

/// An id or a name, interned for the current document.
pub(super) type Word = u32;

#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Tag {
    Id,
    Name,
    AltId,
    Xref,
    IsA,
    Relationship,
    IntersectionOf,
    UnionOf,
    EquivalentTo,
    DisjointFrom,
    InstanceOf,
    Domain,
    Range,
    InverseOf,
    TransitiveOver,
    Chain,
    Is(Characteristic),
    IsMetadata,
    IsClassLevel,
}

pub(super) struct Clause {
    pub tag: Tag,
    pub line: usize,
    pub first: Word,
    pub second: Option<Word>,
    pub qualifiers: Option<Box<Qualifiers>>,
}

/// The qualifiers that change a line's meaning.
#[derive(Debug, Default, PartialEq)]
pub(super) struct Qualifiers {
    pub exactly: Option<u32>,
    pub min: Option<u32>,
    pub max: Option<u32>,
    pub all_only: bool,
    pub all_some: bool,
    pub gci_relation: Option<Word>,
    pub gci_filler: Option<Word>,
}

impl Tag {
    pub fn named(tag: &str) -> Option<Self> {
        Some(match tag {
            "id" => Self::Id,
            "name" => Self::Name,
            "alt_id" => Self::AltId,
            "xref" => Self::Xref,
            "is_a" => Self::IsA,
            "relationship" => Self::Relationship,
            "intersection_of" => Self::IntersectionOf,
            "union_of" => Self::UnionOf,
            "equivalent_to" => Self::EquivalentTo,
            "disjoint_from" => Self::DisjointFrom,
            "instance_of" => Self::InstanceOf,
            "domain" => Self::Domain,
            "range" => Self::Range,
            "inverse_of" => Self::InverseOf,
            "transitive_over" => Self::TransitiveOver,
            "holds_over_chain" | "equivalent_to_chain" => Self::Chain,
            "is_metadata_tag" => Self::IsMetadata,
            "is_class_level" => Self::IsClassLevel,
            "is_inverse_functional" => Self::Is(Characteristic::InverseFunctional),
            _ => Self::Is(Characteristic::from_word(tag.strip_prefix("is_")?)?),
        })
    }

    pub fn is_logical(self) -> bool {
        !matches!(self, Self::Name | Self::AltId | Self::Xref)
    }
}

impl Clause {
    pub fn parse(tag: Tag, value: &str, line: usize, words: &mut Interner) -> Result<Self, String> {
        if tag == Tag::Name {
            return Ok(Self {
                tag,
                line,
                first: words.intern(&plain_text(value)),
                second: None,
                qualifiers: None,
            });
        }
        let (ids, rest) = value.split_at(unescaped(value, b"!{").unwrap_or(value.len()));
        let mut ids = ids.split_whitespace().map(|id| words.intern(&unescape(id)));
        let (first, second) = (ids.next().ok_or("this line has no value")?, ids.next());
        if second.is_none() && matches!(tag, Tag::Relationship | Tag::Chain) {
            return Err("this line needs two ids".to_owned());
        } else if tag == Tag::Chain && ids.next().is_some() {
            return Err("a chain in OBO has two relations".to_owned());
        }
        let qualifiers =
            rest.strip_prefix('{').map(|text| Qualifiers::parse(text, words)).transpose()?;
        Ok(Self {
            tag,
            line,
            first,
            second,
            qualifiers: qualifiers.filter(|it| *it != Qualifiers::default()).map(Box::new),
        })
    }
}

impl Qualifiers {
    fn parse(mut text: &str, words: &mut Interner) -> Result<Self, String> {
        let mut qualifiers = Self::default();
        while let Some((key, rest)) = text.split_once('=').filter(|(key, _)| !key.contains('}')) {
            let (rest, ends) = rest
                .trim_start()
                .strip_prefix('"')
                .map_or((rest.trim_start(), &b",} "[..]), |rest| (rest, b"\""));
            let value;
            (value, text) = rest.split_at(unescaped(rest, ends).unwrap_or(rest.len()));
            let count = || {
                value
                    .parse()
                    .map(Some)
                    .map_err(|_| format!("the cardinality `{}` is not a number", shortened(value)))
            };
            match key.rsplit(['"', ',', ' ']).find(|it| !it.is_empty()).unwrap_or_default() {
                "cardinality" => qualifiers.exactly = count()?,
                "minCardinality" => qualifiers.min = count()?,
                "maxCardinality" => qualifiers.max = count()?,
                "all_only" => qualifiers.all_only = value == "true",
                "all_some" => qualifiers.all_some = value == "true",
                "gci_relation" => qualifiers.gci_relation = Some(words.intern(value)),
                "gci_filler" => qualifiers.gci_filler = Some(words.intern(value)),
                _ => {}
            }
        }
        Ok(qualifiers)
    }
}

/// The place of the first of `wanted` that no backslash escapes.
fn unescaped(text: &str, wanted: &[u8]) -> Option<usize> {
    let mut is_escaped = false;
    text.bytes().position(|byte| {
        let is_found = !is_escaped && wanted.contains(&byte);
        is_escaped = !is_escaped && byte == b'\\';
        is_found
    })
}

/// A value without its comment and its qualifiers. Chemical names have braces of their own.
pub(super) fn plain_text(value: &str) -> Cow<'_, str> {
    let value = value.split(" !").next().unwrap_or(value).trim_end();
    let qualified =
        value.rsplit_once(" {").filter(|(_, rest)| rest.ends_with('}') && rest.contains('='));
    unescape(qualified.map_or(value, |(text, _)| text.trim_end()))
}

pub(super) fn unescape(text: &str) -> Cow<'_, str> {
    if !text.contains('\\') {
        return text.into();
    }
    let (mut plain, mut chars) = (String::new(), text.chars());
    while let Some(c) = chars.next() {
        plain.push(match if c == '\\' { chars.next().ok_or(c) } else { Err(c) } {
            Ok('n') => '\n',
            Ok('t') => '\t',
            Ok('W') => ' ',
            Ok(c) | Err(c) => c,
        });
    }
    plain.into()
}
