//! The text of a saved level of any kind, as games really hand it back.

use serde::de::DeserializeOwned;
use serde_json::Value;
use xxhash_rust::xxh64::xxh64;

use crate::json;

pub(crate) const EDITED: &str = "The saved level does not match its hash, so it has been edited or \
    damaged. It is valid, and was loaded. If you intended the edit, remove the \"hash\" field.";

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
    #[error(
        "The text is not a level, but has one in its field \"{0}\". Pass the text of that field \
         alone."
    )]
    Inside(String),
    #[error(
        "The text is not a level of this kind of generator. Pass what its level's to_json() \
         returned."
    )]
    Foreign,
}

pub(crate) struct Read<T> {
    pub level: T,
    pub json: Value,
    pub warnings: Vec<String>,
}

/// What `text` holds, if its version is at most `known`. The fields `marks` tell such a level from
/// a game's own data.
pub(crate) fn read<T: DeserializeOwned>(
    text: &str,
    known: u64,
    marks: [&str; 2],
) -> Result<Read<T>, Unreadable> {
    let text = text.trim_start_matches('\u{feff}').trim_end();
    if text.is_empty() {
        return Err(Unreadable::Empty);
    } else if text.starts_with("user://") || text.starts_with("res://") {
        return Err(Unreadable::Path);
    } else if text.starts_with(char::REPLACEMENT_CHARACTER) {
        return Err(Unreadable::Encoding);
    }
    let (mut value, repeats) = json::read(text).map_err(damaged)?;
    check_kind(&value, marks)?;
    let warn = |place| format!("The saved level has the field {place} twice. The last one counts.");
    make_whole(&mut value);
    match value.get("version").and_then(Value::as_u64) {
        Some(found) if found > known => Err(Unreadable::Newer { found, known }),
        Some(1..) => Ok(Read {
            level: serde_path_to_error::deserialize(&value).map_err(damaged)?,
            json: value,
            warnings: repeats.into_iter().map(warn).collect(),
        }),
        _ => Err(damaged(
            "it has no valid \"version\", so it is not from to_json()",
        )),
    }
}

/// A game's own data has a "version" too, which must not be taken for the level's.
fn check_kind(value: &Value, marks: [&str; 2]) -> Result<(), Unreadable> {
    let count = |value: &Value| {
        marks
            .iter()
            .filter(|&&mark| value.get(mark).is_some())
            .count()
    };
    let Some(fields) = value.as_object().filter(|_| count(value) < marks.len()) else {
        return Ok(());
    };
    let is_level = |inner: &Value| {
        let parsed = inner
            .as_str()
            .and_then(|text| serde_json::from_str(text).ok());
        count(parsed.as_ref().unwrap_or(inner)) == marks.len()
    };
    match fields.iter().find(|(_, inner)| is_level(inner)) {
        Some((name, _)) => Err(Unreadable::Inside(name.clone())),
        None if count(value) == 0 && fields.len() > 1 => Err(Unreadable::Foreign),
        None => Ok(()),
    }
}

/// The hash of JSON, whatever the order of its keys. Saves hold it, so it must never change.
pub(crate) fn hash(value: &mut Value) -> String {
    value.sort_all_objects();
    format!("{:016x}", xxh64(value.to_string().as_bytes(), 0))
}

pub(crate) fn file_name(path: &str) -> &str {
    path.rsplit('/').next().unwrap_or(path)
}

pub(crate) fn damaged(error: impl ToString) -> Unreadable {
    Unreadable::Damaged(error.to_string())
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
