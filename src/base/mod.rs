//! What every other module needs: errors, text decoding, suggestions and safe recursion.

mod controls;
mod decode;
mod error;
mod intern;
mod suggest;
mod unpack;

pub(crate) use controls::{escape_controls, escape_terminal_codes};
pub(crate) use decode::{Input, MAX_LINE_BYTES};
pub use error::{Error, Location, Result};
pub(crate) use intern::Interner;
pub(crate) use suggest::{did_you_mean, nearest};

/// Runs one level of a recursive walk, moving to a new stack segment when this one is nearly full.
///
/// Users' concepts can be far deeper than a thread's stack, so every walk over them calls this.
pub(crate) fn deep<T>(level: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(128 << 10, 4 << 20, level)
}

/// Writes a count with thousands separators.
pub(crate) fn grouped(count: impl ToString) -> String {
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
pub(crate) fn counted(count: usize, noun: &str) -> String {
    let ending = match count {
        1 => "",
        _ if noun.ends_with('s') => "es",
        _ => "s",
    };
    format!("{} {noun}{ending}", grouped(count))
}

/// Cuts users' text to a length that fits in a message.
pub(crate) fn shortened(text: &str) -> String {
    match text.char_indices().nth(80) {
        Some((end, _)) => format!("{}…", &text[..end]),
        None => text.to_owned(),
    }
}
