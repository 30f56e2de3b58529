//! The shape grammar, which grows the floor plan of a room (Dormans 2010, sections 5 and 6).
//!
//! Its only non-terminal is a connection: a place beside the floor, with a direction.
//!
//! 1. `read` checks the JSON into rooms and rules. Each has a `pattern`: a plan that may stretch.
//! 2. `grow` starts from a room's pattern, and replaces connections by rules on a `canvas`.
//! 3. `doorways` finds where the finished room can be entered.

mod canvas;
mod doorways;
mod grow;
mod pattern;
mod read;
mod read_pattern;

use crate::room::RoomRole;
use pattern::Pattern;

pub use grow::{Grown, Pieces, Request};

/// What a room is for, which decides its encounter profile.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Encounter {
    None,
    Fight,
    Treasure,
}

/// What rooms and rules have in common.
#[derive(Clone, Debug)]
struct Part {
    name: String,
    /// With none, a rule serves every symbol, and a room those that no other room names.
    symbols: Vec<String>,
    weight: f64,
    tags: Vec<String>,
    pattern: Pattern,
}

/// What a room starts as.
#[derive(Clone, Debug)]
struct Start {
    part: Part,
    role: RoomRole,
    encounter: Encounter,
    /// The chance that it grows alike on its left and right.
    mirror: f64,
    /// How many rules are applied before only the finishing ones are.
    steps: (usize, usize),
    /// No rule makes it wider or longer than this.
    max_size: i32,
    is_dead_end: bool,
}

#[derive(Clone, Debug)]
struct Rule {
    part: Part,
    replaces: char,
    /// Its floor may touch and cover other floor.
    merges: bool,
}

/// A checked shape grammar: each of its rooms can be walked, and each connection can be finished.
#[derive(Clone, Debug)]
pub struct Shapes {
    starts: Vec<Start>,
    rules: Vec<Rule>,
    warnings: Vec<String>,
}

impl Shapes {
    /// What is allowed in the text, but is probably a mistake.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// The symbols that its rooms name. Some come more than once.
    pub fn symbols(&self) -> impl Iterator<Item = &str> {
        let symbols = self.starts.iter().flat_map(|it| &it.part.symbols);
        symbols.map(String::as_str)
    }

    /// The tags of its rooms and rules. Some come more than once.
    pub fn tags(&self) -> impl Iterator<Item = &String> {
        let rules = self.rules.iter().map(|it| &it.part);
        let parts = self.starts.iter().map(|it| &it.part).chain(rules);
        parts.flat_map(|it| &it.tags)
    }

    pub(crate) fn has_role(&self, role: RoomRole) -> bool {
        let mut starts = self.starts.iter();
        starts.any(|it| it.role == role && it.part.weight > 0.0)
    }
}
