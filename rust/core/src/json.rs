//! JSON as people write it.

use std::fmt;

use serde::de::{DeserializeSeed, MapAccess, SeqAccess, Visitor};
use serde_json::{Map, Value};

/// Past this many, more repeated keys help nobody.
const MOST_REPEATS: usize = 20;

/// A JSON value, and the place of each key that its object has twice, such as `symbols.lock`. The
/// last of two equal keys counts, as in Godot.
pub(crate) fn read(text: &str) -> serde_json::Result<(Value, Vec<String>)> {
    let mut source = serde_json::Deserializer::from_str(text);
    let mut repeats = Vec::new();
    let value = Reader {
        place: None,
        repeats: &mut repeats,
    }
    .deserialize(&mut source)?;
    source.end()?;
    Ok((value, repeats))
}

/// `text` with a space for each character of a comment and for each trailing comma, so that lines
/// and columns stay.
pub(crate) fn without_comments(text: &str) -> String {
    let mut plain = String::with_capacity(text.len());
    // The last character outside comments and spaces, and where it is if it is a comma after a
    // value.
    let (mut last, mut comma) = (' ', None);
    let mut rest = text;
    while let Some(first) = rest.chars().next() {
        let comment = match rest.as_bytes() {
            [b'/', b'/', ..] => Some(rest.find(['\n', '\r']).unwrap_or(rest.len())),
            [b'/', b'*', ..] => rest[2..].find("*/").map(|end| end + 4),
            _ => None,
        };
        let length = comment.unwrap_or_else(|| match first {
            '"' => string_length(rest),
            // A comment that never ends stays, for the parser to refuse.
            '/' => rest.len(),
            _ => first.len_utf8(),
        });
        let (token, after) = rest.split_at(length);
        rest = after;
        if comment.is_some() {
            plain.extend(token.chars().map(|it| if it == '\n' { it } else { ' ' }));
            continue;
        }
        if !first.is_ascii_whitespace() {
            if let Some(at) = comma.filter(|_| matches!(first, ']' | '}')) {
                plain.replace_range(at..=at, " ");
            }
            comma = (first == ',' && !matches!(last, '[' | '{' | ',' | ':')).then_some(plain.len());
            last = first;
        }
        plain.push_str(token);
    }
    plain
}

/// The bytes of the string that `text` starts with, quotes included.
fn string_length(text: &str) -> usize {
    let mut is_escaped = false;
    let end = text.bytes().skip(1).position(|byte| {
        let is_end = byte == b'"' && !is_escaped;
        is_escaped = byte == b'\\' && !is_escaped;
        is_end
    });
    end.map_or(text.len(), |end| end + 2)
}

/// The way from the top to a value, from its last step back.
struct KeyPath<'a> {
    outer: Option<&'a KeyPath<'a>>,
    step: Result<&'a str, usize>,
}

impl fmt::Display for KeyPath<'_> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        self.outer.map_or(Ok(()), |outer| outer.fmt(f))?;
        match self.step {
            Ok(key) if self.outer.is_none() => write!(f, "{key:.200}"),
            Ok(key) => write!(f, ".{key:.200}"),
            Err(index) => write!(f, "[{index}]"),
        }
    }
}

struct Reader<'a> {
    place: Option<&'a KeyPath<'a>>,
    repeats: &'a mut Vec<String>,
}

impl<'de> DeserializeSeed<'de> for Reader<'_> {
    type Value = Value;

    fn deserialize<D: serde::Deserializer<'de>>(self, source: D) -> Result<Value, D::Error> {
        source.deserialize_any(self)
    }
}

macro_rules! visit_plain {
    ($($method:ident: $type:ty),*) => {
        $(fn $method<E>(self, value: $type) -> Result<Value, E> {
            Ok(value.into())
        })*
    };
}

impl<'de> Visitor<'de> for Reader<'_> {
    type Value = Value;

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("JSON")
    }

    visit_plain!(visit_bool: bool, visit_i64: i64, visit_u64: u64, visit_f64: f64, visit_str: &str);

    fn visit_unit<E>(self) -> Result<Value, E> {
        Ok(Value::Null)
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut source: A) -> Result<Value, A::Error> {
        let mut items = Vec::new();
        loop {
            let place = KeyPath {
                outer: self.place,
                step: Err(items.len()),
            };
            let reader = Reader {
                place: Some(&place),
                repeats: self.repeats,
            };
            match source.next_element_seed(reader)? {
                Some(item) => items.push(item),
                None => return Ok(items.into()),
            }
        }
    }

    fn visit_map<A: MapAccess<'de>>(self, mut source: A) -> Result<Value, A::Error> {
        let mut fields = Map::new();
        while let Some(key) = source.next_key::<String>()? {
            let place = KeyPath {
                outer: self.place,
                step: Ok(&key),
            };
            let value = source.next_value_seed(Reader {
                place: Some(&place),
                repeats: self.repeats,
            })?;
            if fields.contains_key(&key) && self.repeats.len() < MOST_REPEATS {
                self.repeats.push(place.to_string());
            }
            fields.insert(key, value);
        }
        Ok(fields.into())
    }
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;

    #[test]
    fn comments_and_trailing_commas_are_blanked_but_not_in_strings() {
        let text = "{ // 鍵 \"\n\"a//\\\\\": [1, /* ] \n */ ], \"b\": \"\\\",]/*\", /**/ }//";
        let plain = without_comments(text);
        assert_eq!(
            read(&plain).unwrap().0,
            json!({"a//\\": [1], "b": "\",]/*"})
        );
        let shape = |text: &str| {
            text.lines()
                .map(|it| it.chars().count())
                .collect::<Vec<_>>()
        };
        assert_eq!(shape(&plain), shape(text));
        for broken in ["[,]", "[1,,]", "{\"a\":,}", "[1] /* open", "[1 / 2]"] {
            assert!(read(&without_comments(broken)).is_err(), "{broken}");
        }
    }

    #[test]
    fn a_repeated_key_is_placed_and_its_last_value_counts() {
        let (value, repeats) = read(r#"{"a": [0, {"b": 1, "b": 2}], "c": 1, "c": null}"#).unwrap();
        assert_eq!(value, json!({"a": [0, {"b": 2}], "c": null}));
        assert_eq!(repeats, ["a[1].b", "c"]);
    }
}
