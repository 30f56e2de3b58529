//! The text of a saved level of any kind, as games really hand it back.

use serde::de::DeserializeOwned;
use serde_json::Value;

/// Text that holds no level of a version that this release reads.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Unreadable {
    #[error(
        "The saved level is empty. Pass the text that to_json() returned, and check that its file \
         could be read."
    )]
    Empty,
    #[error(
        "load_level was given a path, not a level. Pass the file's text: \
         FileAccess.get_file_as_string(path)."
    )]
    Path,
    #[error("The saved level was not read as UTF-8 text. Save its file as UTF-8, not UTF-16.")]
    Encoding,
    #[error("The saved level is damaged: {0}. Load an intact copy, or generate a new level.")]
    Damaged(String),
    #[error(
        "The saved level has format version {found}, and this release reads up to version \
         {known}. Load it with a newer release of Undercroft."
    )]
    Newer { found: u64, known: u64 },
}

/// What `text` holds, and its JSON, if its version is at most `known`.
pub(crate) fn read<T: DeserializeOwned>(text: &str, known: u64) -> Result<(T, Value), Unreadable> {
    let text = text.trim_start_matches('\u{feff}').trim_end();
    if text.is_empty() {
        return Err(Unreadable::Empty);
    } else if text.starts_with("user://") || text.starts_with("res://") {
        return Err(Unreadable::Path);
    } else if text.starts_with(char::REPLACEMENT_CHARACTER) {
        return Err(Unreadable::Encoding);
    }
    let mut value: Value = serde_json::from_str(text).map_err(damaged)?;
    make_whole(&mut value);
    match value.get("version").and_then(Value::as_u64) {
        Some(found) if found > known => Err(Unreadable::Newer { found, known }),
        Some(1..) => Ok((
            serde_path_to_error::deserialize(&value).map_err(damaged)?,
            value,
        )),
        _ => Err(damaged(
            "it has no valid \"version\", so it is not from to_json()",
        )),
    }
}

pub(crate) fn damaged(fault: impl ToString) -> Unreadable {
    Unreadable::Damaged(fault.to_string())
}

/// A game that keeps the level inside its own save data passes it through Godot's JSON, which
/// writes every 1 back as 1.0.
fn make_whole(value: &mut Value) {
    match value {
        Value::Array(values) => values.iter_mut().for_each(make_whole),
        Value::Object(fields) => fields.values_mut().for_each(make_whole),
        Value::Number(number) if number.is_f64() => {
            let is_whole = |float: &f64| float.fract() == 0.0 && float.abs() < 1e15;
            if let Some(float) = number.as_f64().filter(is_whole) {
                *value = Value::from(float as i64);
            }
        }
        _ => {}
    }
}
