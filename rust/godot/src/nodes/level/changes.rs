//! Changing part of a level that is in the scene, without resetting the rest of it.

use std::sync::Arc;

use godot::prelude::*;
use undercroft::encounter::Spawn;
use undercroft::layout::RoomId;
use undercroft::level::{Level, NavigationMesh};

use super::add_nodes::{add_navigation, add_room_node, paint};
use super::generated::GeneratedLevel;
use super::spawn::RoomSpawn;
use super::spawner::Spawner;
use crate::build::{DoorScenes, Folder, LevelCells, RegionBuilder, RoomState};
use crate::common::discard::{discard, discard_all};
use crate::kit::{CellWrite, RoomSet};

/// Replaces a room's evolved objects with those among `spawns`. Returns all the room's spawns.
pub fn reroll(
    level: &Gd<GeneratedLevel>,
    spawner: &Spawner,
    room: RoomId,
    spawns: &[Spawn],
) -> Array<Gd<RoomSpawn>> {
    let room_of = |spawn: &Gd<RoomSpawn>| spawn.bind().spawn().room;
    let is_replaced =
        |spawn: &Gd<RoomSpawn>| room_of(spawn) == room && spawn.bind().spawn().is_evolved();
    let (old, mut kept): (Vec<_>, Vec<_>) =
        level.bind().spawns.iter().cloned().partition(is_replaced);
    let evolved = spawns.iter().filter(|spawn| spawn.is_evolved());
    let new: Vec<_> = evolved
        .map(|spawn| level.bind().make_spawn(spawn))
        .collect();
    // Where evolution lists them, so that the order of rerolls makes no difference to the hash.
    let place = kept.iter().position(|spawn| room_of(spawn) > room);
    let place = place.unwrap_or(kept.len());
    kept.splice(place..place, new.iter().cloned());
    let own = kept
        .iter()
        .filter(|spawn| room_of(spawn) == room)
        .cloned()
        .collect();
    level.clone().bind_mut().set_spawns(kept);

    let nodes: Vec<_> = old
        .iter()
        .filter_map(|spawn| spawn.bind().instance())
        .collect();
    discard_all(nodes);
    GeneratedLevel::add_spawns(level, spawner, &new);
    own
}

/// Builds what `grown` adds to the level. Its rooms and spawns begin with the level's own.
pub fn grow(
    level: &Gd<GeneratedLevel>,
    spawner: &Spawner,
    door_scenes: &DoorScenes,
    (grown, set): (Level, Arc<RoomSet>),
    mesh: Option<NavigationMesh>,
    has_streamer: bool,
) {
    let (old, old_set) = (level.bind().core.clone(), level.bind().set.clone());
    set.warn_once(&grown.doubts());
    let is_streamed = level.bind().is_streamed();
    let old_cells = Arc::clone(&level.bind().loaded.cells);
    let cells = Arc::new(LevelCells::new(&grown, &set.palette, is_streamed, None));
    let new: Vec<_> = {
        let mut level = level.clone();
        let level = &mut *level.bind_mut();
        level.grow_into(grown.clone());
        (level.set, level.is_growing) = (Arc::clone(&set), true);
        level.nodes.maps.values().for_each(|maps| maps.update(&set));
        (level.loaded.cells, level.loaded.door_scenes) = (Arc::clone(&cells), door_scenes.clone());
        for (object, spawn) in level.spawns.iter_mut().zip(grown.spawns()) {
            object.bind_mut().update(spawn.clone());
        }
        let added = grown.spawns().iter().skip(level.spawns.len());
        let new: Vec<_> = added.map(|spawn| level.make_spawn(spawn)).collect();
        level.spawns.extend(new.iter().cloned());
        new
    };
    if let Some(mesh) = mesh {
        add_navigation(&mut level.clone(), &set, RegionBuilder::new(mesh));
    }
    let loaded: Vec<RoomId> = level.bind().loaded_rooms().collect();
    let both = [(&old, &old_cells), (&grown, &cells)];
    let changes = |&id: &RoomId| {
        let [before, after] = [
            old_cells.of(&old, &old_set.palette, id),
            cells.of(&grown, &set.palette, id),
        ];
        CellWrite::changes(&before, &after)
    };
    let changes: Vec<_> = loaded.iter().map(changes).collect();
    // One room may give up a cell that another now paints.
    for is_erasing in [true, false] {
        for (&id, mut writes) in loaded.iter().zip(changes.clone()) {
            writes.retain(|write| (*write == write.erased()) == is_erasing);
            paint(level, id, &writes);
        }
    }
    for &id in &loaded {
        let [before, after] = both.map(|(level, cells)| RoomState {
            room: set.room(level.layout().room(id).template),
            open: level.layout().open_doorways(id),
            left_out: &cells.left_out[id.0],
        });
        if (before.open, before.left_out) != (after.open, after.left_out) {
            let [own, fittings] =
                [Folder::Rooms, Folder::Fittings].map(|it| level.bind().nodes.node(it, id.0));
            fittings.into_iter().for_each(discard);
            let own = own
                .filter(Gd::is_instance_valid)
                .and_then(|node| node.try_cast().ok());
            add_room_node(level, Folder::Fittings, id, after.update(own, before));
            GeneratedLevel::add_doors(level, id);
        }
    }
    GeneratedLevel::add_spawns(level, spawner, &new);
    if !has_streamer || !is_streamed {
        let rooms = level.bind().unloaded_rooms();
        GeneratedLevel::load_rooms(level, &rooms);
    }
    level.clone().bind_mut().is_growing = false;
}
