//! Resolves relative IRIs.

use std::path::Path;

use oxiri::IriRef;
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};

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

/// The base of a document that sets none: the IRI of its file.
pub(in crate::read) fn file_iri(path: Option<&Path>) -> String {
    const ESCAPED: AsciiSet = NON_ALPHANUMERIC.remove(b'/').remove(b'.').remove(b'-').remove(b'_');
    let path = path.and_then(|path| std::path::absolute(path).ok()).unwrap_or_default();
    let path = path.to_string_lossy().replace('\\', "/");
    format!("file:///{}", utf8_percent_encode(path.trim_start_matches('/'), &ESCAPED))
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
