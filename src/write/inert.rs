//! A writer that keeps a terminal from obeying what passes through it.

use std::io::{self, Write};

use crate::base::is_terminal_code;

/// Writes what a terminal would obey as escapes such as `\u{1b}`, but for line ends and tabs.
pub(super) struct Inert<'a> {
    out: &'a mut dyn Write,
    escape: fn(char) -> String,
    /// The bytes so far of a character that may need an escape.
    held: Vec<u8>,
}

impl<'a> Inert<'a> {
    pub fn text(out: &'a mut dyn Write) -> Self {
        Self { out, escape: |code| code.escape_default().to_string(), held: Vec::new() }
    }

    /// For JSON, where the escape stands for the same character.
    pub fn json(out: &'a mut dyn Write) -> Self {
        Self { out, escape: |code| format!("\\u{:04x}", u32::from(code)), held: Vec::new() }
    }
}

/// Whether a character that a terminal obeys can start with this byte in UTF-8.
pub(super) fn may_start_code(byte: u8) -> bool {
    (byte < b' ') | (byte == 0x7f) | (byte == 0xc2) | (byte == 0xe2)
}

impl Write for Inert<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let is_suspect = |&byte: &u8| may_start_code(byte) && byte != b'\n' && byte != b'\t';
        let Some(first) = bytes.first() else { return Ok(0) };
        if self.held.is_empty() && !is_suspect(first) {
            let length = bytes.iter().position(is_suspect).unwrap_or(bytes.len());
            return self.out.write_all(&bytes[..length]).map(|()| length);
        }
        self.held.push(*first);
        match std::str::from_utf8(&self.held).map(|text| text.chars().next()) {
            Err(error) if error.error_len().is_none() => return Ok(1),
            Ok(Some(code)) if is_terminal_code(code) => {
                self.out.write_all((self.escape)(code).as_bytes())?
            }
            _ => self.out.write_all(&self.held)?,
        }
        self.held.clear();
        Ok(1)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.out.flush()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_control_characters_change_however_the_text_is_cut() {
        let text = "a\u{1b}[1m\u{9b}\t°é\n";
        for size in 1..4 {
            let mut bytes = Vec::new();
            let mut inert = Inert::text(&mut bytes);
            for chunk in text.as_bytes().chunks(size) {
                inert.write_all(chunk).unwrap();
            }
            assert_eq!(String::from_utf8(bytes).unwrap(), "a\\u{1b}[1m\\u{9b}\t°é\n");
        }
    }
}
