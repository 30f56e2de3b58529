//! A grammar, read from JSON and checked.
//!
//! 1. `read` parses the text, with `read_symbol`, `read_rule` and `read_drawing` for its parts.
//! 2. `pattern` parses the left side and the right side of each rule, and `legality` checks them.
//! 3. `flow` checks the grammar as a whole, and `warnings` finds likely mistakes.
//!
//! `write_drawing` goes the other way: it writes a mission as a grammar with a drawn map.

mod drawing;
mod error;
mod fields;
mod flow;
mod legality;
mod pattern;
mod read;
mod read_drawing;
mod read_rule;
mod read_symbol;
mod rule;
mod symbol;
mod warnings;
mod write_drawing;

use std::sync::Arc;

use super::graph::{MAX_NODES, Node};
use rule::Rule;
use symbol::Symbol;

pub(super) use drawing::Drawing;
pub(crate) use error::ErrorList;
pub use error::{Fault, GrammarError};
pub(crate) use fields::Fields;
pub use pattern::{Pattern, PatternError, PatternNode};
pub(crate) use read::read_json;
pub(super) use rule::{Link, RuleShape};

/// Symbols and rules from which missions are made. It has no error that can be found without
/// running the rules.
///
/// [`Self::parse`] reads one, and [`Self::derive`] makes a mission from it.
///
/// ```
/// use undercroft::mission::Grammar;
///
/// let grammar = Grammar::parse(r#"{
///     "start": "Start",
///     "symbols": {
///         "Start": {"terminal": false},
///         "entrance": {},
///         "chest": {"grants": "key"},
///         "lock": {"needs": "key"},
///         "goal": {}
///     },
///     "rules": [
///         {"left": "1:Start", "right": "1:entrance => 2:lock => 3:goal, 1 => 4:chest -> 2"}
///     ]
/// }"#)?;
/// let mission = grammar.derive(7)?;
/// assert_eq!(mission.nodes().len(), 4);
/// assert_eq!(mission.node(mission.goal()).symbol, "goal");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Grammar {
    pub(super) symbols: Vec<Symbol>,
    pub(super) rules: Vec<Rule>,
    pub(super) start: usize,
    /// The map that a mission starts from, if it is more than the start symbol.
    pub(super) drawing: Option<Drawing>,
    pub(super) allows_softlocks: bool,
    pub(super) extra_passes: (usize, usize),
    pub(super) size: (usize, usize),
    /// The rules that can be chosen, by the symbol of their left root, with `?` last.
    rooted: Vec<Vec<usize>>,
    /// The greatest depth of a left side.
    pub(super) depth: usize,
    pub(super) has_tags: bool,
    pub(super) sides: Vec<Grammar>,
    warnings: Vec<String>,
}

impl Grammar {
    /// The largest grammar file, in bytes.
    pub const MAX_BYTES: usize = 16 << 20;

    /// What is allowed in this grammar's text, but is probably a mistake.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// Every symbol's node, in the side missions too.
    #[doc(hidden)]
    pub fn declared(&self) -> impl Iterator<Item = &Node> {
        self.parts().flat_map(|it| &it.symbols).map(|it| &it.node)
    }

    /// Every rule's tags, in the side missions too.
    #[doc(hidden)]
    pub fn tags(&self) -> impl Iterator<Item = &String> {
        self.parts()
            .flat_map(|it| &it.rules)
            .flat_map(|it| &it.tags)
    }

    /// Has each of `sides` add a side mission to every mission that this grammar derives.
    #[must_use]
    pub fn with_sides(mut self, sides: Vec<Self>) -> Self {
        self.sides = sides;
        self
    }

    fn new(
        symbols: Vec<Symbol>,
        rules: Vec<Rule>,
        start: usize,
        extra_passes: Option<(usize, usize)>,
        size: Option<(usize, usize)>,
    ) -> Self {
        let mut rooted = vec![Vec::new(); symbols.len() + 1];
        for (number, rule) in rules
            .iter()
            .enumerate()
            .filter(|(_, rule)| rule.is_usable() && rule.weight > 0.0)
        {
            rooted[rule.shape.left[0].unwrap_or(symbols.len())].push(number);
        }
        Self {
            depth: rules.iter().map(|rule| rule.shape.depth).max().unwrap_or(0),
            has_tags: rules.iter().any(|rule| !rule.tags.is_empty()),
            symbols,
            rules,
            start,
            drawing: None,
            allows_softlocks: false,
            extra_passes: extra_passes.unwrap_or((0, 0)),
            size: size.unwrap_or((0, MAX_NODES)),
            rooted,
            sides: Vec::new(),
            warnings: Vec::new(),
        }
    }

    /// The symbols that need a room: the terminals that the rules in use can put in a mission,
    /// except for doors, and with a borrowed room's symbol in place of its own. Some come more than
    /// once.
    pub fn terminals(&self) -> impl Iterator<Item = &str> {
        self.unpinned_terminals(&[]).map(Node::room_symbol)
    }

    /// The nodes of [`Self::terminals`], without the symbols and drawn rooms that are named in `pinned`.
    #[doc(hidden)]
    pub fn unpinned_terminals<'a>(
        &'a self,
        pinned: &'a [String],
    ) -> impl Iterator<Item = &'a Node> {
        self.parts().flat_map(|grammar| {
            let rules = grammar.rules.iter().filter(|rule| rule.is_usable());
            let drawn = grammar.drawing.iter().flat_map(|it| &it.nodes);
            let drawn = drawn.filter(|node| !pinned.contains(&node.name));
            let symbols = rules
                .flat_map(|rule| rule.shape.produced())
                .chain(drawn.map(|node| node.symbol))
                .map(|id| &grammar.symbols[id]);
            symbols
                .filter(|symbol| symbol.terminal && symbol.node.door.is_none())
                .filter(|symbol| !pinned.contains(&symbol.node.symbol))
                .map(|symbol| &symbol.node)
        })
    }

    /// The symbols that are doors.
    pub fn doors(&self) -> impl Iterator<Item = &str> {
        let symbols = self.parts().flat_map(|grammar| &grammar.symbols);
        symbols
            .filter(|it| it.node.door.is_some())
            .map(|it| &*it.name)
    }

    /// The themes that its symbols name. Some come more than once.
    pub fn themes(&self) -> impl Iterator<Item = &str> {
        let symbols = self.parts().flat_map(|grammar| &grammar.symbols);
        symbols.filter_map(|symbol| symbol.node.theme.as_deref())
    }

    /// The name of each enabled rule, with the number of its side mission or else 0.
    pub(crate) fn enabled_rules(&self) -> impl Iterator<Item = (usize, Arc<str>)> {
        self.parts().enumerate().flat_map(|(side, grammar)| {
            let enabled = grammar.rules.iter().filter(|rule| rule.enabled);
            enabled.map(move |rule| (side, rule.name.clone()))
        })
    }

    /// The rules that can be chosen whose left root matches `symbol`.
    pub(super) fn rules_at(&self, symbol: usize) -> impl Iterator<Item = usize> {
        self.rooted[symbol]
            .iter()
            .chain(&self.rooted[self.symbols.len()])
            .copied()
    }

    /// This grammar and then those of its side missions, in the order of [`Node::side`].
    pub(super) fn parts(&self) -> impl Iterator<Item = &Self> {
        std::iter::once(self).chain(&self.sides)
    }
}
