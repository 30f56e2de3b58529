//! Whether a mission can be won, whatever rooms it is built from.

use super::error::Obstacle;
use crate::mission::graph::{Mission, NodeId, Softlock};
use crate::mission::solve::{Flaw, Map, unopened_lock};

/// Checks that every node can be completed and that no order of play loses the goal. If the mission
/// allows softlocks, returns the order that does.
pub(super) fn check(mission: &Mission, effort: &mut usize) -> Result<Option<Softlock>, Obstacle> {
    let map = Map::of_mission(mission);
    let flaw = map
        .check_as_asked(effort)
        .map_err(|flaw| obstacle(mission, flaw))?;
    if let Some(flaw) = flaw {
        let obstacle = obstacle(mission, flaw);
        return Ok(Some(Softlock {
            problem: obstacle.to_string(),
            drawn: obstacle.drawn().to_vec(),
        }));
    }
    // A drawing may have more locks than keys, which leaves the player a choice.
    let lock = unopened_lock(&map).map(|lock| mission.node(lock));
    match lock.filter(|node| node.name.is_none()) {
        Some(node) => Err(Obstacle::TooFewKeys {
            lock: node.symbol.clone(),
            item: node.needs.clone().unwrap_or_default(),
        }),
        None => Ok(None),
    }
}

fn obstacle(mission: &Mission, flaw: Flaw) -> Obstacle {
    let symbol = |node: NodeId| {
        let node = mission.node(node);
        node.name.as_ref().unwrap_or(&node.symbol).clone()
    };
    match flaw {
        Flaw::OutOfReach(node) => match mission.node(node).needs.clone() {
            Some(item) => Obstacle::KeyOutOfReach {
                lock: symbol(node),
                item,
            },
            None => Obstacle::CutOff(symbol(node)),
        },
        Flaw::Secret(door) => Obstacle::SecretNeeded(symbol(door)),
        Flaw::Loss(loss) => {
            // All of a mission's drops are doors.
            let no_place = |_| String::new();
            let quoted = |node| format!("\"{}\"", symbol(node));
            Obstacle::Strands {
                moves: loss.describe(mission, |node| mission.describe(node), no_place),
                ending: loss.ending().describe(mission, quoted, no_place),
                remedy: loss.remedy(),
                drawn: loss
                    .nodes()
                    .filter_map(|it| mission.nodes().get(it.0)?.name.clone())
                    .collect(),
            }
        }
        Flaw::Unchecked(limit) => Obstacle::Unchecked(limit.to_string()),
    }
}
