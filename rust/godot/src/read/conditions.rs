//! The nodes that exist only while a doorway is in use, or only while it is not.

use godot::prelude::*;
use undercroft::room::geometry::Presence;

use super::scene_nodes::SceneNodes;

#[derive(Default)]
pub struct Conditions(pub Vec<(Gd<Node>, Presence)>);

impl Conditions {
    /// Reads `when_open` and `when_sealed` of each marker.
    pub fn read(root: &Gd<Node>, parts: &SceneNodes) -> Result<Self, String> {
        let mut listed: Vec<(Gd<Node>, Presence)> = Vec::new();
        // Markers past the limit are refused later.
        for (doorway, marker) in parts.markers.iter().enumerate().take(64) {
            let (name, own) = (&marker.path, marker.node.bind());
            let lists = [
                ("when_open", &own.when_open, Presence::when_open(doorway)),
                (
                    "when_sealed",
                    &own.when_sealed,
                    Presence::when_sealed(doorway),
                ),
            ];
            for (list, paths, presence) in lists {
                for path in paths.iter_shared() {
                    let is_relative = !path.is_empty() && !path.is_absolute();
                    let node = is_relative
                        .then(|| marker.node.get_node_or_null(&path))
                        .flatten();
                    let node = node.filter(|node| root.is_ancestor_of(node)).ok_or_else(|| {
                        format!(
                            "marker \"{name}\" has \"{path}\" in {list}, which is not a node under \
                             the room's root. Pick the node again, or remove the entry"
                        )
                    })?;
                    match listed.iter_mut().find(|(known, _)| *known == node) {
                        Some((_, known)) => *known = known.and(presence),
                        None => listed.push((node, presence)),
                    }
                }
            }
            let is_never =
                |(_, presence): &&(Gd<Node>, Presence)| presence.open & presence.sealed != 0;
            if let Some((node, _)) = listed.iter().find(is_never) {
                return Err(format!(
                    "marker \"{name}\" has \"{}\" in both when_open and when_sealed. Remove it \
                     from one",
                    root.get_path_to(node)
                ));
            }
        }
        Ok(Self(listed))
    }

    /// When a node exists, by its own listing and those of its parents.
    pub fn of(&self, node: &Gd<Node>) -> Presence {
        let over = self
            .0
            .iter()
            .filter(|(listed, _)| listed == node || listed.is_ancestor_of(node));
        over.fold(Presence::default(), |all, &(_, own)| all.and(own))
    }

    /// The listed nodes under a node, by their paths from it.
    pub fn under(&self, node: &Gd<Node>) -> Vec<(NodePath, Presence)> {
        let under = self
            .0
            .iter()
            .filter(|(listed, _)| node.is_ancestor_of(listed));
        under
            .map(|(listed, presence)| (node.get_path_to(listed), *presence))
            .collect()
    }
}
