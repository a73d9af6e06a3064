//! Refuses a query that would take too long to parse, or too deep a stack.

use crate::base::{Error, Result, with_commas};

const MAX_BYTES: usize = 16 << 20;
const MAX_NESTING: usize = 64;
/// Each operator, group or pattern can make the algebra one level deeper.
const MAX_PARTS: usize = 10_000;
/// spargebra parses the brackets after these words twice, so each level of them doubles its work.
const PARSED_TWICE: [&str; 5] = ["!", "!EXISTS", "REGEX", "REPLACE", "SUBSTR"];
/// That allows for 20 such levels.
const MAX_WORK: usize = 3 << 20;

/// A pair of brackets.
#[derive(Default)]
struct Group {
    /// How many pairs of brackets are parsed or copied for what it holds.
    work: usize,
    is_parsed_twice: bool,
    /// `x IN (a, b)` becomes `x = a || x = b`. For such a list, this is the work of `x`.
    work_per_comma: usize,
}

impl Group {
    /// The group that starts after the text `before`, in which the last group took `last_work`.
    fn after(before: &str, last_work: usize) -> Self {
        let is_list = without_word(before, "IN").is_some_and(|rest| {
            without_word(rest, "NOT").unwrap_or(rest).trim_end().ends_with(')')
        });
        Self {
            work: 1,
            is_parsed_twice: PARSED_TWICE.iter().any(|word| without_word(before, word).is_some()),
            work_per_comma: if is_list { last_work } else { 0 },
        }
    }
}

/// What stands before `word`, if the text ends with it.
fn without_word<'a>(text: &'a str, word: &str) -> Option<&'a str> {
    let text = text.trim_end();
    let (rest, end) = text.split_at_checked(text.len().checked_sub(word.len())?)?;
    end.eq_ignore_ascii_case(word).then_some(rest)
}

pub(super) fn check_size(name: &str, text: &str) -> Result<()> {
    if text.len() > MAX_BYTES {
        return Err(Error::limit("a query may have at most 16 MiB").in_file(name));
    }
    let mut outer: Vec<Group> = Vec::new();
    let mut group = Group::default();
    let (mut at, mut parts, mut last_work) = (0, 0, 0);
    while let Some(first) = text[at..].chars().next() {
        match first {
            '{' | '(' | '[' => {
                outer.push(std::mem::replace(&mut group, Group::after(&text[..at], last_work)));
            }
            '}' | ')' | ']' => {
                last_work = group.work << usize::from(group.is_parsed_twice);
                group = outer.pop().unwrap_or_default();
                group.work += last_work;
            }
            ',' => group.work += group.work_per_comma,
            _ => {}
        }
        parts += usize::from("{[+-*/|&!^.;,".contains(first));
        let refuse = |cause: String| Err(Error::limit(cause).at(name, 1, text, at..at + 1));
        if outer.len() > MAX_NESTING || parts > MAX_PARTS {
            let most = with_commas(MAX_PARTS);
            return refuse(format!(
                "a query may nest {MAX_NESTING} levels, and have {most} patterns and operators"
            ));
        } else if group.work > MAX_WORK {
            return refuse(
                "REPLACE, SUBSTR, REGEX, IN and ! nest too deeply here; name a part with BIND"
                    .into(),
            );
        }
        at += opaque_length(&text[at..]).unwrap_or(first.len_utf8());
    }
    Ok(())
}

/// The length of the comment, the IRI or the string that a text starts with.
fn opaque_length(text: &str) -> Option<usize> {
    if text.starts_with('#') {
        return Some(text.find('\n').unwrap_or(text.len()));
    } else if let Some(iri) = text.strip_prefix('<') {
        let end = iri.find(|c: char| c <= ' ' || "<>\"{}|^`".contains(c))?;
        // A comparison such as `?a<(1)&&?b>2` has no scheme.
        return (iri[end..].starts_with('>') && !iri.starts_with(['(', '?'])).then_some(end + 2);
    }
    let quote = ["\"\"\"", "'''", "\"", "'"].into_iter().find(|it| text.starts_with(it))?;
    let mut at = quote.len();
    while at < text.len() && !text.as_bytes()[at..].starts_with(quote.as_bytes()) {
        at += if text.as_bytes()[at] == b'\\' { 2 } else { 1 };
    }
    Some((at + quote.len()).min(text.len()))
}
