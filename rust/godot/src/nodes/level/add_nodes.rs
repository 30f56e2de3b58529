//! Adding one part of a level to the scene: cells, a room, a door or the navigation region.
//!
//! Adding a node runs a game's scripts, so the level is never bound while that happens.

use std::sync::Arc;

use godot::prelude::*;
use undercroft::layout::{Layout, RoomId};

use super::generated::GeneratedLevel;
use crate::build::{DoorScenes, Folder, RegionBuilder, RoomState, add_door_links};
use crate::common::discard::{add_by_name, discard};
use crate::kit::{CellWrite, RoomSet};

pub fn paint(level: &Gd<GeneratedLevel>, writes: &[CellWrite]) {
    let layers = || writes.iter().map(|write| write.layer);
    if !layers().all(|layer| level.bind().nodes.has_map(layer)) {
        let (mut nodes, set) = (level.bind().nodes.clone(), level.bind().set.clone());
        nodes.add_maps(&set, layers());
        level.clone().bind_mut().nodes = nodes;
    }
    level.bind().nodes.paint(writes.iter().copied());
}

/// Puts a navigation region in the level, in place of any that it has.
pub fn add_navigation(level: &mut Gd<GeneratedLevel>, set: &RoomSet, builder: RegionBuilder) {
    if let Some((region, polygons)) = builder.finish(set) {
        let layout = Arc::clone(level.bind().core.layout());
        add_door_links(&region, set, &layout);
        polygons.fill(&region, &layout, |door| level.bind().is_shut(door));
        level.bind_mut().polygons = Some(polygons);
        let [old, parent] = level.bind_mut().nodes.adopt_navigation(&region);
        old.into_iter().map(Gd::upcast).for_each(discard);
        match parent.filter(Gd::is_instance_valid) {
            Some(mut parent) => parent.add_child(&region),
            None => region.free(),
        }
    }
}

pub(super) fn add_node(level: &Gd<GeneratedLevel>, folder: Folder, number: usize, node: Gd<Node>) {
    let adopt = || level.clone().bind_mut().nodes.adopt(folder, number, &node);
    let parent = adopt().or_else(|| {
        let mut nodes = level.bind().nodes.clone();
        nodes.add_folder(folder);
        level.clone().bind_mut().nodes = nodes;
        adopt()
    });
    match parent {
        Some(parent) => add_by_name(&parent.upcast(), &node),
        None => node.free(),
    }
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
    add_by_name(&holder.upcast(), &node);
}

pub fn add_room(level: &Gd<GeneratedLevel>, id: RoomId, left_out: &[usize]) {
    let (set, layout) = plain_parts(level);
    let state = RoomState {
        room: set.room(layout.room(id).template),
        open: layout.open_doorways(id),
        left_out,
    };
    let [own, fittings] = state.instantiate();
    add_room_node(level, Folder::Fittings, id, fittings);
    add_room_node(level, Folder::Rooms, id, own);
}

pub fn add_door(level: &Gd<GeneratedLevel>, scenes: &DoorScenes, id: usize) {
    let (set, layout) = plain_parts(level);
    if let Some(node) = scenes.instantiate(&set, &layout, id) {
        add_node(level, Folder::Doors, id, node);
    }
}

fn plain_parts(level: &Gd<GeneratedLevel>) -> (Arc<RoomSet>, Arc<Layout>) {
    let level = level.bind();
    (Arc::clone(&level.set), Arc::clone(level.core.layout()))
}
