//! Reading text files as editors really save them.

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};

/// A file that is in no Unicode encoding. Which legacy code page it uses cannot be known.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("line {line} is not valid {encoding} text. Save the file as UTF-8")]
pub struct TextError {
    line: usize,
    encoding: &'static str,
}

/// Decodes UTF-8 or UTF-16, with or without a byte-order mark, and makes every line end `\n`.
pub fn decode_text(bytes: &[u8]) -> Result<String, TextError> {
    // Without a mark, UTF-16 shows in the zero byte of the first character, which is ASCII in JSON.
    let (encoding, mark) = Encoding::for_bom(bytes).unwrap_or(match bytes {
        [0, _, ..] => (UTF_16BE, 0),
        [_, 0, ..] => (UTF_16LE, 0),
        _ => (UTF_8, 0),
    });
    let (text, malformed) = encoding.decode_without_bom_handling(&bytes[mark..]);
    if malformed {
        let readable = text.split(char::REPLACEMENT_CHARACTER).next().unwrap_or("");
        return Err(TextError {
            line: readable.matches('\n').count() + 1,
            encoding: encoding.name(),
        });
    }
    Ok(text
        .trim_start_matches('\u{feff}')
        .replace("\r\n", "\n")
        .replace('\r', "\n"))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_unicode_form_reads_alike() {
        for saved in ["{\n鍵}", "\u{feff}{\r\n鍵}", "{\r鍵}"] {
            let little: Vec<u8> = saved.encode_utf16().flat_map(u16::to_le_bytes).collect();
            let big: Vec<u8> = saved.encode_utf16().flat_map(u16::to_be_bytes).collect();
            for bytes in [saved.as_bytes(), &little, &big] {
                assert_eq!(decode_text(bytes).unwrap(), "{\n鍵}");
            }
        }
    }

    #[test]
    fn a_legacy_code_page_is_refused_with_its_line() {
        let message = decode_text(b"{\n\"cl\xe9\"}").unwrap_err().to_string();
        assert!(
            message.starts_with("line 2 is not valid UTF-8"),
            "{message}"
        );
    }
}
