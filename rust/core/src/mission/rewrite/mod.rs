//! Derives a mission from a grammar and a seed.
//!
//! 1. An `attempt` rewrites a `draft` graph. `matching` finds where each rule applies.
//! 2. `outcome` turns the finished draft into a mission, or tells why the attempt failed.
//! 3. `winnable` checks that the mission can be won.
//!
//! These steps are repeated until a mission passes. If none does, the `error` names the most
//! frequent problem.

mod attempt;
mod draft;
mod error;
mod matching;
mod outcome;
mod tour;
mod winnable;

use rand::Rng as _;

use super::grammar::Grammar;
use super::graph::{EdgeKind, Mission, NodeId};
use super::parents::can_be_built;
use crate::Registers;
use crate::random::{Rng, stream};
use attempt::{Derivation, MAX_EFFORT, Resolving};
use error::DeriveObstacle;
use outcome::Destination;

pub use error::DeriveError;

const MAX_ATTEMPTS: usize = 1000;
/// Attempts that grow past the node limit are slow, and rarely followed by a good one.
const MAX_RUNAWAYS: usize = 12;
/// After this many missions that cannot be laid out, the first is returned anyway. The layout stage
/// can then tell what is wrong with it.
const MAX_UNBUILDABLE: usize = 200;
/// What it costs, in steps of matching, to build and check one node of a mission.
const CHECK_EFFORT: usize = 50;

impl Grammar {
    /// The mission for this seed, with no register set.
    pub fn derive(&self, seed: i64) -> Result<Mission, DeriveError> {
        self.derive_with(seed, &Registers::default())
    }

    /// The mission for this seed, side missions included.
    pub fn derive_with(&self, seed: i64, registers: &Registers) -> Result<Mission, DeriveError> {
        let mut mission = retry(
            self.retry_limits(0),
            stream(seed, "mission", 0),
            |rng, effort| {
                Derivation::new(self, registers, None, rng, effort)
                    .run()?
                    .into_mission(Destination::Alone)
            },
        )?;
        if self.sides.is_empty() {
            return Ok(mission);
        }
        let possible_parents = possible_parents(&mission);
        for (side, grammar) in self.parts().enumerate().skip(1) {
            let onto = &mission;
            mission = retry(
                grammar.retry_limits(side),
                stream(seed, "mission", side as u64),
                |rng, effort| {
                    let parent = possible_parents[rng.random_range(0..possible_parents.len())];
                    let attempt = Derivation::new(grammar, registers, None, rng, effort).run()?;
                    attempt.into_mission(Destination::Side { onto, parent, side })
                },
            )?;
        }
        Ok(mission)
    }

    /// Rewrites a deferred node. Every node keeps its id and every edge stays; the new nodes come
    /// last and descend from `node` alone. Some of them may be deferred in their turn.
    pub fn resolve(
        &self,
        mission: &Mission,
        node: NodeId,
        seed: i64,
        registers: &Registers,
    ) -> Result<Mission, DeriveError> {
        let deferred = mission
            .nodes()
            .get(node.0)
            .filter(|node| node.deferred)
            .ok_or_else(|| DeriveError::new(DeriveObstacle::NotDeferred(node.0)))?;
        let foreign = || DeriveError::new(DeriveObstacle::Foreign(deferred.symbol.clone()));
        let grammar = self.parts().nth(deferred.side).ok_or_else(foreign)?;
        let resolving = Resolving {
            symbol: grammar
                .symbols
                .iter()
                .position(|symbol| symbol.node.deferred && *symbol.name == deferred.symbol)
                .ok_or_else(foreign)?,
            progress: mission.progress(node),
            uses: mission.uses.get(deferred.side),
        };
        retry(
            RetryLimits {
                must_build: false,
                ..grammar.retry_limits(deferred.side)
            },
            stream(seed, "resolve", node.0 as u64),
            |rng, effort| {
                let attempt =
                    Derivation::new(grammar, registers, Some(&resolving), rng, effort).run()?;
                attempt.into_mission(Destination::Replace {
                    onto: mission,
                    node,
                })
            },
        )
    }

    fn retry_limits(&self, side: usize) -> RetryLimits {
        let has_choices = side > 0 || self.rules.iter().any(|rule| rule.is_usable());
        RetryLimits {
            side,
            most: if has_choices { MAX_ATTEMPTS } else { 1 },
            must_build: true,
        }
    }
}

struct RetryLimits {
    side: usize,
    most: usize,
    /// Missions that can be won but not built are passed over, as long as there may be others.
    must_build: bool,
}

fn retry(
    retry_limits: RetryLimits,
    mut rng: Rng,
    mut attempt: impl FnMut(&mut Rng, &mut usize) -> Result<Mission, DeriveObstacle>,
) -> Result<Mission, DeriveError> {
    let mut effort = 0;
    let mut tally: Vec<(DeriveObstacle, usize)> = Vec::new();
    let (mut unbuildable, mut passed_over) = (None, 0);
    for _ in 0..retry_limits.most {
        let checked = attempt(&mut rng, &mut effort).and_then(|mut mission| {
            effort += CHECK_EFFORT * mission.nodes().len();
            mission.softlock = winnable::check(&mission, &mut effort)?;
            Ok(mission)
        });
        let obstacle = match checked {
            Ok(mission) if !retry_limits.must_build || can_be_built(&mission) => {
                return Ok(mission);
            }
            Ok(mission) => {
                effort += CHECK_EFFORT * mission.nodes().len();
                unbuildable.get_or_insert(mission);
                passed_over += 1;
                if passed_over == MAX_UNBUILDABLE || effort > MAX_EFFORT {
                    break;
                }
                continue;
            }
            Err(obstacle) => obstacle,
        };
        // An attempt that was cut short says less about the grammar than those before it.
        if effort > MAX_EFFORT && !tally.is_empty() {
            break;
        }
        if matches!(obstacle, DeriveObstacle::Endless { .. }) {
            effort += MAX_EFFORT / MAX_RUNAWAYS;
        }
        match tally.iter_mut().find(|(known, _)| known.is_like(&obstacle)) {
            Some((_, times)) => *times += 1,
            None => tally.push((obstacle, 1)),
        }
    }
    unbuildable.ok_or_else(|| DeriveError::most_often(tally, retry_limits.side))
}

/// The nodes that a side mission may connect to: those on the way to the goal that cannot close.
fn possible_parents(mission: &Mission) -> Vec<NodeId> {
    let mut is_possible = vec![false; mission.nodes().len()];
    for &id in mission.order().iter().rev() {
        is_possible[id.0] = mission
            .children(id)
            .any(|(child, _)| is_possible[child.0] || child == mission.goal());
    }
    for edge in mission
        .edges()
        .iter()
        .filter(|edge| edge.kind == EdgeKind::Inhibit)
    {
        is_possible[edge.to.0] = false;
    }
    is_possible[mission.root().0] = true;
    (0..is_possible.len())
        .filter(|&id| is_possible[id] && mission.nodes()[id].door.is_none())
        .map(NodeId)
        .collect()
}
