//! The lexical rules of Manchester syntax and DL notation that reading and printing must agree on.

use unicode_normalization::UnicodeNormalization;

use crate::base::is_terminal_code;

/// The words of the concept syntax.
const KEYWORDS: [&str; 12] = [
    "and", "or", "not", "that", "some", "only", "value", "min", "max", "exactly", "inverse", "self",
];

/// The words that state an axiom in a `.kb` line, in any case and with or without a colon.
pub(crate) const AXIOM_WORDS: [&str; 16] = [
    "DisjointUnionOf",
    "SubClassOf",
    "EquivalentTo",
    "DisjointWith",
    "SubPropertyOf",
    "EquivalentProperty",
    "InverseOf",
    "DisjointProperty",
    "Domain",
    "Range",
    "Type",
    "Types",
    "SameAs",
    "DifferentFrom",
    "HasKey",
    "LcsOf",
];

pub(crate) fn ends_word(c: char) -> bool {
    if c.is_ascii() {
        return c.is_ascii_whitespace()
            || matches!(c, '(' | ')' | '{' | '}' | '[' | ']' | ',' | '<' | '>' | '=' | '"');
    }
    c.is_whitespace() || "⊓⊔¬∃∀⊤⊥≥≤⊑⊒≡∘⁻‘".contains(c)
}

/// Keywords are in lower case or in capitals, so that `Max` and `Value` stay names.
pub(crate) fn is_keyword(word: &str) -> bool {
    word.len() <= 7
        && KEYWORDS.iter().any(|keyword| keyword.eq_ignore_ascii_case(word))
        && (word == "Self"
            || word.bytes().all(|it| it.is_ascii_lowercase())
            || word.bytes().all(|it| it.is_ascii_uppercase()))
}

/// The XSD datatype of a literal that needs no quotes.
pub(crate) fn bare_literal_type(word: &str) -> Option<&'static str> {
    let is_numeral = |text: &str| {
        text.bytes().all(|it| it.is_ascii_digit() || b"+-.eE".contains(&it))
            && text.parse::<f64>().is_ok()
    };
    match word {
        "true" | "false" => Some("boolean"),
        _ if word.strip_suffix(['f', 'F']).is_some_and(is_numeral) => Some("float"),
        _ if !is_numeral(word) => None,
        _ if word.contains(['e', 'E']) => Some("double"),
        _ => Some(if word.contains('.') { "decimal" } else { "integer" }),
    }
}

/// Whether a text can stand as a name without quotes anywhere.
pub(crate) fn is_bare(text: &str) -> bool {
    let is_reserved = is_keyword(text)
        || AXIOM_WORDS.iter().any(|word| word.eq_ignore_ascii_case(text))
        || matches!(text, "o" | "Thing" | "Nothing")
        || bare_literal_type(text).is_some();
    !is_reserved
        && text.starts_with(|c| !matches!(c, '#' | '-' | '@'))
        && !text.ends_with(':')
        && !text.contains(|c: char| {
            ends_word(c) || is_terminal_code(c) || matches!(c, '\'' | '’' | '.' | '\\' | '^')
        })
}

/// The text with its accents composed, and with them apart, as far as that differs from it.
/// Keyboards and file systems disagree on this, and the forms look the same.
pub(crate) fn other_forms(text: &str) -> impl Iterator<Item = String> {
    let forms: Option<[String; 2]> =
        (!text.is_ascii()).then(|| [text.nfc().collect(), text.nfd().collect()]);
    forms.into_iter().flatten().filter(move |form| form != text)
}
