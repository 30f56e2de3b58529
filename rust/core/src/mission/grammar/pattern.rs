//! The left side or the right side of a rule, as text: `1:entrance => 2:? -> 3:goal, 1 -| 3`.

use rustc_hash::FxHashMap;

use crate::mission::graph::EdgeKind;

/// The symbol that matches any other.
pub(super) const ANY: &str = "?";

const ARROWS: [(&str, EdgeKind); 3] = [
    ("=>", EdgeKind::Tight),
    ("->", EdgeKind::Loose),
    ("-|", EdgeKind::Inhibit),
];

/// The left side or the right side of a rule, as it is written. It may be illegal.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Pattern {
    /// In order of first appearance.
    pub nodes: Vec<PatternNode>,
    /// From one position in `nodes` to another.
    pub edges: Vec<(usize, usize, EdgeKind)>,
    /// The column of each arrow that lacks an end.
    pub dangling: Vec<usize>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct PatternNode {
    pub number: u32,
    /// `None` if the side gives only the number.
    pub symbol: Option<String>,
    /// Where the node is named, counted in characters from 1.
    pub column: usize,
}

/// Text that is not a pattern.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("column {column}: {problem}")]
pub struct PatternError {
    column: usize,
    problem: String,
}

impl Pattern {
    pub fn parse(text: &str) -> Result<Self, PatternError> {
        let mut cursor = Cursor {
            rest: text,
            column: 1,
        };
        let mut pattern = Self::default();
        let mut positions = FxHashMap::default();
        let mut previous = None;
        let mut arrow: Option<(EdgeKind, usize)> = None;
        loop {
            cursor.skip_spaces();
            let column = cursor.column;
            let next_arrow = arrow_at(cursor.rest);
            if cursor.rest.is_empty() || cursor.rest.starts_with(',') || next_arrow.is_some() {
                if let Some((_, column)) = arrow {
                    pattern.dangling.push(column);
                    previous = None;
                }
                arrow = next_arrow.map(|kind| (kind, column));
                if cursor.rest.is_empty() {
                    return Ok(pattern);
                }
                previous = previous.filter(|_| arrow.is_some());
                cursor.take(if arrow.is_some() { 2 } else { 1 });
                continue;
            }
            if previous.is_some() && arrow.is_none() {
                return Err(cursor.expected("\"=>\", \"->\", \"-|\" or a comma"));
            }
            let node = cursor.node()?;
            let position = *positions.entry(node.number).or_insert(pattern.nodes.len());
            pattern.name(position, node)?;
            match (previous.replace(position), arrow.take()) {
                (Some(from), Some((kind, _))) => pattern.edges.push((from, position, kind)),
                (None, Some((_, column))) => pattern.dangling.push(column),
                (_, None) => {}
            }
        }
    }

    fn name(&mut self, position: usize, node: PatternNode) -> Result<(), PatternError> {
        let Some(known) = self.nodes.get_mut(position) else {
            self.nodes.push(node);
            return Ok(());
        };
        match (&known.symbol, &node.symbol) {
            (None, Some(_)) => *known = node,
            (Some(first), Some(second)) if first != second => {
                return Err(PatternError {
                    column: node.column,
                    problem: format!(
                        "node {} is both \"{first}\" and \"{second}\". Give one of them another \
                         number",
                        node.number
                    ),
                });
            }
            _ => {}
        }
        Ok(())
    }
}

fn arrow_at(text: &str) -> Option<EdgeKind> {
    let arrow = ARROWS.iter().find(|(arrow, _)| text.starts_with(arrow));
    arrow.map(|&(_, kind)| kind)
}

/// How many bytes at the start of `text` can be part of a symbol's name.
pub(super) fn symbol_length(text: &str) -> usize {
    let ends = |&(at, letter): &(usize, char)| {
        letter.is_whitespace()
            || letter.is_control()
            || ",:?=<>|".contains(letter)
            || arrow_at(&text[at..]).is_some()
    };
    text.char_indices()
        .find(ends)
        .map_or(text.len(), |(at, _)| at)
}

struct Cursor<'a> {
    rest: &'a str,
    column: usize,
}

impl<'a> Cursor<'a> {
    fn take(&mut self, bytes: usize) -> &'a str {
        let (taken, rest) = self.rest.split_at(bytes);
        self.rest = rest;
        self.column += taken.chars().count();
        taken
    }

    fn skip_spaces(&mut self) {
        self.take(self.rest.len() - self.rest.trim_start().len());
    }

    fn expected(&self, what: &str) -> PatternError {
        let found: String = self.rest.chars().take(12).collect();
        PatternError {
            column: self.column,
            problem: if found.is_empty() {
                format!("expected {what}, but the text ends")
            } else {
                format!("expected {what}, but found \"{}\"", found.escape_debug())
            },
        }
    }

    fn node(&mut self) -> Result<PatternNode, PatternError> {
        let column = self.column;
        let digits = self.rest.bytes().take_while(u8::is_ascii_digit).count();
        let number = match (digits, self.rest[..digits].parse()) {
            (1..=9, Ok(number)) => number,
            (0, _) => return Err(self.expected("a node such as 1:room")),
            _ => return Err(self.expected("a node number of at most nine digits")),
        };
        self.take(digits);
        self.skip_spaces();
        let mut symbol = None;
        if self.rest.starts_with(':') {
            self.take(1);
            self.skip_spaces();
            let length = symbol_length(self.rest).max(usize::from(self.rest.starts_with(ANY)));
            if length == 0 {
                return Err(self.expected("a symbol or \"?\""));
            }
            symbol = Some(self.take(length).to_owned());
        }
        Ok(PatternNode {
            number,
            symbol,
            column,
        })
    }
}
