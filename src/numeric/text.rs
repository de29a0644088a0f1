//! The one place where the bytes of a user's file become text.

/// Windows-1252 from 0x80 to 0x9f, where it differs from Unicode. A general library would add the tables of
/// every other encoding to the page's download.
const WINDOWS_1252: &str = "€\u{81}‚ƒ„…†‡ˆ‰Š‹Œ\u{8d}Ž\u{8f}\u{90}‘’“”•–—˜™š›œ\u{9d}žŸ";

/// The text of a file, as editors and spreadsheets save it, without its byte-order mark.
///
/// UTF-8 and UTF-16 are recognised with or without a mark. Anything else is read as Windows-1252.
///
/// ```
/// assert_eq!(eigendrift::decode_text(b"\xff\xfex\0\xb2\0"), "x²");
/// assert_eq!(eigendrift::decode_text(b"x\xb2"), "x²");
/// ```
pub fn decode_text(bytes: &[u8]) -> String {
    let (encoding, mark) = Encoding::of(bytes);
    encoding.decode(&bytes[mark..])
}

#[derive(Clone, Copy)]
pub enum Encoding {
    /// UTF-8, as a mark says.
    Marked,
    /// UTF-8 if it is valid as that, and else Windows-1252.
    Unmarked,
    Utf16(fn([u8; 2]) -> u16),
}

impl Encoding {
    /// From the start of a file, with the length of its byte-order mark.
    pub fn of(bytes: &[u8]) -> (Encoding, usize) {
        let zeros = |offset| bytes.iter().skip(offset).step_by(2).filter(|&&byte| byte == 0).count();
        let (even, odd) = (zeros(0), zeros(1));
        match bytes {
            [0xef, 0xbb, 0xbf, ..] => (Encoding::Marked, 3),
            [0xff, 0xfe, ..] => (Encoding::Utf16(u16::from_le_bytes), 2),
            [0xfe, 0xff, ..] => (Encoding::Utf16(u16::from_be_bytes), 2),
            // Text never holds NUL, so zero bytes are the upper halves of ASCII characters in UTF-16.
            // Asking for one such character in four keeps a stray NUL from changing the whole reading.
            _ if 8 * even.max(odd) > bytes.len() => {
                (Encoding::Utf16(if odd > even { u16::from_le_bytes } else { u16::from_be_bytes }), 0)
            }
            _ => (Encoding::Unmarked, 0),
        }
    }

    pub fn decode(self, bytes: &[u8]) -> String {
        match self {
            Encoding::Marked => String::from_utf8_lossy(bytes).into_owned(),
            Encoding::Unmarked => str::from_utf8(bytes)
                .map_or_else(|_| bytes.iter().copied().map(windows_1252).collect(), String::from),
            Encoding::Utf16(order) => utf16(bytes, order),
        }
    }

    /// How many of these `bytes` can be decoded without those that follow.
    pub fn whole_characters(self, bytes: &[u8]) -> usize {
        match self {
            // A high surrogate waits for its partner.
            Encoding::Utf16(order) => {
                let pairs = bytes.as_chunks().0;
                2 * pairs
                    .iter()
                    .rposition(|&pair| !(0xd800..0xdc00).contains(&order(pair)))
                    .map_or(pairs.len(), |last| last + 1)
            }
            _ => bytes.iter().rposition(u8::is_ascii).map_or(bytes.len(), |last| last + 1),
        }
    }
}

fn utf16(bytes: &[u8], order: fn([u8; 2]) -> u16) -> String {
    let (pairs, odd_byte) = bytes.as_chunks();
    let characters = char::decode_utf16(pairs.iter().copied().map(order)).map(Result::ok);
    characters
        .chain(odd_byte.iter().map(|_| None))
        .map(|it| it.unwrap_or(char::REPLACEMENT_CHARACTER))
        .collect()
}

fn windows_1252(byte: u8) -> char {
    match byte {
        0x80..=0x9f => {
            WINDOWS_1252.chars().nth(usize::from(byte - 0x80)).unwrap_or(char::REPLACEMENT_CHARACTER)
        }
        _ => byte.into(),
    }
}

#[cfg(test)]
mod tests {
    use super::decode_text;

    #[test]
    fn every_unicode_encoding_gives_the_same_text() {
        let text = "# Itô\r\ndx = −𝜔·x² dt";
        for marked in [text.to_owned(), format!("\u{feff}{text}")] {
            assert_eq!(decode_text(marked.as_bytes()), text);
            for order in [u16::to_le_bytes, u16::to_be_bytes] {
                assert_eq!(decode_text(&marked.encode_utf16().flat_map(order).collect::<Vec<u8>>()), text);
            }
        }
    }

    #[test]
    fn other_bytes_are_windows_1252() {
        assert_eq!(decode_text(b"It\xf4 \x96 \xb5\xb7x\xb2"), "Itô – µ·x²");
    }
}
