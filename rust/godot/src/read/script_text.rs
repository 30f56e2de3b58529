//! Searching a GDScript for the name of a node, also in an export, which has no source code.

use godot::classes::file_access::CompressionMode;
use godot::classes::{FileAccess, Script};
use godot::prelude::*;

/// Each byte of an identifier in a `.gdc` file is XORed with this.
const MASK: u8 = 0xb6;

pub(super) enum ScriptText {
    Source(String),
    /// The identifiers, constants and tokens of a `.gdc` file.
    Tokens(Vec<u8>),
}

impl ScriptText {
    /// Other languages are not searched. An export has nothing of them to search, and must behave
    /// as the editor does.
    pub fn of(script: &Gd<Script>) -> Self {
        match script.is_class("GDScript") {
            true if script.has_source_code() => Self::Source(script.get_source_code().to_string()),
            true => Self::Tokens(tokens(&format!("{}c", script.get_path())).unwrap_or_default()),
            false => Self::Source(String::new()),
        }
    }

    /// Whether `name` may be part of a node path, as in `$Name` or `get_node("../Name")`.
    pub fn mentions(&self, name: &str) -> bool {
        match self {
            Self::Source(code) => has_word(code.as_bytes(), name, b"$/\"'"),
            Self::Tokens(bytes) => {
                let letters = name.chars().flat_map(|it| u32::from(it).to_le_bytes());
                let length = (name.chars().count() as u32).to_le_bytes();
                let identifier =
                    Vec::from_iter(length.into_iter().chain(letters.map(|it| it ^ MASK)));
                // A string follows its length, whose last byte is 0.
                bytes.windows(identifier.len()).any(|it| it == identifier)
                    || has_word(bytes, name, b"/\0")
            }
        }
    }
}

/// Whether `text` has the whole of `word` after one of `openers`.
fn has_word(text: &[u8], word: &str, openers: &[u8]) -> bool {
    let is_letter = |byte: &u8| byte.is_ascii_alphanumeric() || *byte == b'_';
    let mut starts = (0..text.len()).filter(|&at| openers.contains(&text[at]));
    starts.any(|at| {
        let rest = text[at + 1..].strip_prefix(word.as_bytes());
        rest.is_some_and(|rest| !rest.first().is_some_and(is_letter))
    })
}

/// The file begins with `GDSC`, a version, and the size of the rest if that is compressed.
fn tokens(path: &str) -> Option<Vec<u8>> {
    let file = FileAccess::file_exists(path).then(|| FileAccess::get_file_as_bytes(path))?;
    let (header, rest) = file.as_slice().strip_prefix(b"GDSC")?.split_at_checked(8)?;
    match u32::from_le_bytes(header[4..].try_into().ok()?) {
        0 => Some(rest.to_vec()),
        size => {
            let whole =
                PackedByteArray::from(rest).decompress(size as usize, CompressionMode::ZSTD);
            Some(whole.ok()?.to_vec())
        }
    }
}
