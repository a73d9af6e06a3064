//! What stands around the statements of an XML or Turtle document, and makes a document of any
//! piece of them: the root element, or the directives at the top.

use quick_xml::events::Event;

use super::feed::Blocks;
use super::pieces::Rest;
use crate::base::Result;

pub(super) struct Wrapper {
    /// How many bytes of the document's start it stands for.
    length: usize,
    /// Those bytes on one line.
    opening: String,
    /// For XML: the root's name, and what the line of a child starts with, up to its `<`.
    root: Option<(String, String)>,
}

impl Wrapper {
    /// The root element, if it has this local name, with OWL/XML's `Prefix` elements at its start.
    pub fn of_xml(text: &str, local_name: &str) -> Option<Self> {
        let mut xml = quick_xml::Reader::from_str(text);
        let mut root = None;
        let mut length = 0;
        let child = loop {
            let start = xml.buffer_position() as usize;
            match xml.read_event().ok()? {
                Event::Text(_) | Event::Comment(_) => continue,
                Event::Start(it)
                    if root.is_none() && it.local_name().into_inner() == local_name =>
                {
                    root = Some(it.name().into_inner().to_owned())
                }
                Event::Empty(it)
                    if local_name == "Ontology" && it.local_name().into_inner() == "Prefix" => {}
                Event::Start(_) | Event::Empty(_) => break start,
                _ => return None,
            }
            length = xml.buffer_position() as usize;
        };
        let (_, indent) = text.get(..=child)?.rsplit_once('\n')?;
        let root = Some((root?, indent.to_owned()));
        let opening = text.get(..length)?.replace('\n', " ");
        (indent.trim_start() == "<").then_some(Self { length, opening, root })
    }

    /// The lines at the top that have one directive each.
    pub fn of_turtle(text: &str) -> Self {
        let mut wrapper = Self { length: 0, opening: String::new(), root: None };
        for line in text.split_inclusive('\n').take_while(|line| line.ends_with('\n')) {
            let code = line.trim();
            let word = line.split_whitespace().next().unwrap_or_default();
            let is_directive =
                ["prefix", "base"].contains(&&*word.trim_start_matches('@').to_lowercase());
            match code.split_once('>') {
                _ if code.is_empty() || code.starts_with('#') => {}
                Some((_, end)) if is_directive && matches!(end.trim(), "" | ".") => {
                    wrapper.opening.extend([code, " "])
                }
                _ => break,
            }
            wrapper.length += line.len();
        }
        wrapper
    }

    /// A piece as a document.
    fn around(&self, piece: &str) -> Rest {
        let closing = self.root.as_ref().map_or(String::new(), |(name, _)| format!("</{name}>"));
        Rest { text: [&self.opening, piece, &closing].concat(), line: 1 }
    }

    /// [`Rest::take_pieces`], where `parse` gets each piece as a document, which is well-formed only
    /// if the piece ends between two statements. `rest` is a document before and after.
    ///
    /// `parse` also returns the prefixes and the like that are in scope at the end. A piece that
    /// changes them bears on the later ones, and is turned down.
    pub fn take_pieces<T: Send, Scope: PartialEq + Sync>(
        &self,
        rest: &mut Rest,
        blocks: &mut Blocks<'_>,
        parse: impl Fn(Rest) -> Option<(T, Scope)> + Sync,
        merge: impl FnMut(T, usize) + Send,
    ) -> Result<()> {
        let top: String = rest.text.drain(..self.length).collect();
        let first_line = 1 + top.matches('\n').count();
        rest.line = first_line;
        let starts_piece = |line: &str| match &self.root {
            Some((_, indent)) => {
                line.strip_prefix(indent).is_some_and(|it| it.starts_with(char::is_alphabetic))
            }
            None => line.starts_with(|c: char| c.is_alphabetic() || "<:_".contains(c)),
        };
        // An element of the root's name could take the closing tag for its own.
        let barred =
            self.root.iter().flat_map(|(name, _)| [format!("<{name}"), format!("</{name}")]);
        let barred: Vec<String> = barred.collect();
        let scope = parse(self.around("")).map(|it| it.1);
        let parse = |piece: &str| {
            let has =
                |tag: &String| memchr::memmem::find(piece.as_bytes(), tag.as_bytes()).is_some();
            if barred.iter().any(has) {
                return None;
            }
            let (result, after) = parse(self.around(piece))?;
            (Some(after) == scope).then_some(result)
        };
        rest.take_pieces(|text| blocks.read(text), starts_piece, parse, merge)?;
        // If the fault is in the top itself, it must be found on its own line.
        let (start, line) =
            if rest.line == first_line { (&top, 1) } else { (&self.opening, rest.line) };
        rest.text.insert_str(0, start);
        rest.line = line;
        Ok(())
    }
}
