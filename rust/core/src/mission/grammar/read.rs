//! From JSON to a checked [`Grammar`].

use rustc_hash::FxHashMap;
use serde_json::Value;

use super::error::{ErrorList, GrammarError};
use super::fields::{Fields, MAX_NAME};
use super::read_drawing::read_drawing;
use super::read_rule::RuleReader;
use super::read_symbol::read_symbol;
use super::rule::Rule;
use super::{Grammar, flow, warnings};
use crate::json;
use crate::mission::graph::MAX_NODES;

const VERSION: f64 = 2.0;
/// The most symbols, and the most rules.
const MAX_ENTRIES: usize = 10_000;
const MAX_EXTRA_PASSES: usize = 10_000;

const GRAMMAR_FIELDS: [&str; 11] = [
    "version",
    "description",
    "start",
    "symbols",
    "rules",
    "extra_passes",
    "size",
    "rooms",
    "doors",
    "positions",
    "allow_softlocks",
];

fn read(value: &Value) -> Result<Grammar, GrammarError> {
    // Another version may have other fields, and errors about those would mislead.
    if let Some(version) = value["version"]
        .as_f64()
        .filter(|&version| version > VERSION)
    {
        return Err(GrammarError::new(format_args!(
            "the grammar has format version {version}, and this release reads up to version {VERSION}. \
             Update Undercroft"
        )));
    }
    let mut gathered = ErrorList::default();
    let grammar = read_grammar(value, &mut gathered);
    gathered.finish()?;
    grammar.ok_or_else(|| GrammarError::new("the grammar has no start symbol"))
}

fn read_grammar(value: &Value, errors: &mut ErrorList) -> Option<Grammar> {
    let fields = Fields::new(value, &GRAMMAR_FIELDS, errors)?;
    let version = fields.get("version", "1 or 2", errors, |v| {
        v.as_f64().filter(|&v| v == 1.0 || v == VERSION)
    });
    let mut newer = ["rooms", "doors", "positions", "allow_softlocks"].into_iter();
    if let Some(field) = newer.find(|field| version == Some(1.0) && fields.has(field)) {
        errors.add(format_args!(
            "\"{field}\" needs format version 2. Set \"version\" to 2"
        ));
    }
    let allows_softlocks = fields.flag("allow_softlocks", errors).unwrap_or(false);
    fields.text("description", errors);
    fields.get(
        "positions",
        "an object of rooms, each with its [x, y]",
        errors,
        Value::as_object,
    );
    fields.require("start", "\"Start\"", errors);
    fields.require("symbols", "{\"Start\": {\"terminal\": false}}", errors);
    let start = fields.name("start", errors);
    let extra_passes = fields.range("extra_passes", MAX_EXTRA_PASSES, errors);
    let size = fields.range("size", MAX_NODES, errors);
    if size.is_some_and(|(_, high)| high == 0) {
        errors.add("\"size\" allows no node at all. Raise its high end");
    }
    let wanted = format_args!("an object of at most {MAX_ENTRIES} names, each with its traits");
    let declared = fields.get("symbols", wanted, errors, |value| {
        value.as_object().filter(|all| all.len() <= MAX_ENTRIES)
    });
    let wanted = format_args!("a list of at most {MAX_ENTRIES} rules");
    let listed = fields.get("rules", wanted, errors, |value| {
        value.as_array().filter(|all| all.len() <= MAX_ENTRIES)
    });

    // Sorted by name, since Godot may hand the keys over in any order.
    let mut entries: Vec<_> = declared?.iter().map(|(name, v)| (name.trim(), v)).collect();
    entries.sort_by_key(|&(name, _)| name);
    let mut numbers = FxHashMap::default();
    let mut symbols = Vec::new();
    for (name, traits) in entries {
        if let Some((end, _)) = name.char_indices().nth(MAX_NAME) {
            errors.about_symbol(&name[..end]);
            errors.add(format_args!(
                "its name is past the limit of {MAX_NAME} characters. Shorten it"
            ));
            continue;
        }
        errors.about_symbol(name);
        if numbers.insert(name, symbols.len()).is_some() {
            errors.add("it is declared twice. Remove one");
        }
        symbols.push(read_symbol(name, traits, version == Some(1.0), errors));
    }
    flow::share_spending(&mut symbols, errors);

    let mut reader = RuleReader::new(&symbols, numbers);
    errors.about_grammar();
    let is_drawn = fields.has("rooms") || fields.has("doors");
    let mut drawing = None;
    let starts: Vec<usize> = if is_drawn {
        drawing = read_drawing(&fields, start.as_deref(), (&symbols, &reader), errors);
        // What a drawing with errors would have made of each symbol cannot be known.
        reader.is_unchecked.fill(drawing.is_none());
        drawing
            .iter()
            .flat_map(|it| &it.nodes)
            .map(|node| node.symbol)
            .collect()
    } else {
        Vec::from_iter(start.and_then(|name| reader.symbol("\"start\"", &name, errors)))
    };
    let rules: Vec<Rule> = listed
        .into_iter()
        .flatten()
        .enumerate()
        .filter_map(|(position, rule)| reader.read(position, rule, errors))
        .collect();
    flow::check(&symbols, &rules, &starts, &reader.is_unchecked, errors);
    Some(Grammar {
        drawing,
        allows_softlocks,
        ..Grammar::new(symbols, rules, *starts.first()?, extra_passes, size)
    })
}

/// The JSON of a grammar file, and the place of each key that it has twice.
pub(crate) fn read_json(text: &str) -> Result<(Value, Vec<String>), GrammarError> {
    Grammar::check_size(text.len())?;
    let text = json::without_comments(text.trim_start_matches('\u{feff}'));
    json::read(&text).map_err(|error| {
        let message = error.to_string();
        let problem = message.split(" at line ").next().unwrap_or_default();
        // The parser counts bytes, and editors count characters.
        let line = text
            .lines()
            .nth(error.line().saturating_sub(1))
            .unwrap_or_default();
        let column = line
            .char_indices()
            .take_while(|&(at, _)| at < error.column())
            .count();
        GrammarError::new(format_args!(
            "the grammar is not valid JSON at line {}, column {}: {problem}",
            error.line(),
            column.max(1)
        ))
    })
}

impl Grammar {
    /// Reads a grammar from JSON, which may have comments and trailing commas, and reports all of
    /// its errors at once.
    pub fn parse(text: &str) -> Result<Self, GrammarError> {
        let (value, repeats) = read_json(text)?;
        let mut grammar = read(&value)?;
        grammar.warnings = warnings::find(&grammar, &repeats);
        Ok(grammar)
    }

    /// Whether `text` has the outline of a grammar, and a comment or a repeated key. Godot's own
    /// reader refuses the one and hides the other.
    #[doc(hidden)]
    pub fn needs_its_text(text: &str) -> bool {
        let read = json::read(&json::without_comments(text));
        read.is_ok_and(|(value, repeats)| {
            let is_mission = value["start"].is_string() && value["symbols"].is_object();
            let is_grammar = is_mission || value["rooms"][0]["plan"].is_array();
            is_grammar && (!repeats.is_empty() || json::read(text).is_err())
        })
    }

    /// Refuses a file of this many bytes if it is past [`Self::MAX_BYTES`], before it is read.
    pub fn check_size(bytes: usize) -> Result<(), GrammarError> {
        if bytes > Self::MAX_BYTES {
            return Err(GrammarError::new(format_args!(
                "the grammar has {bytes} bytes, past the limit of 16 MB. Check that it is the \
                 right file"
            )));
        }
        Ok(())
    }
}
