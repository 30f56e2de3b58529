//! From JSON to a checked [`Grammar`].

use rustc_hash::{FxHashMap, FxHashSet};
use serde_json::Value;

use super::fault::{Faults, GrammarError};
use super::fields::{Fields, trimmed};
use super::pattern::{ANY, Pattern, symbol_length};
use super::rule::{MAX_LEFT, Rule, Shape};
use super::{Grammar, Symbol, flow, legality};
use crate::mission::{MAX_NODES, Node};

const VERSION: f64 = 1.0;
/// The most symbols, and the most rules.
const MAX_ENTRIES: usize = 10_000;
const MAX_WEIGHT: f64 = 1e9;
const MAX_USES: usize = 1_000_000_000;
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
const RULE_FIELDS: [&str; 9] = [
    "name", "left", "right", "weight", "min", "max", "group", "enabled", "tags",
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
    let wanted = format!("an object of at most {MAX_ENTRIES} names, each with its traits");
    let declared = fields.get("symbols", &wanted, faults, |value| {
        value.as_object().filter(|all| all.len() <= MAX_ENTRIES)
    });
    let wanted = format!("a list of at most {MAX_ENTRIES} rules");
    let listed = fields.get("rules", &wanted, faults, |value| {
        value.as_array().filter(|all| all.len() <= MAX_ENTRIES)
    });

    // Sorted by name, since Godot may hand the keys over in any order.
    let mut entries: Vec<_> = declared?.iter().map(|(name, v)| (name.trim(), v)).collect();
    entries.sort_by_key(|&(name, _)| name);
    let mut numbers = FxHashMap::default();
    let mut symbols = Vec::new();
    for (name, traits) in entries {
        faults.about_symbol(name);
        if numbers.insert(name, symbols.len()).is_some() {
            faults.add("it is declared twice. Remove one");
        }
        symbols.push(read_symbol(name, traits, faults));
    }
    flow::share_spending(&mut symbols, faults);

    let mut reader = RuleReader {
        symbols: &symbols,
        numbers,
        names: FxHashSet::default(),
        excused: vec![false; symbols.len()],
    };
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

struct RuleReader<'a> {
    symbols: &'a [Symbol],
    numbers: FxHashMap<&'a str, usize>,
    names: FxHashSet<String>,
    /// Symbols that a faulty rule mentions. What that rule would do for them cannot be known.
    excused: Vec<bool>,
}

impl RuleReader<'_> {
    fn read(&mut self, position: usize, value: &Value, faults: &mut Faults) -> Option<Rule> {
        let mut name = trimmed(&value["name"]).unwrap_or_else(|| format!("#{}", position + 1));
        while !self.names.insert(name.clone()) {
            name = format!("{name} #{}", position + 1);
        }
        faults.about_rule(position, &name);
        let fields = Fields::new(value, &RULE_FIELDS, faults)?;
        fields.text("name", faults);
        fields.text("group", faults);
        let wanted = format!("a number from 0 to {MAX_WEIGHT}");
        let weight = fields.get("weight", &wanted, faults, |value| {
            value
                .as_f64()
                .filter(|weight| (0.0..=MAX_WEIGHT).contains(weight))
        });
        let min = fields.count("min", MAX_USES, faults).unwrap_or(0);
        let max = fields.count("max", MAX_USES, faults).unwrap_or(usize::MAX);
        if min > max {
            faults.add(format_args!(
                "\"min\" is {min}, above \"max\" of {max}. Lower the min"
            ));
        }
        let tags = fields.names("tags", faults).unwrap_or_default();
        let enabled = fields.flag("enabled", faults).unwrap_or(true);
        let Some(shape) = self.shape(&fields, faults) else {
            self.excuse(value);
            return None;
        };
        let deferred =
            |symbol: Option<usize>| symbol.is_some_and(|s| self.symbols[s].node.deferred);
        if shape.left.len() > 1 && shape.consumed().any(deferred) {
            faults.add(
                "it rewrites a deferred symbol together with other nodes, which are built by the \
                 time it is resolved. Put the deferred symbol alone on the left side",
            );
        }
        if enabled && min.saturating_mul(shape.right.len() - shape.left.len()) >= MAX_NODES {
            faults.add(format_args!(
                "a \"min\" of {min} makes a mission past the limit of {MAX_NODES} nodes. Lower it"
            ));
        }
        Some(Rule {
            name: name.into(),
            // Godot's parser and ours may differ in a number's last bit, which must not matter.
            weight: f64::from(weight.unwrap_or(1.0) as f32),
            min,
            max: max.max(min),
            tags,
            enabled,
            resolves: shape.left.len() == 1 && deferred(shape.left[0]),
            shape,
        })
    }

    fn shape(&self, fields: &Fields, faults: &mut Faults) -> Option<Shape> {
        let before = faults.count();
        let left = self.side("left", MAX_LEFT, fields, faults);
        let right = self.side("right", MAX_NODES, fields, faults);
        let left = left?;
        legality::check_named("left", &left, faults);
        let mut right = right?;
        legality::check_pair(&left, &mut right, faults);
        legality::check_named("right", &right, faults);
        (faults.count() == before).then(|| Shape::new(&left, &right, &self.numbers))
    }

    fn side(
        &self,
        side: &str,
        most: usize,
        fields: &Fields,
        faults: &mut Faults,
    ) -> Option<Pattern> {
        let text = if fields.has(side) {
            fields.text(side, faults)?
        } else {
            ""
        };
        let pattern = Pattern::parse(text)
            .inspect_err(|error| faults.add(format_args!("{side} side, {error}")))
            .ok()?;
        if pattern.nodes.len() > most {
            faults.add(format_args!(
                "the {side} side is past the limit of {most} nodes. Split the rule"
            ));
            return None;
        }
        for node in &pattern.nodes {
            if let Some(name) = node.symbol.as_deref().filter(|&name| name != ANY) {
                self.symbol(
                    format_args!("{side} side, column {}", node.column),
                    name,
                    faults,
                );
            }
        }
        legality::check_side(side, &pattern, faults);
        Some(pattern)
    }

    fn symbol(&self, at: impl std::fmt::Display, name: &str, faults: &mut Faults) -> Option<usize> {
        let number = self.numbers.get(name).copied();
        if number.is_none() {
            faults.add_unknown(
                format_args!("{at}: the symbol \"{name}\" is not declared"),
                name,
                self.symbols.iter().map(|symbol| &*symbol.name),
                "Add it to \"symbols\"",
            );
        }
        number
    }

    fn excuse(&mut self, rule: &Value) {
        let sides = ["left", "right"].map(|side| rule[side].as_str().unwrap_or_default());
        for piece in sides
            .iter()
            .flat_map(|side| side.split(':'))
            .map(str::trim_start)
        {
            if let Some(&number) = self.numbers.get(&piece[..symbol_length(piece)]) {
                self.excused[number] = true;
            }
        }
    }
}
