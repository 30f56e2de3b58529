//! Reading a grammar from a `JSON` resource or a file.

use godot::classes::file_access::ModeFlags;
use godot::classes::{FileAccess, Json};
use godot::global::Error;
use godot::prelude::*;
use serde_json::Value;
use undercroft::decode_text;
use undercroft::mission::{Fault, Grammar, GrammarError};

use crate::common::convert::{to_strings, to_text};

/// The metadata of a resource whose file is not in Unicode: the error that says so.
pub const MISREAD: &str = "_undercroft_misread";
/// Far deeper than any grammar, and a bound on data that holds itself.
const MAX_DEPTH: usize = 16;

/// Reads a grammar and its warnings from a resource. Each line of an error message is one error,
/// and starts with the resource's path, or else with `role`.
pub fn read(json: &Gd<Json>, role: &str) -> Result<(Grammar, Vec<String>), String> {
    read_as(json, role, Grammar::parse, Grammar::warnings)
}

/// As [`read`], for any kind of grammar.
pub fn read_as<T>(
    json: &Gd<Json>,
    role: &str,
    parse: fn(&str) -> Result<T, GrammarError>,
    warnings_of: fn(&T) -> &[String],
) -> Result<(T, Vec<String>), String> {
    let name = [json.get_path(), json.get_name()]
        .into_iter()
        .find(|name| !name.is_empty());
    let name = name.map_or_else(|| role.to_owned(), |name| name.to_string());
    let text = text_of(json).map_err(|problem| format!("{name}: {problem}."))?;
    let grammar = parse(&text).map_err(|error| lines(&error, &name))?;
    // Only the text shows a repeated key. It may be stale, since a script can change the data.
    let of_text = parse(&json.get_parsed_text().to_string());
    let mut warnings = warnings_of(&grammar).to_vec();
    let repeats = of_text.iter().flat_map(warnings_of);
    warnings.extend(
        repeats
            .filter(|it| it.starts_with("the key") && !warnings_of(&grammar).contains(it))
            .cloned(),
    );
    let warnings = warnings.iter().map(|it| format!("{name}: {it}")).collect();
    Ok((grammar, warnings))
}

/// Reads and checks a file, and gives it as a resource.
pub fn load(path: &GString) -> Result<Gd<Json>, String> {
    let text = decode_text(read_bytes(path)?.as_slice());
    let text = text.map_err(|error| format!("{path}: {error}."))?;
    Grammar::parse(&text).map_err(|error| lines(&error, &path.to_string()))?;
    let mut json = resource_of(&text);
    json.set_name(path);
    Ok(json)
}

/// If Godot cannot read `text`, as with a comment, the resource has that text and no data.
pub fn resource_of(text: &str) -> Gd<Json> {
    let mut json = Json::new_gd();
    json.parse_ex(text).keep_text(true).done();
    json
}

pub fn read_bytes(path: &GString) -> Result<PackedByteArray, String> {
    let mut file = FileAccess::open(path, ModeFlags::READ).ok_or_else(|| {
        let reason = match FileAccess::get_open_error() {
            Error::ERR_FILE_NOT_FOUND => "does not exist",
            _ => "cannot be opened",
        };
        format!("The grammar file \"{path}\" {reason}. Check the path.")
    })?;
    let length = file.get_length();
    Grammar::check_size(usize::try_from(length).unwrap_or(usize::MAX))
        .map_err(|error| format!("{path}: {error}."))?;
    Ok(file.get_buffer(length.cast_signed()))
}

fn lines(error: &GrammarError, name: &str) -> String {
    let faults = error.faults().iter();
    Vec::from_iter(faults.map(|fault| format!("{name}: {}", sentence(fault)))).join("\n")
}

/// An error on one line, with its full stop.
pub fn sentence(fault: &Fault) -> String {
    let stop = if fault.message.ends_with('?') {
        ""
    } else {
        "."
    };
    format!("{}{stop}", fault.message.replace('\n', "\\n"))
}

/// The resource's data as JSON text.
pub fn text_of(json: &Gd<Json>) -> Result<String, String> {
    // The letters that were lost are gone from the text once it has been loaded again or edited.
    if json.has_meta(MISREAD) && json.get_parsed_text().contains("\u{fffd}") {
        return Err(json.get_meta(MISREAD).to_string());
    }
    let data = json.get_data();
    if !data.is_nil() {
        let mut budget = Grammar::MAX_BYTES;
        return Ok(to_value(&data, 0, &mut budget)?.to_string());
    }
    // The editor loads a broken file as a resource with its text and no data, as we do one with
    // comments.
    let text = json.get_parsed_text().to_string();
    if text.is_empty() {
        Err(engine_error(json))
    } else {
        Ok(text)
    }
}

fn engine_error(json: &Gd<Json>) -> String {
    let problem = json.get_error_message();
    if problem.is_empty() {
        return "the JSON resource is empty. Load a grammar file into it".to_owned();
    }
    format!(
        "the grammar is not valid JSON at line {}: {problem}",
        json.get_error_line() + 1
    )
}

/// `JSON.stringify` would turn NaN into null, and log errors of its own. `budget` counts down
/// values, since a few arrays that share their contents can stand for billions.
fn to_value(data: &Variant, depth: usize, budget: &mut usize) -> Result<Value, String> {
    if depth > MAX_DEPTH {
        return Err(format!(
            "its data is nested more than {MAX_DEPTH} deep, which is too deep for a grammar"
        ));
    }
    *budget = budget
        .checked_sub(2)
        .ok_or("its data is larger than the limit of 16 MB")?;
    let mut inner = |value: &Variant| to_value(value, depth + 1, budget);
    Ok(match data.get_type() {
        VariantType::NIL => Value::Null,
        VariantType::BOOL => data.to::<bool>().into(),
        VariantType::INT => data.to::<i64>().into(),
        VariantType::FLOAT => match data.to::<f64>() {
            number if number.fract() == 0.0 && number.abs() < 1e15 => (number as i64).into(),
            number if number.is_finite() => number.into(),
            number => number.to_string().into(),
        },
        VariantType::PACKED_STRING_ARRAY => to_strings(&data.to()).into(),
        VariantType::ARRAY => data
            .to::<AnyArray>()
            .iter_shared()
            .map(|item| inner(&item))
            .collect::<Result<_, _>>()?,
        VariantType::DICTIONARY => data
            .to::<AnyDictionary>()
            .iter_shared()
            .map(|(key, value)| Ok((key.to_string(), inner(&value)?)))
            .collect::<Result<_, String>>()?,
        kind => to_text(data)
            .ok_or_else(|| {
                format!("its data holds a value of type {kind:?}, which JSON cannot store")
            })?
            .into(),
    })
}
