//! Numbers and users' text in messages.

/// Writes a count with thousands separators.
pub(crate) fn with_commas(count: impl ToString) -> String {
    let digits = count.to_string();
    let mut text = String::new();
    for (i, digit) in digits.chars().enumerate() {
        if i > 0 && (digits.len() - i).is_multiple_of(3) {
            text.push(',');
        }
        text.push(digit);
    }
    text
}

/// Writes "1 axiom" or "1,200 axioms".
pub(crate) fn plural(count: usize, noun: &str) -> String {
    let ending = match count {
        1 => "",
        _ if noun.ends_with('s') => "es",
        _ => "s",
    };
    format!("{} {noun}{ending}", with_commas(count))
}

/// Cuts users' text to a length that fits in a message.
pub(crate) fn shortened(text: &str) -> String {
    match text.char_indices().nth(80) {
        Some((end, _)) => format!("{}…", &text[..end]),
        None => text.to_owned(),
    }
}

/// A text of more than a few lines' length without its middle.
pub(crate) fn abridged(text: &str) -> std::borrow::Cow<'_, str> {
    if text.len() <= 400 {
        return text.into();
    }
    let [start, end] = [240, text.len() - 100].map(|at| text.floor_char_boundary(at));
    format!("{} … {}", &text[..start], &text[end..]).into()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn counts_are_written_for_people() {
        assert_eq!(plural(1, "class"), "1 class");
        assert_eq!(plural(1_200_000, "class"), "1,200,000 classes");
        assert_eq!(plural(0, "axiom"), "0 axioms");
    }
}
