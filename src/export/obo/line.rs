//! One `tag: value {qualifiers} ! comment` line.

/// The order of the tags in the header, and in a stanza. Any other comes last.
const HEADER: &str = "format-version data-version date saved-by auto-generated-by subsetdef synonymtypedef \
    default-namespace namespace-id-rule idspace treat-xrefs-as-equivalent treat-xrefs-as-genus-differentia \
    treat-xrefs-as-reverse-genus-differentia treat-xrefs-as-relationship treat-xrefs-as-is_a \
    treat-xrefs-as-has-subclass remark import ontology property_value logical-definition-view-relation";
const STANZA: &str = "id is_anonymous name namespace alt_id def comment subset synonym xref builtin instance_of \
    domain range holds_over_chain is_anti_symmetric is_cyclic is_reflexive is_symmetric \
    is_transitive is_functional is_inverse_functional is_a intersection_of union_of equivalent_to \
    disjoint_from inverse_of transitive_over equivalent_to_chain disjoint_over relationship property_value \
    is_obsolete replaced_by consider created_by creation_date expand_assertion_to expand_expression_to \
    is_metadata_tag is_class_level is_asymmetric";

/// Where a line stands.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) enum LineOwner {
    Header,
    Term,
    Typedef,
    /// Stanzas of this kind come last, since the OWL API reads no further.
    Instance,
}

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Line {
    pub tag: String,
    /// With its escapes.
    pub value: String,
    /// Each as `key="value"`.
    pub qualifiers: Vec<String>,
    /// The labels of the ids in the value.
    pub comment: String,
}

impl LineOwner {
    /// The position of a tag, if it is a standard one here.
    pub fn rank(self, tag: &str) -> Option<usize> {
        let tags = if self == Self::Header { HEADER } else { STANZA };
        // A relation has its property values right after its cross-references.
        let tag = if self == Self::Typedef && tag == "property_value" { "builtin" } else { tag };
        let is_whole = |&(start, _): &(usize, &str)| {
            let bytes = tags.as_bytes();
            (start == 0 || bytes[start - 1] == b' ')
                && bytes.get(start + tag.len()).is_none_or(|&it| it == b' ')
        };
        tags.match_indices(tag).find(is_whole).map(|(start, _)| start)
    }

    /// Appends some lines, in the standard order and each once.
    pub fn push_lines(self, mut lines: Vec<Line>, text: &mut String) {
        lines.sort_by_cached_key(|line| {
            // A genus comes before the differentiae.
            let is_late = line.tag == "intersection_of" && line.value.contains(' ');
            (
                self.rank(&line.tag).unwrap_or(usize::MAX),
                is_late,
                line.sort_key(),
                line.value.clone(),
            )
        });
        lines.dedup();
        for Line { tag, value, qualifiers, comment } in lines {
            text.extend([&*tag, ": ", &value]);
            if !qualifiers.is_empty() {
                text.extend([" {", &qualifiers.join(", "), "}"]);
            }
            if !comment.is_empty() {
                text.extend([" ! ", &comment]);
            }
            text.push('\n');
        }
    }
}

impl Line {
    pub fn new(tag: &str, value: String) -> Self {
        Self { tag: tag.to_owned(), value, qualifiers: Vec::new(), comment: String::new() }
    }

    /// A quoted text comes before a longer one that starts with it.
    fn sort_key(&self) -> String {
        self.value.to_lowercase().replace('"', "\0")
    }

    pub fn qualify(&mut self, key: &str, value: &str) {
        self.qualifiers.push(format!("{}={}", escaped(key, "=,{} "), quoted(value)));
    }
}

/// A text with a backslash before each of the `special` characters, on one line.
pub(super) fn escaped(text: &str, special: &str) -> String {
    let mut out = String::with_capacity(text.len());
    for c in text.chars() {
        match c {
            '\n' | '\r' => out.push_str("\\n"),
            '\t' => out.push_str("\\t"),
            _ if c == '\\' || special.contains(c) => out.extend(['\\', c]),
            _ => out.push(c),
        }
    }
    out
}

pub(super) fn quoted(text: &str) -> String {
    ["\"", &escaped(text, "\""), "\""].concat()
}
