//! Hiding the rooms, doors, spawns and lights that no camera can see.

use std::sync::{Arc, Weak};

use godot::classes::camera_3d::ProjectionType;
use godot::classes::{Camera3D, DirectionalLight3D, Engine};
use godot::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};
use undercroft::layout::RoomId;
use undercroft::level::Level;
use undercroft::level::stream::{Scenery, Sight, View};
use undercroft::room::geometry::{Bounds, Enclosure};

use super::contents::Contents;
use super::lights::{Lamp, set_drawn};
use super::looks::Looks;
use crate::common::handle::Handle;
use crate::common::objects::all_under;
use crate::kit::RoomSet;
use crate::nodes::level::GeneratedLevel;

/// A room's holder, or the node of a door or a spawn.
struct Known {
    contents: Contents,
    is_hidden: bool,
    /// The frame in which it was first met.
    since: u64,
    /// Something has been added under it since its contents were listed.
    is_stale: bool,
}

#[derive(Default)]
pub struct Culler {
    /// Some loaded room's enclosure is not known yet.
    pub is_studying: bool,
    set: Weak<RoomSet>,
    looks: Looks,
    level: Option<InstanceId>,
    /// The directional lights of the whole tree.
    suns: Vec<Handle<DirectionalLight3D>>,
    /// The rooms whose walls the game has changed, which count as open all round.
    altered: FxHashSet<RoomId>,
    /// Each pass looks again at one of the known nodes, in case the game has changed it.
    turn: usize,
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
    altered: &'a FxHashSet<RoomId>,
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
        let look = self.looks.get(self.level, room)?;
        look.enclosure
            .as_ref()
            .filter(|_| !self.altered.contains(&room))
    }

    fn top(&self, room: RoomId) -> f32 {
        let floor = self.level().layout().room(room).cell.y as f32;
        let floor = floor * self.level.room_set().grid.size.y;
        self.looks
            .get(self.level, room)
            .map_or(f32::INFINITY, |look| floor + look.top)
    }
}

/// A node that is shown or hidden as a whole, with its room if it is a room's holder.
type Thing = (Gd<Node>, Option<RoomId>);

impl Culler {
    /// Takes note of a node that has entered the tree, anywhere.
    pub fn note(&mut self, node: Gd<Node>) {
        if self.known.is_empty() || !node.is_class("VisualInstance3D") {
            return;
        }
        self.suns
            .extend(node.clone().try_cast().ok().as_ref().map(Handle::new));
        for above in std::iter::successors(Some(node), |it| it.get_parent()) {
            self.known
                .entry(above.instance_id())
                .and_modify(|it| it.is_stale = true);
        }
    }

    /// With no camera, everything is shown.
    pub fn cull(&mut self, this: &Gd<GeneratedLevel>, cameras: &[Gd<Camera3D>]) -> Switches {
        let mut switches = Switches::default();
        if cameras.is_empty() && self.known.is_empty() {
            return switches;
        }
        let level = &*this.bind();
        self.adopt(this, cameras);
        let origin = level.room_set().grid.origin();
        let to_level = level.frame().translated_local(origin).affine_inverse();
        let rooms = level.loaded_rooms();
        let holders: Vec<_> = rooms
            .filter_map(|it| Some((it, level.holder(it)?)))
            .collect();
        self.study(level, &holders);
        let others = level
            .door_nodes()
            .chain(level.spawn_nodes())
            .map(|it| (it, None));
        let rooms = holders
            .into_iter()
            .map(|(room, it)| (it.upcast(), Some(room)));
        let things: Vec<Thing> = rooms.chain(others).collect();
        self.list_contents(level, &things, to_level, &mut switches);

        let scenery = Loaded {
            level,
            looks: &self.looks,
            altered: &self.altered,
        };
        let mut sight = Sight::default();
        cameras
            .iter()
            .for_each(|it| sight.add(seen_by(&scenery, it, to_level)));
        let seen = &sight.rooms;
        let mut shown = seen.clone();
        self.intruders.retain(|&room, _| level.is_loaded(room));
        for &room in seen {
            let find = || level.core().rooms_reaching_into(room);
            shown.extend(self.intruders.entry(room).or_insert_with(find).iter());
        }
        // What matters besides the view: the rooms that are seen, and where their shadows come from.
        let mut lit: Vec<Bounds> = seen.iter().map(|&it| scenery.home(it)).collect();
        let suns = self.suns.iter().filter_map(|sun| sun.get());
        let mut suns: Vec<_> = suns
            .filter_map(|sun| Lamp::new(&sun.upcast()).reach(None))
            .collect();
        let scale = to_level.basis.get_scale().abs();
        for (node, room) in &things {
            let holder = room.and_then(|_| node.clone().try_cast::<Node3D>().ok());
            for &lamp in &self.known[&node.instance_id()].contents.lamps {
                let mut is_on = true;
                match lamp.reach(holder.as_ref()) {
                    Some(reach) if lamp.is_sun => suns.push(reach),
                    Some(reach) => {
                        let place = (to_level * reach.transform.origin).to_array();
                        let range = reach.range * scale.x.max(scale.y).max(scale.z);
                        let lights = |&room: &RoomId| scenery.is_lit(room, place, range);
                        is_on = cameras.is_empty()
                            || place[1] + range > sight.horizon
                            || seen.iter().any(lights);
                        // The walls that keep its light out must be there to do so.
                        if is_on && reach.has_shadow {
                            shown.extend(level.loaded_rooms().filter(lights));
                            lit.push(Bounds::around(&[place]).grown(range));
                        }
                    }
                    None => {}
                }
                switches.lamps.push((lamp, is_on, holder.clone()));
            }
        }
        suns.retain(|sun| sun.has_shadow);
        let ways = suns
            .iter()
            .map(|it| to_level.basis * -it.transform.basis.col_c());
        let ways: Vec<_> = ways.map(|way| way.to_array()).collect();
        let casts_shadow = |own: Bounds| {
            let shades = |&way: &_| seen.iter().any(|&room| scenery.is_shaded(room, own, way));
            ways.iter().any(shades)
        };
        let matters = |own: Bounds| {
            own.max[1] > sight.horizon || lit.iter().any(|it| it.meets(own)) || casts_shadow(own)
        };
        for (node, room) in things {
            let Some(known) = self.known.get_mut(&node.instance_id()) else {
                continue;
            };
            let is_shown = cameras.is_empty()
                || room.is_some_and(|it| shown.contains(&it) || casts_shadow(scenery.home(it)))
                || known.contents.shows_through_walls
                || known.contents.boxes(to_level).any(matters);
            if std::mem::replace(&mut known.is_hidden, !is_shown) == is_shown {
                match room {
                    Some(_) => switches.holders.push((node.cast(), is_shown)),
                    None => switches.nodes.push((node, is_shown)),
                }
            }
        }
        if cameras.is_empty() {
            self.known.clear();
            self.is_studying = false;
        }
        switches
    }

    /// Makes `things` the known nodes. What the game has taken out of the level is shown again.
    fn list_contents(
        &mut self,
        level: &GeneratedLevel,
        things: &[Thing],
        to_level: Transform3D,
        switches: &mut Switches,
    ) {
        let mut old = std::mem::take(&mut self.known);
        self.turn = (self.turn + 1) % things.len().max(1);
        self.altered.retain(|&room| level.is_loaded(room));
        for (index, (node, room)) in things.iter().enumerate() {
            let mut known = old.remove(&node.instance_id()).unwrap_or_else(|| Known {
                contents: Contents::default(),
                is_hidden: false,
                since: Engine::singleton().get_process_frames(),
                is_stale: true,
            });
            if std::mem::take(&mut known.is_stale) || index == self.turn {
                let scenery = Loaded {
                    level,
                    looks: &self.looks,
                    altered: &self.altered,
                };
                known.contents = Contents::of(node, room.map(|it| scenery.home(it)), to_level);
                // CSG has no mesh in the frame in which it is loaded.
                let is_ready = known.since < Engine::singleton().get_process_frames();
                match room.filter(|_| is_ready) {
                    Some(room) if self.looks.is_altered(level, room) => {
                        _ = self.altered.insert(room)
                    }
                    Some(room) => _ = self.altered.remove(&room),
                    None => {}
                }
            }
            self.known.insert(node.instance_id(), known);
        }
        for (id, known) in old {
            let node = Gd::try_from_instance_id(id)
                .ok()
                .filter(|_| known.is_hidden);
            switches.nodes.extend(node.map(|node| (node, true)));
            let lamps = known.contents.lamps.into_iter();
            switches.lamps.extend(lamps.map(|lamp| (lamp, true, None)));
        }
    }

    /// Forgets what belongs to another level, or to other rooms or cameras.
    fn adopt(&mut self, level: &Gd<GeneratedLevel>, cameras: &[Gd<Camera3D>]) {
        let set = Arc::downgrade(level.bind().room_set());
        let masks: Vec<u32> = cameras.iter().map(|it| it.get_cull_mask()).collect();
        if !set.ptr_eq(&self.set) || !masks.iter().all(|it| self.looks.masks.contains(it)) {
            (self.set, self.looks) = (set, Looks::new(masks));
        }
        let is_new = self.level.replace(level.instance_id()) != Some(level.instance_id());
        if is_new || self.known.is_empty() {
            let tree = cameras.first().and_then(|it| it.get_tree_or_null());
            let root = tree.and_then(|tree| tree.get_root());
            let suns = root.iter().flat_map(|it| all_under(&it.clone().upcast()));
            self.suns = suns.map(|sun| Handle::new(&sun)).collect();
            self.intruders.clear();
            self.altered.clear();
        }
        self.suns
            .retain(|sun| sun.get().is_some_and(|it| it.is_inside_tree()));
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

fn seen_by(scenery: &Loaded, camera: &Gd<Camera3D>, to_level: Transform3D) -> Sight {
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
