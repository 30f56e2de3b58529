//! Nodes that are doors: they have no room, and stand between two that do.

use serde::{Deserialize, Serialize};

use super::{EdgeKind, Links, Mission, MissionError, Node, NodeId};

/// How a door is passed.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum DoorKind {
    #[default]
    TwoWay,
    /// Passed in one direction only.
    OneWay,
    /// Opened from one side only, and two-way from then on.
    Shortcut,
    /// Two-way. The goal never depends on finding it.
    Secret,
}

impl DoorKind {
    pub const ALL: &[Self] = &[Self::TwoWay, Self::OneWay, Self::Shortcut, Self::Secret];

    /// The name that grammars and saved levels use.
    pub fn name(self) -> &'static str {
        match self {
            Self::TwoWay => "two_way",
            Self::OneWay => "one_way",
            Self::Shortcut => "shortcut",
            Self::Secret => "secret",
        }
    }

    pub(crate) fn has_direction(self) -> bool {
        matches!(self, Self::OneWay | Self::Shortcut)
    }
}

impl Mission {
    /// The node that a door leads from and the one that it leads to: its tight parent and its
    /// tight child, or the other way round if it is reversed. `None` for a node that is no door.
    pub fn door_sides(&self, id: NodeId) -> Option<[NodeId; 2]> {
        let node = self.node(id);
        node.door?;
        let parent = tight(self.parents(id)).next()?;
        let child = tight(self.children(id)).next()?;
        Some(if node.reversed {
            [child, parent]
        } else {
            [parent, child]
        })
    }

    /// The loose parent beside which the solver takes a node with no tight parent to lie: the
    /// deepest, and of several that deep the one with the highest id.
    pub(crate) fn anchor(&self, id: NodeId) -> Option<NodeId> {
        if tight(self.parents(id)).next().is_some() {
            return None;
        }
        let parents = self.parents(id).map(|(parent, _)| parent);
        parents.max_by_key(|&parent| (self.depth(parent), parent))
    }
}

fn tight(links: impl Iterator<Item = (NodeId, EdgeKind)>) -> impl Iterator<Item = NodeId> {
    links.filter_map(|(node, kind)| (kind == EdgeKind::Tight).then_some(node))
}

/// Checks that each door stands between two rooms.
pub(super) fn check(nodes: &[Node], parents: &Links, children: &Links) -> Result<(), MissionError> {
    let doors = nodes.iter().enumerate();
    for (id, node) in doors.filter(|(_, node)| node.door.is_some()) {
        let is_one_room = |links: &Links| {
            let ends: Vec<NodeId> = tight(links[id].iter().copied()).collect();
            matches!(ends[..], [end] if nodes[end.0].door.is_none())
        };
        let is_room_like = node.deferred || node.items().next().is_some() || node.symbol == "goal";
        if is_room_like || !is_one_room(parents) || !is_one_room(children) {
            return Err(MissionError::MisplacedDoor(node.symbol.clone()));
        }
    }
    Ok(())
}
