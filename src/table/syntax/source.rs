//! From the bytes of a file to text: gzip, encodings, line ends and typographic characters.

use crate::table::error::{TableError, quote};
use crate::table::options::ReadOptions;
use encoding_rs::{Encoding, UTF_16BE, UTF_16LE, WINDOWS_1252};
use encoding_rs_io::DecodeReaderBytesBuilder;
use flate2::read::MultiGzDecoder;
use std::borrow::Cow;
use std::fs::File;
use std::io::{self, Cursor, Read};
use std::path::Path;

/// The most bytes that a table may have, packed or unpacked.
const MAX_BYTES: u64 = 1 << 30;
/// More than this is unpacked only after a pass that keeps nothing has measured it.
const UNMEASURED_BYTES: u64 = 64 << 20;
const GZIP: &[u8] = &[0x1f, 0x8b];
const HEAD_BYTES: usize = 64;
const BINARY: &str = "the file is binary, not text";

pub type Stream<'a> = Box<dyn Read + Send + 'a>;

/// How messages call the input at a path.
pub fn display_name(path: &Path) -> Cow<'_, str> {
    if path == Path::new("-") { "standard input".into() } else { path.to_string_lossy() }
}

/// Opens a file, or standard input for `-`, and tells its size if it has one.
pub fn open(path: &Path) -> io::Result<(Stream<'static>, u64)> {
    if path == Path::new("-") {
        return Ok((Box::new(io::stdin()), 0));
    }
    let file = File::open(path)?;
    let size = file.metadata()?.len();
    Ok((Box::new(file), size))
}

/// Reads to the end, expecting `size` bytes, unless that is past the limit.
pub fn read_all(stream: impl Read, size: u64) -> Result<Vec<u8>, TableError> {
    check_size(size)?;
    let mut bytes = Vec::with_capacity(size as usize);
    check_size(stream.take(MAX_BYTES + 1).read_to_end(&mut bytes)? as u64)?;
    Ok(bytes)
}

fn check_size(size: u64) -> Result<(), TableError> {
    match size {
        0..=MAX_BYTES => Ok(()),
        _ => Err(TableError::new("the input is larger than the limit of 1 GiB, unpacked")),
    }
}

/// Whether a file is neither text nor in a format that tables are known to come in.
pub fn is_binary(bytes: &[u8]) -> bool {
    let head = &bytes[..bytes.len().min(HEAD_BYTES)];
    encoding(head, &ReadOptions::default()) == Err(TableError::new(BINARY))
}

/// The whole content of a file as text: unpacked, in UTF-8, and made tidy.
pub fn decode<'a>(bytes: &'a [u8], options: &ReadOptions) -> Result<Cow<'a, str>, TableError> {
    let head = &bytes[..bytes.len().min(HEAD_BYTES)];
    if !head.starts_with(GZIP) && encoding(head, options)?.is_none() {
        return Ok(tidy(bytes));
    }
    let stream = || transcode(Box::new(bytes), options);
    let mut unpacked = Vec::new();
    let mut first = stream()?;
    if first.by_ref().take(UNMEASURED_BYTES).read_to_end(&mut unpacked)? as u64 == UNMEASURED_BYTES
    {
        drop(unpacked);
        let rest = io::copy(&mut first.take(MAX_BYTES), &mut io::sink())?;
        unpacked = read_all(stream()?, UNMEASURED_BYTES + rest)?;
    }
    Ok(Cow::Owned(match String::from_utf8(unpacked) {
        Ok(text) if is_tidy(text.as_bytes()) => text,
        Ok(text) => tidy(text.as_bytes()).into_owned(),
        Err(error) => tidy(error.as_bytes()).into_owned(),
    }))
}

/// Unpacks a stream and turns a marked or declared encoding into UTF-8.
pub fn transcode<'a>(stream: Stream<'a>, options: &ReadOptions) -> Result<Stream<'a>, TableError> {
    let (mut head, mut stream) = peek(stream)?;
    if head.starts_with(GZIP) {
        (head, stream) = peek(Box::new(Gunzip(MultiGzDecoder::new(stream))))?;
    }
    Ok(match encoding(&head, options)? {
        None => stream,
        known => Box::new(DecodeReaderBytesBuilder::new().encoding(known).build(stream)),
    })
}

/// The first bytes of a stream, and the stream as it was.
pub fn peek(mut stream: Stream<'_>) -> io::Result<(Vec<u8>, Stream<'_>)> {
    let mut head = Vec::new();
    stream.by_ref().take(HEAD_BYTES as u64).read_to_end(&mut head)?;
    Ok((head.clone(), Box::new(Cursor::new(head).chain(stream))))
}

/// A decoder whose errors say what they mean for the file.
struct Gunzip<R>(MultiGzDecoder<R>);

impl<R: Read> Read for Gunzip<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.0.read(buffer).map_err(|error| {
            let cause = format!("the gzip data is truncated or damaged ({error})");
            io::Error::new(error.kind(), TableError::new(cause))
        })
    }
}

/// The encoding to convert from, judged by the first bytes. Binary files are refused here.
fn encoding(head: &[u8], options: &ReadOptions) -> Result<Option<&'static Encoding>, TableError> {
    const FOREIGN: [(&[u8], &str); 10] = [
        (b"PK\x03\x04", "a workbook or a zip archive, not text; if it is gzipped, unpack it"),
        (b"\xd0\xcf\x11\xe0", "an old Excel workbook; save the table as .xlsx or CSV"),
        (b"\x93NUMPY", "a NumPy array, not text; if it is gzipped, unpack it"),
        (b"\xfd7zXZ", "packed with xz; unpack it first"),
        (b"BZh9", "packed with bzip2; unpack it first"),
        (b"\x28\xb5\x2f\xfd", "packed with zstd; unpack it first"),
        (GZIP, "packed with gzip twice; unpack it first"),
        (b"%PDF", "a PDF document, not a table"),
        (b"\xff\xfe\0\0", "in UTF-32; save it as UTF-8"),
        (b"\0\0\xfe\xff", "in UTF-32; save it as UTF-8"),
    ];
    if let Some((_, kind)) = FOREIGN.iter().find(|(magic, _)| head.starts_with(magic)) {
        return Err(TableError::new(format!("the file is {kind}")));
    }
    let unknown = |label: &str| TableError::new(format!("unknown encoding {}", quote(label)));
    let declared = options.encoding.as_deref();
    let declared = declared
        .map(|label| {
            Encoding::for_label_no_replacement(label.as_bytes()).ok_or_else(|| unknown(label))
        })
        .transpose()?;
    if let Some((marked, _)) = Encoding::for_bom(head) {
        return Ok((marked != encoding_rs::UTF_8).then_some(marked));
    }
    let zeros = |parity| head.iter().skip(parity).step_by(2).filter(|&&byte| byte == 0).count();
    match (zeros(0), zeros(1)) {
        _ if declared.is_some() => Ok(declared),
        (0, 0) => Ok(None),
        (0, odd) if odd > head.len() / 4 => Ok(Some(UTF_16LE)),
        (even, 0) if even > head.len() / 4 => Ok(Some(UTF_16BE)),
        _ => Err(TableError::new(BINARY)),
    }
}

/// Whether bytes are ASCII with a line feed after every carriage return.
fn is_tidy(bytes: &[u8]) -> bool {
    let pairs = bytes.iter().zip(bytes.get(1..).unwrap_or_default());
    // A fold without an early exit is compiled to vector instructions.
    bytes.is_ascii() && !pairs.fold(false, |lone, (&a, &b)| lone | ((a == b'\r') & (b != b'\n')))
}

/// Text whose lines end in a line feed, with ASCII in place of its typographic doubles.
///
/// Bytes that are not UTF-8 are read as Windows-1252. That can garble a name, but no number.
pub fn tidy(bytes: &[u8]) -> Cow<'_, str> {
    if is_tidy(bytes)
        && let Ok(text) = str::from_utf8(bytes)
    {
        return text.into();
    }
    let mut text = String::with_capacity(bytes.len());
    for chunk in bytes.utf8_chunks() {
        let stray = WINDOWS_1252.decode_without_bom_handling(chunk.invalid()).0;
        let mut characters = chunk.valid().chars().chain(stray.chars()).peekable();
        while let Some(character) = characters.next() {
            match character {
                '\r' if characters.peek() == Some(&'\n') => {}
                '\r' | '\u{85}' | '\u{2028}' => text.push('\n'),
                '\0'..='\x7f' => text.push(character),
                '\u{feff}' | '\u{200b}' | '\u{200e}' | '\u{200f}' => {}
                '\u{2212}' | '\u{2010}'..='\u{2014}' | '─' => text.push('-'),
                '\u{a0}' | '\u{2000}'..='\u{200a}' | '\u{202f}' | '\u{3000}' => text.push(' '),
                '“' | '”' => text.push('"'),
                '‘' | '’' => text.push('\''),
                '│' => text.push('|'),
                '┌' | '┐' | '└' | '┘' | '├' | '┤' | '┬' | '┴' | '┼' => {
                    text.push('+')
                }
                '→' | '⇾' | '\u{f522}' => text.push_str("->"),
                '…' | '⋮' | '⋯' => text.push_str("..."),
                // The full-width forms of East Asian keyboards.
                '\u{ff01}'..='\u{ff5e}' => text.push(char::from((character as u32 - 0xfee0) as u8)),
                _ => text.push(character),
            }
        }
    }
    text.into()
}

/// Whether a name depends on the guess that `tidy` makes for the bytes of a legacy code page.
pub fn is_guessed(name: &str, bytes: &[u8]) -> bool {
    let is_plain = || !bytes.starts_with(GZIP) && Encoding::for_bom(bytes).is_none();
    !name.is_ascii() && is_plain() && memchr::memmem::find(bytes, name.as_bytes()).is_none()
}
