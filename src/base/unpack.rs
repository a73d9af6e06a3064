//! Unpacks gzip and xz streams.

use std::io::{self, BufRead, BufReader, Cursor, Read};

use flate2::bufread::GzDecoder;

pub(super) type Bytes = Box<dyn Read + Send>;

/// A packed file may be packed again by a server or a second download.
const MAX_LAYERS: usize = 3;

/// The first bytes of the unpacked stream, and the whole unpacked stream.
pub(super) fn unpack(bytes: Bytes) -> io::Result<(Vec<u8>, Bytes)> {
    let (mut head, mut bytes) = peek(bytes)?;
    for _ in 0..MAX_LAYERS {
        let inner: Bytes = match head.as_slice() {
            [0x1f, 0x8b, ..] => Box::new(Gzip::new(bytes)),
            [0xfd, b'7', b'z', b'X', b'Z', 0, ..] => {
                Box::new(liblzma::read::XzDecoder::new_multi_decoder(bytes))
            }
            _ => break,
        };
        (head, bytes) = peek(inner)?;
    }
    Ok((head, bytes))
}

/// The first bytes of a stream, and the stream with them put back.
fn peek(mut bytes: Bytes) -> io::Result<(Vec<u8>, Bytes)> {
    let mut head = Vec::new();
    (&mut bytes).take(1024).read_to_end(&mut head)?;
    Ok((head.clone(), Box::new(Cursor::new(head).chain(bytes))))
}

/// The members of a gzip file, one after the other.
///
/// Tapes and some servers pad a file with zeros, which `gzip` accepts and flate2's own reader for
/// several members does not.
struct Gzip {
    /// `None` after the last member.
    member: Option<GzDecoder<BufReader<Bytes>>>,
}

impl Gzip {
    fn new(bytes: Bytes) -> Self {
        Self { member: Some(GzDecoder::new(BufReader::with_capacity(32 << 10, bytes))) }
    }
}

impl Read for Gzip {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while let Some(member) = &mut self.member {
            let count = member.read(buffer)?;
            if count > 0 || buffer.is_empty() {
                return Ok(count);
            }
            let has_more = skip_zeros(member.get_mut())?;
            let finished = self.member.take();
            if has_more {
                self.member = finished.map(|member| GzDecoder::new(member.into_inner()));
            }
        }
        Ok(0)
    }
}

/// Passes over zero bytes, and says whether anything follows them.
fn skip_zeros(bytes: &mut impl BufRead) -> io::Result<bool> {
    loop {
        let available = bytes.fill_buf()?;
        let zeros = available.iter().take_while(|&&byte| byte == 0).count();
        if zeros == 0 {
            return Ok(!available.is_empty());
        }
        bytes.consume(zeros);
    }
}
