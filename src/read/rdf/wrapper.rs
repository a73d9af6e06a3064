//! The `rdf:RDF` element around a document's descriptions, which makes a document of any of them.

use quick_xml::events::Event;

use crate::read::pieces::Rest;

pub(super) struct Wrapper {
    name: String,
    /// The opening tag, on one line.
    opening: String,
    /// What the line of the first child starts with, up to its `<`.
    indent: String,
}

impl Wrapper {
    /// Takes the opening tag off the start of a document, if its children start lines.
    pub fn take_off(rest: &mut Rest) -> Option<Self> {
        let mut xml = quick_xml::Reader::from_str(&rest.text);
        let mut next_element = || loop {
            let start = xml.buffer_position() as usize;
            match xml.read_event().ok()? {
                Event::Start(_) | Event::Empty(_) => {
                    break Some(start..xml.buffer_position() as usize);
                }
                Event::Text(_) | Event::Comment(_) => {}
                _ => break None,
            }
        };
        let (root, child) = (next_element()?, next_element()?);
        let (opening, (_, indent)) =
            (&rest.text[root.clone()], rest.text[..=child.start].rsplit_once('\n')?);
        let name = opening[1..].split([' ', '\t', '\n', '>']).next()?;
        if name.rsplit(':').next() != Some("RDF")
            || opening.ends_with("/>")
            || indent.trim_start() != "<"
        {
            return None;
        }
        let wrapper =
            Self { name: name.into(), opening: opening.replace('\n', " "), indent: indent.into() };
        rest.line += rest.text.drain(..root.end).filter(|&it| it == '\n').count();
        Some(wrapper)
    }

    pub fn put_back(&self, rest: &mut Rest) {
        rest.text.insert_str(0, &self.opening);
    }

    /// Whether a line looks like the start of a child.
    pub fn starts_child(&self, line: &str) -> bool {
        line.strip_prefix(&self.indent).is_some_and(|it| it.starts_with(char::is_alphabetic))
    }

    /// A piece as a document, which is well-formed only if the piece ends between two children.
    pub fn around(&self, piece: &str) -> Option<Rest> {
        // An element of the same name could take the closing tag for its own.
        let is_plain = memchr::memmem::find(piece.as_bytes(), self.name.as_bytes()).is_none();
        is_plain
            .then(|| Rest { text: [&self.opening, piece, "</", &self.name, ">"].concat(), line: 1 })
    }
}
