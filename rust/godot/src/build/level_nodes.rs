//! The nodes of a level that stands in the scene: its GridMaps and its rooms' other nodes.

use std::sync::Arc;

use godot::classes::{Engine, GridMap};
use godot::prelude::*;
use rustc_hash::FxHashMap;
use undercroft::layout::RoomId;
use undercroft::level::Level;

use super::level_cells::{GridMaps, LevelCells};
use crate::common::discard::{Parent, discard};
use crate::common::handle::Handle;
use crate::kit::RoomSet;

/// Marks a level's root, so that a duplicated builder knows its copy from the designer's nodes. It
/// holds the frame in which the level was made.
const MARK: &str = "_undercroft_level";

/// A child of the level that holds one node for each room or door that has one.
#[derive(Clone, Copy)]
pub enum Folder {
    Rooms,
    Fittings,
    Doors,
    /// For each loaded room of a streamed level, the node that holds its cells and all the rest.
    Streamed,
}

#[derive(Default)]
pub struct LevelNodes {
    root: Handle<Node3D>,
    /// Those of each loaded room if the level is streamed, and else those that all rooms share.
    pub maps: FxHashMap<Option<RoomId>, GridMaps>,
    /// Each folder, if it is there yet, and its nodes by number.
    folders: [(Handle<Node3D>, Vec<Handle<Node>>); 4],
    navigation: Handle<Node3D>,
}

/// A level's nodes before they are added to a scene. They are freed if this is dropped.
pub struct DetachedLevel {
    nodes: LevelNodes,
    pub cells: Arc<LevelCells>,
    /// The cells of all its rooms are in already.
    pub is_painted: bool,
}

impl DetachedLevel {
    pub fn new(set: &RoomSet, cells: LevelCells) -> Self {
        let mut root = Node3D::new_alloc();
        root.set_name("Level");
        root.set_meta(MARK, &frame());
        let mut nodes = LevelNodes {
            root: Handle::new(&root),
            ..LevelNodes::default()
        };
        if !cells.is_streamed() {
            let mut maps = GridMaps::new(&root, Vector3i::ZERO);
            set.merged_layers().for_each(|it| _ = maps.layer(set, it));
            for &(layer, size) in &cells.bodies.octant_sizes {
                let map = maps.layer(set, layer);
                map.into_iter().for_each(|mut it| it.set_octant_size(size));
            }
            nodes.maps.insert(None, maps);
            root.add_child(&nodes.make_folder(Folder::Rooms));
        }
        Self {
            nodes,
            cells: Arc::new(cells),
            is_painted: false,
        }
    }

    /// Paints the GridMaps that all rooms share, if it has such. That needs no spawn, so it can be
    /// done while other threads evolve them.
    pub fn painted(mut self, set: &RoomSet, level: &Level) -> Self {
        if let Some(maps) = self.nodes.maps.get_mut(&None) {
            for room in level.room_ids() {
                maps.paint(set, &self.cells.of(level, &set.palette, room));
            }
            self.is_painted = true;
        }
        self
    }

    pub fn add_to(mut self, builder: Gd<Node3D>) -> LevelNodes {
        let nodes = std::mem::take(&mut self.nodes);
        if let Some(root) = nodes.root.get() {
            Parent::of(&builder.upcast()).add(&root.upcast());
        }
        nodes
    }
}

impl Drop for DetachedLevel {
    fn drop(&mut self) {
        if let Some(root) = self.nodes.root.get() {
            root.free();
        }
    }
}

impl LevelNodes {
    pub fn root(&self) -> Option<Gd<Node3D>> {
        self.root.get()
    }

    pub fn folder(&self, folder: Folder) -> Option<Gd<Node3D>> {
        self.folders[folder as usize].0.get()
    }

    /// The caller adds it to the root.
    pub fn make_folder(&mut self, folder: Folder) -> Gd<Node3D> {
        let mut node = Node3D::new_alloc();
        node.set_name(["Rooms", "Fittings", "Doors", "Streamed"][folder as usize]);
        self.folders[folder as usize].0 = Handle::new(&node);
        node
    }

    /// Records the node of a room or a door.
    pub fn adopt(&mut self, folder: Folder, number: usize, node: &Gd<Node>) {
        let nodes = &mut self.folders[folder as usize].1;
        nodes.resize(nodes.len().max(number + 1), Handle::default());
        nodes[number] = Handle::new(node);
    }

    /// Forgets the node of a room or a door, and returns it.
    pub fn forget(&mut self, folder: Folder, number: usize) -> Option<Gd<Node>> {
        std::mem::take(self.folders[folder as usize].1.get_mut(number)?).get()
    }

    pub fn node(&self, folder: Folder, number: usize) -> Option<Gd<Node>> {
        self.folders[folder as usize].1.get(number)?.get()
    }

    /// What all the folders hold.
    pub fn folder_contents(&self) -> impl Iterator<Item = Gd<Node>> {
        let folders = self.folders.iter().filter_map(|(folder, _)| folder.get());
        folders.flat_map(|folder| children(&folder.upcast()))
    }

    pub fn navigation(&self) -> Option<Gd<Node3D>> {
        self.navigation.get()
    }

    /// Records the level's navigation region, and returns the one before.
    pub fn adopt_navigation(&mut self, region: &Gd<Node3D>) -> Option<Gd<Node3D>> {
        std::mem::replace(&mut self.navigation, Handle::new(region)).get()
    }

    /// Removes every level from `builder`, and none of the designer's nodes.
    pub fn remove_all(builder: &Gd<Node>) {
        let is_level = |node: &Gd<Node>| {
            node.has_meta(MARK) && node.get_owner().is_none() && !node.is_queued_for_deletion()
        };
        let roots: Vec<_> = children(builder).into_iter().filter(is_level).collect();
        for root in roots {
            // Left to the frame's end, a new GridMap would first build meshes that nobody will see.
            let is_new = root.is_instance_valid() && root.get_meta(MARK) == frame();
            if is_new && !Engine::singleton().is_in_physics_frame() && !Parent::of(&root).is_busy {
                let maps = children(&root).into_iter().map(Gd::try_cast::<GridMap>);
                maps.flatten()
                    .filter(|map| map.get_child_count() == 0)
                    .for_each(Gd::free);
            }
            discard(root);
        }
    }
}

fn frame() -> Variant {
    (Engine::singleton().get_process_frames() as i64).to_variant()
}

fn children(node: &Gd<Node>) -> Vec<Gd<Node>> {
    node.get_children().iter_shared().collect()
}
