//! What stands before the root element: comments, and a DOCTYPE with its entity declarations.
//!
//! External entities are never fetched. A reference to one is an error where it is used.

use rustc_hash::FxHashMap;

use crate::base::Cause;

/// How long the text before the root element may be, with its parameter entities expanded.
pub(in crate::read) const MAX_PROLOG_BYTES: usize = 16 << 20;
pub(super) const MAX_ENTITY_DEPTH: usize = 32;

/// The entities that a prolog declares. The first declaration of a name is the one that counts.
#[derive(Default)]
pub(super) struct Prolog {
    pub entities: FxHashMap<String, String>,
    parameters: FxHashMap<String, String>,
    /// How many bytes the parameter entities have added.
    added: usize,
}

/// Why no root element was found.
pub(super) enum Stop {
    /// The text ends first.
    Ended,
    Refused(Cause),
}

/// The root element's name and the rest of its start tag, if the text reaches it.
pub(in crate::read) fn root_tag(text: &str) -> Result<Option<(&str, &str)>, Cause> {
    let start = match Prolog::default().read(text) {
        Ok(start) => start,
        Err(Stop::Ended) => return Ok(None),
        Err(Stop::Refused(cause)) => return Err(cause),
    };
    let rest = &text[start + 1..];
    let tag = &rest[..unquoted(rest, &['>']).unwrap_or(rest.len())];
    Ok(Some(tag.split_at(tag.find(|c: char| c.is_whitespace() || c == '/').unwrap_or(tag.len()))))
}

impl Prolog {
    /// Takes in the declarations, and returns where the root element starts.
    pub fn read(&mut self, text: &str) -> Result<usize, Stop> {
        let mut rest = text;
        loop {
            rest = &rest[rest.find('<').ok_or(Stop::Ended)?..];
            if let Some(after) = skip_note(rest)? {
                rest = after;
            } else if rest.starts_with("<!") {
                let end = unquoted(rest, &['>', '[']).ok_or(Stop::Ended)?;
                let has_subset = rest[end..].starts_with('[');
                rest = &rest[end + 1..];
                if has_subset {
                    rest = self.declarations(rest, 0)?;
                }
            } else {
                return Ok(text.len() - rest.len());
            }
        }
    }

    /// Takes in declarations up to a `]` or the end, and returns the text from there.
    fn declarations<'t>(&mut self, mut rest: &'t str, depth: usize) -> Result<&'t str, Stop> {
        loop {
            rest = &rest[rest.find(['<', '%', ']']).unwrap_or(rest.len())..];
            if rest.is_empty() || rest.starts_with(']') {
                return Ok(rest);
            } else if let Some(reference) = rest.strip_prefix('%') {
                let (name, after) = reference.split_once(';').ok_or(Stop::Ended)?;
                if let Some(value) = self.parameter(name, depth)? {
                    self.declarations(&value, depth + 1)?;
                }
                rest = after;
            } else if let Some(after) = skip_note(rest)? {
                rest = after;
            } else {
                let end = unquoted(rest, &['>']).ok_or(Stop::Ended)?;
                self.declaration(&rest[..end])?;
                rest = &rest[end + 1..];
            }
        }
    }

    fn declaration(&mut self, text: &str) -> Result<(), Stop> {
        if text.starts_with("<!ATTLIST") && text.contains("xml:base") && text.contains(['"', '\''])
        {
            let cause = "a default for `xml:base` in the DOCTYPE is not supported";
            return Err(Stop::Refused(cause.into()));
        }
        let Some(rest) = text.strip_prefix("<!ENTITY").map(str::trim) else { return Ok(()) };
        let parameter = rest.strip_prefix('%').map(str::trim_start);
        let Some((name, value)) = parameter.unwrap_or(rest).split_once(char::is_whitespace) else {
            return Ok(());
        };
        let within = |quote| value.trim_start().strip_prefix(quote)?.strip_suffix(quote);
        let Some(value) = within('"').or_else(|| within('\'')) else { return Ok(()) };
        let value = self.with_parameters(value)?;
        let declared = if parameter.is_some() { &mut self.parameters } else { &mut self.entities };
        declared.entry(name.to_owned()).or_insert_with(|| with_characters(&value));
        Ok(())
    }

    /// An entity's value with the parameter entities in it expanded. Any other `%` stays, as it
    /// is most likely part of an IRI.
    fn with_parameters(&mut self, value: &str) -> Result<String, Stop> {
        let mut parts = value.split('%');
        let mut expanded = parts.next().unwrap_or_default().to_owned();
        for part in parts {
            match part.split_once(';') {
                Some((name, after)) if let Some(inner) = self.parameter(name, 0)? => {
                    expanded.extend([&inner, after]);
                }
                _ => expanded.extend(["%", part]),
            }
        }
        Ok(expanded)
    }

    /// The value of a parameter entity, which is counted against the limits.
    fn parameter(&mut self, name: &str, depth: usize) -> Result<Option<String>, Stop> {
        let Some(value) = self.parameters.get(name) else { return Ok(None) };
        self.added += value.len() + name.len();
        if depth == MAX_ENTITY_DEPTH {
            Err(Stop::Refused(too_deep(name)))
        } else if self.added > MAX_PROLOG_BYTES {
            Err(Stop::Refused(Cause::limit("parameter entities expand beyond the limit of 16 MiB")))
        } else {
            Ok(Some(value.clone()))
        }
    }
}

pub(super) fn too_deep(entity: &str) -> Cause {
    Cause::named_limit(format!(
        "the entity `{entity}` refers to itself, or nests deeper than the limit of {MAX_ENTITY_DEPTH}"
    ))
}

/// The text after the comment or the processing instruction that it starts with, if it has one.
fn skip_note(text: &str) -> Result<Option<&str>, Stop> {
    for (opener, closer) in [("<!--", "-->"), ("<?", "?>")] {
        if let Some(inner) = text.strip_prefix(opener) {
            return Ok(Some(inner.split_once(closer).ok_or(Stop::Ended)?.1));
        }
    }
    Ok(None)
}

/// The position of the first of `wanted` that is not between quotes.
fn unquoted(text: &str, wanted: &[char]) -> Option<usize> {
    let mut open_quote = None;
    for (position, c) in text.char_indices() {
        match open_quote {
            Some(quote) if quote == c => open_quote = None,
            None if c == '"' || c == '\'' => open_quote = Some(c),
            None if wanted.contains(&c) => return Some(position),
            _ => {}
        }
    }
    None
}

/// A text with its character references, such as `&#34;`, resolved. Those of line ends stay, so that
/// the lines of the file keep their numbers.
fn with_characters(text: &str) -> String {
    let mut parts = text.split("&#");
    let mut resolved = parts.next().unwrap_or_default().to_owned();
    for part in parts {
        let character = part.split_once(';').and_then(|(number, after)| {
            let code = match number.strip_prefix('x') {
                Some(digits) => u32::from_str_radix(digits, 16),
                None => number.parse(),
            };
            Some((char::from_u32(code.ok()?).filter(|c| !matches!(c, '\n' | '\r'))?, after))
        });
        match character {
            Some((character, after)) => {
                resolved.push(character);
                resolved.push_str(after);
            }
            None => resolved.extend(["&#", part]),
        }
    }
    resolved
}
