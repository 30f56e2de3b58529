//! A placed room's own nodes, with its doorways opened and sealed.

use godot::classes::GridMap;
use godot::classes::collision_object_3d::DisableMode;
use godot::classes::node::ProcessMode;
use godot::prelude::*;
use rustc_hash::FxHashSet;
use undercroft::room::Tile;
use undercroft::room::geometry::Part;

use crate::authoring::ConnectionMarker;
use crate::common::convert::to_vector;
use crate::common::discard::discard;
use crate::kit::KitRoom;

/// What decides which of a room's nodes exist.
#[derive(Clone, Copy)]
pub struct RoomState<'a> {
    pub room: &'a KitRoom,
    /// A bit for each doorway in use.
    pub open: u64,
    /// The parts that are not built because a neighbour has the same part in the same place.
    pub left_out: &'a [usize],
}

impl RoomState<'_> {
    pub(super) fn parts(&self) -> impl Iterator<Item = (Part, bool)> {
        let geometry = self.room.template.geometry().into_iter();
        geometry.flat_map(|geometry| geometry.parts(self.open, self.left_out))
    }

    /// The room's own node and the one that holds its fittings, where it has them.
    pub fn instantiate(&self) -> [Option<Gd<Node3D>>; 2] {
        let node = self
            .room
            .scan
            .props
            .as_ref()
            .and_then(|props| props.instantiate());
        let fittings = self.fittings(node.as_ref());
        if let Some(node) = &node {
            self.mark_doorways(node);
            self.repaint(node, self.room.template.spec().tiles.iter().copied());
            self.remove_absent(node, Gd::free);
            self.attach(node, &node.clone().upcast());
        }
        [node, fittings]
    }

    /// Brings a room that stands in the scene from the state `before` to this one, and leaves the
    /// rest of it as the player left it. Returns its new fittings.
    pub fn update(&self, node: Option<Gd<Node3D>>, before: Self) -> Option<Gd<Node3D>> {
        let [fresh, fittings] = self.instantiate();
        if let Some((node, fresh)) = node.as_ref().zip(fresh.as_ref()) {
            self.mark_doorways(node);
            self.repaint(node, before.tiles().into_iter());
            let absent = self.absent();
            let mut back = before.absent();
            back.retain(|path| !absent.contains(path));
            for (path, _) in &back {
                if let Some(returned) = bring_back(fresh, node, path) {
                    self.attach(node, &returned);
                }
            }
            self.remove_absent(node, discard);
        }
        fresh.into_iter().for_each(Gd::free);
        fittings
    }

    fn attach(&self, root: &Gd<Node3D>, under: &Gd<Node>) {
        if let Some(props) = self
            .room
            .scan
            .props
            .as_ref()
            .filter(|_| under.is_instance_valid())
        {
            props.attach(root, under);
        }
    }

    fn tiles(&self) -> Vec<Tile> {
        match self.room.template.geometry() {
            Some(geometry) => geometry.tiles(self.open, self.left_out).collect(),
            None => self.room.template.tiles(self.open).collect(),
        }
    }

    /// The nodes that do not exist, each with whether the designer asked for that.
    fn absent(&self) -> Vec<(NodePath, bool)> {
        let scan = &self.room.scan;
        let listed = scan
            .conditions
            .iter()
            .filter(|(_, presence)| !presence.holds(self.open));
        let pieces = self.parts().filter_map(|part| match part {
            (Part::Node(node), false) => Some((scan.nodes[node].piece.as_ref()?.0.clone(), false)),
            _ => None,
        });
        listed
            .map(|(path, _)| (path.clone(), true))
            .chain(pieces)
            .collect()
    }

    fn remove_absent(&self, root: &Gd<Node3D>, remove: impl Fn(Gd<Node>)) {
        let has_references = self
            .room
            .scan
            .props
            .as_ref()
            .is_some_and(|props| props.has_references);
        for (path, is_listed) in self.absent() {
            match root
                .is_instance_valid()
                .then(|| root.get_node_or_null(&path))
                .flatten()
            {
                Some(piece) if has_references && !is_listed => switch_off(piece),
                Some(node) => remove(node),
                None => {}
            }
        }
    }

    fn mark_doorways(&self, root: &Gd<Node3D>) {
        for (number, doorway) in self.room.scan.doorways.iter().enumerate() {
            if let Some(mut marker) = root.try_get_node_as::<ConnectionMarker>(&doorway.path) {
                marker.bind_mut().is_open = self.open >> number & 1 == 1;
            }
        }
    }

    /// Changes the GridMaps that stay in the room, where they differ from the tiles `before`.
    fn repaint(&self, root: &Gd<Node3D>, before: impl Iterator<Item = Tile>) {
        let grid_maps = &self.room.grid_maps;
        if grid_maps
            .layers
            .iter()
            .all(|layer| layer.kept_in_room.is_none())
        {
            return;
        }
        let (before, after): (FxHashSet<Tile>, FxHashSet<Tile>) =
            (before.collect(), self.tiles().into_iter().collect());
        let ids: Vec<i32> = grid_maps
            .libraries
            .iter()
            .flat_map(|it| &it.entries)
            .map(|it| it.id)
            .collect();
        let erased = before
            .difference(&after)
            .map(|tile| (tile, GridMap::INVALID_CELL_ITEM));
        for (tile, item) in
            erased.chain(after.difference(&before).map(|tile| (tile, ids[tile.item])))
        {
            if let Some(kept_in_room) = grid_maps
                .layers
                .get(tile.layer)
                .and_then(|layer| layer.kept_in_room.as_ref())
                && let Some(mut map) = root.try_get_node_as::<GridMap>(&kept_in_room.path)
            {
                let back = kept_in_room.turns.reversed();
                map.set_cell_item_ex(
                    to_vector((tile.cell - kept_in_room.shift).turned(back)),
                    item,
                )
                .orientation(tile.orientation.turned(back).index().into())
                .done();
            }
        }
    }
}

/// Takes a piece out of sight and out of physics, whatever its process mode and its children's.
fn switch_off(mut piece: Gd<Node>) {
    piece.set_process_mode(ProcessMode::DISABLED);
    piece.set("visible", &false.to_variant());
    let mut pending = vec![piece];
    while let Some(mut node) = pending.pop() {
        if node.is_class("CSGShape3D") {
            node.set("use_collision", &false.to_variant());
        } else if node.is_class("PhysicsBody3D") {
            node.set_process_mode(ProcessMode::DISABLED);
            node.set("disable_mode", &DisableMode::REMOVE.to_variant());
        }
        pending.extend(node.get_children().iter_shared());
    }
}

/// Moves the node at `path` from a fresh instance of a room to the one that stands.
fn bring_back(fresh: &Gd<Node3D>, current: &Gd<Node3D>, path: &NodePath) -> Option<Gd<Node>> {
    let mut node = fresh.get_node_or_null(path)?;
    let (mut old_parent, index) = (node.get_parent()?, node.get_index());
    let is_there = current.is_instance_valid();
    let mut parent =
        is_there.then(|| current.get_node_or_null(&fresh.get_path_to(&old_parent)))??;
    current.get_node_or_null(path).into_iter().for_each(discard);
    node.set_owner(Gd::null_arg());
    old_parent.remove_child(&node);
    parent.add_child(&node);
    // The order of CSG shapes matters.
    if node.is_instance_valid() && node.get_parent().as_ref() == Some(&parent) {
        let last = parent.get_child_count() - 1;
        parent.move_child(&node, index.min(last));
    }
    Some(node)
}
