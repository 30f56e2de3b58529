//! From JSON to a checked [`Rule`].

use rustc_hash::{FxHashMap, FxHashSet};
use serde_json::Value;

use super::error::ErrorList;
use super::fields::{Fields, trimmed};
use super::legality;
use super::pattern::{ANY, Pattern, symbol_length};
use super::rule::{MAX_LEFT, Rule, RuleShape};
use super::symbol::Symbol;
use crate::mission::graph::MAX_NODES;

const MAX_WEIGHT: f64 = 1e9;
const MAX_USES: usize = 1_000_000_000;
const RULE_FIELDS: [&str; 9] = [
    "name", "left", "right", "weight", "min", "max", "group", "enabled", "tags",
];

pub(super) struct RuleReader<'a> {
    symbols: &'a [Symbol],
    numbers: FxHashMap<&'a str, usize>,
    names: FxHashSet<String>,
    /// The symbols that a rule with errors mentions. They are not checked further, because it is
    /// not known what that rule would do with them.
    pub is_unchecked: Vec<bool>,
}

impl<'a> RuleReader<'a> {
    /// `numbers` gives each symbol's position, by name.
    pub fn new(symbols: &'a [Symbol], numbers: FxHashMap<&'a str, usize>) -> Self {
        Self {
            symbols,
            numbers,
            names: FxHashSet::default(),
            is_unchecked: vec![false; symbols.len()],
        }
    }

    pub fn read(&mut self, position: usize, value: &Value, errors: &mut ErrorList) -> Option<Rule> {
        let mut name = trimmed(&value["name"]).unwrap_or_else(|| format!("#{}", position + 1));
        while !self.names.insert(name.clone()) {
            name = format!("{name} #{}", position + 1);
        }
        errors.about_rule(position, &name);
        let fields = Fields::new(value, &RULE_FIELDS, errors)?;
        if fields
            .text("name", errors)
            .is_some_and(|name| !name.trim().is_empty())
        {
            fields.name("name", errors);
        }
        fields.text("group", errors);
        let wanted = format_args!("a number from 0 to {MAX_WEIGHT}");
        let weight = fields.get("weight", wanted, errors, |value| {
            value
                .as_f64()
                .filter(|weight| (0.0..=MAX_WEIGHT).contains(weight))
        });
        let min = fields.count("min", MAX_USES, errors).unwrap_or(0);
        let max = fields.count("max", MAX_USES, errors).unwrap_or(usize::MAX);
        if min > max {
            errors.add(format_args!(
                "\"min\" is {min}, above \"max\" of {max}. Lower the min"
            ));
        }
        let tags = fields.names("tags", errors).unwrap_or_default();
        let enabled = fields.flag("enabled", errors).unwrap_or(true);
        let Some(shape) = self.shape(&fields, errors) else {
            self.leave_unchecked(value);
            return None;
        };
        let resolves = self.resolves(&shape, errors);
        if enabled && min.saturating_mul(shape.right.len() - shape.left.len()) >= MAX_NODES {
            errors.add(format_args!(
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
            resolves,
            shape,
        })
    }

    /// Whether the rule resolves a deferred symbol, which it must do without moving what is built.
    fn resolves(&self, shape: &RuleShape, errors: &mut ErrorList) -> bool {
        let deferred =
            |symbol: Option<usize>| symbol.is_some_and(|s| self.symbols[s].node.deferred);
        if shape.left.len() > 1 && shape.consumed().any(deferred) {
            errors.add(
                "it rewrites a deferred symbol together with other nodes, which are built by the \
                 time it is resolved. Put the deferred symbol alone on the left side",
            );
        }
        let resolves = shape.left.len() == 1 && deferred(shape.left[0]);
        if resolves && shape.right_root != 0 {
            errors.add(
                "it puts a new node ahead of a deferred one, whose way in is built by the time it \
                 is resolved. Make the deferred node the root of the right side",
            );
        }
        resolves
    }

    fn shape(&self, fields: &Fields, errors: &mut ErrorList) -> Option<RuleShape> {
        let before = errors.count();
        let left = self.side("left", MAX_LEFT, fields, errors);
        let right = self.side("right", MAX_NODES, fields, errors);
        let left = left?;
        legality::check_named("left", &left, errors);
        let mut right = right?;
        legality::check_pair(&left, &mut right, errors);
        legality::check_named("right", &right, errors);
        (errors.count() == before).then(|| RuleShape::new(&left, &right, &self.numbers))
    }

    fn side(
        &self,
        side: &str,
        most: usize,
        fields: &Fields,
        errors: &mut ErrorList,
    ) -> Option<Pattern> {
        let text = if fields.has(side) {
            fields.text(side, errors)?
        } else {
            ""
        };
        let pattern = Pattern::parse(text)
            .inspect_err(|error| errors.add(format_args!("{side} side, {error}")))
            .ok()?;
        if pattern.nodes.len() > most {
            errors.add(format_args!(
                "the {side} side is past the limit of {most} nodes. Split the rule"
            ));
            return None;
        }
        for node in &pattern.nodes {
            if let Some(name) = node.symbol.as_deref().filter(|&name| name != ANY) {
                self.symbol(
                    format_args!("{side} side, column {}", node.column),
                    name,
                    errors,
                );
            }
        }
        legality::check_side(side, &pattern, errors);
        Some(pattern)
    }

    pub fn symbol(
        &self,
        at: impl std::fmt::Display,
        name: &str,
        errors: &mut ErrorList,
    ) -> Option<usize> {
        let number = self.numbers.get(name).copied();
        if number.is_none() {
            errors.add_unknown(
                format_args!("{at}: the symbol \"{name}\" is not declared"),
                name,
                self.symbols.iter().map(|symbol| &*symbol.name),
                "Add it to \"symbols\"",
            );
        }
        number
    }

    fn leave_unchecked(&mut self, rule: &Value) {
        let sides = ["left", "right"].map(|side| rule[side].as_str().unwrap_or_default());
        for piece in sides
            .iter()
            .flat_map(|side| side.split(':'))
            .map(str::trim_start)
        {
            if let Some(&number) = self.numbers.get(&piece[..symbol_length(piece)]) {
                self.is_unchecked[number] = true;
            }
        }
    }
}
