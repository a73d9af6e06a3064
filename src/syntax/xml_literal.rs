//! The canonical text of an `rdf:XMLLiteral`, so that two spellings of one piece of XML are equal.
//!
//! It follows Exclusive XML Canonicalization: attributes are sorted and in double quotes, empty
//! elements have an end tag, references and CDATA are resolved, and a namespace is declared on the
//! outermost elements that use it.

use std::collections::BTreeMap;

use quick_xml::XmlVersion;
use quick_xml::events::{BytesStart, Event};
use rustc_hash::FxHashMap;

/// For each prefix, its namespaces from the outermost to the innermost. The prefix of the default
/// namespace is empty.
#[derive(Debug, Default)]
pub(crate) struct Namespaces {
    bindings: FxHashMap<String, Vec<String>>,
    /// The prefixes in the order in which they were bound.
    order: Vec<String>,
}

impl Namespaces {
    pub fn bind(&mut self, prefix: &str, namespace: &str) {
        self.bindings.entry(prefix.to_owned()).or_default().push(namespace.to_owned());
        self.order.push(prefix.to_owned());
    }

    /// Binds the prefix if an attribute of this name declares one, and returns that prefix.
    pub fn declare<'n>(&mut self, attribute: &'n str, value: &str) -> Option<&'n str> {
        let prefix = match attribute.strip_prefix("xmlns")? {
            "" => "",
            rest => rest.strip_prefix(':')?,
        };
        self.bind(prefix, value);
        Some(prefix)
    }

    pub fn get(&self, prefix: &str) -> Option<&str> {
        self.bindings.get(prefix)?.last().map(String::as_str)
    }

    /// How many bindings are in force, for [`Self::restore`].
    pub fn mark(&self) -> usize {
        self.order.len()
    }

    /// Undoes the bindings that were made after `mark`.
    pub fn restore(&mut self, mark: usize) {
        for prefix in self.order.drain(mark..) {
            self.bindings.get_mut(&prefix).and_then(Vec::pop);
        }
    }
}

/// Writes XML events in canonical form.
#[derive(Debug, Default)]
pub(crate) struct CanonicalXml {
    pub text: String,
    /// The declarations that have been written and are still in force.
    written: Namespaces,
    /// For each open element, the marks of the input's namespaces and of `written`.
    open: Vec<[usize; 2]>,
}

impl CanonicalXml {
    /// How many elements are open.
    pub fn depth(&self) -> usize {
        self.open.len()
    }

    /// Takes in the next event, where empty elements come as a start and an end. `in_scope` has
    /// the namespaces of the input. `None` if the XML is not well-formed.
    pub fn push(&mut self, event: &Event<'_>, in_scope: &mut Namespaces) -> Option<()> {
        match event {
            Event::Start(element) => self.start(element, in_scope)?,
            Event::End(element) => {
                let [input, written] = self.open.pop()?;
                in_scope.restore(input);
                self.written.restore(written);
                self.text.extend(["</", element.name().into_inner(), ">"]);
            }
            Event::Text(text) => self.characters(&text.xml10_content()),
            Event::CData(text) => self.characters(&text.xml10_content()),
            Event::GeneralRef(name) => {
                let reference = format!("&{};", name.xml10_content());
                self.characters(&quick_xml::escape::unescape(&reference).ok()?);
            }
            Event::Comment(text) => self.text.extend(["<!--", &text.xml10_content(), "-->"]),
            Event::PI(instruction) => self.text.extend(["<?", instruction, "?>"]),
            Event::Empty(_) | Event::Decl(_) | Event::DocType(_) | Event::Eof => return None,
        }
        Some(())
    }

    fn start(&mut self, element: &BytesStart<'_>, in_scope: &mut Namespaces) -> Option<()> {
        self.open.push([in_scope.mark(), self.written.mark()]);
        let mut attributes = Vec::new();
        for attribute in element.attributes() {
            let attribute = attribute.ok()?;
            let name = attribute.key.into_inner();
            let value = attribute.normalized_value(XmlVersion::Implicit1_0).ok()?;
            if in_scope.declare(name, &value).is_none() {
                attributes.push((name, value));
            }
        }
        let name = element.name().into_inner();
        let own_prefix = name.split_once(':').map_or("", |(prefix, _)| prefix);
        let mut used = BTreeMap::from([(own_prefix, in_scope.get(own_prefix).unwrap_or(""))]);
        let mut sorted = BTreeMap::new();
        for (name, value) in &attributes {
            let key = match name.split_once(':') {
                Some((prefix, local)) => {
                    let namespace = in_scope.get(prefix).unwrap_or("");
                    used.insert(prefix, namespace);
                    (namespace, local, prefix)
                }
                None => ("", *name, ""),
            };
            sorted.insert(key, (name, value));
        }
        self.text.extend(["<", name]);
        for (prefix, namespace) in used {
            if prefix != "xml" && self.written.get(prefix).unwrap_or("") != namespace {
                self.written.bind(prefix, namespace);
                let colon = if prefix.is_empty() { "" } else { ":" };
                self.attribute(&["xmlns", colon, prefix].concat(), namespace);
            }
        }
        for (name, value) in sorted.into_values() {
            self.attribute(name, value);
        }
        self.text.push('>');
        Some(())
    }

    fn attribute(&mut self, name: &str, value: &str) {
        self.text.extend([" ", name, "=\""]);
        self.escaped(value, "&<\"\t\n\r");
        self.text.push('"');
    }

    fn characters(&mut self, text: &str) {
        self.escaped(text, "&<>\r");
    }

    fn escaped(&mut self, text: &str, special: &str) {
        for c in text.chars() {
            match c {
                _ if !special.contains(c) => self.text.push(c),
                '&' => self.text.push_str("&amp;"),
                '<' => self.text.push_str("&lt;"),
                '>' => self.text.push_str("&gt;"),
                '"' => self.text.push_str("&quot;"),
                _ => self.text.push_str(&format!("&#x{:X};", c as u32)),
            }
        }
    }
}

/// Whether an XML name may start with this character.
pub(crate) fn starts_name(c: char) -> bool {
    matches!(c,
        ':' | '_' | 'A'..='Z' | 'a'..='z' | '\u{c0}'..='\u{d6}' | '\u{d8}'..='\u{f6}'
        | '\u{f8}'..='\u{2ff}' | '\u{370}'..='\u{37d}' | '\u{37f}'..='\u{1fff}' | '\u{200c}'
        | '\u{200d}' | '\u{2070}'..='\u{218f}' | '\u{2c00}'..='\u{2fef}' | '\u{3001}'..='\u{d7ff}'
        | '\u{f900}'..='\u{fdcf}' | '\u{fdf0}'..='\u{fffd}' | '\u{10000}'..='\u{effff}')
}

/// Whether an XML name may have this character.
pub(crate) fn is_name_char(c: char) -> bool {
    starts_name(c)
        || matches!(c,
            '-' | '.' | '0'..='9' | '\u{b7}' | '\u{300}'..='\u{36f}' | '\u{203f}' | '\u{2040}')
}

/// The canonical form of a piece of XML, or `None` if it is not well-formed.
pub(super) fn canonical(text: &str) -> Option<String> {
    let mut reader = quick_xml::Reader::from_str(text);
    reader.config_mut().expand_empty_elements = true;
    let mut writer = CanonicalXml::default();
    let mut in_scope = Namespaces::default();
    loop {
        match reader.read_event().ok()? {
            Event::Eof => return (writer.depth() == 0).then_some(writer.text),
            event => writer.push(&event, &mut in_scope)?,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::canonical;

    #[test]
    fn spellings_of_the_same_xml_have_one_canonical_form() {
        let expected = r#"<a xmlns:p="urn:p" x="1" y="'" p:z="2"><p:b></p:b>&lt;A</a>"#;
        let other = "<a  y=\"&apos;\" p:z='2'\n x='1' xmlns:p='urn:p' xmlns:unused='urn:u'>\
            <p:b xmlns:p='urn:p' /><![CDATA[<]]>&#65;</a >";
        assert_eq!(canonical(other).as_deref(), Some(expected));
        assert_eq!(canonical(expected).as_deref(), Some(expected));
        assert_ne!(canonical("<a> </a>"), canonical("<a/>"));
        assert_eq!(canonical("<a>"), None);
    }
}
