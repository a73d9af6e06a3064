//! One `tag: value {qualifiers} ! comment` line.

use std::borrow::Cow;
use std::ops::RangeInclusive;

use crate::base::{Interner, shortened};
use crate::syntax::{Characteristic, LabelKind};

/// An id or a name, interned for the current document.
pub(super) type Word = u32;

#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Tag {
    Id,
    /// A name or a synonym.
    Label(LabelKind),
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
    /// Any other tag. It is only kept for a whole document.
    Other,
}

pub(super) struct Clause {
    pub tag: Tag,
    pub line: usize,
    pub first: Word,
    pub second: Option<Word>,
    pub qualifiers: Option<Box<Qualifiers>>,
    /// For a whole document: the index of the line among those that are kept as written.
    pub written: Option<u32>,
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
            "name" => Self::Label(LabelKind::Label),
            "exact_synonym" => Self::Label(LabelKind::ExactSynonym),
            "narrow_synonym" => Self::Label(LabelKind::NarrowSynonym),
            "synonym" | "broad_synonym" | "related_synonym" => Self::Label(LabelKind::LooseSynonym),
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
        !matches!(self, Self::Label(_) | Self::AltId | Self::Xref | Self::Other)
    }

    /// How many ids a line with this tag has.
    fn id_counts(self) -> RangeInclusive<usize> {
        match self {
            Self::Relationship | Self::Chain => 2..=2,
            Self::IntersectionOf => 1..=2,
            Self::Label(_) | Self::AltId | Self::Xref => 1..=usize::MAX,
            _ => 1..=1,
        }
    }
}

impl Clause {
    pub fn parse(tag: Tag, value: &str, line: usize, words: &mut Interner) -> Result<Self, String> {
        if let Tag::Label(kind) = tag {
            let (kind, text) = match kind {
                LabelKind::Label => (kind, plain_text(value)),
                _ => synonym(value, kind).ok_or("the synonym is not in quotes")?,
            };
            let first = words.intern(&text);
            return Ok(Self {
                tag: Tag::Label(kind),
                line,
                first,
                second: None,
                qualifiers: None,
                written: None,
            });
        }
        let (ids, rest) = value.split_at(unescaped(value, b"!{").unwrap_or(value.len()));
        let mut ids = split_ids(ids);
        let first = ids.next().ok_or("this line has no value")?;
        let second = ids.next();
        let count = 1 + usize::from(second.is_some()) + ids.count();
        let allowed = tag.id_counts();
        if count < *allowed.start() {
            return Err("this line needs two ids".to_owned());
        } else if count > *allowed.end() {
            let wanted = if *allowed.end() == 1 { "one id" } else { "two ids" };
            return Err(format!(
                "this line takes {wanted} but has {count} words; an id has no spaces, and a comment starts with `!`"
            ));
        }
        let is_boolean = ["true", "false"].iter().any(|word| word.eq_ignore_ascii_case(first));
        if matches!(tag, Tag::Is(_) | Tag::IsMetadata | Tag::IsClassLevel) && !is_boolean {
            return Err(format!("expected `true` or `false`, found `{}`", shortened(first)));
        }
        let qualifiers = match rest.strip_prefix('{') {
            Some(text) if tag.is_logical() => Some(Qualifiers::parse(text, words)?),
            _ => None,
        };
        Ok(Self {
            tag,
            line,
            first: words.intern(&unescape(first)),
            second: second.filter(|_| tag.is_logical()).map(|id| words.intern(&unescape(id))),
            qualifiers: qualifiers.filter(|it| *it != Qualifiers::default()).map(Box::new),
            written: None,
        })
    }
}

/// The words of a text. A space after a backslash is part of its word.
fn split_ids(text: &str) -> impl Iterator<Item = &str> {
    let mut is_escaped = false;
    let is_separator = move |c: char| {
        let separates = !is_escaped && c.is_whitespace();
        is_escaped = !is_escaped && c == '\\';
        separates
    };
    text.split(is_separator).filter(|word| !word.is_empty())
}

/// The scope and the text of `"text" SCOPE [references]`. `scope` holds if the line names none.
fn synonym(value: &str, scope: LabelKind) -> Option<(LabelKind, Cow<'_, str>)> {
    let quoted = value.strip_prefix('"')?;
    let (text, rest) = quoted.split_at(unescaped(quoted, b"\"")?);
    let scope = match rest[1..].split([' ', '\t', '[']).find(|word| !word.is_empty()) {
        Some("EXACT") => LabelKind::ExactSynonym,
        Some("NARROW") => LabelKind::NarrowSynonym,
        _ => scope,
    };
    Some((scope, unescape(text)))
}

/// The keys and the values of a line's qualifiers, with their escapes.
pub(super) type Pairs<'t> = Vec<(&'t str, &'t str)>;

/// Reads what follows the `{`: pairs of `key=value` with commas between them, and a `}`. Returns
/// the rest of the text too.
pub(super) fn pairs(mut text: &str) -> Option<(Pairs<'_>, &str)> {
    let mut pairs = Vec::new();
    loop {
        text = text.trim_start_matches([',', ';', ' ', '\t']);
        if let Some(after) = text.strip_prefix('}') {
            return Some((pairs, after.trim_start()));
        }
        let (key, rest) = text.split_at(unescaped(text, b"=,}")?);
        let Some(rest) = rest.strip_prefix('=').map(str::trim_start) else {
            text = rest;
            continue;
        };
        let value = match rest.strip_prefix('"') {
            Some(quoted) => {
                let end = unescaped(quoted, b"\"")?;
                text = &quoted[end + 1..];
                &quoted[..end]
            }
            None => {
                let end = unescaped(rest, b",} ")?;
                text = &rest[end..];
                &rest[..end]
            }
        };
        pairs.push((key.split_whitespace().next_back().unwrap_or_default(), value));
    }
}

impl Qualifiers {
    /// Reads what follows the `{`.
    fn parse(text: &str, words: &mut Interner) -> Result<Self, String> {
        let (pairs, after) =
            pairs(text).ok_or("the qualifiers are not of the form {key=\"value\", ...}")?;
        let mut qualifiers = Self::default();
        for (key, value) in pairs {
            let count = || {
                value
                    .parse()
                    .map(Some)
                    .map_err(|_| format!("the cardinality `{}` is not a number", shortened(value)))
            };
            match key {
                "cardinality" => qualifiers.exactly = count()?,
                "minCardinality" => qualifiers.min = count()?,
                "maxCardinality" => qualifiers.max = count()?,
                "all_only" => qualifiers.all_only = value == "true",
                "all_some" => qualifiers.all_some = value == "true",
                "gci_relation" => qualifiers.gci_relation = Some(words.intern(&unescape(value))),
                "gci_filler" => qualifiers.gci_filler = Some(words.intern(&unescape(value))),
                _ => {}
            }
        }
        if !after.is_empty() && !after.starts_with('!') {
            return Err(format!("`{}` stands after the qualifiers", shortened(after)));
        } else if qualifiers.gci_relation.is_some() != qualifiers.gci_filler.is_some() {
            return Err("`gci_relation` and `gci_filler` must come together".to_owned());
        }
        Ok(qualifiers)
    }
}

/// The position of the first of `wanted` that no backslash escapes.
pub(super) fn unescaped(text: &str, wanted: &[u8]) -> Option<usize> {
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
    let mut plain = String::new();
    let mut chars = text.chars();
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
