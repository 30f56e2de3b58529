//! Checks that there are enough keys for all the locks that spend one.

use super::map::PlayMap;
use crate::mission::graph::NodeId;

/// A lock that is left without a key to spend when locks are opened in the mission's order.
pub(crate) fn unopened_lock(map: &PlayMap) -> Option<NodeId> {
    let reach = &map.reach;
    let (mission, locks) = (reach.mission, reach.mission.locks());
    if !mission.nodes().iter().any(|node| node.spends) {
        return None;
    }
    let outputs = reach.outputs();
    let mut missing = reach.missing();
    let mut ready: Vec<usize> = (0..reach.count).filter(|&v| missing[v] == 0).collect();
    let mut held = vec![0_usize; locks.granters.len()];
    let mut shut: Vec<(usize, usize)> = mission
        .order()
        .iter()
        .rev()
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
