//! Whether a mission can be won, whatever rooms it is built from.

use super::obstacle::Obstacle;
use super::{Mission, NodeId, Reach};

/// Checks that every node can be completed and that no order of play loses the goal.
pub(super) fn check(mission: &Mission, effort: &mut usize) -> Result<(), Obstacle> {
    let reach = Reach::of_mission(mission);
    let reached = reach.reached();
    // The first such node in the order has all its parents, so it is a lock without its key.
    if let Some(&lock) = mission.order().iter().find(|id| !reached[id.0]) {
        let node = mission.node(lock);
        return Err(Obstacle::KeyOutOfReach {
            lock: node.symbol.clone(),
            item: node.needs.clone().unwrap_or_default(),
        });
    }
    match reach.stranding_within(effort) {
        Ok(None) => {}
        Ok(Some(order)) => return Err(Obstacle::Strands(recount(mission, &order))),
        Err(limit) => return Err(Obstacle::Unchecked(limit.to_string())),
    }
    match unopened_lock(&reach).map(|lock| mission.node(lock)) {
        Some(node) => Err(Obstacle::TooFewKeys {
            lock: node.symbol.clone(),
            item: node.needs.clone().unwrap_or_default(),
        }),
        None => Ok(()),
    }
}

/// The last few moves of an order of play, by symbol.
fn recount(mission: &Mission, order: &[NodeId]) -> String {
    let symbols: Vec<String> = order[order.len().saturating_sub(3)..]
        .iter()
        .map(|&id| format!("\"{}\"", mission.node(id).symbol))
        .collect();
    symbols.join(", then ")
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
        if let Some(&Some(item)) = locks.grants.get(vertex) {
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
