//! Soufflé's `match` has the patterns of ECMAScript. This spells them for the crate regex-lite.

/// The letters and digits that mean the same in both after a backslash, or that are refused.
const SHARED_ESCAPES: &str = "bBdDsSwWfnrtvxu123456789";

pub(super) fn from_ecmascript(pattern: &str) -> String {
    let mut translated = String::new();
    let mut is_in_class = false;
    let mut rest = pattern.chars();
    let literal = |c: char| format!("\\x{{{:x}}}", u32::from(c));
    while let Some(c) = rest.next() {
        match c {
            '\\' => {
                translated += &match rest.next() {
                    None => "\\".to_owned(),
                    Some('b') if is_in_class => literal('\u{8}'),
                    Some('0') => literal('\0'),
                    Some('c') => {
                        rest.next().map_or("\\".to_owned(), |it| literal(char::from(it as u8 % 32)))
                    }
                    Some(escaped) if SHARED_ESCAPES.contains(escaped) => format!("\\{escaped}"),
                    Some(escaped) => literal(escaped),
                }
            }
            '[' if !is_in_class => {
                is_in_class = true;
                translated.push(c);
            }
            // A class with a name, such as `[:alpha:]`.
            '[' if let Some((name, after)) = rest.as_str().split_once(":]")
                && name.starts_with(':') =>
            {
                translated.extend(["[", name, ":]"]);
                rest = after.chars();
            }
            // The crate would take these for operations on classes.
            '[' | '&' | '~' if is_in_class => translated += &literal(c),
            _ => {
                is_in_class &= c != ']';
                translated.push(c);
            }
        }
    }
    translated
}
