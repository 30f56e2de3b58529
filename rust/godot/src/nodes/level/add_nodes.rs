//! Adding one part of a level to the scene: cells, a room, a door or the navigation region.
//!
//! Adding a node runs a game's scripts, so the level is never bound while that happens.

use std::sync::Arc;

use godot::prelude::*;
use undercroft::layout::{Layout, RoomId};

use super::generated::GeneratedLevel;
use crate::build::{Folder, GridMaps, RegionBuilder, RoomState, add_door_links};
use crate::common::discard::{Parent, discard};
use crate::kit::{CellWrite, RoomSet};

pub(super) fn paint(level: &Gd<GeneratedLevel>, room: RoomId, writes: &[CellWrite]) {
    let (set, own) = (Arc::clone(&level.bind().set), level.bind().is_streamed());
    let key = own.then_some(room);
    let maps = level.bind().nodes.maps.get(&key).cloned();
    if let Some(mut maps) = maps {
        maps.paint(&set, writes);
        level.clone().bind_mut().nodes.maps.insert(key, maps);
    }
}

/// Adds the node that holds all of a streamed room, which will have these cells.
pub(super) fn add_holder(level: &Gd<GeneratedLevel>, room: RoomId, writes: &[CellWrite]) {
    let mut holder = Node3D::new_alloc();
    holder.set_name(&format!("Room{}", room.0));
    // Counted from its own corner, a small room fills one octant, which is the fewest draw calls.
    let corner = writes.iter().map(|it| it.cell).reduce(Vector3i::coord_min);
    let maps = GridMaps::new(&holder, corner.unwrap_or_default());
    level.clone().bind_mut().nodes.maps.insert(Some(room), maps);
    add_node(level, Folder::Streamed, room.0, holder.upcast());
}

/// Puts a navigation region in the level, in place of any that it has.
pub fn add_navigation(level: &mut Gd<GeneratedLevel>, set: &RoomSet, builder: RegionBuilder) {
    if let Some((region, polygons)) = builder.finish(set) {
        let layout = Arc::clone(level.bind().core.layout());
        add_door_links(&region, set, &layout);
        polygons.fill(&region, &layout, &level.bind().shut_doors);
        level.bind_mut().polygons = Some(polygons);
        let old = level.bind_mut().nodes.adopt_navigation(&region);
        old.into_iter().map(Gd::upcast).for_each(discard);
        let root = level.bind().nodes.root();
        add_under(level, root, region.upcast());
    }
}

fn add_under(level: &Gd<GeneratedLevel>, parent: Option<Gd<Node3D>>, node: Gd<Node>) {
    let may_be_busy = level.bind().is_growing;
    match parent {
        Some(parent) if may_be_busy => Parent::of(&parent.upcast()).add(&node),
        Some(parent) => Parent::idle(&parent.upcast()).add(&node),
        None => node.free(),
    }
}

fn add_node(level: &Gd<GeneratedLevel>, folder: Folder, number: usize, node: Gd<Node>) {
    if level.bind().nodes.folder(folder).is_none() {
        let made = level.clone().bind_mut().nodes.make_folder(folder);
        let root = level.bind().nodes.root();
        add_under(level, root, made.upcast());
    }
    level.clone().bind_mut().nodes.adopt(folder, number, &node);
    let parent = level.bind().nodes.folder(folder);
    add_under(level, parent, node);
}

/// Puts a room's own node, or the one that holds its fittings, where the room stands.
pub(super) fn add_room_node(
    level: &Gd<GeneratedLevel>,
    folder: Folder,
    id: RoomId,
    node: Option<Gd<Node3D>>,
) {
    let Some(mut node) = node else { return };
    let (placement, holder) = {
        let level = level.bind();
        (
            level.set.placement(level.core.layout().room(id)),
            level.holder(id),
        )
    };
    node.set_meta("room_id", &(id.0 as i64).to_variant());
    node.set_transform(placement);
    let mut node = node.upcast::<Node>();
    let Some(holder) = holder else {
        node.set_name(&format!("Room{}", id.0));
        return add_node(level, folder, id.0, node);
    };
    node.set_name(match folder {
        Folder::Rooms => "Nodes",
        _ => "Fittings",
    });
    level.clone().bind_mut().nodes.adopt(folder, id.0, &node);
    add_under(level, Some(holder), node);
}

pub(super) fn add_room(level: &Gd<GeneratedLevel>, id: RoomId) {
    let (set, layout) = plain_parts(level);
    if !set.has_nodes(layout.room(id).template) {
        return;
    }
    let cells = Arc::clone(&level.bind().loaded.cells);
    let state = RoomState {
        room: set.room(layout.room(id).template),
        open: layout.open_doorways(id),
        left_out: &cells.left_out[id.0],
    };
    let [own, fittings] = state.instantiate();
    add_room_node(level, Folder::Fittings, id, fittings);
    add_room_node(level, Folder::Rooms, id, own);
}

pub(super) fn add_door(level: &Gd<GeneratedLevel>, id: usize) {
    let scenes = level.bind().loaded.door_scenes.clone();
    let (set, layout) = plain_parts(level);
    if let Some(node) = scenes.instantiate(&set, &layout, id) {
        add_node(level, Folder::Doors, id, node);
    }
}

fn plain_parts(level: &Gd<GeneratedLevel>) -> (Arc<RoomSet>, Arc<Layout>) {
    let level = level.bind();
    (Arc::clone(&level.set), Arc::clone(level.core.layout()))
}
