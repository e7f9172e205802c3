//! The one place where files become text: unpacking, decoding and line ends.

use crate::encoding::{self, Encoding};
use crate::error::{Error, Result};
use crate::limits;
use encoding_rs::{Decoder, DecoderResult, UTF_8};
use std::io::{self, Cursor, Read};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

const BLOCK: usize = 64 << 10;

/// The number of bytes taken from a file so far, for a progress bar.
#[derive(Clone, Default)]
pub struct Position(Arc<AtomicU64>);

impl Position {
    pub fn get(&self) -> u64 {
        self.0.load(Relaxed)
    }
}

struct Counted<R>(R, Position);

impl<R: Read> Read for Counted<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let length = self.0.read(buffer)?;
        self.1.0.fetch_add(length as u64, Relaxed);
        Ok(length)
    }
}

/// A line, or a piece of a very long one.
pub struct Line<'a> {
    /// Without its line end.
    pub text: &'a str,
    /// From 1.
    pub number: usize,
    /// Where it starts in the decoded text.
    pub offset: usize,
    /// False for a piece that the line goes on after.
    pub complete: bool,
}

/// A stream of decoded text.
pub struct Input {
    name: String,
    bytes: Box<dyn Read + Send>,
    position: Position,
    unpacked: u64,
    /// None while everything read is ASCII.
    decoder: Option<Decoder>,
    text: String,
    /// How much of `text` has been handed out, and how much was dropped before it.
    used: usize,
    dropped: usize,
    line: usize,
    ended: bool,
    pub(crate) warnings: Vec<String>,
}

impl Input {
    pub fn open(path: &Path, encoding: Option<Encoding>) -> Result<Self> {
        let file = std::fs::File::open(path).map_err(|source| Error::io(path.display(), source))?;
        Self::new(&path.display().to_string(), file, encoding)
    }

    /// Text that is already in memory. Offsets are into exactly this string.
    pub fn from_text(name: &str, text: &str) -> Self {
        Self { text: text.into(), ended: true, ..Self::unread(name, Box::new(io::empty()), Position::default()) }
    }

    fn unread(name: &str, bytes: Box<dyn Read + Send>, position: Position) -> Self {
        Self {
            name: name.into(),
            bytes,
            position,
            unpacked: 0,
            decoder: None,
            text: String::new(),
            used: 0,
            dropped: 0,
            line: 1,
            ended: false,
            warnings: Vec::new(),
        }
    }

    /// Reads a stream, gzipped or not. Without `encoding`, it is recognised.
    pub fn new(name: &str, source: impl Read + Send + 'static, encoding: Option<Encoding>) -> Result<Self> {
        let position = Position::default();
        let mut input = Self::unread(name, Box::new(Counted(source, position.clone())), position);
        let mut head = input.block(BLOCK)?;
        if head.starts_with(&[0x1F, 0x8B]) {
            let packed = Cursor::new(head).chain(input.bytes);
            input.bytes = Box::new(flate2::read::MultiGzDecoder::new(packed));
            head = input.block(BLOCK)?;
        }
        if head.starts_with(b"PK\x03\x04") {
            head.extend(input.block(limits::DOCUMENT_BYTES as usize)?);
            let text = crate::formats::office::text(name, head)?;
            return Ok(Self { text, ended: true, ..input });
        }
        let declared = encoding::declared(&head).map_err(|cause| Error::file(name, cause));
        let encoding = if encoding.is_some() { encoding } else { declared? };
        if let Some(kind) = binary_kind(&head, encoding.is_some_and(|known| !known.0.is_ascii_compatible())) {
            return Err(Error::file(name, format!("this is {kind}, not text; save it as plain text, .docx or .odt")));
        }
        input.decoder = encoding.map(|known| known.0.new_decoder());
        let last = head.len() < BLOCK;
        input.decode(head, last)?;
        Ok(input)
    }

    pub fn name(&self) -> &str {
        &self.name
    }

    pub fn position(&self) -> Position {
        self.position.clone()
    }

    /// The text that is read but not yet handed out: at first, the start of the file.
    pub fn head(&self) -> &str {
        &self.text[self.used..]
    }

    fn block(&mut self, size: usize) -> Result<Vec<u8>> {
        let mut bytes = Vec::with_capacity(BLOCK);
        let read = (&mut self.bytes).take(size as u64).read_to_end(&mut bytes);
        read.map_err(|source| match source.kind() {
            io::ErrorKind::UnexpectedEof | io::ErrorKind::InvalidInput | io::ErrorKind::InvalidData => {
                Error::file(&self.name, format!("the gzip file is damaged or cut short ({source})"))
            }
            _ => Error::io(&self.name, source),
        })?;
        self.unpacked += bytes.len() as u64;
        if self.unpacked > limits::UNPACKED_ALLOWANCE + self.position.get() * limits::UNPACKED_RATIO {
            let cause = format!(
                "it unpacks to more than {} times its size, which is the limit; unpack it first if it is a real text",
                limits::UNPACKED_RATIO
            );
            return Err(Error::file(&self.name, cause));
        }
        Ok(bytes)
    }

    /// An error at the end of what is decoded, plus `further` bytes of ASCII.
    fn fault(&self, further: &[u8], cause: &str) -> Error {
        let ahead = [self.head().as_bytes(), further].concat();
        let count = |end: u8| ahead.iter().filter(|&&byte| byte == end).count();
        Error::line(&self.name, self.line + count(b'\n').max(count(b'\r')), cause)
    }

    fn decode(&mut self, mut bytes: Vec<u8>, mut last: bool) -> Result<()> {
        if self.decoder.is_none() && !bytes.is_ascii() {
            if !last {
                let more = self.block(4 * BLOCK)?;
                last = more.len() < 4 * BLOCK;
                bytes.extend(more);
            }
            let plain = &bytes[..bytes.iter().position(|byte| !byte.is_ascii()).unwrap_or(0)];
            let found = encoding::recognise(&bytes, last).map_err(|cause| self.fault(plain, &cause))?;
            if found.0 != UTF_8 {
                self.warnings.push(format!(
                    "{}: not UTF-8; read as {} (--encoding overrides)",
                    self.name,
                    found.name()
                ));
            }
            self.decoder = Some(found.0.new_decoder_without_bom_handling());
        }
        let start = self.text.len();
        match &mut self.decoder {
            None => self.text.push_str(&String::from_utf8_lossy(&bytes)),
            Some(decoder) => {
                self.text.reserve(bytes.len() * 3 + 16);
                let (result, _) = decoder.decode_to_string_without_replacement(&bytes, &mut self.text, last);
                if result != DecoderResult::InputEmpty {
                    let name = Encoding(decoder.encoding()).name();
                    return Err(self.fault(
                        &[],
                        &format!("these bytes are not valid {name}; mend them, or name the encoding with --encoding"),
                    ));
                }
            }
        }
        if let Some(place) = self.text[start..].find('\0') {
            self.text.truncate(start + place);
            return Err(self.fault(&[], "a zero byte: the file is binary or damaged"));
        }
        self.ended = last;
        Ok(())
    }

    fn refill(&mut self) -> Result<()> {
        self.text.drain(..self.used);
        self.dropped += std::mem::take(&mut self.used);
        let bytes = self.block(BLOCK)?;
        let last = bytes.len() < BLOCK;
        self.decode(bytes, last)
    }

    /// The next line, or about `most` bytes of it, cut after white space.
    pub fn piece(&mut self, most: usize) -> Result<Option<Line<'_>>> {
        let (length, skip) = loop {
            let rest = self.head().as_bytes();
            let window = &rest[..rest.len().min(most)];
            match window.iter().position(|&byte| byte == b'\n' || byte == b'\r') {
                // A CR at the end of what is read may be half of a CR LF.
                Some(end) if end + 2 >= rest.len() && !self.ended => {}
                Some(end) => {
                    let ending = [&b"\r\r\n"[..], b"\r\n"].into_iter().find(|ending| rest[end..].starts_with(ending));
                    break (end, ending.map_or(1, <[u8]>::len));
                }
                None if rest.len() > most => {
                    let edge = (0..=most).rev().find(|&edge| self.head().is_char_boundary(edge)).unwrap_or(0);
                    let text = &self.head()[..edge];
                    let cut = text.rfind(char::is_whitespace).or_else(|| text.rfind([',', '.', ';', '·']));
                    break (cut.filter(|&cut| cut > 0).unwrap_or(edge), 0);
                }
                None if self.ended && rest.is_empty() => return Ok(None),
                None if self.ended => break (rest.len(), 0),
                None => {}
            }
            self.refill()?;
        };
        let (start, number) = (self.used, self.line);
        self.used += length + skip;
        self.line += usize::from(skip > 0);
        let complete = skip > 0 || self.used == self.text.len() && self.ended;
        Ok(Some(Line { text: &self.text[start..start + length], number, offset: self.dropped + start, complete }))
    }

    /// The next whole line and its number.
    pub fn line(&mut self) -> Result<Option<(usize, &str)>> {
        let Some(line) = self.piece(limits::ROW_BYTES)? else { return Ok(None) };
        let (number, offset, length, complete) = (line.number, line.offset, line.text.len(), line.complete);
        if !complete {
            return Err(Error::line(
                &self.name,
                number,
                format!("the line is longer than the limit of {} MiB", limits::ROW_BYTES >> 20),
            ));
        }
        // Files joined with `cat` carry their byte-order marks along.
        Ok(Some((number, self.text[offset - self.dropped..][..length].trim_start_matches('\u{FEFF}'))))
    }

    /// All that is left, with its line ends as they are.
    pub fn read_all(&mut self) -> Result<String> {
        while !self.ended {
            self.refill()?;
            if self.text.len() as u64 > limits::DOCUMENT_BYTES {
                return Err(Error::file(
                    &self.name,
                    format!("larger than the limit of {} MiB for this format", limits::DOCUMENT_BYTES >> 20),
                ));
            }
        }
        self.text.drain(..std::mem::take(&mut self.used));
        Ok(std::mem::take(&mut self.text))
    }
}

fn binary_kind(head: &[u8], wide: bool) -> Option<&'static str> {
    const SIGNATURES: [(&[u8], &str); 8] = [
        (b"%PDF-", "a PDF file"),
        (b"\xD0\xCF\x11\xE0", "an old Microsoft Office file"),
        (b"{\\rtf", "an RTF file"),
        (b"\x89PNG", "a PNG image"),
        (b"\xFF\xD8\xFF", "a JPEG image"),
        (b"GIF8", "a GIF image"),
        (b"\xFD7zXZ", "an xz archive"),
        (b"PRISCIAN", "a Priscian model"),
    ];
    let controls = head.iter().filter(|&&byte| byte < 9 || (14..26).contains(&byte)).count();
    let signed = SIGNATURES
        .iter()
        .find(|(signature, kind)| head.starts_with(signature) && (!kind.contains("model") || controls > 0));
    signed.map(|found| found.1).or((!wide && controls * 50 > head.len() + 50).then_some("a binary file"))
}

/// The paths themselves, with each folder replaced by the files under it in order of name.
/// Hidden files, and the lock files of word processors, are left out.
pub fn files_under(paths: &[PathBuf]) -> Result<Vec<PathBuf>> {
    let mut files = Vec::new();
    for path in paths {
        if !path.is_dir() {
            files.push(path.clone());
            continue;
        }
        let listed = path.read_dir().and_then(|entries| entries.map(|entry| Ok(entry?.path())).collect());
        let mut inside: Vec<PathBuf> = listed.map_err(|source| Error::io(path.display(), source))?;
        inside.retain(|entry| {
            let name = entry.file_name().unwrap_or_default().to_string_lossy();
            let circles = entry.is_symlink()
                && entry
                    .canonicalize()
                    .is_ok_and(|target| path.canonicalize().is_ok_and(|here| here.starts_with(target)));
            !(name.starts_with('.') || name.starts_with("~$") || circles)
        });
        inside.sort();
        files.extend(files_under(&inside)?);
    }
    Ok(files)
}

/// The numbered lines of a small file of ours, without `#` comments and blank lines.
pub fn significant_lines(text: &str) -> impl Iterator<Item = (usize, &str)> {
    let lines = text.split(if text.contains('\n') { '\n' } else { '\r' });
    let bare = lines.map(|line| line.split('#').next().unwrap_or_default().trim());
    (1..).zip(bare).filter(|line| !line.1.is_empty())
}
