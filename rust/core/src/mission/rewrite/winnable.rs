//! Whether a mission can be won, whatever rooms it is built from.

use std::collections::VecDeque;

use super::error::DeriveObstacle;
use crate::mission::graph::{DoorKind, EdgeKind, Mission, NodeId, Softlock};
use crate::mission::solve::{PlayMap, PlayProblem, unopened_lock};

/// Checks that every node can be completed and that no order of play loses the goal. If the mission
/// allows softlocks, returns the order that does.
pub(super) fn check(
    mission: &Mission,
    effort: &mut usize,
) -> Result<Option<Softlock>, DeriveObstacle> {
    let map = PlayMap::of_mission(mission);
    let problem = map
        .check_as_asked(effort)
        .map_err(|problem| obstacle(mission, problem))?;
    if let Some(problem) = problem {
        let obstacle = obstacle(mission, problem);
        return Ok(Some(Softlock {
            problem: obstacle.to_string(),
            drawn: obstacle.drawn().to_vec(),
        }));
    }
    // A drawing may have more locks than keys, which leaves the player a choice.
    let lock = unopened_lock(&map).map(|lock| mission.node(lock));
    match lock.filter(|node| node.name.is_none()) {
        Some(node) => Err(DeriveObstacle::TooFewKeys {
            lock: node.symbol.clone(),
            item: node.needs.clone().unwrap_or_default(),
        }),
        None => Ok(None),
    }
}

/// The first lock that is never opened, on a walk that would lead to `target` if all were open.
fn lock_before(mission: &Mission, target: NodeId) -> Option<NodeId> {
    let reached = PlayMap::of_mission(mission).reached();
    let is_shut = |node: &NodeId| !reached[node.0] && mission.node(*node).needs.is_some();
    let can_pass = |from: NodeId, to: NodeId| {
        let is_side = |door: NodeId, end: usize, room: NodeId| {
            !mission.node(door).door.is_some_and(DoorKind::has_direction)
                || mission
                    .door_sides(door)
                    .is_some_and(|sides| sides[end] == room)
        };
        is_side(from, 1, to) && is_side(to, 0, from)
    };
    let mut is_seen = vec![false; mission.nodes().len()];
    let mut queue = VecDeque::from([(mission.root(), None)]);
    while let Some((node, lock)) = queue.pop_front() {
        if node == target {
            return Some(node).filter(is_shut).or(lock);
        } else if std::mem::replace(&mut is_seen[node.0], true) {
            continue;
        }
        let lock = lock.or(Some(node).filter(is_shut));
        let links = mission.children(node).chain(mission.parents(node));
        let ways = links.filter(|&(next, kind)| kind == EdgeKind::Tight && can_pass(node, next));
        queue.extend(ways.map(|(next, _)| (next, lock)));
    }
    None
}

fn obstacle(mission: &Mission, problem: PlayProblem) -> DeriveObstacle {
    let symbol = |node: NodeId| {
        let node = mission.node(node);
        node.name.as_ref().unwrap_or(&node.symbol).clone()
    };
    match problem {
        PlayProblem::OutOfReach(node) => {
            let lock = lock_before(mission, node).unwrap_or(node);
            match mission.node(lock).needs.clone() {
                Some(item) => DeriveObstacle::KeyOutOfReach {
                    lock: symbol(lock),
                    item,
                },
                None => DeriveObstacle::CutOff(symbol(node)),
            }
        }
        PlayProblem::Secret(door) => DeriveObstacle::SecretNeeded(symbol(door)),
        PlayProblem::LosingOrder(loss) => {
            // All of a mission's drops are doors.
            let no_place = |_| String::new();
            let quoted = |node| format!("\"{}\"", symbol(node));
            DeriveObstacle::Strands {
                moves: loss.describe(mission, |node| mission.describe(node), no_place),
                ending: loss.ending().describe(mission, quoted, no_place),
                remedy: loss.remedy(),
                drawn: loss
                    .nodes()
                    .filter_map(|it| mission.nodes().get(it.0)?.name.clone())
                    .collect(),
            }
        }
        PlayProblem::Unchecked(limit) => DeriveObstacle::Unchecked(limit.to_string()),
    }
}
