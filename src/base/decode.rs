//! Turns a file as people save it into blocks of clean UTF-8.
//!
//! This is the one place that unpacks gzip and xz, honours byte-order marks and declared encodings,
//! and turns Windows and old Mac line ends into `\n`.

use std::fs::File;
use std::io::{self, Cursor, Read};
use std::path::Path;

use encoding_rs::{Decoder, Encoding, UTF_8, WINDOWS_1252};

use super::cancel::Cancellation;
use super::error::{Cause, Error, ErrorKind, Result};
use super::unpack::{Bytes, unpack};

const BLOCK_BYTES: usize = 1 << 20;
/// The most that one file may unpack to.
const MAX_UNPACKED_BYTES: u64 = 32 << 30;
/// The most for a file that is read whole.
const MAX_WHOLE_BYTES: u64 = 2 << 30;
/// The most that one line or one axiom may take, and so the most that a reader buffers.
pub(crate) const MAX_LINE_BYTES: usize = 256 << 20;
/// The message for a line that is longer than [`MAX_LINE_BYTES`].
const LONG_LINE: Cause = Cause::limit("the line is longer than the limit of 256 MiB");

/// A text that is read block by block.
pub(crate) struct Input {
    /// The file's name in messages.
    pub name: String,
    bytes: Bytes,
    /// `None` as long as nothing has named the encoding and the text has been ASCII.
    decoder: Option<Decoder>,
    /// Whether the text started with a byte-order mark.
    has_mark: bool,
    /// Whether the encoding was not named. A wrong byte is then only worth a warning.
    is_unnamed: bool,
    raw: Vec<u8>,
    /// A block that was decoded to tell the format, and is still to be handed out.
    peeked: Option<String>,
    /// The file's size, or 0 if that is not known.
    length: u64,
    unpacked: u64,
    lines: usize,
    after_return: bool,
    finished: bool,
    /// The first line that is not UTF-8, and what was done about that.
    doubt: Option<(usize, &'static str)>,
    /// Looked at before each block.
    pub cancellation: Cancellation,
}

impl Input {
    /// Opens a file, or standard input for `-`.
    pub fn open(path: &Path) -> Result<Self> {
        if path == Path::new("-") {
            return Self::new("standard input", Box::new(io::stdin()));
        }
        let file = File::open(path).map_err(|cause| Error::io("read", path, &cause))?;
        let length = file.metadata().map_or(0, |it| it.len());
        let input = Self { length, ..Self::new(&path.display().to_string(), Box::new(file))? };
        if length > MAX_UNPACKED_BYTES { Err(input.too_large()) } else { Ok(input) }
    }

    pub fn from_text(name: &str, text: &str) -> Result<Self> {
        Self::new(name, Box::new(Cursor::new(text.as_bytes().to_vec())))
    }

    /// Whether a file that starts with this text is taken for plain UTF-8, and keeps its start.
    pub fn is_read_as_it_is(start: &str) -> bool {
        let encoding = encoding_of(start.as_bytes());
        start.contains('\0') || encoding.is_ok_and(|found| found == (UTF_8, 0))
    }

    fn new(name: &str, bytes: Bytes) -> Result<Self> {
        let failed = |cause| unreadable(name, &cause);
        let (mut head, mut bytes) = unpack(bytes).map_err(failed)?;
        let (encoding, mark) = encoding_of(&head).map_err(|error| error.in_file(name))?;
        bytes.read_exact(&mut head[..mark]).map_err(failed)?;
        Ok(Self {
            name: name.to_owned(),
            bytes,
            decoder: (encoding != UTF_8 || mark > 0)
                .then(|| encoding.new_decoder_without_bom_handling()),
            has_mark: mark > 0,
            is_unnamed: encoding == UTF_8,
            raw: Vec::new(),
            peeked: None,
            length: 0,
            unpacked: 0,
            lines: 0,
            after_return: false,
            finished: false,
            doubt: None,
            cancellation: Cancellation::default(),
        })
    }

    /// Reads the text in the encoding with this label, unless a byte-order mark has shown another.
    pub fn set_encoding(&mut self, label: &str) -> Result<()> {
        let unknown = || Error::invalid(format!("the encoding `{label}` is unknown"));
        let encoding = Encoding::for_label_no_replacement(label.as_bytes()).ok_or_else(unknown)?;
        if !self.has_mark {
            self.decoder = Some(encoding.new_decoder_without_bom_handling());
            self.is_unnamed = false;
        }
        Ok(())
    }

    /// The start of the text, which stays to be read. Each call makes it one block longer.
    pub fn look_ahead(&mut self) -> Result<&str> {
        let mut head = self.peeked.take().unwrap_or_default();
        self.read_block(&mut head)?;
        Ok(self.peeked.insert(head))
    }

    /// Says where the encoding was guessed, if it was.
    pub fn encoding_warning(&self) -> Option<String> {
        let (line, remedy) = self.doubt?;
        Some(format!("{}:{line}: the text is not UTF-8, and {remedy}", self.name))
    }

    /// Whether nothing lies beyond what has been read or looked at.
    pub fn is_finished(&self) -> bool {
        self.finished
    }

    /// Makes the text end after what has been looked at.
    pub fn truncate(&mut self) {
        self.finished = true;
    }

    /// Appends the next block to `text`. False if the input had ended.
    pub fn read_block(&mut self, text: &mut String) -> Result<bool> {
        self.cancellation.check()?;
        if let Some(block) = self.peeked.take() {
            text.push_str(&block);
            return Ok(true);
        }
        if self.finished {
            return Ok(false);
        }
        let read = (&mut self.bytes).take(BLOCK_BYTES as u64).read_to_end(&mut self.raw);
        let read = read.map_err(|cause| unreadable(&self.name, &cause))?;
        self.finished = read < BLOCK_BYTES;
        self.unpacked += read as u64;
        if self.unpacked > MAX_UNPACKED_BYTES {
            return Err(self.too_large());
        }
        let start = text.len();
        self.decode(text)?;
        // Some editors add a byte-order mark to a file that has one already.
        while self.unpacked == read as u64 && text[start..].starts_with('\u{feff}') {
            text.remove(start);
        }
        self.unify_line_ends(text, start);
        if let Some(at) = memchr::memchr(0, &text.as_bytes()[start..]) {
            let line = self.line_after(&text[start..start + at]);
            let error = Error::new("a NUL byte: this is not a text file").on_line(&self.name, line);
            return Err(error.hint("a file in UTF-16 must start with a byte-order mark"));
        }
        self.lines = self.line_after(&text[start..]) - 1;
        Ok(true)
    }

    /// Does `work` while the next block is read, unpacked and decoded on another thread.
    pub fn read_ahead_during<T: Send>(&mut self, work: impl FnOnce() -> T + Send) -> Result<T> {
        if self.finished || self.peeked.is_some() {
            return Ok(work());
        }
        let (result, read) = rayon::join(work, || self.look_ahead().map(drop));
        read.map(|()| result)
    }

    /// The whole text, for formats that are small or need two passes.
    pub fn read_all(&mut self) -> Result<String> {
        self.read_all_checked(|_| Ok(()))
    }

    /// The same, where `check` sees each block as it comes and can refuse it with a cause.
    pub fn read_all_checked(
        &mut self,
        mut check: impl FnMut(&str) -> Result<(), Cause>,
    ) -> Result<String> {
        // The blocks are joined at the end, as a growing string would need three times the limit.
        let mut blocks = Vec::new();
        let mut line_length = 0;
        let mut block = String::new();
        while self.read_block(&mut block)? {
            if self.length.max(self.unpacked) >= MAX_WHOLE_BYTES {
                let message =
                    Cause::limit("the file is larger than the limit of 2 GiB for its format");
                return Err(Error::of(message).in_file(&self.name));
            }
            line_length = match memchr::memrchr(b'\n', block.as_bytes()) {
                Some(end) => block.len() - end,
                None => line_length + block.len(),
            };
            let checked = if line_length > MAX_LINE_BYTES { Err(LONG_LINE) } else { check(&block) };
            checked.map_err(|cause| Error::of(cause).on_line(&self.name, self.lines + 1))?;
            blocks.push(std::mem::take(&mut block));
        }
        Ok(blocks.into_iter().collect())
    }

    /// Calls `each` with every line's number and text.
    pub fn for_each_line(
        &mut self,
        each: impl FnMut(usize, &str) -> Result<()> + Send,
    ) -> Result<()> {
        self.for_each_line_after(String::new(), 1, each)
    }

    /// The same, when `text` has been read already and starts on the line `number`.
    pub fn for_each_line_after(
        &mut self,
        mut text: String,
        mut number: usize,
        mut each: impl FnMut(usize, &str) -> Result<()> + Send,
    ) -> Result<()> {
        let mut searched = 0;
        while searched < text.len() || self.read_block(&mut text)? {
            let mut start = 0;
            self.read_ahead_during(|| {
                memchr::memchr_iter(b'\n', &text.as_bytes()[searched..]).try_for_each(|end| {
                    each(number, &text[start..searched + end])
                        .map(|()| (number, start) = (number + 1, searched + end + 1))
                })
            })??;
            text.drain(..start);
            searched = text.len();
            if text.len() > MAX_LINE_BYTES {
                return Err(Error::of(LONG_LINE).on_line(&self.name, number));
            }
        }
        if text.is_empty() { Ok(()) } else { each(number, &text) }
    }

    fn too_large(&self) -> Error {
        Error::limit("the file is larger than the limit of 32 GiB").in_file(&self.name)
    }

    fn line_after(&self, text: &(impl AsRef<[u8]> + ?Sized)) -> usize {
        self.lines + memchr::memchr_iter(b'\n', text.as_ref()).count() + 1
    }

    /// The first character beyond ASCII decides between UTF-8 and Windows-1252, for the whole text.
    fn decode(&mut self, text: &mut String) -> Result<()> {
        let start = text.len();
        if self.decoder.is_none() && !self.raw.is_ascii() {
            let (ascii, rest) = self.raw.split_at(Encoding::ascii_valid_up_to(&self.raw));
            let is_cut = rest.len() < 4 && !self.finished;
            let encoding =
                if is_cut || Encoding::utf8_valid_up_to(rest) > 0 { UTF_8 } else { WINDOWS_1252 };
            if encoding != UTF_8 {
                self.doubt = Some((self.line_after(ascii), "was read as Windows-1252"));
            }
            self.decoder = Some(encoding.new_decoder_without_bom_handling());
        }
        match &mut self.decoder {
            None => text.push_str(&UTF_8.decode_without_bom_handling(&self.raw).0),
            Some(decoder) => {
                let mut decoded = String::with_capacity(self.raw.len() * 3 + 16);
                let (_, _, has_errors) =
                    decoder.decode_to_string(&self.raw, &mut decoded, self.finished);
                let name = decoder.encoding().name();
                text.push_str(&decoded);
                if has_errors {
                    let line =
                        self.line_after(text[start..].split('\u{fffd}').next().unwrap_or_default());
                    if !self.is_unnamed {
                        return Err(Error::new(format!("the text is not valid {name}"))
                            .on_line(&self.name, line));
                    }
                    self.doubt.get_or_insert((line, "each wrong byte was read as U+FFFD"));
                }
            }
        }
        self.raw.clear();
        Ok(())
    }

    fn unify_line_ends(&mut self, text: &mut String, start: usize) {
        if std::mem::take(&mut self.after_return) && text[start..].starts_with('\n') {
            text.remove(start);
        }
        if memchr::memchr(b'\r', &text.as_bytes()[start..]).is_some() {
            let block = text.split_off(start);
            self.after_return = block.ends_with('\r');
            text.push_str(&block.replace("\r\n", "\n").replace('\r', "\n"));
        }
    }
}

fn unreadable(name: &str, cause: &io::Error) -> Error {
    let message = match cause.kind() {
        io::ErrorKind::UnexpectedEof => "the compressed file is truncated".to_owned(),
        io::ErrorKind::InvalidData | io::ErrorKind::InvalidInput => {
            format!("the compressed file is damaged: {cause}")
        }
        _ => format!("cannot read it: {cause}"),
    };
    Error::new(message).of_kind(ErrorKind::Io).in_file(name)
}

/// The encoding that a file's first bytes show or declare, and the length of its byte-order mark.
fn encoding_of(head: &[u8]) -> Result<(&'static Encoding, usize)> {
    let packed = |kind| Err(Error::new(format!("this is a {kind} file; unpack it first")));
    match head {
        [b'P', b'K', 3, 4, ..] => packed("zip"),
        [b'B', b'Z', b'h', _, b'1', b'A', b'Y', ..] => packed("bzip2"),
        [0x28, 0xb5, 0x2f, 0xfd, ..] => packed("zstd"),
        [0xff, 0xfe, 0, 0, ..] | [0, 0, 0xfe, 0xff, ..] => {
            Err(Error::new("the file is in UTF-32; save it as UTF-8"))
        }
        _ if let Some(marked) = Encoding::for_bom(head) => Ok(marked),
        _ => match declared_encoding(&String::from_utf8_lossy(head)) {
            // The declaration was readable as ASCII, so a claim of UTF-16 is stale.
            Some(label) => match Encoding::for_label_no_replacement(label.as_bytes()) {
                Some(encoding) => Ok((encoding.output_encoding(), 0)),
                None => Err(Error::new(format!("the declared encoding `{label}` is unknown"))),
            },
            None => Ok((UTF_8, 0)),
        },
    }
}

fn declared_encoding(head: &str) -> Option<&str> {
    let declaration = head.trim_start().strip_prefix("<?xml")?.split("?>").next()?;
    declaration.split_once("encoding")?.1.split(['"', '\'']).nth(1)
}
