//! Bounds on input, all far above real use. `docs/formats.md` lists them.

/// Characters in one word.
pub const WORD_LENGTH: usize = 1000;
/// Bytes in one line of a format that has a word on each line.
pub const ROW_BYTES: usize = 4 << 20;
/// Tokens after which running text with no punctuation is cut into sentences.
pub const SENTENCE_TOKENS: usize = 1000;
/// Elements inside one another in XML.
pub const XML_DEPTH: usize = 256;
/// Bytes that all references to declared entities may add to an XML file.
pub const ENTITY_BYTES: usize = 16 << 20;
/// Bytes of a document that is read whole: TEI, a spreadsheet, or the text in a zip archive.
pub const DOCUMENT_BYTES: u64 = 256 << 20;
/// A gzip file may unpack to this many times its size, once past [`UNPACKED_ALLOWANCE`].
pub const UNPACKED_RATIO: u64 = 200;
pub const UNPACKED_ALLOWANCE: u64 = 16 << 20;
