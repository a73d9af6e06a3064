//! What the XML formats share: the prolog, DOCTYPE entities with their limits, and attributes.
//!
//! Entities are expanded here, before any parser sees the text. External ones are never fetched.

use quick_xml::XmlVersion;
use quick_xml::events::{BytesStart, Event};
use rustc_hash::FxHashMap;

use crate::base::MAX_LINE_BYTES;

const MAX_ENTITY_BYTES: usize = 1 << 20;
const MAX_ENTITY_DEPTH: usize = 32;
/// Entities may add this much, and [`MAX_GROWTH`] times the text read so far.
const FREE_BYTES: usize = 16 << 20;
const MAX_GROWTH: usize = 20;

/// A cause, and how many lines into the block it lies.
type Fault = (String, usize);

#[derive(Default)]
pub(super) struct Entities {
    declared: FxHashMap<String, String>,
    expanded: FxHashMap<String, String>,
    has_started: bool,
    /// The end of the last block, if it stopped within a tag or a text.
    held: String,
    /// What ends the comment or CDATA section that the last block stopped in.
    closer: Option<&'static str>,
    read: usize,
    added: usize,
}

/// The name of the root element, if the text reaches it.
pub(super) fn root_element(text: &str) -> Option<&str> {
    let rest = text[prolog(text, &mut FxHashMap::default())?..].strip_prefix('<')?;
    rest.split(|c: char| c.is_whitespace() || c == '>' || c == '/').next()
}

/// Collects the entities. Returns the start of the root element.
fn prolog(text: &str, entities: &mut FxHashMap<String, String>) -> Option<usize> {
    let (mut rest, mut is_in_subset) = (text, false);
    loop {
        rest = &rest[rest.find(|c| c == '<' || (is_in_subset && c == ']'))?..];
        if rest.starts_with("<!--") {
            rest = rest.split_once("-->")?.1;
        } else if rest.starts_with("<?") {
            rest = rest.split_once("?>")?.1;
        } else if rest.starts_with("<!") || is_in_subset {
            let mut quote = None;
            let length = rest.find(|c| {
                quote = if quote == Some(c) {
                    None
                } else {
                    quote.or(Some(c).filter(|c| matches!(c, '"' | '\'')))
                };
                quote.is_none() && (c == '>' || c == '[')
            })?;
            if let Some((name, value)) = rest[..length]
                .strip_prefix("<!ENTITY")
                .and_then(|it| it.trim().split_once(char::is_whitespace))
                && let Some(value) = ['"', '\'']
                    .iter()
                    .find_map(|&quote| value.trim_start().strip_prefix(quote)?.strip_suffix(quote))
            {
                entities.entry(name.to_owned()).or_insert_with(|| value.to_owned());
            }
            is_in_subset =
                (is_in_subset && !rest.starts_with(']')) || rest[length..].starts_with('[');
            rest = &rest[length + 1..];
        } else {
            return Some(text.len() - rest.len());
        }
    }
}

impl Entities {
    /// Rewrites a block without the prolog and its entities, and with its lines where they were.
    pub fn expand(&mut self, block: &mut String, has_more: bool) -> Result<(), Fault> {
        self.read += block.len();
        if !std::mem::replace(&mut self.has_started, true)
            && let Some(root) = prolog(block, &mut self.declared)
        {
            // The XML declaration goes too: the encoding that it names has been undone.
            block.replace_range(..root, &"\n".repeat(block[..root].matches('\n').count()));
        }
        if self.declared.is_empty() {
            return Ok(());
        }
        let end = if has_more { block.rfind('>').map(|at| at + 1) } else { Some(block.len()) };
        let Some(end) = end else {
            self.held.push_str(&std::mem::take(block));
            let too_long = || ("the text is longer than the limit of 256 MiB".to_owned(), 0);
            return if self.held.len() > MAX_LINE_BYTES { Err(too_long()) } else { Ok(()) };
        };
        let text = std::mem::replace(&mut self.held, block.split_off(end)) + block;
        block.clear();
        self.expand_text(&text, block).map_err(|cause| (cause, block.matches('\n').count()))
    }

    fn expand_text(&mut self, mut rest: &str, out: &mut String) -> Result<(), String> {
        while !rest.is_empty() {
            let length = match self.closer {
                Some(closer) => rest.find(closer).inspect(|_| self.closer = None),
                None if rest.starts_with('&') => {
                    let before = out.len();
                    rest = self.reference(rest, out, 0)?;
                    self.added += out.len() - before;
                    if self.added > FREE_BYTES + MAX_GROWTH * self.read {
                        return Err(format!(
                            "entities expand the file beyond the limit of {MAX_GROWTH} times its size"
                        ));
                    }
                    continue;
                }
                None => {
                    let openers = [("<!--", "-->"), ("<![CDATA[", "]]>")];
                    self.closer = openers.iter().find(|it| rest.starts_with(it.0)).map(|it| it.1);
                    let next = || {
                        memchr::memchr2(b'&', b'<', &rest.as_bytes()[1..]).map(|length| length + 1)
                    };
                    if self.closer.is_some() { Some(4) } else { next() }
                }
            };
            let copied;
            (copied, rest) = rest.split_at(length.unwrap_or(rest.len()));
            out.push_str(copied);
        }
        Ok(())
    }

    /// Writes the value of the reference that `text` starts with, and returns the text after it.
    fn reference<'t>(
        &mut self,
        text: &'t str,
        out: &mut String,
        depth: usize,
    ) -> Result<&'t str, String> {
        let length = text[1..]
            .find(|c: char| c == ';' || c == '&' || c.is_whitespace())
            .filter(|&at| text[1 + at..].starts_with(';'));
        let predefined = ["amp", "lt", "gt", "quot", "apos"];
        let name = length
            .map(|length| &text[1..=length])
            .filter(|name| self.declared.contains_key(*name) && !predefined.contains(name));
        let Some(name) = name else {
            out.push('&');
            return Ok(&text[1..]);
        };
        if !self.expanded.contains_key(name) {
            if depth == MAX_ENTITY_DEPTH {
                return Err(format!(
                    "the entity `{name}` refers to itself, or nests deeper than the limit of {MAX_ENTITY_DEPTH}"
                ));
            }
            let mut source = self.declared[name].replace('\n', " ");
            if !source.contains('<') {
                source = source.replace('"', "&quot;").replace('\'', "&apos;");
            }
            let (mut value, mut rest) = (String::new(), &source[..]);
            while let Some(at) = rest.find('&').filter(|_| value.len() <= MAX_ENTITY_BYTES) {
                value.push_str(&rest[..at]);
                rest = self.reference(&rest[at..], &mut value, depth + 1)?;
            }
            value.push_str(rest);
            self.added += value.len();
            if value.len() > MAX_ENTITY_BYTES || self.added > FREE_BYTES + MAX_GROWTH * self.read {
                return Err(format!(
                    "the entity `{name}` expands beyond the limit of 1 MiB, or 16 MiB for all"
                ));
            }
            self.expanded.insert(name.to_owned(), value);
        }
        out.push_str(&self.expanded[name]);
        Ok(&text[name.len() + 2..])
    }
}

/// The value of an element's attribute, with character references resolved.
pub(super) fn attribute(element: &BytesStart<'_>, name: &str) -> Result<Option<String>, String> {
    let found = element.try_get_attribute(name).map_err(|error| error.to_string())?;
    let value = found
        .map(|it| it.normalized_value(XmlVersion::Implicit1_0).map(|value| value.into_owned()));
    value.transpose().map_err(|error| error.to_string())
}

/// Appends the characters of an event that is part of an element's text.
pub(super) fn append_text(event: &Event<'_>, text: &mut String) -> Result<(), String> {
    match event {
        Event::Text(part) => text.push_str(&part.xml10_content()),
        Event::CData(part) => text.push_str(&part.xml10_content()),
        Event::GeneralRef(name) => {
            let reference = format!("&{};", name.xml10_content());
            text.push_str(
                &quick_xml::escape::unescape(&reference)
                    .map_err(|_| format!("the entity `{reference}` is not declared"))?,
            );
        }
        _ => {}
    }
    Ok(())
}
