//! Standard output and standard error. No control character of a user's text reaches a terminal.

use std::borrow::Cow;
use std::io::{self, BufWriter, IsTerminal, Write};
use std::sync::{Mutex, MutexGuard, PoisonError};

use subsumer::{Error, Result};

/// What a shell does with the output of its commands.
#[derive(Default)]
pub struct Capture {
    /// Whether the output goes here, to become one line of JSON.
    pub is_on: bool,
    pub out: Vec<u8>,
    pub messages: Vec<String>,
    /// The warnings that have been printed. A shell does not repeat those about its files.
    told: Vec<String>,
}

/// It is set within a shell.
static CAPTURE: Mutex<Option<Capture>> = Mutex::new(None);

pub fn capture() -> MutexGuard<'static, Option<Capture>> {
    CAPTURE.lock().unwrap_or_else(PoisonError::into_inner)
}

pub fn is_in_shell() -> bool {
    capture().is_some()
}

/// The text with escapes such as `\u{1b}` for its control characters, but for line ends and tabs.
pub fn inert(text: &str) -> Cow<'_, str> {
    let turns_text = |c| matches!(c, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
    let is_code = |c: char| (c.is_control() || turns_text(c)) && c != '\n' && c != '\t';
    if !text.contains(is_code) {
        return text.into();
    }
    let mut escaped = String::new();
    for c in text.replace("\r\n", "\n").chars() {
        if is_code(c) { escaped.extend(c.escape_default()) } else { escaped.push(c) }
    }
    escaped.into()
}

/// Writes a line to standard error. Unlike `eprintln!`, it does not panic if that is closed.
pub fn tell(line: &str) {
    match CAPTURE.try_lock().as_deref_mut() {
        Ok(Some(capture)) if capture.is_on => capture.messages.push(line.to_owned()),
        _ => _ = writeln!(io::stderr(), "{}", inert(line)),
    }
}

pub fn tell_warnings(warnings: &[String]) {
    for warning in warnings {
        if let Some(capture) =
            capture().as_mut().filter(|it| !it.is_on && !warning.starts_with("answers may"))
        {
            if capture.told.contains(warning) {
                continue;
            }
            capture.told.push(warning.clone());
        }
        tell(&format!("warning: {warning}"));
    }
}

pub fn tell_error(error: &Error) {
    let is_colourful = io::stderr().is_terminal() && std::env::var_os("NO_COLOR").is_none();
    let _nobody_listens = writeln!(io::stderr(), "{}", error.render(is_colourful));
}

/// Writes to standard output. A reader that has closed the pipe has all that it wants.
pub fn print(write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<()> {
    let written = match capture().as_mut().filter(|capture| capture.is_on) {
        Some(capture) => write(&mut capture.out),
        None => {
            let mut out = BufWriter::with_capacity(1 << 16, io::stdout().lock());
            write(&mut out).and_then(|()| out.flush())
        }
    };
    match written {
        Err(cause) if cause.kind() != io::ErrorKind::BrokenPipe => {
            Err(Error::new(format!("cannot write the output: {cause}")))
        }
        _ => Ok(()),
    }
}

/// Prints lines for people.
pub fn print_lines(lines: impl IntoIterator<Item = String>) -> Result<()> {
    print(|out| lines.into_iter().try_for_each(|line| writeln!(out, "{}", inert(&line))))
}

/// Prints data that another program must get byte for byte, but that a terminal must not obey.
pub fn print_data(write: impl FnOnce(&mut dyn Write) -> Result<()>) -> Result<()> {
    if !io::stdout().is_terminal() && !is_in_shell() {
        return write(&mut BufWriter::with_capacity(1 << 16, io::stdout().lock()));
    }
    let mut bytes = Vec::new();
    write(&mut bytes)?;
    print(|out| out.write_all(inert(&String::from_utf8_lossy(&bytes)).as_bytes()))
}
