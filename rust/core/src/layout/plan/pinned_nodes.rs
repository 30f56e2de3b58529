//! Finds the mission node that each pinned room stands for.

use crate::layout::error::{SpaceError, SpaceErrorKind};
use crate::layout::settings::Pin;
use crate::mission::{Mission, NodeId};

/// The node of each pin.
pub(super) fn find(mission: &Mission, pins: &[Pin]) -> Result<Vec<NodeId>, SpaceError> {
    let drawn: Vec<Option<NodeId>> = pins.iter().map(|it| mission.find_room(&it.room)).collect();
    let mut nodes: Vec<NodeId> = Vec::new();
    for (pin, &own) in pins.iter().zip(&drawn) {
        let has_symbol = |&id: &NodeId| {
            let node = mission.node(id);
            node.symbol == pin.room && node.door.is_none()
        };
        let like = || (0..mission.nodes().len()).map(NodeId).filter(has_symbol);
        let is_free = |id: &NodeId| !nodes.contains(id) && !drawn.contains(&Some(*id));
        let problem = match own.or_else(|| like().find(is_free)) {
            Some(node) if !nodes.contains(&node) => {
                nodes.push(node);
                continue;
            }
            None if like().next().is_none() => {
                "the mission has no room with that name or symbol. Correct it, or give the rule \
                 that makes that symbol a min"
            }
            _ => "other pins have taken every such room. Remove one of them",
        };
        let message = format!(
            "Pinned room \"{}\" stands for \"{}\", but {problem}.",
            pin.name, pin.room
        );
        return Err(SpaceError::new(
            SpaceErrorKind::InvalidPin,
            "pin has no node",
            message,
        ));
    }
    Ok(nodes)
}
