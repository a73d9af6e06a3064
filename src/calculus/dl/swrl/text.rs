//! The built-ins for strings. A value of another type stands for the text that XPath casts it to.

use std::borrow::Cow;

use rustc_hash::FxHashMap;

use super::arithmetic::Number;
use crate::syntax::Literal;
use crate::syntax::values::Pattern;

/// Each of its methods gives `None` if the answer is unknown.
#[derive(Default)]
pub(super) struct Texts {
    /// By their texts and their flags. `None` for one that is malformed.
    patterns: FxHashMap<(String, String), Option<Pattern>>,
}

impl Texts {
    pub fn test(&mut self, name: &str, first: &Literal, rest: &[&Literal]) -> Option<bool> {
        let text = cast(first);
        let rest: Vec<Cow<'_, str>> = rest.iter().map(|it| cast(it)).collect();
        Some(match (name, &rest.iter().map(AsRef::as_ref).collect::<Vec<&str>>()[..]) {
            ("stringEqualIgnoreCase", [other]) => text.to_lowercase() == other.to_lowercase(),
            ("contains", [part]) => text.contains(part),
            ("containsIgnoreCase", [part]) => text.to_lowercase().contains(&part.to_lowercase()),
            ("startsWith", [start]) => text.starts_with(start),
            ("endsWith", [end]) => text.ends_with(end),
            ("matches", [expression, flags @ ..]) => {
                self.pattern(expression, flags)?.is_match(&text)?
            }
            _ => false,
        })
    }

    /// The results, of which only `tokenize` has several.
    pub fn compute(&mut self, name: &str, arguments: &[&Literal]) -> Option<Vec<Literal>> {
        let texts: Vec<Cow<'_, str>> = arguments.iter().map(|it| cast(it)).collect();
        let results = match (name, &texts.iter().map(AsRef::as_ref).collect::<Vec<&str>>()[..]) {
            ("stringConcat", parts) => vec![parts.concat()],
            ("stringLength", [text]) => {
                return Some(vec![Literal::of_xsd(&text.chars().count().to_string(), "integer")]);
            }
            ("substring", [text, _] | [text, _, _]) => {
                Vec::from_iter(substring(text, &arguments[1..]))
            }
            ("normalizeSpace", [text]) => {
                vec![text.split_ascii_whitespace().collect::<Vec<_>>().join(" ")]
            }
            ("upperCase", [text]) => vec![text.to_uppercase()],
            ("lowerCase", [text]) => vec![text.to_lowercase()],
            ("translate", [text, from, to]) => {
                let translated = |c| {
                    from.chars().position(|it| it == c).map_or(Some(c), |at| to.chars().nth(at))
                };
                vec![text.chars().filter_map(translated).collect()]
            }
            ("substringBefore", [text, part]) => {
                vec![text.split_once(part).unwrap_or_default().0.to_owned()]
            }
            ("substringAfter", [text, part]) => {
                vec![text.split_once(part).unwrap_or_default().1.to_owned()]
            }
            ("replace", [text, expression, replacement, flags @ ..]) => {
                self.pattern(expression, flags)?.replace(text, replacement)?
            }
            ("tokenize", [text, expression, flags @ ..]) => {
                self.pattern(expression, flags)?.tokenize(text)?
            }
            _ => Vec::new(),
        };
        Some(results.iter().map(|text| Literal::new(text, "", "")).collect())
    }

    fn pattern(&mut self, text: &str, flags: &[&str]) -> Option<&Pattern> {
        let known = self.patterns.entry((text.to_owned(), flags.concat()));
        known.or_insert_with_key(|(text, flags)| Pattern::of_xpath(text, flags)).as_ref()
    }
}

/// XPath writes a float as a decimal, unless it is very small or very large.
fn cast(literal: &Literal) -> Cow<'_, str> {
    let (magnitude, decimal, scientific) = match Number::of(literal) {
        Some(Number::Float(it)) => (f64::from(it).abs(), it.to_string(), format!("{it:E}")),
        Some(Number::Double(it)) => (it.abs(), it.to_string(), format!("{it:E}")),
        Some(Number::Exact(_)) | None => return literal.text.as_str().into(),
    };
    if !magnitude.is_finite() {
        literal.text.as_str().into()
    } else if magnitude == 0.0 || (1e-6..1e6).contains(&magnitude) {
        decimal.into()
    } else if scientific.contains('.') {
        scientific.into()
    } else {
        scientific.replace('E', ".0E").into()
    }
}

/// `bounds` are the position of the first character, counted from 1, and perhaps the length.
fn substring(text: &str, bounds: &[&Literal]) -> Option<String> {
    let rounded = |bound: &Literal| Some((Number::of(bound)?.to_double() + 0.5).floor());
    let start = rounded(bounds[0])?;
    let end = match bounds.get(1) {
        Some(length) => start + rounded(length)?,
        None => f64::INFINITY,
    };
    let kept = text.chars().zip(1u32..).filter(|(_, at)| (start..end).contains(&f64::from(*at)));
    Some(kept.map(|(c, _)| c).collect())
}
