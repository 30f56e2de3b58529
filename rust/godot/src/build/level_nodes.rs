//! The nodes of a level that stands in the scene: its GridMaps and its rooms' other nodes.

use godot::classes::{Engine, GridMap};
use godot::prelude::*;
use undercroft::level::Level;

use crate::common::discard::{add_by_name, discard};
use crate::common::handle::Handle;
use crate::kit::{BodyCount, CellWrite, RoomSet, body_limit};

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

#[derive(Clone, Default)]
pub struct LevelNodes {
    root: Handle<Node3D>,
    /// By the layer of a [`CellWrite`].
    maps: Vec<Option<Handle<GridMap>>>,
    /// Each folder, if it is there yet, and its nodes by number.
    folders: [(Handle<Node3D>, Vec<Handle<Node>>); 4],
    navigation: Handle<Node3D>,
}

/// A level's nodes before they are added to a scene. They are freed if this is dropped.
pub struct DetachedLevel(LevelNodes, BodyCount);

impl DetachedLevel {
    /// With no GridMaps, for a level that is streamed.
    pub fn bare() -> Self {
        let mut root = Node3D::new_alloc();
        root.set_name("Level");
        root.set_meta(MARK, &frame());
        let nodes = LevelNodes {
            root: Handle::new(&root),
            ..LevelNodes::default()
        };
        Self(nodes, BodyCount::default())
    }

    pub fn empty(set: &RoomSet) -> Self {
        let mut detached = Self::bare();
        detached.0.add_maps(set, set.merged_layers());
        detached.0.add_folder(Folder::Rooms);
        detached
    }

    /// Ready for cells that make these bodies.
    pub fn with_bodies(mut self, set: &RoomSet, bodies: BodyCount) -> Self {
        for &(layer, size) in &bodies.octant_sizes {
            self.0.add_maps(set, [layer].into_iter());
            let map = self.0.maps[layer].and_then(Handle::get);
            map.into_iter()
                .for_each(|mut map| map.set_octant_size(size));
        }
        self.1 = bodies;
        self
    }

    pub fn bodies(&self) -> &BodyCount {
        &self.1
    }

    /// With all the level's cells.
    pub fn painted(mut self, set: &RoomSet, level: &Level) -> Self {
        let writes = set.palette.writes(level);
        self = self.with_bodies(set, set.palette.bodies(level, &writes, body_limit()));
        self.0.add_maps(set, writes.iter().map(|write| write.layer));
        self.0.paint(writes);
        self
    }

    pub fn add_to(mut self, builder: Gd<Node3D>) -> LevelNodes {
        let nodes = std::mem::take(&mut self.0);
        if let Some(root) = nodes.root.get() {
            add_by_name(&builder.upcast(), &root.upcast());
        }
        nodes
    }
}

impl Drop for DetachedLevel {
    fn drop(&mut self) {
        if let Some(root) = self.0.root.get() {
            root.free();
        }
    }
}

impl LevelNodes {
    pub fn has_map(&self, layer: usize) -> bool {
        self.maps.get(layer).is_some_and(Option::is_some)
    }

    /// Makes sure of a GridMap for each of some layers.
    pub fn add_maps(&mut self, set: &RoomSet, layers: impl Iterator<Item = usize>) {
        for layer in layers {
            if !self.has_map(layer)
                && let Some(mut root) = self.root.get()
            {
                let map = set.make_layer(layer);
                self.maps.resize(self.maps.len().max(layer + 1), None);
                self.maps[layer] = Some(Handle::new(&map));
                root.add_child_ex(&map).force_readable_name(true).done();
            }
        }
    }

    pub fn paint(&self, writes: impl IntoIterator<Item = CellWrite>) {
        let mut maps: Vec<_> = self
            .maps
            .iter()
            .map(|map| map.and_then(Handle::get))
            .collect();
        for write in writes {
            if let Some(Some(map)) = maps.get_mut(write.layer) {
                write.apply(map, Vector3i::ZERO);
            }
        }
    }

    pub fn add_folder(&mut self, folder: Folder) {
        if let Some(mut root) = self.root.get() {
            let mut node = Node3D::new_alloc();
            node.set_name(["Rooms", "Fittings", "Doors", "Streamed"][folder as usize]);
            self.folders[folder as usize].0 = Handle::new(&node);
            root.add_child_ex(&node).force_readable_name(true).done();
        }
    }

    /// Records the node of a room or a door, and returns the parent that it is to be added to.
    pub fn adopt(&mut self, folder: Folder, number: usize, node: &Gd<Node>) -> Option<Gd<Node3D>> {
        let (parent, nodes) = &mut self.folders[folder as usize];
        nodes.resize(nodes.len().max(number + 1), Handle::default());
        nodes[number] = Handle::new(node);
        parent.get()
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

    /// Records the level's navigation region. Returns the one before, and the parent for this one.
    pub fn adopt_navigation(&mut self, region: &Gd<Node3D>) -> [Option<Gd<Node3D>>; 2] {
        let old = std::mem::replace(&mut self.navigation, Handle::new(region));
        [old.get(), self.root.get()]
    }

    /// Removes every level from `builder`, and none of the designer's nodes.
    pub fn remove_all(builder: &Gd<Node>) {
        let is_level = |node: &Gd<Node>| {
            node.has_meta(MARK) && node.get_owner().is_none() && !node.is_queued_for_deletion()
        };
        let roots: Vec<_> = children(builder).into_iter().filter(is_level).collect();
        for root in roots {
            // Left to the frame's end, a new GridMap would first build meshes that nobody will see.
            if root.get_meta(MARK) == frame() && !Engine::singleton().is_in_physics_frame() {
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
