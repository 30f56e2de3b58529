//! Reading the fields of a JSON object without stopping at the first error.

use serde_json::{Map, Value};

use super::error::ErrorList;

/// The most characters in a name, which is copied into every node and message that has it.
pub(super) const MAX_NAME: usize = 200;

/// An object's fields. Each getter gives `None` for a field that is absent, null or wrong.
pub(crate) struct Fields<'a>(&'a Map<String, Value>);

impl<'a> Fields<'a> {
    pub fn new(value: &'a Value, known: &[&str], errors: &mut ErrorList) -> Option<Self> {
        let Some(object) = value.as_object() else {
            errors.add(format_args!(
                "expected an object in {{ }}, but found {}",
                show(value)
            ));
            return None;
        };
        for name in object.keys().filter(|name| !known.contains(&name.as_str())) {
            errors.add_unknown(
                format_args!("unknown field \"{name}\""),
                name,
                known.iter().copied(),
                format_args!("The fields are {}", known.join(", ")),
            );
        }
        Some(Self(object))
    }

    pub fn has(&self, name: &str) -> bool {
        self.0.get(name).is_some_and(|value| !value.is_null())
    }

    pub fn require(&self, name: &str, example: &str, errors: &mut ErrorList) {
        if !self.has(name) {
            errors.add(format_args!(
                "\"{name}\" is missing. Add it, as in \"{name}\": {example}"
            ));
        }
    }

    /// The field as `convert` reads it, which it must be able to: `wanted` says what it takes.
    pub fn get<T>(
        &self,
        name: &str,
        wanted: impl std::fmt::Display,
        errors: &mut ErrorList,
        convert: impl FnOnce(&'a Value) -> Option<T>,
    ) -> Option<T> {
        let value = self.0.get(name).filter(|value| !value.is_null())?;
        let converted = convert(value);
        if converted.is_none() {
            errors.add(format_args!(
                "\"{name}\" must be {wanted}, not {}",
                show(value)
            ));
        }
        converted
    }

    pub fn text(&self, name: &str, errors: &mut ErrorList) -> Option<&'a str> {
        self.get(name, "text in quotes", errors, Value::as_str)
    }

    pub fn name(&self, name: &str, errors: &mut ErrorList) -> Option<String> {
        let wanted = format_args!("a name in quotes, of 1 to {MAX_NAME} characters");
        self.get(name, wanted, errors, trimmed)
    }

    pub fn names(&self, name: &str, errors: &mut ErrorList) -> Option<Vec<String>> {
        self.get(
            name,
            "a list of names, such as [\"fight\"]",
            errors,
            |value| value.as_array()?.iter().map(trimmed).collect(),
        )
    }

    pub fn flag(&self, name: &str, errors: &mut ErrorList) -> Option<bool> {
        self.get(name, "true or false", errors, Value::as_bool)
    }

    pub fn count(&self, name: &str, most: usize, errors: &mut ErrorList) -> Option<usize> {
        let wanted = format_args!("a whole number from 0 to {most}");
        self.get(name, wanted, errors, |value| whole(value, most))
    }

    pub fn range(&self, name: &str, most: usize, errors: &mut ErrorList) -> Option<(usize, usize)> {
        let wanted =
            format_args!("[low, high], two whole numbers from 0 to {most} with the low first");
        self.get(name, wanted, errors, |value| match &value.as_array()?[..] {
            [low, high] => Some((whole(low, most)?, whole(high, most)?)).filter(|(a, b)| a <= b),
            _ => None,
        })
    }
}

pub(super) fn trimmed(value: &Value) -> Option<String> {
    let name = value.as_str()?.trim();
    (1..=MAX_NAME)
        .contains(&name.chars().count())
        .then(|| name.to_owned())
}

/// Godot's JSON resource holds every number as a float, so 3.0 is as whole as 3.
fn whole(value: &Value, most: usize) -> Option<usize> {
    let number = value.as_f64()?;
    (number.fract() == 0.0 && (0.0..=most as f64).contains(&number)).then_some(number as usize)
}

fn show(value: &Value) -> String {
    let text = value.to_string();
    match text.char_indices().nth(40) {
        Some((end, _)) => format!("{}...", &text[..end]),
        None => text,
    }
}
