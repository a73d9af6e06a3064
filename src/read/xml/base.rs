//! Resolves relative IRIs.

use std::path::Path;

use oxiri::IriRef;
use percent_encoding::{NON_ALPHANUMERIC, utf8_percent_encode};

use crate::syntax::vocabulary::has_scheme;

/// Resolves a reference against a base, by RFC 3986. An absolute IRI stays as it is written.
pub(in crate::read) fn resolve(base: &str, reference: &str) -> String {
    if has_scheme(reference) {
        reference.to_owned()
    } else if reference.is_empty() || reference.starts_with('#') {
        [base.split('#').next().unwrap_or(base), reference].concat()
    } else {
        IriRef::parse_unchecked(base).resolve_unchecked(reference).into_inner()
    }
}

/// The base of a document that sets none: the IRI of its file. It is spelled as another file's
/// relative reference to it resolves, whatever path the file was opened by.
pub(crate) fn file_iri(path: Option<&Path>) -> String {
    let whole = |path: &Path| {
        let folder = Path::new(".").join(path.parent()?).canonicalize().ok()?;
        Some(folder.join(path.file_name()?))
    };
    let path = path.and_then(whole).unwrap_or_default();
    let path = path.to_string_lossy().replace('\\', "/");
    let mut iri = String::from("file:///");
    for character in path.trim_start_matches("//?/").trim_start_matches('/').chars() {
        let is_allowed = match character {
            '!' | '$' | '&'..=';' | '=' | '@'..='Z' | '_' | 'a'..='z' | '~' => true,
            _ => character >= '\u{a0}' && IriRef::parse(character.to_string()).is_ok(),
        };
        if is_allowed {
            iri.push(character);
        } else {
            iri.extend(utf8_percent_encode(&character.to_string(), NON_ALPHANUMERIC));
        }
    }
    iri
}

#[cfg(test)]
mod tests {
    use super::resolve;

    #[test]
    fn a_reference_replaces_the_last_segment_or_the_fragment() {
        for (reference, expected) in [
            ("", "http://x/a/b"),
            ("#1.0", "http://x/a/b#1.0"),
            ("c d", "http://x/a/c d"),
            ("../c", "http://x/c"),
            ("/c", "http://x/c"),
            ("urn:a/../b", "urn:a/../b"),
        ] {
            assert_eq!(resolve("http://x/a/b#old", reference), expected);
        }
    }
}
