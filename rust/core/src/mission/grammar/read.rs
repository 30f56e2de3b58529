//! From JSON to a checked [`Grammar`].

use rustc_hash::FxHashMap;
use serde_json::Value;

use super::fault::{Faults, GrammarError};
use super::fields::{Fields, MAX_NAME};
use super::pattern::symbol_length;
use super::read_rule::RuleReader;
use super::{Grammar, Rule, Symbol, flow};
use crate::mission::{MAX_NODES, Node};

const VERSION: f64 = 1.0;
/// The most symbols, and the most rules.
const MAX_ENTRIES: usize = 10_000;
const MAX_EXTRA_PASSES: usize = 10_000;

const GRAMMAR_FIELDS: [&str; 7] = [
    "version",
    "description",
    "start",
    "symbols",
    "rules",
    "extra_passes",
    "size",
];
const SYMBOL_FIELDS: [&str; 7] = [
    "terminal", "gate", "grants", "needs", "spends", "spawn", "deferred",
];

pub(super) fn read(value: &Value) -> Result<Grammar, GrammarError> {
    // Another version may have other fields, and faults about those would mislead.
    if let Some(version) = value["version"]
        .as_f64()
        .filter(|&version| version > VERSION)
    {
        return Err(GrammarError::new(format_args!(
            "the grammar has format version {version}, and this release reads version {VERSION}. \
             Update Undercroft"
        )));
    }
    let mut gathered = Faults::default();
    let grammar = read_grammar(value, &mut gathered);
    gathered.finish()?;
    grammar.ok_or_else(|| GrammarError::new("the grammar has no start symbol"))
}

fn read_grammar(value: &Value, faults: &mut Faults) -> Option<Grammar> {
    let fields = Fields::new(value, &GRAMMAR_FIELDS, faults)?;
    fields.get("version", "1", faults, |v| {
        v.as_f64().filter(|&v| v == VERSION)
    });
    fields.text("description", faults);
    fields.require("start", "\"Start\"", faults);
    fields.require("symbols", "{\"Start\": {\"terminal\": false}}", faults);
    let start = fields.name("start", faults);
    let extra_passes = fields.range("extra_passes", MAX_EXTRA_PASSES, faults);
    let size = fields.range("size", MAX_NODES, faults);
    if size.is_some_and(|(_, high)| high == 0) {
        faults.add("\"size\" allows no node at all. Raise its high end");
    }
    let wanted = format_args!("an object of at most {MAX_ENTRIES} names, each with its traits");
    let declared = fields.get("symbols", wanted, faults, |value| {
        value.as_object().filter(|all| all.len() <= MAX_ENTRIES)
    });
    let wanted = format_args!("a list of at most {MAX_ENTRIES} rules");
    let listed = fields.get("rules", wanted, faults, |value| {
        value.as_array().filter(|all| all.len() <= MAX_ENTRIES)
    });

    // Sorted by name, since Godot may hand the keys over in any order.
    let mut entries: Vec<_> = declared?.iter().map(|(name, v)| (name.trim(), v)).collect();
    entries.sort_by_key(|&(name, _)| name);
    let mut numbers = FxHashMap::default();
    let mut symbols = Vec::new();
    for (name, traits) in entries {
        if let Some((end, _)) = name.char_indices().nth(MAX_NAME) {
            faults.about_symbol(&name[..end]);
            faults.add(format_args!(
                "its name is past the limit of {MAX_NAME} characters. Shorten it"
            ));
            continue;
        }
        faults.about_symbol(name);
        if numbers.insert(name, symbols.len()).is_some() {
            faults.add("it is declared twice. Remove one");
        }
        symbols.push(read_symbol(name, traits, faults));
    }
    flow::share_spending(&mut symbols, faults);

    let mut reader = RuleReader::new(&symbols, numbers);
    faults.about_grammar();
    let start = start.and_then(|name| reader.symbol("\"start\"", &name, faults));
    let rules: Vec<Rule> = (listed.into_iter().flatten().enumerate())
        .filter_map(|(position, rule)| reader.read(position, rule, faults))
        .collect();
    flow::check(&symbols, &rules, start, &reader.excused, faults);
    Some(Grammar::new(symbols, rules, start?, extra_passes, size))
}

fn read_symbol(name: &str, traits: &Value, faults: &mut Faults) -> Symbol {
    if name.is_empty() || symbol_length(name) < name.len() {
        faults.add("a rule cannot spell this name. Use no spaces and none of , : ? = < > |");
    }
    let mut node = Node::new(name);
    let mut terminal = true;
    if let Some(fields) = Fields::new(traits, &SYMBOL_FIELDS, faults) {
        node.deferred = fields.flag("deferred", faults).unwrap_or(false);
        node.gate = fields.flag("gate", faults).unwrap_or(false);
        node.spends = fields.flag("spends", faults).unwrap_or(false);
        node.grants = fields.name("grants", faults);
        node.needs = fields.name("needs", faults);
        node.spawn = fields.name("spawn", faults);
        terminal = fields.flag("terminal", faults).unwrap_or(!node.deferred);
    }
    if terminal && node.deferred {
        faults.add("only a non-terminal can be deferred. Set \"terminal\": false");
    }
    Symbol {
        name: name.into(),
        node,
        terminal,
    }
}
