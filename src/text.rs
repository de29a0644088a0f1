//! The one place where the bytes of a user's file become text.

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

/// The text of a file, as editors and spreadsheets save it, without its byte-order mark.
///
/// UTF-8 and UTF-16 are recognised with or without a mark. Anything else is read as Windows-1252.
///
/// ```
/// assert_eq!(eigendrift::decode_text(b"\xff\xfex\0\xb2\0"), "x²");
/// assert_eq!(eigendrift::decode_text(b"x\xb2"), "x²");
/// ```
pub fn decode_text(bytes: &[u8]) -> String {
    // A byte-order mark overrides the guess.
    guess(bytes).decode(bytes).0.into_owned()
}

/// Text never holds NUL, so zero bytes are the upper halves of ASCII characters in UTF-16.
fn guess(bytes: &[u8]) -> &'static Encoding {
    let zeros = |offset| bytes.iter().skip(offset).step_by(2).filter(|&&byte| byte == 0).count();
    let (even, odd) = (zeros(0), zeros(1));
    // Asking for one ASCII character in four keeps a stray NUL from changing the whole reading.
    if 8 * even.max(odd) > bytes.len() {
        if odd > even { UTF_16LE } else { UTF_16BE }
    } else if str::from_utf8(bytes).is_ok() {
        UTF_8
    } else {
        WINDOWS_1252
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
