//! The built-ins for strings. A value of another type stands for its canonical text.

use regex_lite::Regex;

use super::arithmetic::Number;
use crate::syntax::Literal;
use crate::syntax::vocabulary::XSD;

/// `None` for a pattern that cannot be read.
fn pattern(text: &str, flags: &[&str]) -> Option<Regex> {
    match flags.concat() {
        flags if flags.is_empty() => Regex::new(text).ok(),
        flags => Regex::new(&format!("(?{flags}){text}")).ok(),
    }
}

fn texts<'a>(literals: &[&'a Literal]) -> Vec<&'a str> {
    literals.iter().map(|literal| &*literal.text).collect()
}

/// `None` if it is unknown whether the test holds.
pub(super) fn test_text(name: &str, first: &Literal, rest: &[&Literal]) -> Option<bool> {
    let text = &first.text;
    Some(match (name, &texts(rest)[..]) {
        ("stringEqualIgnoreCase", [other]) => text.to_lowercase() == other.to_lowercase(),
        ("contains", [part]) => text.contains(part),
        ("containsIgnoreCase", [part]) => text.to_lowercase().contains(&part.to_lowercase()),
        ("startsWith", [start]) => text.starts_with(start),
        ("endsWith", [end]) => text.ends_with(end),
        ("matches", [expression, flags @ ..]) => pattern(expression, flags)?.is_match(text),
        _ => false,
    })
}

/// The results, of which only `tokenize` has several. `None` if they are unknown.
pub(super) fn compute_text(name: &str, arguments: &[&Literal]) -> Option<Vec<Literal>> {
    let string = |text: &str| Literal::new(text, "", "");
    let result = match (name, &texts(arguments)[..]) {
        ("stringConcat", parts) => parts.concat(),
        ("stringLength", [text]) => {
            let length = text.chars().count().to_string();
            return Some(vec![Literal::new(&length, &format!("{XSD}integer"), "")]);
        }
        ("substring", [text, _] | [text, _, _]) => {
            return Some(substring(text, &arguments[1..]).iter().map(|it| string(it)).collect());
        }
        ("normalizeSpace", [text]) => text.split_ascii_whitespace().collect::<Vec<_>>().join(" "),
        ("upperCase", [text]) => text.to_uppercase(),
        ("lowerCase", [text]) => text.to_lowercase(),
        ("translate", [text, from, to]) => {
            let translated =
                |c| from.chars().position(|it| it == c).map_or(Some(c), |at| to.chars().nth(at));
            text.chars().filter_map(translated).collect()
        }
        ("substringBefore", [text, part]) => text.split_once(part).unwrap_or_default().0.to_owned(),
        ("substringAfter", [text, part]) => text.split_once(part).unwrap_or_default().1.to_owned(),
        ("replace", [text, expression, replacement, flags @ ..]) => {
            // In XPath `$1x` is the first group and an x.
            let replacement = Regex::new(r"\$(\d)").ok()?.replace_all(replacement, "$${$1}");
            pattern(expression, flags)?.replace_all(text, &*replacement).into_owned()
        }
        ("tokenize", [text, expression, flags @ ..]) => {
            return Some(pattern(expression, flags)?.split(text).map(string).collect());
        }
        _ => return Some(Vec::new()),
    };
    Some(vec![string(&result)])
}

/// `bounds` are the position of the first character, counted from 1, and perhaps the length.
fn substring(text: &str, bounds: &[&Literal]) -> Option<String> {
    let rounded = |bound: &Literal| Some((Number::of(bound)?.to_float() + 0.5).floor());
    let start = rounded(bounds[0])?;
    let end = start + bounds.get(1).map_or(Some(f64::INFINITY), |length| rounded(length))?;
    let kept = text.chars().zip(1u32..).filter(|(_, at)| (start..end).contains(&f64::from(*at)));
    Some(kept.map(|(c, _)| c).collect())
}
