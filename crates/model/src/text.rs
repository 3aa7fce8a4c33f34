//! Text as people save it, turned into UTF-8 with `\n` line ends.

use std::io::{self, BufRead, Read};

use encoding_rs::{Decoder, Encoding, UTF_16BE, UTF_16LE, WINDOWS_1252};

const BLOCK_BYTES: usize = 1 << 16;

/// Decodes a whole file as [`TextReader`] does.
///
/// ```
/// assert_eq!(implicitize_model::decode_text(b"\xEF\xBB\xBFt\r\nt\xB2\r"), "t\nt²\n");
/// ```
pub fn decode_text(bytes: &[u8]) -> String {
    let mut transcoder = Transcoder::default();
    let mut text = String::with_capacity(bytes.len());
    transcoder.convert(bytes, true, &mut text);
    text
}

/// Reads any common text encoding as UTF-8, in constant memory.
///
/// UTF-16 is recognised with or without a byte-order mark. Anything else is UTF-8, where stray
/// bytes count as Windows-1252 (a superset of Latin-1). Marks are dropped, and CRLF and CR
/// become `\n`.
pub struct TextReader<R> {
    source: R,
    transcoder: Transcoder,
    block: Vec<u8>,
    text: String,
    position: usize,
    finished: bool,
}

impl<R: Read> TextReader<R> {
    /// Wraps `source`, which need not be buffered.
    pub fn new(source: R) -> Self {
        Self {
            source,
            transcoder: Transcoder::default(),
            block: vec![0; BLOCK_BYTES],
            text: String::new(),
            position: 0,
            finished: false,
        }
    }
}

impl<R: Read> BufRead for TextReader<R> {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        while self.position == self.text.len() && !self.finished {
            let count = self.source.read(&mut self.block)?;
            self.finished = count == 0;
            self.position = 0;
            self.text.clear();
            self.transcoder.convert(&self.block[..count], self.finished, &mut self.text);
        }
        Ok(&self.text.as_bytes()[self.position..])
    }

    fn consume(&mut self, amount: usize) {
        self.position = (self.position + amount).min(self.text.len());
    }
}

impl<R: Read> Read for TextReader<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.fill_buf()?.read(buffer)?;
        self.consume(count);
        Ok(count)
    }
}

#[derive(Default)]
struct Transcoder {
    /// Bytes held back: too few to tell the encoding, or an unfinished UTF-8 sequence.
    pending: Vec<u8>,
    started: bool,
    utf16: Option<Decoder>,
    after_return: bool,
}

impl Transcoder {
    fn convert(&mut self, bytes: &[u8], last: bool, text: &mut String) {
        self.pending.extend_from_slice(bytes);
        if !self.started {
            if self.pending.len() < 2 && !last {
                return;
            }
            self.started = true;
            self.utf16 =
                detect_utf16(&self.pending).map(Encoding::new_decoder_without_bom_handling);
        }
        let decoded = self.decode_pending(last);
        self.append_normalised(&decoded, text);
    }

    fn decode_pending(&mut self, last: bool) -> String {
        let mut bytes = std::mem::take(&mut self.pending);
        if self.utf16.is_none() {
            match String::from_utf8(bytes) {
                Ok(clean) => return clean,
                Err(error) => bytes = error.into_bytes(),
            }
        }
        // Two bytes of UTF-16, or a held-back one, give at most three of UTF-8.
        let mut decoded = String::with_capacity(2 * bytes.len() + 16);
        if let Some(decoder) = &mut self.utf16 {
            let _ = decoder.decode_to_string(&bytes, &mut decoded, last);
            return decoded;
        }
        let mut chunks = bytes.utf8_chunks().peekable();
        while let Some(chunk) = chunks.next() {
            decoded.push_str(chunk.valid());
            if chunks.peek().is_none() && !last {
                self.pending = chunk.invalid().to_vec();
            } else {
                decoded.push_str(&WINDOWS_1252.decode_without_bom_handling(chunk.invalid()).0);
            }
        }
        decoded
    }

    fn append_normalised(&mut self, decoded: &str, text: &mut String) {
        const END_OF_FILE: char = '\u{1a}';
        const MARK: char = '\u{feff}';
        if !self.after_return && !['\r', END_OF_FILE, MARK].iter().any(|&c| decoded.contains(c)) {
            return text.push_str(decoded);
        }
        for character in decoded.chars() {
            match character {
                '\r' => text.push('\n'),
                '\n' if self.after_return => {}
                END_OF_FILE | MARK => {}
                other => text.push(other),
            }
            self.after_return = character == '\r';
        }
    }
}

/// Without a mark, UTF-16 shows by the zero byte in its first, ASCII, character.
fn detect_utf16(start: &[u8]) -> Option<&'static Encoding> {
    match start {
        [0xFF, 0xFE, ..] | [1..=0x7F, 0, ..] => Some(UTF_16LE),
        [0xFE, 0xFF, ..] | [0, 1..=0x7F, ..] => Some(UTF_16BE),
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    struct OneByteAtATime<'a>(&'a [u8]);

    impl Read for OneByteAtATime<'_> {
        fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
            self.0.read(&mut buffer[..1])
        }
    }

    #[test]
    fn every_encoding_reads_alike_whole_or_streamed() {
        let saved = "x = t²\r\n# café\ry = t\né";
        let marked = format!("\u{feff}{saved}");
        let files: [Vec<u8>; 7] = [
            saved.into(),
            marked.clone().into(),
            saved.chars().map(|c| c as u8).collect(),
            saved.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            saved.encode_utf16().flat_map(u16::to_be_bytes).collect(),
            marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        ];
        for bytes in files {
            let expected = "x = t²\n# café\ny = t\né";
            assert_eq!(decode_text(&bytes), expected);
            let streamed = io::read_to_string(TextReader::new(OneByteAtATime(&bytes)));
            assert_eq!(streamed.unwrap(), expected);
        }
    }
}
