//! Hiding the rooms, doors, spawns and lights that no camera can see.

use std::sync::{Arc, Weak};

use godot::classes::camera_3d::ProjectionType;
use godot::classes::{Camera3D, DirectionalLight3D, Engine};
use godot::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};
use undercroft::layout::RoomId;
use undercroft::level::Level;
use undercroft::level::stream::{Scenery, View};
use undercroft::room::geometry::Enclosure;

use super::lights::{Lamp, all_under, set_drawn};
use super::looks::Looks;
use crate::common::handle::Handle;
use crate::kit::RoomSet;
use crate::nodes::level::GeneratedLevel;

/// A room's holder, or the node of a door or a spawn.
struct Known {
    lamps: Vec<Lamp>,
    is_hidden: bool,
    /// The frame in which it was first met.
    since: u64,
}

#[derive(Default)]
pub struct Culler {
    /// Some loaded room's enclosure is not known yet.
    pub is_studying: bool,
    set: Weak<RoomSet>,
    looks: Looks,
    level: Option<InstanceId>,
    suns: Vec<Handle<DirectionalLight3D>>,
    known: FxHashMap<InstanceId, Known>,
    /// For each loaded room, the others that reach into it.
    intruders: FxHashMap<RoomId, Vec<RoomId>>,
}

/// What one pass decided. Showing and hiding runs a game's scripts, so it is done unbound.
#[derive(Default)]
pub struct Switches {
    holders: Vec<(Gd<Node3D>, bool)>,
    nodes: Vec<(Gd<Node>, bool)>,
    lamps: Vec<(Lamp, bool, Option<Gd<Node3D>>)>,
}

impl Switches {
    pub fn apply(self) {
        for (mut holder, is_shown) in self.holders {
            if holder.is_instance_valid() {
                holder.set_visible(is_shown);
            }
        }
        let nodes = self.nodes.iter().filter(|it| it.0.is_instance_valid());
        nodes.for_each(|(node, is_drawn)| set_drawn(node, *is_drawn));
        for (lamp, is_on, holder) in self.lamps {
            lamp.switch(is_on, holder.filter(Gd::is_instance_valid).as_ref());
        }
    }
}

struct Loaded<'a> {
    level: &'a GeneratedLevel,
    looks: &'a Looks,
}

impl Scenery for Loaded<'_> {
    fn level(&self) -> &Level {
        self.level.core()
    }

    fn rooms(&self) -> impl Iterator<Item = RoomId> {
        self.level.loaded_rooms()
    }

    fn stands(&self, room: RoomId) -> bool {
        self.level.is_loaded(room)
    }

    fn enclosure(&self, room: RoomId) -> Option<&Enclosure> {
        self.looks.get(self.level, room)?.enclosure.as_ref()
    }

    fn top(&self, room: RoomId) -> f32 {
        let floor = self.level().layout().room(room).cell.y as f32;
        let floor = floor * self.level.room_set().grid.size.y;
        self.looks
            .get(self.level, room)
            .map_or(f32::INFINITY, |look| floor + look.top)
    }
}

impl Culler {
    /// With no camera, everything is shown.
    pub fn cull(&mut self, this: &Gd<GeneratedLevel>, cameras: &[Gd<Camera3D>]) -> Switches {
        if cameras.is_empty() && self.known.is_empty() {
            return Switches::default();
        }
        let level = &*this.bind();
        self.adopt(this, cameras);
        let rooms = level.loaded_rooms();
        let holders: Vec<_> = rooms
            .filter_map(|it| Some((it, level.holder(it)?)))
            .collect();
        self.study(level, &holders);
        let scenery = Loaded {
            level,
            looks: &self.looks,
        };
        let origin = level.room_set().grid.origin();
        let to_level = level.frame().translated_local(origin).affine_inverse();
        let mut seen = FxHashSet::default();
        for camera in cameras {
            seen.extend(seen_by(&scenery, camera, to_level));
        }
        if cameras.is_empty() {
            seen.extend(level.loaded_rooms());
        }

        let mut things: Vec<(Gd<Node>, bool)> = Vec::new();
        for &(room, _) in &holders {
            for &(other, door) in level.core().neighbours(room) {
                let node = level.door_node(door);
                let node = node.filter(|_| room < other || !level.is_loaded(other));
                things.extend(node.map(|it| (it, seen.contains(&room) || seen.contains(&other))));
            }
        }
        let spawns = level.spawn_nodes().into_iter();
        things.extend(spawns.map(|(node, room)| (node, room.is_none_or(|it| seen.contains(&it)))));

        let mut shown = seen.clone();
        self.intruders.retain(|&room, _| level.is_loaded(room));
        for &room in &seen {
            let find = || level.core().rooms_reaching_into(room);
            shown.extend(self.intruders.entry(room).or_insert_with(find).iter());
        }
        let suns = self.suns.iter().filter_map(|sun| sun.get());
        for sun in suns.filter(|sun| sun.has_shadow() && sun.is_visible_in_tree()) {
            let way = (to_level.basis * -sun.get_global_basis().col_c()).to_array();
            let shades = |&it: &RoomId| seen.iter().any(|&room| scenery.is_shaded(room, it, way));
            shown.extend(level.loaded_rooms().filter(shades));
        }

        let mut old = std::mem::take(&mut self.known);
        let mut switches = Switches::default();
        let rooms = holders
            .iter()
            .map(|(_, it)| (it.clone().upcast(), Some(it)));
        let scale = to_level.basis.get_scale().abs();
        for (node, holder) in rooms.chain(things.iter().map(|(it, _)| (it.clone(), None))) {
            let known = old.remove(&node.instance_id());
            let known = known.unwrap_or_else(|| Known {
                lamps: Lamp::all_under(&node),
                is_hidden: false,
                since: Engine::singleton().get_process_frames(),
            });
            for &lamp in &known.lamps {
                let Some((position, range, has_shadow)) = lamp.reach() else {
                    continue;
                };
                let range = range * scale.x.max(scale.y).max(scale.z);
                let lights =
                    |&room: &RoomId| scenery.is_lit(room, (to_level * position).to_array(), range);
                let is_on = cameras.is_empty() || seen.iter().any(lights);
                // The walls that keep its light out must be there to do so.
                if is_on && has_shadow {
                    shown.extend(level.loaded_rooms().filter(lights));
                }
                switches.lamps.push((lamp, is_on, holder.cloned()));
            }
            self.known.insert(node.instance_id(), known);
        }
        // What the game has taken out of the level is no longer ours to hide.
        for (id, known) in old {
            let node = Gd::try_from_instance_id(id)
                .ok()
                .filter(|_| known.is_hidden);
            switches.nodes.extend(node.map(|node| (node, true)));
            switches
                .lamps
                .extend(known.lamps.into_iter().map(|lamp| (lamp, true, None)));
        }
        let mut changes = |id: InstanceId, is_shown: bool| {
            let known = self.known.get_mut(&id);
            known.is_some_and(|it| std::mem::replace(&mut it.is_hidden, !is_shown) == is_shown)
        };
        let rooms = holders
            .into_iter()
            .map(|(room, it)| (it, shown.contains(&room)));
        switches
            .holders
            .extend(rooms.filter(|(it, on)| changes(it.instance_id(), *on)));
        things.retain(|(node, is_shown)| changes(node.instance_id(), *is_shown));
        switches.nodes.extend(things);
        if cameras.is_empty() {
            self.known.clear();
            self.is_studying = false;
        }
        switches
    }

    /// Forgets what belongs to another level, or to other rooms.
    fn adopt(&mut self, level: &Gd<GeneratedLevel>, cameras: &[Gd<Camera3D>]) {
        let set = Arc::downgrade(level.bind().room_set());
        if !set.ptr_eq(&self.set) {
            (self.set, self.looks) = (set, Looks::default());
        }
        if self.level.replace(level.instance_id()) != Some(level.instance_id()) {
            let tree = cameras.first().and_then(|it| it.get_tree_or_null());
            let root = tree.and_then(|tree| tree.get_root());
            let suns = root.iter().flat_map(|it| all_under(&it.clone().upcast()));
            self.suns = suns.map(|sun| Handle::new(&sun)).collect();
            self.intruders.clear();
        }
    }

    /// Reading a room's meshes takes time, so each pass starts on one room at most.
    fn study(&mut self, level: &GeneratedLevel, holders: &[(RoomId, Gd<Node3D>)]) {
        let (now, mut has_time) = (Engine::singleton().get_process_frames(), true);
        for (room, holder) in holders {
            let known = self.known.get(&holder.instance_id());
            let is_ready = known.is_some_and(|known| known.since < now);
            if !self.looks.update(level, *room) && is_ready && std::mem::take(&mut has_time) {
                self.looks.study(level, *room);
            }
        }
        let is_known = |room| {
            self.looks
                .get(level, room)
                .is_some_and(|it| it.enclosure.is_some())
        };
        self.is_studying = !level.loaded_rooms().all(is_known);
    }
}

fn seen_by(scenery: &Loaded, camera: &Gd<Camera3D>, to_level: Transform3D) -> FxHashSet<RoomId> {
    let placed = camera.get_camera_transform();
    let from_level = Projection::from((to_level * placed).affine_inverse());
    let columns = (camera.get_camera_projection() * from_level).cols;
    let eye = (to_level * placed.origin).to_array();
    let view = View::new(eye, columns.map(|column| column.to_array()));
    // A camera with no perspective looks from no one point, so it is in no room.
    let has_eye = camera.get_projection() != ProjectionType::ORTHOGONAL;
    scenery.seen(
        &view,
        scenery.level.room_at(placed.origin).filter(|_| has_eye),
    )
}
