//! Which encoding a file is in.

use encoding_rs::{MACINTOSH, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

/// A character encoding.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Encoding(pub(crate) &'static encoding_rs::Encoding);

impl Encoding {
    pub fn name(self) -> &'static str {
        if self.0 == MACINTOSH { "Mac Roman" } else { self.0.name() }
    }
}

impl std::str::FromStr for Encoding {
    type Err = String;

    fn from_str(label: &str) -> Result<Self, String> {
        let plain = label.to_ascii_lowercase().replace(['-', '_', ' '], "");
        let known = match plain.as_str() {
            "macroman" => Some(MACINTOSH),
            "utf16" | "utf16le" => Some(UTF_16LE),
            "utf16be" => Some(UTF_16BE),
            "windows1252" | "latin1" => Some(WINDOWS_1252),
            _ => encoding_rs::Encoding::for_label_no_replacement(label.as_bytes()),
        };
        known.map(Self).ok_or_else(|| {
            format!("unknown encoding '{label}'; try utf-8, utf-16le, utf-16be, windows-1252 or macroman")
        })
    }
}

/// What the first bytes say: a byte-order mark, the zero bytes of UTF-16, or an XML declaration.
pub(crate) fn declared(head: &[u8]) -> Result<Option<Encoding>, String> {
    if head.starts_with(&[0xFF, 0xFE, 0, 0]) || head.starts_with(&[0, 0, 0xFE, 0xFF]) {
        return Err("the file is in UTF-32; save it as UTF-8".into());
    }
    if let Some((encoding, _)) = encoding_rs::Encoding::for_bom(head) {
        return Ok(Some(Encoding(encoding)));
    }
    let zeros = |from: usize| head.iter().skip(from).step_by(2).filter(|&&byte| byte == 0).count();
    for (from, encoding) in [(1, UTF_16LE), (0, UTF_16BE)] {
        if zeros(from) * 4 > head.len() && zeros(1 - from) * 20 < head.len() {
            return Ok(Some(Encoding(encoding)));
        }
    }
    let start = String::from_utf8_lossy(&head[..head.len().min(200)]);
    let declaration = start.strip_prefix("<?xml").and_then(|rest| rest.split("?>").next());
    let label = declaration.and_then(|text| text.split_once("encoding")?.1.split(['"', '\'']).nth(1));
    // Bytes that could be read this far are not UTF-16, whatever they claim.
    let named = label.map(str::parse::<Encoding>).transpose()?;
    Ok(named.filter(|named| ![UTF_8, UTF_16LE, UTF_16BE].contains(&named.0)))
}

/// Chooses between UTF-8 and the two old code pages, for bytes that are not all ASCII.
pub(crate) fn recognise(bytes: &[u8], complete: bool) -> Result<Encoding, String> {
    let fault = std::str::from_utf8(bytes).err().filter(|fault| complete || fault.error_len().is_some());
    // Damaged UTF-8 stays UTF-8, and the decoder names the line.
    let accented = |chunk: std::str::Utf8Chunk| chunk.valid().chars().filter(|c| !c.is_ascii()).count();
    let sound: usize = bytes.utf8_chunks().map(accented).sum();
    let broken = bytes.utf8_chunks().filter(|chunk| !chunk.invalid().is_empty()).count();
    if fault.is_none() || sound >= broken {
        return Ok(Encoding(UTF_8));
    }
    let [windows, mac] = [WINDOWS_1252, MACINTOSH].map(|page| plausibility(&page.decode_without_bom_handling(bytes).0));
    match windows - mac {
        2.. if windows > 0 => Ok(Encoding(WINDOWS_1252)),
        ..=-2 if mac > 0 => Ok(Encoding(MACINTOSH)),
        _ => Err("the file is not UTF-8, and its encoding is unclear; save it as UTF-8, or name it with --encoding windows-1252 or --encoding macroman".into()),
    }
}

/// How well the characters beyond ASCII suit a Latin text, each in its place.
fn plausibility(text: &str) -> i64 {
    let chars: Vec<char> = [' '].into_iter().chain(text.chars()).chain([' ']).collect();
    let score = |around: &[char]| {
        let (before, c, after) = (around[0], around[1], around[2]);
        let inside = before.is_alphabetic() && after.is_alphabetic();
        let touches = before.is_alphabetic() || after.is_alphabetic();
        match c {
            _ if c.is_ascii() => 0,
            'æ' | 'œ' | 'ë' if touches => 4,
            'Æ' | 'Œ' if !before.is_lowercase() && touches => 4,
            'á' | 'é' | 'í' | 'ó' | 'ú' | 'à' | 'è' | 'ì' | 'ò' | 'ù' | 'â' | 'ê' | 'î' | 'ô' | 'û' | 'ä' | 'ï'
            | 'ö' | 'ü' | 'ý' | 'ç'
                if touches =>
            {
                2
            }
            '“' | '‘' | '«' | '„' if !before.is_alphabetic() => 4,
            '”' | '’' | '»' if !after.is_alphabetic() => 4,
            '–' | '—' | '…' | '†' | '§' | '\u{A0}' | '·' => {
                if inside {
                    1
                } else {
                    4
                }
            }
            '\u{AD}' if before.is_alphabetic() => 3,
            '’' | 'ﬁ' | 'ﬂ' => 1,
            _ if c.is_uppercase() && !before.is_lowercase() && touches => 1,
            _ => -2,
        }
    };
    chars.windows(3).map(score).sum()
}
