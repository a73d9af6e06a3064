//! Expands the entities that a DOCTYPE declares, within limits, before any parser sees the text.

use rustc_hash::FxHashMap;

use super::prolog::{MAX_ENTITY_DEPTH, Prolog, too_deep};
use crate::base::{Cause, MAX_LINE_BYTES};

const MAX_ENTITY_BYTES: usize = 1 << 20;
/// Entities may add this much, and [`MAX_GROWTH`] times the text read so far.
const FREE_BYTES: usize = 16 << 20;
const MAX_GROWTH: usize = 20;

/// A cause, and how many lines into the block it lies.
type Fault = (Cause, usize);

#[derive(Default)]
pub(in crate::read) struct Entities {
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

impl Entities {
    /// Rewrites a block without the prolog and its entities, and with its lines where they were.
    pub fn expand(&mut self, block: &mut String, has_more: bool) -> Result<(), Fault> {
        self.read += block.len();
        let mut prolog = Prolog::default();
        // The format was told from the root element, so the first block reaches it.
        if !std::mem::replace(&mut self.has_started, true)
            && let Ok(root) = prolog.read(block)
        {
            self.declared = prolog.entities;
            // The XML declaration goes too: the encoding that it names has been undone.
            block.replace_range(..root, &"\n".repeat(block[..root].matches('\n').count()));
        }
        if self.declared.is_empty() {
            return Ok(());
        }
        let end = if has_more { block.rfind('>').map(|at| at + 1) } else { Some(block.len()) };
        let Some(end) = end else {
            self.held.push_str(&std::mem::take(block));
            let too_long = || (Cause::limit("the text is longer than the limit of 256 MiB"), 0);
            return if self.held.len() > MAX_LINE_BYTES { Err(too_long()) } else { Ok(()) };
        };
        let text = std::mem::replace(&mut self.held, block.split_off(end)) + block;
        block.clear();
        self.expand_text(&text, block).map_err(|cause| (cause, block.matches('\n').count()))
    }

    fn expand_text(&mut self, mut rest: &str, out: &mut String) -> Result<(), Cause> {
        while !rest.is_empty() {
            let length = match self.closer {
                Some(closer) => rest.find(closer).inspect(|_| self.closer = None),
                None if rest.starts_with('&') => {
                    let before = out.len();
                    rest = self.reference(rest, out, 0)?;
                    self.added += out.len() - before;
                    if self.added > FREE_BYTES + MAX_GROWTH * self.read {
                        return Err(Cause::named_limit(format!(
                            "entities expand the file beyond the limit of {MAX_GROWTH} times its size"
                        )));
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
    ) -> Result<&'t str, Cause> {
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
                return Err(too_deep(name));
            }
            let mut source = self.declared[name].replace('\n', " ");
            if !source.contains('<') {
                source = source.replace('"', "&quot;").replace('\'', "&apos;");
            }
            let mut value = String::new();
            let mut rest = &source[..];
            while let Some(at) = rest.find('&').filter(|_| value.len() <= MAX_ENTITY_BYTES) {
                value.push_str(&rest[..at]);
                rest = self.reference(&rest[at..], &mut value, depth + 1)?;
            }
            value.push_str(rest);
            self.added += value.len();
            if value.len() > MAX_ENTITY_BYTES || self.added > FREE_BYTES + MAX_GROWTH * self.read {
                return Err(Cause::named_limit(format!(
                    "the entity `{name}` expands beyond the limit of 1 MiB, or 16 MiB for all"
                )));
            }
            self.expanded.insert(name.to_owned(), value);
        }
        out.push_str(&self.expanded[name]);
        Ok(&text[name.len() + 2..])
    }
}
