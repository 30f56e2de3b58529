//! What a survey found.

use std::collections::BTreeMap;
use std::fmt;
use std::fmt::{Display, Formatter};
use std::sync::Arc;

use super::measures::Measures;
use super::outcome::Outcome;
use crate::layout::Kit;
use crate::mission::Grammar;

/// The seeds that failed, or were not guaranteed, for one cause.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Failure {
    pub cause: String,
    pub count: usize,
    /// The first such seed, and what it said in full.
    pub seed: i64,
    pub message: String,
}

/// Counts one more seed with this cause.
fn count(groups: &mut Vec<Failure>, seed: i64, cause: String, message: String) {
    match groups.iter_mut().find(|known| known.cause == cause) {
        Some(known) => known.count += 1,
        None => groups.push(Failure {
            cause,
            count: 1,
            seed,
            message,
        }),
    }
    groups.sort_by_key(|group| std::cmp::Reverse(group.count));
}

/// How a number varies over the seeds that gave it.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Spread {
    counts: BTreeMap<usize, usize>,
}

impl Spread {
    /// How many seeds gave each value, from the least value up.
    pub fn counts(&self) -> &BTreeMap<usize, usize> {
        &self.counts
    }

    /// The least value that `percent` of the seeds do not exceed: 0 gives the least of all.
    pub fn percentile(&self, percent: usize) -> Option<usize> {
        let wanted = (self.counts.values().sum::<usize>() * percent).div_ceil(100);
        let mut seen = 0;
        self.counts.iter().find_map(|(&value, &count)| {
            seen += count;
            (seen >= wanted).then_some(value)
        })
    }

    fn add(&mut self, value: Option<usize>) {
        if let Some(value) = value {
            *self.counts.entry(value).or_default() += 1;
        }
    }
}

/// The findings so far. Its `Display` is a summary for people.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Report {
    pub seeds: usize,
    /// The commonest first.
    pub failures: Vec<Failure>,
    /// How many seeds gave a level that is not guaranteed. They do not count as failed.
    pub not_guaranteed: usize,
    /// The reasons for that, the commonest first. One level may have several.
    pub doubts: Vec<Failure>,
    /// Nodes in the mission.
    pub nodes: Spread,
    /// Nodes on the longest path from the mission's root to its goal.
    pub mission_route: Spread,
    /// Rooms in the level, corridors and caps included.
    pub rooms: Spread,
    /// Rooms walked through from start to goal, fetching keys on the way.
    pub route: Spread,
    /// Loops, dead ends and corridors, over all the levels.
    pub measures: Measures,
    /// Finished layouts that the verifier rejected, on the way to the levels.
    pub rejected_layouts: usize,
    /// By side mission and name.
    unused_rules: Vec<(usize, Arc<str>)>,
    unused_rooms: BTreeMap<usize, String>,
    has_rooms: bool,
}

impl Report {
    pub(super) fn new(grammar: &Grammar) -> Self {
        Self {
            unused_rules: grammar.enabled_rules().collect(),
            ..Self::default()
        }
    }

    pub(super) fn expect_rooms(&mut self, kit: &Kit) {
        let names = kit
            .templates()
            .iter()
            .map(|template| template.spec().name.clone());
        self.unused_rooms = names.enumerate().collect();
        (self.unused_rooms).retain(|&id, _| kit.templates()[id].spec().made.is_none());
        self.has_rooms = true;
    }

    pub(super) fn add(&mut self, seed: i64, outcome: Outcome) {
        self.seeds += 1;
        self.nodes.add(outcome.nodes);
        self.mission_route.add(outcome.mission_route);
        self.rooms.add(outcome.rooms);
        self.route.add(outcome.route);
        self.measures.add(&outcome.measures);
        self.rejected_layouts += outcome.rejections;
        self.unused_rules
            .retain(|rule| outcome.rules.binary_search(rule).is_err());
        for template in &outcome.templates {
            self.unused_rooms.remove(template);
        }
        if let Some((cause, message)) = outcome.failure {
            return count(&mut self.failures, seed, cause, message);
        }
        self.not_guaranteed += usize::from(!outcome.doubts.is_empty());
        for doubt in outcome.doubts {
            count(&mut self.doubts, seed, doubt.cause, doubt.message);
        }
    }

    /// How many seeds failed.
    pub fn failed(&self) -> usize {
        self.failures.iter().map(|failure| failure.count).sum()
    }

    /// The enabled rules that no mission used.
    pub fn unused_rules(&self) -> Vec<String> {
        let name = |(side, name): &(usize, Arc<str>)| match side {
            0 => name.to_string(),
            _ => format!("{name} (side mission {side})"),
        };
        self.unused_rules.iter().map(name).collect()
    }

    /// The rooms of the kit that no level used.
    pub fn unused_rooms(&self) -> Vec<String> {
        self.unused_rooms.values().cloned().collect()
    }
}

impl Display for Report {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        let made = if self.has_rooms {
            "a level"
        } else {
            "a mission"
        };
        writeln!(
            out,
            "{} of {} seeds gave {made}.",
            self.seeds - self.failed(),
            self.seeds
        )?;
        for Failure {
            count,
            seed,
            message,
            ..
        } in &self.failures
        {
            writeln!(out, "{count} failed like seed {seed}: {message}")?;
        }
        if self.not_guaranteed > 0 {
            writeln!(
                out,
                "{} of those levels are not guaranteed.",
                self.not_guaranteed
            )?;
        }
        for doubt in &self.doubts {
            writeln!(
                out,
                "{} like seed {}: {}",
                doubt.count, doubt.seed, doubt.message
            )?;
        }
        if !self.nodes.counts.is_empty() {
            writeln!(out, "\n{:14}  least    10% median    90%   most", "")?;
        }
        for (name, spread) in [
            ("mission nodes", &self.nodes),
            ("mission route", &self.mission_route),
            ("rooms", &self.rooms),
            ("rooms walked", &self.route),
        ] {
            let cells: String = [0, 10, 50, 90, 100]
                .into_iter()
                .filter_map(|percent| Some(format!("{:7}", spread.percentile(percent)?)))
                .collect();
            if !cells.is_empty() {
                writeln!(out, "{name:14}{cells}")?;
            }
        }
        if self.measures.levels > 0 {
            write!(out, "\n{}", self.measures)?;
            let rejected = "layouts that the verifier rejected";
            writeln!(out, "{rejected:42}{:7}", self.rejected_layouts)?;
        }
        let list = |names: Vec<String>| {
            if names.is_empty() {
                " none".to_owned()
            } else {
                format!("\n  {}", names.join("\n  "))
            }
        };
        write!(out, "\nRules never used:{}", list(self.unused_rules()))?;
        if self.has_rooms {
            write!(out, "\nRooms never used:{}", list(self.unused_rooms()))?;
        }
        Ok(())
    }
}
