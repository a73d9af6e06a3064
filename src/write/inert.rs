//! A writer that keeps a terminal from obeying what passes through it.

use std::io::{self, Write};

/// Writes control characters as escapes such as `\u{1b}`, but for line ends and tabs.
pub(super) struct Inert<'a> {
    out: &'a mut dyn Write,
    escape: fn(u8) -> String,
    /// Whether the last byte was held back, since it may start a control character of two bytes.
    holds_lead: bool,
}

/// In UTF-8, the control characters from U+0080 to U+009F are this byte and their own number.
const LEAD: u8 = 0xc2;

impl<'a> Inert<'a> {
    pub fn text(out: &'a mut dyn Write) -> Self {
        Self {
            out,
            escape: |code| char::from(code).escape_default().to_string(),
            holds_lead: false,
        }
    }

    /// For JSON, where the escape stands for the same character.
    pub fn json(out: &'a mut dyn Write) -> Self {
        Self { out, escape: |code| format!("\\u{code:04x}"), holds_lead: false }
    }
}

fn is_suspect(byte: u8) -> bool {
    (byte < b' ' && byte != b'\n' && byte != b'\t') || byte == 0x7f || byte == LEAD
}

impl Write for Inert<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let Some(&first) = bytes.first() else { return Ok(0) };
        let follows_lead = std::mem::take(&mut self.holds_lead);
        if follows_lead && first >= 0xa0 {
            self.out.write_all(&[LEAD, first])?;
        } else if first == LEAD {
            self.holds_lead = true;
        } else if follows_lead || is_suspect(first) {
            self.out.write_all((self.escape)(first).as_bytes())?;
        } else {
            let length = bytes.iter().position(|&byte| is_suspect(byte)).unwrap_or(bytes.len());
            self.out.write_all(&bytes[..length])?;
            return Ok(length);
        }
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
