//! Takes attributes and text out of XML events. An error is its cause.

use quick_xml::XmlVersion;
use quick_xml::events::{BytesStart, Event};

use crate::base::{Cause, MAX_LINE_BYTES, shortened};

/// Refuses what may only stand in the prolog, which has been taken off before any parser runs.
pub(in crate::read) fn check(event: &Event<'_>) -> Result<(), Cause> {
    match event {
        Event::DocType(_) => Err(Cause::limit(
            "a DOCTYPE must come before the root element, where the limit on entities applies",
        )),
        _ => Ok(()),
    }
}

/// The value of an element's attribute, with character references resolved.
pub(in crate::read) fn attribute(
    element: &BytesStart<'_>,
    name: &str,
) -> Result<Option<String>, Cause> {
    let found = element.try_get_attribute(name).map_err(|error| error.to_string())?;
    let value = found
        .map(|it| it.normalized_value(XmlVersion::Implicit1_0).map(|value| value.into_owned()));
    Ok(value.transpose().map_err(|error| error.to_string())?)
}

/// Appends the characters of an event that is part of an element's text.
pub(in crate::read) fn append_text(event: &Event<'_>, text: &mut String) -> Result<(), Cause> {
    match event {
        Event::Text(part) => text.push_str(&part.xml10_content()),
        Event::CData(part) => text.push_str(&part.xml10_content()),
        Event::GeneralRef(name) => {
            let reference = format!("&{};", name.xml10_content());
            let undeclared = |_| format!("the entity `{}` is not declared", shortened(&reference));
            text.push_str(&quick_xml::escape::unescape(&reference).map_err(undeclared)?);
        }
        _ => {}
    }
    if text.len() > MAX_LINE_BYTES {
        return Err(Cause::limit("the text is longer than the limit of 256 MiB"));
    }
    Ok(())
}
