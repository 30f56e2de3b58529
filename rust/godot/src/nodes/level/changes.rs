//! Changing part of a level that is in the scene, without resetting the rest of it.

use godot::prelude::*;
use undercroft::encounter::Spawn;
use undercroft::layout::RoomId;
use undercroft::level::{Level, NavigationMesh};

use super::add_nodes::{add_door, add_navigation, add_room, add_room_node, paint};
use super::generated::GeneratedLevel;
use super::spawn::RoomSpawn;
use super::spawner::Spawner;
use crate::build::{DoorScenes, Folder, RegionBuilder, RoomState};
use crate::common::discard::discard;
use crate::kit::CellWrite;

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
    nodes.into_iter().for_each(discard);
    GeneratedLevel::add_spawns(level, spawner, &new);
    own
}

/// Builds what `grown` adds to the level. Its rooms and spawns begin with the level's own.
pub fn grow(
    level: &Gd<GeneratedLevel>,
    spawner: &Spawner,
    door_scenes: &DoorScenes,
    grown: Level,
    mesh: Option<NavigationMesh>,
) {
    let (old, set) = (level.bind().core.clone(), level.bind().set.clone());
    let old_rooms = old.layout().rooms().len();
    let is_streamed = level.bind().is_streamed();
    let shared = [&old, &grown].map(|level| level.layout().shared_parts(level.kit()));
    if !is_streamed {
        let [before, after] = [&old, &grown].map(|level| set.palette.writes(level));
        paint(level, &CellWrite::changes(&before, &after));
    }

    let new: Vec<_> = {
        let mut level = level.clone();
        let level = &mut *level.bind_mut();
        level.grow_into(grown.clone());
        if let Some(streamed) = &mut level.streamed {
            streamed.left_out = shared[1].clone();
        }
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
    for id in old.room_ids().filter(|&id| level.bind().is_loaded(id)) {
        let [before, after] =
            [(&old, &shared[0]), (&grown, &shared[1])].map(|(level, shared)| RoomState {
                room: set.room(level.layout().room(id).template),
                open: level.layout().open_doorways(id),
                left_out: &shared[id.0],
            });
        if (before.open, before.left_out) != (after.open, after.left_out) {
            if is_streamed {
                let cells = set.palette.room_writes(&old, id, before.left_out);
                level.bind().repaint_room(id, &cells);
                GeneratedLevel::add_doors(level, id);
            }
            let [own, fittings] =
                [Folder::Rooms, Folder::Fittings].map(|it| level.bind().nodes.node(it, id.0));
            fittings.into_iter().for_each(discard);
            let own = own
                .filter(Gd::is_instance_valid)
                .and_then(|node| node.try_cast().ok());
            add_room_node(level, Folder::Fittings, id, after.update(own, before));
        }
    }
    if is_streamed {
        return GeneratedLevel::add_spawns(level, spawner, &new);
    }
    for id in grown.room_ids().skip(old_rooms) {
        add_room(level, id, &shared[1][id.0]);
    }
    for id in old.layout().doors().len()..grown.layout().doors().len() {
        add_door(level, door_scenes, id);
    }
    GeneratedLevel::add_spawns(level, spawner, &new);
}
