//! Whether a mission can be won, whatever rooms it is built from.

use super::map::Map;
use super::reach::Reach;
use super::verdict::Flaw;
use crate::mission::graph::{Mission, NodeId};
use crate::mission::rewrite::Obstacle;

/// Checks that every node can be completed and that no order of play loses the goal. If the mission
/// allows softlocks, returns the order that does.
pub(in crate::mission) fn check(
    mission: &Mission,
    effort: &mut usize,
) -> Result<Option<Obstacle>, Obstacle> {
    let map = Map::of_mission(mission);
    let flaw = map
        .check_as_asked(effort)
        .map_err(|flaw| obstacle(mission, flaw))?;
    if let Some(flaw) = flaw {
        return Ok(Some(obstacle(mission, flaw)));
    }
    // A drawing may have more locks than keys, which leaves the player a choice.
    let lock = unopened_lock(&map.reach).map(|lock| mission.node(lock));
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

/// A lock that is left without a key to spend when locks are opened in the mission's order.
fn unopened_lock(reach: &Reach) -> Option<NodeId> {
    let (mission, locks) = (reach.mission, reach.mission.locks());
    if !mission.nodes().iter().any(|node| node.spends) {
        return None;
    }
    let outputs = reach.outputs();
    let mut missing = reach.missing();
    let mut ready: Vec<usize> = (0..reach.count).filter(|&v| missing[v] == 0).collect();
    let mut held = vec![0_usize; locks.granters.len()];
    let mut shut: Vec<(usize, usize)> = (mission.order().iter().rev())
        .filter_map(|id| Some((id.0, locks.spent(id.0)?)))
        .collect();
    loop {
        let vertex = match ready.pop() {
            Some(vertex) if locks.spent(vertex).is_some() => continue,
            Some(vertex) => vertex,
            None => {
                let opens = |&(lock, item): &(usize, usize)| missing[lock] == 0 && held[item] > 0;
                let Some(position) = shut.iter().rposition(opens) else {
                    return shut.last().map(|&(lock, _)| NodeId(lock));
                };
                let (lock, item) = shut.remove(position);
                held[item] -= 1;
                lock
            }
        };
        for &item in locks.grants.get(vertex).into_iter().flatten() {
            held[item] += 1;
        }
        for &output in &outputs[vertex] {
            if missing[output] == 1 {
                ready.push(output);
            }
            missing[output] = missing[output].saturating_sub(1);
        }
    }
}
