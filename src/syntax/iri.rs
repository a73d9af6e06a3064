//! The IRIs under which entities are written.

use percent_encoding::percent_encode_byte;

use super::vocabulary::{KB, has_scheme};

/// A name without a scheme, as a `.kb` file has them, becomes the fragment of an IRI. The characters
/// that no IRI may have are percent-encoded.
pub(crate) fn absolute(name: &str) -> String {
    let is_bare = !has_scheme(name);
    let mut iri = String::from(if is_bare { KB } else { "" });
    let mut has_fragment = is_bare;
    // Brackets may only stand around a host that is an IPv6 address.
    let host_end = if name.contains("://[") && !is_bare { name.find(']') } else { None };
    for (position, c) in name.char_indices() {
        let is_allowed = match c {
            '%' => !is_bare && starts_with_hex_pair(&name[position + 1..]),
            '#' => !std::mem::replace(&mut has_fragment, true),
            '[' | ']' => host_end.is_some_and(|end| position <= end),
            ' ' | '<' | '>' | '"' | '{' | '}' | '|' | '\\' | '^' | '`' => false,
            '\u{e000}'..='\u{f8ff}' | '\u{fdd0}'..='\u{fdef}' | '\u{fff0}'..='\u{ffff}' => false,
            _ => !c.is_control(),
        };
        if is_allowed {
            iri.push(c);
        } else {
            iri.extend(c.encode_utf8(&mut [0; 4]).bytes().map(percent_encode_byte));
        }
    }
    iri
}

fn starts_with_hex_pair(text: &str) -> bool {
    text.as_bytes().get(..2).is_some_and(|pair| pair.iter().all(u8::is_ascii_hexdigit))
}
